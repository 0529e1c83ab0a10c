//! A number or a date as its format shows it, with English names and a decimal point.

use chrono::{Datelike, NaiveDateTime, Timelike};
use rust_decimal::{Decimal, RoundingStrategy};

use super::format::{Format, Piece, Shape, is_minute};
use crate::values::date_format::{MONTHS, WEEKDAYS};

/// `None` for a format that shows it in full, or that is not rendered here.
pub fn of_a_number(number: Decimal, format: &Format) -> Option<String> {
    if !matches!(format.shape, Shape::Amount { .. } | Shape::Code) {
        return None;
    }
    let (pieces, needs_a_sign) = match &format.sections[..] {
        [_, negative, ..] if number < Decimal::ZERO => (negative, false),
        [_, _, zero, ..] if number.is_zero() => (zero, false),
        sections => (&sections[0], number < Decimal::ZERO),
    };
    let (whole, fraction) =
        pieces.split_at(pieces.iter().position(|piece| *piece == Piece::Point).unwrap_or(pieces.len()));
    let places = fraction.iter().filter(|piece| matches!(piece, Piece::Digit(_))).count();
    let scale = if pieces.contains(&Piece::Percent) { Decimal::ONE_HUNDRED } else { Decimal::ONE };
    let rounded =
        number.abs().checked_mul(scale)?.round_dp_with_strategy(places as u32, RoundingStrategy::MidpointAwayFromZero);
    let digits = rounded.normalize().to_string();
    let (before, after) = digits.split_once('.').unwrap_or((&digits, ""));
    let sign = if needs_a_sign && !rounded.is_zero() { "-" } else { "" };
    let shown =
        format!("{sign}{}{}", whole_part(before.trim_start_matches('0'), whole), fraction_part(after, fraction));
    Some(shown.trim().to_owned())
}

/// The places are filled from the right, and the first takes all the digits that are left.
fn whole_part(digits: &str, pieces: &[Piece]) -> String {
    let first_place = pieces.iter().position(|piece| matches!(piece, Piece::Digit(_)));
    let is_grouped = pieces.contains(&Piece::Comma);
    let (mut digits, mut backwards, mut count) = (digits.chars().rev(), String::new(), 0);
    for (at, piece) in pieces.iter().enumerate().rev() {
        match piece {
            Piece::Digit(place) => {
                let own = digits.next().or((*place == '0').then_some('0'));
                let further = digits.by_ref().take(if Some(at) == first_place { usize::MAX } else { 0 });
                for digit in own.into_iter().chain(further) {
                    backwards.extend((is_grouped && count > 0 && count % 3 == 0).then_some(','));
                    backwards.push(digit);
                    count += 1;
                }
            }
            other => backwards.extend(constant(other).chars().rev()),
        }
    }
    backwards.chars().rev().collect()
}

fn fraction_part(digits: &str, pieces: &[Piece]) -> String {
    let (mut digits, mut shown) = (digits.chars(), String::new());
    for piece in pieces {
        match piece {
            Piece::Digit(place) => shown.extend(digits.next().or((*place == '0').then_some('0'))),
            other => shown += constant(other),
        }
    }
    shown
}

fn constant(piece: &Piece) -> &str {
    match piece {
        Piece::Text(text) => text,
        Piece::Point => ".",
        Piece::Percent => "%",
        _ => "",
    }
}

/// `None` unless the format shows the year, the month and the day, or only a time. Its look would otherwise hide a part.
pub fn of_a_moment(moment: NaiveDateTime, format: &Format) -> Option<String> {
    let pieces = &format.sections[0];
    let shows = |letter: char| pieces.iter().any(|piece| matches!(piece, Piece::Calendar(own, _) if *own == letter));
    let Shape::Moment { has_date, .. } = format.shape else { return None };
    if has_date && !"ymd".chars().all(shows) {
        return None;
    }
    let hour = if pieces.contains(&Piece::Meridiem) { moment.hour12().1 } else { moment.hour() };
    let named = |name: &str, length: usize| name[..if length == 3 { 3 } else { name.len() }].to_owned();
    let mut shown = String::new();
    for (at, piece) in pieces.iter().enumerate() {
        shown += &match *piece {
            Piece::Calendar('y', ..=2) => format!("{:02}", moment.year() % 100),
            Piece::Calendar('y', _) => moment.year().to_string(),
            Piece::Calendar('m', length @ 3..) => named(MONTHS[moment.month0() as usize], length),
            Piece::Calendar('m', length) if is_minute(pieces, at) => format!("{:0length$}", moment.minute()),
            Piece::Calendar('m', length) => format!("{:0length$}", moment.month()),
            Piece::Calendar('d', length @ 3..) => {
                named(WEEKDAYS[moment.weekday().num_days_from_monday() as usize], length)
            }
            Piece::Calendar('d', length) => format!("{:0length$}", moment.day()),
            Piece::Calendar('h', length) => format!("{hour:0length$}"),
            Piece::Calendar(_, length) => format!("{:0length$}", moment.second()),
            Piece::Meridiem => if moment.hour12().0 { "PM" } else { "AM" }.into(),
            Piece::Comma => ",".into(),
            Piece::Text(_) | Piece::Point => constant(piece).into(),
            _ => return None,
        };
    }
    Some(shown.trim().to_owned())
}
