//! Tells keywords from names with one perfect hash of a name's length and first seven bytes, in
//! place of a DFA state and a branch for each letter. The usual name of the hash is multiplicative:
//! it takes the top bits of a product.

use super::runs::filled_word_at;
use crate::array::{Array, Strings};
use core::ops::Range;

/// How many bytes of a text its key holds. The eighth is the length.
const KEY_BYTES: usize = 7;

/// The longest text of a keyword that ignores case.
pub const LONGEST_FOLDED: usize = 32;
/// A 1 in each byte of a key that is text.
const ONES: u64 = (u64::MAX / 0xFF) >> 8;
/// The top bit of each of those bytes.
const TOPS: u64 = ONES * 0x80;

/// The hash table of the keywords.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Keywords<'a> {
    /// The outcome of the pattern that also matches the keywords, or 0.
    pub host: u32,
    /// Whether they match in any case. Their texts are then ASCII, in lower case.
    pub ignore_case: bool,
    /// Whether that includes the two letters beyond ASCII that Unicode folds to ASCII.
    pub folds_unicode: bool,
    /// The factor under which no two keywords share a bucket.
    pub multiplier: u64,
    /// How many low bits of the product are dropped.
    pub shift: u32,
    /// By bucket: the number of its keyword. Keyword 0 is empty, and matches nothing.
    pub buckets: &'a [u8],
    /// By keyword: its key, in eight little-endian bytes.
    pub keys: &'a [u8],
    /// By keyword: its outcome.
    pub outcomes: Array<'a>,
    /// By keyword: its text.
    pub texts: Strings<'a>,
}

impl Keywords<'_> {
    /// Up to seven bytes of the text and its length, which is all of a short text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(input: &[u8], start: usize, end: usize) -> u64 {
        let length = end - start;
        let word = filled_word_at(input, start, 0);
        let text_bits = (1 << (8 * length.min(KEY_BYTES))) - 1;
        (word & text_bits) | ((length as u64) << (8 * KEY_BYTES))
    }

    /// The bucket of a key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bucket(key: u64, multiplier: u64, shift: u32) -> usize {
        (key.wrapping_mul(multiplier) >> shift) as usize
    }

    /// The keyword's outcome if the match is one, and otherwise the outcome given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn refine(&self, outcome: u32, input: &[u8], start: usize, end: usize) -> u32 {
        if outcome != self.host {
            return outcome;
        }
        let key = Self::key(input, start, end);
        if !self.ignore_case {
            return self.find(key, input, start..end).unwrap_or(outcome);
        }
        let text = &input[start..end];
        if self.folds_unicode && (key & TOPS != 0 || (text.len() > KEY_BYTES && !text.is_ascii())) {
            return self.find_beyond_ascii(text).unwrap_or(outcome);
        }
        self.find(lowercase(key), input, start..end).unwrap_or(outcome)
    }

    /// The outcome of the keyword in this range of the input, which has this key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, key: u64, input: &[u8], range: Range<usize>) -> Option<u32> {
        let keyword = self.buckets[Self::bucket(key, self.multiplier, self.shift)];
        let found = u64::from_le_bytes(self.keys.as_chunks().0[keyword as usize]) == key;
        // The key holds all of a short text. A longer one must be compared in full.
        if found && range.end - range.start > KEY_BYTES && !self.is_spelled(keyword, &input[range])
        {
            return None;
        }
        if found { Some(self.outcomes.get(keyword.into())) } else { None }
    }

    /// Reads the long s as `s` and the Kelvin sign as `k`. No keyword has other such characters.
    #[inline(never)]
    fn find_beyond_ascii(&self, mut text: &[u8]) -> Option<u32> {
        let mut folded = [0; LONGEST_FOLDED];
        let mut length = 0;
        while !text.is_empty() {
            let (letter, rest) = match text {
                [0xC5, 0xBF, rest @ ..] => (b's', rest),
                [0xE2, 0x84, 0xAA, rest @ ..] => (b'k', rest),
                [byte @ ..0x80, rest @ ..] => (byte.to_ascii_lowercase(), rest),
                _ => return None,
            };
            *folded.get_mut(length)? = letter;
            length += 1;
            text = rest;
        }
        self.find(Self::key(&folded, 0, length), &folded, 0..length)
    }

    #[inline(never)]
    fn is_spelled(&self, keyword: u8, text: &[u8]) -> bool {
        let spelling = self.texts.get(keyword.into()).as_bytes();
        if self.ignore_case { spelling.eq_ignore_ascii_case(text) } else { spelling == text }
    }
}

/// The key of the same text with `A` to `Z` in lower case.
#[cfg_attr(not(debug_assertions), inline(always))]
fn lowercase(key: u64) -> u64 {
    // Adding `0x80 - n` to a byte without its top bit sets that bit just where it is at least `n`.
    let low = key & (ONES * 0x7F);
    let from_a = low + ONES * u64::from(0x80 - b'A');
    let beyond_z = low + ONES * u64::from(0x7F - b'Z');
    key | ((from_a & !beyond_z & !key & TOPS) >> 2)
}
