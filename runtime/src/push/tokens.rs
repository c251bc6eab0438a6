//! The push parser of external tokens.

use super::archive::NoText;
use super::parse::{Outcome, Parse, Stop};
use crate::engine::Semantics;
use crate::error::{Error, Evidence, Survey};
use crate::external::TokenQueue;
use crate::resumable::{Feed, Resumable};
use crate::span::Span;
use crate::stepper::Stepper;
use crate::token::{END, Token};
use alloc::string::String;
use alloc::vec::Vec;

/// A parse that is handed one token at a time.
#[doc(hidden)]
pub struct TokenPush<T: Resumable<'static> + 'static, E> {
    parse: Parse<T, E>,
    /// How many tokens have been taken.
    count: usize,
    /// Where the last of them ends.
    end: usize,
    /// It is filled only under `%brackets`.
    survey: Survey,
}

/// The feed of one token.
struct Single(Option<Token>);

impl Feed for Single {
    const IS_SINGLE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, _accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        self.0.take()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        false
    }
}

impl<T: Resumable<'static>, E> TokenPush<T, E> {
    /// Begins a parse.
    pub fn new(tables: &'static T, start: u32) -> Self {
        Self { parse: Parse::new(tables, start), count: 0, end: 0, survey: Survey::default() }
    }

    /// The names of the terminals that can come next.
    pub fn expected(&mut self) -> Vec<String> {
        self.parse.expected()
    }

    /// Whether the input could end here.
    pub fn is_complete(&mut self) -> bool {
        self.parse.is_complete()
    }

    /// Takes a token, which waits in the queue until it is shifted. One that cannot come next changes
    /// nothing, and is handed back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed<K, M: Semantics<Error = E>>(
        &mut self,
        tables: &T,
        (payload, span): (K, Span),
        classify: impl FnOnce(&K) -> u32,
        queue: &TokenQueue<K>,
        semantics: &mut M,
    ) -> Result<(), (Error<E>, Option<K>)> {
        let token = Token { terminal: classify(&payload), span };
        queue.put(Some(payload));
        let mut feed = Single(Some(token));
        if let Some(stop) = self.parse.run(tables, &mut feed, semantics) {
            let may_mislead = M::MAY_GUIDE_LEXER && T::Machine::ACTS_AT_ONCE;
            self.settle(stop, token, queue, may_mislead)?;
        }
        if tables.symbols().wording.follows_brackets {
            self.survey.follow(&tables.symbols().wording, token);
        }
        self.count += 1;
        self.end = token.span.end;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn settle<K>(
        &mut self,
        stop: Stop<E>,
        token: Token,
        queue: &TokenQueue<K>,
        may_mislead: bool,
    ) -> Result<(), (Error<E>, Option<K>)> {
        let result = self.result(stop, token, may_mislead).map_err(|error| {
            let refused = error.token_index().and_then(|_| queue.take_newest());
            (error, refused)
        });
        // Nothing else would take the tokens that wait.
        if !self.parse.is_acting() {
            while queue.take_newest().is_some() {}
        }
        result
    }

    /// Ends the input. The stepper does that, so that the fast loop has one caller and is inlined there.
    pub fn finish(&mut self, semantics: &mut impl Semantics<Error = E>) -> Result<(), Error<E>> {
        let end = Token::new(END, self.end, self.end);
        let stop = self.parse.step_to_end(end, &NoText, semantics);
        self.result(stop, end, false)
    }

    fn result(&mut self, stop: Stop<E>, token: Token, may_mislead: bool) -> Result<(), Error<E>> {
        let mut feed = Single(matches!(stop, Stop::NotActing).then_some(token));
        match self.parse.settle(stop, &mut feed, &NoText, may_mislead) {
            Outcome::Taken => Ok(()),
            Outcome::Failed(error) => Err(error),
            Outcome::Refused(token) => {
                let mut evidence = Evidence::default();
                evidence.surroundings.culprit =
                    self.survey.culprit_of_next(&self.parse.symbols.wording, token);
                Err(self.parse.refusal(token, self.count, evidence, &NoText))
            }
        }
    }
}
