//! Running programs. A tree is compiled once into [`Code`], which a [`Machine`] runs on one row after another.
//! A [`Block`] runs it on many rows at once.

mod block;
mod code;
mod integers;
mod items;
mod lanes;
mod machine;
mod places;
#[cfg(test)]
mod tests;
mod texts;
mod values;

pub use block::Block;
pub use code::Code;
pub use integers::Small;
pub use machine::{Machine, Scope, Stop};
pub use values::amount_in;
