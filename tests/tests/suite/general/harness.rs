//! Runs the general engine and Earley's over the tables of one grammar, in each way that a parser can.

use lrgen_core::diagnostic::Diagnostics;
use lrgen_core::grammar::{Grammar, RuleId, Symbol};
use lrgen_core::interpret::{Interpreter, Spelling};
use lrgen_core::plan::Choice;
use lrgen_core::settings::{Notation, Optimizations};
use lrgen_core::support::{IdVec, Random};
use lrgen_core::tables::general::{Forked, General};
use lrgen_runtime::__private::{
    self as runtime, END, Engine, Fault, GeneralTables, Input, Semantics, Shape, Source, Symbols,
    Token, TokenPush, TokenQueue,
};
use lrgen_runtime::{Error, ErrorKind, Span};

/// A plain or yacc grammar that `auto` runs on the general engine.
pub struct Subject {
    pub interpreter: Interpreter,
    /// The rules that no semantics records: every other unit rule.
    silent: IdVec<RuleId, bool>,
    pub tables: &'static GeneralTables<'static>,
}

/// A shift or a reduction.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Shift(Token),
    Reduce(u32),
}

/// All events of a parse, or its error.
pub type Outcome = Result<Vec<Event>, Error<usize>>;

impl Subject {
    /// None if the grammar has no conflict.
    pub fn new(text: &str) -> Option<Self> {
        let notation = if text.contains("%%") { Notation::Yacc } else { Notation::Plain };
        let grammar = lrgen_tests::grammar(text, notation)?;
        let interpreter =
            lrgen_tests::interpreter(grammar, Spelling::Text, &mut Diagnostics::default())?;
        let Choice::General(forked) = &interpreter.plan().choice else { return None };
        let grammar = &interpreter.grammar;
        let is_silent = |(id, rule): (RuleId, &lrgen_core::grammar::Rule)| {
            rule.right.len() == 1 && id.0 % 2 == 0
        };
        let silent = grammar.rules.entries().map(is_silent).collect();
        let general = General::new(grammar, forked, &silent, Optimizations::ALL).unwrap();
        let tables = Box::leak(Box::new(Box::leak(Box::new(general)).view()));
        Some(Self { interpreter, silent, tables })
    }

    pub fn forked(&self) -> &Forked {
        let Choice::General(forked) = &self.interpreter.plan().choice else { unreachable!() };
        forked
    }

