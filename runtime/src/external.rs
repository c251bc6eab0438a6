//! Tokens from the user's own lexer.

use crate::engine::{Input, Source};
use crate::error::{Fault, Survey};
use crate::span::Span;
use crate::symbols::Symbols;
use crate::token::{END, INVALID, Token};
use crate::wording::Wording;
use alloc::collections::VecDeque;
use core::cell::{Cell, RefCell};

/// Holds tokens between being read and being shifted or skipped, so engines never see payloads.
/// A lexer's error leaves a gap in it.
///
/// Mostly a token is shifted before the next is read, so the oldest has a place of its own.
#[doc(hidden)]
pub struct TokenQueue<T> {
    /// How many entries there are.
    length: Cell<usize>,
    /// Whether `oldest` is one of them. After a `take` it is filled only when it is next needed, since
    /// a token would have to be copied aside for that.
    has_oldest: Cell<bool>,
    oldest: Cell<Option<T>>,
    newer: RefCell<VecDeque<Option<T>>>,
}

impl<T> TokenQueue<T> {
    /// Adds a token that has been read, or None for a lexer's error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(&self, token: Option<T>) {
        if self.length.replace(self.length.get() + 1) > 0 {
            // The array is a copy, so that only this path needs the token in memory.
            self.put_behind([token]);
        } else {
            // The place is empty, and dropping what it held would cost a test of every variant.
            core::mem::forget(self.oldest.replace(token));
            self.has_oldest.set(true);
        }
    }

    #[inline(never)]
    fn put_behind(&self, [token]: [Option<T>; 1]) {
        self.newer.borrow_mut().push_back(token);
    }

    /// Removes the oldest token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&self) -> Option<T> {
        if !self.has_oldest.get() {
            self.move_up();
        }
        self.length.set(self.length.get().saturating_sub(1));
        self.has_oldest.set(false);
        self.oldest.take()
    }

    /// Fills the place of the oldest, if that is empty and there is any entry.
    #[inline(never)]
    fn move_up(&self) {
        if !self.has_oldest.get()
            && let Some(entry) = self.newer.borrow_mut().pop_front()
        {
            self.oldest.set(entry);
            self.has_oldest.set(true);
        }
    }

    /// Removes the newest token.
    pub(crate) fn take_newest(&self) -> Option<T> {
        let newest = self.newer.borrow_mut().pop_back();
        let Some(entry) = newest else { return self.take() };
        self.length.set(self.length.get() - 1);
        entry
    }

    /// A copy of the oldest token.
    pub fn peek(&self) -> Option<T>
    where
        T: Clone,
    {
        self.with_token(self.length.get().checked_sub(1)?, |token| token.clone())
    }

    /// Works on the token that `later` others have followed, if it still waits.
    pub(crate) fn with_token(
        &self,
        later: usize,
        work: impl FnOnce(&mut Option<T>) -> Option<T>,
    ) -> Option<T> {
        self.move_up();
        if self.length.get().checked_sub(1)? != later {
            return self.newer.borrow_mut().iter_mut().nth_back(later).and_then(work);
        }
        let mut oldest = self.oldest.take();
        let result = work(&mut oldest);
        self.oldest.set(oldest);
        result
    }
}

impl<T> Default for TokenQueue<T> {
    #[inline]
    fn default() -> Self {
        Self {
            length: Cell::new(0),
            has_oldest: Cell::new(false),
            oldest: Cell::new(None),
            newer: RefCell::default(),
        }
    }
}

impl<T: Clone> Clone for TokenQueue<T> {
    fn clone(&self) -> Self {
        let oldest = Cell::new(self.peek());
        Self {
            length: self.length.clone(),
            has_oldest: self.has_oldest.clone(),
            oldest,
            newer: self.newer.clone(),
        }
    }
}

/// The source over an iterator of the user's tokens, each with its span.
#[doc(hidden)]
pub struct External<'queue, I, T, E, C> {
    tokens: core::iter::Fuse<I>,
    /// Gives a token's terminal.
    classify: C,
    /// Where the tokens go, if the semantics needs their payloads.
    queue: Option<&'queue TokenQueue<T>>,
    /// The lexer's errors that are not yet reported, each with the index of its token.
    errors: VecDeque<(usize, E)>,
    /// How many tokens have been read.
    count: usize,
    /// Where the last of them ends.
    end: usize,
}

impl<'queue, I: Iterator, T, E, C: Fn(&T) -> u32> External<'queue, I, T, E, C> {
    /// A source that has read nothing yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(tokens: I, classify: C, queue: Option<&'queue TokenQueue<T>>) -> Self {
        Self { tokens: tokens.fuse(), classify, queue, errors: VecDeque::new(), count: 0, end: 0 }
    }
}

impl<I, T, E, C, X, S> Source for External<'_, I, T, E, C>
where
    C: Fn(&T) -> u32,
    I: Iterator<Item = (Result<T, X>, S)>,
    X: Into<E>,
    S: Into<Span>,
{
    const IS_EXTERNAL: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, _accepts: impl FnMut(u32) -> bool) -> Token {
        let Some((result, span)) = self.tokens.next() else {
            return Token::new(END, self.end, self.end);
        };
        let (terminal, token) = match result {
            Ok(token) => ((self.classify)(&token), Some(token)),
            Err(error) => {
                self.errors.push_back((self.count, error.into()));
                (INVALID, None)
            }
        };
        if let Some(queue) = self.queue {
            queue.put(token);
        }
        let span = span.into();
        self.count += 1;
        self.end = span.end;
        Token { terminal, span }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fork(&self) -> Option<Self> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        false
    }
}

impl<'input, I, T, E, C> Input<'input, E> for External<'_, I, T, E, C>
where
    Self: Source,
{
    fn text(&self) -> Option<&'input [u8]> {
        None
    }

    fn fault(&mut self, _token: Token, index: usize) -> Fault<E> {
        // Tokens are asked about in order, so earlier errors are of tokens that recovery skipped.
        while self.errors.front().is_some_and(|&(earlier, _)| earlier <= index) {
            if let Some((at, error)) = self.errors.pop_front()
                && at == index
            {
                return Fault::Lexer(error);
            }
        }
        Fault::Unknown
    }
}

/// External tokens whose brackets are followed as they come, since they cannot be read again.
#[doc(hidden)]
pub struct Bracketed<'a, S> {
    source: S,
    wording: &'a Wording<'a>,
    survey: Survey,
}

impl<'a, S> Bracketed<'a, S> {
    /// For a source that has read nothing yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(source: S, symbols: &'a Symbols<'a>) -> Self {
        Self { source, wording: &symbols.wording, survey: Survey::default() }
    }
}

impl<S: Source> Source for Bracketed<'_, S> {
    const IS_EXTERNAL: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Token {
        let token = self.source.next(accepts);
        self.survey.follow(self.wording, token);
        token
    }

    fn fork(&self) -> Option<Self> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        false
    }
}

impl<'input, E, S: Input<'input, E>> Input<'input, E> for Bracketed<'_, S> {
    fn text(&self) -> Option<&'input [u8]> {
        None
    }

    fn fault(&mut self, token: Token, index: usize) -> Fault<E> {
        self.source.fault(token, index)
    }

    fn survey(&self) -> Option<&Survey> {
        Some(&self.survey)
    }
}
