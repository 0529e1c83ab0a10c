//! A date and time as far as a text gave them: moving it, and writing its parts.

use std::fmt::Write;

use chrono::{Datelike, Days, Months, NaiveDate, TimeDelta, Weekday};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::forms::{Bucket, DatePart, LocalName, Period, Rounding, Spelling};
use crate::text::case::Case;
use crate::text::digits;
use crate::text::locale::{ERAS, Language};
use crate::text::vector::append;

/// Seconds in a day.
pub const DAY: u32 = 86_400;

/// The seconds that people round times to.
pub const TIME_STEPS: [u32; 18] =
    [10, 15, 30, 60, 120, 300, 600, 900, 1200, 1800, 2700, 3600, 5400, 7200, 10_800, 14_400, 21_600, 43_200];

#[rustfmt::skip]
pub const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
];
pub const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// A part that the text lacked is `None`, and whatever needs it is undefined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stamp {
    pub year: Option<i32>,
    pub month: Option<u32>,
    pub day: Option<u32>,
    /// Since midnight.
    pub millis: Option<u32>,
    /// Minutes east of UTC.
    pub offset: Option<i16>,
    /// A weekday that was named without a date.
    pub named_day: Option<Weekday>,
    pub unread: Unread,
}

/// What stood after a stamp, belongs to it, and could not be read. Whatever would depend on that is undefined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Unread {
    #[default]
    Nothing,
    Zone,
    Time,
}

impl Stamp {
    pub fn of(date: NaiveDate) -> Self {
        Self { year: Some(date.year()), month: Some(date.month()), day: Some(date.day()), ..Self::default() }
    }

    pub fn date(&self) -> Option<NaiveDate> {
        NaiveDate::from_ymd_opt(self.year?, self.month?, self.day?)
    }

    fn weekday(&self) -> Option<Weekday> {
        self.date().map(|date| date.weekday()).or(self.named_day)
    }

    pub fn seconds(&self) -> Option<Decimal> {
        Some(Decimal::new(self.millis?.into(), 3))
    }

    /// The same day at so many seconds from its midnight, which may reach into another day.
    fn at(&self, seconds: Decimal) -> Option<Self> {
        let seconds = seconds.to_i64()?;
        let date = match seconds.div_euclid(DAY.into()) {
            0 => *self,
            days => match self.date() {
                Some(date) => Self::of(date.checked_add_signed(TimeDelta::try_days(days)?)?),
                None => Self::default(),
            },
        };
        Some(Self {
            millis: Some(seconds.rem_euclid(DAY.into()) as u32 * 1000),
            offset: self.offset,
            unread: self.unread,
            ..date
        })
    }

    pub fn rounded(&self, rounding: Rounding, step: u32) -> Option<Self> {
        self.at(rounding.apply(self.seconds()?, step.into())?)
    }

    pub fn range(&self, bucket: &Bucket) -> Option<[Self; 2]> {
        let [low, high] = bucket.ends(self.seconds()?)?;
        Some([self.at(low)?, self.at(high)?])
    }

    /// The first day of the period, or its last.
    pub fn edge(&self, period: Period, last: bool) -> Option<Self> {
        let months = match period {
            Period::WeekFromMonday | Period::WeekFromSunday => {
                let first = if period == Period::WeekFromMonday { Weekday::Mon } else { Weekday::Sun };
                let start = self.date()?.week(first).checked_first_day()?;
                return start.checked_add_days(Days::new(6 * u64::from(last))).map(Self::of);
            }
            Period::Month => 1,
            Period::Quarter => 3,
            Period::Year => 12,
        };
        let start = NaiveDate::from_ymd_opt(self.year?, (self.month? - 1) / months * months + 1, 1)?;
        Some(Self::of(if last { start.checked_add_months(Months::new(months))?.pred_opt()? } else { start }))
    }

    pub fn text(&self, parts: &[DatePart]) -> Option<String> {
        let mut out = String::new();
        self.write_all(parts, &mut out).map(|()| out)
    }

    pub fn write_all(&self, parts: &[DatePart], out: &mut String) -> Option<()> {
        parts.iter().try_for_each(|part| self.write(part, out))
    }

    /// The value of a part that is a field of the date as it stands, and its fewest digits.
    #[inline(always)]
    pub fn field(&self, part: &DatePart) -> Option<(u32, usize)> {
        Some(match part {
            DatePart::Year => (self.year?.try_into().ok()?, 4),
            DatePart::Month => (self.month?, 1),
            DatePart::Month2 => (self.month?, 2),
            DatePart::Day => (self.day?, 1),
            DatePart::Day2 => (self.day?, 2),
            _ => return None,
        })
    }

