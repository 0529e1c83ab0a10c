//! `nsps run`: streams a table through a saved program.

use std::collections::BTreeMap;
use std::path::PathBuf;

use nsps::Program;

use crate::destination::{Destination, check_distinct};
use crate::guard::Guard;
use crate::layout::{Table, TableArgs, Wiring};
use crate::output::{Filler, Form, Job};
use crate::rows::Rows;
use crate::terminal::say;
use crate::{Result, header, input, others};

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
    let form = Form::of(&args.table, &table)?;
    let chosen = match &args.table.column[..] {
        [] => None,
        [column] => Some(column.as_str()),
        _ => return Err("a saved program fills one column: pass --column once".into()),
    };
    let (wiring, header) = match by_name(&mut table, &program, chosen)? {
        Some(wiring) => (wiring, true),
        None => by_place(&mut table, &program, chosen)?,
    };

    let mut guard = Guard::default();
    table.head.iter().skip(header.into()).for_each(|record| guard.note_example(&record.cell(wiring.target)));
    // Every example began with a program's leading constant.
    let text = program.to_string();
    let tree = text.lines().last().unwrap_or_default().trim_start_matches("Except(").trim_start_matches("Concat([");
    guard.note_example(tree.strip_prefix("ConstStr(\"").unwrap_or_default());

    let computed =
        if program.needs_table() { computed(&program, &table, &wiring, header, args)? } else { BTreeMap::new() };
    let mut destination = Destination::open(args.table.output.as_deref())?;
    let (jobs, guards) =
        (&[Job { program, wiring, guard, told: BTreeMap::new(), computed }], !args.table.no_formula_guard);
    Filler { table: &table, jobs, header, blank: None, guards }.write(form, &mut destination)?;
    // Windows does not replace a file that is open, and the output may be the table.
    drop(table);
    destination.finish()
}

/// The output of each line, for a program that needs whole tables in memory.
fn computed(
    program: &Program,
    table: &Table,
    wiring: &Wiring,
    header: bool,
    args: &Args,
) -> Result<BTreeMap<u64, Option<String>>> {
    let names: Vec<String> =
        (0..program.columns()).map(|index| program.name(index).unwrap_or_default().to_owned()).collect();
    let (rows, others) =
        (Rows::read(table, wiring, &names, header, |_, _, _| Ok(true))?, others::read(&args.table, table)?);
    let named: Vec<_> = others.iter().map(|other| (other.name.as_str(), &other.rows.table)).collect();
    let outputs = program.run_table(&rows.table, &named, None).map_err(|error| format!("{error}; see --table"))?;
    Ok(rows.lines.into_iter().zip(outputs).collect())
}

/// The column with a name of the program's. Where a name repeats, so many come before it in both.
fn find(table: &Table, program: &Program, index: usize) -> Option<usize> {
    let name = program.name(index)?;
    let earlier = (0..index).filter(|&other| program.name(other) == Some(name)).count();
    table.named(name).get(earlier).copied()
}

/// `None` unless the table's header has every column that the program reads.
fn by_name(table: &mut Table, program: &Program, chosen: Option<&str>) -> Result<Option<Wiring>> {
    // A header with just one name looks like a title.
    let is_name = |text: &str| (0..program.columns()).any(|index| program.name(index) == Some(text.trim()));
    if table.header != Some(false)
        && table.loose.last().is_some_and(|above| above.filled().any(|column| is_name(&above.cell(column))))
    {
        table.head.splice(..0, table.loose.pop());
    }
    let inputs: Vec<Option<usize>> = (0..program.columns()).map(|index| find(table, program, index)).collect();
    let is_missing = |index: usize| inputs[index].is_none() && program.name(index).is_some();
    let reads = program.reads();
    let is_unnamed = reads.len() < program.columns() && reads.iter().any(|&index| program.name(index).is_none());
    if table.header == Some(false)
        || inputs.iter().all(Option::is_none)
        || is_unnamed
        || reads.into_iter().any(is_missing)
    {
        return Ok(None);
    }
    let (last, own) = (table.head[0].width() - 1, find(table, program, program.columns()));
    // An output without a name goes into a last column without one.
    let unnamed = Some(last).filter(|&last| table.head[0].is_blank(last) && program.name(program.columns()).is_none());
    let existing = chosen.map(|column| table.column(column)).transpose()?.or(own).or(unnamed);
    Ok(Some(Wiring { inputs, target: existing.unwrap_or(table.new_column()) }))
}

/// With whether the table has a header.
fn by_place(table: &mut Table, program: &Program, chosen: Option<&str>) -> Result<(Wiring, bool)> {
    let reads = program.columns();
    let missing: Vec<&str> = program.reads().into_iter().filter_map(|index| program.name(index)).collect();
    // Columns that are blank throughout still count.
    table.width = table.width.max(table.head[0].width().min(reads + 1));
    let (name, width) = (&table.source.name, table.width);
    let target = match (width.checked_sub(reads), chosen) {
        (Some(0), None) => reads,
        (Some(1), None) => width - 1,
        (Some(1), Some(column)) => table.column(column)?,
        _ => {
            let names = if missing.is_empty() {
                String::new()
            } else {
                format!(", and its header does not name all of {missing:?}")
            };
            let hint = &table.hint;
            return Err(format!(
                "{name} has {width} column(s), but the program reads {reads} and fills one more{names}{hint}"
            )
            .into());
        }
    };
    match missing.is_empty() {
        true => say!("The program has no names for its columns, so it reads them by their place."),
        false => {
            say!("{name} has no header that names all of {missing:?}, so its columns are read by their place.")
        }
    }
    let wiring = Wiring::by_place(table, target);
    // A header cell that is already filled stays as it is, so a guess matters only where it is blank.
    let (first, rest) = (&table.head[0], &table.head[1..]);
    let handles = |record| wiring.output(program, record).is_some();
    let is_odd = || rest.len() > 1 && !handles(first) && rest.iter().any(handles) || header::stands_out(first, rest);
    let header =
        table.header.or(header::by_digits(table, first, rest)).unwrap_or_else(|| !first.is_blank(target) || is_odd());
    if table.header.is_none() && first.is_blank(target) {
        header::announce(table, header);
    }
    Ok((wiring, header))
}

fn read_program(args: &Args) -> Result<Program> {
    const ENOUGH_TO_REFUSE: usize = 32 << 20;
    let (source, mut text) = (input::open(&args.program, None, None)?.0, String::new());
    let mut reader = source.reader()?;
    while let Some(chunk) = reader.chunk()?.filter(|_| text.len() < ENOUGH_TO_REFUSE) {
        text.push_str(chunk);
    }
    text.parse().map_err(|error| format!("{}: {error}", source.name).into())
}
