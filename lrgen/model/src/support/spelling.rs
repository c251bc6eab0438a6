//! Words for messages.

/// The candidate that the word is most likely a mistyping of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let letters = |word: &str| word.chars().collect::<Vec<char>>();
    let lowercase = letters(&word.to_lowercase());
    if lowercase.len() > LONGEST {
        return None;
    }
    let allowed = (lowercase.len() / 3).min(3);
    let mut near = Vec::new();
    for other in candidates {
        // A character has at most four bytes.
        if other.len().abs_diff(word.len()) <= 4 * allowed {
            let other_lowercase = letters(&other.to_lowercase());
            if other_lowercase.len().abs_diff(lowercase.len()) > allowed {
                continue;
            }
            let edits = distance(&lowercase, &other_lowercase);
            if edits <= allowed {
                // Case settles a tie: `Numb` is nearer to `Num` than to `NUM`.
                near.push((edits, distance(&letters(word), &letters(other)), other));
            }
        }
    }
    near.into_iter().min().map(|(_, _, other)| other)
}

/// Edits, counting a swap of neighbours as one: the measure known as optimal string alignment.
fn distance(one: &[char], other: &[char]) -> usize {
    let width = other.len() + 1;
    let mut costs: Vec<usize> = (0..width).collect();
    for row in 1..=one.len() {
        costs.push(row);
        for column in 1..width {
            let at = row * width + column;
            let change = costs[at - width - 1] + usize::from(one[row - 1] != other[column - 1]);
            let mut cost = change.min(costs[at - 1] + 1).min(costs[at - width] + 1);
            if row > 1
                && column > 1
                && [one[row - 2], one[row - 1]] == [other[column - 1], other[column - 2]]
            {
                cost = cost.min(costs[at - 2 * width - 2] + 1);
            }
            costs.push(cost);
        }
    }
    costs[costs.len() - 1]
}

/// `a, b and c`, cut after eight words.
pub fn join_words(words: &[String], conjunction: &str) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        _ if words.len() > 9 => {
            format!("{} {conjunction} {} more", words[..8].join(", "), words.len() - 8)
        }
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}

/// `1 rule`, `2 rules`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
