//! Changes of case, and the cleaning operators.

use std::borrow::Cow;

use strum::VariantArray;
use unicode_normalization::UnicodeNormalization;

use super::ast::{Case, Clean};
use crate::text::keys::{
    ALPHANUMERIC, DIGIT, INVISIBLE_KEY, Keys, LETTER, SPACE, Text, follows, is, is_plain, kind, run_end,
};

/// The words that stay small inside an English headline.
const SMALL_WORDS: [&str; 17] =
    ["a", "an", "and", "as", "at", "but", "by", "for", "from", "in", "nor", "of", "on", "or", "the", "to", "with"];

impl Case {
    pub fn write(self, text: &Text, out: &mut String) {
        let start = out.len();
        if text.len() == text.text.len() && matches!(self, Self::Upper | Self::Lower) {
            out.push_str(text.text);
            let written = &mut out[start..];
            return if self == Self::Upper { written.make_ascii_uppercase() } else { written.make_ascii_lowercase() };
        }
        let keys = text.keys;
        let first_letter = keys.iter().position(|&key| kind(key) & LETTER != 0);
        for at in 0..keys.len() {
            let cluster = text.cluster(at);
            if self == Self::Upper {
                out.extend(cluster.chars().flat_map(char::to_uppercase));
            } else if is(keys, at, LETTER) && self.capitalises(keys, at, first_letter) {
                // Only the first letter of an expansion is raised, so that "ß" gives "Ss".
                let mut raised = cluster.chars().flat_map(char::to_uppercase);
                out.extend(raised.next());
                out.extend(raised.flat_map(char::to_lowercase));
            } else if cluster == "Σ" && follows(keys, at, LETTER) && !is(keys, at + 1, LETTER) {
                out.push('ς');
            } else {
                out.extend(cluster.chars().flat_map(char::to_lowercase));
            }
        }
    }

    fn capitalises(self, keys: &[u8], at: usize, first_letter: Option<usize>) -> bool {
        let starts_word = |at: usize| !follows(keys, at, ALPHANUMERIC);
        // After an apostrophe, "O'Neil" has a capital and "Don't" has none.
        let suffix = at > 1 && keys[at - 1] == b'\'' && follows(keys, at - 1, LETTER) && {
            !starts_word(at - 2) || !is(keys, at + 2, LETTER)
        };
        match self {
            Self::Upper => true,
            Self::Lower => false,
            Self::Sentence => Some(at) == first_letter,
            Self::Words => at == 0 || follows(keys, at, SPACE),
            Self::Title => starts_word(at) && !suffix,
            Self::Name => {
                starts_word(at) && !suffix
                    || at > 1 && starts_word(at - 2) && keys[at - 2..at].eq_ignore_ascii_case(b"mc")
            }
            Self::Headline => {
                starts_word(at) && !suffix && {
                    let word = &keys[at..run_end(keys, at, ALPHANUMERIC)];
                    let inner = Some(at) != first_letter && at + word.len() < keys.len();
                    !(inner && SMALL_WORDS.iter().any(|small| word.eq_ignore_ascii_case(small.as_bytes())))
                }
            }
        }
    }
}

impl Clean {
    pub fn write(self, text: &Text, out: &mut String) {
        let keys = text.keys;
        let mut keep =
            |kinds| (0..keys.len()).filter(|&at| is(keys, at, kinds)).for_each(|at| *out += text.cluster(at));
        let visible = |at: &usize| !is(keys, *at, SPACE) && keys[*at] != INVISIBLE_KEY;
        match self {
            Self::KeepDigits => keep(DIGIT),
            Self::KeepLetters => keep(LETTER),
            Self::KeepAlphanumeric => keep(ALPHANUMERIC),
            Self::Trim => {
                if let (Some(first), Some(last)) = ((0..keys.len()).find(visible), (0..keys.len()).rfind(visible)) {
                    out.push_str(text.slice(first..last + 1));
                }
            }
            Self::Squeeze => {
                let (start, mut at) = (out.len(), run_end(keys, 0, SPACE));
                while at < keys.len() {
                    let end = run_end(keys, at, !SPACE);
                    out.extend((out.len() > start).then_some(' '));
                    out.push_str(text.slice(at..end));
                    at = run_end(keys, end, SPACE);
                }
            }
            Self::StripAccents | Self::Normalize if is_plain(text.text) => out.push_str(text.text),
            Self::StripAccents => {
                // Only the combining diacritics of Latin, Greek and Cyrillic go: other scripts' marks are letters.
                let bare = text.text.nfd().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).nfc();
                bare.for_each(|c| match unstruck(c) {
                    Some(plain) => out.push_str(plain),
                    None => out.push(c),
                });
            }
            Self::Normalize => (0..keys.len()).for_each(|at| match keys[at] {
                INVISIBLE_KEY => {}
                key if key.is_ascii() => out.push(char::from(key)),
                _ => out.extend(text.cluster(at).nfc()),
            }),
        }
    }
}

/// Latin letters whose mark is part of the letter, so that decomposition leaves it on.
fn unstruck(letter: char) -> Option<&'static str> {
    #[rustfmt::skip]
    const PLAIN: [(char, &str); 12] = [
        ('ø', "o"), ('Ø', "O"), ('ł', "l"), ('Ł', "L"), ('đ', "d"), ('Đ', "D"),
        ('ı', "i"), ('ß', "ss"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('Œ', "OE"),
    ];
    PLAIN.iter().find(|(marked, _)| *marked == letter).map(|(_, plain)| *plain)
}

/// `text` in a case, or as it is.
pub fn recase(text: &str, case: Option<Case>) -> Cow<'_, str> {
    let Some(case) = case else { return text.into() };
    let mut out = String::with_capacity(text.len());
    case.write(&Keys::default().analyse(text), &mut out);
    out.into()
}

/// No change first, then every case.
pub fn casings() -> impl Iterator<Item = Option<Case>> {
    std::iter::once(None).chain(Case::VARIANTS.iter().copied().map(Some))
}
