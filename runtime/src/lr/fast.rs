//! The hot loop, for every source of tokens. It is inlined into generated code with the lexer and
//! the reductions, where the tables are constants.
//!
//! Default reductions and merged states let a table reduce on a wrong token, which loses what was
//! expected. So the loop either puts the stack back after an error, or it tries each token that needs a reduction before it acts. See [`Caution`].
//!
//! It compares cells with the bounds in `Action::encode`, and never decodes them to an `Action`.

use super::tables::{Column, LrTables};
use crate::engine::Semantics;
use crate::error::Failure;
use crate::resumable::{Caution, Exit, Feed};
use crate::token::{END, Token};
use crate::values::Reduced;
use alloc::vec::Vec;

/// How many spare places the stack gets at once.
const ROOM: usize = 8;

/// What the loop has its tokens from, and tells of its moves. `states` is always the whole stack.
pub(crate) trait Guide {
    /// Whether the table can have forks.
    const HAS_FORKS: bool = false;

    /// Where its tokens come from. Only `next` and `choose` read any.
    fn feed(&mut self) -> &mut impl Feed;

    /// Whether `next` gives just one token. The loop then takes that ahead, and pauses without asking again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_single(&self) -> bool {
        false
    }

    /// The next token, as from [`Feed::next_from`].
    fn next(&mut self, place: &mut usize, states: &[u32]) -> Option<Token>;

    /// Whether the terminal can come next. The cell is that of the top state for it.
    fn accepts(&mut self, states: &[u32], terminal: u32, cell: u32) -> bool;

    /// What to do at a fork.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choose(&mut self, _states: &[u32], _token: Token, _list: u32) -> Chosen {
        Chosen::Wrong
    }

    /// Reports a reduction by a rule of the table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<M: Semantics>(&mut self, rule: u32, semantics: &mut M) -> Reduced<M::Error> {
        semantics.reduce(rule)
    }

    /// An empty rule is about to be reduced on a stack of this many states.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before_empty(&mut self, _length: usize) {}

    /// The token is shifted onto a stack of this many states.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shifted(&mut self, _token: Token, _length: usize) {}

    /// The end of input is shifted. Gives how often that has happened.
    fn count_end(&mut self) -> usize;

    /// A reduction has left this many states.
    fn popped_to(&mut self, length: usize);

    /// Where the loop takes its stack from, and puts it back.
    fn home(&mut self) -> &mut Vec<u32>;
}

/// The answer at a fork.
pub(crate) enum Chosen {
    /// Take the action in this cell.
    Cell(u32),
    /// The token cannot come next.
    Wrong,
    /// The token can come next, but the way is not yet known.
    Undecided,
}

/// Why the loop has stopped.
pub(crate) enum Stop<E> {
    /// The feed has no token yet. As an `Exit`, this would be copied whole and dropped, at each pause.
    Paused,
    Exit(Exit<E>),
    /// It stands at a fork before this token.
    Undecided(Token),
}

/// Pushes a state where there is no spare room. Taking the vector by value keeps the loop's own in
/// registers.
#[cold]
#[inline(never)]
fn with_state(mut stack: Vec<u32>, state: u32) -> Vec<u32> {
    stack.push(state);
    stack
}

/// The same for several spare places, but none that is deeper than the limit.
#[cold]
#[inline(never)]
fn with_room(mut stack: Vec<u32>, limit: usize) -> Vec<u32> {
    stack.resize((stack.len() + ROOM).min(limit.saturating_add(1)), 0);
    stack
}

/// The stack before the reductions on one token.
struct Rewind {
    depth: usize,
    state: u32,
    /// The places that they have written to, each with the state that was there.
    overwritten: Vec<(usize, u32)>,
}

impl Rewind {
    /// Writes the top of the stack while the token may yet be wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, stack: &mut [u32], depth: usize, state: u32, caution: Caution) {
        let old = core::mem::replace(&mut stack[depth], state);
        if caution == Caution::Undo {
            self.overwritten.push((depth, old));
        }
    }

    /// Gives the stack's depth and its top.
    #[cold]
    fn apply(&self, stack: &mut [u32]) -> (usize, u32) {
        for &(place, state) in self.overwritten.iter().rev() {
            stack[place] = state;
        }
        (self.depth, self.state)
    }
}

