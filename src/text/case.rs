//! Upper case, lower case, and the ways to capitalise words.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use strum::{VariantArray, VariantNames};

use super::keys::{ALPHANUMERIC, Keys, LETTER, SPACE, Text, follows, is, kind, run_end};

/// These names are part of the saved text form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, VariantArray, VariantNames)]
pub enum Case {
    Upper,
    Lower,
    Title,
    Words,
    Sentence,
    Headline,
    Name,
    Proper,
}

/// The words that stay small inside an English headline.
const SMALL_WORDS: [&str; 17] =
    ["a", "an", "and", "as", "at", "but", "by", "for", "from", "in", "nor", "of", "on", "or", "the", "to", "with"];

/// A letter as it begins a word.
pub fn write_title(cluster: &str, out: &mut String) {
    let mut characters = cluster.chars();
    match characters.next() {
        // Georgian has capitals, but begins no word with one.
        Some(letter @ ('\u{10d0}'..='\u{10ff}' | '\u{1c90}'..='\u{1cbf}')) => out.extend(letter.to_lowercase()),
        // These digraphs have a third form for the purpose.
        Some('Ǆ'..='ǆ') => out.push('ǅ'),
        Some('Ǉ'..='ǉ') => out.push('ǈ'),
        Some('Ǌ'..='ǌ') => out.push('ǋ'),
        Some('Ǳ'..='ǳ') => out.push('ǲ'),
        // Only the first letter of an expansion is raised, so that "ß" gives "Ss".
        letter => {
            let mut raised = letter.into_iter().flat_map(char::to_uppercase);
            out.extend(raised.next());
            out.extend(raised.flat_map(char::to_lowercase));
        }
    }
    out.extend(characters.flat_map(char::to_lowercase));
}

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
            if let [byte] = *cluster.as_bytes() {
                let is_raised = is(keys, at, LETTER) && self.capitalises(keys, at, first_letter);
                out.push(char::from(if is_raised { byte.to_ascii_uppercase() } else { byte.to_ascii_lowercase() }));
            } else if self == Self::Upper {
                out.extend(cluster.chars().flat_map(char::to_uppercase));
            } else if is(keys, at, LETTER) && self.capitalises(keys, at, first_letter) {
                write_title(cluster, out);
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
            !starts_word(at - 2) || run_end(keys, at, LETTER) <= at + 2
        };
        match self {
            Self::Upper => true,
            Self::Lower => false,
            Self::Sentence => Some(at) == first_letter,
            Self::Words => at == 0 || follows(keys, at, SPACE),
            Self::Proper => !follows(keys, at, LETTER),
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

/// `text` in a case, or as it is.
pub fn recase(text: &str, case: Option<Case>) -> Cow<'_, str> {
    let Some(case) = case else { return text.into() };
    let mut out = String::with_capacity(text.len());
    case.write(&Keys::default().analyse(text), &mut out);
    out.into()
}

/// No change first, then every case.
pub fn casings() -> impl Iterator<Item = Option<Case>> {
    std::iter::once(None).chain(<Case as VariantArray>::VARIANTS.iter().copied().map(Some))
}
