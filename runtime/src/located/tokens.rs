//! Takes in tokens with the user's positions, and finds the wrong one again for an error.

use super::error::{LocatedError, LocatedRecovered};
use super::scale::Scale;
use crate::Recovered;
use crate::engine::Input;
use crate::error::Error;
use crate::external::{External, TokenQueue};
use crate::lalrpop::spell_expected;
use crate::span::Span;
use crate::symbols::Symbols;
use alloc::collections::VecDeque;
use core::cell::{Cell, RefCell};
use core::ops::{Deref, Range};

/// An item of the user's lexer.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no token `{T}` with positions `{P}`",
    note = "give `(start, token, end)`, a `Result` of that, or `(Result<token, error>, start..end)`",
    note = "the lexer's error must convert to `{E}`, which `%error` declares"
)]
pub trait LocatedToken<P, T, E> {
    /// What `take` makes of the token or else the lexer's error, and its place if it has one. A token can be
    /// large, and would be copied for each value that held it on its way.
    fn split(self, take: impl FnOnce(T) -> u32) -> (Result<u32, E>, Option<Range<P>>);
}

impl<P, T, E> LocatedToken<P, T, E> for (P, T, P) {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(self, take: impl FnOnce(T) -> u32) -> (Result<u32, E>, Option<Range<P>>) {
        (Ok(take(self.1)), Some(self.0..self.2))
    }
}

impl<P, T, E, X: Into<E>> LocatedToken<P, T, E> for Result<(P, T, P), X> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(self, take: impl FnOnce(T) -> u32) -> (Result<u32, E>, Option<Range<P>>) {
        match self {
            Ok((start, token, end)) => (Ok(take(token)), Some(start..end)),
            Err(error) => (Err(error.into()), None),
        }
    }
}

impl<P, T, E, X: Into<E>> LocatedToken<P, T, E> for (Result<T, X>, Range<P>) {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(self, take: impl FnOnce(T) -> u32) -> (Result<u32, E>, Option<Range<P>>) {
        (self.0.map(take).map_err(Into::into), Some(self.1))
    }
}

/// A queue of tokens, with the scale of their positions.
#[doc(hidden)]
#[derive(Clone)]
pub struct Located<T, S> {
    queue: TokenQueue<T>,
    scale: S,
    /// How many items the lexer has given.
    count: Cell<usize>,
    /// Copies of the wrong tokens that recovery has gone past, each with its index.
    kept: RefCell<VecDeque<(usize, T)>>,
}

impl<T, S: Default> Default for Located<T, S> {
    fn default() -> Self {
        Self {
            queue: TokenQueue::default(),
            scale: S::default(),
            count: Cell::new(0),
            kept: RefCell::default(),
        }
    }
}

impl<T, S> Deref for Located<T, S> {
    type Target = TokenQueue<T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &TokenQueue<T> {
        &self.queue
    }
}

impl<T, P, S: Scale<Position = P>> Located<T, S> {
    /// The source over the user's lexer. An error without a place lies at the end of the token before.
    #[inline]
    pub fn source<I: IntoIterator<Item: LocatedToken<P, T, E>>, E, C: Fn(&T) -> u32>(
        &self,
        lexer: I,
        classify: C,
    ) -> impl Input<'static, E> {
        let mut last_end = 0;
        let terminals = lexer.into_iter().map(move |item| {
            let (result, place) = item.split(|token| {
                let terminal = classify(&token);
                self.queue.put(Some(token));
                terminal
            });
            if result.is_err() {
                self.queue.put(None);
            }
            let span = match place {
                Some(place) => self.scale.span(place),
                None => Span { start: last_end, end: last_end },
            };
            last_end = span.end;
            self.count.set(self.count.get() + 1);
            (result, span)
        });
        External::new(terminals, |&terminal: &u32| terminal, None)
    }

    /// The user's position at an offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, offset: usize) -> P {
        self.scale.position(offset)
    }

    /// For a push parser: the token, with its place as a span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_span(&self, (start, token, end): (P, T, P)) -> (T, Span) {
        (token, self.scale.span(start..end))
    }

    /// Copies a wrong token for its error, since recovery may yet shift it.
    pub fn keep(&self, index: usize)
    where
        T: Clone,
    {
        if let Some(token) = self.waiting(index, |token| token.clone()) {
            self.kept.borrow_mut().push_back((index, token));
        }
    }

    fn waiting(&self, index: usize, work: impl FnOnce(&mut Option<T>) -> Option<T>) -> Option<T> {
        self.queue.with_token(self.count.get().checked_sub(index + 1)?, work)
    }

    /// Tokens are asked for in order.
    fn wrong_token(&self, index: usize) -> Option<T> {
        let mut kept = self.kept.borrow_mut();
        while kept.front().is_some_and(|&(earlier, _)| earlier <= index) {
            if let Some((at, token)) = kept.pop_front()
                && at == index
            {
                return Some(token);
            }
        }
        self.waiting(index, Option::take)
    }

    /// The error, with its token and positions.
    #[cold]
    pub fn locate<E>(&self, symbols: &Symbols<'_>, error: Error<E>) -> LocatedError<P, T, E> {
        let token = error.token_index().and_then(|index| self.wrong_token(index));
        self.with_positions(symbols, error, token)
    }

    /// The same for all errors of a recovery.
    pub fn locate_all<V, E>(
        &self,
        symbols: &Symbols<'_>,
        recovered: Recovered<V, E>,
    ) -> LocatedRecovered<V, P, T, E> {
        let errors = recovered.errors.into_iter().map(|error| self.locate(symbols, error));
        LocatedRecovered { value: recovered.value, errors: errors.collect() }
    }

    /// The error with its positions, and with this as its token.
    pub fn with_positions<E>(
        &self,
        symbols: &Symbols<'_>,
        error: Error<E>,
        token: Option<T>,
    ) -> LocatedError<P, T, E> {
        LocatedError {
            start: self.at(error.span().start),
            end: self.at(error.span().end),
            quoted: spell_expected(symbols, error.expected_terminals()),
            token,
            error,
        }
    }
}
