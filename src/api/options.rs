//! Models, and the settings of a synthesizer.

use std::path::Path;
use std::sync::{Arc, Once};
use std::time::Duration;

use once_cell::sync::OnceCell;

use crate::error::{Error, ErrorKind, Result};
use crate::features;
use crate::model::config::Config;
use crate::model::device::Device;
use crate::model::doubter::Doubter;
use crate::model::judge::Judge;
use crate::model::layers::Store;
use crate::model::network::Network;
use crate::model::ops::Ops;
use crate::model::tree::Grammar;
use crate::model::weights::Weights;
use crate::old::OldJudge;
use crate::paper;
use crate::paper::decoder::AnyNetwork;
use crate::rank::judging::Judging;

static EMBEDDED: &[u8] = include_bytes!("../../models/product.safetensors");

/// A network, by the grammar that it writes.
pub(crate) enum Loaded {
    Product(Box<Network>, Option<Bench>),
    Paper(Box<AnyNetwork>),
}

/// What weighs the programs that a search finds, and what doubts their rows.
pub(crate) struct Bench {
    pub judge: Box<dyn Judging>,
    pub doubter: Doubter,
}

impl Bench {
    /// `None` for weights that only search.
    fn new(store: &mut dyn Store, config: &Config, ops: Ops) -> candle_core::Result<Option<Self>> {
        let judge: Box<dyn Judging> = match config {
            Config { ranker: 1.., .. } => Box::new(OldJudge::new(store, config, ops)?),
            Config { correction: 1.., .. } => Box::new(Judge::new(store, config, &features::GRAMMAR, ops)?),
            _ => return Ok(None),
        };
        Ok(Some(Self { judge, doubter: Doubter::new(store, config, &features::GRAMMAR, ops)? }))
    }
}

/// A trained network. Clones share it, and it may be used from many threads at once.
#[derive(Clone)]
pub struct Model {
    pub(crate) loaded: Arc<Loaded>,
    pub(crate) device: Device,
    /// The first search on a GPU, which compiles its kernels.
    pub(crate) warming: Arc<Once>,
}

impl Model {
    /// The model that is built into the library.
    pub fn embedded(device: Device) -> Result<Self> {
        static ON_CPU: OnceCell<Model> = OnceCell::new();
        let load = || Self::new(Weights::parse(EMBEDDED)?, device);
        if device == Device::Cpu { ON_CPU.get_or_try_init(load).cloned() } else { load() }
    }

    /// Reads a safetensors file that `nsps train` wrote.
    pub fn load(path: impl AsRef<Path>, device: Device) -> Result<Self> {
        Self::new(Weights::read(path.as_ref())?, device)
    }

    pub(crate) fn new(weights: Weights, device: Device) -> Result<Self> {
        let load = || match device.open()? {
            opened if weights.grammar == paper::grammar::GRAMMAR.name => {
                weights.into_network(&paper::grammar::GRAMMAR, &opened).map(Box::new).map(Loaded::Paper)
            }
            opened => weights
                .into_networks(&features::GRAMMAR, &opened, Bench::new)
                .map(|(search, bench)| Loaded::Product(Box::new(search), bench)),
        };
        Ok(Self { loaded: Arc::new(device.serve(load)?), device, warming: Arc::new(Once::new()) })
    }

    pub(crate) fn bench(&self) -> Option<&Bench> {
        match &*self.loaded {
            Loaded::Product(_, bench) => bench.as_ref(),
            Loaded::Paper(_) => None,
        }
    }

    fn grammar(&self) -> &'static Grammar {
        match &*self.loaded {
            Loaded::Product(network, _) => network.grammar,
            Loaded::Paper(network) => network.grammar,
        }
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Model").field(&self.grammar().name).finish()
    }
}

/// How a program is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The network chooses among the programs that deduction shows to fit.
    #[default]
    Guided,
    /// The paper's method: samples from the network alone. Needs a model of the paper's grammar.
    Neural,
    /// The simplest program that fits, by a fixed order, with no network.
    Symbolic,
}

/// The settings of a [`Synthesizer`](crate::Synthesizer) or a [`Filler`](crate::Filler).
#[derive(Clone, Debug)]
pub struct Options {
    model: Option<Model>,
    pub(crate) strategy: Strategy,
    pub(crate) samples: u32,
    pub(crate) seed: u64,
    pub(crate) timeout: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self { model: None, strategy: Strategy::Guided, samples: 100, seed: 0, timeout: Duration::from_secs(2) }
    }
}

impl Options {
    /// The defaults: the embedded model on the CPU, the guided strategy, and two seconds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this model in place of the embedded one.
    #[must_use]
    pub fn model(self, model: &Model) -> Self {
        Self { model: Some(model.clone()), ..self }
    }

    /// Uses this strategy.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// How many programs the neural strategy draws: 100 by default, and 0 for its single likeliest.
    #[must_use]
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// The seed of the neural strategy's samples.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The time budget of one synthesis. When it ends, the best program so far is returned.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// The model that doubts rows: the embedded one, unless the chosen one has a judge.
    pub(crate) fn doubting_model(&self) -> Result<Model> {
        self.model.clone().filter(|model| model.bench().is_some()).map_or_else(|| Model::embedded(Device::Cpu), Ok)
    }

    /// The model that the strategy runs, if it runs one.
    pub(crate) fn serving_model(&self) -> Result<Option<Model>> {
        let (name, wanted) = match self.strategy {
            Strategy::Symbolic => return Ok(None),
            Strategy::Guided => ("guided", &*features::GRAMMAR),
            Strategy::Neural => ("neural", &*paper::grammar::GRAMMAR),
        };
        let model = self.model.clone().map_or_else(|| Model::embedded(Device::Cpu), Ok)?;
        if !std::ptr::eq(model.grammar(), wanted) {
            let (wanted, found) = (wanted.name, model.grammar().name);
            let message =
                format!("the {name} strategy needs a model of the grammar `{wanted}`, but this model's is `{found}`");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(Some(model))
    }
}
