//! A table at its place in a grid.

use std::ops::Range;

use crate::sheet::cell::Area;
use crate::sheet::marks::{Mark, MarkKind, Marks, RowSet};
use crate::sheet::page::Page;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Block {
    pub columns: Range<u32>,
    /// The rows that name its columns. It may be empty.
    pub header: Range<u32>,
    /// Its rows of data, in order.
    pub rows: Vec<u32>,
    /// The row after its last, and after any totals below that.
    pub end: u32,
    /// The name under which the host declared it, which may be empty.
    pub declared: Option<String>,
}

impl Block {
    /// A declared table is believed, so its blank rows are rows too, down to the last that has a cell.
    pub fn declared(page: &Page, marks: &Marks, mark: &Mark, columns: Range<u32>) -> Self {
        let area = mark.area;
        let last = page
            .columns(columns.clone())
            .filter_map(|column| page.slots(column, area.rows()).last())
            .map(|slot| slot.row)
            .max();
        let skipped = marks.rows(&page.name, MarkKind::Skipped, &area.columns());
        let rows = (area.top..last.map_or(area.top, |last| last + 1)).filter(|&row| !skipped.contains(row)).collect();
        let headers = marks.of(&page.name, MarkKind::Header).iter().map(|mark| mark.area);
        let is_above = |header: &Area| header.shares_columns(&columns) && header.bottom <= area.top;
        let is_next_to_it =
            |header: &Area| area.columns().take(1).all(|column| page.slots(column, header.bottom..area.top).is_empty());
        let header = headers.filter(is_above).max_by_key(|header| header.bottom).filter(is_next_to_it);
        let header = header.map_or(area.top..area.top, |header| header.rows());
        Self { columns, header, rows, end: area.bottom, declared: Some(mark.name.clone()) }
    }

    /// From its first row of data to its last.
    pub fn body(&self) -> Area {
        let (first, last) = (self.rows.first(), self.rows.last());
        Area::new(
            first.zip(last).map_or(self.header.end..self.header.end, |(first, last)| *first..last + 1),
            self.columns.clone(),
        )
    }

    /// With its header.
    pub fn area(&self) -> Area {
        let body = self.body();
        Area { top: if self.header.is_empty() { body.top } else { self.header.start }, ..body }
    }

    /// The place of a grid's row among its rows of data.
    pub fn index(&self, row: u32) -> Option<usize> {
        self.rows.binary_search(&row).ok()
    }

    /// For each column, its header's cells from the top down. A cell that is merged across columns counts for each.
    pub fn names(&self, page: &Page, marks: &Marks) -> Vec<String> {
        let head = Area::new(self.header.clone(), self.columns.clone());
        let merges: Vec<Area> = marks
            .of(&page.name, MarkKind::Merged)
            .iter()
            .map(|mark| mark.area)
            .filter(|area| area.overlaps(&head))
            .collect();
        let name = |column: u32| {
            let is_for_it = |mark: &&Mark| mark.area.overlaps(&Area { left: column, right: column + 1, ..self.area() });
            if let Some(mark) = marks.of(&page.name, MarkKind::Name).iter().rfind(is_for_it) {
                return mark.name.clone();
            }
            let source = |row: u32| {
                merges
                    .iter()
                    .find(|area| area.contains(row, column))
                    .map_or((row, column), |area| (area.top, area.left))
            };
            let mut sources: Vec<(u32, u32)> =
                self.header.clone().rev().take(crate::bounds::HEADER_ROWS).map(source).collect();
            sources.dedup();
            let slots = sources
                .into_iter()
                .rev()
                .filter_map(|(row, column)| page.slot(row, column))
                .filter(|slot| !slot.is_faulty());
            let mut parts: Vec<String> =
                slots.map(|slot| page.as_shown(slot).trim().to_owned()).filter(|part| !part.is_empty()).collect();
            // A long text above a name is a note on it.
            let own = parts.pop();
            parts.retain(|part| part.len() <= crate::bounds::TIER_BYTES);
            parts.into_iter().chain(own).collect::<Vec<_>>().join(" ")
        };
        self.columns.clone().map(name).collect()
    }

    /// As a host would declare it.
    pub fn marks(&self, grid: &str, name: &str) -> Vec<Mark> {
        let mark = |kind: MarkKind, rows: Range<u32>| Mark::new(kind, grid, Area::new(rows, self.columns.clone()));
        let mut marks = vec![mark(MarkKind::Table, self.body().rows()).named(name)];
        marks.extend((!self.header.is_empty()).then(|| mark(MarkKind::Header, self.header.clone())));
        let gaps = self.rows.windows(2).map(|pair| pair[0] + 1..pair[1]);
        let totals = self.declared.is_none().then(|| self.body().bottom..self.end);
        let skipped = RowSet::of(gaps.filter(|gap| !gap.is_empty()).chain(totals).collect());
        marks.extend(skipped.0.into_iter().map(|rows| mark(MarkKind::Skipped, rows)));
        marks
    }
}
