//! The functions on dates and times, which are numbers of days. `offset` is that of the workbook's date system.

use chrono::{Datelike, Days, Months, NaiveDate};
use once_cell::sync::Lazy;
use regex::Regex;

use super::value::{Computed, Stop, Value, sure, valid};
use crate::lang::{DatePart, Interval, Layout, Spelling};
use crate::values::arithmetic::roughly;
use crate::values::date_format::{DAY, Stamp};
use crate::values::date_reader::stamps;
use crate::values::working_days::Holidays;

const EPOCH: NaiveDate = NaiveDate::from_ymd_opt(1899, 12, 30).expect("a valid date");
/// Excel has no dates before 1900, and a 29 February in that year. Its last day is that of 9999.
const SERIALS: std::ops::RangeInclusive<i64> = 61..=2_958_465;

fn serial(date: Option<NaiveDate>, offset: i64) -> Computed<f64> {
    let days = (date.ok_or(Stop::Unsure)? - EPOCH).num_days();
    sure(SERIALS.contains(&days) && days > offset).map(|()| (days - offset) as f64)
}

/// A number below 1 has only a time. Fractions of a second are shown differently.
fn stamp(number: f64, offset: i64) -> Computed<Stamp> {
    let seconds = number * f64::from(DAY);
    sure(number >= 0.0 && (seconds - seconds.round()).abs() < 1e-4)?;
    let (days, second) = (seconds.round() as i64 / i64::from(DAY), seconds.round() as i64 % i64::from(DAY));
    sure(days as f64 <= number)?;
    let days = if days > 0 { days + offset } else { 0 };
    let date = EPOCH.checked_add_days(Days::new(days as u64)).filter(|_| SERIALS.contains(&days));
    Ok(Stamp { millis: Some(1000 * second as u32), ..date.map(Stamp::of).unwrap_or_default() })
}

/// A date or a time whose meaning depends on no setting. A text with no digit is no value to either.
pub fn read(text: &str, offset: i64) -> Computed<f64> {
    static CLEAR: Lazy<Regex> = Lazy::new(|| {
        let named = "[0-9]{1,2}-[a-zA-Z]+-[0-9]{4}|[a-zA-Z]+ [0-9]{1,2}, [0-9]{4}";
        let time = "[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?|(0?[1-9]|1[0-2]):[0-9]{2}(:[0-9]{2})? [AP]M";
        Regex::new(&format!("^([0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}( ({time}))?|{named}|{time})$"))
            .expect("a valid pattern")
    });
    if !text.contains(char::is_numeric) {
        let is_truth = ["true", "false"].iter().any(|truth| text.trim().eq_ignore_ascii_case(truth));
        return Err(if is_truth { Stop::Unsure } else { Stop::Error });
    }
    let has_sept = text.split([' ', '-']).any(|word| word.eq_ignore_ascii_case("sept"));
    sure(CLEAR.is_match(text) && !has_sept)?;
    let found = stamps(text.as_bytes(), Layout::MonthFirst).next().filter(|found| found.span.len() == text.len());
    let stamp = found.and_then(|found| found.stamp).ok_or(Stop::Unsure)?;
    let days = if stamp.month.is_some() { serial(stamp.date(), offset)? } else { 0.0 };
    Ok(days + f64::from(stamp.millis.unwrap_or(0) / 1000) / f64::from(DAY))
}

/// With a format of dates and times.
pub fn written(number: f64, format: &str, offset: i64) -> Computed<String> {
    use DatePart::*;
    let has_meridiem = format.contains("AM/PM");
    let format = format.replace("AM/PM", "@");
    let codes: Vec<&[u8]> = format.as_bytes().chunk_by(|a, b| a == b).collect();
    let mut parts = Vec::new();
    for (index, &code) in codes.iter().enumerate() {
        let letter = |code: &&[u8]| Some(code[0]).filter(u8::is_ascii_alphabetic);
        let (before, after) =
            (codes[..index].iter().rev().find_map(letter), codes[index + 1..].iter().find_map(letter));
        // An `m` is the minute beside an hour or a second. They look for those in different ways.
        let is_minute = before == Some(b'h') || after == Some(b's');
        sure(!matches!(code, b"m" | b"mm") || is_minute || before != Some(b's') && after != Some(b'h'))?;
        parts.push(match (code, is_minute, has_meridiem) {
            (b"yyyy", ..) => Year,
            (b"yy", ..) => Year2,
            (b"mmmm", ..) => MonthName(Spelling::Full),
            (b"mmm", ..) => MonthName(Spelling::Short),
            (b"mm", false, _) => Month2,
            (b"m", false, _) => Month,
            (b"dddd", ..) => Weekday(Spelling::Full),
            (b"ddd", ..) => Weekday(Spelling::Short),
            (b"dd", ..) => Day2,
            (b"d", ..) => Day,
            (b"hh", _, true) => Hour12Padded,
            (b"h", _, true) => Hour12,
            (b"hh", ..) => Hour2,
            (b"h", ..) => Hour,
            (b"mm", ..) => Minute2,
            (b"m", ..) => Minute,
            (b"ss", ..) => Second2,
            (b"s", ..) => Second,
            (b"@", ..) if format.contains('h') => AmPm,
            (&[mark], ..) if b" -/:,".contains(&mark) || mark == b'.' && before != Some(b's') => {
                Text(char::from(mark).into())
            }
            _ => return Err(Stop::Unsure),
        });
    }
    stamp(number, offset)?.text(&parts).ok_or(Stop::Unsure)
}

