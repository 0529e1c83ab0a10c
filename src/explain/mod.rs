//! What a person is told about a program: a sentence, and where each part of an output came from.

pub mod describe;
pub mod origins;
