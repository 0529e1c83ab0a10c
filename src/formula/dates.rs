//! Formulas that read, move and write dates and times.
//!
//! A date is read whole where no setting could change its meaning, and otherwise from its fields. Excel has no year
//! before 1900, so a column with one is moved 400 years on, where the calendar repeats.

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::calc::cells::DAYS_TO_1904;
use super::numbers::{lower_ends, roundings};
use super::term::{Term, call};
use super::writer::{Goal, Wanted, Writer, possible};
use crate::error::Result;
use crate::lang::*;
use crate::run::Scope;
use crate::values::date_format::{DAY, MONTHS, Stamp};

const CYCLE_YEARS: i64 = 400;
/// The runs of digits that are tried as a field, from either end.
const RUNS: i32 = 8;

/// The fields of a date that are needed, from the year down to the second.
type Needs = [bool; 6];

fn needs_of(parts: &[DatePart]) -> Needs {
    use DatePart::*;
    let mut needs = [false; 6];
    for part in parts {
        let fields = match part {
            Text(_) => 0..0,
            Year | Year2 => 0..1,
            Quarter | Month | Month2 | MonthName(_) => 1..2,
            Day | Day2 | DayOrdinal => 2..3,
            Hour | Hour2 | Hour12 | Hour12Padded | AmPm | AmPmLower => 3..4,
            Minute | Minute2 => 4..5,
            Second | Second2 => 5..6,
            _ => 0..3,
        };
        needs[fields].fill(true);
    }
    needs
}

fn fields_of(stamp: &Stamp) -> [Option<i64>; 6] {
    let time = |unit: u32, most: u32| stamp.millis.map(|millis| i64::from(millis / unit % most));
    [
        stamp.year.map(i64::from),
        stamp.month.map(i64::from),
        stamp.day.map(i64::from),
        time(3_600_000, 24),
        time(60_000, 60),
        time(1000, 60),
    ]
}

/// A formula for a moment, so many years later than it is.
#[derive(Clone)]
struct Dated {
    serial: Term,
    years_ahead: i64,
}

impl Dated {
    fn with(&self, serial: Term) -> Self {
        Self { serial, years_ahead: self.years_ahead }
    }

    /// Whole seconds, which round without binary's error.
    fn seconds(&self) -> Term {
        call!("ROUND", self.serial.clone() * i64::from(DAY), 0)
    }

    /// A part that no format has a code for.
    fn computed(&self, part: &DatePart) -> Option<Term> {
        use DatePart::*;
        let date = &self.serial;
        let in_case = |spelling: &Spelling, code: &str| {
            let text = call!("TEXT", date, &code[..if spelling.cut(code) == code { 4 } else { 3 }]);
            call!(if matches!(spelling, Spelling::FullUpper | Spelling::ShortUpper) { "UPPER" } else { "LOWER" }, text)
        };
        let (day, hour) = (call!("DAY", date), call!("HOUR", date));
        let day_of_year = call!("INT", date) - call!("DATE", call!("YEAR", date), 1, 0);
        let twelve = call!("MOD", hour.clone() + 11, 12) + 1;
        Some(match part {
            Text(text) => text.as_str().into(),
            Year => call!("YEAR", date) - self.years_ahead,
            WeekYear => call!("YEAR", date.clone() - call!("WEEKDAY", date.clone() - 1) + 4) - self.years_ahead,
            Quarter => call!("ROUNDUP", call!("MONTH", date) / 3, 0),
            MonthName(spelling) => in_case(spelling, "mmmm"),
            Weekday(spelling) => in_case(spelling, "dddd"),
            DayOrdinal => {
                let is_th =
                    call!("OR", call!(">", call!("MOD", &day, 10), 3), call!("=", call!("INT", day.clone() / 10), 1));
                let suffix = call!("MID", "thstndrd", call!("MOD", &day, 10) * 2 + 1, 2);
                Term::joined([day, call!("IF", is_th, "th", suffix)])
            }
            DayFromMonday => call!("WEEKDAY", date.clone() - 1),
            DayFromSunday => call!("WEEKDAY", date),
            DayOfYear => day_of_year,
            DayOfYear3 => call!("TEXT", day_of_year, "000"),
            Week => call!("ISOWEEKNUM", date),
            WeekFromSunday => call!("INT", (day_of_year + 13 - call!("WEEKDAY", date)) / 7),
            Week2 => call!("TEXT", call!("ISOWEEKNUM", date), "00"),
            Hour12 => twelve,
            Hour12Padded => call!("TEXT", twelve, "00"),
            Minute => call!("MINUTE", date),
            Minute2 => call!("TEXT", call!("MINUTE", date), "00"),
            Local(_, LocalName::FullWeekday | LocalName::ShortWeekday, _) => {
                // 1 January 2023 was a Sunday.
                chosen(call!("WEEKDAY", date), part, (1..=7).map(|day| (1, day)))?
            }
            Local(..) => chosen(call!("MONTH", date), part, (1..=12).map(|month| (month, 1)))?,
            AmPm => call!("IF", call!("<", hour, 12), "AM", "PM"),
            AmPmLower => call!("IF", call!("<", hour, 12), "am", "pm"),
            _ => return None,
        })
    }

