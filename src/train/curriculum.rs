//! The seeded stream of lessons. Lesson `n` depends on the seed and `n` alone, so a run resumes exactly.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::lesson::Lesson;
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
            Self::Product => &crate::deduce::grammar::GRAMMAR,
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
            conditioning: vec![if product { Site::Pre } else { Site::Post }],
            conditioner: ConditionerKind::FeedForward,
            leaf_lstm: true,
        }
    }
}

pub struct Curriculum {
    grammar: GrammarKind,
    seed: u64,
    batch: u64,
    kept: FxHashMap<u64, Lesson>,
}

impl Curriculum {
    pub fn new(grammar: GrammarKind, seed: u64, batch: usize) -> Self {
        Self { grammar, seed, batch: batch as u64, kept: FxHashMap::default() }
    }

    fn lesson(&self, split: Split, index: u64) -> Lesson {
        let mut rng = stream(self.seed, split, index);
        match self.grammar {
            GrammarKind::Paper if split == Split::Train => Lesson::from(&data::training_task(&mut rng)),
            GrammarKind::Paper => Lesson::from(&data::task(&mut rng, split)),
            GrammarKind::Product => super::teacher::lesson(&mut rng),
        }
    }

    pub fn validation(&self, count: usize) -> Vec<Lesson> {
        (0..count as u64).map(|index| self.lesson(Split::Validation, index)).collect()
    }

    /// The paper's lessons are all new. The product's cost more to make than to learn, so most of a batch is drawn
    /// again from the latest ones.
    pub fn batch(&mut self, step: u64) -> Vec<&Lesson> {
        const WINDOW: u64 = 60_000;
        let (fresh, window) = match self.grammar {
            GrammarKind::Paper => (self.batch, self.batch),
            GrammarKind::Product => (self.batch.div_ceil(4), WINDOW),
        };
        let end = (step + 1) * fresh;
        let (start, mut rng) = (end.saturating_sub(window), stream(!self.seed, Split::Train, step));
        let again = (fresh..self.batch).map(|_| rng.u64(start..end));
        let indices: Vec<u64> = (end - fresh..end).chain(again).collect();
        (start.saturating_sub(fresh)..start).for_each(|old| drop(self.kept.remove(&old)));
        for &index in &indices {
            if !self.kept.contains_key(&index) {
                self.kept.insert(index, self.lesson(Split::Train, index));
            }
        }
        indices.iter().map(|index| &self.kept[index]).collect()
    }
}
