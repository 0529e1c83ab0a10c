//! The order of the programs that a search found, the confidence in the first, and the rows worth checking.
//!
//! [`candidates`] tells the ranker how each program behaves on a survey of the column, [`order`] reads its answer, and
//! [`doubts`] scores single rows.

mod account;
pub mod candidates;
pub mod doubts;
mod looks;
pub mod order;
pub mod stray_rows;
pub mod unread;
