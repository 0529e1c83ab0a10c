//! Saving a filler, loading it, and changing its tables. Each carries the rule over, where the columns are the same.
//!
//! The saved form is the line `nsps filler 1`, and then `Saved` in JSON.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::export;
use super::object::Filler;
use crate::api::program::Program;
use crate::api::table::{Bound, Table, with_table};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::features::ranking::Source;
use crate::fill::edits::{Edits, Entry};
use crate::fill::learned::{Learned, Progress, Weighed};
use crate::fill::overview::Overview;
use crate::fill::proposal::Proposal;
use crate::fill::sources::Kept;
use crate::limits::{self, MAX_STATE_BYTES};
use crate::model::judge::Verdict;
use crate::table::workbook::Workbook;

const STATE_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    /// The names of the table's columns.
    names: Vec<String>,
    /// Rows with texts, in the order in which they were told.
    typed: Vec<(usize, String)>,
    rejected: Vec<(usize, String)>,
    /// The chosen columns, or none for all.
    columns: Vec<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    row_by_row: bool,
    program: String,
    /// What the last learning came to, unless there have been edits since.
    outcome: Option<Outcome>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Outcome {
    /// The CRC-32 of the tables that it holds for.
    tables: u32,
    confidence: f64,
    questions: Vec<usize>,
}

impl Filler {
    /// Adds a table that rules may look into, or replaces the one of this name.
    pub fn add_table(&mut self, name: &str, table: &Table) -> Result<()> {
        let mut changed = self.clone();
        changed.book = with_table(&self.book, name, table)?;
        changed.carry_over(&self.shown.program, None)?;
        *self = changed;
        Ok(())
    }

    /// Puts an edited table in the place of its own, and keeps what was typed and rejected.
    ///
    /// `moves` has for each old row its index in the new table, or `None` if it is gone. Without it, every row keeps its
    /// index, and it is an error if a row that was told about is beyond the new table. Until the next learning the
    /// confidence is 0, and the rule goes on filling if the columns have the same names in the same order.
    pub fn replace_table(&mut self, table: &Table, moves: Option<&[Option<usize>]>) -> Result<()> {
        if let Some(moves) = moves {
            check_moves(moves, self.rows(), table.rows())?;
        }
        let moved = |entries: &[Entry]| -> Vec<(usize, String)> {
            let place = |row: usize| moves.map_or(Some(row), |moves| moves[row]);
            entries.iter().filter_map(|(row, text)| Some((place(*row)?, text.to_string()))).collect()
        };
        let mut changed = self.clone();
        changed.book.own = table.0.clone();
        changed.kept = Kept::default();
        let columns = self.edits.columns.clone().unwrap_or_default();
        changed.tell_again(&moved(&self.edits.typed), &moved(&self.edits.rejected), &columns, &self.book.own.names)?;
        changed.overview = Arc::new(Overview::of(&table.0));
        changed.carry_over(&self.shown.program, None)?;
        *self = changed;
        Ok(())
    }

    /// Takes these tables and edits in the place of its own. Its learnings are kept if the tables are the very same.
    pub(crate) fn retell(
        &mut self,
        book: &Workbook,
        typed: &[(usize, String)],
        rejected: &[(usize, String)],
        columns: &[usize],
    ) -> Result<()> {
        let is_own_same = Arc::ptr_eq(&book.own, &self.book.own);
        let tables =
            |book: &Workbook| Vec::from_iter(book.others.iter().map(|(name, grid)| (name.clone(), Arc::as_ptr(grid))));
        let is_same = is_own_same && tables(book) == tables(&self.book);
        self.book = book.clone();
        if !is_own_same {
            (self.kept, self.overview) = (Kept::default(), Arc::new(Overview::of(&book.own)));
        }
        self.tell_again(typed, rejected, columns, &book.own.names)?;
        if is_same { Ok(()) } else { self.carry_over(&self.shown.program.clone(), None) }
    }

    /// What was typed, rejected and chosen, and the last learning's program, as a text that this and every later version
    /// can load. The tables are not in it.
    pub fn save(&self) -> String {
        let owned = |entries: &[Entry]| entries.iter().map(|(row, text)| (*row, text.to_string())).collect();
        let is_current = self.learned.edits == self.edits && !self.learned.progress.is_provisional();
        let outcome = || Outcome {
            tables: self.checksum(),
            confidence: self.confidence(),
            questions: self.learned.questions.clone(),
        };
        let saved = Saved {
            names: self.book.own.names.clone(),
            typed: owned(&self.edits.typed),
            rejected: owned(&self.edits.rejected),
            columns: self.edits.columns.clone().unwrap_or_default(),
            row_by_row: self.edits.is_row_by_row,
            program: self.shown.program.to_string(),
            outcome: is_current.then(outcome),
        };
        format!(
            "nsps filler {STATE_VERSION}\n{}\n",
            serde_json::to_string(&saved).expect("texts and numbers can be written")
        )
    }

    /// Takes the state that [`save`](Self::save) gave, in place of its own. Add the other tables first.
    ///
    /// With the same tables, the outputs, the confidence and the question are as they were saved. With others, it is as
    /// after [`replace_table`](Self::replace_table).
    pub fn load(&mut self, state: &str) -> Result<()> {
        let saved: Saved = parse_state(state, "filler", STATE_VERSION)?;
        let program: Program = saved.program.parse().map_err(|error: Error| error.within("the saved state"))?;
        let mut changed = self.clone();
        changed.allow_context(!saved.row_by_row);
        changed
            .tell_again(&saved.typed, &saved.rejected, &saved.columns, &saved.names)
            .map_err(|error| error.within("the saved state"))?;
        let outcome = saved.outcome.filter(|outcome| outcome.tables == self.checksum());
        let is_sound = |outcome: &Outcome| {
            (0.0..=1.0).contains(&outcome.confidence) && outcome.questions.iter().all(|&row| row < self.rows())
        };
        if !outcome.as_ref().is_none_or(is_sound) {
            return Err(Error::invalid("bad saved state: its confidence or its question is out of range"));
        }
        changed.carry_over(&program, outcome)?;
        *self = changed;
        Ok(())
    }

