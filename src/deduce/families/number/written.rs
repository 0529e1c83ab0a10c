//! Reads the numbers that come next in the outputs, and works out the formats that could have written them.

use rust_decimal::Decimal;

use crate::bounds;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::lang::{Decimals, Exponent, Expr, Grouping, Notation, Number, NumberFormat, Operator, Side, Sign};
use crate::text::keys::{CURRENCY_KEY, DIGIT, Keys, SPACE, Text, digits_end, follows, is};
use crate::values::number::{MAX_PLACES, numbers, significant_digits};

/// The most characters before a number's first digit: a sign, a currency mark and spaces.
const LEAD: usize = 4;

/// A number as one output shows it.
#[derive(Clone)]
pub struct Numeral {
    pub value: Decimal,
    /// In bytes.
    pub length: usize,
    /// The format as far as this one number shows it.
    pub shown: NumberFormat,
    pub whole_digits: u8,
    pub places: u8,
}

impl Numeral {
    /// The number at the very start of `text`.
    pub fn read(text: &str, notation: Notation) -> Option<Self> {
        let mut keys = Keys::default();
        let text = keys.analyse(&text[..text.floor_char_boundary(bounds::PAD_WIDTH)]);
        let first = text.keys.iter().take(LEAD + 1).position(u8::is_ascii_digit)?;
        let found = numbers(text.keys, notation).next()?;
        let mut shown = sign_and_currency(&text, first, found.span.start == 0, notation)?;

        let body = &text.keys[first..found.span.end];
        if body.ends_with(b"-") {
            shown.sign = Some(Sign::Trailing).filter(|_| !is(text.keys, found.span.end, !SPACE))?;
        }
        let (mantissa, power) = body.split_at(body.iter().position(|key| b"eE".contains(key)).unwrap_or(body.len()));
        shown.exponent =
            power.first().map(|&mark| Exponent { mark: mark.into(), plus: power[1] == b'+', digits: digits(power) });
        shown.decimal_comma = matches!(notation, Notation::Comma | Notation::AccountingComma);

        let point = if shown.decimal_comma { b',' } else { b'.' };
        let (whole, fraction) =
            mantissa.split_at(mantissa.iter().position(|&key| key == point).unwrap_or(mantissa.len()));
        let whole_digits = digits(whole);
        if whole[0] == b'0' && whole_digits > 1 {
            shown.digits = whole_digits;
        }
        let mark = digits_end(whole, 0);
        if is(whole, mark + 1, DIGIT) {
            let group = if digits_end(whole, mark + 1) == mark + 3 { Grouping::Lakhs } else { Grouping::Thousands };
            shown.grouping = group(text.cluster(first + mark).chars().next()?);
        }
        Some(Self {
            value: found.value?,
            length: text.offset(found.span.end),
            shown,
            whole_digits,
            places: digits(fraction),
        })
    }
}

fn digits(keys: &[u8]) -> u8 {
    keys.iter().filter(|key| key.is_ascii_digit()).count() as u8
}

/// What stands before the first digit, if it belongs to a number. `signed` says that the reader took in a sign.
fn sign_and_currency(text: &Text, first: usize, signed: bool, notation: Notation) -> Option<NumberFormat> {
    let (sign, lead) = match text.keys[0] {
        b'+' if notation != Notation::Unsigned => (Sign::Always, 1),
        b'(' if signed => (Sign::Brackets, 1),
        b'-' if signed => (Sign::Leading, 1),
        _ => (Sign::Leading, 0),
    };
    let is_currency = matches!(text.keys[lead..first], [] | [b'$' | CURRENCY_KEY] | [b'$' | CURRENCY_KEY, b' ']);
    is_currency.then(|| NumberFormat { sign, currency: text.slice(lead..first).into(), ..NumberFormat::default() })
}

/// The number that comes next on each active row, under one notation.
pub struct Numerals {
    numerals: Vec<Numeral>,
    pub ends: Offsets,
    /// The width to which spaces in front pad them.
    width: Option<u16>,
    formats: Vec<NumberFormat>,
}

impl Numerals {
    /// One for each notation that reads the outputs differently.
    pub fn next(cursor: &Cursor) -> Vec<Self> {
        let spaces =
            |row: usize| cursor.rest(row).bytes().take(bounds::PAD_WIDTH).take_while(|&byte| byte == b' ').count();
        let keys = cursor.output().keys;
        let at = cursor.position();
        let digit_soon = keys[at + spaces(cursor.pivot)..].iter().take(LEAD + 1).any(u8::is_ascii_digit);
        if !digit_soon || follows(keys, at, DIGIT) && keys[at] != b' ' {
            return Vec::new();
        }
        let padded = (at == 0 || spaces(cursor.pivot) > 1) && cursor.active.any(|row| spaces(row) > 0);
        let padding = |row: usize| if padded { spaces(row) } else { 0 };

        let mut all: Vec<Self> = Vec::new();
        for notation in [Notation::Point, Notation::AccountingPoint, Notation::AccountingComma, Notation::Unsigned] {
            let read = cursor.active.iter().map(|row| Numeral::read(&cursor.rest(row)[padding(row)..], notation));
            let Some(numerals) = read.collect::<Option<Vec<_>>>() else { continue };
            let mut lengths = numerals.iter().map(|numeral| numeral.length);
            let Some(ends) = cursor.skip(|row| Some(padding(row) + lengths.next()?)) else { continue };
            let width = cursor.active.lowest().filter(|_| padded).map(|row| cursor.up_to(&ends, row).len() as u16);
            let new = Self { formats: formats(&numerals), numerals, ends, width };
            // What reads as well with a thousands comma has a decimal comma only among inputs that have commas.
            let is_idle = notation.has_decimal_comma() && !has_commas_in_numbers(cursor);
            if all.iter().all(|other| {
                other.ends != new.ends || other.values() != new.values() && !(is_idle && new.has_one_comma())
            }) {
                all.push(new);
            }
        }
        all
    }

