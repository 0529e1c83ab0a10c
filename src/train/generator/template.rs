//! A small notation for what a column's rows look like.
//!
//! `{kind}` is an atom. `{=…}` makes one field of several. `{?…}` is optional. `{/a¦b}` is one alternative for the
//! whole column, and `{~a¦b}` one for each row. `{*…}` repeats from none to three times.

use std::ops::Range;

use fastrand::Rng;

use super::atoms;
use super::dice::{Dice, chance, one_of, pick};

pub struct Template {
    text: String,
    seed: u64,
    /// Whether optional parts and row-wise alternatives vary at all in this column.
    irregular: bool,
}

/// A field is known by its place in the template.
pub type FieldId = usize;

/// One row, and where its fields lie.
#[derive(Default)]
pub struct Record {
    pub text: String,
    fields: Vec<(FieldId, Range<usize>)>,
}

impl Record {
    pub fn span(&self, field: FieldId) -> Option<Range<usize>> {
        self.fields.iter().find(|(id, _)| *id == field).map(|(_, span)| span.clone())
    }

    pub fn get(&self, field: FieldId) -> Option<&str> {
        self.span(field).map(|span| &self.text[span])
    }

    pub fn ids(&self) -> impl Iterator<Item = FieldId> {
        self.fields.iter().map(|(id, _)| *id)
    }

    /// Whether another field lies inside this one.
    pub fn nests(&self, field: FieldId) -> bool {
        let Some(outer) = self.span(field) else { return false };
        self.fields.iter().any(|(id, inner)| *id > field && outer.start <= inner.start && inner.end <= outer.end)
    }

    /// The text without a field and the separator before it, or after it if it is the first.
    pub fn without(&self, field: FieldId) -> String {
        let Some(span) = self.span(field) else { return self.text.clone() };
        let before = self.fields.iter().map(|(_, other)| other.end).filter(|&end| end <= span.start).max();
        let after = self.fields.iter().map(|(_, other)| other.start).filter(|&start| start >= span.end).min();
        let cut = before.map_or(0..after.unwrap_or(span.end), |before| before..span.end);
        [&self.text[..cut.start], &self.text[cut.end..]].concat()
    }
}

impl Template {
    pub fn new(rng: &mut Rng, text: &str) -> Self {
        Self { text: text.into(), seed: rng.u64(..), irregular: chance(rng, 65) }
    }

    /// One of the templates between bars, whose optional parts vary from row to row.
    pub fn any_of(rng: &mut Rng, alternatives: &str) -> Self {
        let text = one_of(rng, alternatives);
        Self::new(rng, text).irregular()
    }

    pub fn irregular(self) -> Self {
        Self { irregular: true, ..self }
    }

    pub fn record(&self, row: &mut Rng) -> Record {
        let mut record = Record::default();
        self.write(0..self.text.len(), row, &mut record);
        record
    }

    /// A column's worth.
    pub fn records(&self, rng: &mut Dice) -> Vec<Record> {
        (0..rng.rows).map(|_| self.record(rng)).collect()
    }

    pub fn text(&self, row: &mut Rng) -> String {
        self.record(row).text
    }

    /// A row with `value` in the place of `@`.
    pub fn around(&self, row: &mut Rng, value: &str) -> String {
        self.text(row).replacen('@', value, 1)
    }

    /// The places in `range` of `mark`, outside any braces.
    fn top_level(&self, range: Range<usize>, mark: char) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        self.text[range.clone()].char_indices().filter_map(move |(at, c)| {
            let found = depth == 0 && c == mark;
            depth += i32::from(c == '{') - i32::from(c == '}');
            found.then_some(range.start + at)
        })
    }

    fn write(&self, mut range: Range<usize>, row: &mut Rng, record: &mut Record) {
        while let Some(open) = self.text[range.clone()].find('{').map(|at| range.start + at) {
            record.text.push_str(&self.text[range.start..open]);
            let close = self.top_level(open + 1..range.end, '}').next().expect("a template's braces match");
            let mut task = Rng::with_seed(self.seed ^ open as u64).fork();
            let inner = open + 2..close;
            let start = record.text.len();
            match self.text.as_bytes()[open + 1] {
                b'?' => {
                    let shares: &[u32] = if self.irregular { &[0, 25, 50, 65, 80, 100] } else { &[0, 100] };
                    if chance(row, pick(&mut task, shares)) {
                        self.write(inner, row, record);
                    }
                }
                b'*' => (0..row.u8(..4)).for_each(|_| self.write(inner.clone(), row, record)),
                mark @ (b'/' | b'~') => {
                    let bars: Vec<usize> = self.top_level(inner.clone(), '¦').collect();
                    let index = if mark == b'~' && self.irregular { &mut *row } else { &mut task }.usize(..=bars.len());
                    let from = if index == 0 { inner.start } else { bars[index - 1] + '¦'.len_utf8() };
                    self.write(from..bars.get(index).copied().unwrap_or(close), row, record);
                }
                b'=' => {
                    self.write(inner, row, record);
                    record.fields.push((open, start..record.text.len()));
                }
                _ => {
                    let kind = &self.text[open + 1..close];
                    record.text.push_str(&atoms::atom(kind, &mut task, row));
                    if !matches!(kind, "gap" | "key" | "Key") {
                        record.fields.push((open, start..record.text.len()));
                    }
                }
            }
            range.start = close + 1;
        }
        record.text.push_str(&self.text[range]);
    }
}
