//! How much one search has done. It is counted in nodes and specifications, which are the same on every run.

use std::cell::Cell;

use crate::bounds::{self, Reached};
use crate::budget::{Budget, Interrupt, Timed};

/// How far a search may go. Only a filler, which has other sources of rules, asks for less than all.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// Whether operators may take each other's results.
    pub is_deep: bool,
    /// The inner specifications that it may ask for.
    pub solves: usize,
    /// The places in the outputs after which it is given up.
    pub nodes: Option<usize>,
}

impl Allowance {
    pub const SHALLOW: Self =
        Self { is_deep: false, solves: bounds::SHALLOW_SOLVES, nodes: Some(bounds::SHALLOW_NODES) };
}

impl Default for Allowance {
    fn default() -> Self {
        Self { is_deep: true, solves: bounds::SOLVES, nodes: None }
    }
}

#[derive(Default)]
pub struct Effort {
    pub budget: Budget,
    pub allowance: Allowance,
    nodes: Cell<usize>,
    /// Work that can be done without is given up after so many nodes.
    most_nodes: Cell<Option<usize>>,
    solves: Cell<usize>,
    reached: Cell<Option<Reached>>,
}

impl Effort {
    pub fn new(budget: Budget, allowance: Allowance) -> Self {
        Self { budget, allowance, most_nodes: Cell::new(allowance.nodes), ..Self::default() }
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
        if self.solves.get() > self.allowance.solves {
            self.note(Reached::Solves);
        }
        self.solves.get() <= self.allowance.solves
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
