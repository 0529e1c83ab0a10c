//! Finds dates and times in a text, in any usual layout.

use std::ops::Range;

use chrono::{Datelike, Days, NaiveDate, Weekday};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::ast::{Layout, Notation};
use super::date_format::{DAY, MONTHS, Stamp};
use super::number::numbers;
use crate::text::keys::{ALPHANUMERIC, CASELESS_KEY, DIGIT, LETTER, SPACE, SYMBOL, digits_end, follows, is, run_end};

/// A date, a time, or both together.
pub struct DateMatch {
    pub span: Range<usize>,
    /// `None` where the text is a date only under the other order of day and month.
    pub stamp: Option<Stamp>,
}

pub fn stamps(keys: &[u8], layout: Layout) -> impl Iterator<Item = DateMatch> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let found = starts(keys, from).find_map(|start| {
            let mut scanner = Scanner { keys, at: start, layout };
            let stamp = scanner.moment()?;
            Some(DateMatch { span: start..scanner.at, stamp })
        })?;
        from = found.span.end;
        Some(found)
    })
}

/// The next date, or the next time, for the tokens of those names.
pub fn find_span(keys: &[u8], from: usize, layout: Layout, time: bool) -> Option<Range<usize>> {
    starts(keys, from).find_map(|start| {
        let mut scanner = Scanner { keys, at: start, layout };
        let found =
            if time { scanner.time().is_some() } else { scanner.date()?.is_none_or(|stamp| stamp.day.is_some()) };
        found.then_some(start..scanner.at)
    })
}

/// The starts of runs of digits and of words.
fn starts(keys: &[u8], from: usize) -> impl Iterator<Item = usize> {
    (from..keys.len()).filter(move |&at| match keys[at] {
        b'0'..=b'9' => !follows(keys, at, DIGIT),
        key => key.is_ascii_alphabetic() && !follows(keys, at, LETTER),
    })
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    keys: &'a [u8],
    at: usize,
    layout: Layout,
}

