//! `nsps fill`: learns from a column's filled cells, and completes it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use nsps::{Device, Model, Options, Program, Standing};

use crate::column::{Column, Reading};
use crate::destination::{Destination, check_distinct};
use crate::layout::{Table, TableArgs, Wiring, is_any_name};
use crate::others::{self, Other};
use crate::output::{Filler, Form, Job};
use crate::terminal::{self, say};
use crate::{Result, ask, header, inputs, report};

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

/// A table whose layout is settled, and how its columns are to be learned.
struct Lesson<'a> {
    args: &'a Args,
    reading: Reading<'a>,
    others: Vec<Other>,
    options: Options,
}

pub fn fill(args: &Args) -> Result<()> {
    check_paths(args)?;
    let mut table = Table::open(&args.table, args.tells_examples())?;
    if table.width < 2 && !args.tells_examples() {
        let advice = if table.hint.is_empty() {
            ": add another, and type an example or two in it, or pass --example"
        } else {
            &table.hint
        };
        return Err(format!("{} has only one column{advice}", table.source.name).into());
    }
    let form = Form::of(&args.table, &table)?;
    table.header = table.header.or(is_any_name(&args.input).then_some(true));
    let mut options = Options::new().timeout(Duration::from_millis(args.timeout));
    if let Some(path) = &args.model {
        options = options.model(&Model::load(path, Device::Cpu)?);
    }
    let wirings = wirings(args, &mut table)?;
    let header = header::settle(&mut table, &wirings[0], &options)?;
    let reading = Reading { table: &table, header, blank: args.blank.as_deref(), given: &args.example };
    let lesson = Lesson { args, reading, others: others::read(&args.table, &table)?, options };
    let (mut jobs, mut doubts, mut refusals) = (Vec::new(), String::new(), Vec::new());
    for wiring in wirings {
        jobs.push(lesson.learn(wiring, &mut doubts, &mut refusals)?);
    }

    let mut destination = Destination::open(args.table.output.as_deref())?;
    let saves = args.save.iter().map(|path| Destination::open(Some(path))).collect::<Result<Vec<_>>>()?;
    let (blank, guards) = (args.blank.as_deref(), !args.table.no_formula_guard);
    Filler { table: &table, jobs: &jobs, header, blank, guards }.write(form, &mut destination)?;
    for (mut saved, job) in saves.into_iter().zip(&jobs) {
        saved.write(job.program.to_string().as_bytes())?;
        saved.finish()?;
    }
    // Windows does not replace a file that is open, and the output may be the table.
    drop(table);
    destination.finish()?;
    terminal::write(&doubts);
    refusals.into_iter().next().map_or(Ok(()), |refusal| Err(format!("the table is filled, but {refusal}").into()))
}

fn check_paths(args: &Args) -> Result<()> {
    if !args.save.is_empty() && args.save.len() != args.table.column.len().max(1) {
        return Err("pass --save once for each column that is filled, in the same order".into());
    }
    if args.table.column.len() > 1 && args.tells_examples() {
        return Err("--example and --ask fill one column: pass --column once".into());
    }
    for (index, save) in args.save.iter().enumerate() {
        check_distinct(Some(save), Some(&args.table.file), "the saved program and the table")?;
        check_distinct(Some(save), args.table.output.as_deref(), "the saved program and the output")?;
        args.save[..index].iter().try_for_each(|other| check_distinct(Some(save), Some(other), "saved programs"))?;
    }
    Ok(())
}

/// The columns to fill. Where examples are told, a name that the table lacks, or a last column that is full, adds one.
fn targets(args: &Args, table: &mut Table) -> Result<Vec<usize>> {
    let last = table.width - 1;
    let is_new = match args.table.column.first() {
        Some(name) => {
            table.named(name).is_empty()
                && name.parse().ok().is_none_or(|number: usize| number == table.head[0].width() + 1)
        }
        None => last == 0 || table.head.iter().all(|record| !record.is_blank(last)),
    };
    match &args.table.column[..] {
        _ if is_new && args.tells_examples() => Ok(vec![table.new_column()]),
        [] => Ok(vec![last]),
        given => given.iter().map(|flag| table.column(flag)).collect(),
    }
}

/// One for each column to fill. A column that may not be read keeps its place, and is blank.
fn wirings(args: &Args, table: &mut Table) -> Result<Vec<Wiring>> {
    let targets = targets(args, table)?;
    let chosen = args.input.iter().map(|flag| table.column(flag)).collect::<Result<Vec<usize>>>()?;
    let mut wirings = Vec::new();
    for (index, &target) in targets.iter().enumerate() {
        if targets[..index].contains(&target) || chosen.contains(&target) {
            return Err(format!("column {} is given twice, to be filled or read", target + 1).into());
        }
        let mut wiring = Wiring::by_place(table, target);
        for input in &mut wiring.inputs {
            input.take_if(|column| targets.contains(column) || !chosen.is_empty() && !chosen.contains(column));
        }
        if wiring.inputs.iter().all(Option::is_none) {
            return Err("no column is left to read".into());
        }
        wirings.push(wiring);
    }
    Ok(wirings)
}

