//! Chooses the columns that a filled column may be made from.

use crate::Result;
use crate::layout::{Table, Wiring};
use crate::records::Record;

/// What the whole table shows of one column.
#[derive(Clone, Default)]
struct Tally {
    /// Of the rows to fill, those on which it is blank.
    blanks: u64,
    has_value: bool,
    /// Whether it has a value on a row to fill, below one on which it is blank.
    resumes: bool,
}

/// Takes out of `wiring` the columns that are only begun, as another new column beside this one is, and returns them.
///
/// One stays if an example needs it, since a column of middle names can look the same.
pub fn drop_unfinished(table: &Table, wiring: &mut Wiring, header: bool) -> Result<Vec<usize>> {
    let (mut tallies, mut open_rows) = (vec![Tally::default(); table.width], 0);
    let (mut records, mut record) = (table.records()?, Record::default());
    while records.read(&mut record)? {
        if record.line < table.first_line(header) || record.filled().next().is_none() {
            continue;
        }
        let is_open = record.is_blank(wiring.target);
        open_rows += u64::from(is_open);
        for (column, tally) in tallies.iter_mut().enumerate() {
            let is_blank = record.is_blank(column);
            tally.has_value |= !is_blank;
            tally.resumes |= is_open && !is_blank && tally.blanks > 0;
            tally.blanks += u64::from(is_open && is_blank);
        }
    }
    let is_unfinished = |&column: &usize| {
        let Tally { blanks, has_value, resumes } = tallies[column];
        has_value && !resumes && blanks > 0 && 2 * blanks >= open_rows
    };
    let (mut unfinished, whole): (Vec<usize>, Vec<usize>) =
        wiring.inputs.iter().flatten().copied().partition(is_unfinished);
    let examples = || table.head.iter().skip(header.into()).filter(|record| !record.is_blank(wiring.target));
    unfinished.retain(|&column| {
        !whole.is_empty() && !examples().any(|example| is_needed(example, column, &whole, wiring.target))
    });
    for input in &mut wiring.inputs {
        input.take_if(|column| unfinished.contains(column));
    }
    Ok(unfinished)
}

/// Whether an example's output takes a word from `column` that could not have been made from the `others`.
fn is_needed(example: &Record, column: usize, others: &[usize], target: usize) -> bool {
    let lowered = |column: usize| example.cell(column).to_lowercase();
    let (own, output) = (lowered(column), lowered(target));
    let rest: String = others.iter().map(|&other| lowered(other)).collect();
    let is_spelled_by_the_rest = |word: &str| {
        let mut letters = rest.chars();
        word.chars().all(|letter| letters.any(|other| other == letter))
    };
    let is_shown = |word: &str| {
        output.split(|c: char| !c.is_alphanumeric()).any(|shown| !shown.is_empty() && word.starts_with(shown))
    };
    own.trim() != output.trim()
        && own.split(|c: char| !c.is_alphanumeric()).any(|word| is_shown(word) && !is_spelled_by_the_rest(word))
}
