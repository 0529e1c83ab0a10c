//! The judge, which chooses among the rules for a column, wherever they come from, and says how far to trust each.
//!
//! A rule's odds against "no rule" start from its price and its evidence: the nats that its tree takes, and those that it
//! saves on spelling the outputs. By those alone, many sure fills would be wrong, through cases that no example shows. So a
//! learned correction reads them beside the rule's features, and beside the mean of what it makes of all the rivals.

use candle_core::{Result, Tensor};

use super::case::{Case, Derivation, Measures};
use super::chances::{log_of_sum, sigmoid, softmax};
use super::config::Config;
use super::layers::{Dense, Init, Store};
use super::ops::Activation::{Identity, Relu};
use super::ops::{Bags, Ops};
use super::pricer::Pricer;
use super::tree::Grammar;
use crate::bounds;

/// What it says of each rule, as log-odds: that it is right, against "no rule"; that it is right on any one row; and that it
/// writes a wrong value on most rows.
pub const OUTPUTS: usize = 3;
/// The numbers that it reads of each rule, and the nats beyond which one tells no more.
const NUMBERS: usize = 8;
const MOST_NATS: f32 = 24.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Verdict {
    /// The chance that it is the rule which is right on every row.
    pub right: f64,
    /// The share of the rows that it is expected to get right.
    pub rows_right: f64,
    /// The chance that it writes a wrong value on most rows.
    pub junk: f64,
}

impl Verdict {
    /// What is to be expected of its column: that it is right as a whole, and failing that, right rows.
    pub fn worth(self) -> f64 {
        self.right + bounds::WORTH_OF_RIGHT_ROWS * self.rows_right
    }

    /// Whether "no rule" wins: this one leaves most rows wrongly blank, or is junk with more than the `most` chance.
    pub fn loses_to_no_rule(self, most: f64) -> bool {
        let is_mostly_blank = self.rows_right < bounds::WORTH_SHOWING && self.junk < bounds::LIKELY;
        is_mostly_blank || self.junk > most.max(self.right)
    }

    /// A rule gets at least as many rows right as its chance of getting all of them, and cannot be both right and junk.
    pub fn with_chance(self, right: f64) -> Self {
        Self { right, rows_right: self.rows_right.max(right), junk: self.junk.min(1.0 - right) }
    }
}

pub struct Judge {
    ops: Ops,
    pub pricer: Option<Pricer>,
    features: Tensor,
    facts: Tensor,
    of_numbers: Dense,
    hidden: Dense,
    output: Dense,
}

