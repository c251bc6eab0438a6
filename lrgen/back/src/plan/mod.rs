//! Chooses the engine for a grammar, and builds the automaton if that engine needs one.

mod expected;
mod proposal;
mod requests;
mod ways_out;

pub use proposal::{Fallback, Proposal};
pub use requests::{Abilities, needs_lr, recovery_request, refuse_requests};

use crate::analysis::{Sets, cycles};
use crate::automaton::{Automaton, Budget, Builder, Stop};
use crate::conflicts;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::grammar::{Grammar, RuleId};
use crate::settings::Limit;
use crate::settings::{Algorithm, Ambiguous, Engine, Notation};
use crate::tables::floyd::Floyd;
use crate::tables::general::Forked;
use expected::{Tally, expectation};
use ways_out::use_earley;

/// An engine, with what was built to choose it.
pub enum Choice {
    /// Its conflicts, if any, are allowed.
    Lr(Automaton),
    /// The substitution rules.
    Floyd(Box<Floyd>),
    /// LR, and from each conflict on the general method. Users know it as Earley, whose results it has.
    General(Box<Forked>),
    /// It needs no automaton.
    Earley,
}

/// What will run a parser, and why.
pub struct Plan {
    /// The engine.
    pub choice: Choice,
    /// Why that engine runs, as a sentence.
    pub reason: String,
}

impl Plan {
    /// Which engine it is. It is never `Auto`.
    pub fn engine(&self) -> Engine {
        match self.choice {
            Choice::Lr(_) => Engine::Lr,
            Choice::Floyd(_) => Engine::Floyd,
            Choice::General(_) | Choice::Earley => Engine::Earley,
        }
    }

    /// What the engine can do, for the refusal of what it cannot.
    pub fn abilities(&self) -> Abilities {
        Abilities { engine: self.engine(), has_forks: matches!(self.choice, Choice::General(_)) }
    }
}

/// Builds automata for one grammar, within its limits.
pub struct Planner<'a> {
    /// It has passed the check.
    pub grammar: &'a Grammar,
    /// Its nullable and FIRST sets.
    pub sets: Sets,
    /// Is told the number of states now and then.
    pub progress: &'a dyn Fn(usize),
}

impl Stop {
    /// Only a probe stops at a conflict, and its caller looks for that first.
    pub fn into_diagnostic(self) -> Diagnostic {
        match self {
            Self::Limit(diagnostic) => diagnostic,
            Self::Conflict(..) => Diagnostic::new(Severity::Conflict, "the grammar has a conflict"),
        }
    }
}

impl<'a> Planner<'a> {
    /// Works the sets out.
    pub fn new(grammar: &'a Grammar, progress: &'a dyn Fn(usize)) -> Self {
        Self { grammar, sets: Sets::new(grammar), progress }
    }

