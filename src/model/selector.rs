//! The selector, which chooses among the rules that a filler has for a column.
//!
//! Rules come to it from several sources, which the ranker cannot compare. Two layers read each rule's features and
//! facts, and answer two questions: a correction of the ranker's log-odds that the rule is right on every row, against
//! "none of them is", and the log-odds that it is right on any one row.

use candle_core::{Result, Tensor};

use super::chances::{sigmoid, softmax};
use super::layers::{Dense, Init, Store};
use super::ops::Activation::{Identity, Relu};
use super::ops::Ops;
use super::ranker::bags;
use super::tree::Grammar;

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

#[derive(Clone, Copy, Default)]
pub struct Prospects {
    /// The chance that it is the one rule that is right on every row.
    pub all_right: f64,
    /// The share of the rows that it is expected to get right.
    pub rows_right: f64,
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
        let sums = ops.gather(&self.facts, bags(rules.iter().map(|rule| &rule.facts[..])), Identity)?;
        let sums = ops.gather_onto(&sums, &self.features, bags(rules.iter().map(|rule| &rule.features[..])), Relu)?;
        self.output.forward(ops, &self.hidden.forward(ops, &sums)?)
    }
}

/// From the selector's rows for the rules of one column: the score of each, and then that of none.
pub fn scores(rules: &[RuleFeatures], outputs: &[f32]) -> Vec<f32> {
    rules.iter().zip(outputs.chunks(OUTPUTS)).map(|(rule, output)| rule.prior + output[0]).chain([0.0]).collect()
}

pub fn prospects(rules: &[RuleFeatures], outputs: &[f32]) -> Vec<Prospects> {
    let mut shares = scores(rules, outputs);
    softmax(&mut shares);
    let each = shares.iter().zip(outputs.chunks(OUTPUTS));
    each.map(|(&share, output)| Prospects { all_right: share.into(), rows_right: sigmoid(output[1]) }).collect()
}
