//! The well-known ways to do with a few functions what Excel 2021 has no function for.

use super::term::{Term, call};

pub const DIGITS: &str = "0123456789";

pub fn length(text: &Term) -> Term {
    call!("LEN", text)
}

pub fn without(text: &Term, unwanted: &str) -> Term {
    call!("SUBSTITUTE", text, unwanted, "")
}

pub fn holds(text: impl Into<Term>, part: impl Into<Term>) -> Term {
    call!("ISNUMBER", call!("FIND", part.into(), text.into()))
}

/// How often `part` stands in `text`.
pub fn occurrences(text: &Term, part: &str) -> Term {
    (length(text) - length(&without(text, part))) / part.chars().count() as i64
}

/// 1, 2, 3 and so on, for each character. An empty text has one too.
pub fn places(text: &Term, may_be_empty: bool) -> Term {
    call!("SEQUENCE", length(text) + i64::from(may_be_empty))
}

pub fn characters(text: &Term) -> Term {
    call!("MID", Term::joined([text.clone(), " ".into()]), places(text, true), 1)
}

/// A kind of character that a formula can tell.
#[derive(Clone)]
pub enum Kind {
    OneOf(String),
    Letter,
    Capital,
    Small,
    LetterOrDigit,
}

impl Kind {
    pub fn has(&self, c: char) -> bool {
        match self {
            Self::OneOf(set) => set.contains(c),
            Self::Letter => c.is_alphabetic(),
            Self::Capital => c.is_uppercase(),
            Self::Small => c.is_lowercase(),
            Self::LetterOrDigit => c.is_alphanumeric(),
        }
    }

    /// `then` for a character of this kind, and otherwise `otherwise`.
    pub fn choose(&self, character: &Term, then: impl Into<Term>, otherwise: impl Into<Term>) -> Term {
        let (then, otherwise) = (then.into(), otherwise.into());
        let [upper, lower] = ["UPPER", "LOWER"].map(|case| call!(case, character));
        match self {
            Self::OneOf(set) => call!("IF", holds(set.as_str(), character), then, otherwise),
            Self::Letter => call!("IF", call!("EXACT", upper, lower), otherwise, then),
            Self::Capital => call!("IF", call!("EXACT", character, lower), otherwise, then),
            Self::Small => call!("IF", call!("EXACT", character, upper), otherwise, then),
            Self::LetterOrDigit => {
                Self::Letter.choose(character, &then, Self::OneOf(DIGITS.into()).choose(character, &then, otherwise))
            }
        }
    }

    /// The text with `filler` in place of every character of another kind.
    pub fn only(&self, text: &Term, filler: &str) -> Term {
        let each = characters(text);
        call!("CONCAT", self.choose(&each, &each, filler))
    }
}

/// Spreads the fields so far apart that each can be cut out by its number, and trimmed. No field is longer than `width`.
pub struct Spread {
    text: Term,
    width: i64,
}

impl Spread {
    pub fn new(text: &Term, delimiter: &str, width: i64) -> Self {
        Self { text: call!("SUBSTITUTE", text, delimiter, call!("REPT", " ", width)), width }
    }

    /// Counted from 0.
    pub fn field(&self, index: Term) -> Term {
        let start = match index {
            Term::Number(index) => Term::from(index * rust_decimal::Decimal::from(self.width)) + 1,
            other => other * self.width + 1,
        };
        call!("TRIM", call!("MID", &self.text, start, self.width))
    }

    /// Counted from 1.
    pub fn field_from_the_end(&self, index: i64) -> Term {
        let tail = call!("RIGHT", &self.text, self.width * index);
        call!("TRIM", if index == 1 { tail } else { call!("LEFT", tail, self.width) })
    }
}

/// A round number that is longer than any of these texts.
pub fn beyond<'a>(texts: impl Iterator<Item = &'a str>) -> i64 {
    let longest = texts.map(|text| text.chars().count() as i64).max().unwrap_or(0);
    [99, 255, 999, 9999].into_iter().find(|&round| round > longest).unwrap_or(32_767)
}
