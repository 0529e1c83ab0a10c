//! Deduces from a few examples, and takes in one more whenever the result misses it.
//!
//! A program that is returned has been run on every example. A table takes in the keys of all of them, so it does not
//! matter which few deduction saw.

use std::cell::Cell;

use super::request::{Candidate, Request};
use super::strategy::SearchStrategy;
use super::{guided, tables};
use crate::bounds::{self, Reached};
use crate::budget::{Interrupt, Timed};
use crate::deduce::derive::deducer::Deducer;
use crate::deduce::effort::Effort;
use crate::deduce::engine::Engine;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::{Labelled, Problem};
use crate::error::{Error, ErrorKind, Result};
use crate::lang::syntax;
use crate::limits::MAX_PROGRAM_BYTES;
use crate::run::Scope;

struct Refinement<'a> {
    request: &'a Request<'a>,
    strategy: SearchStrategy<'a>,
    /// The examples that deduction works on, and the others, by their indices.
    working: Vec<usize>,
    waiting: Vec<usize>,
    nodes: Cell<usize>,
}

pub struct Found {
    /// At least one.
    pub candidates: Vec<Candidate>,
    /// The places in the outputs that the search looked at.
    pub nodes: usize,
}

/// What one round's candidates come to on all the examples.
#[derive(Default)]
struct Checked {
    fitting: Vec<Candidate>,
    /// An example that the likeliest candidate misses.
    missed: Option<usize>,
}

fn bytes((cells, output): &Labelled) -> usize {
    cells.iter().map(|cell| cell.len()).sum::<usize>() + output.len()
}

/// Programs that reproduce every example, the likeliest first.
pub fn search(request: &Request, strategy: SearchStrategy) -> Result<Found> {
    let waiting = request.distinct_examples()?;
    let mut refinement = Refinement { request, strategy, working: Vec::new(), waiting, nodes: Cell::new(0) };
    refinement.take_first_examples();
    Ok(Found { candidates: refine(&mut refinement)?, nodes: refinement.nodes.get() })
}

fn refine(refinement: &mut Refinement) -> Result<Vec<Candidate>> {
    // Programs that fit every example, although the network liked another better on the few that it saw.
    let mut reserve = Vec::new();
    let mut rounds_left = bounds::FURTHER_ROUNDS;
    let failure = loop {
        let checked = match refinement.round() {
            Ok(checked) => checked,
            Err(error) => break error,
        };
        let Some(missed) = checked.missed else { return Ok(checked.fitting) };
        if !checked.fitting.is_empty() {
            reserve = checked.fitting;
        }
        rounds_left -= usize::from(!reserve.is_empty());
        if rounds_left == 0 {
            return Ok(reserve);
        }
        if let Err(error) = refinement.take_in(missed) {
            break error;
        }
    };
    let has_failed = matches!(failure.kind(), ErrorKind::NoProgram | ErrorKind::Timeout);
    if has_failed && !reserve.is_empty() { Ok(reserve) } else { Err(failure) }
}

