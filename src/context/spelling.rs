//! Finding a row by a keyword, or by the nearest spelling.

use super::values::{holds_words, loose};

/// Longer texts are not compared letter by letter.
const LONGEST: usize = 64;
/// The nearest text differs in at most one of so many characters.
const EDITS_ONE_IN: usize = 4;
/// Every other text is at least so many edits further off.
const CLEAR_LEAD: usize = 2;

/// The place of the longest of `keywords`, which are loose, that `text` holds. Of equally long ones, the first.
pub fn keyword<'a>(text: &str, keywords: impl Iterator<Item = &'a str>) -> Option<usize> {
    let text = loose(text);
    let held = keywords.enumerate().filter(|(_, keyword)| holds_words(&text, keyword));
    held.min_by_key(|(_, keyword)| std::cmp::Reverse(keyword.len())).map(|(place, _)| place)
}

/// The place of the first of `keys`, which are loose, that equals `text` or is clearly the nearest to it.
pub fn nearest<'a>(text: &str, keys: impl Iterator<Item = &'a str>) -> Option<usize> {
    let text: Vec<char> = loose(text).chars().collect();
    if text.is_empty() || text.len() > LONGEST {
        return None;
    }
    let allowed = text.len() / EDITS_ONE_IN;
    let mut near = Vec::new();
    for (place, key) in keys.enumerate().filter(|(_, key)| key.len() <= 4 * LONGEST) {
        if key.chars().count().abs_diff(text.len()) < allowed + CLEAR_LEAD {
            near.push((edits(&text, key), place, key));
        }
    }
    let &(least, place, best) = near.iter().min()?;
    let is_clear = near.iter().all(|&(distance, _, key)| key == best || distance >= least + CLEAR_LEAD);
    (least == 0 || least <= allowed && is_clear).then_some(place)
}

/// Levenshtein's distance, one row of its table at a time.
fn edits(text: &[char], other: &str) -> usize {
    let mut row: [usize; LONGEST + 1] = std::array::from_fn(|length| length);
    for theirs in other.chars() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, &ours) in text.iter().enumerate() {
            let least = (diagonal + usize::from(ours != theirs)).min(row[at] + 1).min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], least);
        }
    }
    row[text.len()]
}
