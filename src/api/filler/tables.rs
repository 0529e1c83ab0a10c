//! Changing a filler's tables. The rule is carried over, where the columns are the same.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::export;
use super::object::Filler;
use crate::api::program::Program;
use crate::api::table::{Table, with_table};
use crate::budget::{Budget, Cancel};
use crate::context::compute::Computed;
use crate::error::{Error, ErrorKind, Result};
use crate::features::ranking::Source;
use crate::fill::edits::{Edits, Entry};
use crate::fill::learned::{Learned, Progress, Weighed};
use crate::fill::overview::Overview;
use crate::fill::proposal::Proposal;
use crate::fill::rule::{Input, Rule, seen};
use crate::fill::sources::Kept;
use crate::model::judge::Verdict;
use crate::table::workbook::Workbook;

impl Filler {
    /// Adds a table that rules may look into, or replaces the one of this name.
    pub fn add_table(&mut self, name: &str, table: &Table) -> Result<()> {
        let mut changed = self.clone();
        changed.book = with_table(&self.book, name, table)?;
        changed.carry_over(&self.shown.program, self.columns_that_hold_in(&changed.book), self.cancel.as_ref())?;
        *self = changed;
        Ok(())
    }

    /// Puts an edited table in the place of its own, and keeps what was typed and rejected.
    ///
    /// `moves` has for each old row its index in the new table, or `None` if it is gone. Without it, every row keeps its
    /// index, and it is an error if a row that was told about is beyond the new table. Until the next learning the
    /// confidence is 0, and the rule goes on filling if the columns have the same names in the same order. What it
    /// reads of other rows is computed within the time budget, or else the [standing](Self::standing) says so.
    pub fn replace_table(&mut self, table: &Table, moves: Option<&[Option<usize>]>) -> Result<()> {
        if let Some(moves) = moves {
            check_moves(moves, self.rows(), table.rows())?;
        }
        let moved = |entries: &[Entry]| -> Vec<(usize, String)> {
            let place = |row: usize| moves.map_or(Some(row), |moves| moves[row]);
            entries.iter().filter_map(|(row, text)| Some((place(*row)?, text.to_string()))).collect()
        };
        let mut changed = self.clone();
        changed.book.own = table.0.clone();
        changed.kept = Kept::default();
        let columns = self.edits.columns.clone().unwrap_or_default();
        changed.tell_again(&moved(&self.edits.typed), &moved(&self.edits.rejected), &columns, &self.book.own.names)?;
        changed.overview = Arc::new(Overview::of(&table.0));
        changed.carry_over(&self.shown.program, Vec::new(), self.cancel.as_ref())?;
        *self = changed;
        Ok(())
    }

    /// Takes these tables and edits in the place of its own. Its learnings are kept if the tables are the very same.
    pub(crate) fn retell(
        &mut self,
        book: &Workbook,
        typed: &[(usize, String)],
        rejected: &[(usize, String)],
        columns: &[usize],
        cancel: Option<&Cancel>,
    ) -> Result<()> {
        let known = self.columns_that_hold_in(book);
        let is_own_same = Arc::ptr_eq(&book.own, &self.book.own);
        let tables =
            |book: &Workbook| Vec::from_iter(book.others.iter().map(|(name, grid)| (name.clone(), Arc::as_ptr(grid))));
        let is_same = is_own_same && tables(book) == tables(&self.book);
        self.book = book.clone();
        if !is_own_same {
            (self.kept, self.overview) = (Kept::default(), Arc::new(Overview::of(&book.own)));
        }
        self.tell_again(typed, rejected, columns, &book.own.names)?;
        if is_same { Ok(()) } else { self.carry_over(&self.shown.program.clone(), known, cancel) }
    }

    /// Replaces the edits. `columns` are places among `names`.
    pub(super) fn tell_again(
        &mut self,
        typed: &[(usize, String)],
        rejected: &[(usize, String)],
        columns: &[usize],
        names: &[String],
    ) -> Result<()> {
        self.edits =
            Edits { is_row_by_row: self.edits.is_row_by_row, name: self.edits.name.clone(), ..Edits::default() };
        rejected.iter().try_for_each(|(row, output)| self.reject(*row, output))?;
        typed.iter().try_for_each(|(row, output)| self.set_output(*row, output))?;
        let found = columns
            .iter()
            .filter(|&&column| column < names.len())
            .filter_map(|&column| self.book.own.find(names, column));
        let found: Vec<usize> = found.collect();
        if found.is_empty() && !columns.is_empty() {
            return Err(Error::invalid("the table has none of the chosen columns"));
        }
        self.choose_columns(&found)
    }

