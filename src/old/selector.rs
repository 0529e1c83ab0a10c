//! The selector, which chose among the rules that a filler had for a column.
//!
//! Rules come to it from several sources, which the ranker cannot compare. Two layers read each rule's features and
//! facts, and answer two questions: a correction of the ranker's log-odds that the rule is right on every row, against
//! "none of them is", and the log-odds that it is right on any one row.

use candle_core::{Result, Tensor};

use crate::model::layers::{Dense, Init, Store};
use crate::model::ops::Activation::{Identity, Relu};
use crate::model::ops::{Bags, Ops};
use crate::model::tree::Grammar;

/// What the selector says of each rule.
pub const OUTPUTS: usize = 2;

/// What it is shown of one rule.
#[derive(Clone)]
pub struct RuleFeatures {
    pub features: Vec<u16>,
    pub facts: Vec<u16>,
    /// The ranker's log-odds.
    pub prior: f32,
}

pub struct Selector {
    features: Tensor,
    facts: Tensor,
    hidden: Dense,
    output: Dense,
}

impl Selector {
    pub fn new(store: &mut dyn Store, size: usize, grammar: &Grammar) -> Result<Self> {
        Ok(Self {
            features: store.get("selector.features", &[grammar.features, size], Init::Uniform(0.03))?,
            facts: store.get("selector.facts", &[grammar.facts, size], Init::Uniform(0.005))?,
            hidden: Dense::new(store, "selector.hidden", size, size, Relu)?,
            output: Dense::new(store, "selector.output", size, OUTPUTS, Identity)?,
        })
    }

    /// A row of `OUTPUTS` for each rule.
    pub fn score(&self, ops: Ops, rules: &[RuleFeatures]) -> Result<Tensor> {
        let sums = ops.gather(&self.facts, Bags::of_ids(rules.iter().map(|rule| &rule.facts[..])), Identity)?;
        let sums =
            ops.gather_onto(&sums, &self.features, Bags::of_ids(rules.iter().map(|rule| &rule.features[..])), Relu)?;
        self.output.forward(ops, &self.hidden.forward(ops, &sums)?)
    }
}
