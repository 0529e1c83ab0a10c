//! The words for numbers, moments, lists and tests.

use super::arithmetic::Binding;
use super::speaker::Speaker;
use crate::lang::Node;
use crate::lang::words::*;
use crate::lang::*;
use crate::text::keys::OwnedText;
use crate::values::date_format::Stamp;
use crate::values::date_reader::stamps;
use crate::values::number::numbers;

/// How the words for a count of rows begin.
const COUNT_OF_ROWS: &str = "the number of rows";

impl Speaker<'_> {
    /// "The second number in Notes". Where the example has only one, it is "the number in Notes", or just "Price".
    fn read(&self, what: &str, source: &Expr, k: i32, lengths: impl Fn(&[u8]) -> Vec<usize>) -> String {
        let sample = self.sample(source).map(OwnedText::new);
        let found = sample.as_ref().map(|sample| (lengths(sample.view().keys), sample.view().len()));
        let untranslated = if let Expr::InEnglish(_, inner) = source { inner } else { source };
        let (named, is_named) = (self.source(source), !matches!(untranslated, Expr::Cell(_)) || !self.names.is_empty());
        match found {
            Some((lengths, whole)) if lengths == [whole] && is_named && k.unsigned_abs() == 1 => named,
            Some((lengths, _)) if lengths.len() > 1 => format!("the {} {what} in {named}", ordinal(k)),
            _ if k == 1 => format!("the {what} in {named}"),
            _ => format!("the {} {what} in {named}", ordinal(k)),
        }
    }

    /// A text that is only computed with or compared, so that how it is written does not matter.
    pub fn value(&self, text: &Expr) -> String {
        match text {
            Expr::Number(number, _) => self.number(number),
            Expr::Date(moment, parts) if parts.len() == 1 => {
                format!("the {} of {}", part_name(&parts[0]).unwrap_or("part"), self.moment(moment, parts))
            }
            Expr::Lookup(key, rates) => format!("a rate ({})", self.table(key, rates, str::to_owned)),
            _ => self.text(text),
        }
    }

    /// A number that a test speaks of.
    fn subject(&self, number: &Number) -> String {
        bracketed(self.number(number))
    }

    /// Empty if there are none.
    fn without_holidays(&self, holidays: &Expr) -> String {
        match holidays {
            Expr::ConstStr(text) if text.is_empty() => String::new(),
            listed => format!(", passing over {}", self.text(listed).trim_end_matches(", joined by a space")),
        }
    }

    pub fn number(&self, number: &Number) -> String {
        match number {
            Number::Constant(value) => value.to_string(),
            Number::ReadNumber(source, k, notation) => {
                self.read("number", source, *k, |keys| numbers(keys, *notation).map(|found| found.span.len()).collect())
            }
            Number::Count(list) => match &**list {
                List::Matches(source, token) => {
                    format!("the number of {} in {}", plural(&noun(token)), self.text(source))
                }
                other => format!("a count of {}", self.list(other)),
            },
            Number::Arithmetic(a, operator, b) => self.arithmetic(a, *operator, b),
            Number::Amount(source, _) => self.value(source),
            Number::Otherwise(first, fallback) if matches!(**first, Number::Amount(..)) => {
                format!("{} ({} if blank)", self.number(first), self.number(fallback))
            }
            Number::Otherwise(first, fallback) => format!("{}, or else {}", self.number(first), self.number(fallback)),
            Number::Function(function, inner) => {
                let name = ["square root", "natural logarithm", "common logarithm", "exponential"][*function as usize];
                format!("the {name} of {}", self.operand(inner, Binding::Single))
            }
            Number::WorkingDays(start, end, holidays) => {
                let (start, end) = (self.moment(start, &[]), self.moment(end, &[]));
                format!("the working days from {start} to {end}{}", self.without_holidays(holidays))
            }
            Number::Remainder(a, b) => format!(
                "the remainder of {} divided by {}",
                self.operand(a, Binding::Single),
                self.operand(b, Binding::Single)
            ),
            Number::Abs(inner) => format!("{} without its sign", self.operand(inner, Binding::Single)),
            Number::Scale(inner, power) => {
                let zeros = "0".repeat(power.unsigned_abs().into());
                format!("{} {} 1{zeros}", self.operand(inner, Binding::Product), if *power < 0 { "÷" } else { "×" })
            }
            Number::Round(inner, rounding, step) => {
                format!("{}, {} {step}", self.operand(inner, Binding::Phrase), rounded(*rounding))
            }
            Number::ReadAs(source, k, system) => {
                format!("{} (in {})", self.read("number", source, *k, |_| Vec::new()), system_name(*system))
            }
            Number::Quantity(source, k, _, Unit::One) => {
                format!("{} in full", self.read("amount", source, *k, |_| Vec::new()))
            }
            Number::Quantity(source, k, _, unit) => {
                format!("{}, in {}", self.read("quantity", source, *k, |_| Vec::new()), unit.name())
            }
            Number::Convert(inner, from, to) => {
                format!("{} converted from {} to {}", self.operand(inner, Binding::Single), from.name(), to.name())
            }
            Number::Total(aggregate, list, _) | Number::OfAmounts(aggregate, list, _) => {
                let of = match &**list {
                    List::Matches(source, _) => format!("the numbers in {}", self.text(source)),
                    List::Cells => "the cells".into(),
                    List::Columns(columns) => self.columns(columns),
                    other => self.list(other),
                };
                format!("the {} of {of}", aggregate_name(*aggregate))
            }
            Number::Since(epoch, moment) => format!("{} as {}", self.moment(moment, &[]), epoch_name(*epoch)),
            Number::Elapsed(start, end, interval) => {
                format!("the {} from {} to {}", lowered(interval), self.moment(start, &[]), self.moment(end, &[]))
            }
        }
    }

    /// The `parts` that are written of it say whether it is a date or a time.
    pub fn moment(&self, moment: &Moment, parts: &[DatePart]) -> String {
        let name = |period: &Period| {
            ["week (from Monday)", "week (from Sunday)", "month", "quarter", "year"][*period as usize]
        };
        let inner = |inner: &Moment| self.moment(inner, parts);
        match moment {
            Moment::ReadDate(source, k, layout) => {
                let (what, order) = kind_of_moment(*layout, parts);
                let read =
                    self.read(what, source, *k, |keys| stamps(keys, *layout).map(|found| found.span.len()).collect());
                let is_numeric = self
                    .sample(source)
                    .is_none_or(|sample| sample.contains(['/', '.']) || sample.matches('-').count() > 1);
                format!("{read}{}", if is_numeric { order } else { "" })
            }
            Moment::RoundTime(time, rounding, step) => {
                format!("{} {} {}", inner(time), rounded(*rounding), duration((*step).into()))
            }
            Moment::StartOf(period, date) => format!("the first day of the {} of {}", name(period), inner(date)),
            Moment::EndOf(period, date) => format!("the last day of the {} of {}", name(period), inner(date)),
            Moment::FromNumber(epoch, number) => format!("{} read as {}", self.number(number), epoch_name(*epoch)),
            Moment::Add(date, count, interval) => match **count {
                Number::Constant(count) => {
                    let (unit, size) = (lowered(interval), count.abs());
                    let unit = if size == 1.into() { unit.trim_end_matches('s') } else { &unit };
                    format!(
                        "{size} {unit} {} {}",
                        if count.is_sign_negative() { "before" } else { "after" },
                        inner(date)
                    )
                }
                _ => format!("{} + {} {}", inner(date), self.operand(count, Binding::Single), lowered(interval)),
            },
            Moment::InZone(time, offset) => {
                let (sign, minutes) = (if *offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
                format!("{} at UTC{sign}{}:{:02}", inner(time), minutes / 60, minutes % 60)
            }
            Moment::Fiscal(date, month, named_by) => {
                let first = Stamp { month: Some(u32::from(*month).clamp(1, 12)), ..Stamp::default() };
                let (first, end) = (first.month_name().unwrap_or_default(), ["start", "end"][*named_by as usize]);
                format!("{} in a fiscal year that begins in {first} and is named by its {end}", inner(date))
            }
            Moment::AddWorkingDays(date, count, holidays) => {
                format!(
                    "{} + {} in working days{}",
                    inner(date),
                    self.operand(count, Binding::Single),
                    self.without_holidays(holidays)
                )
            }
            Moment::Fixed(year, month, day) => format!("{year}-{month:02}-{day:02}"),
        }
    }

    pub fn list(&self, list: &List) -> String {
        let it = Self { item: "it", ..*self };
        match list {
            List::Cells => "each cell".into(),
            List::Columns(columns) => format!("each of {}", self.columns(columns)),
            List::Matches(source, token) => format!("each {} of {}", noun(token), self.text(source)),
            List::Filter(inner, test) => match it.test(test, true).strip_prefix("it ") {
                Some(said) => format!("{} that {said}", self.list(inner)),
                None => format!("{} where {}", self.list(inner), it.test(test, true)),
            },
            List::Map(inner, body)
                if body.nodes().filter(|node| *node == Node::Text(&Expr::Item)).count() == 1
                    && body.pieces().len() == 1 =>
            {
                Speaker { item: &self.list(inner), ..*self }.text(body)
            }
            List::Map(inner, body) => format!("for {}: {}", self.list(inner), it.text(body)),
            List::Arrange(inner, order) => {
                format!(
                    "{} {}",
                    self.list(inner),
                    ["in reverse order", "in sorted order", "without repeats", "in natural order"][*order as usize]
                )
            }
        }
    }

    pub fn test(&self, predicate: &Predicate, holds: bool) -> String {
        let say = |source: &Expr, yes: &str, no: &str, what: String| {
            format!("{} {} {what}", self.piece(source), if holds { yes } else { no })
        };
        match predicate {
            Predicate::Blank(source) if matches!(&**source, Expr::Optional(inner) if is_a_value(inner)) => {
                let Expr::Optional(inner) = &**source else { unreachable!("it has just matched") };
                let value = inner.pieces().iter().find(|piece| is_a_value(piece)).unwrap_or(inner);
                format!("{} has {} value", self.value(value), if holds { "no" } else { "a" })
            }
            Predicate::Blank(source) if matches!(&**source, Expr::Optional(inner) if matches!(**inner, Expr::Lookup(..))) =>
            {
                let Some(Node::Text(Expr::Lookup(key, table))) = source.nodes().nth(1) else {
                    unreachable!("it has just matched")
                };
                say(key, "is none of", "is one of", listed(table.keys().map(|key| quoted(key))))
            }
            Predicate::Equal(a, b) if matches!(**a, Expr::Number(..)) => {
                let b = if let Expr::ConstStr(text) = &**b { text.clone() } else { self.value(b) };
                format!("{} {} {b}", bracketed(self.value(a)), if holds { "is" } else { "is not" })
            }
            Predicate::Blank(source) if matches!(**source, Expr::Optional(_)) => {
                let Some(Node::Text(inner)) = source.nodes().nth(1) else { unreachable!("it has just matched") };
                say(inner, "is", "is not", "missing".into())
            }
            Predicate::Blank(source) => say(source, "is", "is not", "blank".into()),
            Predicate::Has(source, token, 1) => say(source, "contains", "does not contain", one(token)),
            Predicate::Has(source, token, n) => say(source, "has at least", "has fewer than", several(token, *n)),
            Predicate::HasExactly(source, token, n) => {
                say(source, "has exactly", "does not have exactly", several(token, *n))
            }
            Predicate::StartsWith(source, token) => say(source, "starts with", "does not start with", one(token)),
            Predicate::EndsWith(source, token) => say(source, "ends with", "does not end with", one(token)),
            Predicate::Is(source, token) => say(source, "is", "is not", one(token)),
            Predicate::Contains(whole, part) => say(whole, "contains", "does not contain", self.text(part)),
            Predicate::Less(a, b) if **a == Number::whole(0) && self.number(b).starts_with(COUNT_OF_ROWS) => {
                format!("there are {}rows{}", if holds { "" } else { "no " }, &self.number(b)[COUNT_OF_ROWS.len()..])
            }
            Predicate::Less(a, b) if matches!(**a, Number::Constant(_)) => {
                format!("{} is {} {}", self.subject(b), if holds { "more than" } else { "at most" }, self.subject(a))
            }
            Predicate::Less(a, b) => {
                format!("{} is {} {}", self.subject(a), if holds { "less than" } else { "at least" }, self.subject(b))
            }
            Predicate::Equal(a, b) => say(a, "is", "is not", self.text(b)),
            Predicate::Before(a, b) => {
                format!("{} is {}before {}", self.moment(a, &[]), if holds { "" } else { "not " }, self.moment(b, &[]))
            }
            Predicate::Not(inner) => self.test(inner, !holds),
            Predicate::And(a, b) | Predicate::Or(a, b) => {
                let both = matches!(predicate, Predicate::And(..)) == holds;
                format!("{} {} {}", self.test(a, holds), if both { "and" } else { "or" }, self.test(b, holds))
            }
        }
    }
}

