//! The product model's prior: what people's columns hold, and what people ask of them. All of it is invented.
//!
//! A column is of one named kind of task. The [`kinds`] are built from [`template`]s of [`atoms`].

mod amounts;
mod ask;
mod atoms;
mod calendar;
mod dice;
mod draft;
mod kinds;
mod records;
mod surroundings;
mod template;

use fastrand::Rng;
use serde::Deserialize;

use self::draft::{CELL, Kind};

/// A column has at least so many distinct rows, each shorter than so many bytes.
const FEWEST_ROWS: usize = 6;
const ROW_BYTES: usize = 240;

/// A row's cells and its output.
#[derive(Clone, Debug, Deserialize)]
pub struct Row {
    /// The cells.
    pub inputs: Vec<String>,
    /// The output that a person wants.
    pub output: String,
}

impl Row {
    /// The cells, as the API takes them.
    pub fn cells(&self) -> Vec<&str> {
        self.inputs.iter().map(String::as_str).collect()
    }
}

pub struct Column {
    pub kind: &'static str,
    pub rows: Vec<Row>,
}

/// A column of a kind that is drawn by its weight.
pub fn column(rng: &mut Rng) -> Column {
    let weights: Vec<(u32, &Kind)> = kinds::all().map(|kind| (kind.weight, kind)).collect();
    let kind = dice::weighted(rng, &weights);
    column_of(kind, rng)
}

/// One column of every kind.
#[cfg(test)]
pub fn one_of_each(rng: &mut Rng) -> Vec<Column> {
    kinds::all().map(|kind| column_of(kind, rng)).collect()
}

/// Its outputs are not all empty.
fn column_of(kind: &Kind, rng: &mut Rng) -> Column {
    loop {
        let mut rows: Vec<Row> = Vec::new();
        for draft in (kind.make)(rng).into_iter().filter(|draft| draft.input.len() < ROW_BYTES) {
            let inputs: Vec<String> = draft.input.split(CELL).map(str::to_owned).collect();
            if rows.iter().all(|other| other.inputs != inputs && other.inputs.len() == inputs.len()) {
                rows.push(Row { inputs, output: draft.output });
            }
        }
        if rows.len() >= FEWEST_ROWS && rows.iter().any(|row| !row.output.is_empty()) {
            return Column { kind: kind.name, rows };
        }
    }
}
