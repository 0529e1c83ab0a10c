//! The rules from before a correction: as they were, with exceptions, and with one more case.
//!
//! When no simple rule fits every example, a search stitches one together that does, and that is often far worse on the
//! other rows than the rule which was nearly right. So that one always competes.

use super::calculated::Calculator;
use super::job::{Example, Job};
use super::learned::Learned;
use super::projection::{Depth, Projection};
use super::proposal::Proposal;
use super::rule::{Input, Rule, cells, seen, united};
use super::with_context;
use crate::bounds;
use crate::deduce::effort::{Allowance, Effort};
use crate::deduce::engine::Engine;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Problem;
use crate::deduce::views::pool::Tier;
use crate::error::Result;
use crate::features::ranking::Source;
use crate::lang::{Expr, Node, Predicate};
use crate::run::{Code, Machine, Scope};
use crate::table::texts::spread;

/// The best few earlier rules that fit the new examples, and the best few of those that do not.
pub fn kept(job: &Job, before: &Learned) -> Vec<Proposal> {
    let new = &job.examples[before.edits.typed.len()..];
    let (mut fitting, mut excepted) = (Vec::new(), Vec::new());
    for (place, weighed) in before.rules.iter().enumerate() {
        let Proposal { rule, confirmed, .. } = &weighed.proposal;
        if !rule.inputs.iter().all(|input| job.may_read(input)) {
            continue;
        }
        let missed = job.misses(rule, new).len();
        let (has_led, confirmed) = (place == 0 && before.leader().is_some(), confirmed + new.len() - missed);
        let proposal = Proposal { is_kept: true, has_led, confirmed, ..weighed.proposal.clone() };
        if missed == 0 && fitting.len() < bounds::RANKED {
            fitting.push(proposal);
        } else if missed > 0 && (has_led || weighed.verdict.rows_right >= bounds::WORTH_AMENDING) {
            excepted.push((!has_led, -weighed.verdict.rows_right, proposal));
        }
    }
    excepted.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    fitting.extend(excepted.into_iter().take(bounds::RANKED_WITH_EXCEPTIONS).map(|(_, _, proposal)| proposal));
    fitting.sort_by_key(|proposal| !proposal.has_led);
    fitting
}

/// The shown rule, with another for the examples that it misses and for the rows that are like them. That one may have
/// context of its own if there is a `calculator` to find some.
pub fn with_one_more_case<'a>(
    job: &Job<'a>,
    shown: &Proposal,
    passed: &[Example],
    calculator: Option<&Calculator<'a>>,
) -> Result<Vec<Proposal>> {
    let misses = job.misses(&shown.rule, &job.examples);
    let Some(&latest) = misses.last().filter(|_| misses.len() < job.examples.len()) else { return Ok(Vec::new()) };
    let fitted: Vec<Example> =
        (0..job.examples.len()).filter(|at| !misses.contains(at)).map(|at| job.examples[at]).collect();
    let mut missed: Vec<Example> =
        misses.iter().rev().take(bounds::CASE_EXAMPLES).map(|&at| job.examples[at]).collect();
    let mut fixes = fixes(job, &shown.rule, &missed)?;
    if fixes.is_empty() && missed.len() > 1 {
        missed = vec![job.examples[latest]];
        fixes = self::fixes(job, &shown.rule, &missed)?;
    }

    let mut found = shown.found.clone();
    if let Some(calculator) = calculator
        && let Some(fix) = calculator.for_a_case(&missed)?
    {
        found = found.or(fix.found);
        fixes.insert(fixes.len().min(1), fix.rule);
    }

    let mut proposals = Vec::new();
    let gives_nothing = shown
        .rule
        .outputs(job.table(), missed.iter().map(|(row, _)| *row))
        .iter()
        .all(|output| seen(output).is_empty());
    let mut inputs = united(fixes.iter().flat_map(|fix| &fix.inputs).chain(&shown.rule.inputs));
    if let Some(calculator) = calculator {
        inputs = united(inputs.iter().chain(&with_context::places_in_group(&inputs, calculator.columns)?));
    }
    let mut tests = if fixes.is_empty() { Vec::new() } else { separating(job, &inputs, &missed, &fitted, passed)? };
    if tests.is_empty() && !fixes.is_empty() && !gives_nothing {
        let own = job.own_inputs();
        inputs = united(inputs.iter().chain(own.iter().take(bounds::COLUMNS)));
        tests = separating(job, &inputs, &missed, &fitted, passed)?;
    }
    let old = shown.rule.over(&inputs);
    for (rank, fix) in fixes.iter().enumerate() {
        let mut amend = |test: Predicate, source: Source, rank: usize| {
            let rule = Rule::new(&test.choose(fix.over(&inputs), old.clone()), &inputs);
            if rule.expr.nodes().count() <= bounds::AMENDED_NODES {
                let found = found.clone().filter(|found| rule.inputs.contains(&Input::Context(found.column.clone())));
                proposals.push(Proposal { found, ..Proposal::assembled(rule, source, rank) });
            }
        };
        // A table of the examples has nothing for any new key, which is no case of its own.
        if gives_nothing && !matches!(old, Expr::Lookup(..)) {
            amend(Predicate::Blank(Box::new(Expr::Optional(old.boxed()))), Source::Fallback, rank);
        }
        for (place, test) in tests.iter().enumerate().take(bounds::PROSPECTS.saturating_sub(rank)) {
            amend(test.clone(), Source::OneMoreCase, rank + place);
        }
    }
    Ok(proposals)
}

