//! Each way to scan a run of bytes ends where a plain search does.

use lrgen_core::support::Random;
use lrgen_runtime::__private::{pass_spaces, run_in, run_long, run_spaces, run_unrolled, run_wide};

/// Up to four ranges of ASCII, as pairs of bounds. Single bytes and ranges from 0 have code of their own.
fn ranges(random: &mut Random) -> Vec<u8> {
    let mut bounds = Vec::new();
    let mut first = random.below(2) * random.below(40);
    while first < 0x80 && bounds.len() < 8 {
        let last = (first + random.below(2) * random.below(130)).min(0x7F);
        bounds.extend([first as u8, last as u8]);
        first = last + 2 + random.below(50);
    }
    bounds
}

/// Mostly members, so that runs get long.
fn text(random: &mut Random, table: &[u8; 256]) -> Vec<u8> {
    let members: Vec<u8> = (0..=255).filter(|&byte| table[usize::from(byte)] != 0).collect();
    let mut text = Vec::new();
    for _ in 0..random.below(90) {
        match random.below(30) {
            0 => text.push(random.below(256) as u8),
            1 => text.extend(vec![b' '; random.below(20)]),
            _ if members.is_empty() => {}
            _ => text.push(members[random.below(members.len())]),
        }
    }
    text
}

#[test]
fn all_scans_end_at_the_first_byte_outside_the_set() {
    let random = &mut Random(7);
    let mut long_runs = 0;
    for _ in 0..600 {
        let ranges = ranges(random);
        let (are_members, goes_beyond_ascii) = (random.below(2) == 0, random.below(2) == 0);
        let mut table = [u8::from(goes_beyond_ascii); 256];
        for byte in 0..0x80 {
            let is_within = ranges.chunks(2).any(|range| (range[0]..=range[1]).contains(&byte));
            table[usize::from(byte)] = u8::from(is_within == are_members);
        }
        let text = text(random, &table);
        for at in 0..=text.len() {
            let length =
                text[at..].iter().take_while(|&&byte| table[usize::from(byte)] != 0).count();
            long_runs += usize::from(length > 48);
            let mut ends = vec![
                run_in(&text, at, &table),
                run_unrolled(&text, at, &table),
                run_wide(&text, at, &table, &ranges, are_members),
            ];
            if !are_members {
                ends.push(run_long(&text, at, &table, &ranges));
            }
            if table[usize::from(b' ')] != 0 {
                ends.push(run_spaces(&text, at, &table));
            }
            let spaces = at + text[at..].iter().take_while(|&&byte| byte == b' ').count();
            let least = spaces.min(text.len().saturating_sub(7)).max(at);
            assert!((least..=spaces).contains(&pass_spaces(&text, at)), "{text:?} from {at}");
            assert_eq!(ends, vec![at + length; ends.len()], "{ranges:?} in {text:?} from {at}");
        }
    }
    assert!(long_runs > 100);
}
