//! Learns each new column that an edit has outdated, in the order in which they were added.

use std::sync::Arc;

use super::column::NewColumn;
use super::drawn::Written;
use super::inputs::{Example, Input};
use super::lesson::Lesson;
use super::marks::MarkKind;
use super::notes::Report;
use super::object::Sheet;
use super::outcome::{Outcome, Rule, Source};
use super::page::Patch;
use super::stored::{Likeness, Storer};
use crate::api::filler::{Filler, Standing};
use crate::api::options::{Options, Strategy};
use crate::api::program::Program;
use crate::api::ranking::Exception;
use crate::api::synthesizer::Synthesizer;
use crate::api::table::{Bound, Table};
use crate::budget::{Budget, Cancel};
use crate::error::Result;
use crate::lang::Expr;
use crate::table::texts::is_blank;
use crate::table::workbook::Workbook;

/// A program with what its source says of it.
struct Learned {
    bound: Bound,
    source: Source,
    exceptions: Vec<Exception>,
    confidence: f64,
}

impl Sheet {
    /// Learns from all that it has been told. Finding no rule is not a failure, and nor is a column without an example: see the
    /// [`report`](Self::report). It does nothing where nothing has changed.
    pub fn learn(&mut self, cancel: Option<&Cancel>) -> Result<()> {
        Budget::until_cancelled(cancel).check()?;
        self.claim_moved_cells()?;
        let mut columns = self.plan.columns.clone();
        for place in 0..columns.len() {
            if columns[place].learned_at != Some(self.revision) {
                let outcome = Some(Arc::new(self.outcome(&columns, place, cancel)?));
                columns[place] =
                    NewColumn { outcome, learned_at: Some(self.revision), restoring: None, ..columns[place].clone() };
            }
        }
        self.plan.columns = columns;
        Ok(())
    }

    /// Gives back to the rule the filled cells that came in as the person's because their rows had moved.
    fn claim_moved_cells(&mut self) -> Result<()> {
        for column in self.plan.targets() {
            if !self.drawn.columns.get(&column).is_some_and(|drawn| drawn.has_displaced()) {
                continue;
            }
            let (own, table) = (self.own_page()?, self.table()?);
            let (page, sources) = (&self.pages[own], self.sources(table)?);
            let held = page.slots(column, table.block.body().rows()).iter();
            let cells = held
                .filter_map(|slot| Some(Written::of(&page.cell(slot, column), sources(table.block.index(slot.row)?))))
                .collect();
            drop(sources);
            let claimed = self.drawn.columns.entry(column).or_default().claim(cells);
            let changed = self.pages[own].apply(Patch::from([(column, claimed)]));
            self.notice(&changed);
        }
        Ok(())
    }

    fn outcome(&self, columns: &[NewColumn], place: usize, cancel: Option<&Cancel>) -> Result<Outcome> {
        let (own, mut lesson) = (&columns[place], Lesson::new(self, columns, place)?);
        if let Some((program, _)) = &own.applied {
            lesson.suit(program)?;
        }
        let before = own.outcome.as_ref().map(|outcome| &outcome.filler);
        let book = lesson.workbook(before.map(Filler::book))?;
        let mut filler = before.cloned().map_or_else(|| self.new_filler(&book), Ok)?;
        filler.set_name(lesson.table.name_of(own.told.column))?;
        filler.allow_context(self.allows_context);
        if let Some(state) = &own.restoring {
            filler.retell(&book, &[], &[], &[], cancel)?;
            // The rule is learned anew where the state no longer suits the table.
            filler.load(state).unwrap_or_default();
        }
        let examples = lesson.sound_examples(&lesson.readable());
        tell(&mut filler, &lesson, own, &book, &examples, cancel)?;
        let learned = match &own.applied {
            Some((program, _)) => Some(applied(program, &book, cancel)?),
            None if examples.is_empty() => None,
            None if self.options.strategy == Strategy::Guided => {
                Some(filled(&mut filler, &lesson, own, &book, cancel)?)
            }
            None => Some(synthesized(&self.options, &lesson, &examples, &book, cancel)?),
        };
        let confidence = learned.as_ref().map_or(0.0, |learned| learned.confidence);
        let rule = learned.map(|learned| self.rule(&lesson, own, &book, learned));
        let report = self.new_report(&lesson, &columns[..=place], &filler, rule.as_ref(), confidence);
        Ok(Outcome { found: lesson.found.clone(), filler, rule, report, unfinished: lesson.unfinished })
    }

