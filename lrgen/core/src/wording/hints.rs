//! Gives each item its hints: what an error can say if that item is unfinished there.
//!
//! The symbol after the dot gives itself, if it is a terminal or a heading, and else what it begins
//! with. An operator gives nothing. To that come all labelled rules that can begin there. So in JSON
//! `"[" • Sep<Value, ","> "]"` has the hint Value, and `Sep • "," Value` has `,`.
//!
//! An LR parser has an item for `A -> Empty • B` once it has made `Empty`, where Earley's only predicts
//! it. So the hints of such items are also given to each item that predicts them, and all engines agree.

use super::shapes::{Shapes, leading, left_corners};
use super::ways::Way;
use crate::analysis::Sets;
use crate::diagnostic::{Diagnostic, Location};
use crate::grammar::{Grammar, Heading, HintsId, NonterminalId, NonterminalKind, Rule, Symbol};
use crate::settings::Limit;
use crate::support::{BitMatrix, Graph, Id, IdVec, Interner, Ones, sort_by_key, sort_distinct};
use lrgen_runtime::__private::traits;
use std::cmp::Reverse;

/// With no more terminals than this, the end of input among them, no list is ever long.
const SHORT_LIST: usize = 6;
/// A rule that begins with fewer terminals is no shorter than they are.
const FEWEST_FIRST: usize = 3;
/// The bits of the two matrices that count as one symbol against the limit `grammar_size`.
const BITS_PER_SYMBOL: usize = 100;

/// Fills in the headings and all hints. A grammar that is too large for them goes without, unless it asks for some.
pub(super) fn add(grammar: &mut Grammar, ways: &[Way]) -> Result<(), Diagnostic> {
    let is_asked = !ways.is_empty() || grammar.nonterminals.iter().any(|one| one.label.is_some());
    let size = grammar.nonterminals.len() * grammar.symbol_count() / BITS_PER_SYMBOL;
    let fits = grammar.settings.limits.check(
        Limit::GrammarSize,
        size,
        "the tables of `%label` and `%message`",
        Location::NOWHERE,
    );
    if is_asked {
        fits?;
    } else if fits.is_err() || grammar.user_terminals().count() < SHORT_LIST {
        return Ok(());
    }
    let sets = Sets::new(grammar);
    let corners = left_corners(grammar, &sets);
    let shapes = Shapes::new(grammar, &corners);
    let (headings, numbers) = headings(grammar, &sets, &shapes);
    let mut finder = Finder::new(grammar, &sets, &shapes, numbers, headings.len(), ways);
    finder.add_predicted(&corners);
    let by_rule: Vec<Vec<HintsId>> =
        grammar.rules.iter().map(|rule| finder.of_rule(rule)).collect();

    let infixes: Vec<_> =
        grammar.rules.iter().flat_map(|rule| shapes.infix_operators(rule)).collect();

    grammar.wording.hints = finder.lists.values.into_iter().collect();
    for terminal in infixes {
        grammar.wording.traits[terminal] |= traits::INFIX;
    }
    grammar.wording.headings = headings;
    for (rule, hints) in grammar.rules.iter_mut().zip(by_rule) {
        rule.hints = hints;
    }
    Ok(())
}

/// The headings in the order in which a message tries them, and the hint of each nonterminal that is one.
fn headings(
    grammar: &Grammar,
    sets: &Sets,
    shapes: &Shapes<'_>,
) -> (Vec<Heading>, IdVec<NonterminalId, Option<u32>>) {
    let mut found = Vec::new();
    // Of two with the same first tokens, the outer goes first.
    for id in shapes.components.order.iter().rev().map(|&id| NonterminalId(id)) {
        let nonterminal = &grammar.nonterminals[id];
        let first = sets.first.set(id.index());
        let is_telling = || {
            first.count() >= FEWEST_FIRST
                && !sets.nullable[id]
                && !nonterminal.name.contains('<')
                && !shapes.is_list(id)
        };
        let (words, is_label) = match (&nonterminal.label, nonterminal.kind) {
            (Some(label), _) => (label, true),
            (None, NonterminalKind::Written) if is_telling() => (&nonterminal.name, false),
            // A soft keyword is not worth a mention where any name can stand.
            (None, NonterminalKind::Soft) => match grammar.rules[nonterminal.rules[0]].right[0] {
                Symbol::Terminal(host) => (
                    grammar.terminals[host].label.as_ref().unwrap_or(&grammar.terminals[host].name),
                    false,
                ),
                Symbol::Nonterminal(_) => continue,
            },
            _ => continue,
        };
        found.push((first.count(), id, Heading { words: words.clone(), is_label, first }));
    }
    sort_by_key(&mut found, |(count, _, heading)| (Reverse(*count), !heading.is_label));
    let mut numbers = IdVec::filled(None, grammar.nonterminals.len());
    for (number, (_, id, _)) in (grammar.terminals.len() as u32..).zip(&found) {
        numbers[*id] = Some(number);
    }
    (found.into_iter().map(|(_, _, heading)| heading).collect(), numbers)
}

