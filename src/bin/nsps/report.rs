//! What `nsps fill` tells a person about how far the filled column can be trusted.

use nsps::{Doubt, Program, Ranking, Reason};

use crate::Result;
use crate::column::Column;
use crate::layout::{Table, Wiring, borrowed};
use crate::records::Record;

/// The most doubtful row is always shown, and up to so many that score at least this.
const SHOWN_DOUBTS: usize = 5;
const STRONG_DOUBT: f64 = 0.2;
/// The cells of a row that are shown, and the characters of each.
const SHOWN_CELLS: usize = 4;
const SHOWN_CHARACTERS: usize = 80;

/// The confidence in words, and in percent.
pub fn confidence(ranking: &Ranking) -> String {
    let words = match ranking.confidence() {
        0.9.. => "sure",
        0.6.. => "likely",
        0.2.. => "unsure",
        _ => "a guess",
    };
    // Never quite 100.
    format!("{words} ({}% that every row is right)", ((100.0 * ranking.confidence()) as u32).min(99))
}

/// A line for each example that the rule disagrees with.
pub fn slips(column: &Column, ranking: &Ranking) -> String {
    let mut report = String::new();
    for exception in ranking.exceptions() {
        let (line, typed) = &column.examples[exception.example];
        let expected = &exception.expected;
        report += &format!(
            "Line {line} may be a slip: it has {}, and the others suggest {}.\n",
            short(typed),
            short(expected)
        );
    }
    report
}

/// The rows worth checking, or that there are none.
pub fn doubts(table: &Table, column: &Column, ranking: &Ranking) -> Result<String> {
    let mut doubts = column.synthesizer.doubts(ranking, SHOWN_DOUBTS, None)?;
    doubts.truncate(doubts.partition_point(|doubt| doubt.score >= STRONG_DOUBT).max(1));
    if doubts.is_empty() {
        return Ok(if column.input_lines.is_empty() { "" } else { "No filled row looks doubtful.\n" }.into());
    }
    let mut lines = vec![String::new(); doubts.len()];
    let (mut records, mut record) = (table.records()?, Record::default());
    while lines.iter().any(String::is_empty) && records.read(&mut record)? {
        if let Some(place) = doubts.iter().position(|doubt| column.input_lines[doubt.row] == record.line) {
            let cells = column.wiring.cells(&record);
            let remark = remark(ranking, &doubts[place], &borrowed(&cells));
            lines[place] = format!("  line {}: {}{remark}\n", record.line, cells_in_use(ranking, &borrowed(&cells)));
        }
    }
    Ok(format!("Worth checking:\n{}", lines.concat()))
}

fn remark(ranking: &Ranking, doubt: &Doubt, cells: &[&str]) -> String {
    let mut outputs = ranking.programs().iter().map(|(program, _)| program.run(cells).ok().flatten());
    let Some(output) = outputs.next().flatten() else { return "has no output".into() };
    let (rival, output) = (outputs.flatten().find(|other| *other != output), short(&output));
    match (rival, doubt.reason) {
        (Some(rival), Reason::Disagreement) => format!("gives {output}, but could be {}", short(&rival)),
        (_, Reason::Unusual) => format!("gives {output}, and looks unlike the examples"),
        _ => format!("gives {output}, on which likely programs disagree"),
    }
}

/// In quotes, and without its middle if it is long.
fn short(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    match characters.len().checked_sub(SHOWN_CHARACTERS) {
        Some(hidden @ 1..) => {
            let (head, tail) = characters.split_at(SHOWN_CHARACTERS / 2);
            format!("{:?}", String::from_iter(head) + "…" + &String::from_iter(&tail[hidden..]))
        }
        _ => format!("{text:?}"),
    }
}

fn cells_in_use(ranking: &Ranking, cells: &[&str]) -> String {
    let read = ranking.programs()[0].0.reads();
    read.iter().take(SHOWN_CELLS).map(|&column| short(cells[column]) + " ").collect()
}

/// The formula for the first row of data, as a spreadsheet would number it.
pub fn formula(column: &Column, program: &Program) -> std::result::Result<String, nsps::Error> {
    let reference = |index: usize| {
        let (mut letters, mut rest) = (String::new(), index + 1);
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        format!("{letters}{}", column.first_row)
    };
    let Wiring { inputs, target } = &column.wiring;
    // A column that is not read was blank to the program. So is the one to the right of everything.
    let unused = inputs.len().max(*target) + 1;
    let references: Vec<String> = inputs.iter().map(|input| reference(input.unwrap_or(unused))).collect();
    let formula =
        column.synthesizer.formula(program, &references.iter().map(String::as_str).collect::<Vec<_>>(), None)?;
    Ok(format!("Formula for {}: {formula}", reference(*target)))
}
