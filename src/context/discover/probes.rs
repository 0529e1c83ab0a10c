//! The summaries that each kind of reach is tried with, and those among them that give a cell or a text.

use super::catalog::Profile;
use super::filters::{self, Filter};
use super::prober::Prober;
use super::totals;
use crate::bounds;
use crate::context::summarise::{Running, Summariser};
use crate::context::values::loose;
use crate::lang::context::{Reach, Summary};
use crate::table::texts::is_blank;

pub fn try_all(prober: &mut Prober) {
    match prober.selection.reach {
        Reach::Latest(_) | Reach::Around(..) | Reach::FullyAround(..) => {
            totals::try_sums(prober);
            totals::try_spreads(prober);
            try_best_rows(prober);
        }
        Reach::Full(_) => {
            totals::try_sums(prober);
            totals::try_spreads(prober);
            try_cells(prober);
        }
        Reach::Paired | Reach::AtMost(..) | Reach::AtLeast(..) | Reach::Keyword(..) | Reach::Nearest(..) => {
            totals::try_counts(prober);
            try_cells(prober);
            try_named_columns(prober);
        }
        _ => {
            totals::try_counts(prober);
            try_cells(prober);
            try_named_columns(prober);
            totals::try_sums(prober);
            totals::try_spreads(prober);
            totals::try_ranks(prober);
            totals::try_sessions(prober);
            totals::try_tiers(prober);
            try_best_rows(prober);
            try_lists(prober);
            try_filters(prober);
        }
    }
}

/// The first of each probed row's members that passes a test, or the last.
fn ends(prober: &Prober, is_last: bool, counts: impl Fn(&u32) -> bool) -> Vec<Option<u32>> {
    let end = |rows: &[u32]| match prober.selection.reach {
        // These are in the order of their numbers.
        Reach::Between(..) if is_last => rows.iter().copied().filter(&counts).max(),
        Reach::Between(..) => rows.iter().copied().filter(&counts).min(),
        _ if is_last => rows.iter().copied().rfind(&counts),
        _ => rows.iter().copied().find(&counts),
    };
    prober.members.iter().map(|rows| rows.and_then(end)).collect()
}

fn try_cells(prober: &mut Prober) {
    // Of the rows above, the last is the nearest. Elsewhere a lookup takes the first.
    let (first_cost, last_cost) = match prober.selection.reach {
        Reach::Above | Reach::UpToHere => (None, Some(0)),
        Reach::All if prober.is_whole_table() => (Some(2), Some(3)),
        Reach::All | Reach::Between(..) => (Some(0), Some(2)),
        _ => (Some(0), None),
    };
    let firsts: [fn(_) -> Summary; 2] = [Summary::First, Summary::FirstFilled];
    let kinds = [(first_cost, false, firsts), (last_cost, true, [Summary::Last, Summary::LastFilled])];
    for (cost, is_last, [any, filled]) in kinds {
        let Some(cost) = cost else { continue };
        let rows = ends(prober, is_last, |_| true);
        let filled_cost = cost + u32::from(!is_last || prober.selection.reach == Reach::Above);
        for column in prober.columns() {
            prober.try_cell(|| any(column.cell()), column, cost, &rows);
            if column.has_blanks() && prober.is_due(filled_cost) {
                let rows = ends(prober, is_last, |&row| !is_blank(column.texts.get(row as usize)));
                prober.try_cell(|| filled(column.cell()), column, filled_cost, &rows);
            }
        }
    }
    let is_lookup =
        prober.selection.table.is_some() && prober.selection.reach == Reach::All && !prober.is_whole_table();
    for nth in (2..=bounds::NTH_MATCH).filter(|_| is_lookup) {
        let rows: Vec<_> = prober.members.iter().map(|rows| rows.and_then(|rows| rows.get(nth - 1).copied())).collect();
        for column in prober.columns() {
            prober.try_cell(|| Summary::Nth(column.cell(), nth as u32), column, 3, &rows);
        }
    }
}

fn try_named_columns(prober: &mut Prober) {
    let (catalog, rows) = (prober.round.catalog, &prober.round.targets.rows);
    if prober.selection.table.is_none() || !prober.is_due(0) {
        return;
    }
    let firsts = ends(prober, false, |_| true);
    let table = catalog.book.table(prober.selection.table);
    let names: Vec<_> = table.names.iter().map(|name| loose(name)).collect();
    for own in &catalog.own {
        let named = |&row: &usize| {
            let name = loose(own.texts.get(row));
            names.iter().position(|other| *other == name && !name.is_empty())
        };
        let columns: Vec<Option<usize>> = rows.iter().map(named).collect();
        let Some(kind) = columns.iter().flatten().next().map(|&column| table.kind(column)) else { continue };
        let cells = columns.iter().zip(&firsts).map(|(column, first)| column.zip(*first));
        let texts: Vec<&str> =
            cells.map(|at| at.map_or("", |(column, row)| table.columns[column].get(row as usize))).collect();
        prober.try_texts(|| Summary::Named(own.cell()), Some(kind).filter(|kind| !kind.is_text()), 0, &texts);
    }
}

