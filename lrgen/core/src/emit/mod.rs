//! Writes a parser as a Rust module.
//!
//! ```text
//! pub mod calc {          only what the user may name
//!     mod __parser {      sees the parent's items; all that it defines begins with `__`
//!         the functions and types that the user calls     entries/
//!         the user's actions                              actions
//!         the value stacks                                stacks, storage, texts
//!         what a shift and a reduction do to them         semantics, shifts, reduce, reductions,
//!                                                         steps, replay, inlining
//!         the lexer, or the terminals of external tokens  scanner, flow, classifier
//!         the names of tokens                             tokens
//!         the tables                                      tables, statics, records
//!         the module of typed views                       views
//!     }
//! }
//! ```
//!
//! All of these read one `Context`. A file is written for people too, so it gets comments and
//! names that the macro's expansion does without (`Route`).

mod actions;
mod classifier;
mod context;
mod entries;
mod flow;
#[cfg(feature = "files")]
mod format;
mod generics;
mod guard;
mod inlining;
mod lints;
mod nesting;
mod records;
mod reduce;
mod reductions;
mod references;
mod replay;
mod route;
mod scanner;
mod semantics;
mod shifts;
mod spelling;
mod stacks;
mod statics;
mod steps;
mod storage;
#[cfg(feature = "files")]
mod syntax;
mod tables;
mod texts;
mod tokens;
mod views;

#[cfg(feature = "files")]
pub use format::format_module;
pub use references::references;
#[cfg(feature = "files")]
pub use syntax::check_syntax;

use crate::diagnostic::{Diagnostic, SourceFile};
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::lower::Code;
use crate::plan::Plan;
use crate::rust::{Header, Requirement};
use crate::settings::{Notation, Optimizations};
use context::Context;
use entries::{Bodies, Items};
use generics::Generics;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use route::Route;
use spelling::{one_line, string};
use storage::Storage;
use tokens::TokenNames;

/// A module that has been written.
pub struct Module {
    /// All of it for the macro. For a file, `format_module` puts the other two in.
    pub whole: TokenStream,
    /// The items that depend on the runtime's version.
    pub parser: TokenStream,
    /// The text of the tables.
    pub tables: String,
}

/// Writes the module of one grammar.
pub struct Emitter<'a> {
    context: Context<'a>,
}

impl<'a> Emitter<'a> {
    /// With the grammar's `file` the module is meant for a file, and without it for the macro.
    pub fn new(code: &'a Code, file: Option<&SourceFile>, optimizations: Optimizations) -> Self {
        Self { context: Context::new(code, Route::new(file), optimizations) }
    }

    /// The module with its entry functions but no parser, so that an error causes no others.
    pub fn stubs(&self) -> TokenStream {
        let mut stubs = entries::write(&self.context, Bodies::Stubs);
        stubs.inner.extend(views::write(&self.context));
        self.module("none", "The grammar has errors.", stubs)
    }

    /// The module, under the check of the runtime's version.
    pub fn parser(
        &self,
        grammar: &Grammar,
        lexer: Option<&Lexer>,
        plan: &Plan,
    ) -> Result<Module, Diagnostic> {
        let context = &self.context;
        let storage = context
            .features
            .values
            .then(|| Storage::new(grammar, context.code, context.optimizations));
        let tables = tables::write(context, grammar, lexer, plan, storage.as_ref())?;
        let mut token_names = TokenNames::new(grammar, &context.route);

        let Items { inner: mut parser, exports } = entries::write(context, Bodies::Real);
        if let Some(storage) = &storage {
            parser.extend(semantics::write(context, grammar, storage, &mut token_names));
        }
        match lexer {
            Some(lexer) => {
                let coded = scanner::coded_module(context, &lexer.view(), &mut token_names);
                let scanner = scanner::write(context);
                parser = quote!(#coded #parser #scanner);
            }
            None => parser.extend(classifier::write(context, &mut token_names)),
        }
        parser.extend(token_names.constants());

        parser.extend(views::write(context));

        let mut stubs = entries::write(context, Bodies::Stubs).inner;
        stubs.extend(context.code.views.as_ref().map(|_| {
            quote!(
                #[doc(hidden)]
                pub mod __ast {}
            )
        }));
        let inner = match context.route {
            Route::Macro => guard::call(&parser, &tables, &stubs)?,
            Route::File { .. } => guard::placeholder(&stubs),
        };
        let whole = self.module(plan.engine().name(), &plan.reason, Items { inner, exports });
        Ok(Module { whole, parser, tables })
    }

    /// The two modules around the items.
    fn module(&self, engine: &str, reason: &str, items: Items) -> TokenStream {
        let Items { inner, exports } = items;
        let Context { code, whole_error, .. } = &self.context;
        let Header { attributes, visibility, name, .. } = &code.header;
        let uses = code.uses.iter().map(|line| line.tokens.clone());
        let docs = engine_docs(engine, reason);
        let reason = string(reason);
        let error_lints = lints::error_alias(&self.context);
        let Generics { declared, bounds, .. } = Generics::named_in(&code.header, whole_error);
        let bound_lints = lints::of_bounds(&code.header);
        let runtime = &code.runtime;
        let requirements = code.requirements.iter().map(require);
        let path = self.context.nesting.path();
        let parser = self.context.nesting.around(&quote! {
            #[allow(unused_imports)]
            use #runtime::{__generated_for, __private as __rt};
            #(#uses)*
            #(#requirements)*

            /// Why a parse failed, and where.
            #error_lints
            pub type __Error #declared #bounds = #whole_error;

            #inner
        });
        // A grammar without a header is named after its file, as `SQLiteParser.g4` is.
        let is_named_by_file = self.context.code.settings.notation != Notation::Typed;
        let name_lint = (is_named_by_file && name.to_string().contains(char::is_uppercase))
            .then(|| quote!(#[allow(non_snake_case)]));
        quote! {
            #attributes
            #docs
            #name_lint
            #bound_lints
            #visibility mod #name {
                #[allow(unused_imports)]
                pub use #path::__Error as Error;
                #exports

                /// The engine that runs this parser: `"lr"`, `"floyd"` or `"earley"`.
                #[allow(dead_code)]
                pub const ENGINE: &str = #engine;

                /// Why it is that engine.
                #[allow(dead_code)]
                pub const ENGINE_REASON: &str = #reason;

                #parser
            }
        }
    }
}

/// An error for the builds in which the predicate does not hold.
fn require(requirement: &Requirement) -> TokenStream {
    let Requirement { predicate, subject } = requirement;
    let predicate = &predicate.tokens;
    let message = string(&format!(
        "`#[cfg({predicate})]` cannot leave out {subject}: the parser's tables are built before rustc knows whether that holds\n\
         help: put the `#[cfg]` on the whole grammar, or use `cfg!` in an action"
    ));
    let span =
        predicate.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
    let error = quote_spanned!(span => ::core::compile_error!(#message););
    quote!(#[cfg(not(#predicate))] #error)
}

/// The module's last paragraph. The reason quotes the grammar, so it stands in a fence that is
/// longer than any run of backticks in it: it must not become Markdown, or a doc test.
fn engine_docs(engine: &str, reason: &str) -> TokenStream {
    let fence = "`".repeat(3 + reason.matches('`').count());
    let lines = [
        String::new(),
        format!(" This parser runs on the `{engine}` engine:"),
        format!(" {fence}text"),
        format!(" {}", one_line(reason)),
        format!(" {fence}"),
    ];
    quote!(#(#[doc = #lines])*)
}