impl Scanner<'_> {
    /// Runs `parse`, and moves on only if it succeeds.
    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut copy = *self;
        let value = parse(&mut copy)?;
        *self = copy;
        Some(value)
    }

    fn peek(&self, ahead: usize) -> u8 {
        self.keys.get(self.at + ahead).copied().unwrap_or(0)
    }

    fn key(&mut self, any: &[u8]) -> Option<u8> {
        let key = self.peek(0);
        any.contains(&key).then(|| {
            self.at += 1;
            key
        })
    }

    /// A whole run of digits whose length is among `lengths`: its value and its length.
    fn digits(&mut self, lengths: &[usize]) -> Option<(u32, usize)> {
        let run = &self.keys[self.at..digits_end(&self.keys[..self.keys.len().min(self.at + 10)], self.at)];
        lengths.contains(&run.len()).then(|| {
            self.at += run.len();
            (run.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0')), run.len())
        })
    }

    fn small(&mut self) -> Option<u32> {
        self.digits(&[1, 2]).map(|(value, _)| value)
    }

    fn word(&mut self, any: &[&str]) -> Option<usize> {
        let word = &self.keys[self.at..run_end(self.keys, self.at, LETTER)];
        let index = any.iter().position(|known| word.eq_ignore_ascii_case(known.as_bytes()))?;
        self.at += word.len();
        Some(index)
    }

    /// Skips up to three spaces and separators.
    fn gap(&mut self) -> &mut Self {
        (0..3).map_while(|_| self.key(b" ,.-/_'\t")).count();
        self
    }

    fn moment(&mut self) -> Option<Option<Stamp>> {
        let timed = |stamp: Stamp, millis| Stamp { millis, ..stamp };
        match self.layout {
            Layout::Clock if { *self }.numeric().is_none() => {
                return self.attempt(Self::clock).map(|millis| Some(timed(Stamp::default(), Some(millis))));
            }
            Layout::Serial => return self.serial().map(Some),
            _ => {}
        }
        if let Some(millis) = self.time() {
            let date = self.attempt(|c| c.link().date()?.filter(|stamp| stamp.day.is_some()));
            return Some(Some(timed(date.unwrap_or_default(), Some(millis))));
        }
        let date = self.date()?;
        let millis = self.attempt(|c| c.link().time());
        // As `ctime` writes it: "Mar 5 10:00:00 2021".
        let late_year = date.filter(|date| date.year.is_none() && millis.is_some()).and_then(|_| {
            self.attempt(|c| {
                c.gap().attempt(|c| is(c.keys, c.at, LETTER).then(|| c.at = run_end(c.keys, c.at, LETTER)));
                c.gap().digits(&[4])
            })
        });
        let stamp = date.map(|date| Stamp { year: date.year.or(late_year.map(|(year, _)| year as i32)), ..date });
        Some(stamp.map(|stamp| timed(stamp, millis.or(stamp.millis))).filter(Stamp::is_valid))
    }

    /// Skips what stands between a date and its time.
    fn link(&mut self) -> &mut Self {
        for _ in 0..2 {
            self.at = run_end(&self.keys[..self.keys.len().min(self.at + 3)], self.at, SPACE | SYMBOL);
            self.word(&["t", "at", "on"]);
        }
        self
    }

    /// Milliseconds since midnight.
    fn time(&mut self) -> Option<u32> {
        self.attempt(|c| {
            let hour = c.small()?;
            let sixtieth = |c: &mut Self, marks: &[u8]| {
                c.attempt(|c| c.key(marks).and_then(|_| c.digits(&[2])).map(|(n, _)| n).filter(|&n| n < 60))
            };
            let dotted = c.peek(0) == b'.';
            let minute = sixtieth(c, b":.h");
            let second = minute.and_then(|_| sixtieth(c, b":"));
            let fraction = second.and_then(|_| c.attempt(|c| c.key(b".").and_then(|_| c.digits(&[1, 2, 3, 6, 7, 9]))));
            let hour = match c.attempt(Self::meridiem) {
                Some(afternoon) if hour <= 12 => hour % 12 + 12 * u32::from(afternoon),
                _ if minute.is_none() || dotted || hour > 23 => return None,
                _ => hour,
            };
            let millis = fraction.map_or(0, |(value, length)| u64::from(value) * 1000 / 10u64.pow(length as u32));
            Some(((hour * 60 + minute.unwrap_or(0)) * 60 + second.unwrap_or(0)) * 1000 + millis as u32)
        })
    }

    fn meridiem(&mut self) -> Option<bool> {
        self.key(b" ");
        self.word(&["am", "pm"]).map(|index| index == 1).or_else(|| {
            let index = self.word(&["a", "p"])?;
            self.key(b".").and_then(|_| self.word(&["m"]))?;
            self.key(b".");
            Some(index == 1)
        })
    }

    /// A time, also where it is written `930`, `093015`, `9.30` or `9`.
    fn clock(&mut self) -> Option<u32> {
        self.time().or_else(|| {
            let (hour, minute, second) = match self.digits(&[1, 2, 3, 4, 6])? {
                (value, 6) => (value / 10_000, value / 100 % 100, value % 100),
                (value, 3 | 4) => (value / 100, value % 100, 0),
                (hour, _) => (hour, self.attempt(|c| c.key(b". ").and_then(|_| c.small())).unwrap_or(0), 0),
            };
            let hour = self.attempt(Self::meridiem).map_or(hour, |afternoon| hour % 12 + 12 * u32::from(afternoon));
            (hour < 24 && minute < 60 && second < 60).then_some(((hour * 60 + minute) * 60 + second) * 1000)
        })
    }

    /// A spreadsheet's count of days, in which 61 is 1 March 1900, and the time as its fraction.
    fn serial(&mut self) -> Option<Stamp> {
        is(self.keys, self.at, DIGIT).then_some(())?;
        let found = numbers(&self.keys[self.at..self.keys.len().min(self.at + 32)], Notation::Point).next()?;
        let seconds = found.value?.checked_mul(Decimal::from(DAY))?.round().to_u64()?;
        let days = Some(seconds / u64::from(DAY)).filter(|days| (61..2_958_466).contains(days))?;
        let date = NaiveDate::from_ymd_opt(1899, 12, 30)?.checked_add_days(Days::new(days))?;
        self.at += found.span.end;
        Some(Stamp { millis: Some((seconds % u64::from(DAY)) as u32 * 1000), ..Stamp::of(date) })
    }

    fn date(&mut self) -> Option<Option<Stamp>> {
        if !self.peek(0).is_ascii_digit() {
            return self.attempt(Self::month_first).map(Some);
        }
        self.attempt(Self::numeric).or_else(|| {
            let forms: [fn(&mut Self) -> Option<Stamp>; 4] =
                [Self::day_first, Self::year_first, Self::compact, Self::partial];
            forms.into_iter().find_map(|form| self.attempt(|c| form(c).filter(Stamp::is_valid))).map(Some)
        })
    }

    fn month_name(&mut self) -> Option<u32> {
        let word = &self.keys[self.at..run_end(self.keys, self.at, LETTER)];
        let names = |name: &str| {
            let shortened = word.len() == 3 || word.len() == name.len() || word.len() == 4 && name == "September";
            shortened && name.as_bytes()[..word.len()].eq_ignore_ascii_case(word)
        };
        let index = MONTHS.into_iter().position(names)?;
        self.at += word.len();
        Some(index as u32 + 1)
    }

    fn day(&mut self) -> Option<u32> {
        let day = self.small().filter(|day| (1..=31).contains(day) && self.peek(0) != b':')?;
        self.word(&["st", "nd", "rd", "th"]);
        Some(day)
    }

    /// A year after a gap, unless those digits begin a time.
    fn year(&mut self) -> Option<i32> {
        self.attempt(|c| {
            let (value, length) = c.gap().attempt(|c| { *c }.time().is_none().then_some(())).and(c.digits(&[2, 4]))?;
            Some(full_year(value, length))
        })
    }

    /// "March 5th, 2021", "Mar 2021" or "March".
    fn month_first(&mut self) -> Option<Stamp> {
        let month = Some(self.month_name()?);
        let day = self.attempt(|c| {
            c.gap().word(&["the"]);
            c.gap().day()
        });
        Some(Stamp { month, day, year: self.year(), millis: None }).filter(Stamp::is_valid)
    }

    /// "5th of March 2021" or "05-Mar-21".
    fn day_first(&mut self) -> Option<Stamp> {
        let day = Some(self.day()?);
        self.gap().word(&["of"]);
        Some(Stamp { day, month: Some(self.gap().month_name()?), year: self.year(), millis: None })
    }

    /// "2021 Mar 5", "2021-W09-5" or "2021年3月5日".
    fn year_first(&mut self) -> Option<Stamp> {
        let year = self.digits(&[4])?.0 as i32;
        if self.key(&[CASELESS_KEY]).is_some() {
            let month = Some(self.gap().small()?);
            self.key(&[CASELESS_KEY])?;
            let day = self.attempt(|c| c.gap().day().filter(|_| c.key(&[CASELESS_KEY]).is_some()));
            return Some(Stamp { year: Some(year), month, day, millis: None });
        }
        if self.gap().word(&["w"]).is_some() {
            let week = self.small()?;
            let day = self.attempt(|c| c.key(b"-").and_then(|_| c.digits(&[1]))).map_or(1, |(day, _)| day as u8);
            return NaiveDate::from_isoywd_opt(year, week, Weekday::try_from(day.checked_sub(1)?).ok()?).map(Stamp::of);
        }
        let month = Some(self.month_name()?);
        Some(Stamp { year: Some(year), month, day: self.attempt(|c| c.gap().day()), millis: None })
    }

    /// Three numbers with the same separator twice.
    fn numeric(&mut self) -> Option<Option<Stamp>> {
        let first = self.digits(&[1, 2, 4])?;
        let mark = self.key(b"-/. _")?;
        let rest_of_mark = |c: &mut Self| c.key(&[mark]).or_else(|| c.key(b" "));
        rest_of_mark(self);
        let second = self.small()?;
        self.key(&[mark])?;
        rest_of_mark(self);
        let third = self.digits(if first.1 == 4 { &[1, 2] } else { &[2, 4] })?;
        let has_year = first.1 == 4 || third.1 == 4;
        let goes_on = self.peek(0) == mark && self.peek(1).is_ascii_digit() || self.peek(0) == b':' && mark == b' ';
        if !has_year && (mark == b' ' || goes_on) {
            return None;
        }
        let year_first = || ymd(full_year(first.0, first.1), second, third.0);
        if first.1 == 4 || self.layout == Layout::YearFirst && !has_year {
            return year_first().map(Some);
        }
        let year = full_year(third.0, third.1);
        let [month_first, day_first] = [ymd(year, first.0, second), ymd(year, second, first.0)];
        month_first.or(day_first)?;
        Some(if self.layout == Layout::DayFirst { day_first } else { month_first })
    }

    /// Eight digits, and perhaps a time in six more.
    fn compact(&mut self) -> Option<Stamp> {
        let length = digits_end(self.keys, self.at) - self.at;
        let pair =
            |index: usize| u32::from(self.peek(2 * index) - b'0') * 10 + u32::from(self.peek(2 * index + 1) - b'0');
        let [a, b, c, d] = matches!(length, 8 | 12 | 14).then(|| [0, 1, 2, 3].map(pair))?;
        let plausible = |date: &Stamp| date.year.is_some_and(|year| (1700..2300).contains(&year));
        let (month, day) = if self.layout == Layout::DayFirst { (b, a) } else { (a, b) };
        let date = ymd((a * 100 + b) as i32, c, d).filter(plausible).or(ymd((c * 100 + d) as i32, month, day));
        self.at += 8;
        let millis = self.attempt(|c| (length > 8 || c.key(b"T_").is_some()).then(|| c.clock())?);
        Some(Stamp { millis, ..date.filter(plausible)? }).filter(|_| !is(self.keys, self.at, DIGIT))
    }

    /// "2021-03", "03/2021" or "3/5".
    fn partial(&mut self) -> Option<Stamp> {
        let glued = self.at > 1 && follows(self.keys, self.at - 1, DIGIT) && !follows(self.keys, self.at, SPACE);
        let (first, mark, second) = (self.digits(&[1, 2, 4])?, self.key(b"-/")?, self.digits(&[1, 2, 4])?);
        if glued || is(self.keys, self.at, ALPHANUMERIC) || self.peek(0) == mark {
            return None;
        }
        let (year, month, day) = match (first, second) {
            ((year, 4), (month, 2)) | ((month, 1 | 2), (year, 4)) => (Some(year as i32), month, None),
            ((day, 1 | 2), (month, 1 | 2)) if mark == b'/' && self.layout == Layout::DayFirst => {
                (None, month, Some(day))
            }
            ((month, 1 | 2), (day, 1 | 2)) if mark == b'/' => (None, month, Some(day)),
            _ => return None,
        };
        Some(Stamp { year, month: Some(month), day, millis: None })
    }
}

/// Two digits are a year from 1930 to 2029, as in Excel.
fn full_year(value: u32, length: usize) -> i32 {
    value as i32
        + match (length, value) {
            (4, _) => 0,
            (_, ..30) => 2000,
            _ => 1900,
        }
}

fn ymd(year: i32, month: u32, day: u32) -> Option<Stamp> {
    NaiveDate::from_ymd_opt(year, month, day).map(Stamp::of)
}

impl Stamp {
    pub fn of(date: NaiveDate) -> Self {
        Self { year: Some(date.year()), month: Some(date.month()), day: Some(date.day()), millis: None }
    }

    fn is_valid(&self) -> bool {
        const LEAP_YEAR: i32 = 2000;
        NaiveDate::from_ymd_opt(self.year.unwrap_or(LEAP_YEAR), self.month.unwrap_or(1), self.day.unwrap_or(1))
            .is_some()
    }
}
