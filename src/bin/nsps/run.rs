//! `nsps run`: streams a table through a saved program.

use std::path::PathBuf;

use nsps::Program;

use crate::Result;
use crate::decode::Source;
use crate::formula::Guard;
use crate::layout::{Table, TableArgs, borrowed};
use crate::output::{Destination, Filler, check_distinct};

/// Run a saved program over a file of any size: it fills the blanks of its column, or adds that column
#[derive(clap::Args)]
pub struct Args {
    /// A file that `nsps fill --save` wrote
    program: PathBuf,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: &Args) -> Result<()> {
    check_distinct(Some(&args.program), args.table.output.as_deref(), "the program and the output")?;
    let program = read_program(args)?;
    let mut table = Table::open(&args.table, program.columns() == 1)?;
    let (name, reads) = (&table.source.name, program.columns());
    // Columns that are blank throughout still count.
    table.width = table.width.max(table.head[0].width().min(reads + 1));
    let target = match (table.width.checked_sub(reads), &args.table.column) {
        (Some(0), None) => reads,
        (Some(1), column) => table.target(column.as_deref())?,
        _ => {
            return Err(format!(
                "{name} has {} column(s), but the program reads {reads} and fills one more",
                table.width
            )
            .into());
        }
    };
    // A header cell that is already filled stays as it is, so a guess matters only where it is blank.
    let header = table
        .header
        .or(table.header_by_digits())
        .unwrap_or_else(|| !table.head[0].is_blank(target) || stands_out(&table, &program, target));
    if table.header.is_none() && table.head[0].is_blank(target) {
        let (reading, flag) = if header { ("the header", "--no-header") } else { ("data", "--header") };
        eprintln!("Reading line {} as {reading}; pass {flag} if it is not.", table.head[0].line);
    }

    let mut guard = Guard::default();
    table.head.iter().skip(header.into()).for_each(|record| guard.note_example(&record.cell(target)));
    // Every example began with a program's leading constant.
    let text = program.to_string();
    let lead = text.lines().nth(1).and_then(|tree| tree.trim_start_matches("Concat([").strip_prefix("ConstStr(\""));
    guard.note_example(lead.unwrap_or_default());

    let mut destination = Destination::open(args.table.output.as_deref())?;
    Filler { table: &table, program: &program, target, header, guard }.write(&mut destination)?;
    destination.finish()
}

fn read_program(args: &Args) -> Result<Program> {
    const ENOUGH_TO_REFUSE: usize = 32 << 20;
    let (source, mut text) = (Source::open(&args.program, None)?, String::new());
    let mut reader = source.reader()?;
    while let Some(chunk) = reader.chunk()?.filter(|_| text.len() < ENOUGH_TO_REFUSE) {
        text.push_str(chunk);
    }
    text.parse().map_err(|error| format!("{}: {error}", source.name).into())
}

/// Whether the first row is unlike all the others: the program cannot handle it, or a cell has a pattern of capitals,
/// small letters and marks that no other has.
fn stands_out(table: &Table, program: &Program, target: usize) -> bool {
    let handles =
        |record| table.inputs(record, target).is_ok_and(|cells| matches!(program.run(&borrowed(&cells)), Ok(Some(_))));
    let pattern = |cell: &str| {
        let mut kinds: Vec<char> = cell
            .chars()
            .map(|c| {
                if c.is_uppercase() {
                    'A'
                } else if c.is_alphanumeric() {
                    'a'
                } else {
                    c
                }
            })
            .collect();
        kinds.dedup();
        kinds
    };
    let (first, rest) = (&table.head[0], &table.head[1..]);
    let unlike =
        |column: usize| rest.iter().all(|record| pattern(&record.cell(column)) != pattern(&first.cell(column)));
    rest.len() > 1 && (!handles(first) && rest.iter().any(handles) || first.filled().any(unlike))
}
