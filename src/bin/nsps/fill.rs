//! `nsps fill`: learns from a column's filled cells, and completes it.

use std::path::PathBuf;
use std::time::Duration;

use nsps::{Device, Model, Options, Ranking, Reason, Synthesizer};

use crate::Result;
use crate::formula::Guard;
use crate::layout::{Table, TableArgs, borrowed};
use crate::output::{Destination, Filler, check_distinct};
use crate::records::Record;

/// Complete a partly filled column of a CSV or TSV file
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// Keep the program in this file, for `nsps run`
    #[arg(long, value_name = "PROGRAM")]
    save: Option<PathBuf>,
    /// How long the search may take
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 2000)]
    timeout: u64,
    /// Weights to use in place of the embedded ones
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

/// Rows past these are filled like the others, but do not inform the program.
const MAX_EXAMPLES: usize = 2000;
const MAX_INPUTS: usize = 1 << 20;
const MAX_BYTES: u64 = 128 << 20;

/// A column as the synthesizer has it, with the line that each example and each input came from.
struct Column {
    synthesizer: Synthesizer,
    example_lines: Vec<u64>,
    input_lines: Vec<u64>,
    guard: Guard,
}

pub fn fill(args: &Args) -> Result<()> {
    check_distinct(args.save.as_deref(), Some(&args.table.file), "the saved program and the table")?;
    check_distinct(args.save.as_deref(), args.table.output.as_deref(), "the saved program and the output")?;
    let table = Table::open(&args.table, false)?;
    let (name, target) = (&table.source.name, table.target(args.table.column.as_deref())?);
    if table.width < 2 {
        return Err(format!("{name} has only one column: add another, and type an example or two in it").into());
    }
    let mut options = Options::new().timeout(Duration::from_millis(args.timeout));
    if let Some(path) = &args.model {
        options = options.model(&Model::load(path, Device::Cpu)?);
    }
    let header = table.header.or(table.header_by_digits()).map_or_else(|| has_header(&table, target, &options), Ok)?;
    if table.header.is_none() {
        let (reading, flag) = if header { ("the header", "--no-header") } else { ("data", "--header") };
        eprintln!("Reading line {} as {reading}; pass {flag} if it is not.", table.head[0].line);
    }
    let column = read_column(&table, target, header, &options)?;
    if column.example_lines.is_empty() {
        return Err(format!(
            "{name}: column {} has no examples: type the output of a row or two, or pass --column",
            target + 1
        )
        .into());
    }
    let has_blanks = |other: &usize| table.head.iter().any(|record| record.is_blank(*other));
    if let Some(other) =
        (0..table.width).find(has_blanks).filter(|_| column.input_lines.is_empty() && args.table.column.is_none())
    {
        eprintln!(
            "The last column has no blanks to fill. Column {0} has: pass --column {0} if you meant that one.",
            other + 1
        );
    }
    let ranking = column.synthesizer.rank(9, None).map_err(|error| match error.example() {
        Some(example) => format!("{name}, line {}: {error}", column.example_lines[example]),
        None => format!("{name}: {error}"),
    })?;
    let program = &ranking.programs()[0].0;
    eprintln!("{}", program.describe());

    let mut destination = Destination::open(args.table.output.as_deref())?;
    let saved = args.save.as_deref().map(|path| Destination::open(Some(path))).transpose()?;
    let doubts = doubts(&table, target, &column, &ranking)?;
    Filler { table: &table, program, target, header, guard: column.guard }.write(&mut destination)?;
    if let Some(mut saved) = saved {
        saved.write(program.to_string().as_bytes())?;
        saved.finish()?;
    }
    destination.finish()?;
    eprint!("{doubts}");
    Ok(())
}

fn read_column(table: &Table, target: usize, header: bool, options: &Options) -> Result<Column> {
    let synthesizer = Synthesizer::with_options(options)?;
    let mut column =
        Column { synthesizer, example_lines: Vec::new(), input_lines: Vec::new(), guard: Guard::default() };
    let (mut records, mut record) = (table.records()?, Record::default());
    while records.read(&mut record)? {
        if record.line < table.first_line(header) || record.filled().next().is_none() {
            continue;
        }
        let (cells, output) = (table.inputs(&record, target)?, record.cell(target));
        let added = if !record.is_blank(target) && column.example_lines.len() < MAX_EXAMPLES {
            column.example_lines.push(record.line);
            column.guard.note_example(&output);
            column.synthesizer.add_example(&borrowed(&cells), &output)
        } else if record.is_blank(target)
            && column.input_lines.len() < MAX_INPUTS
            && records.reader.position < MAX_BYTES
        {
            column.input_lines.push(record.line);
            column.synthesizer.add_input(&borrowed(&cells))
        } else {
            Ok(())
        };
        added.map_err(|error| format!("{}, line {}: {error}", table.source.name, record.line))?;
    }
    Ok(column)
}

