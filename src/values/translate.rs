//! Puts the words of a date into English, so that one reader of dates serves every language.

use std::fmt::Write;

use super::date_format::{MONTHS, WEEKDAYS};
use super::numeral::{is_han_numeral, read_han};
use crate::text::locale::{ERAS, Era, Language, Languages, Meaning, meanings, words};
use crate::text::script::zero_of;

/// What stands between the parts of a date, or ends a day's number, in some language.
#[rustfmt::skip]
const PARTICLES: [&str; 24] = [
    "de", "del", "d", "di", "m", "gada", "er", "e", "º", "o", "го", "г", "года", "р", "року", "um", "à", "a", "las", "às",
    "ore", "alle", "om", "kl",
];
const MORNING: [&str; 3] = ["午前", "上午", "오전"];
const AFTERNOON: [&str; 4] = ["午後", "下午", "晚上", "오후"];
const DATE_MARKS: [char; 4] = ['年', '月', '日', '号'];

fn is_particle(word: &str) -> bool {
    PARTICLES.iter().any(|particle| particle.chars().eq(word.chars().flat_map(char::to_lowercase)))
}

pub fn in_english(language: Language, text: &str, out: &mut String) {
    if !language.counts_months() {
        with_english_names(language, text, out);
    } else if let Some(day) = east_asian_weekday(text) {
        out.push_str(english_weekday(day));
    } else {
        with_western_numbers(text, out);
    }
}

/// Locale data counts days from Sunday.
fn english_weekday(day: usize) -> &'static str {
    WEEKDAYS[(day + 6) % 7]
}

/// The day whose full name in Japanese, Chinese or Korean is all of `text`.
fn east_asian_weekday(text: &str) -> Option<usize> {
    let place = |language: Language| language.names().weekdays.iter().position(|name| *name == text);
    [Language::Japanese, Language::Chinese, Language::Korean].into_iter().find_map(place)
}

/// It ends a short name, as a dot does elsewhere.
const DEVANAGARI_ABBREVIATION: char = '\u{970}';

fn with_english_names(language: Language, text: &str, out: &mut String) {
    let find = |word: &str, wants_month: bool, scratch: &mut String| {
        let own = meanings(word, scratch).iter().filter(|(other, _)| *other == language);
        own.map(|(_, meaning)| *meaning).find(|meaning| matches!(meaning, Meaning::Month(_)) == wants_month)
    };
    // In Spanish, "mar" is Tuesday before another month's name, and otherwise March.
    let last_month = words(text).filter(|(_, word)| find(word, true, out).is_some()).last().map(|(at, _)| at);
    let first_digit = text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len());
    let mut done = 0;
    for (start, word) in words(text) {
        out.push_str(&text[done.min(start)..start]);
        done = start + word.len();
        let (month, weekday) = (find(word, true, out), find(word, false, out));
        let is_weekday = weekday.is_some() && start < first_digit && Some(start) < last_month;
        match month.filter(|_| !is_weekday).or(weekday.filter(|_| start < first_digit)) {
            Some(Meaning::Month(month)) => out.push_str(MONTHS[month]),
            Some(Meaning::Weekday(day)) => out.push_str(english_weekday(day)),
            None if is_particle(word) && (start > first_digit || last_month.is_some_and(|at| at < start)) => {
                let is_attached = text[..start].ends_with(|c: char| c.is_ascii_digit() || c == '-');
                let rest = text[done..].trim_start_matches(['.', '\'', '’']);
                done = text.len() - if is_attached { rest } else { rest.trim_start() }.len();
            }
            None => out.push_str(word),
        }
        if text[done..].starts_with(DEVANAGARI_ABBREVIATION) {
            done += DEVANAGARI_ABBREVIATION.len_utf8();
        }
    }
    out.push_str(&text[done..]);
}

/// A number at the start of `text`, in digits of any script or in Han numerals, and the rest.
fn number_at(text: &str) -> Option<(u64, &str)> {
    if let Some(rest) = text.strip_prefix('元') {
        return rest.starts_with('年').then_some((1, rest));
    }
    let is_digit = |c: char| zero_of(c).is_some();
    let in_digits = text.starts_with(is_digit);
    let length = text.find(|c| if in_digits { !is_digit(c) } else { !is_han_numeral(c) }).unwrap_or(text.len());
    let (run, rest) = Some(text.split_at(length)).filter(|_| length > 0)?;
    let add = |sum: u64, c: char| sum.checked_mul(10)?.checked_add(u64::from(c) - u64::from(zero_of(c)?));
    Some((if in_digits { run.chars().try_fold(0, add) } else { read_han(run) }?, rest))
}

