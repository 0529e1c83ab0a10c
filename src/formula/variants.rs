//! Rows that could have been in the column: the same, with other words and other digits.
//!
//! A few rows agree with many formulas by chance, as three first names of five letters do with `LEFT(A1,5)`. A formula
//! stays in the sheet, so one that is right on these rows too is preferred.

use crate::values::date_format::MONTHS;

/// The rows that are varied, and the longest cell that is.
const VARIED_ROWS: usize = 6;
const VARIED_BYTES: usize = 512;

fn runs(cell: &str) -> impl Iterator<Item = &str> {
    let mut rest = cell;
    std::iter::from_fn(move || {
        let kind = |c: char| (c.is_alphabetic(), c.is_ascii_digit());
        let first = kind(rest.chars().next()?);
        let (run, after) = rest.split_at(rest.find(|c| kind(c) != first).unwrap_or(rest.len()));
        rest = after;
        Some(run)
    })
}

/// A word is longer or shorter, and a number has another last digit or, if it is short, one more. `turn` chooses.
fn varied(run: &str, turn: usize) -> String {
    let Some((last, head)) = run.chars().next_back().map(|last| (last, &run[..run.len() - last.len_utf8()])) else {
        return run.into();
    };
    match last {
        '0'..='9' if head.is_empty() && turn.is_multiple_of(2) => "12".into(),
        '0'..='9' => format!("{head}{}", if last == '1' { '2' } else { '1' }),
        _ if !last.is_lowercase() || head.chars().count() < 2 => run.into(),
        _ if turn.is_multiple_of(2) && head.len() > 3 => head.into(),
        _ => format!("{run}{}", &"ono"[..1 + turn % 3]),
    }
}

pub fn variants(rows: &[Vec<&str>]) -> Vec<Vec<String>> {
    let mut all = Vec::new();
    for (index, row) in rows.iter().take(VARIED_ROWS).enumerate() {
        for turn in [index, index + 1] {
            let vary = |(column, &cell): (usize, &&str)| {
                // What most rows have is a label, and a month's name has to stay one.
                let is_label = |run: &str| {
                    rows.len() > 1 && 2 * rows.iter().filter(|row| row[column].contains(run)).count() > rows.len()
                };
                let is_fixed = |run: &str| {
                    let is_month = || MONTHS.iter().any(|month| month.starts_with(run));
                    cell.len() > VARIED_BYTES || run.starts_with(char::is_alphabetic) && (is_label(run) || is_month())
                };
                runs(cell)
                    .enumerate()
                    .map(|(place, run)| if is_fixed(run) { run.into() } else { varied(run, turn + place / 2) })
                    .collect()
            };
            all.push(row.iter().enumerate().map(vary).collect());
        }
    }
    all
}
