//! The LR constructions and tables against a textbook canonical LR(1), on random grammars.

use lrgen::{Algorithm, Engine, Options};
use lrgen_core::automaton::Automaton;
use lrgen_core::grammar::Grammar;
use lrgen_core::plan::Planner;
use lrgen_core::settings::Notation;
use lrgen_core::settings::Optimizations;
use lrgen_core::support::IdVec;
use lrgen_core::tables::lr::{Lr, rows};
use lrgen_tests::Verdict;
use lrgen_tests::bnf::{Bnf, check, explore};
use lrgen_tests::textbook::Textbook;

pub fn automaton(grammar: &Grammar, algorithm: Algorithm) -> Automaton {
    let planner = Planner::new(grammar, &|_| {});
    planner.builder().and_then(|builder| builder.automaton(algorithm)).ok().unwrap()
}

/// Whether longer words can still be sentences.
pub fn is_viable(verdict: &Verdict, word: &str) -> bool {
    !matches!(verdict, Verdict::Error(index, _) if *index < word.len())
}

/// Conflicts are settled as in yacc, so that every grammar without a cycle is a case.
fn behaves_as_the_textbook(bnf: &Bnf) -> bool {
    let (text, textbook) =
        (format!("{}%expect 999\n%expect-rr 999\n", bnf.text()), Textbook::new(bnf));
    let grammar = lrgen_tests::grammar(&text, Notation::Plain).unwrap();
    if !lrgen_core::analysis::cycles(&grammar).is_empty() {
        return false;
    }
    let [canonical, ielr] =
        [Algorithm::Canonical, Algorithm::Ielr].map(|algorithm| automaton(&grammar, algorithm));
    assert_eq!(canonical.states.len(), textbook.states);
    assert_eq!(
        [&canonical, &ielr].map(|built| !built.conflicts.is_empty()),
        [textbook.has_conflicts; 2]
    );
    let settings = [
        (Engine::Lr, Algorithm::Ielr),
        (Engine::Lr, Algorithm::Canonical),
        (Engine::Floyd, Algorithm::Ielr),
    ];
    let parsers = settings.map(|(engine, algorithm)| {
        Options::new().engine(engine).algorithm(algorithm).parser_from_text(&text).unwrap()
    });
    explore(8, 200, |word| {
        let wanted = textbook.parse(word);
        let longest = (0..=word.len())
            .rfind(|&length| matches!(textbook.parse(&word[..length]), Verdict::Tree(_)));
        for (parser, setting) in parsers.iter().zip(settings) {
            assert_eq!(Verdict::of(parser.parse(word)), wanted, "{setting:?} on {word:?}");
            assert_eq!(parser.longest_prefix(word), Ok(longest), "{setting:?} on {word:?}");
        }
        is_viable(&wanted, word)
    });
    true
}

#[test]
fn ielr_canonical_and_floyd_behave_as_the_textbook() {
    check(500, 300, Bnf::strategy(false), |bnf| behaves_as_the_textbook(&bnf));
}

#[test]
fn ielr_canonical_and_floyd_behave_as_the_textbook_under_precedence() {
    check(500, 300, Bnf::strategy(true), |bnf| behaves_as_the_textbook(&bnf));
}

#[test]
fn ielr_splits_no_state_of_a_grammar_that_lalr_takes() {
    check(1000, 300, Bnf::strategy(false), |bnf| {
        let grammar = lrgen_tests::grammar(&bnf.text(), Notation::Plain).unwrap();
        let lalr = automaton(&grammar, Algorithm::Lalr);
        assert!(
            !lalr.conflicts.is_empty()
                || automaton(&grammar, Algorithm::Ielr).states.len() == lalr.states.len()
        );
        lalr.conflicts.is_empty()
    });
}

pub fn assert_packed_equals_plain(grammar: &Grammar) {
    let (automaton, silent) = (automaton(grammar, Algorithm::Ielr), IdVec::default());
    for optimizations in [
        Optimizations::ALL,
        Optimizations::NONE,
        Optimizations { dense_rows: false, ..Optimizations::ALL },
        Optimizations { dense_rows: false, whole_rows: false, ..Optimizations::ALL },
    ] {
        let packed = Lr::new(grammar, &automaton, &silent, optimizations);
        let packed = packed.view();
        for (state, row) in (0..).zip(rows(grammar, &automaton, &silent, optimizations)) {
            for symbol in (0..grammar.terminals.len() as u32)
                .chain(row.cells.iter().map(|&(symbol, _)| symbol))
            {
                assert_eq!(
                    packed.action(state, symbol),
                    row.action(symbol),
                    "state {state}, symbol {symbol}"
                );
            }
        }
    }
}

#[test]
fn packed_tables_equal_plain_ones() {
    for with_precedence in [false, true] {
        check(300, 300, Bnf::strategy(with_precedence), |bnf| {
            assert_packed_equals_plain(
                &lrgen_tests::grammar(&bnf.text(), Notation::Plain).unwrap(),
            );
            true
        });
    }
}

#[test]
fn skipping_unit_rules_keeps_all_other_steps() {
    use lrgen_core::interpret::Spelling;
    use lrgen_runtime::__private::{Semantics, Shape, Symbols, Token, parse};

    struct Steps<'a>(Symbols<'a>, Vec<u32>);
    impl Semantics for Steps<'_> {
        type Error = std::convert::Infallible;
        fn shift(&mut self, _: Token) {
            self.1.push(u32::MAX);
        }
        fn reduce(&mut self, rule: u32) -> Result<Shape, (Self::Error, lrgen::Span)> {
            self.1.extend((self.0.shape(rule).length != 1).then_some(rule));
            Ok(self.0.shape(rule))
        }
    }
    check(500, 300, Bnf::strategy(true), |bnf| {
        let grammar = lrgen_tests::grammar(
            &format!("{}%engine lr\n%expect 999\n%expect-rr 999", bnf.text()),
            Notation::Plain,
        )
        .unwrap();
        let Some(interpreter) =
            lrgen_tests::interpreter(grammar, Spelling::Text, &mut Default::default())
        else {
            return false;
        };
        let (grammar, automaton) =
            (&interpreter.grammar, automaton(&interpreter.grammar, Algorithm::Ielr));
        let silent = grammar.rules.iter().map(|rule| rule.right.len() == 1).collect();
        let tables = [Optimizations::NONE, Optimizations::ALL]
            .map(|optimizations| Lr::new(grammar, &automaton, &silent, optimizations));
        explore(8, 200, |word| {
            let [plain, skipping] = tables.each_ref().map(|tables| {
                let mut steps = Steps(tables.view().symbols, Vec::new());
                parse(&tables.view(), 0, interpreter.reader(word.as_bytes()), &mut steps)
                    .map(|()| steps.1)
            });
            assert_eq!(plain, skipping, "{word:?}");
            plain.err().is_none_or(|error| error.is_incomplete())
        });
        true
    });
}
