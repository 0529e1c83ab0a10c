//! The summaries that compute a number, each in floating point and with its cost.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Profile, floats_of};
use super::filters::Filter;
use super::findings::Figure;
use super::prober::{Prober, bits};
use crate::bounds;
use crate::lang::context::{Derived, Query, Reach, Summary};
use crate::lang::{Aggregate, Epoch, Number, Operator};
use crate::table::texts::is_blank;
use crate::values::date_format::DAY;
use crate::values::kind::Kind;

/// Of the rows that have a number.
fn present(rows: &[u32], number: impl Fn(usize) -> f64) -> impl Iterator<Item = f64> {
    rows.iter().map(move |&row| number(row as usize)).filter(|number| !number.is_nan())
}

fn sum(rows: &[u32], number: impl Fn(usize) -> f64) -> f64 {
    present(rows, number).fold(0.0, |total, number| total + number)
}

/// A column's numbers by row: of all its rows, or of the few that are reached.
enum Numbers<'a> {
    All(&'a [f64]),
    Few(FxHashMap<usize, f64>),
}

impl Index<usize> for Numbers<'_> {
    type Output = f64;

    fn index(&self, row: usize) -> &f64 {
        match self {
            Self::All(all) => &all[row],
            Self::Few(few) => few.get(&row).unwrap_or(&f64::NAN),
        }
    }
}

/// The columns that can be added, with their numbers, if a summary of one of these costs is wanted.
fn summable<'a>(prober: &Prober<'a>, costs: &[u32]) -> impl Iterator<Item = (&'a Profile<'a>, Numbers<'a>)> + use<'a> {
    let (is_wanted, visits) = (costs.iter().any(|&cost| prober.wants_numbers(cost)), prober.round.visits);
    let groups = if is_wanted { prober.groups() } else { Vec::new() };
    let reached: usize = groups.iter().map(|rows| rows.len()).sum();
    let numbers = move |column: &'a Profile| {
        if column.texts.len() <= bounds::SMALL_SELECTION.max(bounds::SPARSE_ONE_IN * reached) {
            return column.floats(visits).map(Numbers::All);
        }
        let rows = || groups.iter().flat_map(|rows| rows.iter().map(|&row| row as usize));
        let read = || rows().zip(floats_of(column.kind, rows().map(|row| column.texts.get(row))));
        visits.afford(reached * bounds::VISITS_OF_A_CELL).then(|| Numbers::Few(read().collect()))
    };
    let columns = prober.columns().filter(move |column| is_wanted && column.is_summable());
    columns.filter_map(move |column| Some((column, numbers(column)?)))
}

pub fn try_counts(prober: &mut Prober) {
    prober.try_number(|| Summary::Count, None, 0, |rows| rows.len() as f64);
    if prober.only.is_some() || prober.members.iter().flatten().all(|rows| rows.len() <= 1) {
        return;
    }
    for column in prober.columns() {
        let filled = |rows: &[u32]| -> Vec<&str> {
            rows.iter().map(|&row| column.texts.get(row as usize)).filter(|cell| !is_blank(cell)).collect()
        };
        if column.has_blanks() {
            prober.try_number(|| Summary::Filled(column.cell()), Some(column), 1, |rows| filled(rows).len() as f64);
        }
        if column.repeats > 0.0
            && !column.has_fractions
            && prober.selection.cost <= bounds::PLAIN_SELECTION_COST
            && prober.wants_numbers(2)
            && prober.affords_each_member(bounds::VISITS_OF_A_CELL)
        {
            let distinct = |rows: &[u32]| FxHashSet::from_iter(filled(rows)).len() as f64;
            prober.try_number(|| Summary::Distinct(column.cell()), Some(column), 2, distinct);
        }
    }
}

