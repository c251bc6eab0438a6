//! Each step of an engine, as the runtime takes it.

use crate::automaton::{Automaton, Items, StateId};
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};
use crate::interpret::Interpreter;
use crate::plan::Choice;
use crate::settings::Optimizations;
use crate::support::IdVec;
use crate::tables::lr::Lr;
use lrgen_runtime::__private::{
    self as runtime, FloydMachine, FloydTables, ItemSet, Recognizer, Semantics, Shape, Token,
    routine,
};
use lrgen_runtime::Span;
use std::convert::Infallible;

/// Only so much of the top of a stack is shown, or a trace would be quadratic in the input.
const MOST_SHOWN: usize = 40;

fn stack<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let hidden = items.len().saturating_sub(MOST_SHOWN);
    let shown = items[hidden..].iter().map(show);
    (hidden > 0).then(|| "…".to_string()).into_iter().chain(shown).collect::<Vec<_>>().join(" ")
}

/// Follows the LR engine's shifts and reductions on the automaton, whose states `show` lists.
struct Follower<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    states: Vec<StateId>,
    symbols: Vec<Symbol>,
    line: &'a mut dyn FnMut(String),
}

impl Follower<'_> {
    fn step(&mut self, action: &str) {
        let (states, symbols) = (
            stack(&self.states, |state| state.0.to_string()),
            stack(&self.symbols, |&symbol| self.grammar.show(symbol)),
        );
        (self.line)(format!("{states:24}  {symbols:24}  {action}"));
    }

    fn replace(&mut self, count: usize, symbol: Symbol) {
        self.symbols.truncate(self.symbols.len() - count);
        self.states.truncate(self.symbols.len() + 1);
        self.states.extend(self.automaton.states[self.states[self.symbols.len()]].target(symbol));
        self.symbols.push(symbol);
    }
}

impl Semantics for Follower<'_> {
    type Error = Infallible;

    fn shift(&mut self, token: Token) {
        let symbol = Symbol::Terminal(TerminalId(token.terminal));
        self.step(&format!("shift {}", self.grammar.show(symbol)));
        self.replace(0, symbol);
    }

    fn reduce(&mut self, number: u32) -> Result<Shape, (Infallible, Span)> {
        let rule = &self.grammar.rules[RuleId(number)];
        self.step(&format!("reduce {}", self.grammar.show_rule(RuleId(number))));
        self.replace(rule.right.len(), Symbol::Nonterminal(rule.left));
        Ok(Shape {
            symbol: self.grammar.number(Symbol::Nonterminal(rule.left)),
            length: rule.right.len() as u32,
        })
    }
}

/// Parses the input, and hands over a line for each step of the engine.
pub fn trace(interpreter: &Interpreter, input: &[u8], line: &mut dyn FnMut(String)) {
    let grammar = &interpreter.grammar;
    match &interpreter.plan().choice {
        Choice::Lr(automaton) => {
            line(format!("{:24}  {:24}  Action", "States", "Symbols"));
            let tables = Lr::new(grammar, automaton, &IdVec::default(), Optimizations::NONE);
            let mut follower = Follower {
                grammar,
                automaton,
                states: vec![StateId(0)],
                symbols: Vec::new(),
                line,
            };
            let result =
                runtime::parse(&tables.view(), 0, interpreter.reader(input), &mut follower);
            follower.step(if result.is_ok() { "accept" } else { "error" });
        }
        Choice::Floyd(floyd) => trace_floyd(&floyd.view(), interpreter, input, line),
        Choice::General(_) | Choice::Earley => {
            let Ok(earley) = interpreter.earley() else { return };
            let (tables, items, mut count) = (earley.view(), Items::new(grammar), 0);
            let mut observer = |set: ItemSet| {
                line(format!(
                    "set {count}, before {}",
                    grammar.show_terminal(TerminalId(set.token.terminal))
                ));
                count += 1;
                for (position, origin) in set.items {
                    // A copy of a rule, made for precedence, is shown as that rule.
                    let rule = RuleId(tables.rules.get(position));
                    let rest = (position..)
                        .take_while(|&at| tables.next.get(at) != tables.symbol_count)
                        .count();
                    let item = items.items[items.first[rule.0 as usize] as usize
                        + grammar.rules[rule].right.len()
                        - rest];
                    line(format!(
                        "  {}  (from {origin})",
                        grammar.show_item(item.rule, Some(item.dot))
                    ));
                }
            };
            let result = tables.recognize::<Infallible>(
                0,
                &mut interpreter.reader(input),
                Some(&mut observer),
            );
            line(if result.is_ok() { "accept" } else { "error" }.into());
        }
    }
}

fn trace_floyd(
    tables: &FloydTables<'_>,
    interpreter: &Interpreter,
    input: &[u8],
    line: &mut dyn FnMut(String),
) {
    line(format!("{:8}  {:32}  Row", "Label", "Stack"));
    let observer = |label: u32, below: &[u32], token: Token, row: u32| {
        let [_, pattern, replacement, _, scan, _] = tables.row_cells(label, row);
        let stack = format!(
            "{} {}",
            stack(below, |&symbol| tables.stack_symbol_name(symbol)),
            tables.stack_symbol_name(token.terminal)
        );
        let arrow = if replacement.is_empty() { "" } else { " → " };
        let scan = if scan.is_empty() { "" } else { ", scan" };
        line(format!(
            "{:8}  {stack:32}  {pattern}{arrow}{replacement}{scan}",
            tables.label_names.get(label)
        ));
        if tables.row_routines.get(row) == routine::EXIT {
            line(format!("{0:8}  {0:32}  exit", tables.goal));
        }
    };
    let result = FloydMachine::new(tables, 0, observer)
        .run(&mut interpreter.reader(input), &mut Recognizer::<Infallible>::new(&tables.symbols));
    if result.is_err() {
        line("error".into());
    }
}
