//! Repetition: split into items, filter them, change each, and join or count them.
//!
//! A `Map`'s body is found in two ways. The [`common`] bodies are simply tried, which also works where nothing in the
//! output shows where one item ends. Where a separator does show it, the body is [`learned`] like any program.

mod common;
mod counts;
mod learned;
mod listing;

use std::rc::Rc;

use once_cell::unsync::OnceCell;

use self::listing::Listing;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{NumberView, Pool, Tier, Views};

#[derive(Default)]
pub struct Lists {
    /// The ways to split the sources of each tier.
    listings: [OnceCell<Vec<Rc<Listing>>>; 3],
    counts: OnceCell<Vec<NumberView>>,
}

impl Lists {
    fn listings(&self, pool: &Pool, tier: Tier) -> Timed<&[Rc<Listing>]> {
        self.listings[tier as usize].get_or_try_init(|| listing::all(pool, tier)).map(Vec::as_slice)
    }
}

impl Views for Lists {
    fn numbers(&self, pool: &Pool, tier: Tier) -> Timed<Vec<NumberView>> {
        if tier == Tier::Deep { counts::plain(pool) } else { Ok(Vec::new()) }
    }
}

impl Family for Lists {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        let tier = proposals.tier;
        if cursor.inside_word() {
            return Ok(());
        }
        // Most numbers are not counts, so at first only one that begins the output is taken for one.
        let begins = cursor.position() == 0;
        if tier == if begins { Tier::Near } else { Tier::Deep } {
            counts::propose(proposals, &self.counts)?;
        }
        if cursor.ahead().starts_with(|c: char| c.is_alphanumeric() || "#@-+".contains(c)) {
            // A field's items are tried at the start of the output first, and elsewhere only in the last resort.
            let sources = match tier {
                Tier::Near => Some(Tier::Near),
                _ => Some(Tier::Wide).filter(|_| begins == (tier == Tier::Wide)),
            };
            for listing in sources.map_or(Ok(&[][..]), |tier| self.listings(cursor.pool, tier))? {
                common::propose(proposals, listing)?;
            }
        }
        if tier != Tier::Wide {
            learned::propose(proposals, self.listings(cursor.pool, Tier::Near)?)?;
        }
        if tier == Tier::Deep {
            learned::propose(proposals, self.listings(cursor.pool, Tier::Wide)?)?;
        }
        Ok(())
    }
}
