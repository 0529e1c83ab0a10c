//! Tries every summary of a selection on the example rows alone.
//!
//! Sums are rough here. What passes is computed exactly afterwards, and the search has the last word.

use super::catalog::{Catalog, Content, Profile};
use super::evidence::{Evidence, Targets, Value};
use super::filters::{self, Filter};
use super::selections::Selection;
use crate::bounds;
use crate::context::members::Members;
use crate::context::summarise::{Running, Summariser};
use crate::context::values::loose;
use crate::error::Result;
use crate::lang::context::{Derived, Query, Reach, Summary};
use crate::lang::{Operator, Predicate};
use crate::table::texts::is_blank;
use crate::text::keys::Keys;

/// A context column that passed.
pub struct Probe {
    pub derived: Derived,
    pub evidence: Evidence,
    pub cost: u32,
}

/// A simple context column with a number on the examples, which may be of use together with another.
pub struct Term {
    pub derived: Derived,
    pub numbers: Vec<f64>,
    pub cost: u32,
}

#[derive(Default)]
pub struct Findings {
    pub passed: Vec<Probe>,
    pub terms: Vec<Term>,
}

struct Prober<'a> {
    catalog: &'a Catalog<'a>,
    selection: &'a Selection,
    targets: &'a Targets<'a>,
    /// The test that the members have passed, if any.
    only: Option<&'a Predicate>,
    /// The rows that each example reaches. `None` if it has no key.
    members: Vec<Option<&'a [u32]>>,
    keys: Keys,
    findings: &'a mut Findings,
}

pub fn of_selection(
    catalog: &Catalog,
    selection: &Selection,
    targets: &Targets,
    findings: &mut Findings,
) -> Result<()> {
    let Selection { table, keys, reach, .. } = selection;
    let needs_numbers = matches!(reach, Reach::Greater(_) | Reach::Less(_) | Reach::Latest(_) | Reach::Full(_));
    if needs_numbers && !targets.show_numbers() {
        return Ok(());
    }
    let work = catalog.work(*table);
    let all = Members::new(&catalog.book.own, catalog.book.table(*table), catalog.groups(*table, keys)?, reach, &work)?;
    let mut members = Vec::new();
    for &row in &targets.rows {
        members.push(all.span(row, &work)?.map(|span| &all.order()[span]));
    }
    let mut prober = Prober { catalog, selection, targets, only: None, members, keys: Keys::default(), findings };
    match reach {
        Reach::Greater(_) | Reach::Less(_) => prober.try_number(Summary::Place, 0, |rows| rows.len() as f64 + 1.0),
        Reach::Latest(_) | Reach::Full(_) => prober.try_totals()?,
        Reach::Paired | Reach::AtMost(..) | Reach::AtLeast(..) | Reach::Keyword(..) | Reach::Nearest(..) => {
            prober.try_counts();
            prober.try_cells();
            prober.try_named_columns();
        }
        Reach::All | Reach::Above | Reach::UpToHere | Reach::Below | Reach::FromHere | Reach::Between(..) => {
            prober.try_counts();
            prober.try_cells();
            prober.try_named_columns();
            prober.try_totals()?;
            prober.try_best_rows()?;
            prober.try_lists();
            prober.try_filters()?;
        }
    }
    Ok(())
}

/// With the count of the rows that have a number.
fn sum(rows: &[u32], number: impl Fn(usize) -> f64) -> (f64, usize) {
    let present = rows.iter().map(|&row| number(row as usize)).filter(|number| !number.is_nan());
    present.fold((0.0, 0), |(total, count), number| (total + number, count + 1))
}

