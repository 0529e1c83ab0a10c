//! Padding to a width.
//!
//! Downwards: where the outputs have a stretch of one width with a run of filler at one end, the text without the
//! filler is learned like any program. Upwards: codes that have lost their leading zeros are padded again, to be cut.

use std::rc::Rc;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::deduce::extents;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::spec::Spec;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::{Clean, Expr, Side};
use crate::text::keys::{OwnedText, Text};

const FILLERS: &str = "0 .*-_#x=";

pub struct Paddings;

impl Views for Paddings {
    fn sources(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let output = sheet.problem.outputs[0];
        let digits = output.chars().filter(char::is_ascii_digit).count();
        let characters = output.chars().filter(|c| c.is_alphanumeric()).count();
        let mut views = Vec::new();
        for cell in pool.cells.iter().filter(|_| tier == Tier::Deep) {
            let lengths: Vec<usize> = sheet.known.iter().map(|row| cell.keys(row).len()).collect();
            let longest = lengths.iter().copied().max().unwrap_or(0);
            let is_code =
                longest <= bounds::CODE_LENGTH && sheet.examples.all(|row| cell.str(row).contains(char::is_numeric));
            if !is_code || lengths.iter().all(|&length| length == longest) {
                continue;
            }
            let is_bare = sheet.examples.all(|row| cell.str(row).chars().all(char::is_alphanumeric));
            let base = if is_bare { cell.expr.clone() } else { cell.expr.clone().cleaned(Clean::KeepAlphanumeric) };
            for width in
                [digits, characters, longest].into_iter().filter(|width| (2..=bounds::CODE_LENGTH).contains(width))
            {
                views.push(cell.derive(
                    sheet,
                    Expr::Pad(base.boxed(), Side::Left, width as u16, '0'),
                    TextKind::Padded,
                )?);
            }
        }
        Ok(views)
    }
}

/// A way to read the next piece as padded.
struct Padding {
    ends: Offsets,
    side: Side,
    width: u16,
    filler: char,
}

impl Padding {
    fn around(&self, inner: &Expr) -> Expr {
        Expr::Pad(inner.boxed(), self.side, self.width, self.filler)
    }

    fn strip<'a>(&self, text: &'a str) -> &'a str {
        match self.side {
            Side::Left => text.trim_start_matches(self.filler),
            Side::Right => text.trim_end_matches(self.filler),
        }
    }
}

impl Family for Paddings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if proposals.tier == Tier::Wide || cursor.inside_word() {
            return Ok(());
        }
        for padding in paddings(&cursor, proposals.tier) {
            if proposals.tier == Tier::Near {
                offer_views(proposals, &padding, &cursor.pool.cells)?;
            } else if !proposals.is_written(&padding.ends) {
                offer_views(proposals, &padding, cursor.pool.texts(Tier::Near)?)?;
                offer_views(proposals, &padding, cursor.pool.parts()?)?;
                offer_learned(proposals, &padding)?;
            }
        }
        Ok(())
    }
}

fn offer_views(proposals: &mut Proposals, padding: &Padding, views: &[Rc<TextView>]) -> Timed<()> {
    let cursor = proposals.cursor;
    let wanted = padding.strip(cursor.up_to(&padding.ends, cursor.pivot));
    for view in views.iter().filter(|view| padding.strip(view.str(cursor.pivot)).eq_ignore_ascii_case(wanted)) {
        let expr = padding.around(&view.expr);
        let value = cursor.sheet.value(&expr, cursor.pivot).unwrap_or_default();
        proposals.offer_in_any_case(Rule::Cleaned, &expr, &value)?;
    }
    Ok(())
}

