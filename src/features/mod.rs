//! The product's grammar as the R3NN expands it: its [`rules`], the [`facts`] that stand for their open-ended
//! parameters and for what deduction has seen, and the [`walk`] that turns an expression into both.
//! [`ranking`] has what the judge is told of a finished program, and [`derivation`] the choices that it prices.
//!
//! Weights know rules, facts and values by name. Add them freely and in any order; when the meaning of one changes,
//! give it a new name.

pub mod derivation;
pub mod facts;
pub mod parameters;
pub mod purposes;
pub mod ranking;
pub mod rules;
mod signs;
pub mod values;
pub mod walk;

use once_cell::sync::Lazy;

use crate::model::tree::Grammar;

pub static GRAMMAR: Lazy<Grammar> = Lazy::new(|| {
    let grammar = Grammar::new("product", facts::all_kinds(), &rules::productions());
    Grammar { distance: Some(derivation::distance), ..grammar.with_features(ranking::Feature::kinds()) }
});
