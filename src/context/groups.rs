//! Which rows of a table have the same keys as each row that is being filled.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::values::{Work, loose, texts_of};
use crate::error::Result;
use crate::lang::context::{Key, Matching};
use crate::table::grid::Grid;
use crate::table::texts::{Texts, is_blank};

/// The group of a row whose key is blank, or that no own row has.
pub const NO_GROUP: u32 = u32::MAX;

pub struct Groups {
    /// The group of each own row.
    pub of_own: Vec<u32>,
    /// The table's rows, group by group, each group in the table's order.
    pub rows: Vec<u32>,
    /// Where each group begins in `rows`, and then where the last ends.
    pub starts: Vec<u32>,
}

/// A group for each own row and each row of the table, and how many groups there are.
struct Numbering {
    own: Vec<u32>,
    other: Vec<u32>,
    count: u32,
}

impl Groups {
    /// Without keys, all rows are one group.
    pub fn new(own: &Grid, table: &Grid, keys: &[Key], work: &Work) -> Result<Self> {
        let mut numbering = Numbering { own: vec![0; own.rows()], other: vec![0; table.rows()], count: 1 };
        for (index, key) in keys.iter().enumerate() {
            let own_keys = texts_of(own, &key.own, work)?;
            let by_key = match key.matching {
                Matching::Run => by_runs(&own_keys),
                _ if std::ptr::eq(own, table) && key.own == key.other => by_value(&own_keys, None, key.matching, work)?,
                _ => by_value(&own_keys, Some(&*texts_of(table, &key.other, work)?), key.matching, work)?,
            };
            numbering = if index == 0 { by_key } else { by_both(&numbering, &by_key) };
        }
        Ok(Self::sorted(numbering))
    }

    /// A counting sort, which keeps the table's order within each group.
    fn sorted(Numbering { own, other, count }: Numbering) -> Self {
        let mut starts = vec![0u32; count as usize + 1];
        for &group in other.iter().filter(|&&group| group != NO_GROUP) {
            starts[group as usize + 1] += 1;
        }
        for group in 0..count as usize {
            starts[group + 1] += starts[group];
        }
        let mut next = starts.clone();
        let mut rows = vec![0; starts[count as usize] as usize];
        for (row, &group) in (0..).zip(&other).filter(|&(_, &group)| group != NO_GROUP) {
            rows[next[group as usize] as usize] = row;
            next[group as usize] += 1;
        }
        Self { of_own: own, rows, starts }
    }

    /// The place in `rows` of an own row's group.
    pub fn span(&self, own_row: usize) -> std::ops::Range<usize> {
        match self.of_own[own_row] {
            NO_GROUP => 0..0,
            group => self.starts[group as usize] as usize..self.starts[group as usize + 1] as usize,
        }
    }
}

/// `other` is none if it is `own` again.
fn by_value<'a>(own: &'a Texts, other: Option<&'a Texts>, matching: Matching, work: &Work) -> Result<Numbering> {
    let compared = |key: &'a str| if matching == Matching::Loose { loose(key) } else { Cow::Borrowed(key) };
    let mut groups = FxHashMap::<Cow<str>, u32>::default();
    let mut of_own = Vec::with_capacity(own.len());
    for key in own.iter() {
        work.spend(1)?;
        let next = groups.len() as u32;
        of_own.push(if is_blank(key) { NO_GROUP } else { *groups.entry(compared(key)).or_insert(next) });
    }
    let mut of_other = if other.is_none() { of_own.clone() } else { Vec::new() };
    for key in other.into_iter().flat_map(Texts::iter) {
        work.spend(1)?;
        of_other.push(groups.get(&*compared(key)).copied().unwrap_or(NO_GROUP));
    }
    Ok(Numbering { own: of_own, other: of_other, count: groups.len() as u32 })
}

fn by_runs(keys: &Texts) -> Numbering {
    let (mut groups, mut count) = (Vec::with_capacity(keys.len()), 0);
    for row in 0..keys.len() {
        if row == 0 || keys.get(row) != keys.get(row - 1) {
            count += 1;
        }
        groups.push(if is_blank(keys.get(row)) { NO_GROUP } else { count - 1 });
    }
    Numbering { own: groups.clone(), other: groups, count }
}

fn by_both(first: &Numbering, second: &Numbering) -> Numbering {
    let mut groups = FxHashMap::<(u32, u32), u32>::default();
    let mut own = Vec::with_capacity(first.own.len());
    for (&a, &b) in first.own.iter().zip(&second.own) {
        let next = groups.len() as u32;
        own.push(if a == NO_GROUP || b == NO_GROUP { NO_GROUP } else { *groups.entry((a, b)).or_insert(next) });
    }
    let pairs = first.other.iter().zip(&second.other);
    let other = pairs.map(|(&a, &b)| groups.get(&(a, b)).copied().unwrap_or(NO_GROUP)).collect();
    Numbering { own, other, count: groups.len() as u32 }
}
