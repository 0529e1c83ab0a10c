//! Arithmetic as it is written by hand: with its signs, and with brackets only where they are needed.

use super::speaker::Speaker;
use crate::lang::{Expr, Number, Operator};

/// How tightly a number's words hold together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    /// Words of their own, such as "the sum of Sales over all rows".
    Phrase,
    Sum,
    Product,
    /// A name or a constant, perhaps with a remark in brackets.
    Single,
}

fn is_zero(number: &Number) -> bool {
    *number == Number::whole(0)
}

/// The number of which this is the percent, if it says so.
pub fn before_percent(number: &Number) -> Option<&Number> {
    match number {
        Number::Scale(inner, 2) => Some(inner),
        Number::Arithmetic(inner, Operator::Times, factor) if **factor == Number::whole(100) => Some(inner),
        Number::Arithmetic(factor, Operator::Times, inner) if **factor == Number::whole(100) => Some(inner),
        _ => None,
    }
}

impl Speaker<'_> {
    fn binding(&self, number: &Number, words: &str) -> Binding {
        let is_a_name = |source: &Expr| match *source {
            Expr::Cell(column) if usize::from(column) < self.columns => words.starts_with(&self.column(column)),
            _ => words.ends_with(')') && !words.starts_with("the "),
        };
        match number {
            Number::Arithmetic(_, Operator::Plus | Operator::Minus, _) => Binding::Sum,
            Number::Arithmetic(_, Operator::Times | Operator::Over, _) | Number::Scale(..) => Binding::Product,
            Number::Constant(_) => Binding::Single,
            Number::ReadNumber(source, ..) | Number::Amount(source, _) if is_a_name(source) => Binding::Single,
            Number::Otherwise(first, _) if matches!(**first, Number::Amount(..)) => self.binding(first, words),
            _ => Binding::Phrase,
        }
    }

    /// In brackets, unless it holds together at least so tightly.
    pub fn operand(&self, number: &Number, least: Binding) -> String {
        let words = self.number(number);
        if self.binding(number, &words) >= least { words } else { format!("({words})") }
    }

    /// A number that is no part of another. One division by a constant needs no brackets, and reads better in words.
    pub fn result(&self, number: &Number) -> String {
        match number {
            Number::Arithmetic(a, Operator::Over, b)
                if matches!(**b, Number::Constant(_)) && self.binding(a, &self.number(a)) == Binding::Single =>
            {
                format!("{} divided by {}", self.number(a), self.number(b))
            }
            _ => self.number(number),
        }
    }

    pub fn arithmetic(&self, a: &Number, operator: Operator, b: &Number) -> String {
        use Binding::*;
        let signed = |sign: &str, left: Binding, right: Binding| {
            format!("{} {sign} {}", self.operand(a, left), self.operand(b, right))
        };
        let among = |which: &str| format!("the {which} of {} and {}", self.operand(a, Sum), self.operand(b, Sum));
        match (a, operator, b) {
            (Number::Arithmetic(amount, Operator::Minus, limit), Operator::Greatest, zero)
            | (zero, Operator::Greatest, Number::Arithmetic(amount, Operator::Minus, limit))
                if is_zero(zero) =>
            {
                format!("the part of {} above {}", self.operand(amount, Sum), self.operand(limit, Product))
            }
            (_, Operator::Least, Number::Constant(cap)) => format!("{}, but at most {cap}", self.operand(a, Sum)),
            (_, Operator::Greatest, Number::Constant(floor)) => {
                format!("{}, but at least {floor}", self.operand(a, Sum))
            }
            (_, Operator::Least, _) => among("lesser"),
            (_, Operator::Greatest, _) => among("greater"),
            (_, Operator::Plus, _) => signed("+", Sum, Sum),
            (_, Operator::Minus, _) => signed("−", Sum, Product),
            (_, Operator::Times, _) => signed("×", Product, Product),
            (_, Operator::Over, _) => signed("÷", Product, Single),
            (_, Operator::Power, _) => signed("to the power of", Single, Single),
        }
    }
}
