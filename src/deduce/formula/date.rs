//! Dates and times: read from the row, moved, and written in the layout that the outputs show.

use rust_decimal::Decimal;

use super::{Family, Proposals};
use crate::budget::Step;
use crate::deduce::facts::date_part_index;
use crate::deduce::graph::Cursor;
use crate::deduce::table::Table;
use crate::dsl::date_format::{DAY, Stamp};
use crate::dsl::date_reader::stamps;
use crate::dsl::matching::nth;
use crate::dsl::{Bucket, DatePart, Expr, Layout, Moment, Period, Rounding, Spelling};
use crate::text::keys::{OwnedText, digits_end};

/// The seconds that times are rounded to.
pub const TIME_STEPS: [u32; 18] =
    [10, 15, 30, 60, 120, 300, 600, 900, 1200, 1800, 2700, 3600, 5400, 7200, 10_800, 14_400, 21_600, 43_200];

/// A date or time that a row holds, with its value on every row.
pub struct Reading {
    moment: Moment,
    stamps: Vec<Option<Stamp>>,
    /// Whether it is only a number, read as a time or a date: then one field alone is no evidence.
    bare: bool,
}

fn readings(table: &Table) -> Step<Vec<Reading>> {
    let (cells, known) = (table.cells(), table.known.len());
    let mut texts: Vec<(Expr, [u32; 2])> =
        cells.iter().map(|c| (c.expr.clone(), table.problem.date_orders[c.column])).collect();
    // A date may be spread over neighbouring columns.
    for group in (2..=4).flat_map(|size| cells.windows(size)) {
        if group.iter().all(|cell| table.examples.all(|row| (1..=12).contains(&cell.str(row).len()))) {
            let spaced = group.iter().flat_map(|cell| [Expr::ConstStr(" ".into()), cell.expr.clone()]).skip(1);
            texts.push((Expr::Concat(spaced.collect()), [0, 0]));
        }
    }
    let mut readings: Vec<Reading> = Vec::new();
    for (expr, [month_first, day_first]) in texts {
        let rows = table.each(|row| OwnedText::new(table.value(&expr, row).unwrap_or_default()))?;
        let short = matches!(expr, Expr::Cell(_)) && table.examples.all(|row| rows[row].as_str().len() <= 16);
        let layouts = [
            (Layout::MonthFirst, day_first == 0 || month_first > 0),
            (Layout::DayFirst, month_first == 0 || day_first > 0),
            (Layout::YearFirst, true),
            (Layout::Clock, short),
            (Layout::Serial, short && table.examples.all(|row| digits_end(rows[row].view().keys, 0) == 5)),
        ];
        for (layout, _) in layouts.into_iter().filter(|(_, possible)| *possible) {
            let found =
                table.each(|row| stamps(rows[row].view().keys, layout).map(|found| found.stamp).collect::<Vec<_>>())?;
            let bare = matches!(layout, Layout::Clock | Layout::Serial);
            for k in [1, -1, 2].into_iter().take(if bare { 1 } else { 3 }) {
                let stamps: Vec<_> = found.iter().map(|found| *nth(|| found.iter(), k)?).collect();
                let stated = |row: usize| layout != Layout::YearFirst || stamps[row].is_some();
                let repeats =
                    |other: &Reading| (0..known).filter(|&row| stated(row)).all(|row| other.stamps[row] == stamps[row]);
                let misread = layout == Layout::YearFirst && rows[0].as_str().len() > 8 && month_first + day_first > 0;
                if table.examples.any(|row| stamps[row].is_some()) && !misread && !readings.iter().any(repeats) {
                    readings.push(Reading { moment: Moment::ReadDate(expr.boxed(), k, layout), stamps, bare });
                }
            }
        }
    }
    Ok(readings)
}

pub fn propose(cursor: &Cursor, proposals: &mut Proposals) -> Step<()> {
    let table = cursor.table;
    if !cursor.rest(cursor.pivot).starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return Ok(());
    }
    let rests: Vec<&str> = cursor.active.iter().map(|row| cursor.rest(row)).collect();
    for reading in table.caches.dates.get_or_try_init(|| readings(table))?.iter().take(24) {
        let Some(stamps) = cursor.active.iter().map(|row| reading.stamps[row]).collect::<Option<Vec<_>>>() else {
            continue;
        };
        table.budget.check()?;
        let mut variants = vec![(reading.moment.clone(), stamps.clone())];
        for moment in adjustments(&reading.moment, &stamps[0]) {
            let moved = stamps.iter().map(|stamp| adjusted(&moment, stamp)).collect::<Option<Vec<_>>>();
            variants.extend(moved.filter(|moved| *moved != stamps).map(|moved| (moment, moved)));
        }
        let mut parsed: Vec<(&[Stamp], Vec<Vec<DatePart>>)> = Vec::new();
        for (index, (moment, moved)) in variants.iter().enumerate() {
            if !parsed.iter().any(|(earlier, _)| earlier == moved) {
                let mut found = layouts(moved, &rests, true);
                // An adjustment has to show in what is written, and in more than a lone digit.
                let shows =
                    |parts: &[DatePart]| stamps.iter().zip(moved).any(|(a, b)| written(a, parts) != written(b, parts));
                let doubtful = |parts: &[DatePart]| parts.len() == 1 && (reading.bare || index > 0 && rests.len() == 1);
                found.retain(|parts| !doubtful(parts) && (index == 0 || shows(parts)));
                parsed.push((moved, found));
            }
            for parts in parsed.iter().filter(|(earlier, _)| earlier == moved).flat_map(|(_, found)| found) {
                proposals.offer(Family::Date, Expr::Date(moment.clone(), parts.clone()))?;
            }
        }
        ranges(cursor, reading, &stamps, &rests, proposals)?;
    }
    Ok(())
}

