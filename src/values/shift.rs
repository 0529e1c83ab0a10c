//! Arithmetic on dates: as numbers, moved by an interval, in another zone, and one less another.

use chrono::{Datelike, Months, NaiveDate, TimeDelta};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::date_format::{DAY, Stamp, Unread};
use super::forms::{Epoch, Interval, Side};

const DAY_MILLIS: i64 = DAY as i64 * 1000;
const MINUTE_MILLIS: i64 = 60_000;
/// Days from the first of year 1, as chrono counts them, to 1 January 1970.
const UNIX_DAY: i64 = 719_163;
/// Spreadsheets take 1900 for a leap year, so a serial number is right only from 1 March 1900.
const FIRST_TRUE_SERIAL: i64 = 61;

impl Interval {
    /// Months and years have no one length.
    pub fn millis(self) -> Option<i64> {
        match self {
            Self::Seconds => Some(1000),
            Self::Minutes => Some(MINUTE_MILLIS),
            Self::Hours => Some(60 * MINUTE_MILLIS),
            Self::Days => Some(DAY_MILLIS),
            Self::Weeks => Some(7 * DAY_MILLIS),
            Self::Months | Self::Years => None,
        }
    }

    fn months(self) -> i64 {
        if self == Self::Years { 12 } else { 1 }
    }
}

impl Epoch {
    /// The number that stands for the start of 1970, if it counts days.
    fn serial_of_1970(self) -> Option<i64> {
        match self {
            Self::Serial1900 => Some(25_569),
            Self::Serial1904 => Some(24_107),
            _ => None,
        }
    }

    /// A serial number below 1 is a time alone.
    pub fn stamp(self, value: Decimal) -> Option<Stamp> {
        let Some(zero) = self.serial_of_1970() else {
            if self == Self::MonthNumber {
                let month = value.to_u32().filter(|month| value.is_integer() && (1..=12).contains(month))?;
                return Some(Stamp { month: Some(month), ..Stamp::default() });
            }
            let millis = value.checked_mul(Decimal::from(if self == Self::UnixSeconds { 1000 } else { 1 }))?;
            return Some(Stamp { offset: Some(0), ..Stamp::of_millis(millis.floor().to_i64()?)? });
        };
        // A double holds a time of day to well within a second, but not exactly.
        let seconds = value.checked_mul(DAY.into())?.round().to_i64().filter(|_| !value.is_sign_negative())?;
        match seconds / i64::from(DAY) {
            0 => Some(Stamp { millis: Some(seconds as u32 * 1000), ..Stamp::default() }),
            ..FIRST_TRUE_SERIAL if self == Self::Serial1900 => None,
            _ => Stamp::of_millis(seconds.checked_mul(1000)? - zero * DAY_MILLIS),
        }
    }

    /// A date without an offset is taken to be in UTC. A serial number counts local time.
    pub fn number(self, stamp: &Stamp) -> Option<Decimal> {
        let Some(zero) = self.serial_of_1970() else {
            return match self {
                Self::MonthNumber => stamp.month.map(Decimal::from),
                Self::UnixSeconds => Some(stamp.instant()?.div_euclid(1000).into()),
                _ => Some(stamp.instant()?.into()),
            };
        };
        let least = if self == Self::Serial1900 { FIRST_TRUE_SERIAL } else { 0 };
        let millis = match stamp.is_time_alone() {
            true => stamp.millis?.into(),
            false => Some(stamp.local_millis()? + zero * DAY_MILLIS).filter(|&millis| millis >= least * DAY_MILLIS)?,
        };
        Some(Decimal::from(millis).checked_div(DAY_MILLIS.into())?.normalize())
    }
}

impl Stamp {
    pub fn is_time_alone(&self) -> bool {
        self.year.is_none() && self.month.is_none() && self.millis.is_some()
    }

    /// Years outside 1 to 9999 are an overflow.
    fn of_day(date: NaiveDate) -> Option<Self> {
        (1..=9999).contains(&date.year()).then(|| Self::of(date))
    }

    /// From the start of 1970.
    fn of_millis(millis: i64) -> Option<Self> {
        let date = NaiveDate::from_num_days_from_ce_opt((millis.div_euclid(DAY_MILLIS) + UNIX_DAY).try_into().ok()?)?;
        Some(Self { millis: Some(millis.rem_euclid(DAY_MILLIS) as u32), ..Self::of_day(date)? })
    }

    /// A date without a time is at midnight, unless it has one that was not read.
    fn local_millis(&self) -> Option<i64> {
        if self.unread == Unread::Time {
            return None;
        }
        Some((i64::from(self.date()?.num_days_from_ce()) - UNIX_DAY) * DAY_MILLIS + i64::from(self.millis.unwrap_or(0)))
    }

