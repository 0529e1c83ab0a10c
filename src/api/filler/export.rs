//! Between a filler's rule, which knows the workbook's columns and tables by their places, and a program.

use std::sync::Arc;

use crate::api::program::Program;
use crate::api::ranking::SHOWN_BYTES;
use crate::api::table::Bound;
use crate::budget::Budget;
use crate::context::compute::{self, Computed};
use crate::error::Result;
use crate::explain::describe::Ending;
use crate::fill::learned::{Learned, Progress};
use crate::fill::overview::Overview;
use crate::fill::rule::{Input, Rule};
use crate::lang::Expr;
use crate::lang::context::{Context, Derived, Schema};
use crate::lang::exact_rows::ExactRows;
use crate::lang::familiar::Familiar;
use crate::limits::MAX_PROGRAM_BYTES;
use crate::table::workbook::Workbook;

/// The program of the shown rule with its exceptions, or the one that knows only the typed rows.
pub fn bound(book: &Workbook, overview: &Overview, learned: &Learned) -> Bound {
    let no_rule = Rule { expr: Expr::NoRule, inputs: Vec::new() };
    let rule = learned.shown_rule().unwrap_or(&no_rule);
    let context: Vec<Arc<Computed>> = rule.inputs.iter().filter_map(Input::context).cloned().collect();
    let width = book.own.width();
    let inputs: Vec<Input> = (0..width).map(Input::Own).chain(context.iter().cloned().map(Input::Context)).collect();
    let cells = |row: usize| crate::fill::rule::cells(&inputs, &book.own, row);

    let typed = &learned.edits.typed;
    let is_exception = |at: &usize| learned.shown().is_none_or(|shown| shown.exceptions.binary_search(at).is_ok());
    let fitted = || (0..typed.len()).filter(|at| !is_exception(at)).map(|at| &typed[at]);
    // A row that is just like a fitted one cannot be an exception, nor can more rows than a program's text can hold.
    let mut room = MAX_PROGRAM_BYTES / 8;
    let mut excepted = Vec::new();
    for (row, output) in (0..typed.len()).rev().filter(is_exception).map(|at| &typed[at]) {
        let own = cells(*row);
        let is_twin = |other: usize| inputs.iter().zip(&own).all(|(input, cell)| input.cell(&book.own, other) == *cell);
        let bytes = own.iter().map(|cell| cell.len() + 1).sum::<usize>() + output.len();
        if bytes <= room && !fitted().any(|(other, _)| is_twin(*other)) {
            room -= bytes;
            excepted.push((own, &**output));
        }
    }
    let mut expr = rule.over(&inputs);
    if !excepted.is_empty() {
        expr =
            Expr::Except(Box::new(expr), ExactRows::of(excepted.iter().map(|(cells, output)| (&cells[..], *output))));
    }

    let is_short = |cells: &Vec<&str>| cells.iter().map(|cell| cell.len()).sum::<usize>() <= SHOWN_BYTES;
    let example = fitted().filter(|(_, output)| !output.is_empty()).map(|(row, _)| cells(*row)).find(is_short);
    let example = example.into_iter().flatten().map(str::to_owned).collect();
    let mut familiar = Familiar::default();
    for column in rule.over(&inputs).columns(inputs.len()).into_iter().filter(|&column| column < width) {
        let rows = overview.survey.iter().map(|(row, _)| *row).chain(typed.iter().map(|(row, _)| *row));
        familiar.add_column(column, rows.map(|row| book.own.columns[column].get(row)));
    }
    let ending = (learned.progress == Progress::OutOfTime).then_some(Ending::OutOfTime);
    let program = Program::new(width, expr).learned_from(example, ending).on_table(
        &book.own.names,
        saved_context(book, &context),
        familiar,
    );
    Bound { program, own: book.own.clone(), context }
}

/// With just the tables that these columns read.
fn saved_context(book: &Workbook, columns: &[Arc<Computed>]) -> Option<Context> {
    let mut tables: Vec<Schema> = Vec::new();
    let mut place = |table: u16| {
        let (name, grid) = &book.others[usize::from(table)];
        let place = tables.iter().position(|schema| schema.name == *name).unwrap_or(tables.len());
        if place == tables.len() {
            tables.push(Schema { name: name.clone(), columns: grid.names.clone() });
        }
        place as u16
    };
    let columns: Vec<Derived> = columns.iter().map(|column| column.derived.with_tables_at(&mut place)).collect();
    (!columns.is_empty()).then_some(Context { tables, columns })
}

/// The program of a rule alone.
pub fn bare_program(book: &Workbook, rule: &Rule) -> Program {
    let context: Vec<Arc<Computed>> = rule.inputs.iter().filter_map(Input::context).cloned().collect();
    let inputs: Vec<Input> =
        (0..book.own.width()).map(Input::Own).chain(context.iter().cloned().map(Input::Context)).collect();
    Program::new(book.own.width(), rule.over(&inputs)).on_table(
        &book.own.names,
        saved_context(book, &context),
        Familiar::default(),
    )
}

/// Whether a program's tables are all in the workbook, with the same columns in the same order.
fn suits(book: &Workbook, program: &Program) -> bool {
    let is_there =
        |schema: &Schema| book.others.iter().any(|(name, grid)| *name == schema.name && grid.names == schema.columns);
    program.column_names() == book.own.names
        && program.context().is_none_or(|context| context.tables.iter().all(is_there))
}

/// A program's rule, if it has one and suits the workbook. Its context columns are taken from those that are `known`, or added.
pub fn rule(
    book: &Workbook,
    program: &Program,
    known: &mut Vec<Arc<Computed>>,
    budget: &Budget,
) -> Result<Option<Rule>> {
    if !suits(book, program) || *program.expr().rule() == Expr::NoRule {
        return Ok(None);
    }
    let mut inputs: Vec<Input> = (0..book.own.width()).map(Input::Own).collect();
    if let Some(Context { tables, columns }) = program.context() {
        let place = |table: u16| book.others.iter().position(|(name, _)| *name == tables[usize::from(table)].name);
        for derived in columns {
            let derived = derived.with_tables_at(&mut |table| place(table).unwrap_or_default() as u16);
            let at = known.iter().position(|column| column.derived == derived).unwrap_or(known.len());
            if at == known.len() {
                known.push(Arc::new(Computed { texts: compute::column(book, &derived, budget)?, derived }));
            }
            inputs.push(Input::Context(known[at].clone()));
        }
    }
    Ok(Some(Rule::new(program.expr(), &inputs)))
}
