//! Whole rows, each with its output.

use serde::{Deserialize, Serialize};

type Entry = (Vec<String>, String);

/// Sorted by their cells, so that a row is found without allocating.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "Vec<Entry>", into = "Vec<Entry>")]
pub struct ExactRows(Vec<Entry>);

impl From<Vec<Entry>> for ExactRows {
    fn from(mut entries: Vec<Entry>) -> Self {
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|later, first| later.0 == first.0);
        Self(entries)
    }
}

impl From<ExactRows> for Vec<Entry> {
    fn from(rows: ExactRows) -> Self {
        rows.0
    }
}

impl ExactRows {
    pub fn of<'a>(rows: impl Iterator<Item = (&'a [&'a str], &'a str)>) -> Self {
        let owned =
            rows.map(|(cells, output)| (cells.iter().map(|&cell| cell.to_owned()).collect(), output.to_owned()));
        owned.collect::<Vec<Entry>>().into()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn output(&self, cells: &[&str]) -> Option<&str> {
        let found = self.0.binary_search_by(|(own, _)| own.iter().map(String::as_str).cmp(cells.iter().copied()));
        found.ok().map(|index| self.0[index].1.as_str())
    }
}