fn offer_learned(proposals: &mut Proposals, padding: &Padding) -> Timed<()> {
    let cursor = proposals.cursor;
    // One filler is too often there by chance to be worth an inner search.
    let fillers = |text: &str| text.len() - padding.strip(text).len();
    if proposals.is_written(&padding.ends) || cursor.active.all(|row| fillers(cursor.up_to(&padding.ends, row)) < 2) {
        return Ok(());
    }
    let Some(solver) = proposals.solver() else { return Ok(()) };
    let spec = Spec::inner(cursor.active, |row| padding.strip(cursor.up_to(&padding.ends, row)));
    let solution = solver.solve(spec, Tier::Deep)?;
    // A number that happens to end in a zero is no reason to strain.
    for inner in solution.programs.iter().filter(|_| !solution.strained) {
        proposals.offer(Rule::Cleaned, padding.around(inner))?;
    }
    Ok(())
}

fn paddings(cursor: &Cursor, tier: Tier) -> Vec<Padding> {
    let has_filler = |row: usize| cursor.rest(row).chars().take(bounds::PAD_WIDTH).any(|c| FILLERS.contains(c));
    if !cursor.active.any(has_filler) {
        return Vec::new();
    }
    let mut candidates = if tier == Tier::Deep { extents::all(cursor) } else { extents::endings(cursor) };
    candidates.extend(ends_of_runs(cursor).into_iter().filter(|_| tier == Tier::Deep));
    let mut found: Vec<Padding> = Vec::new();
    for ends in candidates {
        if cursor.active.any(|row| cursor.up_to(&ends, row).len() > 4 * bounds::PAD_WIDTH) {
            continue;
        }
        let texts: Vec<OwnedText> = cursor.active.iter().map(|row| OwnedText::new(cursor.up_to(&ends, row))).collect();
        let width = texts.iter().map(|text| text.view().len()).min().unwrap_or(0);
        if !(2..=bounds::PAD_WIDTH).contains(&width) || found.iter().any(|padding| padding.ends == ends) {
            continue;
        }
        for side in [Side::Left, Side::Right] {
            if let Some(filler) = filler_of(&texts, side, width, tier) {
                found.push(Padding { ends: ends.clone(), side, width: width as u16, filler });
            }
        }
    }
    found
}

fn edge(text: &Text, side: Side) -> Option<char> {
    if side == Side::Left { text.text.chars().next() } else { text.text.chars().next_back() }
}

/// The filler at one side of some of the texts. Most must have the width, since only an overlong one keeps its own.
fn filler_of(texts: &[OwnedText], side: Side, width: usize, tier: Tier) -> Option<char> {
    let fitted: Vec<&OwnedText> = texts.iter().filter(|text| text.view().len() == width).collect();
    let filler = fitted.iter().filter_map(|text| edge(&text.view(), side)).find(|&c| FILLERS.contains(c))?;
    let run = |text: &&OwnedText| match side {
        Side::Left => text.as_str().len() - text.as_str().trim_start_matches(filler).len(),
        Side::Right => text.as_str().len() - text.as_str().trim_end_matches(filler).len(),
    };
    // The same run on every row is more likely a constant, and is worth no inner search.
    let varies = fitted.iter().any(|text| run(text) != run(&fitted[0]));
    (2 * fitted.len() > texts.len() && (tier == Tier::Near || varies)).then_some(filler)
}

/// The same number of characters on every row, up to the end of some row's first run of one filler.
fn ends_of_runs(cursor: &Cursor) -> Vec<Offsets> {
    let mut found = Vec::new();
    for row in cursor.active.iter() {
        let characters: Vec<char> = cursor.rest(row).chars().take(bounds::PAD_WIDTH).collect();
        let doubled = characters.windows(2).position(|pair| pair[0] == pair[1] && FILLERS.contains(pair[0]));
        let Some(start) = doubled.filter(|&start| start > 0) else { continue };
        let end = start + characters[start..].iter().take_while(|&&c| c == characters[start]).count();
        // The run may take in a separator that follows it.
        for width in [end, end - 1] {
            let ends = cursor.skip(|row| Some(cursor.rest(row).chars().take(width).map(char::len_utf8).sum()));
            found.extend(ends.filter(|ends| !found.contains(ends)));
        }
    }
    found
}
