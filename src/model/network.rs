//! An encoder of examples, joined to something that writes programs.

use candle_core::Result;

use super::config::{Config, DecoderKind};
use super::encoder::Encoder;
use super::layers::Store;
use super::ops::Ops;
use super::r3nn::R3nn;
use super::ranker::Ranker;
use super::tree::Grammar;

/// What writes programs from the examples' encoding.
pub trait Decode: Sized {
    fn build(store: &mut dyn Store, config: &Config, grammar: &'static Grammar) -> Result<Self>;
}

impl Decode for R3nn {
    fn build(store: &mut dyn Store, config: &Config, grammar: &'static Grammar) -> Result<Self> {
        if config.decoder != DecoderKind::R3nn {
            candle_core::bail!("only an R3NN can be guided by deduction");
        }
        Self::new(store, config, grammar)
    }
}

pub struct Network<D = R3nn> {
    pub grammar: &'static Grammar,
    pub ops: Ops,
    pub encoder: Encoder,
    pub decoder: D,
    pub ranker: Option<Ranker>,
    /// For each rule of the grammar, whether the weights were trained with it.
    pub trained: Vec<bool>,
}

impl<D: Decode> Network<D> {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar, ops: Ops) -> Result<Self> {
        let encoder = Encoder::new(store, config)?;
        let decoder = D::build(store, config, grammar)?;
        let ranker = (config.ranker > 0).then(|| Ranker::new(store, config, grammar)).transpose()?;
        Ok(Self { grammar, ops, encoder, decoder, ranker, trained: vec![true; grammar.rules.len()] })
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

pub fn sigmoid(logit: f32) -> f64 {
    // Weights that overflow say nothing.
    if logit.is_nan() { 0.5 } else { 1.0 / (1.0 + f64::from(-logit).exp()) }
}
