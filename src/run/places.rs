//! Reads a text that is just a date, perhaps with a time, by the places where the last row had its fields.
//!
//! Only layouts whose reading depends on nothing but the fields' being valid are known here. Any other text, and any
//! date that is not valid, is left to the general reader.

use std::ops::Range;

use chrono::NaiveDate;

use crate::text::digits::each;
use crate::text::keys::digits_end;
use crate::values::date_format::Stamp;
use crate::values::date_reader::full_year;
use crate::values::forms::Layout;
use crate::values::time_reader::Scanner;

/// As long as "September 28, 2021 10:00:00".
const LONGEST: usize = 28;
const FIELDS: usize = 6;

/// Eight bytes of a pattern.
#[derive(Clone, Copy, Default)]
struct Window {
    /// With every digit a zero.
    bytes: u64,
    /// Added to the difference from `bytes`, this reaches the top bit of any byte that does not fit.
    slack: u64,
}

/// Where one or two digits stand.
#[derive(Clone, Copy, Default)]
struct Pair {
    first: u8,
    last: u8,
    /// What each is worth. Both are 0 if the field is missing.
    worths: [u8; 2],
}

impl Pair {
    fn of(digits: Range<usize>) -> Self {
        let worths = [if digits.len() > 1 { 10 } else { 0 }, u8::from(!digits.is_empty())];
        Self { first: digits.start as u8, last: digits.end.saturating_sub(1) as u8, worths }
    }

    #[inline(always)]
    fn value(self, text: &[u8]) -> u32 {
        let digit = |at: u8| u32::from(text[usize::from(at)] & 15);
        digit(self.first) * u32::from(self.worths[0]) + digit(self.last) * u32::from(self.worths[1])
    }
}

#[derive(Default)]
pub struct Places {
    /// The length of the text that they were found in, and how it was read.
    key: Option<(usize, Layout)>,
    pattern: [Window; LONGEST.div_ceil(8)],
    century: Option<Pair>,
    /// The year's last two digits, the month, day, hour, minute and second.
    fields: [Pair; FIELDS],
    /// The month, if the pattern names it.
    named_month: Option<u32>,
}

/// The text in windows, of which the last may overlap the one before. It has eight bytes or more.
#[inline(always)]
fn windows(text: &[u8]) -> impl Iterator<Item = u64> {
    let window = |at: usize| text[at.min(text.len() - 8)..].first_chunk().copied().map_or(0, u64::from_le_bytes);
    (0..text.len().div_ceil(8)).map(move |index| window(8 * index))
}

impl Places {
    #[inline(always)]
    pub fn read(&mut self, text: &[u8], layout: Layout) -> Option<Stamp> {
        let fits = |(bytes, window): (u64, &Window)| {
            let difference = bytes ^ window.bytes;
            (difference.wrapping_add(window.slack) | difference) & each(0x80) == 0
        };
        if self.key != Some((text.len(), layout)) || !windows(text).zip(&self.pattern).all(fits) {
            self.find(text, layout)?;
        }
        let value = |field: usize| self.fields[field].value(text);
        let year = match self.century {
            Some(century) => (100 * century.value(text) + value(0)) as i32,
            None => full_year(value(0), 2),
        };
        let (month, day) = (self.named_month.unwrap_or_else(|| value(1)), value(2));
        if year == 0 || !(1..=12).contains(&month) || !(1..=28).contains(&day) {
            NaiveDate::from_ymd_opt(year, month, day).filter(|_| year > 0)?;
        }
        let date = Stamp { year: Some(year), month: Some(month), day: Some(day), ..Stamp::default() };
        if self.fields[3].worths[1] == 0 {
            return Some(date);
        }
        let (hour, minute, second) = (value(3), value(4), value(5));
        (hour < 24 && minute < 60 && second < 60)
            .then_some(Stamp { millis: Some(((hour * 60 + minute) * 60 + second) * 1000), ..date })
    }

