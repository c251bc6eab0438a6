//! The lexer of a push parser, which gets its text in pieces.
//!
//! Where a piece may be cut anywhere, a match is given out only once no further text could change
//! it: when the DFA has died, or is in a state that nothing leads on from. So of `x = 12` the lexer
//! gives `x` and `=`, and stops before `12`. Generated code never backs up, so each of its matches
//! that ends before the piece does is final. The one that reaches the end is read again by the tables.

use super::indentation::{IndentTables, Indentation};
use super::lines::Arranged;
use super::looks::behind;
use super::memory::Learned;
use super::modes::{MAIN, Modes, SavedModes, foreign_tokens_are_final};
use super::scanner::Scanner;
use super::source::{Lexer, Piece, REREADING, first_offset};
use super::tables::LexerTables;
use crate::engine::Input;
use crate::error::{BYTE_ORDER_MARK, Fault, LONGEST_WORD, is_letter};
use crate::span::Span;
use crate::token::{END, INVALID, Token};
use alloc::vec::Vec;

/// Where a piece of text ends.
#[derive(Clone, Copy, PartialEq, Eq)]
#[doc(hidden)]
pub enum Cut {
    /// Perhaps inside a token.
    Anywhere,
    /// Between two matches.
    AfterToken,
    /// At the end of input.
    AtEnd,
}

/// Where the lexer goes on.
#[derive(Default)]
pub(crate) struct Bookmark {
    pub offset: usize,
    /// How many tokens have been taken.
    count: usize,
    /// The end of the last token that the user wrote.
    pub last_end: usize,
    /// What stands behind it, once any text has been taken or skipped.
    behind: Option<u32>,
    modes: Modes,
    indentation: Indentation,
    /// Without this, each of many errors in one chunk could read all the rest in vain.
    learned: Option<Learned>,
    /// The same for finding where tokens break, as an offset in the whole input.
    diagnosed_to: usize,
}

impl Bookmark {
    /// The match that must be closed before the input can end.
    pub fn unclosed(&self) -> Option<Span> {
        self.modes.unclosed()
    }

    /// The terminals that `%indent` would give if the input ended here, with `END`.
    pub fn closing_terminals(&self, tables: &IndentTables<'_>) -> Vec<u32> {
        self.indentation.closing_terminals(tables, self.offset)
    }

    /// Passes over all text before the offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_to(&mut self, offset: usize) {
        self.offset = offset;
        self.learned = None;
    }

    /// The state of the DFA in which the next match begins.
    pub(super) fn start(&self, tables: &LexerTables<'_>) -> u32 {
        tables.start(self.modes.current, self.behind())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn behind(&self) -> u32 {
        self.behind.unwrap_or(behind::NOTHING)
    }
}

/// Reads one piece, which begins at the bookmark. The spans of its tokens count from the start of the input.
///
/// Calls get the full lexer or the bookmark, and no pointer to this, so that it can stay in registers.
pub(crate) struct PieceLexer<'b, S> {
    scanner: S,
    cut: Cut,
    /// As in the lexer.
    at: usize,
    mode: u32,
    /// The offset of the piece.
    base: usize,
    bookmark: &'b mut Bookmark,
    /// Most pieces are short and have only common tokens, so this is made when it is first needed.
    full: &'b mut Option<FullLexer<S>>,
}

/// Deals with all that generated code leaves. It has borrowed the bookmark's modes and indentation.
pub(crate) struct FullLexer<S> {
    lexer: Lexer<S>,
    /// Where in the piece the text begins that it has held back.
    held: usize,
    /// The start of the last match with effects, and the modes before it.
    last_switch: Option<(usize, SavedModes)>,
}

/// What the full lexer has made of a match.
enum Step {
    Token(Token),
    Skip,
    Pause,
}

