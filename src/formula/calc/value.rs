//! What a formula computes, and how one type is taken for another.

use std::rc::Rc;

use rust_decimal::Decimal;

/// The most characters in a cell, or in a text on the way to one.
pub const LONGEST_TEXT: usize = 32_767;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(Rc<str>),
    /// An empty cell.
    Blank,
    Number(f64),
    Truth(bool),
    /// Any of the errors, such as `#VALUE!`.
    Error,
    Array(Rc<[Value]>),
}

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Both spreadsheets give an error.
    Error,
    /// They differ, or could: by their version, their settings or the last bits of a number.
    Unsure,
}

pub type Computed<T = Value> = Result<T, Stop>;

pub fn sure(holds: bool) -> Computed<()> {
    if holds { Ok(()) } else { Err(Stop::Unsure) }
}

pub fn valid(holds: bool) -> Computed<()> {
    if holds { Ok(()) } else { Err(Stop::Error) }
}

/// The result of `work` on a number, if it does not depend on whether 13, 15 or all of its digits are looked at.
pub fn steadily<T: PartialEq>(number: f64, work: impl Fn(Decimal) -> Option<T>) -> Computed<T> {
    sure(number == 0.0 || (1e-9..1e15).contains(&number.abs()))?;
    let exact = Decimal::from_str_exact(&number.to_string()).map_err(|_| Stop::Unsure)?;
    let result = work(exact).ok_or(Stop::Unsure)?;
    let agrees = |digits| exact.round_sf(digits).and_then(&work).as_ref() == Some(&result);
    sure(exact.is_integer() || agrees(15) && agrees(13)).map(|()| result)
}

impl Value {
    pub fn text(&self) -> Computed<Rc<str>> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            Self::Blank => Ok("".into()),
            // Outside this range, one or the other turns to an exponent.
            Self::Number(number) if *number == 0.0 || (1e-4..1e14).contains(&number.abs()) => {
                let shown =
                    steadily(*number, |exact| exact.round_sf(13).filter(|short| Some(*short) == exact.round_sf(15)))?;
                Ok(shown.normalize().to_string().into())
            }
            Self::Error => Err(Stop::Error),
            _ => Err(Stop::Unsure),
        }
    }

    /// Whether a text is taken for a number depends on the settings, so `VALUE` must be used.
    pub fn number(&self) -> Computed<f64> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Blank => Ok(0.0),
            Self::Truth(truth) => Ok(u8::from(*truth).into()),
            Self::Error => Err(Stop::Error),
            _ => Err(Stop::Unsure),
        }
    }

    pub fn whole(&self) -> Computed<i64> {
        let number = self.number()?;
        sure(number.fract() == 0.0 && number.abs() < 2e9).map(|()| number as i64)
    }

    pub fn truth(&self) -> Computed<bool> {
        Ok(self.number()? != 0.0)
    }
}
