//! The order of the programs that a search found, the confidence in the first, and the rows worth checking.
//!
//! [`candidates`] tells the judge how each program behaves on a survey of the column, and [`setting`] what the table holds.
//! [`judging`] asks it, [`order`] reads its answer for a synthesizer, and [`doubts`] scores single rows.

mod account;
pub mod candidates;
pub mod doubts;
pub mod judging;
mod looks;
pub mod order;
pub mod setting;
pub mod stray_rows;
pub mod unread;
