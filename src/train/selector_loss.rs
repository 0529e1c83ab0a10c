//! The selector's loss: which rule is right on every row, and what share of the rows each gets right.

use candle_core::Result;
use fastrand::Rng;

use super::lesson::Loss;
use super::plays::Round;
use super::ranker_loss::surrogate;
use crate::model::chances::{sigmoid, softmax};
use crate::model::ops::Ops;
use crate::model::selector::{OUTPUTS, RuleFeatures, Selector, scores};

/// The weight of the question of rows, shared among a round's rules, beside that of the right rule.
const ROWS: f32 = 1.5;
/// The shares of the features and of the facts that are hidden while learning. The plays are few, and would be memorised.
const HIDDEN_FEATURES: f32 = 0.1;
const HIDDEN_FACTS: f32 = 0.3;

/// With `dropout`, some of what each round shows is hidden. `mean` is minus the log of the chance given to the truth, and
/// `solved` counts the rounds whose likeliest rule is right.
pub fn loss(selector: &Selector, ops: Ops, rounds: &[&Round], dropout: Option<u64>) -> Result<Loss> {
    let mut rules: Vec<RuleFeatures> = Vec::new();
    let mut rng = dropout.map(Rng::with_seed);
    for round in rounds {
        let first = rules.len();
        rules.extend_from_slice(&round.rules);
        if let Some(rng) = &mut rng {
            hide_some(&mut rules[first..], rng.u64(..));
        }
    }
    let outputs = selector.score(ops, &rules)?.flatten_all()?;
    let values = outputs.to_vec1::<f32>()?;
    let (mut gradient, mut total, mut solved) = (Vec::new(), 0.0, 0);
    for Round { rules, rows_right } in rounds {
        let own = &values[gradient.len()..][..OUTPUTS * rules.len()];
        let is_right =
            |index: usize| rows_right.get(index).map_or_else(|| !rows_right.contains(&1.0), |&share| share == 1.0);
        let mut shares = scores(rules, own);
        let mut wanted: Vec<f32> =
            (0..shares.len()).map(|index| if is_right(index) { shares[index] } else { f32::MIN }).collect();
        softmax(&mut shares);
        softmax(&mut wanted);
        total -=
            (0..shares.len()).filter(|&index| is_right(index)).map(|index| shares[index]).sum::<f32>().max(1e-30).ln();
        let first = (0..rules.len()).rev().max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0);
        solved += usize::from(is_right(first));
        for (place, output) in own.chunks(OUTPUTS).enumerate() {
            let of_rows = (sigmoid(output[1]) as f32 - rows_right[place]) * ROWS / (rules.len() as f32).sqrt();
            gradient.extend([shares[place] - wanted[place], of_rows]);
        }
    }
    Ok(Loss { surrogate: surrogate(&outputs, gradient, rounds.len())?, mean: total / rounds.len() as f32, solved })
}

/// The same is hidden of each rule, so that what they have in common tells none apart.
fn hide_some(rules: &mut [RuleFeatures], seed: u64) {
    let is_shown = |id: u16, hidden: f32| Rng::with_seed(seed ^ u64::from(id) << 32).f32() >= hidden;
    for rule in rules {
        rule.features.retain(|&id| is_shown(id, HIDDEN_FEATURES));
        rule.facts.retain(|&id| is_shown(!id, HIDDEN_FACTS));
    }
}
