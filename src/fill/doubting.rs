//! The doubts about a filler's rows. Beside what a synthesizer knows of a row, they are told its untried traits.

use super::cover::{Cover, Novelty};
use super::job::Job;
use super::learned::{Learned, Weighed};
use super::misfits::Misfits;
use super::reading::Outline;
use super::rule::{Input, cells, united};
use crate::bounds;
use crate::deduce::sheet::Labelled;
use crate::error::Result;
use crate::features::ranking::Feature;
use crate::features::values::UpTo;
use crate::lang::Expr;
use crate::rank::doubts::{Doubted, Doubting, Quota, most_doubtful};
use crate::rank::setting::column_kind;
use crate::search::inputs::Surveyed;

/// Looks at rows under the first rule of a learning.
pub struct Inspection<'a> {
    job: &'a Job<'a>,
    learned: &'a Learned,
    /// The first few, and the columns that they read.
    rules: &'a [Weighed],
    inputs: Vec<Input>,
    misfits: Misfits,
    /// For each surveyed row: what is new about it, and that as features.
    novelties: Vec<(Novelty, Vec<u16>)>,
}

impl<'a> Inspection<'a> {
    /// There is a rule.
    pub fn new(job: &'a Job<'a>, learned: &'a Learned) -> Result<Self> {
        let (rules, course) = (&learned.rules[..learned.rules.len().min(bounds::RANKED)], &learned.course);
        let first_columns: Vec<Input> = (0..job.table().width().min(bounds::PAIRED_COLUMNS)).map(Input::Own).collect();
        let inputs = united(rules.iter().flat_map(|weighed| &weighed.proposal.rule.inputs).chain(&first_columns));
        let rule = &rules[0].proposal.rule;

        let mut of_the_rule = vec![
            Feature::Source(learned.source()),
            Feature::Streak(UpTo(course.streak)),
            Feature::Exceptions(UpTo(rules[0].exceptions.len())),
            Feature::OutputKind(column_kind(job.kind_of_outputs())),
        ];
        of_the_rule.extend(rule.purposes().into_iter().map(Feature::Does));
        let context = rule.inputs.iter().find_map(Input::context);
        of_the_rule.extend(context.into_iter().flat_map(|column| Outline::of(&column.derived).features()));
        let told = |(novelty, row): (Novelty, usize)| {
            let own = novelty.features().chain([Feature::RowPassed(course.passed.contains_key(&row))]);
            let features = own.chain(of_the_rule.iter().copied()).map(Feature::id).collect();
            (novelty, features)
        };
        let novelties = Cover::new(job, course).under(rule, &rule.outputs(job.table(), job.surveyed_rows()));
        let novelties = novelties.into_iter().zip(job.surveyed_rows()).map(told).collect();
        Ok(Self { job, learned, rules, inputs, misfits: Misfits::of(job, rule)?, novelties })
    }

    fn surveyed(&self, row: usize) -> Option<&(Novelty, Vec<u16>)> {
        self.novelties.get(self.job.survey.binary_search_by_key(&row, |(row, _)| *row).ok()?)
    }

    /// `None` for a row that is not surveyed.
    pub fn novelty(&self, row: usize) -> Option<&Novelty> {
        self.surveyed(row).map(|(novelty, _)| novelty)
    }

    pub fn cells(&self, row: usize) -> Vec<&str> {
        cells(&self.inputs, self.job.table(), row)
    }

    /// Lays out the rules, the examples and the survey as a synthesizer has them.
    pub fn with_doubting<T>(&self, work: impl FnOnce(&Doubting, &[Surveyed]) -> T) -> T {
        let exprs: Vec<Expr> = self.rules.iter().map(|weighed| weighed.proposal.rule.over(&self.inputs)).collect();
        let total: f64 = self.rules.iter().map(|weighed| weighed.verdict.right).sum();
        let shares = self.rules.iter().map(|weighed| weighed.verdict.right / total.max(f64::MIN_POSITIVE));
        let typed = &self.learned.edits.typed;
        let rows: Vec<Vec<&str>> = typed.iter().map(|(row, _)| self.cells(*row)).collect();
        let examples: Vec<Labelled> =
            rows.iter().zip(typed).map(|(cells, (_, output))| (&cells[..], &**output)).collect();
        let doubting = Doubting {
            examples: &examples,
            programs: exprs.iter().zip(shares).collect(),
            exceptions: &self.rules[0].exceptions,
            reaches_a_misfit: &|row| self.misfits.reach(row),
            trials: &|row| self.surveyed(row).map_or_else(Vec::new, |(_, features)| features.clone()),
        };
        let survey = self.job.survey.iter().map(|&(row, weight)| Surveyed { cells: self.cells(row), weight });
        work(&doubting, &survey.collect::<Vec<_>>())
    }

    /// Of these rows, those on which the first rule is most likely to be wrong.
    pub fn most_doubtful(&self, rows: impl Iterator<Item = usize>, quota: Quota) -> Result<Vec<Doubted>> {
        let (doubter, budget) = (self.job.networks.doubter, self.job.budget.without_deadline());
        let rows = rows.map(|row| (row, self.cells(row)));
        self.with_doubting(|doubting, survey| {
            most_doubtful(doubting, Some(self.rules[0].verdict), survey, rows, doubter, quota, &budget)
        })
    }
}
