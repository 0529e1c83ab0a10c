//! What a filler gives back. All of it is from the last learning, but for what has been typed or rejected since.

use rustc_hash::FxHashSet;

use super::object::Filler;
use crate::api::doubts::Doubt;
use crate::api::program::Program;
use crate::api::ranking::Exception;
use crate::api::table::Bound;
use crate::bounds;
use crate::budget::{Budget, Cancel};
use crate::error::Result;
use crate::explain::origins::{Origin, origins};
use crate::fill::complete;
use crate::fill::doubting::Inspection;
use crate::fill::edits::{Edits, Entry};
use crate::fill::rule::seen;
use crate::formula::placed::Place;
use crate::formula::{self, Formula};
use crate::limits::{self, MAX_CELL_BYTES};
use crate::rank::doubts::{Quota, least_doubt};
use crate::run::Machine;
use crate::table::workbook::Workbook;

impl Filler {
    /// The number of rows in its table.
    pub fn rows(&self) -> usize {
        self.book.own.rows()
    }

    /// A cell of its table.
    pub fn cell(&self, row: usize, column: usize) -> Result<&str> {
        self.check_row(row)?;
        self.check_column(column)?;
        Ok(self.book.own.columns[column].get(row))
    }

    /// What was typed, or else what the last learning gives. `None` if there is neither, or if that value is rejected.
    pub fn output(&self, row: usize) -> Result<Option<String>> {
        self.check_row(row)?;
        match self.edits.typed(row) {
            Some(typed) => Ok(Some(typed.to_owned())),
            None => {
                Ok(self.shown.run(&mut Machine::default(), row)?.filter(|output| !self.edits.is_rejected(row, output)))
            }
        }
    }

    /// The output of every row.
    pub fn outputs(&self) -> Result<Vec<Option<String>>> {
        let mut machine = Machine::default();
        let mut outputs = (0..self.rows()).map(|row| self.shown.run(&mut machine, row)).collect::<Result<Vec<_>>>()?;
        for (row, output) in self.overrides() {
            outputs[row] = output.map(str::to_owned);
        }
        Ok(outputs)
    }

    /// The rows that do not show the program's output, in order: those that are typed, and those where it is rejected.
    pub(crate) fn overrides(&self) -> Vec<(usize, Option<&str>)> {
        let mut machine = Machine::default();
        let mut overrides: Vec<_> = self.edits.typed.iter().map(|(row, output)| (*row, Some(&**output))).collect();
        for (row, value) in &self.edits.rejected {
            if self.shown.run(&mut machine, *row).is_ok_and(|output| output.as_deref() == Some(value)) {
                overrides.push((*row, None));
            }
        }
        overrides.sort_by_key(|(row, _)| *row);
        overrides.dedup_by_key(|(row, _)| *row);
        overrides
    }

    /// What each rule that the last learning weighed gives on every row, the best first.
    #[cfg(feature = "cli")]
    pub(crate) fn outputs_of_each_rule(&self) -> Vec<Vec<Option<String>>> {
        self.learned.rules.iter().map(|weighed| weighed.proposal.rule.outputs(&self.book.own, 0..self.rows())).collect()
    }

    pub(crate) fn book(&self) -> &Workbook {
        &self.book
    }

    pub(crate) fn bound(&self) -> &Bound {
        &self.shown
    }

    /// The rows whose outputs were typed, in the order in which they were.
    pub fn typed_rows(&self) -> Vec<usize> {
        self.edits.typed.iter().map(|(row, _)| *row).collect()
    }

    /// The chance, from 0 to 1, that every row is right. It is 0 where there is no rule.
    pub fn confidence(&self) -> f64 {
        self.learned.confidence
    }

    /// The untyped row that the person should look at next. `None` once the column can be trusted, or every row is typed.
    pub fn question(&self) -> Option<usize> {
        let typed: FxHashSet<usize> = self.typed_rows().into_iter().collect();
        self.question_among(|row| !typed.contains(&row))
    }

    pub(crate) fn question_among(&self, is_open: impl Fn(usize) -> bool) -> Option<usize> {
        if self.learned.questions.is_empty() && self.learned.confidence >= bounds::LIKELY_ENOUGH {
            return None;
        }
        self.learned.questions.iter().copied().chain(0..self.rows()).find(|&row| is_open(row))
    }

    /// The likeliest whole output for a row that begins with `prefix`, if there is one. It needs no example.
    pub fn complete(&self, row: usize, prefix: &str, cancel: Option<&Cancel>) -> Result<Option<String>> {
        self.check_row(row)?;
        limits::check("the prefix", prefix.len(), MAX_CELL_BYTES, "bytes")?;
        Budget::until_cancelled(cancel).check()?;
        self.with_job(&self.edits, self.budget(cancel), |job| complete::complete(job, &self.learned, row, prefix))
    }

