//! The words of a column's name.

/// Words that begin with so many like letters are one word, as "price" and "prices" are.
const STEM: usize = 4;
/// Later words are not looked at.
const WORDS: usize = 16;

/// In small letters. A capital after a small letter begins a word, and "%" and "#" are words.
pub fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in name.chars().take(16 * WORDS) {
        let goes_on = c.is_alphabetic() && last.is_alphabetic() && !(c.is_uppercase() && last.is_lowercase())
            || c.is_numeric() && last.is_numeric();
        match words.last_mut() {
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ if c.is_alphanumeric() || "%#".contains(c) => words.push(c.to_lowercase().collect()),
            _ => {}
        }
        last = c;
    }
    words.truncate(WORDS);
    words
}

/// The share of the `own` words that are among the `others`.
pub fn overlap(own: &[String], others: &[String]) -> f64 {
    let is_among = |word: &&String| others.iter().any(|other| word.chars().take(STEM).eq(other.chars().take(STEM)));
    own.iter().filter(is_among).count() as f64 / own.len().max(1) as f64
}
