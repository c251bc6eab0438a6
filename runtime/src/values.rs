//! What generated reductions do to their value stacks.

use crate::span::Span;
use crate::symbols::Shape;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut, Range};

/// What a reduction gives: the shape of its rule, or the error of its action with the place.
pub type Reduced<E> = Result<Shape, (E, Span)>;

/// The left side of a rule, and the length of its right side.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn shape(symbol: u32, length: u32) -> Shape {
    Shape { symbol, length }
}

/// The same as the struct's literal, which in a file would take four lines.
#[inline(always)]
pub const fn span(start: usize, end: usize) -> Span {
    Span { start, end }
}

/// A `Vec` whose `push` builds a value in its place.
///
/// `Vec::push` must be able to drop its value if growing fails, so it keeps that in memory, and then
/// copies it in wider pieces than it was written in. Each such load waits for the stores to finish.
///
/// With `IS_CALLED`, values are moved by calls. In a large grammar the copies of that code would be a
/// third of the reductions' code.
#[doc(hidden)]
#[derive(Clone)]
pub struct Stack<T, const IS_CALLED: bool = false>(Vec<T>);

impl<T, const IS_CALLED: bool> Stack<T, IS_CALLED> {
    /// An empty one.
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Drops the values on top, without moving them.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        if core::mem::needs_drop::<T>() {
            self.run_drops(count);
        } else {
            self.0.truncate(self.0.len() - count);
        }
    }

    /// A large grammar drops tokens in most of its rules, and each copy of that code would add to its build.
    #[inline(never)]
    fn run_drops(&mut self, count: usize) {
        self.0.truncate(self.0.len() - count);
    }
}

impl<T> Stack<T> {
    /// Puts a value on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        if self.0.len() == self.0.capacity() {
            // The array is a copy, so that only this path needs the value in memory.
            self.grow_for([value]);
        } else {
            self.0.push(value);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_for(&mut self, [value]: [T; 1]) {
        self.0.push(value);
    }

    /// Takes the top value, which must be there.
    #[inline]
    pub fn take(&mut self) -> T {
        pop(&mut self.0)
    }

    /// Moves a finished list off this stack, on which its items waited, into one allocation of its size.
    #[inline]
    pub fn take_list(&mut self, length: usize) -> Vec<T> {
        split_list(&mut self.0, length)
    }
}

/// The same as calls. One of C's convention cannot unwind, so a reduction needs no code to drop the
/// values that it has taken before.
#[allow(improper_ctypes_definitions)]
impl<T> Stack<T, true> {
    #[inline(never)]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    #[inline(never)]
    pub extern "C" fn take(&mut self) -> T {
        pop(&mut self.0)
    }

    #[inline(never)]
    pub extern "C" fn take_list(&mut self, length: usize) -> Vec<T> {
        split_list(&mut self.0, length)
    }
}

impl<T, const IS_CALLED: bool> Deref for Stack<T, IS_CALLED> {
    type Target = Vec<T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T, const IS_CALLED: bool> DerefMut for Stack<T, IS_CALLED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

/// The text that tokens are cut from.
#[doc(hidden)]
pub struct Text<'input, T: ?Sized>(pub &'input T);

impl<'input> Text<'input, str> {
    /// The text of a token, or nothing if the span lies outside.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, span: Span) -> &'input str {
        match inner_part(self.0, span.range()) {
            Some(text) => text,
            None => text_at_an_edge(self.0, span),
        }
    }
}

/// The same as `text.get(range)`, but quicker, and only for a part that is not empty and has text after it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn inner_part(text: &str, range: Range<usize>) -> Option<&str> {
    // After these tests the compiler drops those of `get`, which also allow for the text's ends.
    let bytes = text.as_bytes();
    let begins_character = |at: usize| bytes[at].cast_signed() >= -0x40;
    if range.start < range.end
        && range.end < bytes.len()
        && begins_character(range.start)
        && begins_character(range.end)
    {
        return text.get(range);
    }
    None
}

