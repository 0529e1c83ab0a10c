//! The median and the deviation of numbers that come one at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rust_decimal::Decimal;

use crate::lang::{Aggregate, Function};
use crate::values::arithmetic::{from_float, roughly};

#[derive(Clone, Default)]
pub struct Spread {
    /// The lower half has the middle one, if there is one.
    lower: BinaryHeap<Decimal>,
    upper: BinaryHeap<Reverse<Decimal>>,
    /// Welford's running mean, and the sum of the squares of the distances from it.
    mean: f64,
    squares: f64,
}

impl Spread {
    fn count(&self) -> usize {
        self.lower.len() + self.upper.len()
    }

    pub fn add(&mut self, number: Decimal) {
        self.lower.push(number);
        self.upper.extend(self.lower.pop().map(Reverse));
        if self.upper.len() > self.lower.len() {
            self.lower.extend(self.upper.pop().map(|Reverse(least)| least));
        }
        let distance = roughly(number) - self.mean;
        self.mean += distance / self.count() as f64;
        self.squares += distance * (roughly(number) - self.mean);
    }

    pub fn median(&self) -> Option<Decimal> {
        let above = self.upper.peek().filter(|_| self.upper.len() == self.lower.len()).map(|Reverse(least)| least);
        Aggregate::Mean.of(self.lower.peek().into_iter().chain(above).copied().map(Some))
    }

    pub fn deviation(&self) -> Option<Decimal> {
        from_float(Function::SquareRoot.of_float(self.squares / self.count().checked_sub(1)? as f64))
    }
}
