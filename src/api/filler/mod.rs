//! One column that a person is filling: what they tell it, and learning from that.
//!
//! `results.rs` has what it gives back, `state.rs` how it is saved, and `tables.rs` how its tables are replaced.

mod export;
mod object;
mod results;
mod standing;
mod state;
mod tables;
#[cfg(test)]
mod tests;

pub use object::Filler;
pub use standing::Standing;
pub(crate) use state::parse_state;
