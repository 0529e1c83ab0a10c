//! The training loop: schedule, validation, checkpoints and resuming.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use indicatif::{ProgressBar, ProgressStyle};
use serde::{Deserialize, Serialize};

use super::curriculum::{Curriculum, EpisodeStream, GrammarKind, PlayStream};
use super::episode::Episode;
use super::generator::workbooks::sheet::{Assignment, Sheet};
use super::lesson::{Lesson, Loss, loss};
use super::plays::Round;
use super::ranker_loss;
use super::real::is_calibrating;
use super::selector_loss;
use super::variables::{Tensors, Variables, mean};
use crate::error::{Error, Result};
use crate::model::config::{Config, DecoderKind};
use crate::model::device::Device;
use crate::model::ops::Ops;
use crate::model::vocabulary::Vocabulary;
use crate::model::weights::Weights;
use crate::paper::decoder::AnyNetwork;

/// The product's finished weights are multiples of this. They then compress to a quarter, for a web page to download.
const WEIGHT_STEP: f32 = 1.0 / 128.0;

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Length {
    Steps(u64),
    /// Processor time, so that runs that share a machine still get equal budgets.
    CpuMinutes(f64),
}

/// Everything but the architecture that decides the weights.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    pub grammar: GrammarKind,
    pub seed: u64,
    pub length: Length,
    pub batch: usize,
    pub learning_rate: f32,
    /// The last part of the run, in which only the ranker learns.
    #[serde(default, rename = "judge_share")]
    pub ranker_share: f64,
    /// Whether only the selector learns, and from how many real tables.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub selector: Option<usize>,
    /// How many real tables the search and the ranker learn from.
    #[serde(default)]
    pub tables: usize,
    /// How many real jobs the selector learns from.
    #[serde(default)]
    pub jobs: usize,
}

#[derive(Clone, Serialize, Deserialize)]
struct Progress {
    #[serde(flatten)]
    recipe: Recipe,
    steps_done: u64,
    cpu_seconds: f64,
    /// How many of the steps were the ranker's.
    #[serde(default, rename = "judge_steps")]
    ranker_steps: u64,
    /// The same of the weights that it started from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    from: Vec<serde_json::Value>,
}

impl Progress {
    fn share(&self) -> f64 {
        match self.recipe.length {
            Length::Steps(steps) => self.steps_done as f64 / steps.max(1) as f64,
            Length::CpuMinutes(minutes) => self.cpu_seconds / (60.0 * minutes),
        }
    }

    fn is_ranking(&self) -> bool {
        self.recipe.ranker_share > 0.0 && self.share() >= 1.0 - self.recipe.ranker_share
    }

    /// The steps of the current stage, and the share of it that is done.
    fn stage(&self) -> (u64, f64) {
        let first = 1.0 - self.recipe.ranker_share;
        if self.is_ranking() {
            (self.ranker_steps, (self.share() - first) / self.recipe.ranker_share)
        } else {
            (self.steps_done, self.share() / first)
        }
    }

    /// In each stage: a short warm-up, a plateau, and a straight line down to zero over the second half.
    fn rate(&self) -> f32 {
        let (steps, share) = self.stage();
        let warm = ((steps + 1) as f64 / 100.0).max(20.0 * share).min(1.0);
        self.recipe.learning_rate * (warm * (2.0 * (1.0 - share)).min(1.0)) as f32
    }
}

/// What a stage learns from, and what it is measured on.
enum Stage {
    Search(Curriculum, Vec<Lesson>),
    Ranker(Box<EpisodeStream>, Vec<Episode>),
    Selector(Box<PlayStream>, Vec<Round>),
}

/// A network with its optimiser.
pub struct Learner {
    pub network: AnyNetwork,
    pub variables: Variables,
}

impl Learner {
    pub fn new(config: &Config, grammar: GrammarKind, mut variables: Variables, ops: Ops) -> Result<Self> {
        config.check().map_err(Error::invalid)?;
        if grammar == GrammarKind::Product && config.decoder == DecoderKind::Io2seq {
            return Err(Error::invalid("io2seq cannot be guided by deduction: train it on the paper's grammar"));
        }
        let network = AnyNetwork::new(&mut variables, config, grammar.grammar(), ops).map_err(Error::backend)?;
        Ok(Self { network, variables })
    }

    /// Learns from one batch, and returns its loss. `step` counts from 1.
    pub fn step(&mut self, lessons: &[&Lesson], step: u64, rate: f32) -> Result<f32> {
        self.descend(loss(&self.network, lessons).map_err(Error::backend)?, step, rate)
    }

    pub fn ranker_step(&mut self, episodes: &[&Episode], step: u64, rate: f32) -> Result<f32> {
        self.descend(self.ranker_loss(episodes).map_err(Error::backend)?, step, rate)
    }

    pub fn ranker_loss(&self, episodes: &[&Episode]) -> candle_core::Result<Loss> {
        match &self.network.ranker {
            Some(ranker) => ranker_loss::loss(ranker, self.network.ops, episodes),
            None => candle_core::bail!("the network has no ranker"),
        }
    }