/// The western year of "平成28" or "H28" at the start of `text`, and the rest.
fn era_year_at(text: &str) -> Option<(u64, &str)> {
    /// No era has lasted longer.
    const LONGEST_ERA: u64 = 64;
    let is_dated = |rest: &str| {
        rest.starts_with('年')
            || rest.split(['.', '/', '-']).skip(1).take(2).filter(|part| number_at(part).is_some()).count() == 2
                && rest.starts_with(['.', '/', '-'])
    };
    ERAS.iter().find_map(|&Era { name, letter, first: (first, ..) }| {
        let named = text.strip_prefix(name).and_then(|rest| number_at(rest.trim_start()));
        let (year, rest) =
            named.or_else(|| number_at(text.strip_prefix(letter)?).filter(|(_, rest)| is_dated(rest)))?;
        (1..=LONGEST_ERA).contains(&year).then_some((first as u64 + year - 1, rest))
    })
}

/// "午後3時5分" or "下午3:05" at the start of `text`: the hour of 24 and the minute, and the rest.
fn time_at(text: &str) -> Option<([u64; 2], &str)> {
    let strip = |names: &[&str]| names.iter().find_map(|name| text.strip_prefix(name)).map(str::trim_start);
    let (morning, afternoon) = (strip(&MORNING), strip(&AFTERNOON));
    let has_half = morning.or(afternoon).is_some();
    let (hour, rest) = number_at(morning.or(afternoon).unwrap_or(text))?;
    let rest = rest.strip_prefix(|c| "時时点點시".contains(c) || c == ':' && has_half)?;
    let (minute, rest) = match rest.strip_prefix('半') {
        Some(rest) => (30, rest),
        None => number_at(rest.trim_start())
            .map_or((0, rest), |(minute, rest)| (minute, rest.trim_start_matches(['分', '분']))),
    };
    let hour = if has_half && hour <= 12 { hour % 12 + 12 * u64::from(afternoon.is_some()) } else { hour };
    Some(([hour, minute], rest))
}

fn with_western_numbers(mut text: &str, out: &mut String) {
    // Writing to a string cannot fail.
    while let Some(first) = text.chars().next() {
        text = if let Some((year, rest)) = era_year_at(text) {
            write!(out, "{year}").unwrap_or_default();
            rest
        } else if let Some(([hour, minute], rest)) = time_at(text) {
            write!(out, " {hour}:{minute:02}").unwrap_or_default();
            let seconds = number_at(rest).and_then(|(second, rest)| Some((second, rest.strip_prefix(['秒', '초'])?)));
            seconds.map_or(rest, |(second, rest)| write!(out, ":{second:02}").map_or(rest, |()| rest))
        } else if let Some((number, rest)) = number_at(text).filter(|(_, rest)| rest.starts_with(DATE_MARKS)) {
            write!(out, "{number}").unwrap_or_default();
            rest
        } else {
            let same_kind = |c: char| {
                c.is_ascii_alphabetic() && first.is_ascii_alphabetic()
                    || c.is_numeric() && first.is_numeric()
                    || is_han_numeral(c) && is_han_numeral(first)
            };
            let (run, rest) = text.split_at(text.find(|c| !same_kind(c)).unwrap_or(text.len()).max(first.len_utf8()));
            out.push_str(run);
            rest
        };
    }
}

/// The languages that a cell's date could be in: those that know a name which is all of it, or a month's name that
/// stands near a digit. `scratch` is overwritten.
pub fn languages_of(cell: &str, scratch: &mut String) -> Languages {
    /// As far as " de " and a little more.
    const NEAR_BYTES: usize = 5;
    if !cell.is_ascii() && east_asian_weekday(cell).is_some() {
        return Languages::only(Language::Japanese);
    }
    let bytes = cell.as_bytes();
    let may_have_era = || bytes.windows(2).any(|pair| b"RHSTM".contains(&pair[0]) && pair[1].is_ascii_digit());
    if cell.contains(['年', '月', '時', '时', '午', '시']) || may_have_era() {
        scratch.clear();
        with_western_numbers(cell, scratch);
        if scratch != cell {
            return Languages::only(Language::Japanese);
        }
    }
    let mut found = Languages::default();
    for (start, word) in words(cell) {
        let around = &bytes[start.saturating_sub(NEAR_BYTES)..bytes.len().min(start + word.len() + NEAR_BYTES)];
        let is_whole = word.len() == cell.trim_end_matches('.').len();
        if is_whole || around.iter().any(u8::is_ascii_digit) {
            let known = meanings(word, scratch).iter();
            let names = known.filter(|(_, meaning)| is_whole || matches!(meaning, Meaning::Month(_)));
            found = names.fold(found, |found, (language, _)| found.with(Languages::only(*language)));
        }
    }
    found
}
