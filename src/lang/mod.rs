//! Programs: their syntax tree, tokens and text form, and the leaf operators.

pub mod ast;
pub mod context;
mod declare;
mod edges;
pub mod exact_rows;
pub mod familiar;
pub mod leaf;
mod leaves;
pub mod matching;
pub mod position;
mod reading;
pub mod shapes;
pub mod syntax;
pub mod token;
mod tree;
pub mod words;

pub use crate::text::case::Case;
pub use crate::text::locale::Language;
pub use crate::values::address::Component;
pub use crate::values::forms::*;
pub use crate::values::units::Unit;
pub use ast::*;
pub use token::{Class, Literal, Token, WordList};
