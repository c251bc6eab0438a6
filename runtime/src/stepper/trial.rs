//! A stack on which a token can be tried without changing it.
//!
//! A *trial* makes the reductions that a terminal calls for, until the terminal is shifted or is an
//! error. It copies nothing. What it pops from the real stack it only counts, and what it pushes it
//! keeps apart.

use super::shortcuts::Shortcuts;
use crate::error::Failure;
use crate::token::{END, Token};
use alloc::vec::Vec;

/// The room that a stack begins with.
const FIRST_CAPACITY: usize = 32;

/// A stack, and a trial on it that leaves it as it is.
#[derive(Default)]
pub(crate) struct TrialStack {
    /// The real stack: states under LR, and stack symbols under Floyd. Shorten it only with `pop`.
    pub items: Vec<u32>,
    /// What earlier trials have found out about the real stack.
    pub shortcuts: Shortcuts,
    /// The work of all trials: one step for each, and one for each of its reductions.
    pub steps: usize,
    /// How often the end of input has been shifted, which a yacc grammar's rules can do for ever.
    pub ends_shifted: usize,
    /// While an error is looked into: the items that trials have pushed.
    pub visited: Option<Vec<u32>>,
    /// How many items have stayed in place since `take_unchanged`. No fast loop runs after that.
    unchanged: usize,
    /// In a trial the stack is the first `kept` items, then `pushed`.
    kept: usize,
    pushed: Vec<u32>,
}

impl TrialStack {
    /// A stack of one item.
    #[inline]
    pub fn new(bottom: u32) -> Self {
        let mut items = Vec::with_capacity(FIRST_CAPACITY);
        items.push(bottom);
        Self { items, ..Self::default() }
    }

    /// Pops real items, and forgets the shortcuts that depended on them.
    #[inline]
    pub fn pop(&mut self, count: u32) {
        let depth = self.items.len() - count as usize;
        self.items.truncate(depth);
        self.shortcuts.note_length(depth);
        self.unchanged = self.unchanged.min(depth);
    }

    /// Fails if the stack has passed the limit after it has taken this token.
    #[inline]
    pub fn check_depth<E>(&mut self, token: Token, limit: usize) -> Result<(), Failure<E>> {
        self.ends_shifted += usize::from(token.terminal == END);
        if self.items.len() - 1 > limit || self.ends_shifted > limit.saturating_add(1) {
            return Err(Failure::limit("stack_depth", limit, token.span));
        }
        Ok(())
    }

    /// How many items at the bottom have not been popped since the last call.
    pub fn take_unchanged(&mut self) -> usize {
        core::mem::replace(&mut self.unchanged, self.items.len())
    }

    /// Begins a trial of the terminal on the first `depth` items.
    #[inline]
    pub fn begin_trial(&mut self, depth: usize, terminal: u32) {
        self.kept = depth;
        self.pushed.clear();
        self.shortcuts.begin(depth, terminal);
        self.steps += 1;
    }

    /// The trial's item with `depth` others above it. A fast loop may have borrowed the real `items`.
    #[inline]
    pub fn trial_peek(&self, items: &[u32], depth: usize) -> Option<u32> {
        let own = self.pushed.len();
        if depth < own {
            return Some(self.pushed[own - 1 - depth]);
        }
        let index = self.kept.checked_sub(depth - own + 1)?;
        Some(items[index])
    }

    /// Pops for a reduction: the trial's own items first, and then it passes over real ones. Gives
    /// the reduction to finish, which after a shortcut is a later one.
    #[inline]
    pub fn trial_pop(&mut self, count: u32, reduction: u32) -> u32 {
        self.steps += 1;
        let own = self.pushed.len().min(count as usize);
        self.pushed.truncate(self.pushed.len() - own);
        if !self.pushed.is_empty() {
            return reduction;
        }
        let checkpoint = self.shortcuts.follow(self.kept - (count as usize - own), reduction);
        self.kept = checkpoint.depth;
        checkpoint.reduction
    }

    /// Pushes the result of a reduction.
    #[inline]
    pub fn trial_push(&mut self, item: u32) {
        self.pushed.push(item);
        if let Some(visited) = &mut self.visited {
            visited.push(item);
        }
    }

    /// The trial's stack: how many real items it has, and its own.
    pub fn trial_parts(&self) -> (usize, &[u32]) {
        (self.kept, &self.pushed)
    }

    /// Ends the trial.
    #[inline]
    pub fn end_trial(&mut self) {
        self.shortcuts.end();
    }
}
