//! An encoder of examples, joined to something that writes programs.

use candle_core::Result;

use super::config::{Config, DecoderKind};
use super::encoder::Encoder;
use super::layers::Store;
use super::ops::Ops;
use super::r3nn::R3nn;
use super::ranker::Ranker;
use super::reader::Reader;
use super::selector::Selector;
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
    pub reader: Option<Reader>,
    pub ranker: Option<Ranker>,
    pub selector: Option<Selector>,
    /// The size of a tree node's vector.
    pub width: usize,
    /// For each rule of the grammar, whether the weights were trained with it.
    pub trained: Vec<bool>,
}

impl<D: Decode> Network<D> {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar, ops: Ops) -> Result<Self> {
        let encoder = Encoder::new(store, config)?;
        let decoder = D::build(store, config, grammar)?;
        let reader = (config.reader > 0).then(|| Reader::new(store, config.reader, 2 * config.width)).transpose()?;
        let ranker = (config.ranker > 0).then(|| Ranker::new(store, config, grammar)).transpose()?;
        let selector = (config.selector > 0).then(|| Selector::new(store, config.selector, grammar)).transpose()?;
        Ok(Self {
            grammar,
            ops,
            encoder,
            decoder,
            reader,
            ranker,
            selector,
            width: config.width,
            trained: vec![true; grammar.rules.len()],
        })
    }
}
