//! What a host says of its grids beyond their cells, and what a sheet says that it found.

use std::ops::Range;

use super::cell::Area;

/// What a [`Mark`] says of its area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum MarkKind {
    /// These are a table's rows of data, without its header and its totals. It may have a name.
    Table,
    /// These rows name the columns of the table below them.
    Header,
    /// These rows are data, whatever they look like.
    Data,
    /// These rows are no part of any table, as totals and notes are not.
    Skipped,
    /// The mark's name is that of these columns, in the table that the area reaches into.
    Name,
    /// These cells are merged.
    Merged,
    /// These rows are hidden. They are read and filled, but not asked about.
    Hidden,
    /// These cells are never written, as filtered and protected ones must not be. They are read.
    Locked,
    /// A filled value is from these cells. Only a sheet says this.
    Origin,
}

/// Something that is so of an area of a grid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// What is so.
    pub kind: MarkKind,
    /// The grid's name.
    pub grid: String,
    /// Where.
    pub area: Area,
    /// That of a table or of columns, or else empty.
    pub name: String,
}

impl Mark {
    /// Without a name.
    pub fn new(kind: MarkKind, grid: &str, area: Area) -> Self {
        Self { kind, grid: grid.into(), area, name: String::new() }
    }

    /// The same with a name.
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }
}

/// In the order of their grids and kinds.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Marks(Vec<Mark>);

impl Marks {
    pub fn new(marks: &[Mark]) -> Self {
        let mut marks = marks.to_vec();
        marks.retain(|mark| !mark.area.rows().is_empty() && !mark.area.columns().is_empty());
        marks.sort_by(|a, b| (&a.grid, a.kind).cmp(&(&b.grid, b.kind)));
        Self(marks)
    }

    pub fn of(&self, grid: &str, kind: MarkKind) -> &[Mark] {
        let start = self.0.partition_point(|mark| (&*mark.grid, mark.kind) < (grid, kind));
        &self.0[start..self.0.partition_point(|mark| (&*mark.grid, mark.kind) <= (grid, kind))]
    }

    /// The rows that are so marked in any of these columns.
    pub fn rows(&self, grid: &str, kind: MarkKind, columns: &Range<u32>) -> RowSet {
        let areas = self.of(grid, kind).iter().map(|mark| mark.area);
        RowSet::of(areas.filter(|area| area.shares_columns(columns)).map(|area| area.rows()).collect())
    }

    /// The rows of a column that must not be written: those that are locked, and those that a merged cell covers.
    pub fn unwritable(&self, grid: &str, column: u32) -> RowSet {
        let mut rows = self.rows(grid, MarkKind::Locked, &(column..column + 1)).0;
        for Mark { area, .. } in
            self.of(grid, MarkKind::Merged).iter().filter(|mark| mark.area.columns().contains(&column))
        {
            rows.push(area.top + u32::from(area.left == column)..area.bottom);
        }
        RowSet::of(rows)
    }
}

/// Stretches of rows, in order and apart.
#[derive(Clone, Default)]
pub(crate) struct RowSet(pub Vec<Range<u32>>);

impl RowSet {
    pub fn of(mut stretches: Vec<Range<u32>>) -> Self {
        stretches.retain(|stretch| !stretch.is_empty());
        stretches.sort_by_key(|stretch| stretch.start);
        stretches.dedup_by(|later, earlier| {
            let touches = later.start <= earlier.end;
            if touches {
                earlier.end = earlier.end.max(later.end);
            }
            touches
        });
        Self(stretches)
    }

    pub fn contains(&self, row: u32) -> bool {
        self.0.get(self.0.partition_point(|stretch| stretch.end <= row)).is_some_and(|stretch| stretch.start <= row)
    }
}
