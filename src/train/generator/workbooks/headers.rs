//! The name that a person might give a job's column: one that tells of its rule, an unhelpful one, a misleading one, or none.

use fastrand::Rng;
use strum::VariantArray;

use crate::features::purposes::Purpose;
use crate::train::generator::atoms;
use crate::train::generator::dice::{chance, pick};

/// For a rule that has these `purposes` and reads columns of these names, in a table with `all` those.
pub fn header(rng: &mut Rng, purposes: &[Purpose], read: &[&str], all: &[String]) -> String {
    let word_for = |rng: &mut Rng, purpose: Purpose| {
        // The English words come first, and are the commonest.
        let words: Vec<&str> = purpose.words().split(' ').collect();
        words[rng.usize(..words.len()).min(rng.usize(..words.len()))].replace('*', "")
    };
    let mut words = Vec::new();
    let named: Vec<Purpose> = purposes.iter().copied().filter(|purpose| !purpose.words().is_empty()).collect();
    let copies_a_name = if purposes == [Purpose::Lookup] { 65 } else { 30 };
    if chance(rng, 25) {
        return String::new();
    }
    match rng.u8(..100) {
        ..55 => words.extend(rng.choice(named).map(|purpose| word_for(rng, purpose))),
        55..63 => words.push(word_for(&mut rng.fork(), pick(rng, Purpose::VARIANTS))),
        _ => {}
    }
    match rng.u32(..100) {
        percent if percent < copies_a_name => words.extend(rng.choice(read).map(|&name| name.to_owned())),
        93.. => words.extend(rng.choice(all).cloned()),
        _ => words.push(atoms::word(rng)),
    }
    words.join(" ")
}
