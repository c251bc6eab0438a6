//! Real yacc grammars, against Bison and one engine against another.

use crate::automata::{assert_packed_equals_plain, automaton};
use lrgen::{Algorithm, Engine};
use lrgen_core::grammar::Grammar;
use lrgen_core::inspect::sample::Sampler;
use lrgen_core::interpret::Spelling;
use lrgen_core::settings::Notation;
use lrgen_core::support::Random;
use lrgen_tests::damage::damage_words;
use lrgen_tests::programs::{Scratch, program, run};
use lrgen_tests::size::{is_long_run, short_or_long};
use lrgen_tests::{Verdict, data};
use std::collections::HashMap;
use std::path::Path;

/// The two largest grammars take most of the time, so the short run's sweeps leave them out.
fn is_in_this_run(path: &Path) -> bool {
    is_long_run() || !(path.ends_with("pg_sql.y") || path.ends_with("mruby.y"))
}

fn yacc(path: &Path) -> Grammar {
    lrgen_tests::grammar(&std::fs::read_to_string(path).unwrap(), Notation::Yacc)
        .unwrap_or_else(|| panic!("{path:?}"))
}

fn check(path: &Path, algorithm: &str) -> serde_json::Value {
    let arguments = ["check", "--format", "json", "--no-counterexamples", "--algorithm", algorithm];
    let output = run(program("lrgen").args(arguments).arg(path), b"");
    assert!(output.status < 2, "{path:?}: {}", output.err);
    serde_json::from_str(&output.out).unwrap()
}

#[test]
fn states_and_conflicts_are_those_of_bison() {
    let Some(folder) = data::shared("yacc") else { return };
    let table = std::fs::read_to_string(folder.join("bison.tsv")).unwrap();
    let mut lines = table.lines().map(|line| line.split('\t'));
    let header: Vec<&str> = lines.next().unwrap().collect();
    let rows: Vec<HashMap<&str, &str>> =
        lines.map(|cells| header.iter().copied().zip(cells).collect()).collect();
    assert_eq!(rows.len(), 7);
    for row in rows {
        let path = folder.join(format!("{}.y", row["name"]));
        if !is_in_this_run(&path) {
            continue;
        }
        for algorithm in ["lalr", "ielr", "canonical"]
            .into_iter()
            .filter(|algorithm| row[&*format!("{algorithm}_states")] != "-")
        {
            let found = check(&path, algorithm);
            let columns = [("states", "states"), ("shift_reduce", "sr"), ("reduce_reduce", "rr")]
                .map(|(key, column)| (key, format!("{algorithm}_{column}")));
            for (key, column) in ["terminals", "nonterminals", "rules"]
                .map(|key| (key, key.to_string()))
                .into_iter()
                .chain(columns)
            {
                assert_eq!(found[key].to_string(), row[&*column], "{column} of {}", row["name"]);
            }
            assert!(found["table_bytes"].as_u64().unwrap() < 550_000);
        }
    }
}

#[test]
fn bisons_examples_load_with_the_states_that_bison_finds() {
    let (Some(folder), Some(_)) = (
        data::existing(
            std::env::var("BISON_EXAMPLES").unwrap_or("/usr/share/doc/bison/examples".into()),
        ),
        data::tool("bison"),
    ) else {
        return;
    };
    let (paths, scratch) = (data::files_in(&folder, &["y", "yy"]), Scratch::of_test());
    assert!(paths.len() >= 15, "{paths:?}");
    for path in paths {
        let mut bison = data::tool("bison").unwrap();
        run(
            bison
                .args([
                    "-Dlr.type=lalr",
                    "--report=state",
                    "--report-file=report",
                    "-o",
                    "parser.out",
                ])
                .arg(&path)
                .current_dir(&scratch.0),
            b"",
        );
        let is_state = |line: &&str| {
            line.strip_prefix("State ").is_some_and(|number| number.parse::<u32>().is_ok())
        };
        assert_eq!(
            check(&path, "lalr")["states"],
            scratch.read("report").lines().filter(is_state).count(),
            "{path:?}"
        );
        std::fs::remove_file(scratch.0.join("report")).unwrap();
    }
}

