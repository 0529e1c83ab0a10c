//! Invented tables such as people keep in a spreadsheet: entries with dates, keys and amounts, and details about the keys.

use chrono::{Days, NaiveDate};
use fastrand::Rng;
use rust_decimal::Decimal;

use super::sheet::{Sheet, distinct};
use crate::train::generator::dice::{chance, one_of, pick};
use crate::train::generator::template::Template;

const KEYS: &str =
    "{Word}|{city}|{first}|{first} {last}|{A}|{AA}{small}|{code}|{company}|{99999}|{small}|{Word} {small}|{country}";
const DETAILS: &str =
    "{Word}|{city}|{first} {last}|{code}|{int}|{decimal}|{decimal}|{small}|{~Yes¦No}|{~Open¦Closed¦Held}|{Phrase}";

fn name(rng: &mut Rng) -> String {
    Template::any_of(rng, "{Word}|{Word} {word}").text(rng)
}

fn drawn(rng: &mut Rng, templates: &str, rows: usize) -> Vec<String> {
    let template = Template::any_of(rng, templates);
    (0..rows).map(|_| template.text(rng)).collect()
}

pub fn amounts(rng: &mut Rng, rows: usize) -> Vec<String> {
    let (most, places, step) = pick(
        rng,
        &[(9, 0, 1), (30, 0, 1), (200, 0, 1), (40, 0, 50), (9000, 0, 1), (9000, 2, 1), (90_000, 2, 1), (999, 3, 1)],
    );
    let least = if chance(rng, 8) { -most / 2 } else { i64::from(chance(rng, 85)) };
    (0..rows).map(|_| Decimal::new(rng.i64(least..=most) * step, places).normalize().to_string()).collect()
}

/// In order.
pub fn days(rng: &mut Rng, rows: usize) -> Vec<String> {
    let mut day = NaiveDate::from_yo_opt(rng.i32(2016..2026), rng.u32(1..366)).unwrap_or_default();
    let steps = pick(rng, &[(1, 1), (0, 2), (1, 9), (3, 25)]);
    let next = |_| {
        day = day + Days::new(rng.u64(steps.0..=steps.1));
        day.to_string()
    };
    (0..rows).map(next).collect()
}

fn keys(rng: &mut Rng, rows: usize) -> Vec<String> {
    let count = rng.usize(2..=(rows / 2).clamp(3, 12));
    let values = drawn(rng, KEYS, count);
    let mut places: Vec<usize> = (0..rows).map(|_| rng.usize(..count)).collect();
    match rng.u8(..10) {
        0..3 => places.sort_unstable(),
        3 => (1..rows)
            .filter(|_| rng.bool())
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|row| places[row] = places[row - 1]),
        _ => {}
    }
    places.into_iter().map(|place| values[place].clone()).collect()
}

pub fn with_blanks(rng: &mut Rng, mut cells: Vec<String>, percent: u32) -> Vec<String> {
    cells.iter_mut().filter(|_| chance(rng, percent)).for_each(String::clear);
    cells
}

pub fn ledger(rng: &mut Rng) -> Sheet {
    let rows = pick(rng, &[6, 8, 9, 10, 12, 14, 16, 20, 25, 32, 60, 150]);
    let mut columns = Vec::new();
    if chance(rng, 20) {
        let first = pick(rng, &[1, 1, 1, 101, 5001]);
        columns.push((first..first + rows).map(|id| id.to_string()).collect());
    }
    if chance(rng, 50) {
        columns.push(days(rng, rows));
    }
    for _ in 0..pick(rng, &[0, 1, 1, 1, 2, 2, 3]) {
        columns.push(keys(rng, rows));
    }
    for _ in 0..pick(rng, &[0, 0, 1, 2]) {
        columns.push(drawn(rng, DETAILS, rows));
    }
    for _ in 0..pick(rng, &[0, 1, 1, 1, 2, 2, 3, 5]).max(usize::from(columns.is_empty())) {
        let (cells, percent) = (amounts(rng, rows), pick(rng, &[0, 0, 0, 0, 15, 45]));
        columns.push(with_blanks(rng, cells, percent));
    }
    Sheet { names: columns.iter().map(|_| name(rng)).collect(), columns }
}

/// A table about the values of one of a sheet's columns, which is its first. It may lack some, have others, spell them
/// otherwise, or have one twice.
pub fn details(rng: &mut Rng, sheet: &Sheet, key: usize) -> Sheet {
    let mut keys = distinct(&sheet.columns[key]);
    if chance(rng, 30) && keys.len() > 3 {
        keys.retain(|_| chance(rng, 80));
    }
    if chance(rng, 10) {
        let change = one_of(rng, "upper|lower|space");
        for key in keys.iter_mut().filter(|_| rng.bool()) {
            *key = match change {
                "upper" => key.to_uppercase(),
                "lower" => key.to_lowercase(),
                _ => format!("{key} "),
            };
        }
    }
    let further = pick(rng, &[0, 0, 1, 3, 8]).max(usize::from(keys.is_empty()));
    keys.extend(drawn(rng, KEYS, further));
    if chance(rng, 10) {
        keys.push(keys[0].clone());
    }
    if rng.bool() {
        rng.shuffle(&mut keys);
    }
    let (rows, mut details) = (keys.len(), Sheet::default());
    details.push(&if chance(rng, 60) { sheet.names[key].clone() } else { name(rng) }, keys);
    for _ in 0..pick(rng, &[1, 1, 2, 3, 5]) {
        let cells = match rng.u8(..10) {
            0..4 => amounts(rng, rows),
            4 => days(rng, rows),
            _ => drawn(rng, DETAILS, rows),
        };
        details.push(&name(rng), cells);
    }
    details
}
