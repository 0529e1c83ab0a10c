//! A number for each different key, the same for the rows that are being filled and for those of the table.

use rustc_hash::FxHashMap;

use super::values::{Work, loose, texts_of, truths_of};
use crate::error::Result;
use crate::lang::Predicate;
use crate::lang::context::{Key, Matching};
use crate::table::grid::Grid;
use crate::table::texts::{Texts, is_blank};

/// The group of a row whose key is blank, that no own row has, or that is left out.
pub const NO_GROUP: u32 = u32::MAX;

/// A group for each own row and each row of the table, and how many groups there are.
pub struct Numbering {
    pub own: Vec<u32>,
    pub other: Vec<u32>,
    pub count: u32,
}

impl Numbering {
    /// Without keys, all rows are one group.
    pub fn new(own: &Grid, table: &Grid, keys: &[Key], work: &Work) -> Result<Self> {
        let mut numbering: Option<Self> = None;
        for key in keys {
            let own_keys = texts_of(own, &key.own, work)?;
            let by_key = match key.matching {
                Matching::Run => by_runs(&own_keys),
                _ if std::ptr::eq(own, table) && key.own == key.other => by_value(&own_keys, None, key.matching, work)?,
                _ => by_value(&own_keys, Some(&*texts_of(table, &key.other, work)?), key.matching, work)?,
            };
            numbering = Some(match numbering {
                Some(earlier) => by_both(&earlier, &by_key),
                None => by_key,
            });
        }
        Ok(numbering.unwrap_or_else(|| Self { own: vec![0; own.rows()], other: vec![0; table.rows()], count: 1 }))
    }

    /// Leaves out the table's rows that fail a test.
    pub fn keep_only(&mut self, table: &Grid, test: &Predicate, work: &Work) -> Result<()> {
        for (group, passes) in self.other.iter_mut().zip(truths_of(table, test, work)?) {
            *group = if passes { *group } else { NO_GROUP };
        }
        Ok(())
    }
}

/// The group of each key. A short key is held as an integer, so that finding it reads no other memory.
#[derive(Default)]
struct Dictionary {
    short: FxHashMap<[u32; 3], u32>,
    long: FxHashMap<Box<str>, u32>,
}

impl Dictionary {
    /// Its bytes, and then its length.
    #[inline]
    fn packed(key: &str) -> Option<[u32; 3]> {
        const MOST_BYTES: usize = 11;
        let bytes = Some(key.as_bytes()).filter(|bytes| bytes.len() <= MOST_BYTES)?;
        // Two reads that overlap hold all the bytes, and take the same time for any length.
        let word = |at: usize| u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
        let length = bytes.len() as u32;
        Some(match bytes.len() {
            0..4 => [bytes.iter().fold(0, |packed, &byte| packed << 8 | u32::from(byte)), 0, length],
            4..=8 => [word(0), word(bytes.len() - 4), length],
            _ => [word(0), word(4), word(bytes.len() - 4) & !0xff | length],
        })
    }

    #[inline]
    fn get(&self, key: &str) -> Option<u32> {
        Self::packed(key).map_or_else(|| self.long.get(key), |packed| self.short.get(&packed)).copied()
    }

    fn insert(&mut self, key: &str, group: u32) {
        match Self::packed(key) {
            Some(packed) => self.short.insert(packed, group),
            None => self.long.insert(key.into(), group),
        };
    }
}

/// `other` is none if it is `own` again.
fn by_value(own: &Texts, other: Option<&Texts>, matching: Matching, work: &Work) -> Result<Numbering> {
    // It holds each own key as it is written, so that one which comes again is not made loose again.
    let (mut written, mut loosened) = (Dictionary::default(), Dictionary::default());
    let (mut of_own, mut count) = (Vec::with_capacity(own.len()), 0);
    for key in own.iter() {
        work.spend(1)?;
        if let Some(group) = written.get(key) {
            of_own.push(group);
            continue;
        }
        let mut group = if is_blank(key) { NO_GROUP } else { count };
        if matching == Matching::Loose {
            let plain = loose(key);
            group = loosened.get(&plain).unwrap_or(group);
            loosened.insert(&plain, group);
        }
        written.insert(key, group);
        count += u32::from(group == count);
        of_own.push(group);
    }
    let Some(other) = other else { return Ok(Numbering { other: of_own.clone(), own: of_own, count }) };
    let mut of_other = Vec::with_capacity(other.len());
    for key in other.iter() {
        work.spend(1)?;
        let is_loose = matching == Matching::Loose;
        of_other.push(written.get(key).or_else(|| is_loose.then(|| loosened.get(&loose(key)))?).unwrap_or(NO_GROUP));
    }
    Ok(Numbering { own: of_own, other: of_other, count })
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
