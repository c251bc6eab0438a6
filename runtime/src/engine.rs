//! The contract between token sources, engines and semantics.
//!
//! Every engine reads tokens from a [`Source`] and reports one derivation to a [`Semantics`], as
//! shifts and reductions in the order of an LR parse. So any engine goes with any of them.

use crate::error::{Error, Failure, Fault, Survey};
use crate::named_skips::NamedSkips;
use crate::span::Span;
use crate::symbols::{Shape, Symbols};
use crate::token::Token;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

/// The grammar's settings that bound a parse.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Limits {
    /// The most symbols on the stack of the LR or Floyd engine.
    pub stack_depth: usize,
    /// The most items in an Earley chart.
    pub earley_items: usize,
    /// The most steps of an Earley parse.
    pub earley_work: usize,
    /// The steps that the search for one repair may take.
    pub repair_steps: usize,
    /// The most errors that recovery reports.
    pub recovery_errors: usize,
    /// The most nodes of a lossless tree.
    pub tree_nodes: usize,
}

/// What recovery does to the input, which can bear on how the rest is read.
#[derive(Clone, Copy, PartialEq, Eq)]
#[doc(hidden)]
pub enum Edit {
    /// A repair makes up a token of this terminal.
    Insert(u32),
    /// A repair passes over the last token.
    Delete(Token),
    /// No repair is made, and tokens are skipped from here on.
    BeginSkipping,
    /// The last token is one of those.
    Skip(Token),
}

/// Gives an engine its tokens.
#[doc(hidden)]
pub trait Source: Sized {
    /// Whether the user's own code makes or changes the tokens, which may look at what actions have done.
    const IS_EXTERNAL: bool = false;

    /// Whether `fork` gives a reader.
    const CAN_FORK: bool = !Self::IS_EXTERNAL;

    /// The next token, and `END` for ever after the last. A contextual source asks `accepts`.
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Token;

    /// Lends a loop the number that says where it reads next. Until `return_place`, only `next_from` may read.
    ///
    /// A source lives in memory, since its rare paths are calls. With the place in a variable of the
    /// loop, no token waits for a store and a load of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&self) -> usize {
        0
    }

    /// As `next`, while the place is lent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_from(&mut self, _place: &mut usize, accepts: impl FnMut(u32) -> bool) -> Token {
        self.next(accepts)
    }

    /// Takes the place back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn return_place(&mut self, _place: usize) {}

    /// A second reader at the same place, if the input can be read twice.
    fn fork(&self) -> Option<Self>;

    /// A reader at the same place, for recovery to look ahead with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scout(&self) -> Option<Self> {
        self.fork()
    }

    /// Goes on from where one of its scouts stands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn go_back_to(&mut self, scout: Self) {
        *self = scout;
    }

    /// Whether `next` calls `accepts`.
    fn is_contextual(&self) -> bool;

    /// Whether recovery can change its tokens, through `accepts` or `edit`, and so must read ahead by scouts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follows_recovery(&self) -> bool {
        self.is_contextual()
    }

    /// Whether it needs to be told of this edit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn heeds(&self, _edit: Edit) -> bool {
        false
    }

    /// Is told of an edit that it heeds.
    fn edit(&mut self, _edit: Edit) {}
}

/// A source, and what errors and trees need to know of it.
#[doc(hidden)]
pub trait Input<'input, E>: Source {
    /// The text that spans refer to, if it is known.
    fn text(&self) -> Option<&'input [u8]>;

    /// Why the `INVALID` token with this index is no token.
    fn fault(&mut self, token: Token, index: usize) -> Fault<E>;

    /// A new reader of the same input from its start, if there can be one. It need not be fast.
    fn reread(&self) -> Option<impl Source> {
        None::<NoTokens>
    }

    /// From now on it notes its named skips in the list that this gives, if it has any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keep_named_skips(&mut self) -> Option<NamedSkips> {
        None
    }

    /// What a source that cannot be read again has noted of its tokens so far.
    fn survey(&self) -> Option<&Survey> {
        None
    }
}

