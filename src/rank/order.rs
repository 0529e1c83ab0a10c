//! The judge's order of the programs, its confidence in the first, and whether any rule is believable.

use super::candidates::{Column, Shortlisted, shortlist};
use super::judging::{Hearing, Judging};
use super::{setting, stray_rows};
use crate::bounds::{self, Reached};
use crate::budget::{Interrupt, Timed};
use crate::error::{Error, ErrorKind, Result};
use crate::features::derivation::Naming;
use crate::lang::exact_rows::ExactRows;
use crate::lang::{Expr, syntax};
use crate::limits::MAX_PROGRAM_BYTES;
use crate::model::case::Case;
use crate::model::judge::Verdict;
use crate::model::network::Network;
use crate::search::gather::{self, Gathered};
use crate::search::guided::GRACE;
use crate::search::refine;
use crate::search::request::{Candidate, Request};
use crate::search::strategy::SearchStrategy;

pub struct Ranked {
    /// At least one, the likeliest first. Their probabilities add up to 1.
    pub candidates: Vec<Candidate>,
    /// That on the first. `None` if nothing was judged.
    pub verdict: Option<Verdict>,
    /// The bound that ended the search, if the first has no rule.
    pub bound: Option<Reached>,
}

impl Ranked {
    pub fn unranked(mut candidates: Vec<Candidate>) -> Self {
        let total: f64 = candidates.iter().map(|candidate| candidate.probability).sum();
        let even = 1.0 / candidates.len() as f64;
        for candidate in &mut candidates {
            candidate.probability = if total > 0.0 { candidate.probability / total } else { even };
        }
        Self { candidates, verdict: None, bound: None }
    }

    pub fn leave_stray_rows_blank(&mut self, column: &Column) {
        let examples = column.request.examples.iter().map(|(cells, _)| *cells);
        let rows: Vec<&[&str]> = examples.chain(column.survey.iter().map(|row| &row.cells[..])).collect();
        for candidate in &mut self.candidates {
            let rule = match &mut candidate.expr {
                Expr::Except(rule, _) => &mut **rule,
                whole => whole,
            };
            if let Some(guarded) = stray_rows::guarded(rule, &rows) {
                *rule = guarded;
            }
        }
    }
}

/// What the judge is shown of a synthesizer's programs.
pub fn case(column: &Column, shortlist: &mut Vec<Shortlisted>) -> Timed<Case> {
    column.case(shortlist, setting::of_rows(column), &Vec::from_iter((0..column.width).map(Naming::of_own)))
}

/// The guided strategy, from start to end.
pub fn rank(column: &Column, network: &Network, judge: Option<&dyn Judging>) -> Result<Ranked> {
    let request = column.request;
    let Some(judge) = judge else {
        return Ok(Ranked::unranked(refine::search(request, SearchStrategy::Guided(network))?.candidates));
    };
    let Gathered { searches, bound } = gather::searches(request, column.survey, network)?;
    if searches.is_empty() {
        return no_rule(request, Vec::new(), 1.0, bound);
    }
    let was_in_time = request.budget.is_within_deadline();
    let (mut shortlist, others) = shortlist(searches);
    let in_search_order = |shortlist: Vec<Shortlisted>, others: Vec<Candidate>| {
        let mut candidates: Vec<Candidate> =
            shortlist.into_iter().map(|listed| listed.candidate).chain(others).collect();
        let exceptions = candidates[0].exceptions.clone();
        candidates.retain(|candidate| candidate.exceptions == exceptions);
        Ranked::unranked(candidates)
    };
    if shortlist.is_empty() || !was_in_time {
        return Ok(in_search_order(shortlist, others));
    }
    request.budget.allow(GRACE);
    let case = match case(column, &mut shortlist) {
        Err(Interrupt::Timeout) => return Ok(in_search_order(shortlist, others)),
        other => other?,
    };
    let verdicts = Hearing { column, shortlist: &shortlist, case: &case }.before(judge)?;
    let mut ranked: Vec<_> = shortlist.into_iter().map(|listed| listed.candidate).zip(verdicts).collect();
    ranked.sort_by(|a, b| b.1.right.total_cmp(&a.1.right));

    let first = ranked[0].1;
    let least = ranked[ranked.len() - 1].1.right;
    let ranked = ranked.into_iter().map(|(candidate, verdict)| Candidate { probability: verdict.right, ..candidate });
    // What the search put behind every ranked program stays there.
    let unranked = others.into_iter().filter(|other| other.exceptions.is_empty());
    let behind = unranked.map(|other| Candidate { probability: least * other.probability.min(1.0), ..other });
    let mut ranked = Ranked::unranked(ranked.chain(behind).collect());
    if first.loses_to_no_rule(bounds::UNBELIEVABLE) && column.rows > 0 {
        return no_rule(request, ranked.candidates, first.junk.max(1.0 - first.rows_right), bound);
    }
    ranked.verdict = Some(first);
    Ok(ranked)
}

/// The program that knows only the examples, with this probability, before `others`.
fn no_rule(request: &Request, others: Vec<Candidate>, probability: f64, bound: Option<Reached>) -> Result<Ranked> {
    let expr = Expr::Except(Box::new(Expr::NoRule), ExactRows::of(request.examples.iter().copied()));
    if syntax::print(request.examples[0].0.len(), &expr).len() > MAX_PROGRAM_BYTES {
        return Err(Error::new(
            ErrorKind::NoProgram,
            "no rule was found, and the examples are too large to keep as a program",
        ));
    }
    let behind =
        others.into_iter().map(|other| Candidate { probability: other.probability * (1.0 - probability), ..other });
    let candidates = [Candidate::new(expr, probability)].into_iter().chain(behind).collect();
    Ok(Ranked { candidates, verdict: Some(Verdict { right: 0.0, rows_right: 0.0, junk: 1.0 }), bound })
}
