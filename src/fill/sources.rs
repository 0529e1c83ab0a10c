//! Where a filler's rules come from.
//!
//! The sources are asked in turn, the surest first. Each sees what has been found so far, and may spare itself the work if
//! that leaves little to explain. None of them chooses among rules: the judge does.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::calculated::Calculator;
use super::columns::Columns;
use super::job::{Example, Job};
use super::learned::{Course, Learned};
use super::projection::{Depth, Projection};
use super::proposal::Proposal;
use super::rule::{Rule, united};
use super::{carried, categories, revise};
use crate::bounds;
use crate::context::discover::catalog::Catalog;
use crate::context::discover::evidence::Evidence;
use crate::deduce::effort::Allowance;
use crate::error::{Result, unless_late};
use crate::features::ranking::Source;
use crate::lang::{Expr, Node, Number};

/// What depends only on the table, and is kept between learnings.
#[derive(Clone, Default)]
pub struct Kept {
    own: Option<Arc<Projection>>,
    /// The rows that it leaves out.
    stray_rows: Vec<usize>,
}

/// The rules that no earlier learning had.
#[derive(Default)]
pub struct Gathered {
    pub proposals: Vec<Proposal>,
    /// What a bound left out, if one did.
    pub left_out: Option<&'static str>,
    /// Whether several outputs are numbers or dates, and no formula gives them.
    pub was_in_vain: bool,
}

/// What every source works with.
struct Inquiry<'a> {
    job: &'a Job<'a>,
    before: &'a Learned,
    /// The rules of `before` that still compete.
    earlier: &'a [Proposal],
    /// The rows that the person passed over, with what they showed.
    passed: &'a [Example<'a>],
    calculator: &'a Calculator<'a>,
    kept: RefCell<&'a mut Kept>,
}

trait Proposer {
    fn is_needed(&self, _inquiry: &Inquiry, _found: &[Proposal]) -> bool {
        true
    }

    fn propose(&self, inquiry: &Inquiry, found: &[Proposal]) -> Result<Vec<Proposal>>;
}

const SOURCES: [&dyn Proposer; 8] =
    [&Wholes, &Branches, &CarriedFormulas, &Categories, &RowText, &CarriedTexts, &OneMoreCase, &PassedRows];

/// A source that runs out of time has found nothing.
pub fn gather(job: &Job, before: &Learned, course: &Course, earlier: &[Proposal], kept: &mut Kept) -> Result<Gathered> {
    let passed: Vec<Example> = course.passed.iter().map(|(row, output)| (*row, output.as_str())).collect();
    let catalog = unless_late(Catalog::new(job.book, &job.readable, &job.edits.name, &job.budget))?;
    let Some(catalog) = catalog else { return Ok(Gathered::default()) };
    let columns = Columns::new(job, earlier);
    let calculator = unless_late(Calculator::new(job, &passed, &catalog, &columns, before.vain_searches))?;
    let Some(calculator) = &calculator else { return Ok(Gathered::default()) };

    let inquiry = Inquiry { job, before, earlier, passed: &passed, calculator, kept: RefCell::new(kept) };
    let mut proposals = Vec::new();
    for source in SOURCES {
        if source.is_needed(&inquiry, &proposals) {
            let found = unless_late(source.propose(&inquiry, &proposals))?;
            proposals.extend(found.into_iter().flatten());
        }
    }
    // Of rules that write the same, the first is described, and most is known of one that a beam derived.
    proposals.sort_by_key(|proposal| proposal.source != Source::Search);
    let has_a_formula = proposals.iter().any(|proposal| matches!(proposal.source, Source::Formula | Source::Carried));
    let was_in_vain = calculator.has_values() && job.examples.len() > 1 && !has_a_formula;
    Ok(Gathered { proposals, left_out: calculator.left_out(), was_in_vain })
}

