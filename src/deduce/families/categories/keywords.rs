//! Ordered keywords of one text, in any case, and a default.
//!
//! For each label that could be the default, words are taken greedily: the next is the one that is cheapest for each
//! known row that it settles, among those that stand only in rows of one label.

use std::collections::BTreeMap;

use once_cell::unsync::OnceCell;
use rustc_hash::FxHashMap;

use super::list::{Cells, DecisionList, is_akin, label};
use crate::bounds;
use crate::features::ranking::Source;
use crate::lang::{Case, Expr, Literal, Predicate, Token};

/// A known row's different words in small letters, and its label.
type Worded<'a> = (Vec<String>, &'a str);

fn words(cell: &str) -> Vec<String> {
    let cell = &cell[..cell.floor_char_boundary(bounds::SCANNED_CHARACTERS)];
    let all = cell.split(|c: char| !c.is_alphanumeric()).filter(|word| word.contains(char::is_alphabetic));
    let mut words: Vec<String> = all.map(str::to_lowercase).collect();
    words.sort_unstable();
    words.dedup();
    words
}

pub fn of(cells: &Cells) -> Vec<DecisionList> {
    // A column of single words is one of codes.
    if !cells.surveyed.iter().any(|cell| cell.trim().contains(|c: char| !c.is_alphanumeric())) {
        return Vec::new();
    }
    let known: Vec<Worded> = cells.known.iter().map(|&(cell, label)| (words(cell), label)).collect();
    let counts = OnceCell::new();
    let rows_with = |word: &str| {
        let counts = counts.get_or_init(|| {
            let mut counts = FxHashMap::<String, usize>::default();
            cells.surveyed.iter().flat_map(|cell| words(cell)).for_each(|word| *counts.entry(word).or_default() += 1);
            counts
        });
        counts.get(word).copied().unwrap_or(0)
    };
    // A word that few other rows have is a costly choice, and one that resembles its label a cheap one.
    let bits = |word: &str, label: &str| match is_akin(word, label) && word.len() >= bounds::SCRAP {
        true => 1.0,
        false => 2.0 + ((cells.surveyed.len() + 1) as f64 / (rows_with(word) + 1) as f64).log2(),
    };
    let mut labels: Vec<&str> = known.iter().map(|(_, label)| *label).collect();
    labels.sort_unstable();
    labels.dedup();
    labels.into_iter().filter_map(|default| with_default(&cells.text, &known, default, &bits)).collect()
}

fn with_default(
    text: &Expr,
    known: &[Worded],
    default: &str,
    bits_of: &dyn Fn(&str, &str) -> f64,
) -> Option<DecisionList> {
    let mut left: Vec<&Worded> = known.iter().collect();
    let (mut chosen, mut bits) = (Vec::new(), 1.0);
    while left.iter().any(|(_, label)| *label != default) {
        // For each word, the label of its rows if they agree, and how many they are.
        let mut tallies = BTreeMap::<&str, (Option<&str>, usize)>::new();
        for (words, label) in &left {
            for word in words {
                let (agreed, count) = tallies.entry(word).or_insert((Some(label), 0));
                *agreed = agreed.filter(|agreed| agreed == label);
                *count += 1;
            }
        }
        let telling = tallies
            .into_iter()
            .filter_map(|(word, (label, count))| Some((word, label.filter(|label| *label != default)?, count)));
        let price = |&(word, label, count): &(&str, &str, usize)| bits_of(word, label) / count as f64;
        let (word, label, _) =
            telling.min_by(|a, b| price(a).total_cmp(&price(b))).filter(|_| chosen.len() < bounds::CATEGORIES)?;
        bits += bits_of(word, label);
        chosen.push((Literal::new(word)?, label));
        left.retain(|(words, _)| !words.iter().any(|other| other == word));
    }
    let text = || Box::new(text.clone().in_case(Some(Case::Lower)));
    let with = |rest: Expr, (word, then): (Literal, &str)| {
        Predicate::Has(text(), Token::Keyword(word), 1).choose(label(then), rest)
    };
    Some(DecisionList { expr: chosen.into_iter().rev().fold(label(default), with), source: Source::Keywords, bits })
}
