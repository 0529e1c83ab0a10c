//! Draws whole programs from a network, with no help from deduction.

use std::collections::BTreeMap;
use std::ops::Range;

use candle_core::{Result, Tensor};
use fastrand::Rng;

use super::decoder::{AnyNetwork, Decoder};
use super::io2seq::Io2seq;
use crate::budget::Budget;
use crate::model::chances::softmax;
use crate::model::encoder::Example;
use crate::model::r3nn::{Query, R3nn};
use crate::model::tree::{RuleId, Tree};

/// A sample that is not complete after so many expansions is dropped.
const MAX_EXPANSIONS: usize = 40;

/// One program being drawn. Without a generator it always takes the likeliest choice.
struct Draw {
    index: usize,
    rng: Option<Rng>,
}

/// A complete leftmost derivation, and the first sample that gave it.
pub struct Sample {
    pub index: usize,
    pub derivation: Vec<RuleId>,
    pub probability: f64,
}

/// The draws that have made the same choices so far, and so share one evaluation of the network.
struct Group<S> {
    state: S,
    draws: Vec<Draw>,
    probability: f64,
}

impl<S> Group<S> {
    /// Lets each draw choose, and regroups them by their choice.
    fn split(self, scores: &mut [f32], mut advance: impl FnMut(&S, usize) -> S) -> Vec<Group<S>> {
        softmax(scores);
        let mut chosen: BTreeMap<usize, Vec<Draw>> = BTreeMap::new();
        for mut draw in self.draws {
            let sampled = draw.rng.as_mut().and_then(|rng| {
                let mut left = rng.f32();
                scores.iter().position(|share| {
                    left -= share;
                    left < 0.0
                })
            });
            let likeliest = || (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(0);
            chosen.entry(sampled.unwrap_or_else(likeliest)).or_default().push(draw);
        }
        let regroup = |(choice, draws)| {
            let state = advance(&self.state, choice);
            Group { state, draws, probability: self.probability * f64::from(scores[choice]) }
        };
        chosen.into_iter().map(regroup).collect()
    }

    fn finish(&self, derivation: Vec<RuleId>) -> Sample {
        Sample { index: self.draws[0].index, derivation, probability: self.probability }
    }
}

pub struct Sampler<'a> {
    network: &'a AnyNetwork,
    encoding: Tensor,
    seed: u64,
}

impl<'a> Sampler<'a> {
    pub fn new(network: &'a AnyNetwork, examples: &[Example], seed: u64) -> Result<Self> {
        Ok(Self { network, encoding: network.encode(&[examples])?, seed })
    }

    /// The paper's 1-best: the likeliest expansion at every step.
    pub fn best(&self, budget: &Budget) -> Result<Vec<Sample>> {
        self.draw(vec![Draw { index: 0, rng: None }], budget)
    }

    /// The distinct programs among these samples, in order. A sample depends only on the seed and its index.
    pub fn samples(&self, indices: Range<usize>, budget: &Budget) -> Result<Vec<Sample>> {
        let draw =
            |index| Draw { index, rng: Some(Rng::with_seed(Rng::with_seed(self.seed).u64(..) ^ index as u64).fork()) };
        self.draw(indices.map(draw).collect(), budget)
    }

    fn draw(&self, draws: Vec<Draw>, budget: &Budget) -> Result<Vec<Sample>> {
        let mut samples = match &self.network.decoder {
            Decoder::R3nn(r3nn) => self.grow_trees(r3nn, draws, budget)?,
            Decoder::Io2seq(io2seq) => self.write_sequences(io2seq, draws, budget)?,
        };
        samples.sort_by_key(|sample| sample.index);
        Ok(samples)
    }

    fn grow_trees(&self, r3nn: &R3nn, draws: Vec<Draw>, budget: &Budget) -> Result<Vec<Sample>> {
        let (grammar, mut samples) = (self.network.grammar, Vec::new());
        let mut groups = vec![Group { state: Tree::default(), draws, probability: 1.0 }];
        for _ in 0..MAX_EXPANSIONS {
            if groups.is_empty() || budget.check().is_err() {
                break;
            }
            let batch: Vec<Query> = groups.iter().map(|group| Query::unmasked(grammar, 0, &group.state)).collect();
            let mut scores =
                r3nn.scores(self.network.ops, &self.encoding, None, &batch)?.flatten_all()?.to_vec1::<f32>()?;
            let choices: Vec<Vec<_>> =
                batch.iter().map(|query| query.expansions.iter().map(|e| (e.place, e.rule)).collect()).collect();
            let mut rest = &mut scores[..];
            for (group, choices) in std::mem::take(&mut groups).into_iter().zip(choices) {
                let advance = |tree: &Tree, choice: usize| {
                    let mut tree = tree.clone();
                    tree.expand(grammar, choices[choice].0, choices[choice].1, None);
                    tree
                };
                for child in group.split(rest.split_off_mut(..choices.len()).unwrap_or_default(), advance) {
                    match child.state.leftmost(grammar) {
                        Some(_) => groups.push(child),
                        None => samples.push(child.finish(child.state.derivation(grammar))),
                    }
                }
            }
        }
        Ok(samples)
    }

    fn write_sequences(&self, io2seq: &Io2seq, draws: Vec<Draw>, budget: &Budget) -> Result<Vec<Sample>> {
        let (ops, brackets, mut samples) = (self.network.ops, io2seq.brackets, Vec::new());
        let mut states = io2seq.first_state(ops, &self.encoding)?;
        // A group's state is its row of `states` and the symbols that it has written.
        let mut groups = vec![Group { state: (0, Vec::new()), draws, probability: 1.0 }];
        for _ in 0..3 * MAX_EXPANSIONS {
            if groups.is_empty() || budget.check().is_err() {
                break;
            }
            let last = |(row, symbols): &(u32, Vec<u32>)| (*row, symbols.last().copied().unwrap_or(brackets.start()));
            let (rows, symbols) = groups.iter().map(|group| last(&group.state)).unzip();
            let scores;
            (scores, states) = io2seq.step(ops, &states, rows, symbols)?;
            for ((row, group), mut scores) in (0..).zip(std::mem::take(&mut groups)).zip(scores.to_vec2::<f32>()?) {
                for child in group.split(&mut scores, |state, symbol| (row, [&state.1[..], &[symbol as u32]].concat()))
                {
                    if brackets.balanced(&child.state.1) {
                        samples.extend(brackets.read(&child.state.1).map(|derivation| child.finish(derivation)));
                    } else {
                        groups.push(child);
                    }
                }
            }
        }
        Ok(samples)
    }
}
