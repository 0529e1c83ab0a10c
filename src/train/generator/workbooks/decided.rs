//! Jobs whose outputs are a few labels, decided by tests of cells and of what is calculated from them.

use fastrand::Rng;

use super::figures::{Figures, Values, limit, zip};
use crate::train::generator::dice::{chance, one_of, pick};
use crate::train::generator::labels::labels;

/// A cell, or something calculated from two.
fn subject(rng: &mut Rng, figures: &mut Figures) -> Values {
    let a = figures.amount(rng);
    match rng.u8(..10) {
        0 => zip(&a, &figures.like(rng, &a), |a, b| a - b),
        1 => zip(&a, &figures.like(rng, &a), |a, b| a / b),
        2 if rng.bool() => zip(&a, &figures.amount(rng), |a, b| a * b),
        _ => a,
    }
}

/// `None` on a row that lacks what it compares.
fn test(rng: &mut Rng, figures: &mut Figures) -> Vec<Option<bool>> {
    let compare = pick(rng, &[f64::gt, f64::gt, f64::ge, f64::ge, f64::lt, f64::le]);
    let compared =
        |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a + b).is_finite().then(|| compare(a, b))).collect();
    match rng.u8(..20) {
        0..5 => {
            let cells = figures.labels(rng);
            let chosen = &cells[rng.usize(..cells.len())];
            cells.iter().map(|cell| Some(cell == chosen)).collect()
        }
        5..9 => {
            let a = figures.amount(rng);
            compared(&a, &if chance(rng, 70) { figures.like(rng, &a) } else { figures.amount(rng) })
        }
        9 => {
            let a = figures.amount(rng);
            compared(&a, &vec![a.iter().sum::<f64>() / a.len() as f64; a.len()])
        }
        10 => {
            let a = figures.amount(rng);
            compared(&a, &[&[f64::NAN], &a[..]].concat())
        }
        11 => {
            let a = figures.amount(rng);
            a.iter().zip(figures.like(rng, &a)).map(|(&a, b)| Some(a == b)).collect()
        }
        _ => {
            let a = subject(rng, figures);
            let limit = limit(rng, &a);
            compared(&a, &vec![figures.parameter(rng, limit); a.len()])
        }
    }
}

/// Labels that state their bands' whole limits. Those may belong to the band below.
fn ranges(rng: &mut Rng, limits: &[f64], is_upper: bool) -> Vec<String> {
    let gap = f64::from(u8::from(rng.bool()));
    let (after, before) = if is_upper { (gap, 0.0) } else { (0.0, gap) };
    let between = limits.windows(2).map(|pair| format!("{}-{}", pair[0] + after, pair[1] - before));
    let first = format!("{}{}", one_of(rng, "<|Under |Up to "), limits[0]);
    [first].into_iter().chain(between).chain([format!("{}+", limits[limits.len() - 1])]).collect()
}

/// The label of each value's band. A row without a value is blank.
pub fn banded(rng: &mut Rng, values: &[f64], mut limits: Values) -> Vec<String> {
    limits.sort_by(f64::total_cmp);
    limits.dedup();
    let (mut labels, is_upper) = (labels(rng, limits.len() + 1), chance(rng, 40));
    if chance(rng, 30) && limits.iter().all(|limit| limit.fract() == 0.0 && *limit >= 0.0) {
        labels = ranges(rng, &limits, is_upper);
    }
    let band = |value: f64| limits.iter().filter(|&&limit| limit < value || limit == value && !is_upper).count();
    values.iter().map(|&value| if value.is_finite() { labels[band(value)].clone() } else { String::new() }).collect()
}

pub fn job(rng: &mut Rng, figures: &mut Figures) -> Vec<String> {
    let way = rng.u8(..20);
    if way < 6 {
        let values = subject(rng, figures);
        let limits = (0..pick(rng, &[1, 2, 2, 2, 3, 4])).map(|_| limit(rng, &values)).collect();
        return banded(rng, &values, limits);
    }
    let mut labels = labels(rng, if way < 8 { 3 } else { 2 });
    if way >= 8 && chance(rng, 20) {
        labels = pick(rng, &[["1", "0"], ["TRUE", "FALSE"]]).map(String::from).into();
    }
    let first = test(rng, figures);
    let second = if way < 12 { test(rng, figures) } else { first.clone() };
    let label = |(first, second): (&Option<bool>, &Option<bool>)| {
        let (first, second) = first.zip(*second)?;
        Some(match way {
            ..8 => {
                if first {
                    0
                } else {
                    1 + usize::from(second)
                }
            }
            8 | 9 => usize::from(!(first || second)),
            _ => usize::from(!(first && second)),
        })
    };
    first.iter().zip(&second).map(|tests| label(tests).map_or(String::new(), |label| labels[label].clone())).collect()
}