    /// The part's code in a format. Those of the clock mean what they should only beside others, so `with_clock`.
    fn code<'a>(&self, part: &'a DatePart, with_clock: bool) -> Option<&'a str> {
        use DatePart::*;
        Some(match part {
            Text(text) if text.chars().all(|c| " -/:,.".contains(c)) => text,
            Year if self.years_ahead == 0 => "yyyy",
            Year2 => "yy",
            Month => "m",
            Month2 => "mm",
            MonthName(spelling) if !spelling.changes_case() => spelling.cut("mmmm"),
            Weekday(spelling) if !spelling.changes_case() => spelling.cut("dddd"),
            Day => "d",
            Day2 => "dd",
            Hour => "h",
            Hour2 => "hh",
            Second => "s",
            Second2 => "ss",
            Hour12 if with_clock => "h",
            Hour12Padded if with_clock => "hh",
            Minute if with_clock => "m",
            Minute2 if with_clock => "mm",
            AmPm | AmPmLower if with_clock => "AM/PM",
            _ => return None,
        })
    }

    /// Neighbouring parts that have codes share one `TEXT`.
    fn written(&self, parts: &[DatePart], with_clock: bool) -> Option<Term> {
        let mut terms = Vec::new();
        for run in parts.chunk_by(|a, b| self.code(a, with_clock).is_some() && self.code(b, with_clock).is_some()) {
            let is_field =
                |part: &DatePart| !matches!(part, DatePart::Text(_)) && self.code(part, with_clock).is_some();
            let (Some(first), Some(last)) = (run.iter().position(is_field), run.iter().rposition(is_field)) else {
                terms.extend(run.iter().map(|part| self.computed(part)));
                continue;
            };
            let format: String = run[first..=last].iter().filter_map(|part| self.code(part, with_clock)).collect();
            let text = call!("TEXT", &self.serial, format.as_str());
            terms.extend(run[..first].iter().map(|part| self.computed(part)));
            terms.push(Some(if run.contains(&DatePart::AmPmLower) { call!("LOWER", text) } else { text }));
            terms.extend(run[last + 1..].iter().map(|part| self.computed(part)));
        }
        Some(Term::joined(terms.into_iter().collect::<Option<Vec<_>>>()?))
    }
}

