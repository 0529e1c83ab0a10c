//! Context columns: computing them, and finding those that could explain a person's examples.
//!
//! A [`query`] gives the rows of a table a [`numbering`] by their keys, gives each row its [`members`] among those
//! [`groups`], and [`summarise`]s them. [`discover`] does the last step for the example rows alone, so that it can try
//! thousands.

mod across;
pub mod bind;
pub mod compute;
mod dictionary;
pub mod discover;
mod groups;
mod members;
pub mod numbering;
pub mod origins;
mod query;
mod spelling;
mod spread;
pub mod summarise;
pub mod values;
