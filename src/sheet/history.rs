//! The steps that can be taken back, and taken again.

use super::column::Plan;
use super::page::Patch;
use crate::bounds;

/// How things were on the other side of an edit.
#[derive(Clone)]
pub struct Step {
    pub cells: Patch,
    pub plan: Plan,
}

/// In both, the nearest step is the last.
#[derive(Clone, Default)]
pub struct History {
    pub past: Vec<Step>,
    pub future: Vec<Step>,
}

impl History {
    pub fn record(&mut self, before: Step) {
        self.future.clear();
        self.past.push(before);
        self.past.drain(..self.past.len().saturating_sub(bounds::STEPS));
    }
}
