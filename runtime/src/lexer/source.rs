//! The lexer as a source of tokens: it calls a scanner, or else the tables, until a match is a token.

use super::broken::broken_token;
use super::cellar::Cellar;
use super::indentation::Indentation;
use super::looks::behind;
use super::matching::{self, Filter, Situation};
use super::memory::Memory;
use super::modes::{MAIN, Modes, foreign_tokens};
use super::scanner::Scanner;
use super::tables::LexerTables;
use crate::engine::{Edit, Input, Source};
use crate::error::{BrokenToken, Fault, Flaw};
use crate::named_skips::NamedSkips;
use crate::span::Span;
use crate::token::{END, INVALID, Token};
use alloc::vec::Vec;

/// Is added to the offset while the lexer is in text that it has read before. Generated code has no
/// memory, and must then leave each token to the tables. It does so at any offset beyond the text,
/// so it needs no test of its own for this.
pub(super) const REREADING: usize = 1 << (usize::BITS - 1);

/// Where a lexer begins in a text that has this behind it. A pattern such as `\A#!` has a start of its
/// own there, which only the tables know.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_offset(tables: &LexerTables<'_>, behind: u32) -> usize {
    let may_differ = tables.starts_per_mode == behind::COUNT
        || tables.start(MAIN, behind::NOTHING) != tables.start(MAIN, behind::OTHER);
    if may_differ && behind != behind::OTHER { REREADING } else { 0 }
}

/// Why some text is no token.
#[derive(Clone, Copy)]
pub(super) enum Refusal {
    /// Its `%finish` function says so, or the rules of indentation do.
    Message(&'static str),
    /// It has this `%nested` pattern's outcome, and a match that ends here, but is never closed.
    Unclosed(u32, usize),
    /// Nothing matches it in this mode.
    Mode(u32),
}

/// Where a text stands in the input, which a push parser gets in pieces.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// The offset of its first byte.
    pub base: usize,
    /// What stands [`behind`] that.
    pub behind: u32,
    /// Whether it may end inside a token.
    pub is_open: bool,
}

/// The source of tokens over a text.
#[derive(Clone)]
#[doc(hidden)]
pub struct Lexer<S> {
    pub(super) scanner: S,
    /// Where the next match begins, perhaps plus [`REREADING`].
    pub(super) at: usize,
    pub(super) piece: Piece,
    pub(super) modes: Modes,
    pub(super) indentation: Indentation,
    /// Only a lexer with modes that follows recovery through a whole text has one.
    pub(super) cellar: Option<Cellar>,
    /// Whether the end of the text has been reached in a mode that must be closed.
    pub(super) has_ended: bool,
    pub(super) memory: Memory,
    /// How far the text has been read to find where tokens break.
    pub(super) diagnosed_to: usize,
    /// By the starts of their tokens. A lexer that follows recovery keeps only the last.
    refusals: Vec<(usize, Refusal)>,
    /// Only for a tree.
    pub(super) named_skips: Option<NamedSkips>,
}

