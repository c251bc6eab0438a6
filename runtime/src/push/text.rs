//! The push parser of text.

use super::archive::{Archive, Slice};
use super::parse::{Outcome, Parse, Stop};
use super::pieces::PieceText;
use super::saved::Needs;
use super::window::Window;
use crate::engine::Semantics;
use crate::error::{Error, ErrorKind, Evidence, Failure, Surroundings, Survey};
use crate::lexer::{Bookmark, Cut, LexerTables, PieceLexer, Scanner, Wait};
use crate::resumable::{Feed, Resumable};
use crate::span::Span;
use crate::stepper::Stepper;
use crate::token::Token;
use crate::wording::Wording;
use alloc::string::String;
use alloc::vec::Vec;

const NOT_UTF_8: &str = "the input is not UTF-8 here";

/// A parse that is handed its text bit by bit.
#[doc(hidden)]
pub struct TextPush<T: Resumable<'static> + 'static, E> {
    parse: Parse<T, E>,
    bookmark: Bookmark,
    /// What keeps the lexer from the text after the bookmark.
    wait: Wait,
    /// Some text that has come may yet be a token.
    holds_text: bool,
    brackets: Brackets,
}

/// What `%brackets` has a push parser note, since it cannot read its text again.
#[derive(Default)]
struct Brackets {
    survey: Survey,
    /// The last token, which counts once it is not refused.
    newest: Option<Token>,
}

/// The tokens of a piece as a feed.
struct TextFeed<'a, S> {
    lexer: PieceLexer<'a, S>,
    wording: &'a Wording<'a>,
    brackets: &'a mut Brackets,
}

impl<'input, S: Scanner<'input>> Feed for TextFeed<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, accepts: impl FnMut(u32) -> bool) -> Option<Token> {
        let token = self.lexer.next_token(accepts);
        if self.wording.follows_brackets
            && let Some(taken) = core::mem::replace(&mut self.brackets.newest, token)
        {
            self.brackets.survey.follow(self.wording, taken);
        }
        token
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_contextual(&self) -> bool {
        self.lexer.tables().contextual
    }
}

