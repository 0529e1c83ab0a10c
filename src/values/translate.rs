//! Puts the words of a date into English, so that one reader of dates serves every language.

use std::fmt::Write;
use std::ops::Range;

use strum::VariantArray;

use super::date_format::{MONTHS, WEEKDAYS};
use super::day_period;
use super::numeral::{is_han_numeral, read_han};
use crate::text::locale::{ERAS, Era, Language, Languages, Meaning, meanings, words};
use crate::text::script::zero_of;

/// What stands between the parts of a date, or ends a day's number, in some language.
const PARTICLES: &str = "de del d di m g gada er e º o го г года р року um à a la las les às ore alle om kl klo kell pukul pada \
    nang v u ob в о στις בשעה في को";
const EAST_ASIAN: [Language; 3] = [Language::Japanese, Language::Chinese, Language::Korean];
const DATE_MARKS: [char; 4] = ['年', '月', '日', '号'];

fn is_particle(word: &str) -> bool {
    PARTICLES.split(' ').any(|particle| particle.chars().eq(word.chars().flat_map(char::to_lowercase)))
}

pub fn in_english(language: Language, text: &str, out: &mut String) {
    let reordered = (language == Language::Latvian).then(|| with_the_year_last(text)).flatten();
    let text = reordered.as_deref().unwrap_or(text);
    if !language.counts_months() {
        let Some(Clock { span, hour, rest }) = clock_in(language, text) else {
            return with_english_names(language, text, out);
        };
        with_english_names(language, &text[..span.start], out);
        // An hour that its part of the day does not have stays unreadable.
        write!(out, "{}", hour.unwrap_or(99)).unwrap_or_default();
        out.extend(rest.chars().map(|c| if c == '.' && rest.starts_with('.') { ':' } else { c }));
        out.push_str(if rest.is_empty() { ":00" } else { "" });
        with_english_names(language, &text[span.end..], out);
    } else if let Some(day) = east_asian_weekday(text) {
        out.push_str(english_weekday(day));
    } else {
        with_western_numbers(text, out);
    }
}

/// Latvian puts the year before the day, as in "2019. gada 5. marts".
fn with_the_year_last(text: &str) -> Option<String> {
    let (before, after) = text.split_once(". gada ").or_else(|| text.split_once(". g. "))?;
    let (head, year) = before.split_at_checked(before.len().checked_sub("2019".len())?)?;
    let (start, month) = words(after).next()?;
    let (day_and_month, tail) = after.split_at(start + month.len());
    Some(format!("{head}{day_and_month} {year}{}", tail.trim_start_matches('.')))
}

/// A time that English would write otherwise: with a part of the day, or with a dot.
struct Clock<'a> {
    /// With the part of the day.
    span: Range<usize>,
    /// Of 24.
    hour: Option<u32>,
    /// The minutes and the seconds, each with its mark.
    rest: &'a str,
}

fn clock_in(language: Language, text: &str) -> Option<Clock<'_>> {
    /// Words for "o'clock", which may stand between a time and its part of the day.
    const HOURS: [&str; 4] = ["ч.", "Uhr", "h", "uur"];
    let is_inner = |c: char| c.is_ascii_digit() || c == '.' || c == ':';
    let starts = text.match_indices(|c: char| c.is_ascii_digit()).filter(|(at, _)| !text[..*at].ends_with(is_inner));
    starts.map(|(start, _)| start).find_map(|start| {
        let run = text[start..].split(|c| !is_inner(c)).next()?.trim_end_matches(['.', ':']);
        let (hour, rest) = run.split_at(run.find(['.', ':']).unwrap_or(run.len()));
        let hour: u32 = hour.parse().ok().filter(|_| hour.len() <= 2 && [0, 3, 6].contains(&rest.len()))?;
        let (before, after) = (text[..start].trim_end(), text[start + run.len()..].trim_start());
        let after =
            HOURS.iter().find_map(|word| after.strip_prefix(word)?.strip_prefix(char::is_whitespace)).unwrap_or(after);
        let later = day_period::at_start(language, after)
            .map(|(period, bytes)| (period, start..text.len() - after.len() + bytes));
        let earlier = || {
            day_period::at_end(language, before)
                .map(|(period, bytes)| (period, before.len() - bytes..start + run.len()))
        };
        if let Some((period, span)) = later.or_else(earlier).filter(|(_, span)| !rest.is_empty() || span.start == start)
        {
            return Some(Clock { span, hour: period.hour(hour), rest });
        }
        // With a dot, it is a time only after a year or a word such as "kl.".
        let last_word = before.trim_end_matches(['.', ',']).rsplit(' ').next()?;
        let is_year = last_word.len() == 4 && last_word.bytes().all(|byte| byte.is_ascii_digit());
        let is_dotted =
            rest.starts_with('.') && (is_year || is_particle(last_word) && before.contains(char::is_numeric));
        is_dotted.then(|| Clock { span: start..start + run.len(), hour: Some(hour), rest })
    })
}

/// Locale data counts days from Sunday.
fn english_weekday(day: usize) -> &'static str {
    WEEKDAYS[(day + 6) % 7]
}

/// The day whose full name in Japanese, Chinese or Korean is all of `text`.
fn east_asian_weekday(text: &str) -> Option<usize> {
    let place = |language: Language| language.names().weekdays.iter().position(|name| *name == text);
    EAST_ASIAN.into_iter().find_map(place)
}

/// These end a short name in Hindi and in Hebrew, as a dot does elsewhere.
const ABBREVIATIONS: [char; 2] = ['\u{970}', '\u{5f3}'];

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
        done = text.len() - text[done..].trim_start_matches(ABBREVIATIONS).len();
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
    let named = EAST_ASIAN
        .into_iter()
        .filter_map(|language| day_period::at_start(language, text))
        .max_by_key(|(_, bytes)| *bytes);
    let (hour, rest) = number_at(named.map_or(text, |(_, bytes)| text[bytes..].trim_start()))?;
    let rest = rest.strip_prefix(|c| "時时点點시".contains(c) || c == ':' && named.is_some())?;
    let (minute, rest) = match rest.strip_prefix('半') {
        Some(rest) => (30, rest),
        None => number_at(rest.trim_start())
            .map_or((0, rest), |(minute, rest)| (minute, rest.trim_start_matches(['分', '분']))),
    };
    // An hour that its part of the day does not have stays unreadable.
    let hour = named
        .map_or(hour, |(period, _)| u32::try_from(hour).ok().and_then(|hour| period.hour(hour)).map_or(99, u64::from));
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
    if cell.contains(|c: char| ('\u{4e00}'..='\u{d7a3}').contains(&c)) || may_have_era() {
        scratch.clear();
        with_western_numbers(cell, scratch);
        if scratch != cell {
            return Languages::only(Language::Japanese);
        }
    }
    let mut found = languages_of_a_time(cell);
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

/// For a cell that is just a time and a part of the day, the languages that have that name. English needs no translation.
fn languages_of_a_time(cell: &str) -> Languages {
    let name = cell.trim_matches(|c: char| c.is_ascii_digit() || c == ':' || c.is_whitespace());
    let has_a_time = cell.contains(':') && name.len() + "0:00".len() <= cell.len();
    if !has_a_time || name.is_empty() || name.contains(|c: char| c.is_ascii_digit()) {
        return Languages::default();
    }
    let is_whole =
        |language: Language| day_period::at_start(language, name).is_some_and(|(_, bytes)| bytes == name.len());
    let knowing = Language::VARIANTS.iter().filter(|&&language| is_whole(language));
    knowing.fold(Languages::default(), |found, &language| found.with(Languages::only(language)))
}
