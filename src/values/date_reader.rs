//! Finds dates and times in a text, in any usual layout.

use std::ops::Range;

use chrono::{NaiveDate, Weekday};

use super::date_format::{MONTHS, Stamp, Unread, WEEKDAYS};
use super::forms::{Epoch, Layout, Notation};
use super::number::next_number;
use super::time_reader::{Scanner, Time};
use crate::text::keys::{
    ALPHANUMERIC, CASELESS_KEY, DIGIT, LETTER, SPACE, SYMBOL, digits_end, follows, is, run_end, run_start,
};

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
            let mut scanner = Scanner { keys, at: start };
            let stamp = scanner.moment(layout)?;
            Some(DateMatch { span: start..scanner.at, stamp })
        })?;
        from = found.span.end;
        Some(found)
    })
}

/// The next whole date, for the token of that name.
pub fn find_date(keys: &[u8], from: usize) -> Option<Range<usize>> {
    starts(keys, from).find_map(|start| {
        let mut scanner = Scanner { keys, at: start };
        scanner.date(Layout::MonthFirst)?.is_none_or(|stamp| stamp.day.is_some()).then_some(start..scanner.at)
    })
}

/// The next time, for the token of that name. `from` may be the end of the one before, whose offset is no time.
pub fn find_time(keys: &[u8], from: usize) -> Option<Range<usize>> {
    /// As long as "10:00:00.000000000 p.m.".
    const LONGEST_TIME: usize = 24;
    let after_offset = starts(&keys[..from], from.saturating_sub(LONGEST_TIME)).find_map(|start| {
        let mut scanner = Scanner { keys, at: start };
        let time = scanner.time().filter(|_| scanner.at == from)?;
        scanner.offset(time).map(|_| scanner.at)
    });
    starts(keys, after_offset.unwrap_or(from)).find_map(|start| {
        let mut scanner = Scanner { keys, at: start };
        scanner.time().map(|_| start..scanner.at)
    })
}

/// The starts of runs of digits and of words.
fn starts(keys: &[u8], from: usize) -> impl Iterator<Item = usize> {
    (from..keys.len()).filter(move |&at| match keys[at] {
        b'0'..=b'9' => !follows(keys, at, DIGIT),
        key => key.is_ascii_alphabetic() && !follows(keys, at, LETTER),
    })
}

