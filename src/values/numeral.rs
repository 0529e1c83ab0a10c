//! Reading and writing numbers in other systems than decimal digits.

use std::fmt::Write;
use std::net::Ipv4Addr;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::date_format::ordinal_suffix;
use super::forms::{Notation, System};
use super::number::{NumberMatch, next_number};
pub use super::number_words::{is_han_numeral, read_han};
use super::{beside, number_words, quantity};
use crate::text::keys::{ALPHANUMERIC, LETTER, Text, digits_end, follows, is, run_end};

#[rustfmt::skip]
const ROMAN: [(&str, u64); 13] = [
    ("M", 1000), ("CM", 900), ("D", 500), ("CD", 400), ("C", 100), ("XC", 90), ("L", 50), ("XL", 40), ("X", 10),
    ("IX", 9), ("V", 5), ("IV", 4), ("I", 1),
];
/// A decimal of three places or more is taken for a fraction with a denominator up to this, if it rounds to it.
const PLAIN_DENOMINATOR: u32 = 16;
/// The most that name a spreadsheet's column.
const COLUMN_LETTERS: usize = 3;

fn roman_symbols(mut number: u64) -> impl Iterator<Item = &'static str> {
    std::iter::from_fn(move || {
        let &(symbol, value) = ROMAN.iter().find(|(_, value)| number >= *value)?;
        number -= value;
        Some(symbol)
    })
}

/// Only the usual spelling is one, all in capitals or all in small letters.
fn read_roman(word: &[u8]) -> Option<u64> {
    let mut rest = word;
    let mut number = 0;
    for (symbol, value) in ROMAN {
        while rest.get(..symbol.len()).is_some_and(|head| head.eq_ignore_ascii_case(symbol.as_bytes())) {
            rest = &rest[symbol.len()..];
            number += value;
        }
    }
    let one_case = word.iter().all(u8::is_ascii_uppercase) || word.iter().all(u8::is_ascii_lowercase);
    let is_usual = || roman_symbols(number).flat_map(str::bytes).eq(word.iter().map(u8::to_ascii_uppercase));
    ((1..4000).contains(&number) && one_case && is_usual()).then_some(number)
}

impl System {
    fn radix(self) -> Option<(u32, u8)> {
        match self {
            Self::Binary => Some((2, b'b')),
            Self::Octal => Some((8, b'o')),
            Self::Hex => Some((16, b'x')),
            _ => None,
        }
    }

    /// The numbers of this system in a text.
    pub fn matches<'a>(self, text: &'a Text) -> impl Iterator<Item = NumberMatch> + 'a {
        let mut from = 0;
        std::iter::from_fn(move || {
            let found = match self {
                Self::Fraction | Self::ImproperFraction => quantity::next_amount(text, from, Notation::Point),
                Self::Stopwatch => next_stopwatch(text.keys, from),
                Self::ColumnLetters | Self::Ipv4 | Self::CodePoint if from > 0 => None,
                Self::ColumnLetters | Self::Ipv4 | Self::CodePoint => {
                    let value = self.read_whole(text.text)?;
                    Some(NumberMatch { span: 0..text.len(), value: Some(value.into()) })
                }
                Self::Ordinal => next_number(text.keys, from, Notation::Point),
                Self::Chinese | Self::Japanese => next_han(text, from),
                _ => {
                    let mut starts = (from..text.len()).filter(|&at| !follows(text.keys, at, ALPHANUMERIC));
                    starts.find_map(|start| self.word_at(text.keys, start))
                }
            }?;
            from = found.span.end;
            Some(found)
        })
    }

    /// For the systems whose number is the whole of a text.
    fn read_whole(self, text: &str) -> Option<u32> {
        match self {
            Self::Ipv4 => text.trim().parse::<Ipv4Addr>().ok().map(u32::from),
            Self::CodePoint => text.parse::<char>().ok().map(u32::from),
            _ => {
                let letters = Some(text.trim()).filter(|letters| (1..=COLUMN_LETTERS).contains(&letters.len()))?;
                let worth = |letter: char| letter.to_digit(36)?.checked_sub(9).filter(|&worth| worth > 0);
                letters.chars().try_fold(0, |number, letter| Some(26 * number + worth(letter)?))
            }
        }
    }

    fn word_at(self, keys: &[u8], start: usize) -> Option<NumberMatch> {
        let span = start..run_end(keys, start, ALPHANUMERIC);
        let word = Some(&keys[span.clone()]).filter(|word| !word.is_empty())?;
        if self == Self::Roman {
            return Some(NumberMatch { span, value: Some(read_roman(word)?.into()) });
        }
        let Some((radix, prefix)) = self.radix() else {
            let (end, value) = number_words::read_english(keys, start)?;
            let value = value.filter(|_| !beside::words_go_on(keys, start..end));
            return (!is(keys, end, LETTER)).then(|| NumberMatch { span: start..end, value: value.map(Decimal::from) });
        };
        let digits = match word {
            [b'0', mark, digits @ ..] if mark.to_ascii_lowercase() == prefix && !digits.is_empty() => digits,
            _ => word,
        };
        if !digits.iter().all(|&digit| char::from(digit).is_digit(radix)) {
            return None;
        }
        // Beside a point, it is only a part of a number.
        let dotted = |point: usize, beyond: usize| keys.get(point) == Some(&b'.') && is(keys, beyond, ALPHANUMERIC);
        let is_whole = !dotted(span.end, span.end + 1) && !dotted(start.wrapping_sub(1), start.wrapping_sub(2));
        let negative = start > 0 && keys[start - 1] == b'-' && !follows(keys, start - 1, ALPHANUMERIC);
        let value = i128::from_str_radix(str::from_utf8(digits).ok()?, radix).ok().filter(|_| is_whole);
        let signed = value.map(|value| if negative { -value } else { value });
        Some(NumberMatch { span, value: signed.and_then(|value| Decimal::try_from_i128_with_scale(value, 0).ok()) })
    }

    /// `None` for a number that the system cannot write.
    pub fn write(self, value: Decimal, out: &mut String) -> Option<()> {
        let negative = value.is_sign_negative() && !value.is_zero();
        match self {
            Self::Words if negative => out.push_str("minus "),
            Self::Roman | Self::OrdinalWords | Self::Chinese | Self::Japanese if negative => return None,
            Self::ColumnLetters | Self::Ipv4 | Self::CodePoint if negative => return None,
            _ if negative => out.push('-'),
            _ => {}
        }
        if matches!(self, Self::Fraction | Self::ImproperFraction) {
            return write_fraction(value.abs(), self == Self::Fraction, out);
        }
        let number = Some(value.abs()).filter(Decimal::is_integer)?.to_u64()?;
        let has_words = number < number_words::TOO_LARGE;
        match self {
            Self::Binary => write!(out, "{number:b}").ok(),
            Self::Octal => write!(out, "{number:o}").ok(),
            Self::Hex => write!(out, "{number:X}").ok(),
            Self::Roman => (1..4000).contains(&number).then(|| out.extend(roman_symbols(number))),
            Self::ColumnLetters => (number > 0).then(|| write_column_letters(number, out)),
            Self::Ipv4 => write!(out, "{}", Ipv4Addr::from(u32::try_from(number).ok()?)).ok(),
            Self::CodePoint => char::from_u32(number.try_into().ok()?).filter(|c| !c.is_control()).map(|c| out.push(c)),
            Self::Ordinal => write!(out, "{number}{}", ordinal_suffix((number % 100) as u32)).ok(),
            Self::Words => has_words.then(|| number_words::write_english(number, out)),
            Self::OrdinalWords => has_words.then(|| number_words::write_english_ordinal(number, out)),
            Self::Chinese | Self::Japanese => {
                has_words.then(|| number_words::write_han(number, self == Self::Japanese, out))
            }
            _ => write!(out, "{}:{:02}", number / 60, number % 60).ok(),
        }
    }
}