    /// With `dropout`, which seeds it, some of what the rounds show is hidden.
    pub fn selector_loss(&self, rounds: &[&Round], dropout: Option<u64>) -> candle_core::Result<Loss> {
        match &self.network.selector {
            Some(selector) => selector_loss::loss(selector, self.network.ops, rounds, dropout),
            None => candle_core::bail!("the network has no selector"),
        }
    }

    fn descend(&mut self, loss: Loss, step: u64, rate: f32) -> Result<f32> {
        const WEIGHT_DECAY: f32 = 0.02;
        let gradients = loss.surrogate.backward().map_err(Error::backend)?;
        self.variables.update(&gradients, step, rate, WEIGHT_DECAY).map_err(Error::backend)?;
        Ok(loss.mean)
    }

    /// The mean loss, and the share of lessons in which every likeliest choice is right.
    pub fn validate(&self, lessons: &[Lesson]) -> Result<(f32, f32)> {
        measure(lessons, |batch| loss(&self.network, batch))
    }
}

fn measure<T>(items: &[T], loss: impl Fn(&[&T]) -> candle_core::Result<Loss>) -> Result<(f32, f32)> {
    let (mut total, mut solved) = (0.0, 0);
    for batch in items.chunks(32) {
        let loss = loss(&batch.iter().collect::<Vec<_>>()).map_err(Error::backend)?;
        total += loss.mean * batch.len() as f32;
        solved += loss.solved;
    }
    Ok((total / items.len() as f32, solved as f32 / items.len() as f32))
}

/// One invocation of `nsps train`.
pub struct Run {
    pub config: Config,
    pub recipe: Recipe,
    pub device: Device,
    pub out: PathBuf,
    /// Weights whose mean is the start, in place of random ones.
    pub init: Vec<PathBuf>,
    /// Real tables to set jobs on, and real jobs for the selector.
    pub tables: Vec<Sheet>,
    pub jobs: Vec<Assignment>,
    /// Carry on from the checkpoint beside `out`, if there is one.
    pub resume: bool,
    /// Write the checkpoint and stop after so many steps of this invocation.
    pub pause_after: Option<u64>,
}

impl Run {
    fn checkpoint(&self) -> PathBuf {
        self.out.with_extension("checkpoint")
    }

    /// Trains, reporting on standard error.
    pub fn train(&self) -> Result<()> {
        const CHECKPOINT_EVERY: Duration = Duration::from_secs(60);
        let (mut progress, saved) = self.starting_point()?;
        let device = self.device.open()?;
        let (ops, variables) = (Ops::best_for(&device), Variables::new(device, self.recipe.seed, saved));
        let mut learner = Learner::new(&self.config, self.recipe.grammar, variables, ops)?;
        // Fails now, rather than after hours, if the folder cannot be written.
        self.save(&learner, &progress, true)?;
        let mut stage = self.stage(&learner, &progress)?;

        let bar = ProgressBar::new(1000);
        bar.set_style(ProgressStyle::with_template("{bar:40} {percent}% {eta} {msg}").expect("a valid template"));
        let (first_step, mut reported, mut recent) = (progress.steps_done, Instant::now(), Vec::new());
        loop {
            let clock = ProcessTime::now();
            if progress.is_ranking() && matches!(stage, Stage::Search(..)) {
                stage = self.stage(&learner, &progress)?;
                recent.clear();
            }
            let (step, rate) = (progress.stage().0, progress.rate());
            recent.push(match &mut stage {
                Stage::Search(curriculum, _) => learner.step(&curriculum.batch(step), step + 1, rate)?,
                Stage::Ranker(stream, _) => {
                    learner.ranker_step(&stream.batch(step, progress.stage().1), step + 1, rate)?
                }
                Stage::Selector(stream, _) => {
                    let dropout = Some(step).filter(|_| !is_calibrating(progress.share()));
                    let loss = learner.selector_loss(&stream.batch(step, progress.share()), dropout);
                    learner.descend(loss.map_err(Error::backend)?, step + 1, rate)?
                }
            });
            progress.ranker_steps += u64::from(progress.is_ranking());
            progress.steps_done += 1;
            progress.cpu_seconds += clock.elapsed().as_secs_f64();
            bar.set_position((1000.0 * progress.share()) as u64);

            let finished = progress.share() >= 1.0;
            let paused = self.pause_after.is_some_and(|steps| progress.steps_done - first_step >= steps);
            if finished || paused || reported.elapsed() >= CHECKPOINT_EVERY {
                let (name, (loss, solved)) = match &stage {
                    Stage::Search(_, lessons) => ("loss", learner.validate(lessons)?),
                    Stage::Ranker(_, episodes) => {
                        ("ranker's loss", measure(episodes, |batch| learner.ranker_loss(batch))?)
                    }
                    Stage::Selector(_, rounds) => {
                        ("selector's loss", measure(rounds, |batch| learner.selector_loss(batch, None))?)
                    }
                };
                let (steps, minutes) = (progress.steps_done, progress.cpu_seconds / 60.0);
                let training = recent.iter().sum::<f32>() / recent.len() as f32;
                let line = format!("{name} {training:.3}, validation loss {loss:.3}, solved {:.1}%", 100.0 * solved);
                bar.suspend(|| eprintln!("step {steps}, {minutes:.1} CPU minutes: {line}"));
                self.save(&learner, &progress, !finished)?;
                (reported, recent) = (Instant::now(), Vec::new());
            }
            if finished || paused {
                bar.finish_and_clear();
                let checkpoint = self.checkpoint();
                return if finished {
                    std::fs::remove_file(&checkpoint).map_err(|e| Error::io(&checkpoint, e))
                } else {
                    Ok(())
                };
            }
        }
    }