/// The first row is data if it and the next example bear each other out. Alone, it is data if a program that it
/// teaches depends on the row.
fn has_header(table: &Table, target: usize, options: &Options) -> Result<bool> {
    let examples: Vec<&Record> = table.head.iter().filter(|record| !record.is_blank(target)).take(6).collect();
    let teach = |from: &[&Record]| -> Result<Vec<nsps::Program>> {
        let mut synthesizer = Synthesizer::with_options(options)?;
        for record in &table.head {
            let cells = table.inputs(record, target)?;
            match from.iter().any(|example| example.line == record.line) {
                true => synthesizer.add_example(&borrowed(&cells), &record.cell(target))?,
                false => synthesizer.add_input(&borrowed(&cells))?,
            }
        }
        Ok(synthesizer
            .rank(8, None)
            .map_or(Vec::new(), |ranking| ranking.programs().iter().map(|ranked| ranked.0.clone()).collect()))
    };
    let output =
        |program: &nsps::Program, record: &Record| program.run(&borrowed(&table.inputs(record, target).ok()?)).ok()?;
    let predicts = |from: &[&Record], to: &[&Record]| -> Result<bool> {
        let fits = |program: &nsps::Program| {
            to.iter().any(|record| output(program, record).as_deref() == Some(&record.cell(target)))
        };
        Ok(teach(from)?.iter().any(fits))
    };
    match examples.split_at_checked(1) {
        _ if table.head[0].is_blank(target) => Ok(false),
        Some((first, [])) => {
            let (cells, typed) = (table.inputs(first[0], target)?, first[0].cell(target).to_lowercase());
            let mut words = typed.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            let copied = words
                .all(|word| word.chars().count() < 4 || cells.iter().any(|cell| cell.to_lowercase().contains(word)));
            let varies = |program: &nsps::Program| {
                table.head[1..].iter().any(|r| output(program, r).is_some_and(|o| o != first[0].cell(target)))
            };
            Ok(!(copied && teach(first)?.first().is_some_and(varies)))
        }
        Some((first, rest)) => Ok(!predicts(rest, first)? && !predicts(first, rest)?),
        None => Ok(false),
    }
}

/// The report of the rows worth checking.
fn doubts(table: &Table, target: usize, column: &Column, ranking: &Ranking) -> Result<String> {
    const STRONG: f64 = 0.2;
    let mut doubts = column.synthesizer.doubts(ranking, 5, None)?;
    doubts.truncate(doubts.partition_point(|doubt| doubt.score >= STRONG).max(1));
    let (mut records, mut record, mut lines) = (table.records()?, Record::default(), vec![String::new(); doubts.len()]);
    while lines.iter().any(String::is_empty) && records.read(&mut record)? {
        let Some(place) = doubts.iter().position(|doubt| column.input_lines[doubt.row] == record.line) else {
            continue;
        };
        let cells = table.inputs(&record, target)?;
        let outputs: Vec<_> =
            ranking.programs().iter().map(|(program, _)| program.run(&borrowed(&cells)).ok().flatten()).collect();
        let rival = outputs.iter().flatten().find(|other| Some(*other) != outputs[0].as_ref());
        let remark = match (&outputs[0], rival, doubts[place].reason) {
            (None, ..) => "has no output".into(),
            (Some(output), Some(rival), Reason::Disagreement) => format!("gives {output:?}, but could be {rival:?}"),
            (Some(output), _, Reason::Unusual) => format!("gives {output:?}, and looks unlike the examples"),
            (Some(output), ..) => format!("gives {output:?}, on which likely programs disagree"),
        };
        lines[place] = format!("  line {}: {:?} {remark}\n", record.line, cells.join(" | "));
    }
    Ok(if lines.is_empty() { String::new() } else { format!("Worth checking:\n{}", lines.concat()) })
}
