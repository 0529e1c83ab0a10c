//! Tables of text with named columns, and the workbook that they make together.

pub mod grid;
pub mod texts;
pub mod workbook;
