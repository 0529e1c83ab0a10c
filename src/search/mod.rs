//! The three strategies, and what they share: choosing the rows to work on, and checking every example.

pub mod guided;
pub mod neural;
pub mod paper;
pub mod sampler;
pub mod symbolic;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Step};
use crate::deduce::expand::{Deducer, Effort};
use crate::deduce::planner::MAX_BRANCHES;
use crate::deduce::rows::Rows;
use crate::deduce::shape::hash;
use crate::deduce::table::{Labelled, Problem, Table};
use crate::dsl::Expr;
use crate::dsl::eval::{Machine, Scope};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Network;

pub struct Candidate {
    pub expr: Expr,
    pub probability: f64,
}

pub struct Request<'a> {
    pub examples: &'a [Labelled<'a>],
    /// A sample of the rows without outputs.
    pub others: &'a [&'a [&'a str]],
    pub date_orders: &'a [[u32; 2]],
    pub budget: Budget,
}

fn bytes((cells, output): &Labelled) -> usize {
    cells.iter().map(|cell| cell.len()).sum::<usize>() + output.len()
}

impl Request<'_> {
    /// The examples with distinct inputs, or the error that names two which contradict each other.
    pub fn distinct_examples(&self) -> Result<Vec<usize>> {
        let (mut seen, mut distinct) = (FxHashMap::default(), Vec::new());
        for (index, (cells, output)) in self.examples.iter().enumerate() {
            self.budget.check()?;
            let first = *seen.entry(cells).or_insert(index);
            if first == index {
                distinct.push(index);
            } else if self.examples[first].1 != *output {
                let [a, b] = [self.examples[first].1, output].map(crate::dsl::describe::quoted);
                let message = format!(
                    "examples {} and {} contradict each other: the same input gives {a} and {b}; more time will not help",
                    first + 1,
                    index + 1,
                );
                return Err(Error::new(ErrorKind::NoProgram, message).blaming(index));
            }
        }
        Ok(distinct)
    }

    /// The first example that `expr` does not reproduce.
    fn first_miss(&self, expr: &Expr) -> Step<Option<usize>> {
        let (mut machine, mut out) = (Machine::default(), String::new());
        for (index, (cells, output)) in self.examples.iter().enumerate() {
            self.budget.check()?;
            out.clear();
            if machine.run(expr, Scope::row(cells), &mut out).is_err() || out != *output {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Many examples can make a program too deep, or a table too large, for its text to be read back.
    fn check_savable(&self, expr: &Expr) -> Result<()> {
        const ALWAYS_SMALL: usize = 3;
        if self.examples.len() <= ALWAYS_SMALL {
            return Ok(());
        }
        let text = crate::dsl::syntax::print(self.examples[0].0.len(), expr);
        let too_large =
            |error| Error::new(ErrorKind::LimitExceeded, format!("the program that fits could not be saved: {error}"));
        text.parse::<crate::Program>().map(drop).map_err(too_large)
    }

    /// Joins the candidates that agree on the sample, and puts the likeliest first.
    fn merge_alike(&self, mut candidates: Vec<Candidate>) -> Result<Vec<Candidate>> {
        let (mut merged, mut machine) = (Vec::<(u64, Candidate)>::new(), Machine::default());
        candidates.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        for candidate in candidates {
            let print =
                hash(self.others.iter().map(|row| machine.value(&candidate.expr, Scope::row(row))).collect::<Vec<_>>());
            match merged.iter_mut().find(|(other, _)| *other == print) {
                Some((_, same)) => same.probability += candidate.probability,
                None => merged.push((print, candidate)),
            }
        }
        merged.sort_by(|a, b| b.1.probability.total_cmp(&a.1.probability));
        Ok(merged.into_iter().map(|(_, candidate)| candidate).collect())
    }

    /// Deduces from a few examples, and takes in one more whenever the result misses it. Without a network, this is
    /// the symbolic strategy.
    pub fn deduce(&self, network: Option<&Network>) -> Result<Vec<Candidate>> {
        const FIRST_EXAMPLES: usize = 10;
        const FIRST_BYTES: usize = 64 << 10;
        const MOST_EXAMPLES: usize = 40;
        const MOST_BYTES: usize = 2 << 20;
        let mut waiting = self.distinct_examples()?;
        let size = |examples: &[usize]| examples.iter().map(|&index| bytes(&self.examples[index])).sum::<usize>();
        let first =
            (2..=FIRST_EXAMPLES.min(waiting.len())).take_while(|&count| size(&waiting[..count]) <= FIRST_BYTES).last();
        let mut working: Vec<usize> = waiting.drain(..first.unwrap_or(1)).collect();
        loop {
            let (mut fitting, mut missed) = (Vec::new(), None);
            for candidate in self.attempt(network, &working, &waiting)? {
                match self.first_miss(&candidate.expr) {
                    Ok(None) => match self.check_savable(&candidate.expr) {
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
            self.budget.allow(std::time::Duration::ZERO);
        }
    }

    /// At least one program that fits the `working` examples.
    fn attempt(&self, network: Option<&Network>, working: &[usize], waiting: &[usize]) -> Result<Vec<Candidate>> {
        const SAMPLE: usize = 20;
        let further: Vec<Labelled> = waiting.iter().map(|&index| self.examples[index]).collect();
        let (mut rows, outputs): (Vec<&[&str]>, Vec<&str>) = working.iter().map(|&index| self.examples[index]).unzip();
        let spare = further.iter().step_by(further.len().div_ceil(8).max(1)).filter(|example| bytes(example) < 4096);
        rows.extend(self.others.iter().copied().chain(spare.map(|example| example.0)).take(SAMPLE));
        let (examples, known, date_orders) = (working.len(), rows.len(), self.date_orders);
        let problem = Problem { rows: &rows, outputs: &outputs, examples, known, further: &further, date_orders };
        let effort = if network.is_some() { Effort::Guided } else { Effort::Symbolic };
        let deducer = Deducer::new(Table::new(problem, self.budget.clone())?, effort);
        let candidates = match network {
            Some(network) => guided::search(&deducer, network)?,
            None => symbolic::complete(&deducer, deducer.start())?.into_iter().collect(),
        };
        if candidates.is_empty() {
            let fails =
                |count: &usize| !matches!(deducer.planner.branches(Rows::first(*count)), Ok(Some(..=MAX_BRANCHES)));
            return Err(no_program(working[(1..working.len()).find(fails).unwrap_or(working.len()) - 1]));
        }
        // Checking a program that was found in time may run a little over.
        self.budget.allow(2 * guided::GRACE);
        Ok(candidates)
    }
}

fn no_program(example: usize) -> Error {
    let message = format!("no program fits example {} together with the others; more time will not help", example + 1);
    Error::new(ErrorKind::NoProgram, message).blaming(example)
}
