//! What the selector is told of how each rule goes with the new column's name.

use super::rule::{Input, Rule};
use crate::features::purposes::Purpose;
use crate::features::ranking::{Feature, Part};
use crate::lang::Node;
use crate::lang::context::Derived;
use crate::table::workbook::Workbook;
use crate::text::names::{overlap, words};

/// The names of the columns whose values a rule writes or computes with. Keys are not among them.
pub fn names_read<'a>(book: &'a Workbook, rule: &Rule) -> Vec<&'a str> {
    let mut names = Vec::new();
    for input in &rule.inputs {
        let (table, columns) = match input {
            Input::Own(column) => (&*book.own, vec![*column]),
            Input::Context(column) => match column.derived.steps().last() {
                Some(Derived::Rows(query)) => {
                    let (text, numbers) = query.summary.operands();
                    let of_numbers = numbers.into_iter().flatten().flat_map(|number| Node::Number(number).columns(0));
                    (book.table(query.table), text.map_or(Vec::from_iter(of_numbers), |text| text.columns(0)))
                }
                _ => (&*book.own, column.derived.own_columns(book.own.width())),
            },
        };
        names.extend(columns.into_iter().filter_map(|column| table.names.get(column)).map(String::as_str));
    }
    names
}

/// For each of some rivals. Nothing is told where the name says nothing of any.
pub fn features(book: &Workbook, name: &str, rules: &[&Rule]) -> Vec<Vec<Feature>> {
    let name = words(name);
    let suggested = Purpose::suggested_by(&name);
    let likeness = |rule: &&Rule| {
        let each = names_read(book, rule).into_iter().map(words);
        each.map(|read| overlap(&read, &name).midpoint(overlap(&name, &read))).fold(0.0, f64::max)
    };
    let likenesses: Vec<f64> = rules.iter().map(likeness).collect();
    let most_alike = likenesses.iter().copied().fold(0.0, f64::max);
    let shown: Vec<Vec<Purpose>> = rules.iter().map(|rule| rule.purposes()).collect();
    let met = |shown: &Vec<Purpose>| suggested.iter().filter(|purpose| shown.contains(purpose)).count();
    let most_met = shown.iter().map(met).max().unwrap_or(0);
    let mut all = Vec::new();
    for (shown, likeness) in shown.iter().zip(likenesses) {
        let mut features: Vec<Feature> =
            suggested.iter().map(|&purpose| Feature::Suggested((purpose, shown.contains(&purpose)))).collect();
        if !suggested.is_empty() {
            features.push(Feature::MeetsTheName((met(shown) > 0, met(shown) < most_met)));
        }
        if most_alike > 0.0 {
            features.extend([Feature::NamedAlike(Part(likeness)), Feature::LessAlike(likeness < most_alike)]);
        }
        all.push(features);
    }
    all
}