impl Refinement<'_> {
    fn working_bytes(&self) -> usize {
        self.working.iter().map(|&index| bytes(&self.request.examples[index])).sum()
    }

    fn take_first_examples(&mut self) {
        self.working.push(self.waiting.remove(0));
        while let Some(&next) = self.waiting.first()
            && self.working.len() < bounds::FIRST_EXAMPLES
            && self.working_bytes() + bytes(&self.request.examples[next]) <= bounds::FIRST_BYTES
        {
            self.working.push(self.waiting.remove(0));
        }
    }

    fn take_in(&mut self, example: usize) -> Result<()> {
        if self.working.len() >= bounds::WORKING_EXAMPLES || self.working_bytes() > bounds::WORKING_BYTES {
            return Err(no_program(example, Some(Reached::Examples)));
        }
        let place = self.waiting.iter().position(|&other| other == example).ok_or_else(|| no_program(example, None))?;
        self.working.push(self.waiting.remove(place));
        self.request.budget.allow(std::time::Duration::ZERO);
        Ok(())
    }

    fn round(&self) -> Result<Checked> {
        let mut checked = Checked::default();
        for (rank, mut candidate) in self.candidates()?.into_iter().enumerate() {
            match self.first_miss(&mut candidate) {
                Ok(None) if self.can_be_saved(&candidate) => checked.fitting.push(candidate),
                Ok(None) if rank == 0 => {
                    return Err(Error::new(
                        ErrorKind::LimitExceeded,
                        "the program that fits is too large or too deep to save",
                    ));
                }
                Ok(miss) if rank == 0 => checked.missed = miss,
                Ok(_) => {}
                Err(Interrupt::Timeout) if !checked.fitting.is_empty() => break,
                Err(interrupt) => return Err(interrupt.into()),
            }
        }
        Ok(checked)
    }

    /// The first example that the candidate misses, even with further entries in its tables.
    fn first_miss(&self, candidate: &mut Candidate) -> Timed<Option<usize>> {
        let mut start = 0;
        while let Some(miss) = self.request.first_miss(&candidate.expr, start)? {
            if !tables::complete(&mut candidate.expr, self.request.examples[miss]) {
                return Ok(Some(miss));
            }
            start = miss + 1;
        }
        // A new entry can make an optional part appear on an earlier row.
        if start > 0 { self.request.first_miss(&candidate.expr, 0) } else { Ok(None) }
    }

    /// Many examples can make a program too deep, or a table too large, for its text to be read back.
    fn can_be_saved(&self, candidate: &Candidate) -> bool {
        if self.request.examples.len() < bounds::EXAMPLES_THAT_MAY_OVERFLOW {
            return true;
        }
        let text = syntax::print(self.request.examples[0].0.len(), &candidate.expr);
        text.len() <= MAX_PROGRAM_BYTES && syntax::is_shallow_enough(&text)
    }

    /// At least one program that fits the working examples.
    fn candidates(&self) -> Result<Vec<Candidate>> {
        let request = self.request;
        let further: Vec<Labelled> = self.waiting.iter().map(|&index| request.examples[index]).collect();
        let outputs: Vec<&str> = self.working.iter().map(|&index| request.examples[index].1).collect();
        let mut rows: Vec<Scope> = self.working.iter().map(|&index| Scope::row(request.examples[index].0)).collect();
        let spread = further.iter().step_by(further.len().div_ceil(bounds::OTHER_ROWS / 2).max(1));
        let spare = spread.filter(|example| bytes(example) < bounds::PARTED_CELL_BYTES).map(|example| example.0);
        rows.extend(
            request.others.iter().copied().chain(spare).take(bounds::OTHER_ROWS + bounds::SPARE_ROWS).map(Scope::row),
        );
        let problem = Problem {
            rows: &rows,
            outputs: &outputs,
            examples: outputs.len(),
            known: rows.len(),
            further: &further,
            evidence: request.evidence,
        };

        let effort = Effort::new(request.budget.clone(), request.allowance);
        let engine = Engine::new(problem, &effort)?;
        let deducer = engine.deducer(self.strategy.detail())?;
        let candidates = self.strategy.programs(&deducer, request.constraints)?;
        self.nodes.set(self.nodes.get() + effort.nodes());
        if candidates.is_empty() {
            let reached = effort.reached();
            return Err(no_program(self.working[first_in_the_way(&deducer)], reached));
        }
        // Checking a program that was found in time may run a little over.
        request.budget.allow(2 * guided::GRACE);
        Ok(candidates)
    }
}

/// The first example that cannot be fitted together with those before it.
fn first_in_the_way(deducer: &Deducer) -> usize {
    let count = deducer.sheet().examples.len();
    let fit = |count: usize| matches!(deducer.planner.branches(RowSet::first(count)), Ok(Some(..=bounds::BRANCHES)));
    (1..count).find(|&first| !fit(first)).unwrap_or(count) - 1
}

fn no_program(example: usize, reached: Option<Reached>) -> Error {
    let number = example + 1;
    let message = match reached {
        Some(bound) => format!(
            "the search reached its bound of {bound}, and had no program that fits example {number} together with the others"
        ),
        None => format!("no program fits example {number} together with the others; more time will not help"),
    };
    Error::new(ErrorKind::NoProgram, message).blaming(example).at_bound(reached)
}