impl<'input, S: Scanner<'input>> Lexer<S> {
    /// Starts at the beginning of the scanner's text, in the first mode.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(scanner: S) -> Self {
        let whole = Piece { base: 0, behind: behind::NOTHING, is_open: false };
        let mut lexer = Self::resume(scanner, whole, Modes::default());
        if scanner.tables().follows_recovery() {
            lexer.prepare_for_forks();
        }
        lexer
    }

    /// Keeps it cheap to fork this lexer for each token that recovery looks at.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prepare_for_forks(&mut self) {
        self.memory.share();
        self.cellar = self.scanner.tables().has_modes().then(Cellar::default);
    }

    /// Starts on a piece of input, in the modes that the last piece left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn resume(scanner: S, piece: Piece, modes: Modes) -> Self {
        let memory = Memory::default();
        Self {
            scanner,
            at: first_offset(scanner.tables(), piece.behind),
            piece,
            modes,
            indentation: Indentation::default(),
            cellar: None,
            has_ended: false,
            memory,
            diagnosed_to: 0,
            refusals: Vec::new(),
            named_skips: None,
        }
    }

    /// A new lexer of the same text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restarted(&self) -> Self {
        Self::resume(self.scanner, self.piece, Modes::default())
    }

    /// For tests: a function that tells how many bytes this lexer and its forks have read, apart
    /// from short readings of new text.
    pub fn step_counter(&mut self) -> impl Fn() -> usize + use<S> {
        self.memory.share();
        let memory = self.memory.clone();
        move || memory.steps()
    }

    /// Where the next match begins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn offset(&self) -> usize {
        self.at & !REREADING
    }

    /// Goes back to the start of the last match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn go_back(&mut self, start: usize) {
        self.at = if self.memory.has_passed(start) { start + REREADING } else { start };
    }

    /// Goes back to an earlier value of `at`, and leaves the match there to the tables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scan_again(&mut self, at: usize, accepts: &mut impl FnMut(u32) -> bool) -> Token {
        let filter: Filter<'_> = if self.is_contextual() { Some(accepts) } else { None };
        self.scan_by_tables::<true>(at & !REREADING, filter)
    }

    /// The next match that is not plainly skipped, with its outcome in place of a terminal, once generated
    /// code has tried. Only a push parser's text may be open, and only that links the code for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn complete<const MAY_BE_OPEN: bool>(
        &mut self,
        coded: Result<Token, usize>,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> Token {
        match coded {
            // The longest match of all is also the longest that the parser can take, if it can.
            Ok(token) if self.is_contextual() && !self.is_wanted(token, accepts) => {
                self.scan_by_tables::<MAY_BE_OPEN>(token.span.start, Some(accepts))
            }
            Ok(token) => {
                self.at = token.span.end;
                token
            }
            Err(start) => {
                let filter: Filter<'_> = if self.is_contextual() { Some(accepts) } else { None };
                self.scan_by_tables::<MAY_BE_OPEN>(start & !REREADING, filter)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_wanted(&self, scanned: Token, accepts: &mut impl FnMut(u32) -> bool) -> bool {
        let tables = self.scanner.tables();
        let terminal = tables.terminal_of(scanned.terminal);
        terminal == END || terminal == tables.skip || accepts(terminal)
    }

    /// This is compiled once for each generated scanner, whose tables are then constants.
    #[inline(never)]
    fn scan_by_tables<const MAY_BE_OPEN: bool>(
        &mut self,
        start: usize,
        filter: Filter<'_>,
    ) -> Token {
        let tables = self.scanner.tables();
        let (behind, is_open) = (self.piece.behind, MAY_BE_OPEN && self.piece.is_open);
        let mut situation = Situation { mode: self.modes.current, behind, is_open, filter };
        let mut token = matching::scan(&self.scanner, start, &mut situation, &mut self.memory);
        if let Some(outcome @ 1..) = tables.empty_matches.try_get(2 * self.modes.current)
            && token.terminal == INVALID
        {
            token = Token::new(outcome, token.span.start, token.span.start);
        }
        self.at = token.span.end;
        if self.memory.has_passed(self.at) {
            self.at += REREADING;
        }
        if tables.has_modes() && token.terminal == INVALID {
            self.refuse(token.span, Refusal::Mode(self.modes.current));
        }
        token
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn refuse(&mut self, span: Span, refusal: Refusal) {
        // Only forks read ahead of such a lexer, and each would copy the whole list.
        if self.follows_recovery() {
            self.refusals.clear();
        }
        self.refusals.push((span.start, refusal));
    }

    fn refusal_at(&self, start: usize) -> Option<Refusal> {
        let index = self.refusals.binary_search_by_key(&start, |&(other, _)| other).ok()?;
        Some(self.refusals[index].1)
    }

    /// The short way for most matches: takes one that is a token as it stands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_plain(&mut self, scanned: Token) -> bool {
        let scanner = self.scanner;
        let tables = scanner.tables();
        let may_differ = tables.contextual
            || tables.has_sequels()
            || self.has_effects(scanned)
            || (tables.has_brackets() && scanned.terminal == END);
        !may_differ && (!tables.indent.is_used() || self.take_within_line(scanned.terminal))
    }

    /// The next token from `place` on, which stands in for `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_token<const IS_CODED: bool>(
        &mut self,
        place: &mut usize,
        mut accepts: impl FnMut(u32) -> bool,
    ) -> Token {
        // The text of the last matches, if they have `%more`.
        let mut kept: Option<Span> = None;
        loop {
            // Without the second test, each token would jump on the phase of its line.
            if self.scanner.tables().indent.is_used() && !self.indentation.has_begun() {
                self.at = *place;
                let due = self.lead();
                *place = self.at;
                if let Some(due) = due {
                    return due;
                }
            }
            let coded =
                if IS_CODED { self.scanner.scan(self.modes.current, *place) } else { Err(*place) };
            // This return keeps most tokens apart from those that calls give, which are in memory.
            if let Ok(token) = coded
                && self.take_plain(token)
            {
                *place = token.span.end;
                return token;
            }
            let scanned = self.complete::<false>(coded, &mut accepts);
            let token = self.token_of(scanned, &mut kept);
            *place = self.at;
            if let Some(token) = token {
                return token;
            }
        }
    }

    /// The next token, while the place is not lent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_in_place<const IS_CODED: bool>(&mut self, accepts: impl FnMut(u32) -> bool) -> Token {
        let mut place = self.at;
        let token = self.next_token::<IS_CODED>(&mut place, accepts);
        self.at = place;
        token
    }
}

