//! All the matches of a common token in a short text at once, as two masks: where they start, and where they end.

use std::ops::Range;

use super::token::{Class, Literal, Token};
use crate::text::keys::{CASELESS_KEY, DIGIT_KEY, LOWER_KEY, UPPER_KEY};
use crate::text::vector::{KeySet, MOST_KEYS, masks};

const fn set(first: (u8, u8), second: (u8, u8), single: u8) -> KeySet {
    KeySet { ranges: [first, second], single }
}

const UPPERS: KeySet = set((b'A', b'Z'), (b'A', b'Z'), UPPER_KEY);
const LOWERS: KeySet = set((b'a', b'z'), (b'a', b'z'), LOWER_KEY);
const DIGITS: KeySet = set((b'0', b'9'), (b'0', b'9'), DIGIT_KEY);
const SPACES: KeySet = set((b'\t', b'\r'), (b'\t', b'\r'), b' ');
const CASELESS: KeySet = KeySet::of(CASELESS_KEY);
const WORD_JOINERS: KeySet = set((b'-', b'-'), (b'-', b'-'), b'\'');
const NUMBER_JOINERS: KeySet = set((b'.', b'.'), (b'.', b'.'), b',');

#[derive(Clone, Copy, Default)]
pub struct Edges {
    starts: u64,
    ends: u64,
}

impl Iterator for Edges {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        if self.starts == 0 {
            return None;
        }
        let found = self.starts.trailing_zeros() as usize..self.ends.trailing_zeros() as usize;
        self.starts &= self.starts - 1;
        self.ends &= self.ends - 1;
        Some(found)
    }
}

impl DoubleEndedIterator for Edges {
    #[inline]
    fn next_back(&mut self) -> Option<Range<usize>> {
        let found = self.starts.checked_ilog2()? as usize..self.ends.checked_ilog2()? as usize;
        self.starts ^= 1 << found.start;
        self.ends ^= 1 << found.end;
        Some(found)
    }
}

/// The bits of a stretch.
#[inline]
fn bits(span: &Range<usize>) -> u64 {
    (1 << span.end) - (1 << span.start)
}

/// The keys of `mask`, and the joiners that stand between two of them.
#[inline]
fn joined(mask: u64, joiners: u64) -> u64 {
    mask | joiners & mask << 1 & mask >> 1
}

impl Edges {
    #[inline]
    fn of_runs(mask: u64) -> Self {
        Self { starts: mask & !(mask << 1), ends: mask << 1 & !mask }
    }

    #[inline]
    fn add(&mut self, span: Range<usize>) {
        self.starts |= 1 << span.start;
        self.ends |= 1 << span.end;
    }

    #[inline]
    fn those(self, keep: impl Fn(&Range<usize>) -> bool) -> Self {
        let mut kept = Self::default();
        self.filter(keep).for_each(|span| kept.add(span));
        kept
    }

    /// `None` for a long text, or a token that must be scanned for.
    #[inline(always)]
    pub fn of(token: &Token, keys: &[u8]) -> Option<Self> {
        match token {
            _ if keys.len() > MOST_KEYS => None,
            Token::Any(class) => Self::of_class(*class, keys),
            Token::Literal(literal) => Self::of_literal(literal, keys),
            Token::Field(delimiter) => Some(Self::of_literal(delimiter, keys)?.fields(keys)),
            Token::DigitsOf(count) => {
                Some(Self::of_runs(masks(keys, &[DIGITS])[0]).those(|run| run.len() == usize::from(*count)))
            }
            Token::Keyword(_)
            | Token::WordWith(_)
            | Token::Followed(..)
            | Token::OneOf(_)
            | Token::Shape(_)
            | Token::AnyOf(_) => None,
        }
    }

