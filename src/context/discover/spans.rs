//! Tries the summaries across a span of the row's own cells that pick a cell or a name, or that count cells.

use std::ops::Range;

use rust_decimal::Decimal;

use super::catalog::{Catalog, Profile};
use super::evidence::{Targets, Value};
use super::filters::labels;
use super::findings::{Figure, Findings};
use super::prober::bits;
use super::visits::Visits;
use crate::bounds;
use crate::context::across::{Crosser, NamedCell};
use crate::context::values::whole_number;
use crate::lang::context::{Across, Derived};
use crate::lang::{Expr, Number, Predicate};
use crate::text::keys::Keys;
use crate::values::arithmetic::roughly;
use crate::values::kind::Kind;
use crate::values::number::roundest;

pub fn probe(catalog: &Catalog, targets: &Targets, visits: &Visits, findings: &mut Findings) {
    let (mut crosser, mut keys) = (Crosser::default(), Keys::default());
    let all: Vec<u16> = catalog.own.iter().map(|column| column.index as u16).collect();
    let rows: Vec<_> = targets.rows.iter().map(|&row| crosser.cells(&catalog.book.own, row, &all)).collect();
    for (span, span_cost) in spans(&catalog.own) {
        let cells: Vec<&[NamedCell]> = rows.iter().map(|cells| &cells[span.clone()]).collect();
        for (summary, cost) in summaries(&catalog.own[span.clone()], &cells, targets) {
            let cost = 2 + span_cost + cost;
            let is_a_figure = gives_a_number(&summary) && bits(cost, None) <= targets.most_bits;
            let cells = &cells[..if is_a_figure { cells.len() } else { targets.known() }];
            let each = if matches!(summary, Across::Among(..)) { bounds::VISITS_OF_A_DATE } else { 1 };
            if !visits.afford(cells.len() * span.len() * each) {
                continue;
            }
            let mut texts = vec![String::new(); cells.len()];
            cells.iter().zip(&mut texts).for_each(|(cells, text)| crosser.write(&summary, cells, text));
            let derived = || Derived::Across(all[span.clone()].to_vec(), summary.clone());
            findings.keep(derived, cost, targets.show(&Vec::from_iter(texts.iter().map(|text| Value::of_text(text)))));
            if is_a_figure {
                let numbers =
                    texts.iter().map(|text| whole_number(text, &mut keys).map_or(f64::NAN, roughly)).collect();
                let (kind, bits) = (Kind::PLAIN_NUMBER, bits(cost, None));
                findings.note(numbers, bits, |numbers| Figure { derived: derived(), kind, numbers, bits, about: None });
            }
        }
    }
}

fn gives_a_number(summary: &Across) -> bool {
    match summary {
        Across::Among(_, inner) => gives_a_number(inner),
        _ => matches!(summary, Across::CountFilled | Across::Total | Across::Average | Across::Smallest),
    }
}

/// Each run of columns that are alike, or that all have blanks, and the same without a few at either end.
fn spans(columns: &[Profile]) -> Vec<(Range<usize>, u32)> {
    let alike: [fn(&Profile, &Profile) -> bool; 2] =
        [|a, b| a.kind.is_like(b.kind), |a, b| a.has_blanks() && b.has_blanks()];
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
    let are_numbers = columns.iter().all(|column| column.kind.is_amount());
    if are_numbers {
        of_numbers.extend([(Across::NameOfSmallest, 0), (Across::NameOfLargest, 0)]);
        of_numbers
            .extend(joined(Across::NamesOfSmallest).chain(joined(Across::NamesOfLargest)).map(|names| (names, 1)));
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
    let item = || columns[0].kind.number(Expr::Item);
    if are_numbers && cells().any(|cell| cell.number.is_some_and(|number| number <= Decimal::ZERO)) {
        let totals = [(Across::Total, 0), (Across::Average, 0), (Across::Smallest, 1)];
        among(Number::whole(0).less_than(item()), &[&of_filled[..], &of_numbers, &totals].concat());
        let is_not_zero = Number::whole(0).less_than(Number::Abs(item().into()));
        among(
            is_not_zero,
            &[
                (Across::FirstFilled, 0),
                (Across::LastFilled, 1),
                (Across::NameOfFirstFilled, 1),
                (Across::CountFilled, 1),
            ],
        );
        among(item().less_than(Number::whole(0)), &[(Across::CountFilled, 1), (Across::Total, 1)]);
    }
    if are_numbers && columns.len() > 2 && targets.known() != 1 {
        for limit in limits(cells().filter_map(|cell| cell.number).collect()).into_iter().map(Number::Constant) {
            let (below, above) = (item().less_than(limit.clone()), limit.less_than(item()));
            let at_least = Predicate::Blank(Expr::Item.into()).or(below.clone()).negated();
            [at_least, above, below].into_iter().for_each(|test| among(test, &[(Across::CountFilled, 2)]));
        }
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

/// The roundest number in each of a few stretches that hold equally many of these.
fn limits(mut numbers: Vec<Decimal>) -> Vec<Decimal> {
    numbers.sort_unstable();
    let ends: Vec<Decimal> =
        numbers.iter().copied().step_by(numbers.len().div_ceil(bounds::COUNTED_LIMITS).max(1)).collect();
    ends.windows(2).filter_map(|pair| roundest(pair[0], pair[1])).collect()
}
