//! The seeded streams of lessons and of episodes. Lesson `n` depends on the seed and `n` alone, so a run resumes exactly.

use serde::{Deserialize, Serialize};

use super::episode::{Episode, episodes};
use super::generator::workbooks::sheet::{Assignment, Sheet};
use super::lesson::Lesson;
use super::plays::{Round, rounds};
use super::real::{Real, is_calibrating};
use super::stock::{Stock, make_all};
use crate::fill::job::Networks;
use crate::model::config::{ConditionerKind, Config, DecoderKind, EncoderKind, Site};
use crate::model::network::Network;
use crate::model::tree::Grammar;
use crate::paper::data::{self, Split, stream};
use crate::paper::grammar as paper;
use crate::paper::inputs;
use fastrand::Rng;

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
            conditioning: vec![if product { Site::Pre } else { Site::Post }],
            conditioner: ConditionerKind::FeedForward,
            leaf_lstm: true,
            reader: if product { 16 } else { 0 },
            ranker: if product { 96 } else { 0 },
            ranker_tree: if product { 12 } else { 0 },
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

/// The ranker's stream of columns, each with its fills by a search whose network no longer changes.
pub struct EpisodeStream {
    network: Network,
    seed: u64,
    real: Real<Sheet>,
    stock: Stock<Vec<Episode>>,
}

impl EpisodeStream {
    pub fn new(network: Network, seed: u64, batch: usize, real: &[Sheet]) -> Self {
        const WINDOW: u64 = 60_000;
        let batch = batch as u64;
        // Its own seed, so that the search has not been taught these columns.
        let seed = seed.rotate_left(32) ^ 1;
        Self { network, seed, real: Real::new(real), stock: Stock::new(seed, batch, batch.div_ceil(4), WINDOW) }
    }

    pub fn validation(&self, count: usize) -> Vec<Episode> {
        let indices: Vec<u64> = (0..count as u64).collect();
        let made = make_all(&indices, |index| {
            episodes(&mut stream(self.seed, Split::Validation, index), &self.network, self.real.of(Split::Validation))
        });
        made.into_iter().flat_map(|(_, episodes)| episodes).collect()
    }

    /// The ranker is too sure of columns that it has seen before, so the second half of its stage shows only new ones.
    pub fn batch(&mut self, step: u64, share_done: f64) -> Vec<&Episode> {
        let Self { network, seed, real, stock } = self;
        if share_done >= 0.5 {
            stock.stop_repeating();
        }
        stock
            .batch(step, |index| episodes(&mut stream(*seed, Split::Train, index), network, real.at(share_done)))
            .into_iter()
            .flatten()
            .collect()
    }
}

/// The selector's stream of jobs, each played by a filler whose networks no longer change.
pub struct PlayStream {
    network: Network,
    seed: u64,
    real: Real<Sheet>,
    jobs: Real<Assignment>,
    stock: Stock<Vec<Round>>,
}

impl PlayStream {
    pub fn new(network: Network, seed: u64, batch: usize, real: &[Sheet], jobs: &[Assignment]) -> Self {
        const WINDOW: u64 = 40_000;
        /// How often a job is shown. Jobs are slow to play, but more showings are memorised.
        const SHOWINGS: u64 = 3;
        let (seed, batch) = (seed.rotate_left(16) ^ 2, batch as u64);
        Self {
            network,
            seed,
            real: Real::new(real),
            jobs: Real::new(jobs),
            stock: Stock::new(seed, batch, batch.div_ceil(SHOWINGS), WINDOW),
        }
    }

    fn played(network: &Network, mut rng: Rng, real: &[Sheet], jobs: &[Assignment]) -> Vec<Round> {
        let ranker = network.ranker.as_ref().expect("a selector is trained only beside a ranker");
        let selector = network.selector.as_ref().map(|selector| (selector, network.ops));
        rounds(&mut rng, Networks { search: network, ranker: (ranker, network.ops), selector }, real, jobs)
    }

    pub fn validation(&self, count: usize) -> Vec<Round> {
        let indices: Vec<u64> = (0..count as u64).collect();
        let play = |index| {
            let split = Split::Validation;
            Self::played(&self.network, stream(self.seed, split, index), self.real.of(split), self.jobs.of(split))
        };
        make_all(&indices, play).into_iter().flat_map(|(_, rounds)| rounds).collect()
    }

    pub fn batch(&mut self, step: u64, share_done: f64) -> Vec<&Round> {
        let Self { network, seed, real, jobs, stock } = self;
        if is_calibrating(share_done) {
            stock.stop_repeating();
        }
        stock
            .batch(step, |index| {
                Self::played(network, stream(*seed, Split::Train, index), real.at(share_done), jobs.at(share_done))
            })
            .into_iter()
            .flatten()
            .collect()
    }
}
