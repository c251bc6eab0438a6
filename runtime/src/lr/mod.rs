//! The LR engine (Knuth, "On the translation of languages from left to right", 1965).
//!
//! `fast` is the loop for correct input. It has its tokens from a `guide`, which tries them with a
//! `probe`. `machine` is the stepper, which moves its stack by
//! `advance`. For recovery, `resume` finds where to unwind to, and `stacks` serves the search for a
//! repair.

mod advance;
pub(crate) mod fast;
mod guide;
mod machine;
mod probe;
mod resume;
mod stacks;
mod tables;

pub(crate) use advance::States;
pub(crate) use probe::{Extent, Probe, Probed};
pub(crate) use resume::{DEEPEST_RESUME, ResumePoints};
pub(crate) use stacks::SharedStacks;
pub(crate) use tables::Column;
pub use tables::{Action, Layout, LrTables};

use crate::engine::{Engine, Input, Limits, Prefix, Semantics, Source};
use crate::error::Failure;
use crate::resumable::{self, Caution, Counted, Exit, Feed, Resumable};
use crate::stepper;
use crate::symbols::Symbols;
use core::convert::Infallible;
use fast::Stop;
use guide::Plain;
use machine::Machine;

impl<'a> Resumable<'a> for LrTables<'a> {
    type Machine<'tables>
        = Machine<'tables>
    where
        Self: 'tables;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn machine(&self, start: u32) -> Machine<'_> {
        Machine::new(self, start)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_fast<M: Semantics>(
        &self,
        machine: &mut Machine<'_>,
        caution: Caution,
        feed: &mut impl Feed,
        semantics: &mut M,
    ) -> Exit<M::Error> {
        let tries_tokens = caution == Caution::CheckFirst || feed.is_contextual();
        let mut guide = Plain { tables: self, feed, trials: &mut machine.stack, tries_tokens };
        match fast::run(self, caution, &mut guide, semantics) {
            Stop::Paused => Exit::Paused,
            Stop::Exit(exit) => exit,
            Stop::Undecided(token) => Exit::Wrong(token),
        }
    }
}

impl<'a> Engine<'a> for LrTables<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn symbols(&self) -> &Symbols<'a> {
        &self.symbols
    }

    fn limits(&self) -> &Limits {
        &self.limits
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<'input, M: Semantics>(
        &self,
        start: u32,
        input: &mut impl Input<'input, M::Error>,
        semantics: &mut M,
    ) -> Result<(), Failure<M::Error>> {
        let mut machine = self.machine(start);
        let mut feed = Counted { source: input, count: &mut 0 };
        let exit = self.run_fast(&mut machine, Caution::Undo, &mut feed, semantics);
        resumable::conclude::<_, _, M>(&mut machine, exit, feed)
    }

    fn longest_prefix(
        &self,
        start: u32,
        source: &mut impl Source,
    ) -> Result<Prefix, Failure<Infallible>> {
        stepper::longest_prefix(self.machine(start), source, &self.symbols)
    }
}
