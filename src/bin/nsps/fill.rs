//! `nsps fill`: learns from a column's filled cells, and completes it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use nsps::internal::Guard;
use nsps::internal::sheet;
use nsps::{Area, Cell, Device, FormulaForm, Model, Options, Standing, Value};

use crate::arguments::{TableArgs, is_any_name};
use crate::destination::{Destination, check_distinct};
use crate::document::{Document, Origin, label};
use crate::output::{self, Form};
use crate::terminal::{self, say};
use crate::text_file::Extent;
use crate::{Result, ask, choose, live, report};

/// Rows past these are filled like the others, but do not inform the program.
const LEARNED: Extent = Extent { rows: 1 << 20, bytes: 128 << 20 };

/// Complete the partly filled columns of a table
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// A column to read, by its header or its number; repeat it for several [default: all the others that are filled]
    #[arg(short, long, value_name = "COLUMN")]
    input: Vec<String>,
    /// The output of the row on a line of the file, counted from 1; with it, --column may name a new column
    #[arg(short, long, value_name = "LINE=TEXT", value_parser = example)]
    example: Vec<(u64, String)>,
    /// Ask about rows until the column can be trusted; with it, --column may name a new column
    #[arg(long)]
    ask: bool,
    /// A cell that holds just this text says that its row should be blank
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    blank: Option<String>,
    /// Keep the program in this file, for `nsps run`; repeat it for each column that is filled
    #[arg(long, value_name = "PROGRAM")]
    save: Vec<PathBuf>,
    /// Let a saved program read other rows, as it may with --table; it then runs only on whole tables
    #[arg(long)]
    other_rows: bool,
    /// Also give a spreadsheet formula that fills the column
    #[arg(long)]
    formula: bool,
    /// With -o FILE.xlsx, the filled cells hold the formula, with its computed value
    #[arg(long)]
    live: bool,
    /// Fail, and write nothing, if the chance that every row is right is below this, from 0 to 1
    #[arg(long, value_name = "CHANCE", value_parser = chance, default_value_t = 0.0)]
    min_confidence: f64,
    /// How long the search may take
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 2000)]
    timeout: u64,
    /// Weights to use in place of the embedded ones
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

fn chance(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or("a chance is a number from 0 to 1")
}

fn example(text: &str) -> std::result::Result<(u64, String), &'static str> {
    let parts = text.split_once('=').and_then(|(line, output)| Some((line.trim().parse().ok()?, output.to_owned())));
    parts.ok_or("an example is a line's number, an equals sign and its output, such as 2=Smith")
}

impl Args {
    /// Whether examples may come from elsewhere than the table.
    fn tells_examples(&self) -> bool {
        self.ask || !self.example.is_empty()
    }
}

pub fn fill(args: &Args) -> Result<()> {
    check_paths(args)?;
    let mut options = Options::new().timeout(Duration::from_millis(args.timeout));
    if let Some(path) = &args.model {
        options = options.model(&Model::load(path, Device::Cpu)?);
    }
    let mut document = Document::open(&args.table, &options, args.tells_examples(), LEARNED)?;
    let form = Form::of(&args.table, &document, args.live)?;
    if args.live && form == Form::Text {
        return Err("--live writes formulas, which only a workbook can hold: pass -o FILE.xlsx".into());
    }
    let columns = set_up(args, &mut document)?;
    if args.live {
        live::enter_values(&mut document)?;
    }
    let keyboard = |text: &str, row: u32| typed(args, form, text, row, columns[0]);
    tell_examples(args, &mut document, &columns, &keyboard)?;
    document.sheet.learn(None).map_err(|error| format!("{}: {error}", document.name))?;
    if args.ask {
        ask::interview(&mut document, columns[0], &keyboard, &mut *ask::keyboard(args.table.file == Path::new("-"))?)?;
    }
    let (mut doubts, mut refusals) = (String::new(), Vec::new());
    for &column in &columns {
        describe(args, &document, column, &mut doubts, &mut refusals)?;
    }

    for &column in columns.iter().filter(|_| args.live) {
        refusals.extend(live::tell_formulas(&mut document, column, form).err().map(|error| error.to_string()));
    }

    let mut destination = Destination::open(args.table.output.as_deref())?;
    let saves = args.save.iter().map(|path| Destination::open(Some(path))).collect::<Result<Vec<_>>>()?;
    let guards: Vec<(u32, Guard)> = columns.iter().map(|&column| (column, Guard::default())).collect();
    output::write(&mut document, guards, !args.table.no_formula_guard, form, &mut destination)?;
    for (mut saved, &column) in saves.into_iter().zip(&columns) {
        saved.write(document.sheet.program(column)?.ok_or("there is no program to save")?.to_string().as_bytes())?;
        saved.finish()?;
    }
    // Windows does not replace a file that is open, and the output may be the table.
    drop(document);
    destination.finish()?;
    terminal::write(&doubts);
    refusals.into_iter().next().map_or(Ok(()), |refusal| Err(format!("the table is filled, but {refusal}").into()))
}