/// What is done with a derivation: running actions, building a tree, or nothing.
#[doc(hidden)]
pub trait Semantics {
    /// What an action can fail with.
    type Error;

    /// Whether the actions can reach anything that an external lexer reads, as C's lexer reads the
    /// names that `typedef` has declared.
    const MAY_GUIDE_LEXER: bool = true;

    /// Whether an action gets the value of `@skipped`.
    const WANTS_SKIPPED: bool = false;

    /// Sees the next token before the reductions that are made on it. It must have been shown that
    /// token when an empty rule is reduced, and may be shown it more than once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_ahead(&mut self, _token: Token) {}

    /// Takes the next token of the input.
    fn shift(&mut self, token: Token);

    /// Runs a rule's action. Returning the shape from the same `match` arm lets the processor's
    /// branch prediction stand in for two dependent table reads.
    fn reduce(&mut self, rule: u32) -> Result<Shape, (Self::Error, Span)>;

    /// Recovery has met a wrong token, which has `index` tokens before it. This is told also after
    /// the actions have stopped.
    fn note_error(&mut self, _token: Token, _index: usize, _expected: impl FnOnce() -> Vec<u32>) {}

    /// Recovery is about to shift `error` for this error, and then to skip this span. It is told only if
    /// `WANTS_SKIPPED`.
    fn note_skipped(&mut self, _error: Error, _span: Span) {}

    /// Recovery passes over a token of the input.
    fn skip(&mut self, _token: Token) {}

    /// Recovery shifts a token that is not in the input. False if it can have no value.
    fn insert(&mut self, token: Token) -> bool {
        self.shift(token);
        true
    }

    /// Recovery drops the symbol on top of the stack.
    fn discard(&mut self, _symbol: u32) {}
}

/// What a reduction that can fail gives, for a type of semantics.
pub type Outcome<M> = Result<(), (<M as Semantics>::Error, Span)>;

/// What the search for the longest prefix has found.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Prefix {
    /// Where the longest run of first tokens that is a sentence ends.
    pub end: Option<usize>,
    /// The work that it took, in the engine's own steps.
    pub steps: usize,
}

/// The tables of one way to parse. `start` is always the number of a start symbol.
#[doc(hidden)]
pub trait Engine<'a> {
    /// The grammar's names and the shapes of its rules.
    fn symbols(&self) -> &Symbols<'a>;

    /// The bounds on a parse.
    fn limits(&self) -> &Limits;

    /// Parses all the input. A syntax error anywhere wins over an action's error, so that the
    /// result does not depend on when an engine runs actions. But where actions may guide an
    /// external lexer, no token is read after one has failed.
    fn run<'input, M: Semantics>(
        &self,
        start: u32,
        input: &mut impl Input<'input, M::Error>,
        semantics: &mut M,
    ) -> Result<(), Failure<M::Error>>;

    /// Finds the longest run of first tokens that is a sentence.
    fn longest_prefix(
        &self,
        start: u32,
        source: &mut impl Source,
    ) -> Result<Prefix, Failure<Infallible>>;
}

/// The semantics that builds nothing.
#[doc(hidden)]
pub struct Recognizer<'a, E>(&'a Symbols<'a>, PhantomData<E>);

impl<'a, E> Recognizer<'a, E> {
    /// A recogniser for the grammar of these symbols.
    pub fn new(symbols: &'a Symbols<'a>) -> Self {
        Self(symbols, PhantomData)
    }
}

impl<E> Semantics for Recognizer<'_, E> {
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, _token: Token) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, rule: u32) -> Result<Shape, (E, Span)> {
        Ok(self.0.shape(rule))
    }
}

/// The type of a second reader that does not exist.
enum NoTokens {}

impl Source for NoTokens {
    fn next(&mut self, _accepts: impl FnMut(u32) -> bool) -> Token {
        match *self {}
    }

    fn fork(&self) -> Option<Self> {
        None
    }

    fn is_contextual(&self) -> bool {
        false
    }
}
