//! The rules that need no search of the row's text: formulas, lists of branches, and what context has to offer.
//!
//! They share one look at the workbook. Only the context columns of the cheapest few are then computed in full.

use super::columns::Columns;
use super::job::{Example, Job};
use super::proposal::{Price, Proposal};
use super::rule::{Rule, seen};
use super::with_context;
use crate::bounds;
use crate::calculate::goals::Outputs;
use crate::calculate::sample::{Sample, Sizes};
use crate::calculate::stock::{Candidate, Stock};
use crate::calculate::{branches, carried, formulas};
use crate::context::discover::Discovery;
use crate::context::discover::catalog::Catalog;
use crate::context::discover::evidence::Targets;
use crate::context::discover::findings::{Figure, Findings};
use crate::context::discover::visits::Visits;
use crate::error::{Result, unless_late};
use crate::features::ranking::Source;
use crate::table::texts::is_blank;

const FOR_FORMULAS: Sizes = {
    let known = bounds::PROBED_ROWS + bounds::PASSED_PROBES;
    [bounds::PROBED_ROWS, known, known + bounds::WITNESSES]
};
const FOR_BRANCHES: Sizes = [bounds::BRANCHED_EXAMPLES, bounds::BRANCHED_KNOWN_ROWS, bounds::BRANCHED_ROWS];

pub struct Calculator<'a> {
    job: &'a Job<'a>,
    passed: &'a [Example<'a>],
    catalog: &'a Catalog<'a>,
    pub columns: &'a Columns<'a>,
    sample: Sample<'a>,
    outputs: Option<Outputs>,
    /// Some rows whose outputs are known, each with the bits that its output would take to spell.
    known: Vec<(Example<'a>, f64)>,
    /// `None` where rules may read no context.
    discovery: Option<Discovery<'a>>,
    visits: Visits,
    /// That of each search for a formula.
    work: usize,
}

fn sample<'a>(job: &Job<'a>, examples: &[Example<'a>], passed: &[Example<'a>], sizes: Sizes) -> Sample<'a> {
    let most = sizes[2] - sizes[1] + (examples.len().min(sizes[0]) + passed.len()).min(sizes[1]);
    let sizes = if sizes == FOR_FORMULAS { [sizes[0], sizes[1], most] } else { sizes };
    Sample::new(examples, passed, &Vec::from_iter(job.surveyed_rows()), sizes)
}

/// Whether each word of each output stands in its row, so that a search of the row's text is likely to explain them.
fn are_made_of_their_rows(job: &Job, sample: &Sample) -> bool {
    let is_in_row = |row: usize, word: &str| {
        let cells = job.readable.iter().filter(|&&column| !job.table().kind(column).is_amount());
        cells.map(|&column| job.table().columns[column].get(row)).any(|cell| cell.to_lowercase().contains(word))
    };
    let mut each = sample.rows.iter().zip(&sample.outputs).take(sample.typed);
    each.all(|(&row, output)| {
        let output = output[..output.floor_char_boundary(bounds::COMPARED_CHARACTERS)].to_lowercase();
        output.len() > bounds::SCRAP && output.split(|c: char| !c.is_alphanumeric()).all(|word| is_in_row(row, word))
    })
}

