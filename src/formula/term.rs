//! The tree of a formula.

use std::ops::{Add, Div, Mul, Sub};
use std::rc::Rc;

use rust_decimal::Decimal;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Text(Rc<str>),
    Number(Decimal),
    Cell(u16),
    /// A range or a constant array, as it is written. The calculator knows nothing of it.
    Reference(Rc<str>),
    /// In the body of a list, the item at hand. The list's array takes its place.
    Item,
    /// The array of the ten digits.
    Digits,
    /// A function or an operator, and about how long it is when printed.
    Call(&'static str, Rc<[Term]>, usize),
}

/// A `ROUND` that only takes off binary's error, and is written as one.
pub const TIDY: &str = "TIDY";

/// `call!("LEFT", text, 3)`. An argument is a term, a text or a number.
macro_rules! call {
    ($name:expr $(, $argument:expr)*) => {
        Term::call($name, vec![$(Term::from($argument)),*])
    };
}
pub(super) use call;

impl From<&str> for Term {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<i64> for Term {
    fn from(number: i64) -> Self {
        Self::Number(number.into())
    }
}

impl From<Decimal> for Term {
    fn from(number: Decimal) -> Self {
        Self::Number(number.normalize())
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

impl Term {
    pub fn call(name: &'static str, arguments: Vec<Term>) -> Self {
        let length = arguments.iter().fold(name.len(), |sum, argument| sum.saturating_add(argument.length() + 1));
        Self::Call(name, arguments.into(), length.min(usize::MAX / 2))
    }

    pub fn length(&self) -> usize {
        match self {
            Self::Text(text) => text.len() + 2,
            Self::Number(number) => number.mantissa().unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1,
            Self::Cell(_) | Self::Item => 2,
            Self::Digits => 21,
            Self::Reference(written) => written.len(),
            Self::Call(.., length) => *length,
        }
    }

    pub fn arguments(&self) -> &[Term] {
        if let Self::Call(_, arguments, _) = self { arguments } else { &[] }
    }

    /// Texts one after another. Neighbouring constants become one.
    pub fn joined(terms: impl IntoIterator<Item = Term>) -> Self {
        let mut parts: Vec<Term> = Vec::new();
        for term in terms {
            let inner = if matches!(term, Self::Call("&", ..)) { term.arguments().to_vec() } else { vec![term] };
            for part in inner {
                match (parts.last_mut(), &part) {
                    (Some(Self::Text(last)), Self::Text(next)) => *last = [&**last, next].concat().into(),
                    _ => parts.push(part),
                }
            }
        }
        match parts.len() {
            0 => "".into(),
            1 => parts.remove(0),
            _ => Self::call("&", parts),
        }
    }

    /// With `new` wherever it has `old`.
    pub fn replacing(&self, old: &Term, new: &Term) -> Term {
        match self {
            _ if self == old => new.clone(),
            Self::Call(name, arguments, _) => {
                Self::call(name, arguments.iter().map(|inner| inner.replacing(old, new)).collect())
            }
            _ => self.clone(),
        }
    }

    /// Without the `TIDY` of what is only added, multiplied or chosen on its way to the result. Nobody sees that error in a cell.
    pub fn untidied(&self) -> Term {
        match (self, self.arguments()) {
            (Self::Call(TIDY, ..), [value, _]) => value.untidied(),
            (Self::Call("IF", ..), [test, then, otherwise]) => call!("IF", test, then.untidied(), otherwise.untidied()),
            (Self::Call(name @ ("+" | "-" | "*" | "/" | "MIN" | "MAX" | "ABS" | "SUM" | "IFERROR"), ..), all) => {
                Self::call(name, all.iter().map(Self::untidied).collect())
            }
            _ => self.clone(),
        }
    }

    /// With what `term_of` gives in the place of each cell.
    pub fn with_cells(&self, term_of: &impl Fn(u16) -> Term) -> Term {
        match self {
            Self::Cell(column) => term_of(*column),
            Self::Call(name, arguments, _) => {
                Self::call(name, arguments.iter().map(|inner| inner.with_cells(term_of)).collect())
            }
            _ => self.clone(),
        }
    }

    /// Whether it, or some term inside it, passes a test.
    pub fn has(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || self.arguments().iter().any(|inner| inner.has(test))
    }

    pub fn calls(&self, names: &[&str]) -> bool {
        self.has(&|term| matches!(term, Self::Call(name, ..) if names.contains(name)))
    }

    /// As what varies, if anything does, and a constant that is added to that.
    fn split(self) -> (Option<Term>, Decimal) {
        match (&self, self.arguments()) {
            (Self::Number(constant), _) => (None, *constant),
            (Self::Call("+", ..), [varying, Self::Number(constant)]) => (Some(varying.clone()), *constant),
            (Self::Call("-", ..), [varying, Self::Number(constant)]) => (Some(varying.clone()), -*constant),
            _ => (Some(self), Decimal::ZERO),
        }
    }

    /// A sum or a difference, with the constants of both sides gathered at its end.
    fn summed(self, operator: &'static str, other: Term) -> Term {
        let ((first, a), (second, b)) = (self.clone().split(), other.clone().split());
        let Some(constant) = (if operator == "+" { a.checked_add(b) } else { a.checked_sub(b) }) else {
            return call!(operator, self, other);
        };
        let varying = match (first, second) {
            (Some(first), Some(second)) if first == second && operator == "-" => return constant.into(),
            (Some(first), Some(second)) => call!(operator, first, second),
            (None, Some(second)) if operator == "-" => return call!("-", constant, second),
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) => return constant.into(),
        };
        match constant.cmp(&Decimal::ZERO) {
            std::cmp::Ordering::Less => call!("-", varying, -constant),
            std::cmp::Ordering::Equal => varying,
            std::cmp::Ordering::Greater => call!("+", varying, constant),
        }
    }

    fn scaled(self, operator: &'static str, other: Term) -> Term {
        if other == 1.into() { self } else { call!(operator, self, other) }
    }
}

impl<T: Into<Term>> Add<T> for Term {
    type Output = Term;
    fn add(self, other: T) -> Term {
        self.summed("+", other.into())
    }
}

impl<T: Into<Term>> Sub<T> for Term {
    type Output = Term;
    fn sub(self, other: T) -> Term {
        self.summed("-", other.into())
    }
}

impl<T: Into<Term>> Mul<T> for Term {
    type Output = Term;
    fn mul(self, other: T) -> Term {
        self.scaled("*", other.into())
    }
}

impl<T: Into<Term>> Div<T> for Term {
    type Output = Term;
    fn div(self, other: T) -> Term {
        self.scaled("/", other.into())
    }
}