fn check_paths(args: &Args) -> Result<()> {
    if !args.save.is_empty() && args.save.len() != args.table.targets() {
        return Err("pass --save once for each column that is filled, in the same order".into());
    }
    if args.table.targets() > 1 && args.tells_examples() {
        return Err("--example and --ask fill one column: pass --column once".into());
    }
    check_distinct(args.table.output.as_deref(), args.model.as_deref(), "the output and the model")?;
    for (index, save) in args.save.iter().enumerate() {
        check_distinct(Some(save), Some(&args.table.file), "the saved program and the table")?;
        check_distinct(Some(save), args.table.output.as_deref(), "the saved program and the output")?;
        check_distinct(Some(save), args.model.as_deref(), "the saved program and the model")?;
        args.table.tables().try_for_each(|(_, other)| {
            check_distinct(Some(save), Some(other), "the saved program and another table")
        })?;
        args.save[..index].iter().try_for_each(|other| check_distinct(Some(save), Some(other), "saved programs"))?;
    }
    Ok(())
}

/// Adds the columns to fill, and says what each may read.
fn set_up(args: &Args, document: &mut Document) -> Result<Vec<u32>> {
    let (first, last) =
        document.cells(Area::ALL).fold((u32::MAX, 0), |(first, _), cell| (first.min(cell.column), cell.column));
    if first == last && !args.tells_examples() {
        let advice = Some(document.hint()).filter(|hint| !hint.is_empty());
        let advice = advice.unwrap_or(": add another, and type an example or two in it, or pass --example");
        return Err(format!("{} has only one column{advice}", document.name).into());
    }
    let mut choice = choose::choose(document, &args.table, args.tells_examples(), !args.save.is_empty())?;
    choice.header = choice.header.or(is_any_name(&args.input).then_some(true));
    let mut is_whole = true;
    if let Origin::Text(text) = &mut document.origin {
        is_whole = text.is_whole;
        let is_told = |line: u64| args.example.iter().any(|(told, _)| *told == line);
        text.load_later_examples(&mut document.sheet, &document.grid, &choice.columns, is_told)?;
    }
    // A saved program may go to a host that runs single rows, so it reads more only if that was asked for.
    let has_tables =
        args.table.tables().next().is_some() || matches!(&document.origin, Origin::Book(book) if book.tabs.len() > 1);
    sheet::allow_context(&mut document.sheet, is_whole && (args.save.is_empty() || args.other_rows || has_tables));
    if !is_whole && (args.other_rows || has_tables) {
        say!(
            "{} is too long for rules that read other rows or tables: learn on a part of it, and use `nsps run`.",
            document.name
        );
    }
    choose::settle(document, &choice)?;

    let table = document.table()?;
    let mut chosen =
        args.input.iter().map(|flag| choose::column(document, &table, flag)).collect::<Result<Vec<u32>>>()?;
    if let Some(column) = chosen.iter().find(|column| choice.columns.contains(column)) {
        return Err(format!("column {} is given twice, to be filled or read", column + 1).into());
    } else if table.area.columns().len() == choice.columns.len() {
        return Err("no column is left to read".into());
    } else if chosen.is_empty() && args.save.len() > 1 {
        // Each saved program must run without the others.
        chosen = table.area.columns().filter(|column| !choice.columns.contains(column)).collect();
    }
    for &column in &choice.columns {
        document.sheet.choose_columns(column, &chosen)?;
    }
    Ok(choice.columns)
}