    /// The semantics whose action fails at this count of events.
    pub fn log(&self, fails_at: usize) -> Log<'_> {
        Log { symbols: self.tables.symbols(), silent: &self.silent, events: Vec::new(), fails_at }
    }

    fn run<'a>(
        &self,
        engine: &impl Engine<'a>,
        input: impl Input<'a, usize>,
        fails_at: usize,
    ) -> Outcome {
        let mut log = self.log(fails_at);
        runtime::parse(engine, 0, input, &mut log).map(|()| log.events)
    }

    pub fn by_earley(&self, word: &str, fails_at: usize) -> Outcome {
        self.run(&self.tables.earley, self.interpreter.reader(word.as_bytes()), fails_at)
    }

    /// Whether the word is so ambiguous that a test had better leave it out.
    pub fn is_costly(&self, word: &str) -> bool {
        let mut bounded = self.tables.earley;
        bounded.limits.earley_work = 6000;
        let outcome = self.run(&bounded, self.interpreter.reader(word.as_bytes()), usize::MAX);
        outcome.is_err_and(|error| matches!(error.kind(), ErrorKind::Limit { .. }))
    }

    pub fn by_fast_loop(&self, word: &str, fails_at: usize) -> Outcome {
        self.run(self.tables, self.interpreter.reader(word.as_bytes()), fails_at)
    }

    /// From a source that cannot be read again, so that Earley's engine cannot help out.
    pub fn in_one_pass(&self, word: &str, fails_at: usize) -> Outcome {
        self.run(self.tables, Once(self.interpreter.reader(word.as_bytes())), fails_at)
    }

    /// A push parser of external tokens knows no text, so the error is cut down to what it can know.
    pub fn by_pushing(&self, word: &str, fails_at: usize) -> Result<Vec<Event>, Gist> {
        let mut log = self.log(fails_at);
        let mut parser = TokenPush::new(self.tables, 0);
        let queue = TokenQueue::default();
        let mut source = self.interpreter.reader(word.as_bytes());
        loop {
            let token = source.next(|_| true);
            if token.terminal == END {
                return parser.finish(&mut log).map(|()| log.events).map_err(|error| gist(&error));
            }
            let input = (token.terminal, token.span);
            let fed = parser.feed(self.tables, input, |&terminal| terminal, &queue, &mut log);
            fed.map_err(|(error, _)| gist(&error))?;
        }
    }

    pub fn with_recovery(&self, word: &str, fails_at: usize) -> Outcome {
        let mut log = self.log(fails_at);
        let input = self.interpreter.reader(word.as_bytes());
        let mut errors = runtime::recover(self.tables, 0, input, &mut log).errors;
        // As without recovery, a syntax error wins over an ambiguity, and that over an action's error.
        errors.sort_by_key(|error| matches!(error.kind(), ErrorKind::Action(_)));
        match errors.into_iter().next() {
            Some(first) => Err(first),
            None => Ok(log.events),
        }
    }

    /// A sentence of about this many symbols, if precedence allows it.
    pub fn sentence(&self, size: usize, random: &mut Random) -> String {
        let grammar: &Grammar = &self.interpreter.grammar;
        let heights = heights(grammar);
        let mut pending = vec![Symbol::Nonterminal(grammar.starts[0].nonterminal)];
        let mut sentence = String::new();
        let mut steps = 0;
        while let Some(symbol) = pending.pop() {
            let Symbol::Nonterminal(id) = symbol else {
                sentence += grammar.name(symbol);
                continue;
            };
            steps += 1;
            let rules = &grammar.nonterminals[id].rules;
            let height = |rule: &RuleId| heights[*rule];
            let (one, other) = (*random.pick(rules), *random.pick(rules));
            let rule = match steps < size {
                true if pending.len() < 3 => std::cmp::max_by_key(one, other, height),
                true => one,
                false => rules.iter().copied().min_by_key(height).unwrap(),
            };
            pending.extend(grammar.rules[rule].right.iter().rev());
        }
        sentence
    }
}

/// By rule: the height of its lowest tree.
fn heights(grammar: &Grammar) -> IdVec<RuleId, usize> {
    let mut heights = IdVec::filled(usize::MAX, grammar.rules.len());
    for _ in grammar.rules.ids() {
        for (id, rule) in grammar.rules.entries() {
            let lowest = |symbol: &Symbol| {
                let rules = &grammar.nonterminals[symbol.nonterminal()?].rules;
                rules.iter().map(|&rule| heights[rule]).min()
            };
            heights[id] = rule.right.iter().filter_map(lowest).max().unwrap_or(0).saturating_add(1);
        }
    }
    heights
}

/// An error's kind, span, token and expected tokens.
pub type Gist = Box<(ErrorKind<usize>, Span, Option<usize>, Vec<String>)>;

pub fn gist(error: &Error<usize>) -> Gist {
    Box::new((error.kind().clone(), error.span(), error.token_index(), error.expected().to_vec()))
}

/// The semantics that lists its events.
pub struct Log<'a> {
    symbols: &'a Symbols<'a>,
    silent: &'a IdVec<RuleId, bool>,
    pub events: Vec<Event>,
    fails_at: usize,
}

impl Semantics for Log<'_> {
    type Error = usize;

    fn shift(&mut self, token: Token) {
        self.events.push(Event::Shift(token));
    }

    fn reduce(&mut self, rule: u32) -> Result<Shape, (usize, Span)> {
        if !self.silent[RuleId(rule)] {
            if self.events.len() >= self.fails_at {
                return Err((self.events.len(), Span::default()));
            }
            self.events.push(Event::Reduce(rule));
        }
        Ok(self.symbols.shape(rule))
    }
}

/// A source that cannot be forked.
pub struct Once<S>(pub S);

impl<S: Source> Source for Once<S> {
    const CAN_FORK: bool = false;

    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Token {
        self.0.next(accepts)
    }

    fn fork(&self) -> Option<Self> {
        None
    }

    fn is_contextual(&self) -> bool {
        false
    }
}

impl<'a, E, S: Input<'a, E>> Input<'a, E> for Once<S> {
    fn text(&self) -> Option<&'a [u8]> {
        self.0.text()
    }

    fn fault(&mut self, token: Token, index: usize) -> Fault<E> {
        self.0.fault(token, index)
    }
}