/// The likeliest rules for just the missed examples, without tests of their own.
fn fixes(job: &Job, shown: &Rule, missed: &[Example]) -> Result<Vec<Rule>> {
    let mut inputs = united(shown.inputs.iter().chain(&job.columns_shown_by(missed, bounds::CONTEXT_PARTNERS)));
    inputs.truncate(bounds::NARROW_COLUMNS);
    let mut fixes = Vec::new();
    let label = missed[0].1;
    let is_label = missed.iter().all(|(_, output)| *output == label);
    let is_repeated = || job.examples.iter().filter(|(_, output)| *output == label).count() > 1;
    if is_label && (inputs.is_empty() || label.is_empty() || is_repeated()) {
        fixes.push(Rule { expr: Expr::ConstStr(label.into()), inputs: Vec::new() });
    }
    let are_blank = is_label && label.is_empty();
    if !inputs.is_empty() && !are_blank {
        let found = Projection::small(job, inputs)?.search(
            job,
            missed,
            Depth::Shallow,
            Source::OneMoreCase,
            bounds::RULES_OF_A_CASE,
        )?;
        let is_plain = |rule: &Rule| !matches!(rule.expr, Expr::If(..) | Expr::Lookup(..));
        for rule in found.into_iter().map(|proposal| proposal.rule).filter(is_plain) {
            if fixes.len() < bounds::RULES_OF_A_CASE && !fixes.contains(&rule) {
                fixes.push(rule);
            }
        }
    }
    Ok(fixes)
}

/// Tests on these columns that hold on the missed examples and on none that are fitted. Those that hold on the fewest
/// passed rows come first, then the cheapest. No two hold on the same surveyed rows.
fn separating(
    job: &Job,
    inputs: &[Input],
    missed: &[Example],
    fitted: &[Example],
    passed: &[Example],
) -> Result<Vec<Predicate>> {
    if inputs.is_empty() {
        return Ok(Vec::new());
    }
    let row = |row: usize| cells(inputs, job.table(), row);
    let sample =
        |some: &[Example]| spread(some.len(), bounds::TESTED_EXAMPLES / 2).map(|at| some[at].0).collect::<Vec<_>>();
    let labelled: Vec<usize> = missed.iter().map(|(row, _)| *row).chain(sample(fitted)).collect();
    let others = spread(job.survey.len(), bounds::OTHER_ROWS).map(|at| job.survey[at].0);
    let rows: Vec<Vec<&str>> = labelled.iter().copied().chain(others).map(row).collect();
    let scopes: Vec<Scope> = rows.iter().map(|cells| Scope::row(cells)).collect();
    let evidence = vec![Default::default(); inputs.len()];
    let outputs = vec![""; labelled.len()];
    let problem = Problem {
        rows: &scopes,
        outputs: &outputs,
        examples: labelled.len(),
        known: rows.len(),
        further: &[],
        evidence: &evidence,
    };
    let effort = Effort::new(job.budget.clone(), Allowance::SHALLOW);
    let engine = Engine::new(problem, &effort)?;
    let (yes, all) = (RowSet::first(missed.len()), RowSet::first(labelled.len()));

    let surveyed: Vec<Vec<&str>> = job.surveyed_rows().map(row).collect();
    let is_passed: Vec<bool> =
        job.surveyed_rows().map(|row| passed.binary_search_by_key(&row, |(row, _)| *row).is_ok()).collect();
    let mut machine = Machine::default();
    let mut tried: Vec<(usize, Vec<bool>, &Predicate)> = Vec::new();
    for test in engine.pool.tests(Tier::Near)?.iter().filter(|test| test.holds & all == yes).take(bounds::TRIED_TESTS) {
        job.budget.check()?;
        let code = Code::unshared(Node::Test(&test.predicate));
        let holds: Vec<bool> = surveyed.iter().map(|cells| machine.passes(&code, Scope::row(cells))).collect();
        if tried.iter().all(|(_, other, _)| *other != holds) {
            let changed = holds.iter().zip(&is_passed).filter(|(holds, is_passed)| **holds && **is_passed).count();
            tried.push((changed, holds, &test.predicate));
        }
    }
    tried.sort_by_key(|(changed, ..)| *changed);
    // The narrowest test risks the least, so it is always among the few.
    if let Some(narrowest) = (0..tried.len()).min_by_key(|&at| tried[at].1.iter().filter(|holds| **holds).count()) {
        let place = narrowest.min(bounds::PROSPECTS - 1);
        tried.swap(narrowest, place);
    }
    Ok(tried.into_iter().take(bounds::PROSPECTS).map(|(_, _, test)| test.clone()).collect())
}
