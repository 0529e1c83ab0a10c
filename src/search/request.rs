//! What a strategy is asked, and the checks that every strategy makes on what it finds.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Step};
use crate::deduce::table::Labelled;
use crate::dsl::Expr;
use crate::dsl::eval::{Machine, Scope};
use crate::error::{Error, ErrorKind, Result};
use crate::text::shape::hash;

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

pub fn bytes((cells, output): &Labelled) -> usize {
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
    pub fn first_miss(&self, expr: &Expr) -> Step<Option<usize>> {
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
    pub fn check_savable(&self, expr: &Expr) -> Result<()> {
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
    pub fn merge_alike(&self, mut candidates: Vec<Candidate>) -> Result<Vec<Candidate>> {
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
}
