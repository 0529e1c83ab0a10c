//! The substrings that could come next in the outputs.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::anchor::{Anchor, Finder, NOWHERE};
use super::graph::{Cursor, Offsets};
use super::rows::Rows;
use super::source::{Source, SourceKind};
use crate::budget::Step;
use crate::dsl::{Case, Side};
use crate::text::keys::{ALPHANUMERIC, Keys, LETTER, Text, is};
use crate::text::shape::cuts;

/// One stretch of a source on each active row. Many pairs of positions may pick it out.
pub struct Stretch {
    pub source: usize,
    /// Its ends on each row of the table, where the row is active.
    pub ends: Box<[[u32; 2]]>,
    /// Whether its case must change.
    pub recased: bool,
}

/// How many characters of `text` from `start` lead `rest`, if case is ignored.
pub fn extent(text: &Text, start: usize, mut rest: &str) -> usize {
    if text.len() == text.text.len() && rest.as_bytes().first().is_none_or(u8::is_ascii) {
        return text.keys[start..].iter().zip(rest.as_bytes()).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    }
    let fold = |c: char| c.to_lowercase().flat_map(char::to_uppercase);
    let mut strip = |cluster: &str| {
        let length = if rest.starts_with(cluster) {
            cluster.len()
        } else {
            let (mut wanted, mut characters) = (cluster.chars().flat_map(fold).peekable(), rest.chars());
            while wanted.peek().is_some() {
                fold(characters.next()?).try_for_each(|found| wanted.next_if_eq(&found).map(drop))?;
            }
            rest.len() - characters.as_str().len()
        };
        rest = &rest[length..];
        Some(())
    };
    (start..text.len()).map_while(|at| strip(text.cluster(at))).count()
}

/// `text` in a case, or as it is.
pub fn recase(text: &str, case: Option<Case>) -> std::borrow::Cow<'_, str> {
    let Some(case) = case else { return text.into() };
    let mut out = String::with_capacity(text.len());
    case.write(&Keys::default().analyse(text), &mut out);
    out.into()
}

/// No change first, then every case.
pub fn casings() -> impl Iterator<Item = Option<Case>> {
    std::iter::once(None).chain(Case::ALL.map(Some))
}

impl Stretch {
    /// Where the outputs stand after this stretch is written in `case`, if it fits them.
    pub fn advance(&self, cursor: &Cursor, case: Option<Case>) -> Option<Offsets> {
        let source = cursor.table.source(self.source);
        cursor.advance(|row| {
            // Once time is up nothing fits, and the caller's next check says why.
            (self.ends[row][1] - self.ends[row][0] < 4096 || cursor.table.budget.check().is_ok()).then_some(())?;
            Some(recase(source.text(row).slice(self.ends[row][0] as usize..self.ends[row][1] as usize), case))
        })
    }

    /// The left ends that lie where this stretch starts.
    pub fn lefts(&self, cursor: &Cursor) -> Step<Vec<Rc<Anchor>>> {
        let finder = Finder::new(cursor.table, cursor.table.source(self.source), cursor.pivot)?;
        let anchors = finder.absolute(self.ends[cursor.pivot][0], Side::Left)?;
        Ok(anchors
            .iter()
            .filter(|left| cursor.active.all(|row| left.places[row] == self.ends[row][0]))
            .cloned()
            .collect())
    }

    /// The right ends that complete `left` to this stretch. `finishes` says whether it ends the outputs.
    pub fn rights(&self, cursor: &Cursor, left: &Anchor, finishes: bool) -> Step<Vec<Rc<Anchor>>> {
        let finder = Finder::new(cursor.table, cursor.table.source(self.source), cursor.pivot)?;
        let at = self.ends[cursor.pivot][1];
        let mut rights = finder.absolute(at, Side::Right)?.to_vec();
        rights.extend(finder.relative(&left.places, at, None)?);
        rights.retain(|right| {
            cursor.active.all(|row| right.places[row] == self.ends[row][1])
                && spares_absent(cursor, left, right, finishes)
        });
        Ok(rights)
    }
}

