//! Cleanings: of a cell or a part of one, and as texts that substrings are cut from.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::grammar::facts::Origin;
use crate::deduce::grammar::rules::Rule;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::dsl::Clean;
use crate::text::keys::{DIGIT, is};

/// Those that a column may need although its examples do not show it.
const USUAL: [Clean; 5] = [Clean::Trim, Clean::Squeeze, Clean::KeepDigits, Clean::KeepLetters, Clean::KeepAlphanumeric];
/// Those that change nothing in ASCII, with the origin of their texts.
const OF_OTHER_SCRIPTS: [(Clean, Origin); 2] =
    [(Clean::Normalize, Origin::Normalized), (Clean::StripAccents, Origin::Unaccented)];

pub struct Cleanings;

impl Views for Cleanings {
    fn sources(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        let writes_digits = sheet.examples.any(|row| sheet.problem.outputs[row].contains(char::is_numeric));
        for cell in pool.cells.iter().filter(|_| tier == Tier::Near) {
            if writes_digits && sheet.known.any(|row| bounds::SCATTERED_RUNS.contains(&digit_runs(cell.keys(row)))) {
                views.extend(changed(sheet, cell, Clean::KeepDigits, Origin::Digits, sheet.known)?);
            }
            // Without an example that shows it, dropping accents is never what a person means.
            for (clean, origin) in OF_OTHER_SCRIPTS.into_iter().filter(|_| !is_ascii(sheet, cell)) {
                views.extend(changed(sheet, cell, clean, origin, sheet.examples)?);
            }
        }
        Ok(views)
    }

    fn texts(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let mut views = Vec::new();
        match tier {
            Tier::Near => {
                for cell in &pool.cells {
                    of_cell(&pool.sheet, cell, &mut views)?;
                }
            }
            Tier::Wide => {}
            Tier::Deep => {
                let outputs = lowered_outputs(&pool.sheet);
                for part in pool.parts()? {
                    let all = USUAL.into_iter().chain(OF_OTHER_SCRIPTS.map(|(clean, _)| clean));
                    for clean in all.filter(|&clean| is_shown(part, clean, &outputs)) {
                        views.push(part.derive(&pool.sheet, part.expr.clone().cleaned(clean), Origin::Cleaned)?);
                    }
                }
            }
        }
        Ok(views)
    }
}

impl Family for Cleanings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        proposals.offer_texts(Rule::Cleaned, Origin::Cleaned)
    }
}

fn of_cell(sheet: &Sheet, cell: &TextView, views: &mut Vec<TextView>) -> Timed<()> {
    let mut bases = Vec::new();
    for (clean, _) in OF_OTHER_SCRIPTS.into_iter().filter(|_| !is_ascii(sheet, cell)) {
        bases.extend(changed(sheet, cell, clean, Origin::Cleaned, sheet.known)?);
    }
    let mut further = Vec::new();
    for base in [cell].into_iter().chain(&bases) {
        for clean in USUAL {
            further.extend(changed(sheet, base, clean, Origin::Cleaned, sheet.known)?);
        }
    }
    views.extend(bases.into_iter().chain(further));
    Ok(())
}

/// `base` after a cleaning, if that changes it on one of the `evidence` rows.
fn changed(sheet: &Sheet, base: &TextView, clean: Clean, origin: Origin, evidence: RowSet) -> Timed<Option<TextView>> {
    let mut scratch = String::new();
    for row in evidence.iter() {
        sheet.pace(row)?;
        scratch.clear();
        clean.write(&base.text(row), &mut scratch);
        if scratch != base.str(row) {
            return base.derive(sheet, base.expr.clone().cleaned(clean), origin).map(Some);
        }
    }
    Ok(None)
}

fn lowered_outputs(sheet: &Sheet) -> Vec<String> {
    sheet.examples.iter().map(|row| sheet.problem.outputs[row].to_lowercase()).collect()
}

/// Whether a cleaning changes `base` on some example, and every example's output holds the result.
fn is_shown(base: &TextView, clean: Clean, lowered_outputs: &[String]) -> bool {
    let mut changes = false;
    let mut cleaned = String::new();
    for (row, output) in lowered_outputs.iter().enumerate() {
        cleaned.clear();
        clean.write(&base.text(row), &mut cleaned);
        if !output.contains(&cleaned.to_lowercase()) {
            return false;
        }
        changes |= cleaned != base.str(row) && !cleaned.is_empty();
    }
    changes
}

fn is_ascii(sheet: &Sheet, cell: &TextView) -> bool {
    sheet.known.all(|row| cell.str(row).is_ascii())
}

fn digit_runs(keys: &[u8]) -> usize {
    (0..keys.len()).filter(|&at| is(keys, at, DIGIT) && !is(keys, at + 1, DIGIT)).count()
}