    fn new_filler(&self, book: &Workbook) -> Result<Filler> {
        let is_guided = self.options.strategy == Strategy::Guided;
        let options = if is_guided { self.options.clone() } else { Options::new().timeout(self.options.timeout) };
        Filler::new(&options, &Table(book.own.clone()))
    }

    fn rule(
        &self,
        lesson: &Lesson,
        own: &NewColumn,
        book: &Workbook,
        Learned { mut bound, source: origin, exceptions, .. }: Learned,
    ) -> Rule {
        let (program, names) = (&bound.program, bound.program.column_names());
        let source = |column: usize| book.own.find(&names, column).map(|at| &lesson.inputs[at]);
        let reads: Vec<Input> = program.reads().into_iter().filter_map(source).cloned().collect();
        let wiring = (0..names.len()).map(|column| source(column).map(|input| input.place)).collect();
        // A row with nothing to read stays blank, unless an example or a saved rule says what it gives.
        let shows_a_blank_row = |(row, output): &Example| {
            !output.is_empty() && reads.iter().all(|input| is_blank(input.column.texts.get(*row)))
        };
        let needed = match own.applied.is_some() || lesson.examples.iter().any(shows_a_blank_row) {
            _ if program.reads_other_rows() => &[][..],
            true => &lesson.inputs,
            false => &reads,
        };
        let needed = needed.iter().map(|input| input.column.texts.clone()).collect();
        let likeness = match &own.applied {
            Some((_, Some(likeness))) => likeness.clone(),
            Some((program, None))
                if lesson.examples.is_empty() && matches!(program.expr().rule(), Expr::Number(..)) =>
            {
                Likeness { numbers: Some(String::new()), ..Likeness::default() }
            }
            _ => lesson.likeness.clone(),
        };
        if own.applied.is_none() {
            let names: Vec<&str> = lesson.inputs.iter().map(|input| input.name.as_str()).collect();
            bound.program =
                program.with_names(&names, lesson.table.name_of(own.told.column)).unwrap_or_else(|_| program.clone());
        }
        Rule { bound, source: origin, exceptions, storer: Storer::new(likeness, self.epoch), reads, wiring, needed }
    }

    /// For the last of these columns.
    fn new_report(
        &self,
        lesson: &Lesson,
        columns: &[NewColumn],
        filler: &Filler,
        rule: Option<&Rule>,
        confidence: f64,
    ) -> Report {
        let (table, column) = (lesson.table, columns[columns.len() - 1].told.column);
        let grid = &self.pages[table.page].name;
        let (hidden, unwritable) =
            (self.marks.rows(grid, MarkKind::Hidden, &(column..column + 1)), self.marks.unwritable(grid, column));
        let may_be_asked = |place: usize| {
            let row = table.block.rows[place];
            lesson.open_rows.binary_search(&place).is_ok()
                && !hidden.contains(row)
                && !unwritable.contains(row)
                && rule.is_none_or(|rule| rule.fault(place).is_none() && !rule.is_idle(place))
        };
        let asked = |place: Option<usize>| place.map(|place| table.block.rows[place]);
        let (standing, advice, question) = match rule.map(|rule| &rule.source) {
            None => {
                let first = asked(lesson.open_rows.iter().copied().find(|&place| may_be_asked(place)));
                (
                    Standing::NeedsAnAnswer,
                    "There is no example. Type the output of a row that has no error.".into(),
                    first,
                )
            }
            Some(Source::Filler) => (filler.standing(), filler.advice(), asked(filler.question_among(may_be_asked))),
            Some(Source::Saved) => (
                Standing::NeedsAnAnswer,
                "A saved rule fills it. Check the rows that are new to that rule.".into(),
                None,
            ),
            Some(Source::Synthesizer(_)) => {
                (Standing::NeedsAnAnswer, "Nothing has weighed the rule under this strategy.".into(), None)
            }
        };
        let description = rule.map(|rule| described(lesson, rule)).unwrap_or_default();
        let mut report =
            Report { description, confidence, standing, advice, question, examples: filler.typed_rows().len() };
        let is_read = |earlier: &&NewColumn| {
            rule.is_some_and(|rule| rule.reads.iter().any(|input| input.place == earlier.told.column))
        };
        for earlier in columns[..columns.len() - 1].iter().filter(is_read) {
            let Some(Outcome { report: other, .. }) = earlier.outcome.as_deref() else { continue };
            report.confidence *= other.confidence;
            if report.standing == Standing::Trusted && other.standing != Standing::Trusted {
                report.standing = Standing::NeedsAnAnswer;
                report.advice = format!("It reads {}, which cannot be trusted yet.", table.label(earlier.told.column));
            }
        }
        report
    }
}

