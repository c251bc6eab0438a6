//! The input of a push parser whose values do not borrow it.
//!
//! Each piece is copied to the end of a window. The stacks hold a token as its span, and its text is
//! looked up when an action needs it. When the window is full, it drops the text that has been read,
//! and saves only what the stacks still refer to. After `name = [1, 2, ` that is the text `name`, and
//! the lines and columns of the unfinished alternatives.
//!
//! It is next full when it has gained at least as many bytes as it has kept, which pays for the
//! saving. So memory is bounded by the stacks, the longest token and the longest piece.

use super::archive::{Archive, Slice};
use super::saved::{Needs, Saved};
use crate::error::Cursor;
use crate::span::Span;
use alloc::borrow::Cow;
use alloc::vec::Vec;

/// The least that a window gains before it drops anything. That much stays in the fastest cache.
const LEAST_ROOM: usize = 16 * 1024;

/// The newest text, and what is saved of the older.
#[doc(hidden)]
pub struct Window<T: Slice + ?Sized> {
    text: T::Buffer,
    /// Where that begins.
    start: Cursor,
    /// With more bytes than this it is full.
    capacity: usize,
    saved: Saved<T>,
    /// The bytes of a character that the last chunk has only begun.
    partial: Vec<u8>,
    /// Where the input was not UTF-8. The text has a stand-in for each of those bytes.
    malformed: Vec<Span>,
}

/// Gives the text of any token that the stacks hold.
#[doc(hidden)]
pub struct WindowText<'call, T: Slice + ?Sized> {
    text: &'call T,
    base: usize,
    saved: Option<&'call Saved<T>>,
    /// The texts that `%repair insert` gives.
    stand_ins: &'call [&'call T],
}

impl<'call, T: Slice + ?Sized> WindowText<'call, T> {
    /// For an input that is all there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn whole(text: &'call T, stand_ins: &'call [&'call T]) -> Self {
        Self { text, base: 0, saved: None, stand_ins }
    }

    /// The span that stands for one of those texts. No input reaches it.
    pub fn stand_in(&self, number: usize) -> Span {
        Span { start: usize::MAX - number, end: usize::MAX - number }
    }

    /// The text of a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, span: Span) -> &'call T {
        let range = span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base);
        match (self.text.part(range), self.saved) {
            (Some(text), _) => text,
            // An empty token starts where the next one does.
            (None, Some(saved)) if !span.is_empty() => saved_text(saved, span.start),
            (None, _) => self.stand_ins.get(usize::MAX - span.start).unwrap_or(&T::empty()),
        }
    }
}

#[cold]
#[inline(never)]
fn saved_text<T: Slice + ?Sized>(saved: &Saved<T>, offset: usize) -> &T {
    saved.text(offset).unwrap_or(T::empty())
}

impl<T: Slice + ?Sized> Default for Window<T> {
    fn default() -> Self {
        Self {
            text: T::Buffer::default(),
            start: Cursor::default(),
            capacity: LEAST_ROOM,
            saved: Saved::default(),
            partial: Vec::new(),
            malformed: Vec::new(),
        }
    }
}

