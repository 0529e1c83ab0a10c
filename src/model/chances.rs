//! From scores to probabilities.

/// Turns scores into probabilities, in place.
pub fn softmax(scores: &mut [f32]) {
    let most = scores.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    scores.iter_mut().for_each(|score| *score = (*score - most).exp());
    let total: f32 = scores.iter().sum();
    // Weights that overflow say nothing about the choice.
    let uniform = (scores.len() as f32).recip();
    scores.iter_mut().for_each(|score| *score = if total.is_finite() { *score / total } else { uniform });
}

pub fn sigmoid(logit: f32) -> f64 {
    // Weights that overflow say nothing.
    if logit.is_nan() { 0.5 } else { 1.0 / (1.0 + f64::from(-logit).exp()) }
}

/// From the logs of some probabilities, the log of their sum.
pub fn log_of_sum(logs: &[f32]) -> f32 {
    let most = logs.iter().copied().fold(f32::MIN, f32::max);
    most + logs.iter().map(|log| (log - most).exp()).sum::<f32>().ln()
}
