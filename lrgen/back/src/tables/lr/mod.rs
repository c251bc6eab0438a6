//! The action and goto arrays of the LR engine.
//!
//! 1. `rows` writes each state of the automaton as a row of actions.
//! 2. `units` takes out the reductions by silent unit rules.
//! 3. `fuse` takes out the states that only reduce.
//! 4. `layout` packs the rows that are left into arrays, a large table with the help of `displace`.

mod displace;
mod fuse;
mod layout;
mod rows;
mod units;

pub(super) use fuse::fuse_reductions;
pub use rows::Row;
pub(super) use rows::keep_reachable;
pub(super) use units::skip as skip_units;

use super::SymbolTable;
use super::wording::hint_table;
use crate::automaton::Automaton;
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};
use crate::settings::Optimizations;
use crate::support::{IdVec, OwnedArray, OwnedLists};
use layout::OwnedLayout;
use lrgen_runtime::__private::{Limits, LrTables};

/// The tables of an LR parser. It owns the arrays of [`LrTables`].
#[derive(Clone, Debug)]
pub struct Lr {
    symbols: SymbolTable,
    limits: Limits,
    /// How many rows there are.
    states: u32,
    /// Some rule of the user's has the end of input in it.
    shifts_end: bool,
    shifts_quickly: bool,
    /// By start symbol: the state that its parse begins in.
    starts: OwnedArray,
    /// By state and symbol: the action.
    layout: OwnedLayout,
    /// By state: the symbol that leads to it.
    state_symbols: OwnedArray,
    /// By state: its hints.
    hints: OwnedLists,
}

impl Lr {
    /// Builds the tables. `silent` says which rules the semantics do nothing for. It may be empty.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        silent: &IdVec<RuleId, bool>,
        optimizations: Optimizations,
    ) -> Self {
        let rows = rows(grammar, automaton, silent, optimizations);
        Self::of_rows(SymbolTable::new(grammar), grammar, &rows, optimizations)
    }

    /// Packs rows, the first of which are those of the starts.
    pub(super) fn of_rows(
        symbols: SymbolTable,
        grammar: &Grammar,
        rows: &[Row],
        optimizations: Optimizations,
    ) -> Self {
        let shifts_end = grammar.rules.entries().any(|(id, rule)| {
            rule.right.contains(&Symbol::Terminal(TerminalId::END)) && !grammar.is_goal_rule(id)
        });
        let layout = OwnedLayout::new(grammar, rows, optimizations);
        // The short loop is a second copy of the code for a shift, which in a large grammar is long.
        let is_small = matches!(layout, OwnedLayout::Dense { .. });
        Self {
            symbols,
            limits: grammar.settings.limits.for_runtime(),
            states: rows.len() as u32,
            shifts_end,
            shifts_quickly: optimizations.quick_shifts && is_small && !shifts_end,
            starts: (0..grammar.starts.len() as u32).collect(),
            layout,
            state_symbols: rows.iter().map(|row| row.symbol).collect(),
            hints: hint_table(&rows.iter().map(|row| row.hints.clone()).collect::<Vec<_>>()),
        }
    }

    /// The tables as the runtime reads them.
    pub fn view(&self) -> LrTables<'_> {
        LrTables {
            symbols: self.symbols.view(),
            limits: self.limits,
            states: self.states,
            shifts_end: self.shifts_end,
            shifts_quickly: self.shifts_quickly,
            starts: self.starts.view(),
            layout: self.layout.view(),
            state_symbols: self.state_symbols.view(),
            hints: self.hints.view(),
        }
    }

    /// The size of all that parsing reads, which leaves out the names and the hints.
    pub fn bytes(&self) -> usize {
        self.layout.bytes()
            + self.symbols.rule_bytes()
            + self.starts.bytes.len()
            + self.state_symbols.bytes.len()
    }
}

/// The table before it is packed. With no optimisation, row `n` is state `n`.
pub fn rows(
    grammar: &Grammar,
    automaton: &Automaton,
    silent: &IdVec<RuleId, bool>,
    optimizations: Optimizations,
) -> Vec<Row> {
    let mut rows = Vec::with_capacity(automaton.states.len());
    for state in automaton.states.ids() {
        let default = if optimizations.default_reductions {
            automaton.default_reduction(state)
        } else {
            None
        };
        rows.push(Row::of_state(grammar, automaton, state, default));
    }
    let skips_units = optimizations.skipped_units && silent.contains(&true);
    if skips_units {
        (rows, _) = units::skip(&rows, grammar, silent);
    }
    if optimizations.fused_reductions {
        fuse::fuse_reductions(&mut rows, automaton);
    }
    if skips_units || optimizations.fused_reductions {
        let starts: Vec<u32> = (0..grammar.starts.len() as u32).collect();
        (rows, _) = keep_reachable(rows, &starts);
    }
    rows
}
