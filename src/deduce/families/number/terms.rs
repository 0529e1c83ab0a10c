//! The terms that a number is explained by: a number of the pool, or two joined by an operator.

use std::rc::Rc;

use rust_decimal::Decimal;

use crate::algebra::window::Window;
use crate::deduce::rows::RowSet;
use crate::deduce::views::pool::NumberView;
use crate::lang::{Number, Operator};
use crate::values::arithmetic::roughly;

pub const OPERATORS: [Operator; 4] = [Operator::Minus, Operator::Over, Operator::Plus, Operator::Times];

/// A number of the pool, on the active rows.
pub struct Operand {
    pub view: Rc<NumberView>,
    pub exact: Vec<Decimal>,
    pub floats: Vec<f64>,
}

impl Operand {
    pub fn new(view: &Rc<NumberView>, rows: RowSet) -> Option<Self> {
        let exact = view.on(rows)?;
        Some(Self { view: view.clone(), floats: exact.iter().copied().map(roughly).collect(), exact })
    }
}

#[derive(Clone, Copy)]
pub enum Term<'a> {
    One(&'a Operand),
    Pair(&'a Operand, Operator, &'a Operand),
}

impl Term<'_> {
    #[inline]
    pub fn float(self, row: usize) -> f64 {
        match self {
            Self::One(a) => a.floats[row],
            Self::Pair(a, operator, b) => operator.of_floats(a.floats[row], b.floats[row]),
        }
    }

    pub fn exact(self, row: usize) -> Option<Decimal> {
        match self {
            Self::One(a) => Some(a.exact[row]),
            Self::Pair(a, operator, b) => operator.apply(a.exact[row], b.exact[row]),
        }
    }

    pub fn number(self) -> Number {
        match self {
            Self::One(a) => a.view.expr.clone(),
            Self::Pair(a, operator, b) => a.view.expr.clone().with(operator, b.view.expr.clone()),
        }
    }

    #[inline]
    pub fn fits(self, windows: &[Window]) -> bool {
        windows.iter().enumerate().all(|(row, window)| window.holds(self.float(row)))
    }
}

/// Every pair of different operands. Sums and products are taken one way round.
pub fn pairs(operands: &[Operand]) -> Vec<Term<'_>> {
    let mut pairs = Vec::new();
    for (i, a) in operands.iter().enumerate() {
        for (j, b) in operands.iter().enumerate().filter(|&(j, b)| i != j && (a.exact != b.exact || a.exact.len() == 1))
        {
            let operators = if i < j { &OPERATORS[..] } else { &OPERATORS[..2] };
            pairs.extend(operators.iter().map(|&operator| Term::Pair(a, operator, b)));
        }
    }
    pairs
}
