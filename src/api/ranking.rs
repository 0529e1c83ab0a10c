//! Alternative programs.

use super::program::Program;

/// Programs that all reproduce the examples and behave differently on other rows.
#[derive(Clone, Debug)]
pub struct Ranking {
    /// Every program that the search kept: doubts are weighed over all of them.
    pub(super) all: Vec<(Program, f64)>,
    pub(super) most: usize,
}

impl Ranking {
    /// At least one program, each with its probability, the likeliest first.
    pub fn programs(&self) -> &[(Program, f64)] {
        &self.all[..self.all.len().min(self.most)]
    }
}
