//! What a person tells a filler, and learning from that.

use std::sync::Arc;

use super::export;
use crate::api::options::{Loaded, Model, Options, Strategy};
use crate::api::table::{Bound, Table};
use crate::bounds;
use crate::budget::{Budget, Cancel};
use crate::error::{Error, ErrorKind, Result};
use crate::fill::edits::Edits;
use crate::fill::job::{Job, Networks};
use crate::fill::learn::learn;
use crate::fill::learned::Learned;
use crate::fill::overview::Overview;
use crate::fill::sources::Kept;
use crate::limits::{self, MAX_CELL_BYTES, MAX_EXAMPLE_BYTES, MAX_EXAMPLES, MAX_REJECTIONS};
use crate::model::device::Device;
use crate::table::workbook::Workbook;

/// One new column for a table, which a person fills by typing a few of its cells.
///
/// Tell it what they type, clear and reject, then [`learn`](Self::learn), and show its outputs. Rows count from 0. A call
/// that fails leaves it as it was. The same calls in the same order give the same result, unless the time budget ends.
///
/// ```
/// let table = nsps::Table::new(&["Name"], &["Ada Lovelace", "Grace Hopper", "Alan Turing"])?;
/// let mut filler = nsps::Filler::new(&nsps::Options::new(), &table)?;
/// filler.set_output(0, "Lovelace, A.")?;
/// filler.learn(None)?;
/// assert_eq!(filler.output(1)?.as_deref(), Some("Hopper, G."));
/// # Ok::<(), nsps::Error>(())
/// ```
#[derive(Clone)]
pub struct Filler {
    pub(super) options: Options,
    /// The model that searches, and the one that judges: the same, or the embedded one if that has no judge for a filler.
    model: Model,
    judging: Model,
    pub(super) book: Workbook,
    pub(super) overview: Arc<Overview>,
    pub(super) kept: Kept,
    pub(super) edits: Edits,
    /// The latest learning, and those whose edits it builds on.
    pub(super) learned: Arc<Learned>,
    pub(super) earlier: Vec<Arc<Learned>>,
    /// The program of the latest learning, and that of the one before.
    pub(super) shown: Bound,
    pub(super) shown_before: Bound,
    /// For the calls that take none.
    pub(super) cancel: Option<Cancel>,
}

impl Filler {
    /// Reads the whole table once. Fails with [`ErrorKind::Unsupported`] unless the options have the guided strategy.
    pub fn new(options: &Options, table: &Table) -> Result<Self> {
        let model = options.serving_model()?.filter(|_| options.strategy == Strategy::Guided);
        let model = model.ok_or_else(|| Error::new(ErrorKind::Unsupported, "a filler needs the guided strategy"))?;
        let is_whole = model.bench().is_some_and(|bench| bench.judge.serves_a_filler());
        let judging = if is_whole { model.clone() } else { Model::embedded(Device::Cpu)? };
        let book = Workbook { own: table.0.clone(), others: Vec::new() };
        let overview = Arc::new(Overview::of(&book.own));
        let shown = export::bound(&book, &overview, &Learned::default());
        Ok(Self {
            options: options.clone(),
            model,
            judging,
            overview,
            book,
            kept: Kept::default(),
            edits: Edits::default(),
            learned: Arc::default(),
            earlier: Vec::new(),
            shown_before: shown.clone(),
            shown,
            cancel: None,
        })
    }

    /// The person typed or confirmed this output. An empty one says that the row should be blank.
    pub fn set_output(&mut self, row: usize, output: &str) -> Result<()> {
        self.check_entry(row, output)?;
        if self.edits.typed(row) == Some(output) {
            return Ok(());
        }
        let others = self.edits.typed.iter().filter(|(other, _)| *other != row).count();
        limits::check("the filler", others + 1, MAX_EXAMPLES, "typed rows")?;
        self.edits.typed.retain(|(other, _)| *other != row);
        self.edits.rejected.retain(|(other, value)| *other != row || **value != *output);
        self.edits.typed.push((row, output.into()));
        Ok(())
    }

    /// The person says that this is not the row's output. From now on the row never shows it, and the next learning looks
    /// for rules that give another. Fails for the output that is typed there.
    pub fn reject(&mut self, row: usize, output: &str) -> Result<()> {
        self.check_entry(row, output)?;
        if self.edits.typed(row) == Some(output) {
            return Err(Error::invalid(format!("that output is typed in the row at index {row}: clear it first")));
        }
        if !self.edits.is_rejected(row, output) {
            limits::check("the filler", self.edits.rejected.len() + 1, MAX_REJECTIONS, "rejections")?;
            self.edits.rejected.push((row, output.into()));
        }
        Ok(())
    }

    /// Takes back the row's typed output, or if it has none its latest rejection. After the latest edit is taken back,
    /// learning gives what was shown before that edit.
    pub fn clear_output(&mut self, row: usize) -> Result<()> {
        self.check_row(row)?;
        for entries in [&mut self.edits.typed, &mut self.edits.rejected] {
            if let Some(place) = entries.iter().rposition(|(other, _)| *other == row) {
                entries.remove(place);
                break;
            }
        }
        Ok(())
    }

