//! One learning.
//!
//! If the shown rule foresaw all that is new, the rules from before are only weighed again. Otherwise they compete with
//! a fresh search, with context columns, with categories, and with the shown rule amended.

use std::sync::Arc;

use super::calculated::Calculator;
use super::columns::Columns;
use super::job::{Example, Job};
use super::learned::{Course, Learned, Standing};
use super::projection::{Depth, Projection};
use super::proposal::Proposal;
use super::rule::{Rule, seen, united};
use super::select::{Selection, select};
use super::{carried, categories, question, revise};
use crate::bounds;
use crate::context::discover::catalog::Catalog;
use crate::context::discover::evidence::Evidence;
use crate::deduce::effort::Allowance;
use crate::error::{ErrorKind, Result};
use crate::features::ranking::Source;
use crate::lang::{Expr, Node, Number};
use crate::model::selector::RuleFeatures;
use rustc_hash::FxHashSet;

const CONFIDENCE_STEPS: f64 = 1e9;

/// What depends only on the table, and is kept between learnings.
#[derive(Clone, Default)]
pub struct Kept {
    own: Option<Arc<Projection>>,
    /// The rows that it leaves out.
    stray_rows: Vec<usize>,
}

/// `before` was learned from some of the job's edits. Beside the result comes what the selector was shown of each rule.
pub fn learn(job: &Job, before: &Learned, kept: &mut Kept) -> Result<(Learned, Vec<RuleFeatures>)> {
    let course = course(job, before);
    let mut proposals = revise::kept(job, before);
    let is_foreseen = |proposal: &Proposal| proposal.was_shown && job.defied(&proposal.rule).is_none();
    let is_settled = before.standing == Standing::Complete
        && course.corrections == before.course.corrections
        && proposals.iter().any(is_foreseen);
    let mut left_out = before.left_out;
    if !is_settled && !job.examples.is_empty() {
        let fresh;
        (fresh, left_out) = self::fresh(job, before, &course, &proposals, kept)?;
        proposals.splice(0..0, fresh);
    }
    let standing = if job.budget.is_within_deadline() { Standing::Complete } else { Standing::Provisional };
    let Selection { rules, features, confidence } = select(job, before, &course, proposals)?;
    let has_rule = rules.first().is_some_and(|first| first.prospects.rows_right >= bounds::WORTH_SHOWING);
    // With few digits, it is read back from a saved state exactly.
    let confidence = if has_rule { (confidence * CONFIDENCE_STEPS).ceil() / CONFIDENCE_STEPS } else { 0.0 };
    let guarded = rules.first().and_then(|first| job.guarded(&first.proposal.rule));
    let mut learned = Learned {
        edits: job.edits.clone(),
        standing,
        course,
        rules,
        has_rule,
        guarded,
        confidence,
        questions: Vec::new(),
        left_out,
    };
    learned.questions = question::rows(job, &learned)?;
    Ok((learned, features))
}

fn course(job: &Job, before: &Learned) -> Course {
    let shown = |rows: Vec<usize>| match before.shown_rule() {
        Some(rule) => rule.outputs(job.table(), rows),
        None => vec![None; rows.len()],
    };
    let mut course = before.course.clone();
    let new = &job.examples[before.edits.typed.len()..];
    let foreseen = shown(new.iter().map(|(row, _)| *row).collect());
    let mut first_unasked = None;
    for (&(row, typed), foreseen) in new.iter().zip(&foreseen) {
        course.passed.remove(&row);
        if before.has_rule && seen(foreseen) == typed {
            course.streak += 1;
            continue;
        }
        course.corrections += 1;
        course.streak = 0;
        if before.questions.first() != Some(&row) {
            first_unasked = Some(first_unasked.map_or(row, |first: usize| first.min(row)));
        }
    }
    if let Some(corrected) = first_unasked {
        let above: Vec<usize> = job.surveyed_rows().take_while(|&row| row < corrected).collect();
        course
            .passed
            .extend(above.iter().copied().zip(shown(above.clone()).into_iter().map(Option::unwrap_or_default)));
    }
    course.passed.retain(|&row, output| !job.edits.is_rejected(row, output));
    course
}

