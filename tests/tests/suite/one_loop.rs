//! The LR loop on every source: it reads its input once, and still knows what was expected.

use crate::general::harness::Once;
use lrgen::Engine;
use lrgen_core::interpret::Spelling;
use lrgen_core::plan::Choice;
use lrgen_core::settings::{Notation, Optimizations};
use lrgen_core::support::{IdVec, Random};
use lrgen_core::tables::lr::Lr;
use lrgen_runtime::__private::{self as runtime, Recognizer};
use lrgen_runtime::BadToken;
use lrgen_tests::bnf::{Bnf, check, explore};
use std::cell::Cell;
use std::convert::Infallible;

#[test]
fn undoing_and_checking_first_both_give_the_errors_of_floyds_stepper() {
    check(300, 60, Bnf::strategy(true), |bnf| {
        let parser = |engine: Engine| {
            let mut grammar = lrgen_tests::grammar(&bnf.text(), Notation::Plain)?;
            grammar.settings.engine = Some(engine);
            grammar.settings.limits.set("repair_steps", "1", Default::default()).unwrap();
            lrgen_tests::interpreter(grammar, Spelling::Text, &mut Default::default())
        };
        let (Some(lr), Some(floyd)) = (parser(Engine::Lr), parser(Engine::Floyd)) else {
            return false;
        };
        let Choice::Lr(automaton) = &lr.plan().choice else { unreachable!() };
        let tables = Lr::new(&lr.grammar, automaton, &IdVec::default(), Optimizations::ALL);
        let tables = tables.view();
        explore(7, 80, |word| {
            let wanted = floyd.recognize(word.as_bytes()).err();
            let input = || Once(lr.reader(word.as_bytes()));
            let recognizer = &mut Recognizer::<Infallible>::new(&tables.symbols);
            assert_eq!(runtime::parse(&tables, 0, input(), recognizer).err(), wanted, "{word:?}");
            let errors = runtime::recover(&tables, 0, input(), recognizer).errors;
            let gist =
                |error: &lrgen_runtime::Error| (error.token_index(), error.expected().to_vec());
            assert_eq!(errors.first().map(gist), wanted.as_ref().map(gist), "{word:?}");
            wanted.is_none_or(|error| error.is_incomplete())
        });
        true
    });
}

thread_local!(static READINGS: Cell<usize> = const { Cell::new(0) });

#[allow(clippy::unnecessary_wraps)]
fn count_reading(_matched: &str, _rest: &str) -> Result<usize, BadToken> {
    READINGS.set(READINGS.get() + 1);
    Ok(0)
}

lrgen_macros::grammar! {
    grammar chain(ends: &mut usize);

    %recover;
    %token A = "a" %finish count_reading;

    pub Whole -> "(" List ")" | "[" List "]";
    List -> A List { *ends += 1 } | A { *ends += 1 };
}

#[test]
fn a_text_is_parsed_once_and_recovery_runs_no_action_on_a_wrong_token() {
    // The wrong bracket reduces the whole list before the table refuses it.
    let input = format!("({}]", "a".repeat(100));
    let error = chain::parse_whole(&input, &mut 0).unwrap_err();
    assert_eq!((error.expected().concat(), error.token_index()), (")A".into(), Some(101)));
    // Once for the parse with its expected set, and once to look for brackets that are open.
    assert_eq!(READINGS.get(), 2 * 100);

    let mut ends = 0;
    let recovered = chain::recover_whole(&format!("({}]a)", "a".repeat(100)), &mut ends);
    assert_eq!((recovered.errors.len(), recovered.errors[0].repairs().len(), ends), (1, 1, 101));
}

lrgen_runtime::include_parser!("contextual");

#[test]
fn a_contextual_lexer_gives_the_same_by_its_code_as_by_its_tables() {
    let by_tables =
        lrgen::Parser::from_text(include_str!("../../grammars/contextual.cfg")).unwrap();
    let (random, mut accepted) = (&mut Random(1), 0);
    for _ in 0..3000 {
        let pieces = ["a=b c;", "ab ab;", "a<b<c>>", "a>>b", "ab", "<", ">", "=", ";", " ", "c"];
        let input: String = (0..random.below(5)).map(|_| *random.pick(&pieces)).collect();
        let wanted = by_tables.parse(&input).map(|tree| tree.to_string());
        assert_eq!(
            contextual::tree_items(&input).map(|tree| tree.to_string()),
            wanted,
            "{input:?}"
        );
        accepted += usize::from(wanted.is_ok());
    }
    assert!(accepted > 500);
}