/// The cell for a text that was typed. In a workbook, it is a number or a date if it is written as one is read.
fn typed(args: &Args, form: Form, text: &str, row: u32, column: u32) -> Cell<'static> {
    let text = if args.blank.as_deref() == Some(text.trim()) { "" } else { text };
    match form {
        Form::SameWorkbook { .. } | Form::LiveWorkbook if !text.is_empty() => {
            let (value, format) = sheet::entered(text, form == Form::SameWorkbook { is_1904: true });
            Cell::new(row, column, value).with_format(format)
        }
        _ => Cell::text(row, column, text.to_owned()),
    }
}

/// Those of `--example`, and the cells that `--blank` marks.
fn tell_examples(
    args: &Args,
    document: &mut Document,
    columns: &[u32],
    typed: &impl Fn(&str, u32) -> Cell<'static>,
) -> Result<()> {
    let (table, mut cells) = (document.table()?, Vec::new());
    let is_data = |row: &u32| table.rows.binary_search(row).is_ok();
    for &column in columns.iter().filter(|_| args.blank.is_some()) {
        let is_marked =
            |cell: &Cell| matches!(&cell.value, Value::Text(text) if args.blank.as_deref() == Some(text.trim()));
        let marked = document.cells(Area::new(table.area.rows(), column..column + 1)).filter(is_marked);
        cells.extend(marked.map(|cell| cell.row).filter(is_data).map(|row| Cell::text(row, column, "")));
    }
    for (line, text) in &args.example {
        let row = document
            .row(*line)
            .filter(is_data)
            .ok_or_else(|| format!("{}: no row of data begins on line {line}", document.name))?;
        cells.push(typed(text, row));
    }
    document.tell(cells)
}

/// Says what was learned for a column, and adds to what is said once the table is written.
fn describe(
    args: &Args,
    document: &Document,
    column: u32,
    doubts: &mut String,
    refusals: &mut Vec<String>,
) -> Result<()> {
    let (table, own) = (document.table()?, document.sheet.report(column)?);
    let (name, label) = (&document.name, label(&table, column));
    let remarks = report::Remarks::of(document, column)?;
    terminal::write(&remarks.on_the_tables);
    if own.examples == 0 {
        return Err(format!(
            "{name}: {label} has no examples: type the output of a row or two, or pass --column{}",
            document.hint()
        )
        .into());
    } else if !remarks.has_open_rows {
        say!(
            "Every cell of {label} is filled, so all are examples. To fill it again after a correction, clear the cells that you did not type."
        );
    }
    let heading = if args.table.targets() > 1 { format!("{label}: ") } else { String::new() };
    say!("{heading}{}", own.description);
    say!("Confidence: {}.", report::confidence(own.confidence));
    if !matches!(own.standing, Standing::Trusted | Standing::NeedsAnAnswer) {
        say!("{}", own.advice);
    }
    terminal::write(&remarks.slips);
    *doubts += &if remarks.doubts.is_empty() { remarks.doubts } else { heading + &remarks.doubts };
    if own.confidence < args.min_confidence {
        terminal::write(doubts);
        let least = args.min_confidence;
        return Err(
            format!("{name}: the confidence is below {least}, so nothing was written: type another example").into()
        );
    }
    if args.formula {
        let is_a_text_file = matches!(document.origin, Origin::Text(_)) && !args.live;
        match sheet::formula(
            &document.sheet,
            column,
            if is_a_text_file { FormulaForm::ForATextFile } else { FormulaForm::Typed },
        ) {
            Ok((row, formula)) => say!("Formula for {}: {formula}", nsps::internal::name_of(row, column)),
            Err(error) => refusals.push(error.to_string()),
        }
    }
    Ok(())
}
