//! What the converting operators do: to texts, to numbers in other forms, and to dates.

pub mod component;
pub mod compound;
pub mod numeral;
pub mod pairs;
pub mod quantity;
pub mod recode;
pub mod reshape;
pub mod shift;
pub mod translate;
mod words;
