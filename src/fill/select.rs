//! Weighs a filler's rules: the ranker reads them as it does a search's, and the selector has the last word.
//!
//! The first is the one most likely to be right on every row. If none is likely to be, it is the one that is expected to
//! get the most rows right, with its chance of getting all of them added.

use super::features::Describer;
use super::job::Job;
use super::learned::{Course, Learned, Weighed};
use super::proposal::Proposal;
use super::rule::{Input, cells, seen, united};
use crate::bounds;
use crate::deduce::effort::Allowance;
use crate::deduce::sheet::Labelled;
use crate::error::{Error, Result};
use crate::features::ranking::Source;
use crate::lang::{Node, syntax};
use crate::model::ranker::{self, RankerInput};
use crate::model::selector::{self, RuleFeatures};
use crate::rank::candidates::{Column, Shortlisted};
use crate::search::inputs::Surveyed;
use crate::search::request::{Candidate, Request};

#[derive(Default)]
pub struct Selection {
    /// The best first.
    pub rules: Vec<Weighed>,
    /// What the selector was shown of each.
    pub features: Vec<RuleFeatures>,
    /// The chance that the first is right on every row.
    pub confidence: f64,
}

pub fn select(job: &Job, before: &Learned, course: &Course, proposals: Vec<Proposal>) -> Result<Selection> {
    let (proposals, is_defiant) = admissible(job, proposals);
    if proposals.is_empty() {
        return Ok(Selection::default());
    }
    let ((shortlist, mut input), (ranker, ops)) = (ranker_input(job, &proposals)?, job.networks.ranker);
    // Another model's ranker can make nothing of this search's vectors.
    for candidate in input.candidates.iter_mut().filter(|_| job.networks.search.ranker.is_none()) {
        candidate.root = vec![0.0; ranker.root_size];
    }
    let ranked = ranker.score(ops, &[&input]).and_then(|rows| rows.flatten_all()?.to_vec1());
    let ranked: Vec<f32> = ranked.map_err(Error::backend)?;
    let alike: Vec<Vec<&Proposal>> =
        shortlist.iter().map(|listed| listed.places.iter().map(|&at| &proposals[at].0).collect()).collect();
    let features = Describer::new(job, before, course, &shortlist, &alike).rules(input, &ranked);
    let outputs = match job.networks.selector {
        Some((selector, ops)) => {
            selector.score(ops, &features).and_then(|rows| rows.flatten_all()?.to_vec1()).map_err(Error::backend)?
        }
        None => ranked.chunks(ranker::OUTPUTS).flat_map(|output| [0.0, -output[1]]).collect(),
    };
    let prospects = selector::prospects(&features, &outputs);

    // Rules that a person cannot tell apart are right together.
    let looks_like =
        |a: usize, b: usize| shortlist[a].outputs.iter().map(seen).eq(shortlist[b].outputs.iter().map(seen));
    let all_right: Vec<f64> = (0..shortlist.len())
        .map(|own| {
            (0..shortlist.len()).filter(|&other| looks_like(own, other)).map(|other| prospects[other].all_right).sum()
        })
        .collect();
    let is_likely = all_right.iter().any(|&chance| chance >= bounds::LIKELY);
    let merit = |at: usize| (all_right[at], prospects[at].all_right);
    let mut order: Vec<usize> = (0..shortlist.len()).collect();
    order.sort_by(|&a, &b| merit(b).partial_cmp(&merit(a)).unwrap_or(std::cmp::Ordering::Equal));
    if !is_likely {
        let worth = |place: usize| prospects[order[place]].rows_right + all_right[order[place]];
        let most = (0..order.len()).rev().max_by(|&a, &b| worth(a).total_cmp(&worth(b)));
        // A person who confirms an output does not expect the column to change.
        let confirmed = order.iter().position(|&at| course.streak > 0 && alike[at].iter().any(|rule| rule.was_shown));
        order[..=confirmed.or(most).unwrap_or(0)].rotate_right(1);
    }

    let mut selection =
        Selection { confidence: if is_defiant { 0.0 } else { all_right[order[0]].min(1.0) }, ..Selection::default() };
    for at in order {
        let mut prospects = prospects[at];
        // The two chances are learned apart, and a rule gets at least as many rows right as its chance of getting all.
        prospects.rows_right = prospects.rows_right.max(all_right[at]);
        selection.rules.push(Weighed {
            proposal: merged(&alike[at]),
            prospects,
            exceptions: shortlist[at].candidate.exceptions.clone(),
        });
        selection.features.push(features[at].clone());
    }
    Ok(selection)
}

