//! Summaries across some cells of one row.

use rust_decimal::Decimal;

use super::summarise::{mean, write_number};
use crate::lang::context::Across;
use crate::table::texts::is_blank;

/// One cell, with its column's name and, if it holds just a number, that.
pub struct NamedCell<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub number: Option<Decimal>,
}

/// Appends nothing if there is no value. Of equal numbers, the first is taken.
pub fn write(across: &Across, cells: &[NamedCell], out: &mut String) {
    let mut filled = cells.iter().filter(|cell| !is_blank(cell.text));
    let numbers = || cells.iter().filter(|cell| cell.number.is_some());
    let total = || numbers().try_fold(Decimal::ZERO, |total, cell| total.checked_add(cell.number?));
    let smallest = || numbers().min_by_key(|cell| cell.number);
    let largest = || numbers().rev().max_by_key(|cell| cell.number);
    match across {
        Across::FirstFilled => out.extend(filled.next().map(|cell| cell.text)),
        Across::LastFilled => out.extend(filled.next_back().map(|cell| cell.text)),
        Across::Smallest => out.extend(smallest().map(|cell| cell.text)),
        Across::Largest => out.extend(largest().map(|cell| cell.text)),
        Across::NameOfFirstFilled => out.extend(filled.next().map(|cell| cell.name)),
        Across::NameOfLastFilled => out.extend(filled.next_back().map(|cell| cell.name)),
        Across::NameOfSmallest => out.extend(smallest().map(|cell| cell.name)),
        Across::NameOfLargest => out.extend(largest().map(|cell| cell.name)),
        Across::NamesOfFilled(between) => out.push_str(&filled.map(|cell| cell.name).collect::<Vec<_>>().join(between)),
        Across::CountFilled => write_number(filled.count().into(), out),
        Across::Total => total().into_iter().for_each(|total| write_number(total, out)),
        Across::Average => {
            if let Some(mean) = total().and_then(|total| mean(total, numbers().count())) {
                write_number(mean, out);
            }
        }
    }
}
