//! Finds the rows of the table that some columns hold around a row.
//!
//! A sample of the rows nearby shows what is usual. The search goes up to where the table may begin, settles its header among
//! the first rows, and then goes down: past blank rows, subtotals and headings, until another header or several rows
//! that do not fit.

use std::ops::Range;

use super::block::Block;
use super::header::{self, Line};
use super::rows::{Class, Profile, Row, Rows};
use super::totals::Totals;
use super::words::is_a_note;
use crate::api::options::Options;
use crate::bounds;
use crate::error::{Error, ErrorKind, Result};
use crate::sheet::marks::{MarkKind, Marks, RowSet};
use crate::sheet::page::Page;

/// Where a table is looked for.
#[derive(Clone)]
pub struct Search<'a> {
    pub page: &'a Page,
    pub marks: &'a Marks,
    pub options: &'a Options,
    pub columns: Range<u32>,
    /// The rows that it may have, and one that it is near.
    pub limits: Range<u32>,
    pub anchor: u32,
    /// The columns that are to be filled.
    pub targets: &'a [u32],
    /// The search ends when it has so many rows of data.
    pub most_rows: usize,
}

#[derive(PartialEq, Eq)]
enum Role {
    Data,
    Total,
    /// A heading, a note, or a stray row.
    Aside,
    /// The header of another table.
    End,
}

struct Scan<'a> {
    search: &'a Search<'a>,
    profile: Profile,
    /// What the host has said of rows.
    headers: RowSet,
    data: RowSet,
    skipped: RowSet,
}

impl<'a> Search<'a> {
    fn rows(&self, rows: Range<u32>) -> Rows<'a> {
        Rows::new(self.page, rows.start.max(self.limits.start)..rows.end.min(self.limits.end), self.columns.clone())
    }

    /// `None` if its columns are blank.
    pub fn block(&self) -> Result<Option<Block>> {
        let (below, above) = (self.rows(self.anchor..u32::MAX).next(), self.rows(0..self.anchor).next_back());
        let nearest = [below, above].into_iter().flatten().min_by_key(|row| row.number.abs_diff(self.anchor));
        let Some(start) = nearest.map(|row| row.number) else { return Ok(None) };
        let marked = |kind: MarkKind| self.marks.rows(&self.page.name, kind, &self.columns);
        let is_target = |place: usize| self.targets.contains(&(self.columns.start + place as u32));
        let scan = Scan {
            search: self,
            profile: Profile::of(self.page, &self.sample(start), is_target),
            headers: marked(MarkKind::Header),
            data: marked(MarkKind::Data),
            skipped: marked(MarkKind::Skipped),
        };
        let mut top = scan.top(start);
        loop {
            // What begins above the anchor may end above it too.
            let (block, next) = scan.block_from(top)?;
            match next.filter(|&next| top < next && next <= start && block.rows.len() < self.most_rows) {
                Some(next) => top = next,
                None => return Ok(Some(block)),
            }
        }
    }

    /// The rows that stand together with this one. If those are too few to tell anything, the next ones too.
    fn sample(&self, start: u32) -> Vec<Row<'a>> {
        const FEWEST: usize = 3;
        let together = |rows: &mut dyn Iterator<Item = Row<'a>>, first: u32| -> Vec<Row<'a>> {
            let in_turn = rows.zip(first..).take_while(|(row, distance)| row.number.abs_diff(start) == *distance);
            in_turn.map(|(row, _)| row).take(bounds::SAMPLED_ROWS).collect()
        };
        let mut sample = together(&mut self.rows(0..start).rev(), 1);
        sample.reverse();
        sample.extend(together(&mut self.rows(start..u32::MAX), 0));
        if sample.len() < FEWEST {
            sample = self.rows(0..start).rev().take(FEWEST).collect();
            sample.reverse();
            sample.extend(self.rows(start..u32::MAX).take(bounds::SAMPLED_ROWS));
        }
        sample
    }
}

