//! The bounds of finding tables in a sheet, and of what it remembers.

/// The rows on either side of a cell that show which columns stand together.
pub const NEARBY_ROWS: u32 = 12;
/// The rows on either side of it that show what is usual in a table, and those that settle its header.
pub const SAMPLED_ROWS: usize = 100;
/// A header has up to so many rows, and stands among so many first ones.
pub const HEADER_ROWS: usize = 3;
pub const TITLE_ROWS: usize = 14;
/// The examples and the programs by which the first row is told from a header, and how much of a cell those read.
pub const HEADER_EXAMPLES: usize = 6;
pub const HEADER_PROGRAMS: usize = 8;
pub const HEADER_CHARACTERS: usize = 400;
/// What stands above a column's name is part of that if it is no longer.
pub const TIER_BYTES: usize = 40;
/// After more rows than these that do not fit it, a table has ended.
pub const ASIDES: usize = 3;
/// So many blank rows part two tables of words alone, whose headers look like any of their rows.
pub const PARTING_ROWS: u32 = 3;
/// Columns that have a gap in so many rows, where those beside them have none, are a sparse part of that table.
pub const ROWS_FOR_A_GAP: usize = 10;
/// A table may span so many cells, and so many more for each that is filled.
pub const SPARSE_CELLS: usize = 1 << 20;
pub const CELLS_FOR_A_FILLED_ONE: usize = 32;
/// The blocks of one grid that are looked at, and those beyond blank columns that one table takes in.
pub const BLOCKS: usize = 64;
pub const JOINED_BLOCKS: usize = 16;
/// So many cells just above a column's first blank are taught first, since they are the likeliest to be meant as its examples.
pub const NEAREST_CELLS: usize = 3;
/// Typed cells beyond these stay as they are, but do not inform the rule.
pub const TEACHING_CELLS: usize = 2000;
/// The steps that can be taken back, and the changed cells of those that are saved.
pub const STEPS: usize = 100;
pub const SAVED_CELLS: usize = 20_000;