struct Finder<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    shapes: &'a Shapes<'a>,
    numbers: IdVec<NonterminalId, Option<u32>>,
    ladder_tops: IdVec<NonterminalId, Option<NonterminalId>>,
    ways: &'a [Way],
    first_way: u32,
    /// By nonterminal: the terminals and headings that stand for it.
    names: IdVec<NonterminalId, Vec<u32>>,
    /// By nonterminal: the hints that hold wherever it is predicted.
    predicted: IdVec<NonterminalId, Vec<u32>>,
    lists: Interner<Vec<u32>>,
}

impl<'a> Finder<'a> {
    fn new(
        grammar: &'a Grammar,
        sets: &'a Sets,
        shapes: &'a Shapes<'a>,
        numbers: IdVec<NonterminalId, Option<u32>>,
        heading_count: usize,
        ways: &'a [Way],
    ) -> Self {
        let first_way = grammar.terminals.len() + heading_count;
        let mut names = BitMatrix::new(grammar.nonterminals.len(), first_way);
        let mut edges = Vec::new();
        for rule in grammar.rules.iter() {
            if let Some(number) = numbers[rule.left] {
                names.insert(rule.left.index(), number as usize);
                continue;
            }
            for symbol in leading(sets, &rule.right) {
                match *symbol {
                    Symbol::Terminal(terminal) => names.insert(rule.left.index(), terminal.index()),
                    Symbol::Nonterminal(corner) => edges.push((rule.left.0, corner.0)),
                }
            }
        }
        Graph::new(grammar.nonterminals.len(), &edges).propagate(&mut names);
        Self {
            grammar,
            sets,
            shapes,
            numbers,
            ladder_tops: shapes.ladder_tops(),
            ways,
            first_way: first_way as u32,
            names: rows(grammar, &names),
            predicted: IdVec::filled(Vec::new(), grammar.nonterminals.len()),
            lists: Interner::default(),
        }
    }

    fn add_predicted(&mut self, corners: &Graph) {
        let grammar = self.grammar;
        let mut predicted =
            BitMatrix::new(grammar.nonterminals.len(), self.first_way as usize + self.ways.len());
        for rule in grammar.rules.iter() {
            let mut hints = Vec::new();
            hints.extend(
                self.numbers[rule.left].filter(|_| grammar.nonterminals[rule.left].label.is_some()),
            );
            for dot in 1..leading(self.sets, &rule.right).len() {
                self.add_own(rule, dot, &mut hints);
            }
            for hint in hints {
                predicted.insert(rule.left.index(), hint as usize);
            }
        }
        corners.propagate(&mut predicted);
        self.predicted = rows(grammar, &predicted);
    }

    /// Those that the item has by its next symbol alone.
    fn add_own(&self, rule: &Rule, dot: usize, hints: &mut Vec<u32>) {
        for (number, way) in (self.first_way..).zip(self.ways) {
            if way.passes(self.grammar, rule, dot) {
                hints.push(number);
            }
        }
        match rule.right[dot] {
            _ if self.shapes.is_extension(rule, dot) => {}
            Symbol::Terminal(terminal) => hints.push(terminal.0),
            // After `a +` the operand is an expression too, even where its rule is `Term`.
            Symbol::Nonterminal(id) => match self.ladder_tops[id] {
                Some(top)
                    if dot + 1 == rule.right.len()
                        && self.shapes.ends_in_operand(rule)
                        && self.begins_most_of(id, top) =>
                {
                    hints.extend(self.numbers[top])
                }
                _ => hints.extend(&self.names[id]),
            },
        }
    }

    /// Without this, the number after the `+` of a pattern such as `1 + 2j` would be "a pattern".
    fn begins_most_of(&self, operand: NonterminalId, top: NonterminalId) -> bool {
        let first = |id: NonterminalId| self.sets.first.set(id.index()).count();
        2 * first(operand) > first(top)
    }

    /// By dot. Only a goal is ever unfinished at its start.
    fn of_rule(&mut self, rule: &Rule) -> Vec<HintsId> {
        let is_goal = self.grammar.nonterminals[rule.left].kind == NonterminalKind::Goal;
        let mut by_dot = Vec::new();
        for dot in 0..rule.right.len() {
            let mut hints = Vec::new();
            let next =
                if dot > 0 || is_goal { leading(self.sets, &rule.right[dot..]) } else { &[] };
            for (at, symbol) in (dot..).zip(next) {
                self.add_own(rule, at, &mut hints);
                if let Symbol::Nonterminal(id) = *symbol {
                    hints.extend(&self.predicted[id]);
                }
            }
            if hints.len() > 1 {
                sort_distinct(&mut hints);
            }
            by_dot.push(HintsId(self.lists.intern(hints)));
        }
        by_dot
    }
}

fn rows(grammar: &Grammar, matrix: &BitMatrix) -> IdVec<NonterminalId, Vec<u32>> {
    let row = |id: NonterminalId| Ones::of(matrix.row(id.index())).map(|bit| bit as u32).collect();
    grammar.nonterminals.ids().map(row).collect()
}
