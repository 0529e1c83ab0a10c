//! `Clean`: the cleanings and recodings that take no parameter.

use strum::VariantNames;
use unicode_normalization::UnicodeNormalization;

use crate::lang::ast::{Clean, Cleaning};
use crate::lang::leaf::{OwnFact, Parameter, TextLeaf, Trace};
use crate::lang::token::{Class, Token};
use crate::text::case::{Case, write_title};
use crate::text::keys::{
    ALPHANUMERIC, INVISIBLE_KEY, LETTER, LOWER, SPACE, Text, UPPER, follows, is, is_plain, run_end,
};
use crate::text::vector::append;
use crate::values::recode::{self, Flavour};

const CLEAN: OwnFact = OwnFact { name: "Clean", values: Clean::VARIANTS };

impl TextLeaf for Cleaning<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        self.clean.write(text, out)
    }

    fn words(&self, source: &str) -> String {
        match self.clean {
            Clean::Trim => format!("{source} without outer spaces"),
            Clean::Squeeze => format!("{source} without extra spaces"),
            Clean::KeepDigits => format!("the digits of {source}"),
            Clean::KeepLetters => format!("the letters of {source}"),
            Clean::KeepAlphanumeric => format!("the letters and digits of {source}"),
            Clean::StripAccents => format!("{source} without accents"),
            Clean::Normalize => format!("{source} in ordinary characters"),
            Clean::SpellUmlauts => format!("{source} with umlauts spelled out"),
            Clean::TurkishUpper => format!("{source} in Turkish upper case"),
            Clean::TurkishLower => format!("{source} in Turkish lower case"),
            Clean::TurkishTitle => format!("{source} in Turkish title case"),
            Clean::SwapCase => format!("{source} with its case swapped"),
            Clean::Reverse => format!("{source} backwards"),
            Clean::PercentEncode | Clean::FormEncode | Clean::EncodeUrl => format!("{source}, percent-encoded"),
            Clean::PercentDecode | Clean::FormDecode => format!("{source}, percent-decoded"),
            Clean::HtmlEscape => format!("{source}, escaped for HTML"),
            Clean::HtmlUnescape => format!("{source} with its HTML entities decoded"),
            Clean::StripTags => format!("{source} without tags"),
            Clean::SplitWords => format!("{source} split into words"),
            Clean::CamelCase => format!("{source} in camelCase"),
            Clean::PascalCase => format!("{source} in PascalCase"),
            Clean::SnakeCase => format!("{source} in snake_case"),
            Clean::KebabCase => format!("{source} in kebab-case"),
            Clean::Slug => format!("{source} as a slug"),
            Clean::Base64Encode => format!("{source} in Base64"),
            Clean::Base64Decode => format!("{source}, decoded from Base64"),
            Clean::Unescape => format!("{source} with its backslash escapes decoded"),
        }
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Own(&CLEAN, *self.clean as usize)]
    }

    fn own_fact() -> Option<&'static OwnFact> {
        Some(&CLEAN)
    }

    fn trace(&self, _: &str, _: &str) -> Trace {
        use Clean::*;
        let only_drops = matches!(self.clean, Trim | Squeeze | KeepDigits | KeepLetters | KeepAlphanumeric);
        if only_drops { Trace::Thinned } else { Trace::Computed }
    }
}

