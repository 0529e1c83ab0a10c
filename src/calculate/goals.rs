//! From the outputs, what a formula would have to give, and how that is then written.

use super::dates::{Dated, day_of, serial_of};
use super::portions::Portions;
use super::sample::Sample;
use super::shown::Shown;
use crate::algebra::solve::Goal;
use crate::algebra::window::Window;
use crate::bounds;
use crate::deduce::families::date::dialects::Dialect;
use crate::deduce::families::date::layouts::{Completeness, layouts};
use crate::lang::{DatePart, Expr, Interval, Layout, Moment, Number, Period, Rounding, Side};
use crate::table::grid::Grid;
use crate::text::keys::Keys;
use crate::values::date_format::Stamp;
use crate::values::kind::whole_date;
use crate::values::working_days::Holidays;

/// What the outputs are. Each has a value for some of the known rows, and the others are blanks or labels.
pub enum Outputs {
    Numbers(Shown),
    Portions(Portions),
    /// With their serial numbers, and the layouts that write them.
    Dates(Vec<Option<f64>>, Vec<Vec<DatePart>>),
}

/// What is done to a formula's number before it is written.
#[derive(Clone)]
pub enum Finish {
    Nothing,
    Whole(Rounding),
    Added(Moment, Interval),
    /// The first day of the month so many later, or the last.
    MonthsAdded(Moment, Side),
    /// With the holidays.
    WorkingDaysAdded(Moment, Expr),
}

/// One way to take the outputs.
pub struct Aim {
    pub windows: Vec<Option<Window>>,
    pub finish: Finish,
    pub bits: f64,
}

/// An offset of days is whole.
const EXACTLY: [f64; 2] = [1e-6; 2];

fn read_dates(table: &Grid, sample: &Sample) -> Option<Outputs> {
    let (usual, mut keys) = (table.habits().layout, Keys::default());
    let other = if usual == Layout::DayFirst { Layout::MonthFirst } else { Layout::DayFirst };
    let read =
        |layout: Layout| Vec::from_iter(sample.outputs.iter().map(|output| whole_date(output, layout, &mut keys)));
    let all = [other, usual].map(read).into_iter().max_by_key(|all| all.iter().flatten().count())?;
    let (stamps, texts): (Vec<Stamp>, Vec<&str>) =
        all.iter().zip(&sample.outputs).filter_map(|(stamp, output)| Some(((*stamp)?, *output))).unzip();
    let mut found =
        if stamps.is_empty() { Vec::new() } else { layouts(&stamps, &texts, Dialect::ENGLISH, Completeness::Longest) };
    let writes = |parts: &[DatePart], stamp: &Stamp, text: &str| stamp.text(parts).as_deref() == Some(text);
    // A layout must still be read rightly where day and month differ, as on the last day of a year.
    let last_day = Stamp { month: Some(12), day: Some(31), ..*stamps.first()? };
    let mut is_read_back = |parts: &[DatePart]| {
        let text = last_day.text(parts).unwrap_or_default();
        [usual, other]
            .iter()
            .any(|&layout| whole_date(&text, layout, &mut keys).and_then(|stamp| stamp.date()) == last_day.date())
    };
    found.retain(|parts| {
        stamps.iter().zip(&texts).all(|(stamp, text)| writes(parts, stamp, text)) && is_read_back(parts)
    });
    // The table's own dates show how the person writes them.
    let cells = (0..table.width()).filter(|&column| table.kind(column).is_date()).take(bounds::OWN_DATES);
    let cells: Vec<&str> =
        cells.flat_map(|column| sample.rows.iter().map(move |&row| table.columns[column].get(row))).collect();
    found.sort_by_cached_key(|parts| {
        cells
            .iter()
            .filter(|cell| whole_date(cell, usual, &mut keys).is_some_and(|stamp| !writes(parts, &stamp, cell)))
            .count()
    });
    found.truncate(2);
    let serials = all.iter().map(|stamp| stamp.and_then(|stamp| stamp.date()).map(serial_of)).collect();
    (!found.is_empty()).then_some(Outputs::Dates(serials, found))
}