pub fn try_sums(prober: &mut Prober) {
    // The sum of a single match would only be a lookup that gives zero for a missing key.
    if prober.selection.table.is_some() && prober.members.iter().flatten().all(|rows| rows.len() <= 1) {
        return;
    }
    let mean_cost = if prober.selection.reach.is_a_window() { 0 } else { 2 };
    for (column, numbers) in summable(prober, &[1, mean_cost]) {
        let total = |rows: &[u32]| sum(rows, |row| numbers[row]);
        let mean = |rows: &[u32]| total(rows) / present(rows, |row| numbers[row]).count() as f64;
        prober.try_number(|| Summary::Sum(column.number()), Some(column), 1, total);
        prober.try_number(|| Summary::Mean(column.number()), Some(column), mean_cost, mean);
    }
    // What comes in and what goes out stand side by side, as do a count and its price.
    let is_plain = prober.only.is_none() && prober.selection.cost <= bounds::PLAIN_SELECTION_COST;
    let amounts: Vec<_> = summable(prober, if is_plain { &[3, 4] } else { &[] }).collect();
    for pair in amounts.windows(2) {
        let [(second, of_second), (first, of_first)] = [&pair[0], &pair[1]];
        let product = || Summary::Sum(first.number().with(Operator::Times, second.number()));
        prober.try_number(product, Some(second), 4, |rows| sum(rows, |row| of_first[row] * of_second[row]));
        for [(added, plus), (taken, minus)] in [[&pair[1], &pair[0]], [&pair[0], &pair[1]]] {
            let balance = |rows: &[u32]| sum(rows, |row| plus[row]) - sum(rows, |row| minus[row]);
            prober.try_number(|| Summary::Balance(added.number(), taken.number()), Some(second), 3, balance);
        }
    }
}

pub fn try_spreads(prober: &mut Prober) {
    const COST: u32 = 3;
    let is_plain = prober.selection.keys.len() <= 1
        && !matches!(prober.selection.reach, Reach::Above | Reach::Below | Reach::FromHere);
    for (column, numbers) in summable(prober, if is_plain { &[COST] } else { &[] }) {
        for (summary, aggregate) in
            [(Summary::Median as fn(_) -> _, Aggregate::Median), (Summary::Deviation, Aggregate::Deviation)]
        {
            let spread = |rows: &[u32]| aggregate.of_floats(&mut Vec::from_iter(present(rows, |row| numbers[row])));
            if prober.affords_each_member(bounds::VISITS_OF_A_TEST) {
                prober.try_number(|| summary(column.number()), Some(column), COST, spread);
            }
        }
    }
}

/// The place of the row's own number in its group. It is counted here, since the reach that gives it has to sort.
pub fn try_ranks(prober: &mut Prober) {
    let (selection, round) = (prober.selection, prober.round);
    let reaches = [(Reach::Greater as fn(_) -> _, 1.0, 1), (Reach::Less, -1.0, 2)];
    for (reach, sign, cost) in
        reaches.into_iter().filter(|_| selection.table.is_none() && selection.reach == Reach::All)
    {
        let is_wanted = prober.wants_numbers(cost);
        for column in prober.columns().filter(|column| is_wanted && column.is_ordered()) {
            let Some(numbers) = column.floats(round.visits).filter(|_| round.visits.afford(prober.reached())) else {
                continue;
            };
            let place = |(rows, &own): (&Option<&[u32]>, &usize)| {
                let is_ahead = |row: &&u32| sign * numbers[**row as usize] > sign * numbers[own];
                rows.filter(|_| !numbers[own].is_nan())
                    .map_or(f64::NAN, |rows| 1.0 + rows.iter().filter(is_ahead).count() as f64)
            };
            let places = prober.members.iter().zip(&round.targets.rows).map(place).collect();
            let query = Query::new(None, selection.keys.clone(), reach(column.number()), Summary::Place);
            prober.try_query(query, column, cost, places);
        }
    }
}

