//! The strategies that choose among what deduction offers.
//!
//! [`refine`] runs a strategy until its programs fit every example. For the guided one, [`gather`] collects programs
//! from several such searches, some with [`slips`] left out. Both see the column through a sample of its [`inputs`].

pub mod constraint;
pub mod gather;
pub mod guided;
pub mod inputs;
pub mod refine;
pub mod request;
pub mod slips;
pub mod strategy;
pub mod symbolic;
mod tables;
