//! Text as tokens see it: one *key* byte for each grapheme cluster.
//!
//! An ASCII character is its own key, so plain text needs no work. A character that people take for an ASCII one (a
//! no-break space, a full-width comma) has that one's key. Any other has the key of its class.

use std::ops::Range;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use once_cell::sync::Lazy;
use regex::Regex;
use unicode_segmentation::UnicodeSegmentation;

use super::vector::{self, KeySet, KeyTable, MOST_KEYS, NO_KEY};

pub const UPPER_KEY: u8 = 0x80;
pub const LOWER_KEY: u8 = 0x81;
pub const CASELESS_KEY: u8 = 0x82;
pub const DIGIT_KEY: u8 = 0x83;
pub const CURRENCY_KEY: u8 = 0x84;
pub const SYMBOL_KEY: u8 = 0x85;
pub const INVISIBLE_KEY: u8 = 0x86;

pub const UPPER: u8 = 1;
pub const LOWER: u8 = 2;
pub const CASELESS: u8 = 4;
pub const DIGIT: u8 = 8;
pub const SPACE: u8 = 16;
pub const SYMBOL: u8 = 32;
pub const LETTER: u8 = UPPER | LOWER | CASELESS;
pub const ALPHANUMERIC: u8 = LETTER | DIGIT;

static KINDS: [u8; 256] = {
    let mut kinds = [SYMBOL; 256];
    let mut key = 0;
    while key < 256 {
        kinds[key] = match key as u8 {
            b'A'..=b'Z' | UPPER_KEY => UPPER,
            b'a'..=b'z' | LOWER_KEY => LOWER,
            CASELESS_KEY => CASELESS,
            b'0'..=b'9' | DIGIT_KEY => DIGIT,
            b' ' | b'\t'..=b'\r' => SPACE,
            _ => SYMBOL,
        };
        key += 1;
    }
    kinds
};

#[inline]
pub fn kind(key: u8) -> u8 {
    KINDS[usize::from(key)]
}

/// Whether there is a key at `at`, of one of these kinds.
#[inline]
pub fn is(keys: &[u8], at: usize, kinds: u8) -> bool {
    keys.get(at).is_some_and(|&key| kind(key) & kinds != 0)
}

#[inline]
pub fn follows(keys: &[u8], at: usize, kinds: u8) -> bool {
    is(keys, at.wrapping_sub(1), kinds)
}

/// The end of the run of these kinds that starts at `at`.
#[inline]
pub fn run_end(keys: &[u8], mut at: usize, kinds: u8) -> usize {
    while is(keys, at, kinds) {
        at += 1;
    }
    at
}

#[inline]
pub fn run_start(keys: &[u8], mut at: usize, kinds: u8) -> usize {
    while follows(keys, at, kinds) {
        at -= 1;
    }
    at
}

/// The end of the run of ASCII digits that starts at `at`.
#[inline]
pub fn digits_end(keys: &[u8], at: usize) -> usize {
    at + keys.get(at..).map_or(0, |rest| rest.iter().take_while(|key| key.is_ascii_digit()).count())
}

pub fn key_of(cluster: &str) -> u8 {
    static CURRENCY: Lazy<Regex> = Lazy::new(|| Regex::new(r"^\p{Sc}").expect("a valid pattern"));
    static FORMAT: Lazy<Regex> = Lazy::new(|| Regex::new(r"^\p{Cf}").expect("a valid pattern"));
    let Some(first) = cluster.chars().next() else { return SYMBOL_KEY };
    let alone = cluster.len() == first.len_utf8();
    match first {
        _ if first.is_ascii() && alone => first as u8,
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => b'\n',
        '\u{ff01}'..='\u{ff5e}' if alone => (u32::from(first) - 0xfee0) as u8,
        '\u{2010}'..='\u{2013}' | '\u{2212}' if alone => b'-',
        '\u{2018}' | '\u{2019}' if alone => b'\'',
        '\u{201c}' | '\u{201d}' if alone => b'"',
        _ if first.is_whitespace() && alone => b' ',
        _ if first.is_uppercase() => UPPER_KEY,
        _ if first.is_lowercase() => LOWER_KEY,
        _ if first.is_alphabetic() => CASELESS_KEY,
        _ if first.is_numeric() && alone => DIGIT_KEY,
        '\u{1f000}'..='\u{1ffff}' => SYMBOL_KEY,
        _ if CURRENCY.is_match(cluster) => CURRENCY_KEY,
        _ if FORMAT.is_match(cluster) => INVISIBLE_KEY,
        _ => SYMBOL_KEY,
    }
}

/// The key of a character of the basic plane that never combines with another. Each is worked out when it is first met.
#[inline]
fn lone_key(character: char) -> Option<u8> {
    const UNKNOWN: u8 = 0;
    const COMBINES: u8 = u8::MAX;
    static KEYS: [AtomicU8; 1 << 16] = [const { AtomicU8::new(UNKNOWN) }; 1 << 16];
    let entry = KEYS.get(character as usize)?;
    if entry.load(Relaxed) == UNKNOWN {
        entry.store(work_out_lone_key(character).unwrap_or(COMBINES), Relaxed);
    }
    Some(entry.load(Relaxed)).filter(|&key| key != COMBINES)
}

static LONE_KEYS: Lazy<KeyTable> =
    Lazy::new(|| std::array::from_fn(|code| char::from_u32(code as u32).and_then(lone_key).unwrap_or(NO_KEY)));