impl Writer<'_> {
    fn stamps(&self, moment: &Moment, rows: &[Scope]) -> Result<Vec<Option<Stamp>>> {
        let stamp = |&row: &Scope| {
            let mut machine = self.machine.borrow_mut();
            let stamp = machine.stamp(moment, row);
            self.spend(machine.work()).map(|()| stamp)
        };
        rows.iter().map(stamp).collect()
    }

    pub fn date(&self, moment: &Moment, parts: &[DatePart], rows: &[Scope]) -> Result<Vec<Term>> {
        let guesses = self.moments(moment, needs_of(parts), rows)?;
        Ok(guesses
            .iter()
            .flat_map(|dated| [true, false].map(|with_clock| dated.written(parts, with_clock)))
            .flatten()
            .collect())
    }

    pub fn time_range(
        &self,
        moment: &Moment,
        bucket: &Bucket,
        parts: &[DatePart],
        between: &str,
        rows: &[Scope],
    ) -> Result<Vec<Term>> {
        let mut needs = needs_of(parts);
        needs[3..5].fill(true);
        let mut terms = Vec::new();
        for dated in self.moments(moment, needs, rows)? {
            for low in lower_ends(&dated.seconds(), bucket) {
                // A range may begin on the day before.
                for (lift, with_clock) in [(0, true), (0, false), (DAY, true), (DAY, false)] {
                    let end = |more: Decimal| {
                        dated.with((low.clone() + more + i64::from(lift)) / i64::from(DAY)).written(parts, with_clock)
                    };
                    terms.extend(
                        end(Decimal::ZERO)
                            .zip(end(bucket.width))
                            .map(|(low, high)| Term::joined([low, between.into(), high])),
                    );
                }
            }
        }
        Ok(terms)
    }

    /// A moment as a number of days, with all the fields that it has.
    pub fn serial(&self, moment: &Moment, rows: &[Scope]) -> Result<Term> {
        let guess = self
            .moments(moment, [true; 6], rows)?
            .into_iter()
            .filter(|dated| dated.years_ahead == 0)
            .map(|dated| dated.serial);
        guess.min_by_key(Term::length).ok_or_else(|| self.lacking(&Expr::Date(moment.clone(), Vec::new())))
    }

    /// A function of working days. Its holidays are a text of ISO dates, with one character between each two.
    pub fn with_holidays(
        &self,
        name: &'static str,
        [a, b]: [Term; 2],
        holidays: &Expr,
        rows: &[Scope],
    ) -> Result<Term> {
        const STRIDE: i64 = "yyyy-mm-dd ".len() as i64;
        if *holidays == Expr::ConstStr(String::new()) {
            return Ok(call!(name, a, b));
        }
        let text = self.text(holidays, rows)?;
        let starts = call!("SEQUENCE", (call!("LEN", &text) + 1) / STRIDE) * STRIDE - (STRIDE - 1);
        Ok(call!(name, a, b, call!("VALUE", call!("MID", text, starts, STRIDE - 1))))
    }

    /// A few guesses, for the caller's goal to choose among.
    fn moments(&self, moment: &Moment, needs: Needs, rows: &[Scope]) -> Result<Vec<Dated>> {
        let with =
            |fields: std::ops::Range<usize>| std::array::from_fn(|field| needs[field] || fields.contains(&field));
        let moved = |inner: &Moment, needs: Needs, change: &dyn Fn(&Dated) -> Vec<Term>| -> Result<Vec<Dated>> {
            let guesses = self.moments(inner, needs, rows)?;
            Ok(guesses.iter().flat_map(|dated| change(dated).into_iter().map(|serial| dated.with(serial))).collect())
        };
        let plain = |serial: Term| Ok(vec![Dated { serial, years_ahead: 0 }]);
        match moment {
            Moment::ReadDate(source, k, _) => self.read_moments(moment, source, *k, needs, rows),
            Moment::RoundTime(inner, rounding, step) => {
                let rounded = |dated: &Dated| {
                    roundings(&dated.seconds(), *rounding, (*step).into())
                        .into_iter()
                        .map(|seconds| seconds / i64::from(DAY))
                        .collect()
                };
                let mut guesses = moved(inner, with(3..5), &rounded)?;
                guesses.extend(moved(inner, with(3..6), &rounded)?);
                Ok(guesses)
            }
            Moment::StartOf(period, inner) | Moment::EndOf(period, inner) => moved(inner, with(0..3), &|dated| {
                vec![edge(&dated.serial, *period, matches!(moment, Moment::EndOf(..)))]
            }),
            Moment::Add(inner, count, interval) => {
                let count = self.number(count, rows)?;
                moved(inner, [true; 6], &|Dated { serial, .. }| {
                    vec![match interval {
                        Interval::Days => serial.clone() + &count,
                        Interval::Weeks => serial.clone() + count.clone() * 7,
                        Interval::Hours => serial.clone() + count.clone() / 24,
                        Interval::Minutes => serial.clone() + count.clone() / 1440,
                        Interval::Seconds => serial.clone() + count.clone() / i64::from(DAY),
                        Interval::Months => call!("EDATE", serial, &count),
                        Interval::Years => call!("EDATE", serial, count.clone() * 12),
                    }]
                })
            }
            Moment::Fiscal(inner, first_month, named_by) => {
                let months = 1 - i64::from(*first_month) + if *named_by == Side::Right { 12 } else { 0 };
                moved(inner, with(0..3), &|dated| vec![call!("EDATE", &dated.serial, months)])
            }
            Moment::FromNumber(epoch, number) => {
                let number = self.number(number, rows)?;
                let offset = self.cells.date_offset;
                plain(match epoch {
                    Epoch::UnixSeconds => number / i64::from(DAY) + (25_569 - offset),
                    Epoch::UnixMilliseconds => call!("INT", number / 1000) / i64::from(DAY) + (25_569 - offset),
                    Epoch::Serial1900 => number - offset,
                    Epoch::Serial1904 => number + (DAYS_TO_1904 - offset),
                    Epoch::MonthNumber => call!("DATE", 2000, number, 1),
                })
            }
            Moment::Fixed(year, month, day) => {
                plain(call!("DATE", i64::from(*year), i64::from(*month), i64::from(*day)))
            }
            Moment::AddWorkingDays(inner, count, holidays) => {
                let operands = [self.serial(inner, rows)?, self.number(count, rows)?];
                plain(self.with_holidays("WORKDAY", operands, holidays, rows)?)
            }
            Moment::InZone(..) => Ok(Vec::new()),
        }
    }

    fn read_moments(&self, moment: &Moment, source: &Expr, k: i32, needs: Needs, rows: &[Scope]) -> Result<Vec<Dated>> {
        let stamps = self.stamps(moment, rows)?;
        let values: Vec<[Option<i64>; 6]> =
            stamps.iter().map(|stamp| stamp.as_ref().map(fields_of).unwrap_or_default()).collect();
        let needs: Needs = std::array::from_fn(|field| needs[field] && values.iter().any(|own| own[field].is_some()));
        let goal = |field: usize| {
            let wanted =
                values.iter().map(|own| own[field].map_or(Wanted::Nothing, |value| Wanted::Number(value as f64)));
            Goal { rows, wanted: wanted.collect() }
        };
        let mut texts = Vec::new();
        for part in [
            source.clone(),
            source.clone().pick(Token::Any(Class::Date), k),
            source.clone().pick(Token::Any(Class::Time), k),
        ] {
            texts.extend(possible(self.text(&part, rows))?);
        }
        // Excel wants a space before "PM".
        let spaced =
            |text: &Term| call!("SUBSTITUTE", call!("SUBSTITUTE", call!("UPPER", text), "AM", " AM"), "PM", " PM");
        // LibreOffice reads `14-March-2021`, but not `14 March 2021`.
        let dashed = |text: &Term| call!("SUBSTITUTE", text, " ", "-");
        texts.extend(texts.iter().flat_map(|text| [spaced(text), dashed(text)]).collect::<Vec<_>>());
        let mut guesses = Vec::new();
        let mut fields: [Option<Term>; 6] = Default::default();
        const NAMES: [&str; 6] = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
        let held = match *source {
            Expr::Cell(column) if self.cells.holding(column).has_values => Some(Term::Cell(column)),
            _ => None,
        };
        for serial in held.iter().cloned().chain(texts.iter().map(|text| call!("VALUE", text))) {
            let mut fits = true;
            for field in (0..6).filter(|&field| needs[field]) {
                let own = self.shortest(vec![call!(NAMES[field], &serial)], &goal(field))?;
                fits &= own.is_some();
                fields[field] = fields[field].take().or(own);
            }
            if fits {
                guesses.push(Dated { serial, years_ahead: 0 });
            }
        }
        if !guesses.is_empty() {
            return Ok(guesses);
        }
        for field in (0..6).filter(|&field| needs[field]) {
            let mut terms = self.field(source, field, &goal(field))?;
            terms.extend(fields[field].take());
            fields[field] = self.shortest(terms, &goal(field))?;
            if fields[field].is_none() {
                return Ok(Vec::new());
            }
        }
        let years_ahead =
            if needs[0] && values.iter().any(|own| own[0].is_some_and(|year| year <= 1900)) { CYCLE_YEARS } else { 0 };
        let field = |field: usize, usual: i64| fields[field].clone().unwrap_or(usual.into());
        let date = if needs[..3].contains(&true) {
            call!("DATE", field(0, 2000) + years_ahead, field(1, 1), field(2, 1))
        } else {
            0.into()
        };
        let time =
            if needs[3..].contains(&true) { call!("TIME", field(3, 0), field(4, 0), field(5, 0)) } else { 0.into() };
        Ok(vec![Dated { serial: date + time, years_ahead }])
    }

    /// Formulas for a field's number, from the first few parts of the source that give it on every row.
    fn field(&self, source: &Expr, field: usize, goal: &Goal) -> Result<Vec<Term>> {
        const ENOUGH: usize = 3;
        let ordinals = || (1..=RUNS).flat_map(|k| [k, -k]);
        let runs = ordinals().map(|k| source.clone().pick(Token::Any(Class::Digits), k));
        let slices = (0..2 * RUNS)
            .flat_map(|at| [(at, at + 2), (at, at + 4), (-at - 3, -at - 1)])
            .map(|(from, to)| source.clone().slice(from, to));
        let names =
            ordinals().filter(|_| field == 1).map(|k| source.clone().pick(Token::Any(Class::Alphabets), k).slice(0, 3));
        let hour = [source.clone().between(Position::ConstPos(0), Position::ConstPos(-3))];
        let months: String = MONTHS.iter().map(|month| &month[..3]).collect();
        let mut terms = Vec::new();
        for part in runs.chain(names).chain(slices).chain(hour) {
            let value = call!("VALUE", Term::Item);
            let readings = match field {
                0 => vec![value.clone() + 2000, value.clone() + call!("IF", call!("<", &value, 30), 2000, 1900), value],
                1 => vec![
                    (call!("FIND", Term::Item, months.as_str()) + 2) / 3,
                    (call!("FIND", call!("PROPER", Term::Item), months.as_str()) + 2) / 3,
                    value,
                ],
                _ => vec![value],
            };
            let values = goal.rows.iter().map(|&row| self.value(&part, row)).collect::<Result<Vec<_>>>()?;
            let items: Vec<Scope> =
                values.iter().map(|value| Scope::item(value.as_deref().unwrap_or_default())).collect();
            if terms.len() < ENOUGH
                && let Some(reading) = self.shortest(readings, &Goal { rows: &items, wanted: goal.wanted.clone() })?
            {
                terms.extend(
                    possible(self.text(&part, &goal.defined()))?.map(|text| reading.replacing(&Term::Item, &text)),
                );
            }
        }
        Ok(terms)
    }
}

