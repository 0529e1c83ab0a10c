//! Deduction: from examples, the expansions that can still reproduce them.
//!
//! It works in two directions. Upwards, a pool of [`views`] holds texts, numbers, dates and tests that can be read off
//! the rows of a [`sheet`]. Downwards, a [`spec`] says what must be written. Each of the [`families`] of operators
//! looks at what comes next in the outputs, and proposes [`piece`]s: from the pool, or by handing a smaller
//! specification back to the [`engine`].
//!
//! A [`graph`] holds every way to write the outputs piece by piece, and the [`planner`] splits examples that no one
//! sequence of pieces fits. [`derive`] walks all this as the choices of a leftmost derivation in the grammar, each
//! with the facts that the network weighs.

pub mod behaviour;
pub mod costs;
pub mod cursor;
pub mod derive;
pub mod effort;
pub mod engine;
pub mod extents;
pub mod families;
pub mod family;
pub mod graph;
pub mod piece;
pub mod planner;
pub mod rows;
pub mod sheet;
pub mod spec;
#[cfg(test)]
mod tests;
pub mod views;
