//! The arguments of `nsps train`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::curriculum::GrammarKind;
use super::generator::workbooks::sheet::{read_jobs, read_sheets};
use super::schedule::{Length, Recipe};
use super::trainer::Run;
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
    /// The last part of the run, from 0 to 1, in which only the judge learns; with 0 there is no judge
    #[arg(long, value_name = "SHARE", default_value_t = 0.3)]
    judge_share: f64,
    /// Train only the judge, beside the search of --init: the same as --judge-share 1
    #[arg(long, requires = "init", conflicts_with_all = ["judge_share", "grammar"])]
    selector: bool,
    /// How many jobs are played for the judge to learn from [default: enough for the run's length]
    #[arg(long, value_name = "COUNT")]
    plays: Option<u64>,
    /// The weights that play them [default: those being trained]
    #[arg(long, value_name = "FILE")]
    player: Option<PathBuf>,
    /// Keep the plays in this folder, and learn from all that it holds
    #[arg(long, value_name = "FOLDER")]
    archive: Option<PathBuf>,
    /// Real tables to set jobs on, one on each line: {"names": [...], "rows": [[...], ...]}
    #[arg(long, value_name = "FILE")]
    tables: Vec<PathBuf>,
    /// Real jobs for the judge, one on each line, as `nsps eval --filler` takes them
    #[arg(long, value_name = "FILE")]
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
    #[command(
        flatten,
        next_help_heading = "Architecture (the defaults are those of --init, or else of the grammar's shipped model)"
    )]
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
    /// The size of the reader's LSTM, which looks at the characters around each choice
    #[arg(long)]
    reader: Option<usize>,
    /// Parts to switch off, with commas, to measure what they add
    #[arg(long, value_enum, value_delimiter = ',')]
    without: Vec<Ablation>,
}

impl Architecture {
    /// `base` with what was asked for. It has the `judge` of those sizes, if it has one.
    fn over(self, base: Config, judge: Option<(usize, usize)>) -> Config {
        let (correction, price) = judge.unwrap_or_default();
        let takes_out = |part: Ablation| self.without.contains(&part) && !base.without.contains(&part);
        let has_price = !self.without.contains(&Ablation::Price) && !base.without.contains(&Ablation::Price);
        // Only the tree is switched off. The other parts are left out of the architecture.
        let mut without = base.without.clone();
        if takes_out(Ablation::Tree) {
            without.push(Ablation::Tree);
        }
        let conditioning = match self.conditioning {
            _ if takes_out(Ablation::Encoder) => Vec::new(),
            Some(sites) => sites,
            // An encoder that is asked for must enter somewhere.
            None if base.conditioning.is_empty() && self.encoder.is_some() => vec![Site::Pre],
            None => base.conditioning.clone(),
        };
        Config {
            encoder: self.encoder.unwrap_or(base.encoder),
            decoder: self.decoder.unwrap_or(base.decoder),
            conditioning,
            conditioner: self.conditioner.unwrap_or(base.conditioner),
            leaf_lstm: base.leaf_lstm && !self.no_leaf_lstm,
            width: self.width.unwrap_or(base.width),
            hidden: self.hidden.unwrap_or(base.hidden),
            layers: self.layers.unwrap_or(base.layers),
            encoding: self.encoding.unwrap_or(base.encoding),
            reader: if takes_out(Ablation::Encoder) { 0 } else { self.reader.unwrap_or(base.reader) },
            correction,
            price: if has_price { price } else { 0 },
            without,
            ..base.of_the_search()
        }
    }
}

impl TrainArgs {
    /// Trains, reporting on standard error.
    pub fn run(self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.judge_share) {
            return Err(Error::invalid("--judge-share must be from 0 to 1"));
        }
        let default = self.grammar.default_config();
        let checkpoint = Some(Run::checkpoint(&self.out)).filter(|path| self.resume && path.exists());
        let start = checkpoint.as_ref().or(self.init.first()).map(|path| Weights::read(path)).transpose()?;
        let base = start.map_or_else(|| default.clone(), |weights| weights.config);
        let judge_share = match self.grammar {
            GrammarKind::Paper => 0.0,
            GrammarKind::Product if self.selector => 1.0,
            GrammarKind::Product => self.judge_share,
        };
        let sized = if base.correction > 0 { &base } else { &default };
        let judge = (judge_share > 0.0).then_some((sized.correction, sized.price));
        let config = self.architecture.over(base, judge);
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
            judge_share,
            tables: tables.len(),
            jobs: jobs.len(),
            plays: self.plays,
        };
        let Self { out, init, player, archive, resume, pause_after, .. } = self;
        Run {
            config,
            recipe,
            device: self.device.into(),
            out,
            init,
            player,
            archive,
            tables,
            jobs,
            resume,
            pause_after,
        }
        .train()
    }
}
