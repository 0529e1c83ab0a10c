//! Numbers as machine integers. Each operation gives what decimals would, or `None` to leave the work to them.

use rust_decimal::Decimal;

use crate::text::digits::{self, MOST_DIGITS, Word};
use crate::text::vector::append;
use crate::values::forms::{Decimals, Grouping, Notation, NumberFormat, Operator, Rounding, Sign};

/// With so few digits, dividing decimals loses none that rounding looks at, and no sum overflows.
const DIGITS: u32 = 13;

/// The least value whose digits do not fit a word.
const WORD_LIMIT: u64 = 10u64.pow(MOST_DIGITS as u32);

const POWERS_OF_TEN: [i64; DIGITS as usize + 1] = {
    let mut powers = [1; DIGITS as usize + 1];
    let mut power = 1;
    while power < powers.len() {
        powers[power] = 10 * powers[power - 1];
        power += 1;
    }
    powers
};

fn power_of_ten(power: u32) -> Option<i64> {
    POWERS_OF_TEN.get(power as usize).copied()
}

/// So many units of the last of so many decimal places.
#[derive(Clone, Copy)]
pub struct Small {
    units: i64,
    scale: u32,
}

impl From<Small> for Decimal {
    fn from(small: Small) -> Self {
        Decimal::new(small.units, small.scale)
    }
}

/// `value / divisor`, rounded to a whole number. The divisor is positive.
#[inline]
fn quotient(value: i64, divisor: i64, rounding: Rounding) -> i64 {
    let rest = (value % divisor).abs();
    let goes_outwards = match rounding {
        Rounding::Nearest => 2 * rest >= divisor,
        Rounding::Down => rest > 0 && value < 0,
        Rounding::Up => rest > 0 && value > 0,
        Rounding::TowardZero => false,
        Rounding::AwayFromZero => rest > 0,
    };
    value / divisor + value.signum() * i64::from(goes_outwards)
}

impl Small {
    #[inline]
    fn new(units: i64, scale: u32) -> Option<Self> {
        (units.unsigned_abs() < 10u64.pow(DIGITS) && scale <= DIGITS).then_some(Self { units, scale })
    }

    pub fn of(value: Decimal) -> Option<Self> {
        Self::new(value.mantissa().try_into().ok()?, value.scale())
    }

    /// A text that is just digits, perhaps with a minus before them and a point among them.
    #[inline(always)]
    pub fn read(text: &[u8], notation: Notation) -> Option<Self> {
        let point = match notation {
            Notation::Point | Notation::AccountingPoint => b'.',
            Notation::Comma | Notation::AccountingComma => b',',
            Notation::Unsigned => return None,
        };
        let unsigned =
            Some(text.strip_prefix(b"-").unwrap_or(text)).filter(|digits| digits.len() <= 2 * MOST_DIGITS)?;
        let (units, scale) = match unsigned.iter().rposition(|&byte| byte == point) {
            Some(at) => {
                let (whole, fraction) = (digits::read(&unsigned[..at])?, digits::read(&unsigned[at + 1..])?);
                let scale = (unsigned.len() - at - 1) as u32;
                (i64::from(whole) * power_of_ten(scale)? + i64::from(fraction), scale)
            }
            None => (digits::read(unsigned)?.into(), 0),
        };
        Self::new(if unsigned.len() < text.len() { -units } else { units }, scale)
    }

    /// With more places.
    fn at(self, scale: u32) -> Option<Self> {
        Self::new(self.units.checked_mul(power_of_ten(scale - self.scale)?)?, scale)
    }

    pub fn rounded(self, rounding: Rounding, step: Self) -> Option<Self> {
        let scale = self.scale.max(step.scale);
        let divisor = Some(step.at(scale)?.units).filter(|&units| units > 0)?;
        Self::new(quotient(self.at(scale)?.units, divisor, rounding) * step.units, step.scale)
    }

    pub fn scaled(self, power: i8) -> Option<Self> {
        match self.scale.checked_add_signed(-i32::from(power)) {
            Some(scale) => Self::new(self.units, scale),
            None => Self::new(self.at(power.unsigned_abs().into())?.units, 0),
        }
    }

    pub fn with(self, operator: Operator, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        match operator {
            // Decimals have their own ways with the places of a zero.
            _ if self.units == 0 || other.units == 0 => None,
            Operator::Plus => Self::new(self.at(scale)?.units + other.at(scale)?.units, scale),
            Operator::Minus => Self::new(self.at(scale)?.units - other.at(scale)?.units, scale),
            Operator::Times => Self::new(self.units.checked_mul(other.units)?, self.scale + other.scale),
            Operator::Over | Operator::Least | Operator::Greatest | Operator::Power => None,
        }
    }

