//! The few operations that every network here is made of.
//!
//! Each exists twice: as a fused CPU kernel with its own gradient, and in stock Candle operations, which is the path
//! that GPUs take and the reference that the kernels are tested against.

mod dense;
mod gather;
mod kernel;
mod lstm;
mod route;
pub(crate) mod vector;

pub use dense::Activation;
pub use gather::{Bags, Pair};
#[cfg(test)]
pub(crate) use kernel::AS_ON_A_GPU;
pub use kernel::Ops;
pub use lstm::{Lstm, lstm_cell};
pub use route::{Hop, Route};
