//! The roundest number in a window, and the bits that it takes to state.

use rust_decimal::Decimal;

use super::window::Window;
use crate::bounds;
use crate::values::number::scaled;

/// `units` times ten to the `power`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constant {
    units: i64,
    power: i32,
    /// Its last digits, which only keep it in the middle of what the examples allow, and cost nothing.
    free_digits: u8,
}

/// Those of the calendar, the clock and the decimal system, with their bits.
const FAMILIAR: [(Constant, f64); 18] = {
    const fn of(units: i64, power: i32, bits: f64) -> (Constant, f64) {
        (Constant { units, power, free_digits: 0 }, bits)
    }
    [
        of(0, 0, Constant::LEAST_BITS),
        of(1, 0, Constant::LEAST_BITS),
        of(1, 2, 2.5),
        of(1, 3, 3.0),
        of(2, 0, 3.5),
        of(12, 0, 4.0),
        of(1, 1, 4.0),
        of(1, 6, 4.0),
        of(-1, 0, 4.0),
        of(6, 1, 5.0),
        of(24, 0, 5.0),
        of(7, 0, 5.0),
        of(1, 9, 5.5),
        of(365, 0, 5.5),
        of(52, 0, 6.0),
        of(36525, -2, 6.0),
        of(36, 2, 6.5),
        of(876, 1, 7.5),
    ]
};

impl Constant {
    pub const LEAST_BITS: f64 = 2.0;
    pub const ONE: Self = Self { units: 1, power: 0, free_digits: 0 };

    pub fn new(mut units: i64, mut power: i32) -> Self {
        while units != 0 && units % 10 == 0 {
            (units, power) = (units / 10, power + 1);
        }
        Self { units, power: if units == 0 { 0 } else { power }, free_digits: 0 }
    }

    pub fn value(self) -> f64 {
        let scale = 10f64.powi(self.power.abs());
        if self.power < 0 { self.units as f64 / scale } else { self.units as f64 * scale }
    }

    pub fn decimal(self) -> Decimal {
        scaled(self.units.into(), self.power).unwrap_or_default()
    }

    /// Whether it has so many digits that nobody chose it. It then stands for a number that the table does not hold.
    pub fn is_measured(self) -> bool {
        self.units.abs() >= 10_000
    }

    /// The same for its price, but nearer to a value.
    pub fn nearer_to(self, value: f64) -> Self {
        const FURTHER: i32 = 2;
        let nearer = Self::new((value / 10f64.powi(self.power - FURTHER)).round() as i64, self.power - FURTHER);
        Self { free_digits: (self.power - nearer.power).max(0) as u8, ..nearer }
    }

    pub fn negated(self) -> Self {
        Self { units: -self.units, ..self }
    }

    /// By its digits alone. A last 5 is half a digit.
    pub fn plain_bits(self) -> f64 {
        let Some(further) = self.units.unsigned_abs().checked_ilog10() else { return Self::LEAST_BITS };
        let digits = f64::from(further + 1) - f64::from(self.free_digits) - if self.units % 5 == 0 { 0.4 } else { 0.0 };
        let size = f64::from((self.power + further as i32).abs().min(6));
        2.5 + std::f64::consts::LOG2_10 * digits + size / 3.0 + 1.5 * f64::from(u8::from(self.units < 0))
    }

    /// A factor near 1 is stated by how far off that is.
    pub fn bits(self) -> f64 {
        if let Some((_, bits)) = FAMILIAR.iter().find(|(familiar, _)| *familiar == self) {
            return *bits;
        }
        let is_near_one = (-12..0).contains(&self.power) && (0.5..1.5).contains(&self.value());
        let off = || Self::new((self.units - 10i64.pow(self.power.unsigned_abs())).abs(), self.power);
        if is_near_one { self.plain_bits().min(1.0 + off().plain_bits()) } else { self.plain_bits() }
    }
}

/// The one with the fewest digits, where a last 5 counts as half. Of several, the nearest to the middle.
pub fn roundest(window: Window) -> Option<Constant> {
    /// Smaller and larger numbers would not fit a decimal.
    const SIZES: std::ops::Range<f64> = 1e-15..1e15;
    let size = window.low.abs().max(window.high.abs());
    if window.holds(0.0) {
        return Some(Constant::new(0, 0));
    } else if window.is_empty() || !SIZES.contains(&size) {
        return None;
    }
    let top = size.log10().floor() as i32;
    let mut unit = 10f64.powi(top);
    for power in (top - bounds::FITTED_DIGITS..=top).rev() {
        for step in [10, 5] {
            let count = (window.middle() / unit * 10.0 / step as f64).round();
            if window.holds(count * step as f64 * unit / 10.0) {
                return Some(Constant::new(count as i64 * step, power - 1));
            }
        }
        unit /= 10.0;
    }
    None
}

/// The same, unless a familiar one is cheaper. A long one that any window so wide would have held is moved to the middle,
/// where it gets the most rows right. The window must be bounded.
pub fn cheapest(window: Window) -> Option<Constant> {
    let roundest = roundest(Some(window).filter(|window| window.is_bounded())?)?;
    if roundest.is_measured() && 10f64.powi(roundest.power) < 10.0 * window.width() {
        return Some(
            Some(roundest.nearer_to(window.middle())).filter(|nearer| window.holds(nearer.value())).unwrap_or(roundest),
        );
    }
    let familiar = FAMILIAR.iter().find(|(familiar, bits)| window.holds(familiar.value()) && *bits < roundest.bits());
    Some(familiar.map_or(roundest, |(familiar, _)| *familiar))
}
