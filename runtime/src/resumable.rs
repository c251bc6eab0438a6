//! The engines with an LR table, as a whole parse, recovery and push parsing drive them.
//!
//! Each has a fast loop and a stepper, which share one machine. The loop runs until an error, and
//! the stepper goes on from the stack that it leaves.

use crate::engine::{Engine, Semantics, Source};
use crate::error::Failure;
use crate::span::Span;
use crate::stepper::{Guarded, Progress, Stepper};
use crate::symbols::Shape;
use crate::token::Token;
use crate::values::Reduced;
use core::marker::PhantomData;

/// An engine whose parse can wait for input, and can go on after an error.
pub trait Resumable<'a>: Engine<'a> {
    /// Its stepper.
    type Machine<'tables>: Recoverable
    where
        Self: 'tables;

    /// A stepper that has taken no token yet.
    fn machine(&self, start: u32) -> Self::Machine<'_>;

    /// Parses input that has no error by a quicker way than the machine's, if there is one. With None,
    /// neither the source nor the semantics have changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_faultless<M: Semantics>(
        &self,
        _start: u32,
        _source: &mut impl Source,
        _semantics: &mut M,
    ) -> Option<Result<(), Failure<M::Error>>> {
        None
    }

    /// Runs the fast loop, on a machine whose stepper has taken no token. It is inlined, and is fast
    /// only where these tables are a constant.
    fn run_fast<M: Semantics>(
        &self,
        machine: &mut Self::Machine<'_>,
        caution: Caution,
        feed: &mut impl Feed,
        semantics: &mut M,
    ) -> Exit<M::Error>;
}

/// Gives the fast loop its tokens.
pub trait Feed: Sized {
    /// Whether it has just one token when the loop begins.
    const IS_SINGLE: bool = false;

    /// As [`Source::next`]. None pauses the parse, and may be asked for again.
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Option<Token>;

    /// Whether `next` calls `accepts`.
    fn is_contextual(&self) -> bool;

    /// As [`Source::place`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&self) -> usize {
        0
    }

    /// As [`Source::next_from`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_from(&mut self, _place: &mut usize, accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        self.next(accepts)
    }

    /// As [`Source::return_place`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn return_place(&mut self, _place: usize) {}

    /// The same feed, for a call that is not inlined. A feed that only points at its state gives new
    /// pointers, so that the loop need not load its own from memory for each token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(&mut self) -> impl Feed {
        Lent(self)
    }
}

struct Lent<'a, F>(&'a mut F);

impl<F: Feed> Feed for Lent<'_, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        self.0.next(accepts)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        self.0.is_contextual()
    }
}

/// How the fast loop keeps a wrong token from changing the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caution {
    /// It puts the states back afterwards. The actions stay done, so the parse cannot go on.
    Undo,
    /// It tries the token first, so that no action runs on a wrong one.
    CheckFirst,
}

/// Why the fast loop has stopped.
pub enum Exit<E> {
    /// The input is a sentence, though perhaps an ambiguous one.
    Accepted,
    /// The feed has no token yet.
    Paused,
    /// The newest token cannot come next. The machine is as it was before that token.
    Wrong(Token),
    /// An action has failed, so only the stepper can go on.
    Failed {
        /// The action's error, and its place.
        failure: (E, Span),
        /// The newest token, if the machine has yet to take it. It may be wrong.
        pending: Option<Token>,
    },
    /// The parse has passed a limit.
    Limit(Failure<E>),
}

/// A source as a feed.
pub(crate) struct Counted<'a, S> {
    pub source: &'a mut S,
    /// How many tokens it has given.
    pub count: &'a mut usize,
}

