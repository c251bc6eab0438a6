//! Makes the tokens of `%indent` from the starts of lines, by the rules of the Python Language
//! Reference, "Line structure".
//!
//! The widths of the open blocks are a stack. The first token of a line is compared with the top:
//!
//! | Line | Tokens | Stack |
//! |---|---|---|
//! | `if a:` | `if` `a` `:` NEWLINE | |
//! | `··b(` | INDENT `b` `(` | 2 |
//! | `c)` | `c` `)` NEWLINE | 2 |
//! | `d` | DEDENT `d` NEWLINE | |
//!
//! Deviations:
//!
//! - A token that needs others before it is given back to the lexer, and is read again after them.
//!   So nothing waits here, and a contextual lexer reads it in its true context.
//! - Recovery tells its edits, so that one mistake is one error. After an inserted `)`, lines count
//!   again, and a deleted INDENT takes its DEDENT with it.

use super::runs::leading_spaces;
use crate::array::Array;
use crate::engine::Edit;
use crate::token::{END, INVALID, Token};
use alloc::vec::Vec;

/// A tab moves on to the next multiple of this.
const TAB_STOP: usize = 8;
const NO_OPEN_BLOCK: &str = "this line's indentation matches no block that is open";
const NOTHING_TO_JOIN: &str = "the input ends after a backslash that continues a line";
const MIXED_TABS: &str =
    "this line mixes tabs and spaces so that its block depends on the width of a tab";

/// The cells of [`IndentTables::nesting`].
#[doc(hidden)]
pub mod nesting {
    /// The token is no bracket.
    pub const NONE: u32 = 0;
    /// Lines mean nothing from this token on.
    pub const OPENS: u32 = 1;
    /// It closes the innermost bracket, of whatever kind that is.
    pub const CLOSES: u32 = 2;
}

/// What `%indent` and `%brackets` declare.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct IndentTables<'a> {
    /// The terminal that ends a line, or `END` without `%indent`. It is also the outcome of the
    /// pattern for a line break, with or without a backslash before it.
    pub newline: u32,
    /// The terminal that opens a block.
    pub indent: u32,
    /// The terminal that closes one.
    pub dedent: u32,
    /// By terminal: its [`nesting`].
    pub nesting: Array<'a>,
}

impl IndentTables<'_> {
    /// In generated code this is a constant, which removes all of this module.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_used(&self) -> bool {
        self.newline != END
    }

    /// Whether the edit bears on the tokens after it.
    pub(super) fn heeds(&self, edit: Edit) -> bool {
        match edit {
            _ if !self.is_used() => false,
            Edit::Insert(terminal) | Edit::Delete(Token { terminal, .. }) => {
                [self.newline, self.indent, self.dedent].contains(&terminal)
                    || self.nesting.get(terminal) != nesting::NONE
            }
            Edit::Skip(token) => token.terminal == self.indent,
            Edit::BeginSkipping => true,
        }
    }
}

/// How far a line is indented, by two measures. Where they disagree, the width of a tab matters.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Width {
    columns: usize,
    characters: usize,
}

impl Width {
    /// Adds the blanks from this offset on, and gives the offset after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn measure(&mut self, input: &[u8], mut at: usize) -> usize {
        let spaces = leading_spaces(input, at);
        *self = Self { columns: self.columns + spaces, characters: self.characters + spaces };
        at += spaces;
        loop {
            let Self { columns, characters } = *self;
            *self = match input.get(at) {
                Some(b' ') => Self { columns: columns + 1, characters: characters + 1 },
                Some(b'\t') => {
                    let columns = (columns + 1).next_multiple_of(TAB_STOP);
                    Self { columns, characters: characters + 1 }
                }
                Some(b'\x0C') => Self::default(),
                _ => return at,
            };
            at += 1;
        }
    }
}

/// An open block.
#[derive(Clone, Copy)]
struct Block {
    width: Width,
    /// The columns of a line that matched no block, and was counted to this one.
    stray: Option<usize>,
    state: BlockState,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockState {
    /// The parser has had its INDENT.
    Known,
    /// The parser is not in it, so it ends without a DEDENT.
    Unknown,
    /// Recovery made up its INDENT, and it takes the next line at the width of the block around it.
    Awaiting,
    /// It has had that line. The one after ends it, or shows its true width.
    Invented,
}

impl Block {
    fn is_made_up(&self) -> bool {
        matches!(self.state, BlockState::Awaiting | BlockState::Invented)
    }

    /// Whether a line of this width lies outside it.
    fn ends_at(&self, line: Width) -> bool {
        match self.state {
            BlockState::Invented => line.columns <= self.width.columns,
            _ => line.columns < self.width.columns && self.stray != Some(line.columns),
        }
    }
}

/// How far the lexer is in its line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    /// In the blanks at its start.
    #[default]
    Measuring,
    /// After those, and before any token.
    Blank,
    /// Just before its first token, which INDENT or DEDENT may have to precede.
    Aligning,
    /// After its first token.
    Begun,
}

