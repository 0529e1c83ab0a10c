//! Has the judge weigh a filler's rules.
//!
//! The first is the one from which most is to be expected: a column that is right as a whole, and failing that, right rows.

use super::features::Describer;
use super::job::Job;
use super::learned::{Course, Learned, Weighed};
use super::proposal::Proposal;
use super::reading;
use super::rule::{Input, cells, seen, united};
use crate::bounds;
use crate::deduce::effort::Allowance;
use crate::deduce::sheet::Labelled;
use crate::error::Result;
use crate::features::derivation::Naming;
use crate::features::ranking::Source;
use crate::lang::{Node, syntax};
use crate::model::case::Case;
use crate::model::judge::Verdict;
use crate::rank::candidates::{Column, Shortlisted, far_exceptions};
use crate::rank::judging::Hearing;
use crate::search::inputs::Surveyed;
use crate::search::request::{Candidate, Request};

/// The rules, the best first, and what the judge was shown of them in the same order.
pub fn select(
    job: &Job,
    before: &Learned,
    course: &Course,
    proposals: Vec<Proposal>,
) -> Result<(Vec<Weighed>, Option<Case>)> {
    let proposals = admissible(job, proposals);
    if proposals.is_empty() {
        return Ok((Vec::new(), None));
    }
    // The judge sees rows of just the columns that some rule reads.
    let first_columns: Vec<Input> = job.readable.iter().take(bounds::PAIRED_COLUMNS).copied().map(Input::Own).collect();
    let mut inputs = united(proposals.iter().flat_map(|(proposal, _)| &proposal.rule.inputs).chain(&first_columns));
    if inputs.is_empty() {
        inputs.push(Input::Own(0));
    }
    with_column(job, &inputs, |column| {
        let mut shortlist: Vec<Shortlisted> = proposals.iter().map(|proposal| shortlisted(proposal, &inputs)).collect();
        let namings: Vec<Naming> = inputs.iter().map(|input| reading::naming(job.book, input)).collect();
        let mut case = column.case(&mut shortlist, reading::setting(job), &namings)?;
        let alike: Vec<Vec<&Proposal>> =
            shortlist.iter().map(|listed| listed.places.iter().map(|&at| &proposals[at].0).collect()).collect();
        Describer::new(job, before, course, &shortlist, &alike).tell(&mut case);
        let verdicts = Hearing { column, shortlist: &shortlist, case: &case }.before(job.networks.judge)?;

        let weighed = |at: usize| Weighed {
            proposal: merged(&alike[at]),
            verdict: verdicts[at].with_chance(chance_of_its_column(at, &shortlist, &verdicts)),
            exceptions: shortlist[at].candidate.exceptions.clone(),
            lacks_a_case: far_exceptions(&shortlist[at].candidate, column.request.examples) > 0,
        };
        let rules: Vec<Weighed> = (0..shortlist.len()).map(weighed).collect();
        let order = order(&rules, &verdicts);
        case.rivals = order.iter().map(|&at| case.rivals[at].clone()).collect();
        Ok((order.iter().map(|&at| rules[at].clone()).collect(), Some(case)))
    })
}

/// The places of the rule that is worth most, and then of the others, the likeliest first. Among rules for one column,
/// `own_verdicts` decide.
fn order(rules: &[Weighed], own_verdicts: &[Verdict]) -> Vec<usize> {
    let chances = |at: usize| (rules[at].verdict.right, own_verdicts[at].right);
    let mut order = Vec::from_iter(0..rules.len());
    order.sort_by(|&a, &b| chances(b).0.total_cmp(&chances(a).0).then(chances(b).1.total_cmp(&chances(a).1)));
    let worth = |place: usize| rules[order[place]].verdict.worth();
    let first = (0..order.len()).rev().max_by(|&a, &b| worth(a).total_cmp(&worth(b)));
    order[..=first.unwrap_or(0)].rotate_right(1);
    order
}

/// Rules that a person cannot tell apart are right together, as those are that differ only in their exceptions.
fn chance_of_its_column(own: usize, shortlist: &[Shortlisted], verdicts: &[Verdict]) -> f64 {
    let looks_alike =
        |other: &usize| shortlist[own].outputs.iter().map(seen).eq(shortlist[*other].outputs.iter().map(seen));
    (0..shortlist.len()).filter(looks_alike).map(|other| verdicts[other].right).sum::<f64>().min(1.0)
}

/// The rules that fit enough examples and can be saved, each with its exceptions. If all of them give some rejected
/// value, they are kept nonetheless.
fn admissible(job: &Job, proposals: Vec<Proposal>) -> Vec<(Proposal, Vec<usize>)> {
    let mut kept = Vec::new();
    for proposal in proposals {
        let exceptions = job.misses(&proposal.rule, &job.examples);
        let fits_enough =
            exceptions.len() < job.examples.len() && (proposal.has_led || 2 * exceptions.len() <= job.examples.len());
        if fits_enough && syntax::has_room_for_exceptions(&proposal.rule.expr) {
            kept.push((proposal, exceptions));
        }
    }
    let is_defiant = kept.iter().all(|(proposal, _)| job.defied(&proposal.rule).is_some());
    kept.retain(|(proposal, _)| is_defiant || job.defied(&proposal.rule).is_none());
    kept
}

fn shortlisted((proposal, exceptions): &(Proposal, Vec<usize>), inputs: &[Input]) -> Shortlisted {
    let (probability, share) = proposal.searched.unzip();
    let candidate = Candidate {
        summary: Some(proposal.summary.clone()),
        exceptions: exceptions.clone(),
        ..Candidate::new(proposal.rule.over(inputs), probability.unwrap_or(0.0))
    };
    Shortlisted::new(candidate, proposal.rank, share)
}

/// Lays out the examples and the survey in some columns, as a synthesizer has them.
fn with_column<T>(job: &Job, inputs: &[Input], work: impl FnOnce(&Column) -> T) -> T {
    let rows: Vec<Vec<&str>> = job.examples.iter().map(|(row, _)| cells(inputs, job.table(), *row)).collect();
    let examples: Vec<Labelled> =
        rows.iter().zip(&job.examples).map(|(cells, (_, output))| (&cells[..], *output)).collect();
    let survey: Vec<Surveyed> =
        job.survey.iter().map(|&(row, weight)| Surveyed { cells: cells(inputs, job.table(), row), weight }).collect();
    let request = Request {
        examples: &examples,
        others: &[],
        constraints: &[],
        evidence: &[],
        budget: job.budget.without_deadline(),
        allowance: Allowance::SHALLOW,
    };
    let (rows, width) = (job.table().rows() - examples.len(), job.readable.len());
    work(&Column { request: &request, survey: &survey, rows, width, is_a_fillers: true })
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
