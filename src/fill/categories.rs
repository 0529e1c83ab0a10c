//! A column of a few labels, learned as a short decision list on the codes, the keywords or the calendar of one column.
//!
//! The search does that on its sample. Here each column offers its lists on the whole survey: first for the examples with
//! the rows that the person passed over, and then for the examples alone. The cheapest few are proposed.

use super::job::{Example, Job};
use super::proposal::Proposal;
use super::rule::{Input, Rule};
use crate::bounds;
use crate::context::values::holds_words;
use crate::deduce::families::categories::list::{Cells, DecisionList};
use crate::deduce::families::categories::{labels, lists_on, of_a_date, of_a_text};
use crate::error::Result;
use crate::lang::{Expr, Layout, Moment};
use crate::run::{Code, Machine, Scope};
use crate::text::keys::Keys;
use crate::values::kind::whole_date;

pub fn proposals(job: &Job, passed: &[Example]) -> Result<Vec<Proposal>> {
    let outputs: Vec<&str> = job.examples.iter().map(|(_, output)| *output).collect();
    let Some(labels) = labels(&outputs, || job.examples.iter().any(|example| is_foreign(job, example))) else {
        return Ok(Vec::new());
    };
    let with_passed: Vec<Example> =
        job.examples.iter().chain(passed.iter().filter(|(_, shown)| labels.contains(shown))).copied().collect();
    let mut proposals = Vec::new();
    if with_passed.len() > job.examples.len() {
        proposals = cheapest(job, &with_passed, bounds::CATEGORY_RULES)?;
    }
    for proposal in cheapest(job, &job.examples, bounds::CATEGORY_RULES - proposals.len() / 2)? {
        if proposals.iter().all(|earlier| earlier.rule != proposal.rule) {
            proposals.push(proposal);
        }
    }
    Ok(proposals)
}

/// Whether an output's first word stands in none of its row's cells.
fn is_foreign(job: &Job, &(row, output): &Example) -> bool {
    let word = output.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()).unwrap_or_default();
    word.is_empty() || job.readable.iter().all(|&column| !holds_words(job.table().columns[column].get(row), word))
}

fn cheapest(job: &Job, known: &[Example], most: usize) -> Result<Vec<Proposal>> {
    let known = &known[..known.len().min(bounds::KEYED_EXAMPLES)];
    let mut lists: Vec<(usize, DecisionList)> = Vec::new();
    for &column in job.readable.iter().take(bounds::SHAPED_COLUMNS) {
        job.budget.check()?;
        let texts = &job.table().columns[column];
        let cells = Cells {
            text: Expr::Cell(0),
            known: known.iter().map(|&(row, label)| (texts.get(row), label)).collect(),
            surveyed: job.surveyed_rows().map(|row| texts.get(row)).collect(),
        };
        lists.extend(
            of_a_text(&cells).into_iter().chain(by_the_calendar(job, column, &cells)).map(|list| (column, list)),
        );
    }
    lists.sort_by(|a, b| a.1.bits.total_cmp(&b.1.bits));
    let mut proposals = Vec::new();
    for (column, DecisionList { expr, source, bits }) in lists {
        let rule = Rule { expr, inputs: vec![Input::Own(column)] };
        if proposals.len() < most && job.misses(&rule, &job.examples).is_empty() {
            proposals.push(Proposal { bits: Some(bits), ..Proposal::assembled(rule, source, proposals.len()) });
        }
    }
    Ok(proposals)
}

/// The lists on the parts of a column's dates, if every known cell is one.
fn by_the_calendar(job: &Job, column: usize, cells: &Cells) -> Vec<DecisionList> {
    let layout = if job.overview.evidence[column].day_first { Layout::DayFirst } else { Layout::MonthFirst };
    let mut keys = Keys::default();
    if !cells.known.iter().all(|(cell, _)| whole_date(cell, layout, &mut keys).is_some()) {
        return Vec::new();
    }
    let (mut machine, mut lists) = (Machine::default(), Vec::new());
    for (text, lister) in of_a_date(&Moment::ReadDate(cells.text.boxed(), 1, layout)) {
        let code = Code::of(&text);
        let mut value = |cell: &str| machine.output(&code, Scope::row(&[cell])).unwrap_or_default();
        let known: Vec<(String, &str)> = cells.known.iter().map(|&(cell, label)| (value(cell), label)).collect();
        let surveyed: Vec<String> = cells.surveyed.iter().map(|cell| value(cell)).collect();
        lists.extend(lists_on(&text, lister, &known, &surveyed));
    }
    lists
}
