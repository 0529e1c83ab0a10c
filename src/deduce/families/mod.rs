//! The families of operators. Each has one home here, behind the `Family` trait.

pub mod categories;
pub mod clean;
pub mod condition;
pub mod constant;
pub mod date;
pub mod extract;
pub mod index;
pub mod list;
pub mod lookup;
pub mod measure;
pub mod number;
pub mod optional;
pub mod pad;
pub mod replace;
pub mod reshape;
pub mod reword;
pub mod sieve;
pub mod sign;
pub mod spell;
pub mod strip;
pub mod substring;

use std::rc::Rc;

use super::family::Family;

/// A fresh set for one pool. Those that work downwards come last, so that they can pass over what is already written.
pub fn all() -> Vec<Rc<dyn Family>> {
    vec![
        Rc::new(constant::Constants),
        Rc::new(substring::Substrings),
        Rc::new(number::Numbers),
        Rc::new(date::Dates::default()),
        Rc::new(clean::Cleanings),
        Rc::new(strip::Strippings),
        Rc::new(index::Indexings),
        Rc::new(extract::Extractions),
        Rc::new(spell::Spellings::default()),
        Rc::new(measure::Measures),
        Rc::new(sign::Signs),
        Rc::new(sieve::Sieves),
        Rc::new(reshape::Reshapings),
        Rc::new(replace::Replacements),
        Rc::new(reword::Rewordings),
        Rc::new(pad::Paddings),
        Rc::new(list::Lists::default()),
        Rc::new(categories::Categories),
        Rc::new(lookup::Lookups::default()),
        Rc::new(condition::Conditions),
        Rc::new(optional::Optionals),
    ]
}
