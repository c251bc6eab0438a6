//! Scans runs of bytes that leave the lexer in one state: white space, names, the inside of strings.
//!
//! In each function `table` has a byte other than 0 for each member of the run.

/// The byte there, unless the input has ended.
#[inline]
pub fn byte_at(input: &[u8], at: usize) -> Option<u8> {
    if at < input.len() { Some(input[at]) } else { None }
}

/// The end of the run, a byte at a time.
#[inline]
pub fn run_in(input: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while at < input.len() && table[input[at] as usize] != 0 {
        at += 1;
    }
    at
}

#[inline]
fn word_at<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    // No slice is that long. But without the top bit the sum cannot overflow, which makes the test short.
    let at = at & (usize::MAX >> 1);
    input.get(at..at + N)?.first_chunk()
}

/// The end of the run, with one bounds check and a branch of its own for each of eight bytes.
/// Runs of digits are short and regular, so the processor predicts those branches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_unrolled(input: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while let Some(bytes) = word_at::<8>(input, at) {
        for (index, &byte) in bytes.iter().enumerate() {
            if table[byte as usize] == 0 {
                return at + index;
            }
        }
        at += 8;
    }
    run_in(input, at, table)
}

/// Passes over the spaces at the offset, eight at a time, but for any among the last seven bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pass_spaces(input: &[u8], mut at: usize) -> usize {
    const SPACES: u64 = u64::from_le_bytes([b' '; 8]);
    // Mostly there is none, and a branch tells that sooner than a count would.
    if byte_at(input, at) != Some(b' ') {
        return at;
    }
    while let Some(&bytes) = word_at(input, at) {
        let others = u64::from_le_bytes(bytes) ^ SPACES;
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// The end of a run of white space. Most end at once, and the others are mostly indentation.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_spaces(input: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while at < input.len() && table[input[at] as usize] != 0 {
        at = pass_spaces(input, at + 1);
    }
    at
}

/// The end of the run, eight bytes at a time in one integer (Lamport, "Multiple byte processing
/// with full-word instructions", 1975). A name or string of any length then costs no misprediction.
///
/// `ranges` holds pairs of first and last ASCII bytes: the members if `are_members`, and else the
/// others. All bytes beyond ASCII are alike. The arguments are constants, and fold away.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_wide(
    input: &[u8],
    mut at: usize,
    table: &[u8; 256],
    ranges: &[u8],
    are_members: bool,
) -> usize {
    // The text is filled up with some byte that ends the run.
    let stop = match *ranges {
        [first, ..] if !are_members => first,
        [0, last, ..] => last + 1,
        _ => 0,
    };
    if table[usize::from(stop)] != 0 {
        return run_in(input, at, table);
    }
    loop {
        let word = filled_word_at(input, at, stop);
        if let Some(length) = first_stop(word, table, ranges, are_members) {
            return at + length;
        }
        at += 8;
    }
}

/// The eight bytes at an offset, with the filler for those beyond the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn filled_word_at(input: &[u8], at: usize, filler: u8) -> u64 {
    match word_at(input, at) {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => last_word(input, at, filler),
    }
}

/// The same for fewer than eight. Each line of a push parser ends here, so this has no loop on their number.
#[cold]
#[inline(never)]
fn last_word(input: &[u8], at: usize, filler: u8) -> u64 {
    let rest = input.get(at..).unwrap_or_default();
    let bits = 8 * rest.len() as u32;
    let word = match input.last_chunk() {
        Some(&bytes) => u64::from_le_bytes(bytes).unbounded_shr(64 - bits),
        None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    word | u64::from_le_bytes([filler; 8]) << bits
}

/// The index of the first of these bytes that ends a run.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_stop(word: u64, table: &[u8; 256], ranges: &[u8], are_members: bool) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    const TOPS: u64 = ONES * 0x80;
    // With the top bits cleared, no sum carries into the next byte. Adding `0x80 - n` to each
    // byte then sets its top bit just where it is at least `n`.
    let low = word & !TOPS;
    // The top bit of each byte says whether it lies in one of the ranges.
    let mut within = 0;
    for &[first, last] in ranges.as_chunks().0 {
        let (first, last) = (u64::from(first), u64::from(last));
        within |= if !are_members && (first == last || first == 0) {
            // A subtraction is cheaper. It marks bytes wrongly only above one that borrows, and that ends the run.
            (word ^ (ONES * first)).wrapping_sub(ONES * (last - first + 1))
        } else if first == last {
            // Only an equal byte gives 0, which stays below the top bit.
            !((low ^ (ONES * first)) + ONES * 0x7F)
        } else {
            (low + ONES * (0x80 - first)) & !(low + ONES * (0x7F - last))
        };
    }
    let ascii_stops = if are_members { !within } else { within };
    // The word's own top bits are the bytes beyond ASCII, which all stop the run or all do not.
    let stops = TOPS & if table[0x80] == 0 { ascii_stops | word } else { ascii_stops & !word };
    if stops == 0 { None } else { Some(stops.trailing_zeros() as usize / 8) }
}

/// The end of a run that few bytes stop, as that of a string or a comment. `ranges` are the ASCII
/// bytes that do.
///
/// After its first sixteen bytes it takes that many at a time, in loops that the compiler turns into
/// vector instructions. The end is still found in an integer, since a place within a vector is slow to get.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_long(input: &[u8], mut at: usize, table: &[u8; 256], ranges: &[u8]) -> usize {
    while let Some(bytes) = word_at::<16>(input, at) {
        for (index, &half) in bytes.as_chunks().0.iter().enumerate() {
            if let Some(length) = first_stop(u64::from_le_bytes(half), table, ranges, false) {
                return at + 8 * index + length;
            }
        }
        at += 16;
        while word_at(input, at).is_some_and(|bytes| !has_stop(bytes, table, ranges)) {
            at += 16;
        }
    }
    run_wide(input, at, table, ranges, false)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn has_stop(bytes: &[u8; 16], table: &[u8; 256], ranges: &[u8]) -> bool {
    let mut marks = bytes.map(|byte| byte >= 0x80 && table[0x80] == 0);
    for &[first, last] in ranges.as_chunks().0 {
        for (mark, byte) in marks.iter_mut().zip(bytes) {
            *mark |= byte.wrapping_sub(first) <= last - first;
        }
    }
    // `any` would stop early, and so could not be one instruction.
    marks.iter().fold(false, |any, mark| any | mark)
}

/// How many spaces stand at an offset, up to sixteen, or none near the end of the text. It has no branch
/// on their number, which in indentation is hard to predict.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn leading_spaces(input: &[u8], at: usize) -> usize {
    const SPACES: u128 = u128::from_le_bytes([b' '; 16]);
    word_at(input, at)
        .map_or(0, |&bytes| (u128::from_le_bytes(bytes) ^ SPACES).trailing_zeros() as usize / 8)
}
