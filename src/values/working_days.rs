//! Counting and adding the days from Monday to Friday, less some holidays.

use chrono::{Datelike, NaiveDate};

use super::date_reader::stamps;
use super::forms::Layout;

/// As days from the first of year 1, which was a Monday. None is on a weekend.
pub struct Holidays(Vec<i64>);

fn day_number(date: NaiveDate) -> i64 {
    i64::from(date.num_days_from_ce()) - 1
}

impl Holidays {
    pub fn in_text(keys: &[u8]) -> Self {
        Self::new(stamps(keys, Layout::MonthFirst).filter_map(|found| found.stamp?.date()))
    }

    pub fn new(dates: impl IntoIterator<Item = NaiveDate>) -> Self {
        let mut days: Vec<i64> = dates.into_iter().map(day_number).filter(|day| day.rem_euclid(7) < 5).collect();
        days.sort_unstable();
        days.dedup();
        Self(days)
    }

    /// The working days before this day.
    fn before(&self, day: i64) -> i64 {
        5 * day.div_euclid(7) + day.rem_euclid(7).min(5) - self.0.partition_point(|&holiday| holiday < day) as i64
    }

    /// Both ends count. It is negative if `to` is the earlier.
    pub fn count(&self, from: NaiveDate, to: NaiveDate) -> i64 {
        let count = self.before(day_number(from.max(to)) + 1) - self.before(day_number(from.min(to)));
        if to < from { -count } else { count }
    }

    /// So many working days later, or earlier. With none it is the same day, working or not.
    pub fn add(&self, date: NaiveDate, count: i32) -> Option<NaiveDate> {
        let start = day_number(date);
        let working_before = match count {
            0 => return Some(date),
            1.. => self.before(start + 1) + i64::from(count) - 1,
            _ => self.before(start) + i64::from(count),
        };
        // The day is the nth from Monday to Friday, where each holiday up to it makes n one more.
        let nth = |n: i64| 7 * n.div_euclid(5) + n.rem_euclid(5);
        let n = self.0.iter().fold(working_before, |n, &holiday| n + i64::from(holiday <= nth(n)));
        NaiveDate::from_num_days_from_ce_opt((nth(n) + 1).try_into().ok()?)
            .filter(|day| (1..=9999).contains(&day.year()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_walking_day_by_day() {
        let date = |text: &str| text.parse::<NaiveDate>().unwrap();
        let listed = ["2031-04-11", "2031-04-12", "2031-04-14", "2031-04-15", "2031-04-30"];
        let holidays = Holidays::in_text(listed.join(" ").as_bytes());
        let works = |day: &NaiveDate| day.weekday().number_from_monday() < 6 && !listed.map(date).contains(day);
        for start in date("2031-04-01").iter_days().take(40) {
            for count in 1..25 {
                let later = start.iter_days().skip(1).filter(works).nth(count - 1);
                let earlier = std::iter::successors(start.pred_opt(), NaiveDate::pred_opt).filter(works).nth(count - 1);
                assert_eq!(holidays.add(start, count as i32), later);
                assert_eq!(holidays.add(start, -(count as i32)), earlier);
                let end = start.iter_days().nth(count).unwrap();
                let between = start.iter_days().take(count + 1).filter(works).count() as i64;
                assert_eq!((holidays.count(start, end), holidays.count(end, start)), (between, -between));
            }
        }
    }
}
