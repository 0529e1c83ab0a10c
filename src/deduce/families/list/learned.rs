//! A `Map` whose body is learned like any program.
//!
//! If some separator cuts the outputs into as many parts as there are items, and each part looks made from its item,
//! then every item with its part is an example for the body.

use std::rc::Rc;

use super::listing::{Filter, Listing, joined};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::deduce::extents;
use crate::deduce::family::Proposals;
use crate::deduce::sheet::Problem;
use crate::deduce::views::pool::Tier;
use crate::features::rules::Rule;
use crate::run::Scope;
use crate::text::shape::outline;

/// An item of a row, and the part of the output that it gives.
struct Pairing<'a> {
    row: usize,
    /// Its place among the row's items that are kept.
    place: usize,
    item: &'a str,
    part: &'a str,
}

pub fn propose(proposals: &mut Proposals, listings: &[Rc<Listing>]) -> Timed<()> {
    let cursor = proposals.cursor;
    let deep = proposals.tier == Tier::Deep;
    // At first, a list follows at most a constant opening.
    if !deep && cursor.position() > bounds::SHORT_OPENING || cursor.ahead().len() > bounds::SCANNED_CHARACTERS {
        return Ok(());
    }
    for ends in extents::endings(&cursor) {
        for separator in separators(cursor.up_to(&ends, cursor.pivot)) {
            for listing in listings {
                if !proposals.is_written(&ends) {
                    cursor.sheet.pace(cursor.pivot)?;
                    propose_listing(proposals, listing, &ends, separator)?;
                }
            }
        }
    }
    Ok(())
}

fn propose_listing(proposals: &mut Proposals, listing: &Listing, ends: &Offsets, separator: &str) -> Timed<()> {
    let cursor = proposals.cursor;
    let deep = proposals.tier == Tier::Deep;
    let mut filters = listing.filters().enumerate().take(if deep { usize::MAX } else { 1 });
    let aligned = filters.find_map(|(index, filter)| Some((filter, align(&cursor, listing, index, ends, separator)?)));
    let Some((filter, pairings)) = aligned.filter(|(_, pairings)| is_believable(pairings, deep)) else { return Ok(()) };
    learn(proposals, listing, filter, pairings, separator)
}

/// The runs of marks inside `text`, with their later parts, and a joining word. The longest come first.
fn separators(text: &str) -> Vec<&str> {
    let inside = text.trim_matches(|c: char| !c.is_alphanumeric());
    let mut found: Vec<&str> = [" and ", " or "].into_iter().filter(|word| inside.contains(word)).collect();
    for run in inside.split(char::is_alphanumeric).filter(|run| run.len() <= bounds::LIST_SEPARATOR_BYTES) {
        // The marks around a separator may close one item and open the next.
        let core = run
            .trim_start_matches(['.', ')', ']', '}', '>', '"', '\'', '%'])
            .trim_end_matches(['(', '[', '{', '<', '"', '\'', '$', '#', '@']);
        for separator in [core, run] {
            if !separator.is_empty() && !found.contains(&separator) && found.len() < bounds::LIST_SEPARATORS {
                found.push(separator);
            }
        }
    }
    found
}

/// Pairs the items that the filter at `index` keeps with the parts of the outputs. A part may hold the separator once.
fn align<'a>(
    cursor: &Cursor<'a>,
    listing: &'a Listing,
    index: usize,
    ends: &Offsets,
    separator: &str,
) -> Option<Vec<Pairing<'a>>> {
    let mut pairings = Vec::new();
    let mut stride = None;
    for row in cursor.active.iter() {
        let texts = &listing.items(cursor.sheet, row).texts;
        let text = cursor.up_to(ends, row);
        let mut cuts: Vec<usize> = text.match_indices(separator).map(|(at, _)| at).collect();
        if !text.is_empty() {
            cuts.push(text.len());
        }
        if index > 0 && cuts.len() > texts.len() {
            return None;
        }
        let items: Vec<&str> = match index {
            0 => texts.iter().map(String::as_str).collect(),
            _ => listing.kept(cursor.sheet, row)[index].iter().map(|at| texts[at].as_str()).collect(),
        };
        if items.is_empty() && cuts.is_empty() {
            continue;
        }
        let stride = *stride.get_or_insert(if cuts.len() == 2 * items.len() { 2 } else { 1 });
        if cuts.len() != stride * items.len() {
            return None;
        }
        let mut start = 0;
        for (place, (item, end)) in items.into_iter().zip(cuts.into_iter().skip(stride - 1).step_by(stride)).enumerate()
        {
            pairings.push(Pairing { row, place, item, part: &text[start..end] });
            start = end + separator.len();
        }
    }
    Some(pairings)
}