    #[inline(always)]
    fn of_class(class: Class, keys: &[u8]) -> Option<Self> {
        use Class::*;
        let all = bits(&(0..keys.len()));
        let mask = match class {
            Digits => masks(keys, &[DIGITS])[0],
            Spaces => masks(keys, &[SPACES])[0],
            NonSpaces => all & !masks(keys, &[SPACES])[0],
            Caps => masks(keys, &[UPPERS])[0],
            Lowercase => masks(keys, &[LOWERS])[0],
            Character => return Some(Self { starts: all, ends: all << 1 }),
            Number => {
                let [digits, joiners] = masks(keys, &[DIGITS, NUMBER_JOINERS]);
                joined(digits, joiners)
            }
            ProperCase => {
                let [uppers, lowers] = masks(keys, &[UPPERS, LOWERS]);
                let starts = uppers & lowers >> 1;
                // Adding carries each start's next bit to the end of its run of small letters.
                return Some(Self { starts, ends: (lowers + (starts << 1)) & !lowers });
            }
            Alphabets | Alphanumeric | Symbols | Separators | Phrase | Word | Name | CapsWord | LowerWord | Code => {
                return Some(Self::of_words(class, keys));
            }
            _ => return None,
        };
        Some(Self::of_runs(mask))
    }

    #[inline(never)]
    fn of_words(class: Class, keys: &[u8]) -> Self {
        let [uppers, lowers, caseless, digits, joiners] =
            masks(keys, &[UPPERS, LOWERS, CASELESS, DIGITS, WORD_JOINERS]);
        let letters = uppers | lowers | caseless;
        let others = bits(&(0..keys.len())) & !(letters | digits);
        let words = Self::of_runs(joined(letters | digits, joiners));
        let has = |word: &Range<usize>, mask: u64| bits(word) & mask != 0;
        match class {
            Class::Alphabets => Self::of_runs(letters),
            Class::Alphanumeric => Self::of_runs(letters | digits),
            Class::Separators => Self::of_runs(others),
            Class::Symbols => Self::of_runs(others & !masks(keys, &[SPACES])[0]),
            Class::Phrase => Self::of_runs(joined(letters, joiners | masks(keys, &[KeySet::of(b' ')])[0])),
            Class::Name => words.those(|word| {
                let is_title = keys.get(word.end) == Some(&b'.') && word.len() <= 4;
                uppers >> word.start & 1 == 1 && has(word, lowers) && !has(word, digits) && !is_title
            }),
            Class::CapsWord => words.those(|word| !has(word, lowers | caseless | digits) && word.len() > 1),
            Class::LowerWord => words.those(|word| !has(word, uppers | caseless | digits)),
            Class::Code => words.those(|word| has(word, letters) && has(word, digits)),
            _ => words,
        }
    }

    /// Keys alone tell apart only what is ASCII.
    #[inline(always)]
    fn of_literal(literal: &Literal, keys: &[u8]) -> Option<Self> {
        match *literal.keys() {
            [key] if key.is_ascii() => {
                let [starts] = masks(keys, &[KeySet::of(key)]);
                Some(Self { starts, ends: starts << 1 })
            }
            ref own => own.is_ascii().then(|| Self::of_string(own, keys)),
        }
    }

    #[inline(never)]
    fn of_string(own: &[u8], keys: &[u8]) -> Self {
        let [firsts, lasts] = masks(keys, &[KeySet::of(own[0]), KeySet::of(own[own.len() - 1])]);
        let mut likely = firsts & lasts.checked_shr(own.len() as u32 - 1).unwrap_or(0);
        let mut found = Self::default();
        while likely != 0 {
            let start = likely.trailing_zeros() as usize;
            let span = start..start + own.len();
            if keys[span.clone()].iter().eq(own) {
                likely &= !bits(&span);
                found.add(span);
            } else {
                likely &= likely - 1;
            }
        }
        found
    }

    /// What lies between these delimiters, without the spaces around it.
    #[inline(never)]
    fn fields(self, keys: &[u8]) -> Self {
        let solid = !masks(keys, &[SPACES])[0];
        let (mut fields, mut from) = (Self::default(), 0);
        for delimiter in self.chain(std::iter::once(keys.len()..keys.len())) {
            let inside = solid & bits(&(from..delimiter.start));
            fields.add(match inside.checked_ilog2() {
                Some(last) => inside.trailing_zeros() as usize..last as usize + 1,
                None => delimiter.start..delimiter.start,
            });
            from = delimiter.end;
        }
        fields
    }
}
