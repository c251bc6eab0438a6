//! What a match does beyond being a token: `%finish`, `%nested`, switches of mode, named skips and `%more`.

use super::lines::Arranged;
use super::nested::{closed_length, loosely_closed_length};
use super::scanner::Scanner;
use super::source::{Lexer, Refusal};
use crate::engine::Source;
use crate::named_skips::NamedSkip;
use crate::span::Span;
use crate::token::{END, INVALID, Token};

const BAD_LENGTH: &str = "the token's `%finish` function gave a length that does not fit";

impl<'input, S: Scanner<'input>> Lexer<S> {
    /// What a match comes to. In a mode that must be closed, an empty `INVALID` token comes before the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn token_of(&mut self, scanned: Token, kept: &mut Option<Span>) -> Option<Token> {
        let scanner = self.scanner;
        let tables = scanner.tables();
        if tables.has_brackets()
            && scanned.terminal == END
            && self.modes.unclosed().is_some()
            && !self.has_ended
        {
            self.has_ended = true;
            return Some(Token { terminal: INVALID, span: scanned.span });
        }
        if tables.indent.is_used() {
            match self.arrange(scanned) {
                Arranged::Match => {}
                Arranged::Nothing => return None,
                Arranged::Token(token) => return Some(token),
            }
        }
        if tables.has_sequels() {
            return self.join(scanned, kept);
        }
        let token = if self.has_effects(scanned) { self.apply_effects(scanned)? } else { scanned };
        self.count_brackets(token);
        Some(token)
    }

    /// The same where a match can go on with the text that earlier ones have kept.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn join(&mut self, scanned: Token, kept: &mut Option<Span>) -> Option<Token> {
        let tables = self.scanner.tables();
        let token = match tables.empty_matches.try_get(2 * self.modes.current + 1) {
            Some(terminal @ 1..) if scanned.terminal == END && kept.is_some() => {
                Token { terminal, ..scanned }
            }
            _ => scanned,
        };
        let goes_on = |kept: &Span| kept.end == token.span.start && token.terminal != END;
        let start = kept.filter(goes_on).map_or(token.span.start, |kept| kept.start);
        let is_continued = tables.is_continued(token.terminal);
        match if self.has_effects(token) { self.apply_effects(token) } else { Some(token) } {
            Some(token) if token.terminal == INVALID => Some(token),
            Some(token) => Some(Token::new(token.terminal, start, token.span.end)),
            None => {
                *kept = is_continued.then(|| Span { start, end: self.offset() });
                None
            }
        }
    }

    /// In generated code the first test is a constant, which removes all that effects need.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_effects(&self, scanned: Token) -> bool {
        let tables = self.scanner.tables();
        !tables.special_terminals.is_empty() && scanned.terminal > tables.skip
    }

    /// Applies what a special pattern does. None if it is skipped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply_effects(&mut self, scanned: Token) -> Option<Token> {
        let scanner = self.scanner;
        let tables = scanner.tables();
        let special = scanned.terminal - tables.skip - 1;
        let mut span = scanned.span;
        if let Some(function) = tables.special_finishers.get(special).checked_sub(1) {
            let (length, mut refusal) = match scanner.finish(function, span) {
                Ok(length) => (length, None),
                Err(bad) => (bad.length, Some(bad.message)),
            };
            match span.end.checked_add(length) {
                Some(end) if tables.is_boundary(scanner.bytes(), end) => {
                    span.end = end;
                    self.at += length;
                }
                _ => refusal = Some(BAD_LENGTH),
            }
            if let Some(message) = refusal {
                self.refuse(span, Refusal::Message(message));
                return Some(Token { terminal: INVALID, span });
            }
        }
        if let Some(delimiters) = tables.delimiters(special) {
            let rest = &scanner.bytes()[span.end..];
            let length = match tables.nests_loosely {
                true => loosely_closed_length(scanner.bytes(), span, delimiters),
                false => closed_length(rest, delimiters),
            };
            span.end += length.unwrap_or(rest.len());
            self.at += span.end - scanned.span.end;
            if length.is_none() {
                self.refuse(span, Refusal::Unclosed(scanned.terminal, scanned.span.end));
                return Some(Token { terminal: INVALID, span });
            }
        }
        if tables.has_modes() {
            self.switch_mode(special, tables.special_switches.get(special), span);
            if tables.has_sequels() {
                for switch in tables.special_sequels.get(special) {
                    self.switch_mode(special, switch, span);
                }
            }
        }
        if let Some(number @ 1..) = tables.special_names.try_get(special)
            && let Some(skips) = &self.named_skips
            && (tables.empty_matches.is_empty() || span.start < span.end)
        {
            skips.note(NamedSkip { number: number - 1, span });
        }
        let terminal = tables.special_terminals.get(special);
        if terminal == tables.skip { None } else { Some(Token { terminal, span }) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn switch_mode(&mut self, special: u32, switch: u32, span: Span) {
        let base = self.piece.base;
        let in_input = Span { start: base + span.start, end: base + span.end };
        self.modes.switch(self.scanner.tables(), special, switch, in_input);
        if self.follows_recovery()
            && let Some(cellar) = &self.cellar
        {
            self.modes.balance(cellar);
        }
    }
}
