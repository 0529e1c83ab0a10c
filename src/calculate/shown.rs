//! Outputs that show one number, perhaps among constant text and whole cells, and the formats that could write them.

use crate::algebra::window::Window;
use crate::bounds;
use crate::context::values::holds_words;
use crate::deduce::families::number::written::{Numeral, shown_by_all};
use crate::lang::{Decimals, Expr, Grouping, Notation, Number, NumberFormat};
use crate::table::grid::Grid;
use crate::values::arithmetic::roughly;
use crate::values::number::significant_digits;

use super::sample::Sample;

/// The most places of a number that is shown in full, as a spreadsheet's general format does.
const FULL_PLACES: u8 = 10;

/// What stands before the number and after it.
#[derive(Clone, PartialEq)]
pub struct Frame {
    before: Vec<Expr>,
    after: Vec<Expr>,
}

pub struct Shown {
    frame: Frame,
    /// For each known row. `None` where the output is something else.
    numerals: Vec<Option<Numeral>>,
    /// Whether the table's own amounts show that it leaves off trailing zeros.
    is_among_trimmed: bool,
}

/// Whether some column of amounts has cells with more places than others.
fn trims_zeros(table: &Grid) -> bool {
    let mark = if table.habits().notation.has_decimal_comma() { ',' } else { '.' };
    let places =
        |cell: &str| cell.rsplit_once(mark).map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count());
    let amounts = (0..table.width().min(bounds::CATALOGUED_COLUMNS)).filter(|&column| table.kind(column).is_amount());
    amounts.into_iter().any(|column| {
        let cells = table.columns[column]
            .iter()
            .take(bounds::TYPED_CELLS)
            .filter(|cell| cell.contains(|c| ('1'..='9').contains(&c)));
        let all: Vec<usize> = cells.map(places).collect();
        all.iter().min() != all.iter().max()
    })
}

/// The output as the row's whole texts, and constants between them.
fn pieces(table: &Grid, row: usize, output: &str) -> Vec<Expr> {
    let cells = (0..table.width().min(bounds::SHAPED_COLUMNS)).map(|column| (column, table.columns[column].get(row)));
    let is_word = |cell: &str| cell.len() > 1 && cell.len() < output.len() && cell.contains(char::is_alphabetic);
    let held = cells.filter(|(_, cell)| is_word(cell) && holds_words(output, cell)).max_by_key(|(_, cell)| cell.len());
    match held.and_then(|(column, cell)| Some((column, output.split_once(cell)?))) {
        Some((column, (before, after))) => {
            [pieces(table, row, before), vec![Expr::Cell(column as u16)], pieces(table, row, after)].concat()
        }
        None => Vec::from_iter((!output.is_empty()).then(|| Expr::ConstStr(output.into()))),
    }
}

fn read(pieces: &[Expr], notation: Notation) -> Option<(Frame, Numeral)> {
    let has_digits = |text: &str| text.contains(char::is_numeric);
    let mut numbered = pieces.iter().enumerate().filter_map(|(at, piece)| match piece {
        Expr::ConstStr(text) if has_digits(text) => Some((at, text)),
        _ => None,
    });
    let (at, text) = numbered.next().filter(|_| numbered.next().is_none())?;
    let first = text.find(char::is_numeric)?;
    // A sign or a bracket belongs to the number unless a word runs into it.
    let may_start =
        |&start: &usize| start == first || !text[..start].ends_with(char::is_alphanumeric) && (start > 0 || at == 0);
    let mut starts = text.char_indices().map(|(start, _)| start).take_while(|&start| start <= first).filter(may_start);
    let (start, numeral) = starts.find_map(|start| Some((start, Numeral::read(&text[start..], notation)?)))?;
    let constant = |text: &str| Vec::from_iter((!text.is_empty()).then(|| Expr::ConstStr(text.into())));
    let rest = Some(&text[start + numeral.length..]).filter(|rest| !has_digits(rest))?;
    let frame = Frame {
        before: [&pieces[..at], &constant(&text[..start])].concat(),
        after: [&constant(rest), &pieces[at + 1..]].concat(),
    };
    Some((frame, numeral))
}

impl Shown {
    /// The frame is that of the most outputs. The decimal mark is the table's, unless the other reads more of them.
    pub fn read(table: &Grid, sample: &Sample) -> Option<Self> {
        let short = |output: &&str| output.len() <= bounds::MEASURED_BYTES;
        let each = sample.rows.iter().zip(&sample.outputs);
        let all: Vec<Vec<Expr>> =
            each.map(|(&row, output)| if short(output) { pieces(table, row, output) } else { Vec::new() }).collect();
        let under = |notation: Notation| {
            let read: Vec<_> = all.iter().map(|pieces| read(pieces, notation)).collect();
            let count = |frame: &&Frame| read.iter().flatten().filter(|(other, _)| other == *frame).count();
            let frame = read[..sample.typed].iter().rev().flatten().map(|(frame, _)| frame).max_by_key(count)?.clone();
            let numerals =
                read.into_iter().map(|read| read.filter(|(own, _)| *own == frame).map(|(_, numeral)| numeral));
            Some(Self { numerals: numerals.collect(), frame, is_among_trimmed: trims_zeros(table) })
        };
        let mut notations = [Notation::AccountingComma, Notation::AccountingPoint];
        if table.habits().notation.has_decimal_comma() {
            notations.reverse();
        }
        notations.into_iter().filter_map(under).max_by_key(|shown| shown.numerals.iter().flatten().count())
    }

