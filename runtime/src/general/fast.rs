//! Runs the LR engine's fast loop on a table with forks.
//!
//! At a fork, each way is first probed with this token and the next, which decides most. Otherwise
//! the loop stops, the decider reads ahead, and the loop goes on with those tokens from the queue
//! and its choices from the script.

use super::machine::{Machine, Phase, Waiting, accepts_on};
use super::tables::GeneralTables;
use crate::engine::{Recognizer, Semantics};
use crate::error::Failure;
use crate::lr::fast::{self, Chosen, Guide, Stop};
use crate::lr::{Extent, Probe, Probed};
use crate::resumable::{Caution, Exit, Feed, Origin};
use crate::stepper::{Guarded, Progress, Stepper};
use crate::symbols::Shape;
use crate::token::{END, Token};
use crate::values::Reduced;
use alloc::vec::Vec;
use core::convert::Infallible;

/// [`Resumable::run_fast`](crate::resumable::Resumable::run_fast). Where `has_window` is false, a
/// constant, the loop has no code for that.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run<M: Semantics>(
    tables: &GeneralTables<'_>,
    machine: &mut Machine<'_>,
    has_window: bool,
    caution: Caution,
    feed: &mut impl Feed,
    semantics: &mut M,
) -> Exit<M::Error> {
    if tables.decides_at_end {
        return step(machine, feed.lend(), semantics);
    }
    loop {
        if machine.phase != Phase::Parsing
            && let Some(exit) = read_ahead(machine, feed.lend())
        {
            return exit;
        }
        let mut guide = Scripted { tables, machine, feed, has_window };
        match fast::run(&tables.fast, caution, &mut guide, semantics) {
            Stop::Paused => return Exit::Paused,
            Stop::Undecided(token) => {
                machine.queue.push_front(Waiting { token, origin: Some(Origin::Input) });
                machine.begin_deciding();
            }
            Stop::Exit(Exit::Failed { failure, pending }) => {
                return Exit::Failed { failure, pending: leave_one_pending(machine, pending) };
            }
            Stop::Exit(exit) => return exit,
        }
    }
}

/// Lets the decider read until it has a script. None if the loop can then go on.
#[inline(never)]
fn read_ahead<E>(machine: &mut Machine<'_>, mut feed: impl Feed) -> Option<Exit<E>> {
    loop {
        let read = match machine.phase {
            Phase::Parsing => return None,
            // A text is read again for the error, so it need not be read to its end here.
            _ if machine.window.is_none() && machine.is_ambiguous() => {
                return Some(Exit::Limit(machine.too_costly()));
            }
            Phase::Ambiguous => return Some(Exit::Accepted),
            Phase::Deciding(read) => read,
        };
        if read == machine.queue.len() {
            let Some(token) = feed.next(|terminal| machine.accepts(terminal)) else {
                return Some(Exit::Paused);
            };
            machine.queue.push_back(Waiting { token, origin: Some(Origin::Input) });
        }
        match machine.decide(read) {
            Ok(()) => {}
            Err(Failure::Syntax { token, .. }) => {
                machine.queue.pop_back();
                return Some(Exit::Wrong(token));
            }
            Err(limit) => return Some(Exit::Limit(limit)),
        }
    }
}

/// After an action has failed, the stepper takes all tokens that were read ahead but the last.
#[cold]
fn leave_one_pending(machine: &mut Machine<'_>, current: Option<Token>) -> Option<Token> {
    if machine.has_whole_script {
        return None;
    }
    if let Some(token) = current {
        machine.queue.push_front(Waiting { token, origin: Some(Origin::Input) });
    }
    let last = machine.queue.pop_back().map(|waiting| waiting.token);
    // The loop may have gone back over some choices.
    machine.decider.script.clear();
    let tables = machine.tables;
    let mut recognizer = Recognizer::<Infallible>::new(&tables.earley.symbols);
    // A limit that is passed here is passed at the next token too.
    _ = machine.catch_up(&mut Guarded::new(&mut recognizer));
    last
}

/// Stands in for the loop where nothing is decided before the end, so that no action runs here
/// before the end of input.
#[inline(never)]
fn step<M: Semantics>(
    machine: &mut Machine<'_>,
    mut feed: impl Feed,
    semantics: &mut M,
) -> Exit<M::Error> {
    let mut semantics = Guarded::new(semantics);
    while let Some(token) = feed.next(|terminal| machine.accepts(terminal)) {
        if !machine.accepts(token.terminal) {
            return Exit::Wrong(token);
        }
        match machine.feed(token, &mut semantics) {
            Ok(Progress::Unfinished) => {}
            // The stack now waits for the end of input once more.
            Ok(Progress::Finished) => match semantics.take_failure() {
                Some(failure) => {
                    machine.queue.clear();
                    return Exit::Failed { failure, pending: Some(token) };
                }
                None => return Exit::Accepted,
            },
            Err(limit) => return Exit::Limit(limit),
        }
    }
    Exit::Paused
}

