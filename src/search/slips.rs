//! The examples that could be slips: those that a rule from the others just misses.
//!
//! The first examples are dealt into folds. The simplest rules for all but one fold are run on every example. Where one
//! misses only a few, or misses some by a single keystroke, those are outliers. Whether they are slips is for the judge.

use super::request::Request;
use crate::bounds;
use crate::budget::{Interrupt, Timed};
use crate::deduce::derive::choice::Detail;
use crate::deduce::effort::Effort;
use crate::deduce::engine::Engine;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Problem;
use crate::deduce::spec::Spec;
use crate::deduce::views::pool::Tier;
use crate::features::ranking::Slip;
use crate::lang::Expr;
use crate::run::{Machine, Scope};

/// How `typed` differs from `expected`.
pub fn classify(typed: &str, expected: &str) -> Slip {
    if typed.trim() == expected.trim() {
        return Slip::OuterSpace;
    }
    // The other sign is another value, and more often a rule than a slip.
    let is_negated = |a: &str, b: &str| a.strip_prefix('-') == Some(b) && b.starts_with(|c: char| c.is_ascii_digit());
    let is_too_long = typed.len().max(expected.len()) > bounds::SCANNED_CHARACTERS;
    if is_too_long || is_negated(typed, expected) || is_negated(expected, typed) {
        return Slip::Far;
    }
    let [typed, expected] = [typed, expected].map(|text| text.chars().collect::<Vec<char>>());
    let head = typed.iter().zip(&expected).take_while(|(a, b)| a == b).count();
    let tail = typed[head..].iter().rev().zip(expected[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    let by_kind =
        |c: char, slips: [Slip; 3]| slips[if c.is_alphabetic() { 0 } else { 2 - usize::from(c.is_numeric()) }];
    match (&typed[head..typed.len() - tail], &expected[head..expected.len() - tail]) {
        _ if expected.len() < 2 => Slip::Far,
        ([' '], []) | ([], [' ']) => Slip::InnerSpace,
        ([], &[lost]) => by_kind(lost, [Slip::DroppedLetter, Slip::DroppedDigit, Slip::DroppedMark]),
        ([added], []) if head > 0 && typed[head - 1] == *added => Slip::DoubledCharacter,
        (&[added], []) => by_kind(added, [Slip::AddedLetter, Slip::AddedDigit, Slip::AddedMark]),
        ([a, b], [c, d]) if (a, b) == (d, c) => Slip::Swapped,
        ([a], [b]) if a.to_lowercase().eq(b.to_lowercase()) => Slip::Case,
        ([_], [right]) if right.is_numeric() && !expected.get(head + 1).is_some_and(|c| c.is_numeric()) => {
            Slip::WrongLastDigit
        }
        ([_], &[right]) => by_kind(right, [Slip::WrongLetter, Slip::WrongDigit, Slip::WrongMark]),
        _ => Slip::Far,
    }
}

/// How well a rule speaks for a set of outliers, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Support {
    /// It fits every other example, and misses these by a keystroke each.
    NearMisses,
    /// It fits every other example, and misses this one by more.
    FarMiss,
    /// It misses this one by a keystroke, and further examples too.
    OneOfSeveral,
}

/// Examples, by their indices, that might be exceptions together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Outliers {
    support: Support,
    pub examples: Vec<usize>,
}

impl Outliers {
    pub fn is_strong(&self) -> bool {
        self.support == Support::NearMisses
    }
}

