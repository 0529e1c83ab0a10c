//! Whether the outputs show a context column's values on the example rows.

use std::borrow::Cow;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::catalog::{Catalog, Profile};
use crate::bounds;
use crate::context::values::{holds_words, loose, whole_number};
use crate::lang::{Epoch, Layout, Notation};
use crate::table::texts::is_blank;
use crate::text::keys::Keys;
use crate::values::arithmetic::roughly;
use crate::values::kind::{Kind, whole_date};
use crate::values::number::numbers;

/// How values bear on the outputs, the plainest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// They are the outputs, but perhaps for their case or their layout.
    Same,
    /// Each stands in its output, or holds it.
    Within,
    /// So on some examples, and the others have a fallback.
    Mostly,
}

impl Evidence {
    fn cost(self) -> u32 {
        match self {
            Self::Same => 0,
            Self::Within => 2,
            Self::Mostly => 3,
        }
    }
}

/// A context column's value on one row. It is blank if it has neither a text nor a number.
pub struct Value<'a> {
    text: &'a str,
    /// Not a number if it is none. That of a date is its serial number.
    number: f64,
}

impl<'a> Value<'a> {
    pub fn of_text(text: &'a str) -> Self {
        Self { text, number: f64::NAN }
    }

    fn is_blank(&self) -> bool {
        self.number.is_nan() && is_blank(self.text)
    }
}

/// Not a number unless the text is a date.
fn serial(text: &str, layout: Layout, keys: &mut Keys) -> f64 {
    let number = whole_date(text, layout, keys).and_then(|stamp| Epoch::Serial1900.number(&stamp));
    number.map_or(f64::NAN, roughly)
}

/// A number in an output, and how far off a value may be that is written so.
#[derive(Clone, Copy)]
struct Shown {
    value: f64,
    slack: f64,
}

impl Shown {
    fn is(&self, value: f64) -> bool {
        (value - self.value).abs() <= self.slack
    }
}

struct Target<'a> {
    output: &'a str,
    loose: Cow<'a, str>,
    /// None if it is just a number, since formulas write those.
    numbers: Vec<Shown>,
    is_number: bool,
    /// Its serial numbers, if it is a date, with the month first and with the day first.
    days: [f64; 2],
    /// Whether it is one of the row's own cells.
    is_copy: bool,
}

/// How one value bears on one output, and whether it is blank.
type Fit = (Option<Evidence>, bool);

/// The rows that are probed: typed ones, then some that were passed over, and then some whose outputs are not known.
pub struct Targets<'a> {
    pub rows: Vec<usize>,
    /// The most that a figure may cost to be of use.
    pub most_bits: f64,
    typed: usize,
    each: Vec<Target<'a>>,
    /// By a cell, and a place among `each`.
    fits: RefCell<FxHashMap<(CellPlace, usize), Fit>>,
}

/// A table, a column and a row.
type CellPlace = (Option<u16>, usize, Option<u32>);

impl<'a> Targets<'a> {
    /// The first of `rows` have these `outputs`, of which so many were `typed`. With none, only figures are looked for.
    pub fn new(catalog: &Catalog, rows: &[usize], outputs: &[&'a str], typed: usize, most_bits: f64) -> Self {
        let mut keys = Keys::default();
        let mut each = Vec::new();
        for (&row, &output) in rows.iter().zip(outputs) {
            let (is_number, plain) = (whole_number(output, &mut keys).is_some(), loose(output));
            each.push(Target {
                output,
                numbers: if is_number { Vec::new() } else { shown_numbers(output, &mut keys) },
                is_number,
                days: [Layout::MonthFirst, Layout::DayFirst].map(|layout| serial(output, layout, &mut keys).floor()),
                is_copy: catalog.own.iter().any(|column| loose(column.texts.get(row)) == plain),
                loose: plain,
            });
        }
        Self { rows: rows.to_vec(), most_bits, typed, each, fits: RefCell::default() }
    }

    /// How many of the rows have outputs.
    pub fn known(&self) -> usize {
        self.each.len()
    }

    /// Whether a computed number that costs so much could be a figure, or stand in the outputs' text.
    pub fn have_a_use_for(&self, bits: f64) -> bool {
        bits <= self.most_bits || self.each.iter().any(|target| !target.numbers.is_empty())
    }

    /// Whether every output is one of its row's cells. That is no job, so the examples are likely not to show it all.
    pub fn are_copies(&self) -> bool {
        self.each[..self.typed].iter().all(|target| target.is_copy)
    }

    /// The separators that some output has.
    pub fn separators(&self) -> Vec<&'static str> {
        let mut found: Vec<&str> = Vec::new();
        for separator in [", ", "; ", " | ", " / ", " & ", ",", ";", "|", "/", "\n"] {
            let is_shown = self.each.iter().any(|target| target.output.contains(separator));
            if is_shown && found.iter().all(|longer| !longer.contains(separator)) {
                found.push(separator);
            }
        }
        found
    }