/// A column without a name is called by its letters.
fn described(lesson: &Lesson, rule: &Rule) -> String {
    let program = &rule.bound.program;
    let label =
        |input: &Input| if input.name.is_empty() { lesson.table.label(input.place) } else { input.name.clone() };
    let labels: Vec<String> = lesson.inputs.iter().map(label).collect();
    let mut context = program.context().cloned();
    for schema in context.iter_mut().flat_map(|context| &mut context.tables) {
        let table = lesson.found.others.iter().find(|other| other.name == schema.name && other.names == schema.columns);
        if let Some(table) = table {
            schema.columns = table.block.columns.clone().map(|column| table.label(column)).collect();
        }
    }
    let named = program.with_names(&Vec::from_iter(labels.iter().map(String::as_str)), "").ok();
    named.as_ref().filter(|_| !matches!(rule.source, Source::Saved)).unwrap_or(program).describe_with(context.as_ref())
}

fn tell(
    filler: &mut Filler,
    lesson: &Lesson,
    own: &NewColumn,
    book: &Workbook,
    examples: &[Example],
    cancel: Option<&Cancel>,
) -> Result<()> {
    let placed = |(row, value): &(u32, String)| Some((lesson.table.block.index(*row)?, value.clone()));
    let rejected: Vec<Example> = own.told.rejected.iter().filter_map(placed).collect();
    let readable = Some(lesson.readable()).filter(|readable| readable.len() < lesson.inputs.len());
    filler.retell(book, examples, &rejected, &readable.unwrap_or_default(), cancel)
}

/// A row with an error teaches nothing, unless the rule that the others teach turns out not to read that column.
fn filled(
    filler: &mut Filler,
    lesson: &Lesson,
    own: &NewColumn,
    book: &Workbook,
    cancel: Option<&Cancel>,
) -> Result<Learned> {
    filler.learn(cancel)?;
    let reads = filler.program().reads();
    let examples = lesson.sound_examples(&reads);
    if !reads.is_empty() && examples.len() > filler.typed_rows().len() {
        tell(filler, lesson, own, book, &examples, cancel)?;
        filler.learn(cancel)?;
    }
    Ok(Learned {
        bound: filler.bound().clone(),
        source: Source::Filler,
        exceptions: filler.exceptions(),
        confidence: filler.confidence(),
    })
}

fn applied(program: &Program, book: &Workbook, cancel: Option<&Cancel>) -> Result<Learned> {
    let bound = Bound::new(program, book, &Budget::until_cancelled(cancel))?;
    Ok(Learned { bound, source: Source::Saved, exceptions: Vec::new(), confidence: 0.0 })
}

/// For the strategies that a filler lacks. They read single rows.
fn synthesized(
    options: &Options,
    lesson: &Lesson,
    examples: &[Example],
    book: &Workbook,
    cancel: Option<&Cancel>,
) -> Result<Learned> {
    let cells = |row: usize| -> Vec<&str> {
        lesson
            .inputs
            .iter()
            .map(
                |input| {
                    if input.is_readable && !input.column.is_faulty(row) { input.column.texts.get(row) } else { "" }
                },
            )
            .collect()
    };
    let others: Vec<usize> =
        lesson.open_rows.iter().copied().filter(|&row| !cells(row).iter().all(|cell| is_blank(cell))).collect();
    let mut synthesizer = Synthesizer::with_options(options)?;
    examples.iter().try_for_each(|(row, output)| synthesizer.add_example(&cells(*row), output))?;
    others.iter().try_for_each(|&row| synthesizer.add_input(&cells(row)))?;
    let ranking = synthesizer.rank(1, cancel)?;
    let (mut doubts, mut exceptions) =
        (synthesizer.doubts(&ranking, others.len(), cancel)?, ranking.exceptions().to_vec());
    doubts.iter_mut().for_each(|doubt| doubt.row = others[doubt.row]);
    exceptions.iter_mut().for_each(|exception| exception.example = examples[exception.example].0);
    let bound = Bound { program: ranking.programs()[0].0.clone(), own: book.own.clone(), context: Vec::new() };
    Ok(Learned { bound, source: Source::Synthesizer(doubts), exceptions, confidence: ranking.confidence() })
}
