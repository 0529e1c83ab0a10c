//! One selection while its summaries are tried on the probed rows, and the two ways in which a summary is offered.
//!
//! Sums are rough here. What a rule comes to use is computed exactly afterwards.

use std::ops::RangeInclusive;

use super::catalog::{Catalog, Profile, floats_of};
use super::evidence::{Evidence, Targets, Value};
use super::findings::{Figure, Findings};
use super::selections::Selection;
use super::visits::Visits;
use crate::bounds;
use crate::lang::Predicate;
use crate::lang::context::{Derived, Query, Reach, Summary};
use crate::values::kind::Kind;

/// What is the same for every selection.
pub struct Round<'a> {
    pub catalog: &'a Catalog<'a>,
    pub targets: &'a Targets<'a>,
    pub visits: &'a Visits,
    /// Cheap columns are tried under every selection before costly ones are under any.
    pub costs: RangeInclusive<u32>,
}

pub struct Prober<'a> {
    pub round: &'a Round<'a>,
    pub selection: &'a Selection,
    /// The test that the members have passed, if any.
    pub only: Option<&'a Predicate>,
    /// The rows that each probed row reaches. `None` if it has no key.
    pub members: Vec<Option<&'a [u32]>>,
    pub findings: &'a mut Findings,
}

impl<'a> Prober<'a> {
    /// The columns of the selection's table that are not its keys, the nearest to the new column first.
    pub fn columns(&self) -> impl Iterator<Item = &'a Profile<'a>> + use<'a> {
        let Selection { table, keys, .. } = self.selection;
        let all = self.round.catalog.columns(*table);
        let in_turn = (0..all.len()).map(move |at| &all[if table.is_none() { all.len() - 1 - at } else { at }]);
        in_turn.filter(|column| keys.iter().all(|key| key.other != column.cell()))
    }

    /// Whether it is the whole of a table, and so the same from every row.
    pub fn is_whole_table(&self) -> bool {
        self.selection.keys.is_empty() && self.selection.reach == Reach::All
    }

    /// The rows that all the probed rows reach together.
    pub fn reached(&self) -> usize {
        self.members.iter().flatten().map(|rows| rows.len()).sum()
    }

    /// The members of the probed rows. Those that several of them share come once.
    pub fn groups(&self) -> Vec<&'a [u32]> {
        let mut groups: Vec<&[u32]> = self.members.iter().flatten().copied().collect();
        groups.sort_unstable_by_key(|rows| (rows.as_ptr(), rows.len()));
        groups.dedup_by_key(|rows| rows.as_ptr_range());
        groups
    }

    /// Takes so many visits for each row of the [`Self::groups`], if they are left.
    pub fn affords_each_member(&self, visits: usize) -> bool {
        self.round.visits.afford(visits * self.groups().iter().map(|rows| rows.len()).sum::<usize>())
    }

    fn cost(&self, of_summary: u32) -> u32 {
        self.selection.cost + of_summary + self.only.map_or(0, |_| bounds::FILTER_COST)
    }

    /// Whether this is the round for summaries that cost so much.
    pub fn is_due(&self, cost: u32) -> bool {
        self.round.costs.contains(&self.cost(cost))
    }

    /// The same, for summaries that give numbers.
    pub fn wants_numbers(&self, cost: u32) -> bool {
        self.is_due(cost) && self.round.targets.have_a_use_for(bits(self.cost(cost), None))
    }

    /// A value of each probed row's members. Rows with the same members share the work. `None` if that is too much.
    pub fn each<T: Copy>(&self, of_members: impl Fn(&[u32]) -> T) -> Option<Vec<Option<T>>> {
        let mut values: Vec<Option<T>> = Vec::with_capacity(self.members.len());
        let place = |rows: &Option<&[u32]>| rows.map(<[u32]>::as_ptr_range);
        for (at, rows) in self.members.iter().enumerate() {
            values.push(match self.members[..at].iter().position(|earlier| place(earlier) == place(rows)) {
                Some(earlier) => values[earlier],
                None if self.round.visits.afford(bounds::VISITS_OF_A_CELL + rows.map_or(0, <[u32]>::len)) => {
                    rows.map(&of_members)
                }
                None => return None,
            });
        }
        Some(values)
    }

    fn derived(selection: &Selection, only: Option<&Predicate>, summary: Summary) -> Derived {
        let Selection { table, keys, reach, .. } = selection;
        Derived::Rows(Query { only: only.cloned(), ..Query::new(*table, keys.clone(), reach.clone(), summary) })
    }

    fn keep(&mut self, summary: impl FnOnce() -> Summary, cost: u32, borne_out: Option<(Evidence, u32)>) {
        let (selection, only, cost) = (self.selection, self.only, self.cost(cost));
        self.findings.keep(|| Self::derived(selection, only, summary()), cost, borne_out);
    }

    fn note(&mut self, summary: impl Fn() -> Summary, of: Option<&Profile>, kind: Kind, cost: u32, numbers: Vec<f64>) {
        let (selection, only, bits) = (self.selection, self.only, bits(self.cost(cost), of));
        let about = of.filter(|_| selection.table.is_none()).map(|column| column.index);
        if bits <= self.round.targets.most_bits {
            let derived = || Self::derived(selection, only, summary());
            self.findings.note(numbers, bits, |numbers| Figure { derived: derived(), kind, numbers, bits, about });
        }
    }

    /// Offers a summary that computes a number, perhaps `of` a column.
    pub fn try_number(
        &mut self,
        summary: impl Fn() -> Summary,
        of: Option<&Profile>,
        cost: u32,
        number: impl Fn(&[u32]) -> f64,
    ) {
        let Some(numbers) = self.wants_numbers(cost).then(|| self.each(number)).flatten() else { return };
        let numbers: Vec<f64> = numbers.into_iter().map(|number| number.unwrap_or(f64::NAN)).collect();
        if !self.is_whole_table() {
            self.keep(&summary, cost, self.round.targets.show_among_text(&numbers));
        }
        self.note(summary, of, Kind::PLAIN_NUMBER, cost, numbers);
    }

    /// Offers a summary that is a column's cell, in one row for each probed row.
    pub fn try_cell(&mut self, summary: impl Fn() -> Summary, column: &Profile, cost: u32, rows: &[Option<u32>]) {
        let Round { targets, visits, .. } = self.round;
        if !self.is_due(cost) || !visits.afford(rows.len() * bounds::VISITS_OF_A_CELL) {
            return;
        }
        let text = |at: usize| rows[at].map_or("", |row| column.texts.get(row as usize));
        let is_own_cell = |at: usize| self.selection.table.is_none() && text(at) == column.texts.get(targets.rows[at]);
        let is_copy = (0..targets.known()).all(is_own_cell) && !targets.are_copies();
        if !is_copy && !self.is_whole_table() {
            self.keep(&summary, cost, targets.show_cells((self.selection.table, column), rows));
        }
        if column.is_ordered()
            && !(0..rows.len()).all(is_own_cell)
            && bits(self.cost(cost), Some(column)) <= targets.most_bits
        {
            let is_short = column.texts.len() <= bounds::SMALL_SELECTION;
            let numbers = match is_short.then(|| column.floats(visits)).flatten() {
                Some(all) => rows.iter().map(|row| row.map_or(f64::NAN, |row| all[row as usize])).collect(),
                None => floats_of(column.kind, (0..rows.len()).map(text)),
            };
            self.note(summary, Some(column), column.kind, cost, numbers);
        }
    }

    /// Offers a summary with these texts, of which some may be amounts in a table's `kind`.
    pub fn try_texts(&mut self, summary: impl Fn() -> Summary, kind: Option<Kind>, cost: u32, texts: &[&str]) {
        let values: Vec<Value> =
            texts.iter().take(self.round.targets.known()).map(|text| Value::of_text(text)).collect();
        self.keep(&summary, cost, self.round.targets.show(&values));
        if let Some(kind) = kind {
            self.note(summary, None, kind, cost, floats_of(kind, texts.iter().copied()));
        }
    }
}

/// What a formula pays for a context column of some cost, beside the choice of the column that it is made `of`.
pub fn bits(cost: u32, of: Option<&Profile>) -> f64 {
    bounds::BITS_OF_CONTEXT + bounds::BITS_OF_A_COST * f64::from(cost) + of.map_or(1.0, |column| column.bits)
}
