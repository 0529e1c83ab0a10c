//! Jobs whose context takes more than one plain query: a test on its rows, a key that is derived first, a wide table,
//! several columns together, or the output above.

use chrono::Days;
use fastrand::Rng;
use rust_decimal::Decimal;

use super::draft::{Draft, Job, Outputs, amount, cell, day, finished, key, partition};
use super::ledger::{amounts, days, details, with_blanks};
use super::row::written;
use super::sheet::{Sheet, date, distinct, number};
use crate::lang::context::{Derived, Query, Reach, Summary};
use crate::lang::{Expr, Number, Operator, Predicate};
use crate::train::generator::dice::{chance, one_of, pick, weighted};
use crate::train::generator::labels::labels;

pub fn job(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let jobs: [(u32, Job); 10] = [
        (9, under_a_test),
        (4, under_a_heading),
        (4, by_a_looked_up_key),
        (2, from_either_table),
        (4, in_a_wide_table),
        (3, stock),
        (2, spread_of_a_group),
        (2, within_days),
        (2, hours),
        (4, from_the_output_above),
    ];
    weighted(rng, &jobs)(rng, draft)
}

fn numbers(cells: &[String]) -> impl Iterator<Item = Decimal> {
    cells.iter().map(|cell| number(cell).unwrap_or_default())
}

fn plainly(number: Decimal) -> String {
    number.normalize().to_string()
}

fn under_a_test(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let count = pick(rng, &[2, 2, 3, 4]);
    let states = labels(rng, count);
    let cells = (0..draft.own.rows()).map(|_| states[rng.usize(..states.len())].clone()).collect();
    let (keys, numeric) = (partition(rng, &draft.own, 30)?, amount(draft.own.numeric(rng)?));
    let state = draft.own.push("State", cells);
    let test = Predicate::Equal(cell(state).into(), Expr::ConstStr(states[0].clone()).into());
    if count == 2 && rng.bool() {
        return draft.query(keys, Reach::UpToHere, Summary::Signed(numeric, test));
    }
    let summary = if rng.bool() { Summary::Count } else { Summary::Sum(numeric) };
    let mut query = Query::new(None, keys, if chance(rng, 65) { Reach::All } else { Reach::UpToHere }, summary);
    if let Some(column) = draft.own.key(rng).filter(|&column| column != state && rng.bool()) {
        let entries = std::mem::take(&mut draft.own);
        draft.own.push(&entries.names[column], distinct(&entries.columns[column]));
        draft.others.push(entries);
        query = Query::new(Some(0), vec![key(cell(0), cell(column))], Reach::All, query.summary);
    }
    draft.column(Derived::Rows(Query { only: Some(test), ..query }))
}

/// A key is written only on the first row of its block.
fn under_a_heading(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let column = draft.own.key(rng)?;
    let mut rows: Vec<usize> = (0..draft.own.rows()).collect();
    rows.sort_by_key(|&row| &draft.own.columns[column][row]);
    draft.own = draft.own.with_rows(&rows);
    let same = vec![key(cell(column), cell(column))];
    let values = if rng.bool() {
        draft.others.push(details(rng, &draft.own, column));
        draft.query(vec![key(cell(column), cell(0))], Reach::All, Summary::First(cell(1)))?
    } else {
        let summary = draft.own.numeric(rng).map_or(Summary::Count, |numeric| Summary::Sum(amount(numeric)));
        draft.query(same, if rng.bool() { Reach::All } else { Reach::UpToHere }, summary)?
    };
    let cells = &mut draft.own.columns[column];
    for row in (1..cells.len()).rev() {
        if cells[row] == cells[row - 1] {
            cells[row].clear();
        }
    }
    Some(values)
}

fn by_a_looked_up_key(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let own = draft.identifier(rng)?;
    let (mut table, kinds) = (details(rng, &draft.own, own), labels(rng, 4));
    let kind = table.push("Kind", (0..table.rows()).map(|_| kinds[rng.usize(..kinds.len())].clone()).collect());
    let first = Query::new(Some(0), vec![key(cell(own), cell(0))], Reach::All, Summary::First(cell(kind)));
    let (further, about_kinds) = (cell(draft.own.columns.len()), details(rng, &table, kind));
    draft.others.push(table);
    let then = match draft.own.numeric(rng).filter(|_| chance(rng, 30)) {
        Some(numeric) => {
            Query::new(None, vec![key(further.clone(), further)], Reach::All, Summary::Sum(amount(numeric)))
        }
        None => {
            draft.others.push(about_kinds);
            Query::new(Some(1), vec![key(further, cell(0))], Reach::All, Summary::First(cell(1)))
        }
    };
    let values = draft.column(Derived::Rows(first).followed_by(Derived::Rows(then)))?;
    finished(rng, &draft.own, values)
}

fn from_either_table(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let own = draft.identifier(rng)?;
    let table = details(rng, &draft.own, own);
    let (most, rest): (Vec<usize>, Vec<usize>) = (0..table.rows()).partition(|row| row % 3 > 0);
    let mut found = vec![String::new(); draft.own.rows()];
    for rows in [most, rest] {
        draft.others.push(table.with_rows(&rows));
        let values = draft.query(vec![key(cell(own), cell(0))], Reach::All, Summary::First(cell(1)))?;
        found.iter_mut().zip(values).filter(|(found, _)| found.is_empty()).for_each(|(found, value)| *found = value);
    }
    Some(found)
}

