//! Whole jobs as a filler meets them: a table, perhaps other tables, and the column that a person wants.
//!
//! A job is a generated column, or is set on a [`sheet`] that is real or an invented [`ledger`]: as a job on each
//! [`row`], as one that needs [`context`], which may be [`composed`] of several steps, or as one that is [`calculated`].
//! Some are real jobs.

mod applied;
mod calculated;
mod composed;
mod context;
mod decided;
mod draft;
mod figures;
pub mod headers;
mod ledger;
mod row;
pub mod sheet;
mod timed;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use self::sheet::{Assignment, Sheet};
use super::dice::{chance, weighted};
use super::{Row, tables, wild_column};

#[derive(Clone, Copy)]
enum Setting {
    Column,
    RowJob,
    ContextJob,
    Calculation,
}

/// `real` are real tables to set jobs on, and `jobs` real jobs. There may be none of either.
pub fn workbook(rng: &mut Rng, real: &[Sheet], jobs: &[Assignment]) -> Assignment {
    if let Some(job) = rng.choice(jobs).filter(|_| chance(rng, 9)) {
        return shuffled(rng, job);
    }
    let setting = weighted(
        rng,
        &[(18, Setting::Column), (23, Setting::RowJob), (21, Setting::ContextJob), (38, Setting::Calculation)],
    );
    loop {
        let sheet = |rng: &mut Rng, percent_real: u32| {
            if !real.is_empty() && chance(rng, percent_real) { real_sheet(rng, real) } else { ledger::ledger(rng) }
        };
        let drawn = match setting {
            Setting::Column => Some(of_a_column(rng)),
            Setting::RowJob => row::job(&mut rng.fork(), sheet(rng, 85)),
            Setting::ContextJob => context::job(&mut rng.fork(), sheet(rng, 25)),
            Setting::Calculation => {
                let of_a_job = rng.choice(jobs).filter(|_| chance(rng, 40)).map(|job| job.own.excerpt(rng));
                calculated::job(&mut rng.fork(), of_a_job.unwrap_or_else(|| sheet(rng, 20)))
            }
        };
        let Some(mut drawn) = drawn.filter(is_worth_doing) else { continue };
        if !matches!(setting, Setting::Column) && chance(rng, 4) {
            add_a_second_rule(rng, &mut drawn);
        }
        // A host passes the tables that it has, whether the job needs them or not.
        if chance(rng, if matches!(setting, Setting::ContextJob | Setting::Calculation) { 14 } else { 5 }) {
            let related = drawn.own.key(rng).filter(|_| rng.bool()).map(|key| ledger::details(rng, &drawn.own, key));
            let place = rng.usize(..=drawn.others.len());
            drawn.others.insert(place, related.unwrap_or_else(|| ledger::ledger(rng)));
        }
        if is_worth_doing(&drawn) {
            return drawn;
        }
    }
}

/// Real jobs are few, so their rows often come in another order.
fn shuffled(rng: &mut Rng, job: &Assignment) -> Assignment {
    let mut rows: Vec<usize> = (0..job.outputs.len()).collect();
    if job.takes_any_order && chance(rng, 70) {
        rng.shuffle(&mut rows);
    }
    Assignment {
        own: job.own.with_rows(&rows),
        outputs: rows.iter().map(|&row| job.outputs[row].clone()).collect(),
        ..job.clone()
    }
}

/// A job on each row of one of the `real` tables, with up to so many different rows. The first has an output.
pub fn real_column(rng: &mut Rng, real: &[Sheet], most_rows: usize) -> Vec<Row> {
    /// Wider rows are slow to search, and teach little more.
    const ROW_BYTES: usize = 160;
    loop {
        let Some(drawn) = row::job(&mut rng.fork(), real_sheet(rng, real)).filter(is_worth_doing) else { continue };
        let mut rows = rows_of(&drawn);
        let mut seen = FxHashSet::default();
        rows.retain(|row| seen.insert(row.inputs.clone()));
        rows.drain(..rows.iter().position(|row| !row.output.is_empty()).unwrap_or(rows.len()));
        let step = rows.len().div_ceil(most_rows).max(1);
        let rows: Vec<Row> = rows.into_iter().step_by(step).collect();
        let bytes: usize = rows.iter().flat_map(|row| &row.inputs).map(String::len).sum();
        if rows.len() >= super::FEWEST_ROWS && bytes <= ROW_BYTES * rows.len() {
            return rows;
        }
    }
}

/// A part of a real table. Long tables come more often, since those have the most kinds of row.
fn real_sheet(rng: &mut Rng, real: &[Sheet]) -> Sheet {
    const USUAL_ROWS: usize = 400;
    let weights: Vec<(u32, &Sheet)> =
        real.iter().map(|table| (table.rows().div_ceil(USUAL_ROWS) as u32, table)).collect();
    weighted(rng, &weights).excerpt(rng)
}

fn rows_of(job: &Assignment) -> Vec<Row> {
    job.outputs.iter().enumerate().map(|(at, output)| Row { inputs: job.own.row(at), output: output.clone() }).collect()
}

/// Whether it has enough rows, and its outputs vary and are no column's copy.
fn is_worth_doing(workbook: &Assignment) -> bool {
    const FEWEST_ROWS: usize = 5;
    const LONGEST_OUTPUT: usize = 200;
    let Assignment { own, outputs, .. } = workbook;
    outputs.len() >= FEWEST_ROWS
        && outputs.iter().min() != outputs.iter().max()
        && outputs.iter().all(|output| output.len() <= LONGEST_OUTPUT)
        && own.columns.iter().all(|column| column != outputs)
}

fn of_a_column(rng: &mut Rng) -> Assignment {
    let mut rows = wild_column(rng).rows;
    // Many real columns are short.
    if chance(rng, 35) {
        rows.truncate(rng.usize(6..16));
    }
    let columns: Vec<Vec<String>> =
        (0..rows[0].inputs.len()).map(|at| rows.iter().map(|row| row.inputs[at].clone()).collect()).collect();
    let own = Sheet { names: vec![String::new(); columns.len()], columns };
    Assignment::new(own, Vec::new(), rows.into_iter().map(|row| row.output).collect())
}

fn add_a_second_rule(rng: &mut Rng, workbook: &mut Assignment) {
    let mut rows = rows_of(workbook);
    tables::add_a_second_rule(rng, &mut rows);
    workbook.outputs = rows.into_iter().map(|row| row.output).collect();
}
