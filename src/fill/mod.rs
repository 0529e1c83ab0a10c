//! What a filler does: learning from a person's edits, asking about a row, and completing a cell.
//!
//! [`learn`] gathers [`proposal`]s from its [`sources`], [`select`] has the judge order them, and [`question`] picks the row to
//! ask about. All of it looks only at the rows of the table's [`overview`], so a long table costs no more.

mod calculated;
mod carried;
mod cases;
mod categories;
mod columns;
pub mod complete;
mod cover;
pub mod doubting;
pub mod edits;
mod features;
pub mod job;
pub mod learn;
pub mod learned;
mod misfits;
pub mod naming;
pub mod overview;
mod projection;
pub mod proposal;
pub mod question;
mod reading;
mod revise;
pub mod rule;
mod select;
pub mod sources;
mod with_context;
