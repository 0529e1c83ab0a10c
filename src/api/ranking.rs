//! Alternative programs, and how far the first can be trusted.

use std::sync::Arc;

use super::program::Program;
use crate::deduce::sheet::Labelled;
use crate::explain::describe::Ending;
use crate::features::ranking::Slip;
use crate::model::judge::Verdict;
use crate::rank::order::Ranked;
use crate::run::{Machine, Scope};
use crate::search::request::Candidate;
use crate::search::slips::classify;

/// The largest example that a program keeps for its description.
pub(super) const SHOWN_BYTES: usize = 4096;

/// Programs that all reproduce the examples and behave differently on other rows.
#[derive(Clone, Debug)]
pub struct Ranking {
    /// Every program that the search kept: doubts are weighed over all of them.
    pub(super) all: Vec<(Program, f64)>,
    most: usize,
    pub(super) verdict: Option<Verdict>,
    exceptions: Vec<Exception>,
}

/// An example that disagrees with the rule which the others share. The program gives its output for that exact row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exception {
    /// The example's index, or for a filler its row.
    pub example: usize,
    /// What the rule would have written for it.
    pub expected: String,
    /// Whether a slip of the fingers explains the difference. If not, it is a case that the rule lacks.
    pub is_a_slip: bool,
}

impl Exception {
    pub(super) fn new(example: usize, typed: &str, expected: String) -> Self {
        Self { example, is_a_slip: classify(typed, &expected) != Slip::Far, expected }
    }
}

impl Ranking {
    pub(super) fn new(ranked: Ranked, examples: &[Labelled], most: usize) -> Self {
        let first = &ranked.candidates[0];
        let mut machine = Machine::default();
        let mut exceptions = Vec::new();
        // An example that was given twice is an exception both times.
        let is_excepted = |cells: &[&str]| first.exceptions.iter().any(|&index| examples[index].0 == cells);
        for (example, (cells, typed)) in examples.iter().enumerate().filter(|(_, (cells, _))| is_excepted(cells)) {
            let expected = machine.value(first.expr.rule(), Scope::row(cells)).unwrap_or_default();
            exceptions.push(Exception::new(example, typed, expected));
        }
        let is_telling = |(cells, output): &&Labelled| {
            !output.is_empty()
                && !is_excepted(cells)
                && cells.iter().map(|cell| cell.len()).sum::<usize>() <= SHOWN_BYTES
        };
        let shown: Arc<[String]> = examples
            .iter()
            .find(is_telling)
            .iter()
            .flat_map(|(cells, _)| cells.iter().map(|&cell| cell.to_owned()))
            .collect();
        let program = |candidate: Candidate| {
            (
                Program::new(examples[0].0.len(), candidate.expr)
                    .learned_from(shown.clone(), ranked.bound.map(Ending::Bound)),
                candidate.probability,
            )
        };
        Self { all: ranked.candidates.into_iter().map(program).collect(), most, verdict: ranked.verdict, exceptions }
    }

    /// At least one program, each with its probability, the likeliest first.
    pub fn programs(&self) -> &[(Program, f64)] {
        &self.all[..self.all.len().min(self.most)]
    }

    /// The chance, from 0 to 1, that the first program is right on every input row.
    ///
    /// It is 0 where nothing has ranked the program: when the time budget ended the search, under the symbolic and
    /// neural strategies, and with weights that have no judge.
    pub fn confidence(&self) -> f64 {
        self.verdict.map_or(0.0, |verdict| verdict.right)
    }

    /// The examples that the first program treats as exceptions to its rule. A program without a rule has none.
    pub fn exceptions(&self) -> &[Exception] {
        &self.exceptions
    }
}
