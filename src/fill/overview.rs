//! What a filler needs to know of its table, from one pass over it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::bounds;
use crate::table::grid::Grid;
use crate::table::texts::{Texts, is_blank, spread};
use crate::text::keys::Keys;
use crate::text::shape::outline;
use crate::values::date_reader::find_date;
use crate::values::evidence::DateEvidence;

pub struct Overview {
    /// The rows that stand for the table, in order, each with its weight: all of a short table. Of a long one, rows
    /// spread evenly, and one of each rare shape of each column.
    pub survey: Vec<(usize, f64)>,
    /// For each column, what its cells say about how its dates are written.
    pub evidence: Vec<DateEvidence>,
    /// For each column, how many of its cells are not blank.
    pub filled: Vec<usize>,
}

impl Overview {
    pub fn of(table: &Grid) -> Self {
        Self {
            survey: survey(table),
            evidence: table.columns.iter().map(|column| evidence(column)).collect(),
            filled: table.columns.iter().map(|column| column.iter().filter(|cell| !is_blank(cell)).count()).collect(),
        }
    }
}

fn survey(table: &Grid) -> Vec<(usize, f64)> {
    let rows = table.rows();
    let row_bytes = table.columns.iter().map(|column| column.text().len()).sum::<usize>() / rows.max(1);
    let most = (bounds::SURVEYED_BYTES / row_bytes.max(1)).clamp(bounds::OTHER_ROWS, bounds::OVERVIEW_ROWS);
    if rows <= most {
        return (0..rows).map(|row| (row, 1.0)).collect();
    }
    let even = most - most / bounds::RARE_ONE_IN;
    let mut survey: Vec<(usize, f64)> = spread(rows, even).map(|row| (row, 1.0)).collect();
    let mut rare = Vec::new();
    for column in table.columns.iter().take(bounds::SHAPED_COLUMNS) {
        rare.extend(unseen_shapes(column, &survey[..even]).into_iter().enumerate());
    }
    // Every column's commonest unseen shape comes before any column's second.
    rare.sort_by_key(|(rank, _)| *rank);
    for (_, (row, count)) in rare {
        if survey.len() < most && survey.iter().all(|(other, _)| *other != row) {
            survey.push((row, ((count * even) as f64 / rows as f64).min(1.0)));
        }
    }
    survey.sort_by_key(|(row, _)| *row);
    survey
}

/// The first row and the count of each outline that none of the `seen` rows has, the commonest first.
fn unseen_shapes(column: &Texts, seen: &[(usize, f64)]) -> Vec<(usize, usize)> {
    let mut shapes = FxHashMap::<u64, (usize, usize)>::default();
    for (row, cell) in column.iter().enumerate() {
        let shape = outline(cell.as_bytes());
        if shapes.len() < bounds::ROW_SHAPES || shapes.contains_key(&shape) {
            shapes.entry(shape).or_insert((row, 0)).1 += 1;
        }
    }
    for &(row, _) in seen {
        shapes.remove(&outline(column.get(row).as_bytes()));
    }
    let mut unseen: Vec<(usize, usize)> = shapes.into_values().collect();
    unseen.sort_by_key(|&(row, count)| (Reverse(count), row));
    unseen
}

/// From a sample, and from every cell if the sample has a date.
fn evidence(column: &Texts) -> DateEvidence {
    let (mut evidence, mut keys) = (DateEvidence::default(), Keys::default());
    let mut has_dates = false;
    for cell in spread(column.len(), bounds::OVERVIEW_ROWS).map(|row| column.get(row)) {
        evidence.add(cell, &mut keys);
        has_dates =
            has_dates || cell.len() <= bounds::MEASURED_BYTES && find_date(keys.analyse(cell).keys, 0).is_some();
    }
    if has_dates && column.len() > bounds::OVERVIEW_ROWS {
        for cell in column.iter() {
            evidence.add(cell, &mut keys);
        }
    }
    evidence
}
