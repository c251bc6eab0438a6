//! Writes what a reduction does: pop the rule's symbols, run its recipe, push the result.
//!
//! ```text
//! // Sum -> Sum "+" NUM
//! let __2 = of_str.take();
//! let __0 = of_i64.take();
//! let __step_0 = action_0(__0, __2);
//! of_i64.push(__step_0);
//! ```

use super::context::Context;
use super::replay::Replayer;
use super::spelling::number;
use super::stacks::{discard, held_stack, pop, stack};
use super::steps::{Inputs, run_steps, symbol_variable, value_of};
use super::storage::{Place, Role, Storage, needs_of_actions, needs_of_result};
use crate::grammar::{Deferred, Grammar, Needs, Operand, Rule, Side, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::ops::Range;

/// The reduction by one rule.
pub struct Reduction<'a> {
    context: &'a Context<'a>,
    storage: &'a Storage<'a>,
    rule: &'a Rule,
    role: Role,
    /// Where the result goes.
    place: Place,
    /// The whole right side, if the left side's span is kept.
    kept_span: Option<Range<usize>>,
    needs: Needs,
}

fn span_variable(at: usize) -> Ident {
    format_ident!("__span_{at}")
}

fn ends_variable(at: usize) -> Ident {
    format_ident!("__ends_{at}")
}

impl<'a> Reduction<'a> {
    /// Works out what the rule needs.
    pub fn new(
        context: &'a Context<'a>,
        grammar: &Grammar,
        storage: &'a Storage<'a>,
        rule: &'a Rule,
    ) -> Self {
        let left = Symbol::Nonterminal(rule.left);
        let place = storage.place(left);
        let needs = match place {
            Place::Nowhere => needs_of_actions(rule),
            Place::Stack(_) | Place::Items(_) => needs_of_result(rule),
        };
        let kept_span = storage.has_span(left).then_some(0..rule.right.len());
        Self { context, storage, rule, role: Role::of(grammar, rule), place, kept_span, needs }
    }

    /// Whether the rule needs a span but has no symbol to take it from.
    pub fn needs_last_end(&self) -> bool {
        self.rule.right.is_empty()
            && (self.kept_span.is_some() || !needs_of_actions(self.rule).spans.is_empty())
    }

    /// Whether the rule needs a position but may have no symbol to take it from.
    pub fn needs_next_start(&self) -> bool {
        (self.rule.right.is_empty() && self.keeps_ends())
            || self.needs.looks_outside
            || self.rule.recipe.replays_positions()
    }

    fn keeps_ends(&self) -> bool {
        self.storage.has_ends(Symbol::Nonterminal(self.rule.left))
    }

