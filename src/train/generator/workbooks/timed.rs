//! Jobs that count or add days and hours: to a report's date, in working days, over a shift, and between visits.

use chrono::{Datelike, Days, NaiveDate, TimeDelta};
use fastrand::Rng;

use super::decided::banded;
use super::figures::{Figures, Style, Values};
use super::sheet::Sheet;
use crate::train::generator::dice::{chance, one_of, pick};
use crate::train::generator::labels::labels;

/// How a job's dates are written.
#[derive(Clone, Copy)]
struct Calendar(&'static str);

impl Calendar {
    fn column(self, days: &[NaiveDate]) -> Vec<String> {
        days.iter().map(|day| day.format(self.0).to_string()).collect()
    }
}

/// It may give the new column a `name`.
pub fn job(rng: &mut Rng, figures: &mut Figures, name: &mut String) -> Vec<String> {
    let calendar = Calendar(one_of(rng, "%Y-%m-%d|%Y-%m-%d|%Y-%m-%d|%-m/%-d/%Y|%d/%m/%Y|%d.%m.%Y|%-d %b %Y"));
    let today = NaiveDate::from_yo_opt(rng.i32(2019..2027), rng.u32(1..366)).unwrap_or_default();
    match rng.u8(..10) {
        0..4 => to_a_report(rng, figures, calendar, today, name),
        4..8 => between_days(rng, figures, calendar, today),
        8 => over_a_shift(rng, figures),
        _ => of_visits(rng, figures, today),
    }
}

fn whole_months(from: NaiveDate, to: NaiveDate) -> i32 {
    12 * (to.year() - from.year()) + to.month() as i32 - from.month() as i32 - i32::from(to.day() < from.day())
}

fn to_a_report(
    rng: &mut Rng,
    figures: &mut Figures,
    calendar: Calendar,
    today: NaiveDate,
    name: &mut String,
) -> Vec<String> {
    let month_end = today.with_day(1).and_then(|first| first.pred_opt());
    let report = pick(
        rng,
        &[Some(today), month_end, today.with_ordinal(1), today.with_day(31).and_then(|day| day.with_month(12))],
    )
    .unwrap_or(today);
    let way = rng.u8(..8);
    let (earliest, latest) = if way < 3 { (-130, 30) } else { (-pick(rng, &[4000, 22_000]), -100) };
    let starts: Vec<NaiveDate> =
        (0..figures.rows()).map(|_| report + TimeDelta::days(rng.i64(earliest..latest))).collect();
    figures.add(rng, calendar.column(&starts));
    let mut ends = vec![report; starts.len()];
    if way >= 3 && chance(rng, 30) {
        let mut cells = vec![String::new(); starts.len()];
        for row in (0..starts.len()).filter(|_| rng.bool()).collect::<Vec<_>>() {
            ends[row] = starts[row] + TimeDelta::days(rng.i64(0..(report - starts[row]).num_days()));
            cells[row] = calendar.column(&ends[row..=row]).concat();
        }
        figures.add(rng, cells);
    }
    match rng.u8(..3) {
        0 => {
            *name = format!(
                "{} {}",
                one_of(rng, "Age at|Days to|As of|Status on|Until"),
                calendar.column(&[report]).concat()
            )
        }
        1 => figures.draft.others.push(Sheet {
            names: vec![String::new(); 2],
            columns: vec![vec!["As of".into()], calendar.column(&[report])],
        }),
        _ => {}
    }
    let days: Values = starts.iter().zip(&ends).map(|(&start, &end)| (end - start).num_days() as f64).collect();
    let months = starts.iter().zip(&ends).map(|(&start, &end)| whole_months(start, end));
    let plural = |count: i32, word: &str| format!("{count} {word}{}", if count == 1 { "" } else { "s" });
    match way {
        0 => Style::STORED.column(&days),
        1 => days.iter().map(|days| days.max(0.0).to_string()).collect(),
        2 => {
            let limits = [0.0, 30.0, 60.0, 90.0][..rng.usize(1..5)].to_vec();
            banded(rng, &days, limits)
        }
        3 | 4 => months.map(|months| (months / 12).to_string()).collect(),
        5 => months.map(|months| months.to_string()).collect(),
        6 => days.iter().map(|days| format!("{:.1}", days / 365.25)).collect(),
        _ => months.map(|months| format!("{} {}", plural(months / 12, "year"), plural(months % 12, "month"))).collect(),
    }
}

fn between_days(rng: &mut Rng, figures: &mut Figures, calendar: Calendar, today: NaiveDate) -> Vec<String> {
    let way = rng.u8(..9);
    let mut holidays: Vec<NaiveDate> = (0..rng.usize(3..9)).map(|_| today + Days::new(rng.u64(..120))).collect();
    if way < 4 && chance(rng, 40) {
        holidays.sort_unstable();
        figures.draft.others.push(Sheet { names: vec!["Holiday".into()], columns: vec![calendar.column(&holidays)] });
    } else {
        holidays.clear();
    }
    let works = |day: &NaiveDate| day.weekday().number_from_monday() < 6 && !holidays.contains(day);
    let starts: Vec<NaiveDate> =
        (0..figures.rows()).filter_map(|_| (today + Days::new(rng.u64(..100))).iter_days().find(works)).collect();
    figures.add(rng, calendar.column(&starts));
    let (is_fixed, fixed) = (rng.bool(), pick(rng, &[2, 3, 5, 10, 14, 30]));
    let adds = matches!(way, 0 | 1 | 4);
    let counts: Vec<usize> = starts.iter().map(|_| if adds && is_fixed { fixed } else { rng.usize(1..22) }).collect();
    let ends: Vec<NaiveDate> =
        starts.iter().zip(&counts).map(|(&start, &count)| start + Days::new(count as u64)).collect();
    match way {
        _ if adds && !is_fixed => drop(figures.add(rng, counts.iter().map(usize::to_string).collect())),
        2 | 3 | 5 | 6 | 7 => drop(figures.add(rng, calendar.column(&ends))),
        _ => {}
    }
    let each = starts.iter().zip(&counts);
    match way {
        0 | 1 => calendar.column(&Vec::from_iter(
            each.filter_map(|(start, &count)| start.iter_days().skip(1).filter(works).nth(count - 1)),
        )),
        2 | 3 => {
            each.map(|(start, &count)| start.iter_days().take(count + 1).filter(works).count().to_string()).collect()
        }
        4 => calendar.column(&ends),
        5 => {
            let limit = pick(rng, &[5.0, 7.0, 10.0, 14.0]);
            banded(rng, &Vec::from_iter(counts.iter().map(|&count| count as f64)), vec![limit])
        }
        6 => {
            let (rates, style) = (figures.amount(rng), Style::any(rng, false));
            counts.iter().zip(rates).map(|(&count, rate)| style.write(count as f64 * rate)).collect()
        }
        7 => counts.iter().map(|count| (count + usize::from(is_fixed)).to_string()).collect(),
        _ => starts
            .iter()
            .map(|day| ((day.ordinal() + 12 - day.weekday().num_days_from_sunday()) / 7).to_string())
            .collect(),
    }
}

fn over_a_shift(rng: &mut Rng, figures: &mut Figures) -> Vec<String> {
    let layout = one_of(rng, "%H:%M|%H:%M|%-I:%M %p");
    let clock = |minutes: &i64| (chrono::NaiveTime::MIN + TimeDelta::minutes(*minutes)).format(layout).to_string();
    let mut drawn =
        |quarters: std::ops::Range<i64>| Vec::from_iter((0..figures.rows()).map(|_| 15 * rng.i64(quarters.clone())));
    let (starts, lengths, mut breaks) = (drawn(20..94), drawn(16..44), drawn(0..5));
    figures.add(rng, starts.iter().map(clock).collect());
    figures.add(rng, starts.iter().zip(&lengths).map(|(start, length)| clock(&(start + length))).collect());
    match rng.u8(..3) {
        0 => drop(figures.add(rng, breaks.iter().map(i64::to_string).collect())),
        1 => drop(
            figures.add(rng, breaks.iter().map(|minutes| format!("{}:{:02}", minutes / 60, minutes % 60)).collect()),
        ),
        _ => breaks.fill(0),
    }
    let (way, style) = (rng.u8(..3), Style::any(rng, false));
    let rates = if way == 2 { figures.amount(rng) } else { vec![1.0; starts.len()] };
    let written = |row: usize| match lengths[row] - breaks[row] {
        minutes if way == 0 => format!("{}:{:02}", minutes / 60, minutes % 60),
        minutes => style.write(minutes as f64 / 60.0 * rates[row]),
    };
    (0..starts.len()).map(written).collect()
}

/// The session of each visit, or the part of the day.
fn of_visits(rng: &mut Rng, figures: &mut Figures, today: NaiveDate) -> Vec<String> {
    let (counts_sessions, pause) = (rng.bool(), pick(rng, &[15, 30, 30, 60]));
    let (mut now, mut session) = (today.and_time(chrono::NaiveTime::MIN), 0);
    let (names, (night_ends, night_begins)) = (labels(rng, 3), pick(rng, &[(6, 22), (7, 19), (8, 20)]));
    let (mut cells, mut outputs) = (Vec::new(), Vec::new());
    for row in 0..figures.rows() {
        let minutes = if counts_sessions && chance(rng, 70) { rng.i64(1..pause) } else { rng.i64(pause + 1..300) };
        (now, session) = (now + TimeDelta::minutes(minutes), session + i32::from(row == 0 || minutes > pause));
        let hour = chrono::Timelike::hour(&now);
        let part =
            if (night_ends..night_begins).contains(&hour) { 1 + usize::from(night_ends == 6 && hour >= 14) } else { 0 };
        cells.push(now.format("%Y-%m-%d %H:%M").to_string());
        outputs.push(if counts_sessions { session.to_string() } else { names[part].clone() });
    }
    figures.add(rng, cells);
    outputs
}