/// The stretch between two anchors on a row, if it is defined there.
#[inline]
pub fn between(left: &Anchor, right: &Anchor, row: usize) -> Option<std::ops::Range<usize>> {
    let (start, end) = (left.places[row], right.places[row]);
    (end != NOWHERE && start <= end).then_some(start as usize..end as usize)
}

fn spares_absent(cursor: &Cursor, left: &Anchor, right: &Anchor, finishes: bool) -> bool {
    cursor.spares_absent(finishes, |row| between(left, right, row).map(|span| span.len()))
}

/// Where a match could start and how far it reaches, on the pivot row. Long texts give only their best few.
fn starts(cursor: &Cursor, source: &Source) -> Step<Vec<(usize, usize)>> {
    const MOST: usize = 40;
    let (text, rest) = (source.text(cursor.pivot), cursor.rest(cursor.pivot));
    let first = rest.as_bytes()[0];
    let could_lead = |&at: &usize| {
        !first.is_ascii() || !text.keys[at].is_ascii() || {
            text.keys[at].eq_ignore_ascii_case(&first) || text.text.as_bytes()[text.offset(at)] == first
        }
    };
    // A short probe ranks the places, so that a text of one repeated character is not compared in full at each.
    let probe = &rest[..rest.floor_char_boundary(48)];
    let mut found = Vec::new();
    for at in (0..text.len()).filter(could_lead) {
        if at % 1024 == 1023 {
            cursor.table.budget.check()?;
        }
        found.extend(
            Some((at, extent(&text, at, probe).max(usize::from(probe.len() < rest.len().min(45))))).filter(|f| f.1 > 0),
        );
    }
    let most = if rest.len() > 200 { 4 } else { MOST };
    if found.len() > most {
        found.sort_by_key(|&(at, reach)| (std::cmp::Reverse(reach), cuts(text.keys, at), at.min(text.len() - at)));
        found.truncate(most);
    }
    found.into_iter().map(|(at, _)| cursor.table.pace(cursor.pivot).map(|()| (at, extent(&text, at, rest)))).collect()
}

/// The ends worth trying for a match that reaches from `start` to `limit`.
fn ends(cursor: &Cursor, source: &Source, start: usize, limit: usize) -> Vec<usize> {
    let (keys, alone) = (source.keys(cursor.pivot), cursor.active.len() == 1);
    let (output, digits) = (cursor.table.output(cursor.pivot), source.kind == SourceKind::Digits);
    let written = output.position(cursor.offsets[cursor.pivot] as usize);
    let mid_word = cuts(keys, start) && is(keys, start, LETTER);
    let worthwhile = |&end: &usize| {
        // Stopping inside a word while the match goes on explains nothing that going on would not, but for a
        // coincidence in the next letter or two.
        let stops_early = cuts(keys, end)
            && if alone { end < limit && (end - start > 3 || digits) } else { end + 2 < limit && end - start > 4 };
        // Any word can be spelled from scraps of others.
        let scrap = mid_word
            && end - start < 3
            && (cuts(output.keys, written + end - start) || cuts(keys, end) && cursor.inside_word());
        !stops_early
            && !scrap
            && (source.kind != SourceKind::Field || !cuts(keys, end) || end - start == 1 || end == limit)
    };
    let mut ends: Vec<usize> = (start + 1..=limit).filter(worthwhile).collect();
    let (head, tail) = if limit - start > 200 { (0, 6) } else { (24, 40) };
    if ends.len() > head + tail {
        ends.drain(head..ends.len() - tail);
    }
    ends
}

