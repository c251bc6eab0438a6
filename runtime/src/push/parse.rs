//! A parse that pauses whenever its tokens run out.

use super::archive::Archive;
use crate::engine::{Recognizer, Semantics};
use crate::error::{Cursor, Describer, Error, Evidence, Failure, Fault, expected_names};
use crate::resumable::{Caution, Exit, Feed, Recoverable, Resumable, Stacks};
use crate::stepper::{Guarded, Progress, Stepper};
use crate::symbols::Symbols;
use crate::token::{END, Token};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

enum Status<E> {
    /// Actions run.
    Acting,
    /// An action has failed. Its error waits for the end, since a syntax error would win.
    Checking(Error<E>),
    /// The same, but the lexer could need the actions that no longer run, so its tokens are passed over.
    Misled(Error<E>),
    /// A limit is passed, and that is the answer to all that comes.
    Stopped(Error<E>),
}

/// Why the fast loop has not simply taken all tokens.
pub(super) enum Stop<E> {
    /// It has not run, since no action does.
    NotActing,
    /// The box keeps this out of the loop's frame, which would be written on every pause too.
    Exit(Box<Exit<E>>),
}

/// What has come of some tokens.
pub(super) enum Outcome<E> {
    /// All are taken. If the last was the end of input, the value is ready.
    Taken,
    /// The newest cannot come next, and has changed nothing.
    Refused(Token),
    /// The parse is over.
    Failed(Error<E>),
}

/// The machine, and how it has fared.
pub(super) struct Parse<T: Resumable<'static> + 'static, E> {
    pub machine: T::Machine<'static>,
    pub symbols: &'static Symbols<'static>,
    status: Status<E>,
    /// Where the last error was, so that many errors cost one pass over the text.
    pub cursor: Cursor,
}