/// Makes a reduction whose action has failed, and those fused with it. Gives the depth and the top.
#[cold]
fn reduce_without_actions(
    tables: &LrTables<'_>,
    stack: &[u32],
    mut depth: usize,
    mut cell: u32,
) -> (usize, u32) {
    while cell >= tables.states {
        let shape = tables.symbols.shape(cell - tables.states);
        depth -= shape.length as usize;
        cell = tables.cell(stack[depth], shape.symbol, Column::Nonterminal);
        depth += 1;
    }
    (depth, cell)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn too_deep<E>(limit: usize, token: Token) -> Stop<E> {
    Stop::Exit(Exit::Limit(Failure::limit("stack_depth", limit, token.span)))
}

/// Nothing is in that place, so nothing need be dropped.
#[cfg_attr(not(debug_assertions), inline(always))]
fn put_back(stack: Vec<u32>, guide: &mut impl Guide) {
    core::mem::forget(core::mem::replace(guide.home(), stack));
}

/// Leaves the loop by a shorter way than its end, which would copy a whole `Stop`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pause<E>(mut stack: Vec<u32>, depth: usize, state: u32, guide: &mut impl Guide) -> Stop<E> {
    stack[depth] = state;
    stack.truncate(depth + 1);
    put_back(stack, guide);
    Stop::Paused
}

