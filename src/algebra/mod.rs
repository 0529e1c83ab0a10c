//! The search for arithmetic: from terms with their values on a few rows, the cheapest formulas that meet a goal.
//!
//! It knows nothing of cells or formats. A goal is a [`window`] on each row, and everything has a price in bits.
//!
//! 1. The [`bank`] puts terms together by every [`join`], cheapest first, and sorts the results.
//! 2. To [`solve`] a goal, the last step is undone with one half from the bank, and the other half is looked up.
//! 3. What no term gives is fitted: one of the roundest [`constants`], [`linear`] weights and tiers, [`rates`] for labels,
//!    and the signs of [`subsets`] of the columns.
//!
//! All of it is in floating point, so whoever asks must run the [`tree`] that comes back.

pub mod bank;
pub mod constants;
pub mod join;
mod linear;
mod rates;
pub mod solve;
mod sorted;
mod subsets;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod window;
