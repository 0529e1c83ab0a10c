//! `Compound`: a number in several units at once, as in "2h 15m".

use crate::lang::ast::InPortions;
use crate::lang::leaf::{NumberLeaf, OwnFact, Parameter};
use crate::values::forms::{CompoundFormat, Decimals, NumberFormat, Zeros};
use rust_decimal::{Decimal, RoundingStrategy};

/// Which zero portions it writes, and whether it drops what is left over.
const PORTIONS: OwnFact = OwnFact {
    name: "Portions",
    values: &["Kept/no", "Kept/yes", "NotLeading/no", "NotLeading/yes", "Dropped/no", "Dropped/yes"],
};

impl NumberLeaf for InPortions<'_> {
    fn write(&self, number: Decimal, out: &mut String) -> Option<()> {
        self.format.write(number, out)
    }

    fn words(&self, number: &str, like: &str) -> String {
        format!("{number}{like}")
    }

    /// Two of each portion.
    fn made_up(&self) -> Option<Decimal> {
        Some(self.format.portions.iter().map(|portion| 2 * u64::from(portion.size)).sum::<u64>().into())
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        let CompoundFormat { portions, between, zeros, truncate, .. } = self.format;
        vec![
            Parameter::Own(&PORTIONS, 2 * *zeros as usize + usize::from(*truncate)),
            Parameter::Separator(between),
            Parameter::Digits(portions.iter().map(|portion| usize::from(portion.digits)).sum()),
            Parameter::Fields(portions.len()),
        ]
    }

    fn own_fact() -> Option<&'static OwnFact> {
        Some(&PORTIONS)
    }
}

impl CompoundFormat {
    /// The number is rounded before it is divided up, so that 59.7 seconds are a minute and never ":60".
    pub fn write(&self, value: Decimal, out: &mut String) -> Option<()> {
        /// A quotient such as 0.999…9 is whole before anything is dropped from it.
        const EXACT_PLACES: u32 = 12;
        let strategy = if self.truncate { RoundingStrategy::ToZero } else { RoundingStrategy::MidpointAwayFromZero };
        let mut rest = value.abs().round_dp(EXACT_PLACES).round_dp_with_strategy(self.places.into(), strategy);
        let negative = value.is_sign_negative() && !rest.is_zero();
        if negative && self.signs.is_none() {
            out.push('-');
        }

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
            if written > 0 {
                out.push_str(&self.between);
            }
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
