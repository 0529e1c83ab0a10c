//! The training loop: stages, validation, checkpoints and resuming.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use indicatif::{ProgressBar, ProgressStyle};

use super::archive::Archive;
use super::curriculum::{Curriculum, GrammarKind};
use super::generator::workbooks::sheet::{Assignment, Sheet};
use super::learner::{Learner, Material};
use super::round::Round;
use super::schedule::{Length, Progress, Recipe, Stage};
use super::variables::{Tensors, Variables, mean};
use crate::api::options::{Loaded, Model};
use crate::error::{Error, Result};
use crate::fill::job::Networks;
use crate::model::config::Config;
use crate::model::device::Device;
use crate::model::ops::Ops;
use crate::model::vocabulary::Vocabulary;
use crate::model::weights::Weights;

/// The product's finished weights are multiples of this. They then compress to a quarter, for a web page to download.
const WEIGHT_STEP: f32 = 1.0 / 128.0;

/// One invocation of `nsps train`.
pub struct Run {
    pub config: Config,
    pub recipe: Recipe,
    pub device: Device,
    pub out: PathBuf,
    /// Weights whose mean is the start, in place of random ones.
    pub init: Vec<PathBuf>,
    /// The weights that play for the judge, if not its own, and the folder of plays, if that outlasts the run.
    pub player: Option<PathBuf>,
    pub archive: Option<PathBuf>,
    /// Real tables to set jobs on, and real jobs for the judge.
    pub tables: Vec<Sheet>,
    pub jobs: Vec<Assignment>,
    /// Carry on from the checkpoint beside `out`, if there is one.
    pub resume: bool,
    /// Write the checkpoint and stop after so many steps of this invocation.
    pub pause_after: Option<u64>,
}

impl Run {
    pub fn checkpoint(out: &Path) -> PathBuf {
        out.with_extension("checkpoint")
    }

    fn own_archive(&self) -> PathBuf {
        self.out.with_extension("plays")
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
        let mut material = None;

        let bar = ProgressBar::new(1000);
        bar.set_style(ProgressStyle::with_template("{bar:40} {percent}% {eta} {msg}").expect("a valid template"));
        let (first_step, mut reported, mut recent) = (progress.steps_done, Instant::now(), Vec::new());
        loop {
            let stage = progress.stage().0;
            let material = self.material(&mut material, &learner, &progress)?;
            if progress.step() == 0 {
                recent.clear();
            }
            let clock = ProcessTime::now();
            recent.push(learner.advance(material, &progress)?);
            progress.advance(clock.elapsed().as_secs_f64());
            bar.set_position((1000.0 * progress.share()) as u64);

            let finished = progress.share() >= 1.0;
            let paused = self.pause_after.is_some_and(|steps| progress.steps_done - first_step >= steps);
            if finished || paused || progress.stage().0 != stage || reported.elapsed() >= CHECKPOINT_EVERY {
                let (loss, solved) = learner.measure(material)?;
                let (steps, minutes) = (progress.steps_done, progress.cpu_seconds / 60.0);
                let training = recent.iter().sum::<f32>() / recent.len() as f32;
                let line =
                    format!("{stage:?} loss {training:.3}, validation loss {loss:.3}, solved {:.1}%", 100.0 * solved);
                bar.suspend(|| eprintln!("step {steps}, {minutes:.1} CPU minutes: {line}"));
                self.save(&learner, &progress, !finished)?;
                (reported, recent) = (Instant::now(), Vec::new());
            }
            if finished || paused {
                bar.finish_and_clear();
                return if finished { self.clear_up() } else { Ok(()) };
            }
        }
    }

    fn clear_up(&self) -> Result<()> {
        let (checkpoint, archive) = (Self::checkpoint(&self.out), self.own_archive());
        if self.archive.is_none() && self.recipe.judge_share > 0.0 && archive.exists() {
            Archive(&archive).remove()?;
        }
        std::fs::remove_file(&checkpoint).map_err(|error| Error::io(&checkpoint, error))
    }

