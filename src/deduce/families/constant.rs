//! Constants: whatever all the active rows have next.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, State};
use crate::deduce::family::{Family, Proposals};
use crate::deduce::piece::Content;
use crate::deduce::rows::RowSet;
use crate::deduce::views::pool::{Tier, Views};
use crate::features::facts::{Fact, Facts};
use crate::features::parameters::Glue;
use crate::features::values::Share;
use crate::text::shape::cuts;

pub struct Constants;

impl Views for Constants {}

impl Family for Constants {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if proposals.tier != Tier::Near {
            return Ok(());
        }
        for length in lengths(&cursor) {
            let Some(offsets) = cursor.skip(|_| Some(length)) else { continue };
            let next = State { absent: cursor.absent, committed: !cursor.absent.is_empty(), ..cursor.after(offsets) };
            proposals.add(Content::Constant(length), next);
        }
        Ok(())
    }
}

/// In bytes: every short length, the first few edges of words, and all that the rows share.
fn lengths(cursor: &Cursor) -> Vec<usize> {
    let ahead = cursor.ahead();
    let mut shared = ahead.len();
    for row in cursor.active.iter().filter(|&row| row != cursor.pivot) {
        shared = cursor.rest(row).bytes().zip(ahead.bytes()).take(shared).take_while(|(a, b)| a == b).count();
    }
    let output = cursor.output();
    let written = cursor.offsets[cursor.pivot] as usize;
    let first = cursor.position();
    let last = output.position(written + shared);

    let long = output.len() - first > bounds::LONG_OUTPUT;
    let short = if long { bounds::SHORT_CONSTANT_IN_LONG_OUTPUT } else { bounds::SHORT_CONSTANT };
    let worthwhile = (first + 1..last).filter(|&end| end - first <= short || !cuts(output.keys, end));
    let ends = worthwhile.take(bounds::CONSTANTS_PER_SHORT * short).chain((last > first).then_some(last));
    ends.map(|end| output.offset(end) - written).collect()
}

/// Whether the constant `text` looks copied from the row.
pub fn tell(cursor: &Cursor, text: &str, others: RowSet, facts: &mut Facts) {
    /// Short enough that a word which is only partly copied counts in part.
    const STRETCH: usize = 3;
    let cells = &cursor.pool.cells;
    let holding = |text: &str| others.filter(|row| cells.iter().any(|cell| cell.str(row).contains(text)));
    facts.add(Fact::Text(Glue::of(text)));
    facts.add(Fact::InOthers(Share::among(holding(text), others)));

    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.take(bounds::COMPARED_WORDS).collect();
    let mut stretches = 0;
    let mut copied = 0;
    for word in &words {
        for stretch in word.as_bytes().windows(word.len().min(STRETCH)).take(bounds::COMPARED_STRETCHES) {
            stretches += 1;
            copied += usize::from(cells.iter().any(|cell| holds_in_any_case(cell.str(cursor.pivot), stretch)));
        }
    }
    facts.add(Fact::InInput(Share::of(copied, stretches)));
    if let Some(longest) = words.iter().max_by_key(|word| word.len()) {
        facts.add(Fact::WordsInOthers(Share::among(holding(longest), others)));
    }
}

fn holds_in_any_case(cell: &str, stretch: &[u8]) -> bool {
    cell.as_bytes().windows(stretch.len()).take(bounds::SCANNED_CHARACTERS).any(|at| at.eq_ignore_ascii_case(stretch))
}