impl Scan<'_> {
    fn lines(&self, from: u32) -> Vec<Line> {
        let rows = self.search.rows(from..u32::MAX).filter(|row| !self.skipped.contains(row.number));
        let mut last = from;
        // Below a blank row and a header, another table begins.
        let goes_on = |row: &Row| {
            let follows_a_gap = row.number > std::mem::replace(&mut last, row.number) + 1;
            !(follows_a_gap && self.profile.is_header_like(row))
        };
        rows.take(bounds::SAMPLED_ROWS).take_while(goes_on).map(|row| Line::of(self.search.page, &row)).collect()
    }

    /// Whether a row could not be anything but a header, even among rows of data.
    fn is_surely_a_header(&self, row: &Row) -> bool {
        let mut texts: Vec<&str> = row.cells.iter().flatten().map(|(slot, _)| self.search.page.text(slot)).collect();
        let is_named = self.profile.has_a_target_filled(row) || !self.profile.has_a_target();
        self.profile.worded(row) > 1 && self.profile.is_header_like(row) && is_named && {
            texts.sort_unstable();
            texts.windows(2).all(|pair| pair[0] != pair[1])
        }
    }

    /// The same of a row below a blank one. Among words alone, it follows a wide gap, or names every column and is unlike the
    /// rows below it.
    fn begins_a_table(&self, row: &Row) -> bool {
        const COMPARED_ROWS: usize = 12;
        if self.profile.is_header_like(row) {
            return self.profile.worded(row) > 0
                || self.profile.has_a_target_filled(row)
                || !self.profile.has_a_target();
        }
        let words = (0..row.cells.len()).filter(|&place| row.class(place) == Some(Class::Words)).count();
        let above = self.search.rows(0..row.number).next_back();
        let follows_a_wide_gap = above.is_some_and(|above| row.number - above.number > bounds::PARTING_ROWS);
        if follows_a_wide_gap && words > 1 && words == row.filled() {
            return true;
        }
        if row.cells.len() < 2 || words < row.cells.len() {
            return false;
        }
        let line = |row: Row| Line::of(self.search.page, &row);
        let below: Vec<Line> = self.search.rows(row.number + 1..u32::MAX).take(COMPARED_ROWS).map(line).collect();
        header::is_unnamed_header(&line(row.clone()), &below)
    }

    /// The highest row that may belong to the table of the row at `start`, or to its header.
    fn top(&self, start: u32) -> u32 {
        let mut rows = self.search.rows(0..start + 1).rev();
        let Some(mut top) = rows.next() else { return start };
        let mut rows_to_go = usize::MAX;
        for above in rows {
            let is_marked = self.headers.contains(top.number);
            if is_marked || !self.data.contains(top.number) && self.is_surely_a_header(&top) {
                rows_to_go = rows_to_go.min(bounds::HEADER_ROWS - 1);
            }
            let is_at_a_gap = above.number + 1 < top.number && !self.profile.is_spaced;
            let ends_here =
                is_at_a_gap && !self.data.contains(above.number) && (is_marked || self.begins_a_table(&top));
            if rows_to_go == 0 || ends_here {
                break;
            }
            (top, rows_to_go) = (above, rows_to_go - 1);
        }
        top.number
    }

    /// Among the first rows from `top`: the header, which may be empty, and the row from which there may be data.
    fn head(&self, top: u32) -> (Range<u32>, u32) {
        let profile = &self.profile;
        let rows = self.search.rows(top..u32::MAX).filter(|row| !self.skipped.contains(row.number));
        let rows: Vec<Row> = rows.take(bounds::TITLE_ROWS).collect();
        let marked = |row: &Row| self.headers.0.iter().find(|rows| rows.contains(&row.number)).cloned();
        if let Some(header) = rows.iter().find_map(marked) {
            return (header.clone(), header.end);
        } else if rows.first().is_none_or(|first| self.data.contains(first.number)) {
            return (top..top, top);
        }
        let is_full = |row: &Row| row.filled() > 1 && 2 * profile.missing(row) <= profile.dense();
        let first = rows.iter().position(is_full).unwrap_or(0);
        let last = self.last_of_the_head(&rows, first);
        let number = rows[last].number;
        let target = self.search.targets.first().map(|target| (target - self.search.columns.start) as usize);
        if !self.data.contains(number)
            && (last > first || header::is_header(&self.lines(number), target, self.search.options))
        {
            let is_a_tier = |(row, distance): &(&Row, u32)| {
                row.number + distance == number
                    && row.filled() > 1
                    && (profile.is_header_like(row) || !profile.fits(row))
                    && row.cells.iter().flatten().all(|(slot, _)| !self.search.page.text(slot).is_empty())
            };
            let tiers = rows[..last].iter().rev().zip(1..bounds::HEADER_ROWS as u32).take_while(is_a_tier).count();
            return (number - tiers as u32..number + 1, number + 1);
        }
        // Rows above it are data where they fit and stand with it. Over one column of inputs, the last may be its header.
        let mut start = last;
        while start > 0
            && profile.fits(&rows[start - 1])
            && (profile.is_spaced || rows[start - 1].number + 1 == rows[start].number)
        {
            start -= 1;
        }
        let number = rows[start].number;
        let lines = self.lines(number);
        match start < last && !self.data.contains(number) && header::is_unnamed_header(&lines[0], &lines[1..]) {
            true => (number..number + 1, number + 1),
            false => (number..number, number),
        }
    }

    /// A header may follow the first full row, if that is its upper tier or holds a constant, and no table stands above it.
    fn last_of_the_head(&self, rows: &[Row], first: usize) -> usize {
        let (profile, mut last, mut fitting) = (&self.profile, first, 0);
        for (at, pair) in rows.windows(2).enumerate().skip(first) {
            let (above, row) = (&pair[0], &pair[1]);
            let is_like_data = profile.fits(above) && profile.missing(above) == 0 && !profile.is_header_like(above);
            fitting += usize::from(is_like_data);
            let is_fuller = row.filled() > rows[last].filled() && self.begins_a_table(row);
            if fitting > 1 || self.data.contains(row.number) {
                break;
            } else if is_fuller || fitting == 0 && profile.worded(row) > 1 && profile.is_header_like(row) {
                last = at + 1;
            }
        }
        last
    }

    /// With the row at which something else begins, if something does.
    fn block_from(&self, top: u32) -> Result<(Block, Option<u32>)> {
        let Search { page, columns, most_rows, .. } = self.search;
        let (header, start) = self.head(top);
        let names = self.search.rows(header.clone()).next_back();
        let mut block = Block { columns: columns.clone(), header, end: start, ..Block::default() };
        let mut totals = Totals::new(page, &self.profile, start, columns.start);
        let mut rows = self.search.rows(start..u32::MAX).peekable();
        let (mut asides, mut cells) = (Vec::new(), 0);
        while let Some(row) = rows.next().filter(|_| block.rows.len() < *most_rows) {
            if self.skipped.contains(row.number) {
                continue;
            }
            let is_apart = |above: u32, below: u32| above + 1 < below && !self.profile.is_spaced;
            let follows_a_break = block.rows.last().is_some_and(|&last| is_apart(last, row.number));
            let is_at_the_edge =
                rows.peek().is_none_or(|next| is_apart(row.number, next.number) || !self.profile.fits(next));
            match self.role(&row, names.as_ref(), &mut totals, follows_a_break, is_at_the_edge) {
                Role::Data => {
                    block.rows.push(row.number);
                    (block.end, cells) = (row.number + 1, cells + row.filled());
                    asides.clear();
                }
                Role::Total if asides.is_empty() => block.end = row.number + 1,
                Role::Total => {}
                Role::Aside if asides.len() < bounds::ASIDES => asides.push(row.number),
                Role::Aside | Role::End => return Ok((block, Some(asides.first().copied().unwrap_or(row.number)))),
            }
            if block.rows.len() * columns.len() > bounds::SPARSE_CELLS + bounds::CELLS_FOR_A_FILLED_ONE * cells {
                let cause = format!("the cells from {} on are too far apart to be a table", block.area());
                return Err(Error::new(ErrorKind::LimitExceeded, cause));
            }
        }
        Ok((block, asides.first().copied()))
    }

    fn role(
        &self,
        row: &Row,
        names: Option<&Row>,
        totals: &mut Totals,
        follows_a_break: bool,
        is_at_the_edge: bool,
    ) -> Role {
        let (page, profile) = (self.search.page, &self.profile);
        let text = |row: &Row, place: usize| row.cells[place].map(|(slot, _)| page.text(slot));
        let repeats = |names: &Row| {
            row.filled() > 1
                && (0..row.cells.len())
                    .all(|place| text(row, place) == text(names, place) && text(row, place) != Some(""))
        };
        if self.data.contains(row.number) {
            Role::Data
        } else if self.headers.contains(row.number) {
            Role::End
        } else if names.is_some_and(repeats) {
            if follows_a_break { Role::End } else { Role::Aside }
        } else if totals.is_total(row, is_at_the_edge) {
            Role::Total
        } else if if follows_a_break {
            self.begins_a_table(row)
        } else {
            profile.worded(row) > 1 && self.is_surely_a_header(row)
        } {
            Role::End
        } else if follows_a_break && !profile.fits(row) || self.is_a_remark(row, follows_a_break || is_at_the_edge) {
            Role::Aside
        } else {
            Role::Data
        }
    }

    /// Whether it is a heading or a note: a label with a colon, a lone text among rows of numbers, or words where those are
    /// numbered or dated.
    fn is_a_remark(&self, row: &Row, is_at_an_edge: bool) -> bool {
        let profile = &self.profile;
        let Some((place, (slot, class))) =
            row.cells.iter().enumerate().find_map(|(place, cell)| Some((place, (*cell)?)))
        else {
            return false;
        };
        let is_out_of_place =
            class == Class::Words && profile.columns[place].class == Class::Digits && profile.missing(row) > 0;
        let is_lone = row.filled() == 1 && matches!(class, Class::Words | Class::Mixed);
        let is_a_label = self.search.page.text(slot).ends_with(':') && !profile.columns[place].has_colons;
        is_a_label && (is_at_an_edge || profile.missing(row) > 0)
            || is_out_of_place && !profile.fits(row)
            || is_lone && (profile.dense_numbers() > 1 || is_at_an_edge && is_a_note(self.search.page.text(slot)))
    }
}
