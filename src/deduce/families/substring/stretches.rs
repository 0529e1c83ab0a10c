//! The stretches of one text that could come next in the outputs.
//!
//! The pivot row proposes: wherever its text agrees with what comes next is a start, with a few ends worth trying.
//! With several rows, each left end at that start and each right end at those ends is then placed on the other rows,
//! and kept if they agree too. Every stretch that is offered has at least one pair of positions.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ends::{agreement, spares_absent};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::deduce::family::Proposals;
use crate::deduce::piece::{Content, Stretch};
use crate::deduce::rows::RowSet;
use crate::deduce::views::finder::Finder;
use crate::deduce::views::text::TextView;
use crate::deduce::views::tokens::Span;
use crate::features::facts::TextKind;
use crate::lang::Side;
use crate::text::case::casings;
use crate::text::keys::{ALPHANUMERIC, LETTER, is};
use crate::text::shape::cuts;

/// A stretch of the pivot's text that agrees with its output.
#[derive(Clone, Copy)]
struct Lead {
    start: usize,
    limit: usize,
}

impl Lead {
    fn len(self) -> usize {
        self.limit - self.start
    }
}

/// A left end on every row, and how far each active row agrees from there.
struct Opening<'a> {
    start: usize,
    left: &'a [u32],
    limits: [u32; RowSet::CAPACITY],
}

struct Search<'a, 'b> {
    proposals: &'b mut Proposals<'a>,
    cursor: Cursor<'a>,
    source: &'a Rc<TextView>,
    /// The pivot's text.
    keys: &'a [u8],
    /// The digests of the stretches that have been offered.
    offered: FxHashSet<u64>,
}

pub fn propose<'a>(proposals: &mut Proposals<'a>, source: &'a Rc<TextView>) -> Timed<()> {
    let cursor = proposals.cursor;
    let mut search =
        Search { proposals, cursor, source, keys: source.keys(cursor.pivot), offered: FxHashSet::default() };
    for lead in search.leads()? {
        let ends = if search.is_scrap(lead) { Vec::new() } else { search.ends(lead) };
        if cursor.alone() && cursor.absent.is_empty() {
            search.offer_on_one_row(lead.start, &ends)?;
        } else if !ends.is_empty() {
            search.offer_on_every_row(lead.start, &ends)?;
        }
    }
    Ok(())
}

impl Search<'_, '_> {
    /// Where the pivot's text agrees with what comes next. A long text gives only its best few.
    fn leads(&self) -> Timed<Vec<Lead>> {
        let text = self.source.text(self.cursor.pivot);
        let ahead = self.cursor.ahead();
        let first = ahead.as_bytes()[0];
        // A short probe ranks the places, so that a text of one repeated character is not compared in full at each.
        let probe = &ahead[..ahead.ceil_char_boundary(bounds::PROBE_BYTES.min(ahead.len()))];
        let mut leads = Vec::new();
        for (start, key) in text.keys.iter().enumerate() {
            let both_ascii = first.is_ascii() && key.is_ascii();
            if both_ascii && !key.eq_ignore_ascii_case(&first) && text.text.as_bytes()[text.offset(start)] != first {
                continue;
            }
            if start % bounds::QUICK_CELL_BYTES == bounds::QUICK_CELL_BYTES - 1 {
                self.cursor.sheet.check()?;
            }
            let agreed = agreement(&text, start, probe);
            if agreed > 0 || text.cluster(start).starts_with(probe) {
                leads.push(Lead { start, limit: start + agreed });
            }
        }
        let most = if ahead.len() > bounds::LONG_STRETCH { bounds::FURTHEST_PIECES } else { bounds::STARTS };
        if leads.len() > most {
            leads.sort_by_key(|lead| {
                (Reverse(lead.len()), cuts(text.keys, lead.start), lead.start.min(text.len() - lead.start))
            });
            leads.truncate(most);
        }
        for lead in leads.iter_mut().filter(|_| probe.len() < ahead.len()) {
            self.cursor.sheet.pace(self.cursor.pivot)?;
            lead.limit = lead.start + agreement(&text, lead.start, ahead);
        }
        Ok(leads)
    }

    /// A few characters of a derived text agree with anything by chance.
    fn is_scrap(&self, lead: Lead) -> bool {
        let inside_word = self.cursor.inside_word();
        let short = lead.len() < bounds::SCRAP;
        match self.source.kind {
            TextKind::Cell => false,
            TextKind::Digits => short || inside_word,
            TextKind::Padded => inside_word,
            TextKind::Field | TextKind::Replaced | TextKind::Spaced | TextKind::Stripped => {
                let lone_mark = lead.len() == 1 && !is(self.keys, lead.start, ALPHANUMERIC);
                cuts(self.keys, lead.start) || inside_word && lead.len() > 1 || lone_mark
            }
            _ => cuts(self.keys, lead.start) && short,
        }
    }

    fn ends(&self, lead: Lead) -> Vec<usize> {
        let mut ends: Vec<usize> = (lead.start + 1..=lead.limit).filter(|&end| self.is_worthwhile(lead, end)).collect();
        let [first, last] = if lead.len() > bounds::LONG_STRETCH { bounds::ENDS_OF_LONG_STRETCH } else { bounds::ENDS };
        if ends.len() > first + last {
            ends.drain(first..ends.len() - last);
        }
        ends
    }