/// Whether `part` shares a word, a word's beginning, or just having digits with `item`.
fn is_made_from(item: &str, part: &str) -> bool {
    let [item, part] = [item, part].map(str::to_lowercase);
    let words = |text| str::split(text, |c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let numeric = item.contains(char::is_numeric) && part.contains(char::is_numeric);
    numeric
        || words(&part).any(|word| item.contains(word))
        || words(&item).any(|word| word.len() > 1 && part.contains(word))
}

/// Whether only each row's first part begins with a mark, or only its last ends with one. That belongs to the list.
fn has_stray_mark(pairings: &[Pairing]) -> bool {
    let is_last = |index: usize| pairings.get(index + 1).is_none_or(|next| next.place == 0);
    pairings.iter().all(|pairing| pairing.part.starts_with(char::is_alphanumeric) == (pairing.place > 0))
        || (0..pairings.len()).all(|index| pairings[index].part.ends_with(char::is_alphanumeric) != is_last(index))
}

/// In the first tier the parts must also be three or more, and mostly look alike.
fn is_believable(pairings: &[Pairing], deep: bool) -> bool {
    let repeats = pairings.iter().any(|pairing| pairing.place > 0);
    let changes = pairings.iter().any(|pairing| pairing.item != pairing.part);
    let alike = || {
        let first = outline(pairings[0].part.as_bytes());
        3 * pairings.iter().filter(|pairing| outline(pairing.part.as_bytes()) == first).count() > 2 * pairings.len()
    };
    repeats
        && !has_stray_mark(pairings)
        && changes
        && (deep || pairings.len() >= bounds::SCRAP && alike())
        && pairings.iter().take(bounds::ITEM_EXAMPLES).all(|pairing| is_made_from(pairing.item, pairing.part))
}

fn learn(
    proposals: &mut Proposals,
    listing: &Listing,
    filter: Filter,
    mut pairings: Vec<Pairing>,
    separator: &str,
) -> Timed<()> {
    let sheet = proposals.cursor.sheet;
    let Some(solver) = proposals.solver() else { return Ok(()) };
    // Every row gives an example before any gives a second.
    pairings.sort_by_key(|pairing| pairing.place);
    pairings.truncate(bounds::ITEM_EXAMPLES);
    let in_row = |row: usize, item| Scope { cells: sheet.scope(row).cells, item: Some(item) };
    let mut rows: Vec<Scope> = pairings.iter().map(|pairing| in_row(pairing.row, pairing.item)).collect();
    for row in sheet.others().iter() {
        let items = listing.items(sheet, row).texts.iter().map(|item| in_row(row, item));
        let kept = items.filter(|&scope| filter.is_none_or(|test| sheet.holds_in(test, scope)));
        rows.extend(kept.skip(row % 2).take(bounds::ITEMS_OF_OTHER_ROW));
    }
    rows.truncate(pairings.len() + bounds::OTHER_ROWS);

    let outputs: Vec<&str> = pairings.iter().map(|pairing| pairing.part).collect();
    let items = Problem {
        rows: &rows,
        outputs: &outputs,
        examples: outputs.len(),
        known: rows.len(),
        further: &[],
        ..sheet.problem
    };
    // The item stands in for its own column.
    let others = proposals
        .cursor
        .pool
        .cells
        .iter()
        .map(|cell| cell.column)
        .filter(|&column| listing.column.is_some_and(|own| own != column));
    let columns: Vec<usize> =
        [listing.column.unwrap_or(0)].into_iter().chain(others.take(bounds::ITEM_COLUMNS)).collect();
    let solution = solver.solve_items(items, &columns, proposals.tier)?;
    if solution.strained && proposals.tier != Tier::Deep {
        return Ok(());
    }
    for body in &solution.programs {
        if let Some(subprogram) =
            proposals.offer(Rule::Listed, joined(listing.filtered(filter), body.clone(), separator))?
        {
            subprogram.strained = solution.strained;
        }
    }
    Ok(())
}
