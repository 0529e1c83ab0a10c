//! What stands beside a value, and whether it could change the value's meaning.
//!
//! Every reader looks at the nearest token on either side of what it has read. It takes that token in if it knows it, and
//! gives no value if it knows only that the token matters. What it has no opinion on is left to the doubts.

use std::ops::Range;

use crate::text::keys::{DIGIT, LETTER, SPACE, follows, is, run_end, run_start};

/// Words that multiply or divide the number beside them, beyond those that some reader knows.
const SCALES: &str = "lakh lakhs lac lacs crore crores cr hundred hundreds dozen dozens score grand gross quadrillion milliard \
    milliards milliarde milliarden mrd md mld millionen millones milhoes milioni miliardi miljoen mille mila tausend tsd mill \
    bil tril half halves third thirds quarter quarters fourths fifths sixths eighths tenths hundredths thousandths";
/// Words before a scale word that say how many, and that are no numbers themselves.
const COUNTS: &str = "few several couple many some";

/// The nearest run of letters, run of digits, or mark after `end`, past any spaces. It is empty at the edge of the text.
pub fn token_after(keys: &[u8], end: usize) -> Range<usize> {
    let start = run_end(keys, end, SPACE);
    match [LETTER, DIGIT].into_iter().find(|&kinds| is(keys, start, kinds)) {
        Some(kinds) => start..run_end(keys, start, kinds),
        None => start..keys.len().min(start + 1),
    }
}

/// The same, before `start`.
pub fn token_before(keys: &[u8], start: usize) -> Range<usize> {
    let end = run_start(keys, start, SPACE);
    match [LETTER, DIGIT].into_iter().find(|&kinds| follows(keys, end, kinds)) {
        Some(kinds) => run_start(keys, end, kinds)..end,
        None => end.saturating_sub(1)..end,
    }
}

/// Whether a word is, in any case, one of some that have spaces between them.
pub fn is_among(word: &[u8], words: &str) -> bool {
    words.split(' ').any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

/// One of those that are listed, or any shortening of a large power, such as "thsd" or "trln".
pub fn is_a_scale(word: &[u8]) -> bool {
    let shortens = |full: &str| {
        let mut letters = full.bytes();
        word[0].eq_ignore_ascii_case(&full.as_bytes()[0])
            && word.iter().all(|own| letters.any(|letter| letter.eq_ignore_ascii_case(own)))
    };
    is_among(word, SCALES)
        || (3..=5).contains(&word.len()) && ["thousands", "millions", "billions", "trillions"].into_iter().any(shortens)
}

/// Whether a number in words has a further part that is not read: as in "3 thousand", "half a million" or "two thirds".
pub fn words_go_on(keys: &[u8], span: Range<usize>) -> bool {
    let mut before = token_before(keys, span.start);
    for _ in 0..2 {
        if is_among(&keys[before.clone()], "a an of") {
            before = token_before(keys, before.start);
        }
    }
    let mut after = token_after(keys, span.end);
    if keys[after.clone()] == *b"-" {
        after = token_after(keys, after.end);
    }
    let matters =
        |token: &Range<usize>| !token.is_empty() && (is(keys, token.start, DIGIT) || is_a_scale(&keys[token.clone()]));
    matters(&before) || is_among(&keys[before], COUNTS) || matters(&after)
}
