//! An ending that some rows lack.

use crate::budget::Timed;
use crate::deduce::cursor::State;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::piece::Content;
use crate::deduce::views::pool::{Tier, Views};

pub struct Optionals;

impl Views for Optionals {}

impl Family for Optionals {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        let ended = cursor.active.filter(|row| cursor.rest(row).is_empty());
        if proposals.tier != Tier::Near || ended.is_empty() || !cursor.absent.is_empty() || cursor.inside_word() {
            return Ok(());
        }
        // An inactive row's offset is always 0, so that equal states are one node.
        let offsets = (0..cursor.offsets.len()).map(|row| if ended.contains(row) { 0 } else { cursor.offsets[row] });
        let next = State { offsets: offsets.collect(), active: cursor.active - ended, absent: ended, committed: false };
        proposals.add(Content::Optional, next);
        Ok(())
    }
}