impl Clean {
    /// `None` for a text that cannot be decoded.
    pub fn write(self, text: &Text, out: &mut String) -> Option<()> {
        let keys = text.keys;
        let mut keep = |class| Token::Any(class).matches(text).for_each(|run| append(out, text.slice(run)));
        let visible = |at: &usize| !is(keys, *at, SPACE) && keys[*at] != INVISIBLE_KEY;
        match self {
            Self::KeepDigits => keep(Class::Digits),
            Self::KeepLetters => keep(Class::Alphabets),
            Self::KeepAlphanumeric => keep(Class::Alphanumeric),
            Self::Trim => {
                if let (Some(first), Some(last)) = ((0..keys.len()).find(visible), (0..keys.len()).rfind(visible)) {
                    out.push_str(text.slice(first..last + 1));
                }
            }
            Self::Squeeze => {
                let (start, mut at) = (out.len(), run_end(keys, 0, SPACE));
                while at < keys.len() {
                    let end = run_end(keys, at, !SPACE);
                    if out.len() > start {
                        out.push(' ');
                    }
                    out.push_str(text.slice(at..end));
                    at = run_end(keys, end, SPACE);
                }
            }
            Self::StripAccents | Self::Normalize if is_plain(text.text) => out.push_str(text.text),
            Self::StripAccents => (0..keys.len()).for_each(|at| write_unaccented(text, at, out)),
            Self::Normalize => (0..keys.len()).for_each(|at| match keys[at] {
                INVISIBLE_KEY => {}
                key if key.is_ascii() => out.push(char::from(key)),
                _ => out.extend(text.cluster(at).nfc()),
            }),
            Self::SpellUmlauts => (0..keys.len()).for_each(|at| write_spelled_out(text, at, out)),
            Self::TurkishUpper => write_turkish(text, Case::Upper, out),
            Self::TurkishLower => write_turkish(text, Case::Lower, out),
            Self::TurkishTitle => write_turkish(text, Case::Title, out),
            Self::SwapCase => (0..keys.len()).for_each(|at| write_letter(text.cluster(at), is(keys, at, LOWER), out)),
            Self::Reverse => out.extend((0..keys.len()).rev().map(|at| text.cluster(at))),
            Self::PercentEncode => recode::percent_encode(text.text, Flavour::Component, out),
            Self::FormEncode => recode::percent_encode(text.text, Flavour::Form, out),
            Self::EncodeUrl => recode::percent_encode(text.text, Flavour::WholeUrl, out),
            Self::PercentDecode => recode::percent_decode(text.text, Flavour::Component, out)?,
            Self::FormDecode => recode::percent_decode(text.text, Flavour::Form, out)?,
            Self::HtmlEscape => recode::html_escape(text.text, out),
            Self::HtmlUnescape => recode::html_unescape(text.text, out),
            Self::Base64Encode => recode::base64_encode(text.text, out),
            Self::Base64Decode => recode::base64_decode(text.text, out)?,
            Self::Unescape => recode::unescape(text.text, out)?,
            Self::StripTags => recode::strip_tags(text.text, out),
            Self::SplitWords | Self::CamelCase | Self::PascalCase | Self::SnakeCase | Self::KebabCase | Self::Slug => {
                self.write_words(text, out);
            }
        }
        Some(())
    }

    fn write_words(self, text: &Text, out: &mut String) {
        let between = match self {
            Self::SplitWords => " ",
            Self::SnakeCase => "_",
            Self::KebabCase | Self::Slug => "-",
            _ => "",
        };
        for (index, word) in recode::words(text, self != Self::Slug).enumerate() {
            if index > 0 {
                out.push_str(between);
            }
            if self == Self::SplitWords {
                out.push_str(text.slice(word));
                continue;
            }
            let is_raised = self == Self::PascalCase || self == Self::CamelCase && index > 0;
            for at in word.clone().filter(|&at| text.keys[at] != b'\'') {
                if is_raised && at == word.start {
                    write_title(text.cluster(at), out);
                } else if self == Self::Slug {
                    unaccented(text.cluster(at), |letter| out.extend(letter.to_lowercase()));
                } else {
                    write_letter(text.cluster(at), false, out);
                }
            }
        }
    }
}

fn write_letter(cluster: &str, upper: bool, out: &mut String) {
    if upper {
        out.extend(cluster.chars().flat_map(char::to_uppercase));
    } else {
        out.extend(cluster.chars().flat_map(char::to_lowercase));
    }
}

/// Turkish has a dotted and a dotless i, each in both cases.
fn write_turkish(text: &Text, case: Case, out: &mut String) {
    for at in 0..text.len() {
        let after_apostrophe = at > 0 && text.keys[at - 1] == b'\'';
        let upper =
            case == Case::Upper || case == Case::Title && !follows(text.keys, at, ALPHANUMERIC) && !after_apostrophe;
        match (text.cluster(at), upper) {
            ("i", true) => out.push('İ'),
            ("I", false) => out.push('ı'),
            ("İ" | "I\u{307}", false) => out.push('i'),
            (cluster, _) => write_letter(cluster, upper, out),
        }
    }
}

/// Only the combining diacritics of Latin, Greek and Cyrillic go: other scripts' marks are letters.
fn unaccented(cluster: &str, mut write: impl FnMut(char)) {
    for letter in cluster.nfd().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).nfc() {
        match unstruck(letter) {
            Some(plain) => plain.chars().for_each(&mut write),
            None => write(letter),
        }
    }
}

/// The stroke of "≠" is no accent.
fn write_unaccented(text: &Text, at: usize, out: &mut String) {
    if is(text.keys, at, LETTER) && !text.cluster(at).is_ascii() {
        unaccented(text.cluster(at), |letter| out.push(letter));
    } else {
        out.push_str(text.cluster(at));
    }
}

/// As German and the Nordic languages are written without their own letters. Other accents are dropped.
fn write_spelled_out(text: &Text, at: usize, out: &mut String) {
    let second = match text.cluster(at).nfc().flat_map(char::to_lowercase).next() {
        Some('ä' | 'ö' | 'ü' | 'ø') => Some('e'),
        Some('å') => Some('a'),
        _ => None,
    };
    let keys = text.keys;
    let among_capitals = is(keys, at, UPPER) && (is(keys, at + 1, UPPER) || follows(keys, at, UPPER));
    write_unaccented(text, at, out);
    out.extend(second.map(|letter| if among_capitals { letter.to_ascii_uppercase() } else { letter }));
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