impl Outputs {
    pub fn read(table: &Grid, sample: &Sample) -> Option<Self> {
        let portions = || Portions::read(&sample.outputs).map(Self::Portions);
        read_dates(table, sample).or_else(portions).or_else(|| Shown::read(table, sample).map(Self::Numbers))
    }

    /// Those of the values themselves.
    pub fn windows(&self) -> Vec<Option<Window>> {
        match self {
            Self::Numbers(shown) => shown.windows([0.5; 2]),
            Self::Portions(portions) => portions.windows(),
            Self::Dates(serials, _) => {
                serials.iter().map(|serial| serial.map(|serial| Window::around(serial, EXACTLY))).collect()
            }
        }
    }

    /// For each known row, the bits that its value would take to spell. One that has come before takes few.
    pub fn worths(&self) -> Vec<f64> {
        /// A date among those of a year or so.
        const DATE_BITS: f64 = 8.0;
        const REPEAT_BITS: f64 = 1.0;
        let windows = self.windows();
        let worth = |(at, window): (usize, &Option<Window>)| match window {
            None => 0.0,
            Some(window) if windows[..at].iter().flatten().any(|earlier| earlier.holds(window.middle())) => REPEAT_BITS,
            Some(_) if matches!(self, Self::Dates(..)) => DATE_BITS,
            Some(window) => window.bits() + REPEAT_BITS,
        };
        windows.iter().enumerate().map(worth).collect()
    }

    pub fn worth(&self) -> f64 {
        self.worths().iter().sum()
    }

    /// The plainest first. A date is reached from one of the `dates`.
    pub fn aims(&self, dates: &[Dated], holidays: &[(Expr, Holidays)]) -> Vec<Aim> {
        /// What it costs to cut off a fraction, or to round it up.
        const WHOLE_BITS: f64 = 5.5;
        let plain = |bits: f64| Aim { windows: self.windows(), finish: Finish::Nothing, bits };
        match self {
            Self::Numbers(shown) if shown.places() == 0 && !shown.is_percent() => {
                let whole = |margins: [f64; 2], rounding: Rounding| Aim {
                    windows: shown.windows(margins),
                    finish: Finish::Whole(rounding),
                    bits: shown.frame_bits() + WHOLE_BITS,
                };
                vec![
                    plain(shown.frame_bits()),
                    whole([0.0, 1.0 - 1e-9], Rounding::Down),
                    whole([1.0 - 1e-9, 0.0], Rounding::Up),
                ]
            }
            Self::Numbers(shown) => vec![plain(shown.frame_bits())],
            Self::Portions(_) => vec![plain(0.0)],
            Self::Dates(serials, _) => {
                dates.iter().take(2 * bounds::OWN_DATES).flat_map(|from| offsets(from, serials, holidays)).collect()
            }
        }
    }

    /// In each format that could write the outputs, with its bits.
    pub fn written(&self, number: Number, finish: &Finish) -> Vec<(Expr, f64)> {
        let dated = |moment: Moment, all: &[Vec<DatePart>]| {
            (0..)
                .zip(all)
                .map(|(bits, parts)| (Expr::Date(moment.clone(), parts.clone()), f64::from(2 * bits)))
                .collect()
        };
        match (self, finish.clone()) {
            (Self::Numbers(shown), Finish::Whole(rounding)) => {
                vec![(shown.written(Number::Round(number.into(), rounding, 1.into()), &shown.formats()[0].0), 0.0)]
            }
            (Self::Numbers(shown), _) => shown
                .formats()
                .into_iter()
                .map(|(format, bits)| (shown.written(number.clone(), &format), bits))
                .collect(),
            (Self::Portions(portions), _) => portions.written(number),
            (Self::Dates(_, all), Finish::Added(from, interval)) => {
                dated(Moment::Add(from.into(), number.into(), interval), all)
            }
            (Self::Dates(_, all), Finish::WorkingDaysAdded(from, holidays)) => {
                dated(Moment::AddWorkingDays(from.into(), number.into(), holidays.into()), all)
            }
            (Self::Dates(_, all), Finish::MonthsAdded(from, side)) => {
                let edge = if side == Side::Left { Moment::StartOf } else { Moment::EndOf };
                dated(edge(Period::Month, Moment::Add(from.into(), number.into(), Interval::Months).into()), all)
            }
            (Self::Dates(..), _) => Vec::new(),
        }
    }
}