#[cold]
#[inline(never)]
fn text_at_an_edge(text: &str, span: Span) -> &str {
    text.get(span.range()).unwrap_or_default()
}

impl<'input> Text<'input, [u8]> {
    /// The bytes of a token, or none if the span lies outside.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, span: Span) -> &'input [u8] {
        match self.0.get(span.range()) {
            Some(bytes) => bytes,
            None => no_bytes(),
        }
    }
}

/// As a call, this leaves a branch where there would be a choice of both halves of the slice.
#[cold]
#[inline(never)]
fn no_bytes<'input>() -> &'input [u8] {
    core::hint::black_box(&[])
}

/// Looks up the texts in an optional part. Unlike a method, this needs no type to be known yet.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn map_option<T, U>(part: Option<T>, look_up: impl FnOnce(T) -> U) -> Option<U> {
    part.map(look_up)
}

/// The same for a list. Spans are as large as texts, so mostly it keeps its allocation.
#[inline]
pub fn map_list<T, U>(list: Vec<T>, look_up: impl FnMut(T) -> U) -> Vec<U> {
    list.into_iter().map(look_up).collect()
}

/// A function of C's convention cannot unwind, so no reduction needs code to drop its values for that.
#[cold]
#[inline(never)]
extern "C" fn underflow() -> ! {
    unreachable!("an engine reduces only the symbols that it has shifted")
}

/// Takes the top value, which must be there.
#[inline]
#[doc(hidden)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => underflow(),
    }
}

impl Stack<Span> {
    /// The spans of a rule's symbols, which stay on the stack.
    #[inline]
    pub fn peek<const N: usize>(&self) -> [Span; N] {
        match self.0.last_chunk() {
            Some(&spans) => spans,
            None => underflow(),
        }
    }

    /// Takes those spans.
    #[inline]
    pub fn take_all<const N: usize>(&mut self) -> [Span; N] {
        let spans = self.peek();
        self.0.truncate(self.0.len() - N);
        spans
    }

    /// The same, but one span stays in their place, from the first to the last. Both must have a token.
    #[inline]
    pub fn merge<const N: usize>(&mut self) -> [Span; N] {
        let spans: [Span; N] = self.peek();
        let first = self.0.len() - N;
        self.0[first].end = spans[N - 1].end;
        self.0.truncate(first + 1);
        spans
    }
}

/// The top value, which must be there, for an action to change in place.
#[inline]
#[doc(hidden)]
pub fn top<T>(stack: &mut [T]) -> &mut T {
    match stack.last_mut() {
        Some(value) => value,
        None => underflow(),
    }
}

#[inline]
fn split_list<T>(stack: &mut Vec<T>, length: usize) -> Vec<T> {
    const LONG: usize = 1024;
    let start = stack.len() - length;
    if length >= LONG && length > start {
        return take_long_list(stack, start).into_vec();
    }
    stack.split_off(start)
}

/// A long list keeps the buffer, so that it is never in memory twice. A box comes back in registers,
/// which lets the short lists stay there too.
#[inline(never)]
fn take_long_list<T>(stack: &mut Vec<T>, start: usize) -> Box<[T]> {
    let mut below = Vec::new();
    below.extend(stack.drain(..start));
    core::mem::replace(stack, below).into_boxed_slice()
}

/// The start of what stands on the stack of spans for a symbol that derived no token. An empty span
/// would not do, since a token can have one too.
const NO_TOKEN: usize = usize::MAX;

/// What stands on the stack of spans for a symbol that derived no token, and lies at this offset.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn no_token(offset: usize) -> Span {
    Span { start: NO_TOKEN, end: offset }
}

/// An entry of the stack of spans, as an action sees it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn as_span(entry: Span) -> Span {
    if entry.start == NO_TOKEN { Span { start: entry.end, end: entry.end } } else { entry }
}

