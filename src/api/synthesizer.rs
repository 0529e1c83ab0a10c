//! The examples and rows of one column, and the search for their program.

use super::doubts::Doubt;
use super::example::{Example, stored_bytes};
use super::options::{Loaded, Model, Options};
use super::program::Program;
use super::ranking::Ranking;
use crate::bounds;
use crate::budget::{Budget, Cancel};
use crate::deduce::effort::Allowance;
use crate::deduce::sheet::Labelled;
use crate::error::{Error, Result};
use crate::formula;
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS, MAX_EXAMPLE_BYTES, MAX_EXAMPLES, MAX_SAMPLES};
use crate::model::device::Device;
use crate::paper;
use crate::rank::candidates::Column;
use crate::rank::doubts::{Doubting, Quota, least_doubt, most_doubtful};
use crate::rank::order::{self, Ranked};
use crate::rank::stray_rows::{are_strays, is_blank_row};
use crate::search::inputs::{self, Inputs};
use crate::search::refine;
use crate::search::request::Request;
use crate::search::strategy::SearchStrategy;
use crate::text::keys::Keys;
use std::time::Duration;

/// Learns a program from examples. A call that fails leaves it as it was.
#[derive(Clone, Default)]
pub struct Synthesizer {
    options: Options,
    examples: Vec<Example>,
    example_bytes: usize,
    inputs: Inputs,
}

impl Model {
    /// A GPU compiles each kernel when it is first used, which must not count against a column's time budget. A filler's
    /// networks are made of the same operations as a synthesizer's.
    pub(super) fn warm_up(&self) {
        let try_a_column = || {
            let mut trial =
                Synthesizer { options: Options::new().timeout(Duration::MAX).samples(1), ..Synthesizer::default() };
            trial.add_example(&["a b"], "b")?;
            trial.add_input(&["c d e"])?;
            trial.search(Some(&self.loaded), 1, None)
        };
        if self.device != Device::Cpu {
            // Whatever fails here fails again in the real search, and is reported there.
            self.warming.call_once(|| drop(self.device.serve(try_a_column)));
        }
    }
}

impl Synthesizer {
    /// A synthesizer with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fails if the options' model cannot serve their strategy.
    pub fn with_options(options: &Options) -> Result<Self> {
        limits::check("the request", options.samples as usize, MAX_SAMPLES, "samples")?;
        options.serving_model()?;
        Ok(Self { options: options.clone(), ..Self::default() })
    }

    /// Adds a row with the output that it should give.
    pub fn add_example(&mut self, cells: &[&str], output: &str) -> Result<()> {
        limits::check("the synthesizer", self.examples.len() + 1, MAX_EXAMPLES, "examples")?;
        let example = self.admit(cells, output, None)?;
        self.examples.push(example);
        Ok(())
    }

    /// Puts another example in the place of the one at `index`.
    pub fn replace_example(&mut self, index: usize, cells: &[&str], output: &str) -> Result<()> {
        self.check_index(index)?;
        self.examples[index] = self.admit(cells, output, Some(index))?;
        Ok(())
    }

    /// Removes the example at `index`. Later ones move down by one.
    pub fn remove_example(&mut self, index: usize) -> Result<()> {
        self.check_index(index)?;
        self.example_bytes -= self.examples.remove(index).bytes();
        Ok(())
    }

    /// The number of examples.
    pub fn example_count(&self) -> usize {
        self.examples.len()
    }

    /// Adds a row whose output is not known. Such rows inform the choice of program.
    pub fn add_input(&mut self, cells: &[&str]) -> Result<()> {
        self.check_row(cells, None)?;
        self.inputs.push(cells)
    }