/// In brackets, if a clause of its own would run into what follows.
fn bracketed(words: String) -> String {
    if words.contains(", or ") || words.contains(", but ") { format!("({words})") } else { words }
}

fn is_a_value(text: &Expr) -> bool {
    text.pieces().iter().any(|piece| matches!(piece, Expr::Number(..) | Expr::Date(..)))
}

fn aggregate_name(aggregate: Aggregate) -> String {
    if aggregate == Aggregate::Deviation { "standard deviation".into() } else { lowered(aggregate) }
}

/// What is read, and the order of its numbers if that is not the usual one.
fn kind_of_moment(layout: Layout, parts: &[DatePart]) -> (&'static str, &'static str) {
    let is_of_time = |part: &DatePart| part_name(part).is_some_and(|name| ["hour", "minute", "second"].contains(&name));
    let is_of_date = |part: &DatePart| !is_of_time(part) && part_name(part).is_some();
    let what = match (parts.iter().any(is_of_date), parts.iter().any(is_of_time)) {
        (false, true) => return ("time", ""),
        (true, true) => "date and time",
        _ => "date",
    };
    match layout {
        Layout::MonthFirst => (what, ""),
        Layout::DayFirst => (what, " (day first)"),
        Layout::YearFirst => (what, " (year first)"),
        Layout::Clock => ("time", ""),
        Layout::Serial => ("serial date", ""),
        Layout::YearAndDay => ("year and day", ""),
        Layout::YearAndQuarter => ("quarter", ""),
        Layout::Yymmdd => ("date", " (yymmdd)"),
        Layout::Mmddyy => ("date", " (mmddyy)"),
        Layout::Ddmmyy => ("date", " (ddmmyy)"),
        Layout::DayName => ("name of a day", ""),
    }
}
