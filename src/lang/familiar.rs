//! What the rows that a program was learned on look like, so that it can tell when later ones do not.
//!
//! A cell's *pattern* has `A` for each run of letters, `9` for each run of digits, and its marks as they are. Only the
//! columns with few patterns are kept: in free text, a new one says nothing.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

const PATTERNS_OF_A_COLUMN: usize = 16;
const CHARACTERS: usize = 64;

/// The patterns of some columns. A blank cell has none.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Familiar(BTreeMap<usize, BTreeSet<String>>);

fn pattern(cell: &str) -> Option<String> {
    let kind = |c: char| match c {
        _ if c.is_numeric() => '9',
        _ if c.is_alphabetic() => 'A',
        _ if c.is_whitespace() => ' ',
        mark => mark,
    };
    let mut kinds: Vec<char> = cell.trim().chars().take(CHARACTERS).map(kind).collect();
    kinds.dedup();
    Some(String::from_iter(kinds)).filter(|pattern| !pattern.is_empty())
}

impl Familiar {
    pub fn add_column<'a>(&mut self, column: usize, cells: impl Iterator<Item = &'a str>) {
        let patterns: BTreeSet<String> = cells.filter_map(pattern).collect();
        if patterns.len() <= PATTERNS_OF_A_COLUMN {
            self.0.insert(column, patterns);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The first column whose cell has a new pattern.
    pub fn first_unlike(&self, cells: &[&str]) -> Option<usize> {
        let is_new = |column: usize, known: &BTreeSet<String>| {
            cells.get(column).and_then(|cell| pattern(cell)).is_some_and(|own| !known.contains(&own))
        };
        self.0.iter().find(|(column, known)| is_new(**column, known)).map(|(column, _)| *column)
    }
}
