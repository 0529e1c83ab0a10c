//! Summaries across some cells of one row.

use rust_decimal::Decimal;

use super::summarise::{mean, write_number};
use super::values::whole_number;
use crate::lang::context::Across;
use crate::run::{Machine, Scope};
use crate::table::grid::Grid;
use crate::table::texts::is_blank;
use crate::text::keys::Keys;

/// One cell, with its column's name and, if it holds just a number, that.
#[derive(Clone, Copy)]
pub struct NamedCell<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub number: Option<Decimal>,
}

/// The scratch space for going across rows.
#[derive(Default)]
pub struct Crosser {
    keys: Keys,
    machine: Machine,
}

fn names<'a>(cells: impl Iterator<Item = &'a NamedCell<'a>>, between: &str) -> String {
    cells.map(|cell| cell.name).collect::<Vec<_>>().join(between)
}

impl Crosser {
    /// The cells of one row in some columns.
    pub fn cells<'a>(&mut self, table: &'a Grid, row: usize, columns: &[u16]) -> Vec<NamedCell<'a>> {
        let cell = |&column: &u16| {
            let text = table.columns[usize::from(column)].get(row);
            NamedCell { name: &table.names[usize::from(column)], text, number: whole_number(text, &mut self.keys) }
        };
        columns.iter().map(cell).collect()
    }

    /// Appends nothing if there is no value. Of equal numbers, the first is taken.
    pub fn write(&mut self, across: &Across, cells: &[NamedCell], out: &mut String) {
        let mut filled = cells.iter().filter(|cell| !is_blank(cell.text));
        let numbers = || cells.iter().filter(|cell| cell.number.is_some());
        let total = || numbers().try_fold(Decimal::ZERO, |total, cell| total.checked_add(cell.number?));
        let smallest = || numbers().min_by_key(|cell| cell.number);
        let largest = || numbers().rev().max_by_key(|cell| cell.number);
        let level_with = |best: Option<Decimal>| numbers().filter(move |cell| cell.number == best);
        match across {
            Across::FirstFilled => out.extend(filled.next().map(|cell| cell.text)),
            Across::LastFilled => out.extend(filled.next_back().map(|cell| cell.text)),
            Across::Smallest => out.extend(smallest().map(|cell| cell.text)),
            Across::Largest => out.extend(largest().map(|cell| cell.text)),
            Across::NameOfFirstFilled => out.extend(filled.next().map(|cell| cell.name)),
            Across::NameOfLastFilled => out.extend(filled.next_back().map(|cell| cell.name)),
            Across::NameOfSmallest => out.extend(smallest().map(|cell| cell.name)),
            Across::NameOfLargest => out.extend(largest().map(|cell| cell.name)),
            Across::NamesOfFilled(between) => *out += &names(filled, between),
            Across::NamesOfSmallest(between) => {
                *out += &names(level_with(smallest().and_then(|cell| cell.number)), between)
            }
            Across::NamesOfLargest(between) => {
                *out += &names(level_with(largest().and_then(|cell| cell.number)), between)
            }
            Across::CountFilled => write_number(filled.count().into(), out),
            Across::Total => total().into_iter().for_each(|total| write_number(total, out)),
            Across::Average => {
                if let Some(mean) = total().and_then(|total| mean(total, numbers().count())) {
                    write_number(mean, out);
                }
            }
            Across::Among(test, inner) => {
                let mut passing = cells.to_vec();
                passing.retain(|cell| self.machine.holds(test, Scope::item(cell.text)));
                self.write(inner, &passing, out);
            }
        }
    }
}
