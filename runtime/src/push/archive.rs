//! What a push parser can say of the text that it has had.

use crate::error::Cursor;
use crate::values::inner_part;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{Deref, Range};
use core::str::Utf8Error;

/// The text that errors are described from.
pub(super) trait Archive {
    /// Moves the cursor to the offset or just before it, and gives text that begins at the cursor.
    /// That holds all of a token at the offset. None if there is no text at all.
    fn find(&self, offset: usize, cursor: &mut Cursor) -> Option<&[u8]>;

    /// All text from the offset on.
    fn since(&self, offset: usize) -> Option<Cow<'_, [u8]>>;
}

/// That of external tokens.
pub(super) struct NoText;

impl Archive for NoText {
    fn find(&self, _offset: usize, _cursor: &mut Cursor) -> Option<&[u8]> {
        None
    }

    fn since(&self, _offset: usize) -> Option<Cow<'_, [u8]>> {
        None
    }
}

/// `str`, or `[u8]` under `%bytes`.
pub trait Slice: AsRef<[u8]> + 'static {
    /// Its owned form.
    type Buffer: Default + Deref<Target = Self>;

    /// The part in the range, if it has that.
    fn part(&self, range: Range<usize>) -> Option<&Self>;

    /// The part from this offset on, if it has that.
    fn rest(&self, offset: usize) -> Option<&Self>;

    /// The one of no length.
    fn empty() -> &'static Self;

    /// These bytes as such a text.
    fn decode(bytes: &[u8]) -> Result<&Self, Utf8Error>;

    /// Copies it to the end of the buffer.
    fn append_to(&self, buffer: &mut Self::Buffer);

    /// Removes the first bytes of the buffer, which must not end inside a character.
    fn drop_first(buffer: &mut Self::Buffer, count: usize);
}

impl Slice for str {
    type Buffer = String;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        inner_part(self, range.clone()).or_else(|| part_at_an_edge(self, range))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rest(&self, offset: usize) -> Option<&Self> {
        self.get(offset..)
    }

    #[inline]
    fn empty() -> &'static Self {
        ""
    }

    #[inline]
    fn decode(bytes: &[u8]) -> Result<&Self, Utf8Error> {
        core::str::from_utf8(bytes)
    }

    #[inline]
    fn append_to(&self, buffer: &mut String) {
        buffer.push_str(self);
    }

    #[inline]
    fn drop_first(buffer: &mut String, count: usize) {
        buffer.drain(..count);
    }
}

#[cold]
#[inline(never)]
fn part_at_an_edge(text: &str, range: Range<usize>) -> Option<&str> {
    text.get(range)
}

impl Slice for [u8] {
    type Buffer = Vec<u8>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rest(&self, offset: usize) -> Option<&Self> {
        self.get(offset..)
    }

    #[inline]
    fn empty() -> &'static Self {
        &[]
    }

    #[inline]
    fn decode(bytes: &[u8]) -> Result<&Self, Utf8Error> {
        Ok(bytes)
    }

    #[inline]
    fn append_to(&self, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(self);
    }

    #[inline]
    fn drop_first(buffer: &mut Vec<u8>, count: usize) {
        buffer.drain(..count);
    }
}
