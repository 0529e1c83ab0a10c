//! Chains of replacements: in a cell or a part of one, as the whole output or as one piece, before or after a change
//! of case. A cell without one of its marks, or with spaces for it, is also a text
//! that substrings are cut from.

mod mend;

use std::rc::Rc;

use strum::VariantArray;

use self::mend::{Mender, Repair};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::deduce::extents;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::{Case, Clean, Expr, Token};
use crate::text::case::recase;

pub struct Replacements;

impl Views for Replacements {
    fn sources(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        for cell in pool.cells.iter().filter(|_| tier == Tier::Near) {
            if let Some(mark) = spaced_mark(sheet, cell) {
                views.push(cell.derive(sheet, cell.expr.clone().replaced(mark, " "), TextKind::Spaced)?);
            }
        }
        for cell in pool.cells.iter().take(bounds::PAIRED_COLUMNS).filter(|_| tier == Tier::Deep) {
            // A mark that the outputs never have, and that stands at different places.
            let is_dropped = |token: &Token| {
                let Token::Literal(mark) = token else { return false };
                mark.keys().len() == 1 && sheet.examples.all(|row| !sheet.problem.outputs[row].contains(mark.as_str()))
            };
            let short = sheet.examples.all(|row| cell.keys(row).len() <= bounds::PAD_WIDTH);
            let tokens = cell.tokens(sheet)?.iter().map(|matched| &matched.token);
            let dropped: Vec<&Token> = tokens.filter(|token| short && is_dropped(token)).collect();
            for &token in dropped.iter().take(bounds::DROPPED_MARKS) {
                views.push(cell.derive(sheet, cell.expr.clone().replaced(token.clone(), ""), TextKind::Replaced)?);
            }
            if dropped.len() > 1 {
                views.push(cell.derive(
                    sheet,
                    cell.expr.clone().cleaned(Clean::KeepAlphanumeric),
                    TextKind::Replaced,
                )?);
            }
        }
        Ok(views)
    }
}

/// A mark that joins two words in a cell, where its output has a space between them.
fn spaced_mark(sheet: &Sheet, cell: &TextView) -> Option<Token> {
    let joins = |mark: &&str, row: usize| {
        let text = cell.str(row);
        let output: Vec<&str> = sheet.lowered_outputs()[row].split(' ').take(bounds::COMPARED_WORDS).collect();
        let are_words = |pair: &&[&str]| pair.iter().all(|word| word.contains(char::is_alphabetic));
        text.len() <= bounds::MEASURED_BYTES
            && text.contains(mark)
            && output.windows(2).filter(are_words).any(|pair| text.to_lowercase().contains(&pair.join(mark)))
    };
    ["_", "-", "+", "."].into_iter().find(|mark| sheet.examples.any(|row| joins(mark, row))).and_then(Token::literal)
}

impl Family for Replacements {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if proposals.tier == Tier::Wide || cursor.inside_word() {
            return Ok(());
        }
        let mut bases = cursor.pool.sources(Tier::Near)?;
        bases.retain(|base| !matches!(base.kind, TextKind::Digits | TextKind::Spaced | TextKind::Stripped));
        if proposals.tier == Tier::Deep {
            bases.extend(cursor.pool.parts()?);
        }
        let endings = extents::endings(&cursor);
        let mut attempts = 0;
        for base in bases.into_iter().filter(|base| base.defined.covers(cursor.active)) {
            for ends in worth_mending(&cursor, proposals.tier, base, &endings) {
                if proposals.tier == Tier::Deep && (proposals.is_written(&ends) || attempts == bounds::MENDED_PARTS) {
                    continue;
                }
                attempts += 1;
                cursor.sheet.pace(cursor.pivot)?;
                mend(proposals, base, &ends)?;
            }
        }
        Ok(())
    }
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Where a piece that is made from `base` could end.
fn worth_mending(cursor: &Cursor, tier: Tier, base: &Rc<TextView>, endings: &[Offsets]) -> Vec<Offsets> {
    let text = base.str(cursor.pivot);
    let is_part = base.kind == TextKind::Part;
    let leads = words(text).next().is_some_and(|first| {
        let lead = &text[..text.find(first).unwrap_or(0)];
        let ahead = if lead.is_empty() {
            cursor.ahead()
        } else {
            cursor.ahead().trim_start_matches(|c: char| !c.is_alphanumeric())
        };
        ahead.get(..first.len()).is_some_and(|start| start.eq_ignore_ascii_case(first))
    });
    let whole_cell = cursor.at_start() && !is_part;
    // A cell that leads was tried in the first tier. A part is tried only where it leads.
    let is_due = if tier == Tier::Near { leads || whole_cell } else { leads == is_part };
    if !is_due {
        return Vec::new();
    }
    let mut found = endings.to_vec();
    let aligned = cursor.skip(|row| end_of_last_word(base.str(row), cursor.rest(row))).filter(|_| leads);
    found.extend(aligned.filter(|ends| !endings.contains(ends)));
    found.retain(|ends| {
        let wanted = cursor.up_to(ends, cursor.pivot);
        let in_scale =
            text.len() <= bounds::SHRINKING * (wanted.len() + 2) && wanted.len() <= bounds::GROWING * (text.len() + 4);
        let differs = cursor.active.any(|row| !base.str(row).eq_ignore_ascii_case(cursor.up_to(ends, row)));
        let mut compared = cursor.active.iter().take(bounds::PROBED_EXAMPLES);
        if !in_scale || !differs {
            false
        } else if whole_cell && cursor.finishes(ends) {
            tier == Tier::Near
        } else if is_only_reframed(cursor, base, ends) {
            false
        } else {
            compared.all(|row| share_most(base.str(row), cursor.up_to(ends, row)))
        }
    });
    found
}