    /// The different outputs that the learned rules give a row, each with its share of their probability. The shown rule's
    /// comes first, and then the likeliest. None is rejected.
    pub fn alternatives(&self, row: usize) -> Result<Vec<(String, f64)>> {
        self.check_row(row)?;
        let total: f64 = self.learned.rules.iter().map(|weighed| weighed.verdict.right).sum();
        let mut found: Vec<(String, f64)> = Vec::new();
        for weighed in &self.learned.rules {
            let share = weighed.verdict.right / total.max(f64::MIN_POSITIVE);
            let output = weighed.proposal.rule.output(&self.book.own, row);
            let Some(output) = output.filter(|output| !self.edits.is_rejected(row, output)) else { continue };
            match found.iter_mut().find(|(other, _)| *other == output) {
                Some((_, sum)) => *sum += share,
                None => found.push((output, share)),
            }
        }
        if let Some(others) = found.get_mut(1..) {
            others.sort_by(|a, b| b.1.total_cmp(&a.1));
        }
        Ok(found)
    }

    /// The untyped rows whose outputs the last learning changed, in order. No output and a blank count as the same. It
    /// reads every row.
    pub fn changed_rows(&self) -> Vec<usize> {
        let typed: FxHashSet<usize> = self.typed_rows().into_iter().collect();
        let mut machine = Machine::default();
        let mut is_changed = |row: &usize| {
            let [before, after] =
                [&self.shown_before, &self.shown].map(|bound| bound.run(&mut machine, *row).unwrap_or_default());
            seen(&before) != seen(&after)
        };
        (0..self.rows()).filter(|row| !typed.contains(row) && is_changed(row)).collect()
    }

    /// The program that gives the outputs, with the table's names. Its description is the filler's. Without a rule, it
    /// knows only the typed rows.
    pub fn program(&self) -> Program {
        self.shown.program.clone()
    }

    /// The typed rows that the rule does not reproduce, which may be slips.
    pub fn exceptions(&self) -> Vec<Exception> {
        self.exceptions_among(|_| true)
    }

    pub(crate) fn exceptions_among(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<Exception> {
        let Some(shown) = self.learned.shown() else { return Vec::new() };
        let typed = shown.exceptions.iter().map(|&at| &self.learned.edits.typed[at]);
        let typed: Vec<&Entry> = typed.filter(|(row, _)| is_wanted(*row)).collect();
        let outputs = shown.proposal.rule.outputs(&self.book.own, typed.iter().map(|(row, _)| *row));
        let each = typed.into_iter().zip(outputs);
        each.map(|((row, typed), output)| Exception::new(*row, typed, output.unwrap_or_default())).collect()
    }

    /// Up to `most` untyped rows that are worth checking, the most doubtful first. It reads every row.
    pub fn doubts(&self, most: usize, cancel: Option<&Cancel>) -> Result<Vec<Doubt>> {
        let typed: FxHashSet<usize> = self.typed_rows().into_iter().collect();
        self.doubts_among((0..self.rows()).filter(|row| !typed.contains(row)), most, cancel)
    }

    pub(crate) fn doubts_among(
        &self,
        rows: impl Iterator<Item = usize>,
        most: usize,
        cancel: Option<&Cancel>,
    ) -> Result<Vec<Doubt>> {
        if !self.learned.has_rule {
            return Ok(Vec::new());
        }
        let quota = Quota { most, floor: least_doubt(self.learned.shown().map(|shown| shown.verdict)) };
        let edits: &Edits = &self.learned.edits;
        let doubted = self.with_job(edits, self.budget(cancel), |job| {
            Inspection::new(job, &self.learned)?.most_doubtful(rows, quota)
        })?;
        Ok(doubted.into_iter().map(Doubt::from).collect())
    }

    /// Which part of which of a row's own cells gave each part of its output, or `None` if it has no output. What comes
    /// from other rows and tables has no origin, and nor has a typed output that the rule does not give.
    pub fn origins(&self, row: usize) -> Result<Option<Vec<Origin>>> {
        let Some(output) = self.output(row)? else { return Ok(None) };
        if self.shown.run(&mut Machine::default(), row)? != Some(output) {
            return Ok(Some(Vec::new()));
        }
        let mut origins = origins(self.shown.program.expr(), &self.shown.cells(row));
        origins.retain(|origin| origin.column < self.book.own.width());
        Ok(Some(origins))
    }

    /// A spreadsheet formula for the table's first row, which gives its program's output on every row when it is filled
    /// down. `places` say where the table is, and each other table that the program reads. The workbook's dates count from
    /// 1900 unless it has `dates_from_1904`.
    ///
    /// It fails with [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported), and names the cause, if there is none.
    pub fn formula(&self, places: &[Place], dates_from_1904: bool, cancel: Option<&Cancel>) -> Result<Formula> {
        let context: Vec<_> = self.shown.context.iter().map(|column| column.derived.clone()).collect();
        let budget = Budget::until_cancelled(cancel);
        formula::write_placed(self.shown.program.expr(), &context, &self.book, places, dates_from_1904, &budget)
    }
}