impl<S: Source> Feed for Counted<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&self) -> usize {
        self.source.place()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_from(&mut self, place: &mut usize, accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        *self.count += 1;
        Some(self.source.next_from(place, accepts))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn return_place(&mut self, place: usize) {
        self.source.return_place(place);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        let token = self.source.next(accepts);
        *self.count += 1;
        Some(token)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        self.source.is_contextual()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(&mut self) -> impl Feed {
        Counted { source: self.source, count: self.count }
    }
}

/// The result of a whole parse whose fast loop has stopped.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn conclude<P: Recoverable, S: Source, M: Semantics>(
    machine: &mut P,
    exit: Exit<M::Error>,
    feed: Counted<'_, S>,
) -> Result<(), Failure<M::Error>> {
    match exit {
        Exit::Accepted | Exit::Paused => Ok(()),
        Exit::Limit(failure) => Err(failure),
        Exit::Wrong(token) => Err(wrong_token(machine, token, *feed.count)),
        // Without this arm, a parser whose actions cannot fail would link the stepper.
        Exit::Failed { failure, .. } if const { size_of::<Option<M::Error>>() == 0 } => {
            Err(Failure::action(failure))
        }
        Exit::Failed { failure, pending } => {
            let is_misled = P::ACTS_AT_ONCE && S::IS_EXTERNAL && M::MAY_GUIDE_LEXER;
            check_the_rest(machine, pending, feed, is_misled)?;
            Err(Failure::action(failure))
        }
    }
}

/// The error at the newest of `count` tokens.
#[cold]
fn wrong_token<E>(machine: &mut impl Recoverable, token: Token, count: usize) -> Failure<E> {
    let index = count - 1 - machine.ends_taken();
    machine.refusal(token, index)
}

/// A later syntax error wins over an action's error, unless the lexer `is_misled` without the actions.
#[cold]
#[inline(never)]
pub(crate) fn check_the_rest<E>(
    machine: &mut impl Recoverable,
    mut pending: Option<Token>,
    mut feed: Counted<'_, impl Source>,
    is_misled: bool,
) -> Result<(), Failure<E>> {
    loop {
        if pending.is_none() && !is_misled {
            pending = feed.next(|terminal| machine.accepts(terminal));
        }
        let Some(token) = pending.take() else { return Ok(()) };
        if !machine.accepts(token.terminal) {
            return Err(wrong_token(machine, token, *feed.count));
        }
        if machine.feed(token, &mut Guarded::new(&mut Silent(PhantomData)))? == Progress::Finished {
            return Ok(());
        }
    }
}

/// The semantics of a stepper whose actions have stopped. Only a fast loop reads the shape of a rule.
struct Silent<E>(PhantomData<E>);

impl<E> Semantics for Silent<E> {
    type Error = E;

    fn shift(&mut self, _token: Token) {}

    fn reduce(&mut self, _rule: u32) -> Reduced<E> {
        Ok(Shape { symbol: 0, length: 0 })
    }
}

/// Where a token comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The source gave it.
    Input,
    /// Recovery made it up.
    Inserted,
}

/// A stepper that can be led past an error.
pub trait Recoverable: Stepper {
    /// A point of the parse so far, to which it can go back.
    type Point: Copy;

    /// Takes a token that `accepts` allowed.
    fn take<M: Semantics>(
        &mut self,
        token: Token,
        origin: Origin,
        semantics: &mut Guarded<'_, M>,
    ) -> Result<Progress, Failure<M::Error>>;

    /// How often a rule has taken the end of input, as one of yacc can.
    fn ends_taken(&self) -> usize;

    /// Passes over a token of the input.
    fn skip<M: Semantics>(&mut self, token: Token, semantics: &mut Guarded<'_, M>) {
        semantics.skip(token);
    }

    /// The latest point at which the terminal can come next.
    fn resume_point(&mut self, terminal: u32) -> Option<Self::Point>;

    /// Drops all that came after the point.
    fn unwind<M: Semantics>(
        &mut self,
        point: Self::Point,
        semantics: &mut Guarded<'_, M>,
    ) -> Result<(), Failure<M::Error>>;

    /// The stacks for one search for a repair, which leaves the machine as it is.
    fn stacks(&mut self) -> impl Stacks;

    /// An input with a syntax error is not also reported as ambiguous. From now on the machine
    /// takes the first reading, and catches up with it.
    fn allow_ambiguity<M: Semantics>(
        &mut self,
        _semantics: &mut Guarded<'_, M>,
    ) -> Result<(), Failure<M::Error>> {
        Ok(())
    }

    /// The parse ends unfinished. The semantics hears of the tokens that it has not yet seen.
    fn give_up<M: Semantics>(&mut self, _semantics: &mut Guarded<'_, M>) {}
}

/// What a parser has in hand at some point of a search. Equal ones have equal numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StackId(pub usize);

/// All the stacks that a search for a repair has reached.
pub trait Stacks {
    /// The parser's own.
    fn original(&self) -> StackId;

    /// The stack after it has taken the terminal. None if that is an error.
    fn after(&mut self, stack: StackId, terminal: u32) -> Option<StackId>;

    /// The work so far: one step for each terminal tried, and one for each reduction.
    fn steps(&mut self) -> &mut usize;
}
