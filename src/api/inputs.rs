//! The rows without outputs: all of them kept compactly, and a small sample that covers their shapes.

use rustc_hash::FxHashSet;

use crate::dsl::date_reader::forced_orders;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_INPUT_BYTES, MAX_INPUT_ROWS};
use crate::text::keys::Keys;
use crate::text::shape::Signature;

/// The traits of a row.
pub fn signature(cells: &[&str], keys: &mut Keys) -> Signature {
    let mut signature = Signature::default();
    for (column, cell) in cells.iter().enumerate().take(64) {
        signature.add(column, keys.analyse(&cell[..cell.floor_char_boundary(1024)]).keys);
    }
    signature
}

/// For each cell of a row, whether it holds a date that can only be month first, and one only day first.
pub fn date_orders<'a>(cells: &'a [&str], keys: &'a mut Keys) -> impl Iterator<Item = [bool; 2]> {
    cells.iter().map(|cell| {
        let cell = &cell[..cell.floor_char_boundary(1024)];
        let separated =
            |three: &[u8]| three[0].is_ascii_digit() && b"-/. _".contains(&three[1]) && three[2].is_ascii_digit();
        if cell.as_bytes().windows(3).any(separated) { forced_orders(keys.analyse(cell).keys) } else { [false; 2] }
    })
}

/// Counts one more row in each column's tally of the orders that its dates force.
pub fn tally_orders(tallies: &mut [[u32; 2]], row: impl IntoIterator<Item = [bool; 2]>) {
    for (counts, forced) in tallies.iter_mut().zip(row) {
        *counts = [0, 1].map(|order| counts[order] + u32::from(forced[order]));
    }
}

#[derive(Clone, Default)]
pub struct Inputs {
    width: usize,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// The first row of each signature, up to a limit.
    kinds: Vec<(Signature, usize)>,
    seen: FxHashSet<Signature>,
    /// For each column, the rows that force each order of day and month, and the first of them.
    pub date_orders: Vec<[u32; 2]>,
    witnesses: Vec<usize>,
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

    pub fn push(&mut self, cells: &[&str]) -> Result<()> {
        const KINDS: usize = 512;
        let (row, bytes) = (self.len(), cells.iter().map(|cell| cell.len()).sum::<usize>());
        limits::check("the synthesizer", row + 1, MAX_INPUT_ROWS, "input rows")?;
        let total = self.text.len() + bytes + 4 * (self.ends.len() + cells.len());
        limits::check("the synthesizer", total, MAX_INPUT_BYTES, "bytes of input rows")?;
        self.text
            .try_reserve(bytes)
            .and_then(|()| self.ends.try_reserve(cells.len()))
            .map_err(|_| Error::new(ErrorKind::LimitExceeded, "there is not enough memory for another input row"))?;
        self.width = cells.len();
        for cell in cells {
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
        }
        if self.kinds.len() < KINDS {
            let signature = signature(cells, &mut self.keys);
            self.kinds.extend(self.seen.insert(signature).then_some((signature, row)));
        }
        self.date_orders.resize(cells.len(), [0; 2]);
        for (counts, forced) in self.date_orders.iter_mut().zip(date_orders(cells, &mut self.keys)) {
            for (count, _) in counts.iter_mut().zip(forced).filter(|(_, forced)| *forced) {
                self.witnesses.extend((*count == 0 && self.witnesses.len() < 4).then_some(row));
                *count += 1;
            }
        }
        Ok(())
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        let start = |cell: usize| if cell == 0 { 0 } else { self.ends[cell - 1] as usize };
        (row * self.width..(row + 1) * self.width).map(move |cell| &self.text[start(cell)..self.ends[cell] as usize])
    }

    /// Rows that settle the order of dates, rows spread evenly, and then the rows least like any chosen so far.
    pub fn sample(&self, examples: &[Signature]) -> Vec<Vec<&str>> {
        const ROWS: usize = 16;
        const BYTES: usize = 96 << 10;
        let spread =
            |count: usize| (0..count.min(self.len())).map(move |index| index * self.len() / count.min(self.len()));
        let mut chosen: Vec<usize> = self.witnesses.iter().copied().chain(spread(ROWS / 2)).collect();
        let (mut keys, mut distances) = (Keys::default(), vec![u32::MAX; self.kinds.len()]);
        let mut latest: Vec<Signature> =
            chosen.iter().map(|&row| signature(&self.row(row).collect::<Vec<_>>(), &mut keys)).collect();
        latest.extend(examples);
        while chosen.len() < ROWS {
            for (distance, (kind, _)) in distances.iter_mut().zip(&self.kinds) {
                *distance = latest.iter().fold(*distance, |least, other| least.min(kind.distance(*other)));
            }
            let Some(furthest) =
                (0..distances.len()).rev().max_by_key(|&at| distances[at]).filter(|&at| distances[at] > 0)
            else {
                break;
            };
            chosen.push(self.kinds[furthest].1);
            latest = vec![self.kinds[furthest].0];
        }
        let (mut rows, mut bytes) = (Vec::<Vec<&str>>::new(), 0);
        for row in chosen.into_iter().chain(spread(ROWS)).chain(spread(2 * ROWS)) {
            let cells: Vec<&str> = self.row(row).collect();
            let size: usize = cells.iter().map(|cell| cell.len()).sum();
            if rows.len() < ROWS && bytes + size <= BYTES && !rows.contains(&cells) {
                bytes += size;
                rows.push(cells);
            }
        }
        rows
    }
}
