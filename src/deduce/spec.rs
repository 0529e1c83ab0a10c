//! A specification: the text that a program must write on some rows of a sheet.

use super::rows::RowSet;
use super::sheet::Sheet;
use crate::budget::Timed;
use crate::text::keys::{OwnedText, Text};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Spec {
    /// By row. Empty for a row that is not labelled.
    outputs: Vec<OwnedText>,
    /// The rows that a program must fit.
    pub examples: RowSet,
    /// The rows whose output is known: in training, more than the examples.
    pub labelled: RowSet,
}

impl Spec {
    /// The sheet's own outputs.
    pub fn of_sheet(sheet: &Sheet) -> Timed<Self> {
        let mut outputs = Vec::new();
        for output in sheet.problem.outputs {
            sheet.check()?;
            outputs.push(OwnedText::new(*output));
        }
        Ok(Self { examples: sheet.examples, labelled: RowSet::first(outputs.len()), outputs })
    }

    /// What an operator wants of its argument on `rows`.
    pub fn inner<'a>(rows: RowSet, wanted: impl Fn(usize) -> &'a str) -> Self {
        let count = rows.iter().last().map_or(0, |last| last + 1);
        let outputs = (0..count).map(|row| OwnedText::new(if rows.contains(row) { wanted(row) } else { "" }));
        Self { outputs: outputs.collect(), examples: rows, labelled: rows }
    }

    /// One more than the last labelled row.
    pub fn height(&self) -> usize {
        self.outputs.len()
    }

    #[inline]
    pub fn str(&self, row: usize) -> &str {
        self.outputs[row].as_str()
    }

    #[inline]
    pub fn text(&self, row: usize) -> Text<'_> {
        self.outputs[row].view()
    }
}
