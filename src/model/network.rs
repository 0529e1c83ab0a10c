//! An encoder of examples, joined to something that writes programs.

use candle_core::{DType, Device, Result, Tensor};

use super::config::{Config, DecoderKind};
use super::encoder::{Encoder, Example};
use super::layers::Store;
use super::ops::Ops;
use super::r3nn::R3nn;
use super::reader::Reader;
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
    /// `None` if the examples' encoding enters the decoder nowhere.
    encoder: Option<Encoder>,
    encoding_size: usize,
    device: Device,
    pub decoder: D,
    pub reader: Option<Reader>,
    /// Whether the weights have a ranker, which reads the R3NN's vector for each finished tree.
    pub shows_roots: bool,
    /// For each rule of the grammar, whether the weights were trained with it.
    pub trained: Vec<bool>,
}

impl<D: Decode> Network<D> {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar, ops: Ops) -> Result<Self> {
        let encoder = (!config.conditioning.is_empty()).then(|| Encoder::new(store, config)).transpose()?;
        let decoder = D::build(store, config, grammar)?;
        let reader = (config.reader > 0).then(|| Reader::new(store, config.reader, 2 * config.width)).transpose()?;
        Ok(Self {
            grammar,
            ops,
            encoder,
            encoding_size: config.encoding,
            device: store.device(),
            decoder,
            reader,
            shows_roots: config.ranker > 0,
            trained: vec![true; grammar.rules.len()],
        })
    }
}

impl<D> Network<D> {
    /// One row for each task's examples.
    pub fn encode(&self, tasks: &[&[Example]]) -> Result<Tensor> {
        match &self.encoder {
            Some(encoder) => encoder.forward(self.ops, tasks),
            None => Tensor::zeros((tasks.len(), self.encoding_size), DType::F32, &self.device),
        }
    }
}