fn written(stamp: &Stamp, parts: &[DatePart]) -> Option<String> {
    let mut out = String::new();
    stamp.write_all(parts, &mut out).map(|()| out)
}

fn adjustments(moment: &Moment, stamp: &Stamp) -> Vec<Moment> {
    use Period::*;
    let (inner, mut found) = (|| Box::new(moment.clone()), Vec::new());
    for step in TIME_STEPS.into_iter().rev().filter(|_| stamp.millis.is_some()) {
        found.extend(
            [Rounding::Down, Rounding::Nearest, Rounding::Up]
                .map(|rounding| Moment::RoundTime(inner(), rounding, step)),
        );
    }
    for period in [Month, WeekFromMonday, WeekFromSunday, Quarter, Year].into_iter().filter(|_| stamp.year.is_some()) {
        found.extend([Moment::StartOf(period, inner()), Moment::EndOf(period, inner())]);
    }
    found
}

fn adjusted(moment: &Moment, stamp: &Stamp) -> Option<Stamp> {
    match *moment {
        Moment::RoundTime(_, rounding, step) => stamp.rounded(rounding, step),
        Moment::StartOf(period, _) => stamp.edge(period, false),
        Moment::EndOf(period, _) => stamp.edge(period, true),
        Moment::ReadDate(..) => Some(*stamp),
    }
}

/// The layouts in which each stamp begins its text. If `longest`, only those that no further field extends.
fn layouts(stamps: &[Stamp], texts: &[&str], longest: bool) -> Vec<Vec<DatePart>> {
    let mut search =
        LayoutSearch { texts, longest, fields: Vec::new(), parts: Vec::new(), found: Vec::new(), effort: 0 };
    let head = &texts[0][..texts[0].floor_char_boundary(80)];
    let mut first = String::new();
    for part in all_parts() {
        first.clear();
        if stamps[0].write(&part, &mut first).is_some() && head.contains(first.as_str()) {
            let values = stamps.iter().map(|stamp| written(stamp, std::slice::from_ref(&part))).collect::<Option<_>>();
            search.fields.extend(values.map(|values| (part, values)));
        }
    }
    search.extend(&vec![0; texts.len()], 0);
    search.found
}

fn all_parts() -> impl Iterator<Item = DatePart> {
    use {DatePart::*, Spelling::*};
    #[rustfmt::skip]
    let numeric = [
        Year, Month2, Month, Day2, Day, DayOrdinal, Hour2, Hour, Hour12, Hour12Padded, Minute2, Second2, AmPm,
        AmPmLower, Year2, Quarter, Week, Week2, WeekYear, DayOfYear, Minute, Second, Millisecond,
    ];
    let names = [Full, Short, FullUpper, ShortUpper, FullLower, ShortLower];
    names.into_iter().flat_map(|spelling| [MonthName(spelling), Weekday(spelling)]).chain(numeric)
}

struct LayoutSearch<'a> {
    texts: &'a [&'a str],
    longest: bool,
    /// Each part that occurs at all, with what it writes on each row.
    fields: Vec<(DatePart, Vec<String>)>,
    parts: Vec<DatePart>,
    found: Vec<Vec<DatePart>>,
    effort: usize,
}

