//! Reads the numbers that come next in the outputs, and works out the formats that could have written them.

use rust_decimal::Decimal;

use crate::deduce::graph::Cursor;
use crate::dsl::number::numbers;
use crate::dsl::{Decimals, Exponent, Grouping, Notation, NumberFormat, Sign};
use crate::text::keys::{CURRENCY_KEY, DIGIT, Keys, SPACE, digits_end, is};

/// The most decimals that a number has.
const ALL_PLACES: u8 = 28;

/// A number as an output shows it.
pub struct Written {
    pub value: Decimal,
    /// In bytes.
    pub length: usize,
    /// The format as far as this one number shows it.
    shown: NumberFormat,
    whole_digits: u8,
    pub places: u8,
}

impl Written {
    /// The number at the very start of `text`.
    pub fn read(text: &str, notation: Notation) -> Option<Self> {
        let mut keys = Keys::default();
        let text = keys.analyse(&text[..text.floor_char_boundary(64)]);
        let first = text.keys.iter().take(5).position(u8::is_ascii_digit)?;
        let found = numbers(text.keys, notation).next()?;
        let (mut shown, mut lead) = (NumberFormat::default(), 0);
        match text.keys[0] {
            b'+' if notation != Notation::Unsigned => (shown.sign, lead) = (Sign::Always, 1),
            b'(' if found.span.start == 0 => (shown.sign, lead) = (Sign::Brackets, 1),
            b'-' if found.span.start == 0 => lead = 1,
            _ => {}
        }
        match text.keys[lead..first] {
            [] => {}
            [b'$' | CURRENCY_KEY] | [b'$' | CURRENCY_KEY, b' '] => shown.currency = text.slice(lead..first).into(),
            _ => return None,
        }
        let body = &text.keys[first..found.span.end];
        if body.ends_with(b"-") {
            shown.sign = Some(Sign::Trailing).filter(|_| !is(text.keys, found.span.end, !SPACE))?;
        }
        let (mantissa, power) = body.split_at(body.iter().position(|key| b"eE".contains(key)).unwrap_or(body.len()));
        shown.exponent = power.first().map(|&mark| {
            let digits = power.iter().filter(|key| key.is_ascii_digit()).count() as u8;
            Exponent { mark: mark.into(), plus: power[1] == b'+', digits }
        });
        let point = if matches!(notation, Notation::Comma | Notation::AccountingComma) { b',' } else { b'.' };
        let whole = &mantissa[..mantissa.iter().position(|&key| key == point).unwrap_or(mantissa.len())];
        let places = (digits_end(mantissa, whole.len() + 1) - whole.len() - 1) as u8;
        let whole_digits = whole.iter().filter(|key| key.is_ascii_digit()).count() as u8;
        shown.decimal_comma = point == b',';
        shown.digits = if whole[0] == b'0' && whole_digits > 1 { whole_digits } else { 0 };
        let mark = digits_end(whole, 0);
        if is(whole, mark + 1, DIGIT) {
            let group = if digits_end(whole, mark + 1) == mark + 3 { Grouping::Lakhs } else { Grouping::Thousands };
            shown.grouping = group(text.cluster(first + mark).chars().next()?);
        }
        Some(Self { value: found.value?, length: text.offset(found.span.end), shown, whole_digits, places })
    }
}

/// The number after `skip` bytes of each active row's output, under each notation that reads them differently.
pub fn targets(cursor: &Cursor, skip: impl Fn(usize) -> usize) -> Vec<Vec<Written>> {
    let mut readings: Vec<Vec<Written>> = Vec::new();
    for notation in [Notation::Point, Notation::AccountingPoint, Notation::AccountingComma, Notation::Unsigned] {
        let read = |row| Written::read(cursor.rest(row).get(skip(row)..)?, notation);
        let Some(written) = cursor.active.iter().map(read).collect::<Option<Vec<_>>>() else { continue };
        let same =
            |other: &Vec<Written>| other.iter().zip(&written).all(|(a, b)| (a.value, a.length) == (b.value, b.length));
        if !readings.iter().any(same) {
            readings.push(written);
        }
    }
    readings
}

/// The formats that agree with everything shown, over the choices that nothing shown decides. Plainest first.
pub fn formats(written: &[Written]) -> Vec<NumberFormat> {
    let mut shown = written[0].shown.clone();
    for other in written.iter().map(|written| &written.shown) {
        shown.digits = shown.digits.max(other.digits);
        if other.sign != Sign::Leading {
            shown.sign = other.sign;
        }
        if shown.grouping == Grouping::Ungrouped || matches!(other.grouping, Grouping::Lakhs(_)) {
            shown.grouping = other.grouping;
        }
        if let (Some(exponent), Some(other)) = (&mut shown.exponent, other.exponent) {
            (exponent.plus, exponent.digits) = (exponent.plus || other.plus, exponent.digits.min(other.digits));
        }
    }
    let span =
        |of: fn(&Written) -> u8| written.iter().map(of).fold((u8::MAX, 0), |(low, high), n| (low.min(n), high.max(n)));
    let ((fewest, most), (narrowest, widest)) = (span(|w| w.places), span(|w| w.whole_digits));

    let mut decimals = vec![Decimals::AsRead, Decimals::Places(fewest, most)];
    decimals.extend((fewest > 0).then_some(Decimals::Places(0, most)));
    decimals.extend((most > 0).then_some(Decimals::Places(fewest, ALL_PLACES)));
    decimals.push(Decimals::Places(0, ALL_PLACES));
    decimals.dedup();
    let mut digits = vec![shown.digits];
    digits.extend(
        (shown.digits == 0 && shown.grouping == Grouping::Ungrouped && (2..=6).contains(&narrowest) && most == 0)
            .then_some(narrowest),
    );
    let mut groupings = vec![shown.grouping];
    if shown.grouping == Grouping::Ungrouped && widest <= 3 && !shown.currency.is_empty() {
        groupings.push(Grouping::Thousands(if shown.decimal_comma { '.' } else { ',' }));
    }
    let mut formats = Vec::new();
    for &grouping in &groupings {
        for &digits in &digits {
            formats.extend(decimals.iter().map(|&decimals| NumberFormat {
                digits,
                decimals,
                grouping,
                ..shown.clone()
            }));
        }
    }
    formats
}
