//! Alternative programs, and the rows worth checking.

use super::inputs::{Inputs, signature};
use super::program::Program;
use super::synthesizer::Example;
use crate::budget::Budget;
use crate::deduce::shape::Signature;
use crate::dsl::text::Keys;
use crate::error::{ErrorKind, Result};

/// Programs that all reproduce the examples and behave differently on other rows.
#[derive(Clone, Debug)]
pub struct Ranking {
    /// Every program that the search kept: doubts are weighed over all of them.
    pub(super) all: Vec<(Program, f64)>,
    pub(super) most: usize,
}

impl Ranking {
    /// At least one program, each with its probability, the likeliest first.
    pub fn programs(&self) -> &[(Program, f64)] {
        &self.all[..self.all.len().min(self.most)]
    }
}

/// Why a row is worth checking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Likely programs give it different outputs.
    Disagreement,
    /// The program gives it no output.
    NoOutput,
    /// It, or its output, looks unlike every example.
    Unusual,
}

/// A row worth checking.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Doubt {
    /// The row's index among those added without outputs.
    pub row: usize,
    /// From 0 to 1: higher is more doubtful.
    pub score: f64,
    /// The weightiest reason.
    pub reason: Reason,
}

/// Rows that score less raise no doubt.
const THRESHOLD: f64 = 0.2;

/// From 0, for a signature that is among `seen`, to 1 for one that shares no trait with any.
fn strangeness(signature: Signature, seen: &[Signature]) -> f64 {
    let apart =
        |other: &Signature| f64::from(signature.distance(*other)) / f64::from((signature.size() + other.size()).max(1));
    seen.iter().map(apart).fold(1.0, f64::min)
}

pub(super) fn doubts(
    ranking: &Ranking,
    examples: &[Example],
    inputs: &Inputs,
    most: usize,
    budget: &Budget,
) -> Result<Vec<Doubt>> {
    const COMPARED: usize = 64;
    let (mut keys, examples) = (Keys::default(), &examples[..examples.len().min(COMPARED)]);
    let shown_inputs: Vec<Signature> = examples.iter().map(|example| example.signature).collect();
    let shown_outputs: Vec<Signature> =
        examples.iter().map(|example| signature(&[&example.output], &mut keys)).collect();
    let mut best = ranking.all[0].0.runner();
    let mut rivals: Vec<_> =
        ranking.all[1..].iter().take(8).map(|(program, share)| (program.runner(), *share)).collect();
    let (mut doubts, mut cells) = (Vec::new(), Vec::new());
    let trim = |doubts: &mut Vec<Doubt>| {
        doubts.sort_by(|a, b| b.score.total_cmp(&a.score));
        doubts.truncate(most);
    };
    for row in 0..inputs.len() {
        budget.check()?;
        cells.clear();
        cells.extend(inputs.row(row));
        if examples.iter().any(|example| example.cells == cells) {
            continue;
        }
        let output = match best.run(&cells) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => None,
            other => other?,
        };
        let differing = rivals
            .iter_mut()
            .map(|(rival, share)| if rival.run(&cells).ok().flatten() == output { 0.0 } else { *share });
        let disagreement = (2.0 * differing.sum::<f64>()).sqrt().min(1.0);
        let odd_input = strangeness(signature(&cells, &mut keys), &shown_inputs);
        let odd_output = output.map_or(0.0, |output| strangeness(signature(&[output], &mut keys), &shown_outputs));
        let reasons = [
            (Reason::NoOutput, if output.is_none() { 0.6 } else { 0.0 }),
            (Reason::Disagreement, 0.7 * disagreement),
            (Reason::Unusual, 0.5 * odd_input * odd_input + 0.3 * odd_output * odd_output),
        ];
        let score = 1.0 - reasons.iter().map(|(_, weight)| 1.0 - weight).product::<f64>();
        let weightiest = if output.is_none() { 0 } else { 1 + usize::from(reasons[2].1 > reasons[1].1) };
        doubts.extend((score >= THRESHOLD).then_some(Doubt { row, score, reason: reasons[weightiest].0 }));
        if doubts.len() > most.saturating_mul(2).max(1024) {
            trim(&mut doubts);
        }
    }
    trim(&mut doubts);
    Ok(doubts)
}
