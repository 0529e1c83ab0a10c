//! The paper's own method, apart from the product's: its grammar, its baseline, its sampler, its data and its measure.

#[cfg(feature = "cli")]
pub mod data;
pub mod decoder;
pub mod grammar;
#[cfg(feature = "cli")]
pub mod inputs;
pub mod io2seq;
#[cfg(feature = "cli")]
pub mod measure;
pub mod sampler;
pub mod strategy;
