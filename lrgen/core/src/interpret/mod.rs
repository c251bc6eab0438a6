//! Drives the runtime's engines over owned tables, for the command and the run-time API.
//!
//! The functions that run an engine are `#[inline]`, here and in the API. So the engines are compiled
//! only into a crate that calls them, and not for each user of the macro.

mod reader;

pub use reader::{Reader, Spelling, Splitter};

use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::plan::{Choice, Plan, Proposal};
use crate::settings::Engine;
use crate::settings::Limit;
use crate::settings::Optimizations;
use crate::support::IdVec;
use crate::tables::{earley::Earley, general::General, lr::Lr};
use lrgen_runtime::__private::{self as runtime, Engine as _, Failure, Prefix, Recognizer};
use lrgen_runtime::{Error, Forest, Recovered, Tree};
use std::sync::OnceLock;

/// A grammar that is ready to parse, without actions.
pub struct Interpreter {
    /// What it parses.
    pub grammar: Grammar,
    proposal: Proposal,
    /// The plan, where the proposal is not whole.
    fallback: OnceLock<Plan>,
    splitter: Splitter,
    lr: OnceLock<Lr>,
    general: OnceLock<Option<General>>,
    /// None if the grammar is too large for it, which is found at once if Earley is the engine.
    earley: OnceLock<Option<Earley>>,
}

/// Runs the same code with the tables of either engine that can recover, or gives None.
macro_rules! with_recovery {
    ($self:ident, |$tables:ident| $code:expr) => {
        if let Choice::Lr(automaton) = &$self.plan().choice {
            let $tables = $self.lr(automaton).view();
            Some($code)
        } else {
            let $tables = $self.general()?.view();
            Some($code)
        }
    };
}

/// Runs the same code with the tables of whichever engine the plan chose.
macro_rules! with_engine {
    ($self:ident, |$tables:ident| $code:expr) => {
        match &$self.plan().choice {
            Choice::Lr(automaton) => {
                let $tables = $self.lr(automaton).view();
                $code
            }
            Choice::Floyd(floyd) => {
                let $tables = floyd.view();
                $code
            }
            Choice::General(_) | Choice::Earley => match $self.general() {
                Some(general) => {
                    let $tables = general.view();
                    $code
                }
                None => {
                    let $tables = $self.earley()?.view();
                    $code
                }
            },
        }
    };
}

impl Interpreter {
    /// None if there are errors, also earlier ones. Tables are built when they are first needed.
    pub fn new(
        grammar: Grammar,
        proposal: Proposal,
        splitter: Splitter,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let earley = OnceLock::new();
        if proposal.engine() == Engine::Earley {
            earley.get_or_init(|| diagnostics.take(Earley::new(&grammar, true)));
        }
        if diagnostics.has_errors() {
            return None;
        }
        Some(Self {
            grammar,
            proposal,
            fallback: OnceLock::new(),
            splitter,
            lr: OnceLock::new(),
            general: OnceLock::new(),
            earley,
        })
    }

    /// The engine that it parses with.
    pub fn engine(&self) -> Engine {
        self.proposal.engine()
    }

    /// The same in full.
    pub fn plan(&self) -> &Plan {
        match &self.proposal {
            Proposal::Whole(plan) => plan,
            Proposal::Fallback(fallback) => {
                self.fallback.get_or_init(|| fallback.plan(&self.grammar, &|_| {}))
            }
        }
    }

    /// How input is split, which is never [`Spelling::TextIfAny`].
    pub fn spelling(&self) -> Spelling {
        match self.splitter {
            Splitter::Text(_) => Spelling::Text,
            Splitter::Names(_) => Spelling::Names,
        }
    }

    fn lr(&self, automaton: &crate::automaton::Automaton) -> &Lr {
        self.lr.get_or_init(|| {
            Lr::new(&self.grammar, automaton, &IdVec::default(), Optimizations::ALL)
        })
    }

    /// The general engine's tables, if it is the one that runs.
    pub fn general(&self) -> Option<&General> {
        let Choice::General(forked) = &self.plan().choice else { return None };
        let build =
            || General::new(&self.grammar, forked, &IdVec::default(), Optimizations::ALL).ok();
        self.general.get_or_init(build).as_ref()
    }