impl<'b, 'input, S: Scanner<'input>> PieceLexer<'b, S> {
    /// Reads the scanner's text. `pause` or `take_back` must follow, and they leave `full` empty again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        scanner: S,
        cut: Cut,
        bookmark: &'b mut Bookmark,
        full: &'b mut Option<FullLexer<S>>,
    ) -> Self {
        let at = match bookmark.learned {
            Some(_) => REREADING,
            None => first_offset(scanner.tables(), bookmark.behind()),
        };
        let (mode, base) = (bookmark.modes.current, bookmark.offset);
        Self { scanner, cut, at, mode, base, bookmark, full }
    }

    /// Those of its scanner.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tables(&self) -> &LexerTables<'_> {
        self.scanner.tables()
    }

    /// The next token, or None for ever after the last that is final.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self, mut accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        let scanner = self.scanner;
        let tables = scanner.tables();
        let token = loop {
            if tables.indent.is_used()
                && let Some(due) = self.lead()
            {
                self.note_end(due);
                break due;
            }
            let mode = if tables.has_modes() { self.mode } else { MAIN };
            let scanned = scanner.scan(mode, self.at);
            if let Ok(token) = scanned
                && !tables.indent.is_used()
            {
                if token.terminal == END {
                    if self.cut == Cut::AfterToken {
                        self.at = token.span.end;
                        return None;
                    }
                } else if (self.cut != Cut::Anywhere || token.span.end < scanner.bytes().len())
                    && (tables.special_terminals.is_empty() || token.terminal < tables.skip)
                    && (!tables.contextual || accepts(token.terminal))
                {
                    self.at = token.span.end;
                    self.bookmark.last_end = self.base + token.span.end;
                    break token;
                }
            }
            // As numbers, since a pointer to the match would keep each match out of registers.
            let (outcome, start, end) = match scanned {
                Ok(Token { terminal, span }) => (Some(terminal), span.start, span.end),
                Err(start) => (None, start, start),
            };
            // The same goes for all that `accepts` points to.
            let accepts: &mut dyn FnMut(u32) -> bool =
                if tables.contextual { &mut accepts } else { &mut |_| true };
            let (from, cut) = (self.at, self.cut);
            let full = self.full();
            let step = full.complete(outcome, start, end, from, cut, accepts);
            (self.at, self.mode) = (full.lexer.at, full.lexer.modes.current);
            match step {
                Step::Token(token) => {
                    self.note_end(token);
                    break token;
                }
                Step::Skip => {}
                Step::Pause => return None,
            }
        };
        self.bookmark.count += 1;
        let token = scanner.hook(token);
        Some(Token::new(token.terminal, self.base + token.span.start, self.base + token.span.end))
    }

    /// Notes the end of a token, if the user wrote it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note_end(&mut self, token: Token) {
        let lines = &self.scanner.tables().indent;
        if !(token.span.is_empty() || (lines.is_used() && token.terminal == lines.newline)) {
            self.bookmark.last_end = self.base + token.span.end;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn full(&mut self) -> &mut FullLexer<S> {
        let (scanner, cut, bookmark) = (self.scanner, self.cut, &mut *self.bookmark);
        match &mut *self.full {
            Some(full) => full,
            empty => FullLexer::begin(empty, scanner, cut, bookmark),
        }
    }

    /// See [`Lexer::lead`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lead(&mut self) -> Option<Token> {
        let at = self.at;
        let lexer = &mut self.full().lexer;
        lexer.at = at;
        let due = lexer.lead();
        self.at = lexer.at;
        due
    }

    /// All tokens that it has given are taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pause(&mut self) {
        let read = match self.full {
            Some(_) => FullLexer::end(self.full, self.bookmark),
            None => self.scanner.bytes().len(),
        };
        self.bookmark.offset = self.base + read;
        if read > 0 {
            let last = self.scanner.tables().behind(self.scanner.bytes(), read, behind::OTHER);
            self.bookmark.behind = Some(last);
        }
    }

    /// If this token is at the end of input: the end of the last one that the user wrote.
    pub fn early_end(&self, token: Token) -> Option<usize> {
        let is_at_end =
            self.cut == Cut::AtEnd && token.span.start == self.base + self.scanner.bytes().len();
        (is_at_end && token.terminal != INVALID).then_some(self.bookmark.last_end)
    }

    /// The newest token is refused, and the bookmark goes behind it. Gives the number of tokens before
    /// it, and its fault for if it is `INVALID`. None if more text could change the error, and so the
    /// bookmark stays before it.
    pub fn take_back<E>(&mut self, token: Token) -> Option<(usize, Fault<E>)> {
        let base = self.base;
        let local = Token::new(token.terminal, token.span.start - base, token.span.end - base);
        let is_final = token.terminal != INVALID
            || token.span.is_empty()
            || self.is_fault_final(local.span.start);
        let keeps_rest = self.cut == Cut::Anywhere;
        let full = self.full();
        let fault = full.lexer.fault(local, 0);
        full.undo_switch(local.span.start);
        let (scanner, indentation) = (full.lexer.scanner, &mut full.lexer.indentation);
        match &scanner.tables().indent {
            tables if !tables.is_used() => {}
            tables if keeps_rest => indentation.refuse(tables, token),
            tables => indentation.refuse_rest(tables, token),
        }
        // A reading that was cut off would later pass for a whole one.
        let can_learn = keeps_rest && full.held == full.length();
        let learned = full.lexer.memory.after(local.span.end).filter(|_| can_learn);
        full.held = local.span.start;
        let diagnosed_to = base + full.lexer.diagnosed_to;
        self.pause();
        self.bookmark.count -= 1;
        if !is_final {
            return None;
        }
        self.bookmark.offset = token.span.end;
        self.bookmark.learned = learned;
        self.bookmark.diagnosed_to = diagnosed_to;
        Some((self.bookmark.count, fault))
    }

    /// The message for text that is no token looks a little beyond it.
    fn is_fault_final(&self, start: usize) -> bool {
        if self.cut != Cut::Anywhere {
            return true;
        }
        let rest = &self.scanner.bytes()[start..];
        let mark = BYTE_ORDER_MARK.as_bytes();
        let may_be_mark = rest.len() < mark.len() && mark.starts_with(rest);
        let may_be_word = rest.len() < LONGEST_WORD && rest.iter().all(is_letter);
        !may_be_mark && !may_be_word && foreign_tokens_are_final(self.scanner.tables(), rest)
    }
}