    /// Takes the places of this text, if it has a layout that is known.
    #[inline(never)]
    fn find(&mut self, text: &[u8], layout: Layout) -> Option<()> {
        let is_numeric_layout = matches!(layout, Layout::MonthFirst | Layout::DayFirst | Layout::YearFirst);
        if !(8..=LONGEST).contains(&text.len()) || !is_numeric_layout {
            return None;
        }
        let parts = Parts::of(text)?;
        let [year, month, day] = parts.order(text, layout)?.map(|field| parts.fields[field].clone());
        let [_, _, _, hour, minute, second] = parts.fields;
        self.key = Some((text.len(), layout));
        self.century = (year.len() == 4).then(|| Pair::of(year.start..year.start + 2));
        self.fields = [year.end - 2..year.end, month, day, hour, minute, second].map(Pair::of);
        self.named_month = parts.named_month;
        for (window, bytes) in self.pattern.iter_mut().zip(windows(text)) {
            let digits = u64::from_le_bytes(bytes.to_le_bytes().map(|byte| byte.is_ascii_digit().into()));
            *window = Window { bytes: bytes & !(15 * digits), slack: each(0x7f) - 9 * digits };
        }
        Some(())
    }
}

/// A text's fields in the order that it has them, and what stands after each.
#[derive(Default)]
struct Parts<'a> {
    fields: [Range<usize>; FIELDS],
    gaps: [&'a [u8]; FIELDS],
    named_month: Option<u32>,
}

impl<'a> Parts<'a> {
    fn of(text: &'a [u8]) -> Option<Self> {
        let (mut parts, mut scanner) = (Self::default(), Scanner { keys: text, at: 0 });
        for index in 0..FIELDS {
            let start = scanner.at;
            if scanner.peek(0).is_ascii_digit() {
                scanner.at = digits_end(text, start);
            } else {
                parts.named_month = Some(scanner.month_name().filter(|_| index < 2)?);
            }
            parts.fields[index] = start..scanner.at;
            let rest = &text[scanner.at..];
            if rest.is_empty() {
                return Some(parts);
            }
            parts.gaps[index] = &rest[..if rest.starts_with(b", ") { 2 } else { 1 }];
            scanner.at += parts.gaps[index].len();
        }
        None
    }

    /// Which fields are the year, the month and the day.
    fn order(&self, text: &[u8], layout: Layout) -> Option<[usize; 3]> {
        // A month's name counts as having no digits.
        let digits = self.fields.clone().map(|field| if text[field.start].is_ascii_digit() { field.len() } else { 0 });
        let gaps = self.gaps;
        match (&digits[3..], gaps[2], gaps[3], gaps[4]) {
            ([0, 0, 0], ..) | ([1 | 2, 2, 0], b" " | b"T", b":", b"") | ([1 | 2, 2, 2], b" " | b"T", b":", b":") => {}
            _ => return None,
        }
        let is_numeric = gaps[0] == gaps[1] && matches!(gaps[0], b"-" | b"/" | b".");
        Some(match digits[..3] {
            [4, 1 | 2, 1 | 2] if is_numeric => [0, 1, 2],
            [2, 1 | 2, 2] if is_numeric && layout == Layout::YearFirst => [0, 1, 2],
            [1 | 2, 1 | 2, 2 | 4] if is_numeric && layout == Layout::DayFirst => [2, 1, 0],
            [1 | 2, 1 | 2, 2 | 4] if is_numeric && layout == Layout::MonthFirst => [2, 0, 1],
            [1 | 2, 0, 2 | 4] if matches!((gaps[0], gaps[1]), (b" ", b" ") | (b"-", b"-")) => [2, 1, 0],
            [0, 1 | 2, 4] if matches!((gaps[0], gaps[1]), (b" ", b" " | b", ")) => [2, 0, 1],
            _ => return None,
        })
    }
}
