//! Writes `__Values`, which has one stack for each type, and the expressions that use it.
//!
//! Those expect a variable `__values`.

use super::context::Context;
use super::generics::Generics;
use super::inlining::Inlining;
use super::lints;
use super::spelling::mentions;
use super::storage::{Place, Storage};
use super::texts::{Texts, holds_text, list_needs};
use crate::grammar::{Grammar, NonterminalKind, TypeId};
use crate::support::Interner;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The stack of a type.
pub fn stack(context: &Context<'_>, value_type: TypeId) -> TokenStream {
    let name = &context.stack_names[value_type];
    quote!(__values.#name)
}

/// The expression that takes a symbol's value off the stacks.
pub fn pop(context: &Context<'_>, place: Place) -> Option<TokenStream> {
    let stack = stack(context, place.stack()?);
    Some(match place {
        Place::Items(_) => quote!(#stack.take_list(__rt::pop(&mut __values.lengths))),
        _ => quote!(#stack.take()),
    })
}

/// The statement that drops a symbol's value where it lies.
pub fn discard(context: &Context<'_>, place: Place) -> Option<TokenStream> {
    let stack = stack(context, place.stack()?);
    Some(match place {
        Place::Items(_) => quote!(#stack.discard(__rt::pop(&mut __values.lengths));),
        _ => quote!(#stack.discard(1);),
    })
}

fn held_name(context: &Context<'_>, value_type: TypeId) -> Ident {
    format_ident!("held_{}", context.stack_names[value_type])
}

/// The stack on which tails put values of a type aside.
pub fn held_stack(context: &Context<'_>, value_type: TypeId) -> TokenStream {
    let name = held_name(context, value_type);
    quote!(__values.#name)
}

/// The body of a method of `__Reducer`, with `__values` in front if it uses that.
pub fn with_values(body: TokenStream) -> TokenStream {
    if mentions(&body, "__values") { quote!(let __values = &mut *self.values; #body) } else { body }
}

/// The struct and its constructor.
pub fn write(context: &Context<'_>, grammar: &Grammar, storage: &Storage<'_>) -> TokenStream {
    let stacked: Interner<TypeId> =
        grammar.symbols().filter_map(|symbol| storage.place(symbol).stack()).collect();
    let mut held: Interner<TypeId> = Interner::default();
    for rule in grammar.rules.iter() {
        rule.recipe.visit(&mut |_| {}, &mut |value_type| _ = held.insert(value_type));
    }
    let mut names: Vec<Ident> = stacked.iter().map(|&id| context.stack_names[id].clone()).collect();
    names.extend(held.iter().map(|&id| held_name(context, id)));
    let ids: Vec<TypeId> = stacked.iter().chain(held.iter()).copied().collect();
    let types: Vec<_> = ids.iter().map(|&id| context.stored_type(id)).collect();
    let is_called =
        (Inlining::of(grammar, context.optimizations) == Inlining::Sparing).then(|| quote!(, true));
    let has_tails = grammar.nonterminals.iter().any(|one| one.kind == NonterminalKind::Tail);
    let held_field = has_tails.then(|| quote!(held: __rt::Held,));
    let held_value = has_tails.then(|| quote!(held: __rt::Held::new(),));
    let needs = matches!(context.texts, Texts::Window)
        .then(|| needs_method(context, &names, &ids, has_tails));
    let type_lints = lints::of_types(&quote!(#(#types)*));
    let Generics { declared, applied, bounds, phantom, .. } = &context.generics;
    let (mut more_fields, mut more_values) = (TokenStream::new(), TokenStream::new());
    if storage.has_positions() {
        let about = context.route.comment(|| {
            "For `@L` and `@R`: where those symbols lie that can end in an empty rule, and where the next token starts.".into()
        });
        more_fields.extend(quote!(#about ends: __rt::Vec<__rt::Span>, next_start: __rt::usize,));
        more_values.extend(quote!(ends: __rt::Vec::new(), next_start: 0,));
    }
    if context.code.has_skipped {
        more_fields.extend(quote!(skips: __rt::Skips,));
        more_values.extend(quote!(skips: __rt::Skips::new(),));
    } else if storage.describes_errors() {
        more_fields.extend(quote!(mistake: __rt::Mistake,));
        more_values.extend(quote!(mistake: __rt::Mistake::new(),));
    }
    let [about_values, about_lengths, about_spans, about_last_end] = [
        "What is kept of the symbols on the parser's stack. Each type of value has its own stack.",
        "The length of each list whose items lie on the stack of their type.",
        "The spans of those symbols that some action or error needs.",
        "The end of the last token, which is where an empty rule stands.",
    ]
    .map(|text| context.route.comment(|| text.into()));
    quote! {
        #about_values
        #[allow(dead_code, #type_lints)]
        struct __Values #declared #bounds {
            #(#names: __rt::Stack<#types #is_called>,)*
            #held_field
            #about_lengths
            lengths: __rt::Vec<__rt::usize>,
            #about_spans
            spans: __rt::Stack<__rt::Span>,
            #about_last_end
            last_end: __rt::usize,
            #more_fields
            lifetimes: #phantom,
        }

        #[allow(clippy::elidable_lifetime_names)]
        impl #declared __Values #applied #bounds {
            const fn new() -> Self {
                Self {
                    #(#names: __rt::Stack::new(),)*
                    #held_value
                    lengths: __rt::Vec::new(),
                    spans: __rt::Stack::new(),
                    last_end: 0,
                    #more_values
                    lifetimes: ::core::marker::PhantomData,
                }
            }

            #needs
        }
    }
}

/// The method `needs`, which tells a push parser's window what it must not forget.
fn needs_method(
    context: &Context<'_>,
    names: &[Ident],
    types: &[TypeId],
    has_tails: bool,
) -> TokenStream {
    let mut body = TokenStream::new();
    for (name, &id) in names.iter().zip(types) {
        if holds_text(context.code, id) {
            body.extend(list_needs(context.code, id, &quote!(&*self.#name)));
        }
    }
    if has_tails {
        body.extend(quote!(__needs.places(&self.held.spans);));
    }
    quote! {
        fn needs(&self, mut __needs: __rt::Needs) -> __rt::Needs {
            #body
            __needs.places(&self.spans);
            __needs.place(self.last_end);
            __needs
        }
    }
}
