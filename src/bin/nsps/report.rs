//! What `nsps fill` tells a person about how far the filled column can be trusted.

use nsps::{Doubt, Ranking, Reason};

use crate::Result;
use crate::column::Column;
use crate::layout::{Table, borrowed};
use crate::records::Record;

/// The most doubtful row is always shown, and up to so many that score at least this.
const SHOWN_DOUBTS: usize = 5;
const STRONG_DOUBT: f64 = 0.2;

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
        report += &format!("Line {line} may be a slip: it has {typed:?}, and the others suggest {expected:?}.\n");
    }
    report
}

/// The rows worth checking, or that there are none.
pub fn doubts(table: &Table, target: usize, column: &Column, ranking: &Ranking) -> Result<String> {
    let mut doubts = column.synthesizer.doubts(ranking, SHOWN_DOUBTS, None)?;
    doubts.truncate(doubts.partition_point(|doubt| doubt.score >= STRONG_DOUBT).max(1));
    if doubts.is_empty() {
        return Ok(if column.input_lines.is_empty() { "" } else { "No filled row looks doubtful.\n" }.into());
    }
    let mut lines = vec![String::new(); doubts.len()];
    let (mut records, mut record) = (table.records()?, Record::default());
    while lines.iter().any(String::is_empty) && records.read(&mut record)? {
        if let Some(place) = doubts.iter().position(|doubt| column.input_lines[doubt.row] == record.line) {
            let cells = table.inputs(&record, target)?;
            let remark = remark(ranking, &doubts[place], &borrowed(&cells));
            lines[place] = format!("  line {}: {:?} {remark}\n", record.line, cells.join(" | "));
        }
    }
    Ok(format!("Worth checking:\n{}", lines.concat()))
}

fn remark(ranking: &Ranking, doubt: &Doubt, cells: &[&str]) -> String {
    let mut outputs = ranking.programs().iter().map(|(program, _)| program.run(cells).ok().flatten());
    let Some(output) = outputs.next().flatten() else { return "has no output".into() };
    match (outputs.flatten().find(|other| *other != output), doubt.reason) {
        (Some(rival), Reason::Disagreement) => format!("gives {output:?}, but could be {rival:?}"),
        (_, Reason::Unusual) => format!("gives {output:?}, and looks unlike the examples"),
        _ => format!("gives {output:?}, on which likely programs disagree"),
    }
}
