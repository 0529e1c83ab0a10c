//! The architecture of a network. A weights file carries it in its metadata.

use serde::{Deserialize, Serialize};

/// How a pair of input and output becomes a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum EncoderKind {
    /// The hidden states of both strings at every position.
    Lstm,
    /// For each alignment of output against input, the sum of the dot products of the overlapping states.
    CrossCorrelation,
    /// The same dot products, not summed.
    Diffused,
    /// For each alignment, the last states of an LSTM over the overlapping states.
    LstmSum,
    /// The diffused products, and the last states of further LSTMs that read them beside the characters.
    AugmentedDiffused,
}

/// Where the examples' encoding enters the R3NN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Site {
    /// At the leaves, before the pass up.
    Pre,
    /// At the root, between the passes.
    Root,
    /// At the leaves, after the pass down.
    Post,
}

/// The network that joins the encoding to the leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum ConditionerKind {
    /// Two tanh layers on each leaf.
    FeedForward,
    /// A bidirectional LSTM over the leaves.
    Lstm,
}

/// What writes the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum DecoderKind {
    /// The tree network.
    R3nn,
    /// An LSTM that writes a bracketed tree symbol by symbol.
    Io2seq,
}

/// A part of the product's network that can be switched off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Ablation {
    /// The passes over the tree and its leaves: a leaf knows only its own symbol.
    Tree,
    /// The encoder of the examples, and the reader.
    Encoder,
    /// The R3NN that prices the judge's rules.
    Price,
}

/// Every choice that shapes the weights.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    pub encoder: EncoderKind,
    /// `T`: the characters of each string that the encoder sees.
    pub window: usize,
    /// `H`: the hidden size of each direction of the encoder's LSTMs.
    pub hidden: usize,
    /// The depth of the encoder's first LSTMs.
    pub layers: usize,
    /// The size of the vector that stands for a set of examples.
    pub encoding: usize,
    pub decoder: DecoderKind,
    /// `M`: the size of a node's vector.
    pub width: usize,
    pub conditioning: Vec<Site>,
    pub conditioner: ConditionerKind,
    pub leaf_lstm: bool,
    /// The size of each direction of the reader's LSTM, or 0 if there is no reader.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub reader: usize,
    /// The hidden size of the judge's correction, or 0 if there is no judge.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub correction: usize,
    /// The size of a node's vector in the R3NN that prices rules, or 0 if the judge has none.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub price: usize,
    /// What older weights have in place of a judge: the hidden size of a ranker, the size of a node's vector in its tree, and
    /// the hidden size of a selector. Each is 0 if there is none.
    #[serde(default, rename = "judge")]
    pub ranker: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub ranker_tree: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub selector: usize,
    /// The parts that are switched off, to measure what they add.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub without: Vec<Ablation>,
}

fn is_zero(size: &usize) -> bool {
    *size == 0
}

impl Config {
    /// Without the parts that can be added to trained weights.
    pub fn of_the_search(&self) -> Self {
        Self { reader: 0, correction: 0, price: 0, ranker: 0, ranker_tree: 0, selector: 0, ..self.clone() }
    }

    /// The hidden size of the network that doubts rows, or 0 if there is none.
    pub fn doubts(&self) -> usize {
        if self.ranker > 0 { self.ranker } else { self.correction / 2 }
    }

    /// Refuses sizes that no real model has, before anything is allocated for them.
    pub(crate) fn check(&self) -> Result<(), String> {
        let sizes = [
            ("window", self.window, 64),
            ("hidden", self.hidden, 256),
            ("layers", self.layers, 4),
            ("encoding", self.encoding, 1024),
            ("width", self.width, 512),
            ("reader's size", self.reader.max(1), 256),
            ("correction's size", self.correction.max(1), 512),
            ("width of the price's tree", self.price.max(1), 512),
            ("ranker's size", self.ranker.max(1), 512),
            ("width of the ranker's tree", self.ranker_tree.max(1), 512),
            ("selector's size", self.selector.max(1), 512),
            ("number of conditioning sites", self.conditioning.len().max(1), 3),
        ];
        if let Some((name, size, most)) = sizes.into_iter().find(|&(_, size, most)| size == 0 || size > most) {
            return Err(format!("the {name} is {size}, but must be from 1 to {most}"));
        }
        if !self.width.is_multiple_of(2) || !self.hidden.is_multiple_of(2) {
            return Err("the width and the hidden size must be even".into());
        }
        Ok(())
    }
}
