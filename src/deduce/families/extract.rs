//! Parts of a cell that have names: those of a web address or a path, and the value of a key.

use strum::VariantArray;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::{Clean, Component, Expr};
use crate::values::pairs::pairs;

pub struct Extractions;

impl Views for Extractions {
    fn texts(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        for cell in pool.cells.iter().filter(|_| tier == Tier::Near) {
            sheet.pace(0)?;
            for expr in components(sheet, cell).into_iter().chain(values(sheet, cell)) {
                views.push(cell.derive(sheet, expr, TextKind::Extracted)?);
            }
        }
        Ok(views)
    }
}

impl Family for Extractions {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        proposals.offer_texts(Rule::Extracted, TextKind::Extracted)
    }
}

/// Whether a word ends in a dot and a few letters, as a host or a file's name does.
fn has_ending(text: &str) -> bool {
    let is_ending =
        |ending: &str| (1..=bounds::ENDING_BYTES).contains(&ending.len()) && ending.contains(char::is_alphabetic);
    text.split('.')
        .skip(1)
        .any(|after| is_ending(after.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or("")))
}

fn components(sheet: &Sheet, cell: &TextView) -> Vec<Expr> {
    let is_short = sheet.examples.all(|row| cell.str(row).len() <= bounds::PARTED_CELL_BYTES);
    if !is_short || !sheet.examples.any(|row| has_ending(cell.str(row)) || cell.str(row).contains(['\\', '/'])) {
        return Vec::new();
    }
    let has_address = sheet.known.any(|row| cell.str(row).contains("://") || cell.str(row).contains("www."));
    let is_path = |text: &str| has_ending(text) && !text.contains('@') || text.contains('\\') || text.starts_with('/');
    let has_path = has_address || sheet.examples.any(|row| is_path(cell.str(row)));
    let is_wanted = |component: &&Component| {
        let is_filled = |row: usize| component.of(cell.str(row)).is_some_and(|part| !part.is_empty());
        (if component.is_of_address() { has_address } else { has_path }) && sheet.examples.any(is_filled)
    };
    Component::VARIANTS.iter().filter(is_wanted).map(|&component| Expr::Extract(component, cell.expr.boxed())).collect()
}

/// Those of the examples' keys that the other rows have too. In an address, also decoded.
fn values(sheet: &Sheet, cell: &TextView) -> Vec<Expr> {
    let mut keys: Vec<(&str, bool)> = Vec::new();
    for row in sheet.examples.iter().take(bounds::PROBED_EXAMPLES).filter(|&row| cell.str(row).contains([':', '='])) {
        for pair in pairs(cell.str(row)).take(bounds::SCANNED_PAIRS) {
            let is_shown = sheet.lowered_outputs()[row].contains(&pair.value.to_lowercase());
            if keys.iter().all(|(key, _)| *key != pair.key) {
                keys.push((pair.key, is_shown));
            }
        }
    }
    keys.retain(|(key, _)| sheet.known.filter(|row| cell.str(row).contains(key)).len() >= sheet.known.len().min(2));
    keys.sort_by_key(|(_, is_shown)| !is_shown);

    let is_encoded = sheet.known.any(|row| cell.str(row).contains('?') && cell.str(row).contains(['%', '+']));
    let mut exprs = Vec::new();
    for (key, _) in keys.into_iter().take(bounds::VALUED_KEYS) {
        let value = Expr::ValueOf(cell.expr.boxed(), key.to_owned());
        exprs.push(value.clone());
        if is_encoded {
            exprs.push(value.cleaned(Clean::FormDecode));
        }
    }
    exprs
}
