//! A number that the outputs show with the suffix of its size: "1.2K", "3.4 MB" or "5 million".

use rust_decimal::Decimal;

use crate::budget::Timed;
use crate::deduce::extents::run;
use crate::deduce::families::number::written::{Numeral, formats, significant_formats};
use crate::deduce::family::Proposals;
use crate::features::rules::Rule;
use crate::lang::{Expr, Ladder, Notation};
use crate::values::arithmetic::roughly;

/// The suffixes from the power 0 up, and the bases that they are used with.
const LADDERS: [([&str; 5], &[u16]); 11] = [
    (["", "K", "M", "B", "T"], &[1000]),
    (["", "k", "M", "B", "T"], &[1000]),
    (["", "k", "m", "b", "t"], &[1000]),
    (["", "k", "m", "bn", "tn"], &[1000]),
    (["", "k", "M", "G", "T"], &[1000]),
    (["", "K", "M", "G", "T"], &[1024]),
    (["", "thousand", "million", "billion", "trillion"], &[1000]),
    (["B", "KB", "MB", "GB", "TB"], &[1024, 1000]),
    (["bytes", "KB", "MB", "GB", "TB"], &[1024, 1000]),
    (["B", "kB", "MB", "GB", "TB"], &[1000, 1024]),
    (["B", "KiB", "MiB", "GiB", "TiB"], &[1024]),
];

/// The number that a row's output begins with.
struct Suffixed<'a> {
    row: usize,
    numeral: Numeral,
    space: &'a str,
    suffix: &'a str,
}

fn read(row: usize, text: &str) -> Option<Suffixed<'_>> {
    let numeral = Numeral::read(text, Notation::Point)?;
    let (space, rest) = text[numeral.length..].split_at(usize::from(text[numeral.length..].starts_with(' ')));
    Some(Suffixed { row, numeral, space, suffix: run(rest, char::is_alphabetic) })
}

pub fn propose(proposals: &mut Proposals) -> Timed<()> {
    let cursor = proposals.cursor;
    let Some(all) = cursor.active.iter().map(|row| read(row, cursor.rest(row))).collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    for (names, bases) in LADDERS {
        let power_of =
            |shown: &Suffixed| names[1..].iter().position(|name| *name == shown.suffix).map(|power| power as i32 + 1);
        let scaled: Vec<&Suffixed> = all.iter().filter(|shown| power_of(shown).is_some()).collect();
        let Some(first) = scaled.first() else { continue };
        let numerals: Vec<Numeral> = scaled.iter().map(|shown| shown.numeral.clone()).collect();
        let suffixes = names.map(|name| if name.is_empty() { String::new() } else { format!("{}{name}", first.space) });
        for &base in bases {
            let size = f64::from(base).powi(power_of(first).unwrap_or(0));
            let is_near = |value: Decimal| (roughly(value) / size - roughly(first.numeral.value)).abs() <= 0.5;
            let views = cursor.pool.numbers(proposals.tier)?.iter().chain(cursor.pool.measures(proposals.tier)?);
            for view in views.filter(|view| view.values[first.row].is_some_and(is_near)) {
                for format in formats(&numerals).into_iter().skip(1).chain(significant_formats(&numerals)) {
                    for uniform in [false, true] {
                        let ladder = Ladder { base, suffixes: suffixes.to_vec(), format: format.clone(), uniform };
                        proposals.offer(Rule::Measured, Expr::Abbreviate(view.expr.clone(), ladder))?;
                    }
                }
            }
        }
    }
    Ok(())
}
