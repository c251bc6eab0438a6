//! Runs the passes in order.

use crate::diagnostic::{Diagnostics, SourceFile};
use crate::emit::{Emitter, Module, references};
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::lower::{Code, check, lower};
use crate::plan::{Plan, Planner, recovery_request, refuse_requests};
use crate::read::{self, Read};
use crate::rust::{Places, RustCode};
use crate::settings::{Engine, Optimizations, Overrides};
use crate::wording;
use crate::written::WrittenGrammar;
#[cfg(feature = "files")]
use crate::{
    diagnostic::{Diagnostic, Location},
    interpret::{Interpreter, Spelling, Splitter},
    settings::Notation,
};
use proc_macro2::TokenStream;

/// Where a grammar comes from.
pub enum Source {
    /// The tokens inside `grammar!`, and the files that they include.
    Macro(TokenStream, SourceFile),
    /// Text in a notation.
    #[cfg(feature = "files")]
    File(SourceFile, Notation),
    /// Rules that a program has built.
    #[cfg(feature = "files")]
    Rules(Box<read::plain::PlainGrammar>),
}

/// What is to be made of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// The checked grammar, to be looked at.
    #[cfg(feature = "files")]
    Grammar,
    /// A parser that runs at once, without actions.
    #[cfg(feature = "files")]
    Interpreter(Spelling),
    /// A parser as Rust code.
    Rust,
}

/// What the passes have made. Each is None where the target does not need it, or after an error.
#[derive(Default)]
pub struct Products {
    /// The spans of the macro's tokens, for its messages.
    pub places: Places,
    /// For the macro: what ties its names together in an editor.
    pub references: TokenStream,
    /// There is code even after most errors, so that the macro can leave stubs.
    pub code: Option<Code>,
    /// For `Target::Grammar`. It can be there after errors, so that its user can add more.
    pub grammars: Option<(WrittenGrammar, Grammar)>,
    /// For `Target::Grammar`: the code that the written grammar refers to.
    pub rust: RustCode,
    /// For [`Target::Interpreter`].
    #[cfg(feature = "files")]
    pub interpreter: Option<Interpreter>,
    /// For [`Target::Rust`]: the module.
    pub module: Option<Module>,
}

/// What a caller can set.
pub struct Pipeline<'a> {
    /// What wins over the grammar's own directives.
    pub overrides: &'a Overrides,
    /// Only tests turn any off.
    pub optimizations: Optimizations,
    /// Whether Rust code that does not parse is an error. The macro leaves that to rustc, and the
    /// run-time API passes over all code.
    pub checks_rust: bool,
    /// Is told the number of states now and then.
    pub progress: &'a dyn Fn(usize),
}

impl<'a> Pipeline<'a> {
    /// With all optimisations and checks, and without a word on progress.
    pub fn new(overrides: &'a Overrides) -> Self {
        Self { overrides, optimizations: Optimizations::ALL, checks_rust: true, progress: &|_| {} }
    }

