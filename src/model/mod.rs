//! The networks: example encoders, the R3NN, the io2seq baseline, and their weights file.

pub mod config;
pub mod device;
pub mod encoder;
pub mod io2seq;
pub mod layers;
pub mod ops;
pub mod r3nn;
#[cfg(all(test, feature = "cli"))]
mod tests;
pub mod tree;
pub mod weights;

use candle_core::Result;

use config::{Config, DecoderKind};
use encoder::Encoder;
use io2seq::Io2seq;
use layers::Store;
use ops::Ops;
use r3nn::R3nn;
use tree::Grammar;

pub enum Decoder {
    R3nn(Box<R3nn>),
    Io2seq(Io2seq),
}

pub struct Network {
    pub grammar: &'static Grammar,
    pub ops: Ops,
    pub encoder: Encoder,
    pub decoder: Decoder,
}

impl Network {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar, ops: Ops) -> Result<Self> {
        let encoder = Encoder::new(store, config)?;
        let decoder = match config.decoder {
            DecoderKind::R3nn => Decoder::R3nn(Box::new(R3nn::new(store, config, grammar)?)),
            DecoderKind::Io2seq => Decoder::Io2seq(Io2seq::new(store, config, grammar)?),
        };
        Ok(Self { grammar, ops, encoder, decoder })
    }
}

/// Turns scores into probabilities, in place.
pub fn softmax(scores: &mut [f32]) {
    let most = scores.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    scores.iter_mut().for_each(|score| *score = (*score - most).exp());
    let total: f32 = scores.iter().sum();
    // Weights that overflow say nothing about the choice.
    let uniform = (scores.len() as f32).recip();
    scores.iter_mut().for_each(|score| *score = if total.is_finite() { *score / total } else { uniform });
}
