//! A sheet's columns as numbers, and numbers as people write them, for the jobs that calculate.

use fastrand::Rng;
use rust_decimal::prelude::FromPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};

use super::draft::Draft;
use super::ledger::{amounts, with_blanks};
use super::sheet::{Sheet, distinct, mostly, number};
use crate::train::generator::atoms;
use crate::train::generator::dice::{chance, one_of, pick, weighted};
use crate::values::arithmetic::roughly;

/// One for each row. It is not finite where there is none.
pub type Values = Vec<f64>;

/// How a column's numbers are written.
#[derive(Clone, Copy)]
pub struct Style {
    places: u32,
    keeps_zeros: bool,
    currency: &'static str,
    unit: &'static str,
}

impl Style {
    /// As a sheet holds what a formula gave.
    pub const STORED: Self = Self { places: 9, keeps_zeros: false, currency: "", unit: "" };

    pub fn any(rng: &mut Rng, is_a_share: bool) -> Self {
        let (places, keeps_zeros) = weighted(
            rng,
            &[
                (34, (4, false)),
                (6, (2, false)),
                (4, (10, false)),
                (30, (2, true)),
                (9, (1, true)),
                (14, (0, true)),
                (3, (3, true)),
            ],
        );
        match (is_a_share && chance(rng, 65), places == 2 || places == 0) {
            (true, _) => Self { places: pick(rng, &[0, 1, 1, 2]), keeps_zeros: true, currency: "", unit: "%" },
            (_, true) if keeps_zeros && chance(rng, 30) => {
                Self { places, keeps_zeros, currency: one_of(rng, "$|$|£|€"), unit: "" }
            }
            _ => Self {
                places,
                keeps_zeros,
                currency: "",
                unit: if chance(rng, 3) { one_of(rng, " kg| h|k| pts") } else { "" },
            },
        }
    }

    /// Blank for what is not finite.
    pub fn write(self, value: f64) -> String {
        let value = if self.unit == "%" { 100.0 * value } else { value };
        let Some(exact) = Decimal::from_f64(value).filter(|_| value.abs() < 1e12).and_then(|exact| exact.round_sf(14))
        else {
            return String::new();
        };
        let rounded = exact.round_dp_with_strategy(self.places, RoundingStrategy::MidpointAwayFromZero).normalize();
        let mut digits = if self.keeps_zeros {
            format!("{:.1$}", rounded.abs(), self.places as usize)
        } else {
            rounded.abs().to_string()
        };
        let whole = digits.find('.').unwrap_or(digits.len());
        (1..whole)
            .rev()
            .filter(|at| (whole - at) % 3 == 0 && !self.currency.is_empty())
            .for_each(|at| digits.insert(at, ','));
        format!("{}{}{digits}{}", if rounded < Decimal::ZERO { "-" } else { "" }, self.currency, self.unit)
    }

    pub fn column(self, values: &[f64]) -> Vec<String> {
        values.iter().map(|&value| self.write(value)).collect()
    }
}

/// A job's tables, and how its author treats a blank.
pub struct Figures<'a> {
    pub draft: &'a mut Draft,
    pub blank_is_zero: bool,
    taken: Vec<usize>,
}

pub fn zip(a: &[f64], b: &[f64], step: impl Fn(f64, f64) -> f64) -> Values {
    a.iter().zip(b).map(|(&a, &b)| if a.is_finite() && b.is_finite() { step(a, b) } else { f64::NAN }).collect()
}

pub fn map(a: &[f64], step: impl Fn(f64) -> f64) -> Values {
    zip(a, a, |a, _| step(a))
}

/// With so many significant digits.
pub fn rounded(value: f64, digits: i32) -> f64 {
    format!("{value:.0$e}", digits as usize - 1).parse().unwrap_or(value)
}

/// A rate or a factor, as people choose them.
pub fn constant(rng: &mut Rng) -> f64 {
    match rng.u8(..20) {
        0..6 => {
            pick(rng, &[2.0, 10.0, 12.0, 100.0, 100.0, 1000.0, 1000.0, 1000.0, 1e6, 60.0, 24.0, 52.0, 365.0, 4.0, 0.5])
        }
        6..11 => f64::from(pick(rng, &[2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 19, 20, 25, 30, 40, 75])) / 100.0,
        11..14 => f64::from(100 + pick(rng, &[-20, -15, -10, -5, 2, 3, 5, 8, 10, 15, 20, 25])) / 100.0,
        14..19 => rounded(10f64.powf(rng.f64() * 4.0 - 1.5), rng.i32(1..5)),
        _ => rounded(10f64.powf(rng.f64() * 4.0 - 1.5), 7),
    }
}

impl<'a> Figures<'a> {
    pub fn new(rng: &mut Rng, draft: &'a mut Draft) -> Self {
        Self { draft, blank_is_zero: chance(rng, 60), taken: Vec::new() }
    }

    pub fn rows(&self) -> usize {
        self.draft.own.rows()
    }

    fn values(&self, column: usize) -> Values {
        let value = |cell: &String| match number(cell) {
            Some(value) => roughly(value) / if cell.ends_with('%') { 100.0 } else { 1.0 },
            None if self.blank_is_zero && cell.is_empty() => 0.0,
            None => f64::NAN,
        };
        self.draft.own.columns[column].iter().map(value).collect()
    }

