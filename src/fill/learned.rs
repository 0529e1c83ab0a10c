//! The result of one learning.

use std::collections::BTreeMap;

use super::edits::Edits;
use super::proposal::Proposal;
use super::rule::Rule;
use crate::bounds;
use crate::features::ranking::Source;
use crate::model::judge::Verdict;

/// A rule that was weighed.
#[derive(Clone)]
pub struct Weighed {
    pub proposal: Proposal,
    pub verdict: Verdict,
    /// The places among the typed rows of those that it does not reproduce.
    pub exceptions: Vec<usize>,
    /// Whether one of those is more than a slip away.
    pub lacks_a_case: bool,
}

/// How far a result can stand in for a new learning.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Progress {
    /// Nothing has been learned since the table changed.
    #[default]
    Outdated,
    /// The time ran out. Learning again may do better.
    OutOfTime,
    /// It was loaded, and its rules lack what their searches knew of them.
    Restored,
    Complete,
}

impl Progress {
    pub fn is_provisional(self) -> bool {
        matches!(self, Self::Outdated | Self::OutOfTime)
    }
}

/// What the person has done, beyond what they typed.
#[derive(Clone, Default)]
pub struct Course {
    /// The surveyed rows above an output that they typed unasked, with what those showed then. A person who reads
    /// down the column would have stopped at a wrong one.
    pub passed: BTreeMap<usize, String>,
    /// The examples that the leader did not foresee, and those that it has foreseen since.
    pub corrections: usize,
    pub streak: usize,
}

#[derive(Clone, Default)]
pub struct Learned {
    pub edits: Edits,
    pub progress: Progress,
    /// Whether it was learned from only the first of many examples, and so was never shown.
    pub is_a_rehearsal: bool,
    pub course: Course,
    /// The best first.
    pub rules: Vec<Weighed>,
    /// Whether the first is good enough to be shown.
    pub has_rule: bool,
    /// Where the first came from before it was saved and loaded.
    pub saved_source: Option<Source>,
    /// The first as it is shown, if it needs a test to leave stray blank rows blank.
    pub guarded: Option<Rule>,
    /// The chance that every row is right.
    pub confidence: f64,
    /// The rows to ask about, the most useful first. Empty if the column can be trusted.
    pub questions: Vec<usize>,
    /// What a bound left out of the latest search, if one did.
    pub left_out: Option<&'static str>,
    /// The latest searches, one after another, that found no formula.
    pub vain_searches: u32,
}

impl Learned {
    /// The first rule, if it is good enough to build on, whether it is shown or not.
    pub fn leader(&self) -> Option<&Weighed> {
        self.rules.first().filter(|first| self.has_rule || first.verdict.rows_right >= bounds::WORTH_AMENDING)
    }

    /// Where the first rule came from.
    pub fn source(&self) -> Source {
        self.saved_source.or(self.rules.first().map(|first| first.proposal.source)).unwrap_or(Source::Saved)
    }

    pub fn shown(&self) -> Option<&Weighed> {
        self.rules.first().filter(|_| self.has_rule)
    }

    pub fn shown_rule(&self) -> Option<&Rule> {
        self.shown().map(|shown| self.guarded.as_ref().unwrap_or(&shown.proposal.rule))
    }
}
