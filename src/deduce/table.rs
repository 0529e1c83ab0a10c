//! The rows that one synthesis works on, and everything derived from them once.

use std::cell::RefCell;

use once_cell::unsync::OnceCell;

use super::formula::Caches;
use super::rows::Rows;
use super::source::{Source, SourceKind};
use crate::budget::{Budget, Step};
use crate::dsl::eval::{Machine, Scope};
use crate::dsl::{Class, Clean, Expr, Token};
use crate::text::keys::{DIGIT, OwnedText, Text, is};
use crate::text::shape::Signature;

/// A row and its output.
pub type Labelled<'a> = (&'a [&'a str], &'a str);

/// What a synthesis is given.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The examples, then rows without outputs, then rows that only the trainer may look at.
    pub rows: &'a [&'a [&'a str]],
    /// The examples' outputs, or in training every row's.
    pub outputs: &'a [&'a str],
    pub examples: usize,
    /// How many rows are examples or rows without outputs.
    pub known: usize,
    /// Examples that are not among `rows`. A lookup table takes them in; other programs are checked afterwards.
    pub further: &'a [Labelled<'a>],
    /// For each column, how many of all its rows hold a date that can only be month first, or only day first.
    pub date_orders: &'a [[u32; 2]],
}

pub struct Table<'a> {
    pub problem: Problem<'a>,
    pub budget: Budget,
    pub examples: Rows,
    pub known: Rows,
    pub all: Rows,
    pub outputs: Vec<OwnedText>,
    pub signatures: Vec<Signature>,
    /// The cells that deduction looks at, then cleaned forms of them.
    sources: Vec<Source>,
    cells: usize,
    /// Fields of the cells: searched only when the plain sources fall short.
    fields: OnceCell<Vec<Source>>,
    pub caches: Caches,
    pub machine: RefCell<Machine>,
}

impl<'a> Table<'a> {
    pub fn new(problem: Problem<'a>, budget: Budget) -> Step<Self> {
        let mut table = Self {
            problem,
            budget,
            examples: Rows::first(problem.examples),
            known: Rows::first(problem.known),
            all: Rows::first(problem.rows.len()),
            outputs: Vec::new(),
            signatures: vec![Signature::default(); problem.rows.len()],
            sources: Vec::new(),
            cells: 0,
            fields: OnceCell::new(),
            caches: Caches::default(),
            machine: RefCell::default(),
        };
        for output in problem.outputs {
            table.budget.check()?;
            table.outputs.push(OwnedText::new(*output));
        }
        for column in table.relevant_columns()? {
            let source = Source::new(&table, Expr::Cell(column as u16), SourceKind::Cell, column)?;
            table.all.iter().for_each(|row| table.signatures[row].add(column, source.keys(row)));
            table.sources.push(source);
        }
        table.cells = table.sources.len();
        let cleaned = table.cleaned_sources()?;
        table.sources.extend(cleaned);
        Ok(table)
    }

    /// Every column of a narrow table. Of a wide one, those that share the most with the first outputs.
    fn relevant_columns(&self) -> Step<Vec<usize>> {
        const MOST: usize = 24;
        let mut columns: Vec<(usize, usize)> = (0..self.problem.rows[0].len()).map(|column| (0, column)).collect();
        for row in self.examples.iter().take(if columns.len() > MOST { 3 } else { 0 }) {
            let output = self.problem.outputs[row];
            let output = output[..output.floor_char_boundary(2048)].to_lowercase();
            for (score, column) in &mut columns {
                self.budget.check()?;
                let words = self.problem.rows[row][*column].split(|c: char| !c.is_alphanumeric()).take(32);
                *score += words.filter(|word| output.contains(&word.to_lowercase())).map(str::len).sum::<usize>();
            }
        }
        columns.sort_by_key(|&(score, column)| (std::cmp::Reverse(score), column));
        let mut columns: Vec<usize> = columns.into_iter().take(MOST).map(|(_, column)| column).collect();
        columns.sort_unstable();
        Ok(columns)
    }

