//! The two strategies that choose among what deduction offers, and what they share.

pub mod guided;
pub mod inputs;
pub mod refine;
pub mod request;
pub mod symbolic;
mod tables;
