//! What the general engine costs, in its own steps and items, and where it gives way.

use super::harness::Subject;
use lrgen::{Engine, Options};
use lrgen_core::interpret::Spelling;
use lrgen_core::plan::Choice;
use lrgen_core::settings::{Algorithm, Notation};
use lrgen_runtime::ErrorKind;
use lrgen_tests::programs::Scratch;
use lrgen_tests::size::short_or_long;

const NEVER: usize = usize::MAX;

/// In one pass, Earley's engine cannot stand in, so the limits bound the general method itself.
fn assert_parses_within(rules: &str, limits: &str, word: &str) {
    let wanted = Subject::new(rules).unwrap().by_earley(word, NEVER);
    let outcome = Subject::new(&format!("{limits}\n{rules}")).unwrap().in_one_pass(word, NEVER);
    assert!(wanted.is_ok() && outcome == wanted, "{rules}: {:?}", outcome.err());
}

#[test]
fn exponentially_many_stacks_take_linear_time() {
    let half = short_or_long(3000, 50_000);
    let word = "a".repeat(half) + &"xy".repeat(half / 2);
    let limits = format!("%limit earley_work {}", 100 * half);
    assert_parses_within("S -> A S x | B S y | ε\nA -> a\nB -> a", &limits, &word);
}

#[test]
fn the_most_ambiguous_grammars_take_cubic_time() {
    for rules in ["S -> S S | a", "S -> S S S S | S S | a"] {
        let length: usize = short_or_long(30, 70);
        let limits = format!("%limit earley_work {}", 10 * length.pow(3));
        assert_parses_within(&format!("%ambiguous first\n{rules}"), &limits, &"a".repeat(length));
    }
}

#[test]
fn memory_is_that_of_the_longest_stretch_even_where_forks_overlap() {
    let length = short_or_long(3000, 50_000);
    let limits = "%limit earley_items 5000\n%limit earley_work 100000";
    // Each `a` opens a fork before the last has closed.
    assert_parses_within("S -> L a b\nL -> a L | a", limits, &("a".repeat(length) + "b"));
    // An ambiguity at the start brings in the graph, which must then let go of what is decided.
    let rules = "%ambiguous first\nS -> L a b\nL -> L A | X | Y\nA -> a\nX -> k\nY -> k";
    assert_parses_within(rules, limits, &format!("k{}b", "a".repeat(length)));
    let rules = "%ambiguous first\nS -> E | S ; E\nE -> E + E | n";
    assert_parses_within(rules, limits, &vec!["n+n+n"; length / 6].join(";"));
}

#[test]
fn a_costly_stretch_of_a_text_is_left_to_earley() {
    // In a graph, each `a` would reduce the whole list in vain.
    let rules = "%limit earley_work 200000\nS -> P | S ; P\nP -> X L a b | Y L a c\nX -> k\nY -> k\nL -> a L | a";
    let subject = Subject::new(rules).unwrap();
    let word = format!("kaab;kaac;k{}c;kaab", "a".repeat(2000));
    let error = subject.in_one_pass(&word, NEVER).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Limit { name: "earley_work", .. }));
    assert!(subject.by_fast_loop(&word, NEVER).is_ok());
    for word in [word.clone(), word + "b"] {
        for fails_at in [NEVER, 3, 3000] {
            assert_eq!(subject.by_fast_loop(&word, fails_at), subject.by_earley(&word, fails_at));
        }
    }
}

#[test]
fn an_ambiguity_in_one_pass_has_its_rule_and_span_however_long_it_is() {
    let subject = Subject::new("S -> x E\nE -> E + E | ( L )\nL -> n | L n").unwrap();
    for (length, is_whole) in [(3000, true), (20_000, false)] {
        let word = format!("x ({}) + (n) + (n)", "n".repeat(length));
        let wanted = subject.by_earley(&word, NEVER).unwrap_err();
        assert_eq!(subject.by_fast_loop(&word, NEVER).unwrap_err(), wanted);
        let error = subject.in_one_pass(&word, NEVER).unwrap_err();
        let ErrorKind::Ambiguous { rule, readings, .. } = error.kind() else { panic!("{error}") };
        assert_eq!((rule.as_str(), error.span()), ("E", wanted.span()));
        assert_eq!(error == wanted, is_whole);
        assert!(
            is_whole || readings[0].starts_with(r#"(E (E "E" "+" (E "(" (L "n") ")"))"#),
            "{readings:?}"
        );
    }
}

#[test]
fn too_costly_states_give_way_to_lalr_and_then_to_earley() {
    let operators: Vec<String> = (0..30).map(|number| format!("o{number}")).collect();
    let prefixes: Vec<String> = operators.iter().map(|operator| format!("{operator} E")).collect();
    let rules = format!(
        "S -> a E c | b E d | X c | Y d\nE -> {} | X | Y c\nX -> k\nY -> k",
        prefixes.join(" | ")
    );
    let mut seen = Vec::new();
    for steps in (8..22).rev().map(|power| 1 << power) {
        let grammar =
            lrgen_tests::grammar(&format!("%limit auto_work {steps}\n{rules}"), Notation::Plain);
        let parser =
            lrgen_tests::interpreter(grammar.unwrap(), Spelling::Text, &mut Default::default())
                .unwrap();
        assert_eq!(parser.engine(), Engine::Earley);
        assert!(parser.parse(b"a o1 o2 k c c").is_ok() && parser.parse(b"b o1 k c").is_err());
        seen.push(match &parser.plan().choice {
            Choice::General(forked) => Some(forked.algorithm),
            _ => None,
        });
        assert_eq!(parser.recover(b"a").is_some(), seen.last() != Some(&None));
    }
    seen.dedup();
    assert_eq!(seen, [Some(Algorithm::Ielr), Some(Algorithm::Lalr), None]);
}

#[test]
fn a_rule_that_shifts_the_end_for_ever_passes_a_limit() {
    let rules = "%token END 0\n%limit stack_depth 100\n%limit earley_work 10000\n%%\ns: l 'y'; l: l END | 'x';";
    for text in [rules.into(), format!("{rules} s: a | b; a: 'k'; b: 'k';")] {
        let parser = Options::new().parser_from_yacc(&text).unwrap();
        assert!(matches!(parser.parse("x").unwrap_err().kind(), ErrorKind::Limit { .. }));
        let output = Scratch::of_test().write("g.y", &text).lrgen("parse g.y --recover", "x");
        assert!(output.err.contains("limit"), "{output:?}");
    }
    let floyd = Options::new().engine(Engine::Floyd).parser_from_yacc(rules);
    assert!(floyd.err().unwrap().to_string().contains("derives itself"));
}
