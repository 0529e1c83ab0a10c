//! Sums of parts with a constant weight each: a line, a weighted mean, overtime and marginal tiers.
//!
//! A tier is what a term has beyond a round limit, so tiers meet exactly at their limits. The weights come from least
//! squares. They are then rounded one after another, each as far as the others can make up for it.

use super::bank::Bank;
use super::constants::{Constant, cheapest, roundest};
use super::join::Join;
use super::tree::Tree;
use super::window::Window;
use crate::bounds;

/// One of the parts, with its values on the goal's rows.
#[derive(Clone)]
struct Part {
    tree: Tree,
    values: Vec<f64>,
    bits: f64,
}

struct Fitter<'a> {
    bank: &'a Bank<'a>,
    rows: &'a [usize],
    windows: &'a [Window],
    most_bits: f64,
    found: Vec<(Tree, f64)>,
}

pub fn cheapest_terms(bank: &Bank, most: usize) -> Vec<usize> {
    bank.by_price().iter().copied().filter(|&entry| bank.entries[entry].is_a_term()).take(most).collect()
}

/// A line on any small formula, and weights on two terms or more.
pub fn weights(bank: &Bank, rows: &[usize], windows: &[Window], most_bits: f64) -> Vec<(Tree, f64)> {
    let mut fitter = Fitter { bank, rows, windows, most_bits, found: Vec::new() };
    let one = fitter.part(Tree::Constant(Constant::ONE), -Join::LEAST_BITS);
    for &entry in bank.by_price().iter().take(bounds::RATED_ENTRIES) {
        fitter.fit(&[&fitter.entry(entry), &one]);
    }
    let terms: Vec<Part> =
        cheapest_terms(bank, bounds::WEIGHTED_TERMS).into_iter().map(|entry| fitter.entry(entry)).collect();
    for chosen in (0..1u32 << terms.len()).filter(|chosen| (2..=bounds::WEIGHTS as u32).contains(&chosen.count_ones()))
    {
        let mut parts: Vec<&Part> = (0..terms.len()).filter(|at| chosen >> at & 1 == 1).map(|at| &terms[at]).collect();
        parts.sort_by_key(|part| part.tree.terms());
        fitter.fit(&parts);
        parts.push(&one);
        fitter.fit(&parts);
    }
    fitter.found
}

/// A term with another rate from a limit on. The limit is round, or another term.
pub fn one_tier(bank: &Bank, rows: &[usize], windows: &[Window], most_bits: f64) -> Vec<(Tree, f64)> {
    let mut fitter = Fitter { bank, rows, windows, most_bits, found: Vec::new() };
    let terms = cheapest_terms(bank, bounds::TIERED_TERMS);
    for &term in terms.iter().filter(|_| rows.len() > 1) {
        let whole = fitter.entry(term);
        let others =
            terms.iter().filter(|&&other| other != term).map(|&other| (bank.tree(other), bank.entries[other].bits));
        for tier in fitter.tiers_of(&whole, others) {
            fitter.fit(&[&whole, &tier]);
        }
    }
    fitter.found
}

/// The same, and with two limits or three.
pub fn tiers(bank: &Bank, rows: &[usize], windows: &[Window], most_bits: f64) -> Vec<(Tree, f64)> {
    let found = one_tier(bank, rows, windows, most_bits);
    let most_bits = found.iter().fold(most_bits, |most, (_, bits)| most.min(bits + bounds::BITS_BEHIND_THE_BEST));
    let mut fitter = Fitter { bank, rows, windows, most_bits, found };
    for term in cheapest_terms(bank, bounds::TIERED_TERMS).into_iter().filter(|_| rows.len() > 2) {
        let whole = fitter.entry(term);
        if !only_rises(&whole.values, windows) {
            continue;
        }
        let tiers = fitter.tiers_of(&whole, std::iter::empty());
        for (at, first) in tiers.iter().enumerate() {
            for (next, second) in tiers.iter().enumerate().skip(at + 1) {
                fitter.fit(&[first, second]);
                fitter.fit(&[&whole, first, second]);
                for third in tiers[next + 1..].iter().filter(|_| fitter.found.is_empty()).collect::<Vec<_>>() {
                    fitter.fit(&[first, second, third]);
                    fitter.fit(&[&whole, first, second, third]);
                }
            }
        }
    }
    fitter.found
}

/// Whether the windows never fall where the values rise.
fn only_rises(values: &[f64], windows: &[Window]) -> bool {
    (0..values.len()).all(|a| (0..values.len()).all(|b| values[a] > values[b] || windows[a].low <= windows[b].high))
}