impl Scanner<'_> {
    fn moment(&mut self, layout: Layout) -> Option<Option<Stamp>> {
        match layout {
            Layout::Clock if { *self }.numeric(layout).is_none() => {
                let time = self.attempt(Self::clock)?;
                return Some(Some(self.timed(Stamp::default(), time)));
            }
            Layout::Serial => return self.serial(),
            Layout::YearAndDay => return self.year_and_day(),
            Layout::YearAndQuarter => return self.year_and_quarter().map(Some),
            Layout::DayName => return self.day_name().map(Some),
            Layout::Yymmdd | Layout::Mmddyy | Layout::Ddmmyy => return self.six_digits(layout),
            _ => {}
        }
        if let Some(time) = self.time() {
            let alone = self.timed(Stamp::default(), time);
            let date = self.attempt(|c| c.link().date(layout)?.filter(|stamp| stamp.day.is_some()));
            let Stamp { year, month, day, .. } = date.unwrap_or_default();
            return Some(Some(Stamp { year, month, day, ..alone }));
        }
        let date = self.date(layout)?;
        let Some(time) = self.attempt(|c| c.link().time_of_a_date()) else {
            let unread = if { *self }.link().looks_like_a_time() { Unread::Time } else { Unread::Nothing };
            return Some(date.map(|date| if date.millis.is_some() { date } else { Stamp { unread, ..date } }));
        };
        let timed = self.timed(date.unwrap_or_default(), Time { follows_a_date: true, ..time });
        let late_year = date.filter(|date| date.year.is_none()).and_then(|_| self.late_year());
        let offset = timed.offset.or_else(|| late_year.and_then(|_| self.offset(time)));
        Some(date.map(|_| Stamp { year: timed.year.or(late_year), offset, ..timed }).filter(is_valid))
    }

    /// With a time that has just been read, and the offset that may follow it.
    fn timed(&mut self, date: Stamp, time: Time) -> Stamp {
        let offset = self.offset(time);
        let unread = if offset.is_none() && self.has_unread_zone(time) { Unread::Zone } else { Unread::Nothing };
        Stamp { millis: Some(time.millis), offset, unread, ..date }
    }

    /// After a "T", it needs no colons.
    fn time_of_a_date(&mut self) -> Option<Time> {
        let is_basic = self.behind(1) == b'T' && [4, 6].contains(&(digits_end(self.keys, self.at) - self.at));
        if is_basic { self.clock() } else { self.time_after_date() }
    }

    /// Whether what comes next is meant as a time, be it one or not.
    fn looks_like_a_time(&mut self) -> bool {
        if self.word(&["noon", "midday", "midnight", "morning", "afternoon", "evening", "night"]).is_some() {
            return true;
        }
        let (after_t, end) = (self.behind(1) == b'T', digits_end(self.keys, self.at));
        let length = end - std::mem::replace(&mut self.at, end);
        let has_minutes = b":.h".contains(&self.peek(0)) && self.peek(1).is_ascii_digit();
        let is_named = self.gap().word(&["am", "pm", "h", "hrs", "hours", "uhr", "o"]).is_some();
        (1..=6).contains(&length) && (after_t || is_named || has_minutes && length <= 2)
    }

    /// As `ctime` writes it: "Mar 5 10:00:00 CET 2021". After a sign, four digits are an offset.
    fn late_year(&mut self) -> Option<i32> {
        self.attempt(|c| {
            c.gap();
            c.at = run_end(c.keys, c.at, LETTER);
            let is_signed = b"+-".contains(&c.gap().behind(1));
            c.digits(&[4]).filter(|_| !is_signed).map(|(year, _)| year as i32)
        })
    }

    /// Skips what stands between a date and its time, which may be its weekday.
    fn link(&mut self) -> &mut Self {
        for _ in 0..2 {
            if self.marks().day_name().is_some() {
                self.marks();
            }
            self.word(&["t", "at", "on"]);
        }
        self
    }

    /// Skips up to three spaces and symbols.
    fn marks(&mut self) -> &mut Self {
        self.at = run_end(&self.keys[..self.keys.len().min(self.at + 3)], self.at, SPACE | SYMBOL);
        self
    }

    /// A spreadsheet's count of days, and the time as its fraction. A number that is none is passed over whole.
    fn serial(&mut self) -> Option<Option<Stamp>> {
        let inside = b".,".contains(&self.behind(1)) && self.behind(2).is_ascii_digit();
        if !self.peek(0).is_ascii_digit() || inside {
            return None;
        }
        let floor = self.at - usize::from(b"-.".contains(&self.behind(1)));
        let end = digits_end(self.keys, self.at);
        let notation =
            if self.keys.get(end) == Some(&b',') && end - self.at > 3 { Notation::Comma } else { Notation::Point };
        let found = next_number(self.keys, floor, notation)?;
        // A small whole number is no date, and not midnight either.
        let value = found.value.filter(|value| !value.is_zero() || found.span.len() == self.keys.len())?;
        let stamp = Epoch::Serial1900.stamp(value)?;
        self.at = found.span.end;
        Some(Some(stamp))
    }

    /// Five digits are six that lost a zero, as a number in a spreadsheet does.
    fn six_digits(&mut self, layout: Layout) -> Option<Option<Stamp>> {
        let is_fraction = self.behind(1) == b'.' && self.behind(2).is_ascii_digit();
        let (value, _) = self.digits(if self.keys.len() == 5 { &[5] } else { &[6] }).filter(|_| !is_fraction)?;
        let [a, b, c] = [value / 10_000, value / 100 % 100, value % 100];
        Some(match layout {
            Layout::Yymmdd => ymd(full_year(a, 2), b, c),
            Layout::Mmddyy => ymd(full_year(c, 2), a, b),
            _ => ymd(full_year(c, 2), b, a),
        })
    }

    /// "2021-064", "2021064", "2021 64" or "64/2021".
    fn year_and_day(&mut self) -> Option<Option<Stamp>> {
        if self.behind(2).is_ascii_digit() && b"-/.".contains(&self.behind(1)) {
            return None;
        }
        let (year, day) = match self.digits(&[1, 2, 3, 4, 5, 7])? {
            (both, length @ (5 | 7)) => (full_year(both / 1000, length - 3), both % 1000),
            (year, 4) => (year as i32, self.gap().digits(&[1, 2, 3])?.0),
            (day, _) => (self.gap().digits(&[4])?.0 as i32, day),
        };
        let goes_on = b"-/.".contains(&self.peek(0)) && self.peek(1).is_ascii_digit();
        (!goes_on).then(|| NaiveDate::from_yo_opt(year, day).map(Stamp::of))
    }

    /// "Q3 2021", "2021-Q3", "3Q21" or "Q3". The quarter stands for its first month.
    fn year_and_quarter(&mut self) -> Option<Stamp> {
        let early_year = self.attempt(|c| c.digits(&[4]).map(|(year, _)| year as i32));
        let named = self.attempt(|c| {
            c.gap().word(&["q", "qtr", "quarter"])?;
            c.gap().digits(&[1])
        });
        let (quarter, _) = named.or_else(|| {
            let quarter = self.gap().digits(&[1])?;
            self.word(&["st", "nd", "rd", "th"]);
            self.gap().word(&["q", "qtr", "quarter"]).map(|_| quarter)
        })?;
        let year = early_year.or_else(|| {
            self.attempt(|c| c.gap().word(&["of", "fy"]));
            self.year()
        });
        (1..=4).contains(&quarter).then(|| Stamp { year, month: Some(3 * quarter - 2), ..Stamp::default() })
    }

    /// "Thursday", "Thu", or a usual length between them.
    fn day_name(&mut self) -> Option<Stamp> {
        const SHORT: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
        const LONGER: [(&str, usize); 4] = [("tues", 1), ("weds", 2), ("thur", 3), ("thurs", 3)];
        let day = self.word(&WEEKDAYS).or_else(|| self.word(&SHORT));
        let day = day.or_else(|| Some(LONGER[self.word(&LONGER.map(|(name, _)| name))?].1))?;
        Some(Stamp { named_day: Weekday::try_from(day as u8).ok(), ..Stamp::default() })
    }

    fn date(&mut self, layout: Layout) -> Option<Option<Stamp>> {
        if !self.peek(0).is_ascii_digit() {
            return self.attempt(Self::month_first).map(Some);
        }
        if let Some(numeric) = self.attempt(|c| c.numeric(layout)) {
            return Some(numeric);
        }
        let stamp = (self.attempt(|c| c.day_first().filter(is_valid)))
            .or_else(|| self.attempt(|c| c.year_first().filter(is_valid)))
            .or_else(|| self.attempt(|c| c.compact(layout)))
            .or_else(|| self.attempt(|c| c.partial(layout).filter(is_valid)));
        stamp.map(Some)
    }

    pub fn month_name(&mut self) -> Option<u32> {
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

    /// The further days of "June 14-16", "14 to 16 June" or "June 14, 15 & 16", after the first.
    fn further_days(&mut self) -> bool {
        let next_day = |c: &mut Self| {
            c.key(b" ");
            c.key(b"-/&+").map(usize::from).or_else(|| c.word(&["to", "and", "through", "thru", "or", "until"]))?;
            c.key(b" ");
            c.attempt(|c| { *c }.time().is_none().then_some(())).and(c.day())
        };
        let listed = |c: &mut Self| {
            (0..DAYS_IN_A_LIST).map_while(|_| c.attempt(|c| c.key(b",").and_then(|_| c.gap().day()))).count();
            c.key(b",");
            next_day(c)
        };
        /// Those that commas join before the last.
        const DAYS_IN_A_LIST: usize = 6;
        self.attempt(listed).is_some()
    }

    /// A year after a gap, unless those digits begin a time.
    fn year(&mut self) -> Option<i32> {
        self.attempt(|c| {
            let (value, length) = c.gap().attempt(|c| { *c }.time().is_none().then_some(())).and(c.digits(&[2, 4]))?;
            let goes_on = length == 2 && b".:h".contains(&c.peek(0)) && c.peek(1).is_ascii_digit();
            (!goes_on).then(|| full_year(value, length))
        })
    }

    /// "March 5th, 2021", "Mar 2021" or "March". Beside a day that it cannot have, a month is no date.
    fn month_first(&mut self) -> Option<Stamp> {
        let after_a_late_day = self.follows_a_late_day();
        let month = Some(self.month_name()?);
        let is_spaced = self.peek(0) == b' ' || self.peek(0) == b'.' && self.peek(1) == b' ';
        let day = self.attempt(|c| {
            c.gap().word(&["the"]);
            c.gap().day()
        });
        // Several days have a month and a year, but no one day.
        if day.is_some() && is_spaced && self.further_days() {
            return Some(Stamp { month, year: self.year(), ..Stamp::default() });
        }
        let year = self.year();
        // In "March 45, 2021", the 45 is no year.
        let has_two_years =
            !self.behind(3).is_ascii_digit() && year.is_some() && { *self }.gap().digits(&[4]).is_some();
        let is_impossible = day.is_none() && (after_a_late_day || has_two_years);
        Some(Stamp { month, day, year, ..Stamp::default() }).filter(|stamp| is_valid(stamp) && !is_impossible)
    }

    /// Whether a number from 29 to 39 comes just before. Had it made a date with this month, that would have been read.
    fn follows_a_late_day(&self) -> bool {
        let mut before = &self.keys[..self.at];
        for filler in [" ", "-", "/", ".", " of", "th", "st", "nd", "rd"] {
            before = before.strip_suffix(filler.as_bytes()).unwrap_or(before);
        }
        matches!(before[run_start(before, before.len(), DIGIT)..], [b'2', b'9'] | [b'3', _])
    }

    /// "5th of March 2021" or "05-Mar-21".
    fn day_first(&mut self) -> Option<Stamp> {
        let day = Some(self.day()?).filter(|_| !self.further_days());
        self.gap().word(&["of"]);
        Some(Stamp { day, month: Some(self.gap().month_name()?), year: self.year(), ..Stamp::default() })
    }

    /// "2021 Mar 5", "2021-W09-5", "2021W095" or "2021年3月5日".
    fn year_first(&mut self) -> Option<Stamp> {
        let year = self.digits(&[4])?.0 as i32;
        if self.key(&[CASELESS_KEY]).is_some() {
            let month = Some(self.gap().small()?);
            self.key(&[CASELESS_KEY])?;
            let day = self.attempt(|c| c.gap().day().filter(|_| c.key(&[CASELESS_KEY]).is_some()));
            return Some(Stamp { year: Some(year), month, day, ..Stamp::default() });
        }
        if self.gap().word(&["w"]).is_some() {
            let (week, day) = match self.digits(&[1, 2, 3])? {
                (both, 3) => (both / 10, both % 10),
                (week, _) => (week, self.attempt(|c| c.key(b"-").and_then(|_| c.digits(&[1]))).map_or(1, |day| day.0)),
            };
            let day = day as u8;
            return NaiveDate::from_isoywd_opt(year, week, Weekday::try_from(day.checked_sub(1)?).ok()?).map(Stamp::of);
        }
        let month = Some(self.month_name()?);
        Some(Stamp { year: Some(year), month, day: self.attempt(|c| c.gap().day()), ..Stamp::default() })
    }

    /// Three numbers with the same separator twice.
    fn numeric(&mut self, layout: Layout) -> Option<Option<Stamp>> {
        let is_inside_dots = self.behind(1) == b'.' && self.behind(2).is_ascii_digit();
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
        if !has_year && (mark == b' ' || goes_on || mark == b'.' && is_inside_dots) {
            return None;
        }
        let year_first = || ymd(full_year(first.0, first.1), second, third.0);
        if first.1 == 4 || layout == Layout::YearFirst && !has_year {
            return year_first().map(Some);
        }
        let year = full_year(third.0, third.1);
        let [month_first, day_first] = [ymd(year, first.0, second), ymd(year, second, first.0)];
        month_first.or(day_first)?;
        Some(if layout == Layout::DayFirst { day_first } else { month_first })
    }

    /// Eight digits, and perhaps a time in six more.
    fn compact(&mut self, layout: Layout) -> Option<Stamp> {
        let length = digits_end(self.keys, self.at) - self.at;
        let pair =
            |index: usize| u32::from(self.peek(2 * index) - b'0') * 10 + u32::from(self.peek(2 * index + 1) - b'0');
        let [a, b, c, d] = matches!(length, 8 | 12 | 14).then(|| [0, 1, 2, 3].map(pair))?;
        let plausible = |date: &Stamp| date.year.is_some_and(|year| (1700..2300).contains(&year));
        let (month, day) = if layout == Layout::DayFirst { (b, a) } else { (a, b) };
        let date = ymd((a * 100 + b) as i32, c, d).filter(plausible).or(ymd((c * 100 + d) as i32, month, day));
        self.at += 8;
        let date = date.filter(plausible)?;
        let time = self.attempt(|c| (length > 8 || c.key(b"T_").is_some()).then(|| c.clock())?);
        let stamp = time.map_or(date, |time| self.timed(date, time));
        Some(stamp).filter(|_| !is(self.keys, self.at, DIGIT))
    }

    /// "2021-03", "03/2021" or "3/5".
    fn partial(&mut self, layout: Layout) -> Option<Stamp> {
        let glued = self.at > 1 && follows(self.keys, self.at - 1, DIGIT) && !follows(self.keys, self.at, SPACE);
        let (first, mark, second) = (self.digits(&[1, 2, 4])?, self.key(b"-/")?, self.digits(&[1, 2, 4])?);
        let has_fraction = self.peek(0) == b'.' && self.peek(1).is_ascii_digit();
        if glued || is(self.keys, self.at, ALPHANUMERIC) || self.peek(0) == mark || has_fraction {
            return None;
        }
        let (year, month, day) = match (first, second) {
            ((year, 4), (month, 2)) | ((month, 1 | 2), (year, 4)) => (Some(year as i32), month, None),
            ((day, 1 | 2), (month, 1 | 2)) if mark == b'/' && layout == Layout::DayFirst => (None, month, Some(day)),
            ((month, 1 | 2), (day, 1 | 2)) if mark == b'/' => (None, month, Some(day)),
            _ => return None,
        };
        Some(Stamp { year, month: Some(month), day, ..Stamp::default() })
    }
}

/// Two digits are a year from 1930 to 2029, as in Excel.
pub fn full_year(value: u32, length: usize) -> i32 {
    value as i32
        + match (length, value) {
            (4, _) => 0,
            (_, ..30) => 2000,
            _ => 1900,
        }
}

fn ymd(year: i32, month: u32, day: u32) -> Option<Stamp> {
    NaiveDate::from_ymd_opt(year, month, day).filter(|_| year > 0).map(Stamp::of)
}

fn is_valid(stamp: &Stamp) -> bool {
    const LEAP_YEAR: i32 = 2000;
    NaiveDate::from_ymd_opt(stamp.year.unwrap_or(LEAP_YEAR), stamp.month.unwrap_or(1), stamp.day.unwrap_or(1)).is_some()
        && stamp.year != Some(0)
}