impl<T: Resumable<'static>, E> Parse<T, E> {
    /// It has had no token yet.
    pub fn new(tables: &'static T, start: u32) -> Self {
        Self {
            machine: tables.machine(start),
            symbols: tables.symbols(),
            status: Status::Acting,
            cursor: Cursor::default(),
        }
    }

    /// Whether the semantics still sees each token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_acting(&self) -> bool {
        matches!(self.status, Status::Acting)
    }

    /// Whether it has passed a limit.
    pub fn is_stopped(&self) -> bool {
        matches!(self.status, Status::Stopped(_))
    }

    /// The names of the terminals that can come next.
    pub fn expected(&mut self) -> Vec<String> {
        if self.is_stopped() {
            return Vec::new();
        }
        expected_names(self.symbols, &self.machine.expected())
    }

    /// Whether the tokens could end here.
    pub fn is_complete(&mut self) -> bool {
        match self.status {
            Status::Acting | Status::Checking(_) => self.machine.accepts(END),
            Status::Misled(_) => true,
            Status::Stopped(_) => false,
        }
    }

    /// Whether these terminals could come next, one after the other.
    pub fn would_take(&mut self, terminals: &[u32]) -> bool {
        if let Status::Misled(_) | Status::Stopped(_) = self.status {
            return self.is_complete();
        }
        let mut stacks = self.machine.stacks();
        let original = stacks.original();
        terminals
            .iter()
            .try_fold(original, |stack, &terminal| stacks.after(stack, terminal))
            .is_some()
    }

    /// Takes the tokens of the feed. Unless that gives None, `settle` must follow. These are the
    /// machine's own tables, but here the compiler can see that they are a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(
        &mut self,
        tables: &T,
        feed: &mut impl Feed,
        semantics: &mut impl Semantics<Error = E>,
    ) -> Option<Stop<E>> {
        if !self.is_acting() {
            return Some(Stop::NotActing);
        }
        let exit = tables.run_fast(&mut self.machine, Caution::CheckFirst, feed, semantics);
        if let Exit::Paused = exit {
            // It holds nothing, but to drop it would be a call.
            core::mem::forget(exit);
            return None;
        }
        Some(Stop::Exit(Box::new(exit)))
    }

    /// Takes the end of input without the fast loop. `settle` must follow.
    pub fn step_to_end(
        &mut self,
        end: Token,
        archive: &impl Archive,
        semantics: &mut impl Semantics<Error = E>,
    ) -> Stop<E> {
        if !self.is_acting() {
            return Stop::NotActing;
        }
        let mut semantics = Guarded::new(semantics);
        let exit = step(&mut self.machine, end, &mut semantics).unwrap_or(Exit::Wrong(end));
        if let Some(failure) = semantics.take_failure() {
            self.status = Status::Checking(self.describe(Failure::action(failure), archive));
        }
        Stop::Exit(Box::new(exit))
    }

    /// Goes on where the fast loop has stopped, or has not run at all.
    pub fn settle(
        &mut self,
        stop: Stop<E>,
        feed: &mut impl Feed,
        archive: &impl Archive,
        may_mislead: bool,
    ) -> Outcome<E> {
        let mut exit = match stop {
            Stop::NotActing => self.check(None, feed),
            Stop::Exit(exit) => *exit,
        };
        loop {
            match exit {
                Exit::Paused => {
                    let Status::Stopped(limit) = &self.status else { return Outcome::Taken };
                    return limit.same_limit().map_or(Outcome::Taken, Outcome::Failed);
                }
                Exit::Accepted => return self.conclude(archive),
                Exit::Wrong(token) => return Outcome::Refused(token),
                Exit::Failed { failure, pending } => {
                    let error = self.describe(Failure::action(failure), archive);
                    self.status =
                        if may_mislead { Status::Misled(error) } else { Status::Checking(error) };
                    exit = self.check(pending, feed);
                }
                Exit::Limit(failure) => {
                    self.status = Status::Stopped(self.describe(failure, archive));
                    exit = Exit::Paused;
                }
            }
        }
    }

    /// Stands in for the fast loop once the actions have stopped.
    fn check(&mut self, mut pending: Option<Token>, feed: &mut impl Feed) -> Exit<E> {
        let Self { machine, symbols, status, .. } = self;
        if let Status::Stopped(_) = status {
            return Exit::Paused;
        }
        let mut recognizer = Recognizer::new(symbols);
        loop {
            let is_pending = pending.is_some();
            let next = pending.take().or_else(|| feed.next(|terminal| machine.accepts(terminal)));
            let Some(token) = next else { return Exit::Paused };
            if matches!(status, Status::Misled(_)) && !is_pending {
                if token.terminal == END {
                    return Exit::Accepted;
                }
            } else if let Some(exit) = step(machine, token, &mut Guarded::stopped(&mut recognizer))
            {
                return exit;
            }
        }
    }

    /// The input is a sentence. An ambiguity wins over an action's error.
    fn conclude(&mut self, archive: &impl Archive) -> Outcome<E> {
        let oldest = self.machine.oldest_offset();
        let text = oldest.and_then(|offset| archive.since(offset));
        if let Some(ambiguity) = self.machine.ambiguity(text.as_deref().zip(oldest)) {
            return Outcome::Failed(self.describe(ambiguity, archive));
        }
        match core::mem::replace(&mut self.status, Status::Acting) {
            Status::Acting => Outcome::Taken,
            Status::Checking(error) | Status::Misled(error) | Status::Stopped(error) => {
                Outcome::Failed(error)
            }
        }
    }

    /// The error of a refused token that has `index` tokens before it.
    pub fn refusal(
        &mut self,
        token: Token,
        index: usize,
        evidence: Evidence<E>,
        archive: &impl Archive,
    ) -> Error<E> {
        let offset = match evidence.fault {
            Fault::Unclosed(opener) => opener.start,
            _ => evidence.surroundings.early_end.unwrap_or(token.span.start),
        };
        let failure = self.machine.refusal(token, index);
        self.describer(offset, archive).describe(failure, evidence)
    }

    /// The error of any other failure.
    pub fn describe(&mut self, failure: Failure<E>, archive: &impl Archive) -> Error<E> {
        let (Failure::Other(_, span) | Failure::Syntax { token: Token { span, .. }, .. }) = failure;
        self.describer(span.start, archive).describe(failure, Evidence::default())
    }

    fn describer<'a>(&mut self, offset: usize, archive: &'a impl Archive) -> Describer<'a> {
        let text = archive.find(offset, &mut self.cursor);
        Describer::from_cursor(self.symbols, text, self.cursor)
    }
}

/// Gives the stepper a token. None if it then waits for the next.
fn step<M: Semantics>(
    machine: &mut impl Stepper,
    token: Token,
    semantics: &mut Guarded<'_, M>,
) -> Option<Exit<M::Error>> {
    if !machine.accepts(token.terminal) {
        return Some(Exit::Wrong(token));
    }
    match machine.feed(token, semantics) {
        Ok(Progress::Unfinished) => None,
        Ok(Progress::Finished) => Some(Exit::Accepted),
        Err(limit) => Some(Exit::Limit(limit)),
    }
}
