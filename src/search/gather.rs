//! Gathers the programs that the judge chooses among.
//!
//! There is one search on all the examples, and one without each set of outliers. If the first program has no output on
//! surveyed rows that the search did not see, or the leaders part only there, those rows join the sample and the search
//! goes again.

use super::inputs::Surveyed;
use super::request::{Candidate, Request};
use super::strategy::SearchStrategy;
use super::{refine, slips};
use crate::bounds::{self, Reached};
use crate::budget::Timed;
use crate::deduce::sheet::Labelled;
use crate::error::{ErrorKind, Result};
use crate::lang::Expr;
use crate::lang::exact_rows::ExactRows;
use crate::model::network::Network;
use crate::run::{Code, Machine, Scope};
use crate::text::keys::Keys;
use crate::text::shape::outline;

pub struct Gathered {
    /// The programs of each search that found some, the one on all the examples first. Each search's are the likeliest
    /// first.
    pub searches: Vec<Vec<Candidate>>,
    /// The bound that left the search on all the examples without a program.
    pub bound: Option<Reached>,
}

pub fn searches(request: &Request, survey: &[Surveyed], network: &Network) -> Result<Gathered> {
    let distinct = request.distinct_examples()?;
    let mut found = Vec::new();
    let mut bound = None;
    let mut is_settled = false;
    for outliers in slips::outliers(request, &distinct)? {
        let candidates = without(request, &outliers.examples, survey, network)?;
        // So many examples leave no doubt, and a search that must explain the slips too would be long.
        is_settled |= !candidates.is_empty() && outliers.is_strong() && distinct.len() > 2 * bounds::FIRST_EXAMPLES;
        found.push(candidates);
    }
    if !is_settled {
        match search(request, survey, network) {
            Ok(candidates) => found.insert(0, candidates),
            Err(error) if error.kind() == ErrorKind::NoProgram => bound = error.bound,
            Err(error) if error.kind() == ErrorKind::Timeout && found.iter().any(|some| !some.is_empty()) => {}
            Err(error) => return Err(error),
        }
    }
    found.retain(|candidates| !candidates.is_empty());
    Ok(Gathered { searches: found, bound })
}

/// The rules for all but some examples, with those as their exceptions.
fn without(request: &Request, outliers: &[usize], survey: &[Surveyed], network: &Network) -> Result<Vec<Candidate>> {
    let excepted: Vec<Labelled> = outliers.iter().map(|&index| request.examples[index]).collect();
    let is_kept = |example: &Labelled| excepted.iter().all(|(cells, _)| *cells != example.0);
    let examples: Vec<Labelled> = request.examples.iter().copied().filter(is_kept).collect();
    let mut candidates = match search(&Request { examples: &examples, ..request.clone() }, survey, network) {
        Err(error) if matches!(error.kind(), ErrorKind::NoProgram | ErrorKind::Timeout) => Vec::new(),
        other => other?,
    };
    let mut machine = Machine::default();
    // A rule that has nothing to say about an example does not disagree with it.
    candidates.retain(|candidate| {
        excepted
            .iter()
            .all(|(cells, typed)| machine.value(&candidate.expr, Scope::row(cells)).is_some_and(|own| own != *typed))
    });
    for candidate in &mut candidates {
        candidate.expr = Expr::Except(candidate.expr.boxed(), ExactRows::of(excepted.iter().copied()));
        candidate.exceptions = outliers.to_vec();
    }
    Ok(candidates)
}

/// One search on all the examples.
pub fn search(request: &Request, survey: &[Surveyed], network: &Network) -> Result<Vec<Candidate>> {
    let first = refine::search(request, SearchStrategy::Guided(network))?;
    if first.nodes > bounds::NODES_BEFORE_A_SECOND_SEARCH || first.candidates[0].summary.is_none() {
        return Ok(first.candidates);
    }
    let telling = match telling_rows(request, survey, &first.candidates) {
        Ok(telling) if !telling.is_empty() => telling,
        _ => return Ok(first.candidates),
    };
    let kept = request.others.iter().copied().take(bounds::OTHER_ROWS);
    let others: Vec<&[&str]> = kept.chain(telling).collect();
    match refine::search(&Request { others: &others, ..request.clone() }, SearchStrategy::Guided(network)) {
        Ok(second) if second.candidates[0].summary.is_some() => Ok(second.candidates),
        Err(error) if !matches!(error.kind(), ErrorKind::NoProgram | ErrorKind::Timeout) => Err(error),
        _ => Ok(first.candidates),
    }
}

/// Surveyed rows on which the leaders do something that they do on no row which the search saw: the first fails, writes
/// other kinds of character, or parts from the second.
fn telling_rows<'a>(request: &Request, survey: &'a [Surveyed], candidates: &[Candidate]) -> Timed<Vec<&'a [&'a str]>> {
    let mut machine = Machine::default();
    let mut keys = Keys::default();
    let leaders: Vec<Code> = candidates.iter().take(2).map(|candidate| Code::of(&candidate.expr)).collect();
    let mut trouble = |cells: &[&str]| {
        let mut run = |code: &Code| machine.output(code, Scope::row(cells)).filter(|output| !output.is_empty());
        let first = run(&leaders[0]);
        let parts = leaders.get(1).is_some_and(|second| run(second) != first);
        (first.map(|output| outline(keys.analyse(&output).keys)), parts)
    };
    let mut seen = Vec::new();
    for cells in request
        .examples
        .iter()
        .take(bounds::WORKING_EXAMPLES)
        .map(|example| example.0)
        .chain(request.others.iter().copied())
    {
        request.budget.check()?;
        seen.push(trouble(cells));
    }
    // Where the outputs are of many outlines anyway, one more says nothing.
    let mut outlines: Vec<_> = seen.iter().filter_map(|(outline, _)| *outline).collect();
    outlines.sort_unstable();
    outlines.dedup();
    let mut telling = Vec::new();
    for row in survey.iter().filter(|row| !request.others.contains(&&row.cells[..])) {
        request.budget.check()?;
        let (outline, parts) = trouble(&row.cells);
        let is_new_outline =
            (outline.is_none() || outlines.len() <= 2) && seen.iter().all(|(other, _)| *other != outline);
        if (is_new_outline || parts && seen.iter().all(|(_, parted)| !parted)) && telling.len() < bounds::SPARE_ROWS {
            seen.push((outline, parts));
            telling.push(&row.cells[..]);
        }
    }
    Ok(telling)
}
