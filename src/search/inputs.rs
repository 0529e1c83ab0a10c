//! The rows without outputs: all of them kept compactly, a small sample for the search, and a survey for the judge.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::bounds;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_INPUT_BYTES, MAX_INPUT_ROWS};
use crate::table::texts::is_blank;
use crate::text::keys::Keys;
use crate::text::shape::Signature;
use crate::values::evidence::DateEvidence;

/// The traits of a row.
pub fn signature(cells: &[&str], keys: &mut Keys) -> Signature {
    let mut signature = Signature::default();
    for (column, cell) in cells.iter().enumerate().take(bounds::SHAPED_COLUMNS) {
        signature.add(column, keys.analyse(&cell[..cell.floor_char_boundary(bounds::SCANNED_CHARACTERS)]).keys);
    }
    signature
}

/// Adds a row to each column's evidence, and says whether it showed anything new.
pub fn gather_evidence(evidence: &mut Vec<DateEvidence>, cells: &[&str], keys: &mut Keys) -> bool {
    evidence.resize(cells.len(), DateEvidence::default());
    let mut is_new = false;
    for (column, cell) in evidence.iter_mut().zip(cells) {
        is_new |= column.add(cell, keys);
    }
    is_new
}

/// A row that stands for so many.
pub struct Surveyed<'a> {
    pub cells: Vec<&'a str>,
    pub weight: f64,
}

/// The first row that has some signature, and how many have it.
#[derive(Clone)]
struct Shape {
    signature: Signature,
    row: usize,
    count: usize,
}

#[derive(Clone, Default)]
pub struct Inputs {
    width: usize,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    shapes: Vec<Shape>,
    /// The place of each signature in `shapes`.
    seen: FxHashMap<Signature, usize>,
    /// The rows that `shapes` has counted.
    shaped: usize,
    pub evidence: Vec<DateEvidence>,
    /// How many have only blank cells.
    pub blank_rows: usize,
    /// The first rows that added to the evidence.
    revealing: Vec<usize>,
    keys: Keys,
}

impl Inputs {
    pub fn len(&self) -> usize {
        self.ends.len() / self.width.max(1)
    }

    /// The number of cells in a row, once there is a row.
    pub fn width(&self) -> Option<usize> {
        (self.width > 0).then_some(self.width)
    }

    /// For so many more rows, with so many bytes in all.
    pub fn make_room(&mut self, rows: usize, width: usize, bytes: usize) -> Result<()> {
        limits::check("the synthesizer", self.len() + rows, MAX_INPUT_ROWS, "input rows")?;
        let cells = rows.saturating_mul(width);
        let held = self.text.len() + size_of::<u32>() * self.ends.len();
        let total = cells.saturating_mul(size_of::<u32>()).saturating_add(bytes).saturating_add(held);
        limits::check("the synthesizer", total, MAX_INPUT_BYTES, "bytes of input rows")?;
        self.text
            .try_reserve(bytes)
            .and_then(|()| self.ends.try_reserve(cells))
            .map_err(|_| Error::new(ErrorKind::LimitExceeded, "there is not enough memory for another input row"))
    }

    pub fn push(&mut self, cells: &[&str]) -> Result<()> {
        let row = self.len();
        self.make_room(1, cells.len(), cells.iter().map(|cell| cell.len()).sum())?;
        self.width = cells.len();
        self.blank_rows += usize::from(cells.iter().all(|cell| is_blank(cell)));
        for cell in cells {
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
        }
        if self.shapes.len() < bounds::ROW_SHAPES {
            let signature = signature(cells, &mut self.keys);
            let place = *self.seen.entry(signature).or_insert(self.shapes.len());
            if place == self.shapes.len() {
                self.shapes.push(Shape { signature, row, count: 0 });
            }
            self.shapes[place].count += 1;
            self.shaped += 1;
        }
        if gather_evidence(&mut self.evidence, cells, &mut self.keys) && self.revealing.len() < bounds::SPARE_ROWS {
            self.revealing.push(row);
        }
        Ok(())
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        let start = |cell: usize| if cell == 0 { 0 } else { self.ends[cell - 1] as usize };
        (row * self.width..(row + 1) * self.width).map(move |cell| &self.text[start(cell)..self.ends[cell] as usize])
    }

