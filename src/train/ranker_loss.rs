//! The ranker's loss: which program is right, which are junk, and which rows of the one that it prefers are wrong.

use candle_core::{Result, Tensor};

use super::episode::Episode;
use super::lesson::Loss;
use crate::model::chances::{sigmoid, softmax};
use crate::model::ops::Ops;
use crate::model::ranker::{OUTPUTS, Ranker};
use crate::rank::order::chances;

/// The weight of the question of junk, beside that of the right program. The first program's counts in full.
const JUNK: f32 = 0.15;
/// One episode in so many hides the ranker's chances from its rows, as when nothing was ranked.
const UNRANKED_ONE_IN: usize = 12;

pub fn surrogate(outputs: &Tensor, gradient: Vec<f32>, count: usize) -> Result<Tensor> {
    (outputs * Tensor::from_vec(gradient, outputs.shape(), outputs.device())?)?.sum_all()? / count as f64
}

/// `mean` is minus the log of the chance given to the truth, and `solved` counts the right first programs.
pub fn loss(ranker: &Ranker, ops: Ops, episodes: &[&Episode]) -> Result<Loss> {
    let outputs =
        ranker.score(ops, &episodes.iter().map(|episode| &episode.input).collect::<Vec<_>>())?.flatten_all()?;
    let values = outputs.to_vec1::<f32>()?;
    let (mut gradient, mut rows, mut total, mut solved) = (Vec::new(), Vec::new(), 0.0, 0);
    for (index, Episode { input, truths }) in episodes.iter().enumerate() {
        let own = &values[gradient.len()..][..OUTPUTS * truths.len()];
        let is_right = |index: usize| {
            truths.get(index).map_or_else(|| truths.iter().all(|truth| !truth.is_right), |truth| truth.is_right)
        };
        let mut shares = input.scores(own);
        let mut wanted: Vec<f32> =
            (0..shares.len()).map(|index| if is_right(index) { shares[index] } else { f32::MIN }).collect();
        softmax(&mut shares);
        softmax(&mut wanted);
        total -=
            (0..shares.len()).filter(|&index| is_right(index)).map(|index| shares[index]).sum::<f32>().max(1e-30).ln();

        let chances = chances(input, own);
        let first = (0..truths.len()).rev().max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0);
        solved += usize::from(truths[first].is_right);
        for (place, truth) in truths.iter().enumerate() {
            let junk =
                (chances[place].junk as f32 - f32::from(truth.is_junk)) * if place == first { 1.0 } else { JUNK };
            let none = if place == 0 { shares[truths.len()] - wanted[truths.len()] } else { 0.0 };
            gradient.extend([shares[place] - wanted[place], junk, none]);
        }
        let any_right: f64 = chances.iter().map(|chances| chances.right).sum();
        let mut probabilities: Vec<f64> = chances.iter().map(|chances| chances.right / any_right.max(1e-30)).collect();
        probabilities.swap(0, first);
        let shown = (index % UNRANKED_ONE_IN != UNRANKED_ONE_IN - 1).then_some(chances[first]);
        rows.extend(truths[first].rows.iter().map(|(row, is_wrong)| (row.told(&probabilities, shown), *is_wrong)));
    }
    let mut sum = surrogate(&outputs, gradient, episodes.len())?;
    if !rows.is_empty() {
        let logits = ranker.doubt(ops, rows.iter().map(|(features, _)| &features[..]))?.flatten_all()?;
        let errors = logits
            .to_vec1()?
            .into_iter()
            .zip(&rows)
            .map(|(logit, (_, is_wrong))| sigmoid(logit) as f32 - f32::from(*is_wrong));
        sum = (sum + surrogate(&logits, errors.collect(), rows.len())?)?;
    }
    Ok(Loss { surrogate: sum, mean: total / episodes.len() as f32, solved })
}
