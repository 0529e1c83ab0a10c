//! A context column, on every row.
//!
//! The own rows are taken in the order of their stretches of members. A stretch that only adds to the one before then
//! costs just its further rows, so a group's total and a running total both take one pass.

use std::cmp::Reverse;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::across::{self, NamedCell};
use super::groups::Groups;
use super::members::Members;
use super::summarise::{Operands, Running};
use super::values::{Work, loose, numbers_of, texts_of, whole_number};
use crate::budget::Budget;
use crate::error::Result;
use crate::lang::context::{Across, Derived, Query, Reach, Summary};
use crate::limits::{self, MAX_BATCH_BYTES};
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::table::workbook::Workbook;
use crate::text::keys::Keys;

pub fn column(book: &Workbook, derived: &Derived, budget: &Budget) -> Result<Texts> {
    let table = book.table(derived.table());
    let work = Work::new(budget, book.own.rows() + table.rows());
    let texts = match derived {
        Derived::Rows(query) => of_rows(&book.own, table, query, &work)?,
        Derived::Across(columns, across) => of_cells(&book.own, columns, across, &work)?,
    };
    Ok(texts.finished())
}

/// The cells of one row in some columns.
pub fn named_cells<'a>(table: &'a Grid, row: usize, columns: &[u16], keys: &mut Keys) -> Vec<NamedCell<'a>> {
    let cell = |&column: &u16| {
        let text = table.columns[usize::from(column)].get(row);
        NamedCell { name: &table.names[usize::from(column)], text, number: whole_number(text, keys) }
    };
    columns.iter().map(cell).collect()
}

fn of_cells(own: &Grid, columns: &[u16], across: &Across, work: &Work) -> Result<Texts> {
    let (mut texts, mut keys, mut value) = (Texts::with_room(own.rows())?, Keys::default(), String::new());
    for row in 0..own.rows() {
        work.spend(columns.len())?;
        value.clear();
        across::write(across, &named_cells(own, row, columns, &mut keys), &mut value);
        texts.push(&value)?;
    }
    Ok(texts)
}

/// An own row, and the stretch of the order that it reaches.
struct Reached {
    row: u32,
    span: Range<u32>,
}

fn of_rows(own: &Grid, table: &Grid, query: &Query, work: &Work) -> Result<Texts> {
    let groups = Rc::new(Groups::new(own, table, &query.keys, work)?);
    let members = Members::new(own, table, groups, &query.reach, work)?;
    let mut reached = Vec::with_capacity(own.rows());
    for row in 0..own.rows() {
        if let Some(span) = members.span(row, work)? {
            reached.push(Reached { row: row as u32, span: span.start as u32..span.end as u32 });
        }
    }
    let grows_upwards =
        matches!(query.reach, Reach::Below | Reach::FromHere | Reach::Greater(_) | Reach::Between(_, _, None));
    if grows_upwards && Running::takes_any_order(&query.summary) {
        reached.sort_unstable_by_key(|Reached { span, .. }| (span.end, Reverse(span.start)));
    } else {
        reached.sort_unstable_by_key(|Reached { span, .. }| (span.start, span.end));
    }

    let (text, [first, second]) = query.summary.operands();
    let text = text.map(|text| texts_of(table, text, work)).transpose()?;
    let numbers = |number: Option<_>| number.map_or(Ok(Vec::new()), |number| numbers_of(table, number, work));
    let (first, second) = (numbers(first)?, numbers(second)?);
    let operands = Operands { text: text.as_deref(), numbers: [&first, &second] };
    let Summary::Named(name) = &query.summary else {
        return summarised(own.rows(), members.order(), &reached, &query.summary, operands, work, |_, running, out| {
            running.write(out)
        });
    };
    let names = texts_of(own, name, work)?;
    let columns: FxHashMap<_, _> = table.names.iter().map(|name| loose(name)).zip(&table.columns).rev().collect();
    summarised(own.rows(), members.order(), &reached, &query.summary, operands, work, |row, running, out| {
        let name = loose(names.get(row));
        if let Some((column, chosen)) = columns.get(&name).filter(|_| !name.is_empty()).zip(running.chosen()) {
            out.push_str(column.get(chosen));
        }
    })
}

/// What `write` makes of each own row's summary. A row that reaches nothing is blank.
fn summarised(
    rows: usize,
    order: &[u32],
    reached: &[Reached],
    summary: &Summary,
    operands: Operands,
    work: &Work,
    write: impl Fn(usize, &Running, &mut String),
) -> Result<Texts> {
    let (mut written, mut places) = (String::new(), vec![0..0u32; rows]);
    let (mut running, mut added) = (Running::new(summary, operands), 0..0);
    for Reached { row, span } in reached {
        let grows = span.start == added.start && span.end >= added.end
            || span.end == added.end && span.start < added.start && Running::takes_any_order(summary);
        if !grows {
            (running, added) = (Running::new(summary, operands), span.start..span.start);
        }
        work.spend(1 + span.len() - added.len())?;
        for place in (span.start..added.start).chain(added.end..span.end) {
            running.add(order[place as usize] as usize);
        }
        added = span.clone();
        let start = written.len();
        write(*row as usize, &running, &mut written);
        limits::check("the context column", written.len(), MAX_BATCH_BYTES, "bytes")?;
        places[*row as usize] = start as u32..written.len() as u32;
    }
    let mut texts = Texts::with_room(rows)?;
    for place in places {
        texts.push(&written[place.start as usize..place.end as usize])?;
    }
    Ok(texts)
}