/// The counts of days, working days and months that lead from a date to the outputs, where whole ones do.
fn offsets(from: &Dated, serials: &[Option<f64>], holidays: &[(Expr, Holidays)]) -> Vec<Aim> {
    let aim = |finish: Finish, bits: f64, count: &dyn Fn(Stamp, Stamp) -> Option<f64>| {
        let window = |(&start, end): (&f64, &Option<f64>)| match end {
            Some(end) => {
                Some(Some(Window::around(count(Stamp::of(day_of(start)?), Stamp::of(day_of(*end)?))?, EXACTLY)))
            }
            None => Some(None),
        };
        Some(Aim {
            windows: from.serials.iter().zip(serials).map(window).collect::<Option<_>>()?,
            finish,
            bits: from.bits + bits,
        })
    };
    let days = |start: Stamp, end: Stamp| Some((end.date()? - start.date()?).num_days() as f64);
    let apart =
        |start: Stamp, end: Stamp| Some(12 * (end.year? - start.year?) + end.month? as i32 - start.month? as i32);
    let months = |start: Stamp, end: Stamp| {
        apart(start, end).filter(|&count| start.plus(count.into(), Interval::Months) == Some(end)).map(f64::from)
    };
    let to_edge = |is_last: bool| {
        move |start: Stamp, end: Stamp| {
            apart(start, end).filter(|_| end.edge(Period::Month, is_last) == Some(end)).map(f64::from)
        }
    };
    let mut aims = vec![
        aim(Finish::Added(from.moment.clone(), Interval::Days), 1.0, &days),
        aim(Finish::Added(from.moment.clone(), Interval::Months), 2.0, &months),
        aim(Finish::MonthsAdded(from.moment.clone(), Side::Left), 2.0, &to_edge(false)),
        aim(Finish::MonthsAdded(from.moment.clone(), Side::Right), 1.0, &to_edge(true)),
    ];
    for (text, holidays) in holidays {
        let working_days = |start: Stamp, end: Stamp| {
            let (start, end) = (start.date()?, end.date()?);
            let count = if end == start {
                0
            } else {
                holidays.count(if end > start { start.succ_opt() } else { start.pred_opt() }?, end)
            };
            let count = if end < start { -count.abs() } else { count };
            (holidays.add(start, count as i32)? == end).then_some(count as f64)
        };
        aims.push(aim(Finish::WorkingDaysAdded(from.moment.clone(), text.clone()), 3.0, &working_days));
    }
    aims.into_iter().flatten().collect()
}

impl Aim {
    /// For the rows that it has a window on and that `count`. The one that says the most comes first.
    pub fn goal(&self, counts: impl Fn(usize) -> bool) -> Goal {
        let mut all: Vec<(usize, Window)> = self
            .windows
            .iter()
            .enumerate()
            .filter_map(|(row, window)| Some((row, window.filter(|_| counts(row))?)))
            .collect();
        all.sort_by(|a, b| b.1.bits().total_cmp(&a.1.bits()));
        let (rows, windows) = all.into_iter().unzip();
        let may_be_constant = !matches!(self.finish, Finish::Nothing | Finish::Whole(_));
        Goal { rows, windows, undefined: Vec::new(), bits: self.bits, may_be_constant }
    }
}
