//! The lexer's part in `%indent`: it shows each match to the rules of indentation, and does as they say.

use super::indentation::{Verdict, Width, nesting};
use super::looks::behind;
use super::scanner::Scanner;
use super::source::{Lexer, Refusal};
use crate::token::{END, INVALID, Token};

/// So much of a line is read to tell whether it could begin a statement.
const GLANCE: usize = 256;

/// What the lexer does after a match.
pub(super) enum Arranged {
    /// It goes on with the match, as it would without `%indent`.
    Match,
    /// It looks for the next.
    Nothing,
    /// It gives this token.
    Token(Token),
}

impl<'input, S: Scanner<'input>> Lexer<S> {
    /// Reads the indentation at the start of a line, or gives an INDENT or DEDENT that is due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lead(&mut self) -> Option<Token> {
        let start = self.offset();
        let mut end = start;
        let due =
            self.indentation.lead(&self.scanner.tables().indent, self.scanner.bytes(), &mut end);
        self.at += end - start;
        due.map(|terminal| Token::new(terminal, start, start))
    }

    /// Does all that a token needs, unless it begins its line or ends it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_within_line(&mut self, terminal: u32) -> bool {
        let tables = &self.scanner.tables().indent;
        if terminal == END || terminal == tables.newline || !self.indentation.has_begun() {
            return false;
        }
        self.indentation.at_token();
        self.indentation.after_token(tables, terminal);
        true
    }

    /// Decides on a match, which has its outcome in place of a terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn arrange(&mut self, scanned: Token) -> Arranged {
        let scanner = self.scanner;
        let (tables, input) = (scanner.tables(), scanner.bytes());
        let (start, end) = (scanned.span.start, scanned.span.end);
        let verdict = if scanned.terminal == tables.indent.newline {
            let mode = self.modes.current;
            match input.get(start) {
                Some(b'\\') => self.indentation.at_joint(self.piece.base + end),
                _ => self.indentation.at_break(|| statement_at(scanner, mode, end)),
            }
        } else if scanned.terminal == END {
            self.indentation.at_end(&tables.indent, self.piece.base + end)
        } else if self.has_effects(scanned) && tables.terminal_of(scanned.terminal) == tables.skip {
            Verdict::Keep
        } else {
            self.indentation.at_token()
        };
        match verdict {
            Verdict::Keep => Arranged::Match,
            Verdict::Drop => Arranged::Nothing,
            Verdict::ReadAgain => {
                self.go_back(start);
                Arranged::Nothing
            }
            Verdict::Refuse(message) => {
                let token = Token::new(INVALID, start, start);
                self.go_back(start);
                self.refuse(token.span, Refusal::Message(message));
                Arranged::Token(token)
            }
            Verdict::Precede(terminal) => Arranged::Token(Token { terminal, ..scanned }),
        }
    }

    /// Notes a token that a match has become.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count_brackets(&mut self, token: Token) {
        let tables = &self.scanner.tables().indent;
        if tables.is_used() {
            self.indentation.after_token(tables, token.terminal);
        }
    }
}

/// The width of the line at this offset, unless it is blank or a comment, or begins by closing a bracket.
#[cold]
#[inline(never)]
fn statement_at<'input>(scanner: impl Scanner<'input>, mode: u32, at: usize) -> Option<Width> {
    let (tables, input) = (scanner.tables(), scanner.bytes());
    let mut width = Width::default();
    let start = width.measure(input, at);
    let near = &input[..input.len().min(start + GLANCE)];
    let first = tables.terminal_of(
        tables
            .read(
                near,
                tables.start(mode, tables.behind(input, start, behind::OTHER)),
                start,
                &mut None,
            )
            .outcome,
    );
    let is_token = first != tables.skip && first != tables.indent.newline;
    (is_token && tables.indent.nesting.get(first) != nesting::CLOSES).then_some(width)
}