    fn all(&self) -> impl Iterator<Item = &Numeral> {
        self.numerals.iter().flatten()
    }

    pub fn places(&self) -> u8 {
        self.all().map(|numeral| numeral.places).max().unwrap_or(0)
    }

    pub fn is_percent(&self) -> bool {
        matches!(self.frame.after.first(), Some(Expr::ConstStr(text)) if text.trim_start().starts_with('%'))
    }

    fn is_money(&self) -> bool {
        let is_marked =
            |piece: &Expr| matches!(piece, Expr::ConstStr(text) if text.contains(['$', '€', '£', '¥', '₹']));
        self.all().any(|numeral| !numeral.shown.currency.is_empty()) || self.frame.after.iter().any(is_marked)
    }

    /// What its constant words take to state.
    pub fn frame_bits(&self) -> f64 {
        let letters =
            |piece: &Expr| if let Expr::ConstStr(text) = piece { text.matches(char::is_alphabetic).count() } else { 0 };
        (self.frame.before.iter().chain(&self.frame.after).map(letters).sum::<usize>() as f64).sqrt()
    }

    /// What it costs a formula not to give the numbers exactly. People seldom round to whole numbers.
    pub fn rounding_bits(&self) -> f64 {
        match self.places() {
            _ if self.is_percent() || self.is_money() => 0.3,
            0 => 2.5,
            _ => 1.0,
        }
    }

    /// The margins are in units of the last place.
    pub fn windows(&self, margins: [f64; 2]) -> Vec<Option<Window>> {
        let scale = if self.is_percent() { 0.01 } else { 1.0 };
        let (places, full_digits) = (i32::from(self.places()), self.full_digits());
        let window = |numeral: &Numeral| {
            let by_digits = full_digits.map_or(places, |digits| i32::from(digits) - i32::from(numeral.whole_digits));
            let unit = scale / 10f64.powi(places.min(by_digits));
            Window::around(roughly(numeral.value) * scale, margins.map(|margin| margin * unit))
        };
        self.numerals.iter().map(|numeral| numeral.as_ref().map(window)).collect()
    }

    /// If they have so many digits that those were cut off by their count and not by their place: how many.
    fn full_digits(&self) -> Option<u8> {
        let most = self.all().map(|numeral| significant_digits(numeral.value)).max()?;
        let is_cut = |numeral: &Numeral| usize::from(numeral.whole_digits) > most || numeral.places != self.places();
        (most >= FULL_PLACES.into() && self.all().any(is_cut)).then_some(most as u8)
    }

    /// The places that it could be written with, each with its bits.
    fn decimals(&self) -> Vec<(Decimals, f64)> {
        let most = self.places();
        let ends_in_zero = |numeral: &&Numeral| numeral.value.normalize().scale() < numeral.places.into();
        let fewest = self.all().filter(ends_in_zero).map(|numeral| numeral.places).max().unwrap_or(0);
        let (is_even, is_dressed) =
            (self.all().all(|numeral| numeral.places == most), self.is_money() || self.is_percent());
        // Whole numbers are more often exact than rounded.
        let fixed = if most == 0 && !is_dressed { 0.7 } else { 0.0 };
        let mut all = Vec::from_iter(is_even.then_some((Decimals::Places(most, most), fixed)));
        // Two places are cents, which are kept, unless the table itself drops its zeros.
        if is_even && most == 2 && !self.is_among_trimmed {
            return all;
        }
        let trimmed = if is_dressed && is_even { 3.0 } else { 0.5 };
        if let Some(digits) = self.full_digits() {
            all.push((Decimals::UpToSignificant(digits), 0.0));
        }
        for (places, bits) in [(most, 0.3), (FULL_PLACES, 0.0), (4, 0.2), (2, 0.5), (1, 2.0), (3, 2.5)] {
            let decimals = Decimals::Places(fewest, places);
            let is_new = all.iter().all(|(other, _)| *other != decimals);
            if places >= most && is_new && (fewest < most || fewest <= 1) {
                all.push((decimals, trimmed + bits + 2.0 * f64::from(fewest)));
            }
        }
        all
    }

    /// The likeliest first, each with its bits.
    pub fn formats(&self) -> Vec<(NumberFormat, f64)> {
        let shown = shown_by_all(&Vec::from_iter(self.all().cloned()));
        let mut groupings = vec![(shown.grouping, 0.0)];
        if shown.grouping == Grouping::Ungrouped && self.all().all(|numeral| numeral.whole_digits <= 3) {
            let grouped = Grouping::Thousands(if shown.decimal_comma { '.' } else { ',' });
            groupings = if self.is_money() { vec![(grouped, 0.0), (shown.grouping, 1.0)] } else { groupings };
        }
        let mut formats = Vec::new();
        for (decimals, bits) in self.decimals() {
            let each = groupings
                .iter()
                .map(|&(grouping, more)| (NumberFormat { decimals, grouping, ..shown.clone() }, bits + more));
            formats.extend(each);
        }
        formats.sort_by(|a, b| a.1.total_cmp(&b.1));
        formats
    }

    pub fn written(&self, number: Number, format: &NumberFormat) -> Expr {
        let number = if self.is_percent() { Number::Scale(number.into(), 2) } else { number };
        Expr::concat([&self.frame.before[..], &[Expr::Number(number, format.clone())], &self.frame.after].concat())
    }
}
