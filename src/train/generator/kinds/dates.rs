//! Columns of dates and times, and the layouts that people want them in.

use std::ops::RangeInclusive;

use crate::lang::{Bucket, Period, Rounding};
use crate::train::generator::calendar::{CLEAR, DAY_FIRST, HOURS, MONTH_FIRST, PARTIAL, TIMES, draw, text};
use crate::train::generator::dice::{Dice, chance, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::surroundings::{Dressing, setting};
use crate::train::generator::template::Template;
use crate::values::date_format::Stamp;

pub const KINDS: &[Kind] = &[
    kind("dates/date", 74, reformat_date),
    kind("dates/time", 19, reformat_time),
    kind("dates/date-and-time", 6, reformat_both),
    kind("dates/over-cells", 5, over_cells),
    kind("dates/round-time", 13, round_time),
    kind("dates/time-range", 12, time_range),
    kind("dates/period", 5, period),
];

/// What a column's cells hold.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Date,
    Time,
    Both,
}

/// How a column's dates are written, and what stands around them.
struct Source {
    layouts: Vec<String>,
    years: RangeInclusive<i32>,
    setting: Template,
    dressing: Dressing,
    /// The percentage of rows without a date.
    blanks: u32,
}

impl Source {
    fn new(rng: &mut Dice, holds: Holds) -> Self {
        let numeric = pick(rng, &[MONTH_FIRST, MONTH_FIRST, DAY_FIRST]);
        let link = one_of(rng, " | | | |T|, | at ");
        let mut layouts = Vec::new();
        for _ in 0..pick(rng, &[1, 1, 1, 1, 1, 2, 3, 4]) {
            let group = if chance(rng, 45) { numeric } else { CLEAR };
            layouts.push(match holds {
                Holds::Date => one_of(rng, group).to_owned(),
                Holds::Time if chance(rng, 12) => one_of(rng, "%H%M|%k%M|%H.%M").to_owned(),
                Holds::Time => one_of(rng, TIMES).to_owned(),
                Holds::Both => [one_of(rng, group), link, one_of(rng, TIMES)].concat(),
            });
        }
        let spans = [(2024, 2024), (2015, 2026), (1950, 2029), (1750, 2250)];
        let (first, last) = if layouts.concat().contains("%y") { (1950, 2029) } else { pick(rng, &spans) };
        let blanks = if chance(rng, 10) { 12 } else { 0 };
        Self { layouts, years: first..=last, setting: setting(rng), dressing: Dressing::new(rng, 6), blanks }
    }

    fn with_date(rng: &mut Dice) -> Self {
        let holds = if chance(rng, 82) { Holds::Date } else { Holds::Both };
        Self::new(rng, holds)
    }

    fn with_time(rng: &mut Dice) -> Self {
        let holds = if chance(rng, 72) { Holds::Time } else { Holds::Both };
        Self::new(rng, holds)
    }

    fn rows(&self, rng: &mut Dice, output: impl Fn(&Stamp) -> Option<String>) -> Vec<Draft> {
        let mut is_first = true;
        rows(rng, |rng| {
            if !std::mem::take(&mut is_first) && chance(rng, self.blanks) {
                return Some(Draft::new(self.setting.around(rng, ""), ""));
            }
            let layout = &self.layouts[rng.usize(..self.layouts.len())];
            let mut stamp = draw(rng, self.years.clone());
            if !layout.contains("%S") {
                stamp = stamp.rounded(Rounding::Down, 60)?;
            }
            Some(Draft::new(self.setting.around(rng, &text(&stamp, layout)?), self.dressing.around(&output(&stamp)?)))
        })
    }
}

pub fn wanted_date(rng: &mut Dice) -> &'static str {
    let group = weighted(rng, &[(3, MONTH_FIRST), (3, DAY_FIRST), (7, CLEAR), (7, PARTIAL)]);
    one_of(rng, group)
}

