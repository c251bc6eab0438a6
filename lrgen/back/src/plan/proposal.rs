//! A plan that may lack its last step, the general engine's automaton. That has no messages, can take as
//! long as all the rest, and is not needed for a forest.

use super::{Choice, Plan};
use crate::grammar::Grammar;
use crate::settings::{Algorithm, Engine};
use crate::tables::general::Forked;

/// What is known of a plan once its engine is.
pub enum Proposal {
    /// All of it.
    Whole(Plan),
    /// That it is not LR.
    Fallback(Fallback),
}

/// Why `%engine auto` gives up on LR, and what it tries next.
pub struct Fallback {
    pub(super) algorithm: Algorithm,
    pub(super) reason: String,
}

impl Proposal {
    /// As [`Plan::engine`].
    pub fn engine(&self) -> Engine {
        match self {
            Self::Whole(plan) => plan.engine(),
            Self::Fallback(_) => Engine::Earley,
        }
    }

    /// Takes the last step, if one is left.
    pub(super) fn into_plan(self, grammar: &Grammar, progress: &dyn Fn(usize)) -> Plan {
        match self {
            Self::Whole(plan) => plan,
            Self::Fallback(fallback) => fallback.plan(grammar, progress),
        }
    }
}

impl Fallback {
    /// The general engine, unless even an LALR automaton passes the limit.
    pub fn plan(&self, grammar: &Grammar, progress: &dyn Fn(usize)) -> Plan {
        let mut reason = self.reason.clone();
        match Forked::new(grammar, self.algorithm, progress) {
            Ok(forked) => Plan { choice: Choice::General(Box::new(forked)), reason },
            Err(stop) => {
                let message = stop.into_diagnostic().message;
                if !reason.contains(&message) {
                    reason += &format!(" Earley reads all the input, since {message}.");
                }
                Plan { choice: Choice::Earley, reason }
            }
        }
    }
}
