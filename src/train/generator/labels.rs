//! The names that people give to categories.

use fastrand::Rng;

use super::atoms;
use super::dice::{chance, one_of};

/// Names for so many categories.
pub fn labels(rng: &mut Rng, count: usize) -> Vec<String> {
    let usual = match count {
        2 => one_of(rng, "Yes,No|No,Yes|1,0|0,1|TRUE,FALSE|OK,Check|Pass,Fail|x,|,x|Low,High"),
        3 => one_of(rng, "Low,Medium,High|S,M,L|1,2,3|C,B,A"),
        _ => "",
    };
    if !usual.is_empty() && chance(rng, 65) {
        return usual.split(',').map(str::to_owned).collect();
    }
    (0..count).map(|_| atoms::capitalised(&atoms::word(rng))).collect()
}
