//! The terms that dates and times give: their parts, and what lies between two.
//!
//! The second date may be one that no row holds, such as that of a report. It comes from the header or a lone cell, or else
//! it is the roundest day that would give the outputs.

use chrono::{Datelike, Days, Months, NaiveDate};

use crate::algebra::tree::Term;
use crate::algebra::window::Window;
use crate::bounds;
use crate::lang::{DatePart, Expr, Interval, Layout, Moment, Notation, Number};
use crate::values::arithmetic::roughly;
use crate::values::date_format::{DAY, Stamp};
use crate::values::kind::Kind;
use crate::values::working_days::Holidays;

const EPOCH: NaiveDate = NaiveDate::from_ymd_opt(1899, 12, 30).expect("a valid date");

/// A date or a time that each row of the sample has.
pub struct Dated {
    pub moment: Moment,
    pub kind: Kind,
    /// In days. Not a number where there is none.
    pub serials: Vec<f64>,
    pub bits: f64,
    /// The own column that it is, or is made from.
    pub about: Option<usize>,
}

pub fn serial_of(date: NaiveDate) -> f64 {
    (date - EPOCH).num_days() as f64
}

pub fn day_of(serial: f64) -> Option<NaiveDate> {
    EPOCH.checked_add_days(Days::new(Some(serial).filter(|serial| *serial >= 1.0)? as u64))
}

pub fn fixed(date: NaiveDate) -> Moment {
    Moment::Fixed(date.year() as i16, date.month() as u8, date.day() as u8)
}

/// Of the days in a window, the end or the start of a year, else of a quarter, else of a month, else the middle one. It
/// comes with its bits.
pub fn roundest_day(window: Window) -> Option<(NaiveDate, f64)> {
    let middle = day_of(window.middle().round())?;
    for (months, bits) in [(12, 4.0), (3, 6.0), (1, 7.5)] {
        let start = middle.with_day(1)?.with_month0(middle.month0() / months * months)?;
        let starts = [start, start.checked_add_months(Months::new(months))?];
        let edges = starts.into_iter().flat_map(|start| [start.pred_opt(), Some(start)]).flatten();
        let inside = edges.filter(|&day| window.holds(serial_of(day)));
        if let Some(day) = inside.min_by_key(|&day| (day - middle).num_days().abs()) {
            return Some((day, bits));
        }
    }
    window.holds(serial_of(middle)).then_some((middle, 10.0))
}

impl Dated {
    pub fn constant(date: NaiveDate, rows: usize, bits: f64) -> Self {
        let kind = Kind::Date { layout: Layout::MonthFirst, has_times: false };
        Self { moment: fixed(date), kind, serials: vec![serial_of(date); rows], bits, about: None }
    }

    fn has_times(&self) -> bool {
        !matches!(self.kind, Kind::Date { has_times: false, .. })
    }

    /// Its year, month and so on.
    pub fn parts(&self) -> Vec<Term> {
        use DatePart::*;
        let of_dates =
            [(Year, 0.0), (Month, 0.0), (Day, 1.0), (DayFromMonday, 1.0), (Quarter, 1.0), (WeekFromSunday, 1.5)];
        let parts =
            of_dates.into_iter().filter(|_| self.kind.is_date()).chain(self.has_times().then_some((Hour, -1.5)));
        let term = |(part, bits): (DatePart, f64)| {
            let value = |&serial: &f64| {
                let millis = Some((serial.fract() * f64::from(DAY)).round() as u32 * 1000).filter(|_| !serial.is_nan());
                let stamp = Stamp { millis, ..day_of(serial).map(Stamp::of).unwrap_or_default() };
                stamp.text(std::slice::from_ref(&part)).and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
            };
            let values = self.serials.iter().map(value).collect();
            let number = Number::Amount(Expr::Date(self.moment.clone(), vec![part]).into(), Notation::Point);
            Term::new(number, values, self.bits + bounds::BITS_OF_A_SCRAP + bits)
        };
        parts.map(term).collect()
    }

