//! What one learning, or one completion, works with.

use rustc_hash::FxHashSet;

use super::edits::Edits;
use super::overview::Overview;
use super::rule::{Input, Rule, cells, seen};
use crate::bounds;
use crate::budget::Budget;
use crate::model::doubter::Doubter;
use crate::model::network::Network;
use crate::rank::judging::Judging;
use crate::rank::stray_rows::{self, are_strays, is_blank_row};
use crate::table::grid::Grid;
use crate::table::texts::is_blank;
use crate::table::workbook::Workbook;
use crate::text::keys::Keys;
use crate::values::kind::Kind;

/// A row with its output.
pub type Example<'a> = (usize, &'a str);

#[derive(Clone, Copy)]
pub struct Networks<'a> {
    pub search: &'a Network,
    /// These two may be another model's, on another device.
    pub judge: &'a dyn Judging,
    pub doubter: &'a Doubter,
}

pub struct Job<'a> {
    pub book: &'a Workbook,
    pub overview: &'a Overview,
    pub edits: &'a Edits,
    pub networks: Networks<'a>,
    /// That of the searches. What comes after them can only be cancelled.
    pub budget: Budget,
    pub examples: Vec<Example<'a>>,
    /// The surveyed rows that are not typed, in order, each with its weight.
    pub survey: Vec<(usize, f64)>,
    /// The overview's stray blank rows, in order. They are not surveyed.
    pub stray_rows: Vec<usize>,
    /// The own columns that may be read.
    pub readable: Vec<usize>,
}

impl<'a> Job<'a> {
    pub fn new(
        book: &'a Workbook,
        overview: &'a Overview,
        edits: &'a Edits,
        networks: Networks<'a>,
        budget: Budget,
    ) -> Self {
        let table = &book.own;
        let examples: Vec<Example> = edits.typed.iter().map(|(row, output)| (*row, &**output)).collect();
        let typed: FxHashSet<usize> = examples.iter().map(|(row, _)| *row).collect();
        let is_blank_at = |row: usize| is_blank_row(table.columns.iter().map(|column| column.get(row)));
        let mut blank: Vec<usize> =
            overview.survey.iter().map(|(row, _)| *row).filter(|&row| is_blank_at(row)).collect();
        let is_shown = examples.iter().any(|&(row, _)| is_blank_at(row));
        if !are_strays(blank.len(), overview.survey.len(), is_shown) {
            blank.clear();
        }
        let is_surveyed = |row: &usize| !typed.contains(row) && blank.binary_search(row).is_err();
        let survey = overview.survey.iter().copied().filter(|(row, _)| is_surveyed(row)).collect();
        // A column that is filled only beside the examples holds their outputs or notes on them.
        let is_of_use = |column: &usize| {
            let beside_examples =
                || examples.iter().filter(|(row, _)| !is_blank(table.columns[*column].get(*row))).count();
            let filled = overview.filled[*column];
            filled > examples.len() || filled > beside_examples() || examples.len() == table.rows()
        };
        let chosen = edits.columns.clone().unwrap_or_else(|| (0..table.width()).collect());
        let readable = chosen.into_iter().filter(is_of_use).collect();
        Self { book, overview, edits, networks, budget, examples, survey, stray_rows: blank, readable }
    }

    pub fn table(&self) -> &'a Grid {
        &self.book.own
    }

    pub fn surveyed_rows(&self) -> impl Iterator<Item = usize> {
        self.survey.iter().map(|(row, _)| *row)
    }

    pub fn own_inputs(&self) -> Vec<Input> {
        self.readable.iter().copied().map(Input::Own).collect()
    }

    pub fn kind_of_outputs(&self) -> Kind {
        let outputs = self.examples.iter().take(bounds::WORKING_EXAMPLES).map(|(_, output)| *output);
        let filled: Vec<&str> = outputs.filter(|output| !output.is_empty()).collect();
        Kind::of(&filled, self.table().habits(), &mut Keys::default())
    }

    pub fn may_read(&self, input: &Input) -> bool {
        let is_readable = |column: &usize| self.readable.binary_search(column).is_ok();
        match input {
            Input::Own(column) => is_readable(column),
            Input::Context(_) if self.edits.is_row_by_row => false,
            Input::Context(column) => column.derived.own_columns(self.table().width()).iter().all(is_readable),
        }
    }

    /// The places among `examples` of those that a rule does not reproduce.
    pub fn misses(&self, rule: &Rule, examples: &[Example]) -> Vec<usize> {
        let outputs = rule.outputs(self.table(), examples.iter().map(|(row, _)| *row));
        (0..examples.len()).filter(|&index| seen(&outputs[index]) != examples[index].1).collect()
    }

    /// A rule with a test that leaves the stray rows blank, if it needs one. A rule that reads other rows may mean them.
    pub fn guarded(&self, rule: &Rule) -> Option<Rule> {
        self.stray_rows.first().filter(|_| rule.inputs.iter().all(|input| input.context().is_none()))?;
        let inputs = self.own_inputs();
        let rows = self.examples.iter().map(|(row, _)| *row).chain(self.surveyed_rows());
        let rows: Vec<Vec<&str>> = rows.map(|row| cells(&inputs, self.table(), row)).collect();
        let guarded = stray_rows::guarded(&rule.over(&inputs), &rows.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        Some(Rule::new(&guarded, &inputs))
    }

    /// The first untyped row for which a rule gives a value that was rejected.
    pub fn defied(&self, rule: &Rule) -> Option<usize> {
        let outputs = rule.outputs(self.table(), self.edits.rejected.iter().map(|(row, _)| *row));
        let mut each = self.edits.rejected.iter().zip(&outputs);
        each.find(|((row, value), output)| seen(output) == &**value && self.edits.typed(*row).is_none())
            .map(|((row, _), _)| *row)
    }

    /// Up to `most` own columns whose words stand in these outputs, those with the most first.
    pub fn columns_shown_by(&self, examples: &[Example], most: usize) -> Vec<Input> {
        let head = |text: &str| text[..text.floor_char_boundary(bounds::COMPARED_CHARACTERS)].to_lowercase();
        let outputs: Vec<String> =
            examples.iter().take(bounds::PROBED_EXAMPLES).map(|(_, output)| head(output)).collect();
        let mut scored = Vec::new();
        for &column in &self.readable {
            let mut score = 0;
            for ((row, _), output) in examples.iter().zip(&outputs) {
                let cell = head(self.table().columns[column].get(*row));
                let words = cell.split(|c: char| !c.is_alphanumeric()).filter(|word| output.contains(word));
                score += words.map(str::len).sum::<usize>();
                let last_word = output.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
                score += if cell.contains(last_word) { last_word.len() } else { 0 };
            }
            if score > 0 {
                scored.push((std::cmp::Reverse(score), column));
            }
        }
        scored.sort_unstable();
        scored.into_iter().take(most).map(|(_, column)| Input::Own(column)).collect()
    }
}