    /// What the next step learns from. It is made from what the `last` one did, where that does not serve.
    fn material<'a>(
        &self,
        last: &'a mut Option<Material>,
        learner: &Learner,
        progress: &Progress,
    ) -> Result<&'a mut Material> {
        let priced = |[rounds, kept_out]: [Vec<_>; 2]| {
            Ok::<_, Error>(Material::Priced([learner.priced(rounds)?, learner.priced(kept_out)?]))
        };
        let material = match (progress.stage().0, last.take()) {
            (Stage::Search, None) => self.lessons(),
            (Stage::Price, None | Some(Material::Lessons(..))) => Material::Rounds(self.rounds(learner, progress)?),
            (Stage::Search | Stage::Price, Some(same)) | (_, Some(same @ Material::Priced(_))) => same,
            (_, Some(Material::Rounds(rounds))) => priced(rounds)?,
            (_, None | Some(Material::Lessons(..))) => priced(self.rounds(learner, progress)?)?,
        };
        Ok(last.insert(material))
    }

    fn lessons(&self) -> Material {
        let Recipe { grammar, seed, batch, length, .. } = self.recipe;
        let count = if let Length::Steps(steps) = length { steps.clamp(8, 1024) as usize } else { 1024 };
        let curriculum = Curriculum::new(grammar, seed, batch, &self.tables);
        let validation = curriculum.validation(count);
        Material::Lessons(curriculum, validation)
    }

    /// All the plays are made before the judge's first step, on the CPU.
    fn rounds(&self, learner: &Learner, progress: &Progress) -> Result<[Vec<Round>; 2]> {
        let weights = match &self.player {
            Some(path) => Weights::read(path)?,
            None => self.weights(learner, progress, false)?,
        };
        let player = Model::new(weights, Device::Cpu)?;
        let Loaded::Product(search, Some(bench)) = &*player.loaded else {
            return Err(Error::invalid("the player must be weights of the product's grammar that have a judge"));
        };
        let networks = Networks { search, judge: &*bench.judge, doubter: &bench.doubter };
        let folder = self.archive.clone().unwrap_or_else(|| self.own_archive());
        eprintln!("playing up to {} jobs into {}", self.recipe.plays(), folder.display());
        Archive(&folder).fill(self.recipe.plays(), self.recipe.seed, networks, &self.tables, &self.jobs)?;
        Archive(&folder).read()
    }

    fn starting_point(&self) -> Result<(Progress, Tensors)> {
        let checkpoint = Self::checkpoint(&self.out);
        let read = |path: &Path| {
            let mut weights = Weights::read(path)?;
            if weights.config.of_the_search() != self.config.of_the_search()
                || weights.grammar != self.recipe.grammar.grammar().name
            {
                return Err(Error::invalid(format!("{} has another grammar or architecture", path.display())));
            }
            // The doubts of older weights went with their ranker, which is not trained any further.
            weights.tensors.retain(|name, _| weights.config.ranker == 0 || !name.contains("doubts."));
            weights.aligned_with(self.recipe.grammar.grammar())
        };
        if !checkpoint.exists() {
            let starts = self.init.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
            let from = starts.iter().filter_map(|start| serde_json::from_str(&start.recipe).ok()).collect();
            let start = mean(&starts.into_iter().map(|start| start.tensors).collect::<Vec<_>>())?;
            return Ok((Progress::new(self.recipe.clone(), from), start));
        }
        if !self.resume {
            return Err(Error::invalid(format!("{} exists: pass --resume, or delete it", checkpoint.display())));
        }
        let weights = read(&checkpoint)?;
        let progress = Progress::read(&weights.recipe).filter(|saved| saved.recipe == self.recipe);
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
        let path = if as_checkpoint { Self::checkpoint(&self.out) } else { self.out.clone() };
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
