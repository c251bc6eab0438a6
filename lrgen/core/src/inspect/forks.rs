//! Says where the general method can take over from the LR loop, and where it did on an input.

use crate::diagnostic::{Location, SourceFile};
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::interpret::Interpreter;
use crate::plan::Choice;
use crate::settings::Engine;
use crate::support::{Id, Map, join_words, plural, sort_distinct};
use crate::tables::general::{Forked, Ways};
use lrgen_runtime::__private::Detour;
use std::cmp::Reverse;

/// A cause names this many of its tokens.
const MOST_TERMINALS: usize = 4;
/// The report on an input names this many causes.
const MOST_CAUSES: usize = 5;

/// What the forks of one conflict share, in the user's own rules.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Rivals {
    has_shift: bool,
    /// There is one action, which may lead back to the same fork.
    is_lone: bool,
    reduced: Vec<RuleId>,
    /// The rules that may go on after their first symbol only with some tokens.
    continued: Vec<RuleId>,
}

impl Rivals {
    fn of(forked: &Forked, ways: &Ways) -> Self {
        let mut rivals = Self {
            has_shift: ways.shift.is_some(),
            is_lone: ways.shift.is_none() && ways.rules.len() == 1,
            reduced: Vec::new(),
            continued: Vec::new(),
        };
        for &rule in &ways.rules {
            let is_marker = rule >= forked.marked.first_marker;
            let list = if is_marker { &mut rivals.continued } else { &mut rivals.reduced };
            list.push(forked.marked.own_rules[rule.index()]);
        }
        sort_distinct(&mut rivals.reduced);
        sort_distinct(&mut rivals.continued);
        rivals
    }
}

/// The forks that one conflict causes.
pub struct Cause {
    /// The first of its rules.
    pub location: Location,
    /// Its tokens and its actions, as a phrase.
    pub text: String,
}

impl Cause {
    fn new(grammar: &Grammar, rivals: &Rivals, mut terminals: Vec<TerminalId>) -> Self {
        sort_distinct(&mut terminals);
        let show = |&terminal: &TerminalId| match terminal {
            TerminalId::END => "the end of input".into(),
            _ => format!("`{}`", grammar.show_terminal(terminal)),
        };
        let mut tokens: Vec<String> = terminals.iter().take(MOST_TERMINALS).map(show).collect();
        if terminals.len() > MOST_TERMINALS {
            tokens.push(format!("{} more", terminals.len() - MOST_TERMINALS));
        }
        let mut actions = Vec::new();
        for (verb, rules) in [("reduce", &rivals.reduced), ("go on with", &rivals.continued)] {
            actions
                .extend(rules.iter().map(|&rule| format!("{verb} `{}`", grammar.show_rule(rule))));
        }
        if rivals.has_shift {
            actions.push("shift".into());
        }
        let remark = match actions.len() {
            1 if rivals.is_lone => ", perhaps more than once",
            1 => ", as an operand that precedence restricts or as one that it does not",
            _ => "",
        };
        let first = rivals.reduced.iter().chain(&rivals.continued).next();
        Self {
            location: first.map_or(Location::NOWHERE, |&rule| grammar.rules[rule].location),
            text: format!(
                "before {}: {}{remark}",
                join_words(&tokens, "or"),
                join_words(&actions, "or")
            ),
        }
    }

    /// With its file, line and column in front.
    pub fn show(&self, file: &SourceFile) -> String {
        match file.place(self.location) {
            Some(place) => format!("{place}: {}", self.text),
            None => self.text.clone(),
        }
    }
}

/// All causes of forks, in the order of the grammar.
pub fn causes(grammar: &Grammar, forked: &Forked) -> Vec<Cause> {
    let mut by_ways = vec![Vec::new(); forked.ways.len()];
    for fork in &forked.forks {
        by_ways[fork.ways as usize].push(fork.terminal);
    }
    let mut by_rivals: Map<Rivals, Vec<TerminalId>> = Map::default();
    for (ways, terminals) in forked.ways.iter().zip(by_ways) {
        by_rivals.get_or(Rivals::of(forked, ways), |_| Vec::new()).extend(terminals);
    }
    let mut all = by_rivals.into_entries();
    all.sort_by_key(|(rivals, _)| rivals.reduced.first().or(rivals.continued.first()).copied());
    all.into_iter().map(|(rivals, terminals)| Cause::new(grammar, &rivals, terminals)).collect()
}

/// The lines of `parse --forks`: the share of the input's tokens that the general method has read,
/// and the conflicts that caused most of that.
pub fn profile(interpreter: &Interpreter, file: &SourceFile, input: &[u8]) -> Vec<String> {
    let (Choice::General(forked), Some(tables)) =
        (&interpreter.plan().choice, interpreter.general())
    else {
        let share = match interpreter.engine() {
            Engine::Earley => "every token needs",
            _ => "no token needs",
        };
        return vec![format!("{share} the general method. {}", interpreter.plan().reason)];
    };
    let (tokens, detours) = tables.view().detours(0, &mut interpreter.reader(input));
    let mut by_rivals: Map<Rivals, (Detour, Vec<TerminalId>)> = Map::default();
    for ((ways, terminal), detour) in detours {
        let rivals = Rivals::of(forked, &forked.ways[ways as usize]);
        let (sum, terminals) = by_rivals.get_or(rivals, |_| Default::default());
        sum.times += detour.times;
        sum.tokens += detour.tokens;
        terminals.push(TerminalId(terminal));
    }
    let mut all = by_rivals.into_entries();
    all.sort_by_key(|(_, (detour, _))| Reverse(detour.tokens));
    let undecided = match forked.decides_at_end {
        true => tokens,
        false => all.iter().map(|(_, (detour, _))| detour.tokens).sum(),
    };
    let share = 100.0 * undecided as f64 / tokens.max(1) as f64;
    let total = plural(tokens, "token");
    let mut lines = vec![format!("{undecided} of {total} ({share:.1}%) needed the general method")];
    if forked.decides_at_end {
        lines.push(format!("  {DECIDES_AT_END}"));
        return lines;
    }
    for (rivals, (detour, terminals)) in all.iter().take(MOST_CAUSES).cloned() {
        let cause = Cause::new(&interpreter.grammar, &rivals, terminals).show(file);
        let (tokens, times) = (plural(detour.tokens, "token"), plural(detour.times, "fork"));
        lines.push(format!("  {tokens} from {times} at {cause}"));
    }
    if all.len() > MOST_CAUSES {
        lines.push(format!(
            "  and fewer from {}",
            plural(all.len() - MOST_CAUSES, "other conflict")
        ));
    }
    lines
}

/// Why a grammar has no use of the LR loop.
pub(super) const DECIDES_AT_END: &str = "nothing is decided before the end, since a rule derives itself or precedence is on what can be empty";