impl<'a> Prober<'a> {
    /// The columns of the selection's table that are not its keys.
    fn columns(&self) -> impl Iterator<Item = &'a Profile<'a>> + use<'a> {
        let Selection { table, keys, .. } = self.selection;
        self.catalog.columns(*table).iter().filter(|column| keys.iter().all(|key| key.other != column.cell()))
    }

    /// Whether it is the whole of a table, and so the same from every row.
    fn is_whole_table(&self) -> bool {
        self.selection.keys.is_empty() && self.selection.reach == Reach::All
    }

    /// The column of a summary that costs so much, with its whole cost.
    fn column(&self, summary: Summary, cost: u32) -> (Derived, u32) {
        let Selection { table, keys, reach, .. } = self.selection;
        let query = Query { only: self.only.cloned(), ..Query::new(*table, keys.clone(), reach.clone(), summary) };
        (Derived::Rows(query), self.selection.cost + cost + self.only.map_or(0, |_| bounds::FILTER_COST))
    }

    fn keep(&mut self, summary: Summary, cost: u32, evidence: Option<Evidence>) {
        let Some(evidence) = evidence else { return };
        // One value for all rows matters only beside the row's own.
        let is_constant = self.is_whole_table() && !matches!(summary, Summary::Named(_));
        if is_constant && !matches!(evidence, Evidence::Computed(_) | Evidence::Tested(Some(_))) {
            return;
        }
        let (derived, cost) = self.column(summary, cost + evidence.cost());
        self.findings.passed.push(Probe { derived, evidence, cost });
    }

    fn note_term(&mut self, summary: &Summary, cost: u32, values: &[Value]) {
        let is_simple = self.only.is_none() && self.selection.cost + cost <= bounds::TERM_COST;
        if is_simple && self.targets.show_numbers() && values.iter().all(|value| !value.number.is_nan()) {
            let (derived, cost) = self.column(summary.clone(), cost);
            self.findings.terms.push(Term {
                derived,
                numbers: values.iter().map(|value| value.number).collect(),
                cost,
            });
        }
    }

    fn numbers(&self, number: impl Fn(&[u32]) -> f64) -> Vec<Value<'a>> {
        self.members.iter().map(|rows| Value::of_number(rows.map_or(f64::NAN, &number))).collect()
    }

    fn try_number(&mut self, summary: Summary, cost: u32, number: impl Fn(&[u32]) -> f64) {
        let evidence = self.targets.writes(&self.numbers(number));
        self.keep(summary, cost, evidence);
    }

    fn try_counts(&mut self) {
        let counts = self.numbers(|rows| rows.len() as f64);
        let is_a_test =
            [0.0, 1.0].into_iter().any(|most| self.targets.are_told_apart_by(|at| counts[at].number > most));
        let evidence = self.targets.writes(&counts).or(is_a_test.then_some(Evidence::Tested(None)));
        self.keep(Summary::Count, 0, evidence);
        self.note_term(&Summary::Count, 1, &counts);
        if self.only.is_some()
            || !self.targets.show_numbers()
            || self.members.iter().flatten().all(|rows| rows.len() <= 1)
        {
            return;
        }
        for column in self.columns() {
            if column.has_blanks() {
                let filled =
                    |rows: &[u32]| rows.iter().filter(|&&row| !is_blank(column.texts.get(row as usize))).count() as f64;
                self.try_number(Summary::Filled(column.cell()), 1, filled);
            }
            if column.repeats > 0.0
                && !column.has_fractions
                && self.is_small()
                && self.selection.cost <= bounds::PLAIN_SELECTION_COST
            {
                self.try_exactly(Summary::Distinct(column.cell()), column, 3);
            }
        }
    }

    /// Whether the examples reach few enough rows for summaries that are slow.
    fn is_small(&self) -> bool {
        self.members.iter().flatten().map(|rows| rows.len()).sum::<usize>() <= bounds::SMALL_SELECTION
    }

    /// For a summary of one text.
    fn try_exactly(&mut self, summary: Summary, column: &Profile, cost: u32) {
        let mut values = Vec::new();
        for rows in &self.members {
            let mut text = String::new();
            if let Some(rows) = rows {
                let summariser = Summariser { summary: &summary, text: Some(column.texts), numbers: [&[], &[]] };
                let mut running = Running::EMPTY;
                rows.iter().for_each(|&row| summariser.add(&mut running, row as usize));
                summariser.write(&running, &mut text);
            }
            values.push(Value::of_text(text, &mut self.keys));
        }
        let evidence = self.targets.writes(&values);
        self.keep(summary, cost, evidence);
    }

    /// For a summary that is a column's cell in one row of each example's.
    fn try_cell(&mut self, summary: Summary, column: &'a Profile<'a>, cost: u32, rows: &[Option<u32>]) {
        let texts: Vec<&str> = rows.iter().map(|row| row.map_or("", |row| column.texts.get(row as usize))).collect();
        let is_own_table = self.selection.table.is_none();
        let is_own_cell = |at: usize| is_own_table && texts[at] == column.texts.get(self.targets.rows[at]);
        if (0..texts.len()).all(is_own_cell) && !self.targets.are_copies() {
            return;
        }
        let values: Vec<Value> =
            texts.iter().map(|text| Value::of_cell(text, column.content, &mut self.keys)).collect();
        if column.content == Content::Numbers {
            self.note_term(&summary, cost, &values);
        }
        let mut evidence = self.targets.writes(&values);
        if evidence.is_none()
            && self.only.is_none()
            && self.targets.have_two_kinds()
            && self.selection.cost + cost <= bounds::PLAIN_SELECTION_COST
        {
            evidence = match is_own_table {
                true => (self.targets.are_told_apart_by(is_own_cell) || self.is_trend(column, &values))
                    .then_some(Evidence::Tested(Some(column.index))),
                false => self.targets.by_comparison(&values),
            };
        }
        self.keep(summary, cost, evidence);
    }

    /// Whether the outputs go by whether the row's own number in this column is above the values.
    fn is_trend(&mut self, column: &Profile, values: &[Value]) -> bool {
        let own = self.targets.own_numbers.iter().find(|(index, _)| *index == column.index);
        self.targets.rows.len() >= bounds::EXAMPLES_OF_A_COMPARISON
            && own.is_some_and(|(_, own)| self.targets.are_told_apart_by(|at| values[at].number < own[at]))
    }

    fn each_row(&self, pick: impl Fn(&[u32]) -> Option<u32>) -> Vec<Option<u32>> {
        self.members.iter().map(|rows| rows.and_then(&pick)).collect()
    }

    fn try_cells(&mut self) {
        // Of the rows above, the last is the nearest. Elsewhere a lookup takes the first.
        let (first_cost, last_cost) = match self.selection.reach {
            Reach::Above | Reach::UpToHere => (None, Some(0)),
            Reach::All | Reach::Between(..) => (Some(0), Some(2)),
            _ => (Some(0), None),
        };
        let firsts = self.each_row(|rows| rows.iter().min().copied());
        let lasts = self.each_row(|rows| rows.iter().max().copied());
        for column in self.columns() {
            let is_filled = |row: &u32| !is_blank(column.texts.get(*row as usize));
            if let Some(cost) = first_cost {
                self.try_cell(Summary::First(column.cell()), column, cost, &firsts);
                if column.has_blanks() {
                    let rows = self.each_row(|rows| rows.iter().copied().filter(is_filled).min());
                    self.try_cell(Summary::FirstFilled(column.cell()), column, cost + 1, &rows);
                }
            }
            if let Some(cost) = last_cost {
                self.try_cell(Summary::Last(column.cell()), column, cost, &lasts);
                if column.has_blanks() {
                    let rows = self.each_row(|rows| rows.iter().copied().filter(is_filled).max());
                    self.try_cell(Summary::LastFilled(column.cell()), column, cost, &rows);
                }
            }
            let is_tiny = self.is_whole_table() && column.texts.len() <= bounds::CONSTANT_ROWS;
            let last_nth = if is_tiny { column.texts.len() } else { bounds::NTH_MATCH };
            for nth in (2..=last_nth).filter(|_| self.selection.table.is_some() && self.selection.reach == Reach::All) {
                let rows = self.each_row(|rows| rows.get(nth - 1).copied());
                self.try_cell(Summary::Nth(column.cell(), nth as u32), column, if is_tiny { 0 } else { 3 }, &rows);
            }
        }
    }

    fn try_named_columns(&mut self) {
        if self.selection.table.is_none() {
            return;
        }
        let table = self.catalog.book.table(self.selection.table);
        let names: Vec<_> = table.names.iter().map(|name| loose(name)).collect();
        let firsts = self.each_row(|rows| rows.iter().min().copied());
        for own in &self.catalog.own {
            let mut values = Vec::new();
            for (&row, first) in self.targets.rows.iter().zip(&firsts) {
                let name = loose(own.texts.get(row));
                let column = names.iter().position(|other| *other == name && !name.is_empty());
                let text = column.zip(*first).map_or("", |(column, first)| table.columns[column].get(first as usize));
                values.push(Value::of_text(text, &mut self.keys));
            }
            self.keep(Summary::Named(own.cell()), 0, self.targets.writes(&values));
        }
    }

    fn try_totals(&mut self) -> Result<()> {
        if !self.targets.show_numbers() {
            return Ok(());
        }
        let mut amounts = Vec::new();
        for column in self.columns().filter(|column| column.is_amount()) {
            let numbers = self.catalog.floats(self.selection.table, column)?;
            let sums: Vec<_> = self.members.iter().map(|rows| rows.map(|rows| sum(rows, |row| numbers[row]))).collect();
            let values = |of: fn(f64, usize) -> f64| -> Vec<Value> {
                sums.iter()
                    .map(|sum| Value::of_number(sum.map_or(f64::NAN, |(total, count)| of(total, count))))
                    .collect()
            };
            let totals = values(|total, _| total);
            self.keep(Summary::Sum(column.number()), 1, self.targets.writes(&totals));
            self.note_term(&Summary::Sum(column.number()), 1, &totals);
            let means = values(|total, count| total / count as f64);
            self.keep(Summary::Mean(column.number()), 3, self.targets.writes(&means));
            amounts.push((column, totals));
        }
        // What comes in and what goes out stand side by side, as do a count and its price.
        let is_plain = self.only.is_none() && self.selection.cost <= bounds::PLAIN_SELECTION_COST;
        for pair in amounts.windows(2).filter(|_| is_plain) {
            let [first, second] = [0, 1].map(|at| self.catalog.floats(self.selection.table, pair[at].0));
            let (first, second) = (first?, second?);
            let product = Summary::Sum(pair[0].0.number().with(Operator::Times, pair[1].0.number()));
            self.try_number(product, 4, |rows| sum(rows, |row| first[row] * second[row]).0);
            for ((added, plus), (taken, minus)) in [(&pair[0], &pair[1]), (&pair[1], &pair[0])] {
                let values: Vec<Value> =
                    plus.iter().zip(minus).map(|(a, b)| Value::of_number(a.number - b.number)).collect();
                self.keep(Summary::Balance(added.number(), taken.number()), 3, self.targets.writes(&values));
            }
        }
        Ok(())
    }

    /// The least and the greatest of each column, and the other cells of their rows.
    fn try_best_rows(&mut self) -> Result<()> {
        if self.members.iter().flatten().all(|rows| rows.len() <= 1) {
            return Ok(());
        }
        let takes_other_cells =
            self.selection.reach == Reach::All && self.selection.cost <= bounds::PLAIN_SELECTION_COST;
        for (rank, by) in self.columns().filter(|column| column.is_ordered()).enumerate() {
            let numbers = self.catalog.floats(self.selection.table, by)?;
            for (summary, sign) in [(Summary::AtGreatest as fn(_, _) -> _, -1.0), (Summary::AtLeast, 1.0)] {
                let key = |row: &u32| (sign * numbers[*row as usize], *row);
                let numbered = |row: &u32| !numbers[*row as usize].is_nan();
                let rows = self.each_row(|rows| {
                    rows.iter()
                        .copied()
                        .filter(numbered)
                        .reduce(|best, row| if key(&row) < key(&best) { row } else { best })
                });
                self.try_cell(summary(by.number(), by.cell()), by, 2, &rows);
                for column in self.columns().filter(|_| takes_other_cells && rank < bounds::RANKED_COLUMNS) {
                    if column.index != by.index {
                        self.try_cell(summary(by.number(), column.cell()), column, 5, &rows);
                    }
                }
            }
        }
        Ok(())
    }

    fn try_lists(&mut self) {
        if self.selection.reach != Reach::All || self.is_whole_table() || !self.is_small() {
            return;
        }
        for between in self.targets.separators() {
            for column in self.columns() {
                self.try_exactly(Summary::Joined(column.cell(), between.into()), column, 2);
                self.try_exactly(Summary::JoinedDistinct(column.cell(), between.into()), column, 3);
            }
        }
    }

    /// The plainest summaries again, of just the members that pass a test.
    fn try_filters(&mut self) -> Result<()> {
        let Self { catalog, selection, targets, .. } = *self;
        let reached: usize = self.members.iter().flatten().map(|rows| rows.len()).sum();
        if targets.rows.len() < 2 || selection.cost > bounds::PLAIN_SELECTION_COST || reached > bounds::FILTERED_ROWS {
            return Ok(());
        }
        let all: Vec<u32> = self.members.iter().flatten().flat_map(|rows| rows.iter().copied()).collect();
        for Filter { test, passes } in filters::of(catalog, selection.table, self.columns(), &all)? {
            let narrowed = |rows: &[u32]| rows.iter().copied().filter(|&row| passes(row as usize)).collect();
            let kept: Vec<Option<Vec<u32>>> = self.members.iter().map(|rows| rows.map(narrowed)).collect();
            let (members, keys) = (kept.iter().map(Option::as_deref).collect(), Keys::default());
            let mut inner =
                Prober { catalog, selection, targets, only: Some(&test), members, keys, findings: self.findings };
            inner.try_counts();
            inner.try_totals()?;
            inner.try_cells();
            for column in self.columns().filter(|column| column.is_amount() && targets.show_numbers()) {
                let numbers = catalog.floats(selection.table, column)?;
                let signed = |row: usize| if passes(row) { numbers[row] } else { -numbers[row] };
                self.try_number(Summary::Signed(column.number(), test.clone()), 3, |rows| sum(rows, signed).0);
            }
        }
        Ok(())
    }
}
