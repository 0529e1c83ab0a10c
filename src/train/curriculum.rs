//! The seeded stream of lessons. Lesson `n` depends on the seed and `n` alone, so a run resumes exactly.

use serde::{Deserialize, Serialize};

use super::generator::workbooks::sheet::Sheet;
use super::lesson::Lesson;
use super::real::Real;
use super::stock::{Stock, make_all};
use crate::model::config::{ConditionerKind, Config, DecoderKind, EncoderKind, Site};
use crate::model::tree::Grammar;
use crate::paper::data::{self, Split, stream};
use crate::paper::grammar as paper;
use crate::paper::inputs;

/// Which of the two grammars a model is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum GrammarKind {
    /// The whole language, for the guided strategy.
    Product,
    /// The paper's language, for the neural strategy.
    Paper,
}

impl GrammarKind {
    pub fn grammar(self) -> &'static Grammar {
        match self {
            Self::Product => &crate::features::GRAMMAR,
            Self::Paper => &paper::GRAMMAR,
        }
    }

    pub fn default_config(self) -> Config {
        let product = self == Self::Product;
        Config {
            encoder: if product { EncoderKind::CrossCorrelation } else { EncoderKind::AugmentedDiffused },
            window: inputs::MAX_LENGTH,
            hidden: if product { 16 } else { 32 },
            layers: 1,
            encoding: if product { 48 } else { 256 },
            decoder: DecoderKind::R3nn,
            width: if product { 32 } else { 64 },
            conditioning: if product { Vec::new() } else { vec![Site::Post] },
            conditioner: ConditionerKind::FeedForward,
            leaf_lstm: true,
            reader: 0,
            correction: if product { 96 } else { 0 },
            price: if product { 16 } else { 0 },
            ranker: 0,
            ranker_tree: 0,
            selector: 0,
            without: Vec::new(),
        }
    }
}

pub struct Curriculum {
    grammar: GrammarKind,
    seed: u64,
    real: Real<Sheet>,
    stock: Stock<Lesson>,
}

fn lesson(grammar: GrammarKind, seed: u64, split: Split, index: u64, real: &Real<Sheet>) -> Lesson {
    let mut rng = stream(seed, split, index);
    match grammar {
        GrammarKind::Paper if split == Split::Train => Lesson::from(&data::training_task(&mut rng)),
        GrammarKind::Paper => Lesson::from(&data::task(&mut rng, split)),
        GrammarKind::Product => super::teacher::lesson(&mut rng, real.of(split)),
    }
}

impl Curriculum {
    /// The paper's lessons are all new. The product's cost more to make than to learn, so most of a batch is drawn
    /// again from the latest ones.
    pub fn new(grammar: GrammarKind, seed: u64, batch: usize, real: &[Sheet]) -> Self {
        const WINDOW: u64 = 80_000;
        let batch = batch as u64;
        let (fresh, window) = if grammar == GrammarKind::Paper { (batch, batch) } else { (batch.div_ceil(4), WINDOW) };
        Self { grammar, seed, real: Real::new(real), stock: Stock::new(seed, batch, fresh, window) }
    }

    pub fn validation(&self, count: usize) -> Vec<Lesson> {
        let indices: Vec<u64> = (0..count as u64).collect();
        let made = make_all(&indices, |index| lesson(self.grammar, self.seed, Split::Validation, index, &self.real));
        made.into_iter().map(|(_, lesson)| lesson).collect()
    }

    pub fn batch(&mut self, step: u64) -> Vec<&Lesson> {
        let Self { grammar, seed, real, stock } = self;
        stock.batch(step, |index| lesson(*grammar, *seed, Split::Train, index, real))
    }
}
