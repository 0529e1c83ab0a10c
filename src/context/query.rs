//! A query, on every row.
//!
//! A whole group and the rows above take one pass down the table, with a running summary for each group. For any other
//! reach, the own rows are taken in the order of their stretches of members, so that a stretch which only adds to the one
//! before costs just its further rows.

use std::cmp::Reverse;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::groups::Groups;
use super::members::Members;
use super::numbering::{NO_GROUP, Numbering};
use super::summarise::{Running, Summariser, write_number};
use super::values::{Work, loose, numbers_of, texts_of, truths_of};
use crate::error::Result;
use crate::lang::context::{Query, Reach, Summary};
use crate::limits::{self, MAX_BATCH_BYTES};
use crate::table::grid::Grid;
use crate::table::texts::Texts;

/// What a query takes from each row of its table.
struct Operands {
    text: Option<Arc<Texts>>,
    numbers: [Vec<Option<Decimal>>; 2],
}

impl Operands {
    fn read(table: &Grid, summary: &Summary, work: &Work) -> Result<Self> {
        let (text, [first, second]) = summary.operands();
        let text = text.map(|text| texts_of(table, text, work)).transpose()?;
        let numbers = |number: Option<_>| number.map_or(Ok(Vec::new()), |number| numbers_of(table, number, work));
        let (mut first, mut second) = (numbers(first)?, numbers(second)?);
        if let Summary::Signed(_, test) = summary {
            for (number, is_added) in first.iter_mut().zip(truths_of(table, test, work)?) {
                *number = number.map(|number| if is_added { number } else { -number });
            }
        }
        if let Summary::Streak(_, test) = summary {
            second = truths_of(table, test, work)?.into_iter().map(|passes| passes.then_some(Decimal::ONE)).collect();
        }
        Ok(Self { text, numbers: [first, second] })
    }

    fn summariser<'a>(&'a self, summary: &'a Summary) -> Summariser<'a> {
        Summariser { summary, text: self.text.as_deref(), numbers: [&self.numbers[0], &self.numbers[1]] }
    }
}

fn numbering(own: &Grid, table: &Grid, query: &Query, work: &Work) -> Result<Numbering> {
    let mut numbering = Numbering::new(own, table, &query.keys, work)?;
    if let Some(test) = &query.only {
        numbering.keep_only(table, test, work)?;
    }
    Ok(numbering)
}

/// The table's rows that one own row's value is from, in order: the one that is picked, or all that are summed up.
pub fn rows_read(own: &Grid, table: &Grid, query: &Query, row: usize, work: &Work) -> Result<Vec<u32>> {
    let groups = Rc::new(Groups::new(numbering(own, table, query, work)?));
    let members = Members::new(own, table, groups, &query.reach, work)?;
    let mut rows = members.order()[members.span(row, work)?.unwrap_or(0..0)].to_vec();
    let operands = Operands::read(table, &query.summary, work)?;
    let (summariser, mut running) = (operands.summariser(&query.summary), Running::EMPTY);
    rows.iter().for_each(|&member| summariser.add(&mut running, member as usize));
    let picks_one = operands.text.is_some() || matches!(query.summary, Summary::Named(_));
    rows.sort_unstable();
    Ok(running.chosen.filter(|_| picks_one).map_or(rows, |chosen| vec![chosen]))
}

pub fn column(own: &Grid, table: &Grid, query: &Query, work: &Work) -> Result<Texts> {
    let (numbering, operands) = (numbering(own, table, query, work)?, Operands::read(table, &query.summary, work)?);
    let summariser = operands.summariser(&query.summary);
    let members = |numbering| Members::new(own, table, Rc::new(Groups::new(numbering)), &query.reach, work);

    if let Summary::Named(name) = &query.summary {
        let names = texts_of(own, name, work)?;
        let columns: FxHashMap<_, _> = table.names.iter().map(|name| loose(name)).zip(&table.columns).rev().collect();
        return by_stretches(own.rows(), &members(numbering)?, summariser, work, |row, running, out| {
            let name = loose(names.get(row));
            if let Some((column, chosen)) = columns.get(&name).filter(|_| !name.is_empty()).zip(running.chosen) {
                out.push_str(column.get(chosen as usize));
            }
        });
    }
    if let Summary::Tiered(.., amount) = &query.summary {
        let amounts = numbers_of(own, amount, work)?;
        return by_stretches(own.rows(), &members(numbering)?, summariser, work, |row, running, out| {
            if let Some(total) = amounts[row].and_then(|amount| summariser.accrued(running, amount)) {
                write_number(total, out);
            }
        });
    }
    match query.reach {
        Reach::All => of_whole_groups(&numbering, summariser, work),
        Reach::Above | Reach::UpToHere => downwards(&numbering, query.reach == Reach::UpToHere, summariser, work),
        _ => by_stretches(own.rows(), &members(numbering)?, summariser, work, |_, running, out| {
            summariser.write(running, out)
        }),
    }
}

