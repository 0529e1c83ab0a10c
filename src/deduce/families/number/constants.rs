//! Learns the constants of `x + b`, `a·x`, `x / d` and `a·x + b` from windows.
//!
//! Each row confines a constant to a window. Of the numbers in all those windows, the one with the fewest significant
//! digits is taken.

use rust_decimal::Decimal;

use crate::algebra::join::Join;
use crate::algebra::window::Window;
use crate::bounds;
use crate::lang::{Number, Operator};
use crate::values::arithmetic::roughly;
use crate::values::number::{scaled, significant_digits};

/// Steps with a constant each, to apply to a number in turn.
#[derive(Clone)]
pub struct Line(pub Vec<(Operator, Decimal)>);

impl Line {
    pub fn digits(&self) -> usize {
        self.0.iter().map(|(_, constant)| significant_digits(*constant)).sum()
    }

    pub fn apply(&self, mut number: Number) -> Number {
        for &(operator, constant) in &self.0 {
            number = match operator {
                Operator::Plus if constant.is_sign_negative() => {
                    number.with(Operator::Minus, Number::Constant(-constant))
                }
                _ => number.with(operator, Number::Constant(constant)),
            };
        }
        number
    }
}

/// The multiples of ten to the `power` in a window, the nearest to its middle first.
fn multiples(window: Window, power: i32) -> impl Iterator<Item = Decimal> {
    let step = 10f64.powi(power);
    let middle = (window.low.midpoint(window.high) / step).round();
    let outwards =
        (0..bounds::SLOPES).map(move |turn| middle + f64::from(if turn % 2 == 0 { turn / 2 } else { -turn / 2 - 1 }));
    let inside = outwards.filter(move |count| window.holds(count * step));
    inside.filter_map(move |count| scaled(Decimal::from(count as i64), power)).map(|value| value.normalize())
}

/// The powers of ten whose multiples in a window have up to `CONSTANT_DIGITS` digits, the largest first.
fn powers(window: Window) -> impl Iterator<Item = i32> {
    let size = window.low.abs().max(window.high.abs());
    let count = if window.is_empty() || !size.is_normal() { 0 } else { bounds::CONSTANT_DIGITS };
    (0..count).map(move |digit| size.log10().floor() as i32 - digit)
}

fn roundest(window: Window) -> Option<Decimal> {
    if window.holds(0.0) {
        return Some(Decimal::ZERO);
    }
    powers(window).find_map(|power| multiples(window, power).next())
}

/// What `c` can be, if `x` joined with `c` lies in each row's window.
fn confine(xs: &[f64], windows: &[Window], join: Join) -> Option<Window> {
    let mut allowed = Window::EVERYTHING;
    for (&x, window) in xs.iter().zip(windows) {
        allowed = allowed.meet(join.second(*window, x));
        if allowed.is_empty() {
            return None;
        }
    }
    Some(allowed)
}

/// The lines of one step that take each `x` into its window.
pub fn one_step(xs: &[f64], windows: &[Window]) -> Vec<Line> {
    let constant = |join| roundest(confine(xs, windows, join)?).filter(|constant| !constant.is_zero());
    let mut lines = Vec::new();
    lines.extend(constant(Join::Plus).map(|b| Line(vec![(Operator::Plus, b)])));
    if let Some(a) = constant(Join::Times).filter(|&a| a != Decimal::ONE) {
        // A division is said only where it is the plainer way to say it.
        let d =
            constant(Join::Over).filter(|&d| significant_digits(d) <= significant_digits(a) && d.abs() > Decimal::ONE);
        let same = d.is_some_and(|d| a.checked_mul(d) == Some(Decimal::ONE));
        lines.extend(d.map(|d| Line(vec![(Operator::Over, d)])));
        if !same {
            lines.push(Line(vec![(Operator::Times, a)]));
        }
    }
    lines
}

/// The line `a·x + b` with the fewest digits that does, if `x` varies.
pub fn two_steps(xs: &[f64], windows: &[Window]) -> Option<Line> {
    let mut slopes = Window::EVERYTHING;
    for later in 1..xs.len() {
        for earlier in [0, later - 1] {
            slopes = slopes.meet(windows[later].minus(windows[earlier]).over(xs[later] - xs[earlier]));
        }
        if slopes.is_empty() {
            return None;
        }
    }
    let mut best: Option<Line> = None;
    for a in powers(slopes).flat_map(|power| multiples(slopes, power)).filter(|a| !a.is_zero() && *a != Decimal::ONE) {
        if best.as_ref().is_some_and(|best| best.digits() <= significant_digits(a)) {
            break;
        }
        let products: Vec<f64> = xs.iter().map(|x| x * roughly(a)).collect();
        let Some(b) = confine(&products, windows, Join::Plus).and_then(roundest) else { continue };
        let line = Line(vec![(Operator::Times, a), (Operator::Plus, b)]);
        if best.as_ref().is_none_or(|best| line.digits() < best.digits()) {
            best = Some(line);
        }
    }
    best.filter(|line| !line.0[1].1.is_zero())
}
