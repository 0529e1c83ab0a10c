//! A rule that might be the one, with how the filler came by it.

use std::sync::Arc;

use super::rule::Rule;
use crate::context::compute::Computed;
use crate::context::discover::evidence::Evidence;
use crate::deduce::costs;
use crate::features::ranking::Source;
use crate::features::walk::Walk;
use crate::search::request::TreeSummary;

/// A context column whose texts bear on the examples.
#[derive(Clone)]
pub struct Found {
    pub column: Arc<Computed>,
    pub evidence: Evidence,
    /// How many choices it makes, and how unusual they are.
    pub cost: u32,
    /// How many cheaper ones passed the probes, and how many did in all.
    pub rank: usize,
    pub among: usize,
}

/// By the fixed prices that order the search for formulas.
#[derive(Clone, Copy)]
pub struct Price {
    /// What it takes to state, and what the known outputs that it gives would take without it.
    pub bits: f64,
    pub worth: f64,
}

impl Price {
    pub fn saved(self) -> f64 {
        self.worth - self.bits
    }
}

#[derive(Clone)]
pub struct Proposal {
    pub rule: Rule,
    pub source: Source,
    pub summary: TreeSummary,
    /// Its place among the rules of its source.
    pub rank: usize,
    /// If a beam derived it: its probability, and its share of that of all which the beam found.
    pub searched: Option<(f64, f64)>,
    /// The context column that it was looked for with.
    pub found: Option<Found>,
    /// If it is a list of codes or keywords, roughly the bits that it takes to state.
    pub bits: Option<f64>,
    /// If it is a formula or a list of branches.
    pub price: Option<Price>,
    /// Whether it is from an earlier learning, and whether it [led](super::learned::Learned::leader) then.
    pub is_kept: bool,
    pub has_led: bool,
    /// The examples that it has foreseen.
    pub confirmed: usize,
}

impl Proposal {
    /// For a rule that no beam derived. It is so far down among its like.
    pub fn assembled(rule: Rule, source: Source, rank: usize) -> Self {
        let walk = Walk::of(&rule.expr);
        let mut facts = walk.facts().ids().to_vec();
        facts.sort_unstable();
        facts.dedup();
        let summary = TreeSummary { root: Vec::new(), tree: Default::default(), facts, cost: costs::of_walk(&walk) };
        Self {
            rule,
            source,
            summary,
            rank,
            searched: None,
            found: None,
            bits: None,
            price: None,
            is_kept: false,
            has_led: false,
            confirmed: 0,
        }
    }
}
