//! What real tables do to a column: further columns, some of which look like its own, and rows of rare shapes.

use fastrand::Rng;

use super::Row;
use super::dice::{chance, one_of, pick};
use super::template::Template;
use crate::text::keys::kind;
use crate::text::shape::outline;

const FILLERS: &str = "{int}|{small}|{9}|{decimal}|{word}|{Word}|{city}|{code}|{AA}|{AAA}|{date}|{year}|{first} {last}|{phrase}|\
    {?{word}}|{~0¦0¦1}|{~Yes¦No}|{key}";

/// Puts further columns among a table's own.
pub fn widen(rng: &mut Rng, rows: &mut [Row]) {
    // A survey or a catalogue has a run of columns that are all flags or small counts.
    let fillers = if chance(rng, 15) { "{~0¦0¦1}|{~0¦1}|{9}" } else { FILLERS };
    for _ in 0..pick(rng, &[1, 1, 2, 2, 3, 4, 6, 10, 14]) {
        let width = rows[0].inputs.len();
        let filler = Template::any_of(rng, fillers);
        let (model, way) = (rng.usize(..width), rng.u8(..10));
        // What is derived from a column mostly comes after it.
        let place = if chance(rng, if way == 0 { 12 } else { 33 }) { 0 } else { width };
        let originals: Vec<String> = rows.iter().map(|row| row.inputs[model].clone()).collect();
        for (index, row) in rows.iter_mut().enumerate() {
            let own = &originals[index];
            let cell = match way {
                // A second spelling: the same on most rows, and on others different or missing.
                0 if index == 0 || chance(rng, 65) => own.clone(),
                0 if rng.bool() => String::new(),
                0 | 1 => originals[rng.usize(..originals.len())].clone(),
                2 => own.chars().take(3).flat_map(char::to_uppercase).collect(),
                _ => filler.text(rng),
            };
            row.inputs.insert(place, cell);
        }
    }
}

/// Keeps only a few of the rows whose first cell and output do not have the commonest outlines.
pub fn make_odd_rows_rare(rng: &mut Rng, rows: &mut Vec<Row>) {
    const VOTERS: usize = 30;
    let shape = |row: &Row| [&row.inputs[0], &row.output].map(|text| outline(text.as_bytes()));
    let shapes: Vec<_> = rows.iter().take(VOTERS).map(shape).collect();
    let is_common = |row: &Row| 4 * shapes.iter().filter(|&&other| other == shape(row)).count() >= shapes.len();
    if rows.iter().any(is_common) {
        let kept = pick(rng, &[1, 3, 10]);
        rows.retain(|row| is_common(row) || chance(rng, kept));
    }
}

/// Begins with the plainest row, as a person who is trying the tool out would.
pub fn lead_with_the_plainest(rows: &mut [Row]) {
    let runs = |row: &Row| -> usize {
        let kinds = |cell: &String| cell.as_bytes().chunk_by(|&a, &b| kind(a) == kind(b)).count();
        row.inputs.iter().map(kinds).sum()
    };
    let filled = (0..rows.len().min(super::ROWS)).filter(|&index| !rows[index].output.is_empty());
    if let Some(leader) = filled.min_by_key(|&index| runs(&rows[index])) {
        rows.swap(0, leader);
    }
}

/// Gives the rows that differ from the first in some trait a rule of their own, as real jobs often do.
pub fn add_a_second_rule(rng: &mut Rng, rows: &mut [Row]) {
    let column = rng.usize(..rows[0].inputs.len());
    let way = pick(rng, &[0, 0, 0, 1, 1, 1, 2, 3, 4, 4, 5, 6]);
    let trait_of = |row: &Row| {
        let cell = &row.inputs[column];
        match way {
            0 => cell.split_whitespace().count() as u64,
            1 => cell.bytes().filter(u8::is_ascii_punctuation).count() as u64,
            2 => cell.bytes().last().map_or(0, kind).into(),
            3 => cell.bytes().fold(0, |kinds, byte| kinds | kind(byte)).into(),
            4 => outline(cell.as_bytes()),
            5 => cell.bytes().filter(u8::is_ascii_digit).count() as u64,
            // A cell of one character is often a flag that says what to do.
            _ => cell.bytes().next().filter(|_| cell.len() == 1).unwrap_or(0).into(),
        }
    };
    let usual = trait_of(&rows[0]);
    let traits: Vec<u64> = rows.iter().map(trait_of).filter(|&own| own != usual).collect();
    let Some(&odd) = rng.choice(&traits) else { return };
    let (takes_all, change, label) = (rng.bool(), rng.u8(..5), one_of(rng, "|n/a|?|0|other"));
    for row in rows.iter_mut().filter(|row| trait_of(row) == odd || takes_all && trait_of(row) != usual) {
        let is_mark = |c: char| !c.is_alphanumeric();
        row.output = match change {
            0 => label.to_owned(),
            1 => row.output.rsplit_once(is_mark).map_or("", |(head, _)| head).to_owned(),
            2 => row.output.split_once(is_mark).map_or("", |(_, tail)| tail).to_owned(),
            3 => row.inputs[column].clone(),
            _ => format!("{} {label}", row.output).trim().to_owned(),
        };
    }
}

/// Begins with a row whose words or characters repeat, so that its output can be explained in several ways.
pub fn lead_with_a_coincidence(rows: &mut [Row]) {
    let repeats = |row: &Row| {
        let words: Vec<&str> = row
            .inputs
            .iter()
            .flat_map(|cell| cell.split(|c: char| !c.is_alphanumeric()))
            .filter(|word| !word.is_empty())
            .collect();
        let echoes = |index: usize| {
            words[..index].iter().filter(|earlier| earlier.chars().next() == words[index].chars().next()).count()
        };
        (0..words.len()).map(echoes).sum::<usize>() * usize::from(!row.output.is_empty())
    };
    if let Some(leader) = (0..rows.len().min(super::ROWS)).max_by_key(|&index| repeats(&rows[index])) {
        rows.swap(0, leader);
    }
}
