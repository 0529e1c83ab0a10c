//! What a synthesizer and a filler both ask of a judge.

use super::candidates::{Column, Shortlisted};
use crate::error::{Error, Result};
use crate::model::case::Case;
use crate::model::judge::{Judge, Verdict};

/// A case, with the column and the programs that it was made from.
pub struct Hearing<'a> {
    pub column: &'a Column<'a>,
    pub shortlist: &'a [Shortlisted],
    pub case: &'a Case,
}

/// The judge, or what older weights have in its place.
pub trait Judging: Send + Sync {
    /// One for each of the case's rivals.
    fn verdicts(&self, hearing: &Hearing) -> candle_core::Result<Vec<Verdict>>;

    fn serves_a_filler(&self) -> bool {
        true
    }
}

impl Judging for Judge {
    fn verdicts(&self, hearing: &Hearing) -> candle_core::Result<Vec<Verdict>> {
        Judge::verdicts(self, hearing.case)
    }
}

impl Hearing<'_> {
    /// The judge learns its three chances apart. Here they are made to agree.
    pub fn before(&self, judge: &dyn Judging) -> Result<Vec<Verdict>> {
        Ok(judge
            .verdicts(self)
            .map_err(Error::backend)?
            .into_iter()
            .map(|verdict| verdict.with_chance(verdict.right))
            .collect())
    }
}