    fn is_worthwhile(&self, lead: Lead, end: usize) -> bool {
        let length = end - lead.start;
        let cut = cuts(self.keys, end);
        // Stopping inside a word while the agreement goes on explains nothing that going on would not, but for a
        // coincidence in the next letter or two.
        let stops_early = if self.cursor.alone() {
            end < lead.limit && (length > bounds::SCRAP || self.source.kind == TextKind::Digits)
        } else {
            end + bounds::SCRAP <= lead.limit && length > bounds::SCRAP + 1
        };
        if cut && (stops_early || self.source.kind == TextKind::Field && length > 1 && end < lead.limit) {
            return false;
        }
        // Any word can be spelled from scraps of others.
        let from_mid_word = cuts(self.keys, lead.start) && is(self.keys, lead.start, LETTER);
        let splits_output = cuts(self.cursor.output().keys, self.cursor.position() + length);
        !(from_mid_word && length < bounds::SCRAP && (splits_output || cut && self.cursor.inside_word()))
    }

    /// Constant positions always exist, so one row needs no anchors until its piece is chosen.
    fn offer_on_one_row(&mut self, start: usize, ends: &[usize]) -> Timed<()> {
        for &end in ends {
            let span = Span { start: start as u32, end: end as u32 };
            if let Some((stretch, next)) = self.fit(|_| span)? {
                self.proposals.add(Content::Stretch(stretch), self.cursor.after(next));
            }
        }
        Ok(())
    }

    fn offer_on_every_row(&mut self, start: usize, ends: &[usize]) -> Timed<()> {
        let cursor = self.cursor;
        let finder = Finder::new(cursor.sheet, self.source, cursor.pivot)?;
        let rows = cursor.active | cursor.absent;
        let mut tried = FxHashSet::default();
        for left in finder.absolute(start as u32, Side::Left)?.iter() {
            if !left.defined.covers(cursor.active) || !tried.insert(left.digest(rows)) {
                continue;
            }
            let opening = self.open(start, &left.places)?;
            let mut following = None;
            for &end in ends {
                if !self.is_filled(&opening, end, &opening.limits) {
                    continue;
                }
                cursor.sheet.check()?;
                for right in finder.absolute(end as u32, Side::Right)?.iter() {
                    self.close(&opening, end, &right.places)?;
                }
                let following = following.get_or_insert_with(|| {
                    let mut following = finder.following(&left.places, true);
                    finder.confine(&mut following, cursor.active, &opening.limits);
                    following
                });
                for right in finder.relative(following, end as u32, rows)? {
                    self.close(&opening, end, &right.places)?;
                }
            }
        }
        Ok(())
    }

    fn open<'c>(&self, start: usize, left: &'c [u32]) -> Timed<Opening<'c>> {
        let mut limits = [0; RowSet::CAPACITY];
        for row in self.cursor.active.iter() {
            self.cursor.sheet.pace(row)?;
            limits[row] =
                left[row] + agreement(&self.source.text(row), left[row] as usize, self.cursor.rest(row)) as u32;
        }
        Ok(Opening { start, left, limits })
    }

    /// A piece may be empty on some rows only if it is a whole word or number where it is not.
    fn is_filled(&self, opening: &Opening, end: usize, right: &[u32]) -> bool {
        let active = self.cursor.active;
        let filled = active.filter(|row| right[row] > opening.left[row]);
        let is_whole = || !cuts(self.keys, opening.start) && !cuts(self.keys, end) && !self.cursor.inside_word();
        filled == active || bounds::FILLED_ONE_IN * filled.len() > active.len() && is_whole()
    }

    /// Offers the stretch from an opening to `right`, which is at `end` on the pivot.
    fn close(&mut self, opening: &Opening, end: usize, right: &[u32]) -> Timed<()> {
        let cursor = self.cursor;
        let Opening { left, limits, .. } = opening;
        if !cursor.active.all(|row| (left[row]..=limits[row]).contains(&right[row]))
            || !self.is_filled(opening, end, right)
        {
            return Ok(());
        }
        // Stopping inside a word where every row's agreement goes on explains nothing that going on would not.
        let idle = !cursor.alone() && cuts(self.keys, end) && cursor.active.all(|row| right[row] < limits[row]);
        let span = |row: usize| Span { start: left[row], end: right[row] };
        let digest = cursor.active.digest(span);
        if idle || self.offered.contains(&digest) || !spares_absent(&cursor, left, right, true) {
            return Ok(());
        }
        if let Some((stretch, next)) = self.fit(span)?
            && spares_absent(&cursor, left, right, cursor.finishes(&next))
        {
            self.offered.insert(digest);
            self.proposals.add(Content::Stretch(stretch), cursor.after(next));
        }
        Ok(())
    }

    /// The stretch with these spans and where it leaves the outputs, if it fits them in some case.
    fn fit(&self, span: impl Fn(usize) -> Span) -> Timed<Option<(Stretch, Offsets)>> {
        let spans = (0..self.cursor.offsets.len()).map(span).collect();
        let mut stretch = Stretch { source: self.source.clone(), spans, recased: false };
        for case in casings() {
            if let Some(next) = stretch.advance(&self.cursor, case)? {
                stretch.recased = case.is_some();
                return Ok(Some((stretch, next)));
            }
        }
        Ok(None)
    }
}
