//! What a text looks like, apart from what it says.

use std::hash::{BuildHasher, Hash};

use super::keys::{ALPHANUMERIC, DIGIT, LETTER, LOWER, SPACE, SYMBOL, UPPER, follows, is, kind};

pub fn digest(value: impl Hash) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(value)
}

/// A key with letters and digits reduced to their kind.
#[inline]
pub fn blur(key: u8) -> u8 {
    if kind(key) & ALPHANUMERIC != 0 { kind(key) } else { key.max(b' ') }
}

/// The sequence of runs: "Ab 12" and "Abc 9" have the same outline.
pub fn outline(keys: &[u8]) -> u64 {
    let (mut outline, mut last) = (0u64, 0);
    for key in keys.iter().take(256).map(|&key| blur(key)) {
        if key != last {
            (outline, last) = (outline.wrapping_mul(0x0100_0000_01b3) ^ u64::from(key), key);
        }
    }
    outline
}

/// Whether a position lies inside a word or a number. "camel|Case" and "ab|12" do not count.
pub fn cuts(keys: &[u8], at: usize) -> bool {
    let inside = |kinds| follows(keys, at, kinds) && is(keys, at, kinds);
    inside(DIGIT) || inside(LETTER) && !(follows(keys, at, LOWER) && is(keys, at, UPPER))
}

/// The kind of a key as a number below 7, with 0 for beyond the edge.
pub fn kind_index(key: Option<&u8>) -> usize {
    key.map_or(0, |&key| kind(key).trailing_zeros() as usize + 1)
}

/// The kinds on either side of a position.
pub fn context(keys: &[u8], at: usize) -> [usize; 2] {
    [kind_index(keys.get(at.wrapping_sub(1))), kind_index(keys.get(at))]
}

/// A set of traits of a row. Rows that need different treatment tend to differ in many.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature([u64; 4]);

impl Signature {
    /// Adds the traits of one cell.
    pub fn add(&mut self, column: usize, keys: &[u8]) {
        const SEEN: usize = 512;
        let mut set = |group: u64, value: usize| {
            let bit = ((group << 40 | (column as u64) << 20 | value as u64) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let bit = ((bit ^ bit >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 56) as usize;
            self.0[bit / 64] |= 1 << (bit % 64);
        };
        let (mut counts, mut before) = ([0u8; 256], 0);
        for run in keys[..keys.len().min(SEEN)].chunk_by(|a, b| blur(*a) == blur(*b)) {
            let key = blur(run[0]);
            let count = &mut counts[usize::from(key)];
            if *count < 6 && (*count < 1 || key & ALPHANUMERIC != key || key == DIGIT) {
                set(0, usize::from(key) << 8 | usize::from(*count));
                *count += 1;
            }
            match kind(run[0]) {
                DIGIT => set(1, run.len().min(11) << 1 | usize::from(run[0] == b'0' && run.len() > 1)),
                UPPER | SPACE | SYMBOL if run.len() > 1 => set(2, key.into()),
                _ => {}
            }
            set(3, usize::from(before) << 8 | usize::from(key));
            before = key;
        }
        set(4, before.into());
        (0..(keys.len() + 1).ilog2()).for_each(|size| set(5, size as usize));
    }

    pub fn distance(self, other: Signature) -> u32 {
        self.0.iter().zip(other.0).map(|(a, b)| (a ^ b).count_ones()).sum()
    }

    pub fn size(self) -> u32 {
        self.distance(Signature::default())
    }
}

/// The same in any case.
pub fn word_digest(word: &str) -> u64 {
    if word.is_ascii() {
        return word.chars().fold(0, |sum, c| digest((sum, c.to_ascii_lowercase())));
    }
    word.chars().flat_map(char::to_lowercase).fold(0, |sum, c| digest((sum, c)))
}
