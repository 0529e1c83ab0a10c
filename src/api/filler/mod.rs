//! One column that a person is filling: what they tell it, and learning from that.
//!
//! `results.rs` has what it gives back, and `state.rs` how it is saved and how its tables are replaced.

mod export;
mod object;
mod results;
mod standing;
mod state;
mod tables;

pub use object::Filler;
pub use standing::Standing;
pub(crate) use state::parse_state;