#[test]
fn converted_grammars_read_back_to_the_same_automaton() {
    let Some(folder) = data::shared("yacc") else { return };
    for path in data::files_in(&folder, &["y"]).into_iter().filter(|path| is_in_this_run(path)) {
        let original = yacc(&path);
        let text = lrgen_tests::converted(&std::fs::read_to_string(&path).unwrap(), "g.y");
        let typed = lrgen_tests::grammar(&text, Notation::Typed).unwrap();
        let [one, other] = [&original, &typed].map(|grammar| {
            let automaton = automaton(grammar, Algorithm::Ielr);
            let mut shapes: Vec<_> = (automaton.states.iter())
                .map(|state| {
                    (
                        state.kernel.len(),
                        state.shifts.len(),
                        state.gotos.len(),
                        state.errors.len(),
                        state.reductions.iter().map(|one| one.lookahead.count()).sum::<usize>(),
                    )
                })
                .collect();
            shapes.sort_unstable();
            (
                grammar.terminals.len(),
                grammar.nonterminals.len(),
                grammar.rules.len(),
                automaton.conflict_counts(),
                shapes,
            )
        });
        assert!(one == other, "{path:?}");
    }
}

#[test]
fn packed_tables_of_real_grammars_equal_plain_ones() {
    let Some(folder) = data::shared("yacc") else { return };
    for path in ["mruby.y", "onetrueawk.y", "jq.y"].map(|name| folder.join(name)) {
        if is_in_this_run(&path) {
            assert_packed_equals_plain(&yacc(&path));
        }
    }
}

/// Compares the other engines with LR.
fn engines_agree_on(name: &str, others: &[Engine], sentences: usize) {
    let Some(path) = data::shared(&format!("yacc/{name}.y")) else { return };
    let interpreter = |engine: Engine| {
        let (mut grammar, mut diagnostics) = (yacc(&path), Default::default());
        grammar.settings.engine = Some(engine);
        lrgen_tests::interpreter(grammar, Spelling::Names, &mut diagnostics)
            .unwrap_or_else(|| panic!("{diagnostics:?}"))
    };
    let lr = interpreter(Engine::Auto);
    let others: Vec<_> = others.iter().map(|&engine| (engine, interpreter(engine))).collect();
    assert_eq!(lr.engine(), Engine::Lr);
    let vocabulary: Vec<&str> =
        lr.grammar.user_terminals().map(|id| lr.grammar.terminals[id].name.as_str()).collect();
    let (mut sampler, mut random, mut rejected) = (Sampler::new(&lr, 1), Random(1), 0);
    for _ in 0..sentences {
        let sentence = String::from_utf8(sampler.sentence().unwrap()).unwrap();
        for input in [damage_words(&sentence, &vocabulary, &mut random), sentence] {
            let wanted = Verdict::of(lr.parse(input.as_bytes()));
            let is_sentence = matches!(wanted, Verdict::Tree(_));
            rejected += usize::from(!is_sentence);
            for (engine, other) in &others {
                // Under precedence, Earley may accept what LR rejects.
                if is_sentence || *engine != Engine::Earley {
                    let found = Verdict::of(other.parse(input.as_bytes()));
                    assert_eq!(found, wanted, "{engine:?} on {input}");
                }
            }
        }
    }
    assert!(rejected > sentences / 3, "{rejected}");
}

#[test]
fn engines_agree_on_sampled_and_damaged_sentences() {
    for name in ["jq", "pg_jsonpath", "pg_plpgsql"] {
        engines_agree_on(name, &[Engine::Floyd, Engine::Earley], short_or_long(50, 300));
    }
}

#[test]
fn engines_agree_on_sampled_and_damaged_sql() {
    // SQL's Floyd rules take many times as long to build as its other tables.
    let others: &[Engine] = short_or_long(&[Engine::Earley], &[Engine::Floyd, Engine::Earley]);
    engines_agree_on("pg_sql", others, short_or_long(30, 300));
}
