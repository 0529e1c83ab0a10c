//! Columns of dates and times, and the layouts that people want them in.

use chrono::NaiveDate;
use fastrand::Rng;

use super::{CELL, Row, chance, dressing, one_of, pick, rows, setting, weighted};
use crate::dsl::date_format::Stamp;
use crate::dsl::{Bucket, DatePart, Period, Rounding, Spelling};

// In a layout, a letter after `%` is a part: see `parts`.
const MONTH_FIRST: &str = "%m/%d/%Y|%n/%e/%Y|%n/%e/%Y|%m-%d-%Y|%n/%e/%y|%m/%d/%y|%n-%e-%Y";
const DAY_FIRST: &str = "%d/%m/%Y|%e/%n/%Y|%d.%m.%Y|%d-%m-%Y|%e.%n.%Y|%d/%m/%y|%e-%n-%Y";
const CLEAR: &str = "%Y-%m-%d|%Y-%m-%d|%Y-%m-%d|%Y/%m/%d|%Y%m%d|%e %B %Y|%e %b %Y|%d %b %Y|%d-%b-%Y|%B %e, %Y|%b %e, %Y|%b %d %Y|\
    %B %e %Y|%A, %B %e, %Y|%a %e %b %Y|%B %o, %Y|%o of %B %Y|%d-%U-%y|%Y.%m.%d|%Y %n %e|%d%U%Y|%B %d, %Y|%Y-%n-%e";
const PARTIAL: &str = "%Y|%B|%b|%A|%a|%B %Y|%b %Y|%b-%y|%Y-%m|%m/%Y|%n/%e|%b %e|%e %B|%B %o|Q%q|Q%q %Y|%Y-Q%q|%YQ%q|W%w|Week %w|\
    %G-W%W|%a W%w|%e|%n|%m|%d|%y|%j|%A %e|%e %n %Y|%Y %e %n|%a, %d %b|%d/%m|%Y%m|%Y年%n月%e日";
const TIMES: &str = "%H:%M|%H:%M:%S|%H:%M:%S|%k:%M|%k:%M:%S|%l:%M %p|%l:%M%p|%l:%M:%S %p|%I:%M %p|%l:%M%P|%l:%M %P";
const HOURS: &str = "%l%p|%l %p|%l%P|%k|%H|%H:00|%H%M|%Hh%M|%k.%M";

fn parts(layout: &str) -> Vec<DatePart> {
    use DatePart::*;
    let mut chunks = layout.split('%');
    let mut parts = vec![Text(chunks.next().unwrap_or_default().into())];
    for (code, text) in chunks.map(|chunk| chunk.split_at(1)) {
        #[rustfmt::skip]
        parts.push(match code {
            "Y" => Year, "y" => Year2, "G" => WeekYear, "q" => Quarter, "m" => Month2, "n" => Month, "d" => Day2, "e" => Day,
            "o" => DayOrdinal, "j" => DayOfYear, "w" => Week, "W" => Week2, "H" => Hour2, "k" => Hour, "I" => Hour12Padded,
            "l" => Hour12, "M" => Minute2, "S" => Second2, "p" => AmPm, "P" => AmPmLower,
            "B" => MonthName(Spelling::Full), "b" => MonthName(Spelling::Short), "U" => MonthName(Spelling::ShortUpper),
            "A" => Weekday(Spelling::Full), "a" => Weekday(Spelling::Short),
            _ => unreachable!("no layout has %{code}"),
        });
        parts.push(Text(text.into()));
    }
    parts
}

fn text(stamp: &Stamp, layout: &str) -> Option<String> {
    let mut out = String::new();
    stamp.write_all(&parts(layout), &mut out).map(|()| out)
}

fn draw(rng: &mut Rng, years: (i32, i32)) -> Stamp {
    let date = NaiveDate::from_yo_opt(rng.i32(years.0..=years.1), rng.u32(1..=365)).unwrap_or_default();
    Stamp { millis: Some(rng.u32(..86_400) * 1000), ..Stamp::of(date) }
}

/// A date or a time, as a field of some other record.
pub fn sample(task: &mut Rng, row: &mut Rng, time: bool) -> String {
    let group = if time { TIMES } else { pick(task, &[MONTH_FIRST, DAY_FIRST, CLEAR, CLEAR]) };
    text(&draw(row, (1990, 2029)), one_of(task, group)).unwrap_or_default()
}

