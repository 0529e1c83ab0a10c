//! The judge's order of the programs, its confidence in the first, and whether any rule is believable.

use super::contest;
use super::dossiers::{Clerk, Entrant, entrants};
use super::guided::GRACE;
use super::refine;
use super::request::{Candidate, Request};
use crate::bounds;
use crate::budget::Interrupt;
use crate::error::{Error, ErrorKind, Result};
use crate::lang::exact_rows::ExactRows;
use crate::lang::{Expr, syntax};
use crate::limits::MAX_PROGRAM_BYTES;
use crate::model::judge::{Hearing, OUTPUTS};
use crate::model::network::{Network, sigmoid, softmax};

pub struct Verdict {
    /// At least one, the likeliest first. Their probabilities add up to 1.
    pub candidates: Vec<Candidate>,
    /// The chance that the first is right on every row, and that it is wrong on most. `None` if nothing was judged.
    pub chances: Option<Chances>,
}

#[derive(Clone, Copy, Debug)]
pub struct Chances {
    pub right: f64,
    pub junk: f64,
}

impl Verdict {
    pub fn unjudged(mut candidates: Vec<Candidate>) -> Self {
        let total: f64 = candidates.iter().map(|candidate| candidate.probability).sum();
        let even = 1.0 / candidates.len() as f64;
        for candidate in &mut candidates {
            candidate.probability = if total > 0.0 { candidate.probability / total } else { even };
        }
        Self { candidates, chances: None }
    }
}

/// The chances of each program of a hearing, from the judge's rows for it.
pub fn chances(hearing: &Hearing, outputs: &[f32]) -> Vec<Chances> {
    let mut shares = hearing.scores(outputs);
    softmax(&mut shares);
    let each = shares.iter().zip(outputs.chunks(OUTPUTS));
    each.map(|(&share, output)| Chances { right: share.into(), junk: sigmoid(output[1]) }).collect()
}

/// The guided strategy, from start to end.
pub fn reach(clerk: &Clerk, network: &Network) -> Result<Verdict> {
    let request = clerk.request;
    let Some(judge) = &network.judge else {
        return Ok(Verdict::unjudged(refine::search(request, Some(network))?.candidates));
    };
    let searches = contest::searches(request, clerk.survey, network)?;
    if searches.is_empty() {
        return no_rule(request, Vec::new(), 1.0);
    }
    let was_in_time = request.budget.is_within_deadline();
    let (mut entrants, others) = entrants(searches);
    let in_search_order = |entrants: Vec<Entrant>, others: Vec<Candidate>| {
        let mut candidates: Vec<Candidate> =
            entrants.into_iter().map(|entrant| entrant.candidate).chain(others).collect();
        let exceptions = candidates[0].exceptions.clone();
        candidates.retain(|candidate| candidate.exceptions == exceptions);
        Verdict::unjudged(candidates)
    };
    if entrants.is_empty() || !was_in_time {
        return Ok(in_search_order(entrants, others));
    }
    request.budget.allow(GRACE);
    let hearing = match clerk.hearing(&mut entrants) {
        Err(Interrupt::Timeout) => return Ok(in_search_order(entrants, others)),
        other => other?,
    };
    let outputs =
        judge.hear(network.ops, &[&hearing]).and_then(|rows| rows.flatten_all()?.to_vec1()).map_err(Error::backend)?;
    let mut judged: Vec<_> =
        entrants.into_iter().map(|entrant| entrant.candidate).zip(chances(&hearing, &outputs)).collect();
    judged.sort_by(|a, b| b.1.right.total_cmp(&a.1.right));

    let first = judged[0].1;
    let least = judged[judged.len() - 1].1.right;
    let judged = judged.into_iter().map(|(candidate, chances)| Candidate { probability: chances.right, ..candidate });
    // What the search put behind every judged program stays there.
    let unjudged = others.into_iter().filter(|other| other.exceptions.is_empty());
    let behind = unjudged.map(|other| Candidate { probability: least * other.probability.min(1.0), ..other });
    let mut verdict = Verdict::unjudged(judged.chain(behind).collect());
    // The two chances are learned apart, and a program cannot be both right and junk.
    let junk = first.junk.min(1.0 - first.right);
    if junk > bounds::UNBELIEVABLE && clerk.rows > 0 {
        return no_rule(request, verdict.candidates, junk);
    }
    verdict.chances = Some(first);
    Ok(verdict)
}

/// The program that knows only the examples, with this probability, before `others`.
fn no_rule(request: &Request, others: Vec<Candidate>, probability: f64) -> Result<Verdict> {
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
    Ok(Verdict { candidates, chances: Some(Chances { right: 0.0, junk: 1.0 }) })
}
