//! The engines that parsers made by lrgen run on, and the types that those parsers return.
//!
//! A program depends on this crate beside `lrgen-macros`, or beside `lrgen` as a build dependency.
//! It is `no_std`, needs `alloc`, and has no dependencies.
//!
//! | Type | Comes from |
//! |---|---|
//! | [`Error`] | every entry function |
//! | [`Expected`], [`Note`], [`Rendered`] | the methods of an error |
//! | [`Skipped`] | `@skipped` in a rule |
//! | [`Span`] | `%span` and `@name:` in a rule |
//! | [`Tree`] | `tree_*`, and `parse_*` of a grammar without actions |
//! | [`OwnedTree`], [`Node`], [`Lines`] | the methods of a tree |
//! | [`Views`], [`Walk`] | the module `ast` of a grammar with `%ast` |
//! | [`Forest`] | `forest_*` |
//! | [`Recovered`] | `recover_*` |
//! | [`LocatedError`], [`LocatedRecovered`] | the same functions, with `%extern` and `%position` |
//! | [`lalrpop`] | `@error`, and call sites that were written for LALRPOP |
#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

extern crate alloc;

// Each module imports only from the lines above its own:
//   span, array, numbering, sort
//   token, wording, named_skips
//   symbols
//   error, values
//   engine
//   report
//   tree, lexer, external, stepper
//   resumable
//   recovery, push, lr, floyd, earley
//   general
//   lalrpop
//   located
mod array;
mod earley;
mod engine;
mod error;
mod external;
mod floyd;
mod general;
pub mod lalrpop;
mod lexer;
mod located;
mod lr;
mod named_skips;
mod numbering;
mod push;
mod recovery;
mod report;
mod resumable;
mod sort;
mod span;
mod stepper;
mod symbols;
mod token;
mod tree;
mod values;
mod wording;

pub use earley::{Forest, Reading, Readings, TreeCount};
pub use error::{Error, ErrorKind, Expected, Note, Rendered, Repair};
pub use floyd::FloydRules;
pub use lexer::BadToken;
pub use located::{LocatedError, LocatedRecovered};
pub use recovery::{Recovered, Skipped};
pub use span::Span;
pub use tree::{Children, Lines, Node, NodeKind, OwnedTree, Position, Tree, Views, Walk};

/// Defines the module that `lrgen::build` generated for the grammar of this name.
///
/// The name is the one in the file's `grammar NAME;` header. For a plain or yacc grammar it is the
/// file's name without its ending, or the module's: `my-lang.y` goes by `"my-lang"` and `"my_lang"`.
#[macro_export]
macro_rules! include_parser {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/lrgen/", $name, ".rs"));
    };
}

/// Keeps generated code if it was made for this version. Otherwise keeps only its stubs, so that
/// the advice to regenerate is the one error.
#[doc(hidden)]
#[macro_export]
macro_rules! __generated_for {
    ("0.1.1" { $($parser:tt)* } else { $($stubs:tt)* }) => { $($parser)* };
    ($version:literal { $($parser:tt)* } else { $($stubs:tt)* }) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated for lrgen-runtime ",
            $version,
            ", but the crate uses lrgen-runtime 0.1.1: regenerate it with lrgen 0.1.1",
        ));
        $($stubs)*
    };
}

/// What generated code and the generator need. It changes between any two versions.
#[doc(hidden)]
pub mod __private {
    pub use crate::array::{Array, Lists, Strings, Words};
    pub use crate::earley::{
        EarleyTables, Evaluations, ItemSet, Statistics, position_flags, recursion,
    };
    pub use crate::engine::{
        Edit, Engine, Input, Limits, Outcome, Prefix, Recognizer, Semantics, Source,
    };
    pub use crate::error::{Failure, Fault, Survey};
    pub use crate::external::{Bracketed, External, TokenQueue};
    pub use crate::floyd::{FloydMachine, FloydTables, routine};
    pub use crate::general::{Detour, GeneralTables};
    pub use crate::lalrpop::recovery::{Mistake, RecoveryOf};
    pub use crate::lexer::{
        Cut, Finisher, Hooked, IndentTables, Keywords, LONGEST_FOLDED, Lexer, LexerTables,
        LookTables, NO_FINISHERS, PackedRows, Scanner, TableScanner, behind, bracket, byte_at,
        end_of_text, may_follow_word_or_line, mode_switch, nesting, pass_spaces, run_in, run_long,
        run_spaces, run_unrolled, run_wide, with_hook,
    };
    pub use crate::located::{
        Located, LocatedError, LocatedRecovered, LocatedToken, Numbered, Offsets,
    };
    pub use crate::lr::{Action, Layout, LrTables};
    pub use crate::named_skips::NamedSkips;
    pub use crate::push::{Needs, PieceText, Pieces, TextPush, TokenPush, Window, WindowText};
    pub use crate::recovery::{Skips, recover, recover_tree, recovery_steps};
    pub use crate::report::parse;
    pub use crate::resumable::Resumable;
    pub use crate::sort::{sort, sort_by, sort_by_key};
    pub use crate::symbols::{Shape, Symbols, ViewTables, steering, symbol_flags};
    pub use crate::token::{END, ERROR, INVALID, Token};
    pub use crate::tree::{parse_tree, views};
    pub use crate::values::{
        Held, Reduced, Side, Stack, Text, as_span, at, join_spans, map_list, map_option, no_token,
        pop, shape, span, top, within,
    };
    pub use crate::wording::{Hints, Wording, traits};
    pub use crate::{BadToken, Error, FloydRules, Forest, Reading, Recovered, Skipped, Span, Tree};
    pub use alloc::string::String;
    pub use alloc::vec::Vec;
    pub use core::cell::RefCell;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, u32, u64, usize};
    pub use core::result::Result::{self, Err, Ok};
}