    /// With the places that it is written with.
    #[inline(always)]
    fn shown(self, decimals: Decimals) -> Option<Self> {
        let (fewest, most) = match decimals {
            Decimals::AsRead => return Some(self),
            Decimals::Places(fewest, most) => (u32::from(fewest), u32::from(most)),
            Decimals::Significant(_) | Decimals::UpToSignificant(_) => return None,
        };
        let mut scale = self.scale.min(most);
        let mut units = quotient(self.units, power_of_ten(self.scale - scale)?, Rounding::Nearest);
        while scale > fewest && units % 10 == 0 {
            (units, scale) = (units / 10, scale - 1);
        }
        if scale < fewest { Self { units, scale }.at(fewest) } else { Some(Self { units, scale }) }
    }

    pub fn can_write(format: &NumberFormat) -> bool {
        let is_grouped_plainly = match format.grouping {
            Grouping::Ungrouped => usize::from(format.digits) <= MOST_DIGITS,
            Grouping::Thousands(_) => format.digits <= 1,
            Grouping::Lakhs(_) => false,
        };
        let has_places = matches!(format.decimals, Decimals::AsRead | Decimals::Places(..));
        is_grouped_plainly && has_places && format.exponent.is_none() && format.sign == Sign::Leading
    }

    /// For a format that it `can_write`.
    #[inline(always)]
    pub fn parts(self, format: &NumberFormat) -> Option<Parts> {
        let Self { units, scale } = self.shown(format.decimals)?;
        let parts = Parts { is_negative: units < 0, units: units.unsigned_abs(), places: scale as usize };
        (parts.places < MOST_DIGITS && parts.units < WORD_LIMIT * parts.one()).then_some(parts)
    }

    /// With no zero that is not needed.
    #[inline]
    pub fn write_plainly(self, out: &mut String) {
        let (mut units, mut places) = (self.units.unsigned_abs(), self.scale as usize);
        while places > 0 && units.is_multiple_of(10) {
            (units, places) = (units / 10, places - 1);
        }
        let mut backwards = [0; DIGITS as usize + 2];
        let mut count = 0;
        while units > 0 || count <= places {
            backwards[count] = b'0' + (units % 10) as u8;
            (units, count) = (units / 10, count + 1);
        }
        if self.units < 0 {
            out.push('-');
        }
        for place in (0..count).rev() {
            if place + 1 == places {
                out.push('.');
            }
            out.push(char::from(backwards[place] & 0x7f));
        }
    }

    /// As `NumberFormat::write`, for the commonest formats. On `None`, nothing has been written.
    #[inline]
    pub fn write(self, format: &NumberFormat, out: &mut String) -> Option<()> {
        let parts = Some(self).filter(|_| Self::can_write(format))?.parts(format)?;
        if parts.is_negative {
            out.push('-');
        }
        append(out, &format.currency);
        let [whole, fraction] = parts.whole_and_fraction();
        match format.grouping {
            Grouping::Thousands(mark) => write_grouped(whole, mark, out),
            _ => digits::write(whole, format.digits.into(), out),
        }
        if parts.places > 0 {
            out.push(if format.decimal_comma { ',' } else { '.' });
            digits::write(fraction, parts.places, out);
        }
        Some(())
    }
}

/// A number as it is written. Its whole part fits a word, and so does its fraction with the point.
pub struct Parts {
    pub is_negative: bool,
    units: u64,
    pub places: usize,
}

impl Parts {
    #[inline(always)]
    fn one(&self) -> u64 {
        POWERS_OF_TEN[self.places].unsigned_abs()
    }

    #[inline(always)]
    fn whole_and_fraction(&self) -> [u32; 2] {
        [(self.units / self.one()) as u32, (self.units % self.one()) as u32]
    }

    /// The digits of the whole part, at least `fewest` of them, and those of the fraction.
    #[inline(always)]
    pub fn words(&self, fewest: usize) -> [Word; 2] {
        let width = fewest.max(1) + self.places;
        if self.units < WORD_LIMIT && width <= MOST_DIGITS {
            return Word::of_digits(self.units as u32, width).split_end(self.places);
        }
        let [whole, fraction] = self.whole_and_fraction();
        [Word::of_digits(whole, fewest), Word::of_digits(fraction, self.places)]
    }
}

fn write_grouped(whole: u32, mark: char, out: &mut String) {
    if whole < 1000 {
        return digits::write(whole, 1, out);
    }
    write_grouped(whole / 1000, mark, out);
    out.push(mark);
    digits::write(whole % 1000, 3, out);
}
