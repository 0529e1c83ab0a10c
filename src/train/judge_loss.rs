//! The judge's losses. The pricer learns the right rules by themselves. The correction learns which rival is right, how many
//! rows each gets right and which are junk, and the doubts which rows of the first are wrong.

use candle_core::{Result, Tensor};
use fastrand::Rng;

use super::lesson::Loss;
use super::round::Round;
use crate::bounds;
use crate::model::case::{Case, Derivation, Setting};
use crate::model::chances::{log_of_sum, sigmoid, softmax};
use crate::model::doubter::Doubter;
use crate::model::judge::{Judge, OUTPUTS, Verdict, scores, verdicts};
use crate::model::pricer::{Priced, Pricer};

/// What the questions of rows and of junk weigh for all the rivals together, beside that for the one which is chosen.
const OF_THE_OTHERS: f32 = 1.0;
/// The shares of the features and of the facts that are hidden while learning. The plays are few, and would be memorised.
const HIDDEN_FEATURES: f32 = 0.3;
const HIDDEN_FACTS: f32 = 0.5;
/// One round in so many hides the verdict from its rows, as when nothing was judged.
const UNJUDGED_ONE_IN: usize = 24;

/// A round, with the log-probability of each rival.
pub type PricedRound = (Round, Vec<f32>);

fn surrogate(outputs: &Tensor, gradient: Vec<f32>, count: usize) -> Result<Tensor> {
    (outputs * Tensor::from_vec(gradient, outputs.shape(), outputs.device())?)?.sum_all()? / count as f64
}

/// Each round has a right rival. `mean` is the nats of the right rules, and `solved` counts nothing.
pub fn of_prices(pricer: &Pricer, rounds: &[&Round]) -> Result<Loss> {
    let settings: Vec<&Setting> = rounds.iter().map(|round| &round.case.setting).collect();
    let mut derivations: Vec<(usize, &Derivation)> = Vec::new();
    for (task, Round { case, truths, .. }) in rounds.iter().enumerate() {
        let right = case.rivals.iter().zip(truths).filter(|(_, truth)| truth.is_right);
        derivations.extend(right.flat_map(|(rival, _)| &rival.derivations).map(|derivation| (task, derivation)));
    }
    let Priced { scores: Some(scores), menus, log_probabilities: mut weights } =
        pricer.price(&settings, &derivations)?
    else {
        candle_core::bail!("there is no right rule to learn from")
    };
    // Any right derivation will do, so each counts by its share of them.
    let (mut total, mut rest) = (0.0, &mut weights[..]);
    for alike in derivations.chunk_by(|a, b| a.0 == b.0) {
        let own = rest.split_off_mut(..alike.len()).unwrap_or_default();
        total -= log_of_sum(own);
        softmax(own);
    }
    let mut gradient = scores.to_vec1::<f32>()?;
    let mut rest = &mut gradient[..];
    for menu in menus {
        let shares = rest.split_off_mut(..menu.options).unwrap_or_default();
        softmax(shares);
        shares[menu.chosen] -= 1.0;
        // Gradients this small change nothing, and would become slow denormals on their way back.
        shares.iter_mut().for_each(|share| {
            *share = Some(*share * weights[menu.owner]).filter(|share| share.abs() > 1e-9).unwrap_or(0.0)
        });
    }
    Ok(Loss { surrogate: surrogate(&scores, gradient, rounds.len())?, mean: total / rounds.len() as f32, solved: 0 })
}

