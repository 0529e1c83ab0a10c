//! The ends and the cases that make a stretch a program.

use std::rc::Rc;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::deduce::piece::Stretch;
use crate::deduce::views::anchor::{Anchor, between};
use crate::deduce::views::finder::Finder;
use crate::lang::{Case, Side};
use crate::text::case::recase;
use crate::text::keys::Text;

impl Stretch {
    /// Where the outputs stand after this stretch is written in `case`, if it fits them.
    pub fn advance(&self, cursor: &Cursor, case: Option<Case>) -> Timed<Option<Offsets>> {
        if self.spans[cursor.pivot].len() as usize > bounds::QUICK_CELL_BYTES {
            cursor.sheet.check()?;
        }
        Ok(cursor.advance(|row| Some(recase(self.source.text(row).slice(self.spans[row].range()), case))))
    }

    /// Whether `places` are this end of the stretch on every active row.
    pub fn has_end(&self, cursor: &Cursor, side: Side, places: &[u32]) -> bool {
        cursor.active.all(|row| places[row] == self.spans[row].at(side))
    }

    /// The anchors at one end that do not depend on the other.
    pub fn absolute(&self, cursor: &Cursor, side: Side) -> Timed<Vec<Rc<Anchor>>> {
        let finder = Finder::new(cursor.sheet, &self.source, cursor.pivot)?;
        let anchors = finder.absolute(self.spans[cursor.pivot].at(side), side)?;
        Ok(anchors.iter().filter(|anchor| self.has_end(cursor, side, &anchor.places)).cloned().collect())
    }

    /// The right ends that complete `left` to this stretch. `finishes` says whether it ends the outputs.
    pub fn rights(&self, cursor: &Cursor, left: &Anchor, finishes: bool) -> Timed<Vec<Rc<Anchor>>> {
        let mut rights = self.absolute(cursor, Side::Right)?;
        let finder = Finder::new(cursor.sheet, &self.source, cursor.pivot)?;
        let following = finder.following(&left.places, false);
        for placed in finder.relative(&following, self.spans[cursor.pivot].end, cursor.sheet.all)? {
            if self.has_end(cursor, Side::Right, &placed.places) {
                rights.push(finder.anchor(&placed));
            }
        }
        rights.retain(|right| spares_absent(cursor, &left.places, &right.places, finishes));
        Ok(rights)
    }
}

pub fn spares_absent(cursor: &Cursor, left: &[u32], right: &[u32], finishes: bool) -> bool {
    cursor.spares_absent(finishes, |row| between(left, right, row).map(|span| span.len()))
}

/// How many characters of `text` from `start` lead `rest`, if case is ignored.
pub fn agreement(text: &Text, start: usize, mut rest: &str) -> usize {
    if text.len() == text.text.len() && rest.as_bytes().first().is_none_or(u8::is_ascii) {
        return text.keys[start..].iter().zip(rest.as_bytes()).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    }
    for at in start..text.len() {
        match strip_in_any_case(rest, text.cluster(at)) {
            Some(shorter) => rest = shorter,
            None => return at - start,
        }
    }
    text.len() - start
}

fn strip_in_any_case<'a>(rest: &'a str, cluster: &str) -> Option<&'a str> {
    if let Some(shorter) = rest.strip_prefix(cluster) {
        return Some(shorter);
    }
    if let (&[wanted], Some(found @ ..0x80)) = (cluster.as_bytes(), rest.bytes().next()) {
        return wanted.eq_ignore_ascii_case(&found).then(|| &rest[1..]);
    }
    // One letter can fold to several, as "ß" does.
    let fold = |c: char| c.to_lowercase().flat_map(char::to_uppercase);
    let mut wanted = cluster.chars().flat_map(fold).peekable();
    let mut characters = rest.chars();
    while wanted.peek().is_some() {
        for found in fold(characters.next()?) {
            wanted.next_if_eq(&found)?;
        }
    }
    Some(characters.as_str())
}