/// What becomes of a match.
pub(super) enum Verdict {
    /// It is the token.
    Keep,
    /// It is passed over.
    Drop,
    /// The lexer goes back to its start.
    ReadAgain,
    /// The same, after an empty `INVALID` token with this message.
    Refuse(&'static str),
    /// An empty token of this terminal comes first. The match is the end of input.
    Precede(u32),
}

/// What the lexer knows of lines and blocks.
#[derive(Clone, Default)]
pub(crate) struct Indentation {
    /// Innermost last.
    blocks: Vec<Block>,
    /// That of the current line.
    line: Width,
    phase: Phase,
    open_brackets: usize,
    /// Whether recovery has been skipping since the outermost bracket was opened.
    is_lost: bool,
    /// The offset in the whole input after the last backslash that joined two lines.
    joined_at: Option<usize>,
    /// Enough to take the last token back.
    before: Before,
}

/// Some of the state before the last token.
#[derive(Clone, Copy, Default)]
struct Before {
    open_brackets: usize,
    /// The token was the first of its line.
    is_first: bool,
    /// The block that the last DEDENT closed.
    closed: Option<Block>,
}

impl Indentation {
    /// Whether the current line has had a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_begun(&self) -> bool {
        self.phase == Phase::Begun
    }

    /// What is due before the next match: a terminal, or else blanks that move `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lead(
        &mut self,
        tables: &IndentTables<'_>,
        input: &[u8],
        at: &mut usize,
    ) -> Option<u32> {
        match self.phase {
            Phase::Begun | Phase::Blank => None,
            Phase::Measuring => {
                *at = self.line.measure(input, *at);
                // The next piece of a push parser may have more blanks.
                if *at < input.len() {
                    self.phase = Phase::Blank;
                }
                None
            }
            Phase::Aligning => self.align(tables),
        }
    }

    fn innermost_width(&self) -> Width {
        self.blocks.last().map_or(Width::default(), |block| block.width)
    }

    /// The next INDENT or DEDENT that the line needs.
    #[inline(never)]
    fn align(&mut self, tables: &IndentTables<'_>) -> Option<u32> {
        let line = self.line;
        while let Some(closed) = self.blocks.pop_if(|block| block.ends_at(line)) {
            if closed.state != BlockState::Unknown {
                self.before.closed = Some(closed);
                return Some(tables.dedent);
            }
        }
        self.phase = Phase::Begun;
        if let Some(block) = self.blocks.last_mut().filter(|block| block.is_made_up()) {
            let is_deeper = line.columns > block.width.columns;
            block.state = if is_deeper { BlockState::Known } else { BlockState::Invented };
            block.width = line;
        }
        if line.columns <= self.innermost_width().columns {
            return None;
        }
        self.blocks.push(Block { width: line, stray: None, state: BlockState::Known });
        Some(tables.indent)
    }

    /// Judges the match of any token but a line break.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at_token(&mut self) -> Verdict {
        self.before.is_first = self.phase != Phase::Begun;
        if !self.before.is_first {
            return Verdict::Keep;
        }
        let is_aligned = match self.blocks.last() {
            Some(block) => block.width == self.line && !block.is_made_up(),
            None => self.line == Width::default(),
        };
        if is_aligned {
            self.phase = Phase::Begun;
            return Verdict::Keep;
        }
        self.phase = Phase::Aligning;
        self.check_line().map_or(Verdict::ReadAgain, Verdict::Refuse)
    }

    /// What is wrong with the line's indentation. A line between two blocks counts to the inner one.
    #[inline(never)]
    fn check_line(&mut self) -> Option<&'static str> {
        let line = self.line;
        let kept = self.blocks.iter().rposition(|block| !block.ends_at(line));
        let first_ended = kept.map_or(0, |index| index + 1);
        let outer = kept.map_or(Width::default(), |index| self.blocks[index].width);
        if line.columns < outer.columns {
            return None;
        }
        if line.columns == outer.columns {
            return (line.characters != outer.characters).then_some(MIXED_TABS);
        }
        match self.blocks.get_mut(first_ended) {
            Some(inner) => {
                inner.stray = Some(line.columns);
                Some(NO_OPEN_BLOCK)
            }
            None => (line.characters <= outer.characters).then_some(MIXED_TABS),
        }
    }

    /// Counts the brackets, once a token is final.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn after_token(&mut self, tables: &IndentTables<'_>, terminal: u32) {
        self.before.open_brackets = self.open_brackets;
        match tables.nesting.get(terminal) {
            nesting::OPENS => {
                self.is_lost &= self.open_brackets > 0;
                self.open_brackets += 1;
            }
            nesting::CLOSES => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
    }

    /// Judges a backslash and a line break, which end at this offset of the whole input.
    pub(super) fn at_joint(&mut self, end: usize) -> Verdict {
        self.joined_at = Some(end);
        // Only a backslash in the first column leaves the indentation to the next line.
        if self.phase == Phase::Blank && self.line.columns == 0 {
            self.phase = Phase::Measuring;
        }
        Verdict::Drop
    }

    /// Judges a line break. `next_line` gives the width of the next line, if that could begin a statement.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at_break(&mut self, next_line: impl FnOnce() -> Option<Width>) -> Verdict {
        if self.open_brackets > 0 {
            // Skipping would otherwise run to the end of input if a bracket is never closed.
            let is_outside = |next: Width| next.columns <= self.innermost_width().columns;
            if !(self.is_lost && next_line().is_some_and(is_outside)) {
                return Verdict::Drop;
            }
            self.open_brackets = 0;
        }
        let has_token = self.phase == Phase::Begun;
        self.restart_line();
        self.before.is_first = false;
        if has_token { Verdict::Keep } else { Verdict::Drop }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn restart_line(&mut self) {
        self.phase = Phase::Measuring;
        self.line = Width::default();
    }

    /// Judges the end of input at this offset. It ends the line and all blocks, unless more must come.
    #[inline(never)]
    pub(super) fn at_end(&mut self, tables: &IndentTables<'_>, offset: usize) -> Verdict {
        if self.is_continued(offset) {
            return Verdict::Keep;
        }
        if self.joined_at.take() == Some(offset) {
            return Verdict::Refuse(NOTHING_TO_JOIN);
        }
        self.open_brackets = 0;
        let has_token = self.phase == Phase::Begun;
        self.restart_line();
        if has_token {
            return Verdict::Precede(tables.newline);
        }
        while let Some(block) = self.blocks.pop() {
            if block.state != BlockState::Unknown {
                return Verdict::Precede(tables.dedent);
            }
        }
        Verdict::Keep
    }

    fn is_continued(&self, offset: usize) -> bool {
        (self.open_brackets > 0 && !self.is_lost)
            || (self.joined_at == Some(offset) && self.phase == Phase::Begun)
    }

    /// The terminals that would follow if the input ended at this offset, with `END`.
    pub fn closing_terminals(&self, tables: &IndentTables<'_>, offset: usize) -> Vec<u32> {
        let mut rest = self.clone();
        let mut terminals = Vec::new();
        loop {
            match rest.at_end(tables, offset) {
                Verdict::Precede(terminal) => terminals.push(terminal),
                Verdict::Refuse(_) => terminals.push(INVALID),
                _ => break,
            }
        }
        terminals.push(END);
        terminals
    }

    /// Follows an edit of recovery. A token that it drops is the last that was given.
    #[cold]
    pub(super) fn edit(&mut self, tables: &IndentTables<'_>, edit: Edit) {
        match edit {
            Edit::BeginSkipping => self.is_lost = true,
            Edit::Delete(token) | Edit::Skip(token) if token.terminal == tables.indent => {
                self.forget_block();
            }
            // The next line continues this one. At the end of input there is none.
            Edit::Delete(token) if token.terminal == tables.newline => {
                if !token.span.is_empty() {
                    self.phase = Phase::Begun;
                    self.line = self.innermost_width();
                }
            }
            Edit::Delete(token) if token.terminal != tables.dedent => {
                self.open_brackets = self.before.open_brackets;
            }
            Edit::Delete(_) | Edit::Skip(_) => {}
            Edit::Insert(terminal) if terminal == tables.newline => {
                self.open_brackets = 0;
                if self.phase == Phase::Begun {
                    self.phase = Phase::Blank;
                }
                if let Some(block) = self.blocks.last_mut().filter(|block| block.is_made_up()) {
                    block.state = BlockState::Invented;
                }
            }
            Edit::Insert(terminal) if terminal == tables.indent => {
                let width = self.innermost_width();
                self.blocks.push(Block { width, stray: None, state: BlockState::Awaiting });
            }
            Edit::Insert(terminal) if terminal == tables.dedent => self.forget_block(),
            Edit::Insert(terminal) => self.after_token(tables, terminal),
        }
    }

    /// The parser leaves the innermost block that it is in, or never enters it.
    fn forget_block(&mut self) {
        if let Some(block) = self.blocks.iter_mut().rfind(|one| one.state != BlockState::Unknown) {
            block.state = BlockState::Unknown;
        }
    }

    /// A push parser has refused the last token, and goes on behind it.
    #[cold]
    pub(super) fn refuse(&mut self, tables: &IndentTables<'_>, token: Token) {
        self.edit(tables, Edit::Delete(token));
        if self.before.is_first && !token.span.is_empty() {
            self.phase = Phase::Blank;
        }
    }

    /// The same where the rest of the piece is dropped. A line of which no token was taken is forgotten.
    #[cold]
    pub(super) fn refuse_rest(&mut self, tables: &IndentTables<'_>, token: Token) {
        if token.terminal == tables.indent {
            self.blocks.pop();
        } else if token.terminal == tables.dedent {
            self.blocks.extend(self.before.closed);
        } else if token.terminal == INVALID && token.span.is_empty() {
            for block in &mut self.blocks {
                block.stray = None;
            }
        } else {
            self.edit(tables, Edit::Delete(token));
            if !self.before.is_first {
                return;
            }
        }
        self.restart_line();
    }
}