    /// So many rows, evenly spaced.
    fn spread(&self, count: usize) -> impl Iterator<Item = usize> {
        let count = count.min(self.len());
        (0..count).map(move |index| index * self.len() / count)
    }

    /// Rows that settle how dates are read, rows spread evenly, and then the rows least like any chosen so far.
    pub fn sample(&self, examples: &[Signature]) -> Vec<Vec<&str>> {
        let mut chosen: Vec<usize> =
            self.revealing.iter().copied().chain(self.spread(bounds::OTHER_ROWS / 2)).collect();
        self.add_unlike_rows(&mut chosen, examples);
        let mut rows: Vec<Vec<&str>> = Vec::new();
        let mut bytes = 0;
        for row in chosen.into_iter().chain(self.spread(bounds::OTHER_ROWS)).chain(self.spread(2 * bounds::OTHER_ROWS))
        {
            let cells: Vec<&str> = self.row(row).collect();
            let size: usize = cells.iter().map(|cell| cell.len()).sum();
            if rows.len() < bounds::OTHER_ROWS && bytes + size <= bounds::OTHER_BYTES && !rows.contains(&cells) {
                bytes += size;
                rows.push(cells);
            }
        }
        rows
    }

    /// Every row of a short column. Of a long one, rows spread evenly, and one of each of the rarest shapes.
    pub fn survey(&self) -> Vec<Surveyed<'_>> {
        let is_short = self.len() <= bounds::SPREAD_ROWS + bounds::RARE_ROWS;
        let spread: Vec<usize> = self.spread(if is_short { self.len() } else { bounds::SPREAD_ROWS }).collect();
        let mut rare: Vec<&Shape> =
            self.shapes.iter().filter(|shape| spread.binary_search(&shape.row).is_err()).collect();
        let commonest =
            self.shapes.iter().max_by_key(|shape| shape.count).map(|shape| shape.signature).unwrap_or_default();
        rare.sort_by_key(|shape| (shape.count, Reverse(shape.signature.distance(commonest))));

        let weight = |shape: &Shape| (shape.count * spread.len()) as f64 / self.shaped as f64;
        let rare = rare.into_iter().take(bounds::RARE_ROWS).map(|shape| (shape.row, weight(shape).min(1.0)));
        let mut bytes = 0;
        let mut rows = Vec::new();
        for (row, weight) in spread.iter().map(|&row| (row, 1.0)).chain(rare) {
            let cells: Vec<&str> = self.row(row).collect();
            bytes += cells.iter().map(|cell| cell.len() + size_of::<&str>()).sum::<usize>();
            if bytes > bounds::SURVEYED_BYTES && !rows.is_empty() {
                break;
            }
            rows.push(Surveyed { cells, weight });
        }
        rows
    }

    fn add_unlike_rows(&self, chosen: &mut Vec<usize>, examples: &[Signature]) {
        let mut keys = Keys::default();
        let mut latest = examples.to_vec();
        latest.extend(chosen.iter().map(|&row| signature(&self.row(row).collect::<Vec<_>>(), &mut keys)));
        // For each shape, how far it is from the nearest row so far.
        let mut distances = vec![u32::MAX; self.shapes.len()];
        while chosen.len() < bounds::OTHER_ROWS {
            for (distance, shape) in distances.iter_mut().zip(&self.shapes) {
                *distance = latest.iter().fold(*distance, |least, other| least.min(shape.signature.distance(*other)));
            }
            let furthest = (0..distances.len()).rev().max_by_key(|&at| distances[at]);
            let Some(furthest) = furthest.filter(|&at| distances[at] > 0) else { return };
            chosen.push(self.shapes[furthest].row);
            latest = vec![self.shapes[furthest].signature];
        }
    }
}