    /// Each pass goes on after an error of an earlier one where it can, so one run reports all.
    pub fn run(&self, source: &Source, target: Target, diagnostics: &mut Diagnostics) -> Products {
        let mut products = Products::default();
        let starts = &self.overrides.starts;

        // Read the notation.
        let Some(Read { mut written, rust }) = self.read(source, &mut products.places, diagnostics)
        else {
            return products;
        };
        self.overrides.apply_to(&mut written.settings);
        if matches!(source, Source::Macro(..)) {
            products.references = references(&written, &products.places);
        }

        // Lower it to productions, and drop the useless ones.
        let (draft, code) =
            lower(&written, &rust, &products.places, !starts.is_empty(), diagnostics);
        let code = products.code.insert(code);
        // The examples of messages are written for the grammar's own start rules.
        let with_own_starts =
            draft.as_ref().filter(|_| !starts.is_empty() && !written.messages.is_empty());
        let with_own_starts = with_own_starts
            .and_then(|draft| check(draft.clone(), &[], &mut Diagnostics::default()));
        let grammar = draft.and_then(|draft| check(draft, starts, diagnostics));
        #[cfg(feature = "files")]
        self.check_code(code, target, diagnostics);
        let Some(mut grammar) = grammar else { return products };

        // Work out what its errors can say.
        let subject = with_own_starts.as_ref().unwrap_or(&grammar);
        let outcomes = wording::try_examples(&written.messages, subject, diagnostics);
        wording::annotate(&mut grammar, &outcomes, diagnostics);

        // Analyse it, build the automaton, and choose the engine. Then build the lexer, and last
        // the tables, which are run or written out.
        match target {
            #[cfg(feature = "files")]
            Target::Grammar => {
                (products.grammars, products.rust) = (Some((written, grammar)), rust)
            }
            #[cfg(feature = "files")]
            Target::Interpreter(_) if !starts.is_empty() && grammar.starts.len() > 1 => {
                let message = "only a generated parser can have several start rules";
                let error = Diagnostic::error(Location::NOWHERE, message);
                diagnostics.push(error.help("name one of them"));
            }
            #[cfg(feature = "files")]
            Target::Interpreter(spelling) => {
                let plan = Planner::new(&grammar, self.progress).propose(Engine::Auto, diagnostics);
                let splitter = Splitter::new(&grammar, spelling, diagnostics);
                if let (Some(plan), Some(splitter)) = (plan, splitter) {
                    products.interpreter = Interpreter::new(grammar, plan, splitter, diagnostics);
                }
            }
            Target::Rust => {
                let plan = Planner::new(&grammar, self.progress).plan(Engine::Lr, diagnostics);
                let lexer = self.lexer(&grammar, diagnostics);
                if let Some(plan) = plan {
                    let lexer = lexer.as_ref();
                    products.module = self.emit(source, &grammar, code, lexer, &plan, diagnostics);
                }
            }
        }
        products
    }

    fn read(
        &self,
        source: &Source,
        places: &mut Places,
        diagnostics: &mut Diagnostics,
    ) -> Option<Read> {
        let limits = self.overrides.limits;
        match source {
            Source::Macro(tokens, files) => {
                read::typed::read(tokens.clone(), files, places, limits, diagnostics)
            }
            #[cfg(feature = "files")]
            Source::File(file, notation) => read::read_text(
                file,
                *notation,
                self.overrides,
                crate::lexer::states_of,
                diagnostics,
            ),
            #[cfg(feature = "files")]
            Source::Rules(rules) => {
                let mut written = rules.resolve(diagnostics);
                written.settings.limits = limits;
                Some(written.into())
            }
        }
    }

    #[cfg(feature = "files")]
    fn check_code(&self, code: &Code, target: Target, diagnostics: &mut Diagnostics) {
        if code.settings.notation != Notation::Typed {
            return;
        }
        if self.checks_rust {
            crate::emit::check_syntax(code, diagnostics);
        }
        if target != Target::Rust {
            for requirement in &code.requirements {
                let message =
                    "only rustc can tell whether this `cfg` holds, so here it is taken to hold";
                diagnostics.push(Diagnostic::warning(requirement.predicate.location, message));
            }
        }
        if target == Target::Rust && !self.overrides.starts.is_empty() {
            let message = "a typed grammar's parser starts from its `pub` rules, not `--start`";
            let error = Diagnostic::error(Location::NOWHERE, message);
            diagnostics.push(error.help("write `pub` before each rule to start from"));
        }
    }

    fn lexer(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Lexer> {
        if grammar.lexicon.is_external {
            return None;
        }
        Lexer::new(grammar, self.optimizations, diagnostics)
    }

    fn emit(
        &self,
        source: &Source,
        grammar: &Grammar,
        code: &mut Code,
        lexer: Option<&Lexer>,
        plan: &Plan,
        diagnostics: &mut Diagnostics,
    ) -> Option<Module> {
        code.settings.recover = recovery_request(grammar, plan.abilities());
        for refusal in refuse_requests(grammar, plan.abilities()) {
            diagnostics.push(refusal.note(plan.reason.clone()));
        }
        if diagnostics.has_errors() {
            return None;
        }
        let file: Option<&SourceFile> = match source {
            #[cfg(feature = "files")]
            Source::File(file, _) => Some(file),
            _ => None,
        };
        if code.entries.is_empty() {
            code.name_for_trees(grammar, file.map_or("", |file| &file.name));
        }
        diagnostics.take(Emitter::new(code, file, self.optimizations).parser(grammar, lexer, plan))
    }
}
