//! The operators that change one text or write one number, each with its meaning, words and facts.

mod abbreviate;
mod case;
mod clean;
mod compound;
mod expand;
mod extract;
mod group;
mod in_english;
mod mask;
mod number_range;
mod pad;
pub mod reword;
mod script;
mod shorten;
mod spell;
mod strip;
mod value_of;