    /// The context columns of its rules that are the same in another workbook.
    pub(super) fn columns_that_hold_in(&self, book: &Workbook) -> Vec<Arc<Computed>> {
        let is_same = |table: Option<u16>| std::ptr::eq(self.book.table(table), book.table(table));
        let is_there = |table: Option<u16>| table.is_none_or(|table| usize::from(table) < book.others.len());
        let holds = |column: &&Arc<Computed>| {
            is_same(None) && column.derived.queries().all(|query| is_there(query.table) && is_same(query.table))
        };
        let inputs = self.learned.rules.iter().flat_map(|weighed| &weighed.proposal.rule.inputs);
        inputs.filter_map(Input::context).filter(holds).cloned().collect()
    }

    /// Forgets its learnings, and shows this program's rule if that suits the tables. Its context columns are computed within
    /// the time budget, unless they are `known`, and the standing says if they were not.
    pub(super) fn carry_over(
        &mut self,
        program: &Program,
        mut known: Vec<Arc<Computed>>,
        cancel: Option<&Cancel>,
    ) -> Result<()> {
        let learned = match export::rule(&self.book, program, &mut known, &Budget::new(self.options.timeout, cancel)) {
            Ok(rule) => self.with_only(rule, 0.0),
            Err(error) if error.kind() == ErrorKind::Timeout => {
                Learned { progress: Progress::OutOfTime, ..Learned::default() }
            }
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {
                Learned { left_out: Some("the rule is too much work on tables of this size"), ..Learned::default() }
            }
            Err(error) => return Err(error),
        };
        self.show_only(learned);
        Ok(())
    }

    /// A learning of its present edits that has just this rule. One that fits no typed row has lost its ground.
    pub(super) fn with_only(&self, rule: Option<Rule>, confidence: f64) -> Learned {
        let verdict = Verdict { right: confidence.max(f64::MIN_POSITIVE), rows_right: 1.0, junk: 0.0 };
        match rule.map(|rule| self.weighed(rule, &self.edits, verdict)) {
            Some(weighed) if weighed.exceptions.len() < self.edits.typed.len() => Learned {
                edits: self.edits.clone(),
                rules: vec![weighed],
                has_rule: true,
                confidence,
                ..Learned::default()
            },
            _ => Learned::default(),
        }
    }

    /// Of a rule that no learning has just found.
    pub(super) fn weighed(&self, rule: Rule, edits: &Edits, verdict: Verdict) -> Weighed {
        let outputs = rule.outputs(&self.book.own, edits.typed.iter().map(|(row, _)| *row));
        let exceptions = (0..outputs.len()).filter(|&at| seen(&outputs[at]) != &*edits.typed[at].1).collect();
        Weighed { proposal: Proposal::assembled(rule, Source::Saved, 0), verdict, exceptions, lacks_a_case: false }
    }

    pub(super) fn show_only(&mut self, learned: Learned) {
        self.shown = export::bound(&self.book, &self.overview, &learned);
        self.shown_before = self.shown.clone();
        (self.learned, self.earlier) = (Arc::new(learned), Vec::new());
    }
}

fn check_moves(moves: &[Option<usize>], old_rows: usize, new_rows: usize) -> Result<()> {
    if moves.len() != old_rows {
        return Err(Error::invalid(format!(
            "there are {} move(s), but the old table has {old_rows} row(s)",
            moves.len()
        )));
    }
    let mut taken = FxHashSet::default();
    for &row in moves.iter().flatten() {
        if row >= new_rows {
            return Err(Error::invalid(format!("a row moves to index {row}, but the new table has {new_rows} row(s)")));
        }
        if !taken.insert(row) {
            return Err(Error::invalid(format!("two rows move to index {row}")));
        }
    }
    Ok(())
}