    /// Replaces the edits. `columns` are places among `names`.
    fn tell_again(
        &mut self,
        typed: &[(usize, String)],
        rejected: &[(usize, String)],
        columns: &[usize],
        names: &[String],
    ) -> Result<()> {
        self.edits =
            Edits { is_row_by_row: self.edits.is_row_by_row, name: self.edits.name.clone(), ..Edits::default() };
        rejected.iter().try_for_each(|(row, output)| self.reject(*row, output))?;
        typed.iter().try_for_each(|(row, output)| self.set_output(*row, output))?;
        let found = columns
            .iter()
            .filter(|&&column| column < names.len())
            .filter_map(|&column| self.book.own.find(names, column));
        let found: Vec<usize> = found.collect();
        if found.is_empty() && !columns.is_empty() {
            return Err(Error::invalid("the table has none of the chosen columns"));
        }
        self.choose_columns(&found)
    }

    /// Forgets its learnings, and shows this program's rule if that suits the tables.
    fn carry_over(&mut self, program: &Program, outcome: Option<Outcome>) -> Result<()> {
        let suits = export::suits(&self.book, program);
        let bound = if suits { Bound::new(program, &self.book, &Budget::default()).ok() } else { None };
        let mut learned = Learned::default();
        if let Some(rule) = bound.and_then(|bound| export::rule(&self.book, &bound)) {
            let confidence = outcome.as_ref().map_or(0.0, |outcome| outcome.confidence);
            let weighed = self.with_job(&self.edits, None, |job| {
                let verdict = Verdict { right: confidence.max(f64::MIN_POSITIVE), rows_right: 1.0, junk: 0.0 };
                let exceptions = job.misses(&rule, &job.examples);
                Ok(Weighed {
                    proposal: Proposal::assembled(rule, Source::Saved, 0),
                    verdict,
                    exceptions,
                    lacks_a_case: false,
                })
            })?;
            // A rule that fits no typed row has lost its ground.
            if weighed.exceptions.len() < self.edits.typed.len() {
                learned =
                    Learned { edits: self.edits.clone(), rules: vec![weighed], has_rule: true, confidence, ..learned };
            }
        }
        if let Some(Outcome { questions, .. }) = outcome.filter(|_| suits) {
            learned = Learned { edits: self.edits.clone(), progress: Progress::Restored, questions, ..learned };
        }
        self.shown = export::bound(&self.book, &self.overview, &learned);
        self.shown_before = self.shown.clone();
        (self.learned, self.earlier) = (Arc::new(learned), Vec::new());
        Ok(())
    }

    /// Of every table's names and cells, the other tables in the order of their names.
    fn checksum(&self) -> u32 {
        let mut tables: Vec<_> = self.book.others.iter().map(|(name, table)| (name.as_str(), table)).collect();
        tables.push(("", &self.book.own));
        tables.sort_by_key(|(name, _)| *name);
        let mut hasher = crc32fast::Hasher::new();
        let mut add = |text: &str| {
            hasher.update(&(text.len() as u32).to_le_bytes());
            hasher.update(text.as_bytes());
        };
        for (name, table) in tables {
            add(name);
            for (name, column) in table.names.iter().zip(&table.columns) {
                add(name);
                column.iter().for_each(&mut add);
            }
        }
        hasher.finalize()
    }
}

/// The JSON below a line such as `nsps filler 1`.
pub(crate) fn parse_state<T: DeserializeOwned>(state: &str, kind: &str, version: u64) -> Result<T> {
    limits::check("the saved state", state.len(), MAX_STATE_BYTES, "bytes")?;
    let (header, body) = state.trim_start_matches('\u{feff}').split_once('\n').unwrap_or((state, ""));
    match header.trim_end().strip_prefix(&format!("nsps {kind} ")).and_then(|found| found.parse::<u64>().ok()) {
        Some(newer) if newer > version => {
            let message = format!("saved state version {newer} is newer than this library's {version}");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Some(1..) => {}
        _ => return Err(Error::invalid(format!("bad saved state: expected a header such as `nsps {kind} 1`"))),
    }
    serde_json::from_str(body).map_err(|error| {
        let mut cause = error.to_string();
        cause.truncate(cause.floor_char_boundary(400));
        Error::invalid(format!("bad saved state: {cause}"))
    })
}

fn check_moves(moves: &[Option<usize>], old_rows: usize, new_rows: usize) -> Result<()> {
    if moves.len() != old_rows {
        return Err(Error::invalid(format!(
            "there are {} move(s), but the old table has {old_rows} row(s)",
            moves.len()
        )));
    }
    let mut taken = FxHashSet::default();
    for &row in moves.iter().flatten() {
        if row >= new_rows {
            return Err(Error::invalid(format!("a row moves to index {row}, but the new table has {new_rows} row(s)")));
        }
        if !taken.insert(row) {
            return Err(Error::invalid(format!("two rows move to index {row}")));
        }
    }
    Ok(())
}
