//! The `symbolic` strategy: the simplest program that fits, by deduction's fixed order.

use super::request::Candidate;
use crate::budget::Timed;
use crate::deduce::derive::deducer::Deducer;
use crate::deduce::derive::partial::Partial;

/// Takes the first choice in the order at every step. `None` if nothing fits.
pub fn complete(deducer: &Deducer, mut partial: Partial) -> Timed<Option<Candidate>> {
    loop {
        if let Some(expr) = partial.program() {
            return Ok(Some(Candidate::new(expr.clone(), 1.0)));
        }
        match deducer.choices(&partial)?.iter().min_by_key(|choice| choice.cost) {
            Some(choice) => partial = deducer.apply(&partial, choice)?,
            None => return Ok(None),
        }
    }
}
