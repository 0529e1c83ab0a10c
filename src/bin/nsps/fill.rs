//! `nsps fill`: learns from a column's filled cells, and completes it.

use std::path::PathBuf;
use std::time::Duration;

use nsps::{Device, Model, Options, Synthesizer};

use crate::column::read_column;
use crate::layout::{Table, TableArgs, borrowed};
use crate::output::{Destination, Filler, check_distinct};
use crate::records::Record;
use crate::{Result, report};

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
    /// Fail, and write nothing, if the chance that every row is right is below this, from 0 to 1
    #[arg(long, value_name = "CHANCE", value_parser = chance, default_value_t = 0.0)]
    min_confidence: f64,
}

fn chance(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or("a chance is a number from 0 to 1")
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
    if column.examples.is_empty() {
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
        Some(example) => format!("{name}, line {}: {error}", column.examples[example].0),
        None => format!("{name}: {error}"),
    })?;
    let program = &ranking.programs()[0].0;
    eprintln!("{}", program.describe());
    eprintln!("Confidence: {}.", report::confidence(&ranking));
    eprint!("{}", report::slips(&column, &ranking));
    let doubts = report::doubts(&table, target, &column, &ranking)?;
    if ranking.confidence() < args.min_confidence {
        eprint!("{doubts}");
        return Err(format!(
            "{name}: the confidence is below {}, so nothing was written: type another example",
            args.min_confidence
        )
        .into());
    }

    let mut destination = Destination::open(args.table.output.as_deref())?;
    let saved = args.save.as_deref().map(|path| Destination::open(Some(path))).transpose()?;
    Filler { table: &table, program, target, header, guard: column.guard }.write(&mut destination)?;
    if let Some(mut saved) = saved {
        saved.write(program.to_string().as_bytes())?;
        saved.finish()?;
    }
    destination.finish()?;
    eprint!("{doubts}");
    Ok(())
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
