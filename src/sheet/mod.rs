//! A sheet: the grids of typed cells that a host hands over, the table that is found among them, and its new columns.
//!
//! The [`page`]s hold only what people put there. [`find`] picks out the table and the others around it, [`tables`] reads
//! those as text, and each new [`column`] teaches a filler from its typed cells. What a rule fills in is computed when it is
//! asked for, and [`drawn`] remembers which of those values the host has been given.

pub mod cell;
mod column;
mod drawn;
mod find;
mod footing;
mod format;
pub mod formulas;
mod history;
mod inputs;
#[cfg(feature = "cli")]
pub mod internal;
mod learning;
mod lesson;
mod look;
pub mod marks;
pub mod notes;
pub mod object;
mod origins;
mod outcome;
mod page;
mod remarks;
mod results;
mod state;
mod stored;
mod tables;
