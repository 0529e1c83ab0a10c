//! Where the right program was lost, in a fill whose first program is wrong.
//!
//! If no ranked program is right, the oracle is asked for one: on the examples, a sample of the other rows, and some of
//! those that came out wrong.

use strum::VariantNames;

use super::generator::Row;
use super::oracle::Oracle;
use super::teacher::with_deducer;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::derive::deducer::Deducer;
use crate::run::{Machine, Scope};
use crate::table::texts::spread;

/// The wrong rows that the oracle is shown, and the nodes that it may make.
const WRONG_ROWS: usize = 8;
const NODES: usize = 1500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub enum Lost {
    /// Even with all those rows as examples, deduction finds no rule for the column.
    Language,
    /// It does, but the examples' graph does not hold it.
    Graph,
    /// The graph holds it, and some menu leaves it out.
    Menu,
    /// The menus offer it, and the beam drops it.
    Beam,
    /// It is ranked, but not first.
    Judge,
}

/// `given` are the examples among `rows`, and `wrong` the rows that the first program misses. No ranked program is right.
pub fn before_the_judge(rows: &[Row], given: &[usize], wrong: &[usize]) -> Lost {
    let mut chosen = given.to_vec();
    chosen.extend(spread(rows.len(), bounds::OTHER_ROWS).filter(|row| !given.contains(row)));
    let known = chosen.len();
    let unseen: Vec<usize> =
        spread(wrong.len(), WRONG_ROWS).map(|at| wrong[at]).filter(|row| !chosen.contains(row)).collect();
    let sample: Vec<Row> = chosen.iter().chain(&unseen).map(|&row| rows[row].clone()).collect();
    with_deducer(&sample, given.len(), known, NODES, |deducer| follow(deducer, rows))
        .flatten()
        .unwrap_or(Lost::Language)
}

/// Takes the simplest right choice of each menu.
fn follow(deducer: &Deducer, rows: &[Row]) -> Timed<Lost> {
    /// With more, a column is only being learned by heart.
    const BRANCHES: usize = 3;
    let all = deducer.sheet().all;
    let has_a_rule = deducer.planner.deep_graph(all)?.best().is_some()
        || deducer.planner.branches(all)?.is_some_and(|branches| branches <= BRANCHES);
    let not_offered = if has_a_rule { Lost::Graph } else { Lost::Language };
    let (mut oracle, mut partial) = (Oracle::new(deducer), deducer.start());
    while partial.program().is_none() {
        let choices = deducer.choices(&partial)?;
        let rights = oracle.check(&partial, &choices)?.into_iter().zip(&choices);
        let simplest = rights
            .filter_map(|(right, choice)| Some((right?, choice)))
            .min_by_key(|(right, choice)| (right.slack, choice.cost));
        let Some((right, choice)) = simplest else {
            return Ok(if oracle.holds_the_truth(&partial) { Lost::Menu } else { not_offered });
        };
        oracle.follow(right);
        partial = deducer.apply(&partial, choice)?;
    }
    let gives = |row: &Row| {
        let output = partial.program().and_then(|program| Machine::default().value(program, Scope::row(&row.cells())));
        output.unwrap_or_default() == row.output
    };
    Ok(if rows.iter().all(gives) { Lost::Beam } else { not_offered })
}
