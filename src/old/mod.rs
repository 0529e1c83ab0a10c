//! What only released weights need. Nothing here is trained any more.
//!
//! In place of a judge, those weights have a [`ranker`], and perhaps a [`selector`] that corrects it for a filler. They are
//! shown what they were trained on, and their answers are given as a judge's. `format1` names the rows of the first format.

pub mod ranker;
pub mod selector;

use candle_core::Result;

use self::ranker::{CandidateFeatures, Ranker, RankerInput};
use self::selector::{RuleFeatures, Selector};
use crate::bounds;
use crate::features::GRAMMAR;
use crate::features::ranking::{Feature, Part};
use crate::features::values::{Amount, Signed};
use crate::model::chances::{sigmoid, softmax};
use crate::model::config::Config;
use crate::model::encoder::{Example, encodable};
use crate::model::judge::Verdict;
use crate::model::layers::Store;
use crate::model::ops::Ops;
use crate::rank::candidates::Shortlisted;
use crate::rank::judging::{Hearing, Judging};

/// The examples that the ranker's encoder reads.
const READ_EXAMPLES: usize = 2;
/// The ranker never saw rules from most of a filler's sources, so its log-odds count only this far.
const PRIOR_ODDS: [f32; 2] = [-6.0, 4.0];

pub struct OldJudge {
    ops: Ops,
    pub ranker: Ranker,
    pub selector: Option<Selector>,
}

impl OldJudge {
    pub fn new(store: &mut dyn Store, config: &Config, ops: Ops) -> Result<Self> {
        let ranker = Ranker::new(store, config, &GRAMMAR)?;
        let selector = (config.selector > 0).then(|| Selector::new(store, config.selector, &GRAMMAR)).transpose()?;
        Ok(Self { ops, ranker, selector })
    }

    fn input(&self, Hearing { column, shortlist, case }: &Hearing) -> RankerInput {
        let examples = column.request.examples;
        let mut candidates = Vec::new();
        for (listed, rival) in shortlist.iter().zip(&case.rivals) {
            let read = |&row: &usize| {
                encoded(&column.survey[row].cells, listed, listed.outputs[row].as_deref().unwrap_or_default())
            };
            let mut written: Vec<Example> = listed.telling_rows.iter().map(read).collect();
            if written.is_empty() {
                written.push(encoded(examples[0].0, listed, examples[0].1));
            }
            let mut features = [&case.features[..], &rival.features].concat();
            if listed.share.is_none() {
                let halvings = Amount(-listed.weight().log2() as usize);
                features.extend([Feature::Share(Part(listed.weight())), Feature::Halvings(halvings)].map(Feature::id));
            }
            let mut root = listed.summary().root.clone();
            root.resize(self.ranker.root_size, 0.0);
            let (facts, tree) = (rival.facts.clone(), listed.summary().tree.clone());
            let log_probability = listed.weight().ln() as f32;
            candidates.push(CandidateFeatures { features, facts, root, tree, written, log_probability });
        }
        let read = examples.iter().take(READ_EXAMPLES).map(|(cells, output)| encoded(cells, &shortlist[0], output));
        RankerInput { examples: read.collect(), candidates }
    }

    /// The selector's verdicts, after the ranker's `scores` and verdicts.
    fn selected(
        &self,
        selector: &Selector,
        input: RankerInput,
        scores: &[f32],
        ranked: &[Verdict],
    ) -> Result<Vec<Verdict>> {
        let mut rules = Vec::new();
        for ((candidate, score), verdict) in input.candidates.into_iter().zip(scores).zip(ranked) {
            let odds = score - scores[ranked.len()];
            let said = [
                Feature::RankerOdds(Signed(odds.round() as i32)),
                Feature::RankerRight(Part(verdict.right)),
                Feature::RankerJunk(Part(verdict.junk)),
            ];
            rules.push(RuleFeatures {
                features: candidate.features.into_iter().chain(said.map(Feature::id)).collect(),
                facts: candidate.facts,
                prior: if odds.is_nan() { 0.0 } else { odds.clamp(PRIOR_ODDS[0], PRIOR_ODDS[1]) },
            });
        }
        let outputs: Vec<Vec<f32>> = selector.score(self.ops, &rules)?.to_vec2()?;
        let scores = rules.iter().zip(&outputs).map(|(rule, output)| rule.prior + output[0]).chain([0.0]).collect();
        Ok(verdicts(scores, outputs.iter().map(|output| -output[1])))
    }
}

impl Judging for OldJudge {
    fn verdicts(&self, hearing: &Hearing) -> Result<Vec<Verdict>> {
        let input = self.input(hearing);
        let outputs: Vec<f32> = self.ranker.score(self.ops, &[&input])?.flatten_all()?.to_vec1()?;
        let scores = input.scores(&outputs);
        let ranked = verdicts(scores.clone(), outputs.chunks(ranker::OUTPUTS).map(|output| output[1]));
        match self.selector.as_ref().filter(|_| hearing.column.is_a_fillers) {
            Some(selector) => self.selected(selector, input, &scores, &ranked),
            None => Ok(ranked),
        }
    }

    fn serves_a_filler(&self) -> bool {
        self.selector.is_some()
    }
}

/// From the score of each rule and then of none, and the log-odds that each is wrong on a row.
fn verdicts(mut scores: Vec<f32>, wrong: impl Iterator<Item = f32>) -> Vec<Verdict> {
    softmax(&mut scores);
    let each = scores.into_iter().zip(wrong.map(sigmoid));
    each.map(|(share, junk)| Verdict { right: share.into(), rows_right: 1.0 - junk, junk }).collect()
}

/// The start of the cells that a program reads, with an output.
fn encoded(cells: &[&str], listed: &Shortlisted, output: &str) -> Example {
    let read = listed.columns.iter().take(bounds::ENCODED_COLUMNS).map(|&column| cells[column]);
    let starts: Vec<&str> = read.map(|cell| &cell[..cell.floor_char_boundary(bounds::ENCODED_BYTES)]).collect();
    encodable(&starts.join("\t"), output)
}
