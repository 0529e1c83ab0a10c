//! The ranker, which judged a search's programs.
//!
//! The ranker adds up five readings of a program: the features of how it behaves, the facts of its derivation, the search's
//! vector for its whole tree, a pass of its own up that tree, which learns from wrong programs too, and
//! an encoding of what it writes beside one of the examples. Two layers turn that into a
//! correction of the search's own log-probability, and into the log-odds that the program is wrong on most rows. The
//! search's first program also gives a score to "none of these is wholly right".
//!
//! Weights files know the ranker as `judge`, and its features as `signs`.

use std::sync::Arc;

use candle_core::{Result, Tensor};

use crate::model::config::Config;
use crate::model::encoder::{Encoder, Example};
use crate::model::forest::Forest;
use crate::model::layers::{Dense, Init, Store, Within};
use crate::model::ops::Activation::{Identity, Relu};
use crate::model::ops::{Bags, Ops};
use crate::model::tree::{Grammar, Tree};

/// What the ranker is shown of one program.
pub struct CandidateFeatures {
    pub features: Vec<u16>,
    pub facts: Vec<u16>,
    pub root: Vec<f32>,
    pub tree: Arc<Tree>,
    /// A few rows with what it writes for them, at least one.
    pub written: Vec<Example>,
    pub log_probability: f32,
}

/// The programs for one column. There is at least one.
pub struct RankerInput {
    pub examples: Vec<Example>,
    pub candidates: Vec<CandidateFeatures>,
}

/// What the ranker says of each program: a correction, the log-odds of junk, and a score for "none".
pub const OUTPUTS: usize = 3;

/// The R3NN's pass up a tree.
struct TreeReader {
    forest: Forest,
    symbols: Tensor,
    up: Tensor,
    output: Dense,
}

impl TreeReader {
    fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar) -> Result<Self> {
        let forest = Forest::new(grammar, config.ranker_tree);
        let (shape, layers) = forest.layers_up();
        Ok(Self {
            symbols: store.get("judge.tree.symbols", &forest.symbols(), Init::Uniform(0.05))?,
            up: store.get("judge.tree.up", &shape, layers)?,
            output: Dense::faint(store, "judge.tree.output", config.ranker_tree, config.ranker)?,
            forest,
        })
    }

    fn forward(&self, ops: Ops, candidates: &[&CandidateFeatures]) -> Result<Tensor> {
        let trees = || candidates.iter().map(|candidate| &*candidate.tree);
        let leaves = ops.gather(&self.symbols, self.forest.leaf_bags(trees()), Identity)?;
        self.output.forward(ops, &ops.route(self.forest.routes(trees()).0, &leaves, &self.up)?)
    }
}

pub struct Ranker {
    /// The size of the search's vector for a tree.
    pub root_size: usize,
    tree: Option<TreeReader>,
    encoder: Encoder,
    features: Tensor,
    facts: Tensor,
    of_readings: Dense,
    hidden: Dense,
    output: Dense,
}

impl Ranker {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar) -> Result<Self> {
        let size = config.ranker;
        Ok(Self {
            root_size: config.width,
            tree: (config.ranker_tree > 0).then(|| TreeReader::new(store, config, grammar)).transpose()?,
            encoder: Encoder::new(&mut Within("judge", store), config)?,
            features: store.get("judge.signs", &[grammar.features, size], Init::Uniform(0.05))?,
            facts: store.get("judge.facts", &[grammar.facts, size], Init::Uniform(0.01))?,
            of_readings: Dense::new(store, "judge.readings", config.width + 2 * config.encoding, size, Identity)?,
            hidden: Dense::new(store, "judge.hidden", size, size, Relu)?,
            output: Dense::new(store, "judge.verdict", size, OUTPUTS, Identity)?,
        })
    }

    /// A row of `OUTPUTS` for each candidate of each input.
    pub fn score(&self, ops: Ops, inputs: &[&RankerInput]) -> Result<Tensor> {
        let candidates: Vec<&CandidateFeatures> = inputs.iter().flat_map(|input| &input.candidates).collect();
        // Programs often write the same for the rows that are read, and that is encoded once.
        let mut read: Vec<&[Example]> = Vec::new();
        let (mut of_examples, mut of_written) = (Vec::new(), Vec::new());
        for input in inputs {
            let first = read.len();
            read.push(&input.examples);
            for candidate in &input.candidates {
                let place = read[first..]
                    .iter()
                    .position(|other| **other == candidate.written)
                    .map_or(read.len(), |at| first + at);
                if place == read.len() {
                    read.push(&candidate.written[..]);
                }
                of_examples.push(first as u32);
                of_written.push(place as u32);
            }
        }
        let encodings = self.encoder.forward(ops, &read)?;
        let examples = ops.gather(&encodings, Bags::singles(of_examples), Identity)?;
        let written = ops.gather(&encodings, Bags::singles(of_written), Identity)?;
        let roots: Vec<f32> = candidates.iter().flat_map(|candidate| &candidate.root).copied().collect();
        let roots = Tensor::from_vec(roots, (candidates.len(), candidates[0].root.len()), encodings.device())?;
        let readings = Tensor::cat(&[roots, (&written - &examples)?.sqr()?, written], 1)?;

        let facts = Bags::of_ids(candidates.iter().map(|candidate| &candidate.facts[..]));
        let mut readings = self.of_readings.forward(ops, &readings)?;
        if let Some(tree) = &self.tree {
            readings = (readings + tree.forward(ops, &candidates)?)?;
        }
        let sum = ops.gather_onto(&readings, &self.facts, facts, Identity)?;
        let sum = ops.gather_onto(
            &sum,
            &self.features,
            Bags::of_ids(candidates.iter().map(|candidate| &candidate.features[..])),
            Relu,
        )?;
        self.output.forward(ops, &self.hidden.forward(ops, &sum)?)
    }
}

impl RankerInput {
    /// From the ranker's rows for this input: the score of each program, and then of none.
    pub fn scores(&self, outputs: &[f32]) -> Vec<f32> {
        let each = self.candidates.iter().zip(outputs.chunks(OUTPUTS));
        each.map(|(candidate, output)| candidate.log_probability + output[0]).chain([outputs[2]]).collect()
    }
}
