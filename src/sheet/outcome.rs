//! What one learning made of a new column.

use std::sync::Arc;

use super::cell::Value;
use super::format::Format;
use super::inputs::Input;
use super::notes::Report;
use super::stored::{ERROR_TEXT, Storer};
use super::tables::{Found, Located};
use crate::api::doubts::Doubt;
use crate::api::filler::Filler;
use crate::api::ranking::Exception;
use crate::api::table::Bound;
use crate::error::Result;
use crate::run::Machine;
use crate::table::texts::{Texts, is_blank};

/// Where a rule is from.
pub enum Source {
    Filler,
    /// For the strategies that a filler lacks. With its doubts, the most doubtful first.
    Synthesizer(Vec<Doubt>),
    Saved,
}

/// Its rows are counted as the table counts them.
pub struct Rule {
    pub bound: Bound,
    pub source: Source,
    pub exceptions: Vec<Exception>,
    pub storer: Storer,
    /// The columns that it reads.
    pub reads: Vec<Input>,
    /// For each of its program's columns, the grid's.
    pub wiring: Vec<Option<u32>>,
    /// It fills no row in which all of these are blank. There may be none.
    pub needed: Vec<Arc<Texts>>,
}

pub struct Outcome {
    pub found: Arc<Found>,
    /// It has been told the examples, and has learned from them unless the rule is from elsewhere.
    pub filler: Filler,
    /// None without an example.
    pub rule: Option<Rule>,
    pub report: Report,
    /// The columns that were left unread because they are only begun.
    pub unfinished: Vec<u32>,
}

impl Outcome {
    pub fn table(&self) -> &Located {
        self.found.own.as_ref().expect("a column was learned in a table")
    }
}

impl Rule {
    /// The first column that it reads in which a row has an error or an uncomputed formula, and that error.
    pub fn fault(&self, row: usize) -> Option<(&Input, Option<&str>)> {
        self.reads.iter().find_map(|input| {
            let at = input.column.faults.binary_search_by_key(&row, |(place, _)| *place).ok()?;
            Some((input, input.column.faults[at].1.as_deref()))
        })
    }

    /// Whether a row has nothing for it to read.
    pub fn is_idle(&self, row: usize) -> bool {
        !self.needed.is_empty() && self.needed.iter().all(|texts| is_blank(texts.get(row)))
    }

    /// The text that it gives a row without a fault.
    pub fn output(&self, machine: &mut Machine, row: usize) -> Result<Option<String>> {
        if self.is_idle(row) { Ok(None) } else { self.bound.run(machine, row) }
    }

    /// An error that it reads is passed on, also from another row or table. `is_rejected` is asked about its text.
    pub fn value(
        &self,
        machine: &mut Machine,
        row: usize,
        is_rejected: impl Fn(&str) -> bool,
    ) -> Result<(Value<'static>, &Format)> {
        let error = |text: &str| (Value::Error(text.to_owned().into()), self.storer.general());
        let nothing = (Value::Empty, self.storer.general());
        if let Some((_, fault)) = self.fault(row) {
            return Ok(fault.map_or(nothing, error));
        } else if self.bound.context.iter().any(|column| column.texts.get(row) == ERROR_TEXT) {
            return Ok(error(ERROR_TEXT));
        }
        Ok(self
            .output(machine, row)?
            .filter(|output| !is_rejected(output))
            .map_or(nothing, |output| self.storer.value(output)))
    }

    /// The first cell of a row that is unlike all that a saved rule was learned on.
    pub fn unfamiliar_cell(&self, row: usize) -> Option<&str> {
        let Source::Saved = self.source else { return None };
        let cells = self.bound.own.row(row);
        self.bound.program.unfamiliar_column(&cells).map(|column| cells[column])
    }
}