    fn cleaned_sources(&self) -> Step<Vec<Source>> {
        let digit_runs =
            |keys: &[u8]| (0..keys.len()).filter(|&at| is(keys, at, DIGIT) && !is(keys, at + 1, DIGIT)).count();
        let writes_digits = self.examples.any(|row| digit_runs(self.output(row).keys) > 0);
        let mut sources: Vec<Source> = Vec::new();
        for cell in self.cells() {
            let scattered = writes_digits && self.known.any(|row| (2..=6).contains(&digit_runs(cell.keys(row))));
            let foreign = self.known.any(|row| !cell.str(row).is_ascii());
            let wanted = [
                (scattered, Clean::KeepDigits, SourceKind::Digits),
                (foreign, Clean::Normalize, SourceKind::Normalized),
                (foreign, Clean::StripAccents, SourceKind::Unaccented),
            ];
            for (_, clean, kind) in wanted.into_iter().filter(|(wanted, ..)| *wanted) {
                let source = Source::new(self, cell.expr.clone().cleaned(clean), kind, cell.column)?;
                // Without an example that shows it, dropping accents is never what a person means.
                let evidence = if kind == SourceKind::Digits { self.known } else { self.examples };
                if evidence.any(|row| source.str(row) != cell.str(row)) {
                    sources.push(source);
                }
            }
        }
        Ok(sources)
    }

    fn field_sources(&self) -> Step<Vec<Source>> {
        const MOST: usize = 20;
        let mut sources: Vec<Source> = Vec::new();
        for cell in self.cells().iter().filter(|cell| self.known.all(|row| cell.str(row).len() < 2048)) {
            let fields = cell.tokens(self)?.iter().map(|found| &found.token).filter(|t| matches!(t, Token::Field(_)));
            let mut exprs: Vec<Expr> =
                fields.flat_map(|t| [1, -1, 2, -2].map(|k| cell.expr.clone().pick(t.clone(), k))).collect();
            let unbracketed = Expr::Replace(cell.expr.boxed(), Token::Any(Class::Bracketed), String::new());
            exprs.insert(0, unbracketed.cleaned(Clean::Squeeze));
            for expr in exprs {
                if sources.len() < MOST {
                    let source = Source::new(self, expr, SourceKind::Field, cell.column)?;
                    let differs = |other: &Source| self.known.any(|row| source.str(row) != other.str(row));
                    let has_parts =
                        self.known.any(|row| source.keys(row).iter().any(|key| !key.is_ascii_alphanumeric()));
                    if has_parts && differs(cell) && sources.iter().all(differs) {
                        sources.push(source);
                    }
                }
            }
        }
        Ok(sources)
    }

    pub fn cells(&self) -> &[Source] {
        &self.sources[..self.cells]
    }

    /// The sources with their indices, which `source` takes.
    pub fn sources(&self, with_fields: bool) -> Step<impl Iterator<Item = (usize, &Source)>> {
        let fields = if with_fields { &self.fields.get_or_try_init(|| self.field_sources())?[..] } else { &[] };
        Ok(self.sources.iter().chain(fields).enumerate())
    }

    pub fn source(&self, index: usize) -> &Source {
        self.sources.iter().chain(self.fields.get().into_iter().flatten()).nth(index).expect("an index from `sources`")
    }

    pub fn output(&self, row: usize) -> Text<'_> {
        self.outputs[row].view()
    }

    pub fn scope(&self, row: usize) -> Scope<'_> {
        Scope::row(self.problem.rows[row])
    }

    pub fn value(&self, expr: &Expr, row: usize) -> Option<String> {
        self.machine.borrow_mut().value(expr, self.scope(row))
    }

    /// One entry for each row of the table, filled in for `rows`.
    pub fn values(&self, expr: &Expr, rows: Rows) -> Step<Vec<Option<String>>> {
        self.each(|row| rows.contains(row).then(|| self.value(expr, row)).flatten())
    }

    /// Something for each row of the table, within the budget.
    pub fn each<T>(&self, mut make: impl FnMut(usize) -> T) -> Step<Vec<T>> {
        self.all.iter().map(|row| self.pace(row).map(|()| make(row))).collect()
    }

    /// Checks the budget before work on a row, unless the row is so short that reading the clock would cost more.
    pub fn pace(&self, row: usize) -> Step<()> {
        let cells = self.problem.rows[row];
        if row == 0 || cells.len() > 8 || cells.iter().any(|cell| cell.len() > 512) {
            self.budget.check()
        } else {
            Ok(())
        }
    }
}