/// The guide of the general engine.
struct Scripted<'a, 'tables, F> {
    /// The machine's own, but here the compiler can see that they are a constant.
    tables: &'a GeneralTables<'a>,
    machine: &'a mut Machine<'tables>,
    feed: &'a mut F,
    has_window: bool,
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn accepts(
    tables: &GeneralTables<'_>,
    machine: &mut Machine<'_>,
    states: &[u32],
    terminal: u32,
    cell: u32,
) -> bool {
    match Probe::new(&tables.fast, states).follow(
        &mut Default::default(),
        cell,
        terminal,
        Extent::Verdict,
    ) {
        Probed::Takes => true,
        Probed::Refuses => false,
        Probed::Unknown => {
            accepts_on(tables, &mut machine.scout, &mut machine.stack.shortcuts, states, terminal)
        }
    }
}

/// The terminal after the loop's own token. This is the second place that reads a token, and must not
/// be a second copy of the lexer in the loop.
#[inline(never)]
fn peek(machine: &mut Machine<'_>, mut feed: impl Feed) -> Option<u32> {
    if let Some(waiting) = machine.queue.front() {
        return Some(waiting.token.terminal);
    }
    let token = feed.next(|_| true)?;
    machine.queue.push_back(Waiting { token, origin: Some(Origin::Input) });
    Some(token.terminal)
}

impl<F: Feed> Scripted<'_, '_, F> {
    /// The two tables number their shifts alike, and the other actions after their states.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_fast_table(&self, cell: u32) -> u32 {
        let GeneralTables { fast, plain, .. } = self.tables;
        if cell < plain.states { cell } else { cell - plain.states + fast.states }
    }

    /// The one way of the fork that takes the terminal and the next, if probes can tell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn probe(&mut self, states: &[u32], terminal: u32, list: u32) -> Option<u32> {
        let mut second = None;
        let mut survivor = None;
        let scratch = &mut Default::default();
        for cell in self.tables.forks.get(list) {
            let cell = self.in_fast_table(cell);
            let mut probe = Probe::new(&self.tables.fast, states);
            match probe.follow(scratch, cell, terminal, Extent::NextToken) {
                Probed::Takes => {}
                Probed::Refuses => continue,
                Probed::Unknown => return None,
            }
            // No token is read after a wrong one.
            let second = match second {
                Some(second) => second,
                None => *second.insert(peek(self.machine, self.feed.lend())?),
            };
            match probe.accepts(scratch, second) {
                Probed::Refuses => {}
                Probed::Takes if survivor.is_none() => survivor = Some(cell),
                Probed::Takes | Probed::Unknown => return None,
            }
        }
        survivor
    }
}

impl<F: Feed> Guide for Scripted<'_, '_, F> {
    const HAS_FORKS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed(&mut self) -> &mut impl Feed {
        self.feed
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, place: &mut usize, states: &[u32]) -> Option<Token> {
        if let Some(waiting) = self.machine.queue.pop_front() {
            return Some(waiting.token);
        }
        let (tables, machine) = (self.tables, &mut *self.machine);
        self.feed.next_from(
            place,
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |terminal| {
                accepts(tables, machine, states, terminal, tables.fast.top_cell(states, terminal))
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accepts(&mut self, states: &[u32], terminal: u32, cell: u32) -> bool {
        accepts(self.tables, self.machine, states, terminal, cell)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choose(&mut self, states: &[u32], token: Token, list: u32) -> Chosen {
        let mut cell = self.machine.decider.script.pop().map(|cell| self.in_fast_table(cell));
        // A contextual lexer must hear of all ways before it reads on.
        if cell.is_none() && !self.feed.is_contextual() && token.terminal != END {
            cell = self.probe(states, token.terminal, list);
        }
        if let Some(cell) = cell {
            self.machine.choices_taken += 1;
            return Chosen::Cell(cell);
        }
        // A token is read ahead only after one that some way takes.
        let Machine { queue, scout, stack, .. } = self.machine;
        if !queue.is_empty()
            || accepts_on(self.tables, scout, &mut stack.shortcuts, states, token.terminal)
        {
            Chosen::Undecided
        } else {
            Chosen::Wrong
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<M: Semantics>(&mut self, rule: u32, semantics: &mut M) -> Reduced<M::Error> {
        let tables = self.tables;
        let own_rules = tables.earley.symbols.rule_lengths.len();
        // In generated code the first test is a constant.
        let is_copy = tables.fast.rules() > own_rules && rule >= own_rules;
        let own = if is_copy { tables.own_rule(rule) } else { Some(rule) };
        let mut shape = Shape { symbol: 0, length: 0 };
        if let Some(own) = own {
            shape = semantics.reduce(own)?;
        }
        Ok(if is_copy { tables.fast.symbols.shape(rule) } else { shape })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before_empty(&mut self, length: usize) {
        if self.has_window
            && let Some(window) = &mut self.machine.window
        {
            window.begin_symbol(length);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shifted(&mut self, token: Token, length: usize) {
        if self.has_window
            && let Some(window) = &mut self.machine.window
        {
            window.shifted(token, length);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_end(&mut self) -> usize {
        self.machine.stack.ends_shifted += 1;
        self.machine.stack.ends_shifted
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn home(&mut self) -> &mut Vec<u32> {
        &mut self.machine.stack.items
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn popped_to(&mut self, length: usize) {
        self.machine.stack.shortcuts.note_length(length);
    }
}
