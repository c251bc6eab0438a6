//! Writes the method `reduce`: a `match` on the rule, which calls one method for each that does something.
//!
//! Without optimisation, rustc gives every variable of a function a place of its own in the frame.
//! With all reductions in one function, that frame would grow with the grammar.

use super::context::Context;
use super::inlining::Inlining;
use super::reductions::Reduction;
use super::spelling::{mentions, number};
use super::storage::Storage;
use super::texts::Texts;
use crate::grammar::{Deferred, Grammar, Rule, RuleId, Step, Symbol};
use crate::rust::replace_words;
use crate::support::{Id, Map};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// With more rules than this, and sparing inlining, the `match` is split into functions of this many.
const MOST_ARMS: usize = 1024;

/// The code of all reductions.
pub struct Reduce {
    /// For the trait `Semantics`.
    pub method: TokenStream,
    /// The methods that it calls.
    pub helpers: TokenStream,
    /// Whether one of them reads `last_end`.
    pub needs_last_end: bool,
    /// Whether one of them reads `next_start`.
    pub needs_next_start: bool,
}

/// The methods of the rules that do something.
struct Methods<'a> {
    context: &'a Context<'a>,
    grammar: &'a Grammar,
    code: TokenStream,
    /// By its statements: the name of each.
    names: Map<String, Ident>,
}

