//! The steps of a formula, each with its price, its inverse and its operators.
//!
//! Some are several operators that people use as one, such as a change in percent. That makes them cheap, and brings them
//! within reach.

use strum::VariantArray;

use super::window::Window;
use crate::lang::{Function, Number, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Join {
    Times,
    Over,
    Plus,
    Minus,
    /// `a × (1 − b)`
    LessShare,
    /// `a × (1 + b)`
    PlusShare,
    /// `(a − b) / b`
    Growth,
    /// `(a − b) / a`
    Margin,
    /// `a / (a + b)`
    Portion,
    /// `a − b`, but no less than zero.
    Excess,
    Least,
    Greatest,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Unary {
    Abs,
    Square,
    SquareRoot,
    NaturalLog,
    CommonLog,
    Exponential,
}

impl Join {
    pub const LEAST_BITS: f64 = 2.3;
    /// The four plain ones, each with whether a given operand comes first.
    pub const PLAIN_SIDES: [(Self, bool); 6] = [
        (Self::Times, true),
        (Self::Over, true),
        (Self::Over, false),
        (Self::Plus, true),
        (Self::Minus, true),
        (Self::Minus, false),
    ];

    pub fn bits(self) -> f64 {
        match self {
            Self::Times | Self::Over | Self::Plus | Self::Minus => Self::LEAST_BITS,
            Self::LessShare | Self::PlusShare => 3.2,
            Self::Growth => 4.0,
            Self::Margin => 4.8,
            Self::Portion | Self::Excess => 5.5,
            Self::Least | Self::Greatest => 6.0,
            Self::Power => 6.5,
        }
    }

    pub fn commutes(self) -> bool {
        matches!(self, Self::Times | Self::Plus | Self::Least | Self::Greatest)
    }

    /// Whether its second operand is a share of the first.
    pub fn takes_a_share(self) -> bool {
        matches!(self, Self::LessShare | Self::PlusShare)
    }

    #[inline]
    pub fn value(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Times => a * b,
            Self::Over => a / b,
            Self::Plus => a + b,
            Self::Minus => a - b,
            Self::LessShare => a * (1.0 - b),
            Self::PlusShare => a * (1.0 + b),
            Self::Growth => (a - b) / b,
            Self::Margin => (a - b) / a,
            Self::Portion => a / (a + b),
            Self::Excess => Operator::Greatest.of_floats(a - b, 0.0),
            Self::Least => Operator::Least.of_floats(a, b),
            Self::Greatest => Operator::Greatest.of_floats(a, b),
            Self::Power => Operator::Power.of_floats(a, b),
        }
    }

    /// What `a` can be, for the value to lie in a window.
    #[inline]
    pub fn first(self, window: Window, b: f64) -> Window {
        match self {
            Self::Times => window.over(b),
            Self::Over => window.times(b),
            Self::Plus => window.less(b),
            Self::Minus => window.less(-b),
            Self::LessShare => window.over(1.0 - b),
            Self::PlusShare => window.over(1.0 + b),
            Self::Growth => window.less(-1.0).times(b),
            Self::Margin => window.negated().less(-1.0).dividing(b),
            Self::Portion => window.negated().less(-1.0).dividing(b).less(b),
            Self::Excess => window.beside_floor(0.0).less(-b),
            Self::Least => window.negated().beside_floor(-b).negated(),
            Self::Greatest => window.beside_floor(b),
            Self::Power if b == 0.0 => window.less(1.0).over(0.0),
            Self::Power => window.not_negative().mapped(|value| value.powf(b.recip())),
        }
    }

    /// What `b` can be.
    #[inline]
    pub fn second(self, window: Window, a: f64) -> Window {
        match self {
            Self::Times | Self::Plus | Self::Least | Self::Greatest => self.first(window, a),
            Self::Over => window.dividing(a),
            Self::Minus => window.negated().less(-a),
            Self::LessShare => window.over(a).negated().less(-1.0),
            Self::PlusShare => window.over(a).less(1.0),
            Self::Growth => window.less(-1.0).dividing(a),
            Self::Margin => window.negated().less(-1.0).times(a),
            Self::Portion => window.dividing(a).less(a),
            Self::Excess => window.beside_floor(0.0).negated().less(-a),
            Self::Power if a > 0.0 => window.not_negative().mapped(f64::ln).over(a.ln()),
            Self::Power => Window::NOTHING,
        }
    }

    pub fn number(self, a: Number, b: Number) -> Number {
        use Operator::*;
        match self {
            Self::Times => a.with(Times, b),
            Self::Over => a.with(Over, b),
            Self::Plus => a.with(Plus, b),
            Self::Minus => a.with(Minus, b),
            Self::LessShare => a.with(Times, Number::whole(1).with(Minus, b)),
            Self::PlusShare => a.with(Times, Number::whole(1).with(Plus, b)),
            Self::Growth => a.with(Minus, b.clone()).with(Over, b),
            Self::Margin => a.clone().with(Minus, b).with(Over, a),
            Self::Portion => a.clone().with(Over, a.with(Plus, b)),
            Self::Excess => a.with(Minus, b).with(Greatest, Number::whole(0)),
            Self::Least => a.with(Least, b),
            Self::Greatest => a.with(Greatest, b),
            Self::Power => a.with(Power, b),
        }
    }
}

impl Unary {
    pub fn bits(self) -> f64 {
        match self {
            Self::Abs | Self::Square => 4.5,
            Self::SquareRoot | Self::NaturalLog => 5.5,
            Self::CommonLog | Self::Exponential => 6.5,
        }
    }

    fn function(self) -> Option<Function> {
        match self {
            Self::Abs | Self::Square => None,
            Self::SquareRoot => Some(Function::SquareRoot),
            Self::NaturalLog => Some(Function::NaturalLog),
            Self::CommonLog => Some(Function::CommonLog),
            Self::Exponential => Some(Function::Exponential),
        }
    }

    pub fn value(self, x: f64) -> f64 {
        match self.function() {
            Some(function) => function.of_float(x),
            None if self == Self::Abs => x.abs(),
            None => x * x,
        }
    }

    /// What `x` can be. `None` where two values would do.
    pub fn operand(self, window: Window) -> Option<Window> {
        match self {
            Self::Abs | Self::Square => None,
            Self::SquareRoot => Some(window.not_negative().mapped(|value| value * value)),
            Self::NaturalLog => Some(window.mapped(f64::exp)),
            Self::CommonLog => Some(window.mapped(|value| 10f64.powf(value))),
            Self::Exponential => Some(window.not_negative().mapped(f64::ln)),
        }
    }

    pub fn number(self, x: Number) -> Number {
        match self.function() {
            Some(function) => Number::Function(function, x.into()),
            None if self == Self::Abs => Number::Abs(x.into()),
            None => x.with(Operator::Power, Number::whole(2)),
        }
    }
}
