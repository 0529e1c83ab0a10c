//! A rule for a filler's column, with just the columns that it reads.

use std::sync::Arc;

use crate::context::compute::Computed;
use crate::features::purposes::Purpose;
use crate::lang::Expr;
use crate::run::{Code, Machine, Scope};
use crate::table::grid::Grid;

/// A column that a rule can read.
#[derive(Clone)]
pub enum Input {
    Own(usize),
    Context(Arc<Computed>),
}

impl PartialEq for Input {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Own(a), Self::Own(b)) => a == b,
            (Self::Context(a), Self::Context(b)) => a.derived == b.derived,
            _ => false,
        }
    }
}

impl Input {
    pub fn cell<'a>(&'a self, table: &'a Grid, row: usize) -> &'a str {
        match self {
            Self::Own(column) => table.columns[*column].get(row),
            Self::Context(column) => column.texts.get(row),
        }
    }

    pub fn context(&self) -> Option<&Arc<Computed>> {
        if let Self::Context(column) = self { Some(column) } else { None }
    }
}

/// One row's cells in some columns.
pub fn cells<'a>(inputs: &'a [Input], table: &'a Grid, row: usize) -> Vec<&'a str> {
    inputs.iter().map(|input| input.cell(table, row)).collect()
}

/// Each of them once: the own columns in the table's order, and then the others.
pub fn united<'a>(inputs: impl IntoIterator<Item = &'a Input>) -> Vec<Input> {
    let mut all: Vec<Input> = Vec::new();
    for input in inputs {
        if !all.contains(input) {
            all.push(input.clone());
        }
    }
    all.sort_by_key(|input| if let Input::Own(column) = input { *column } else { usize::MAX });
    all
}

#[derive(Clone, PartialEq)]
pub struct Rule {
    /// Its cells are those of `inputs`. It has no exceptions.
    pub expr: Expr,
    pub inputs: Vec<Input>,
}

impl Rule {
    /// From an expression whose cells are those of `inputs`, of which it may read only some.
    pub fn new(expr: &Expr, inputs: &[Input]) -> Self {
        let read = expr.rule().columns(inputs.len());
        let place = |column: usize| read.partition_point(|&other| other < column);
        Self {
            expr: expr.rule().renumbered(inputs.len(), &place),
            inputs: read.iter().map(|&column| inputs[column].clone()).collect(),
        }
    }

    /// Its expression for rows of these columns, among which are its own.
    pub fn over(&self, inputs: &[Input]) -> Expr {
        let place =
            |column: usize| inputs.iter().position(|input| *input == self.inputs[column]).unwrap_or(inputs.len());
        self.expr.renumbered(self.inputs.len(), &place)
    }

    pub fn purposes(&self) -> Vec<Purpose> {
        Purpose::shown_by(&self.expr, self.inputs.iter().filter_map(Input::context).map(|column| &column.derived))
    }

    pub fn outputs(&self, table: &Grid, rows: impl IntoIterator<Item = usize>) -> Vec<Option<String>> {
        let (mut machine, code) = (Machine::default(), Code::of(&self.expr));
        rows.into_iter().map(|row| machine.output(&code, Scope::row(&cells(&self.inputs, table, row)))).collect()
    }

    pub fn output(&self, table: &Grid, row: usize) -> Option<String> {
        self.outputs(table, [row]).pop().flatten()
    }
}

/// What a person sees of an output, to whom no output is a blank.
pub fn seen(output: &Option<String>) -> &str {
    output.as_deref().unwrap_or_default()
}
