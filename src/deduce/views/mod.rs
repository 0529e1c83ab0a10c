//! Views: expressions that read the row, each with its values on every row of the sheet.
//!
//! The [`pool`] gathers them from the families. A [`text`] view also indexes the matches of the [`tokens`] worth
//! trying on it, from which the [`finder`] makes [`anchor`]s: positions, placed on every row.

pub mod anchor;
pub mod finder;
pub mod pool;
pub mod suggested;
pub mod text;
pub mod tokens;
