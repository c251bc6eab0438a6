//! Packs rows into arrays: in full where that is small, else by row displacement.
//!
//! Before the rows of a large table are displaced, each terminal's usual cell is taken out of them all.
//! Hundreds of states of an SQL grammar shift the same hundreds of keywords, and this leaves them a
//! shared bit set.

use super::displace::{Displaced, displace};
use super::rows::Row;
use crate::grammar::Grammar;
use crate::settings::Optimizations;
use crate::support::{BitSet, Interner, OwnedArray};
use lrgen_runtime::__private::{Action, Layout};

/// A dense table may have this many cells, which at two bytes each still stay in a core's cache.
pub(super) const MOST_DENSE_CELLS: usize = 100_000;
/// Whole rows of terminals may have this many, which once displaced about fill the fastest cache.
const MOST_WHOLE_CELLS: usize = 8192;
/// With at most this many states, its columns are padded to a power of two.
const MOST_PADDED: usize = 64;

/// Owns the arrays of [`Layout`]. A cell is an encoded [`Action`].
#[derive(Clone, Debug)]
pub(super) enum OwnedLayout {
    /// A full column of `height` cells for each symbol.
    Dense {
        height: u32,
        cells: OwnedArray,
    },
    Sparse(Box<Sparse>),
}

/// The arrays of [`Layout::Sparse`], where they are described.
#[derive(Clone, Debug)]
pub(super) struct Sparse {
    bases: OwnedArray,
    checks: OwnedArray,
    cells: OwnedArray,
    usual: UsualCells,
    defaults: OwnedArray,
    goto_bases: OwnedArray,
    gotos: OwnedArray,
}

/// The cells that are taken out of the rows of terminals.
#[derive(Clone, Debug, Default)]
struct UsualCells {
    cells: OwnedArray,
    set_of_state: OwnedArray,
    set_width: u32,
    sets: Vec<u8>,
}

/// One part of each state's row, as pairs of symbol and cell. States share it where it is equal.
#[derive(Default)]
struct SharedRows {
    rows: Interner<Vec<(u32, u32)>>,
    row_of_state: Vec<u32>,
}

impl OwnedLayout {
    /// Packs the rows: densely if that is allowed and the table is small.
    pub fn new(grammar: &Grammar, rows: &[Row], optimizations: Optimizations) -> Self {
        let states = rows.len() as u32;
        let rules = grammar.rules.len() as u32;
        let encode = |action: Action| action.encode(states, rules);
        let width = grammar.symbol_count();
        if !optimizations.dense_rows || rows.len() * width > MOST_DENSE_CELLS {
            return Self::Sparse(Box::new(Sparse::new(grammar, rows, encode, optimizations)));
        }
        // With a power of two, finding a column takes no multiplication.
        let height =
            if rows.len() <= MOST_PADDED { rows.len().next_power_of_two() } else { rows.len() };
        let mut defaults: Vec<u32> = rows.iter().map(|row| encode(row.default)).collect();
        defaults.resize(height, encode(Action::Error));
        let mut cells = defaults.repeat(width);
        for (state, row) in rows.iter().enumerate() {
            for &(symbol, action) in &row.cells {
                cells[symbol as usize * height + state] = encode(action);
            }
        }
        Self::Dense { height: height as u32, cells: OwnedArray::new(&cells) }
    }

    /// The layout as the runtime reads it.
    pub fn view(&self) -> Layout<'_> {
        match self {
            Self::Dense { height, cells } => Layout::Dense { height: *height, cells: cells.view() },
            Self::Sparse(sparse) => Layout::Sparse {
                bases: sparse.bases.view(),
                checks: sparse.checks.view(),
                cells: sparse.cells.view(),
                usual: sparse.usual.cells.view(),
                set_of_state: sparse.usual.set_of_state.view(),
                set_width: sparse.usual.set_width,
                sets: &sparse.usual.sets,
                defaults: sparse.defaults.view(),
                goto_bases: sparse.goto_bases.view(),
                gotos: sparse.gotos.view(),
            },
        }
    }

    /// The size of all its arrays.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Dense { cells, .. } => cells.bytes.len(),
            Self::Sparse(sparse) => {
                sparse.bases.bytes.len()
                    + sparse.checks.bytes.len()
                    + sparse.cells.bytes.len()
                    + sparse.usual.cells.bytes.len()
                    + sparse.usual.set_of_state.bytes.len()
                    + sparse.usual.sets.len()
                    + sparse.defaults.bytes.len()
                    + sparse.goto_bases.bytes.len()
                    + sparse.gotos.bytes.len()
            }
        }
    }
}

