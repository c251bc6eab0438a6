//! The tokens of a parse with recovery. They can be looked at before they are taken, and those of a
//! lexer that follows recovery can be read anew once that has changed the context.

use super::lookahead::{Branches, Lookahead, Sequence};
use crate::engine::{Edit, Engine, Input, Source};
use crate::error::{Evidence, Survey};
use crate::report::gather;
use crate::resumable::Feed;
use crate::token::{INVALID, Token};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A trail begins anew after this many tokens.
const LONGEST_TRAIL: usize = 1024;

/// A source, and the tokens that it has given and that are not yet taken.
pub(super) struct Reader<S> {
    source: S,
    /// With a trail, this holds one token at most.
    ahead: VecDeque<Token>,
    /// Only a source that follows recovery has one.
    trail: Option<Trail<S>>,
    /// It is made at the first error.
    survey: Option<Survey>,
}

/// The way back to the place before the last token. A fork before each token would copy the lexer's
/// stack of modes each time, so one fork stays behind, and catches up by hearing the same answers.
struct Trail<S> {
    behind: S,
    /// The terminals that the parser has accepted, for each token since then in turn.
    accepted: Vec<u32>,
    /// By token: where its part of `accepted` begins.
    starts: Vec<usize>,
}

impl<S: Source> Trail<S> {
    /// An empty trail at the source's place. None unless the source follows recovery.
    fn new(source: &S) -> Option<Self> {
        if !source.follows_recovery() {
            return None;
        }
        Some(Self { behind: source.scout()?, accepted: Vec::new(), starts: Vec::new() })
    }

    /// Reads a token, and notes the answers that it was read by.
    fn read(&mut self, source: &mut S, mut accepts: impl FnMut(u32) -> bool) -> Token {
        let start = self.accepted.len();
        self.starts.push(start);
        source.next(|terminal| {
            let answer = accepts(terminal);
            if answer && !self.accepted[start..].contains(&terminal) {
                self.accepted.push(terminal);
            }
            answer
        })
    }

    /// The source as it was before the last token.
    fn before_last(mut self) -> S {
        for bounds in self.starts.windows(2) {
            let accepted = &self.accepted[bounds[0]..bounds[1]];
            self.behind.next(|terminal| accepted.contains(&terminal));
        }
        self.behind
    }
}

impl<S: Source> Reader<S> {
    /// A reader that has read nothing yet.
    pub fn new(source: S) -> Self {
        Self { trail: Trail::new(&source), source, ahead: VecDeque::new(), survey: None }
    }

    /// The next token, which stays until it is taken. `accepts` is asked only if it is not yet read.
    #[inline]
    pub fn peek(&mut self, accepts: impl FnMut(u32) -> bool) -> Token {
        if let Some(&token) = self.ahead.front() {
            return token;
        }
        let token = self.read(accepts);
        self.put_back(token);
        token
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, accepts: impl FnMut(u32) -> bool) -> Token {
        if !self.source.follows_recovery() {
            return self.source.next(accepts);
        }
        if self.trail.as_ref().is_some_and(|trail| trail.starts.len() == LONGEST_TRAIL) {
            self.trail = Trail::new(&self.source);
        }
        match &mut self.trail {
            Some(trail) => trail.read(&mut self.source, accepts),
            None => self.source.next(accepts),
        }
    }

    /// The token that was read last is not taken.
    pub fn put_back(&mut self, token: Token) {
        self.ahead.push_back(token);
    }

    /// Takes the token that `peek` gave.
    #[inline]
    pub fn advance(&mut self) {
        self.ahead.pop_front();
    }

    /// The context has changed, so a token that depends on it and is not taken must be read anew.
    pub fn unread(&mut self) {
        if !self.ahead.is_empty()
            && let Some(trail) = self.trail.take()
        {
            self.ahead.clear();
            self.source.go_back_to(trail.before_last());
            self.trail = Trail::new(&self.source);
        }
    }

    /// Tells the source of an edit. No token may be waiting, if it heeds that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn edit(&mut self, edit: Edit) {
        if self.source.heeds(edit) {
            self.source.edit(edit);
            self.trail = Trail::new(&self.source);
        }
    }

    /// See [`gather`].
    pub fn evidence<'a, 'input, E>(
        &mut self,
        engine: &impl Engine<'a>,
        start: u32,
        token: Token,
        index: usize,
    ) -> Evidence<E>
    where
        S: Input<'input, E>,
    {
        // A source may forget the faults before the one asked for, which keeps its forks cheap.
        if let Some(trail) = self.trail.as_mut().filter(|_| token.terminal == INVALID) {
            trail.behind.fault(token, index);
        }
        gather(engine, start, &mut self.source, &mut self.survey, token, index)
    }

    /// Lets a search read on from the first token that is not taken.
    pub fn look_ahead<T>(&mut self, search: impl FnOnce(&mut dyn Lookahead) -> T) -> T {
        self.unread();
        match self.trail.as_ref().and_then(|_| self.source.scout()) {
            Some(fork) => search(&mut Branches::new(fork)),
            None => search(&mut Sequence { source: &mut self.source, queue: &mut self.ahead }),
        }
    }
}

/// A reader that has not looked ahead, as the feed of the fast loop.
pub(super) struct Unpeeked<'a, S> {
    pub reader: &'a mut Reader<S>,
    /// How many tokens it has given.
    pub count: usize,
    /// Where the last but one ends, and where the last does.
    pub ends: [usize; 2],
}

impl<S> Unpeeked<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn counted(&mut self, token: Token) -> Token {
        self.count += 1;
        self.ends = [self.ends[1], token.span.end];
        token
    }
}

impl<S: Source> Feed for Unpeeked<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&self) -> usize {
        self.reader.source.place()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_from(&mut self, place: &mut usize, accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        if !self.reader.source.follows_recovery() {
            let token = self.reader.source.next_from(place, accepts);
            return Some(self.counted(token));
        }
        self.return_place(*place);
        let token = self.next(accepts);
        *place = self.place();
        token
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn return_place(&mut self, place: usize) {
        self.reader.source.return_place(place);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        let token = self.reader.read(accepts);
        Some(self.counted(token))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        self.reader.source.is_contextual()
    }
}