/// A name in another language than English, by its number among those that these months and days of 2023 have.
fn chosen(number: Term, part: &DatePart, days: impl Iterator<Item = (u32, u32)>) -> Option<Term> {
    let name = |(month, day)| Stamp::of(NaiveDate::from_ymd_opt(2023, month, day)?).text(std::slice::from_ref(part));
    let names = days.map(|day| Some(Term::from(name(day)?.as_str())));
    Some(Term::call("CHOOSE", std::iter::once(Some(number)).chain(names).collect::<Option<_>>()?))
}

/// The first day of a date's period, or the last.
fn edge(date: &Term, period: Period, last: bool) -> Term {
    let months_in = match period {
        Period::WeekFromSunday => return date.clone() - call!("WEEKDAY", date) + if last { 7 } else { 1 },
        Period::WeekFromMonday => return date.clone() - call!("WEEKDAY", date.clone() - 1) + if last { 7 } else { 1 },
        Period::Month => Term::from(0),
        Period::Quarter => call!("MOD", call!("MONTH", date) - 1, 3),
        Period::Year => call!("MONTH", date) - 1,
    };
    let length = [1, 3, 12][period as usize - Period::Month as usize];
    if last {
        call!("EOMONTH", date, Term::from(length - 1) - months_in)
    } else {
        call!("EOMONTH", date, Term::from(-1) - months_in) + 1
    }
}
