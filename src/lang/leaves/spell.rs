//! `Spell`: a number in another system than decimal digits.

use crate::lang::ast::InSystem;
use crate::lang::leaf::{NumberLeaf, Parameter};
use crate::lang::words::system_name;
use rust_decimal::Decimal;

impl NumberLeaf for InSystem<'_> {
    fn write(&self, number: Decimal, out: &mut String) -> Option<()> {
        self.system.write(number, out)
    }

    fn words(&self, number: &str, _: &str) -> String {
        format!("{number} in {}", system_name(*self.system))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::System(*self.system)]
    }
}
