//! What is known about a row's output short of the output itself: a value that it is not, or how it begins.

use crate::deduce::derive::deducer::Deducer;
use crate::deduce::derive::partial::Partial;

#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Not(&'a str),
    Prefix(&'a str),
}

#[derive(Clone, Copy)]
pub struct Constraint<'a> {
    /// A place among the request's other rows.
    pub other: usize,
    pub wanted: Wanted<'a>,
}

impl Wanted<'_> {
    /// A row without output counts as blank.
    pub fn allows(self, output: Option<&str>) -> bool {
        match self {
            Self::Not(value) => output.unwrap_or_default() != value,
            Self::Prefix(prefix) => output.unwrap_or_default().starts_with(prefix),
        }
    }
}

impl Constraint<'_> {
    /// Its row of the sheet, where the other rows follow the examples.
    pub fn row(&self, deducer: &Deducer) -> usize {
        deducer.sheet().examples.len() + self.other
    }

    /// Whether a derivation has already gone against it, whatever is chosen from here on.
    pub fn rules_out(&self, deducer: &Deducer, partial: &Partial) -> bool {
        let so_far = partial.so_far(self.row(deducer), &deducer.planner.spec);
        match (self.wanted, so_far.text) {
            (_, text) if so_far.is_final => !self.wanted.allows(text),
            (Wanted::Prefix(prefix), Some(text)) => !prefix.starts_with(text) && !text.starts_with(prefix),
            _ => false,
        }
    }
}
