//! Splits text into tokens: a scanner finds each match, and the lexer applies its effects.
//!
//! | File | Job |
//! |---|---|
//! | `scanner`, `runs`, `keywords` | The common paths of the DFA, as generated code. |
//! | `tables`, `matching`, `looks` | All other matches, by the tables. |
//! | `memory` | Keeps those linear. |
//! | `broken` | Looks into text that is no token. |
//! | `source`, `effects`, `modes`, `cellar`, `nested` | The lexer of a whole text, with modes, `%finish` and `%nested`. |
//! | `indentation`, `lines` | The rules of `%indent`, and the lexer's part in them. |
//! | `hook` | The source that shows each token to the user's function. |
//! | `pieces`, `wait` | The lexer of a push parser, and what keeps that linear. |

mod broken;
mod cellar;
mod effects;
mod hook;
mod indentation;
mod keywords;
mod lines;
mod looks;
mod matching;
mod memory;
mod modes;
mod nested;
mod pieces;
mod runs;
mod scanner;
mod source;
mod tables;
mod wait;

pub use hook::{Hooked, with_hook};
pub use indentation::{IndentTables, nesting};
pub use keywords::{Keywords, LONGEST_FOLDED};
pub use looks::{LookTables, behind, may_follow_word_or_line};
pub use pieces::Cut;
pub(crate) use pieces::{Bookmark, PieceLexer};
pub use runs::{byte_at, pass_spaces, run_in, run_long, run_spaces, run_unrolled, run_wide};
pub use scanner::{BadToken, Finisher, NO_FINISHERS, Scanner, TableScanner, end_of_text};
pub use source::Lexer;
pub use tables::{LexerTables, PackedRows, bracket, mode_switch};
pub(crate) use wait::Wait;
