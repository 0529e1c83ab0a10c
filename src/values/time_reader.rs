//! A cursor over keys, and the times of day and offsets that it can read.
//!
//! A time is read whole or not at all: no part of "25:10:05" or "10:05:75" is one.

use crate::text::keys::{ALPHANUMERIC, DIGIT, LETTER, digits_end, follows, is, run_end, run_start};

/// The names of zones that RFC 2822 defines, with their hours east of UTC.
#[rustfmt::skip]
const ZONES: [(&str, i16); 12] = [
    ("Z", 0), ("UT", 0), ("UTC", 0), ("GMT", 0), ("EST", -5), ("EDT", -4), ("CST", -6), ("CDT", -5), ("MST", -7),
    ("MDT", -6), ("PST", -8), ("PDT", -7),
];

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub keys: &'a [u8],
    pub at: usize,
}

#[derive(Clone, Copy)]
pub struct Time {
    /// Since midnight.
    pub millis: u32,
    /// Whether it has seconds or follows a "T", as machines write times. Then "-05:00" after it is no second time.
    is_exact: bool,
}

impl Scanner<'_> {
    /// Runs `parse`, and moves on only if it succeeds.
    #[inline]
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut copy = *self;
        let value = parse(&mut copy)?;
        *self = copy;
        Some(value)
    }

    #[inline]
    pub fn peek(&self, ahead: usize) -> u8 {
        self.keys.get(self.at + ahead).copied().unwrap_or(0)
    }

    #[inline]
    pub fn behind(&self, back: usize) -> u8 {
        self.keys.get(self.at.wrapping_sub(back)).copied().unwrap_or(0)
    }

    #[inline]
    pub fn key(&mut self, any: &[u8]) -> Option<u8> {
        let key = self.peek(0);
        any.contains(&key).then(|| {
            self.at += 1;
            key
        })
    }

    /// A whole run of digits whose length is among `lengths`: its value and its length.
    #[inline]
    pub fn digits(&mut self, lengths: &[usize]) -> Option<(u32, usize)> {
        let run = &self.keys[self.at..digits_end(&self.keys[..self.keys.len().min(self.at + 10)], self.at)];
        lengths.contains(&run.len()).then(|| {
            self.at += run.len();
            (run.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0')), run.len())
        })
    }

    #[inline]
    pub fn small(&mut self) -> Option<u32> {
        self.digits(&[1, 2]).map(|(value, _)| value)
    }

    pub fn word(&mut self, any: &[&str]) -> Option<usize> {
        let word = &self.keys[self.at..run_end(self.keys, self.at, LETTER)];
        let index = any.iter().position(|known| word.eq_ignore_ascii_case(known.as_bytes()))?;
        self.at += word.len();
        Some(index)
    }

    /// Skips up to three spaces and separators.
    pub fn gap(&mut self) -> &mut Self {
        (0..3).map_while(|_| self.key(b" ,.-/_'\t")).count();
        self
    }

    /// Whether a colon and a digit come next, so that what was read is only the start of something.
    fn goes_on(&self) -> bool {
        self.peek(0) == b':' && self.peek(1).is_ascii_digit()
    }

    /// Whether this is the middle of numbers with colons between them. After a year, as in a web log, it is not.
    fn is_inside_a_time(&self) -> bool {
        self.behind(1) == b':' && (1..4).contains(&(self.at - 1 - run_start(self.keys, self.at - 1, DIGIT)))
    }

    fn sixtieth(&mut self, marks: &[u8]) -> Option<u32> {
        self.attempt(|c| c.key(marks).and_then(|_| c.digits(&[2])).map(|(n, _)| n).filter(|&n| n < 60))
    }

    /// The first three digits of a fraction of any length.
    fn milliseconds(&mut self) -> Option<u32> {
        self.attempt(|c| {
            // Some logs put a third colon before exactly three digits.
            let mark = c.key(b".,:")?;
            let digits = &c.keys[c.at..digits_end(c.keys, c.at)];
            c.at += digits.len();
            let is_fraction = if mark == b':' { digits.len() == 3 } else { !digits.is_empty() && !c.goes_on() };
            let digit = |place: usize| digits.get(place).map_or(0, |digit| u32::from(digit - b'0'));
            is_fraction.then(|| digit(0) * 100 + digit(1) * 10 + digit(2))
        })
    }

    pub fn time(&mut self) -> Option<Time> {
        if self.is_inside_a_time() {
            return None;
        }
        self.time_after_date()
    }

    /// For a caller that knows what came before.
    pub fn time_after_date(&mut self) -> Option<Time> {
        self.attempt(|c| {
            let after_t = c.behind(1) == b'T';
            let hour = c.small()?;
            let dotted = c.peek(0) == b'.';
            let minute = c.sixtieth(b":.h");
            let second = minute.and_then(|_| c.sixtieth(b":"));
            let millis = second.and_then(|_| c.milliseconds()).unwrap_or(0);
            if c.goes_on() {
                return None;
            }
            let hour = match c.attempt(|c| c.meridiem(minute.is_some() && !dotted)) {
                Some(afternoon) if hour <= 12 => hour % 12 + 12 * u32::from(afternoon),
                Some(false) => return None,
                _ if minute.is_none() || dotted || hour > 23 => return None,
                _ => hour,
            };
            let seconds = (hour * 60 + minute.unwrap_or(0)) * 60 + second.unwrap_or(0);
            Some(Time { millis: seconds * 1000 + millis, is_exact: second.is_some() || after_t })
        })
    }

    /// Whether it is the afternoon. With `terse`, an "a" or a "p" straight after the minutes says so too.
    fn meridiem(&mut self, terse: bool) -> Option<bool> {
        let spaces = (0..4).map_while(|_| self.key(b" \t")).count();
        if let Some(index) = self.word(&["am", "pm"]) {
            return Some(index == 1);
        }
        let index = self.word(&["a", "p"])?;
        let dotted = self.attempt(|c| {
            c.key(b".")?;
            c.key(b" ");
            c.word(&["m"])?;
            c.key(b".");
            Some(())
        });
        let is_last = self.at == self.keys.len();
        (dotted.is_some() || terse && (spaces == 0 || is_last) && !is(self.keys, self.at, DIGIT)).then_some(index == 1)
    }

    /// A time, also where it is written `930`, `093015`, `9.30` or `9`.
    pub fn clock(&mut self) -> Option<Time> {
        if let Some(time) = self.time() {
            return Some(time);
        }
        let is_fraction = self.behind(1) == b'.' && self.behind(2).is_ascii_digit();
        if self.is_inside_a_time() || is_fraction {
            return None;
        }
        let (hour, minute, second) = match self.digits(&[1, 2, 3, 4, 6])? {
            (value, 6) => (value / 10_000, value / 100 % 100, Some(value % 100)),
            (value, 3 | 4) => (value / 100, value % 100, None),
            (hour, _) => (hour, self.attempt(|c| c.key(b". ").and_then(|_| c.small())).unwrap_or(0), None),
        };
        let millis = second.and_then(|_| self.milliseconds()).unwrap_or(0);
        let hour = match self.attempt(|c| c.meridiem(true)) {
            Some(afternoon) if hour <= 12 => hour % 12 + 12 * u32::from(afternoon),
            Some(false) => return None,
            _ => hour,
        };
        let seconds = (hour * 60 + minute) * 60 + second.unwrap_or(0);
        let is_valid = hour < 24 && minute < 60 && second < Some(60) && !self.goes_on();
        is_valid.then_some(Time { millis: seconds * 1000 + millis, is_exact: second.is_some() })
    }

    /// The minutes east of UTC that follow a time: "Z", " EST", "+05:30", " -0700" or " GMT+2".
    pub fn offset(&mut self, time: Time) -> Option<i16> {
        self.attempt(|c| {
            let spaced = c.key(b" ").is_some();
            let name = &c.keys[c.at..run_end(c.keys, c.at, LETTER)];
            let Some(&(_, hours)) = ZONES.iter().find(|(zone, _)| zone.as_bytes() == name) else {
                return c.signed_offset(time.is_exact, spaced);
            };
            c.at += name.len();
            Some(c.attempt(|c| c.signed_offset(true, false).filter(|_| hours == 0)).unwrap_or(60 * hours))
        })
    }

    fn signed_offset(&mut self, is_exact: bool, spaced: bool) -> Option<i16> {
        let sign = self.key(b"+-")?;
        let after_name = follows(self.keys, self.at - 1, LETTER);
        let (hours, minutes, is_sure) = match self.digits(&[1, 2, 4])? {
            (value, 4) => (value / 100, value % 100, is_exact || spaced),
            (hours, length) => match self.sixtieth(b":") {
                Some(minutes) => (hours, minutes, is_exact && length == 2 || after_name),
                None => (hours, 0, is_exact && length == 2 && !spaced || after_name),
            },
        };
        let goes_on =
            is(self.keys, self.at, ALPHANUMERIC) || b":./-".contains(&self.peek(0)) && self.peek(1).is_ascii_digit();
        let is_valid = hours <= 14 && minutes.is_multiple_of(15) && !goes_on && { *self }.meridiem(false).is_none();
        let offset = (hours * 60 + minutes) as i16;
        (is_valid && (is_sure || sign == b'+')).then_some(if sign == b'-' { -offset } else { offset })
    }
}
