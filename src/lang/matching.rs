//! How a token's matches are found. Matches never overlap and are found from left to right.

use std::ops::Range;

use once_cell::sync::OnceCell;
use regex::bytes::{Regex, RegexBuilder};
use strum::VariantArray;
use unicode_normalization::UnicodeNormalization;

use super::edges::Edges;
use super::shapes::{find_whole, pattern_end};
use super::token::{Class, Literal, Token};
use crate::text::keys::{
    ALPHANUMERIC, DIGIT, LETTER, LOWER, SPACE, SYMBOL, Text, UPPER, follows, is, kind, run_end, run_start,
};
use crate::values::date_reader;

impl Literal {
    #[inline]
    fn find(&self, text: &Text, mut from: usize) -> Option<Range<usize>> {
        let own = self.text();
        loop {
            let rest = text.keys.get(from..)?;
            // A vector search pays for its set-up only on longer cells.
            let first = own.keys[0];
            from +=
                if rest.len() < 32 { rest.iter().position(|&key| key == first) } else { memchr::memchr(first, rest) }?;
            let same = |(at, (a, b)): (usize, (&u8, &u8))| {
                a == b && (a.is_ascii() || own.cluster(at).nfd().eq(text.cluster(from + at).nfd()))
            };
            if own.keys.iter().zip(text.keys.get(from..from + own.len())?).enumerate().all(same) {
                return Some(from..from + own.len());
            }
            from += 1;
        }
    }

    /// Where it ends, if it stands at `start` in any case and no letter or digit follows.
    fn word_end(&self, text: &Text, start: usize) -> Option<usize> {
        let own = self.text();
        let end = start + own.len();
        let same = |(at, (a, b)): (usize, (&u8, &u8))| {
            let small = |cluster: &'_ str| cluster.nfd().flat_map(char::to_lowercase).collect::<String>();
            if a.is_ascii() || b.is_ascii() {
                a.eq_ignore_ascii_case(b)
            } else {
                small(own.cluster(at)) == small(text.cluster(start + at))
            }
        };
        let stands = own.keys.iter().zip(text.keys.get(start..end)?).enumerate().all(same);
        (stands && !is(text.keys, end, ALPHANUMERIC)).then_some(end)
    }
}

impl Token {
    #[inline]
    pub fn matches<'a>(&'a self, text: &'a Text<'a>) -> Matches<'a> {
        Edges::of(self, text.keys).map_or(Matches::Scanned(self.scan(text)), Matches::Masked)
    }

    /// The same, one key after another, which works for any token in any text.
    #[inline]
    pub fn scan<'a>(&'a self, text: &'a Text<'a>) -> Scan<'a> {
        Scan { token: self, text, from: 0 }
    }

    /// The `k`th match from the start, or from the end if `k` is negative.
    #[inline(never)]
    pub fn nth(&self, text: &Text, k: i32) -> Option<Range<usize>> {
        match Edges::of(self, text.keys) {
            Some(mut edges) if k > 0 => edges.nth(k as usize - 1),
            Some(mut edges) if k < 0 => edges.nth_back(k.unsigned_abs() as usize - 1),
            _ => self.scan_for_nth(text, k),
        }
    }

    #[inline(never)]
    fn scan_for_nth(&self, text: &Text, k: i32) -> Option<Range<usize>> {
        nth(|| self.scan(text), k)
    }
}

/// The `k`th item, counted from 1, or from the end if `k` is negative.
#[inline]
pub fn nth<I: Iterator>(items: impl Fn() -> I, k: i32) -> Option<I::Item> {
    match k {
        0 => None,
        -1 => items().last(),
        1.. => items().nth(k as usize - 1),
        _ => items().nth(items().count().checked_sub(k.unsigned_abs() as usize)?),
    }
}

pub enum Matches<'a> {
    Masked(Edges),
    Scanned(Scan<'a>),
}

impl Iterator for Matches<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        match self {
            Self::Masked(edges) => edges.next(),
            Self::Scanned(scan) => scan.next(),
        }
    }
}