/// The likeliest first. `distinct` are the indices of the examples with distinct inputs.
pub fn outliers(request: &Request, distinct: &[usize]) -> Timed<Vec<Outliers>> {
    let first = &distinct[..distinct.len().min(bounds::FOLDED_EXAMPLES)];
    let bytes: usize = first
        .iter()
        .map(|&index| request.examples[index])
        .map(|(cells, output)| cells.concat().len() + output.len())
        .sum();
    if first.len() < bounds::FOLDS || bytes > bounds::FIRST_BYTES {
        return Ok(Vec::new());
    }
    let outputs: Vec<&str> = first.iter().map(|&index| request.examples[index].1).collect();
    let others = request.others.iter().copied().take(bounds::SPARE_ROWS);
    let rows: Vec<Scope> = first.iter().map(|&index| request.examples[index].0).chain(others).map(Scope::row).collect();
    let problem = Problem {
        rows: &rows,
        outputs: &outputs,
        examples: first.len(),
        known: rows.len(),
        further: &[],
        evidence: request.evidence,
    };
    let effort = Effort::new(request.budget.clone(), request.allowance);
    let engine = Engine::new(problem, &effort)?;

    // Long rows are costly to search, and leave many ways to be wrong, so only their plainer rules are looked for.
    let (tier, nodes) = match engine.pool.sheet.heaviness() {
        1 => (Tier::Deep, bounds::FOLD_NODES),
        _ => (Tier::Near, bounds::HEAVY_FOLD_NODES),
    };
    let mut found = Vec::new();
    for fold in 0..bounds::FOLDS {
        let kept = RowSet::first(first.len()).filter(|row| row % bounds::FOLDS != fold);
        effort.allow_nodes(nodes);
        let detail = if first.len() > bounds::FOLDED_WITHOUT_BRANCHES { Detail::Symbolic } else { Detail::Inner };
        match engine.simplest(Spec::inner(kept, |row| outputs[row]), tier, detail) {
            Ok(rules) => {
                for rule in &rules {
                    found.extend(missed_by(request, distinct, rule)?);
                }
            }
            // The nodes may have run out, rather than the time.
            Err(Interrupt::Timeout) => request.budget.check()?,
            Err(interrupt) => return Err(interrupt),
        }
    }
    found.sort();
    let mut kept: Vec<Outliers> = Vec::new();
    for outliers in found {
        let is_needless = kept
            .iter()
            .any(|earlier| earlier.examples == outliers.examples || earlier.is_strong() && !outliers.is_strong());
        if !is_needless && kept.len() < bounds::OUTLIER_SETS {
            kept.push(outliers);
        }
    }
    Ok(kept)
}

fn missed_by(request: &Request, distinct: &[usize], rule: &Expr) -> Timed<Vec<Outliers>> {
    let allowed = 1 + distinct.len() / bounds::EXAMPLES_PER_EXCEPTION;
    let mut machine = Machine::default();
    let mut misses = Vec::new();
    for &index in distinct {
        request.budget.check()?;
        let (cells, typed) = request.examples[index];
        match machine.value(rule, Scope::row(cells)) {
            Some(expected) if expected == typed => {}
            Some(expected) if !expected.is_empty() => misses.push((index, Some(classify(typed, &expected)))),
            _ => misses.push((index, None)),
        }
        if misses.len() > allowed + bounds::FOLDS {
            return Ok(Vec::new());
        }
    }
    let is_near = |(_, slip): &(usize, Option<Slip>)| slip.is_some_and(|slip| slip != Slip::Far);
    // An output that is far off needs more examples against it. Two such are a rare case, and are learned.
    let is_outvoted = matches!(misses[..], [(_, Some(_))]) && distinct.len() > bounds::EXAMPLES_TO_OUTVOTE;
    // Nobody slips twice in the same way by chance.
    if misses.iter().enumerate().any(|(at, miss)| is_near(miss) && misses[..at].iter().any(|other| other.1 == miss.1)) {
        return Ok(Vec::new());
    }
    if (1..=allowed).contains(&misses.len()) && (misses.iter().all(is_near) || is_outvoted) {
        let support = if misses.iter().all(is_near) { Support::NearMisses } else { Support::FarMiss };
        return Ok(vec![Outliers { support, examples: misses.into_iter().map(|(index, _)| index).collect() }]);
    }
    let near = misses.into_iter().filter(is_near).filter(|_| distinct.len() > bounds::FOLDS);
    Ok(near.map(|(index, _)| Outliers { support: Support::OneOfSeveral, examples: vec![index] }).collect())
}