impl Judge {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar, ops: Ops) -> Result<Self> {
        let size = config.correction;
        Ok(Self {
            ops,
            pricer: (config.price > 0).then(|| Pricer::new(store, config, grammar, ops)).transpose()?,
            features: store.get("correction.features", &[grammar.features, size], Init::Uniform(0.01))?,
            facts: store.get("correction.facts", &[grammar.facts, size], Init::Uniform(0.003))?,
            of_numbers: Dense::faint(store, "correction.numbers", NUMBERS, size)?,
            hidden: Dense::new(store, "correction.hidden", 2 * size, size, Relu)?,
            output: Dense::faint(store, "correction.output", size + NUMBERS, OUTPUTS)?,
        })
    }

    pub fn verdicts(&self, case: &Case) -> Result<Vec<Verdict>> {
        Ok(verdicts(&self.score(&[(case, &self.log_probabilities(case)?)])?.flatten_all()?.to_vec1()?))
    }

    /// For each rival, that of all its derivations together.
    pub fn log_probabilities(&self, case: &Case) -> Result<Vec<f32>> {
        let all: Vec<(usize, &Derivation)> =
            case.rivals.iter().flat_map(|rival| &rival.derivations).map(|derivation| (0, derivation)).collect();
        let each = match &self.pricer {
            Some(pricer) => pricer.price(&[&case.setting], &all)?.log_probabilities,
            None => all.iter().map(|(_, derivation)| -derivation.spelled).collect(),
        };
        let mut rest = &each[..];
        Ok(case
            .rivals
            .iter()
            .map(|rival| log_of_sum(rest.split_off(..rival.derivations.len()).unwrap_or_default()))
            .collect())
    }

    /// A row of `OUTPUTS` for each rival of each case, which comes with its `log_probabilities`.
    pub fn score(&self, cases: &[(&Case, &[f32])]) -> Result<Tensor> {
        let (ops, device) = (self.ops, self.features.device());
        let rivals = || cases.iter().flat_map(|(case, _)| &case.rivals);
        let (mut members, mut owners, mut all_numbers) = (Bags::default(), Vec::new(), Vec::new());
        for (place, (case, log_probabilities)) in (0..).zip(cases) {
            members.push((owners.len() as u32..).take(case.rivals.len()));
            owners.extend(case.rivals.iter().map(|_| place));
            all_numbers.extend(numbers(case, log_probabilities));
        }
        let numbers = Tensor::from_vec(all_numbers.into_flattened(), (owners.len(), NUMBERS), device)?;
        let of_owners = || Bags::singles(owners.iter().copied());

        let shared =
            ops.gather(&self.features, Bags::of_ids(cases.iter().map(|(case, _)| &case.features[..])), Identity)?;
        let sums = ops.gather_onto(&self.of_numbers.forward(ops, &numbers)?, &shared, of_owners(), Identity)?;
        let sums =
            ops.gather_onto(&sums, &self.facts, Bags::of_ids(rivals().map(|rival| &rival.facts[..])), Identity)?;
        let own =
            ops.gather_onto(&sums, &self.features, Bags::of_ids(rivals().map(|rival| &rival.features[..])), Relu)?;

        let shares: Vec<f32> = cases.iter().map(|(case, _)| (case.rivals.len() as f32).recip()).collect();
        let means =
            ops.gather(&own, members, Identity)?.broadcast_mul(&Tensor::from_vec(shares, (cases.len(), 1), device)?)?;
        let hidden = self.hidden.forward(ops, &Tensor::cat(&[own, ops.gather(&means, of_owners(), Identity)?], 1)?)?;
        self.output.forward(ops, &Tensor::cat(&[hidden, numbers], 1)?)
    }
}

/// Most are in nats, so that the last layer can add them to the odds as they are.
fn numbers(case: &Case, log_probabilities: &[f32]) -> Vec<[f32; NUMBERS]> {
    /// A small lead is magnified so much, since it may decide.
    const FINELY: f32 = 4.0;
    let odds: Vec<f32> =
        case.rivals.iter().zip(log_probabilities).map(|(rival, price)| rival.evidence + price).collect();
    let best = odds.iter().copied().fold(f32::MIN, f32::max);
    // Large numbers count for ever less.
    let squashed =
        |nats: f32| if nats.is_nan() { 0.0 } else { MOST_NATS / 4.0 * (nats / MOST_NATS).asinh().clamp(-2.0, 2.0) };
    let of_rival = |at: usize| {
        let Measures { log_share, saved, behind, changed } = case.rivals[at].measures;
        let behind_the_best = odds[at] - best;
        [
            squashed(odds[at]),
            squashed(behind_the_best),
            squashed(FINELY * behind_the_best),
            squashed(log_probabilities[at]),
            log_share.max(-MOST_NATS / 2.0) / 2.0,
            squashed(saved),
            squashed(FINELY * behind),
            changed.ln_1p(),
        ]
    };
    (0..odds.len()).map(of_rival).collect()
}

/// From the judge's rows for one case: the score of each rival, and then that of "no rule".
pub fn scores(outputs: &[f32]) -> Vec<f32> {
    outputs.chunks(OUTPUTS).map(|output| output[0]).chain([0.0]).collect()
}

pub fn verdicts(outputs: &[f32]) -> Vec<Verdict> {
    let mut shares = scores(outputs);
    softmax(&mut shares);
    let verdict = |(&share, output): (&f32, &[f32])| Verdict {
        right: share.into(),
        rows_right: sigmoid(output[1]),
        junk: sigmoid(output[2]),
    };
    shares.iter().zip(outputs.chunks(OUTPUTS)).map(verdict).collect()
}
