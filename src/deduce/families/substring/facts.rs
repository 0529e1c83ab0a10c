//! The facts about a stretch as a whole, before its ends are chosen.

use std::cmp::Reverse;
use std::rc::Rc;

use super::ends::agreement;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::behaviour::Behaviour;
use crate::deduce::cursor::Cursor;
use crate::deduce::piece::Stretch;
use crate::deduce::rows::RowSet;
use crate::deduce::views::anchor::{Anchor, between};
use crate::features::facts::{Fact, Facts, Lengths, Overhang};
use crate::features::parameters::Glue;
use crate::features::values::{Neighbour, Share, UpTo};
use crate::lang::Side;
use crate::text::shape::cuts;

impl Stretch {
    pub fn tell(&self, cursor: &Cursor, others: RowSet, facts: &mut Facts) -> Timed<()> {
        self.tell_surroundings(cursor, facts);
        self.tell_prospects(cursor, others, facts)
    }

    fn tell_surroundings(&self, cursor: &Cursor, facts: &mut Facts) {
        let text = self.source.text(cursor.pivot);
        let span = self.spans[cursor.pivot].range();
        let before = text.keys.get(span.start.wrapping_sub(1));
        facts.add(Fact::Source(self.source.kind));
        facts.add(Fact::Column(UpTo(self.source.column)));
        facts.add(Fact::Recased(self.recased));
        facts.add(Fact::SourceBefore(Neighbour::around(text.keys, span.start)));
        facts.add(Fact::SourceAfter(Neighbour::around(text.keys, span.end)));
        facts.add(Fact::MarkBefore(Glue::of_key(before)));
        facts.add(Fact::MarkAfter(Glue::of_key(text.keys.get(span.end))));
        facts.add(Fact::Patchy(cursor.active.any(|row| self.spans[row].len() == 0)));
        facts.add(Fact::ExampleLengths(if cursor.alone() {
            Lengths::OneExample
        } else if cursor.active.all(|row| self.spans[row].len() as usize == span.len()) {
            Lengths::Equal
        } else {
            Lengths::Varied
        }));
        facts.add(Fact::Maximal(Overhang {
            after: agreement(&text, span.start, cursor.ahead()) > span.len(),
            before: before.is_some() && before == cursor.output().keys.get(cursor.position().wrapping_sub(1)),
        }));
        facts.add(Fact::Occurrences(UpTo(text.text.matches(text.slice(span)).take(bounds::COMPARED_WORDS).count())));
    }

    /// How well the best few positions for each end carry over to the other rows, apart and together.
    fn tell_prospects(&self, cursor: &Cursor, others: RowSet, facts: &mut Facts) -> Timed<()> {
        let lefts = self.best_anchors(cursor, Side::Left, others)?;
        let rights = self.best_anchors(cursor, Side::Right, others)?;
        if let Some(left) = lefts.first() {
            facts.add(Fact::LeftAlike(Share::among(left.alike, others)));
            facts.add(Fact::LeftPlaced(Share::among(left.defined, others)));
        }
        if let Some(right) = rights.first() {
            facts.add(Fact::RightAlike(Share::among(right.alike, others)));
            facts.add(Fact::RightPlaced(Share::among(right.defined, others)));
        }
        let keys = self.source.keys(cursor.pivot);
        let span = self.spans[cursor.pivot].range();
        if cuts(keys, span.start) || cuts(keys, span.end) || lefts.is_empty() || rights.is_empty() {
            return Ok(());
        }
        let mut best = Behaviour::default();
        for left in &lefts {
            for right in &rights {
                best = best.best(self.behaviour(left, right, cursor.active, others));
            }
        }
        best.tell(facts);
        Ok(())
    }

    fn best_anchors(&self, cursor: &Cursor, side: Side, others: RowSet) -> Timed<Vec<Rc<Anchor>>> {
        let mut anchors = self.absolute(cursor, side)?;
        anchors.sort_by_key(|anchor| Reverse(((anchor.alike & others).len(), (anchor.defined & others).len())));
        let mut best: Vec<Rc<Anchor>> = Vec::new();
        for anchor in anchors {
            let is_new = |other: &Rc<Anchor>| others.any(|row| other.places[row] != anchor.places[row]);
            if best.len() < bounds::PROSPECTS && best.iter().all(is_new) {
                best.push(anchor);
            }
        }
        Ok(best)
    }

    pub fn behaviour(&self, left: &Anchor, right: &Anchor, examples: RowSet, others: RowSet) -> Behaviour {
        let keys = |row| between(&left.places, &right.places, row).map(|span| &self.source.keys(row)[span]);
        Behaviour::of(examples, others, keys)
    }
}
