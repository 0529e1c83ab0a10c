//! Tries every summary across a span of the row's own cells, on the example rows alone.

use std::ops::Range;

use rust_decimal::Decimal;

use super::catalog::{Catalog, Content, Profile};
use super::evidence::{Evidence, Targets, Value};
use super::filters::labels;
use super::probes::Probe;
use crate::bounds;
use crate::context::across::{Crosser, NamedCell};
use crate::lang::context::{Across, Derived};
use crate::lang::{Expr, Notation, Number, Predicate};
use crate::text::keys::Keys;

pub fn probes(catalog: &Catalog, targets: &Targets) -> Vec<Probe> {
    let (mut crosser, mut keys, mut passed) = (Crosser::default(), Keys::default(), Vec::new());
    let all: Vec<u16> = catalog.own.iter().map(|column| column.index as u16).collect();
    let rows: Vec<_> = targets.rows.iter().map(|&row| crosser.cells(&catalog.book.own, row, &all)).collect();
    for (span, span_cost) in spans(&catalog.own) {
        let cells: Vec<&[NamedCell]> = rows.iter().map(|cells| &cells[span.clone()]).collect();
        for (summary, cost) in summaries(&catalog.own[span.clone()], &cells, targets) {
            let mut values = Vec::new();
            for cells in &cells {
                let mut text = String::new();
                crosser.write(&summary, cells, &mut text);
                values.push(Value::of_text(text, &mut keys));
            }
            let tells_apart = || {
                let is_a_count = matches!(&summary, Across::Among(_, inner) if **inner == Across::CountFilled);
                let limits = [0.0, span.len() as f64 - 1.0];
                is_a_count && limits.iter().any(|&most| targets.are_told_apart_by(|at| values[at].number > most))
            };
            let written = targets.writes(&values).filter(|evidence| evidence.cost() <= Evidence::Mostly.cost());
            if let Some(evidence) = written.or_else(|| tells_apart().then_some(Evidence::Tested(None))) {
                let derived = Derived::Across(all[span.clone()].to_vec(), summary);
                passed.push(Probe { derived, evidence, cost: 2 + span_cost + cost + evidence.cost() });
            }
        }
    }
    passed
}

/// Each run of columns that are alike, or that all have blanks, and the same without a few at either end.
fn spans(columns: &[Profile]) -> Vec<(Range<usize>, u32)> {
    let alike: [fn(&Profile, &Profile) -> bool; 2] =
        [|a, b| a.content == b.content, |a, b| a.has_blanks() && b.has_blanks()];
    let mut spans: Vec<(Range<usize>, u32)> = Vec::new();
    for alike in alike {
        let mut start = 0;
        for run in columns.chunk_by(alike) {
            let end = start + run.len();
            for before in 0..=bounds::TRIMMED_COLUMNS {
                for after in (0..=bounds::TRIMMED_COLUMNS).filter(|after| before + after + 2 <= run.len()) {
                    let span = start + before..end - after;
                    if spans.iter().all(|(other, _)| *other != span) {
                        spans.push((span, (before + after) as u32));
                    }
                }
            }
            start = end;
        }
    }
    spans
}

/// Each with its cost. `rows` are the examples' cells in these columns.
fn summaries(columns: &[Profile], rows: &[&[NamedCell]], targets: &Targets) -> Vec<(Across, u32)> {
    let joined =
        |names: fn(String) -> Across| targets.separators().into_iter().map(move |between| names(between.into()));
    let mut of_filled = vec![(Across::FirstFilled, 0), (Across::LastFilled, 1), (Across::CountFilled, 2)];
    of_filled.extend([(Across::NameOfFirstFilled, 1), (Across::NameOfLastFilled, 1)]);
    of_filled.extend(joined(Across::NamesOfFilled).map(|names| (names, 1)));

    let mut of_numbers = Vec::new();
    let are_numbers = columns.iter().all(|column| column.content == Content::Numbers);
    if are_numbers {
        of_numbers.extend([(Across::NameOfSmallest, 0), (Across::NameOfLargest, 0)]);
        of_numbers
            .extend(joined(Across::NamesOfSmallest).chain(joined(Across::NamesOfLargest)).map(|names| (names, 1)));
    }
    if are_numbers && targets.show_numbers() {
        of_numbers.extend([(Across::Total, 0), (Across::Average, 1), (Across::Smallest, 2), (Across::Largest, 2)]);
    }

    let mut summaries = of_numbers.clone();
    if columns.iter().filter(|column| column.has_blanks()).count() + 1 >= columns.len() {
        summaries.extend(of_filled.clone());
    }
    let mut among = |test: Predicate, inner: &[(Across, u32)]| {
        summaries
            .extend(inner.iter().map(|(inner, cost)| (Across::Among(test.clone(), inner.clone().into()), cost + 2)));
    };
    let cells = || rows.iter().flat_map(|cells| cells.iter());
    if are_numbers && cells().any(|cell| cell.number.is_some_and(|number| number <= Decimal::ZERO)) {
        let is_positive =
            Number::Constant(Decimal::ZERO).less_than(Number::ReadNumber(Expr::Item.into(), 1, Notation::Point));
        among(is_positive, &[&of_filled[..], &of_numbers].concat());
    }
    if columns.len() > 2
        && columns.iter().all(|column| column.repeats >= bounds::USUAL_REPEATS && !column.has_fractions)
    {
        for label in labels(cells().map(|cell| cell.text)) {
            among(Predicate::Equal(Expr::Item.into(), Expr::ConstStr(label.into()).into()), &of_filled[2..]);
        }
    }
    summaries
}