    fn instant(&self) -> Option<i64> {
        if self.unread == Unread::Zone {
            return None;
        }
        Some(self.local_millis()? - i64::from(self.offset.unwrap_or(0)) * MINUTE_MILLIS)
    }

    /// A month later than the 31st is the last day of a shorter month. A time alone goes round the clock.
    pub fn plus(&self, count: Decimal, interval: Interval) -> Option<Self> {
        match interval.millis() {
            Some(size) => self.plus_millis(count.checked_mul(size.into())?.round().to_i64()?),
            None => self.plus_months(count.to_i64().filter(|_| count.is_integer())?.checked_mul(interval.months())?),
        }
    }

    fn plus_millis(&self, millis: i64) -> Option<Self> {
        let time = match self.millis {
            Some(time) => i64::from(time).checked_add(millis)?,
            None => Some(millis).filter(|millis| millis % DAY_MILLIS == 0)?,
        };
        let moved = Self { millis: self.millis.map(|_| time.rem_euclid(DAY_MILLIS) as u32), ..*self };
        match time.div_euclid(DAY_MILLIS) {
            0 => Some(moved),
            _ if self.is_time_alone() => Some(moved),
            days => Some(moved.on(Self::of_day(self.date()?.checked_add_signed(TimeDelta::try_days(days)?)?)?)),
        }
    }

    fn plus_months(&self, months: i64) -> Option<Self> {
        let start = NaiveDate::from_ymd_opt(self.year?, self.month?, self.day.unwrap_or(1))?;
        let step = Months::new(months.unsigned_abs().try_into().ok()?);
        let date =
            Self::of_day(if months < 0 { start.checked_sub_months(step) } else { start.checked_add_months(step) }?)?;
        Some(self.on(Self { day: self.day.and(date.day), ..date }))
    }

    /// The same time on another day.
    fn on(&self, day: Self) -> Self {
        Self { millis: self.millis, offset: self.offset, unread: self.unread, ..day }
    }

    pub fn in_zone(&self, offset: i16) -> Option<Self> {
        let moved = self.plus_millis((i64::from(offset) - i64::from(self.offset?)) * MINUTE_MILLIS)?;
        Some(Self { offset: Some(offset), ..moved })
    }

    /// The milliseconds to `end`. Offsets count if both have one; if only one has, nothing can be said.
    pub fn millis_to(&self, end: &Self) -> Option<i64> {
        let is_unplaced = self.offset.is_some() != end.offset.is_some()
            || (self.unread == Unread::Zone) != (end.unread == Unread::Zone);
        if is_unplaced && self.millis.is_some() && end.millis.is_some() {
            return None;
        }
        let zones = self.offset.zip(end.offset).map_or(0, |(a, b)| (i64::from(b) - i64::from(a)) * MINUTE_MILLIS);
        if self.is_time_alone() && end.is_time_alone() {
            return Some(i64::from(end.millis?) - i64::from(self.millis?) - zones);
        }
        Some(end.local_millis()? - self.local_millis()? - zones)
    }

    /// Months and years count only when they are complete. An earlier time alone is on the next day.
    pub fn elapsed(&self, end: &Self, interval: Interval) -> Option<Decimal> {
        if let Some(size) = interval.millis() {
            let millis = self.millis_to(end)?;
            let millis = if self.is_time_alone() { millis.rem_euclid(DAY_MILLIS) } else { millis };
            return Some(Decimal::from(millis).checked_div(size.into())?.normalize());
        }
        let index = |stamp: &Self| Some(12 * i64::from(stamp.year?) + i64::from(stamp.month?));
        let months = index(end)? - index(self)?;
        let incomplete = if months > 0 { end.day < self.day } else { end.day > self.day };
        Some(((months - months.signum() * i64::from(incomplete)) / interval.months()).into())
    }
}

impl Stamp {
    /// Its month of a fiscal year, counted from 1, in the year that this begins or ends in. It has no day.
    pub fn fiscal(&self, first_month: u8, named_by: Side) -> Option<Stamp> {
        let (year, month, first) = (self.year?, self.month?, u32::from(first_month));
        let begun = year - i32::from(month < first);
        let year = begun + i32::from(named_by == Side::Right && first > 1);
        let fiscal = || Stamp { year: Some(year), month: Some((month + 12 - first) % 12 + 1), ..Stamp::default() };
        (1..=12).contains(&first).then(fiscal)
    }
}
