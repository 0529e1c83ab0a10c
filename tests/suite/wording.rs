//! The columns of `wording.txt`: what analysts say of messy cells. Each is filled by a synthesizer and by a filler.

use nsps::{Filler, Table};

use crate::{patient, split, synthesizer};

fn filled_by_a_filler(examples: usize, rows: &[&str]) -> Filler {
    let cells: Vec<&str> = rows.iter().flat_map(|row| split(row).0).collect();
    let table = Table::new(&vec![""; cells.len() / rows.len()], &cells).unwrap();
    let mut filler = Filler::new(&patient(), &table).unwrap();
    for (index, row) in rows.iter().enumerate().take(examples) {
        filler.set_output(index, split(row).1).unwrap();
    }
    filler.learn(None).unwrap();
    filler
}

/// Each column's name, and a line for each learner that gets one of its rows wrong.
fn misses(file: &str) -> Vec<(&str, String)> {
    let mut all = Vec::new();
    for (name, column) in file.split("\n\n").skip(1).map(|column| column.split_once('\n').unwrap()) {
        let examples = column.lines().position(|line| line == "--").unwrap();
        let rows: Vec<&str> = column.lines().filter(|line| *line != "--").collect();
        let learned = synthesizer(&patient(), examples, &rows).synthesize(None).unwrap();
        let mut misses = String::new();
        for program in [learned, filled_by_a_filler(examples, &rows).program()] {
            let is_right = |row: &&str| {
                let (cells, output) = split(row);
                program.run(&cells).is_ok_and(|own| own.unwrap_or_default() == output)
            };
            misses.extend(rows.iter().find(|row| !is_right(row)).map(|row| format!("{name}, on {row}: {program}")));
        }
        all.push((name, misses));
    }
    all
}

#[test]
fn the_examples_teach_each_column() {
    let columns = misses(include_str!("wording.txt"));
    let misses = String::from_iter(columns.iter().map(|(_, misses)| &**misses));
    assert!(columns.len() > 20 && misses.is_empty(), "{misses}");
}

#[test]
fn each_known_miss_is_still_one() {
    let mut learned = misses(include_str!("known_misses.txt"));
    learned.retain(|(_, misses)| misses.is_empty());
    assert!(learned.is_empty(), "these are learned now, so move them to wording.txt: {learned:?}");
}

#[test]
fn a_stray_blank_row_stays_blank_and_leaves_the_confidence_as_it_was() {
    let rows = [
        "Ida¦Orr → Orr, Ida",
        "Bo¦Lund → Lund, Bo",
        "Cy¦Marsh → Marsh, Cy",
        "Eli¦Wren → Wren, Eli",
        "Ann¦Roe → Roe, Ann",
    ];
    let with_a_blank = [&rows[..3], &["¦"], &rows[3..]].concat();
    let [plain, gapped] = [&rows[..], &with_a_blank].map(|rows| filled_by_a_filler(2, rows));
    assert_eq!(gapped.output(3).unwrap().unwrap_or_default(), "");
    assert_eq!(gapped.output(4).unwrap().as_deref(), Some("Wren, Eli"));
    // A filler still sees the row when it looks for context, so it may move a little more.
    assert!((plain.confidence() - gapped.confidence()).abs() < 0.05);

    let [plain, gapped] =
        [&rows[..], &with_a_blank].map(|rows| synthesizer(&patient(), 2, rows).rank(1, None).unwrap());
    assert_eq!(gapped.programs()[0].0.run(&["", ""]).unwrap().as_deref(), Some(""));
    assert!((plain.confidence() - gapped.confidence()).abs() < 0.02);
}
