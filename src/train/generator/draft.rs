//! What a kind of task makes.

use super::dice::Dice;
use crate::lang::Expr;
use crate::run::{Machine, Scope};

/// Separates the cells of a row while it is still one string.
pub const CELL: char = '\u{1}';

/// A row, with its cells still in one string.
#[derive(Clone, Default)]
pub struct Draft {
    pub input: String,
    pub output: String,
}

impl Draft {
    pub fn new(input: impl Into<String>, output: impl Into<String>) -> Self {
        Self { input: input.into(), output: output.into() }
    }

    /// With the output of a program, if it has one.
    pub fn by(program: &Expr, input: String) -> Option<Self> {
        let output = Machine::default().value(program, Scope::row(&input.split(CELL).collect::<Vec<_>>()))?;
        Some(Self { input, output })
    }
}

pub struct Kind {
    /// What `nsps eval` reports it by.
    pub name: &'static str,
    /// How often it is drawn, beside the others.
    pub weight: u32,
    pub make: fn(&mut Dice) -> Vec<Draft>,
}

pub const fn kind(name: &'static str, weight: u32, make: fn(&mut Dice) -> Vec<Draft>) -> Kind {
    Kind { name, weight, make }
}

pub fn rows(rng: &mut Dice, mut row: impl FnMut(&mut Dice) -> Option<Draft>) -> Vec<Draft> {
    (0..rng.rows).filter_map(|_| row(rng)).collect()
}