/// The rules that no earlier learning had, and what a bound left out. The search on the own columns comes first, as the ranker expects.
fn fresh(
    job: &Job,
    before: &Learned,
    course: &Course,
    earlier: &[Proposal],
    kept: &mut Kept,
) -> Result<(Vec<Proposal>, Option<&'static str>)> {
    let passed: Vec<Example> = course.passed.iter().map(|(row, output)| (*row, output.as_str())).collect();
    let (catalog, columns) =
        (Catalog::new(job.book, &job.readable, &job.edits.name, &job.budget), Columns::new(job, earlier));
    let Some(catalog) = unless_late(catalog)? else { return Ok(Default::default()) };
    let Some(calculator) = unless_late(Calculator::new(job, &passed, &catalog, &columns))? else {
        return Ok(Default::default());
    };
    let mut others = Vec::new();
    unless_late(calculator.add_wholes(&mut others))?;
    let is_convincing = |proposal: &Proposal| {
        proposal.price.is_some_and(|price| price.saved() >= bounds::CONVINCING_BITS)
            && job.misses(&proposal.rule, &passed).is_empty()
    };
    if !others.iter().any(is_convincing) {
        others.extend(in_time(calculator.branched())?);
        others.extend(in_time(calculator.carried())?);
        others.extend(in_time(categories::proposals(job, &passed))?);
    }
    let is_explained = others.iter().any(|proposal| is_convincing(proposal) || explains(job, proposal));
    let mut proposals = in_time(own_search(job, before, is_explained, kept))?;
    let may_need_context = !job.edits.is_row_by_row && !is_explained;
    if may_need_context
        && !calculator.has_numbers()
        && !proposals.first().is_some_and(|first| is_plain(job, &first.rule))
    {
        others.extend(in_time(carried::proposals(job, &passed))?);
    }
    proposals.extend(others);
    if let Some(shown) = earlier.iter().find(|proposal| proposal.was_shown) {
        proposals.extend(in_time(revise::with_one_more_case(
            job,
            shown,
            &passed,
            may_need_context.then_some(&calculator),
        ))?);
    }
    proposals.extend(in_time(with_passed_rows(job, &passed, &proposals, earlier))?);
    Ok((proposals, calculator.left_out()))
}

/// Whether a context column, or a decision list, fits more examples than it could by chance.
fn explains(job: &Job, proposal: &Proposal) -> bool {
    let outputs: FxHashSet<&str> = job.examples.iter().map(|(_, output)| *output).collect();
    match &proposal.found {
        Some(found) => outputs.len() > 1 && found.evidence == Evidence::Same,
        None => {
            outputs.len() < job.examples.len()
                && !matches!(proposal.source, Source::Formula | Source::Branches | Source::Carried)
        }
    }
}

/// Whether a rule makes something new of its cells, with no test, no table, and no number that was fitted.
fn is_plain(job: &Job, rule: &Rule) -> bool {
    let is_fitted = |node: Node| match node {
        Node::Text(Expr::ConstStr(text)) => text.contains(char::is_numeric),
        Node::Text(expr) => matches!(expr, Expr::If(..) | Expr::Lookup(..)),
        Node::Number(number) => matches!(number, Number::Constant(_)),
        _ => false,
    };
    let is_copy =
        |&(row, output): &(usize, &str)| rule.inputs.iter().any(|input| input.cell(job.table(), row) == output);
    !rule.inputs.is_empty() && !rule.expr.nodes().any(is_fitted) && !job.examples.iter().all(is_copy)
}

/// `None` for what ran out of time.
fn unless_late<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Timeout => Ok(None),
        other => other.map(Some),
    }
}

/// What ran out of time has found nothing.
fn in_time(found: Result<Vec<Proposal>>) -> Result<Vec<Proposal>> {
    unless_late(found).map(Option::unwrap_or_default)
}

/// It is shallow if the examples are already explained.
fn own_search(job: &Job, before: &Learned, is_explained: bool, kept: &mut Kept) -> Result<Vec<Proposal>> {
    let inputs = job.own_inputs();
    if inputs.is_empty() {
        return Ok(Vec::new());
    }
    let own = match kept.own.take().filter(|own| own.inputs == inputs && kept.stray_rows == job.stray_rows) {
        Some(own) => own,
        None => Arc::new(Projection::new(job, inputs, usize::MAX)?),
    };
    kept.stray_rows.clone_from(&job.stray_rows);
    let solves =
        if job.readable.len() > bounds::NARROW_COLUMNS { bounds::SHALLOW_SOLVES } else { bounds::FILLER_SOLVES };
    // Where a rule can be amended, a search that grows long would only stitch a worse one together.
    let nodes = before.has_rule.then_some(bounds::NODES_BESIDE_A_RULE);
    let allowance = Allowance { is_deep: !is_explained, solves, nodes };
    // A slip in a later example is caught by the rule from before it, so only the first ones need searches of their own.
    let depth =
        if before.edits.typed.len() < bounds::FOLDS { Depth::WithSlips(allowance) } else { Depth::Checked(allowance) };
    kept.own.insert(own).search(job, &job.examples, depth, Source::Search, bounds::RANKED)
}

/// If every rule so far changes rows that the person passed over, a search with some of those as further examples.
fn with_passed_rows(job: &Job, passed: &[Example], found: &[Proposal], earlier: &[Proposal]) -> Result<Vec<Proposal>> {
    let searched = || found.iter().filter(|proposal| matches!(proposal.source, Source::Search | Source::Context));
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