impl LayoutSearch<'_> {
    /// Tries each field of a unit that is not yet `used`, after each stretch of text that could join it on.
    fn extend(&mut self, offsets: &[usize], used: u32) {
        const MOST: usize = 32;
        self.effort += 1;
        let (before, rest) = (self.found.len(), &self.texts[0][offsets[0]..]);
        let glue_limit =
            if used == 0 { 0 } else { rest.bytes().take(8).take_while(|byte| !byte.is_ascii_digit()).count() };
        for glue in (0..=glue_limit).filter_map(|length| rest.get(..length)) {
            let letters = glue.bytes().filter(u8::is_ascii_alphabetic).count();
            for index in 0..self.fields.len() {
                let (part, values) = &self.fields[index];
                let unit = 1 << date_part_index(part).1;
                let fits = |row: usize| {
                    self.texts[row][offsets[row]..].strip_prefix(glue).is_some_and(|t| t.starts_with(&values[row]))
                };
                if used & unit != 0 || self.effort > 400 || self.found.len() >= MOST || !(0..offsets.len()).all(fits) {
                    continue;
                }
                // Digits run together only in fields of fixed width, and a name is never the tail of a word.
                let digits_meet = glue.is_empty()
                    && used != 0
                    && rest.starts_with(|c: char| c.is_ascii_digit())
                    && self.ends_in_digit(offsets);
                let name_in_word = glue.ends_with(char::is_alphabetic) && values[0].starts_with(char::is_alphabetic);
                let lone = matches!(
                    part,
                    DatePart::Quarter | DatePart::Week | DatePart::DayOfYear | DatePart::Minute | DatePart::Second
                );
                let unmarked = lone && used != 0 && letters == 0 && glue.is_ascii();
                if digits_meet && !(fixed_width(part) && self.parts.last().is_some_and(fixed_width))
                    || name_in_word
                    || unmarked
                    || letters > 5
                {
                    continue;
                }
                let next: Vec<usize> =
                    offsets.iter().zip(values).map(|(at, value)| at + glue.len() + value.len()).collect();
                let depth = self.parts.len();
                self.parts.extend((!glue.is_empty()).then(|| DatePart::Text(glue.into())));
                self.parts.push(part.clone());
                self.extend(&next, used | unit);
                self.parts.truncate(depth);
            }
        }
        let last = self.texts[0][..offsets[0]].chars().next_back().unwrap_or(' ');
        let runs_on =
            rest.starts_with(|c: char| if last.is_ascii_digit() { c.is_ascii_digit() } else { c.is_alphabetic() });
        let iso_week = self.parts.iter().any(|part| matches!(part, DatePart::Week | DatePart::Week2));
        if used != 0
            && !runs_on
            && (!self.longest || self.found.len() == before)
            && (iso_week || !self.parts.contains(&DatePart::WeekYear))
        {
            self.found.push(self.parts.clone());
        }
    }

    fn ends_in_digit(&self, offsets: &[usize]) -> bool {
        self.texts[0][..offsets[0]].ends_with(|c: char| c.is_ascii_digit())
    }
}

fn fixed_width(part: &DatePart) -> bool {
    use DatePart::*;
    matches!(part, Year | Year2 | Month2 | Day2 | Hour2 | Hour12Padded | Minute2 | Second2 | Week2 | Millisecond)
}

/// The times of day that the start of `text` could mean, and its length.
fn clock_readings(text: &str) -> Option<(Vec<u32>, usize)> {
    let keys = &text.as_bytes()[..text.len().min(12)];
    let end = stamps(keys, Layout::Clock).next().filter(|found| found.span.start == 0)?;
    let marked = keys[..end.span.end].iter().any(u8::is_ascii_alphabetic);
    let seconds = end.stamp?.millis? / 1000;
    Some((if marked { vec![seconds] } else { vec![seconds, (seconds + DAY / 2) % DAY] }, end.span.end))
}

/// Two times with a separator between them, the ends of the range that the row's time falls in.
fn ranges(cursor: &Cursor, reading: &Reading, stamps: &[Stamp], rests: &[&str], proposals: &mut Proposals) -> Step<()> {
    let (Some(millis), Some((lows, length))) = (stamps[0].millis, clock_readings(rests[0])) else { return Ok(()) };
    let tail = rests[0].get(length..).unwrap_or_default();
    let Some(gap) = tail.bytes().take(8).position(|byte| byte.is_ascii_digit()).filter(|&gap| gap > 0) else {
        return Ok(());
    };
    let Some((highs, _)) = clock_readings(&tail[gap..]) else { return Ok(()) };
    for (low, high) in lows.iter().flat_map(|low| highs.iter().map(move |high| (*low, *high))) {
        let (width, into) = ((high + DAY - low) % DAY, (millis / 1000 + DAY - low) % DAY);
        let mut steps: Vec<u32> = [0, 1, 60, 600, 3600].iter().map(|unit| width + unit).collect();
        steps.retain(|step| {
            width > 0 && *step <= DAY / 2 && (TIME_STEPS.contains(step) || *step == width && step % 300 == 0)
        });
        steps.extend(TIME_STEPS.into_iter().filter(|&step| cursor.active.len() > 1 && step >= 300 && width <= DAY / 2));
        for step in steps.into_iter().filter(|&step| into < step) {
            // A range that began yesterday is measured from today's midnight.
            let origin = (i64::from(millis / 1000) - i64::from(into)).rem_euclid(step.into());
            let bucket = Bucket { step: step.into(), origin: Decimal::from(origin), width: width.into(), upper: false };
            let Some(starts) = stamps.iter().map(|stamp| Some(stamp.range(&bucket)?[0])).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            for parts in layouts(&starts, rests, false) {
                if written(&starts[0], &parts).is_some_and(|text| text.len() == length) {
                    proposals.offer(
                        Family::Date,
                        Expr::TimeRange(reading.moment.clone(), bucket, parts, tail[..gap].into()),
                    )?;
                }
            }
        }
    }
    Ok(())
}
