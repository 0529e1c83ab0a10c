//! Completions that no rule gives: the end of the prefix is found in some text, and goes on as that text does.

use crate::bounds;
use crate::fill::job::Job;
use crate::text::case::{casings, recase};

/// What ends a field, where no example shows what does.
const DELIMITERS: [char; 8] = [',', ';', '|', '(', ')', '\t', '\n', '@'];

/// The end of a prefix, found in a text.
struct Overlap<'a> {
    /// The bytes of the prefix that were found.
    found: &'a str,
    /// The same, as the text has them, and what follows them there.
    matched: &'a str,
    rest: &'a str,
}

/// The likeliest first. `offered` are the outputs that the learned rules give the row.
pub fn completions(job: &Job, row: usize, prefix: &str, offered: &[String]) -> Vec<String> {
    let labels = job.examples.iter().rev().map(|(_, output)| *output).filter(|output| output.starts_with(prefix));
    let mut completions: Vec<String> = labels.take(1).map(str::to_owned).collect();

    let mut found: Vec<(usize, String)> = Vec::new();
    for output in offered.iter().take(bounds::PROSPECTS) {
        found.extend(
            overlap(prefix, output).map(|overlap| (overlap.found.len(), continued(prefix, &overlap, overlap.rest))),
        );
    }
    for &column in job.readable.iter().take(bounds::SHAPED_COLUMNS) {
        let Some(overlap) = overlap(prefix, job.table().columns[column].get(row)) else { continue };
        let end = end_of_field(job, column, overlap.rest).min(first_repeat(prefix, overlap.rest));
        found.push((overlap.found.len(), continued(prefix, &overlap, overlap.rest[..end].trim_end())));
    }
    found.retain(|(_, completion)| completion.len() > prefix.len());
    found.sort_by_key(|(length, _)| std::cmp::Reverse(*length));
    completions.extend(found.into_iter().map(|(_, completion)| completion));
    completions
}

/// The longest end of `prefix` that begins a word and stands, in any case, at the start of a word of `text`.
fn overlap<'a>(prefix: &'a str, text: &'a str) -> Option<Overlap<'a>> {
    let text = &text[..text.floor_char_boundary(bounds::SCANNED_CHARACTERS)];
    let earliest = prefix.len().saturating_sub(bounds::COMPARED_CHARACTERS);
    for start in word_starts(prefix).filter(|&start| start >= earliest) {
        let found = &prefix[start..];
        let is_at = |at: &usize| {
            text.get(*at..at + found.len()).is_some_and(|part| part.to_lowercase() == found.to_lowercase())
        };
        if let Some(at) = word_starts(text).find(is_at) {
            return Some(Overlap { found, matched: &text[at..at + found.len()], rest: &text[at + found.len()..] });
        }
    }
    None
}

fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    let is_start =
        |&(at, c): &(usize, char)| at == 0 || c.is_alphanumeric() && !text[..at].ends_with(char::is_alphanumeric);
    text.char_indices().filter(is_start).map(|(at, _)| at)
}

/// How much of `rest` to take: up to the mark that follows the examples' outputs in this column's cells.
fn end_of_field(job: &Job, column: usize, rest: &str) -> usize {
    let mut marks = Vec::new();
    let mut is_shown = false;
    for &(row, output) in
        job.examples.iter().rev().take(bounds::WORKING_EXAMPLES).filter(|(_, output)| !output.is_empty())
    {
        if let Some(overlap) = overlap(output, job.table().columns[column].get(row)) {
            is_shown = true;
            let next = overlap.rest.trim_start().chars().next();
            marks.extend(next.map(|next| if next.is_alphanumeric() { ' ' } else { next }));
        }
    }
    if !is_shown {
        return rest.find(DELIMITERS).unwrap_or(rest.len());
    }
    let by_mark = rest.find(|c| c != ' ' && marks.contains(&c));
    by_mark.or(rest.find(' ').filter(|_| marks.contains(&' '))).unwrap_or(rest.len())
}

/// Where `rest` comes to a word that has been typed already, as a surname has that was put first. Otherwise its end.
fn first_repeat(prefix: &str, rest: &str) -> usize {
    let word = |text: &str| text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default().to_lowercase();
    let prefix = &prefix[..prefix.floor_char_boundary(bounds::SCANNED_CHARACTERS)];
    let mut typed: Vec<String> = word_starts(prefix).map(|at| word(&prefix[at..])).collect();
    // The last is still being typed.
    typed.pop();
    let is_repeated = |&at: &usize| at > 0 && typed.contains(&word(&rest[at..]));
    word_starts(rest).find(is_repeated).unwrap_or(rest.len())
}

/// The prefix and then `rest`, in the case that the person has been typing in.
fn continued(prefix: &str, overlap: &Overlap, rest: &str) -> String {
    let case = casings().find(|&case| recase(overlap.matched, case) == overlap.found).flatten();
    let whole = [overlap.matched, rest].concat();
    [prefix, recase(&whole, case).strip_prefix(overlap.found).unwrap_or(rest)].concat()
}