pub fn wanted_time(rng: &mut Dice) -> &'static str {
    let group = if chance(rng, 72) { TIMES } else { HOURS };
    one_of(rng, group)
}

/// A step in seconds that shows in a layout.
fn step_for(rng: &mut Dice, layout: &str) -> u32 {
    let minutes: &[u32] = if layout.contains("%M") {
        &[5, 10, 15, 15, 20, 30, 30, 30, 60, 60, 90, 120]
    } else {
        &[60, 60, 120, 120, 180, 240, 360]
    };
    60 * pick(rng, minutes)
}

fn reformat_date(rng: &mut Dice) -> Vec<Draft> {
    let wanted = wanted_date(rng);
    Source::with_date(rng).rows(rng, |stamp| text(stamp, wanted))
}

fn reformat_time(rng: &mut Dice) -> Vec<Draft> {
    let wanted = wanted_time(rng);
    Source::with_time(rng).rows(rng, |stamp| text(stamp, wanted))
}

fn reformat_both(rng: &mut Dice) -> Vec<Draft> {
    let wanted = format!("{} {}", wanted_date(rng), wanted_time(rng));
    Source::new(rng, Holds::Both).rows(rng, |stamp| text(stamp, &wanted))
}

fn over_cells(rng: &mut Dice) -> Vec<Draft> {
    let layout = one_of(rng, "%n %e %Y|%Y %n %e|%e %B %Y|%e %n %Y|%b %e %Y").replace(' ', &CELL.to_string());
    let wanted = wanted_date(rng);
    Source { layouts: vec![layout], blanks: 0, ..Source::new(rng, Holds::Date) }.rows(rng, |stamp| text(stamp, wanted))
}

/// A source with times, and the layout of a date to write before the time, if it has dates too.
fn timed_source(rng: &mut Dice) -> (Source, String) {
    if chance(rng, 18) {
        (Source::new(rng, Holds::Both), format!("{} ", wanted_date(rng)))
    } else {
        (Source::with_time(rng), String::new())
    }
}

fn round_time(rng: &mut Dice) -> Vec<Draft> {
    let (source, date) = timed_source(rng);
    let wanted = date + wanted_time(rng);
    let step = step_for(rng, &wanted);
    let rounding = weighted(rng, &[(5, Rounding::Down), (3, Rounding::Nearest), (2, Rounding::Up)]);
    source.rows(rng, |stamp| text(&stamp.rounded(rounding, step)?, &wanted))
}

fn time_range(rng: &mut Dice) -> Vec<Draft> {
    let (source, date) = timed_source(rng);
    let wanted = wanted_time(rng);
    let step = step_for(rng, wanted);
    let has_minutes = wanted.contains("%M");
    let origin = if chance(rng, 22) && (has_minutes || step == 7200) { step / 2 / 60 * 60 } else { 0 };
    let gap = if has_minutes && chance(rng, 25) { 60 } else { 0 };
    let bucket = Bucket { step: step.into(), origin: origin.into(), width: (step - gap).into(), upper: false };
    let dash = one_of(rng, "-|-| - | to | and ");
    source.rows(rng, |stamp| {
        let [low, high] = stamp.range(&bucket)?;
        Some(text(stamp, &date)? + &text(&low, wanted)? + dash + &text(&high, wanted)?)
    })
}

fn period(rng: &mut Dice) -> Vec<Draft> {
    use Period::*;
    let period = pick(rng, &[Month, Month, WeekFromMonday, WeekFromSunday, Quarter, Year]);
    let edges: &[bool] = weighted(rng, &[(3, &[false][..]), (2, &[true]), (1, &[false, true])]);
    let wanted = wanted_date(rng);
    let dash = one_of(rng, "-| - | to ");
    Source::with_date(rng).rows(rng, |stamp| {
        let texts: Option<Vec<String>> = edges.iter().map(|&last| text(&stamp.edge(period, last)?, wanted)).collect();
        Some(texts?.join(dash))
    })
}