impl Lesson<'_> {
    /// Says what it learned, and adds to what is said once the table is written.
    fn learn(&self, wiring: Wiring, doubts: &mut String, refusals: &mut Vec<String>) -> Result<Job> {
        let (args, Reading { table, header, .. }) = (self.args, self.reading);
        let column = self.learned_column(wiring)?;
        let (program, confidence) = (column.filler.program(), column.filler.confidence());
        let label = |column: usize| table.label(column, header);
        let heading =
            if args.table.column.len() > 1 { format!("{}: ", label(column.wiring.target)) } else { String::new() };
        say!("{heading}{}", named(&program, &column.wiring, label)?.describe());
        say!("Confidence: {}.", report::confidence(confidence));
        if !matches!(column.filler.standing(), Standing::Trusted | Standing::NeedsAnAnswer) {
            say!("{}", column.filler.advice());
        }
        terminal::write(&report::slips(&column)?);
        let own = report::doubts(&column)?;
        *doubts += &if own.is_empty() { own } else { heading + &own };
        if confidence < args.min_confidence {
            terminal::write(doubts);
            let (name, least) = (&table.source.name, args.min_confidence);
            return Err(format!(
                "{name}: the confidence is below {least}, so nothing was written: type another example"
            )
            .into());
        }
        if args.formula {
            match report::formula(table, &column, &self.others) {
                Ok(line) => say!("{line}"),
                Err(error) => refusals.push(error.to_string()),
            }
        }
        self.job(column)
    }

    fn learned_column(&self, mut wiring: Wiring) -> Result<Column> {
        let (args, Reading { table, header, .. }) = (self.args, self.reading);
        let (name, label) = (&table.source.name, table.label(wiring.target, header));
        if args.input.is_empty() {
            for column in inputs::drop_unfinished(table, &mut wiring, header)? {
                let label = table.label(column, header);
                say!("Not reading {label}, which is blank where it would be needed; pass --input to choose.");
            }
        }
        let mut column = Column::read(self.reading, wiring, &self.options)?;
        column.filler.set_name(&self.header_of(column.wiring.target))?;
        if !column.is_open.contains(&true) {
            self.explain_no_blanks(&label);
        }
        // A saved program may go to a host that runs single rows, so it reads more only if that was asked for.
        let may_read_more = args.save.is_empty() || args.other_rows || !self.others.is_empty();
        column.filler.allow_context(may_read_more && column.rows.is_whole);
        if !column.rows.is_whole && (args.other_rows || !self.others.is_empty()) {
            say!(
                "{name} is too long for rules that read other rows or tables: learn on a part of it, and use `nsps run`."
            );
        }
        for other in &self.others {
            column.filler.add_table(&other.name, &other.rows.table)?;
        }
        column.filler.learn(None).map_err(|error| format!("{name}: {error}"))?;
        if args.ask {
            ask::interview(&mut column, self.reading, &mut *ask::keyboard(args.table.file == Path::new("-"))?)?;
        }
        if column.filler.typed_rows().is_empty() {
            return Err(
                format!("{name}: {label} has no examples: type the output of a row or two, or pass --column").into()
            );
        }
        Ok(column)
    }

    /// What the header calls a column, or will call a new one. Empty if there is none.
    fn header_of(&self, column: usize) -> String {
        let head = &self.reading.table.head[0];
        match self.args.table.column.first().filter(|name| name.parse::<usize>().is_err()) {
            Some(name) if column >= head.width() => name.clone(),
            _ if self.reading.header => head.cell(column).trim().to_owned(),
            _ => String::new(),
        }
    }

    fn job(&self, column: Column) -> Result<Job> {
        let header = self.reading.header;
        let Column { wiring, filler, rows, told, guard, .. } = column;
        let in_header = |column: usize| self.header_of(column);
        let program = if header { named(&filler.program(), &wiring, in_header)? } else { filler.program() };
        let computed = if program.needs_table() {
            rows.lines.into_iter().zip(filler.outputs()?).collect()
        } else {
            BTreeMap::new()
        };
        Ok(Job { program, wiring, guard, told, computed })
    }

    fn explain_no_blanks(&self, label: &str) {
        let table = self.reading.table;
        let has_blanks = |other: &usize| table.head.iter().any(|record| record.is_blank(*other));
        if let Some(other) = (0..table.width).find(has_blanks).filter(|_| self.args.table.column.is_empty()) {
            say!(
                "The last column has no blanks to fill. Column {0} has: pass --column {0} if you meant that one.",
                other + 1
            );
        }
        say!(
            "Every cell of {label} is filled, so all are examples. To fill it again after a correction, clear the cells that you did not type."
        );
    }
}

fn named(program: &Program, wiring: &Wiring, name: impl Fn(usize) -> String) -> Result<Program> {
    let names: Vec<String> = wiring.inputs.iter().map(|column| column.map(&name).unwrap_or_default()).collect();
    Ok(program.with_names(&names.iter().map(String::as_str).collect::<Vec<_>>(), &name(wiring.target))?)
}