fn write_column_letters(number: u64, out: &mut String) {
    if number > 26 {
        write_column_letters((number - 1) / 26, out);
    }
    out.push(char::from(b'A' + ((number - 1) % 26) as u8));
}

fn write_fraction(value: Decimal, mixed: bool, out: &mut String) -> Option<()> {
    let near = |denominator: u32| {
        let numerator = value.checked_mul(denominator.into())?.round();
        let rounds_to_it = numerator.checked_div(denominator.into())?.round_dp(value.scale()) == value;
        rounds_to_it.then_some((numerator.to_u128()?, u128::from(denominator)))
    };
    let exact = (value.mantissa().unsigned_abs(), 10u128.pow(value.scale()));
    let (numerator, denominator) =
        (1..=PLAIN_DENOMINATOR).filter(|_| value.scale() >= 3).find_map(near).unwrap_or(exact);
    let (mut divisor, mut rest) = (numerator, denominator);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let (numerator, denominator) = (numerator / divisor, denominator / divisor);
    match denominator {
        1 => write!(out, "{numerator}"),
        _ if mixed && numerator > denominator => {
            write!(out, "{} {}/{denominator}", numerator / denominator, numerator % denominator)
        }
        _ => write!(out, "{numerator}/{denominator}"),
    }
    .ok()
}

/// Seconds, from minutes and seconds or from hours, minutes and seconds.
fn next_stopwatch(keys: &[u8], mut from: usize) -> Option<NumberMatch> {
    loop {
        let start = from + keys[from..].iter().position(u8::is_ascii_digit)?;
        if let Some((found, _)) = quantity::sixtieths(keys, start) {
            return Some(found);
        }
        from = digits_end(keys, start);
    }
}

fn next_han(text: &Text, from: usize) -> Option<NumberMatch> {
    let is_han = |at: usize| text.cluster(at).chars().all(is_han_numeral);
    let belongs = |at: usize| is_han(at) || text.keys[at].is_ascii_digit();
    let start = (from..text.len()).find(|&at| belongs(at))?;
    let mut end = (start..text.len()).find(|&at| !belongs(at)).unwrap_or(text.len());
    // As in "1.5万", or else a fraction or a group that is not read.
    let decimal = next_number(text.keys, start, Notation::Point).filter(|found| found.span.start <= start);
    if let Some(decimal) = decimal.filter(|found| found.span.end > end) {
        end = (decimal.span.end..text.len()).find(|&at| !belongs(at)).unwrap_or(text.len());
        let scale = text.slice(decimal.span.end..end);
        let size = if scale.is_empty() { Some(1) } else { read_han(scale).filter(|_| end == decimal.span.end + 1) };
        let value = decimal.value.zip(size).and_then(|(value, size)| value.checked_mul(size.into()));
        return Some(NumberMatch { span: start..end, value: value.map(|value| value.normalize()) });
    }
    let goes_on = end < text.len() && matches!(text.cluster(end), "点" | "點" | "・");
    let negative = start > 0 && matches!(text.cluster(start - 1), "负" | "負" | "-");
    let value = read_han(text.slice(start..end)).filter(|_| !goes_on).map(Decimal::from);
    Some(NumberMatch { span: start..end, value: value.map(|value| if negative { -value } else { value }) })
}
