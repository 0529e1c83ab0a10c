//! Guesses at where the next piece ends.
//!
//! A piece need only begin what is left of the outputs, but an operator can be inverted only for an exact text. So a
//! family that works downwards tries each of these ends in turn. Every guess follows one rule on all the active rows.

use super::cursor::{Cursor, Offsets};
use crate::bounds;

/// The end of the outputs, and the start of an ending that they all share.
pub fn endings(cursor: &Cursor) -> Vec<Offsets> {
    let mut found = Vec::new();
    keep(cursor, &mut found, |rest| Some(rest.len()));
    for shared in shared_endings(cursor) {
        keep(cursor, &mut found, |rest| Some(rest.len() - shared));
    }
    found
}

/// The endings; the next word, phrase or run of non-spaces; and the first and the last of each mark ahead. On some
/// rows the piece may be empty.
pub fn all(cursor: &Cursor) -> Vec<Offsets> {
    let mut found = endings(cursor);
    keep(cursor, &mut found, |rest| Some(run(rest, char::is_alphabetic).len()));
    keep(cursor, &mut found, |rest| Some(run(rest, |c| c.is_alphabetic() || c == ' ').trim_end().len()));
    keep(cursor, &mut found, |rest| Some(run(rest, char::is_alphanumeric).len()));
    keep(cursor, &mut found, |rest| Some(run(rest, |c| c != ' ').len()));
    // A sign, or another mark that only some rows have.
    keep(cursor, &mut found, |rest| Some(run(rest, |c| !c.is_alphanumeric()).len()));
    for mark in marks(cursor.ahead()) {
        keep(cursor, &mut found, |rest| rest.find(mark));
        keep(cursor, &mut found, |rest| rest.rfind(mark));
        // All but the last field: an optional part with its separator.
        keep(cursor, &mut found, |rest| Some(rest.rfind(mark).map_or(0, |at| at + mark.len_utf8())));
    }
    found
}

/// Adds the ends that `length` gives, if they are new and the pivot's piece is not empty.
fn keep(cursor: &Cursor, found: &mut Vec<Offsets>, length: impl Fn(&str) -> Option<usize>) {
    let Some(ends) = cursor.skip(|row| length(cursor.rest(row))) else { return };
    if cursor.active.any(|row| ends[row] > cursor.offsets[row]) && !found.contains(&ends) {
        found.push(ends);
    }
}

/// The start of `text`, as far as its characters pass `test`.
pub fn run(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !test(c)).unwrap_or(text.len())]
}

/// The first few different characters that are neither letters nor digits.
fn marks(text: &str) -> Vec<char> {
    let mut marks = Vec::new();
    for mark in text.chars().take(bounds::SCANNED_CHARACTERS).filter(|c| !c.is_alphanumeric()) {
        if marks.len() < bounds::EXTENT_MARKS && !marks.contains(&mark) {
            marks.push(mark);
        }
    }
    marks
}

/// The lengths of the endings that could be a constant: from the first mark in what the outputs share, and from the
/// last. One output shares only the marks at its end.
fn shared_endings(cursor: &Cursor) -> Vec<usize> {
    let ahead = cursor.ahead();
    if cursor.alone() {
        return vec![ahead.len() - ahead.trim_end_matches(|c: char| !c.is_alphanumeric()).len()];
    }
    let common =
        |row: usize| cursor.rest(row).bytes().rev().zip(ahead.bytes().rev()).take_while(|(a, b)| a == b).count();
    let longest = cursor.active.iter().map(common).min().unwrap_or(0);
    let shared = &ahead[ahead.ceil_char_boundary(ahead.len() - longest)..];
    let is_mark = |c: char| !c.is_alphanumeric();
    [shared.find(is_mark), shared.rfind(is_mark)].into_iter().flatten().map(|at| shared.len() - at).collect()
}
