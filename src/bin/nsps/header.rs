//! Works out whether a table's first row names its columns.

use nsps::{Options, Program, Synthesizer};

use crate::Result;
use crate::layout::{Table, Wiring, borrowed};
use crate::records::Record;
use crate::terminal::say;

/// The examples and the programs by which the first row is told from a header.
const EXAMPLES: usize = 6;
const PROGRAMS: usize = 8;

pub fn announce(table: &Table, header: bool) {
    let (reading, flag) = if header { ("the header", "--no-header") } else { ("data", "--header") };
    let line = if header { table.head[0].line } else { table.first_line(false) };
    say!("Reading line {line} as {reading}; pass {flag} if it is not.");
}

/// What the columns of numbers say. A header lacks their digits, or has letters that they lack.
pub fn by_digits(table: &Table, first: &Record, rest: &[Record]) -> Option<bool> {
    let has = |record: &Record, column: usize, kind: fn(char) -> bool| record.cell(column).contains(kind);
    let mut is_header = None;
    for column in (0..table.width).filter(|&column| !first.is_blank(column)) {
        let filled: Vec<&Record> = rest.iter().filter(|record| !record.is_blank(column)).collect();
        let with = |kind: fn(char) -> bool| filled.iter().filter(|record| has(record, column, kind)).count();
        if !filled.is_empty() && 10 * with(char::is_numeric) >= 9 * filled.len() {
            let is_worded = has(first, column, char::is_alphabetic)
                && with(char::is_alphabetic) == 0
                && !has_same_words(first, column);
            is_header = is_header.max(Some(!has(first, column, char::is_numeric) || is_worded));
        }
    }
    is_header
}

/// Whether another cell of the row has all of this one's text, as an example's output often has its input's.
fn has_same_words(record: &Record, column: usize) -> bool {
    let own = record.cell(column).to_lowercase();
    let shares = |other: usize| {
        let other = record.cell(other).to_lowercase();
        other.contains(&own) || own.contains(&other)
    };
    record.filled().any(|other| other != column && shares(other))
}

/// Whether a cell of `first` has a pattern of capitals, small letters and marks that none below it has.
pub fn stands_out(first: &Record, rest: &[Record]) -> bool {
    let pattern = |cell: &str| {
        let kind = |c: char| match c {
            _ if c.is_uppercase() => 'A',
            _ if c.is_alphanumeric() => 'a',
            mark => mark,
        };
        let mut kinds: Vec<char> = cell.chars().map(kind).collect();
        kinds.dedup();
        kinds
    };
    let is_unlike = |column: usize| {
        let mut filled = rest.iter().filter(|record| !record.is_blank(column)).peekable();
        filled.peek().is_some() && filled.all(|record| pattern(&record.cell(column)) != pattern(&first.cell(column)))
    };
    rest.len() > 1 && first.filled().any(is_unlike)
}

/// Whether a row without an output is a header whose new column has no name yet: it is all words, and the rows below are
/// alike in a way that it is not.
fn is_unnamed_header(table: &Table, first: &Record, rest: &[Record]) -> bool {
    let is_words = first.filled().all(|column| !first.cell(column).contains(char::is_numeric));
    let are_alike = rest.len() > 1 && !stands_out(&rest[0], &[&rest[1..], &rest[1..]].concat());
    by_digits(table, first, rest).unwrap_or(is_words && are_alike && stands_out(first, rest))
}

/// For `fill`. A line of one cell over a table of two may be its header, and is then moved into its head.
pub fn settle(table: &mut Table, wiring: &Wiring, options: &Options) -> Result<bool> {
    let may_be_above = table.width == 2 && table.loose.last().is_some_and(|above| above.is_blank(wiring.target));
    if let (Some(header), false) = (table.header, may_be_above && table.header == Some(true)) {
        return Ok(header);
    }
    let is_first = is_first_row(table, wiring, options)?;
    let is_above = may_be_above
        && !is_first
        && (table.header.is_some() || is_unnamed_header(table, &table.loose[table.loose.len() - 1], &table.head));
    if is_above {
        table.head.splice(..0, table.loose.pop());
    }
    if table.header.is_none() {
        announce(table, is_first || is_above);
    }
    Ok(is_first || is_above)
}

/// Whether the longer words of a row's output are all in its inputs.
fn is_copied(wiring: &Wiring, record: &Record) -> bool {
    let (cells, typed) = (wiring.cells(record).join(" ").to_lowercase(), record.cell(wiring.target).to_lowercase());
    typed.split(|c: char| !c.is_alphanumeric()).all(|word| word.chars().count() < 4 || cells.contains(word))
}

/// The first row is data if it and the next example bear each other out. Alone, it is data if a program that it teaches
/// depends on the row.
fn is_first_row(table: &Table, wiring: &Wiring, options: &Options) -> Result<bool> {
    let (first, target) = (&table.head[0], wiring.target);
    if first.is_blank(target) {
        return Ok(is_unnamed_header(table, first, &table.head[1..]));
    }
    let later: Vec<&Record> =
        table.head[1..].iter().filter(|record| !record.is_blank(target)).take(EXAMPLES - 1).collect();
    let is_only_name =
        !is_copied(wiring, first) && !later.is_empty() && later.iter().all(|record| is_copied(wiring, record));
    // Numbers can be names too, as years are.
    if let Some(is_header) = by_digits(table, first, &table.head[1..]).filter(|&is_header| is_header || !is_only_name) {
        return Ok(is_header);
    }
    if later.is_empty() {
        let varies = |program: &Program| {
            table.head[1..]
                .iter()
                .any(|record| wiring.output(program, record).is_some_and(|output| output != first.cell(target)))
        };
        return Ok(!(is_copied(wiring, first) && taught(table, wiring, &[first], options)?.iter().take(2).any(varies)));
    }
    let predicts = |from: &[&Record], to: &[&Record]| -> Result<bool> {
        let fits = |program: &Program| {
            to.iter().any(|record| wiring.output(program, record).as_deref() == Some(&record.cell(target)))
        };
        Ok(taught(table, wiring, from, options)?.iter().any(fits))
    };
    Ok(!predicts(&later, &[first])? && !predicts(&[first], &later)?)
}

fn taught(table: &Table, wiring: &Wiring, examples: &[&Record], options: &Options) -> Result<Vec<Program>> {
    let mut synthesizer = Synthesizer::with_options(options)?;
    for record in &table.head {
        let cells = wiring.cells(record);
        let added = match examples.iter().any(|example| example.line == record.line) {
            true => synthesizer.add_example(&borrowed(&cells), &record.cell(wiring.target)),
            false => synthesizer.add_input(&borrowed(&cells)),
        };
        added.map_err(|error| format!("{}, line {}: {error}", table.source.name, record.line))?;
    }
    let programs = |ranking: nsps::Ranking| ranking.programs().iter().map(|(program, _)| program.clone()).collect();
    Ok(synthesizer.rank(PROGRAMS, None).map(programs).unwrap_or_default())
}
