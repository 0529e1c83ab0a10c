//! `nsps fill`: learns from a column's filled cells, and completes it.

use std::path::PathBuf;
use std::time::Duration;

use nsps::{Device, Model, Options, Program};

use crate::column::Column;
use crate::destination::{Destination, check_distinct};
use crate::layout::{Table, TableArgs, Wiring, is_any_name};
use crate::output::{Filler, Job, check_kind};
use crate::terminal::say;
use crate::{Result, header, inputs, report};

/// The programs among which a doubtful row's other output is looked for.
const RIVALS: usize = 9;

/// Complete the partly filled columns of a CSV or TSV file
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// A column to read, by its header or its number; repeat it for several [default: all the others that are filled]
    #[arg(short, long, value_name = "COLUMN")]
    input: Vec<String>,
    /// A cell that holds just this text says that its row should be blank
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    blank: Option<String>,
    /// Keep the program in this file, for `nsps run`; repeat it for each column that is filled
    #[arg(long, value_name = "PROGRAM")]
    save: Vec<PathBuf>,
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

/// A table whose layout is settled, and how its columns are to be learned.
struct Lesson<'a> {
    args: &'a Args,
    table: &'a Table,
    header: bool,
    options: Options,
}

pub fn fill(args: &Args) -> Result<()> {
    check_paths(args)?;
    let mut table = Table::open(&args.table, false)?;
    if table.width < 2 {
        let advice = if table.delimiter_hint.is_empty() {
            ": add another, and type an example or two in it"
        } else {
            &table.delimiter_hint
        };
        return Err(format!("{} has only one column{advice}", table.source.name).into());
    }
    check_kind(args.table.output.as_deref(), table.delimiter)?;
    table.header = table.header.or(is_any_name(&args.input).then_some(true));
    let mut options = Options::new().timeout(Duration::from_millis(args.timeout));
    if let Some(path) = &args.model {
        options = options.model(&Model::load(path, Device::Cpu)?);
    }
    let wirings = wirings(args, &table)?;
    let header = header::settle(&mut table, &wirings[0], &options)?;
    let lesson = Lesson { args, table: &table, header, options };
    let (mut jobs, mut doubts, mut refusals) = (Vec::new(), String::new(), Vec::new());
    for wiring in wirings {
        jobs.push(lesson.learn(wiring, &mut doubts, &mut refusals)?);
    }

    let mut destination = Destination::open(args.table.output.as_deref())?;
    let saves = args.save.iter().map(|path| Destination::open(Some(path))).collect::<Result<Vec<_>>>()?;
    let (blank, guards) = (args.blank.as_deref(), !args.table.no_formula_guard);
    Filler { table: &table, jobs: &jobs, header, blank, guards }.write(&mut destination)?;
    for (mut saved, job) in saves.into_iter().zip(&jobs) {
        saved.write(job.program.to_string().as_bytes())?;
        saved.finish()?;
    }
    // Windows does not replace a file that is open, and the output may be the table.
    drop(table);
    destination.finish()?;
    crate::terminal::write(&doubts);
    refusals.into_iter().next().map_or(Ok(()), |refusal| Err(format!("the table is filled, but {refusal}").into()))
}

fn check_paths(args: &Args) -> Result<()> {
    if !args.save.is_empty() && args.save.len() != args.table.column.len().max(1) {
        return Err("pass --save once for each column that is filled, in the same order".into());
    }
    for (index, save) in args.save.iter().enumerate() {
        check_distinct(Some(save), Some(&args.table.file), "the saved program and the table")?;
        check_distinct(Some(save), args.table.output.as_deref(), "the saved program and the output")?;
        args.save[..index].iter().try_for_each(|other| check_distinct(Some(save), Some(other), "saved programs"))?;
    }
    Ok(())
}

/// One for each column to fill. A column that may not be read keeps its place, and is blank.
fn wirings(args: &Args, table: &Table) -> Result<Vec<Wiring>> {
    let columns = |flags: &[String]| flags.iter().map(|flag| table.column(flag)).collect::<Result<Vec<usize>>>();
    let (mut targets, chosen) = (columns(&args.table.column)?, columns(&args.input)?);
    if targets.is_empty() {
        targets.push(table.width - 1);
    }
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
    fn learn(&self, mut wiring: Wiring, doubts: &mut String, refusals: &mut Vec<nsps::Error>) -> Result<Job> {
        let Self { args, table, header, .. } = *self;
        let (name, label) = (&table.source.name, table.label(wiring.target, header));
        if args.input.is_empty() {
            for column in inputs::drop_unfinished(table, &mut wiring, header)? {
                say!(
                    "Not reading {}, which is blank where it would be needed; pass --input to choose.",
                    table.label(column, header)
                );
            }
        }
        let column = Column::read(table, wiring, header, args.blank.as_deref(), &self.options)?;
        if column.examples.is_empty() {
            return Err(
                format!("{name}: {label} has no examples: type the output of a row or two, or pass --column").into()
            );
        }
        if column.input_lines.is_empty() {
            self.explain_no_blanks(&label);
        }
        let ranking = column.synthesizer.rank(RIVALS, None).map_err(|error| match error.example() {
            Some(example) => format!("{name}, line {}: {error}", column.examples[example].0),
            None => format!("{name}: {error}"),
        })?;
        let program = &ranking.programs()[0].0;
        let heading = if args.table.column.len() > 1 { format!("{label}: ") } else { String::new() };
        say!("{heading}{}", named(program, &column.wiring, |column| table.label(column, header))?.describe());
        say!("Confidence: {}.", report::confidence(&ranking));
        crate::terminal::write(&report::slips(&column, &ranking));
        let own = report::doubts(table, &column, &ranking)?;
        *doubts += &if own.is_empty() { own } else { heading + &own };
        if ranking.confidence() < args.min_confidence {
            crate::terminal::write(&doubts);
            let least = args.min_confidence;
            return Err(format!(
                "{name}: the confidence is below {least}, so nothing was written: type another example"
            )
            .into());
        }
        if args.formula {
            match report::formula(&column, program) {
                Ok(line) => say!("{line}"),
                Err(error) => refusals.push(error),
            }
        }
        let in_header = |column: usize| table.head[0].cell(column).trim().to_owned();
        let program = if header { named(program, &column.wiring, in_header)? } else { program.clone() };
        Ok(Job { program, wiring: column.wiring, guard: column.guard })
    }

    fn explain_no_blanks(&self, label: &str) {
        let table = self.table;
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
