//! Random dates and times, and the layouts that people write them in.

use std::ops::RangeInclusive;

use chrono::NaiveDate;
use fastrand::Rng;

use super::dice::{one_of, pick};
use crate::lang::{DatePart, Spelling};
use crate::values::date_format::{DAY, Stamp};

// In a layout, a letter after `%` is a part: see `parts`.
pub const MONTH_FIRST: &str = "%m/%d/%Y|%n/%e/%Y|%n/%e/%Y|%m-%d-%Y|%n/%e/%y|%m/%d/%y|%n-%e-%Y";
pub const DAY_FIRST: &str = "%d/%m/%Y|%e/%n/%Y|%d.%m.%Y|%d-%m-%Y|%e.%n.%Y|%d/%m/%y|%e-%n-%Y";
pub const CLEAR: &str = "%Y-%m-%d|%Y-%m-%d|%Y-%m-%d|%Y/%m/%d|%Y%m%d|%e %B %Y|%e %b %Y|%d %b %Y|%d-%b-%Y|%B %e, %Y|%b %e, %Y|\
    %b %d %Y|%B %e %Y|%A, %B %e, %Y|%a %e %b %Y|%B %o, %Y|%o of %B %Y|%d-%U-%y|%Y.%m.%d|%Y %n %e|%d%U%Y|%B %d, %Y|%Y-%n-%e";
pub const PARTIAL: &str = "%Y|%B|%b|%A|%a|%B %Y|%b %Y|%b-%y|%Y-%m|%m/%Y|%n/%e|%b %e|%e %B|%B %o|Q%q|Q%q %Y|%Y-Q%q|%YQ%q|W%w|\
    Week %w|%G-W%W|%a W%w|%e|%n|%m|%d|%y|%j|%A %e|%e %n %Y|%Y %e %n|%a, %d %b|%d/%m|%Y%m|%Y年%n月%e日";
pub const TIMES: &str = "%H:%M|%H:%M:%S|%H:%M:%S|%k:%M|%k:%M:%S|%l:%M %p|%l:%M%p|%l:%M:%S %p|%I:%M %p|%l:%M%P|%l:%M %P";
pub const HOURS: &str = "%l%p|%l %p|%l%P|%k|%H|%H:00|%H%M|%Hh%M|%k.%M";

pub fn parts(layout: &str) -> Vec<DatePart> {
    use DatePart::*;
    let mut chunks = layout.split('%');
    let mut parts = vec![Text(chunks.next().unwrap_or_default().into())];
    for (code, text) in chunks.map(|chunk| chunk.split_at(1)) {
        #[rustfmt::skip]
        parts.push(match code {
            "Y" => Year, "y" => Year2, "G" => WeekYear, "q" => Quarter, "m" => Month2, "n" => Month, "d" => Day2, "e" => Day,
            "o" => DayOrdinal, "j" => DayOfYear, "w" => Week, "W" => Week2, "H" => Hour2, "k" => Hour, "I" => Hour12Padded,
            "l" => Hour12, "M" => Minute2, "S" => Second2, "f" => Millisecond, "p" => AmPm, "P" => AmPmLower,
            "B" => MonthName(Spelling::Full), "b" => MonthName(Spelling::Short), "U" => MonthName(Spelling::ShortUpper),
            "z" => Offset, "Z" => OffsetWithColon, "J" => DayOfYear3, "E" => Era, "N" => EraYear,
            "u" => DayFromMonday, "v" => DayFromSunday, "A" => Weekday(Spelling::Full), "a" => Weekday(Spelling::Short),
            _ => unreachable!("no layout has %{code}"),
        });
        parts.push(Text(text.into()));
    }
    parts
}

pub fn text(stamp: &Stamp, layout: &str) -> Option<String> {
    stamp.text(&parts(layout))
}

/// A date and a time, in whole seconds.
pub fn draw(rng: &mut Rng, years: RangeInclusive<i32>) -> Stamp {
    let date = NaiveDate::from_yo_opt(rng.i32(years), rng.u32(1..=365)).unwrap_or_default();
    Stamp { millis: Some(rng.u32(..DAY) * 1000), ..Stamp::of(date) }
}

/// A layout of a whole date.
pub fn date_layout(rng: &mut Rng) -> &'static str {
    let group = pick(rng, &[MONTH_FIRST, DAY_FIRST, CLEAR, CLEAR]);
    one_of(rng, group)
}

/// A date or a time, as a field of some other record.
pub fn field(row: &mut Rng, layout: &str) -> String {
    text(&draw(row, 1990..=2029), layout).unwrap_or_default()
}
