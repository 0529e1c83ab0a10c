//! What real tables do to a column: further columns, some of which look like its own, and rows of rare shapes.

use fastrand::Rng;

use super::Row;
use super::dice::{chance, pick};
use super::template::Template;
use crate::text::shape::outline;

const FILLERS: &str = "{int}|{small}|{9}|{decimal}|{word}|{Word}|{city}|{code}|{AA}|{AAA}|{date}|{year}|{first} {last}|{phrase}|\
    {?{word}}|{~0¦0¦1}|{~Yes¦No}|{key}";

/// Puts further columns among a table's own.
pub fn widen(rng: &mut Rng, rows: &mut [Row]) {
    for _ in 0..pick(rng, &[1, 1, 2, 2, 3, 4, 6, 10]) {
        let width = rows[0].inputs.len();
        let (model, place) = (rng.usize(..width), pick(rng, &[0, width, width]));
        let filler = Template::any_of(rng, FILLERS);
        let way = rng.u8(..10);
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