    /// How the outputs show these values, and what that costs.
    pub fn show(&self, values: &[Value]) -> Option<(Evidence, u32)> {
        self.judged(|at| self.each[at].fit(&values[at]))
    }

    /// The same for numbers, where the outputs have more than a number.
    pub fn show_among_text(&self, numbers: &[f64]) -> Option<(Evidence, u32)> {
        self.each.iter().find(|target| !target.numbers.is_empty())?;
        self.judged(|at| self.each[at].fit(&Value { text: "", number: numbers[at] }))
    }

    /// The same for a column's cells in some rows.
    pub fn show_cells(
        &self,
        (table, column): (Option<u16>, &Profile),
        rows: &[Option<u32>],
    ) -> Option<(Evidence, u32)> {
        let fit = |at: usize| {
            let (text, keys) = (rows[at].map_or("", |row| column.texts.get(row as usize)), &mut Keys::default());
            let number = match column.kind {
                Kind::Date { layout, .. } => serial(text, layout, keys),
                Kind::Amount { .. } => whole_number(text, keys).map_or(f64::NAN, roughly),
                _ => f64::NAN,
            };
            self.each[at].fit(&Value { text, number })
        };
        self.judged(|at| {
            *self.fits.borrow_mut().entry(((table, column.index, rows[at]), at)).or_insert_with(|| fit(at))
        })
    }

    fn judged(&self, fit: impl Fn(usize) -> Fit) -> Option<(Evidence, u32)> {
        (0..self.typed).find(|&at| !is_blank(self.each[at].output) && fit(at).0.is_some())?;
        let evidence = |count: usize| {
            let fits: Vec<Fit> = (0..count).map(&fit).collect();
            match fits.iter().map(|(evidence, _)| *evidence).collect::<Option<Vec<_>>>() {
                Some(all) => all.into_iter().max_by_key(|evidence| evidence.cost()),
                None => self.have_a_fallback(&fits).then_some(Evidence::Mostly),
            }
        };
        let of_typed = evidence(self.typed)?;
        let changes_passed_rows = self.known() > self.typed && evidence(self.known()) != Some(of_typed);
        Some((of_typed, of_typed.cost() + u32::from(changes_passed_rows) * bounds::COST_OF_PASSED_ROWS))
    }

    /// Whether the examples that the values miss are those without a value, or share one output among varied ones.
    fn have_a_fallback(&self, fits: &[Fit]) -> bool {
        let outputs = |fitting: bool| {
            (0..fits.len()).filter(move |&at| fits[at].0.is_some() == fitting).map(|at| self.each[at].output)
        };
        let is_constant = outputs(false).min() == outputs(false).max();
        let lack_values = fits.iter().all(|(evidence, is_blank)| evidence.is_some() || *is_blank);
        let are_copies = (0..fits.len()).all(|at| fits[at].0.is_some() || self.each[at].is_copy);
        let is_varied = outputs(true).min() != outputs(true).max();
        lack_values && (is_constant || are_copies) || is_constant && (is_varied || outputs(false).all(is_blank))
    }
}

impl Target<'_> {
    fn fit(&self, value: &Value) -> Fit {
        (self.evidence(value), value.is_blank())
    }

    fn evidence(&self, value: &Value) -> Option<Evidence> {
        if is_blank(self.output) {
            return value.is_blank().then_some(Evidence::Same);
        }
        let text = loose(value.text);
        if text == self.loose || !text.is_empty() && self.days.contains(&value.number.floor()) {
            return Some(Evidence::Same);
        }
        let is_shown = self.numbers.iter().any(|shown| shown.is(value.number))
            || self.output.contains('%') && self.numbers.iter().any(|shown| shown.is(100.0 * value.number));
        let holds = |whole: &str, part: &str| part.len() >= bounds::SCRAP && holds_words(whole, part);
        (is_shown || !self.is_number && (holds(&self.loose, &text) || holds(&text, &self.loose)))
            .then_some(Evidence::Within)
    }
}

/// The first few numbers of an output, unless it has so many that any would be among them.
fn shown_numbers(output: &str, keys: &mut Keys) -> Vec<Shown> {
    /// Room for the rounding of binary fractions, as a part of the value.
    const NOISE: f64 = 1e-9;
    /// A whole number from this size on may have been rounded.
    const ROUNDED: f64 = 100.0;
    let keys = keys.analyse(&output[..output.floor_char_boundary(bounds::MEASURED_BYTES)]).keys;
    let mut shown = Vec::new();
    for number in numbers(keys, Notation::Point).filter_map(|found| found.value) {
        let value = roughly(number);
        let rounding =
            if value.abs() < ROUNDED && number.scale() == 0 { 0.0 } else { 0.5 / 10f64.powi(number.scale() as i32) };
        shown.push(Shown { value, slack: rounding + NOISE * value.abs() });
    }
    if shown.len() > bounds::SHOWN_NUMBERS { Vec::new() } else { shown }
}