impl Methods<'_> {
    /// The call that runs these. A new method gets the rule's comment, and else the call does.
    fn call(
        &mut self,
        id: RuleId,
        statements: TokenStream,
        comment: &mut TokenStream,
    ) -> TokenStream {
        let (context, rule) = (self.context, &self.grammar.rules[id]);
        let key = if context.optimizations.shared_reductions {
            statements.to_string()
        } else {
            id.0.to_string()
        };
        let name = self.names.get_or(key, |_| {
            let name = format_ident!("rule_{}", id.0);
            let inline = if Inlining::of(self.grammar, context.optimizations) == Inlining::Full {
                inline()
            } else if rule.recipe.steps.iter().any(Step::has_effect) {
                quote!(#[inline(never)])
            } else {
                quote!(#[inline])
            };
            let (comment, lints, body) =
                (std::mem::take(comment), lints_of(rule), body(context, statements));
            let rest = if can_fail(rule) {
                quote!(-> __rt::Outcome<Self> { #body __rt::Ok(()) })
            } else {
                quote!({ #body })
            };
            self.code.extend(quote!(#comment #lints #inline fn #name(&mut self) #rest));
            name
        });
        quote!(self.#name())
    }
}

fn can_fail(rule: &Rule) -> bool {
    let mut can_fail = false;
    let mut on_step =
        |step: &Step| can_fail |= matches!(step, Step::Call { fails_at: Some(_), .. });
    rule.recipe.visit(&mut on_step, &mut |_| {});
    can_fail
}

/// The arms of one `match` on the rule.
#[derive(Clone, Default)]
struct Arms {
    plain: TokenStream,
    /// In a large grammar, those that give a result. They share one `?`, since each is much work for rustc.
    fallible: TokenStream,
}

fn inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

impl Reduce {
    /// Writes them.
    pub fn new(context: &Context<'_>, grammar: &Grammar, storage: &Storage<'_>) -> Self {
        let is_large = Inlining::of(grammar, context.optimizations) == Inlining::Sparing;
        let most_arms = if is_large { MOST_ARMS } else { grammar.rules.len() };
        let mut parts = vec![Arms::default(); grammar.rules.len().div_ceil(most_arms)];
        let mut methods =
            Methods { context, grammar, code: TokenStream::new(), names: Map::default() };
        let mut needs_last_end = false;
        let mut needs_next_start = false;
        for (id, rule) in grammar.rules.entries() {
            if grammar.is_goal_rule(id) {
                continue;
            }
            let reduction = Reduction::new(context, grammar, storage, rule);
            needs_last_end = needs_last_end || reduction.needs_last_end();
            needs_next_start = needs_next_start || reduction.needs_next_start();
            let statements = reduction.statements();
            if statements.is_empty() && is_large {
                continue;
            }
            let mut comment = context.route.comment(|| grammar.show_rule(id));
            let call = (!statements.is_empty()).then(|| methods.call(id, statements, &mut comment));
            let symbol = number(grammar.number(Symbol::Nonterminal(rule.left)));
            let length = number(rule.right.len() as u64);
            let arm = match call {
                Some(call) if is_large => call,
                Some(call) if can_fail(rule) => quote!({ #call?; __rt::shape(#symbol, #length) }),
                Some(call) => quote!({ #call; __rt::shape(#symbol, #length) }),
                None => quote!(__rt::shape(#symbol, #length)),
            };
            let pattern = number(id.0);
            let Arms { plain, fallible } = &mut parts[id.index() / most_arms];
            let arms = if is_large && can_fail(rule) { fallible } else { plain };
            arms.extend(quote!(#comment #pattern => #arm,));
        }

        let error = &context.user_error;
        let signature = quote!((&mut self, __rule: __rt::u32) -> __rt::Reduced<#error>);
        let mut helpers = methods.code;
        let body = match &parts[..] {
            [Arms { plain, .. }] if !is_large => {
                quote!(__rt::Ok(match __rule { #plain _ => __SYMBOLS.shape(__rule), }))
            }
            [arms] => run_and_look_up(arms),
            _ => call_parts(&parts, &signature, &mut helpers),
        };
        let inline = inline();
        let method = quote! {
            #inline
            #[allow(clippy::inline_always, clippy::too_many_lines, clippy::match_same_arms)]
            fn reduce #signature { #body }
        };
        Self { method, helpers, needs_last_end, needs_next_start }
    }
}

fn body(context: &Context<'_>, statements: TokenStream) -> TokenStream {
    let needs_texts = matches!(context.texts, Texts::Window) && mentions(&statements, "__texts");
    let texts = needs_texts.then(|| quote!(let __texts = &self.tokens;));
    // A variable for it would be one more line in each of hundreds of methods.
    let body =
        replace_words(statements, &mut |word, _| (word == "__values").then(|| quote!(self.values)));
    quote!(#texts #body)
}

/// A replay is nested blocks, which are as long and as alike as the alternative's parts.
fn lints_of(rule: &Rule) -> Option<TokenStream> {
    let is_replay = |step: &Step| matches!(step, Step::Deferred(Deferred::Replay(..)));
    rule.recipe.steps.iter().any(is_replay).then(|| {
        quote! {
            #[allow(
                clippy::too_many_lines, clippy::match_same_arms, clippy::single_match_else,
                clippy::single_match, clippy::let_and_return
            )]
        }
    })
}

fn match_or_look_up(scrutinee: &TokenStream, arms: &TokenStream) -> TokenStream {
    let look_up = quote!(__rt::Ok(__SYMBOLS.shape(__rule)));
    if arms.is_empty() { look_up } else { quote!(match #scrutinee { #arms _ => #look_up, }) }
}

/// For the arms of a large grammar, which give no shapes.
fn run_and_look_up(Arms { plain, fallible }: &Arms) -> TokenStream {
    let mut run = (!plain.is_empty())
        .then(|| quote!(#[allow(clippy::single_match)] match __rule { #plain _ => {} }));
    if !fallible.is_empty() {
        run = Some(quote! {
            #[allow(clippy::single_match_else)]
            let __outcome = match __rule { #fallible _ => { #run __rt::Ok(()) } };
            __outcome?;
        });
    }
    quote!(#run __rt::Ok(__SYMBOLS.shape(__rule)))
}

/// Adds a method for each part to the helpers, and gives the code that picks one.
fn call_parts(parts: &[Arms], signature: &TokenStream, helpers: &mut TokenStream) -> TokenStream {
    let mut calls = TokenStream::new();
    for (index, arms) in parts.iter().enumerate() {
        if arms.plain.is_empty() && arms.fallible.is_empty() {
            continue;
        }
        let name = format_ident!("reduce_{index}");
        let index = number(index as u64);
        let body = run_and_look_up(arms);
        calls.extend(quote!(#index => self.#name(__rule),));
        helpers.extend(
            quote!(#[inline(never)] #[allow(clippy::too_many_lines, clippy::match_same_arms)] fn #name #signature { #body }),
        );
    }
    let size = number(MOST_ARMS as u64);
    match_or_look_up(&quote!(__rule / #size), &calls)
}