    /// What lies between it and another of its like, in each unit. It is not a number where either is missing.
    pub fn until(&self, to: &Dated, holidays: &[(Expr, Holidays)]) -> Vec<Term> {
        let pairs = || self.serials.iter().zip(&to.serials);
        // People count from the earlier to the later.
        let is_backwards =
            pairs().filter(|(from, to)| to < from).count() > pairs().filter(|(from, to)| to > from).count();
        let shared = if self.about.is_some() && self.about == to.about { self.bits.min(to.bits) } else { 0.0 };
        let bits = self.bits + to.bits - shared + if is_backwards { 2.0 } else { 0.0 };
        let term = |number: Number, more: f64, value: &dyn Fn(f64, f64) -> Option<f64>| {
            Term::new(number, pairs().map(|(&from, &to)| value(from, to).unwrap_or(f64::NAN)).collect(), bits + more)
        };
        let elapsed =
            |interval: Interval| Number::Elapsed(self.moment.clone().into(), to.moment.clone().into(), interval);
        let (are_dates, has_times) = (self.kind.is_date(), self.has_times() || to.has_times());
        let seconds = |from: f64, to: f64| {
            let seconds = ((to - from) * f64::from(DAY)).round();
            if are_dates { seconds } else { seconds.rem_euclid(DAY.into()) }
        };
        let mut terms = Vec::new();
        for (interval, more) in [(Interval::Hours, 0.0), (Interval::Minutes, 1.5)].into_iter().filter(|_| has_times) {
            let unit = interval.millis().unwrap_or(1) as f64 / 1000.0;
            terms.push(term(elapsed(interval), more, &|from, to| Some(seconds(from, to) / unit)));
        }
        if are_dates {
            terms.push(term(elapsed(Interval::Days), 0.0, &|from, to| Some(seconds(from, to) / f64::from(DAY))));
        }
        for (interval, more) in
            [(Interval::Years, 1.5), (Interval::Months, 2.0)].into_iter().filter(|_| are_dates && !is_backwards)
        {
            let whole = |from, to| Stamp::of(day_of(from)?).elapsed(&Stamp::of(day_of(to)?), interval).map(roughly);
            terms.push(term(elapsed(interval), more, &whole));
        }
        for (text, holidays) in holidays.iter().filter(|_| are_dates && !is_backwards) {
            let number = Number::WorkingDays(self.moment.clone().into(), to.moment.clone().into(), text.boxed());
            terms.push(term(number, 2.5, &|from, to| Some(holidays.count(day_of(from)?, day_of(to)?) as f64)));
        }
        terms
    }

    /// The days to which counting from it would give these windows, as days, months or years, on the rows that `count`.
    pub fn report_dates(&self, windows: &[Option<Window>], counts: &dyn Fn(usize) -> bool) -> Vec<Dated> {
        /// The years in which a report is looked for.
        const YEARS: std::ops::Range<i32> = 1990..2060;
        let after_months = |from: f64, months: f64| {
            let count = Months::new(Some(months).filter(|months| (0.0..2000.0).contains(months))? as u32);
            day_of(from)?.checked_add_months(count).map(serial_of)
        };
        let whole = |from: f64, window: Window, months: f64| {
            let count = Some(window.middle().round()).filter(|&count| window.holds(count))?;
            Some(Window {
                low: after_months(from, count * months)?,
                high: after_months(from, (count + 1.0) * months)? - 1.0,
            })
        };
        let ways: [&dyn Fn(f64, Window) -> Option<Window>; 6] = [
            &|from, window| Some(window.less(-from)),
            &|from, window| Some(window.negated().less(-from)),
            &|from, window| whole(from, window, 12.0),
            &|from, window| whole(from, window, 1.0),
            &|from, window| Some(window.times(365.25).less(-from)),
            &|from, window| Some(window.times(365.0).less(-from)),
        ];
        // A zero may be a floor, as of days that are not yet overdue.
        let telling = |row: &usize| {
            counts(*row) && !self.serials[*row].is_nan() && windows[*row].is_some_and(|own| !own.holds(0.0))
        };
        let rows: Vec<usize> = (0..windows.len()).filter(telling).collect();
        let mut found: Vec<Dated> = Vec::new();
        for way in ways.into_iter().filter(|_| !rows.is_empty()) {
            let allowed =
                rows.iter().map(|&row| windows[row].and_then(|window| way(self.serials[row].floor(), window)));
            let common = allowed.fold(Window::EVERYTHING, |common, one| common.meet(one.unwrap_or(Window::NOTHING)));
            let day = Some(common).filter(|common| !common.is_empty()).and_then(roundest_day);
            let dated = day
                .filter(|(day, _)| YEARS.contains(&day.year()))
                .map(|(day, bits)| Self::constant(day, self.serials.len(), bits));
            found.extend(dated.filter(|new| found.iter().all(|old| old.moment != new.moment)));
        }
        found
    }
}