impl Inquiry<'_> {
    /// Whether a formula or a list saves too much on spelling the outputs to fit them by chance.
    fn is_convincing(&self, proposal: &Proposal) -> bool {
        proposal.price.is_some_and(|price| price.saved() >= bounds::CONVINCING_BITS)
            && self.job.misses(&proposal.rule, self.passed).is_empty()
    }

    fn lacks_a_formula(&self, found: &[Proposal]) -> bool {
        !found.iter().any(|proposal| proposal.source == Source::Formula && self.is_convincing(proposal))
    }

    /// Whether some rule that needs no search of the row's text fits more examples than it could by chance.
    fn is_explained(&self, found: &[Proposal]) -> bool {
        let outputs: FxHashSet<&str> = self.job.examples.iter().map(|(_, output)| *output).collect();
        found.iter().any(|proposal| match (proposal.source, &proposal.found) {
            (Source::Formula | Source::Branches | Source::Carried, _) => self.is_convincing(proposal),
            (Source::Bands | Source::Codes | Source::Keywords, _) => outputs.len() < self.job.examples.len(),
            (_, Some(context)) => outputs.len() > 1 && context.evidence == Evidence::Same,
            _ => false,
        })
    }

    fn may_need_context(&self, found: &[Proposal]) -> bool {
        !self.job.edits.is_row_by_row && !self.is_explained(found)
    }
}

/// A context column's text, or one formula for the whole column.
struct Wholes;

impl Proposer for Wholes {
    fn propose(&self, inquiry: &Inquiry, _: &[Proposal]) -> Result<Vec<Proposal>> {
        inquiry.calculator.wholes()
    }
}

/// Tests, each with a label or a formula.
struct Branches;

impl Proposer for Branches {
    fn is_needed(&self, inquiry: &Inquiry, found: &[Proposal]) -> bool {
        inquiry.lacks_a_formula(found)
    }

    fn propose(&self, inquiry: &Inquiry, _: &[Proposal]) -> Result<Vec<Proposal>> {
        inquiry.calculator.branched()
    }
}

/// Formulas of the output above.
struct CarriedFormulas;

impl Proposer for CarriedFormulas {
    fn is_needed(&self, inquiry: &Inquiry, found: &[Proposal]) -> bool {
        inquiry.lacks_a_formula(found)
    }

    fn propose(&self, inquiry: &Inquiry, _: &[Proposal]) -> Result<Vec<Proposal>> {
        inquiry.calculator.carried()
    }
}

/// Lists of codes, of keywords, or of blocks of the calendar.
struct Categories;

impl Proposer for Categories {
    fn is_needed(&self, inquiry: &Inquiry, found: &[Proposal]) -> bool {
        inquiry.lacks_a_formula(found)
    }

    fn propose(&self, inquiry: &Inquiry, _: &[Proposal]) -> Result<Vec<Proposal>> {
        categories::proposals(inquiry.job, inquiry.passed)
    }
}

/// A synthesizer's search, on the own columns. It is shallow if the examples are already explained.
struct RowText;

impl Proposer for RowText {
    fn is_needed(&self, inquiry: &Inquiry, _: &[Proposal]) -> bool {
        !inquiry.job.readable.is_empty()
    }

    fn propose(&self, inquiry: &Inquiry, found: &[Proposal]) -> Result<Vec<Proposal>> {
        let (Inquiry { job, before, .. }, mut kept) = (inquiry, inquiry.kept.borrow_mut());
        let inputs = job.own_inputs();
        let own = match kept.own.take().filter(|own| own.inputs == inputs && kept.stray_rows == job.stray_rows) {
            Some(own) => own,
            None => Arc::new(Projection::new(job, inputs, usize::MAX)?),
        };
        kept.stray_rows.clone_from(&job.stray_rows);
        let is_wide = job.readable.len() > bounds::NARROW_COLUMNS;
        // Among amounts, numbers that no formula has given again and again are not made of the row's text either.
        let amounts = job.readable.iter().filter(|&&column| job.table().kind(column).is_amount()).count();
        let is_a_calculation = amounts > 1 && before.vain_searches > 1 && inquiry.calculator.has_numbers();
        let allowance = Allowance {
            is_deep: !inquiry.is_explained(found) && !is_a_calculation,
            solves: if is_wide { bounds::SHALLOW_SOLVES } else { bounds::FILLER_SOLVES },
            // Where a rule can be amended, a search that grows long would only stitch a worse one together.
            nodes: (before.leader().is_some() || is_a_calculation).then_some(bounds::NODES_BESIDE_A_RULE),
        };
        // A slip in a later example is caught by the rule from before it, so only the first ones need searches of their own.
        let is_early = before.edits.typed.len() < bounds::FOLDS;
        let depth = if is_early { Depth::WithSlips(allowance) } else { Depth::Checked(allowance) };
        kept.own.insert(own).search(job, &job.examples, depth, Source::Search, bounds::RANKED)
    }
}