    /// What goes on the stack of ends for the left side. A tail that has read no symbol is no empty
    /// rule of the user's, so it does not count.
    fn ends(&self) -> TokenStream {
        let right = &self.rule.right;
        let of_first = |count: usize| {
            let (start, end) = (self.edge(Side::Start, 0), self.edge(Side::End, count - 1));
            quote!(__rt::span(#start, #end))
        };
        let entry = match right.last() {
            None => quote!(__rt::no_token(__values.next_start)),
            Some(&last) if !self.storage.is_tail(last) => return of_first(right.len()),
            Some(_) if right.len() == 1 => ends_variable(0).into_token_stream(),
            Some(_) => {
                let (own, tail) = (of_first(right.len() - 1), ends_variable(right.len() - 1));
                quote!(__rt::join_spans(#own, #tail))
            }
        };
        let is_tail = self.storage.is_tail(Symbol::Nonterminal(self.rule.left));
        if is_tail { entry } else { quote!(__rt::as_span(#entry)) }
    }

    /// The statements, which are none if the stacks stay as they are.
    pub fn statements(&self) -> TokenStream {
        let staying = self.staying_symbol();
        let mut code = TokenStream::new();
        let mut spans_read = self.pop_symbols(staying, &mut code);
        let kept_span = self.kept_span.clone().filter(|_| !self.merges_spans());
        spans_read.extend(
            kept_span.iter().flat_map(|whole| self.storage.span_sources(self.rule, whole.clone())),
        );
        code.extend(self.pop_spans(&spans_read));
        code.extend(run_steps(self.context, &self.rule.recipe, &self.needs, self));
        self.push_result(staying, &mut code);
        if let Some(whole) = kept_span {
            let span = self.extent(whole);
            code.extend(quote!(__values.spans.push(#span);));
        }
        if self.keeps_ends() {
            let ends = self.ends();
            code.extend(quote!(__values.ends.push(#ends);));
        }
        code
    }

    /// A list that grows stays on the stacks, so its symbol is not popped.
    fn is_growing_list(&self, at: usize) -> bool {
        self.role == Role::NextItem && at == 0
    }

    /// The symbol whose value is the result and is already where the result goes, as `Expr` is in
    /// `Atom -> "(" Expr ")"`. It must be the rule's only symbol on that stack.
    fn staying_symbol(&self) -> Option<usize> {
        let Operand::Symbol(result) = self.rule.recipe.result else { return None };
        let target = self.place.stack()?;
        if self.storage.place(self.rule.right[result]) != Place::Stack(target) {
            return None;
        }
        let mut on_target = 0;
        for (at, &symbol) in self.rule.right.iter().enumerate() {
            if !self.is_growing_list(at) && self.storage.place(symbol).stack() == Some(target) {
                on_target += 1;
            }
        }
        (on_target == 1).then_some(result)
    }

    /// Whether the left side's span is made in place, from those of the first symbol and the last.
    fn merges_spans(&self) -> bool {
        let Some(whole) = &self.kept_span else { return false };
        self.context.optimizations.merged_spans
            && !whole.is_empty()
            && (whole.len() == 1 || !(self.can_be_empty(0) || self.can_be_empty(whole.end - 1)))
    }

    /// One statement for the spans of all symbols, with a variable for each that is read.
    fn pop_spans(&self, read: &[usize]) -> TokenStream {
        let mut patterns = Vec::new();
        for (at, &symbol) in self.rule.right.iter().enumerate() {
            if read.contains(&at) {
                patterns.push(span_variable(at).into_token_stream());
            } else if self.storage.has_span(symbol) {
                patterns.push(quote!(_));
            }
        }
        let call = match (patterns.len(), self.merges_spans()) {
            (0, _) => return TokenStream::new(),
            (1, true) if read.is_empty() => return TokenStream::new(),
            (1, true) => quote!(peek),
            (_, true) => quote!(merge),
            (_, false) => quote!(take_all),
        };
        quote!(let [#(#patterns),*] = __values.spans.#call();)
    }

    /// Takes the values and the ends, and gives the symbols whose spans the recipe and the ends need.
    fn pop_symbols(&self, staying: Option<usize>, code: &mut TokenStream) -> Vec<usize> {
        let mut spans_read = Vec::new();
        for range in &self.needs.spans {
            spans_read.extend(self.storage.span_sources(self.rule, range.clone()));
        }
        let mut edges_read = self.needs.edges.clone();
        if self.keeps_ends() {
            edges_read.extend(self.storage.edge_sources(self.rule));
        }
        for (at, &symbol) in self.rule.right.iter().enumerate().rev() {
            if !self.storage.has_ends(symbol) {
                spans_read.extend(edges_read.contains(&at).then_some(at));
            } else if edges_read.contains(&at) {
                let variable = ends_variable(at);
                code.extend(quote!(let #variable = __rt::pop(&mut __values.ends);));
            } else {
                code.extend(quote!(__values.ends.pop();));
            }
            let stays = staying == Some(at) || self.is_growing_list(at);
            let place = if stays { Place::Nowhere } else { self.storage.place(symbol) };
            if !self.needs.symbols[at] {
                code.extend(discard(self.context, place));
            } else if let Some(popped) = pop(self.context, place) {
                let variable = symbol_variable(at);
                code.extend(quote!(let #variable = #popped;));
            }
        }
        spans_read
    }

    fn push_result(&self, staying: Option<usize>, code: &mut TokenStream) {
        let Some(target) = self.place.stack() else { return };
        let stack = stack(self.context, target);
        let result = value_of(self.context, &self.rule.recipe, &self.rule.recipe.result, self);
        match (self.place, self.role) {
            // The list is one `Vec` on its stack.
            (Place::Stack(_), Role::FirstItem) => {
                code.extend(quote!(#stack.push(__rt::Vec::from([#result]));));
            }
            (Place::Stack(_), Role::NextItem) => {
                code.extend(quote!(__rt::top(&mut #stack).push(#result);));
            }
            _ if staying.is_some() => {}
            _ => code.extend(quote!(#stack.push(#result);)),
        }
        match (self.place, self.role) {
            (Place::Items(_), Role::NextItem) => {
                code.extend(quote!(*__rt::top(&mut __values.lengths) += 1;));
            }
            (Place::Items(_), _) => code.extend(quote!(__values.lengths.push(1);)),
            _ => {}
        }
    }

    fn can_be_empty(&self, at: usize) -> bool {
        self.storage.can_be_empty(self.rule.right[at])
    }

    /// What goes on the stack of spans for some symbols. Unlike a span, it tells "no token" from a
    /// token of no length.
    fn extent(&self, range: Range<usize>) -> TokenStream {
        let sources = self.storage.span_sources(self.rule, range);
        let spans: Vec<Ident> = sources.iter().copied().map(span_variable).collect();
        match &spans[..] {
            [] => quote!(__rt::no_token(__values.last_end)),
            [first, last] if !sources.iter().any(|&at| self.can_be_empty(at)) => {
                quote!(__rt::span(#first.start, #last.end))
            }
            // Only at run time is it known which of these have no token, and so do not count.
            [first, rest @ ..] => {
                let mut joined = quote!(#first);
                for next in rest {
                    joined = quote!(__rt::join_spans(#joined, #next));
                }
                joined
            }
        }
    }
}

impl Inputs for Reduction<'_> {
    fn symbol(&self, at: usize) -> TokenStream {
        match self.storage.place(self.rule.right[at]) {
            Place::Nowhere => quote!(()),
            Place::Stack(_) | Place::Items(_) => symbol_variable(at).into_token_stream(),
        }
    }

    fn span(&self, range: Range<usize>) -> TokenStream {
        let empty_at = |offset: TokenStream| quote!(__rt::span(#offset, #offset));
        if self.rule.right.is_empty() {
            empty_at(quote!(__values.last_end))
        } else if range.end == 0 {
            let next = self.span(0..1);
            empty_at(quote!(#next.start))
        } else if range.is_empty() {
            let previous = span_variable(range.start - 1);
            empty_at(quote!(#previous.end))
        } else if range.clone().all(|at| self.can_be_empty(at)) {
            let extent = self.extent(range);
            quote!(__rt::as_span(#extent))
        } else {
            self.extent(range)
        }
    }

    fn edge(&self, side: Side, at: usize) -> TokenStream {
        let has_ends = self.storage.has_ends(self.rule.right[at]);
        let variable = if has_ends { ends_variable(at) } else { span_variable(at) };
        match side {
            Side::Start => quote!(#variable.start),
            Side::End => quote!(#variable.end),
        }
    }

    fn next_start(&self) -> TokenStream {
        quote!(__values.next_start)
    }

    fn deferred(&self, step: &Deferred) -> TokenStream {
        let value = |operand| value_of(self.context, &self.rule.recipe, operand, self);
        match step {
            Deferred::Begin => quote!(__values.held.begin()),
            Deferred::Value(operand, value_type) => {
                let (stack, value) = (held_stack(self.context, *value_type), value(operand));
                quote!(#stack.push(#value))
            }
            Deferred::Span(operand) => {
                let extent = if let Operand::Span(range) = operand {
                    self.extent(range.clone())
                } else {
                    value(operand)
                };
                quote!(__values.held.spans.push(#extent))
            }
            Deferred::Edges(edges, symbol) => {
                let offsets = edges.iter().map(|edge| match *edge {
                    Operand::Edge(side, at) => self.edge(side, at),
                    _ => value(edge),
                });
                let symbol = number(*symbol);
                quote!(__values.held.put_edges(#(#offsets,)* #symbol))
            }
            Deferred::Choice(choice) => {
                let choice = number(*choice);
                quote!(__values.held.choices.push(#choice))
            }
            Deferred::Replay(replay, span) => {
                let whole_span = (*span != Operand::Unit).then(|| value(span));
                let counts_symbols = whole_span.is_some() || replay.has_positions();
                Replayer { context: self.context, whole_span, counts_symbols, scopes: Vec::new() }
                    .value(replay)
            }
        }
    }
}
