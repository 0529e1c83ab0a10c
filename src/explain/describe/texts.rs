//! The words for the operators that give text.

use rust_decimal::Decimal;

use super::arithmetic::before_percent;
use super::speaker::Speaker;
use crate::lang::leaf::NumberLeaf;
use crate::lang::words::*;
use crate::lang::*;
use crate::values::date_format::{Stamp, Unread};

/// What formats are shown by where there is no example. No two of its fields are alike.
const MADE_UP_STAMP: Stamp = Stamp {
    year: Some(2021),
    month: Some(3),
    day: Some(29),
    millis: Some(50_707_000),
    offset: Some(60),
    named_day: None,
    unread: Unread::Nothing,
};

impl Speaker<'_> {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn text(&self, expr: &Expr) -> String {
        match expr {
            Expr::ConstStr(text) if text.is_empty() => "nothing".into(),
            Expr::ConstStr(text) => mark(text),
            Expr::Cell(column) => self.column(*column),
            Expr::Item => self.item.into(),
            Expr::Concat(pieces) => match &pieces[..] {
                [Expr::Number(number, format), Expr::ConstStr(sign)]
                    if sign == "%" && before_percent(number).is_some() =>
                {
                    format!(
                        "{} as a percent{}",
                        self.number(before_percent(number).unwrap_or(number)),
                        self.form(expr, number, format)
                    )
                }
                _ => pieces.iter().map(|piece| self.piece(piece)).collect::<Vec<_>>().join(", then "),
            },
            Expr::SubStr(source, left, right) => self.substring(source, left, right),
            Expr::If(..) => self.cases(expr),
            Expr::Optional(inner) => format!("{}, if there is one", self.text(inner)),
            Expr::Except(rule, rows) if rows.len() == 1 => {
                format!("{}, but for one row that is an exception", self.text(rule))
            }
            Expr::Except(rule, rows) => format!("{}, but for {} rows that are exceptions", self.text(rule), rows.len()),
            Expr::NoRule => "no output".into(),
            Expr::Join(list, separator) if separator.is_empty() => format!("{}, run together", self.list(list)),
            Expr::Join(list, separator) => format!("{}, joined by {}", self.list(list), mark(separator)),
            Expr::Nth(List::Matches(source, token), index) => {
                format!("the Nth {} of {}, where N is {}", noun(token), self.text(source), self.number(index))
            }
            Expr::Nth(list, index) => format!("the Nth of {}, where N is {}", self.list(list), self.number(index)),
            Expr::Lookup(key, table) => self.table(key, table, |output| self.text(&Expr::ConstStr(output.into()))),
            Expr::Date(moment, parts) => {
                let like = self.like(expr, |out| MADE_UP_STAMP.write_all(parts, out));
                match Some(&parts[..]).filter(|parts| parts.len() == 1).and_then(|parts| part_name(&parts[0])) {
                    Some(name) => format!("the {name} of {}{like}", self.moment(moment, parts)),
                    None => format!("{}{like}", self.moment(moment, parts)),
                }
            }
            Expr::TimeRange(moment, bucket, parts, _) => {
                format!(
                    "the span of {} that holds {}{}",
                    duration(bucket.step),
                    self.moment(moment, parts),
                    self.like(expr, |_| None)
                )
            }
            Expr::Number(number, format) => format!("{}{}", self.result(number), self.form(expr, number, format)),
            Expr::Replace(source, token, with) => {
                let link = if matches!(**source, Expr::Replace(..)) { "and" } else { "with" };
                let change = if with.is_empty() { "removed".into() } else { format!("replaced by {}", mark(with)) };
                format!("{} {link} every {} {change}", self.source(source), noun(token))
            }
            Expr::Without(source, unwanted) => {
                format!("{} with {} taken out", self.source(source), self.text(unwanted))
            }
            Expr::PadTo(source, side, width, filler) => {
                let (source, width) = (self.source(source), self.number(width));
                format!("{source} {} to the length given by {width}", padded(*side, *filler))
            }
            Expr::Take(source, side, count) => self.part(source, *side, count),
            Expr::Drop(source, side, count) => format!("all but {}", self.part(source, *side, count)),
            text_leaf!() => expr.with_text_leaf(|leaf, source| leaf.words(&self.source(source))).unwrap_or_default(),
            number_leaf!() => {
                expr.with_number_leaf(|leaf, number| self.number_leaf(expr, leaf, number)).unwrap_or_default()
            }
        }
    }

    /// In brackets, if its own commas or cases would run into its neighbours'.
    pub fn piece(&self, expr: &Expr) -> String {
        let text = self.text(expr);
        if matches!(expr, Expr::If(..) | Expr::Optional(_) | Expr::Lookup(..)) { format!("({text})") } else { text }
    }

    /// The same, for the text that an operator changes.
    pub fn source(&self, expr: &Expr) -> String {
        if let Expr::Concat(_) = expr { format!("({})", self.text(expr)) } else { self.piece(expr) }
    }

    fn part(&self, source: &Expr, side: Side, count: &Number) -> String {
        let end = if side == Side::Left { "first" } else { "last" };
        format!("the {end} N characters of {}, where N is {}", self.source(source), self.number(count))
    }

    fn number_leaf(&self, expr: &Expr, leaf: &dyn NumberLeaf, number: &Number) -> String {
        // The portions of a length of time show its unit, however it was changed on the way.
        let words = match (expr, number) {
            (Expr::Compound(..), Number::Arithmetic(length, Operator::Times, unit))
                if is_a_change_of_unit(length, unit) =>
            {
                self.length(length)
            }
            (Expr::Compound(..), Number::Elapsed(..)) => self.length(number),
            _ => self.number(number),
        };
        leaf.words(&words, &self.like(expr, |out| leaf.write(leaf.made_up()?, out)))
    }

    fn length(&self, elapsed: &Number) -> String {
        let Number::Elapsed(start, end, _) = elapsed else { return self.number(elapsed) };
        format!("the time from {} to {}", self.moment(start, &[]), self.moment(end, &[]))
    }

    /// Empty unless it writes a number.
    pub fn form_of(&self, expr: &Expr) -> String {
        if let Expr::Number(number, format) = expr { self.form(expr, number, format) } else { String::new() }
    }

    /// How a number is rounded, and how it is written if that is not plainly. It is empty, or begins with a comma.
    #[inline(never)]
    fn form(&self, expr: &Expr, number: &Number, format: &NumberFormat) -> String {
        let places = match format.decimals {
            _ if matches!(number, Number::Round(..)) => String::new(),
            Decimals::Places(_, 0) => ", rounded to a whole number".into(),
            Decimals::Places(_, 1) => ", to 1 decimal place".into(),
            Decimals::Places(_, most @ ..10) => format!(", to {most} decimal places"),
            Decimals::Significant(count @ ..10) | Decimals::UpToSignificant(count @ ..10) => {
                format!(", to {count} significant digits")
            }
            _ => String::new(),
        };
        let is_plain = *format
            == NumberFormat { decimals: format.decimals, digits: format.digits.min(1), ..NumberFormat::default() };
        if is_plain && !matches!(number, Number::ReadNumber(..)) {
            return places;
        }
        let made_up = if format.digits > 1 { Decimal::from(7) } else { Decimal::new(1_234_567, 3) };
        places + &self.like(expr, |out| format.write(made_up, out))
    }
}

fn is_a_change_of_unit(length: &Number, factor: &Number) -> bool {
    let is_a_time = |node: Node| matches!(node, Node::Number(Number::Elapsed(..) | Number::Quantity(..)));
    Node::Number(length).and_inner().any(is_a_time) && [24, 60, 1440, 3600].map(Number::whole).contains(factor)
}
