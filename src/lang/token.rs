//! Tokens: the kinds of text that a program can look for. These names are part of the saved text form.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use strum::{VariantArray, VariantNames};

use crate::text::keys::{ALPHANUMERIC, OwnedText, Text, kind};

/// A string to look for. It matches whichever way accents and spaces are encoded.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Literal(Arc<OwnedText>);

impl Literal {
    /// The longest, in characters.
    pub const MAX_LENGTH: usize = 256;

    /// `None` for an empty or overlong string.
    pub fn new(text: &str) -> Option<Self> {
        let text = OwnedText::new(text);
        (1..=Self::MAX_LENGTH).contains(&text.view().len()).then(|| Self(Arc::new(text)))
    }

    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    pub fn keys(&self) -> &[u8] {
        self.0.view().keys
    }

    /// Whether it has a letter or a digit.
    pub fn is_wordy(&self) -> bool {
        self.keys().iter().any(|&key| kind(key) & ALPHANUMERIC != 0)
    }

    pub fn text(&self) -> Text<'_> {
        self.0.view()
    }
}

impl TryFrom<String> for Literal {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::new(&text).ok_or_else(|| format!("a token's text must have from 1 to {} characters", Self::MAX_LENGTH))
    }
}

impl From<Literal> for String {
    fn from(literal: Literal) -> String {
        literal.as_str().into()
    }
}

/// Some words or phrases to look for, the longest first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<Literal>", into = "Vec<Literal>")]
pub struct WordList(Arc<[Literal]>);

impl WordList {
    /// The most characters in all. It bounds the work at each word of a text.
    pub const MAX_LENGTH: usize = 2048;

    /// `None` for an empty or overlong list.
    pub fn new<'a>(words: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        Self::try_from(words.into_iter().filter_map(Literal::new).collect::<Vec<_>>()).ok()
    }

    pub fn words(&self) -> &[Literal] {
        &self.0
    }
}

impl TryFrom<Vec<Literal>> for WordList {
    type Error = String;

    fn try_from(mut words: Vec<Literal>) -> Result<Self, String> {
        words.sort_by(|a, b| b.keys().len().cmp(&a.keys().len()).then(a.as_str().cmp(b.as_str())));
        words.dedup();
        if !(1..=Self::MAX_LENGTH).contains(&words.iter().map(|word| word.keys().len()).sum()) {
            return Err(format!("a list of words must have from 1 to {} characters in all", Self::MAX_LENGTH));
        }
        Ok(Self(words.into()))
    }
}

impl From<WordList> for Vec<Literal> {
    fn from(list: WordList) -> Self {
        list.0.to_vec()
    }
}

/// A kind of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, VariantArray, VariantNames)]
pub enum Class {
    ProperCase,
    Caps,
    Lowercase,
    Digits,
    Alphabets,
    Alphanumeric,
    StartOfString,
    EndOfString,
    Character,
    Capital,
    Spaces,
    Symbols,
    Separators,
    NonSpaces,
    Word,
    Name,
    CapsWord,
    LowerWord,
    Code,
    Abbreviation,
    Number,
    SignedNumber,
    Decimal,
    Phrase,
    TitlePhrase,
    Bracketed,
    Tag,
    Email,
    Url,
    Phone,
    Date,
    Time,
    IpAddress,
    Uuid,
    HexId,
    NameSuffix,
    LegalForm,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Token {
    Any(Class),
    Literal(Literal),
    /// The literal, where no letter or digit touches it.
    Keyword(Literal),
    /// What lies between two of these delimiters, or one and an edge, without the spaces around it. May be empty.
    Field(Literal),
    /// A run of non-spaces that contains the literal.
    WordWith(Literal),
    /// A run of exactly so many digits.
    DigitsOf(u8),
    /// A match of the class that has this word after it, as the number of "12 oz" has.
    Followed(Class, Literal),
    /// Any of the words, in any case, where no letter or digit touches it.
    OneOf(WordList),
    /// Text that is like a pattern such as "AA-9+". See `shapes.rs`.
    Shape(Literal),
    /// Any one of the literal's characters.
    AnyOf(Literal),
}

impl Token {
    pub fn literal(text: &str) -> Option<Token> {
        Literal::new(text).map(Token::Literal)
    }

    /// The string that it is made from, if any.
    pub fn text(&self) -> Option<&Literal> {
        match self {
            Self::Literal(text) | Self::Keyword(text) | Self::Field(text) | Self::WordWith(text) => Some(text),
            Self::Any(_)
            | Self::DigitsOf(_)
            | Self::Followed(..)
            | Self::OneOf(_)
            | Self::Shape(_)
            | Self::AnyOf(_) => None,
        }
    }
}
