//! The safe Rust API. The C API is a thin layer over it.

pub mod doubts;
mod example;
pub mod filler;
pub mod options;
pub mod program;
pub mod ranking;
pub mod synthesizer;
pub mod table;