fn of_whole_groups(numbering: &Numbering, summariser: Summariser, work: &Work) -> Result<Texts> {
    let mut groups = vec![Running::EMPTY; numbering.count as usize];
    for (row, &group) in numbering.other.iter().enumerate().filter(|&(_, &group)| group != NO_GROUP) {
        work.spend(1)?;
        summariser.add(&mut groups[group as usize], row);
    }
    let (mut summaries, mut value) = (Texts::with_room(groups.len())?, String::new());
    for running in groups {
        value.clear();
        summariser.write(&running, &mut value);
        summaries.push(&value)?;
    }
    summaries.gathered(&numbering.own)
}

/// For the rows above each row of the own table, with or without the row itself.
fn downwards(numbering: &Numbering, includes_own: bool, summariser: Summariser, work: &Work) -> Result<Texts> {
    let mut groups = vec![Running::EMPTY; numbering.count as usize];
    let (mut texts, mut value) = (Texts::with_room(numbering.own.len())?, String::new());
    for (row, (&group, &joined)) in numbering.own.iter().zip(&numbering.other).enumerate() {
        work.spend(1)?;
        value.clear();
        if includes_own && joined != NO_GROUP {
            summariser.add(&mut groups[joined as usize], row);
        }
        if group != NO_GROUP {
            summariser.write(&groups[group as usize], &mut value);
        }
        if !includes_own && joined != NO_GROUP {
            summariser.add(&mut groups[joined as usize], row);
        }
        texts.push(&value)?;
    }
    Ok(texts)
}

/// An own row, and the stretch of the order that it reaches.
struct Reached {
    row: u32,
    span: Range<u32>,
}

/// What `write` makes of each own row's summary. A row that reaches nothing is blank.
fn by_stretches(
    rows: usize,
    members: &Members,
    summariser: Summariser,
    work: &Work,
    write: impl Fn(usize, &Running, &mut String),
) -> Result<Texts> {
    let mut reached = Vec::with_capacity(rows);
    for row in 0..rows {
        if let Some(span) = members.span(row, work)? {
            reached.push(Reached { row: row as u32, span: span.start as u32..span.end as u32 });
        }
    }
    let grows_upwards = members.end_together() && summariser.takes_any_order();
    if grows_upwards {
        reached.sort_unstable_by_key(|Reached { span, .. }| (span.end, Reverse(span.start)));
    } else {
        reached.sort_unstable_by_key(|Reached { span, .. }| (span.start, span.end));
    }

    let (mut written, mut places) = (String::new(), vec![0..0u32; rows]);
    let (mut running, mut added) = (Running::EMPTY, 0..0);
    for Reached { row, span } in reached {
        let grows = span.start == added.start && span.end >= added.end
            || grows_upwards && span.end == added.end && span.start < added.start;
        if !grows {
            (running, added) = (Running::EMPTY, span.start..span.start);
        }
        work.spend(1 + span.len() - added.len())?;
        for place in (span.start..added.start).chain(added.end..span.end) {
            summariser.add(&mut running, members.order()[place as usize] as usize);
        }
        added = span;
        let start = written.len();
        write(row as usize, &running, &mut written);
        limits::check("the context column", written.len(), MAX_BATCH_BYTES, "bytes")?;
        places[row as usize] = start as u32..written.len() as u32;
    }
    let mut texts = Texts::with_room(rows)?;
    for place in places {
        texts.push(&written[place.start as usize..place.end as usize])?;
    }
    Ok(texts)
}
