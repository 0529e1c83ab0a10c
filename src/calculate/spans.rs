//! The terms that sum up several cells of the row: a stretch of columns side by side, or every other one of them.

use strum::VariantArray;

use crate::algebra::tree::Term;
use crate::bounds;
use crate::context::discover::catalog::Profile;
use crate::lang::{Aggregate, List, Number};
use crate::text::names;
use crate::values::kind::Kind;

/// A column of amounts, with its values on the sample.
pub type Column<'a> = (&'a Profile<'a>, Vec<f64>);

/// `columns` are the table's columns of amounts, in order. `others` are the places of its other columns that are filled.
pub fn terms(columns: &[Column], others: &[usize]) -> Vec<Term> {
    let are_neighbours = |a: &Column, b: &Column| !others.iter().any(|other| (a.0.index..b.0.index).contains(other));
    let mut terms = Vec::new();
    for run in columns.chunk_by(are_neighbours) {
        let trimmed = if run.len() <= bounds::STRETCHED_COLUMNS { run.len() } else { bounds::TRIMMED_COLUMNS + 2 };
        for (before, after) in (0..trimmed).flat_map(|before| (0..trimmed).map(move |after| (before, after))) {
            let Some(stretch) = run.get(before..run.len().saturating_sub(after)).filter(|stretch| stretch.len() > 1)
            else {
                continue;
            };
            // Serial numbers and years are left off as a matter of course.
            let left_off = run[..before].iter().filter(|column| !column.0.is_index).count();
            let with_index = stretch.iter().any(|column| column.0.is_index);
            let bits = 1.5 * ((1 + left_off) as f64).log2()
                + 1.5 * ((1 + after) as f64).log2()
                + 2.0 * f64::from(u8::from(with_index));
            terms.extend(of_columns(&Vec::from_iter(stretch), bits + f64::from(u8::from(run.len() < columns.len()))));
        }
    }
    for set in like_named(columns).into_iter().chain(in_turns(columns)) {
        terms.extend(of_columns(&set, 4.5));
    }
    terms
}

/// The sets of columns whose names share a word.
fn like_named<'a>(columns: &'a [Column<'a>]) -> Vec<Vec<&'a Column<'a>>> {
    let words: Vec<Vec<String>> = columns.iter().map(|column| names::words(column.0.name)).collect();
    let mut all: Vec<&String> = words.iter().flatten().collect();
    all.sort_unstable();
    let shared = all.chunk_by(|a, b| a == b).filter(|same| same.len() > 2).take(bounds::TESTED_WORDS);
    shared
        .map(|same| {
            columns.iter().zip(&words).filter(|(_, own)| own.contains(same[0])).map(|(column, _)| column).collect()
        })
        .collect()
}

/// Every second column and every third, from each start.
fn in_turns<'a>(columns: &'a [Column<'a>]) -> Vec<Vec<&'a Column<'a>>> {
    let starts = [(0, 2), (1, 2), (0, 3), (1, 3), (2, 3)].into_iter();
    starts
        .map(|(start, step)| Vec::from_iter(columns.iter().skip(start).step_by(step)))
        .filter(|set| set.len() > 2)
        .collect()
}

fn of_columns(columns: &[&Column], bits: f64) -> Vec<Term> {
    let Kind::Amount { notation, .. } = columns[0].0.kind else { return Vec::new() };
    let term = |&aggregate: &Aggregate| {
        let of_aggregate = match aggregate {
            // Two cells are added with a plus, and have no middle one.
            Aggregate::Sum if columns.len() == 2 && !columns.iter().any(|column| column.0.has_blanks()) => return None,
            Aggregate::Median | Aggregate::Deviation if columns.len() == 2 => return None,
            Aggregate::Sum => 3.0,
            Aggregate::Mean => 4.5,
            Aggregate::Least | Aggregate::Greatest => 5.5,
            Aggregate::Median | Aggregate::Deviation => 7.0,
        };
        let value = |row: usize| {
            aggregate.of_floats(&mut Vec::from_iter(
                columns.iter().map(|column| column.1[row]).filter(|value| !value.is_nan()),
            ))
        };
        let list = List::Columns(columns.iter().map(|column| column.0.index as u16).collect());
        let values = (0..columns[0].1.len()).map(value).collect();
        Some(Term::new(Number::OfAmounts(aggregate, list.into(), notation), values, bits + of_aggregate))
    };
    Aggregate::VARIANTS.iter().filter_map(term).collect()
}
