//! The values that would be written as an output is. That of "41.4%" is from 0.4135 to 0.4145.
//!
//! Windows are in floating point, for speed, and a little too wide. The runner checks what fits them.

/// More than the relative error of a few steps in floating point.
const SLACK: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub low: f64,
    pub high: f64,
}

impl Window {
    pub const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const NOTHING: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    /// From so far below a value to so far above it.
    pub fn around(value: f64, margins: [f64; 2]) -> Self {
        let [below, above] = margins.map(|margin| margin + SLACK * (margin + value.abs()));
        Self { low: value - below, high: value + above }
    }

    #[inline]
    pub fn holds(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_empty(self) -> bool {
        !self.low.le(&self.high)
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// The bits that it takes to spell out a value so closely.
    pub fn bits(self) -> f64 {
        (1.0 + self.middle().abs() / self.width()).log2()
    }

    pub fn meet(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::NOTHING;
        }
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn minus(self, other: Self) -> Self {
        Self { low: self.low - other.high, high: self.high - other.low }
    }

    /// Its values after a change that only rises, or only falls.
    #[inline]
    pub fn mapped(self, change: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (change(self.low), change(self.high));
        if self.is_empty() || a.is_nan() || b.is_nan() { Self::NOTHING } else { Self { low: a.min(b), high: a.max(b) } }
    }

    /// What `x` can be, if `x + y` lies in this window.
    #[inline]
    pub fn less(self, y: f64) -> Self {
        self.mapped(|value| value - y)
    }

    /// The same, for `x * y`.
    #[inline]
    pub fn over(self, y: f64) -> Self {
        match y {
            0.0 if self.holds(0.0) => Self::EVERYTHING,
            0.0 => Self::NOTHING,
            _ => self.mapped(|value| value / y),
        }
    }

    /// For `x / y`.
    #[inline]
    pub fn times(self, y: f64) -> Self {
        if y == 0.0 { Self::NOTHING } else { self.mapped(|value| value * y) }
    }

    /// For `y / x`.
    #[inline]
    pub fn dividing(self, y: f64) -> Self {
        match y {
            _ if self.holds(0.0) => Self::EVERYTHING,
            0.0 => Self::NOTHING,
            _ => self.mapped(|value| y / value),
        }
    }

    /// For the greater of `x` and `y`.
    pub fn beside_floor(self, y: f64) -> Self {
        match y {
            _ if y > self.high => Self::NOTHING,
            _ if y >= self.low => Self { low: f64::NEG_INFINITY, ..self },
            _ => self,
        }
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    pub fn not_negative(self) -> Self {
        self.meet(Self { low: 0.0, high: f64::INFINITY })
    }
}
