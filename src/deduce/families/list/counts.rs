//! Everything that can be counted in a row.

use once_cell::unsync::OnceCell;
use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::listing::FILTERS;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::families::number;
use crate::deduce::families::number::explain::Explanation;
use crate::deduce::families::number::target::Target;
use crate::deduce::families::number::written::Numerals;
use crate::deduce::family::Proposals;
use crate::deduce::views::pool::{NumberView, Pool};
use crate::lang::{Class, List, Number, Token};
use crate::run::Scope;

/// Offers the counts that are just the number which comes next.
pub fn propose(proposals: &mut Proposals, cache: &OnceCell<Vec<NumberView>>) -> Timed<()> {
    let cursor = proposals.cursor;
    for numerals in Numerals::next(&cursor) {
        let target = Target::rounded(numerals.values());
        let is_count =
            |value: &Decimal| value.scale() == 0 && value.is_sign_positive() && *value < Decimal::ONE_THOUSAND;
        if !target.values.iter().all(is_count) || target.values.iter().all(Decimal::is_zero) {
            continue;
        }
        let counts = cache.get_or_try_init(|| all(cursor.pool))?.iter();
        let fitting = counts.filter(|count| count.on(cursor.active).as_ref() == Some(&target.values));
        for count in fitting.take(bounds::COUNTS) {
            number::offer(proposals, &numerals, &Explanation::new(count.expr.clone(), &target, 0))?;
        }
    }
    Ok(())
}

fn view(list: List, column: usize, counts: Vec<usize>) -> NumberView {
    let values = counts.into_iter().map(|count| Some(count.into())).collect();
    NumberView { expr: Number::Count(Box::new(list)), column, values }
}

/// The characters of each cell, and the matches of the tokens that pass `wanted`.
fn of_tokens(pool: &Pool, wanted: fn(&Token) -> bool) -> Timed<Vec<NumberView>> {
    let sheet = &pool.sheet;
    let mut views = Vec::new();
    for cell in pool.cells.iter().take(bounds::COUNTED_COLUMNS) {
        let characters = List::Matches(cell.expr.boxed(), Token::Any(Class::Character));
        views.push(view(characters, cell.column, sheet.each(|row| cell.keys(row).len())?));
        for matched in cell.tokens(sheet)?.iter().filter(|matched| wanted(&matched.token)) {
            // An empty text has no fields, rather than one empty field.
            let counts = sheet.each(|row| if cell.keys(row).is_empty() { 0 } else { matched.on(row).len() })?;
            views.push(view(List::Matches(cell.expr.boxed(), matched.token.clone()), cell.column, counts));
        }
    }
    Ok(views)
}

fn is_word_or_field(token: &Token) -> bool {
    matches!(token, Token::Field(_) | Token::Any(Class::NonSpaces))
}

/// Characters, words and fields: the counts that go into the pool.
pub fn plain(pool: &Pool) -> Timed<Vec<NumberView>> {
    of_tokens(pool, is_word_or_field)
}

/// The plainest first.
fn all(pool: &Pool) -> Timed<Vec<NumberView>> {
    let sheet = &pool.sheet;
    let mut views = of_tokens(pool, |_| true)?;
    let mut siftable: Vec<List> = Vec::new();
    if sheet.scope(0).cells.len() > 1 {
        siftable.push(List::Cells);
    }
    for view in &views {
        if let Number::Count(list) = &view.expr
            && matches!(&**list, List::Matches(_, token) if is_word_or_field(token))
        {
            siftable.push((**list).clone());
        }
    }
    // Filters are tried only for outputs that are nothing but a count, and one example can show only the first.
    let only_counts = sheet.examples.all(|row| sheet.problem.outputs[row].len() <= 2);
    let filters = if sheet.examples.len() > 1 { &FILTERS[..] } else { &FILTERS[..1] };
    for list in siftable.into_iter().take(bounds::SIFTED_LISTS).filter(|_| only_counts) {
        let items = sheet.each(|row| sheet.items(&list, row))?;
        for test in filters {
            let counts =
                sheet.each(|row| items[row].iter().filter(|item| sheet.holds_in(test, Scope::item(item))).count())?;
            views.push(view(List::Filter(Box::new(list.clone()), test.clone()), 0, counts));
        }
    }
    let mut seen = FxHashSet::default();
    views.retain(|view| seen.insert(sheet.known.digest(|row| view.values[row])));
    Ok(views)
}
