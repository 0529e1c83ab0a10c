//! A search on some columns of a filler's table. The search sees them as a synthesizer's rows.

use rustc_hash::FxHashSet;

use super::job::{Example, Job};
use super::proposal::Proposal;
use super::rule::{Input, Rule, cells};
use crate::bounds;
use crate::deduce::effort::Allowance;
use crate::deduce::sheet::Labelled;
use crate::error::{ErrorKind, Result};
use crate::features::ranking::Source;
use crate::lang::{List, Node};
use crate::search::constraint::{Constraint, Wanted};
use crate::search::inputs::{Inputs, signature};
use crate::search::request::{Candidate, Request};
use crate::search::strategy::SearchStrategy;
use crate::search::{gather, refine};
use crate::table::texts::spread;
use crate::text::keys::Keys;
use crate::values::evidence::DateEvidence;

/// How far a search goes.
#[derive(Clone, Copy)]
pub enum Depth {
    /// One search, in which no operator takes another's result.
    Shallow,
    /// One search, and a second if the survey has rows that the first should have seen.
    Checked(Allowance),
    /// Also searches without the examples that could be slips.
    WithSlips(Allowance),
}

/// The surveyed rows, in some columns. It depends on what was typed only by which rows are strays.
pub struct Projection {
    pub inputs: Vec<Input>,
    rows: Inputs,
}

impl Projection {
    /// Of up to so many rows. There is at least one input.
    pub fn new(job: &Job, inputs: Vec<Input>, most_rows: usize) -> Result<Self> {
        let mut survey: Vec<usize> = job.overview.survey.iter().map(|(row, _)| *row).collect();
        survey.retain(|row| job.stray_rows.binary_search(row).is_err());
        let most_rows = most_rows.min(bounds::PROJECTED_CELLS / inputs.len()).max(bounds::OTHER_ROWS);
        let mut rows = Inputs::default();
        for place in spread(survey.len(), most_rows) {
            rows.push(&cells(&inputs, job.table(), survey[place]))?;
        }
        rows.evidence.resize(inputs.len(), DateEvidence::default());
        for (evidence, input) in rows.evidence.iter_mut().zip(&inputs) {
            if let Input::Own(column) = input {
                *evidence = job.overview.evidence[*column];
            }
        }
        Ok(Self { inputs, rows })
    }

    /// For a small search beside the main one.
    pub fn small(job: &Job, inputs: Vec<Input>) -> Result<Self> {
        Self::new(job, inputs, bounds::SMALL_PROJECTION_ROWS)
    }

    /// Lays out these examples, and what is `wanted` of other rows, as a search sees them. Of examples with the same
    /// cells, the latest stands.
    fn with_request<T>(
        &self,
        job: &Job,
        examples: &[Example],
        wanted: &[(usize, Wanted)],
        allowance: Allowance,
        work: impl FnOnce(&Request) -> T,
    ) -> T {
        let row = |row: usize| cells(&self.inputs, job.table(), row);
        let rows: Vec<Vec<&str>> = examples.iter().map(|(at, _)| row(*at)).collect();
        let mut seen = FxHashSet::default();
        let mut labelled: Vec<Labelled> = Vec::new();
        for (cells, (_, output)) in rows.iter().zip(examples).rev() {
            if seen.insert(&cells[..]) {
                labelled.push((cells, output));
            }
        }
        labelled.reverse();

        let mut keys = Keys::default();
        let signatures: Vec<_> =
            rows.iter().take(bounds::OTHER_ROWS).map(|cells| signature(cells, &mut keys)).collect();
        let mut others: Vec<Vec<&str>> = Vec::new();
        let mut constraints = Vec::new();
        for &(at, wanted) in wanted {
            let cells = row(at);
            let other = others.iter().position(|other| *other == cells).unwrap_or(others.len());
            if other < bounds::CONSTRAINED_ROWS {
                constraints.push(Constraint { other, wanted });
                others.resize(others.len().max(other + 1), cells);
            }
        }
        for cells in self.rows.sample(&signatures) {
            if others.len() < bounds::OTHER_ROWS && !seen.contains(&cells[..]) && !others.contains(&cells) {
                others.push(cells);
            }
        }
        let others: Vec<&[&str]> = others.iter().map(Vec::as_slice).collect();
        let (evidence, budget) = (&self.rows.evidence, job.budget.clone());
        work(&Request { examples: &labelled, others: &others, constraints: &constraints, evidence, budget, allowance })
    }

    /// Up to `most` rules for these examples that give no rejected value, the likeliest first.
    pub fn search(
        &self,
        job: &Job,
        examples: &[Example],
        depth: Depth,
        source: Source,
        most: usize,
    ) -> Result<Vec<Proposal>> {
        let rejected = job.edits.rejected.iter().rev().filter(|(row, _)| job.edits.typed(*row).is_none());
        let wanted: Vec<(usize, Wanted)> = rejected.map(|(row, value)| (*row, Wanted::Not(value))).collect();
        let mut proposals = Vec::new();
        for (index, candidates) in self.searches(job, examples, &wanted, depth)?.into_iter().enumerate() {
            let total: f64 = candidates.iter().map(|candidate| candidate.probability).sum();
            let most = if index == 0 { most } else { bounds::RANKED_WITH_EXCEPTIONS };
            for (rank, Candidate { expr, probability, summary, .. }) in candidates.into_iter().take(most).enumerate() {
                let assembled = Proposal::assembled(Rule::new(&expr, &self.inputs), source, rank);
                // "Every cell" means nothing where the columns are a chance selection.
                if source != Source::Search && expr.nodes().any(|node| node == Node::List(&List::Cells)) {
                    continue;
                }
                proposals.push(match summary {
                    Some(summary) => {
                        Proposal { summary, searched: Some((probability, probability / total)), ..assembled }
                    }
                    None => assembled,
                });
            }
        }
        Ok(proposals)
    }

    /// The programs of each search that found some. Finding none, or running out of time, is no failure.
    pub fn searches(
        &self,
        job: &Job,
        examples: &[Example],
        wanted: &[(usize, Wanted)],
        depth: Depth,
    ) -> Result<Vec<Vec<Candidate>>> {
        let network = job.networks.search;
        let allowance = match depth {
            Depth::Shallow => Allowance::SHALLOW,
            Depth::Checked(allowance) | Depth::WithSlips(allowance) => allowance,
        };
        let found = self.with_request(job, examples, wanted, allowance, |request| {
            let survey = || {
                let mut survey = self.rows.survey();
                survey.retain(|row| {
                    request.examples.iter().take(bounds::WORKING_EXAMPLES).all(|(cells, _)| *cells != row.cells)
                });
                survey
            };
            match depth {
                Depth::Shallow => {
                    refine::search(request, SearchStrategy::Guided(network)).map(|found| vec![found.candidates])
                }
                Depth::Checked(_) => gather::search(request, &survey(), network).map(|candidates| vec![candidates]),
                Depth::WithSlips(_) => gather::searches(request, &survey(), network).map(|gathered| gathered.searches),
            }
        });
        match found {
            Err(error)
                if matches!(error.kind(), ErrorKind::NoProgram | ErrorKind::Timeout | ErrorKind::LimitExceeded) =>
            {
                Ok(Vec::new())
            }
            other => other,
        }
    }
}
