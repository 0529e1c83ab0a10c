//! A specification of a number: on each row, the window of values that would be written as the output is.

use rust_decimal::Decimal;

use crate::algebra::window::Window;
use crate::values::arithmetic::roughly;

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
        let windows =
            values.iter().enumerate().map(|(row, &value)| Window::around(roughly(value), margins(row))).collect();
        Self { values, windows }
    }

    pub fn distinct_values(&self) -> usize {
        (0..self.values.len()).filter(|&row| !self.values[..row].contains(&self.values[row])).count()
    }

    /// How many decimal digits the outputs pin down. A computation with fewer in its constants is no mere fit.
    pub fn digits(&self) -> f64 {
        let firsts = (0..self.values.len()).filter(|&row| !self.values[..row].contains(&self.values[row]));
        firsts
            .map(|row| {
                (1.0 + roughly(self.values[row]).abs() / (self.windows[row].high - self.windows[row].low)).log10()
            })
            .sum()
    }
}