    fn stage(&self, learner: &Learner, progress: &Progress) -> Result<Stage> {
        let Recipe { grammar, seed, batch, .. } = self.recipe;
        let count = match self.recipe.length {
            Length::Steps(steps) => steps.clamp(8, 1024) as usize,
            Length::CpuMinutes(_) => 1024,
        };
        if !progress.is_ranking() && self.recipe.selector.is_none() {
            let curriculum = Curriculum::new(grammar, seed, batch, &self.tables);
            let validation = curriculum.validation(count);
            return Ok(Stage::Search(curriculum, validation));
        }
        // Searches run on the CPU, as many at once as there are cores.
        let network =
            self.weights(learner, progress, false)?.into_network(grammar.grammar(), &candle_core::Device::Cpu)?;
        if self.recipe.selector.is_some() {
            // A job has several learnings.
            let stream = PlayStream::new(network, seed, batch, &self.tables, &self.jobs);
            let validation = stream.validation(count.div_ceil(8));
            return Ok(Stage::Selector(Box::new(stream), validation));
        }
        let stream = EpisodeStream::new(network, seed, batch, &self.tables);
        let validation = stream.validation(count);
        Ok(Stage::Ranker(Box::new(stream), validation))
    }

    fn starting_point(&self) -> Result<(Progress, Tensors)> {
        let checkpoint = self.checkpoint();
        let read = |path: &Path| match Weights::read(path)? {
            weights
                if Config {
                    reader: self.config.reader,
                    ranker: self.config.ranker,
                    ranker_tree: self.config.ranker_tree,
                    selector: self.config.selector,
                    ..weights.config.clone()
                } == self.config
                    && weights.grammar == self.recipe.grammar.grammar().name =>
            {
                weights.aligned_with(self.recipe.grammar.grammar())
            }
            _ => Err(Error::invalid(format!("{} has another grammar or architecture", path.display()))),
        };
        if !checkpoint.exists() {
            let starts = self.init.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
            let from = starts.iter().filter_map(|start| serde_json::from_str(&start.recipe).ok()).collect();
            let fresh =
                Progress { recipe: self.recipe.clone(), steps_done: 0, cpu_seconds: 0.0, ranker_steps: 0, from };
            let start = mean(&starts.into_iter().map(|start| start.tensors).collect::<Vec<_>>())?;
            if self.recipe.selector.is_some() && !start.keys().any(|name| name.starts_with("judge.")) {
                return Err(Error::invalid(
                    "the selector learns beside a trained ranker: pass --init with weights that have one",
                ));
            }
            return Ok((fresh, start));
        }
        if !self.resume {
            return Err(Error::invalid(format!("{} exists: pass --resume, or delete it", checkpoint.display())));
        }
        let weights = read(&checkpoint)?;
        let progress =
            serde_json::from_str::<Progress>(&weights.recipe).ok().filter(|saved| saved.recipe == self.recipe);
        let differs =
            || Error::invalid(format!("{} was made with another recipe: {}", checkpoint.display(), weights.recipe));
        Ok((progress.ok_or_else(differs)?, weights.tensors))
    }

    fn weights(&self, learner: &Learner, progress: &Progress, with_moments: bool) -> Result<Weights> {
        Ok(Weights {
            grammar: learner.network.grammar.name.into(),
            config: self.config.clone(),
            vocabulary: Vocabulary::of(learner.network.grammar),
            recipe: serde_json::to_string(progress).map_err(|error| Error::io(&self.out, error))?,
            tensors: learner.variables.tensors(with_moments),
        })
    }

    fn save(&self, learner: &Learner, progress: &Progress, as_checkpoint: bool) -> Result<()> {
        let path = if as_checkpoint { self.checkpoint() } else { self.out.clone() };
        let mut weights = self.weights(learner, progress, as_checkpoint)?;
        if !as_checkpoint && self.recipe.grammar == GrammarKind::Product {
            let values = weights.tensors.values_mut().flat_map(|(_, values)| values);
            values.for_each(|value| *value = (*value / WEIGHT_STEP).round() * WEIGHT_STEP);
        }
        // Renamed into place, so that a run that is killed leaves the last file whole.
        let (partial, bytes) = (self.out.with_extension("partial"), weights.to_bytes()?);
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
            .and_then(|()| std::fs::write(&partial, bytes))
            .and_then(|()| std::fs::rename(&partial, &path))
            .map_err(|error| Error::io(&path, error))
    }
}
