//! How well the examples cover a rule's cases: the ways through its tests, and the gaps around its limits.

use rust_decimal::Decimal;

use super::job::Job;
use super::rule::{Rule, cells};
use crate::bounds;
use crate::lang::{Expr, Node, Number, Operator, Predicate};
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

/// The tests that caps, floors and absolute values make without saying so.
fn hidden_tests(rule: &Rule) -> Vec<Predicate> {
    let test = |node: Node| match node {
        Node::Number(Number::Arithmetic(a, Operator::Least | Operator::Greatest, b)) => {
            Some(Predicate::Less(a.clone(), b.clone()))
        }
        Node::Number(Number::Abs(number)) => Some(Predicate::Less(number.clone(), Number::whole(0).into())),
        _ => None,
    };
    rule.expr.nodes().filter_map(test).take(bounds::BRANCHES).collect()
}

/// For each row, a digest of the answers to the tests that the rule makes on it.
pub fn ways(job: &Job, rule: &Rule, rows: &[usize]) -> Vec<u64> {
    let hidden = hidden_tests(rule);
    let mut chains: Vec<Vec<Code>> = hidden.iter().map(|test| vec![Code::unshared(Node::Test(test))]).collect();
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
    if chains.is_empty() {
        return vec![0; rows.len()];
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

/// The surveyed rows that lie between the nearest examples on either side of a limit.
pub struct Gap {
    pub rows: usize,
    /// The nearest of them to the limit, below it and above. If the rule is right on both, it is on all.
    pub nearest: [Option<usize>; 2],
    /// The lowest row and the highest, if many lie beyond all the examples there. A further limit could hide among those.
    pub ends: [Option<usize>; 2],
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
        let between: Vec<(Decimal, usize)> =
            all.iter().copied().filter(|&(number, _)| low < number && number < high).collect();
        let depth = all.len() / bounds::EXTREME_ONE_IN;
        let is_low = all.get(depth).is_some_and(|(number, _)| shown.iter().all(|example| number < example));
        let is_high =
            all.iter().nth_back(depth).is_some_and(|(number, _)| shown.iter().all(|example| number > example));
        let ends = [all.first().filter(|_| is_low), all.last().filter(|_| is_high)];
        let below = between.iter().filter(|(number, _)| is_below(*number)).min_by_key(|(number, _)| -*number);
        let above = between.iter().filter(|(number, _)| !is_below(*number)).min();
        let [nearest, ends] = [[below, above], ends].map(|pair| pair.map(|one| one.map(|(_, row)| *row)));
        gaps.push(Gap { rows: between.len(), nearest, ends });
    }
    gaps
}
