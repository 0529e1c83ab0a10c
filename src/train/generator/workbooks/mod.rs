//! Whole jobs as a filler meets them: a table, perhaps other tables, and the column that a person wants.
//!
//! A job is a generated column, or is set on a [`sheet`] that is real or an invented [`ledger`]: as a job on each
//! [`row`], or as one that needs [`context`], which may be [`composed`] of several steps.

mod composed;
mod context;
mod draft;
mod ledger;
mod row;
pub mod sheet;

use fastrand::Rng;

use self::sheet::{Assignment, Sheet};
use super::dice::{chance, weighted};
use super::{Row, tables, wild_column};

#[derive(Clone, Copy)]
enum Setting {
    Column,
    RowJob,
    ContextJob,
}

/// `real` are real tables to set jobs on. There may be none.
pub fn workbook(rng: &mut Rng, real: &[Sheet]) -> Assignment {
    let setting = weighted(rng, &[(28, Setting::Column), (38, Setting::RowJob), (34, Setting::ContextJob)]);
    loop {
        let sheet = |rng: &mut Rng, percent_real: u32| match rng.choice(real) {
            Some(table) if chance(rng, percent_real) => table.excerpt(rng),
            _ => ledger::ledger(rng),
        };
        let drawn = match setting {
            Setting::Column => Some(of_a_column(rng)),
            Setting::RowJob => row::job(&mut rng.fork(), sheet(rng, 85)),
            Setting::ContextJob => context::job(&mut rng.fork(), sheet(rng, 25)),
        };
        let Some(mut drawn) = drawn.filter(is_worth_doing) else { continue };
        if !matches!(setting, Setting::Column) && chance(rng, 7) {
            add_a_second_rule(rng, &mut drawn);
        }
        // A host passes the tables that it has, whether the job needs them or not.
        if chance(rng, if matches!(setting, Setting::ContextJob) { 14 } else { 5 }) {
            let related = drawn.own.key(rng).filter(|_| rng.bool()).map(|key| ledger::details(rng, &drawn.own, key));
            let place = rng.usize(..=drawn.others.len());
            drawn.others.insert(place, related.unwrap_or_else(|| ledger::ledger(rng)));
        }
        if is_worth_doing(&drawn) {
            return drawn;
        }
    }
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
    Assignment { own, others: Vec::new(), outputs: rows.into_iter().map(|row| row.output).collect() }
}

fn add_a_second_rule(rng: &mut Rng, workbook: &mut Assignment) {
    let row = |(at, output): (usize, &String)| Row { inputs: workbook.own.row(at), output: output.clone() };
    let mut rows: Vec<Row> = workbook.outputs.iter().enumerate().map(row).collect();
    tables::add_a_second_rule(rng, &mut rows);
    workbook.outputs = rows.into_iter().map(|row| row.output).collect();
}