/// Summaries with a test of their own.
pub fn try_tested(prober: &mut Prober, Filter { test, passes }: &Filter) {
    let streak = |rows: &[u32]| rows.iter().rev().take_while(|&&row| passes(row as usize)).count();
    let is_running = prober.selection.reach == Reach::UpToHere;
    if is_running {
        prober.try_number(|| Summary::Streak(Number::whole(1), test.clone()), None, 3, |rows| streak(rows) as f64);
    }
    for (column, numbers) in summable(prober, &[3, 5]) {
        let signed = |row: usize| if passes(row) { numbers[row] } else { -numbers[row] };
        prober.try_number(|| Summary::Signed(column.number(), test.clone()), Some(column), 3, |rows| sum(rows, signed));
        if is_running {
            let since = |rows: &[u32]| sum(&rows[rows.len() - streak(rows)..], |row| numbers[row]);
            prober.try_number(|| Summary::Streak(column.number(), test.clone()), Some(column), 5, since);
        }
    }
}

pub fn try_sessions(prober: &mut Prober) {
    let is_wanted = prober.selection.reach == Reach::UpToHere && prober.round.targets.known() != 1;
    for column in prober.columns().filter(|_| is_wanted) {
        let (Kind::Date { has_times, .. }, Some(date)) = (column.kind, column.date()) else { continue };
        let pauses = if has_times { &bounds::PAUSES_IN_A_DAY[..] } else { &bounds::PAUSES_OF_DAYS };
        for (place, &pause) in pauses.iter().enumerate() {
            let cost = 2 + u32::from(place > 0);
            let Some(days) = prober.wants_numbers(cost).then(|| column.floats(prober.round.visits)).flatten() else {
                continue;
            };
            let sessions = |rows: &[u32]| {
                let seconds: Vec<f64> = present(rows, |row| (days[row] * f64::from(DAY)).round()).collect();
                let pauses = seconds.windows(2).filter(|pair| pair[1] - pair[0] > f64::from(pause)).count();
                (pauses + seconds.len().min(1)) as f64
            };
            let summary = || Summary::Sessions(Number::Since(Epoch::UnixSeconds, date.clone().into()), pause);
            prober.try_number(summary, Some(column), cost, sessions);
        }
    }
}

/// An own amount at the marginal rates of the tiers that it reaches.
pub fn try_tiers(prober: &mut Prober) {
    let (selection, round) = (prober.selection, prober.round);
    let (Some(_), Reach::Between(limit, None, Some(amount))) = (selection.table, &selection.reach) else { return };
    let own = round.catalog.own.iter().find(|own| own.kind.is_amount() && own.number() == *amount);
    let all: Vec<_> = summable(prober, &[0]).collect();
    let Some((own, (_, limits))) = own.zip(all.iter().find(|(column, _)| column.number() == *limit)) else { return };
    let amounts = floats_of(own.kind, round.targets.rows.iter().map(|&row| own.texts.get(row)));
    for (column, rates) in all.iter().filter(|(column, _)| column.number() != *limit) {
        let accrued = |(tiers, &amount): (&Option<&[u32]>, &f64)| {
            let Some(tiers) = tiers else { return f64::NAN };
            let ends = tiers.iter().skip(1).map(|&tier| limits[tier as usize]).chain([amount]);
            tiers.iter().zip(ends).map(|(&tier, end)| (end - limits[tier as usize]) * rates[tier as usize]).sum()
        };
        let summary = Summary::Tiered(limit.clone(), column.number(), amount.clone());
        let query = Query::new(selection.table, selection.keys.clone(), selection.reach.clone(), summary);
        prober.try_query(query, column, 0, prober.members.iter().zip(&amounts).map(accrued).collect());
    }
}

impl Prober<'_> {
    /// Offers a query whose number depends on more of the own row than its members.
    fn try_query(&mut self, query: Query, of: &Profile, cost: u32, numbers: Vec<f64>) {
        let (derived, cost) = (Derived::Rows(query), self.selection.cost + cost);
        self.findings.keep(|| derived.clone(), cost, self.round.targets.show_among_text(&numbers));
        let (kind, bits) = (Kind::PLAIN_NUMBER, bits(cost, Some(of)));
        self.findings.note(numbers, bits, |numbers| Figure { derived, kind, numbers, bits, about: None });
    }
}
