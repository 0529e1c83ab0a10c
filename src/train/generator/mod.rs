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
mod labels;
mod records;
mod surroundings;
mod tables;
mod template;
mod vocabulary;
pub mod workbooks;

use fastrand::Rng;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use self::dice::Dice;
use self::draft::{CELL, Kind};

/// The rows that are drawn for a short column.
const ROWS: usize = 22;
/// A column has at least so many distinct rows, each shorter than so many bytes.
const FEWEST_ROWS: usize = 6;
const ROW_BYTES: usize = 240;
/// The percentage of wild columns in which some rows, if any are unlike the first, have a rule of their own. It sets how
/// far the judge trusts a rule on rows of a kind that no example shows.
const SECOND_RULES: u32 = 26;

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

fn draw_kind(rng: &mut Rng, kinds: impl Iterator<Item = &'static Kind>) -> &'static Kind {
    dice::weighted(rng, &kinds.map(|kind| (kind.weight, kind)).collect::<Vec<_>>())
}

/// A short column of a kind that is drawn by its weight.
pub fn column(rng: &mut Rng) -> Column {
    let kind = draw_kind(rng, kinds::all());
    in_a_table(column_of(kind, rng, ROWS), rng)
}

/// A column as a host might bring it: of any length, and now and then beyond the language.
pub fn wild_column(rng: &mut Rng) -> Column {
    let kind =
        if dice::chance(rng, 4) { draw_kind(rng, kinds::beyond::KINDS.iter()) } else { draw_kind(rng, kinds::all()) };
    let rows = dice::weighted(rng, &[(120, ROWS), (40, 60), (9, 250), (1, 2500)]);
    let mut column = column_of(kind, rng, rows);
    if rows > ROWS && rng.bool() {
        let mut thinned = column.rows.clone();
        tables::make_odd_rows_rare(rng, &mut thinned);
        if thinned.len() >= FEWEST_ROWS {
            column.rows = thinned;
        }
    }
    column = in_a_table(column, rng);
    if dice::chance(rng, SECOND_RULES) {
        tables::add_a_second_rule(rng, &mut column.rows);
    }
    column
}

fn in_a_table(mut column: Column, rng: &mut Rng) -> Column {
    // Some kinds read every cell of the row.
    let reads_all = ["lists/filled-cells", "quantities/total"].contains(&column.kind);
    if dice::chance(rng, 8) && !reads_all {
        tables::widen(rng, &mut column.rows);
    }
    match rng.u8(..100) {
        ..8 => tables::lead_with_a_coincidence(&mut column.rows),
        8..22 => tables::lead_with_the_plainest(&mut column.rows),
        _ => {}
    }
    column
}

/// One column of every kind.
#[cfg(test)]
pub fn one_of_each(rng: &mut Rng) -> Vec<Column> {
    kinds::all().map(|kind| column_of(kind, rng, ROWS)).collect()
}

/// Its outputs are not all empty.
fn column_of(kind: &Kind, rng: &mut Rng, count: usize) -> Column {
    loop {
        let mut rows: Vec<Row> = Vec::new();
        let mut seen = FxHashSet::default();
        for draft in (kind.make)(&mut Dice::new(rng, count)).into_iter().filter(|draft| draft.input.len() < ROW_BYTES) {
            let inputs: Vec<String> = draft.input.split(CELL).map(str::to_owned).collect();
            if rows.first().is_none_or(|first| first.inputs.len() == inputs.len()) && seen.insert(draft.input) {
                rows.push(Row { inputs, output: draft.output });
            }
        }
        if rows.len() >= FEWEST_ROWS && rows.iter().any(|row| !row.output.is_empty()) {
            return Column { kind: kind.name, rows };
        }
    }
}