/// Goes on from the guide's stack, which is not empty, and leaves there the one at which it has stopped.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run<G: Guide, M: Semantics>(
    tables: &LrTables<'_>,
    caution: Caution,
    guide: &mut G,
    semantics: &mut M,
) -> Stop<M::Error> {
    let mut stack = core::mem::take(guide.home());
    let rules = tables.rules();
    let first_shift_reduce = tables.states;
    let first_reduce = first_shift_reduce + rules;
    let accept = first_shift_reduce + 2 * rules;
    let limit = tables.limits.stack_depth;

    // The stack is `stack[..depth]` with `state` on top. The rest of the vector is spare room, of at
    // least one place. The top is written there only when it is needed, mostly once another state comes
    // above it. So most reductions leave nothing to put back.
    let mut depth = stack.len() - 1;
    let mut state = stack[depth];
    // A push parser enters the loop for every few tokens, so it gets the room for those in one move.
    if stack.capacity() - stack.len() >= ROOM && depth + ROOM <= limit {
        stack.extend_from_slice(&[0; ROOM]);
    }
    let mut rewind = Rewind { depth, state, overwritten: Vec::new() };
    let mut token = Token::new(END, 0, 0);
    // Whether the token has been shifted, so that the next is due.
    let mut shifts = true;
    let mut has_reduced;
    let mut place = guide.feed().place();
    let is_single = guide.is_single();
    if is_single && let Some(only) = guide.next(&mut place, &stack[..=depth]) {
        semantics.look_ahead(only);
        token = only;
    }
    // Each round takes any plain shifts, and then one other action. A loop of its own for the actions on one
    // token would be plainer, but the compiler then prepares a shift ahead of it, for every token.
    let stop = 'parse: loop {
        has_reduced = !shifts;
        let mut cell;
        'action: {
            if has_reduced || is_single {
                cell = tables.cell(state, token.terminal, Column::Terminal);
            } else {
                loop {
                    if guide.feed().is_contextual() {
                        stack[depth] = state;
                    }
                    let states = stack.get(..=depth).unwrap_or_default();
                    let Some(next) = guide.next(&mut place, states) else {
                        guide.feed().return_place(place);
                        return pause(stack, depth, state, guide);
                    };
                    semantics.look_ahead(next);
                    cell = tables.cell(state, next.terminal, Column::Terminal);
                    let has_room = depth < stack.len().saturating_sub(1);
                    if !tables.shifts_quickly || cell >= first_reduce || !has_room {
                        token = Token::new(next.terminal, next.span.start, next.span.end);
                        break;
                    }
                    stack[depth] = state;
                    semantics.shift(next);
                    guide.shifted(next, depth + 1);
                    depth += 1;
                    if cell >= first_shift_reduce {
                        break 'action;
                    }
                    state = cell;
                }
            }
            let mut is_checked = has_reduced;
            if G::HAS_FORKS && cell > accept + 1 {
                if has_reduced {
                    rewind.write(&mut stack, depth, state, caution);
                } else {
                    stack[depth] = state;
                }
                guide.feed().return_place(place);
                let chosen = guide.choose(&stack[..=depth], token, cell - accept - 2);
                place = guide.feed().place();
                match chosen {
                    Chosen::Cell(chosen) => (cell, is_checked) = (chosen, true),
                    Chosen::Wrong => break 'parse Stop::Exit(Exit::Wrong(token)),
                    Chosen::Undecided => break 'parse Stop::Undecided(token),
                }
            }
            shifts = cell < first_reduce;
            if shifts {
                stack[depth] = state;
                semantics.shift(token);
                guide.shifted(token, depth + 1);
                depth += 1;
                // If the token ends a rule, the stack would not grow, and the short loop would never have room here.
                if tables.shifts_quickly && !is_single && depth == stack.len() && depth <= limit {
                    stack = with_room(stack, limit);
                }
            } else if cell < accept {
                if caution == Caution::Undo && !has_reduced {
                    (rewind.depth, rewind.state) = (depth, state);
                    rewind.overwritten.clear();
                } else if caution == Caution::CheckFirst && !is_checked {
                    stack[depth] = state;
                    if !guide.accepts(&stack[..=depth], token.terminal, cell) {
                        break 'parse Stop::Exit(Exit::Wrong(token));
                    }
                }
                // From here on a `Reduce` is like the `ShiftReduce` of the same rule.
                cell -= rules;
                if tables.symbols.rule_lengths.get(cell - first_shift_reduce) == 0 {
                    guide.before_empty(depth + 1);
                    rewind.write(&mut stack, depth, state, caution);
                }
            } else if cell == accept {
                break 'parse Stop::Exit(Exit::Accepted);
            } else {
                break 'parse Stop::Exit(Exit::Wrong(token));
            }
        }
        // The goto after a reduction can be a `ShiftReduce` in its turn.
        while cell >= first_shift_reduce {
            match guide.reduce(cell - first_shift_reduce, semantics) {
                Ok(shape) => {
                    depth -= shape.length as usize;
                    cell = tables.cell(stack[depth], shape.symbol, Column::Nonterminal);
                    depth += 1;
                    guide.popped_to(depth);
                }
                Err(failure) => {
                    (depth, state) = reduce_without_actions(tables, &stack, depth, cell);
                    guide.popped_to(0);
                    let pending = (!shifts).then_some(token);
                    break 'parse Stop::Exit(Exit::Failed { failure, pending });
                }
            }
        }
        state = cell;
        if depth >= stack.len() {
            if depth > limit {
                break 'parse too_deep(limit, token);
            }
            stack = with_room(stack, limit);
        }
        // The rules of a yacc grammar can shift the end of input for ever.
        if tables.shifts_end && shifts && token.terminal == END && guide.count_end() > limit {
            break 'parse too_deep(limit, token);
        }
        if is_single && shifts {
            return pause(stack, depth, state, guide);
        }
    };
    guide.feed().return_place(place);
    let must_rewind = match &stop {
        Stop::Exit(Exit::Wrong(_)) => has_reduced,
        Stop::Exit(Exit::Failed { pending, .. }) => pending.is_some(),
        _ => false,
    };
    if must_rewind && caution == Caution::Undo {
        (depth, state) = rewind.apply(&mut stack);
        guide.popped_to(0);
    }
    match stack.get_mut(depth) {
        Some(top) => *top = state,
        None => stack = with_state(stack, state),
    }
    stack.truncate(depth + 1);
    put_back(stack, guide);
    stop
}