impl<T: Resumable<'static>, E> TextPush<T, E> {
    /// Begins a parse.
    pub fn new(tables: &'static T, start: u32) -> Self {
        Self {
            parse: Parse::new(tables, start),
            bookmark: Bookmark::default(),
            wait: Wait::Nothing,
            holds_text: false,
            brackets: Brackets::default(),
        }
    }

    /// The offset of the first text that is not yet read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offset(&self) -> usize {
        self.bookmark.offset
    }

    /// For tests: how many bytes were passed to find the places of errors.
    pub fn steps_for_errors(&self) -> usize {
        self.parse.cursor.steps
    }

    /// The names of the terminals that can come next.
    pub fn expected(&mut self) -> Vec<String> {
        self.parse.expected()
    }

    /// Whether the input could end here.
    pub fn is_complete(&mut self) -> bool {
        !self.holds_text && self.bookmark.unclosed().is_none() && self.parse.is_complete()
    }

    /// The same under `%indent`, where the end of input also ends the line and the blocks.
    pub fn is_complete_after_lines(&mut self, tables: &LexerTables<'_>) -> bool {
        let closing = self.bookmark.closing_terminals(&tables.indent);
        !self.holds_text && self.bookmark.unclosed().is_none() && self.parse.would_take(&closing)
    }

    /// What the parse itself can still ask of a window. The values add theirs.
    pub fn needs(&self) -> Needs {
        let machine = &self.parse.machine;
        let from = machine.oldest_offset().unwrap_or(usize::MAX).min(self.offset());
        let mut needs = Needs { from, texts: Vec::new(), places: machine.older_starts() };
        needs.place(self.bookmark.last_end);
        if let Some(opener) = self.bookmark.unclosed() {
            needs.text(opener);
            needs.place(opener.start);
        }
        needs
    }

    /// Takes the tokens of the newest piece, which is the scanner's text, up to the first that
    /// cannot come next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_piece<'input, K: Slice + ?Sized>(
        &mut self,
        tables: &T,
        pieces: PieceText<'_, 'input, K>,
        cut: Cut,
        scanner: impl Scanner<'input>,
        semantics: &mut impl Semantics<Error = E>,
    ) -> Result<(), Error<E>> {
        // No piece ends inside a token. Where the compiler sees that, it drops a test of each token.
        let cut = if cut == Cut::AtEnd { Cut::AtEnd } else { Cut::AfterToken };
        let end = self.offset() + scanner.bytes().len();
        let result = self.read(tables, pieces.archive(), cut, scanner, semantics);
        self.bookmark.offset = end;
        result
    }

    /// The same for the text that is new in the window. If that may be cut anywhere, what is left of
    /// it stays for the next call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_window<'text, K: Slice + ?Sized, S: Scanner<'text>>(
        &mut self,
        tables: &T,
        window: &'text Window<K>,
        cut: Cut,
        new_scanner: impl FnOnce(&'text K) -> S,
        semantics: &mut impl Semantics<Error = E>,
    ) -> Result<(), Error<E>> {
        let (text, malformed) = window.unread(self.offset());
        let scanner = new_scanner(text);
        if cut == Cut::Anywhere
            && malformed.is_none()
            && !self.wait.is_over(scanner.tables(), scanner.bytes())
        {
            self.note_held_text(window);
            return Ok(());
        }
        let start = self.offset();
        // Bytes that are not UTF-8 do not end a token, or its first part would be reported for them.
        let own_cut = if malformed.is_some() { Cut::Anywhere } else { cut };
        let mut result = self.read(tables, window, own_cut, scanner, semantics);
        if let (Ok(()), Some(span)) = (&result, malformed) {
            result = Err(self.pass_malformed(span, window));
        }
        if cut == Cut::Anywhere && !self.parse.is_stopped() {
            self.begin_wait(scanner.tables(), window, start, result.is_ok());
        } else {
            self.bookmark.skip_to(window.end());
            self.wait = Wait::Nothing;
            self.holds_text = false;
        }
        result
    }

    #[cold]
    fn pass_malformed<K: Slice + ?Sized>(&mut self, span: Span, window: &Window<K>) -> Error<E> {
        self.bookmark.skip_to(span.end);
        self.parse.describe(Failure::Other(ErrorKind::InvalidToken(NOT_UTF_8), span), &window)
    }

    /// The lexer has read from `start` to the bookmark, and has paused unless there was an error.
    #[inline(never)]
    fn begin_wait<K: Slice + ?Sized>(
        &mut self,
        tables: &LexerTables<'_>,
        window: &Window<K>,
        start: usize,
        has_paused: bool,
    ) {
        let earlier = core::mem::replace(&mut self.wait, Wait::Nothing);
        if has_paused {
            let held = window.unread(self.offset()).0.as_ref();
            let earlier = if self.offset() == start { earlier } else { Wait::Nothing };
            self.wait = Wait::new(tables, &self.bookmark, held, earlier);
        }
        self.note_held_text(window);
    }

    fn note_held_text<K: Slice + ?Sized>(&mut self, window: &Window<K>) {
        let is_unread = self.offset() < window.end() && !self.wait.is_in_skip();
        self.holds_text = is_unread || window.has_partial();
    }

    /// Moves the bookmark past what is read of the scanner's text, which begins there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<'text, M: Semantics<Error = E>>(
        &mut self,
        tables: &T,
        archive: impl Archive,
        cut: Cut,
        scanner: impl Scanner<'text>,
        semantics: &mut M,
    ) -> Result<(), Error<E>> {
        let mut full = None;
        let lexer = PieceLexer::new(scanner, cut, &mut self.bookmark, &mut full);
        let (wording, brackets) = (&tables.symbols().wording, &mut self.brackets);
        let mut feed = TextFeed { lexer, wording, brackets };
        let Some(stop) = self.parse.run(tables, &mut feed, semantics) else {
            feed.lexer.pause();
            // It is empty again, but to drop it would be a call.
            core::mem::forget(full);
            return Ok(());
        };
        // The array is a copy, so that only this path needs the feed in memory.
        Self::settle(&mut self.parse, stop, [feed], archive, M::MAY_GUIDE_LEXER)
    }

    #[cold]
    #[inline(never)]
    fn settle<'text, S: Scanner<'text>>(
        parse: &mut Parse<T, E>,
        stop: Stop<E>,
        [mut feed]: [TextFeed<'_, S>; 1],
        archive: impl Archive,
        may_mislead: bool,
    ) -> Result<(), Error<E>> {
        let outcome = parse.settle(stop, &mut feed, &archive, may_mislead && S::HAS_HOOK);
        let TextFeed { mut lexer, wording, brackets } = feed;
        let result = match outcome {
            Outcome::Taken => Ok(()),
            Outcome::Failed(error) => Err(error),
            Outcome::Refused(token) => {
                brackets.newest = None;
                let early_end = lexer.early_end(token);
                let culprit = brackets.survey.culprit_of_next(wording, token);
                let surroundings = Surroundings { early_end, culprit, suspect: None };
                let Some((index, fault)) = lexer.take_back(token) else { return Ok(()) };
                return Err(parse.refusal(
                    token,
                    index,
                    Evidence { fault, surroundings },
                    &archive,
                ));
            }
        };
        lexer.pause();
        result
    }
}
