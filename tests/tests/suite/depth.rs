//! Input nested a million deep (in the short run, 50,000), on a small stack.

use lrgen::{Engine, Options};
use lrgen_core::interpret::{Interpreter, Reader, Spelling};
use lrgen_core::plan::Choice;
use lrgen_core::settings::{Notation, Optimizations};
use lrgen_core::support::Random;
use lrgen_core::tables::lr::Lr;
use lrgen_runtime::__private::{END, ERROR, Engine as _, Source, Token};
use lrgen_tests::size::short_or_long;

/// Even the short run leaves less than three bytes of the stack for each level.
fn depth() -> usize {
    short_or_long(50_000, 1_000_000)
}

fn on_small_stack(job: impl FnOnce(String) + Send + 'static) {
    let input = format!("{}x{}", "(".repeat(depth()), ")".repeat(depth()));
    std::thread::Builder::new().stack_size(128 << 10).spawn(|| job(input)).unwrap().join().unwrap();
}

fn parses_prints_and_drops(engine: Engine) {
    let parser = Options::new().engine(engine).parser_from_text("S -> ( S ) | x").unwrap();
    on_small_stack(move |input| {
        assert_eq!(
            parser.parse(&input).unwrap().to_string().len(),
            depth() * r#"(S "("  ")")"#.len() + r#"(S "x")"#.len()
        );
        assert_eq!(parser.recognize(&input[..depth() + 1]).unwrap_err().expected(), [")"]);
    });
}

#[test]
fn under_lr() {
    parses_prints_and_drops(Engine::Lr);
}

#[test]
fn under_floyd() {
    parses_prints_and_drops(Engine::Floyd);
}

#[test]
fn under_earley() {
    parses_prints_and_drops(Engine::Earley);
}

#[test]
fn a_deep_ambiguous_forest_is_counted_listed_and_described() {
    let parser = lrgen::Parser::from_text("S -> ( S ) | A | B\nA -> x\nB -> x").unwrap();
    on_small_stack(move |input| {
        let levels = short_or_long(20_000, 100_000);
        let forest = parser.forest(&input[depth() - levels..=depth() + levels]).unwrap();
        assert_eq!((forest.count().to_u128(), forest.trees().count()), (Some(2), 2));
        assert_eq!(forest.ambiguity().unwrap().span().start, levels);
    });
}

/// Lists of `a` that keep all their items on the stack.
const RIGHT_RECURSIVE: [&str; 4] = [
    "S -> a S | a",
    "S -> a S | ε",
    "S -> A T\nT -> S | ε\nA -> a",
    "S -> L | L b | L c\nL -> a L E | a\nE -> ε",
];

fn interpreter(rules: &str, engine: &str) -> Interpreter {
    let grammar = lrgen_tests::grammar(&format!("%engine {engine}\n{rules}"), Notation::Plain);
    lrgen_tests::interpreter(grammar.unwrap(), Spelling::Text, &mut Default::default()).unwrap()
}

/// Ten times as many `a`s may take twelve times the steps.
fn assert_linear(what: &str, steps: impl Fn(&[u8]) -> usize) {
    let length = short_or_long(500, 5_000);
    let [few, many] = [length, 10 * length].map(|length| steps(&vec![b'a'; length]));
    assert!(length < few && many <= 12 * few, "{few} and then {many} steps for {what}");
}

#[test]
fn the_prefix_of_a_long_right_recursive_list_is_found_in_linear_steps() {
    for engine in ["lr", "floyd", "earley"] {
        for rules in RIGHT_RECURSIVE {
            let parser = interpreter(rules, engine);
            assert_linear(&format!("{rules} under {engine}"), |input| {
                let prefix = parser.prefix(input).unwrap();
                assert_eq!(prefix.end, Some(input.len()));
                prefix.steps
            });
        }
    }
}

/// Asks about every terminal before each token, as `expected()` after each `feed` does.
struct Inquisitive<'a> {
    reader: Reader<'a>,
    terminals: u32,
    /// How many could come before the last token.
    expected: usize,
}

impl Source for Inquisitive<'_> {
    fn next(&mut self, mut accepts: impl FnMut(u32) -> bool) -> Token {
        let terminals = (ERROR + 1..self.terminals).chain([END]);
        self.expected = terminals.filter(|&terminal| accepts(terminal)).count();
        self.reader.next(accepts)
    }

    fn fork(&self) -> Option<Self> {
        None
    }

    fn is_contextual(&self) -> bool {
        true
    }
}

#[test]
fn what_can_come_after_each_token_is_found_in_linear_steps() {
    for (rules, expected) in RIGHT_RECURSIVE.into_iter().zip([2, 2, 2, 4]) {
        let parser = interpreter(rules, "lr");
        let Choice::Lr(automaton) = &parser.plan().choice else { panic!("{rules}") };
        for optimizations in [Optimizations::NONE, Optimizations::ALL] {
            let tables = Lr::new(&parser.grammar, automaton, &Default::default(), optimizations);
            let tables = tables.view();
            assert_linear(rules, |input| {
                let terminals = tables.symbols.terminals;
                let mut source =
                    Inquisitive { reader: parser.reader(input), terminals, expected: 0 };
                let steps = tables.longest_prefix(0, &mut source).unwrap().steps;
                assert_eq!(source.expected, expected);
                steps
            });
        }
    }
}

/// Whether the input can end depends on the bottom of a stack that grows and shrinks.
#[test]
fn the_prefix_over_a_deep_stack_is_that_of_earley() {
    let rules = "S -> L | L x S | y L z S\nL -> a L | a | a M c L\nM -> b M | b";
    let parsers = ["earley", "lr", "floyd"].map(|engine| interpreter(rules, engine));
    let mut random = Random(3);
    for _ in 0..short_or_long(10, 100) {
        let mut input = String::new();
        for _ in 0..4 {
            let (before, inside, after) = (random.below(70), random.below(70), random.below(70));
            let list =
                format!("a{}b{}ca{}", "a".repeat(before), "b".repeat(inside), "a".repeat(after));
            input += &if random.below(2) == 0 { format!("{list}x") } else { format!("y{list}z") };
            let answers = parsers.each_ref().map(|parser| parser.longest_prefix(input.as_bytes()));
            assert!(answers.iter().all(|answer| *answer == answers[0]), "{input}: {answers:?}");
        }
    }
}
