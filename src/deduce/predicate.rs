//! The tests that could tell one kind of row from another.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::rows::Rows;
use super::source::Source;
use super::table::Table;
use crate::budget::Step;
use crate::dsl::number::scaled;
use crate::dsl::{Class, Literal, Notation, Number, Predicate, Token};
use crate::text::keys::{ALPHANUMERIC, run_end};

pub struct Test {
    pub predicate: Predicate,
    pub holds: Rows,
    /// Its place in the symbolic strategy's fixed order.
    pub cost: u32,
}

/// Tests that hold on some examples and not on others, each also negated. Of those that agree on every known row,
/// only the first few are kept.
pub fn tests(table: &Table) -> Step<Vec<Test>> {
    const ALIKE: usize = 3;
    let mut found = Vec::new();
    for cell in table.cells() {
        counts_and_edges(table, cell, &mut found)?;
        for (cost, predicate) in comparisons(table, cell) {
            let truths = table.each(|row| table.machine.borrow_mut().holds(&predicate, table.scope(row)))?;
            found.push(Test { holds: table.all.filter(|row| truths[row]), predicate, cost });
        }
    }
    found.sort_by_key(|test| test.cost);
    let (mut tests, mut seen) = (Vec::new(), FxHashMap::<Rows, usize>::default());
    let labelled = Rows::first(table.outputs.len());
    for test in found.into_iter().filter(|test| !test.holds.covers(labelled) && !(test.holds & labelled).is_empty()) {
        let alike = seen.entry((test.holds & table.known).min(table.known - test.holds)).or_default();
        if *alike < ALIKE {
            *alike += 1;
            tests.push(Test {
                predicate: test.predicate.clone().negated(),
                holds: table.all - test.holds,
                cost: test.cost,
            });
            tests.push(test);
        }
    }
    Ok(tests)
}

fn counts_and_edges(table: &Table, cell: &Source, found: &mut Vec<Test>) -> Step<()> {
    let text = || cell.expr.boxed();
    for matched in
        cell.tokens(table)?.iter().filter(|matched| !matches!(matched.token, Token::Field(_) | Token::WordWith(_)))
    {
        let (token, on) = (|| matched.token.clone(), |row: usize| matched.on(row));
        let base = if matches!(matched.token, Token::Any(_)) { 3 } else { 2 };
        let mut add = |cost: u32, predicate, holds: &dyn Fn(usize) -> bool| {
            found.push(Test { predicate, holds: table.all.filter(holds), cost: base + cost });
        };
        let length = |row: usize| cell.keys(row).len() as u32;
        add(0, Predicate::Has(text(), token(), 1), &|row| !on(row).is_empty());
        add(1, Predicate::StartsWith(text(), token()), &|row| on(row).first().is_some_and(|span| span[0] == 0));
        add(1, Predicate::EndsWith(text(), token()), &|row| on(row).last().is_some_and(|span| span[1] == length(row)));
        add(1, Predicate::Is(text(), token()), &|row| on(row).first() == Some(&[0, length(row)]));
        for count in
            (1..=8).filter(|&count| table.examples.any(|row| on(row).len() == count || on(row).len() + 1 == count))
        {
            if count > 1 {
                add(count as u32, Predicate::Has(text(), token(), count as u32), &|row| on(row).len() >= count);
            }
            add(3 + count as u32, Predicate::HasExactly(text(), token(), count as u32), &|row| on(row).len() == count);
        }
    }
    Ok(())
}

/// The tests that the index of matches cannot answer, with their costs.
fn comparisons(table: &Table, cell: &Source) -> Vec<(u32, Predicate)> {
    let text = || cell.expr.boxed();
    let mut found = vec![(0, Predicate::Blank(text()))];
    for other in table.cells().iter().take(4).filter(|other| other.column != cell.column) {
        found.push((5, Predicate::Contains(text(), other.expr.boxed())));
    }
    for row in table.examples.iter().take(16) {
        let (value, length) = (cell.text(row), cell.keys(row).len());
        found.extend(
            Token::literal(value.text).filter(|_| length <= 32).map(|whole| (12, Predicate::Is(text(), whole))),
        );
        let lead = run_end(value.keys, 0, ALPHANUMERIC).max(1).min(length);
        found.extend(
            Literal::new(value.slice(0..lead)).map(|word| (11, Predicate::StartsWith(text(), Token::Keyword(word)))),
        );
        found.extend(
            Token::literal(value.slice(0..length.min(1))).map(|first| (10, Predicate::StartsWith(text(), first))),
        );
        found.extend(
            (length <= 32).then(|| (9, Predicate::Has(text(), Token::Any(Class::Character), length as u32 + 1))),
        );
    }
    let number = Number::ReadNumber(text(), 1, Notation::Point);
    let short = table.examples.filter(|row| cell.keys(row).len() <= 24);
    let mut values: Vec<Decimal> =
        short.iter().filter_map(|row| table.machine.borrow_mut().number_value(&number, table.scope(row))).collect();
    values.sort_unstable();
    for threshold in values.windows(2).filter_map(|pair| roundest(pair[0], pair[1])).take(16) {
        found.push((
            if threshold.is_zero() { 4 } else { 8 },
            Predicate::Less(Box::new(number.clone()), Box::new(Number::Constant(threshold))),
        ));
    }
    found
}

/// The roundest number above `low` and not above `high`.
fn roundest(low: Decimal, high: Decimal) -> Option<Decimal> {
    let steps = (-4..12).rev().flat_map(|power| [5, 1].map(|lead| scaled(lead.into(), power))).flatten();
    let below = |step| crate::dsl::Rounding::Down.apply(high, step);
    steps.filter_map(below).find(|&threshold| threshold > low).map(|threshold| threshold.normalize())
}
