//! What a network learns from one task, and the loss over a batch of them.

use candle_core::{Result, Tensor};

use super::paper_data::PaperTask;
use crate::model::encoder::Example;
use crate::model::r3nn::{Expansion, Question};
use crate::model::tree::{Facts, Grammar, RuleId, Tree};
use crate::model::{Decoder, Network, softmax};
use crate::search::sampler::encodable;

/// The expansions that deduction allowed at one step, and whether each is right.
pub type Mask = Vec<(RuleId, Facts, bool)>;

/// One step of a leftmost derivation.
pub struct Move {
    pub rule: RuleId,
    pub facts: Option<Facts>,
    /// Without a mask, the choice is among every expansion of the tree, and only `rule` is right.
    pub mask: Option<Mask>,
}

pub struct Lesson {
    pub examples: Vec<Example>,
    pub moves: Vec<Move>,
}

impl From<&PaperTask> for Lesson {
    fn from(task: &PaperTask) -> Self {
        Self {
            examples: task.examples.iter().map(|(input, output)| encodable(input, output)).collect(),
            moves: task.derivation.iter().map(|&rule| Move { rule, facts: None, mask: None }).collect(),
        }
    }
}

impl Move {
    /// A step at which every expansion is right teaches nothing.
    pub fn teaches(&self) -> bool {
        self.mask.as_ref().is_none_or(|mask| mask.iter().any(|(_, _, right)| !right))
    }
}

impl Lesson {
    /// The tree before each move that teaches something.
    fn states(&self, grammar: &Grammar) -> Vec<(Tree, &Move)> {
        let (mut tree, mut states) = (Tree::default(), Vec::new());
        for step in &self.moves {
            states.extend(step.teaches().then(|| (tree.clone(), step)));
            tree.expand(grammar, tree.leftmost(grammar).unwrap_or(0), step.rule, step.facts.clone());
        }
        states
    }
}

pub struct Loss {
    /// A scalar with the same gradient as the loss.
    pub surrogate: Tensor,
    /// The mean over lessons of minus the log of the probability of the right choices.
    pub mean: f32,
    /// The lessons in which the likeliest choice is right at every step.
    pub solved: usize,
}

/// The scores of one choice's options are consecutive. This says which lesson it is from, and which are right.
type Choice = (usize, Vec<bool>);

pub fn loss(network: &Network, lessons: &[&Lesson]) -> Result<Loss> {
    let (scores, choices) = scores(network, lessons)?;
    let scores = scores.flatten_all()?;
    let mut gradient = scores.to_vec1::<f32>()?;
    let (mut rest, mut total, mut solved) = (&mut gradient[..], 0.0, vec![true; lessons.len()]);
    for (lesson, right) in choices {
        let shares = rest.split_off_mut(..right.len()).unwrap_or_default();
        let mut wanted: Vec<f32> = shares.iter().zip(&right).map(|(&z, &right)| if right { z } else { f32::MIN }).collect();
        softmax(shares);
        softmax(&mut wanted);
        total -= shares.iter().zip(&right).filter(|pair| *pair.1).map(|pair| pair.0).sum::<f32>().max(1e-30).ln();
        solved[lesson] &= shares.iter().zip(&right).max_by(|a, b| a.0.total_cmp(b.0)).is_some_and(|best| *best.1);
        for (share, wanted) in shares.iter_mut().zip(wanted) {
            // Gradients this small change nothing, and would become slow denormals on their way back.
            *share = if (*share - wanted).abs() < 1e-9 { 0.0 } else { (*share - wanted) / lessons.len() as f32 };
        }
    }
    let surrogate = (&scores * Tensor::from_vec(gradient, scores.shape(), scores.device())?)?.sum_all()?;
    Ok(Loss { surrogate, mean: total / lessons.len() as f32, solved: solved.into_iter().filter(|&right| right).count() })
}

fn scores(network: &Network, lessons: &[&Lesson]) -> Result<(Tensor, Vec<Choice>)> {
    let (grammar, ops, mut choices) = (network.grammar, network.ops, Vec::new());
    let encoding = network.encoder.forward(ops, &lessons.iter().map(|l| &l.examples[..]).collect::<Vec<_>>())?;
    let scores = match &network.decoder {
        Decoder::R3nn(r3nn) => {
            let states: Vec<_> = lessons.iter().map(|lesson| lesson.states(grammar)).collect();
            let mut batch = Vec::new();
            for (task, (tree, step)) in states.iter().enumerate().flat_map(|(task, s)| s.iter().map(move |s| (task, s))) {
                let place = tree.leftmost(grammar).unwrap_or(0);
                let (question, right) = match &step.mask {
                    Some(mask) => {
                        let expansions = mask.iter().map(|(rule, facts, _)| Expansion { place, rule: *rule, facts });
                        (Question { task, tree, expansions: expansions.collect() }, mask.iter().map(|m| m.2).collect())
                    }
                    None => {
                        let question = Question::unmasked(grammar, task, tree);
                        let right = question.expansions.iter().map(|e| (e.place, e.rule) == (place, step.rule)).collect();
                        (question, right)
                    }
                };
                batch.push(question);
                choices.push((task, right));
            }
            r3nn.scores(ops, &encoding, &batch)?
        }
        Decoder::Io2seq(io2seq) => {
            let write = |lesson: &&Lesson| io2seq.brackets.write(&lesson.moves.iter().map(|m| m.rule).collect::<Vec<_>>());
            let sequences: Vec<Vec<u32>> = lessons.iter().map(write).collect();
            for (task, sequence) in sequences.iter().enumerate() {
                let one_hot = |&symbol: &u32| (task, (0..io2seq.brackets.start()).map(|other| other == symbol).collect());
                choices.extend(sequence.iter().map(one_hot));
            }
            io2seq.scores(ops, &encoding, &sequences)?
        }
    };
    Ok((scores, choices))
}
