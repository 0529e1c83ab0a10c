//! Rules that make each output from the one above, where that is no plain number: a date a week later, or the next code.
//!
//! Where the outputs of neighbouring rows are known, each is an example for a search that may read the one above as a
//! further cell. What it finds is run down the whole table as a context column.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::job::{Example, Job};
use super::projection::{Depth, Projection};
use super::proposal::{Found, Proposal};
use super::rule::{Input, Rule};
use crate::bounds;
use crate::context::compute::{self, Computed};
use crate::context::discover::evidence::Evidence;
use crate::context::discover::possible;
use crate::error::Result;
use crate::features::ranking::Source;
use crate::lang::Expr;
use crate::lang::context::Derived;
use crate::table::texts::{Texts, is_blank};

pub fn proposals(job: &Job, passed: &[Example]) -> Result<Vec<Proposal>> {
    let known: BTreeMap<usize, &str> = passed.iter().chain(&job.examples).copied().collect();
    let from_the_top = known.iter().enumerate().take_while(|(place, (row, _))| place == *row);
    let outputs: Vec<&str> = from_the_top.map(|(_, (_, output))| *output).collect();
    let is_a_series = outputs.iter().all(|output| output.contains(char::is_numeric) || is_blank(output));
    if outputs.len() < 2 || is_blank(outputs[0]) || !is_a_series {
        return Ok(Vec::new());
    }
    // The latest steps hold what the person has just corrected.
    let steps: Vec<Example> =
        (1..outputs.len()).rev().take(bounds::PROBED_ROWS).rev().map(|row| (row, outputs[row])).collect();
    let stand_in = Derived::Value(Expr::NoRule);
    let above = Input::Context(Arc::new(Computed { derived: stand_in, texts: above(job, &outputs)? }));
    let inputs = [vec![above.clone()], partners(job)].concat();
    let searched =
        Projection::small(job, inputs)?.search(job, &steps, Depth::Shallow, Source::Context, bounds::RANKED)?;

    let width = job.table().width();
    let whole_row: Vec<Input> = (0..width).map(Input::Own).chain([above.clone()]).collect();
    let copied = job.readable.iter().find(|&&column| job.table().columns[column].get(0) == outputs[0]);
    let first = copied.map_or_else(|| Expr::ConstStr(outputs[0].into()), |&column| Expr::Cell(column as u16));
    let mut proposals = Vec::new();
    for step in searched.into_iter().filter(|step| step.rule.inputs.contains(&above)).take(bounds::RULES_OF_A_CONTEXT) {
        let derived = Derived::Carried(first.clone(), step.rule.over(&whole_row));
        let Some(texts) = possible(compute::column(job.book, &derived, &job.budget))? else { continue };
        let column = Arc::new(Computed { derived, texts });
        let rule = Rule { expr: Expr::Cell(0), inputs: vec![Input::Context(column.clone())] };
        let found =
            Found { column, evidence: Evidence::Same, cost: bounds::CARRIED_COST, rank: proposals.len(), among: 1 };
        if job.misses(&rule, &job.examples).is_empty() {
            proposals.push(Proposal { rule, found: Some(found), ..step });
        }
    }
    Ok(proposals)
}

/// For each row, the latest of these outputs above it that is not blank.
fn above(job: &Job, outputs: &[&str]) -> Result<Texts> {
    let (mut texts, mut latest) = (Texts::with_room(job.table().rows())?, outputs[0]);
    for row in 0..job.table().rows() {
        texts.push(latest)?;
        latest = outputs.get(row).filter(|output| !is_blank(output)).unwrap_or(&latest);
    }
    Ok(texts)
}

/// All of a few own columns, or else the last ones that hold numbers.
fn partners(job: &Job) -> Vec<Input> {
    let mut columns = job.readable.clone();
    if columns.len() > bounds::CARRIED_PARTNERS {
        columns.retain(|&column| job.table().kind(column).is_amount());
    }
    columns[columns.len().saturating_sub(bounds::CARRIED_PARTNERS)..].iter().copied().map(Input::Own).collect()
}
