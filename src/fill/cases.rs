//! How well the examples cover a rule's cases: the ways through its tests, and the gaps around its limits.

use rust_decimal::Decimal;

use super::job::Job;
use super::rule::{Rule, cells};
use crate::bounds;
use crate::lang::{Expr, Node, Number, Predicate};
use crate::run::{Code, Machine, Scope};
use crate::text::shape::{digest, outline};

/// What a rule meets on one row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind {
    /// A digest of the answers to the tests that it makes.
    pub way: u64,
    /// A digest of the outlines of the cells that it reads.
    pub shape: u64,
}

pub fn kinds(job: &Job, rule: &Rule, rows: impl Iterator<Item = usize>) -> Vec<Kind> {
    let rows: Vec<usize> = rows.collect();
    let shape = |row: usize| {
        rule.inputs.iter().fold(0, |shape, input| digest((shape, outline(input.cell(job.table(), row).as_bytes()))))
    };
    ways(job, rule, &rows).into_iter().zip(&rows).map(|(way, &row)| Kind { way, shape: shape(row) }).collect()
}

/// For each row, a digest of the answers to the tests that the rule makes on it.
pub fn ways(job: &Job, rule: &Rule, rows: &[usize]) -> Vec<u64> {
    let mut chains: Vec<Vec<Code>> = Vec::new();
    let mut last_otherwise: Option<&Expr> = None;
    let branches = rule.expr.nodes().filter_map(|node| match node {
        Node::Text(expr @ Expr::If(test, _, otherwise)) => Some((expr, test, &**otherwise)),
        _ => None,
    });
    for (expr, test, otherwise) in branches.take(bounds::BRANCHES) {
        let test = Code::unshared(Node::Test(test));
        match chains.last_mut() {
            Some(chain) if last_otherwise.is_some_and(|last| std::ptr::eq(last, expr)) => chain.push(test),
            _ => chains.push(vec![test]),
        }
        last_otherwise = Some(otherwise);
    }
    let mut machine = Machine::default();
    let way = |&row: &usize| {
        let cells = cells(&rule.inputs, job.table(), row);
        // In a chain of tests, the first that holds decides.
        let mut deciding = |chain: &[Code]| chain.iter().position(|test| machine.passes(test, Scope::row(&cells)));
        chains.iter().fold(0, |way, chain| digest((way, deciding(chain))))
    };
    rows.iter().map(way).collect()
}

/// The surveyed rows that no example speaks for, where a rule compares a number with a limit. They are in the order of their numbers.
pub struct Gap {
    /// Between the nearest examples on either side of the limit.
    pub between: Vec<usize>,
    /// Beyond all the examples, where there may be another limit.
    below: Vec<usize>,
    above: Vec<usize>,
}

/// The row that says most about a rule's limits: one that halves a gap, or once those are narrow, one at an end of the column.
pub fn row_in_a_gap(job: &Job, rule: &Rule) -> Option<usize> {
    let mut worths = Vec::new();
    for Gap { between, below, above } in gaps(job, rule) {
        worths.extend(between.get(between.len() / 2).map(|&row| (between.len() * bounds::WORTH_OF_A_GAP, row)));
        worths.extend(below.first().map(|&row| (below.len(), row)));
        worths.extend(above.last().map(|&row| (above.len(), row)));
    }
    worths.into_iter().max().map(|(_, row)| row)
}

pub fn gaps(job: &Job, rule: &Rule) -> Vec<Gap> {
    let mut machine = Machine::default();
    let mut gaps = Vec::new();
    for node in rule.expr.nodes() {
        let Node::Test(Predicate::Less(a, b)) = node else { continue };
        let (number, limit, is_upper) = match (&**a, &**b) {
            (number, Number::Constant(limit)) => (number, *limit, false),
            (Number::Constant(limit), number) => (number, *limit, true),
            _ => continue,
        };
        let code = Code::unshared(Node::Number(number));
        let mut value = |row: usize| machine.computed(&code, Scope::row(&cells(&rule.inputs, job.table(), row)));
        let shown: Vec<Decimal> =
            job.examples.iter().take(bounds::KEYED_EXAMPLES).filter_map(|(row, _)| value(*row)).collect();
        let is_below = |number: Decimal| number < limit || is_upper && number == limit;
        let low = shown.iter().copied().filter(|&number| is_below(number)).max().unwrap_or(Decimal::MIN);
        let high = shown.iter().copied().filter(|&number| !is_below(number)).min().unwrap_or(Decimal::MAX);
        let mut all: Vec<(Decimal, usize)> = job.surveyed_rows().filter_map(|row| Some((value(row)?, row))).collect();
        all.sort_unstable();
        let rows = |holds: &dyn Fn(&Decimal) -> bool| {
            Vec::from_iter(all.iter().filter(|(number, _)| holds(number)).map(|(_, row)| *row))
        };
        gaps.push(Gap {
            between: rows(&|&number| low < number && number < high),
            below: rows(&|number| shown.iter().all(|example| number < example)),
            above: rows(&|number| shown.iter().all(|example| number > example)),
        });
    }
    gaps
}