    /// Lets rules read only these columns, counted from 0. With none, they may read all again.
    pub fn choose_columns(&mut self, columns: &[usize]) -> Result<()> {
        columns.iter().try_for_each(|&column| self.check_column(column))?;
        let mut columns = columns.to_vec();
        columns.sort_unstable();
        columns.dedup();
        self.edits.columns = Some(columns).filter(|columns| !columns.is_empty());
        Ok(())
    }

    /// Whether rules may read other rows and other tables, as they may at first. Without, its program runs on single rows.
    pub fn allow_context(&mut self, is_allowed: bool) {
        self.edits.is_row_by_row = !is_allowed;
    }

    /// The header of the column that is being filled. An empty one is none. It counts from the next learning.
    pub fn set_name(&mut self, name: &str) -> Result<()> {
        limits::check("the name", name.len(), MAX_CELL_BYTES, "bytes")?;
        self.edits.name = name.into();
        Ok(())
    }

    /// A flag that stops [`add_table`](Self::add_table), [`replace_table`](Self::replace_table) and [`load`](Self::load), which
    /// compute what the rule reads of other rows. It serves until another is given, or `None`.
    pub fn set_cancel(&mut self, cancel: Option<&Cancel>) {
        self.cancel = cancel.cloned();
    }

    /// Learns from all that it has been told. Finding no rule is not a failure: the confidence is then 0. When the time
    /// budget ends, the rules that were found by then are weighed.
    pub fn learn(&mut self, cancel: Option<&Cancel>) -> Result<()> {
        Budget::until_cancelled(cancel).check()?;
        let mut earlier: Vec<Arc<Learned>> = self.earlier.iter().chain([&self.learned]).cloned().collect();
        earlier.retain(|learned| self.edits.extend(&learned.edits));
        let mut before = earlier.last().cloned().unwrap_or_default();
        let learned = if before.edits == self.edits && !before.progress.is_provisional() {
            before
        } else {
            let (mut kept, budget) = (self.kept.clone(), self.budget(cancel));
            if before.edits.typed.is_empty() && self.edits.typed.len() > bounds::REHEARSED_EXAMPLES {
                let first =
                    Edits { typed: self.edits.typed[..bounds::REHEARSED_EXAMPLES].to_vec(), ..self.edits.clone() };
                let (rehearsal, _) = self.with_job(&first, budget.clone(), |job| learn(job, &before, &mut kept))?;
                before = Arc::new(Learned { is_a_rehearsal: true, ..rehearsal });
            }
            let (learned, _) = self.with_job(&self.edits, budget, |job| learn(job, &before, &mut kept))?;
            self.kept = kept;
            Arc::new(learned)
        };
        earlier.retain(|other| other.edits != learned.edits);
        self.earlier = earlier.split_off(earlier.len().saturating_sub(bounds::REMEMBERED_LEARNINGS));
        self.shown_before = std::mem::replace(&mut self.shown, export::bound(&self.book, &self.overview, &learned));
        self.learned = learned;
        Ok(())
    }

    /// The time that one call has, from now. A GPU is warmed up first.
    pub(super) fn budget(&self, cancel: Option<&Cancel>) -> Budget {
        self.model.warm_up();
        Budget::new(self.options.timeout, cancel)
    }

    pub(super) fn with_job<T>(&self, edits: &Edits, budget: Budget, work: impl FnOnce(&Job) -> Result<T>) -> Result<T> {
        let (Loaded::Product(search, _), Some(bench)) = (&*self.model.loaded, self.judging.bench()) else {
            unreachable!("the guided strategy has the product's model, and the embedded one judges")
        };
        let networks = Networks { search, judge: &*bench.judge, doubter: &bench.doubter };
        self.model.device.serve(|| work(&Job::new(&self.book, &self.overview, edits, networks, budget)))
    }

    pub(super) fn check_row(&self, row: usize) -> Result<()> {
        let rows = self.book.own.rows();
        if row < rows {
            Ok(())
        } else {
            Err(Error::invalid(format!("there is no row at index {row}: there are {rows}")))
        }
    }

    pub(super) fn check_column(&self, column: usize) -> Result<()> {
        let width = self.book.own.width();
        if column < width {
            Ok(())
        } else {
            Err(Error::invalid(format!("there is no column at index {column}: there are {width}")))
        }
    }

    fn check_entry(&self, row: usize, output: &str) -> Result<()> {
        self.check_row(row)?;
        limits::check("the output", output.len(), MAX_CELL_BYTES, "bytes")?;
        let held: usize = self.edits.typed.iter().chain(&self.edits.rejected).map(|(_, text)| text.len()).sum();
        limits::check("the filler", held + output.len(), MAX_EXAMPLE_BYTES, "bytes of outputs")
    }
}

impl std::fmt::Debug for Filler {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Filler");
        fields.field("rows", &self.book.own.rows()).field("typed", &self.edits.typed.len()).finish_non_exhaustive()
    }
}
