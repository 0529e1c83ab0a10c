//! A label for each code of a column that has few.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::list::{Cells, DecisionList, is_akin, label};
use crate::bounds;
use crate::features::ranking::Source;
use crate::lang::{Expr, Predicate};

/// A table of the known codes, and for each label that could be the default, the same with that default.
pub fn of(cells: &Cells) -> Vec<DecisionList> {
    let mut table = BTreeMap::new();
    for &(cell, label) in &cells.known {
        if cell.len() > bounds::LABEL_BYTES || *table.entry(cell).or_insert(label) != label {
            return Vec::new();
        }
    }
    let codes: FxHashSet<&str> = cells.surveyed.iter().chain(table.keys()).copied().collect();
    if 2 * codes.len() > cells.surveyed.len() + cells.known.len() {
        return Vec::new();
    }
    let unknown =
        cells.surveyed.iter().filter(|cell| !table.contains_key(*cell)).count() as f64 / cells.surveyed.len() as f64;
    let entry_bits = |(code, label): (&&str, &&str)| {
        if is_akin(code, label) { 0.5 } else { 1.5 + (codes.len() as f64).log2() / 2.0 }
    };
    let lookup = |kept: &dyn Fn(&str) -> bool| {
        let entries = table.iter().filter(|(_, label)| kept(label));
        let bits: f64 = entries.clone().map(entry_bits).sum();
        (Expr::Lookup(cells.text.boxed(), entries.map(|(&code, &label)| (code.into(), label.into())).collect()), bits)
    };
    let (expr, bits) = lookup(&|_| true);
    let mut lists = vec![DecisionList { expr, source: Source::Codes, bits: bits + 4.0 * unknown }];

    let mut labels: Vec<&str> = table.values().copied().collect();
    labels.sort_unstable();
    labels.dedup();
    for &default in labels
        .iter()
        .filter(|_| unknown > 0.0 && !labels.contains(&""))
        .chain(labels.iter().filter(|label| label.is_empty()))
    {
        let (some, bits) = lookup(&|label| label != default);
        let expr = Predicate::Blank(Box::new(Expr::Optional(some.boxed()))).choose(label(default), some);
        lists.push(DecisionList { expr, source: Source::Codes, bits: bits + 2.5 });
    }
    lists
}
