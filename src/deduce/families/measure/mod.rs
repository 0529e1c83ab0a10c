//! Numbers with units: read from the row in any unit of their dimension, and written in several units or with a suffix.

mod compound;
mod ladder;

use rust_decimal::Decimal;
use strum::VariantArray;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{NumberView, Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::lang::matching::nth;
use crate::lang::{Notation, Number};
use crate::text::keys::{CURRENCY_KEY, DIGIT, follows, is};
use crate::values::quantity::quantities;
use crate::values::units::Dimension;

pub struct Measures;

impl Views for Measures {
    fn measures(&self, pool: &Pool, tier: Tier) -> Timed<Vec<NumberView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        if tier != Tier::Near {
            return Ok(views);
        }
        let cells = &pool.cells[..pool.cells.len().min(bounds::PAIRED_COLUMNS)];
        for cell in cells {
            read(pool, cell, &mut views)?;
        }
        // A number in one cell, and its unit in the next.
        for pair in cells.windows(2) {
            let is_unit = |text: &str| {
                Dimension::VARIANTS.iter().any(|d| d.unit_at(text).is_some_and(|found| found.1 == text.len()))
            };
            if sheet.examples.all(|row| pair[0].str(row).ends_with(char::is_numeric) && is_unit(pair[1].str(row))) {
                read(pool, &pair[0].joined(sheet, &pair[1..])?, &mut views)?;
            }
        }
        Ok(views)
    }
}

impl Family for Measures {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        if proposals.tier == Tier::Wide || proposals.cursor.inside_word() {
            return Ok(());
        }
        compound::propose(proposals)?;
        ladder::propose(proposals)
    }
}

/// Whether a unit of the dimension follows a number on some known row. Colons stand for units of time.
fn is_named(sheet: &Sheet, cell: &TextView, dimension: Dimension) -> bool {
    sheet.known.any(|row| {
        let text = cell.text(row);
        let mut ends = (1..text.len().min(bounds::MEASURED_BYTES))
            .filter(|&at| follows(text.keys, at, DIGIT) && !is(text.keys, at, DIGIT));
        ends.any(|end| match text.keys[end] {
            b':' => dimension == Dimension::Time,
            key => dimension.unit_at(text.slice(end + usize::from(key == b' ')..text.len())).is_some(),
        })
    })
}

/// Adds a cell's first and last quantity, in every unit of each dimension that most of its rows have.
fn read(pool: &Pool, cell: &TextView, views: &mut Vec<NumberView>) -> Timed<()> {
    let sheet = &pool.sheet;
    if !sheet.examples.all(|row| cell.str(row).len() <= bounds::MEASURED_BYTES)
        || !sheet.examples.any(|row| cell.str(row).contains(char::is_numeric))
    {
        return Ok(());
    }
    let has_commas = pool
        .numbers(Tier::Near)?
        .iter()
        .any(|view| view.column == cell.column && matches!(view.expr, Number::ReadNumber(_, _, Notation::Comma)));
    // The M of an amount of money is a million, and no megabyte or metre.
    let is_money =
        sheet.examples.all(|row| cell.keys(row).first().is_some_and(|key| [b'$', CURRENCY_KEY].contains(key)));
    let is_open = |dimension: Dimension| !is_money || dimension == Dimension::Count;
    for &dimension in
        Dimension::VARIANTS.iter().filter(|&&dimension| is_open(dimension) && is_named(sheet, cell, dimension))
    {
        for notation in [Notation::Point, Notation::Comma].into_iter().take(1 + usize::from(has_commas)) {
            let found: Vec<Vec<Option<Decimal>>> = sheet
                .each(|row| quantities(&cell.text(row), notation, dimension).map(|found| found.value).collect())?;
            let has_several = sheet.known.any(|row| found[row].len() > 1);
            for k in [1, -1, 2].into_iter().take(if has_several { 3 } else { 1 }) {
                let bases: Vec<Option<Decimal>> = found.iter().map(|row| *nth(|| row.iter(), k)?).collect();
                let defined = sheet.known.filter(|row| bases[row].is_some());
                if 2 * defined.len() < sheet.known.len() || (defined & sheet.examples).is_empty() {
                    continue;
                }
                views.extend(dimension.units().map(|unit| NumberView {
                    expr: Number::Quantity(cell.expr.boxed(), k, notation, unit),
                    column: cell.column,
                    values: bases.iter().map(|base| unit.of_base((*base)?)).collect(),
                }));
            }
        }
    }
    Ok(())
}