    /// Whether the only mark in each is its decimal comma, as in "65,631" and not in "65.631".
    fn has_one_comma(&self) -> bool {
        self.numerals.iter().all(|numeral| numeral.shown.grouping == Grouping::Ungrouped)
    }

    /// Whether `number` changes its sign just to be written in brackets, which the outputs show as plainly as any text.
    pub fn is_negated_for_brackets(&self, number: &Number) -> bool {
        let negates = matches!(number, Number::Arithmetic(_, Operator::Times, by) if **by == Number::Constant(Decimal::NEGATIVE_ONE));
        negates && self.numerals.iter().all(|numeral| numeral.shown.sign == Sign::Brackets)
    }

    pub fn significant_formats(&self) -> Vec<NumberFormat> {
        significant_formats(&self.numerals)
    }

    pub fn values(&self) -> Vec<Decimal> {
        self.numerals.iter().map(|numeral| numeral.value).collect()
    }

    /// `number` in each format that writes the whole of the pivot's numeral: "12" must not be read out of "123".
    pub fn exprs(&self, cursor: &Cursor, number: &Number) -> Vec<Expr> {
        let most = if matches!(number, Number::Count(_)) { 1 } else { usize::MAX };
        let mut exprs = Vec::new();
        for format in self.formats.iter().take(most) {
            let mut expr = Expr::Number(number.clone(), format.clone());
            if let Some(width) = self.width {
                expr = Expr::Pad(Box::new(expr), Side::Left, width, ' ');
            }
            if cursor.sheet.value(&expr, cursor.pivot).as_deref() == Some(cursor.up_to(&self.ends, cursor.pivot)) {
                exprs.push(expr);
            }
        }
        exprs
    }
}

/// What all the numerals show of their format together.
pub fn shown_by_all(numerals: &[Numeral]) -> NumberFormat {
    let mut shown = numerals[0].shown.clone();
    for other in numerals.iter().map(|numeral| &numeral.shown) {
        shown.digits = shown.digits.max(other.digits);
        if other.sign != Sign::Leading {
            shown.sign = other.sign;
        }
        if shown.grouping == Grouping::Ungrouped || matches!(other.grouping, Grouping::Lakhs(_)) {
            shown.grouping = other.grouping;
        }
        if let (Some(exponent), Some(other)) = (&mut shown.exponent, other.exponent) {
            exponent.plus |= other.plus;
            exponent.digits = exponent.digits.min(other.digits);
        }
    }
    shown
}

/// The formats that agree with everything shown, over the choices that nothing shown decides. Plainest first.
pub fn formats(numerals: &[Numeral]) -> Vec<NumberFormat> {
    let shown = shown_by_all(numerals);
    let fewest = numerals.iter().map(|numeral| numeral.places).min().unwrap_or(0);
    let most = numerals.iter().map(|numeral| numeral.places).max().unwrap_or(0);
    let narrowest = numerals.iter().map(|numeral| numeral.whole_digits).min().unwrap_or(0);
    let ungrouped = shown.grouping == Grouping::Ungrouped;

    let mut decimals = vec![Decimals::AsRead, Decimals::Places(fewest, most)];
    if fewest > 0 {
        decimals.push(Decimals::Places(0, most));
    }
    if most > 0 {
        decimals.push(Decimals::Places(fewest, MAX_PLACES));
    }
    decimals.push(Decimals::Places(0, MAX_PLACES));
    decimals.dedup();
    // Whole numbers of one width may be padded, and small sums of money grouped, without an example that shows it.
    let mut widths = vec![shown.digits];
    if shown.digits == 0 && ungrouped && most == 0 && bounds::UNSHOWN_WIDTHS.contains(&narrowest) {
        widths.push(narrowest);
    }
    let mut groupings = vec![shown.grouping];
    if ungrouped && !shown.currency.is_empty() && numerals.iter().all(|numeral| numeral.whole_digits <= 3) {
        groupings.push(Grouping::Thousands(if shown.decimal_comma { '.' } else { ',' }));
    }

    let mut formats = Vec::new();
    for &grouping in &groupings {
        for &digits in &widths {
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

/// The formats with so many significant digits that could have written the numerals.
pub fn significant_formats(numerals: &[Numeral]) -> Vec<NumberFormat> {
    let written = |numeral: &Numeral| match numeral.places {
        0 => significant_digits(numeral.value),
        _ => numeral.value.mantissa().unsigned_abs().checked_ilog10().map_or(0, |log| log as usize + 1),
    };
    let most = numerals.iter().map(written).max().unwrap_or(0) as u8;
    let shown = shown_by_all(numerals);
    let usual = bounds::SIGNIFICANT_DIGITS.contains(&most) && shown.exponent.is_none();
    let all = [Decimals::Significant(most), Decimals::UpToSignificant(most)].into_iter().filter(|_| usual);
    all.map(|decimals| NumberFormat { decimals, ..shown.clone() }).collect()
}

/// Whether a comma stands between two digits in some cell of the rows.
fn has_commas_in_numbers(cursor: &Cursor) -> bool {
    let has_one =
        |cell: &str| cell.as_bytes().windows(3).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    cursor.pool.cells.iter().any(|cell| cursor.active.any(|row| has_one(cell.str(row))))
}