impl<'a> Calculator<'a> {
    pub fn new(
        job: &'a Job<'a>,
        passed: &'a [Example<'a>],
        catalog: &'a Catalog<'a>,
        columns: &'a Columns<'a>,
        vain_searches: u32,
    ) -> Result<Self> {
        let parts = bounds::PARTS_AFTER_A_VAIN_SEARCH.saturating_pow(vain_searches);
        let work = (bounds::WORK_OF_A_SEARCH / parts).max(bounds::LEAST_WORK_OF_A_SEARCH);
        let sample = sample(job, &job.examples, passed, FOR_FORMULAS);
        let outputs = Outputs::read(job.table(), &sample);
        let is_accounted_for = are_made_of_their_rows(job, &sample)
            || match &outputs {
                Some(outputs) => {
                    let most_bits = bounds::BITS_OF_A_GLANCE.min(outputs.worth() - bounds::CONVINCING_BITS);
                    !formulas::search(
                        &Stock::new(catalog, &sample, None, Vec::new(), work)?,
                        &sample,
                        outputs,
                        most_bits,
                    )?
                    .is_empty()
                }
                None => false,
            };
        let for_all = Visits::for_all_of(job.book);
        let discovery = if job.edits.is_row_by_row { None } else { Some(Discovery::new(catalog, &for_all)?) };
        let visits = if is_accounted_for { Visits::for_other_tables(job.book) } else { for_all };
        Ok(Self { job, passed, catalog, columns, sample, outputs, known: worths(job, passed), discovery, visits, work })
    }

    fn probe(&self, sample: &Sample, outputs: &[&str], most_bits: f64) -> Result<Findings> {
        let targets = Targets::new(self.catalog, &sample.rows, outputs, sample.typed.min(outputs.len()), most_bits);
        self.discovery.as_ref().map_or(Ok(Findings::default()), |discovery| discovery.probe(&targets, &self.visits))
    }

    /// Rules that write a context column's text, and one formula for the whole column.
    pub fn wholes(&self) -> Result<Vec<Proposal>> {
        let most_bits = self.outputs.as_ref().map_or(0.0, |outputs| self.most_bits(outputs));
        let Findings { passed, figures, .. } = self.probe(&self.sample, &self.sample.outputs, most_bits)?;
        let searches = if are_made_of_their_rows(self.job, &self.sample) { 1 } else { bounds::CONTEXT_SEARCHES };
        let mut proposals = with_context::proposals(self.job, passed, self.columns, searches)?;
        proposals.extend(unless_late(self.formulas(figures))?.into_iter().flatten());
        Ok(proposals)
    }

    fn most_bits(&self, outputs: &Outputs) -> f64 {
        match are_made_of_their_rows(self.job, &self.sample) {
            true => bounds::BITS_OF_A_GLANCE,
            false => outputs.worth() + bounds::BITS_BEYOND_THE_OUTPUTS,
        }
    }

    fn formulas(&self, figures: Vec<Figure>) -> Result<Vec<Proposal>> {
        let Some(outputs) = &self.outputs else { return Ok(Vec::new()) };
        let stock = Stock::new(self.catalog, &self.sample, Some(outputs), figures, self.work)?;
        let search = |sample: &Sample, outputs: &Outputs| {
            self.checked(formulas::search(&stock, sample, outputs, self.most_bits(outputs))?, Source::Formula)
        };
        let found = search(&self.sample, outputs)?;
        // The person may not have read the rows that they passed over.
        let typed = self.sample.only_typed().filter(|_| found.is_empty());
        match typed.and_then(|typed| Some((Outputs::read(self.job.table(), &typed)?, typed))) {
            Some((outputs, typed)) => search(&typed, &outputs),
            None => Ok(found),
        }
    }

    /// What a bound has left out so far, if one has. In a short table the visits run out only among the least likely.
    pub fn left_out(&self) -> Option<&'static str> {
        let table = self.job.table();
        if self.job.readable.len() > bounds::CATALOGUED_COLUMNS {
            Some("only the first 512 columns were looked at for formulas and keys")
        } else if self.columns.has_refused() {
            Some("the table is so long that only the likeliest few rules with other rows or tables were tried")
        } else if self.visits.has_refused()
            && table.rows() * table.width() > bounds::LEAST_VISITS / bounds::VISITS_OF_A_CELL
        {
            Some("the tables are so large that not every total, rank or key was tried")
        } else {
            None
        }
    }

    pub fn has_values(&self) -> bool {
        self.outputs.is_some()
    }

    pub fn has_numbers(&self) -> bool {
        matches!(self.outputs, Some(Outputs::Numbers(_)))
    }

    /// Formulas that read the output above.
    pub fn carried(&self) -> Result<Vec<Proposal>> {
        let Some(outputs) = self.outputs.as_ref().filter(|_| self.discovery.is_some()) else { return Ok(Vec::new()) };
        // Rows next to each other say the most here, so it takes the first of those that were passed over.
        let sample = sample(
            self.job,
            &self.job.examples,
            &self.passed[..self.passed.len().min(bounds::PASSED_PROBES)],
            FOR_FORMULAS,
        );
        let near = Outputs::read(self.job.table(), &sample);
        let outputs = near.as_ref().filter(|_| !self.passed.is_empty()).unwrap_or(outputs);
        let stock = Stock::new(self.catalog, &sample, None, Vec::new(), self.work)?;
        self.checked(
            if near.is_some() { carried::search(stock, &sample, outputs)? } else { Vec::new() },
            Source::Carried,
        )
    }

    /// Lists of branches, if the outputs are values or a few labels.
    pub fn branched(&self) -> Result<Vec<Proposal>> {
        let sample = sample(self.job, &self.job.examples, self.passed, FOR_BRANCHES);
        let outputs = Outputs::read(self.job.table(), &sample);
        let windows = outputs.as_ref().map_or(vec![None; sample.outputs.len()], Outputs::windows);
        let is_copy =
            |at: usize| self.catalog.own.iter().any(|column| column.texts.get(sample.rows[at]) == sample.outputs[at]);
        let mut labels: Vec<&str> = (0..windows.len())
            .filter(|&at| windows[at].is_none() && !is_copy(at))
            .map(|at| sample.outputs[at])
            .collect();
        labels.sort_unstable();
        labels.dedup();
        let are_labels =
            labels.len() <= bounds::CLAUSES && labels.iter().all(|label| label.len() <= 2 * bounds::LABEL_BYTES);
        let is_made_of_rows = are_made_of_their_rows(self.job, &sample) && labels.iter().any(|label| !is_blank(label));
        if !are_labels || is_made_of_rows || sample.outputs.iter().min() == sample.outputs.iter().max() {
            return Ok(Vec::new());
        }
        let figures = self.probe(&sample, &[], bounds::BITS_OF_TESTED_CONTEXT)?.figures;
        let stock = Stock::new(self.catalog, &sample, None, figures, self.work)?;
        let mut found = self.checked(branches::search(&stock, &sample, outputs.as_ref())?, Source::Branches)?;
        let is_varied = |typed: &Sample| typed.outputs.iter().min() != typed.outputs.iter().max();
        if let Some(typed) = sample.only_typed().filter(|typed| found.len() < bounds::PROSPECTS && is_varied(typed)) {
            let outputs = Outputs::read(self.job.table(), &typed);
            found.extend(
                self.checked(branches::search(&stock, &typed, outputs.as_ref())?, Source::Branches)?
                    .into_iter()
                    .take(2),
            );
        }
        Ok(found)
    }

    /// A rule with context for just some examples, which the shown rule misses.
    pub fn for_a_case(&self, missed: &[Example<'a>]) -> Result<Option<Proposal>> {
        let sample = sample(self.job, missed, &[], FOR_FORMULAS);
        with_context::for_a_case(self.job, self.probe(&sample, &sample.outputs, 0.0)?.passed, self.columns, missed)
    }

    /// The cheapest few that the runner bears out. Those that write the same column add up their chances.
    fn checked(&self, candidates: Vec<Candidate>, source: Source) -> Result<Vec<Proposal>> {
        let job = self.job;
        let most = if source == Source::Formula { bounds::FORMULA_RULES } else { bounds::BRANCHED_RULES };
        let mut kept: Vec<(Rule, Vec<Option<String>>, f64)> = Vec::new();
        for Candidate { expr, context, bits } in candidates.into_iter().take(bounds::CHECKED_CANDIDATES) {
            job.budget.check()?;
            if kept.len() == most || kept.first().is_some_and(|best| bits > best.2 + bounds::BITS_BEHIND_THE_BEST + 2.0)
            {
                break;
            }
            let Some(rule) = self.columns.rule(&expr, context)? else { continue };
            let missed = job.misses(&rule, &job.examples);
            // Of many examples the sample has only some, and one of the others may be a slip.
            if missed.len() * bounds::PROBED_ROWS >= job.examples.len() && !missed.is_empty() {
                continue;
            }
            let outputs = rule.outputs(job.table(), job.surveyed_rows());
            match kept.iter_mut().find(|(_, other, _)| other.iter().map(seen).eq(outputs.iter().map(seen))) {
                Some((_, _, both)) => *both = -((-*both).exp2() + (-bits).exp2()).log2(),
                None => kept.push((rule, outputs, bits)),
            }
        }
        kept.sort_by(|a, b| a.2.total_cmp(&b.2));
        let proposal = |(rank, (rule, _, bits)): (usize, (Rule, _, f64))| Proposal {
            price: Some(Price { bits, worth: self.worth(&rule) }),
            ..Proposal::assembled(rule, source, rank)
        };
        Ok(kept.into_iter().enumerate().map(proposal).collect())
    }

    /// What it would take to spell those of the sample's outputs that a rule gives.
    fn worth(&self, rule: &Rule) -> f64 {
        let given = rule.outputs(self.job.table(), self.known.iter().map(|((row, _), _)| *row));
        self.known
            .iter()
            .zip(&given)
            .filter(|(((_, output), _), given)| *output == seen(given))
            .map(|((_, worth), _)| worth)
            .sum()
    }
}

/// The known rows, each with the bits of its output. A label that comes again takes those of a choice among the labels.
fn worths<'a>(job: &Job<'a>, passed: &[Example<'a>]) -> Vec<(Example<'a>, f64)> {
    /// What a label takes the first time, as in an arm.
    const LABEL_BITS: f64 = 2.0;
    let sample = sample(job, &job.examples, passed, FOR_BRANCHES);
    let of_values =
        Outputs::read(job.table(), &sample).map_or(vec![0.0; sample.outputs.len()], |outputs| outputs.worths());
    let worth = |at: usize| {
        let alike = |some: &[&str]| some.iter().filter(|output| **output == sample.outputs[at]).count();
        let of_choice = (sample.outputs.len() as f64 / alike(&sample.outputs) as f64).log2();
        if alike(&sample.outputs[..at]) > 0 { of_choice } else { of_values[at].max(LABEL_BITS + of_choice) }
    };
    (0..sample.outputs.len()).map(|at| ((sample.rows[at], sample.outputs[at]), worth(at))).collect()
}
