//! Reading, rounding and writing exact decimals.

use std::fmt::Write;
use std::ops::Range;

use rust_decimal::{Decimal, RoundingStrategy};

use super::currency;
use super::forms::{Bucket, Decimals, Exponent, Grouping, Notation, NumberFormat, Rounding, Sign};
use crate::bounds;
use crate::text::keys::{ALPHANUMERIC, CURRENCY_KEY, LETTER, SPACE, digits_end, follows, is, run_end, run_start};
use crate::text::vector::append;

/// The most decimals that a number has.
pub const MAX_PLACES: u8 = 28;

/// A number in a text. It has no value if it is too long for a decimal.
pub struct NumberMatch {
    pub span: Range<usize>,
    pub value: Option<Decimal>,
}

pub fn numbers(keys: &[u8], notation: Notation) -> impl Iterator<Item = NumberMatch> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let found = next_number(keys, from, notation)?;
        from = found.span.end;
        Some(found)
    })
}

#[inline]
pub fn next_number(keys: &[u8], from: usize, notation: Notation) -> Option<NumberMatch> {
    let start = from + keys[from..].iter().position(u8::is_ascii_digit)?;
    Some(read(keys, start, from, notation))
}

/// Reads the number whose first digit is at `first`. Its sign may lie as far back as `floor`.
fn read(keys: &[u8], first: usize, floor: usize, notation: Notation) -> NumberMatch {
    let (point, separators): (u8, &[u8]) = match notation {
        Notation::Point | Notation::AccountingPoint => (b'.', b",'"),
        Notation::Comma | Notation::AccountingComma => (b',', b". '"),
        Notation::Unsigned => {
            let span = first..digits_end(keys, first);
            return NumberMatch { value: decimal(&keys[span.clone()], 0), span };
        }
    };
    let key = |at: usize| keys.get(at).copied().unwrap_or(0);
    let behind = |at: usize| if at > floor { keys[at - 1] } else { 0 };
    // A comma is a decimal one only where nothing, a space or a sign comes before it.
    let may_be_point =
        || point == b'.' || matches!(behind(first - 1), 0 | b' ' | b'-' | b'+' | b'(' | b'$' | CURRENCY_KEY);
    let bare_fraction = behind(first) == point && !follows(keys, first - 1, ALPHANUMERIC) && may_be_point();
    let (mut start, mut end) = (first - usize::from(bare_fraction), digits_end(keys, first));
    let mut scale = if bare_fraction { end - first } else { 0 };
    if !bare_fraction {
        if end - first <= 3 && keys[first] != b'0' && separators.contains(&key(end)) {
            end = groups_end(keys, end);
        }
        if key(end) == point && key(end + 1).is_ascii_digit() {
            scale = digits_end(keys, end + 1) - end - 1;
            end += scale + 1;
        }
    }
    let mut value = decimal(&keys[first..end], scale);

    if matches!(key(end), b'e' | b'E') && !follows(keys, start, LETTER) {
        let digits = end + 1 + usize::from(matches!(key(end + 1), b'+' | b'-'));
        let last = digits_end(keys, digits);
        if (1..=3).contains(&(last - digits)) && !is(keys, last, LETTER) {
            let power = keys[digits..last].iter().fold(0, |power, digit| power * 10 + i32::from(digit - b'0'));
            value = value.and_then(|value| scaled(value, if key(end + 1) == b'-' { -power } else { power }));
            end = last;
        }
    }

    let outer = floor + currency::start_before(&keys[floor..start]);
    let accounting = matches!(notation, Notation::AccountingPoint | Notation::AccountingComma);
    let closing = if accounting { end + currency::length_after(&keys[end..]) } else { end };
    let opening = if accounting { run_start(keys, outer, SPACE) } else { outer };
    // As in "CHF-9.00". Without decimals, that is as likely a reference.
    let after_code = || scale > 0 && currency::start_before(&keys[floor..outer - 1]) < outer - 1 - floor;
    let negative = if behind(outer) == b'-' && (!follows(keys, outer - 1, ALPHANUMERIC) || after_code()) {
        start = outer - 1;
        true
    } else if accounting && behind(opening) == b'(' && key(run_end(keys, closing, SPACE)) == b')' {
        (start, end) = (opening - 1, run_end(keys, closing, SPACE) + 1);
        true
    } else if accounting && key(end) == b'-' && !is(keys, end + 1, ALPHANUMERIC) {
        end += 1;
        true
    } else if accounting && closing > end && key(closing) == b'-' && !is(keys, closing + 1, !SPACE) {
        end = closing + 1;
        true
    } else {
        false
    };
    NumberMatch { span: start..end, value: value.map(|value| if negative { -value } else { value }) }
}