    /// Adds so many rows, whose cells `read` sets, or on failure none.
    pub(crate) fn add_inputs<'a>(
        &mut self,
        rows: usize,
        width: usize,
        read: impl Fn(usize, &mut [&'a str]) -> Result<()>,
    ) -> Result<()> {
        let (mut cells, mut bytes) = (vec![""; width], 0);
        self.check_row(&cells, None)?;
        self.inputs.make_room(rows, width, 0)?;
        for row in 0..rows {
            read(row, &mut cells)?;
            bytes = cells.iter().map(|cell| cell.len()).fold(bytes, usize::saturating_add);
        }
        self.inputs.make_room(rows, width, bytes)?;
        (0..rows).try_for_each(|row| read(row, &mut cells).and_then(|()| self.inputs.push(&cells)))
    }

    /// The likeliest program that reproduces every example.
    pub fn synthesize(&self, cancel: Option<&Cancel>) -> Result<Program> {
        Ok(self.rank(1, cancel)?.all.swap_remove(0).0)
    }

    /// Up to `most` programs that reproduce every example and differ on the other rows, the likeliest first.
    pub fn rank(&self, most: usize, cancel: Option<&Cancel>) -> Result<Ranking> {
        if most == 0 {
            return Err(Error::invalid("the number of programs to rank must be at least 1"));
        }
        let Some(model) = self.options.serving_model()? else { return self.search(None, most, cancel) };
        model.warm_up();
        model.device.serve(|| self.search(Some(&model.loaded), most, cancel))
    }

    fn search(&self, model: Option<&Loaded>, most: usize, cancel: Option<&Cancel>) -> Result<Ranking> {
        self.with_column(Budget::new(self.options.timeout, cancel), |column| {
            let request = column.request;
            let mut ranked = match model {
                Some(Loaded::Paper(network)) => {
                    request.distinct_examples()?;
                    let samples = self.options.samples as usize;
                    Ranked::unranked(paper::strategy::search(request, network, samples, self.options.seed)?)
                }
                Some(Loaded::Product(network, bench)) => {
                    order::rank(column, network, bench.as_ref().map(|bench| &*bench.judge))?
                }
                None => Ranked::unranked(refine::search(request, SearchStrategy::Symbolic)?.candidates),
            };
            if self.has_stray_rows() {
                ranked.leave_stray_rows_blank(column);
            }
            Ok(Ranking::new(ranked, request.examples, most))
        })
    }

    /// Up to `most` of the rows added with [`add_input`](Self::add_input) on which the ranking's first program is
    /// worth checking, the most doubtful first.
    pub fn doubts(&self, ranking: &Ranking, most: usize, cancel: Option<&Cancel>) -> Result<Vec<Doubt>> {
        let (Some(width), Some(_)) = (self.inputs.width(), self.examples.first()) else { return Ok(Vec::new()) };
        ranking.all[0].0.check_width(width)?;
        let model = self.options.doubting_model()?;
        let Some(bench) = model.bench() else { return Ok(Vec::new()) };
        let cells: Vec<Vec<&str>> = self.examples.iter().take(bounds::WORKING_EXAMPLES).map(Example::cells).collect();
        let examples: Vec<Labelled> =
            cells.iter().zip(&self.examples).map(|(cells, e)| (&cells[..], e.output.as_str())).collect();
        let exceptions: Vec<usize> = ranking.exceptions().iter().map(|exception| exception.example).collect();
        let programs = ranking.all.iter().map(|(program, probability)| (program.expr(), *probability)).collect();
        let doubting = Doubting {
            examples: &examples,
            programs,
            exceptions: &exceptions,
            reaches_a_misfit: &|_| false,
            trials: &|_| Vec::new(),
        };
        let budget = Budget::until_cancelled(cancel);
        let (survey, rows) = (self.inputs.survey(), (0..self.inputs.len()).map(|row| (row, self.inputs.row(row))));
        let quota = Quota { most, floor: least_doubt(ranking.verdict) };
        let doubted = model
            .device
            .serve(|| most_doubtful(&doubting, ranking.verdict, &survey, rows, &bench.doubter, quota, &budget))?;
        Ok(doubted.into_iter().map(Doubt::from).collect())
    }

    /// A spreadsheet formula, with its `=`, as it is typed in English Excel. `references` name the text cells of one
    /// row, such as `A1`. On every example and input row it gives the program's output, or an empty text where there is
    /// none. The error is [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported), with the cause, if there is no formula.
    pub fn formula(&self, program: &Program, references: &[&str], cancel: Option<&Cancel>) -> Result<String> {
        if references.len() != program.columns() {
            let (given, wanted) = (references.len(), program.columns());
            return Err(Error::invalid(format!(
                "there are {given} reference(s), but the program reads rows of {wanted}"
            )));
        }
        let width = self.inputs.width().or(self.examples.first().map(|example| example.cells.len()));
        program.check_width(width.ok_or_else(|| Error::invalid("there are no rows to write a formula for"))?)?;
        let row = |index: usize| match self.examples.get(index) {
            Some(example) => example.cells(),
            None => self.inputs.row(index - self.examples.len()).collect(),
        };
        let budget = Budget::until_cancelled(cancel);
        formula::write(program.expr(), references, self.examples.len() + self.inputs.len(), row, &budget)
    }

    /// Lays out the column as a search and its judge see it. The trainer comes in here too.
    pub(crate) fn with_column<T>(&self, budget: Budget, work: impl FnOnce(&Column) -> Result<T>) -> Result<T> {
        let Some(first) = self.examples.first() else {
            return Err(Error::invalid("there are no examples: add at least one"));
        };
        let mut cells = Vec::new();
        let mut evidence = self.inputs.evidence.clone();
        evidence.resize(first.cells.len(), Default::default());
        for example in &self.examples {
            budget.check()?;
            cells.push(example.cells());
            for (column, own) in evidence.iter_mut().zip(&example.evidence) {
                column.merge(own);
            }
        }
        let examples: Vec<Labelled> =
            cells.iter().zip(&self.examples).map(|(cells, e)| (&cells[..], e.output.as_str())).collect();
        let has_strays = self.has_stray_rows();
        let is_new = |row: &Vec<&str>| {
            let is_stray = has_strays && is_blank_row(row.iter().copied());
            !is_stray && !cells[..cells.len().min(bounds::WORKING_EXAMPLES)].contains(row)
        };
        let signatures: Vec<_> =
            self.examples.iter().take(bounds::OTHER_ROWS).map(|example| example.signature).collect();
        let sample = self.inputs.sample(&signatures);
        let others: Vec<&[&str]> = sample.iter().filter(|row| is_new(row)).map(Vec::as_slice).collect();
        let mut survey = self.inputs.survey();
        survey.retain(|row| is_new(&row.cells));
        let request = Request {
            examples: &examples,
            others: &others,
            constraints: &[],
            evidence: &evidence,
            budget,
            allowance: Allowance::default(),
        };
        work(&Column {
            request: &request,
            survey: &survey,
            rows: self.inputs.len(),
            width: first.cells.len(),
            is_a_fillers: false,
        })
    }

    fn has_stray_rows(&self) -> bool {
        let is_shown = self.examples.iter().any(|example| is_blank_row(example.cells()));
        are_strays(self.inputs.blank_rows, self.inputs.len() + self.examples.len(), is_shown)
    }

    fn check_index(&self, index: usize) -> Result<()> {
        if index < self.examples.len() {
            return Ok(());
        }
        Err(Error::invalid(format!("there is no example at index {index}: there are {}", self.examples.len())))
    }

    fn check_row(&self, cells: &[&str], replacing: Option<usize>) -> Result<()> {
        if cells.is_empty() {
            return Err(Error::invalid("a row needs at least one cell"));
        }
        limits::check("the row", cells.len(), MAX_COLUMNS, "cells")?;
        limits::check_cells(cells)?;
        let other = self.examples.iter().enumerate().find(|(index, _)| Some(*index) != replacing);
        match self.inputs.width().or(other.map(|(_, example)| example.cells.len())) {
            Some(width) if width != cells.len() => Err(Error::invalid(format!(
                "rows differ in width: this one has {} cell(s), earlier ones have {width}",
                cells.len()
            ))),
            _ => Ok(()),
        }
    }

    fn admit(&mut self, cells: &[&str], output: &str, replacing: Option<usize>) -> Result<Example> {
        self.check_row(cells, replacing)?;
        limits::check("the output", output.len(), MAX_CELL_BYTES, "bytes")?;
        let added = stored_bytes(cells, output);
        let total = self.example_bytes + added - replacing.map_or(0, |index| self.examples[index].bytes());
        limits::check("the synthesizer", total, MAX_EXAMPLE_BYTES, "bytes of examples")?;
        self.example_bytes = total;
        let mut keys = Keys::default();
        let mut evidence = Vec::new();
        inputs::gather_evidence(&mut evidence, cells, &mut keys);
        Ok(Example {
            cells: cells.iter().map(|&cell| cell.to_owned()).collect(),
            output: output.to_owned(),
            signature: inputs::signature(cells, &mut keys),
            evidence,
        })
    }
}

impl std::fmt::Debug for Synthesizer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Synthesizer");
        fields.field("examples", &self.examples.len()).field("inputs", &self.inputs.len()).finish_non_exhaustive()
    }
}
