//! What the judge is told of how each rule goes with the new column's name.

use super::reading::summarised;
use super::rule::{Input, Rule};
use crate::features::facts::Fact;
use crate::features::purposes::Purpose;
use crate::features::ranking::{Feature, Part};
use crate::model::case::{Case, Setting};
use crate::table::workbook::Workbook;
use crate::text::names::{overlap, words};

/// The names of the columns whose values a rule writes or computes with. Keys are not among them.
pub fn names_read<'a>(book: &'a Workbook, rule: &Rule) -> Vec<&'a str> {
    let mut names = Vec::new();
    for input in &rule.inputs {
        let (table, columns) = match input {
            Input::Own(column) => (None, vec![*column]),
            Input::Context(column) => summarised(book, &column.derived),
        };
        names.extend(columns.into_iter().filter_map(|column| book.table(table).names.get(column)).map(String::as_str));
    }
    names
}

fn likeness(a: &[String], b: &[String]) -> f64 {
    overlap(a, b).midpoint(overlap(b, a))
}

/// Adds to a case all that depends on the name. `rules` are those of its rivals.
pub fn tell(book: &Workbook, name: &str, rules: &[&Rule], case: &mut Case) {
    let name = words(name);
    if name.is_empty() {
        return;
    }
    tell_setting(book, &name, &mut case.setting);
    for (rival, features) in case.rivals.iter_mut().zip(features(book, &name, rules)) {
        rival.features.extend(features.into_iter().map(Feature::id));
    }
}

fn tell_setting(book: &Workbook, name: &[String], setting: &mut Setting) {
    setting.facts.extend(Purpose::suggested_by(name).into_iter().map(|purpose| Fact::NameSuggests(purpose).id()));
    let tables = [("", &book.own)].into_iter().chain(book.others.iter().map(|(name, table)| (name.as_str(), table)));
    for ((title, table), columns) in tables.zip(&mut setting.tables) {
        // A table's name speaks for all its columns, though less than their own.
        let of_the_table = likeness(&words(title), name) / 2.0;
        for (own, facts) in table.names.iter().zip(columns) {
            facts.push(Fact::NamedAlike(Part(likeness(&words(own), name).max(of_the_table))).id());
        }
    }
}

/// For each of some rivals. Nothing is told where the name says nothing of any.
fn features(book: &Workbook, name: &[String], rules: &[&Rule]) -> Vec<Vec<Feature>> {
    let suggested = Purpose::suggested_by(name);
    let likeness =
        |rule: &&Rule| names_read(book, rule).into_iter().map(|read| likeness(&words(read), name)).fold(0.0, f64::max);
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
