//! A specification of a number: on each row, the window of values that would be written as the output is.
//!
//! Windows are in floating point, for speed, and a little too wide. The interpreter checks what fits them.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use crate::lang::Operator;

/// More than the relative error of a few steps in floating point.
const SLACK: f64 = 1e-12;

pub fn float(value: Decimal) -> f64 {
    value.mantissa().to_f64().unwrap_or(f64::NAN) / 10f64.powi(value.scale() as i32)
}

#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub low: f64,
    pub high: f64,
}

impl Window {
    pub const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    const NOTHING: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    fn spanning(a: f64, b: f64) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    #[inline]
    pub fn holds(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn minus(self, other: Self) -> Self {
        Self { low: self.low - other.high, high: self.high - other.low }
    }

    /// What `x` can be, if `x operator y` lies in this window.
    pub fn left_of(self, operator: Operator, y: f64) -> Self {
        match operator {
            Operator::Plus => Self { low: self.low - y, high: self.high - y },
            Operator::Minus => Self { low: self.low + y, high: self.high + y },
            Operator::Times if y == 0.0 && self.holds(0.0) => Self::EVERYTHING,
            _ if y == 0.0 => Self::NOTHING,
            Operator::Times => Self::spanning(self.low / y, self.high / y),
            Operator::Over => Self::spanning(self.low * y, self.high * y),
            Operator::Least | Operator::Greatest | Operator::Power => Self::NOTHING,
        }
    }

    /// What `x` can be, if `y operator x` lies in this window.
    pub fn right_of(self, y: f64, operator: Operator) -> Self {
        match operator {
            Operator::Plus | Operator::Times => self.left_of(operator, y),
            Operator::Minus => Self { low: y - self.high, high: y - self.low },
            Operator::Over if self.holds(0.0) => Self::EVERYTHING,
            Operator::Over => Self::spanning(y / self.low, y / self.high),
            Operator::Least | Operator::Greatest | Operator::Power => Self::NOTHING,
        }
    }
}

/// One entry for each active row.
pub struct Target {
    /// As the outputs show them.
    pub values: Vec<Decimal>,
    pub windows: Vec<Window>,
}

impl Target {
    /// Values that are rounded to the places that they show.
    pub fn rounded(values: Vec<Decimal>) -> Self {
        let halves: Vec<f64> = values.iter().map(|value| 0.5 * 10f64.powi(-(value.scale() as i32))).collect();
        Self::within(values, |row| [halves[row]; 2])
    }

    /// `margins` says how far below and above a row's value the true one can lie.
    pub fn within(values: Vec<Decimal>, margins: impl Fn(usize) -> [f64; 2]) -> Self {
        let mut windows = Vec::new();
        for (row, value) in values.iter().copied().map(float).enumerate() {
            let [below, above] = margins(row).map(|margin| margin + SLACK * (margin + value.abs()));
            windows.push(Window { low: value - below, high: value + above });
        }
        Self { values, windows }
    }

    pub fn distinct_values(&self) -> usize {
        (0..self.values.len()).filter(|&row| !self.values[..row].contains(&self.values[row])).count()
    }

    /// How many decimal digits the outputs pin down. A computation with fewer in its constants is no mere fit.
    pub fn digits(&self) -> f64 {
        let firsts = (0..self.values.len()).filter(|&row| !self.values[..row].contains(&self.values[row]));
        firsts
            .map(|row| (1.0 + float(self.values[row]).abs() / (self.windows[row].high - self.windows[row].low)).log10())
            .sum()
    }
}