    fn budget(&self, limit: Limit) -> Budget<'a> {
        Budget::new(self.grammar, limit, self.progress)
    }

    /// The LR(0) cores, from which each algorithm goes on.
    pub fn builder(&self) -> Result<Builder<'_>, Stop> {
        Builder::new(&self.sets, self.budget(Limit::AutomatonWork), false)
    }

    /// The Floyd rules that do what the automaton does.
    pub fn floyd(&self, automaton: &Automaton) -> Result<Floyd, Diagnostic> {
        let budget = self.budget(Limit::AutomatonWork).about("building the Floyd rules");
        Floyd::new(self.grammar, automaton, &budget).map_err(|stop| {
            let directive = self.grammar.show_directive("%engine lr");
            let advice = format!("or use {directive} or `--engine lr`, which is within the limit");
            stop.into_diagnostic().help(advice)
        })
    }

    /// `default` is the engine of a grammar that names none.
    pub fn plan(&self, default: Engine, diagnostics: &mut Diagnostics) -> Option<Plan> {
        Some(self.propose(default, diagnostics)?.into_plan(self.grammar, self.progress))
    }

    /// The same, with all messages, but it stops short of the general engine's automaton.
    pub fn propose(&self, default: Engine, diagnostics: &mut Diagnostics) -> Option<Proposal> {
        let engine = self.grammar.settings.engine.unwrap_or(default);
        let reason = match self.grammar.settings.engine {
            Some(engine) => format!("The grammar asks for `%engine {}`.", engine.name()),
            None => "LR is the default engine.".into(),
        };
        if matches!(engine, Engine::Lr | Engine::Floyd) {
            self.report_cycles(diagnostics);
        }
        self.warn_of_expect_under_auto(diagnostics);
        // Conflicts in a grammar with other errors may not be real.
        if diagnostics.has_errors() {
            return None;
        }
        let choice = match engine {
            Engine::Auto => {
                let proposal = self.choose(diagnostics);
                self.warn_of_idle_preferences(proposal.engine(), diagnostics);
                return Some(proposal);
            }
            Engine::Earley => Choice::Earley,
            // LR and Floyd need an automaton without conflicts.
            _ => {
                let built = self.builder().and_then(|builder| {
                    Ok((builder.automaton(self.grammar.settings.algorithm)?, builder))
                });
                let (automaton, builder) =
                    diagnostics.take(built.map_err(|stop| self.explain_stop(stop)))?;
                if !self.report_conflicts(&builder, &automaton, true, diagnostics) {
                    return None;
                }
                if engine == Engine::Lr {
                    Choice::Lr(automaton)
                } else {
                    Choice::Floyd(Box::new(diagnostics.take(self.floyd(&automaton))?))
                }
            }
        };
        self.warn_of_idle_preferences(engine, diagnostics);
        Some(Proposal::Whole(Plan { choice, reason }))
    }

    /// `%dprec` and `%ambiguous greedy` choose in a forest, if that has no cycle.
    pub fn warn_of_idle_preferences(&self, engine: Engine, diagnostics: &mut Diagnostics) {
        let grammar = self.grammar;
        let ranked = grammar.ranked_rule();
        if engine != Engine::Earley {
            if let Some(rule) = ranked {
                let message = format!(
                    "`%dprec` has no effect, since the `{}` engine follows one reading",
                    engine.name()
                );
                let help = "it settles a conflict that is left open under `%engine auto`, with no `%expect`";
                diagnostics.push(Diagnostic::warning(rule.location, message).help(help));
            }
            return;
        }
        // The authors of EBNF and ABNF have not asked for it.
        let is_greedy = grammar.settings.ambiguous == Ambiguous::Greedy
            && !matches!(grammar.settings.notation, Notation::Ebnf | Notation::Abnf);
        if (is_greedy || ranked.is_some())
            && let Some(cycle) = cycles(grammar).first()
        {
            let rule = &grammar.rules[cycle[0]];
            let name = &grammar.nonterminals[rule.left].name;
            let directive = if is_greedy { "%ambiguous greedy" } else { "%dprec" };
            let message =
                format!("`{directive}` has no effect on input in which `{name}` derives itself");
            let note = "such input has infinitely many trees, and the shallowest comes first";
            diagnostics.push(
                Diagnostic::warning(rule.location, message).note(note).help("break the cycle"),
            );
        }
    }

    fn choose(&self, diagnostics: &mut Diagnostics) -> Proposal {
        let grammar = self.grammar;
        let earley = |reason: String| {
            Proposal::Fallback(Fallback { algorithm: grammar.settings.algorithm, reason })
        };
        let conflict = |rule: RuleId, terminal| {
            let (rule, token) = (grammar.show_rule(rule), grammar.show_terminal(terminal));
            earley(format!(
                "The LR automaton has a conflict: before `{token}` it cannot tell whether to reduce `{rule}`."
            ))
        };
        if let Some(cycle) = cycles(grammar).first() {
            return earley(format!(
                "The rule `{}` derives itself.",
                grammar.nonterminals[grammar.rules[cycle[0]].left].name
            ));
        }
        let built = Builder::new(&self.sets, self.budget(Limit::AutoWork), self.can_probe());
        match built
            .and_then(|builder| Ok((builder.automaton(grammar.settings.algorithm)?, builder)))
        {
            Err(Stop::Conflict(rule, terminal)) => conflict(rule, terminal),
            Err(Stop::Limit(error)) => {
                let reason = format!("There is no LR table, since {}.", error.message);
                Proposal::Fallback(Fallback { algorithm: Algorithm::Lalr, reason })
            }
            Ok((automaton, builder)) if !self.is_allowed(&builder, &automaton) => {
                conflict(automaton.conflicts[0].rules[0], automaton.conflicts[0].terminal)
            }
            Ok((automaton, _)) => {
                self.warn_of_idle_declarations(&automaton, diagnostics);
                let reason = "The LR automaton has no open conflict.".into();
                Proposal::Whole(Plan { choice: Choice::Lr(automaton), reason })
            }
        }
    }

    /// Whether one conflict in one state is enough to rule an LR parser out. With precedence, that
    /// state might be one that precedence cuts off.
    fn can_probe(&self) -> bool {
        self.grammar.precedences.is_empty() && expectation(self.grammar).is_none()
    }

    /// What `%engine auto` comes to.
    pub fn automatic_plan(&self) -> Plan {
        self.choose(&mut Diagnostics::default()).into_plan(self.grammar, self.progress)
    }

    /// `%engine auto` is asked for so as to lose no sentence, and `%expect` undoes that.
    pub fn warn_of_expect_under_auto(&self, diagnostics: &mut Diagnostics) {
        if self.grammar.settings.engine == Some(Engine::Auto)
            && let Some(at) = expectation(self.grammar)
        {
            let message = "with `%expect`, `%engine auto` can lose sentences";
            diagnostics.push(
                Diagnostic::warning(at, message)
                    .note("it keeps the LR engine while the conflicts are expected, and that takes only one way at each")
                    .help("remove `%expect` and `%expect-rr` to keep every sentence, or use the engine `lr`"),
            );
        }
    }

    /// An error for each nonterminal that derives itself.
    pub fn report_cycles(&self, diagnostics: &mut Diagnostics) {
        let grammar = self.grammar;
        for cycle in cycles(grammar) {
            let name = &grammar.nonterminals[grammar.rules[cycle[0]].left].name;
            let mut error =
                Diagnostic::new(Severity::Error, format!("a cycle: `{name}` derives itself"));
            for &rule in cycle.iter().take(8) {
                error = error.label(
                    grammar.rules[rule].location,
                    format!("through `{}`", grammar.show_rule(rule)),
                );
            }
            diagnostics.push(
                error
                    .note("so some input has infinitely many trees, and an LR parser could reduce for ever")
                    .help(format!("break the cycle, or {}", use_earley(grammar, Engine::Auto, ""))),
            );
        }
    }

    /// Splitting a state repeats its conflicts. So the numbers that Bison's default gives hold under
    /// every algorithm.
    fn is_allowed(&self, builder: &Builder<'_>, automaton: &Automaton) -> bool {
        if automaton.conflicts.is_empty() {
            return true;
        }
        let fits = |automaton: &Automaton| Tally::new(self.grammar, automaton).fits();
        expectation(self.grammar).is_some()
            && (fits(automaton)
                || (self.grammar.settings.algorithm != Algorithm::Lalr
                    && builder.automaton(Algorithm::Lalr).is_ok_and(|lalr| fits(&lalr))))
    }

    /// True if there is no conflict beyond what `%expect` allows.
    pub fn report_conflicts(
        &self,
        builder: &Builder<'_>,
        automaton: &Automaton,
        searches: bool,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let steps = builder.steps();
        if self.is_allowed(builder, automaton) {
            self.warn_of_idle_declarations(automaton, diagnostics);
            return true;
        }
        let exact = (self.grammar.settings.algorithm == Algorithm::Lalr)
            .then(|| builder.automaton(Algorithm::Ielr).ok())
            .flatten();
        let case = conflicts::Case {
            grammar: self.grammar,
            sets: &self.sets,
            automaton,
            steps,
            exact: exact.as_ref(),
            last_resort: &use_earley(self.grammar, Engine::Auto, ", which takes any grammar"),
        };
        diagnostics.0.extend(conflicts::explain(&case, searches));
        if expectation(self.grammar).is_some() {
            diagnostics.0.extend(Tally::new(self.grammar, automaton).mismatches());
        }
        false
    }

    fn warn_of_idle_declarations(&self, automaton: &Automaton, diagnostics: &mut Diagnostics) {
        let grammar = self.grammar;
        if expectation(grammar).is_some() {
            // A count that is too low here has been found to fit the LALR automaton.
            for mismatch in Tally::new(grammar, automaton).mismatches() {
                if !mismatch.is_error() {
                    diagnostics.push(mismatch);
                }
            }
        }
        let is_warned_of = |at| {
            diagnostics.0.iter().any(|earlier| earlier.labels.iter().any(|&(place, _)| place == at))
        };
        let levels = grammar.precedences.chunk_by(|one, other| one.level == other.level);
        // yacc files often keep idle lines, and Bison does not warn of them.
        let idle = levels.filter(|level| {
            grammar.settings.notation != Notation::Yacc
                && !automaton.used_levels.contains(&level[0].level)
        });
        let idle = idle.map(|level| &level[0]).filter(|first| !is_warned_of(first.location));
        let idle = idle.map(|first| (format!("of `{}`", first.name), first.location)).collect();
        diagnostics.warn_each("precedence", "is never used: it settles no conflict", idle);
    }
}