/// With `dropout`, which seeds it, some of what each round shows is hidden. `mean` is minus the log of the chance given to
/// the truth, and `solved` counts the rounds whose likeliest rival is right.
pub fn of_verdicts(judge: &Judge, doubter: &Doubter, rounds: &[&PricedRound], dropout: Option<u64>) -> Result<Loss> {
    let mut rng = dropout.map(Rng::with_seed);
    let cases: Vec<Case> =
        rounds.iter().map(|(round, _)| hide_some(&round.case, rng.as_mut().map(|rng| rng.u64(..)))).collect();
    let priced: Vec<(&Case, &[f32])> =
        cases.iter().zip(rounds).map(|(case, (_, prices))| (case, &prices[..])).collect();
    let outputs = judge.score(&priced)?.flatten_all()?;
    let values = outputs.to_vec1::<f32>()?;

    let (mut gradient, mut rows, mut total, mut solved) = (Vec::new(), Vec::new(), 0.0, 0);
    for (index, (round, _)) in rounds.iter().enumerate() {
        let (truths, own) = (&round.truths, &values[gradient.len()..][..OUTPUTS * round.truths.len()]);
        let is_right = |at: usize| {
            truths.get(at).map_or_else(|| truths.iter().all(|truth| !truth.is_right), |truth| truth.is_right)
        };
        let mut shares = scores(own);
        let mut wanted: Vec<f32> =
            (0..shares.len()).map(|at| if is_right(at) { shares[at] } else { f32::MIN }).collect();
        softmax(&mut shares);
        softmax(&mut wanted);
        total -= (0..shares.len()).filter(|&at| is_right(at)).map(|at| shares[at]).sum::<f32>().max(1e-30).ln();

        let verdicts = verdicts(own);
        let first =
            (0..truths.len()).rev().max_by(|&a, &b| verdicts[a].worth().total_cmp(&verdicts[b].worth())).unwrap_or(0);
        solved += usize::from(is_right(first));
        for (at, (verdict, truth)) in verdicts.iter().zip(truths).enumerate() {
            let weight = (f32::from(at == first) + OF_THE_OTHERS / (truths.len() as f32).sqrt()) / 2.0;
            let errors = [verdict.rows_right as f32 - truth.rows_right, verdict.junk as f32 - f32::from(truth.is_junk)];
            gradient.extend([shares[at] - wanted[at], weight * errors[0], weight * errors[1]]);
        }
        rows.extend(told_rows(round, &verdicts, index % UNJUDGED_ONE_IN != UNJUDGED_ONE_IN - 1));
    }
    let mut sum = surrogate(&outputs, gradient, rounds.len())?;
    if !rows.is_empty() {
        let logits = doubter.score(rows.iter().map(|(features, _)| &features[..]))?;
        let errors = logits
            .to_vec1()?
            .into_iter()
            .zip(&rows)
            .map(|(logit, (_, is_wrong))| sigmoid(logit) as f32 - f32::from(*is_wrong));
        sum = (sum + surrogate(&logits, errors.collect(), rows.len())?)?;
    }
    Ok(Loss { surrogate: sum, mean: total / rounds.len() as f32, solved })
}

/// A round's rows as the doubts would be told of them after these verdicts.
fn told_rows(round: &Round, verdicts: &[Verdict], is_judged: bool) -> Vec<(Vec<u16>, bool)> {
    let leaders = &verdicts[..verdicts.len().min(bounds::RANKED)];
    let any_right: f64 = leaders.iter().map(|verdict| verdict.right).sum();
    let probabilities: Vec<f64> = leaders.iter().map(|verdict| verdict.right / any_right.max(1e-30)).collect();
    let verdict = is_judged.then(|| verdicts[0].with_chance(verdicts[0].right));
    round.rows.iter().map(|(row, is_wrong)| (row.told(&probabilities, verdict), *is_wrong)).collect()
}

/// The same is hidden of each rival, so that what they have in common tells none apart.
fn hide_some(case: &Case, seed: Option<u64>) -> Case {
    let mut case = case.clone();
    let Some(seed) = seed else { return case };
    let is_shown = |id: u16, hidden: f32| Rng::with_seed(seed ^ u64::from(id) << 32).f32() >= hidden;
    case.features.retain(|&id| is_shown(id, HIDDEN_FEATURES));
    for rival in &mut case.rivals {
        rival.features.retain(|&id| is_shown(id, HIDDEN_FEATURES));
        rival.facts.retain(|&id| is_shown(!id, HIDDEN_FACTS));
    }
    case
}
