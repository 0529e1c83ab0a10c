//! The arguments of `nsps train`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::curriculum::GrammarKind;
use super::generator::workbooks::sheet::{read_jobs, read_sheets};
use super::trainer::{Length, Recipe, Run};
use crate::Device;
use crate::error::{Error, Result};
use crate::model::config::{Ablation, ConditionerKind, Config, DecoderKind, EncoderKind, Site};
use crate::model::weights::Weights;

#[derive(Clone, Copy, ValueEnum)]
pub enum DeviceName {
    Cpu,
    Cuda,
    Metal,
}

impl From<DeviceName> for Device {
    fn from(name: DeviceName) -> Self {
        [Device::Cpu, Device::Cuda, Device::Metal][name as usize]
    }
}

/// The hidden size of the selector.
const SELECTOR_SIZE: usize = 64;

/// Train a model on generated tasks
#[derive(Args)]
pub struct TrainArgs {
    /// Where to write the weights; a checkpoint is kept beside them until the run ends
    #[arg(short, long)]
    out: PathBuf,
    /// The language that the model writes
    #[arg(long, value_enum, default_value = "product")]
    grammar: GrammarKind,
    /// How many batches to learn from
    #[arg(long, default_value_t = 40_000, value_parser = clap::value_parser!(u64).range(1..))]
    steps: u64,
    /// Train for this much processor time instead
    #[arg(long, conflicts_with = "steps")]
    minutes: Option<f64>,
    /// Tasks in a batch
    #[arg(long, default_value_t = 16, value_parser = clap::value_parser!(u16).range(1..=4096))]
    batch: u16,
    /// The learning rate at its height
    #[arg(long, default_value_t = 0.0015)]
    learning_rate: f32,
    /// The last part of the run, from 0 to 1, in which only the ranker learns; with 0 there is no ranker
    #[arg(long = "judge-share", value_name = "SHARE", default_value_t = 0.3)]
    ranker_share: f64,
    /// Train only the selector, which chooses among a filler's rules, beside the other networks of --init
    #[arg(long, requires = "init", conflicts_with_all = ["ranker_share", "grammar"])]
    selector: bool,
    /// Real tables to set jobs on, one on each line: {"names": [...], "rows": [[...], ...]}
    #[arg(long, value_name = "FILE")]
    tables: Vec<PathBuf>,
    /// Real jobs for the selector, one on each line, as `nsps eval --filler` takes them
    #[arg(long, value_name = "FILE", requires = "selector")]
    jobs: Vec<PathBuf>,
    /// Decides the first weights and every task
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Carry on from the checkpoint, if there is one
    #[arg(long)]
    resume: bool,
    /// Write the checkpoint and stop after so many steps
    #[arg(long, value_name = "STEPS")]
    pause_after: Option<u64>,
    /// Start from these weights. Given again, from their mean, which suits weights of which one was trained from another
    #[arg(long, value_name = "FILE")]
    init: Vec<PathBuf>,
    /// Where to train
    #[arg(long, value_enum, default_value = "cpu")]
    device: DeviceName,
    #[command(flatten, next_help_heading = "Architecture (the defaults are those of the grammar's shipped model)")]
    architecture: Architecture,
}

#[derive(Args)]
struct Architecture {
    /// How examples are encoded
    #[arg(long, value_enum)]
    encoder: Option<EncoderKind>,
    /// What writes the program
    #[arg(long, value_enum)]
    decoder: Option<DecoderKind>,
    /// Where the encoding enters the R3NN: one or more, with commas
    #[arg(long, value_enum, value_delimiter = ',')]
    conditioning: Option<Vec<Site>>,
    /// The network that joins the encoding to the leaves
    #[arg(long, value_enum)]
    conditioner: Option<ConditionerKind>,
    /// Leave out the bidirectional LSTM over the leaves
    #[arg(long)]
    no_leaf_lstm: bool,
    /// The size of a tree node's vector
    #[arg(long)]
    width: Option<usize>,
    /// The hidden size of the encoder's LSTMs
    #[arg(long)]
    hidden: Option<usize>,
    /// The depth of the encoder's LSTMs
    #[arg(long)]
    layers: Option<usize>,
    /// The size of the examples' encoding
    #[arg(long)]
    encoding: Option<usize>,
    /// Parts to switch off, with commas, to measure what they add
    #[arg(long, value_enum, value_delimiter = ',')]
    without: Vec<Ablation>,
}

impl TrainArgs {
    /// Trains, reporting on standard error.
    pub fn run(self) -> Result<()> {
        let (base, wanted) = (self.grammar.default_config(), self.architecture);
        // The parts of the start that a run does not train are kept as they are, and a selector's run adds no others.
        let start = self.init.first().map(|path| Weights::read(path)).transpose()?.map(|weights| weights.config);
        let (reader, ranker_tree) = start
            .as_ref()
            .filter(|_| self.selector)
            .map_or((base.reader, base.ranker_tree), |start| (start.reader, start.ranker_tree));
        let config = Config {
            encoder: wanted.encoder.unwrap_or(base.encoder),
            decoder: wanted.decoder.unwrap_or(base.decoder),
            conditioning: wanted.conditioning.unwrap_or(base.conditioning),
            conditioner: wanted.conditioner.unwrap_or(base.conditioner),
            leaf_lstm: !wanted.no_leaf_lstm,
            width: wanted.width.unwrap_or(base.width),
            hidden: wanted.hidden.unwrap_or(base.hidden),
            layers: wanted.layers.unwrap_or(base.layers),
            encoding: wanted.encoding.unwrap_or(base.encoding),
            window: base.window,
            reader: if wanted.without.contains(&Ablation::Encoder) { 0 } else { reader },
            ranker: if self.ranker_share > 0.0 { base.ranker } else { 0 },
            ranker_tree: if wanted.without.contains(&Ablation::Tree) { 0 } else { ranker_tree },
            selector: if self.selector { SELECTOR_SIZE } else { start.map_or(0, |start| start.selector) },
            without: wanted.without,
        };
        if !(0.0..=1.0).contains(&self.ranker_share) {
            return Err(Error::invalid("--judge-share must be from 0 to 1"));
        }
        if ![self.minutes.unwrap_or(1.0), self.learning_rate.into()]
            .iter()
            .all(|value| value.is_finite() && *value > 0.0)
        {
            return Err(Error::invalid("--minutes and --learning-rate must be above zero"));
        }
        let mut tables = Vec::new();
        for path in &self.tables {
            tables.extend(read_sheets(path)?);
        }
        let jobs = self.jobs.iter().map(|path| read_jobs(path)).collect::<Result<Vec<_>>>()?.concat();
        let length = self.minutes.map_or(Length::Steps(self.steps), Length::CpuMinutes);
        let recipe = Recipe {
            grammar: self.grammar,
            seed: self.seed,
            length,
            batch: self.batch.into(),
            learning_rate: self.learning_rate,
            ranker_share: if config.ranker > 0 && !self.selector { self.ranker_share } else { 0.0 },
            selector: self.selector.then_some(tables.len()),
            tables: if self.selector { 0 } else { tables.len() },
            jobs: jobs.len(),
        };
        let Self { out, init, resume, pause_after, .. } = self;
        Run { config, recipe, device: self.device.into(), out, init, tables, jobs, resume, pause_after }.train()
    }
}