    /// Adds a column that the job uses.
    pub fn add(&mut self, rng: &mut Rng, cells: Vec<String>) -> Values {
        let column = self.draft.own.push(&atoms::capitalised(&atoms::word(rng)), cells);
        self.taken.push(column);
        self.values(column)
    }

    /// A column of amounts that the job has not used yet, most often one of the last. If there is none, one is added.
    pub fn amount(&mut self, rng: &mut Rng) -> Values {
        let own = &self.draft.own;
        let suits = |column: &usize| {
            let cells = &own.columns[*column];
            !self.taken.contains(column) && mostly(cells, |cell| number(cell).is_some()) && distinct(cells).len() > 3
        };
        let chances: Vec<(u32, usize)> =
            (0..own.columns.len()).rev().filter(suits).zip(2..).map(|(column, nth)| (60 / nth + 1, column)).collect();
        if chances.is_empty() {
            let (cells, percent) = (amounts(rng, self.rows()), pick(rng, &[0, 0, 0, 0, 10]));
            let cells = with_blanks(rng, cells, percent);
            return self.add(rng, cells);
        }
        let column = weighted(rng, &chances);
        self.taken.push(column);
        self.values(column)
    }

    /// Adds a column of about the same size as some values.
    pub fn like(&mut self, rng: &mut Rng, values: &[f64]) -> Values {
        let digits = rng.i32(2..6);
        let mut near = |value: &f64| rounded(value * if chance(rng, 8) { 1.0 } else { 0.6 + 0.7 * rng.f64() }, digits);
        let cells = Style::STORED.column(&Vec::from_iter(values.iter().map(&mut near)));
        self.add(rng, cells)
    }

    /// Adds a column of discounts or the like.
    pub fn share(&mut self, rng: &mut Rng) -> Values {
        let style = Style { unit: one_of(rng, "%|%|"), ..Style::STORED };
        let cells =
            (0..self.rows()).map(|_| style.write(pick(rng, &[0.0, 0.0, 0.05, 0.1, 0.1, 0.15, 0.2, 0.25]))).collect();
        self.add(rng, cells)
    }

    /// Adds some columns side by side, and gives each row's numbers among them.
    pub fn span(&mut self, rng: &mut Rng, count: usize) -> Vec<Values> {
        let (rows, blanks, zeros) = (self.rows(), pick(rng, &[0, 0, 0, 15, 40]), pick(rng, &[0, 0, 0, 30]));
        let mut all = amounts(rng, rows * count);
        all.iter_mut().filter(|_| chance(rng, zeros)).for_each(|cell| *cell = "0".into());
        let all = with_blanks(rng, all, blanks);
        all.chunks(rows).for_each(|cells| drop(self.add(rng, cells.to_vec())));
        (0..rows)
            .map(|row| all.iter().skip(row).step_by(rows).filter_map(|cell| number(cell)).map(roughly).collect())
            .collect()
    }

    /// A value that the formula holds, or that stands in a block of constants.
    pub fn parameter(&mut self, rng: &mut Rng, value: f64) -> f64 {
        if chance(rng, 35) {
            let mut cells: Vec<String> = (0..rng.usize(..7)).map(|_| Style::STORED.write(constant(rng))).collect();
            cells.insert(
                rng.usize(..=cells.len()),
                Style { unit: if value < 1.0 { one_of(rng, "%|") } else { "" }, ..Style::STORED }.write(value),
            );
            let labels = cells.iter().map(|_| atoms::capitalised(&atoms::word(rng))).collect();
            self.draft.others.push(Sheet { names: vec![String::new(); 2], columns: vec![labels, cells] });
        }
        value
    }

    /// The texts of a column of a few labels. If there is none, one is added.
    pub fn labels(&mut self, rng: &mut Rng) -> Vec<String> {
        let few = self
            .draft
            .own
            .any(rng, |cells| (2..6).contains(&distinct(cells).len()) && mostly(cells, |cell| number(cell).is_none()));
        let column = few.unwrap_or_else(|| {
            let words: Vec<String> = (0..rng.usize(2..5)).map(|_| atoms::capitalised(&atoms::word(rng))).collect();
            let cells = (0..self.rows()).map(|_| words[rng.usize(..words.len())].clone()).collect();
            self.draft.own.push(&atoms::capitalised(&atoms::word(rng)), cells)
        });
        self.draft.own.columns[column].clone()
    }
}

/// A round number that some of the values pass, and others do not.
pub fn limit(rng: &mut Rng, values: &[f64]) -> f64 {
    let mut sorted: Values = values.iter().copied().filter(|value| value.is_finite()).collect();
    sorted.sort_by(f64::total_cmp);
    let middle = sorted.get(rng.usize(sorted.len() / 6..=sorted.len() * 5 / 6)).copied().unwrap_or(1.0);
    if chance(rng, 35) { rounded(middle / 5.0, 1) * 5.0 } else { rounded(middle, pick(rng, &[1, 1, 1, 2])) }
}
