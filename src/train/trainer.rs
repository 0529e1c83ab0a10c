//! The training loop: schedule, validation, checkpoints and resuming.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use indicatif::{ProgressBar, ProgressStyle};
use serde::{Deserialize, Serialize};

use super::curriculum::{Curriculum, GrammarKind};
use super::lesson::{Lesson, loss};
use super::variables::{Tensors, Variables};
use crate::error::{Error, Result};
use crate::model::config::{Config, DecoderKind};
use crate::model::device::Device;
use crate::model::ops::Ops;
use crate::model::vocabulary::Vocabulary;
use crate::model::weights::Weights;
use crate::paper::decoder::AnyNetwork;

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
}

#[derive(Clone, Serialize, Deserialize)]
struct Progress {
    #[serde(flatten)]
    recipe: Recipe,
    steps_done: u64,
    cpu_seconds: f64,
}

impl Progress {
    fn share(&self) -> f64 {
        match self.recipe.length {
            Length::Steps(steps) => self.steps_done as f64 / steps.max(1) as f64,
            Length::CpuMinutes(minutes) => self.cpu_seconds / (60.0 * minutes),
        }
    }

    /// A short warm-up, a plateau, and a straight line down to zero over the second half.
    fn rate(&self) -> f32 {
        let warm = ((self.steps_done + 1) as f64 / 100.0).max(20.0 * self.share()).min(1.0);
        self.recipe.learning_rate * (warm * (2.0 * (1.0 - self.share())).min(1.0)) as f32
    }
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
        const WEIGHT_DECAY: f32 = 0.02;
        let loss = loss(&self.network, lessons).map_err(Error::backend)?;
        let gradients = loss.surrogate.backward().map_err(Error::backend)?;
        self.variables.update(&gradients, step, rate, WEIGHT_DECAY).map_err(Error::backend)?;
        Ok(loss.mean)
    }

    /// The mean loss, and the share of lessons in which every likeliest choice is right.
    pub fn validate(&self, lessons: &[Lesson]) -> Result<(f32, f32)> {
        let (mut total, mut solved) = (0.0, 0);
        for batch in lessons.chunks(32) {
            let loss = loss(&self.network, &batch.iter().collect::<Vec<_>>()).map_err(Error::backend)?;
            total += loss.mean * batch.len() as f32;
            solved += loss.solved;
        }
        Ok((total / lessons.len() as f32, solved as f32 / lessons.len() as f32))
    }
}

/// One invocation of `nsps train`.
pub struct Run {
    pub config: Config,
    pub recipe: Recipe,
    pub device: Device,
    pub out: PathBuf,
    /// Weights to start from, in place of random ones.
    pub init: Option<PathBuf>,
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
        let mut curriculum = Curriculum::new(self.recipe.grammar, self.recipe.seed, self.recipe.batch);
        let validation = curriculum.validation(match self.recipe.length {
            Length::Steps(steps) => steps.clamp(8, 512) as usize,
            Length::CpuMinutes(_) => 512,
        });

        let bar = ProgressBar::new(1000);
        bar.set_style(ProgressStyle::with_template("{bar:40} {percent}% {eta} {msg}").expect("a valid template"));
        let (first_step, mut reported, mut recent) = (progress.steps_done, Instant::now(), Vec::new());
        loop {
            let clock = ProcessTime::now();
            let lessons = curriculum.batch(progress.steps_done);
            recent.push(learner.step(&lessons, progress.steps_done + 1, progress.rate())?);
            progress.steps_done += 1;
            progress.cpu_seconds += clock.elapsed().as_secs_f64();
            bar.set_position((1000.0 * progress.share()) as u64);

            let finished = progress.share() >= 1.0;
            let paused = self.pause_after.is_some_and(|steps| progress.steps_done - first_step >= steps);
            if finished || paused || reported.elapsed() >= CHECKPOINT_EVERY {
                let (loss, solved) = learner.validate(&validation)?;
                let (steps, minutes) = (progress.steps_done, progress.cpu_seconds / 60.0);
                let training = recent.iter().sum::<f32>() / recent.len() as f32;
                let line = format!("loss {training:.3}, validation loss {loss:.3}, solved {:.1}%", 100.0 * solved);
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

    fn starting_point(&self) -> Result<(Progress, Tensors)> {
        let checkpoint = self.checkpoint();
        let fresh = Progress { recipe: self.recipe.clone(), steps_done: 0, cpu_seconds: 0.0 };
        let read = |path: &Path| match Weights::read(path)? {
            weights if weights.config == self.config && weights.grammar == self.recipe.grammar.grammar().name => {
                weights.aligned_with(self.recipe.grammar.grammar())
            }
            _ => Err(Error::invalid(format!("{} has another grammar or architecture", path.display()))),
        };
        if !checkpoint.exists() {
            return Ok((fresh, self.init.as_deref().map(read).transpose()?.map(|w| w.tensors).unwrap_or_default()));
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

    fn save(&self, learner: &Learner, progress: &Progress, as_checkpoint: bool) -> Result<()> {
        let path = if as_checkpoint { self.checkpoint() } else { self.out.clone() };
        let weights = Weights {
            grammar: learner.network.grammar.name.into(),
            config: self.config.clone(),
            vocabulary: Vocabulary::of(learner.network.grammar),
            recipe: serde_json::to_string(progress).map_err(|error| Error::io(&path, error))?,
            tensors: learner.variables.tensors(as_checkpoint),
        };
        // Renamed into place, so that a run that is killed leaves the last file whole.
        let (partial, bytes) = (self.out.with_extension("partial"), weights.to_bytes()?);
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
            .and_then(|()| std::fs::write(&partial, bytes))
            .and_then(|()| std::fs::rename(&partial, &path))
            .map_err(|error| Error::io(&path, error))
    }
}
