//! Deduction: from examples, the expansions that can still reproduce them.
//!
//! A [`table`] holds the rows. For a set of examples, a [`graph`] holds every way to write their outputs piece by
//! piece, with pieces from [`substring`] and the [`formula`] families. The [`planner`] splits examples that no one
//! sequence of pieces fits. [`expand`] walks all this as the choices of a leftmost derivation in the [`grammar`],
//! each with the [`facts`] that the network weighs.

pub mod anchor;
pub mod expand;
pub mod facts;
pub mod formula;
pub mod grammar;
pub mod graph;
pub mod piece_facts;
pub mod planner;
pub mod predicate;
pub mod rows;
pub mod source;
pub mod substring;
pub mod table;
#[cfg(all(test, feature = "cli"))]
mod tests;
