//! The network that doubts single rows: two layers over a row's features.

use candle_core::{Result, Tensor};

use super::config::Config;
use super::layers::{Dense, Init, Store};
use super::ops::Activation::{Identity, Relu};
use super::ops::{Bags, Ops};
use super::tree::Grammar;

pub struct Doubter {
    ops: Ops,
    features: Tensor,
    hidden: Dense,
    output: Dense,
}

impl Doubter {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &Grammar, ops: Ops) -> Result<Self> {
        let size = config.doubts();
        Ok(Self {
            ops,
            features: store.get("doubts.signs", &[grammar.features, size], Init::Uniform(0.02))?,
            hidden: Dense::new(store, "doubts.hidden", size, size / 2, Relu)?,
            output: Dense::new(store, "doubts.verdict", size / 2, 1, Identity)?,
        })
    }

    /// For the features of each row, the log-odds that its output is wrong.
    pub fn score<'a>(&self, rows: impl Iterator<Item = &'a [u16]>) -> Result<Tensor> {
        let sums = self.ops.gather(&self.features, Bags::of_ids(rows), Relu)?;
        self.output.forward(self.ops, &self.hidden.forward(self.ops, &sums)?)?.flatten_all()
    }
}
