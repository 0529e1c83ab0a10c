//! How a cell of each kind is read.

use super::ast::{Expr, Moment, Number};
use crate::values::forms::{Epoch, Layout, Notation};
use crate::values::kind::Kind;
use crate::values::units::Unit;

impl Kind {
    /// Of a date or a time.
    pub fn moment(self, cell: Expr) -> Option<Moment> {
        match self {
            Self::Date { layout, .. } => Some(Moment::ReadDate(cell.into(), 1, layout)),
            Self::Duration | Self::Clock => Some(Moment::ReadDate(cell.into(), 1, Layout::MonthFirst)),
            _ => None,
        }
    }

    /// What such cells are added and ordered by: days for a date or a clock, and hours for a duration.
    pub fn number(self, cell: Expr) -> Number {
        match (self, self.moment(cell.clone())) {
            (Self::Amount { notation, .. }, _) => Number::Amount(cell.into(), notation),
            (Self::Duration, _) => Number::Quantity(cell.into(), 1, Notation::Point, Unit::Hour),
            (_, Some(moment)) => Number::Since(Epoch::Serial1900, moment.into()),
            (_, None) => Number::ReadNumber(cell.into(), 1, Notation::Point),
        }
    }
}
