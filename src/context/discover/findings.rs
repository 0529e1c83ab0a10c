//! What the probes find: columns whose texts the outputs show, and numbers that a formula or a test could use.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use crate::lang::context::Derived;
use crate::text::shape::digest;
use crate::values::kind::Kind;

/// A context column whose texts bear on the outputs.
pub struct Probe {
    pub derived: Derived,
    pub evidence: Evidence,
    pub cost: u32,
}

/// A context column of amounts, dates or times.
pub struct Figure {
    pub derived: Derived,
    pub kind: Kind,
    /// Roughly its number on each probed row. It is not a number where it has none.
    pub numbers: Vec<f64>,
    pub bits: f64,
    /// The own column whose other rows it is made from.
    pub about: Option<usize>,
}

#[derive(Default)]
pub struct Findings {
    pub passed: Vec<Probe>,
    /// No two have the same numbers.
    pub figures: Vec<Figure>,
    places: FxHashMap<u64, usize>,
}

impl Findings {
    /// Keeps a column that costs so much, if there is evidence for it, which has a cost too.
    pub fn keep(&mut self, derived: impl FnOnce() -> Derived, cost: u32, borne_out: Option<(Evidence, u32)>) {
        if let Some((evidence, surcharge)) = borne_out {
            self.passed.push(Probe { derived: derived(), evidence, cost: cost + surcharge });
        }
    }

    /// Keeps the figure that `make` gives for these numbers, unless one as cheap has them.
    pub fn note(&mut self, numbers: Vec<f64>, bits: f64, make: impl FnOnce(Vec<f64>) -> Figure) {
        if numbers.iter().all(|number| number.is_nan()) {
            return;
        }
        match self.places.entry(numbers.iter().fold(0, |all, number| digest((all, number.to_bits())))) {
            Entry::Occupied(place) if self.figures[*place.get()].bits > bits => {
                self.figures[*place.get()] = make(numbers)
            }
            Entry::Occupied(_) => {}
            Entry::Vacant(place) => {
                place.insert(self.figures.len());
                self.figures.push(make(numbers));
            }
        }
    }
}