    pub fn month_name(&self) -> Option<&'static str> {
        Some(MONTHS[self.month? as usize - 1])
    }

    #[inline(never)]
    pub fn write(&self, part: &DatePart, out: &mut String) -> Option<()> {
        use DatePart::*;
        let hour = || Some(self.millis? / 3_600_000);
        let (value, fewest) = match part {
            Text(text) => return spell(text, Spelling::Full, out),
            MonthName(spelling) => return spell(self.month_name()?, *spelling, out),
            Year | Month | Month2 | Day | Day2 => self.field(part)?,
            Weekday(spelling) => {
                return spell(WEEKDAYS[self.weekday()?.num_days_from_monday() as usize], *spelling, out);
            }
            AmPm => return spell(["AM", "PM"][hour()? as usize / 12], Spelling::Full, out),
            AmPmLower => return spell(["am", "pm"][hour()? as usize / 12], Spelling::Full, out),
            Local(language, name, case) => return self.write_local(*language, *name, *case, out),
            Offset | OffsetWithColon => {
                let (offset, colon) = (self.offset?, if matches!(part, Offset) { "" } else { ":" });
                let (sign, minutes) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
                return write!(out, "{sign}{:02}{colon}{:02}", minutes / 60, minutes % 60).ok();
            }
            Era => return spell(self.era()?.0, Spelling::Full, out),
            EraYear => (self.era()?.1, 1),
            DayOfYear3 => (self.date()?.ordinal(), 3),
            Year2 => (self.year?.rem_euclid(100) as u32, 2),
            WeekYear => (self.date()?.iso_week().year().try_into().ok()?, 4),
            Quarter => (self.month?.div_ceil(3), 1),
            DayOrdinal => (self.day?, 1),
            DayFromMonday => (self.weekday()?.number_from_monday(), 1),
            DayFromSunday => (self.weekday()?.number_from_sunday(), 1),
            DayOfYear => (self.date()?.ordinal(), 1),
            Week | Week2 => (self.date()?.iso_week().week(), 1 + usize::from(matches!(part, Week2))),
            WeekFromSunday => {
                let date = self.date()?;
                ((date.ordinal() + 12 - date.weekday().num_days_from_sunday()) / 7, 1)
            }
            Hour | Hour2 => (hour()?, 1 + usize::from(matches!(part, Hour2))),
            Hour12 | Hour12Padded => ((hour()? + 11) % 12 + 1, 1 + usize::from(matches!(part, Hour12Padded))),
            Minute | Minute2 => (self.millis? / 60_000 % 60, 1 + usize::from(matches!(part, Minute2))),
            Second | Second2 => (self.millis? / 1000 % 60, 1 + usize::from(matches!(part, Second2))),
            Millisecond => (self.millis? % 1000, 3),
        };
        digits::write(value, fewest, out);
        if matches!(part, DayOrdinal) {
            out.push_str(ordinal_suffix(value));
        }
        Some(())
    }

    /// The Japanese era, and the year of it.
    fn era(&self) -> Option<(&'static str, u32)> {
        let day = (self.year?, self.month?, self.day?);
        ERAS.iter().find(|era| day >= era.first).map(|era| (era.name, (day.0 - era.first.0 + 1) as u32))
    }

    fn write_local(&self, language: Language, name: LocalName, case: Option<Case>, out: &mut String) -> Option<()> {
        let names = language.names();
        let month = || Some(self.month? as usize - 1);
        let weekday = || Some(self.weekday()?.num_days_from_sunday() as usize);
        let (text, ending) = match name {
            LocalName::FullMonth => (names.months[month()?], ""),
            LocalName::GenitiveMonth => (names.genitives[month()?], language.genitive_ending()),
            LocalName::ShortMonth => (names.short_months[month()?], ""),
            LocalName::UndottedMonth => (names.short_months[month()?].trim_end_matches('.'), ""),
            LocalName::FullWeekday => (names.weekdays[weekday()?], ""),
            LocalName::ShortWeekday => (names.short_weekdays[weekday()?], ""),
        };
        for (index, letter) in text.trim().chars().chain(ending.chars()).enumerate() {
            match case {
                None => out.push(letter),
                Some(Case::Upper) if letter == 'i' && language == Language::Turkish => out.push('İ'),
                Some(Case::Upper) => out.extend(letter.to_uppercase()),
                Some(case) if case != Case::Lower && index == 0 => out.extend(letter.to_uppercase()),
                Some(_) => out.extend(letter.to_lowercase()),
            }
        }
        Some(())
    }
}

pub fn ordinal_suffix(number: u32) -> &'static str {
    match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    }
}

impl Spelling {
    /// An English name, shortened if this is short.
    pub fn cut(self, name: &str) -> &str {
        if matches!(self, Self::Short | Self::ShortUpper | Self::ShortLower) { &name[..3] } else { name }
    }

    pub fn changes_case(self) -> bool {
        !matches!(self, Self::Full | Self::Short)
    }
}

#[inline]
fn spell(name: &str, spelling: Spelling, out: &mut String) -> Option<()> {
    use Spelling::*;
    let start = out.len();
    append(out, spelling.cut(name));
    match spelling {
        FullUpper | ShortUpper => out[start..].make_ascii_uppercase(),
        FullLower | ShortLower => out[start..].make_ascii_lowercase(),
        Full | Short => {}
    }
    Some(())
}