/// Whatever combines does so with a letter on one side, with itself, with a line feed after it, or, being an Indic linker,
/// with a consonant after it.
#[cold]
fn work_out_lone_key(character: char) -> Option<u8> {
    let mut bytes = [0; 24];
    let mut length = 0;
    for part in ['a', character, character, 'a', character, '\n', character, 'क'] {
        length += part.encode_utf8(&mut bytes[length..]).len();
    }
    let mut clusters = std::str::from_utf8(&bytes[..length]).ok()?.graphemes(true);
    (clusters.clone().count() == 8).then_some(key_of(clusters.nth(1)?))
}

/// Whether every byte is a grapheme cluster.
#[inline]
pub fn is_plain(text: &str) -> bool {
    const ODD: KeySet = KeySet { ranges: [(0x80, 0xff); 2], single: b'\r' };
    if text.len() <= MOST_KEYS {
        return vector::masks(text.as_bytes(), &[ODD]) == [0];
    }
    text.is_ascii() && memchr::memchr(b'\r', text.as_bytes()).is_none()
}

/// Room for the keys of a text that is not plain.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Keys {
    keys: Vec<u8>,
    offsets: Vec<u32>,
    /// For whoever holds these keys to use.
    pub scratch: String,
}

impl Keys {
    #[inline]
    pub fn analyse<'a>(&'a mut self, text: &'a str) -> Text<'a> {
        self.keys.clear();
        self.offsets.clear();
        if !is_plain(text) && !vector::decode(text, &LONE_KEYS, &mut self.keys, &mut self.offsets) {
            self.add_clusters(text);
        }
        self.view(text)
    }

    fn add_clusters(&mut self, text: &str) {
        if self.add_lone_characters(text) {
            return;
        }
        self.keys.clear();
        self.offsets.clear();
        for (offset, cluster) in text.grapheme_indices(true) {
            self.keys.push(key_of(cluster));
            self.offsets.push(offset as u32);
        }
        self.offsets.push(text.len() as u32);
    }

    /// Adds each character as a cluster. False if one of them could combine with another.
    fn add_lone_characters(&mut self, text: &str) -> bool {
        self.keys.resize(text.len(), 0);
        self.offsets.resize(text.len() + 1, 0);
        let mut count = 0;
        for (offset, character) in text.char_indices() {
            let Some(key) = lone_key(character) else { return false };
            (self.keys[count], self.offsets[count]) = (key, offset as u32);
            count += 1;
        }
        self.offsets[count] = text.len() as u32;
        self.keys.truncate(count);
        self.offsets.truncate(count + 1);
        true
    }

    /// `text` is the one that was last analysed.
    #[inline]
    pub fn view<'a>(&'a self, text: &'a str) -> Text<'a> {
        if self.offsets.is_empty() {
            Text::plain(text)
        } else {
            Text { text, keys: &self.keys, offsets: &self.offsets }
        }
    }
}

/// A text with its keys. Positions index the keys.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub text: &'a str,
    pub keys: &'a [u8],
    /// Where each cluster starts, then the text's length. Empty if the text is plain.
    offsets: &'a [u32],
}

impl<'a> Text<'a> {
    /// For a text that `is_plain`.
    #[inline]
    pub fn plain(text: &'a str) -> Self {
        Self { text, keys: text.as_bytes(), offsets: &[] }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub fn offset(&self, position: usize) -> usize {
        if self.offsets.is_empty() { position } else { self.offsets[position] as usize }
    }

    /// The last position that is not after byte `offset`.
    pub fn position(&self, offset: usize) -> usize {
        if self.offsets.is_empty() { offset } else { self.offsets.partition_point(|&at| at as usize <= offset) - 1 }
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> &'a str {
        &self.text[self.offset(range.start)..self.offset(range.end)]
    }

    pub fn cluster(&self, position: usize) -> &'a str {
        self.slice(position..position + 1)
    }
}

/// A text that owns its keys.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct OwnedText {
    text: String,
    keys: Keys,
}

impl OwnedText {
    pub fn new(text: impl Into<String>) -> Self {
        let (text, mut keys) = (text.into(), Keys::default());
        keys.analyse(&text);
        Self { text, keys }
    }

    #[inline]
    pub fn view(&self) -> Text<'_> {
        self.keys.view(&self.text)
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_segmentation_gives_the_same_clusters() {
        let mut rng = fastrand::Rng::with_seed(1);
        // Beside every character, those that combine with only a few: Hangul, Indic consonants and marks, emoji.
        let neighbours = [
            'a', '\r', '\n', '한', '하', '\u{1100}', '\u{1161}', '\u{11a8}', 'क', '\u{94d}', '\u{200d}', '❤', '\0',
            'Ж', ' ',
        ];
        let mut keys = Keys::default();
        for character in '\0'..='\u{ffff}' {
            let mut neighbour = || neighbours[rng.usize(..neighbours.len())];
            let text = String::from_iter([neighbour(), character, neighbour()]) + &"éж".repeat(character as usize % 17);
            let found = keys.analyse(&text);
            let clusters = (0..found.len()).map(|at| (found.cluster(at), found.keys[at]));
            assert!(clusters.eq(text.graphemes(true).map(|cluster| (cluster, key_of(cluster)))), "{text:?}");
        }
    }
}