/// Every stretch of `source` that fits what comes next on all the active rows, with where it leaves the outputs.
pub fn stretches(cursor: &Cursor, index: usize, source: &Source) -> Step<Vec<(Stretch, Offsets)>> {
    let (table, pivot, mut found) = (cursor.table, cursor.pivot, Vec::new());
    if !source.defined.covers(cursor.active) {
        return Ok(found);
    }
    let keys = source.keys(pivot);
    let mut offer = |ends: &dyn Fn(usize) -> [u32; 2], possible: &mut dyn FnMut(bool) -> bool| {
        let ends = table.all.iter().map(|row| if cursor.active.contains(row) { ends(row) } else { [NOWHERE; 2] });
        let mut stretch = Stretch { source: index, ends: ends.collect(), recased: false };
        if let Some((case, next)) = casings().find_map(|case| Some((case, stretch.advance(cursor, case)?)))
            && possible(cursor.finishes(&next))
        {
            stretch.recased = case.is_some();
            found.push((stretch, next));
        }
    };
    for (start, reach) in starts(cursor, source)? {
        let scrap = match source.kind {
            SourceKind::Cell => false,
            SourceKind::Digits => reach < 3 || cursor.inside_word(),
            SourceKind::Field => {
                cuts(keys, start) || cursor.inside_word() && reach > 1 || reach < 2 && !is(keys, start, ALPHANUMERIC)
            }
            _ => cuts(keys, start) && reach < 3,
        };
        if scrap {
            continue;
        }
        let ends = ends(cursor, source, start, start + reach);
        if ends.is_empty() || cursor.active.len() == 1 && cursor.absent.is_empty() {
            // Constant positions always exist, so one example needs no anchors until its piece is chosen.
            for end in ends {
                table.pace(pivot)?;
                offer(&|_| [start as u32, end as u32], &mut |_| true);
            }
            continue;
        }
        let (finder, rows) = (Finder::new(table, source, pivot)?, cursor.active | cursor.absent);
        let (mut tried, mut offered) = (FxHashSet::default(), FxHashSet::default());
        for left in finder.absolute(start as u32, Side::Left)?.iter() {
            if !left.defined.covers(cursor.active) || !tried.insert(rows.print(|row| left.places[row])) {
                continue;
            }
            let mut limits = [0; Rows::CAPACITY];
            for row in cursor.active.iter() {
                table.pace(row)?;
                limits[row] =
                    left.places[row] + extent(&source.text(row), left.places[row] as usize, cursor.rest(row)) as u32;
            }
            // A piece may be empty on some rows only if it is a whole word or number where it is not.
            let whole = |end: usize| !cuts(keys, start) && !cuts(keys, end) && !cursor.inside_word();
            let filled = |end: usize, place: &dyn Fn(usize) -> u32| {
                let count = cursor.active.filter(|row| place(row) > left.places[row]).len();
                count == cursor.active.len() || whole(end) && 5 * count > cursor.active.len()
            };
            // Stopping inside a word where every row's match goes on explains nothing that going on would not.
            let idle = |end: usize, place: &dyn Fn(usize) -> u32| {
                cuts(keys, end) && cursor.active.all(|row| place(row) < limits[row])
            };
            for &end in ends.iter().filter(|&&end| filled(end, &|row| limits[row])) {
                table.budget.check()?;
                let relative = finder.relative(&left.places, end as u32, Some(rows))?;
                for right in finder.absolute(end as u32, Side::Right)?.iter().chain(&relative) {
                    let places = |row: usize| [left.places[row], right.places[row]];
                    if cursor.active.all(|row| (left.places[row]..=limits[row]).contains(&right.places[row]))
                        && filled(end, &|row| right.places[row])
                        && (cursor.active.len() == 1 || !idle(end, &|row| right.places[row]))
                        && spares_absent(cursor, left, right, true)
                        && !offered.contains(&cursor.active.print(places))
                    {
                        table.pace(pivot)?;
                        offer(&places, &mut |finishes| {
                            spares_absent(cursor, left, right, finishes) && offered.insert(cursor.active.print(places))
                        });
                    }
                }
            }
        }
    }
    Ok(found)
}