    /// Earley's tables, whichever engine runs otherwise.
    pub fn earley(&self) -> Result<&Earley, Error> {
        self.earley.get_or_init(|| Earley::new(&self.grammar, true).ok()).as_ref().ok_or_else(
            || {
                let failure = Failure::limit(
                    "grammar_size",
                    self.grammar.settings.limits.get(Limit::GrammarSize),
                    Default::default(),
                );
                failure
                    .describe_in(&crate::tables::SymbolTable::new(&self.grammar).view(), Some(&[]))
            },
        )
    }

    /// The tokens of an input.
    pub fn reader<'a>(&'a self, input: &'a [u8]) -> Reader<'a> {
        self.splitter.reader(input)
    }

    /// Whether the input is a sentence.
    #[inline]
    pub fn recognize(&self, input: &[u8]) -> Result<(), Error> {
        let mut reader = self.reader(input);
        if let Some(general) = self.general() {
            let tables = general.view();
            let result = tables.recognize(0, &mut reader);
            return result.map_err(|failure| failure.describe(&tables, 0, &mut reader));
        }
        if self.engine() == Engine::Earley {
            let tables = self.earley()?.view();
            return tables
                .recognize(0, &mut reader, None)
                .map(|_| ())
                .map_err(|failure| failure.describe(&tables, 0, &mut reader));
        }
        with_engine!(self, |tables| runtime::parse(
            &tables,
            0,
            reader,
            &mut Recognizer::new(tables.symbols())
        ))
    }

    /// The input's one tree.
    #[inline]
    pub fn parse<'a>(&'a self, input: &'a [u8]) -> Result<Tree<'a>, Error> {
        with_engine!(self, |tables| tree(&tables, self.reader(input)))
    }

    /// All of the input's trees.
    #[inline]
    pub fn forest<'a>(&'a self, input: &'a [u8]) -> Result<Forest<'a>, Error> {
        // A table can reject what Earley accepts.
        if self.engine() != Engine::Earley {
            self.recognize(input)?;
        }
        self.earley()?.view().forest(0, self.reader(input))
    }

    /// Where the longest run of first tokens that is a sentence ends.
    #[inline]
    pub fn longest_prefix(&self, input: &[u8]) -> Result<Option<usize>, Error> {
        Ok(self.prefix(input)?.end)
    }

    /// [`longest_prefix`](Self::longest_prefix), with the steps that it took.
    #[inline]
    pub fn prefix(&self, input: &[u8]) -> Result<Prefix, Error> {
        let mut reader = self.reader(input);
        with_engine!(self, |tables| tables
            .longest_prefix(0, &mut reader)
            .map_err(|failure| failure.describe(&tables, 0, &mut reader)))
    }

    /// None unless the engine has an LR table.
    #[inline]
    pub fn recover<'a>(&'a self, input: &'a [u8]) -> Option<Recovered<Tree<'a>>> {
        with_recovery!(self, |tables| recovered_tree(&tables, self.reader(input)))
    }

    /// The errors that [`recover`](Self::recover) reports, without the memory of its tree.
    #[inline]
    pub fn recover_errors(&self, input: &[u8]) -> Option<Vec<Error>> {
        with_recovery!(self, |tables| {
            let mut recognizer = Recognizer::new(tables.symbols());
            runtime::recover(&tables, 0, self.reader(input), &mut recognizer).errors
        })
    }

    /// The steps that recovery takes on the input.
    #[inline]
    pub fn recovery_steps(&self, input: &[u8]) -> Option<usize> {
        with_recovery!(self, |tables| runtime::recovery_steps(&tables, 0, self.reader(input)))
    }
}

/// Each engine's loop is inlined in a function of its own, so that their frames do not add up.
fn tree<'a>(tables: &impl runtime::Engine<'a>, reader: Reader<'a>) -> Result<Tree<'a>, Error> {
    runtime::parse_tree(tables, || tables.symbols(), 0, reader)
}

fn recovered_tree<'a>(
    tables: &impl runtime::Resumable<'a>,
    reader: Reader<'a>,
) -> Recovered<Tree<'a>> {
    runtime::recover_tree(tables, || tables.symbols(), 0, reader)
}
