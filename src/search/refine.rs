//! Deduces from a few examples, and takes in one more whenever the result misses it.

use super::request::{Candidate, Request, bytes};
use super::{guided, symbolic};
use crate::deduce::expand::{Deducer, Effort};
use crate::deduce::planner::MAX_BRANCHES;
use crate::deduce::rows::Rows;
use crate::deduce::table::{Labelled, Problem, Table};
use crate::error::{Error, ErrorKind, Result};
use crate::model::network::Network;

/// Deduces from a few examples, and takes in one more whenever the result misses it. Without a network, this is
/// the symbolic strategy.
pub fn search(request: &Request, network: Option<&Network>) -> Result<Vec<Candidate>> {
    const FIRST_EXAMPLES: usize = 10;
    const FIRST_BYTES: usize = 64 << 10;
    const MOST_EXAMPLES: usize = 40;
    const MOST_BYTES: usize = 2 << 20;
    let mut waiting = request.distinct_examples()?;
    let size = |examples: &[usize]| examples.iter().map(|&index| bytes(&request.examples[index])).sum::<usize>();
    let first =
        (2..=FIRST_EXAMPLES.min(waiting.len())).take_while(|&count| size(&waiting[..count]) <= FIRST_BYTES).last();
    let mut working: Vec<usize> = waiting.drain(..first.unwrap_or(1)).collect();
    loop {
        let (mut fitting, mut missed) = (Vec::new(), None);
        for candidate in attempt(request, network, &working, &waiting)? {
            match request.first_miss(&candidate.expr) {
                Ok(None) => match request.check_savable(&candidate.expr) {
                    Ok(()) => fitting.push(candidate),
                    Err(error) if fitting.is_empty() => return Err(error),
                    Err(_) => {}
                },
                Ok(miss) => missed = missed.or(miss),
                Err(crate::budget::Interrupt::Timeout) if !fitting.is_empty() => break,
                Err(interrupt) => return Err(interrupt.into()),
            }
            // If the best guess is wrong, the others were ranked on too little.
            if fitting.is_empty() && missed.is_some_and(|example| waiting.contains(&example)) {
                break;
            }
        }
        let Some(example) = missed.filter(|_| fitting.is_empty()) else { return Ok(fitting) };
        if !waiting.contains(&example) || working.len() >= MOST_EXAMPLES || size(&working) > MOST_BYTES {
            return Err(no_program(example));
        }
        waiting.retain(|&other| other != example);
        working.push(example);
        request.budget.allow(std::time::Duration::ZERO);
    }
}

/// At least one program that fits the `working` examples.
fn attempt(
    request: &Request,
    network: Option<&Network>,
    working: &[usize],
    waiting: &[usize],
) -> Result<Vec<Candidate>> {
    const SAMPLE: usize = 20;
    let further: Vec<Labelled> = waiting.iter().map(|&index| request.examples[index]).collect();
    let (mut rows, outputs): (Vec<&[&str]>, Vec<&str>) = working.iter().map(|&index| request.examples[index]).unzip();
    let spare = further.iter().step_by(further.len().div_ceil(8).max(1)).filter(|example| bytes(example) < 4096);
    rows.extend(request.others.iter().copied().chain(spare.map(|example| example.0)).take(SAMPLE));
    let (examples, known, date_orders) = (working.len(), rows.len(), request.date_orders);
    let problem = Problem { rows: &rows, outputs: &outputs, examples, known, further: &further, date_orders };
    let effort = if network.is_some() { Effort::Guided } else { Effort::Symbolic };
    let deducer = Deducer::new(Table::new(problem, request.budget.clone())?, effort);
    let candidates = match network {
        Some(network) => guided::search(&deducer, network)?,
        None => symbolic::complete(&deducer, deducer.start())?.into_iter().collect(),
    };
    if candidates.is_empty() {
        let fails = |count: &usize| !matches!(deducer.planner.branches(Rows::first(*count)), Ok(Some(..=MAX_BRANCHES)));
        return Err(no_program(working[(1..working.len()).find(fails).unwrap_or(working.len()) - 1]));
    }
    // Checking a program that was found in time may run a little over.
    request.budget.allow(2 * guided::GRACE);
    Ok(candidates)
}

fn no_program(example: usize) -> Error {
    let message = format!("no program fits example {} together with the others; more time will not help", example + 1);
    Error::new(ErrorKind::NoProgram, message).blaming(example)
}
