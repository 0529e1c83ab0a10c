//! `NumberRange`: the range that holds a number.

use crate::lang::ast::InRange;
use crate::lang::leaf::{NumberLeaf, Parameter};
use rust_decimal::Decimal;

impl NumberLeaf for InRange<'_> {
    fn write(&self, number: Decimal, out: &mut String) -> Option<()> {
        let [low, high] = self.bucket.ends(number)?;
        self.format.write(low, out)?;
        out.push_str(self.between);
        self.format.write(high, out)
    }

    fn words(&self, number: &str, like: &str) -> String {
        format!("the range of {} that holds {number}{like}", self.bucket.step)
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![
            Parameter::Bucket(self.bucket),
            Parameter::Separator(self.between),
            Parameter::Step(self.bucket.step),
            Parameter::Format(self.format),
        ]
    }
}
