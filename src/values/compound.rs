//! Writes a number in several units at once, or in the largest that it reaches.

use rust_decimal::{Decimal, RoundingStrategy};

use super::forms::{CompoundFormat, Decimals, Ladder, NumberFormat, Zeros};

impl CompoundFormat {
    /// The number is rounded before it is divided up, so that 59.7 seconds are a minute and never ":60".
    pub fn write(&self, value: Decimal, out: &mut String) -> Option<()> {
        /// A quotient such as 0.999…9 is whole before anything is dropped from it.
        const EXACT_PLACES: u32 = 12;
        let strategy = if self.truncate { RoundingStrategy::ToZero } else { RoundingStrategy::MidpointAwayFromZero };
        let mut rest = value.abs().round_dp(EXACT_PLACES).round_dp_with_strategy(self.places.into(), strategy);
        let negative = value.is_sign_negative() && !rest.is_zero();
        out.extend((negative && self.signs.is_none()).then_some('-'));

        let last = self.portions.len().checked_sub(1)?;
        let mut written = 0;
        for (index, portion) in self.portions.iter().enumerate() {
            let size = Decimal::from(portion.size);
            let count = if index == last { rest.checked_div(size)? } else { rest.checked_div(size)?.trunc() };
            rest = rest.checked_sub(count.checked_mul(size)?)?;
            // Without labels, one number alone would not show its unit.
            let is_needed = written == 0 && (index == last || index + 1 == last && portion.label.is_empty());
            let is_left_out = match self.zeros {
                Zeros::Kept => false,
                Zeros::NotLeading => written == 0,
                Zeros::Dropped => true,
            };
            if count.is_zero() && is_left_out && !is_needed {
                continue;
            }
            out.extend((written > 0).then_some(self.between.as_str()));
            let places = if index == last { self.places } else { 0 };
            let digits = if written == 0 { self.portions[0].digits } else { portion.digits };
            NumberFormat { digits, decimals: Decimals::Places(places, places), ..NumberFormat::default() }
                .write(count, out)?;
            out.push_str(portion.singular.as_ref().filter(|_| count == Decimal::ONE).unwrap_or(&portion.label));
            written += 1;
        }
        out.extend(self.signs.as_ref().map(|(plus, minus)| if negative { minus } else { plus }.as_str()));
        Some(())
    }
}

impl Ladder {
    /// A number that rounds up to the base moves on to the next suffix. One past the last suffix has no value.
    pub fn write(&self, mut value: Decimal, out: &mut String) -> Option<()> {
        let base = Decimal::from(self.base);
        let mut power = 0;
        while self.format.rounded(value)?.abs() >= base && power < self.suffixes.len() {
            value = value.checked_div(base)?.normalize();
            power += 1;
        }
        let suffix = self.suffixes.get(power)?;
        let decimals =
            if power == 0 && !self.uniform && value.is_integer() { Decimals::AsRead } else { self.format.decimals };
        self.format.write_with(decimals, value, out)?;
        out.push_str(suffix);
        Some(())
    }
}
