//! Decides how the stacks hold the text of tokens.
//!
//! Mostly that is as `&'input str`. But a push parser could then forget none of its input. So if it
//! has no other way for `'input` to outlast an action, the stacks hold spans, and an action gets its
//! texts just as it is called:
//!
//! ```text
//! // Call -> names:Sep<NAME, ","> { action }
//! let __0: Vec<Span> = of_str.take_list(…);
//! action_0(map_list(__0, |__item| __texts.at(__item)))
//! ```

use super::generics::words_and_lifetimes;
use super::spelling::number;
use crate::grammar::TypeId;
use crate::lower::{Code, Composite};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

/// Where the semantics finds the text of a token.
pub enum Texts {
    /// In the whole input. There is no push parser of text.
    Whole,
    /// In the pieces of the input, which this type can borrow.
    Pieces(TokenStream),
    /// In a window on the input. The stacks hold spans.
    Window,
}

impl Texts {
    /// The way for a grammar, which may have a push parser.
    pub fn of(code: &Code, has_push: bool) -> Self {
        if !has_push || code.external.is_some() {
            return Self::Whole;
        }
        let header = &code.header;
        let mut lasting: Vec<&TokenStream> = Vec::new();
        lasting.extend(code.entries.iter().map(|entry| &code.types.tokens[entry.value_type]));
        lasting.extend(header.parameters.iter().map(|(_, written)| &written.tokens));
        lasting.extend(code.error_type.iter().map(|written| &written.tokens));
        lasting.extend(code.actions.iter().filter_map(|action| action.result.as_ref()));
        lasting.extend(header.predicates.iter().map(|written| &written.tokens));
        for (id, tokens) in code.types.tokens.entries() {
            if !holds_text(code, id) {
                lasting.push(tokens);
            }
        }
        match lasting.into_iter().find(|tokens| may_borrow(tokens)) {
            Some(culprit) => Self::Pieces(culprit.clone()),
            None => Self::Window,
        }
    }
}

/// A macro could hide the lifetime.
fn may_borrow(written: &TokenStream) -> bool {
    words_and_lifetimes(written).iter().any(|word| word == "'input") || calls_macro(written)
}

fn calls_macro(written: &TokenStream) -> bool {
    let mut is_after_bang = false;
    for token in written.clone() {
        if let TokenTree::Group(group) = &token
            && (is_after_bang || calls_macro(&group.stream()))
        {
            return true;
        }
        is_after_bang = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '!');
    }
    false
}

/// Whether the type is a token's text, or lrgen has made it of one. The limit `nesting` bounds the
/// recursion, here and below.
pub fn holds_text(code: &Code, id: TypeId) -> bool {
    match code.types.composite(id) {
        None => id == TypeId::TEXT,
        Some(&Composite::Option(item) | &Composite::List(item)) => holds_text(code, item),
        Some(Composite::Tuple(fields)) => fields.iter().any(|&field| holds_text(code, field)),
    }
}

fn with_text(code: &Code, id: TypeId) -> Option<&Composite> {
    code.types.composite(id).filter(|_| holds_text(code, id))
}

/// The type with a span in place of each text.
pub fn type_with_spans(code: &Code, id: TypeId) -> TokenStream {
    let inner = |&id: &TypeId| type_with_spans(code, id);
    match with_text(code, id) {
        None if id == TypeId::TEXT => quote!(__rt::Span),
        None => code.types.tokens[id].clone(),
        Some(Composite::Option(item)) => {
            let item = inner(item);
            quote!(__rt::Option<#item>)
        }
        Some(Composite::List(item)) => {
            let item = inner(item);
            quote!(__rt::Vec<#item>)
        }
        Some(Composite::Tuple(fields)) => {
            let fields = fields.iter().map(inner);
            quote!((#(#fields),*))
        }
    }
}

/// Turns a value with spans into the one with their texts. It expects a variable `__texts`.
pub fn look_up(code: &Code, id: TypeId, value: TokenStream) -> TokenStream {
    match with_text(code, id) {
        None if id == TypeId::TEXT => quote!(__texts.at(#value)),
        None => value,
        Some(&Composite::Option(item)) => {
            let item = look_up(code, item, quote!(__item));
            quote!(__rt::map_option(#value, |__item| #item))
        }
        Some(&Composite::List(item)) => {
            let item = look_up(code, item, quote!(__item));
            quote!(__rt::map_list(#value, |__item| #item))
        }
        Some(Composite::Tuple(fields)) => {
            let names: Vec<_> = (0..fields.len()).map(|at| format_ident!("__field_{at}")).collect();
            let fields =
                fields.iter().zip(&names).map(|(&id, name)| look_up(code, id, quote!(#name)));
            quote!({ let (#(#names),*) = #value; (#(#fields),*) })
        }
    }
}

/// The statement that tells `__needs` of each span in some items of this type.
pub fn list_needs(code: &Code, item: TypeId, items: &TokenStream) -> TokenStream {
    let statements = list_needs_of_part(code, item, &TokenStream::new());
    quote!(__needs.each(#items, |__needs, __item| { #statements });)
}

/// The same for the part of `__item` that the path leads to, such as `.0.1`.
fn list_needs_of_part(code: &Code, id: TypeId, path: &TokenStream) -> TokenStream {
    let (value, reference) = if path.is_empty() {
        (quote!(*__item), quote!(__item))
    } else {
        (quote!(__item #path), quote!(&__item #path))
    };
    match with_text(code, id) {
        None if id == TypeId::TEXT => quote!(__needs.text(#value);),
        None => TokenStream::new(),
        Some(&Composite::Option(item) | &Composite::List(item)) => {
            list_needs(code, item, &reference)
        }
        Some(Composite::Tuple(fields)) => {
            let mut statements = TokenStream::new();
            for (at, &field) in fields.iter().enumerate() {
                let at = number(at as u64);
                statements.extend(list_needs_of_part(code, field, &quote!(#path.#at)));
            }
            statements
        }
    }
}
