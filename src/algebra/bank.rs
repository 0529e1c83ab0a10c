//! Every small formula, the cheapest first, with its values on the sample.
//!
//! It grows by one bit of price at a time: each new entry is a term, or one step on cheaper entries. Of entries with the same
//! values only the first stays. The sample has rows beyond the examples, so that a chance likeness on those merges nothing.

use once_cell::unsync::OnceCell;
use rustc_hash::FxHashSet;
use strum::VariantArray;

use super::constants::Constant;
use super::join::{Join, Unary};
use super::sorted::Sorted;
use super::tree::{Materials, Tree};
use super::window::Window;
use crate::bounds;

#[derive(Clone, Copy)]
enum Recipe {
    Term(usize),
    Constant(Constant),
    Join(usize, Join, usize),
    Unary(Unary, usize),
}

/// The column that an entry is about, and the bits of choosing it, which two entries about one column pay once.
type About = (usize, f64);
const NO_COLUMN: About = (usize::MAX, 0.0);

pub struct Entry {
    recipe: Recipe,
    pub bits: f64,
    about: About,
    /// Whether all its values are from zero to below one.
    is_a_share: bool,
}

pub struct Bank<'a> {
    pub materials: &'a Materials,
    pub entries: Vec<Entry>,
    /// Each entry's values, one entry after another.
    values: Vec<f64>,
    /// The entries of each whole number of bits.
    levels: Vec<Vec<usize>>,
    seen: FxHashSet<u64>,
    /// The steps that it may still try.
    room: usize,
    /// For each row, the entries in the order of their values there.
    sorted: Vec<OnceCell<Sorted>>,
    by_price: Vec<usize>,
}