impl<'input, S: Scanner<'input>> FullLexer<S> {
    /// Puts one in the empty place.
    #[inline(never)]
    fn begin<'a>(
        place: &'a mut Option<Self>,
        scanner: S,
        cut: Cut,
        bookmark: &mut Bookmark,
    ) -> &'a mut Self {
        let piece = Piece {
            base: bookmark.offset,
            behind: bookmark.behind(),
            is_open: cut == Cut::Anywhere,
        };
        let mut lexer = Lexer::resume(scanner, piece, core::mem::take(&mut bookmark.modes));
        if scanner.tables().indent.is_used() {
            lexer.indentation = core::mem::take(&mut bookmark.indentation);
        }
        lexer.diagnosed_to = bookmark.diagnosed_to.saturating_sub(piece.base);
        lexer.memory = bookmark.learned.take().map(Into::into).unwrap_or_default();
        place.insert(Self { lexer, held: scanner.bytes().len(), last_switch: None })
    }

    /// Empties the place, and returns to the bookmark what was borrowed. Gives how much of the piece is read.
    #[inline(never)]
    fn end(place: &mut Option<Self>, bookmark: &mut Bookmark) -> usize {
        let Some(Self { lexer, held, .. }) = place.take() else { return 0 };
        bookmark.modes = lexer.modes;
        if lexer.scanner.tables().indent.is_used() {
            bookmark.indentation = lexer.indentation;
        }
        held
    }

    /// Goes on from what generated code has found after `from`: a match, or else only where one starts.
    #[inline(never)]
    fn complete(
        &mut self,
        outcome: Option<u32>,
        start: usize,
        end: usize,
        from: usize,
        cut: Cut,
        mut accepts: &mut dyn FnMut(u32) -> bool,
    ) -> Step {
        let coded = outcome.map(|outcome| Token::new(outcome, start, end));
        let mut scanned = self.lexer.complete::<true>(coded.ok_or(start), &mut accepts);
        if cut == Cut::Anywhere && coded == Some(scanned) && end == self.length() {
            scanned = self.lexer.scan_again(from, &mut accepts);
        }
        self.step(scanned, cut)
    }

    fn length(&self) -> usize {
        self.lexer.scanner.bytes().len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, scanned: Token, cut: Cut) -> Step {
        let is_closed = cut == Cut::AtEnd && self.lexer.modes.unclosed().is_none();
        if self.lexer.scanner.tables().indent.is_used() && (scanned.terminal != END || is_closed) {
            match self.lexer.arrange(scanned) {
                Arranged::Match => {}
                Arranged::Nothing => return Step::Skip,
                Arranged::Token(token) => return Step::Token(token),
            }
        }
        let step = match scanned.terminal {
            END => self.end_of_piece(scanned, cut),
            _ if self.lexer.has_effects(scanned) => self.apply_effects(scanned),
            _ => Step::Token(scanned),
        };
        if let Step::Token(token) = step {
            self.lexer.count_brackets(token);
        }
        step
    }

    /// In a mode that must be closed, the input ends with an empty `INVALID` token.
    fn end_of_piece(&mut self, end: Token, cut: Cut) -> Step {
        self.held = self.held.min(end.span.start);
        if cut != Cut::AtEnd {
            return Step::Pause;
        }
        let is_first = !core::mem::replace(&mut self.lexer.has_ended, true);
        let terminal =
            if is_first && self.lexer.modes.unclosed().is_some() { INVALID } else { END };
        Step::Token(Token { terminal, ..end })
    }

    fn apply_effects(&mut self, scanned: Token) -> Step {
        self.last_switch = Some((scanned.span.start, self.lexer.modes.save()));
        let token = self.lexer.apply_effects(scanned);
        // A function may take more once there is more. And it may refuse a token only for want of
        // its end, whatever length it gives.
        let is_refused = token.is_some_and(|token| token.terminal == INVALID);
        let may_grow = self.lexer.offset() == self.length()
            && self.lexer.scanner.tables().has_finisher(scanned.terminal);
        if self.lexer.piece.is_open && (is_refused || may_grow) {
            self.undo_switch(scanned.span.start);
            self.held = scanned.span.start;
            self.lexer.at = self.length();
            return Step::Pause;
        }
        token.map_or(Step::Skip, Step::Token)
    }

    fn undo_switch(&mut self, start: usize) {
        if let Some((_, modes)) = self.last_switch.take_if(|(at, _)| *at == start) {
            self.lexer.modes.restore(modes);
        }
    }
}
