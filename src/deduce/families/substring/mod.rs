//! Substrings. They are too many to offer whole, so a piece is a stretch, and its ends and case are chosen in turn.

pub mod ends;
pub mod facts;
mod parts;
mod stretches;

use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;

pub struct Substrings;

impl Views for Substrings {
    fn sources(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        if tier == Tier::Wide { parts::fields(pool) } else { Ok(Vec::new()) }
    }

    fn texts(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        if tier == Tier::Wide { parts::parts(pool) } else { Ok(Vec::new()) }
    }
}

impl Family for Substrings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        for source in proposals.cursor.pool.sources(proposals.tier)? {
            if source.defined.covers(proposals.cursor.active) {
                stretches::propose(proposals, source)?;
            }
        }
        Ok(())
    }
}
