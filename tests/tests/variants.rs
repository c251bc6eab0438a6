//! Generated parsers agree, whichever optimisations are on and whichever engine runs them.

use lrgen_core::diagnostic::Diagnostics;
use lrgen_core::inspect::sample::Sampler;
use lrgen_core::interpret::Spelling;
use lrgen_core::settings::Notation;
use lrgen_core::support::Random;
use lrgen_runtime::{Error, ErrorKind, Tree};
use lrgen_tests::damage::damage_words;
use lrgen_tests::size::short_or_long;

type Variant = (&'static str, fn(&str, &mut Vec<String>) -> Result<String, Error<String>>);
type TreeParser = fn(&str) -> Result<Tree<'_>, Error>;
type RandomLexer = (&'static [&'static str], TreeParser);

/// The first variant has no optimisation.
struct Family {
    grammar: &'static str,
    variants: &'static [Variant],
}

fn note(log: &mut Vec<String>, text: String) -> String {
    log.push(text.clone());
    text
}

fn number(log: &mut Vec<String>, text: std::fmt::Arguments<'_>) -> usize {
    log.push(text.to_string());
    log.len()
}

fn refuse_some(log: &[String]) -> Result<(), String> {
    if log.len() % 4 == 2 { Err(format!("refused at {}", log.len())) } else { Ok(()) }
}

include!(concat!(env!("OUT_DIR"), "/variants.rs"));

#[test]
fn values_order_of_actions_spans_and_errors_are_equal() {
    let (mut random, mut outcomes) = (Random(2), [0; 3]);
    for (index, family) in FAMILIES.iter().enumerate() {
        let grammar = lrgen_tests::grammar(family.grammar, Notation::Typed).unwrap();
        let interpreter =
            lrgen_tests::interpreter(grammar, Spelling::Text, &mut Diagnostics::default()).unwrap();
        let names = interpreter
            .grammar
            .user_terminals()
            .map(|id| interpreter.grammar.terminals[id].name.as_str());
        let vocabulary: Vec<&str> = names
            .chain([
                "13",
                "größe",
                "§",
                "/* é */",
                "1.",
                "interface_on",
                "\"a long string, with é\\\" in it\"",
            ])
            .collect();
        let mut sampler = Sampler::new(&interpreter, 3);
        for _ in 0..if index == 0 { short_or_long(150, 400) } else { 100 } {
            let sentence = String::from_utf8(sampler.sentence().unwrap()).unwrap();
            for input in [damage_words(&sentence, &vocabulary, &mut random), sentence] {
                let mut wanted_log = Vec::new();
                let wanted = family.variants[0].1(&input, &mut wanted_log);
                let outcome = wanted.as_ref().map_or_else(
                    |error| 1 + usize::from(!matches!(error.kind(), ErrorKind::Action(_))),
                    |_| 0,
                );
                outcomes[outcome] += 1;
                for (name, parse) in &family.variants[1..] {
                    let mut log = Vec::new();
                    assert_eq!(
                        parse(&input, &mut log),
                        wanted,
                        "{name} on {input:?} of\n{}",
                        family.grammar
                    );
                    // Before a syntax error, engines differ in how many actions they have run.
                    assert!(
                        outcome == 2 || log == wanted_log,
                        "{name} on {input:?}: {log:?} is not {wanted_log:?}"
                    );
                }
            }
        }
    }
    assert!(
        outcomes.iter().all(|&count| count > 20),
        "values, action errors and syntax errors: {outcomes:?}"
    );
}

#[test]
fn spans_run_from_the_first_to_the_last_real_token() {
    let mut log = Vec::new();
    let values = everything_all::parse_program(" let let = 1 ;  { PRINT ; } ", &mut log).unwrap();
    assert_eq!(values[0], "let let Span { start: 5, end: 8 } None 1 Span { start: 1, end: 14 }");
    assert!(
        values[1].ends_with("Span { start: 14, end: 14 } Span { start: 16, end: 27 }"),
        "{}",
        values[1]
    );
    assert!(log.contains(&"print [] Span { start: 23, end: 23 }".to_string()), "{log:?}");
}

#[test]
fn coded_lexers_take_the_longest_match_as_a_regex_library_finds_it() {
    let (mut random, mut tokens) = (Random(4), 0);
    for (patterns, parse) in LEXERS {
        let regexes: Vec<_> = patterns
            .iter()
            .map(|pattern| regex_lite::Regex::new(&format!("^(?:{pattern})$")).unwrap())
            .collect();
        for _ in 0..150 {
            let piece = |random: &mut Random| {
                random
                    .pick(&["a", "b", "c", "d", "é", "€", "ab", patterns[0]])
                    .repeat(*random.pick(&[1, 1, 1, 2, 17]))
            };
            let input: String = (0..random.below(5)).map(|_| piece(&mut random)).collect();
            let (mut wanted, mut at) = (Vec::new(), 0);
            while let Some((end, winner)) = (at + 1..=input.len()).rev().find_map(|end| {
                let text = input.get(at..end)?;
                Some((end, regexes.iter().position(|regex| regex.is_match(text))?))
            }) {
                wanted.push((format!("T{winner}"), end));
                at = end;
            }
            tokens += wanted.len();
            let found = parse(&input).map(|tree| {
                tree.root()
                    .leaves()
                    .map(|leaf| (leaf.name().to_string(), leaf.span().end))
                    .collect()
            });
            let wanted = if at == input.len() { Ok(wanted) } else { Err((Some(wanted.len()), at)) };
            // A token that has begun is reported where it breaks.
            assert_eq!(
                found.map_err(|error| (error.token_index(), error.span().start.min(at))),
                wanted,
                "{patterns:?} on {input:?}"
            );
        }
    }
    assert!(tokens > short_or_long(1000, 5000), "{tokens}");
}

#[test]
fn white_space_is_passed_over_as_the_tables_do_it() {
    let mut random = Random(5);
    for parsers in BLANKS {
        let mut valid = 0;
        for _ in 0..300 {
            let mut input = String::new();
            for _ in 0..random.below(7) {
                let piece = random.pick(&["a", "b", " ", " ", "\n", "\t"]);
                input += &piece.repeat(*random.pick(&[1, 1, 2, 7, 8, 9, 17]));
            }
            let [plain, quick] = parsers.map(|parse| {
                let tree = parse(&input)?;
                let leaves =
                    tree.root().leaves().map(|leaf| (leaf.name().to_string(), leaf.span()));
                Ok::<Vec<_>, Error>(leaves.collect())
            });
            valid += usize::from(plain.is_ok());
            assert_eq!(quick, plain, "{input:?}");
        }
        assert!(valid > 50, "{valid}");
    }
}