/// The end of the digit groups that follow the separator at `at`: threes, or twos that end in a three.
fn groups_end(keys: &[u8], at: usize) -> usize {
    const MOST_GROUPS: usize = 14;
    let (mut end, mut cursor) = (at, at);
    for _ in 0..MOST_GROUPS {
        let next = digits_end(keys, cursor + 1);
        match next - cursor - 1 {
            _ if keys.get(cursor) != Some(&keys[at]) => break,
            3 => end = next,
            2 if end == at && keys[at] == b',' => {}
            _ => break,
        }
        cursor = next;
    }
    end
}

/// The digits among `keys`, of which the last `scale` are decimals.
pub fn decimal(keys: &[u8], scale: usize) -> Option<Decimal> {
    let mut digits = keys.iter().filter(|key| key.is_ascii_digit());
    let mantissa =
        digits.try_fold(0i128, |sum, digit| (sum < 1 << 100).then(|| sum * 10 + i128::from(digit - b'0')))?;
    Decimal::try_from_i128_with_scale(mantissa, scale.try_into().ok()?).ok()
}

/// `value` times ten to the `power`, with the same digits where that is possible.
pub fn scaled(value: Decimal, power: i32) -> Option<Decimal> {
    let scale = value.scale() as i32 - power;
    let mantissa = value.mantissa().checked_mul(10i128.checked_pow(scale.min(0).unsigned_abs())?)?;
    Decimal::try_from_i128_with_scale(mantissa, scale.max(0) as u32).ok()
}

/// The digits of `value` without the zeros at either end. Zero has none.
pub fn significant_digits(value: Decimal) -> usize {
    let mut digits = value.mantissa().unsigned_abs();
    while digits > 0 && digits.is_multiple_of(10) {
        digits /= 10;
    }
    digits.checked_ilog10().map_or(0, |log| log as usize + 1)
}

impl Rounding {
    /// A multiple of `step`.
    pub fn apply(self, value: Decimal, step: Decimal) -> Option<Decimal> {
        let strategy = match self {
            Self::Nearest => RoundingStrategy::MidpointAwayFromZero,
            Self::Down => RoundingStrategy::ToNegativeInfinity,
            Self::Up => RoundingStrategy::ToPositiveInfinity,
            Self::TowardZero => RoundingStrategy::ToZero,
            Self::AwayFromZero => RoundingStrategy::AwayFromZero,
        };
        let mut rounded = value.checked_div(step)?.round_dp_with_strategy(0, strategy).checked_mul(step)?;
        rounded.rescale(step.scale());
        Some(rounded)
    }
}

impl Bucket {
    /// The two ends of the range that holds `value`.
    pub fn ends(&self, value: Decimal) -> Option<[Decimal; 2]> {
        let offset = value.checked_sub(self.origin)?;
        let low = match self.upper {
            true => Rounding::Up.apply(offset, self.step)?.checked_sub(self.step)?,
            false => Rounding::Down.apply(offset, self.step)?,
        };
        let low = low.checked_add(self.origin)?;
        Some([low, low.checked_add(self.width)?])
    }
}

/// The decimal digits of a mantissa, with as many zeros in front as are asked for.
struct Digits([u8; 40], usize);

impl Digits {
    fn new(mut mantissa: u128) -> Self {
        let mut digits = Self([0; 40], 0);
        while mantissa > u64::MAX.into() {
            digits.0[digits.1] = (mantissa % 10) as u8;
            (mantissa, digits.1) = (mantissa / 10, digits.1 + 1);
        }
        // Dividing 64 bits is several times faster, and nearly every number fits.
        let mut rest = mantissa as u64;
        while rest > 0 {
            digits.0[digits.1] = (rest % 10) as u8;
            (rest, digits.1) = (rest / 10, digits.1 + 1);
        }
        digits
    }

    /// The digit worth ten to the `place`.
    fn at(&self, place: usize) -> char {
        char::from(b'0' | self.0.get(place).copied().unwrap_or(0) & 15)
    }
}