/// Joins two neighbours on the stack of spans, from the first token to the last.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn join_spans(left: Span, right: Span) -> Span {
    if right.start == NO_TOKEN {
        left
    } else if left.start == NO_TOKEN {
        right
    } else {
        Span { start: left.start, end: right.end }
    }
}

/// What a position looks for: the start of the next symbol, or the end of the one before.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub enum Side {
    Start,
    End,
}

impl Side {
    /// The first whose condition holds.
    #[inline]
    pub fn first(cases: &[(bool, Self)], otherwise: Self) -> Self {
        cases.iter().find(|(holds, _)| *holds).map_or(otherwise, |&(_, side)| side)
    }
}

/// What the tails of a long alternative put aside beside its values, from right to left.
#[doc(hidden)]
#[derive(Default)]
pub struct Held {
    /// Which way each choice went.
    pub choices: Vec<u32>,
    /// The entry on the stack of spans of each symbol.
    pub spans: Vec<Span>,
    /// Where each symbol lies for `@L` and `@R`, and its number in the alternative.
    edges: Vec<(Span, u32)>,
    /// How many symbols the replay has passed.
    pub passed: usize,
}

impl Held {
    /// Holds nothing.
    pub const fn new() -> Self {
        Self { choices: Vec::new(), spans: Vec::new(), edges: Vec::new(), passed: 0 }
    }

    /// Forgets the alternative before, which recovery may have left half done.
    #[inline]
    pub fn begin(&mut self) {
        self.choices.clear();
        self.spans.clear();
        self.edges.clear();
        self.passed = 0;
    }

    /// The way of the next choice from the left.
    #[inline]
    pub fn choice(&mut self) -> u32 {
        pop(&mut self.choices)
    }

    /// Puts aside where the symbol of this number lies.
    #[inline]
    pub fn put_edges(&mut self, start: usize, end: usize, number: u32) {
        self.edges.push((Span { start, end }, number));
    }

    /// An `@L` or `@R` that has `before` symbols before it. It takes the symbol on its side, or else
    /// that on the other, within the innermost sequence that has either. Each scope is the range of
    /// the symbols' numbers in one sequence.
    pub fn position(&self, before: usize, side: Side, scopes: &[(u32, u32)]) -> Option<usize> {
        let (coming, passed) = self.edges.split_at(self.edges.len().saturating_sub(before));
        scopes.iter().find_map(|&(first, after_last)| {
            let is_inside = |edges: &&(Span, u32)| (first..after_last).contains(&edges.1);
            let previous_end = passed.first().filter(is_inside).map(|(span, _)| span.end);
            let next_start = coming.last().filter(is_inside).map(|(span, _)| span.start);
            match side {
                Side::Start => next_start.or(previous_end),
                Side::End => previous_end.or(next_start),
            }
        })
    }

    /// The span of some symbols, counted from the left. For none, it is empty, and lies at the end
    /// of the symbol before, or else at the start of the whole alternative.
    pub fn span(&self, symbols: Range<usize>, whole: Span) -> Span {
        let mut entries = self.spans.iter().rev().copied();
        let before = match symbols.start.checked_sub(1) {
            Some(previous) => entries.nth(previous).map(|entry| entry.end),
            None => self.spans.last().map(|&first| as_span(first).start),
        };
        let joined = entries.take(symbols.len()).reduce(join_spans);
        as_span(joined.unwrap_or(no_token(before.unwrap_or(whole.start))))
    }
}

/// Gives an action's error its span.
#[inline]
pub fn at<T, E>(result: Result<T, E>, span: Span) -> Result<T, (E, Span)> {
    result.map_err(|error| (error, span))
}

/// The span that an action has blamed, as far as it lies in that of its alternative.
#[inline]
pub fn within(blamed: Span, whole: Span) -> Span {
    let start = blamed.start.max(whole.start).min(whole.end);
    Span { start, end: blamed.end.min(whole.end).max(start) }
}