/// A text or a date from the output above.
struct CarriedTexts;

impl Proposer for CarriedTexts {
    fn is_needed(&self, inquiry: &Inquiry, found: &[Proposal]) -> bool {
        let searched = found.iter().find(|proposal| proposal.source == Source::Search);
        inquiry.may_need_context(found)
            && !inquiry.calculator.has_numbers()
            && !searched.is_some_and(|first| is_plain(inquiry.job, &first.rule))
    }

    fn propose(&self, inquiry: &Inquiry, _: &[Proposal]) -> Result<Vec<Proposal>> {
        carried::proposals(inquiry.job, inquiry.passed)
    }
}

/// Whether a rule makes something new of its cells, with no test, no table, and fewer fitted numbers than there are outputs to
/// bear them out.
fn is_plain(job: &Job, rule: &Rule) -> bool {
    let chooses = |node: Node| matches!(node, Node::Text(Expr::If(..) | Expr::Lookup(..)));
    let is_fitted = |node: &Node| match node {
        Node::Text(Expr::ConstStr(text)) => text.contains(char::is_numeric),
        Node::Number(number) => matches!(number, Number::Constant(_)),
        _ => false,
    };
    let outputs: FxHashSet<&str> = job.examples.iter().map(|(_, output)| *output).collect();
    let is_borne_out = rule.expr.nodes().filter(is_fitted).count() < outputs.len();
    let is_copy =
        |&(row, output): &(usize, &str)| rule.inputs.iter().any(|input| input.cell(job.table(), row) == output);
    !rule.inputs.is_empty() && !rule.expr.nodes().any(chooses) && is_borne_out && !job.examples.iter().all(is_copy)
}

/// The rule that led, with another for the examples that it misses.
struct OneMoreCase;

impl Proposer for OneMoreCase {
    fn propose(&self, inquiry: &Inquiry, found: &[Proposal]) -> Result<Vec<Proposal>> {
        let Some(leader) = inquiry.earlier.iter().find(|proposal| proposal.has_led) else { return Ok(Vec::new()) };
        let calculator = inquiry.may_need_context(found).then_some(inquiry.calculator);
        revise::with_one_more_case(inquiry.job, leader, inquiry.passed, calculator)
    }
}

/// If every searched rule changes rows that the person passed over, a search with some of those as further examples.
struct PassedRows;

impl Proposer for PassedRows {
    fn propose(&self, &Inquiry { job, passed, earlier, .. }: &Inquiry, found: &[Proposal]) -> Result<Vec<Proposal>> {
        let from = |source: Source| found.iter().filter(move |proposal| proposal.source == source);
        let searched = || from(Source::Search).chain(from(Source::Context));
        let mut examples = job.examples.clone();
        for proposal in searched() {
            let Some(&changed) = job.misses(&proposal.rule, passed).first() else { return Ok(Vec::new()) };
            if examples.len() < job.examples.len() + bounds::PASSED_EXAMPLES && !examples.contains(&passed[changed]) {
                examples.push(passed[changed]);
            }
        }
        let leaders = searched().take(bounds::PROSPECTS).chain(earlier.first());
        let mut inputs = united(leaders.flat_map(|proposal| &proposal.rule.inputs));
        inputs.truncate(bounds::NARROW_COLUMNS);
        if examples.len() == job.examples.len() || examples.len() > bounds::FIRST_EXAMPLES || inputs.is_empty() {
            return Ok(Vec::new());
        }
        Projection::small(job, inputs)?.search(job, &examples, Depth::Shallow, Source::PassedRows, bounds::PROSPECTS)
    }
}
