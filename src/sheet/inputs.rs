//! The columns that a new column may be made from, and how each is read.

use super::format::Shape;
use super::page::{Kind, Page, Slot};
use super::tables::Column;
use crate::lang::words::AS_SHOWN;
use crate::table::texts::is_blank;

/// One column of a filler's table.
#[derive(Clone)]
pub struct Input {
    /// In the grid.
    pub place: u32,
    pub name: String,
    pub column: Column,
    pub is_readable: bool,
}

/// The place of a typed row in its table, and the text that it teaches.
pub type Example = (usize, String);

/// The name of a column that is read as it is shown.
pub fn shown_name(label: &str) -> String {
    format!("{label}{AS_SHOWN}")
}

/// Whether a column of texts is made from a source's look and not its value: the source is a code with zeros in front, or
/// every example holds its look, which is not just its value.
pub fn is_read_as_shown(page: &Page, slots: &[Option<&Slot>], examples: &[Example]) -> bool {
    let is_formatted =
        |slot: &&&Slot| matches!(slot.kind, Kind::Number | Kind::Date) && page.format(slot).shape != Shape::General;
    let Some(first) = slots.iter().flatten().find(is_formatted) else { return false };
    let holds_its_look = |(place, output): &Example| {
        let Some(look) = slots[*place].map(|slot| page.as_shown(slot)) else { return true };
        // "12% off" holds "12%", and "60.00 USD" all that varies in "$60.00".
        let core = look.trim_matches(|c: char| !c.is_numeric() && c != '-');
        let stands_alone = |(at, _): (usize, &str)| {
            !output[..at].ends_with(char::is_numeric) && !output[at + core.len()..].starts_with(char::is_numeric)
        };
        !core.is_empty() && output.match_indices(core).any(stands_alone)
    };
    let mut telling =
        examples.iter().filter(|(place, output)| !output.is_empty() && slots[*place].is_some()).peekable();
    (page.format(first).shape == Shape::Code || telling.peek().is_some() && telling.all(holds_its_look))
        && slots.iter().flatten().any(|slot| page.as_shown(slot) != page.in_full(slot))
}

/// The places among the inputs of those that are only begun, as another new column beside this one is.
///
/// One is not among them if an example needs it, since a column of middle names can look the same.
pub fn unfinished(inputs: &[Input], open_rows: &[usize], examples: &[Example]) -> Vec<usize> {
    let is_unfinished = |&at: &usize| {
        let texts = &inputs[at].column.texts;
        let blanks = open_rows.iter().rev().take_while(|&&row| is_blank(texts.get(row))).count();
        let has_no_gap = || open_rows[..open_rows.len() - blanks].iter().all(|&row| !is_blank(texts.get(row)));
        blanks > 0 && 2 * blanks >= open_rows.len() && !is_blank(texts.text()) && has_no_gap()
    };
    let (mut unfinished, whole): (Vec<usize>, Vec<usize>) =
        (0..inputs.len()).filter(|&at| inputs[at].is_readable).partition(is_unfinished);
    unfinished
        .retain(|&at| !whole.is_empty() && !examples.iter().any(|example| is_needed(inputs, example, at, &whole)));
    unfinished
}

/// Whether an example's output takes a word from one input that could not have been made from the `others`.
fn is_needed(inputs: &[Input], (row, output): &Example, at: usize, others: &[usize]) -> bool {
    let lowered = |at: usize| inputs[at].column.texts.get(*row).to_lowercase();
    let (own, output) = (lowered(at), output.to_lowercase());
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
