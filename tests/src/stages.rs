//! Short ways into the generator's stages. The fuzzers use them too.

use lrgen_core::diagnostic::{Diagnostics, SourceFile};
use lrgen_core::grammar::Grammar;
use lrgen_core::inspect::convert::convert;
use lrgen_core::interpret::{Interpreter, Spelling, Splitter};
use lrgen_core::pipeline::{Pipeline, Source, Target};
use lrgen_core::plan::Planner;
use lrgen_core::settings::{Engine, Notation, Overrides};
use lrgen_core::written::WrittenGrammar;

/// Reads a grammar, and gives what there is to say of it.
pub fn read(text: &str, notation: Notation) -> (Option<(WrittenGrammar, Grammar)>, Diagnostics) {
    let mut diagnostics = Diagnostics::default();
    let source = Source::File(SourceFile::new("g", text), notation);
    let products =
        Pipeline::new(&Overrides::default()).run(&source, Target::Grammar, &mut diagnostics);
    (products.grammars, diagnostics)
}

/// Reads a grammar that has no errors into the generator's own form.
pub fn grammar(text: &str, notation: Notation) -> Option<Grammar> {
    let (grammars, diagnostics) = read(text, notation);
    grammars.filter(|_| !diagnostics.has_errors()).map(|(_, grammar)| grammar)
}

/// A yacc file in typed notation.
pub fn converted(text: &str, file_name: &str) -> String {
    let (written, grammar) = read(text, Notation::Yacc).0.unwrap();
    convert(&written, &grammar, &SourceFile::new(file_name, text)).0
}

/// A parser for a grammar whose settings a test may have changed. None after an error or a conflict.
pub fn interpreter(
    grammar: Grammar,
    spelling: Spelling,
    diagnostics: &mut Diagnostics,
) -> Option<Interpreter> {
    let plan = Planner::new(&grammar, &|_| {}).propose(Engine::Auto, diagnostics)?;
    let splitter = Splitter::new(&grammar, spelling, diagnostics)?;
    Interpreter::new(grammar, plan, splitter, diagnostics)
}
