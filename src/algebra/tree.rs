//! What the search is given, and the formulas that it gives back.

use super::constants::Constant;
use super::join::{Join, Unary};
use crate::lang::{Expr, Notation, Number};

/// A number that a row has.
pub struct Term {
    pub number: Number,
    /// One for each row of the sample. It is zero on the rows among the `gaps`, where the number is undefined.
    pub values: Vec<f64>,
    pub gaps: u64,
    pub bits: f64,
    /// The column that it is made from, with the bits of choosing that. A formula pays those only once.
    pub about: Option<(usize, f64)>,
    /// Whether it is just a cell of the row.
    pub is_a_cell: bool,
}

/// A text that has only a few values.
pub struct Labels {
    pub text: Expr,
    pub values: Vec<String>,
    pub bits: f64,
}

#[derive(Default)]
pub struct Materials {
    /// The rows of the sample, at most 64.
    pub rows: usize,
    pub terms: Vec<Term>,
    pub labels: Vec<Labels>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Term(usize),
    Constant(Constant),
    Join(Box<Tree>, Join, Box<Tree>),
    Unary(Unary, Box<Tree>),
    /// By the place of some labels, a constant for each.
    Rates(usize, Vec<(String, Constant)>),
}

impl Term {
    /// Of values that are not numbers where it is undefined.
    pub fn new(number: Number, mut values: Vec<f64>, bits: f64) -> Self {
        let mut gaps = 0;
        for (row, value) in values.iter_mut().enumerate().filter(|(_, value)| !value.is_finite()) {
            (gaps, *value) = (gaps | 1 << row, 0.0);
        }
        Self { number, values, gaps, bits, about: None, is_a_cell: false }
    }
}

impl Tree {
    /// Adding a negative constant is written as taking one away, and a factor of one is left out.
    pub fn joined(self, join: Join, other: Tree) -> Tree {
        match (join, other) {
            (Join::Plus, Tree::Constant(added)) if added.value() < 0.0 => {
                self.joined(Join::Minus, Tree::Constant(added.negated()))
            }
            (Join::Times, Tree::Constant(Constant::ONE)) => self,
            (_, other) => Tree::Join(self.into(), join, other.into()),
        }
    }

    pub fn value(&self, materials: &Materials, row: usize) -> f64 {
        match self {
            Self::Term(term) => materials.terms[*term].values[row],
            Self::Constant(constant) => constant.value(),
            Self::Join(a, join, b) => join.value(a.value(materials, row), b.value(materials, row)),
            Self::Unary(unary, x) => unary.value(x.value(materials, row)),
            Self::Rates(labels, rates) => {
                let rate = rates.iter().find(|(label, _)| *label == materials.labels[*labels].values[row]);
                rate.map_or(f64::NAN, |(_, rate)| rate.value())
            }
        }
    }

    /// With something else in the place of a term.
    pub fn replacing(&self, term: usize, new: &Tree) -> Tree {
        match self {
            Self::Term(own) if *own == term => new.clone(),
            Self::Join(a, join, b) => Self::Join(a.replacing(term, new).into(), *join, b.replacing(term, new).into()),
            Self::Unary(unary, x) => Self::Unary(*unary, x.replacing(term, new).into()),
            other => other.clone(),
        }
    }

    /// The places of its terms, with repeats.
    pub fn terms(&self) -> Vec<usize> {
        match self {
            Self::Term(term) => vec![*term],
            Self::Constant(_) | Self::Rates(..) => Vec::new(),
            Self::Join(a, _, b) => [a.terms(), b.terms()].concat(),
            Self::Unary(_, x) => x.terms(),
        }
    }

    /// Whether it has no value on a row, unless its terms' gaps count as zero, or even then.
    pub fn may_be_undefined(&self, materials: &Materials, row: usize) -> bool {
        self.terms().iter().any(|&term| materials.terms[term].gaps >> row & 1 == 1)
            || !self.value(materials, row).is_finite()
    }

    /// A term that `is_zeroed` counts as zero where it is undefined.
    pub fn number(&self, materials: &Materials, is_zeroed: &dyn Fn(usize) -> bool) -> Number {
        match self {
            Self::Term(term) if is_zeroed(*term) => materials.terms[*term].number.clone().otherwise(Number::whole(0)),
            Self::Term(term) => materials.terms[*term].number.clone(),
            Self::Constant(constant) => Number::Constant(constant.decimal()),
            Self::Join(a, join, b) => join.number(a.number(materials, is_zeroed), b.number(materials, is_zeroed)),
            Self::Unary(unary, x) => unary.number(x.number(materials, is_zeroed)),
            Self::Rates(labels, rates) => {
                let table = rates.iter().map(|(label, rate)| (label.clone(), rate.decimal().to_string())).collect();
                Number::Amount(Expr::Lookup(materials.labels[*labels].text.boxed(), table).into(), Notation::Point)
            }
        }
    }
}
