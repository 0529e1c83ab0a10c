//! What the judge and the doubts learn from: one learning of a filler, or one fill of a synthesizer.
//!
//! Each rule is run on the whole column, which says for free how right it is.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use crate::model::case::Case;
use crate::rank::doubts::RowFeatures;

/// The rows that are described, and of those the different ones that are kept.
const DESCRIBED_ROWS: usize = 48;
const DOUBTED_ROWS: usize = 12;

#[derive(Serialize, Deserialize)]
pub struct Round {
    /// Its first rival is the one that the player's judge chose.
    pub case: Case,
    /// One for each rival.
    pub truths: Vec<Truth>,
    /// Some rows under the first rival, each with whether it is wrong.
    pub rows: Vec<(RowFeatures, bool)>,
}

#[derive(Serialize, Deserialize)]
pub struct Truth {
    /// Whether it is right on every row, with only slips as its exceptions.
    pub is_right: bool,
    pub rows_right: f32,
    /// Whether it writes a wrong value on most rows. A blank is none.
    pub is_junk: bool,
}

impl Truth {
    /// From what it gives on each untyped row, with what is wanted there.
    pub fn of<'a>(rows: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let (mut all, mut wrong, mut shown_wrong) = (0, 0, 0);
        for (given, wanted) in rows {
            all += 1;
            wrong += usize::from(given != wanted);
            shown_wrong += usize::from(given != wanted && !given.is_empty());
        }
        Self {
            is_right: wrong == 0,
            rows_right: 1.0 - wrong as f32 / all.max(1) as f32,
            is_junk: 2 * shown_wrong > all,
        }
    }
}

/// A few of `rows` that `describe` tells apart. Rare kinds of row would else seldom be among them.
pub fn doubted_rows(
    rng: &mut Rng,
    mut rows: Vec<usize>,
    mut describe: impl FnMut(usize) -> (RowFeatures, bool),
) -> Vec<(RowFeatures, bool)> {
    rng.shuffle(&mut rows);
    let mut kept: Vec<(RowFeatures, bool)> = Vec::new();
    for row in rows.into_iter().take(DESCRIBED_ROWS) {
        let described = describe(row);
        if kept.iter().all(|(other, _)| *other != described.0) {
            kept.push(described);
        }
    }
    // Those with the most features are the most unusual.
    if let Some(others) = kept.get_mut(DOUBTED_ROWS / 2..) {
        others.sort_by_key(|(row, _)| std::cmp::Reverse(row.features.len() + row.dissenters.len()));
    }
    kept.truncate(DOUBTED_ROWS);
    kept
}