impl Decimals {
    fn round(self, value: Decimal) -> Option<Decimal> {
        const HALVES: RoundingStrategy = RoundingStrategy::MidpointAwayFromZero;
        let rounded = match self {
            Self::AsRead => return Some(value),
            Self::Places(_, most) => value.round_dp_with_strategy(most.into(), HALVES),
            Self::Significant(count) | Self::UpToSignificant(count) => {
                let length = value.mantissa().unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1);
                let dropped = (length - i32::from(count)).max(0);
                Rounding::Nearest.apply(value, scaled(Decimal::ONE, dropped - value.scale() as i32)?)?
            }
        };
        Some(rounded.normalize())
    }
}

impl NumberFormat {
    pub fn write(&self, value: Decimal, out: &mut String) -> Option<()> {
        self.write_with(self.decimals, value, out)
    }

    /// With other decimals than its own.
    pub fn write_with(&self, decimals: Decimals, value: Decimal, out: &mut String) -> Option<()> {
        let (value, power) = match self.exponent {
            Some(_) => self.scientific(value)?,
            None => (decimals.round(value)?, 0),
        };
        let negative = value.is_sign_negative() && !value.is_zero();
        match self.sign {
            Sign::Leading | Sign::Always if negative => out.push('-'),
            Sign::Always => out.push('+'),
            Sign::Brackets if negative => out.push('('),
            _ => {}
        }
        append(out, &self.currency);

        let (digits, scale) = (Digits::new(value.mantissa().unsigned_abs()), value.scale() as usize);
        for place in (0..digits.1.saturating_sub(scale).max(self.digits.into()).max(1)).rev() {
            out.push(digits.at(scale + place));
            match self.grouping {
                Grouping::Thousands(mark) if place > 0 && place % 3 == 0 => out.push(mark),
                Grouping::Lakhs(mark) if place >= 3 && place % 2 == 1 => out.push(mark),
                _ => {}
            }
        }
        let places = match decimals {
            Decimals::AsRead | Decimals::UpToSignificant(_) => scale,
            Decimals::Significant(count) => scale + usize::from(count).saturating_sub(digits.1.max(1)),
            Decimals::Places(fewest, _) => scale.max(fewest.into()),
        };
        if places > 0 {
            out.push(if self.decimal_comma { ',' } else { '.' });
            for place in 0..places {
                out.push(digits.at(scale.wrapping_sub(place + 1)));
            }
        }

        if let Some(Exponent { mark, plus, digits }) = self.exponent {
            let sign = if power < 0 { "-" } else { &"+"[..usize::from(plus)] };
            write!(out, "{mark}{sign}{:01$}", power.abs(), usize::from(digits)).ok()?;
        }
        match self.sign {
            Sign::Brackets if negative => out.push(')'),
            Sign::Trailing if negative => out.push('-'),
            _ => {}
        }
        Some(())
    }

    pub fn rounded(&self, value: Decimal) -> Option<Decimal> {
        self.decimals.round(value)
    }

    /// A mantissa with one digit before the point, and its power of ten.
    fn scientific(&self, value: Decimal) -> Option<(Decimal, i32)> {
        let Some(digits) = value.mantissa().unsigned_abs().checked_ilog10() else { return Some((value, 0)) };
        let power = digits as i32 - value.scale() as i32;
        let mantissa = self.rounded(scaled(value, -power)?.normalize())?;
        Some(if mantissa.abs() >= Decimal::TEN { (mantissa / Decimal::TEN, power + 1) } else { (mantissa, power) })
    }
}

/// The roundest number above `low` and not above `high`.
pub fn roundest(low: Decimal, high: Decimal) -> Option<Decimal> {
    let steps =
        bounds::THRESHOLD_POWERS.rev().flat_map(|power| [5, 1].map(|lead| scaled(lead.into(), power))).flatten();
    let mut multiples = steps.filter_map(|step| Rounding::Down.apply(high, step));
    multiples.find(|&threshold| threshold > low).map(|threshold| threshold.normalize())
}

/// It has the divisor's sign, as a spreadsheet's `MOD` has. `None` for a divisor of zero.
pub fn remainder(value: Decimal, divisor: Decimal) -> Option<Decimal> {
    let left = value.checked_rem(divisor)?;
    let is_opposed = !left.is_zero() && left.is_sign_negative() != divisor.is_sign_negative();
    if is_opposed { left.checked_add(divisor) } else { Some(left) }
}