/// The same for values that differ only by the noise of floating point.
pub fn fingerprint(values: impl Iterator<Item = f64>) -> u64 {
    const NOISY_BITS: u32 = 18;
    let rounded = |value: f64| {
        if value.is_finite() { ((value + 0.0).to_bits() + (1 << (NOISY_BITS - 1))) >> NOISY_BITS } else { 1 }
    };
    values.fold(0, |all: u64, value| (all.rotate_left(23) ^ rounded(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl Entry {
    pub fn is_a_term(&self) -> bool {
        matches!(self.recipe, Recipe::Term(_))
    }

    pub fn is_a_constant(&self) -> bool {
        matches!(self.recipe, Recipe::Constant(_))
    }
}

impl<'a> Bank<'a> {
    /// It will try so many steps.
    pub fn new(materials: &'a Materials, room: usize) -> Self {
        let (entries, values, levels, sorted, by_price) = Default::default();
        Self { materials, entries, values, levels, seen: FxHashSet::default(), room, sorted, by_price }
    }

    /// Every formula of up to three of the cheapest terms with only `+ − × ÷`, and how many of the first have at most two.
    pub fn plain(materials: &'a Materials) -> (Self, usize) {
        let mut bank = Self { levels: vec![Vec::new()], ..Self::new(materials, usize::MAX) };
        let mut terms = Vec::from_iter(0..materials.terms.len());
        terms.sort_by(|&a, &b| materials.terms[a].bits.total_cmp(&materials.terms[b].bits));
        terms.into_iter().take(bounds::PLAIN_TERMS).for_each(|term| bank.add_term(term));
        let terms = 0..bank.entries.len();
        let mut latest = terms.clone();
        for _ in 0..2 {
            let start = bank.entries.len();
            for (a, b) in latest.flat_map(|a| terms.clone().map(move |b| (a, b))).filter(|(a, b)| a != b) {
                Join::PLAIN_SIDES.into_iter().for_each(|(join, leads)| {
                    if leads { bank.add_join(a, join, b) } else { bank.add_join(b, join, a) }
                });
            }
            latest = start..bank.entries.len();
        }
        bank.order_from(0);
        (bank, latest.start)
    }

    #[inline]
    pub fn values(&self, entry: usize) -> &[f64] {
        &self.values[entry * self.materials.rows..][..self.materials.rows]
    }

    pub fn by_price(&self) -> &[usize] {
        &self.by_price
    }

    pub fn tree(&self, entry: usize) -> Tree {
        match self.entries[entry].recipe {
            Recipe::Term(term) => Tree::Term(term),
            Recipe::Constant(constant) => Tree::Constant(constant),
            Recipe::Join(a, join, b) => self.tree(a).joined(join, self.tree(b)),
            Recipe::Unary(unary, x) => Tree::Unary(unary, self.tree(x).into()),
        }
    }

    /// The price of two entries and a join.
    pub fn joined_bits(&self, a: usize, join: Join, b: usize) -> f64 {
        let (a, b) = (&self.entries[a], &self.entries[b]);
        let shared = if a.about.0 == b.about.0 { a.about.1 } else { 0.0 };
        a.bits + b.bits - shared + self.step_bits(join, b)
    }

    /// The price of a join, by its second operand.
    pub fn step_bits(&self, join: Join, second: &Entry) -> f64 {
        join.bits() + if join.takes_a_share() && !second.is_a_share { bounds::BITS_OF_AN_ODD_SHARE } else { 0.0 }
    }

    /// The entries whose value on a row lies in a window.
    #[inline]
    pub fn within(&self, row: usize, window: Window) -> &[(f64, usize)] {
        let values = || (0..self.entries.len()).map(|entry| self.values(entry)[row]);
        self.sorted[row].get_or_init(|| Sorted::of(values())).within(window)
    }

    /// Adds the terms up to this price, and while there is room the steps too.
    pub fn grow_to(&mut self, bits: f64) {
        let before = self.entries.len();
        while (self.levels.len() as f64) <= bits {
            self.levels.push(Vec::new());
            self.add_terms();
            self.add_steps();
        }
        if self.entries.len() > before || self.sorted.is_empty() {
            self.order_from(before);
        }
    }

    /// Takes in the entries from this one on.
    fn order_from(&mut self, first: usize) {
        self.sorted = (0..self.materials.rows).map(|_| OnceCell::new()).collect();
        self.by_price.extend(first..self.entries.len());
        self.by_price.sort_by(|&a, &b| self.entries[a].bits.total_cmp(&self.entries[b].bits));
    }

    fn add_term(&mut self, at: usize) {
        let term = &self.materials.terms[at];
        self.values.extend(&term.values);
        self.keep(Recipe::Term(at), term.bits, term.about.unwrap_or(NO_COLUMN), term.gaps);
    }

    fn add_terms(&mut self) {
        let (level, materials) = (self.levels.len() - 1, self.materials);
        let mut due: Vec<usize> =
            (0..materials.terms.len()).filter(|&at| materials.terms[at].bits as usize == level).collect();
        due.sort_by(|&a, &b| materials.terms[a].bits.total_cmp(&materials.terms[b].bits));
        due.into_iter().for_each(|at| self.add_term(at));
        let constants = [(1, 0), (1, 2), (2, 0), (12, 0)].map(|(units, power)| Constant::new(units, power));
        for constant in constants.into_iter().filter(|constant| constant.bits() as usize + 1 == level) {
            self.values.extend(std::iter::repeat_n(constant.value(), materials.rows));
            self.keep(Recipe::Constant(constant), constant.bits() + 1.0, NO_COLUMN, 0);
        }
    }

    fn add_steps(&mut self) {
        let level = self.levels.len() - 1;
        for &join in Join::VARIANTS {
            // Two prices that are rounded down lack one bit, on average.
            let Some(both) = level.checked_sub(join.bits() as usize + 1) else { continue };
            for first in 0..=both {
                let (firsts, seconds) = (self.levels[first].clone(), self.levels[both - first].clone());
                let pairs = firsts.iter().flat_map(|&a| seconds.iter().map(move |&b| (a, b)));
                for (a, b) in pairs.filter(|(a, b)| a < b || a > b && !join.commutes()).take(self.room) {
                    self.add_join(a, join, b);
                }
            }
        }
        for &unary in Unary::VARIANTS {
            let operands = level.checked_sub(unary.bits() as usize).map(|level| self.levels[level].clone());
            for x in operands.into_iter().flatten().filter(|_| self.room > 0).collect::<Vec<_>>() {
                if !self.entries[x].is_a_constant() {
                    (0..self.materials.rows).for_each(|row| self.values.push(unary.value(self.values(x)[row])));
                    self.keep(Recipe::Unary(unary, x), self.entries[x].bits + unary.bits(), self.entries[x].about, 0);
                }
            }
        }
    }

    fn add_join(&mut self, a: usize, join: Join, b: usize) {
        let constants = [a, b].map(|entry| self.entries[entry].is_a_constant());
        let is_plain = join.bits() == Join::LEAST_BITS;
        let is_unlikely = join.takes_a_share() && !self.entries[b].is_a_share;
        if constants == [true, true] || constants.contains(&true) && !is_plain || is_unlikely {
            return;
        }
        self.room -= 1;
        (0..self.materials.rows).for_each(|row| self.values.push(join.value(self.values(a)[row], self.values(b)[row])));
        let about = self.entries[if self.entries[a].about == NO_COLUMN { b } else { a }].about;
        self.keep(Recipe::Join(a, join, b), self.joined_bits(a, join, b), about, 0);
    }

    /// Makes an entry of the values that were just pushed, or drops them. Terms with other `gaps` are different.
    fn keep(&mut self, recipe: Recipe, bits: f64, about: About, gaps: u64) {
        let entry = self.entries.len();
        let values = self.values(entry);
        let is_a_share = values.iter().all(|value| (0.0..1.0).contains(value));
        let is_of_use = values.iter().any(|value| value.is_finite());
        if is_of_use && self.seen.insert(fingerprint(values.iter().copied()) ^ gaps) {
            let level = (bits as usize).min(self.levels.len() - 1);
            self.levels[level].push(entry);
            self.entries.push(Entry { recipe, bits, about, is_a_share });
        } else {
            self.values.truncate(entry * self.materials.rows);
        }
    }
}
