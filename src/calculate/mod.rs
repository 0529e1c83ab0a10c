//! Columns that are calculated: from a table and some of its outputs, the cheapest formulas and lists of branches.
//!
//! All of it looks at a [`sample`] of a few rows. The outputs are [`shown`] numbers, or [`dates`], and become [`goals`].
//! The row's cells and the context's figures make a [`stock`] of terms. [`formulas`] then asks `algebra` for one formula,
//! [`carried`] for one that reads the output above, and [`branches`] for several with tests between them.

pub mod branches;
pub mod carried;
mod dates;
pub mod formulas;
pub mod goals;
mod portions;
pub mod sample;
mod shown;
mod spans;
pub mod stock;
