//! What a filler does: learning from a person's edits, asking about a row, and completing a cell.
//!
//! [`learn`] gathers [`proposal`]s from several sources: a search on each [`projection`] of the table, the rules from
//! before as [`revise`] amends them, and [`categories`]. [`select`] has the networks order them, and [`question`] picks the
//! row to ask about. All of it looks only at the rows of the table's [`overview`], so a long table costs no more.

mod calculated;
mod carried;
mod cases;
mod categories;
mod columns;
pub mod complete;
mod cover;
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
mod with_context;