impl<T: Slice + ?Sized> Window<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(&self) -> &[u8] {
        (*self.text).as_ref()
    }

    fn bytes_from(&self, offset: usize) -> &[u8] {
        &self.bytes()[offset - self.start.offset()..]
    }

    /// The offset after its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end(&self) -> usize {
        self.start.offset() + self.bytes().len()
    }

    /// Whether the input so far ends inside a character.
    pub(super) fn has_partial(&self) -> bool {
        !self.partial.is_empty()
    }

    /// Adds a piece of text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&mut self, piece: &T) {
        if self.has_partial() {
            let length = core::mem::take(&mut self.partial).len();
            self.add_malformed(length);
        }
        piece.append_to(&mut self.text);
    }

    /// Adds bytes that may begin and end inside a character.
    pub fn add_chunk(&mut self, chunk: &[u8]) {
        let mut joined = core::mem::take(&mut self.partial);
        let mut rest = chunk;
        if !joined.is_empty() {
            joined.extend_from_slice(chunk);
            rest = &joined;
        }
        loop {
            let error = match T::decode(rest) {
                Ok(text) => return self.add(text),
                Err(error) => error,
            };
            let (valid, invalid) = rest.split_at(error.valid_up_to());
            self.add(T::decode(valid).unwrap_or(T::empty()));
            let Some(length) = error.error_len() else {
                return self.partial.extend_from_slice(invalid);
            };
            self.add_malformed(length);
            rest = &invalid[length..];
        }
    }

    #[cold]
    fn add_malformed(&mut self, length: usize) {
        self.malformed.push(Span { start: self.end(), end: self.end() + length });
        for _ in 0..length {
            T::decode(b"?").unwrap_or(T::empty()).append_to(&mut self.text);
        }
    }

    /// The text from the offset up to the next bytes that were not UTF-8, and the span of those.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn unread(&self, offset: usize) -> (&T, Option<Span>) {
        let rest = self.text.rest(offset - self.start.offset()).unwrap_or(T::empty());
        if self.malformed.is_empty() {
            return (rest, None);
        }
        let next = self.malformed.partition_point(|span| span.start < offset);
        match self.malformed.get(next) {
            Some(&span) => (rest.part(0..span.start - offset).unwrap_or(T::empty()), Some(span)),
            None => (rest, None),
        }
    }

    /// For the actions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn texts(&self) -> WindowText<'_, T> {
        WindowText {
            text: &self.text,
            base: self.start.offset(),
            saved: Some(&self.saved),
            stand_ins: &[],
        }
    }

    /// For tests: how many bytes it holds.
    pub fn size(&self) -> usize {
        self.bytes().len() + self.saved.size()
    }

    /// Whether it is time to `shrink`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_full(&self) -> bool {
        self.bytes().len() > self.capacity
    }

    /// Forgets all but what is needed.
    #[cold]
    pub fn shrink(&mut self, mut needs: Needs) {
        let base = self.start.offset();
        let new_base = base + Cursor::safe_stop(self.bytes(), needs.from - base);
        needs.keep_before(new_base);

        let mut saved = Saved::default();
        for token in needs.texts {
            saved.add_text(token.start, self.texts().at(token));
        }
        let mut cursor = self.start;
        for offset in needs.places {
            if offset >= base {
                cursor.approach(self.bytes_from(cursor.offset()), offset);
                let mut place = cursor;
                place.pass(&self.bytes()[cursor.offset() - base..offset - base]);
                saved.add_place(place);
            } else if let Some(place) = self.saved.place(offset) {
                saved.add_place(place);
            }
        }
        cursor.pass(&self.bytes()[cursor.offset() - base..new_base - base]);

        T::drop_first(&mut self.text, new_base - base);
        self.malformed.retain(|span| span.start >= needs.from);
        self.capacity = 2 * self.bytes().len() + saved.size() + LEAST_ROOM;
        self.start = cursor;
        self.saved = saved;
    }
}

impl<T: Slice + ?Sized> Archive for &Window<T> {
    fn find(&self, offset: usize, cursor: &mut Cursor) -> Option<&[u8]> {
        if offset < self.start.offset() {
            cursor.go_to(self.saved.place(offset)?);
            return Some(saved_text(&self.saved, offset).as_ref());
        }
        if !(self.start.offset()..=offset).contains(&cursor.offset()) {
            cursor.go_to(self.start);
        }
        cursor.approach(self.bytes_from(cursor.offset()), offset);
        Some(self.bytes_from(cursor.offset()))
    }

    fn since(&self, offset: usize) -> Option<Cow<'_, [u8]>> {
        Some(Cow::Borrowed(self.bytes_from(offset)))
    }
}
