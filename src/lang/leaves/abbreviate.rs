//! `Abbreviate`: a number in the largest unit that it reaches, as in "1.2M".

use crate::lang::ast::Abbreviation;
use crate::lang::leaf::{NumberLeaf, OwnFact, Parameter};
use crate::values::forms::{Decimals, Ladder};
use rust_decimal::Decimal;

/// Whether its suffixes go by 1,024, and whether small numbers get decimals too.
const LADDER: OwnFact = OwnFact { name: "Ladder", values: &["no/no", "no/yes", "yes/no", "yes/yes"] };

impl NumberLeaf for Abbreviation<'_> {
    fn write(&self, number: Decimal, out: &mut String) -> Option<()> {
        self.ladder.write(number, out)
    }

    fn words(&self, number: &str, like: &str) -> String {
        format!("{number} in short{like}")
    }

    fn made_up(&self) -> Option<Decimal> {
        Some(1_234_567.into())
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        let value = 2 * usize::from(self.ladder.base != 1000) + usize::from(self.ladder.uniform);
        vec![Parameter::Own(&LADDER, value), Parameter::Format(&self.ladder.format)]
    }

    fn own_fact() -> Option<&'static OwnFact> {
        Some(&LADDER)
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
