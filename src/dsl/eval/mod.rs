//! Running programs. A tree is compiled once into [`Code`], which a [`Machine`] runs on one row after another.

mod code;
mod integers;
mod items;
mod machine;
mod places;
#[cfg(test)]
mod tests;
mod texts;
mod values;

pub use code::Code;
pub use machine::{MAX_OUTPUT_BYTES, MAX_WORK_BYTES, Machine, Scope, Stop};