impl Fitter<'_> {
    fn part(&self, tree: Tree, bits: f64) -> Part {
        Part { values: self.rows.iter().map(|&row| tree.value(self.bank.materials, row)).collect(), tree, bits }
    }

    fn entry(&self, entry: usize) -> Part {
        self.part(self.bank.tree(entry), self.bank.entries[entry].bits)
    }

    /// What it has beyond each round limit that some row passes, and beyond each of the `further` limits.
    fn tiers_of(&self, whole: &Part, further: impl Iterator<Item = (Tree, f64)>) -> Vec<Part> {
        let highest = whole.values.iter().copied().fold(0.0, f64::max);
        let step = highest / bounds::TIER_LIMITS as f64;
        let stretches =
            (0..bounds::TIER_LIMITS).map(|at| Window { low: step * (at as f64 + 0.01), high: step * (at + 1) as f64 });
        let limits = stretches.filter_map(roundest).map(|limit| (Tree::Constant(limit), limit.plain_bits() - 2.0));
        let tier = |(limit, bits): (Tree, f64)| self.part(whole.tree.clone().joined(Join::Excess, limit), bits);
        limits.chain(further).map(tier).filter(|tier| tier.values.iter().any(|&value| value > 0.0)).collect()
    }

    fn fit(&mut self, parts: &[&Part]) {
        let mut bits: f64 = parts.iter().map(|part| part.bits + Join::LEAST_BITS).sum();
        let least = |left: usize| left as f64 * Constant::LEAST_BITS;
        if parts.len() > self.rows.len().min(bounds::WEIGHTS) || bits + least(parts.len()) > self.most_bits {
            return;
        }
        let (mut windows, mut weights) = (self.windows.to_vec(), Vec::new());
        for at in 0..parts.len() {
            let Some(weight) = first_weight(&parts[at..], &windows).filter(|weight| weight.value() != 0.0) else {
                return;
            };
            bits += weight.bits();
            if bits + least(parts.len() - at - 1) > self.most_bits {
                return;
            }
            windows = without(parts[at], weight, &windows);
            weights.push(weight);
        }
        let weighed = |part: &Part, weight: Constant| match part.tree {
            Tree::Constant(_) => Tree::Constant(weight),
            _ => part.tree.clone().joined(Join::Times, Tree::Constant(weight)),
        };
        let add = |sum: Tree, (part, &weight): (&&Part, &Constant)| match weight.value() < 0.0 {
            true => sum.joined(Join::Minus, weighed(part, weight.negated())),
            false => sum.joined(Join::Plus, weighed(part, weight)),
        };
        self.found.push((parts.iter().zip(&weights).skip(1).fold(weighed(parts[0], weights[0]), add), bits));
        self.most_bits = self.most_bits.min(bits + bounds::BITS_BEHIND_THE_BEST);
    }
}

fn without(part: &Part, weight: Constant, windows: &[Window]) -> Vec<Window> {
    windows.iter().zip(&part.values).map(|(window, value)| window.less(weight.value() * value)).collect()
}

/// The roundest weight of the first part with which the others can still meet the windows.
fn first_weight(parts: &[&Part], windows: &[Window]) -> Option<Constant> {
    let of_one = |part: &Part, windows: &[Window]| {
        windows
            .iter()
            .zip(&part.values)
            .fold(Window::EVERYTHING, |common, (window, &value)| common.meet(window.over(value)))
    };
    if let [last] = parts {
        return cheapest(of_one(last, windows));
    }
    let best = least_squares(parts, windows)?[0];
    let leaves_a_fit = |weight: &Constant| match (&parts[1..], without(parts[0], *weight, windows)) {
        ([last], rest) => !of_one(last, &rest).is_empty(),
        (others, rest) => least_squares(others, &rest).is_some(),
    };
    let margins = (0..bounds::FITTED_DIGITS).flat_map(|digit| [0.3, 0.1].map(|margin| margin / 10f64.powi(digit)));
    let weight =
        margins.filter_map(|margin| roundest(Window::around(best, [margin * best.abs(); 2]))).find(leaves_a_fit)?;
    Some(Some(weight.nearer_to(best)).filter(|nearer| weight.is_measured() && leaves_a_fit(nearer)).unwrap_or(weight))
}

/// The best weights, by the normal equations. `None` if the rows leave them open, or if they are far from some window.
fn least_squares(parts: &[&Part], windows: &[Window]) -> Option<[f64; bounds::WEIGHTS]> {
    let count = parts.len();
    let mut system = [[0.0; bounds::WEIGHTS + 1]; bounds::WEIGHTS];
    for (row, window) in windows.iter().enumerate().filter(|(_, window)| window.is_bounded()) {
        for (equation, part) in system.iter_mut().zip(parts) {
            let weighed = part.values[row] / window.width().powi(2);
            (0..count).for_each(|other| equation[other] += weighed * parts[other].values[row]);
            equation[count] += weighed * window.middle();
        }
    }
    let sizes: [f64; bounds::WEIGHTS] = std::array::from_fn(|at| system[at][at]);
    for at in 0..count {
        let pivot = Some(system[at]).filter(|equation| equation[at] > 1e-10 * sizes[at])?;
        for other in (0..count).filter(|&other| other != at) {
            let factor = system[other][at] / pivot[at];
            (0..=count).for_each(|column| system[other][column] -= factor * pivot[column]);
        }
    }
    let weights: [f64; bounds::WEIGHTS] = std::array::from_fn(|at| system[at][count] / system[at][at]);
    let is_near = |(row, window): (usize, &Window)| {
        let value: f64 = (0..count).map(|at| weights[at] * parts[at].values[row]).sum();
        !window.is_bounded() || (value - window.middle()).abs() <= window.width()
    };
    windows.iter().enumerate().all(is_near).then_some(weights)
}
