//! How much one search has done. It is counted in nodes and specifications, which are the same on every run.

use std::cell::Cell;

use crate::bounds::{self, Reached};
use crate::budget::{Budget, Interrupt, Timed};

#[derive(Default)]
pub struct Effort {
    pub budget: Budget,
    nodes: Cell<usize>,
    /// Work that can be done without is given up after so many nodes.
    most_nodes: Cell<Option<usize>>,
    solves: Cell<usize>,
    reached: Cell<Option<Reached>>,
}

impl Effort {
    pub fn new(budget: Budget) -> Self {
        Self { budget, ..Self::default() }
    }

    /// From now on, so many more and no others.
    pub fn allow_nodes(&self, more: usize) {
        self.most_nodes.set(Some(self.nodes() + more));
    }

    pub fn nodes(&self) -> usize {
        self.nodes.get()
    }

    pub fn count_node(&self) -> Timed<()> {
        self.nodes.set(self.nodes() + 1);
        if self.most_nodes.get().is_some_and(|most| self.nodes() > most) {
            return Err(Interrupt::Timeout);
        }
        self.budget.check()
    }

    /// Counts one more inner specification, unless there have been enough.
    pub fn may_solve(&self) -> bool {
        self.solves.set(self.solves.get() + 1);
        if self.solves.get() > bounds::SOLVES {
            self.note(Reached::Solves);
        }
        self.solves.get() <= bounds::SOLVES
    }

    /// Records that a bound cut the search short.
    pub fn note(&self, reached: Reached) {
        self.reached.set(Some(self.reached().map_or(reached, |earlier| earlier.min(reached))));
    }

    /// The weightiest bound that did.
    pub fn reached(&self) -> Option<Reached> {
        self.reached.get()
    }
}
