//! The networks with their optimiser, and what each stage has them learn from.

use super::curriculum::{Curriculum, GrammarKind};
use super::judge_loss::{self, PricedRound};
use super::lesson::{Lesson, Loss, loss};
use super::round::Round;
use super::schedule::{Progress, Stage};
use super::stock::make_all;
use super::variables::Variables;
use crate::error::{Error, Result};
use crate::model::config::{Config, DecoderKind};
use crate::model::doubter::Doubter;
use crate::model::judge::Judge;
use crate::model::ops::Ops;
use crate::paper::data::{Split, stream};
use crate::paper::decoder::AnyNetwork;

/// The weights that the calibration changes.
const LAST_LAYERS: [&str; 2] = ["correction.output", "doubts.verdict"];
/// The share of the correction's stage in which some of each round is hidden.
const WITH_DROPOUT: f64 = 0.8;
/// The decay of the weights. The judge is shown each round several times, and needs far more.
const SEARCH_DECAY: f32 = 0.02;
const JUDGE_DECAY: f32 = 0.5;
/// The kept-out rounds that the judge is measured on.
const MEASURED_ROUNDS: usize = 8000;

pub struct Learner {
    pub network: AnyNetwork,
    pub bench: Option<(Judge, Doubter)>,
    pub variables: Variables,
}

/// Each has what is learned from, and then what is kept out.
pub enum Material {
    Lessons(Curriculum, Vec<Lesson>),
    Rounds([Vec<Round>; 2]),
    /// The pricer no longer changes.
    Priced([Vec<PricedRound>; 2]),
}

impl Learner {
    pub fn new(config: &Config, kind: GrammarKind, mut variables: Variables, ops: Ops) -> Result<Self> {
        config.check().map_err(Error::invalid)?;
        if kind == GrammarKind::Product && config.decoder == DecoderKind::Io2seq {
            return Err(Error::invalid("io2seq cannot be guided by deduction: train it on the paper's grammar"));
        }
        let grammar = kind.grammar();
        let network = AnyNetwork::new(&mut variables, config, grammar, ops).map_err(Error::backend)?;
        let mut bench = || {
            Ok((Judge::new(&mut variables, config, grammar, ops)?, Doubter::new(&mut variables, config, grammar, ops)?))
        };
        let bench: candle_core::Result<_> = (config.correction > 0).then(&mut bench).transpose();
        Ok(Self { network, bench: bench.map_err(Error::backend)?, variables })
    }

    /// Learns from one batch, and returns its loss. `step` counts from 1.
    pub fn step(&mut self, lessons: &[&Lesson], step: u64, rate: f32) -> Result<f32> {
        self.descend(loss(&self.network, lessons).map_err(Error::backend)?, Stage::Search, step, rate)
    }

    /// Takes the next step of a run, and returns its loss.
    pub fn advance(&mut self, material: &mut Material, progress: &Progress) -> Result<f32> {
        let ((stage, share), step, rate) = (progress.stage(), progress.step(), progress.rate());
        let mut rng = stream(!progress.recipe.seed, Split::Train, progress.steps_done);
        let batch = progress.recipe.batch;
        let loss = match material {
            Material::Lessons(curriculum, _) => return self.step(&curriculum.batch(step), step + 1, rate),
            Material::Rounds([rounds, _]) => {
                let solved: Vec<&Round> =
                    (0..4 * batch).filter_map(|_| rng.choice(&*rounds)).filter(is_solved).take(batch).collect();
                if solved.is_empty() || self.judge()?.0.pricer.is_none() {
                    return Ok(0.0);
                }
                self.price_loss(&solved)
            }
            Material::Priced(all) => {
                let rounds = &all[usize::from(stage == Stage::Calibration)];
                let dropout = (stage == Stage::Correction && share < WITH_DROPOUT).then_some(rng.u64(..));
                let (judge, doubter) = self.judge()?;
                judge_loss::of_verdicts(
                    judge,
                    doubter,
                    &Vec::from_iter((0..batch).filter_map(|_| rng.choice(rounds))),
                    dropout,
                )
            }
        };
        self.descend(loss.map_err(Error::backend)?, stage, step + 1, rate)
    }

    fn judge(&self) -> Result<&(Judge, Doubter)> {
        self.bench.as_ref().ok_or_else(|| Error::invalid("the network has no judge"))
    }

    fn price_loss(&self, rounds: &[&Round]) -> candle_core::Result<Loss> {
        match self.bench.as_ref().and_then(|(judge, _)| judge.pricer.as_ref()) {
            Some(pricer) => judge_loss::of_prices(pricer, rounds),
            None => candle_core::bail!("the judge has no pricer"),
        }
    }

    /// Prices every rival, on every core. Their derivations are then no longer needed.
    pub fn priced(&self, rounds: Vec<Round>) -> Result<Vec<PricedRound>> {
        let (judge, _) = self.judge()?;
        let prices =
            make_all(&Vec::from_iter(0..rounds.len() as u64), |at| judge.log_probabilities(&rounds[at as usize].case));
        let mut all = Vec::new();
        for (mut round, (_, prices)) in rounds.into_iter().zip(prices) {
            round.case.setting = Default::default();
            round.case.rivals.iter_mut().for_each(|rival| rival.derivations = Vec::new());
            all.push((round, prices.map_err(Error::backend)?));
        }
        Ok(all)
    }

    fn descend(&mut self, loss: Loss, stage: Stage, step: u64, rate: f32) -> Result<f32> {
        let decay = if stage == Stage::Search { SEARCH_DECAY } else { JUDGE_DECAY };
        let only: &[&str] = if stage == Stage::Calibration { &LAST_LAYERS } else { &[] };
        let gradients = loss.surrogate.backward().map_err(Error::backend)?;
        self.variables.update(&gradients, step, rate, decay, only).map_err(Error::backend)?;
        Ok(loss.mean)
    }

    /// The mean loss, and the share of lessons in which every likeliest choice is right.
    pub fn validate(&self, lessons: &[Lesson]) -> Result<(f32, f32)> {
        measure(lessons, |batch| loss(&self.network, batch))
    }

    /// The same, on what some material keeps out.
    pub fn measure(&self, material: &Material) -> Result<(f32, f32)> {
        match material {
            Material::Lessons(_, lessons) => self.validate(lessons),
            Material::Rounds(_) if self.judge()?.0.pricer.is_none() => Ok((0.0, 0.0)),
            Material::Rounds([_, rounds]) => {
                measure(rounds.iter().take(MEASURED_ROUNDS).filter(is_solved), |batch| self.price_loss(batch))
            }
            Material::Priced([_, rounds]) => {
                let (judge, doubter) = self.judge()?;
                measure(rounds.iter().take(MEASURED_ROUNDS), |batch| {
                    judge_loss::of_verdicts(judge, doubter, batch, None)
                })
            }
        }
    }
}

fn is_solved(round: &&Round) -> bool {
    round.truths.iter().any(|truth| truth.is_right)
}

fn measure<'a, T: 'a>(
    items: impl IntoIterator<Item = &'a T>,
    loss: impl Fn(&[&T]) -> candle_core::Result<Loss>,
) -> Result<(f32, f32)> {
    let (items, mut total, mut solved) = (Vec::from_iter(items), 0.0, 0);
    for batch in items.chunks(32) {
        let loss = loss(batch).map_err(Error::backend)?;
        total += loss.mean * batch.len() as f32;
        solved += loss.solved;
    }
    Ok((total / items.len() as f32, solved as f32 / items.len() as f32))
}
