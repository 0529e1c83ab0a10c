//! A cursor over keys, and the times of day and offsets that it can read.
//!
//! A time is read whole or not at all: no part of "25:10:05" or "10:05:75" is one.

use super::beside::token_after;
use super::day_period::DayPeriod;
use super::zones;
use crate::text::keys::{ALPHANUMERIC, DIGIT, LETTER, digits_end, is, run_end, run_start};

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
    pub is_exact: bool,
    pub follows_a_date: bool,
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
            let (minute, second) = c.attempt(Self::unpadded).unwrap_or_else(|| {
                let minute = c.sixtieth(b":.h");
                (minute, minute.and_then(|_| c.sixtieth(b":")))
            });
            let millis = second.and_then(|_| c.milliseconds()).unwrap_or(0);
            if c.goes_on() {
                return None;
            }
            let hour = match c.attempt(|c| c.meridiem(minute.is_some() && !dotted)) {
                Some(period) => period.hour(hour)?,
                None if minute.is_none() || dotted || hour > 23 => return None,
                None => hour,
            };
            let seconds = (hour * 60 + minute.unwrap_or(0)) * 60 + second.unwrap_or(0);
            Some(Time { millis: seconds * 1000 + millis, is_exact: second.is_some() || after_t, follows_a_date: false })
        })
    }

    /// Minutes and seconds that may lack their zeros, as in "7:4:9". Two numbers alone would be a ratio.
    fn unpadded(&mut self) -> Option<(Option<u32>, Option<u32>)> {
        let mut part = || self.key(b":").and_then(|_| self.small()).filter(|&part| part < 60);
        Some((Some(part()?), Some(part()?)))
    }

    /// "In the evening" and its like.
    fn named_period(&mut self) -> Option<DayPeriod> {
        use DayPeriod::*;
        if self.word(&["in", "at", "this"])? == 0 {
            self.gap().word(&["the"])?;
        }
        Some([Morning, Afternoon, Evening, Night][self.gap().word(&["morning", "afternoon", "evening", "night"])?])
    }

    /// The part of the day that follows. With `terse`, an "a" or a "p" straight after the minutes says it too.
    fn meridiem(&mut self, terse: bool) -> Option<DayPeriod> {
        use DayPeriod::*;
        let spaces = (0..4).map_while(|_| self.key(b" \t")).count();
        if let Some(index) = self.word(&["am", "pm", "noon", "midnight", "tonight"]) {
            return Some([Morning, Afternoon, Noon, Night, Night][index]);
        } else if let Some(period) = self.attempt(Self::named_period) {
            return Some(period);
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
        (dotted.is_some() || terse && (spaces == 0 || is_last) && !is(self.keys, self.at, DIGIT))
            .then_some([Morning, Afternoon][index])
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
        let hour = self.attempt(|c| c.meridiem(true)).map_or(Some(hour), |period| period.hour(hour))?;
        let seconds = (hour * 60 + minute) * 60 + second.unwrap_or(0);
        let is_valid = hour < 24 && minute < 60 && second < Some(60) && !self.goes_on();
        is_valid.then_some(Time { millis: seconds * 1000 + millis, is_exact: second.is_some(), follows_a_date: false })
    }

    /// The minutes east of UTC that follow a time: "Z", " EST", "+05:30", " -0700" or " GMT +2".
    pub fn offset(&mut self, time: Time) -> Option<i16> {
        self.attempt(|c| {
            let spaced = c.key(b" ").is_some();
            let name = &c.keys[c.at..run_end(c.keys, c.at, LETTER)];
            let Some(minutes) = zones::offset_of(name) else {
                // After a date, a minus that only has a space before it begins no range.
                return c.signed_offset(time.is_exact || time.follows_a_date && spaced, spaced, false);
            };
            c.at += name.len();
            let further = c.attempt(|c| {
                c.key(b" ");
                c.signed_offset(true, false, true).filter(|_| minutes == 0)
            });
            further.or((!c.has_signed_number()).then_some(minutes))
        })
    }

    /// Whether a sign and a digit come next, past any spaces.
    fn has_signed_number(&self) -> bool {
        let sign = token_after(self.keys, self.at);
        matches!(self.keys[sign.clone()], [b'+' | b'-']) && is(self.keys, sign.end, DIGIT)
    }

    /// Whether a zone may follow that `offset` did not read. It may stand in brackets.
    pub fn has_unread_zone(&self, time: Time) -> bool {
        let begins_a_range = self.peek(0) == b'-' && !time.follows_a_date;
        if begins_a_range {
            return false;
        }
        let mut next = token_after(self.keys, self.at);
        if matches!(self.keys[next.clone()], [b'(' | b'[']) {
            next = token_after(self.keys, next.end);
        }
        let word = &self.keys[next];
        self.has_signed_number() || !word.is_empty() && (zones::is_another(word) || zones::offset_of(word).is_some())
    }

    fn signed_offset(&mut self, is_exact: bool, spaced: bool, after_name: bool) -> Option<i16> {
        let sign = self.key(b"+-")?;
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