pub struct Scan<'a> {
    token: &'a Token,
    text: &'a Text<'a>,
    from: usize,
}

impl Iterator for Scan<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let (text, keys, mut from) = (self.text, self.text.keys, self.from);
        if from > keys.len() {
            return None;
        }
        let found = match self.token {
            Token::Any(class) => class.find(keys, from)?,
            Token::Literal(literal) => literal.find(text, from)?,
            Token::Keyword(literal) => loop {
                let found = literal.find(text, from)?;
                if !follows(keys, found.start, ALPHANUMERIC) && !is(keys, found.end, ALPHANUMERIC) {
                    break found;
                }
                from = found.start + 1;
            },
            Token::Field(delimiter) => {
                let next = delimiter.find(text, from).unwrap_or(keys.len()..keys.len() + 1);
                self.from = next.end;
                let start = run_end(&keys[..next.start], from, SPACE);
                return Some(start..start + run_start(&keys[start..], next.start - start, SPACE));
            }
            Token::WordWith(literal) => {
                let found = literal.find(text, from)?;
                from + run_start(&keys[from..], found.start - from, !SPACE)..run_end(keys, found.end, !SPACE)
            }
            Token::DigitsOf(count) => first(from, |from| run(keys, from, DIGIT), |r| r.len() == usize::from(*count))?,
            Token::Followed(class, word) => loop {
                let found = class.find(keys, from).filter(|found| !found.is_empty())?;
                if word.word_end(text, found.end + usize::from(is(keys, found.end, SPACE))).is_some() {
                    break found;
                }
                from = found.end;
            },
            Token::OneOf(list) => {
                find_whole(keys, from, |start| list.words().iter().find_map(|word| word.word_end(text, start)))?
            }
            Token::AnyOf(marks) => {
                let is_listed = |at: usize| {
                    if keys[at].is_ascii() {
                        marks.keys().contains(&keys[at])
                    } else {
                        marks.as_str().contains(text.cluster(at))
                    }
                };
                (from..keys.len()).find(|&at| is_listed(at)).map(|at| at..at + 1)?
            }
            Token::Shape(pattern) => find_whole(keys, from, |start| pattern_end(pattern.keys(), keys, start))?,
        };
        self.from = found.end + usize::from(found.is_empty());
        Some(found)
    }
}

#[inline]
fn run(keys: &[u8], from: usize, kinds: u8) -> Option<Range<usize>> {
    let start = from + keys[from..].iter().position(|&key| kind(key) & kinds != 0)?;
    Some(start..run_end(keys, start + 1, kinds))
}

/// A run of these kinds that goes on across single joiners.
fn joined(keys: &[u8], from: usize, kinds: u8, joiners: &[u8]) -> Option<Range<usize>> {
    let mut found = run(keys, from, kinds)?;
    while keys.get(found.end).is_some_and(|key| joiners.contains(key)) && is(keys, found.end + 1, kinds) {
        found.end = run_end(keys, found.end + 1, kinds);
    }
    Some(found)
}

/// The first result of `find` that passes `test`.
#[inline]
fn first(
    mut from: usize,
    find: impl Fn(usize) -> Option<Range<usize>>,
    test: impl Fn(&Range<usize>) -> bool,
) -> Option<Range<usize>> {
    loop {
        let found = find(from)?;
        if test(&found) {
            return Some(found);
        }
        from = found.end;
    }
}

impl Class {
    /// The kinds of key, if the class is simply a run of them, and otherwise 0.
    #[inline]
    pub fn run_of(self) -> u8 {
        match self {
            Self::Caps => UPPER,
            Self::Lowercase => LOWER,
            Self::Digits => DIGIT,
            Self::Alphabets => LETTER,
            Self::Alphanumeric => ALPHANUMERIC,
            Self::Spaces => SPACE,
            Self::Symbols => SYMBOL,
            Self::Separators => SYMBOL | SPACE,
            Self::NonSpaces => !SPACE,
            _ => 0,
        }
    }

