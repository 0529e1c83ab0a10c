//! What a network learns from one task, and the loss over a batch of them.

use candle_core::{Result, Tensor};

use crate::model::chances::softmax;
use crate::model::encoder::Example;
use crate::model::encoder::encodable;
use crate::model::r3nn::{Expansion, Query};
use crate::model::reader::Page;
use crate::model::tree::{FactIds, Grammar, RuleId, Tree};
use crate::paper::data::PaperTask;
use crate::paper::decoder::{AnyNetwork, Decoder};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    Wrong,
    Right,
    /// Right, and no right expansion is simpler.
    Simplest,
}

/// The share of the loss that asks for the simplest of the right expansions. The rest is content with any of them.
/// Without it, the network picks among equivalent programs at will, and they are hard to read.
const SIMPLICITY: f32 = 0.15;

/// An expansion that deduction allowed.
pub struct Offered {
    pub rule: RuleId,
    pub facts: FactIds,
    /// By places on the lesson's page.
    pub glances: [Option<u32>; 2],
    pub grade: Grade,
}

/// One step of a leftmost derivation.
pub struct Move {
    pub rule: RuleId,
    pub facts: Option<FactIds>,
    /// Without a mask, the choice is among every expansion of the tree, and only `rule` is right.
    pub mask: Option<Vec<Offered>>,
}

pub struct Lesson {
    pub examples: Vec<Example>,
    pub page: Page,
    pub moves: Vec<Move>,
}

impl From<&PaperTask> for Lesson {
    fn from(task: &PaperTask) -> Self {
        Self {
            examples: task.examples.iter().map(|(input, output)| encodable(input, output)).collect(),
            page: Page::default(),
            moves: task.derivation.iter().map(|&rule| Move { rule, facts: None, mask: None }).collect(),
        }
    }
}

impl Move {
    fn offers_below(&self, grade: Grade) -> bool {
        self.mask.as_ref().is_none_or(|mask| mask.iter().any(|expansion| expansion.grade < grade))
    }

    pub fn can_go_wrong(&self) -> bool {
        self.offers_below(Grade::Right)
    }
}

impl Lesson {
    /// The tree before each move that teaches something.
    fn states(&self, grammar: &Grammar) -> Vec<(Tree, &Move)> {
        let (mut tree, mut states) = (Tree::default(), Vec::new());
        for step in &self.moves {
            if step.offers_below(Grade::Simplest) {
                states.push((tree.clone(), step));
            }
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

/// The scores of one choice's options are consecutive. This says which lesson it is from, and how good each is.
type Grades = (usize, Vec<Grade>);

fn only(right: bool) -> Grade {
    if right { Grade::Simplest } else { Grade::Wrong }
}

pub fn loss(network: &AnyNetwork, lessons: &[&Lesson]) -> Result<Loss> {
    let (scores, choices) = scores(network, lessons)?;
    let scores = scores.flatten_all()?;
    let mut gradient = scores.to_vec1::<f32>()?;
    let (mut rest, mut total, mut solved) = (&mut gradient[..], 0.0, vec![true; lessons.len()]);
    for (lesson, grades) in choices {
        let shares = rest.split_off_mut(..grades.len()).unwrap_or_default();
        let [right, simplest] = [Grade::Right, Grade::Simplest].map(|least| {
            let mut wanted: Vec<f32> =
                shares.iter().zip(&grades).map(|(&z, &grade)| if grade >= least { z } else { f32::MIN }).collect();
            softmax(&mut wanted);
            wanted
        });
        softmax(shares);
        let graded = || shares.iter().zip(&grades);
        total -= graded().filter(|pair| *pair.1 > Grade::Wrong).map(|pair| pair.0).sum::<f32>().max(1e-30).ln();
        solved[lesson] &= graded().max_by(|a, b| a.0.total_cmp(b.0)).is_some_and(|best| *best.1 > Grade::Wrong);
        for ((share, right), simplest) in shares.iter_mut().zip(right).zip(simplest) {
            let wanted = right + SIMPLICITY * (simplest - right);
            // Gradients this small change nothing, and would become slow denormals on their way back.
            *share = if (*share - wanted).abs() < 1e-9 { 0.0 } else { (*share - wanted) / lessons.len() as f32 };
        }
    }
    let surrogate = (&scores * Tensor::from_vec(gradient, scores.shape(), scores.device())?)?.sum_all()?;
    Ok(Loss {
        surrogate,
        mean: total / lessons.len() as f32,
        solved: solved.into_iter().filter(|&right| right).count(),
    })
}

fn scores(network: &AnyNetwork, lessons: &[&Lesson]) -> Result<(Tensor, Vec<Grades>)> {
    let (grammar, ops, mut choices) = (network.grammar, network.ops, Vec::new());
    let encoding = network.encode(&lessons.iter().map(|l| &l.examples[..]).collect::<Vec<_>>())?;
    let scores = match &network.decoder {
        Decoder::R3nn(r3nn) => {
            let states: Vec<_> = lessons.iter().map(|lesson| lesson.states(grammar)).collect();
            let pages: Vec<&Page> = lessons.iter().map(|lesson| &lesson.page).collect();
            let glances = network.reader.as_ref().map(|reader| reader.read_all(ops, &pages)).transpose()?.flatten();
            let first_glances: Vec<u32> =
                (0..pages.len()).map(|task| pages[..task].iter().map(|page| page.glances.len() as u32).sum()).collect();
            let mut batch = Vec::new();
            for (task, (tree, step)) in states.iter().enumerate().flat_map(|(task, s)| s.iter().map(move |s| (task, s)))
            {
                let place = tree.leftmost(grammar).unwrap_or(0);
                let (query, right) = match &step.mask {
                    Some(mask) => {
                        let expansions = mask.iter().map(|offered| Expansion {
                            place,
                            rule: offered.rule,
                            facts: &offered.facts,
                            glances: offered.glances.map(|glance| Some(first_glances[task] + glance?)),
                        });
                        (
                            Query { task, tree, expansions: expansions.collect() },
                            mask.iter().map(|offered| offered.grade).collect(),
                        )
                    }
                    None => {
                        let query = Query::unmasked(grammar, task, tree);
                        let right =
                            query.expansions.iter().map(|e| only((e.place, e.rule) == (place, step.rule))).collect();
                        (query, right)
                    }
                };
                batch.push(query);
                choices.push((task, right));
            }
            r3nn.scores(ops, &encoding, glances.as_ref(), &batch)?
        }
        Decoder::Io2seq(io2seq) => {
            let write =
                |lesson: &&Lesson| io2seq.brackets.write(&lesson.moves.iter().map(|m| m.rule).collect::<Vec<_>>());
            let sequences: Vec<Vec<u32>> = lessons.iter().map(write).collect();
            for (task, sequence) in sequences.iter().enumerate() {
                let one_hot =
                    |&symbol: &u32| (task, (0..io2seq.brackets.start()).map(|other| only(other == symbol)).collect());
                choices.extend(sequence.iter().map(one_hot));
            }
            io2seq.scores(ops, &encoding, &sequences)?
        }
    };
    Ok((scores, choices))
}
