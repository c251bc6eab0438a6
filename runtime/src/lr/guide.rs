//! Joins the fast loop to a feed of tokens, for a table without forks.

use super::fast::Guide;
use super::machine::accepts_on;
use super::probe::{Extent, Probe, Probed};
use super::tables::LrTables;
use crate::resumable::Feed;
use crate::stepper::TrialStack;
use crate::token::Token;
use alloc::vec::Vec;

/// The guide of the LR engine. No reference to it leaves the loop, so its fields stay constants.
pub(super) struct Plain<'a, F> {
    pub tables: &'a LrTables<'a>,
    pub feed: &'a mut F,
    /// The machine's stack, whose items the loop has borrowed.
    pub trials: &'a mut TrialStack,
    /// Whether tokens are tried while the loop runs. Only then must `trials` hear of reductions.
    pub tries_tokens: bool,
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn accepts(
    tables: &LrTables<'_>,
    trials: &mut TrialStack,
    states: &[u32],
    terminal: u32,
    cell: u32,
) -> bool {
    match Probe::new(tables, states).follow(
        &mut Default::default(),
        cell,
        terminal,
        Extent::Verdict,
    ) {
        Probed::Takes => true,
        Probed::Refuses => false,
        Probed::Unknown => accepts_on(tables, trials, states, terminal),
    }
}

impl<F: Feed> Guide for Plain<'_, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed(&mut self) -> &mut impl Feed {
        self.feed
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_single(&self) -> bool {
        F::IS_SINGLE
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, place: &mut usize, states: &[u32]) -> Option<Token> {
        let (tables, trials) = (self.tables, &mut *self.trials);
        self.feed.next_from(
            place,
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |terminal| {
                accepts(tables, trials, states, terminal, tables.top_cell(states, terminal))
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accepts(&mut self, states: &[u32], terminal: u32, cell: u32) -> bool {
        accepts(self.tables, self.trials, states, terminal, cell)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_end(&mut self) -> usize {
        self.trials.ends_shifted += 1;
        self.trials.ends_shifted
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn home(&mut self) -> &mut Vec<u32> {
        &mut self.trials.items
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn popped_to(&mut self, length: usize) {
        if self.tries_tokens {
            self.trials.shortcuts.note_length(length);
        }
    }
}
