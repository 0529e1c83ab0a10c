//! A number for each different key, the same for the rows that are being filled and for those of the table.

use rustc_hash::FxHashMap;

use super::dictionary::Dictionary;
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

/// `other` is none if it is `own` again.
fn by_value(own: &Texts, other: Option<&Texts>, matching: Matching, work: &Work) -> Result<Numbering> {
    // Each own key is kept as it is written too, so that one which comes again is not made loose again.
    let (mut written, mut loosened) = (Dictionary::default(), Dictionary::default());
    let (is_loose, mut count) = (matching == Matching::Loose, 0);
    let of_own = written.groups_of(own, work, |written, key| {
        let mut group = if is_blank(key) { NO_GROUP } else { count };
        if is_loose {
            group = loosened.get_or_insert(&loose(key), group);
        }
        group = written.get_or_insert(key, group);
        count += u32::from(group == count);
        group
    })?;
    let of_other = match other {
        Some(other) if is_loose => {
            written.groups_of(other, work, |_, key| loosened.get(&loose(key)).unwrap_or(NO_GROUP))?
        }
        Some(other) => written.groups_of(other, work, |_, _| NO_GROUP)?,
        None => of_own.clone(),
    };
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
