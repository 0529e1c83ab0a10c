//! Saving a filler, and loading it.
//!
//! The saved form is the line `nsps filler 2`, and then `Saved` in JSON. Version 1 has an `outcome` in the place of a `learning`.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::export;
use super::object::Filler;
use crate::api::program::Program;
use crate::budget::Budget;
use crate::context::compute::Computed;
use crate::error::{Error, ErrorKind, Result};
use crate::features::ranking::Source;
use crate::fill::edits::{Edits, Entry};
use crate::fill::learned::{Course, Learned, Progress, Weighed};
use crate::limits::{self, MAX_SAVED_RULES, MAX_STATE_BYTES};
use crate::model::judge::Verdict;

const STATE_VERSION: u64 = 2;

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
    #[serde(default, skip_serializing)]
    outcome: Option<Outcome>,
    /// The last one, unless the tables have changed since.
    #[serde(default)]
    learning: Option<Learning>,
}

/// What a learning of just the saved edits came to.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Outcome {
    /// The CRC-32 of the tables that it holds for.
    tables: u32,
    confidence: f64,
    questions: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Learning {
    outcome: Outcome,
    /// The edits that it was made from, if there have been others since.
    edits: Option<EarlierEdits>,
    is_out_of_time: bool,
    /// Whether the first rule is shown, and the name of its source.
    has_rule: bool,
    source: String,
    /// Each with the chances of its verdict, as the texts of their shortest exact decimals.
    rules: Vec<(String, [String; 3])>,
    /// The rest is its `Course`.
    passed: BTreeMap<usize, String>,
    corrections: usize,
    streak: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct EarlierEdits {
    typed: Vec<(usize, String)>,
    rejected: Vec<(usize, String)>,
    columns: Vec<usize>,
    row_by_row: bool,
}

fn owned(entries: &[Entry]) -> Vec<(usize, String)> {
    entries.iter().map(|(row, text)| (*row, text.to_string())).collect()
}

fn out_of_range() -> Error {
    Error::invalid("a chance or a row in it is out of range")
}

impl Filler {
    /// What was typed, rejected and chosen, and the last learning's rules, as a text that this and every later version
    /// can load. The tables are not in it.
    pub fn save(&self) -> String {
        let saved = Saved {
            names: self.book.own.names.clone(),
            typed: owned(&self.edits.typed),
            rejected: owned(&self.edits.rejected),
            columns: self.edits.columns.clone().unwrap_or_default(),
            row_by_row: self.edits.is_row_by_row,
            program: self.shown.program.to_string(),
            outcome: None,
            learning: (self.learned.progress != Progress::Outdated).then(|| self.saved_learning()),
        };
        format!(
            "nsps filler {STATE_VERSION}\n{}\n",
            serde_json::to_string(&saved).expect("texts and numbers can be written")
        )
    }

    fn saved_learning(&self) -> Learning {
        let Learned { edits, course, .. } = &*self.learned;
        let earlier = || EarlierEdits {
            typed: owned(&edits.typed),
            rejected: owned(&edits.rejected),
            columns: edits.columns.clone().unwrap_or_default(),
            row_by_row: edits.is_row_by_row,
        };
        let rule = |Weighed { proposal, verdict, .. }: &Weighed| {
            let chances =
                [verdict.right, verdict.rows_right, verdict.junk].map(|chance| chance.clamp(0.0, 1.0).to_string());
            (export::bare_program(&self.book, &proposal.rule).to_string(), chances)
        };
        Learning {
            outcome: Outcome {
                tables: self.checksum(),
                confidence: self.confidence(),
                questions: self.learned.questions.clone(),
            },
            edits: (*edits != self.edits).then(earlier),
            is_out_of_time: self.learned.progress == Progress::OutOfTime,
            has_rule: self.learned.has_rule,
            source: format!("{:?}", self.learned.source()),
            rules: self.learned.rules.iter().take(MAX_SAVED_RULES).map(rule).collect(),
            passed: course.passed.clone(),
            corrections: course.corrections,
            streak: course.streak,
        }
    }

    /// Takes the state that [`save`](Self::save) gave, in place of its own. Add the other tables first.
    ///
    /// With the same tables, the outputs, the confidence, the question, the alternatives and the doubts are as they were saved.
    /// With others, it is as after [`replace_table`](Self::replace_table).
    pub fn load(&mut self, state: &str) -> Result<()> {
        let saved: Saved = parse_state(state, "filler", STATE_VERSION)?;
        let mut changed = self.clone();
        changed.restore(saved).map_err(|error| error.within("the saved state"))?;
        *self = changed;
        Ok(())
    }

    fn restore(&mut self, saved: Saved) -> Result<()> {
        let (program, mut known) = (saved.program.parse::<Program>()?, self.columns_that_hold_in(&self.book));
        self.allow_context(!saved.row_by_row);
        self.tell_again(&saved.typed, &saved.rejected, &saved.columns, &saved.names)?;
        let outcome = saved.learning.as_ref().map(|learning| &learning.outcome).or(saved.outcome.as_ref());
        let Some(outcome) = outcome.filter(|outcome| outcome.tables == self.checksum()) else {
            return self.carry_over(&program, known, self.cancel.clone().as_ref());
        };
        if !(0.0..=1.0).contains(&outcome.confidence) || outcome.questions.iter().any(|&row| row >= self.rows()) {
            return Err(out_of_range());
        }
        // The shown rule was computed on these very tables once, so it is given the time that it needs.
        let shown = export::rule(&self.book, &program, &mut known, &Budget::until_cancelled(self.cancel.as_ref()))?;
        let mut learned = Learned {
            edits: self.edits.clone(),
            progress: Progress::Restored,
            questions: outcome.questions.clone(),
            ..self.with_only(shown.clone(), outcome.confidence)
        };
        if let Some(learning) = &saved.learning {
            learned = Learned { guarded: shown, confidence: outcome.confidence, ..learned };
            self.restore_rivals(learning, &saved.names, known, &mut learned)?;
        }
        self.show_only(learned);
        Ok(())
    }

    /// A rival whose context the time budget does not reach is left out.
    fn restore_rivals(
        &self,
        saved: &Learning,
        names: &[String],
        mut known: Vec<Arc<Computed>>,
        learned: &mut Learned,
    ) -> Result<()> {
        learned.edits =
            saved.edits.as_ref().map_or(Ok(self.edits.clone()), |edits| self.restored_edits(edits, names))?;
        let budget = Budget::new(self.options.timeout, self.cancel.as_ref());
        limits::check("it", saved.rules.len(), MAX_SAVED_RULES, "rules")?;
        learned.rules.clear();
        for (program, chances) in &saved.rules {
            let chance = |text: &String| {
                text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or_else(out_of_range)
            };
            let verdict =
                Verdict { right: chance(&chances[0])?, rows_right: chance(&chances[1])?, junk: chance(&chances[2])? };
            let rule = export::rule(&self.book, &program.parse()?, &mut known, &budget).ok().flatten();
            learned.rules.extend(rule.map(|rule| self.weighed(rule, &learned.edits, verdict)));
        }
        budget.without_deadline().check()?;
        if saved.passed.keys().any(|&row| row >= self.rows()) {
            return Err(out_of_range());
        }
        learned.course = Course {
            passed: saved.passed.clone(),
            corrections: saved.corrections.min(limits::MAX_EXAMPLES),
            streak: saved.streak.min(limits::MAX_EXAMPLES),
        };
        learned.has_rule = saved.has_rule && !learned.rules.is_empty();
        learned.saved_source = Source::VARIANTS.iter().copied().find(|source| format!("{source:?}") == saved.source);
        learned.progress = if saved.is_out_of_time { Progress::OutOfTime } else { Progress::Restored };
        Ok(())
    }

    fn restored_edits(&self, saved: &EarlierEdits, names: &[String]) -> Result<Edits> {
        let mut earlier = self.clone();
        earlier.allow_context(!saved.row_by_row);
        earlier.tell_again(&saved.typed, &saved.rejected, &saved.columns, names)?;
        Ok(earlier.edits)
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
