//! The action and goto table, and how a cell is found in it.

use crate::array::{Array, Lists, has_bit};
use crate::engine::Limits;
use crate::symbols::Symbols;
use core::hint::select_unpredictable;

/// One cell of the action or goto table. As in Lemon, a state whose only action is one reduction is
/// folded into the moves that lead to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[doc(hidden)]
pub enum Action {
    /// Push the symbol and go to this state.
    Shift(u32),
    /// Push the symbol, then reduce by this rule whatever comes next.
    ShiftReduce(u32),
    /// Reduce by this rule, and leave the token for the next action.
    Reduce(u32),
    /// The input is a sentence.
    Accept,
    /// The token cannot come here.
    Error,
    /// There are several actions, in the list of this number. Only the general engine has such cells.
    Fork(u32),
}

impl Action {
    /// The action as a cell, in a table with this many states and rules.
    pub fn encode(self, states: u32, rules: u32) -> u32 {
        match self {
            Self::Shift(state) => state,
            Self::ShiftReduce(rule) => states + rule,
            Self::Reduce(rule) => states + rules + rule,
            Self::Accept => states + 2 * rules,
            Self::Error => states + 2 * rules + 1,
            Self::Fork(list) => states + 2 * rules + 2 + list,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decode(cell: u32, states: u32, rules: u32) -> Self {
        let Some(past_shifts) = cell.checked_sub(states) else { return Self::Shift(cell) };
        if past_shifts < rules {
            Self::ShiftReduce(past_shifts)
        } else if past_shifts < 2 * rules {
            Self::Reduce(past_shifts - rules)
        } else if past_shifts == 2 * rules {
            Self::Accept
        } else if past_shifts == 2 * rules + 1 {
            Self::Error
        } else {
            Self::Fork(past_shifts - 2 * rules - 2)
        }
    }
}

/// How the cells are stored. Each is an encoded [`Action`].
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Layout<'a> {
    /// A full column of `height` cells for each symbol. The symbol is known before the state, so only an
    /// addition lies between one state and the next.
    Dense { height: u32, cells: Array<'a> },
    /// Rows that overlap (Tarjan and Yao, 1979), one for the terminals of each state and one for its gotos.
    /// In a large table each terminal has a usual cell, and a bit set tells for which a state has that.
    Sparse {
        /// By state: where its row begins in `checks` and `cells`.
        bases: Array<'a>,
        /// The terminal that each of `cells` is for.
        checks: Array<'a>,
        /// The overlapping rows of the cells that are not usual.
        cells: Array<'a>,
        /// By terminal: its usual cell. If this is empty, no cell is usual, and there are no sets.
        usual: Array<'a>,
        /// By state: which of `sets` is its own.
        set_of_state: Array<'a>,
        /// The bytes in each set.
        set_width: u32,
        /// Bit sets of the terminals for which a state has the usual cell.
        sets: &'a [u8],
        /// By state: the cell for all remaining terminals.
        defaults: Array<'a>,
        /// By state: where its row begins in `gotos`.
        goto_bases: Array<'a>,
        /// The overlapping rows of gotos. Only those that exist are asked for, so they need no checks.
        gotos: Array<'a>,
    },
}

/// All that the LR engine reads.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct LrTables<'a> {
    pub symbols: Symbols<'a>,
    pub limits: Limits,
    /// How many states there are.
    pub states: u32,
    /// Some rule of the user's has the end of input in it, as one of yacc can.
    pub shifts_end: bool,
    /// Whether the fast loop has a second, shorter way for plain shifts. Never with `shifts_end`.
    pub shifts_quickly: bool,
    /// By start symbol: the state that its parse begins in.
    pub starts: Array<'a>,
    /// By state and symbol: the action.
    pub layout: Layout<'a>,
    /// By state: the symbol that leads to it. Only recovery needs it.
    pub state_symbols: Array<'a>,
    /// By state: its hints, for errors.
    pub hints: Lists<'a>,
}

/// The kind of symbol that a cell is for.
#[derive(Clone, Copy)]
pub(crate) enum Column {
    Terminal,
    Nonterminal,
}

impl LrTables<'_> {
    /// How many rules there are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rules(&self) -> u32 {
        self.symbols.rule_lengths.len()
    }

    /// The encoded action of the state on the symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cell(&self, state: u32, symbol: u32, column: Column) -> u32 {
        match &self.layout {
            Layout::Dense { height, cells } => {
                cells.at(symbol as usize * *height as usize + state as usize)
            }
            Layout::Sparse { goto_bases, gotos, .. } if matches!(column, Column::Nonterminal) => {
                gotos.at(goto_bases.get(state) as usize + symbol as usize)
            }
            Layout::Sparse {
                bases,
                checks,
                cells,
                usual,
                set_of_state,
                set_width,
                sets,
                defaults,
                ..
            } => {
                let place = bases.get(state) as usize + symbol as usize;
                // Where a cell is kept says little about what it is, so these choices are no branches.
                let mut cell = defaults.get(state);
                if !usual.is_empty() {
                    let is_usual = has_bit(sets, *set_width, set_of_state.get(state), symbol);
                    cell = select_unpredictable(is_usual, usual.get(symbol), cell);
                }
                select_unpredictable(checks.at(place) == symbol, cells.at(place), cell)
            }
        }
    }

    /// That of the top of a stack on a terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn top_cell(&self, states: &[u32], terminal: u32) -> u32 {
        self.cell(states[states.len() - 1], terminal, Column::Terminal)
    }

    /// The action on a terminal, or the goto on a nonterminal that the state has one for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn action(&self, state: u32, symbol: u32) -> Action {
        let column =
            if symbol < self.symbols.terminals { Column::Terminal } else { Column::Nonterminal };
        Action::decode(self.cell(state, symbol, column), self.states, self.rules())
    }
}
