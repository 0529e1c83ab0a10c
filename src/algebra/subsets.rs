//! A sum or a difference of any set of the row's cells.
//!
//! All the sums of one half of the cells are sorted, and each sum of the other half looks up what it lacks.

use super::bank::Bank;
use super::join::Join;
use super::tree::Tree;
use super::window::Window;
use crate::bounds;

/// With the bits of each. A formula of fewer cells is found as any other.
pub fn fit(bank: &Bank, rows: &[usize], windows: &[Window], most_bits: f64) -> Vec<(Tree, f64)> {
    const FEWEST: usize = 4;
    let terms = &bank.materials.terms;
    let is_of_use = |term: &usize| terms[*term].is_a_cell && rows.iter().any(|&row| terms[*term].values[row] != 0.0);
    let cells: Vec<usize> = (0..terms.len()).filter(is_of_use).collect();
    let mut found = Vec::new();
    for (signs, most) in [(&[0.0, 1.0][..], bounds::ADDED_CELLS), (&[0.0, 1.0, -1.0], bounds::SIGNED_CELLS)] {
        let cells = &cells[cells.len().saturating_sub(most)..];
        let bits = 2.0 * Join::LEAST_BITS + cells.len() as f64 * (signs.len() as f64).log2();
        if cells.len() < FEWEST || bits > most_bits || !found.is_empty() {
            continue;
        }
        let (left, right) = cells.split_at(cells.len() / 2);
        let sums = |half: &[usize]| -> Vec<f64> {
            let add = |sums: Vec<f64>, &term: &usize| {
                signs
                    .iter()
                    .flat_map(|sign| sums.iter().map(move |sum| sum + sign * terms[term].values[rows[0]]))
                    .collect()
            };
            half.iter().fold(vec![0.0], add)
        };
        let mut sorted: Vec<(f64, usize)> = sums(right).into_iter().zip(0..).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (lefts, sorted) = (sums(left), &sorted);
        let matches = lefts.iter().enumerate().flat_map(|(choice, &sum)| {
            let lacking = windows[0].less(sum);
            let from = sorted[sorted.partition_point(|(sum, _)| *sum < lacking.low)..].iter();
            let count = lefts.len();
            from.take_while(move |(sum, _)| *sum <= lacking.high).map(move |(_, other)| choice + other * count)
        });
        for choice in matches.take(bounds::MATCHED_SUMS) {
            // A choice is a number with one digit for each cell, which gives its sign.
            let sign = |at: usize| signs[choice / signs.len().pow(at as u32) % signs.len()];
            let sum = |row: usize| (0..cells.len()).map(|at| sign(at) * terms[cells[at]].values[row]).sum();
            if found.len() < bounds::PROSPECTS && rows.iter().zip(windows).all(|(&row, window)| window.holds(sum(row)))
            {
                let with = |wanted: f64| {
                    (0..cells.len()).filter(move |&at| sign(at) == wanted).map(|at| Tree::Term(cells[at]))
                };
                let added = with(1.0).reduce(|sum, term| sum.joined(Join::Plus, term));
                found.extend(
                    added.map(|added| (with(-1.0).fold(added, |sum, term| sum.joined(Join::Minus, term)), bits)),
                );
            }
        }
    }
    found
}
