//! The two decoders that the paper compares.

use candle_core::Result;

use super::io2seq::Io2seq;
use crate::model::config::{Config, DecoderKind};
use crate::model::layers::Store;
use crate::model::network::{Decode, Network};
use crate::model::r3nn::R3nn;
use crate::model::tree::Grammar;

pub enum Decoder {
    R3nn(Box<R3nn>),
    Io2seq(Io2seq),
}

/// A network with whichever decoder its architecture names.
pub type AnyNetwork = Network<Decoder>;

impl Decode for Decoder {
    fn build(store: &mut dyn Store, config: &Config, grammar: &'static Grammar) -> Result<Self> {
        Ok(match config.decoder {
            DecoderKind::R3nn => Self::R3nn(Box::new(R3nn::new(store, config, grammar)?)),
            DecoderKind::Io2seq => Self::Io2seq(Io2seq::new(store, config, grammar)?),
        })
    }
}