    #[inline]
    fn find(self, keys: &[u8], from: usize) -> Option<Range<usize>> {
        match self.run_of() {
            0 => self.find_compound(keys, from),
            kinds => run(keys, from, kinds),
        }
    }

    fn find_compound(self, keys: &[u8], from: usize) -> Option<Range<usize>> {
        let word = |from| joined(keys, from, ALPHANUMERIC, b"'-");
        let number = |from| joined(keys, from, DIGIT, b".,");
        let kinds = |found: &Range<usize>| keys[found.clone()].iter().fold(0, |kinds, &key| kinds | kind(key));
        let dotted = |found: &Range<usize>| keys.get(found.end) == Some(&b'.');
        match self {
            Self::StartOfString => (from == 0).then_some(0..0),
            Self::EndOfString => Some(keys.len()..keys.len()),
            Self::Character => (from < keys.len()).then_some(from..from + 1),
            Self::Capital => (from..keys.len()).find(|&at| is(keys, at, UPPER)).map(|at| at..at + 1),
            Self::ProperCase => {
                let start = (from..keys.len()).find(|&at| is(keys, at, UPPER) && is(keys, at + 1, LOWER))?;
                Some(start..run_end(keys, start + 1, LOWER))
            }
            Self::Word => word(from),
            Self::Name => first(from, word, |found| {
                let title = dotted(found) && found.len() <= 4;
                is(keys, found.start, UPPER) && kinds(found) & (LOWER | DIGIT) == LOWER && !title
            }),
            Self::CapsWord => first(from, word, |found| kinds(found) & ALPHANUMERIC == UPPER && found.len() > 1),
            Self::LowerWord => first(from, word, |found| kinds(found) & ALPHANUMERIC == LOWER),
            Self::Code => first(from, word, |found| kinds(found) & DIGIT != 0 && kinds(found) & LETTER != 0),
            Self::Abbreviation => {
                first(from, |from| run(keys, from, LETTER), |found| found.len() <= 4 && dotted(found))
                    .map(|found| found.start..found.end + 1)
            }
            Self::Number => number(from),
            Self::SignedNumber => number(from).map(|found| {
                let signed = found.start > from && matches!(keys[found.start - 1], b'-' | b'+');
                found.start - usize::from(signed && !follows(keys, found.start - 1, ALPHANUMERIC))..found.end
            }),
            Self::Phrase => joined(keys, from, LETTER, b" '-"),
            Self::Date => date_reader::find_date(keys, from),
            Self::Time => date_reader::find_time(keys, from),
            Self::IpAddress | Self::Uuid | Self::HexId | Self::NameSuffix | Self::LegalForm => {
                find_whole(keys, from, |start| self.end_at(keys, start))
            }
            _ => self.pattern().find_at(keys, from).map(|found| found.range()),
        }
    }

    /// Patterns run over keys, so they treat every script alike and cannot split a cluster.
    fn pattern(self) -> &'static Regex {
        static COMPILED: [OnceCell<Regex>; Class::VARIANTS.len()] = [const { OnceCell::new() }; Class::VARIANTS.len()];
        COMPILED[self as usize].get_or_init(|| {
            let pattern = match self {
                Self::Decimal => r"[0-9]+\.[0-9]+",
                Self::TitlePhrase => r"[A-Z\x80][A-Za-z\x80-\x82'.-]*( [A-Z\x80][A-Za-z\x80-\x82'.-]*)*",
                Self::Bracketed => r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}",
                Self::Tag => r"<[^<>]*>",
                Self::Email => r"[\w\x80-\x83.+-]+@[\w\x80-\x83-]+(\.[\w\x80-\x83-]+)+",
                Self::Url => r#"([a-z]+://|www\.)[^\s<>"]*[^\s<>".,;:!?)]"#,
                Self::Phone => r"(\(\d{3}\)|\d{3})[ .-]?\d{3}[ .-]?\d{4}\b",
                _ => unreachable!("{self:?} is scanned directly"),
            };
            RegexBuilder::new(pattern).unicode(false).build().expect("a valid pattern")
        })
    }
}
