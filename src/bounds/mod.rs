//! Every bound of the search, with its reason.
//!
//! A bound limits what the search looks at, never what it checks: each returned program reproduces every example. All
//! of them count work that is the same on every run, so no answer depends on the clock unless the time budget ends.

mod filler;
mod formulas;
mod search;
mod sheet;
mod words;

pub use filler::*;
pub use formulas::*;
pub use search::*;
pub use sheet::*;
pub use words::*;
