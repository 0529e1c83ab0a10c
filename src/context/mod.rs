//! Context columns: computing them, and finding those that could explain a person's examples.
//!
//! A query puts the rows of a table into [`groups`] by their keys, gives each row its [`members`] among those, and
//! [`summarise`]s them. [`discover`] does the last step for the example rows alone, so that it can try thousands.

mod across;
pub mod bind;
pub mod compute;
pub mod discover;
mod groups;
mod members;
mod spelling;
mod summarise;
pub mod values;