pub fn column(rng: &mut Rng) -> Vec<Row> {
    let (has_date, has_time) = weighted(rng, &[(55, (true, false)), (22, (true, true)), (23, (false, true))]);
    let (numeric, link) = (pick(rng, &[MONTH_FIRST, MONTH_FIRST, DAY_FIRST]), one_of(rng, " | | | |T|, | at "));
    let layout = |rng: &mut Rng| {
        let group = if chance(rng, 45) { numeric } else { CLEAR };
        let date = if has_date { one_of(rng, group) } else { "" };
        let time = if !has_time {
            ""
        } else if !has_date && chance(rng, 12) {
            one_of(rng, "%H%M|%k%M|%H.%M")
        } else {
            one_of(rng, TIMES)
        };
        [date, if has_date && has_time { link } else { "" }, time].concat()
    };
    let mut layouts: Vec<String> = (0..pick(rng, &[1, 1, 1, 1, 1, 2, 3, 4])).map(|_| layout(rng)).collect();
    if !has_time && chance(rng, 7) {
        layouts = vec![one_of(rng, "%n %e %Y|%Y %n %e|%e %B %Y|%e %n %Y|%b %e %Y").replace(' ', &CELL.to_string())];
    }
    let group = weighted(rng, &[(3, MONTH_FIRST), (3, DAY_FIRST), (7, CLEAR), (7, PARTIAL)]);
    let (date, clock) = (one_of(rng, group), if chance(rng, 72) { one_of(rng, TIMES) } else { one_of(rng, HOURS) });
    let wanted = match (has_date && (!has_time || chance(rng, 62)), has_time && chance(rng, 45)) {
        (true, true) => format!("{date} {clock}"),
        (true, false) => date.into(),
        _ => clock.into(),
    };
    let only_time = wanted == clock;
    let step = 60
        * if clock.contains("%M") {
            pick(rng, &[5, 10, 15, 15, 20, 30, 30, 30, 60, 60, 90, 120])
        } else {
            pick(rng, &[60, 60, 120, 120, 180, 240, 360])
        };
    let rounding = weighted(rng, &[(5, Rounding::Down), (3, Rounding::Nearest), (2, Rounding::Up)]);
    let origin = if chance(rng, 22) && (clock.contains("%M") || step == 7200) { step / 2 / 60 * 60 } else { 0 };
    let short = if clock.contains("%M") && chance(rng, 25) { 60 } else { 0 };
    let bucket = Bucket { step: step.into(), origin: origin.into(), width: (step - short).into(), upper: false };
    let period = pick(
        rng,
        &[Period::Month, Period::Month, Period::WeekFromMonday, Period::WeekFromSunday, Period::Quarter, Period::Year],
    );
    let (kind, last, dash) = (rng.u8(..100), rng.bool(), one_of(rng, "-|-| - | to | and "));
    let years = if layouts.concat().contains("%y") {
        (1950, 2029)
    } else {
        pick(rng, &[(2024, 2024), (2015, 2026), (1950, 2029), (1750, 2250)])
    };
    let (setting, (before, after), blanks) =
        (setting(rng), dressing(rng, 6), pick(rng, &[0, 0, 0, 0, 0, 0, 0, 0, 0, 12]));
    let mut first = true;
    rows(rng, |rng| {
        let (mut stamp, layout) = (draw(rng, years), &layouts[rng.usize(..layouts.len())]);
        stamp.millis = stamp.millis.map(|millis| if layout.contains("%S") { millis } else { millis / 60_000 * 60_000 });
        if !std::mem::take(&mut first) && chance(rng, blanks) {
            return Some((setting.around(rng, ""), String::new()));
        }
        let output = match kind {
            ..28 if only_time => stamp.range(&bucket)?.map(|end| text(&end, &wanted).unwrap_or_default()).join(dash),
            ..52 if wanted.ends_with(clock) => text(&stamp.rounded(rounding, step)?, &wanted)?,
            ..5 => text(&stamp.edge(period, last)?, &wanted)?,
            5 => text(&stamp.edge(period, false)?, &wanted)? + dash + &text(&stamp.edge(period, true)?, &wanted)?,
            _ => text(&stamp, &wanted)?,
        };
        if kind >= 98 && !has_time {
            let serial = stamp.date()?.signed_duration_since(NaiveDate::from_ymd_opt(1899, 12, 30)?).num_days();
            return Some((serial.to_string(), output)).filter(|_| (10_000..100_000).contains(&serial));
        }
        Some((setting.around(rng, &text(&stamp, layout)?), format!("{before}{output}{after}")))
    })
}
