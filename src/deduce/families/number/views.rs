//! The numbers that a row holds.

use rust_decimal::Decimal;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::families::clean::in_ascii_digits;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{NumberView, Pool, Tier};
use crate::deduce::views::text::TextView;
use crate::lang::matching::nth;
use crate::lang::{Aggregate, Class, List, Literal, Notation, Number, Token};
use crate::text::keys::OwnedText;
use crate::values::number::numbers;

const NOTATIONS: [Notation; 5] =
    [Notation::Point, Notation::AccountingPoint, Notation::Comma, Notation::AccountingComma, Notation::Unsigned];

pub fn of_cells(pool: &Pool) -> Timed<Vec<NumberView>> {
    let mut views = Vec::new();
    for cell in &pool.cells {
        let mut own = Vec::new();
        let ascii = in_ascii_digits(&pool.sheet, cell)?;
        let text = ascii.as_ref().unwrap_or(cell);
        let may_have_commas = pool.sheet.known.any(|row| may_have_a_decimal_comma(text.str(row)));
        for notation in NOTATIONS {
            if matches!(notation, Notation::Comma | Notation::AccountingComma) && !may_have_commas {
                continue;
            }
            read(&pool.sheet, text, notation, &bounds::NUMBER_ORDINALS, &mut own)?;
        }
        // Every column of a wide table gets its first few.
        own.truncate((bounds::NUMBERS / pool.cells.len()).max(bounds::NUMBERS_OF_A_CELL));
        views.extend(own);
    }
    Ok(views)
}

/// Without a comma, or points that could be anything but decimal ones, that notation would only cut `12.75` in two.
fn may_have_a_decimal_comma(text: &str) -> bool {
    const THOUSAND_DIGITS: usize = 3;
    let is_no_plain_decimal = |number: &str| {
        let fraction = number.trim_end_matches('.').split_once('.').map(|(_, fraction)| fraction);
        fraction.is_some_and(|fraction| fraction.contains('.') || fraction.len() == THOUSAND_DIGITS)
    };
    text.contains(',') || text.split(|c: char| !c.is_ascii_digit() && c != '.').any(is_no_plain_decimal)
}

/// The first and the last number of each part, in the notations that matter for its cell.
pub fn of_parts(pool: &Pool) -> Timed<Vec<NumberView>> {
    let sheet = &pool.sheet;
    let of_cells = pool.numbers(Tier::Near)?;
    let mut views = Vec::new();
    for part in pool.parts()? {
        let matters = |notation: &Notation| {
            let is_read = |view: &NumberView| matches!(view.expr, Number::ReadNumber(_, _, own) if own == *notation);
            of_cells.iter().any(|view| view.column == part.column && is_read(view))
        };
        if views.len() < bounds::NUMBERS && sheet.examples.all(|row| part.str(row).contains(char::is_numeric)) {
            for notation in [Notation::Point, Notation::Comma].into_iter().filter(matters) {
                read(sheet, part, notation, &[1, -1], &mut views)?;
            }
        }
    }
    Ok(views)
}

/// Adds the `k`th numbers of a text that some example has, and that differ from those in `views`.
fn read(sheet: &Sheet, text: &TextView, notation: Notation, ks: &[i32], views: &mut Vec<NumberView>) -> Timed<()> {
    if !sheet.examples.any(|row| text.str(row).contains(char::is_numeric)) {
        return Ok(());
    }
    let found: Vec<Vec<Option<Decimal>>> =
        sheet.each(|row| numbers(text.keys(row), notation).map(|found| found.value).collect())?;
    let known = sheet.known.len();
    for &k in ks {
        let values: Vec<Option<Decimal>> = found.iter().map(|row| *nth(|| row.iter(), k)?).collect();
        let is_new = views.iter().all(|view| view.values[..known] != values[..known]);
        if is_new && sheet.examples.any(|row| values[row].is_some()) {
            views.push(NumberView {
                expr: Number::ReadNumber(text.expr.boxed(), k, notation),
                column: text.column,
                values,
            });
        }
    }
    Ok(())
}

/// The sum, least, greatest and mean of a cell that is a list of numbers, and of a row of numbers.
pub fn totals(pool: &Pool) -> Timed<Vec<NumberView>> {
    let sheet = &pool.sheet;
    let count = |text: &TextView, row: usize| numbers(text.keys(row), Notation::Unsigned).count();
    let mut lists = Vec::new();
    for cell in pool.cells.iter().take(bounds::PAIRED_COLUMNS) {
        let is_short = sheet.examples.all(|row| cell.str(row).len() <= bounds::SCANNED_CHARACTERS);
        // A fixed number of fields is a record, such as a date.
        let varies = || sheet.known.len() == 1 || sheet.known.any(|row| count(cell, row) != count(cell, 0));
        let has = |mark: char| sheet.examples.any(|row| cell.str(row).contains(mark));
        if !is_short
            || sheet.examples.all(|row| count(cell, row) < 2)
            || !(varies() || has(',') || has(';') || has(' '))
        {
            continue;
        }
        let token =
            Literal::new(",").filter(|_| has(',') && !has(';')).map_or(Token::Any(Class::NonSpaces), Token::Field);
        lists.push((List::Matches(cell.expr.boxed(), token), cell.column));
    }
    if pool.cells.iter().filter(|cell| sheet.examples.any(|row| count(cell, row) > 0)).count() > 1
        && sheet.scope(0).item.is_none()
    {
        lists.push((List::Cells, 0));
    }
    let mut views = Vec::new();
    for (list, column) in lists {
        let items = sheet.each(|row| OwnedText::new(sheet.items(&list, row).join(";")))?;
        let found = sheet.each(|row| {
            numbers(items[row].view().keys, Notation::Point).map(|found| found.value).collect::<Vec<_>>()
        })?;
        // Whichever of a cell's two numbers an example picks is their least or their greatest.
        let is_one_pair =
            list != List::Cells && sheet.examples.len() == 1 && sheet.examples.all(|row| found[row].len() <= 2);
        for aggregate in Aggregate::OF_A_TEXT {
            if is_one_pair && matches!(aggregate, Aggregate::Least | Aggregate::Greatest) {
                continue;
            }
            let values = found.iter().map(|row| aggregate.of(row.iter().copied())).collect();
            views.push(NumberView {
                expr: Number::Total(aggregate, Box::new(list.clone()), Notation::Point),
                column,
                values,
            });
        }
    }
    Ok(views)
}
