//! The LR parser that takes one checked token at a time.

use super::advance::{States, advance};
use super::resume::ResumePoints;
use super::stacks::SharedStacks;
use super::tables::LrTables;
use crate::engine::Semantics;
use crate::error::Failure;
use crate::resumable::{Origin, Recoverable, Stacks};
use crate::stepper::{Guarded, Progress, Stepper, TrialStack};
use crate::symbols::Symbols;
use crate::token::Token;
use crate::wording::Hints;
use alloc::vec::Vec;
use core::ops::ControlFlow;

/// Tries a terminal, and stops as soon as it would be shifted.
struct Trial<'s>(&'s mut TrialStack, &'s [u32]);

impl States for Trial<'_> {
    #[inline]
    fn top(&self) -> u32 {
        self.0.trial_peek(self.1, 0).unwrap_or(0)
    }

    #[inline]
    fn push(&mut self, state: u32) {
        self.0.trial_push(state);
    }

    #[inline]
    fn shift(&mut self) -> ControlFlow<()> {
        ControlFlow::Break(())
    }

    #[inline]
    fn reduce(&mut self, _rule: u32, count: u32, symbol: u32) -> u32 {
        self.0.trial_pop(count, symbol)
    }
}

/// Takes a token for real, and tells the semantics.
struct Feeding<'s, 'm, M: Semantics> {
    stack: &'s mut TrialStack,
    semantics: &'s mut Guarded<'m, M>,
    token: Token,
    origin: Origin,
    /// A token that the tables allow ends the parse unless it is shifted.
    progress: Progress,
}

impl<M: Semantics> States for Feeding<'_, '_, M> {
    fn top(&self) -> u32 {
        self.stack.items.last().copied().unwrap_or(0)
    }

    fn push(&mut self, state: u32) {
        self.stack.items.push(state);
    }

    fn shift(&mut self) -> ControlFlow<()> {
        self.progress = Progress::Unfinished;
        match self.origin {
            Origin::Input => self.semantics.shift(self.token),
            Origin::Inserted => self.semantics.insert(self.token),
        }
        ControlFlow::Continue(())
    }

    fn reduce(&mut self, rule: u32, count: u32, symbol: u32) -> u32 {
        self.semantics.reduce(rule);
        self.stack.pop(count);
        symbol
    }
}

/// The stepper of the LR engine.
pub struct Machine<'a> {
    tables: &'a LrTables<'a>,
    pub(super) stack: TrialStack,
    resume_points: ResumePoints,
}

impl<'a> Machine<'a> {
    /// A machine in the first state of this start symbol.
    #[inline]
    pub fn new(tables: &'a LrTables<'a>, start: u32) -> Self {
        Self {
            tables,
            stack: TrialStack::new(tables.starts.get(start)),
            resume_points: ResumePoints::default(),
        }
    }
}

/// Whether the terminal could come next if only the first `depth` states were on the stack.
fn accepts_at(tables: &LrTables<'_>, stack: &mut TrialStack, depth: usize, terminal: u32) -> bool {
    let states = core::mem::take(&mut stack.items);
    let verdict = accepts_on(tables, stack, &states[..depth], terminal);
    stack.items = states;
    verdict
}

/// Whether the terminal can come next on these states, which are the stack's own or the first of them.
#[inline(never)]
pub(super) fn accepts_on(
    tables: &LrTables<'_>,
    stack: &mut TrialStack,
    states: &[u32],
    terminal: u32,
) -> bool {
    stack.begin_trial(states.len(), terminal);
    let verdict = advance(tables, &mut Trial(stack, states), terminal);
    stack.end_trial();
    verdict
}

impl Recoverable for Machine<'_> {
    /// How many states stay on the stack.
    type Point = usize;

    fn take<M: Semantics>(
        &mut self,
        token: Token,
        origin: Origin,
        semantics: &mut Guarded<'_, M>,
    ) -> Result<Progress, Failure<M::Error>> {
        semantics.look_ahead(token);
        let stack = &mut self.stack;
        let mut feeding = Feeding { stack, semantics, token, origin, progress: Progress::Finished };
        let is_allowed = advance(self.tables, &mut feeding, token.terminal);
        let progress = if is_allowed { feeding.progress } else { Progress::Unfinished };
        self.stack.check_depth(token, self.tables.limits.stack_depth)?;
        Ok(progress)
    }

    fn ends_taken(&self) -> usize {
        self.stack.ends_shifted
    }

    fn resume_point(&mut self, terminal: u32) -> Option<usize> {
        let Self { tables, stack, resume_points } = self;
        resume_points.forget_above(stack.take_unchanged());
        let top = stack.items.len();
        resume_points.depth_for(terminal, top, |depth| accepts_at(tables, stack, depth, terminal))
    }

    fn unwind<M: Semantics>(
        &mut self,
        depth: usize,
        semantics: &mut Guarded<'_, M>,
    ) -> Result<(), Failure<M::Error>> {
        while let Some(&state) = self.stack.items[depth..].last() {
            semantics.discard(self.tables.state_symbols.get(state));
            self.stack.pop(1);
        }
        Ok(())
    }

    fn stacks(&mut self) -> impl Stacks {
        SharedStacks::new(self.tables, &self.stack.items, &mut self.stack.shortcuts)
    }
}

impl Stepper for Machine<'_> {
    fn symbols(&self) -> &Symbols<'_> {
        &self.tables.symbols
    }

    fn accepts(&mut self, terminal: u32) -> bool {
        let depth = self.stack.items.len();
        accepts_at(self.tables, &mut self.stack, depth, terminal)
    }

    fn expected_with_hints(&mut self, hints: &mut Hints) -> Vec<u32> {
        self.stack.visited = Some(Vec::new());
        let expected = self.expected();
        let mut visited = self.stack.visited.take().unwrap_or_default();
        visited.push(self.stack.items.last().copied().unwrap_or(0));
        for state in visited {
            hints.add(&self.tables.hints, state);
        }
        expected
    }

    fn trial_steps(&self) -> usize {
        self.stack.steps
    }

    fn feed<M: Semantics>(
        &mut self,
        token: Token,
        semantics: &mut Guarded<'_, M>,
    ) -> Result<Progress, Failure<M::Error>> {
        self.take(token, Origin::Input, semantics)
    }
}