/// The rules that fit enough examples and can be saved, each with its exceptions. If all of them give some rejected
/// value, they are kept nonetheless, and that is said.
fn admissible(job: &Job, proposals: Vec<Proposal>) -> (Vec<(Proposal, Vec<usize>)>, bool) {
    let mut kept = Vec::new();
    for proposal in proposals {
        let exceptions = job.misses(&proposal.rule, &job.examples);
        let fits_enough =
            exceptions.len() < job.examples.len() && (proposal.was_shown || 2 * exceptions.len() <= job.examples.len());
        if fits_enough && syntax::has_room_for_exceptions(&proposal.rule.expr) {
            kept.push((proposal, exceptions));
        }
    }
    let is_defiant = kept.iter().all(|(proposal, _)| job.defied(&proposal.rule).is_some());
    kept.retain(|(proposal, _)| is_defiant || job.defied(&proposal.rule).is_none());
    (kept, is_defiant)
}

/// The ranker sees the rules on rows of just the columns that some of them read.
fn ranker_input(job: &Job, proposals: &[(Proposal, Vec<usize>)]) -> Result<(Vec<Shortlisted>, RankerInput)> {
    let first_columns: Vec<Input> = job.readable.iter().take(bounds::PAIRED_COLUMNS).copied().map(Input::Own).collect();
    let mut inputs = united(proposals.iter().flat_map(|(proposal, _)| &proposal.rule.inputs).chain(&first_columns));
    if inputs.is_empty() {
        inputs.push(Input::Own(0));
    }
    let mut shortlist = Vec::new();
    for (Proposal { rule, summary, probability, rank, share, .. }, exceptions) in proposals {
        let candidate = Candidate {
            summary: Some(summary.clone()),
            exceptions: exceptions.clone(),
            ..Candidate::new(rule.over(&inputs), *probability)
        };
        shortlist.push(Shortlisted::new(candidate, *rank, *share));
    }
    let rows: Vec<Vec<&str>> = job.examples.iter().map(|(row, _)| cells(&inputs, job.table(), *row)).collect();
    let examples: Vec<Labelled> =
        rows.iter().zip(&job.examples).map(|(cells, (_, output))| (&cells[..], *output)).collect();
    let survey: Vec<Surveyed> =
        job.survey.iter().map(|&(row, weight)| Surveyed { cells: cells(&inputs, job.table(), row), weight }).collect();
    let request = Request {
        examples: &examples,
        others: &[],
        constraints: &[],
        evidence: &[],
        budget: job.budget.without_deadline(),
        allowance: Allowance::SHALLOW,
    };
    let column = Column {
        request: &request,
        survey: &survey,
        rows: job.table().rows() - examples.len(),
        width: job.readable.len(),
    };
    let input = column.ranker_input(&mut shortlist)?;
    Ok((shortlist, input))
}

/// The first of some rules that write the same, with all that speaks for any of them. A formula takes the place of
/// arithmetic that the search of the row's text found, since it reads each column by its kind.
fn merged(alike: &[&Proposal]) -> Proposal {
    let calculates = alike[0].rule.expr.nodes().any(|node| matches!(node, Node::Number(_)));
    let formula = alike.iter().find(|proposal| {
        calculates && proposal.source == Source::Formula && proposal.rule.inputs == alike[0].rule.inputs
    });
    let confirmed = alike.iter().map(|proposal| proposal.confirmed).max().unwrap_or(0);
    Proposal { confirmed, ..(*formula.unwrap_or(&alike[0])).clone() }
}