/// The least and the greatest of each column, and the other cells of their rows.
fn try_best_rows(prober: &mut Prober) {
    let takes_other_cells = prober.selection.reach == Reach::All
        && prober.selection.cost <= bounds::PLAIN_SELECTION_COST
        && prober.is_due(5);
    if prober.members.iter().flatten().all(|rows| rows.len() <= 1) || !prober.is_due(2) && !takes_other_cells {
        return;
    }
    for (rank, by) in prober.columns().filter(|column| column.is_ordered()).enumerate() {
        let takes_other_cells = takes_other_cells && rank < bounds::RANKED_COLUMNS;
        let is_wanted = takes_other_cells || prober.is_due(2) && (by.kind.is_date() || prober.wants_numbers(2));
        let Some(numbers) = is_wanted.then(|| by.floats(prober.round.visits)).flatten() else { continue };
        for (summary, sign) in [(Summary::AtGreatest as fn(_, _) -> _, -1.0), (Summary::AtLeast, 1.0)] {
            let key = |row: &u32| (sign * numbers[*row as usize], *row);
            let best = |rows: &[u32]| {
                let numbered = rows.iter().copied().filter(|&row| !numbers[row as usize].is_nan());
                numbered.reduce(|best, row| if key(&row) < key(&best) { row } else { best })
            };
            let Some(rows) = prober.each(best) else { return };
            let rows: Vec<Option<u32>> = rows.into_iter().map(Option::flatten).collect();
            prober.try_cell(|| summary(by.number(), by.cell()), by, 2, &rows);
            for column in prober.columns().filter(|column| takes_other_cells && column.index != by.index) {
                prober.try_cell(|| summary(by.number(), column.cell()), column, 5, &rows);
            }
        }
    }
}

/// The exact value of a summary of one text.
fn written(summary: &Summary, column: &Profile, rows: &[u32]) -> String {
    let summariser = Summariser { summary, text: Some(column.texts), numbers: [&[], &[]] };
    let (mut running, mut text) = (Running::EMPTY, String::new());
    rows.iter().for_each(|&row| summariser.add(&mut running, row as usize));
    summariser.write(&running, &mut text);
    text
}

fn try_lists(prober: &mut Prober) {
    let known = &prober.members[..prober.round.targets.known()].to_vec();
    let is_small = known.iter().flatten().map(|rows| rows.len()).sum::<usize>() <= bounds::SMALL_SELECTION;
    if prober.selection.reach != Reach::All || prober.is_whole_table() || !is_small {
        return;
    }
    for between in prober.round.targets.separators() {
        for (summary, cost) in [(Summary::Joined as fn(_, _) -> _, 2), (Summary::JoinedDistinct, 3)] {
            let is_due = prober.is_due(cost);
            for column in prober.columns().filter(|_| is_due) {
                let summary = summary(column.cell(), between.into());
                let texts: Vec<String> =
                    known.iter().map(|rows| written(&summary, column, rows.unwrap_or_default())).collect();
                prober.try_texts(|| summary.clone(), None, cost, &Vec::from_iter(texts.iter().map(String::as_str)));
            }
        }
    }
}

/// The plainest summaries again, of just the members that pass a test, and those that have a test of their own.
fn try_filters(prober: &mut Prober) {
    let Prober { round, selection, .. } = *prober;
    let is_due = (bounds::FILTER_COST..=bounds::FILTER_COST + 3).any(|cost| prober.is_due(cost));
    if round.targets.known() == 1 || selection.cost > bounds::PLAIN_SELECTION_COST || !is_due {
        return;
    }
    let some: Vec<u32> =
        prober.members.iter().flatten().flat_map(|rows| rows.iter().take(bounds::PROFILED_ROWS)).copied().collect();
    for filter in filters::of(prober.columns(), &some, round.visits) {
        let Filter { test, passes } = &filter;
        if !round.visits.afford(prober.reached() * bounds::VISITS_OF_A_TEST) {
            return;
        }
        let narrowed = |rows: &[u32]| rows.iter().copied().filter(|&row| passes(row as usize)).collect();
        let kept: Vec<Option<Vec<u32>>> = prober.members.iter().map(|rows| rows.map(narrowed)).collect();
        let members = kept.iter().map(Option::as_deref).collect();
        let mut inner = Prober { round, selection, only: Some(test), members, findings: prober.findings };
        totals::try_counts(&mut inner);
        totals::try_sums(&mut inner);
        try_cells(&mut inner);
        totals::try_tested(prober, &filter);
    }
}