/// The marks before a text's first word, what lies between, and the marks after its last.
fn framed(text: &str) -> (&str, &str, &str) {
    let is_mark = |c: char| !c.is_alphanumeric();
    let rest = text.trim_start_matches(is_mark);
    let core = rest.trim_end_matches(is_mark);
    (&text[..text.len() - rest.len()], core, &rest[core.len()..])
}

/// Whether the piece only puts other marks around `base`, whose own are the same on every row. Constants and a substring
/// say that more plainly, and a replacement would be a coincidence.
fn is_only_reframed(cursor: &Cursor, base: &TextView, ends: &Offsets) -> bool {
    let (before, _, after) = framed(base.str(cursor.pivot));
    let keeps_core = |row: usize| {
        let (wanted, own) = (cursor.up_to(ends, row), framed(base.str(row)).1);
        wanted.len() > own.len() && framed(wanted).1.eq_ignore_ascii_case(own)
    };
    let has_same_marks = |row: usize| {
        let (own_before, core, own_after) = framed(base.str(row));
        core.is_empty() || (own_before, own_after) == (before, after)
    };
    cursor.active.all(keeps_core) && base.defined.all(has_same_marks)
}

/// Where in `rest` the last word of `text` ends, counting as many of that word as `text` has.
fn end_of_last_word(text: &str, rest: &str) -> Option<usize> {
    let word = words(text).next_back()?.to_ascii_lowercase();
    let count = text.to_ascii_lowercase().matches(&word).count();
    rest.to_ascii_lowercase().match_indices(&word).nth(count - 1).map(|(at, _)| at + word.len())
}

/// Whether at least two thirds of each text's letters and digits are in words that the other holds.
fn share_most(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|text| text[..text.floor_char_boundary(bounds::COMPARED_CHARACTERS)].to_lowercase());
    let mostly_in = |text: &str, other: &str| {
        let letters: String = words(other).collect();
        let held: usize = words(text).filter(|word| letters.contains(word)).map(str::len).sum();
        3 * held >= 2 * words(text).map(str::len).sum::<usize>()
    };
    mostly_in(&a, &b) && mostly_in(&b, &a)
}

/// Mends the texts as they are. If the case of some word changes, also mends them in small letters, and lets the
/// interpreter say which case fits, and whether before or after.
fn mend(proposals: &mut Proposals, base: &TextView, ends: &Offsets) -> Timed<()> {
    let cursor = proposals.cursor;
    let texts: Vec<&str> = cursor.active.iter().map(|row| base.str(row)).collect();
    let wanted: Vec<&str> = cursor.active.iter().map(|row| cursor.up_to(ends, row)).collect();
    let recased = texts.iter().zip(&wanted).any(|(text, wanted)| changes_case(text, wanted));
    if !recased || cursor.at_start() && cursor.finishes(ends) {
        for repair in Mender::new(cursor.sheet, base, &wanted).mend(&texts)? {
            offer(proposals, &repair, repair.apply(base.expr.clone()))?;
        }
    }
    if !recased {
        return Ok(());
    }
    let lower =
        |texts: &[&str]| texts.iter().map(|text| recase(text, Some(Case::Lower)).into_owned()).collect::<Vec<_>>();
    for repair in Mender::new(cursor.sheet, base, &lower(&wanted)).mend(&lower(&texts))? {
        let lowered = base.expr.clone().in_case(Some(Case::Lower));
        for &case in Case::VARIANTS {
            let after = repair.apply(base.expr.clone()).in_case(Some(case));
            let before = repair.apply(base.expr.clone().in_case(Some(case)));
            let around = repair.apply(lowered.clone()).in_case(Some(case));
            for expr in [after, before, around] {
                if offer(proposals, &repair, expr)? {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// Whether `wanted` holds a word of `text` in another case, and not in its own.
fn changes_case(text: &str, wanted: &str) -> bool {
    let wanted = &wanted[..wanted.floor_char_boundary(bounds::SCANNED_CHARACTERS)];
    let lowered = wanted.to_lowercase();
    words(text).take(bounds::SCANNED_WORDS).any(|word| !wanted.contains(word) && lowered.contains(&word.to_lowercase()))
}

/// Says whether `expr` fits. A chain is strained, since enough edits turn anything into anything.
fn offer(proposals: &mut Proposals, repair: &Repair, expr: Expr) -> Timed<bool> {
    let subprogram = proposals.offer(Rule::Replaced, expr)?;
    Ok(subprogram.map(|subprogram| subprogram.strained |= repair.len() > bounds::PLAIN_EDITS).is_some())
}