impl Sparse {
    fn new(
        grammar: &Grammar,
        rows: &[Row],
        encode: impl Fn(Action) -> u32,
        optimizations: Optimizations,
    ) -> Self {
        let terminals = grammar.terminals.len();
        let (mut actions, mut gotos) = (SharedRows::default(), SharedRows::default());
        for row in rows {
            let (mut on_terminals, mut on_others) = (Vec::new(), Vec::new());
            for &(symbol, action) in &row.cells {
                let part =
                    if (symbol as usize) < terminals { &mut on_terminals } else { &mut on_others };
                part.push((symbol, encode(action)));
            }
            actions.add(on_terminals);
            gotos.add(on_others);
        }
        let mut usual = UsualCells::default();
        if !optimizations.whole_rows || actions.cell_count() > MOST_WHOLE_CELLS {
            (usual, actions) = take_out_usual_cells(&actions, terminals);
        }
        let (bases, actions) = actions.displace(terminals);
        let (goto_bases, gotos) = gotos.displace(grammar.symbol_count());
        Self {
            bases,
            checks: OwnedArray::new(&actions.checks),
            cells: OwnedArray::new(&actions.cells),
            usual,
            defaults: rows.iter().map(|row| encode(row.default)).collect(),
            goto_bases,
            gotos: OwnedArray::new(&gotos.cells),
        }
    }
}

impl SharedRows {
    /// Adds that of the next state.
    fn add(&mut self, row: Vec<(u32, u32)>) {
        self.row_of_state.push(self.rows.intern(row));
    }

    fn cell_count(&self) -> usize {
        self.rows.values.iter().map(Vec::len).sum()
    }

    /// Gives the base of each state too.
    fn displace(&self, width: usize) -> (OwnedArray, Displaced) {
        let displaced = displace(&self.rows.values, width);
        (self.by_state(&displaced.bases), displaced)
    }

    fn by_state(&self, by_row: &[u32]) -> OwnedArray {
        self.row_of_state.iter().map(|&row| by_row[row as usize]).collect()
    }
}

/// Splits each row into the terminals that have their usual cell, and the exceptions.
fn take_out_usual_cells(whole: &SharedRows, terminals: usize) -> (UsualCells, SharedRows) {
    let usual = usual_cells(&whole.rows.values, terminals);
    let (mut sets, mut set_of_row) = (Interner::default(), Vec::new());
    let mut exceptions = SharedRows::default();
    for row in &whole.rows.values {
        let mut usual_terminals = BitSet::new(terminals);
        let mut unusual_cells = Vec::new();
        for &(terminal, cell) in row {
            if cell == usual[terminal as usize] {
                usual_terminals.insert(terminal as usize);
            } else {
                unusual_cells.push((terminal, cell));
            }
        }
        set_of_row.push(sets.intern(usual_terminals));
        exceptions.add(unusual_cells);
    }
    // So far there is an entry for each whole row.
    exceptions.row_of_state =
        whole.row_of_state.iter().map(|&row| exceptions.row_of_state[row as usize]).collect();
    let set_width = terminals.div_ceil(8);
    let usual = UsualCells {
        cells: OwnedArray::new(&usual),
        set_of_state: whole.by_state(&set_of_row),
        set_width: set_width as u32,
        sets: sets.values.iter().flat_map(|set| set.bytes(set_width)).collect(),
    };
    (usual, exceptions)
}

/// By terminal: the cell that most rows have for it, if one has a majority, and else any of them.
/// The usual name of this single pass is the Boyer-Moore majority vote.
fn usual_cells(rows: &[Vec<(u32, u32)>], terminals: usize) -> Vec<u32> {
    #[derive(Clone)]
    struct Vote {
        leader: u32,
        lead: u32,
    }
    let mut votes = vec![Vote { leader: 0, lead: 0 }; terminals];
    for row in rows {
        for &(terminal, cell) in row {
            let vote = &mut votes[terminal as usize];
            if vote.lead == 0 {
                *vote = Vote { leader: cell, lead: 1 };
            } else if vote.leader == cell {
                vote.lead += 1;
            } else {
                vote.lead -= 1;
            }
        }
    }
    votes.iter().map(|vote| vote.leader).collect()
}
