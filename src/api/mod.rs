//! The safe Rust API. The C API is a thin layer over it.

pub mod doubts;
mod example;
mod inputs;
pub mod options;
pub mod program;
pub mod ranking;
pub mod synthesizer;

#[cfg(feature = "cli")]
pub use inputs::{date_orders, signature, tally_orders};
