//! One formula with a constant for each label, such as a rise that goes by a rating.

use super::bank::Bank;
use super::constants::{Constant, cheapest};
use super::join::Join;
use super::tree::Tree;
use super::window::Window;
use crate::bounds;

/// With the bits of each.
pub fn fit(bank: &Bank, rows: &[usize], windows: &[Window], most_bits: f64) -> Vec<(Tree, f64)> {
    let mut found = Vec::new();
    let entries =
        bank.by_price().iter().filter(|&&entry| !bank.entries[entry].is_a_constant()).take(bounds::RATED_ENTRIES);
    for (&entry, join) in entries.flat_map(|entry| [Join::Times, Join::Plus, Join::Over].map(|join| (entry, join))) {
        for (place, labels) in bank.materials.labels.iter().enumerate() {
            let mut allowed: Vec<(&str, Window)> = Vec::new();
            for (&row, &window) in rows.iter().zip(windows) {
                let (label, window) = (&*labels.values[row], join.second(window, bank.values(entry)[row]));
                match allowed.iter_mut().find(|(other, _)| *other == label) {
                    Some((_, common)) => *common = common.meet(window),
                    None => allowed.push((label, window)),
                }
            }
            if allowed.len() < 2 || allowed.iter().any(|(_, window)| window.is_empty()) {
                continue;
            }
            let rate = |(label, window): (&str, Window)| Some((label.to_owned(), cheapest(window)?));
            let Some(rates) = allowed.into_iter().map(rate).collect::<Option<Vec<(String, Constant)>>>() else {
                continue;
            };
            // Each rate is like the one before, so it takes less to state.
            let stated: f64 = rates.iter().map(|(_, rate)| rate.bits()).sum::<f64>() - 1.5 * (rates.len() - 1) as f64;
            // The labels that no example has will each need a rate too.
            let mut lacking: Vec<&String> =
                labels.values.iter().filter(|own| rates.iter().all(|(label, _)| label != *own)).collect();
            lacking.sort_unstable();
            lacking.dedup();
            let stated = stated + bounds::BITS_OF_AN_UNSEEN_LABEL * lacking.len() as f64;
            let bits = bank.entries[entry].bits + join.bits() + labels.bits + stated;
            if bits <= most_bits && rates.iter().any(|(_, rate)| *rate != rates[0].1) {
                found.push((bank.tree(entry).joined(join, Tree::Rates(place, rates)), bits));
            }
        }
    }
    found
}