/// A lexer that leaves all to the tables, so that a program holds the generated code only once.
struct ByTables<S>(Lexer<S>);

impl<'input, S: Scanner<'input>> Source for ByTables<S> {
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Token {
        self.0.next_in_place::<false>(accepts)
    }

    fn fork(&self) -> Option<Self> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        self.0.is_contextual()
    }
}

impl<'input, S: Scanner<'input>> Source for Lexer<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Token {
        self.next_in_place::<true>(accepts)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&self) -> usize {
        self.at
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_from(&mut self, place: &mut usize, accepts: impl FnMut(u32) -> bool) -> Token {
        self.next_token::<true>(place, accepts)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn return_place(&mut self, place: usize) {
        self.at = place;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fork(&self) -> Option<Self> {
        // A lexer without effects must not pay for the lists.
        if self.scanner.tables().is_stateless() {
            let fresh = Self::resume(self.scanner, self.piece, Modes::default());
            let (at, diagnosed_to) = (self.at, self.diagnosed_to);
            return Some(Self { at, memory: self.memory.clone(), diagnosed_to, ..fresh });
        }
        Some(self.clone())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        self.scanner.tables().contextual
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follows_recovery(&self) -> bool {
        self.scanner.tables().follows_recovery() || S::HAS_HOOK
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn heeds(&self, edit: Edit) -> bool {
        self.scanner.tables().indent.heeds(edit)
    }

    fn edit(&mut self, edit: Edit) {
        self.indentation.edit(&self.scanner.tables().indent, edit);
    }
}

impl<'input, S: Scanner<'input>, E> Input<'input, E> for Lexer<S> {
    fn text(&self) -> Option<&'input [u8]> {
        Some(self.scanner.bytes())
    }

    fn reread(&self) -> Option<impl Source> {
        Some(ByTables(self.restarted()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keep_named_skips(&mut self) -> Option<NamedSkips> {
        if !self.scanner.tables().special_names.is_empty() {
            self.named_skips = Some(NamedSkips::default());
        }
        self.named_skips.clone()
    }

    fn fault(&mut self, token: Token, _index: usize) -> Fault<E> {
        let scanner = self.scanner;
        let tables = scanner.tables();
        let mut mode = MAIN;
        if !tables.is_stateless() || tables.has_modes() {
            if token.span.start == scanner.bytes().len()
                && let Some(opener) = self.modes.unclosed()
            {
                return Fault::Unclosed(opener);
            }
            match self.refusal_at(token.span.start) {
                Some(Refusal::Message(message)) => {
                    return Fault::Refused(message);
                }
                Some(Refusal::Unclosed(outcome, end)) => {
                    let terminal =
                        Some(tables.terminal_of(outcome)).filter(|&one| one != tables.skip);
                    let span = Span { end, ..token.span };
                    let broken =
                        BrokenToken { terminal, has_body: true, flaw: Flaw::EndOfInput, span };
                    return Fault::Broken(broken.moved_by(self.piece.base));
                }
                Some(Refusal::Mode(own)) => mode = own,
                None => {}
            }
        }
        let state =
            tables.start(mode, tables.behind(scanner.bytes(), token.span.start, self.piece.behind));
        let broken = broken_token(&scanner, state, token.span, &mut self.diagnosed_to);
        if tables.has_modes() && !broken.is_some_and(|broken| broken.has_body) {
            let tokens = foreign_tokens(tables, scanner.bytes(), mode, token.span);
            if !tokens.is_empty() {
                return Fault::Foreign(tokens);
            }
        }
        broken.map_or(Fault::Unknown, |broken| Fault::Broken(broken.moved_by(self.piece.base)))
    }
}