/// A total of a row or of a column of another table.
fn in_a_wide_table(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let own = draft.identifier(rng)?;
    let mut keys = distinct(&draft.own.columns[own]);
    keys.truncate(20);
    let count = rng.usize(3..7);
    let (goes_down, mut others) = (chance(rng, 60), labels(rng, count));
    if !goes_down {
        std::mem::swap(&mut keys, &mut others);
    }
    let mut table = Sheet { names: vec![draft.own.names[own].clone()], columns: vec![keys] };
    for name in others {
        let (cells, percent) = (amounts(rng, table.rows()), pick(rng, &[0, 0, 30]));
        table.push(&name, with_blanks(rng, cells, percent));
    }
    draft.others.push(table);
    let summary = match rng.u8(..6) {
        0..3 => Summary::Sum(amount(2)),
        3 => Summary::Mean(amount(2)),
        4 => Summary::Filled(cell(2)),
        _ => Summary::AtGreatest(amount(2), cell(pick(rng, &[usize::from(goes_down), 2]))),
    };
    let query = Query::new(Some(0), vec![key(cell(own), cell(usize::from(!goes_down)))], Reach::All, summary);
    let values = draft.column(Derived::Rows(Query { stacked: Some(1), ..query }))?;
    finished(rng, &draft.own, values)
}

/// What came in less what went out, perhaps from an opening stock.
fn stock(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let column = draft.identifier(rng)?;
    let items = distinct(&draft.own.columns[column]);
    draft.own = Sheet { names: vec!["Item".into()], columns: vec![items.clone()] };
    let mut totals = vec![Decimal::ZERO; items.len()];
    if rng.bool() {
        let opening = draft.own.push("Opening", amounts(rng, items.len()));
        totals = numbers(&draft.own.columns[opening]).collect();
    }
    for sign in [Decimal::ONE, Decimal::NEGATIVE_ONE] {
        let rows = 2 * items.len();
        let moved = (0..rows).map(|_| items[rng.usize(..items.len())].clone()).collect();
        let names = ["Day", "Item", "Units"].map(String::from).to_vec();
        draft.others.push(Sheet { names, columns: vec![days(rng, rows), moved, amounts(rng, rows)] });
        let sums = draft.query(vec![key(cell(0), cell(1))], Reach::All, Summary::Sum(amount(2)))?;
        totals.iter_mut().zip(numbers(&sums)).for_each(|(total, sum)| *total += sign * sum);
    }
    Some(totals.into_iter().map(plainly).collect())
}

/// Its greatest less its least, or the sum of two columns' products.
fn spread_of_a_group(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (keys, column) = (partition(rng, &draft.own, 0)?, draft.own.numeric(rng)?);
    if rng.bool() {
        let price = draft.own.push("Price", amounts(rng, draft.own.rows()));
        return draft.query(keys, Reach::All, Summary::Sum(amount(column).with(Operator::Times, amount(price))));
    }
    let [most, least] = [Summary::AtGreatest, Summary::AtLeast]
        .map(|extreme| draft.query(keys.clone(), Reach::All, extreme(amount(column), cell(column))));
    Some(numbers(&most?).zip(numbers(&least?)).map(|(most, least)| plainly(most - least)).collect())
}

fn within_days(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (keys, dated) = (partition(rng, &draft.own, 60)?, day(draft.own.dated(rng)?));
    let from = dated.clone().with(Operator::Minus, Number::Constant(pick(rng, &[6, 7, 30]).into()));
    let summary = draft.own.numeric(rng).map_or(Summary::Count, |numeric| Summary::Sum(amount(numeric)));
    draft.query(keys, Reach::Between(dated.clone(), Some(from), Some(dated)), summary)
}

/// A total of hours and minutes.
fn hours(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let (keys, seconds) = (partition(rng, &draft.own, 40)?, one_of(rng, "|:00"));
    let clock = |minutes: i64| format!("{:02}:{:02}{seconds}", minutes / 60, minutes % 60);
    let minutes: Vec<i64> = (0..draft.own.rows()).map(|_| rng.i64(5..300)).collect();
    let column = draft.own.push("Time", minutes.iter().map(i64::to_string).collect());
    let totals =
        draft.query(keys, if rng.bool() { Reach::All } else { Reach::UpToHere }, Summary::Sum(amount(column)))?;
    draft.own.columns[column] = minutes.into_iter().map(clock).collect();
    Some(totals.iter().map(|total| total.parse().map(clock).unwrap_or_default()).collect())
}

fn from_the_output_above(rng: &mut Rng, draft: &mut Draft) -> Outputs {
    let rows = draft.own.rows().min(40);
    draft.own = draft.own.with_rows(&(0..rows).collect::<Vec<_>>());
    if chance(rng, 35) {
        let (first, step) = (date(&days(rng, 1)[0])?.date()?, pick(rng, &[1, 7, 7, 14, 30]));
        return Some((0..rows as u64).map(|row| (first + Days::new(step * row)).to_string()).collect());
    }
    let (write, growth) = (written(rng), Decimal::new(pick(rng, &[105, 110, 102, 90, 200]), 2));
    let added = draft.own.numeric(rng).filter(|_| rng.bool());
    let mut outputs = vec![write(pick(rng, &[100, 1000, 2500, 640]).into())];
    for row in 1..rows {
        let own = added.and_then(|column| number(&draft.own.columns[column][row])).unwrap_or_default();
        outputs.push(write(number(&outputs[row - 1])? * growth + own));
    }
    Some(outputs)
}
