//! What a strategy is asked, and the checks that every strategy makes on what it finds.

use std::sync::Arc;

use crate::model::tree::Tree;
use rustc_hash::FxHashMap;

use super::constraint::Constraint;
use crate::budget::{Budget, Timed};
use crate::deduce::effort::Allowance;
use crate::deduce::sheet::Labelled;
use crate::error::{Error, ErrorKind, Result};
use crate::lang::Expr;
use crate::lang::words;
use crate::run::{Code, Machine, Scope};
use crate::text::shape::digest;
use crate::values::evidence::DateEvidence;

pub struct Candidate {
    pub expr: Expr,
    pub probability: f64,
    /// `None` unless the network finished its search.
    pub summary: Option<TreeSummary>,
    /// The examples that its rule does not reproduce.
    pub exceptions: Vec<usize>,
}

/// What the search's network made of a finished program.
#[derive(Clone)]
pub struct TreeSummary {
    /// The R3NN's vector for the whole tree, and the tree. Only the ranker of older weights reads them.
    pub root: Vec<f32>,
    pub tree: Arc<Tree>,
    /// Every fact of its derivation, once.
    pub facts: Vec<u16>,
    /// What the derivation costs in the symbolic order.
    pub cost: u32,
}

impl Candidate {
    pub fn new(expr: Expr, probability: f64) -> Self {
        Self { expr, probability, summary: None, exceptions: Vec::new() }
    }
}

#[derive(Clone)]
pub struct Request<'a> {
    pub examples: &'a [Labelled<'a>],
    /// A sample of the rows without outputs.
    pub others: &'a [&'a [&'a str]],
    /// On the first `OTHER_ROWS` of those.
    pub constraints: &'a [Constraint<'a>],
    pub evidence: &'a [DateEvidence],
    pub budget: Budget,
    pub allowance: Allowance,
}

impl Request<'_> {
    /// The examples with distinct inputs, or the error that names two which contradict each other.
    pub fn distinct_examples(&self) -> Result<Vec<usize>> {
        let mut seen = FxHashMap::default();
        let mut distinct = Vec::new();
        for (index, (cells, output)) in self.examples.iter().enumerate() {
            self.budget.check()?;
            let first = *seen.entry(cells).or_insert(index);
            if first == index {
                distinct.push(index);
            } else if self.examples[first].1 != *output {
                let [a, b] = [self.examples[first].1, output].map(words::quoted);
                let message = format!(
                    "examples {} and {} contradict each other: the same input gives {a} and {b}; more time will not help",
                    first + 1,
                    index + 1,
                );
                return Err(Error::new(ErrorKind::NoProgram, message).blaming(index));
            }
        }
        Ok(distinct)
    }

    /// The first example, from `start` on, that `expr` does not reproduce.
    pub fn first_miss(&self, expr: &Expr, start: usize) -> Timed<Option<usize>> {
        let mut machine = Machine::default();
        let (code, mut out) = (Code::of(expr), String::new());
        for (index, (cells, output)) in self.examples.iter().enumerate().skip(start) {
            self.budget.check()?;
            out.clear();
            if machine.run(&code, Scope::row(cells), &mut out).is_err() || out != *output {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Joins the candidates that agree on the sample, and puts the likeliest first.
    pub fn merge_alike(&self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        let mut machine = Machine::default();
        let mut behaviours = Vec::new();
        let mut merged: Vec<Candidate> = Vec::new();
        candidates.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        for candidate in candidates {
            let outputs: Vec<_> =
                self.others.iter().map(|row| machine.value(&candidate.expr, Scope::row(row))).collect();
            let behaviour = digest(outputs);
            match behaviours.iter().position(|&other| other == behaviour) {
                Some(same) => merged[same].probability += candidate.probability,
                None => {
                    behaviours.push(behaviour);
                    merged.push(candidate);
                }
            }
        }
        merged.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        merged
    }
}
