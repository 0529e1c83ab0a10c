//! The two strategies that choose among what deduction offers, and the judging of what the guided one finds.
//!
//! [`refine`] runs a strategy until its programs fit every example. For the guided one, [`contest`] gathers programs
//! from several such searches, some with [`slips`] left out. The [`dossiers`] say how each behaves on a survey of the
//! [`inputs`], the [`verdict`] orders them, and [`doubts`] finds the rows worth checking.

pub mod contest;
pub mod dossiers;
pub mod doubts;
pub mod guided;
pub mod inputs;
mod looks;
pub mod refine;
pub mod request;
pub mod slips;
pub mod symbolic;
mod tables;
pub mod verdict;
