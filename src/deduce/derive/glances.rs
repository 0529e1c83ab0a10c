//! What the reader is shown of the choices: the places in the texts at which they begin and end.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::bounds;
use crate::deduce::cursor::Cursor;
use crate::deduce::rows::RowSet;
use crate::deduce::views::anchor::Anchor;
use crate::deduce::views::text::TextView;
use crate::lang::Side;
use crate::model::reader::{Gap, Glance, Look, Page};
use crate::text::shape::digest;

/// Fills a page, with each text and each glance once.
#[derive(Default)]
pub struct Glances {
    pub page: Page,
    /// By a digest of its keys, the first gap of each text.
    texts: FxHashMap<u64, Gap>,
    known: FxHashMap<Glance, u32>,
}

impl Glances {
    /// A long text is read in parts, and only those that are looked at.
    fn gap(&mut self, keys: &[u8], at: usize) -> Gap {
        let start = at.saturating_sub(1) / bounds::READ_CHARACTERS * bounds::READ_CHARACTERS;
        let part = &keys[start..keys.len().min(start + bounds::READ_CHARACTERS)];
        let first = *self.texts.entry(digest(part)).or_insert_with(|| self.page.add_text(part));
        first + (at - start) as Gap
    }

    fn add(&mut self, look: Look, sides: [Vec<Gap>; 2]) -> u32 {
        *self.known.entry(Glance { look, sides }).or_insert_with_key(|glance| {
            self.page.glances.push(glance.clone());
            self.page.glances.len() as u32 - 1
        })
    }

    fn at_ends(&mut self, look: Look, keys: &[u8], span: Range<usize>) -> u32 {
        let sides = [span.start, span.end].map(|at| vec![self.gap(keys, at)]);
        self.add(look, sides)
    }

    /// At what a piece writes on the pivot, which ends at the byte `end`.
    pub fn at_output(&mut self, cursor: &Cursor, end: usize) -> u32 {
        let output = cursor.output();
        self.at_ends(Look::Output, output.keys, cursor.position()..output.position(end))
    }

    pub fn at_stretch(&mut self, keys: &[u8], span: Range<usize>) -> u32 {
        self.at_ends(Look::Stretch, keys, span)
    }

    /// At one end of a substring on the pivot, and on a few of the `others`: half from each end of their list, which has
    /// usual rows first and odd ones last.
    pub fn at_anchor(&mut self, source: &TextView, anchor: &Anchor, side: Side, pivot: usize, others: RowSet) -> u32 {
        let skipped = bounds::READ_ROWS / 2..others.len().saturating_sub(bounds::READ_ROWS / 2);
        let read =
            others.iter().enumerate().filter(|(index, row)| !skipped.contains(index) && anchor.defined.contains(*row));
        let mut gap = |row: usize| self.gap(source.keys(row), anchor.places[row] as usize);
        let sides = [vec![gap(pivot)], read.map(|(_, row)| gap(row)).collect()];
        self.add(if side == Side::Left { Look::LeftEnd } else { Look::RightEnd }, sides)
    }
}
