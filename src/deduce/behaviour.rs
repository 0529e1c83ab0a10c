//! How a piece's values on the rows without outputs compare with its values on the examples.

use super::rows::RowSet;
use super::sheet::Sheet;
use crate::bounds;
use crate::budget::Timed;
use crate::features::facts::{Fact, Facts};
use crate::features::values::Share;
use crate::lang::Expr;
use crate::text::keys::{OwnedText, kind};
use crate::text::shape::{digest, kind_index, outline};

/// What one value looks like.
struct Traits {
    outline: u64,
    kinds: u8,
    edges: [usize; 2],
    length: usize,
    spaces: usize,
    digest: u64,
}

impl Traits {
    fn of(keys: &[u8]) -> Self {
        let seen = &keys[..keys.len().min(bounds::COMPARED_CHARACTERS)];
        Self {
            outline: outline(keys),
            kinds: seen.iter().fold(0, |kinds, &key| kinds | kind(key)),
            edges: [kind_index(keys.first()), kind_index(keys.last())],
            length: keys.len(),
            spaces: seen.iter().filter(|&&key| key == b' ').count(),
            digest: digest(seen),
        }
    }

    /// The ways in which two values are alike, in the order of `LIKENESSES`.
    fn likenesses(&self, other: &Self) -> [bool; LIKENESSES.len()] {
        [
            self.outline == other.outline,
            self.kinds == other.kinds,
            self.edges == other.edges,
            self.length == other.length,
            self.length <= 2 * other.length + 1 && other.length <= 2 * self.length + 1,
            self.digest == other.digest,
            self.spaces == other.spaces,
        ]
    }
}

const LIKENESSES: [fn(Share) -> Fact; 7] = [
    Fact::SameOutline,
    Fact::SameKinds,
    Fact::SameEdges,
    Fact::SameLength,
    Fact::NearLength,
    Fact::SameValue,
    Fact::SameWords,
];

/// Counts of rows without outputs.
#[derive(Clone, Copy, Default)]
pub struct Behaviour {
    rows: usize,
    defined: usize,
    filled: usize,
    distinct: usize,
    /// Those that are like some example, in each way.
    alike: [usize; LIKENESSES.len()],
}

impl Behaviour {
    /// `keys` gives the piece's value on a row.
    pub fn of<'a>(examples: RowSet, others: RowSet, keys: impl Fn(usize) -> Option<&'a [u8]>) -> Self {
        let shown: Vec<Traits> =
            examples.iter().take(bounds::COMPARED_EXAMPLES).filter_map(&keys).map(Traits::of).collect();
        let mut behaviour = Self { rows: others.len(), ..Self::default() };
        let mut seen = Vec::with_capacity(others.len());
        for traits in others.iter().filter_map(&keys).map(Traits::of) {
            behaviour.defined += 1;
            behaviour.filled += usize::from(traits.length > 0);
            behaviour.distinct += usize::from(!seen.contains(&traits.digest));
            seen.push(traits.digest);

            let mut alike = [false; LIKENESSES.len()];
            for example in &shown {
                for (some, this) in alike.iter_mut().zip(example.likenesses(&traits)) {
                    *some |= this;
                }
            }
            for (count, alike) in behaviour.alike.iter_mut().zip(alike) {
                *count += usize::from(alike);
            }
        }
        behaviour
    }

    pub fn of_values(examples: RowSet, others: RowSet, values: Vec<Option<String>>) -> Self {
        let texts: Vec<Option<OwnedText>> = values.into_iter().map(|value| value.map(OwnedText::new)).collect();
        Self::of(examples, others, |row| texts[row].as_ref().map(|text| text.view().keys))
    }

    pub fn of_expr(sheet: &Sheet, expr: &Expr, examples: RowSet, others: RowSet) -> Timed<Self> {
        Ok(Self::of_values(examples, others, sheet.values(expr, examples | others)?))
    }

    /// The most of each count that either has: what a choice could still reach.
    pub fn best(self, other: Self) -> Self {
        Self {
            rows: other.rows,
            defined: self.defined.max(other.defined),
            filled: self.filled.max(other.filled),
            distinct: self.distinct.max(other.distinct),
            alike: std::array::from_fn(|way| self.alike[way].max(other.alike[way])),
        }
    }

    pub fn tell(&self, facts: &mut Facts) {
        facts.add(Fact::Defined(Share::of(self.defined, self.rows)));
        facts.add(Fact::Filled(Share::of(self.filled, self.rows)));
        // Likeness is measured among the rows that have a value, since an optional part is rightly absent on some.
        facts.add(Fact::Distinct(Share::of(self.distinct, self.defined)));
        for (fact, count) in LIKENESSES.into_iter().zip(self.alike) {
            facts.add(fact(Share::of(count, self.defined)));
        }
    }
}
