//! Programs: their syntax tree, tokens, text form, runner and description.

pub mod ast;
pub mod clean;
pub mod convert;
mod currency;
pub mod date_format;
pub mod date_reader;
mod decimal_text;
pub mod describe;
mod edges;
pub mod eval;
pub mod evidence;
pub mod exact_rows;
pub mod matching;
pub mod number;
pub mod origins;
pub mod position;
pub mod syntax;
mod time_reader;
pub mod token;
pub mod units;
pub mod visit;

pub use crate::text::locale::Language;
pub use ast::*;
pub use token::{Class, Literal, Token};
pub use units::Unit;
