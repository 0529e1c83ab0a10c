//! `nsps run`: streams a table through a saved program.

use std::path::PathBuf;

use nsps::internal::AS_SHOWN;
use nsps::internal::Guard;
use nsps::internal::sheet::Layout;
use nsps::{Options, Program};

use crate::arguments::TableArgs;
use crate::choose::{self, Choice, first_row};
use crate::decode::Source;
use crate::destination::{Destination, check_distinct};
use crate::document::{self, Document, Origin};
use crate::output::{self, Form};
use crate::terminal::{self, say};
use crate::text_file::Extent;
use crate::{Result, report};

/// The table is found among so many rows of a text file. Later ones are taken to be its data, and are never held together.
const HELD: Extent = Extent { rows: 20_000, bytes: 16 << 20 };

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
    if args.table.targets() > 1 {
        return Err("a saved program fills one column: pass --column once".into());
    }
    let mut program = read_program(args)?;
    let extent = if program.needs_table() { Extent::WHOLE } else { HELD };
    let mut document = Document::open(&args.table, &Options::new(), program.columns() == 1, extent)?;
    let form = Form::of(&args.table, &document, false)?;
    let choice = match by_name(&document, &program, &args.table)? {
        Some(choice) => choice,
        None => by_place(&mut document, &mut program, &args.table)?,
    };
    let column = choice.columns[0];
    choose::settle(&mut document, &choice)?;
    document.sheet.apply(column, Some(&program), &[])?;
    let advice = if program.needs_table() { "; see --table" } else { "" };
    document.sheet.learn(None).map_err(|error| format!("{}: {error}{advice}", document.name))?;
    terminal::write(&report::on_the_tables(&document, &document.sheet.notes(column, 0, None)?)?);

    // Every example began with a program's leading constant.
    let (text, mut guard) = (program.to_string(), Guard::default());
    let tree = text.lines().last().unwrap_or_default().trim_start_matches("Except(").trim_start_matches("Concat([");
    guard.note_example(tree.strip_prefix("ConstStr(\"").unwrap_or_default());

    let mut destination = Destination::open(args.table.output.as_deref())?;
    output::write(&mut document, vec![(column, guard)], !args.table.no_formula_guard, form, &mut destination)?;
    // Windows does not replace a file that is open, and the output may be the table.
    drop(document);
    destination.finish()
}

/// The column with a name of the program's. Where a name repeats, so many come before it in both.
fn find(document: &Document, table: &Layout, program: &Program, index: usize) -> Option<u32> {
    let name = program.name(index)?;
    let earlier = (0..index).filter(|&other| program.name(other) == Some(name)).count();
    choose::named(document, table, name.trim_end_matches(AS_SHOWN)).get(earlier).copied()
}

/// `None` unless some table's header has every column that the program reads.
fn by_name(document: &Document, program: &Program, args: &TableArgs) -> Result<Option<Choice>> {
    let (tables, reads, columns) = (document.layouts()?, program.reads(), program.columns());
    let is_unnamed = reads.len() < columns && reads.iter().any(|&index| program.name(index).is_none());
    let has_the_names = |table: &&Layout| {
        let has = |index: usize| find(document, table, program, index).is_some();
        (0..columns).any(has) && reads.iter().all(|&index| has(index) || program.name(index).is_none())
    };
    let Some(table) = tables.iter().find(has_the_names).filter(|_| args.header() != Some(false) && !is_unnamed) else {
        return Ok(None);
    };
    let (next, own) = (choose::next_column(document, table), find(document, table, program, columns));
    // An output without a name goes into a last column without one.
    let unnamed = Some(next - 1)
        .filter(|&last| document.text(table.area.top, last).is_empty() && program.name(columns).is_none());
    let chosen = args.column.first().map(|wanted| choose::column(document, table, wanted)).transpose()?;
    let existing = args.at.first().map(|cell| cell.column).or(chosen).or(own).or(unnamed);
    Ok(Some(Choice {
        row: args.at.first().map_or(first_row(table), |cell| cell.row),
        columns: vec![existing.unwrap_or(next)],
        header: Some(true),
        new_name: existing.is_none().then(|| program.name(columns).unwrap_or("output").into()),
    }))
}

/// It takes the names off the program.
fn by_place(document: &mut Document, program: &mut Program, args: &TableArgs) -> Result<Choice> {
    let (reads, table) = (program.columns(), document.table()?);
    let missing: Vec<&str> = program.reads().into_iter().filter_map(|index| program.name(index)).collect();
    let columns = match &mut document.origin {
        Origin::Text(text) => {
            // Columns that are blank throughout still count.
            text.width = text.width.max(text.span.min(reads + 1));
            0..text.width as u32
        }
        Origin::Book(_) => table.area.columns(),
    };
    let (name, width) = (&document.name, columns.len());
    let target = match (width.checked_sub(reads), args.at.first(), args.column.first()) {
        (_, Some(cell), _) => cell.column,
        (Some(0), _, None) => columns.end,
        (Some(1), _, None) => columns.end - 1,
        (Some(1), _, Some(wanted)) => choose::column(document, &table, wanted)?,
        _ => {
            let names = if missing.is_empty() {
                String::new()
            } else {
                format!(", and its header does not name all of {missing:?}")
            };
            return Err(format!(
                "{name} has {width} column(s), but the program reads {reads} and fills one more{names}{}",
                document.hint()
            )
            .into());
        }
    };
    match missing.is_empty() {
        true => say!("The program has no names for its columns, so it reads them by their place."),
        false => say!("{name} has no header that names all of {missing:?}, so its columns are read by their place."),
    }
    let new_name = (target == columns.end).then(|| program.name(reads).unwrap_or("output").to_owned());
    let bare =
        |index: usize| if program.name(index).is_some_and(|name| name.ends_with(AS_SHOWN)) { AS_SHOWN } else { "" };
    *program = program.with_names(&Vec::from_iter((0..reads).map(bare)), "")?;
    Ok(Choice {
        row: args.at.first().map_or(first_row(&table), |cell| cell.row),
        columns: vec![target],
        header: args.header(),
        new_name,
    })
}

fn read_program(args: &Args) -> Result<Program> {
    const ENOUGH_TO_REFUSE: usize = 32 << 20;
    let (name, file, _) = document::open(&args.program)?;
    let (source, mut text) = (Source::of(name, file, None)?, String::new());
    let mut reader = source.reader()?;
    while let Some(chunk) = reader.chunk()?.filter(|_| text.len() < ENOUGH_TO_REFUSE) {
        text.push_str(chunk);
    }
    text.parse().map_err(|error| format!("{}: {error}", source.name).into())
}