pub fn apply(name: &str, values: &[Value], offset: i64) -> Computed<f64> {
    if let ("DATE" | "TIME", [a, b, c]) = (name, values) {
        let [a, b, c] = [a.whole()?, b.whole()?, c.whole()?];
        if name == "TIME" {
            sure((0..24).contains(&a) && (0..60).contains(&b) && (0..60).contains(&c))?;
            return Ok(((a * 60 + b) * 60 + c) as f64 / f64::from(DAY));
        }
        sure(a >= 1900 && (1..=12).contains(&b) && (0..=366).contains(&c))?;
        return Ok(serial(NaiveDate::from_ymd_opt(a as i32, b as u32, 1), offset)? + (c - 1) as f64);
    }
    let stamp = stamp(values.first().ok_or(Stop::Unsure)?.number()?, offset)?;
    let date = || stamp.date().ok_or(Stop::Unsure);
    let moved = |date: NaiveDate, months: i64| match u32::try_from(months) {
        Ok(later) => date.checked_add_months(Months::new(later)),
        Err(_) => date.checked_sub_months(Months::new(months.unsigned_abs() as u32)),
    };
    let millis = stamp.millis.unwrap_or(0);
    Ok(match (name, values) {
        ("YEAR", _) => date()?.year().into(),
        ("MONTH", _) => date()?.month().into(),
        ("DAY", _) => date()?.day().into(),
        ("HOUR", _) => (millis / 3_600_000).into(),
        ("MINUTE", _) => (millis / 60_000 % 60).into(),
        ("SECOND", _) => (millis / 1000 % 60).into(),
        ("ISOWEEKNUM", _) => date()?.iso_week().week().into(),
        ("WEEKDAY", [_]) => date()?.weekday().number_from_sunday().into(),
        ("EDATE", [_, months]) => serial(moved(date()?, months.whole()?), offset)?,
        ("EOMONTH", [_, months]) => {
            serial(moved(date()?.with_day(1).ok_or(Stop::Unsure)?, months.whole()? + 1), offset)? - 1.0
        }
        _ => return Err(Stop::Unsure),
    })
}

fn day(number: f64, offset: i64) -> Computed<NaiveDate> {
    stamp(number.floor(), offset)?.date().ok_or(Stop::Unsure)
}

/// `DATEDIF` in months or years.
pub fn whole_periods([start, end]: [f64; 2], unit: &str, offset: i64) -> Computed<f64> {
    let (start, end) = (day(start, offset)?, day(end, offset)?);
    valid(start <= end)?;
    let interval = if unit == "y" { Interval::Years } else { Interval::Months };
    Stamp::of(start).elapsed(&Stamp::of(end), interval).map(roughly).ok_or(Stop::Unsure)
}

/// `NETWORKDAYS` or `WORKDAY`, of two numbers and then the holidays.
pub fn of_working_days(name: &str, numbers: &[f64], offset: i64) -> Computed<f64> {
    let [first, second, listed @ ..] = numbers else { return Err(Stop::Unsure) };
    let listed = listed.iter().map(|&holiday| day(holiday, offset)).collect::<Computed<Vec<_>>>()?;
    let (holidays, start) = (Holidays::new(listed), day(*first, offset)?);
    if name == "WORKDAY" {
        serial(holidays.add(start, Value::Number(*second).whole()? as i32), offset)
    } else {
        Ok(holidays.count(start, day(*second, offset)?) as f64)
    }
}
