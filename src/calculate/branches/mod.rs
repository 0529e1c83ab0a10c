//! A column that takes several ways: a list of tests, each with an arm, and an arm for all other rows.
//!
//! The [`arms`] are labels, cells and formulas that each give some of the known outputs. The [`tests`] look at texts, or
//! compare any small formula with a round limit. The [`lists`] are then built from the top, the cheapest few at a time.
//! Two tests with one arm make an "or", and their opposites an "and".

mod arms;
mod lists;
mod ranges;
mod tests;

use self::arms::Arm;
use self::lists::List;
use self::tests::Tests;
use super::formulas::is_undefined;
use super::goals::Outputs;
use super::sample::Sample;
use super::stock::{Candidate, Stock, Zeroed};
use crate::algebra::bank::Bank;
use crate::bounds;
use crate::error::Result;
use crate::lang::{Expr, Predicate};

/// The cheapest first.
pub fn search(stock: &Stock, sample: &Sample, outputs: Option<&Outputs>) -> Result<Vec<Candidate>> {
    let mut bank = Bank::new(&stock.materials, bounds::BRANCH_BANK_STEPS);
    bank.grow_to(bounds::BITS_OF_A_GLANCE);
    let arms = arms::of(stock, &mut bank, sample, outputs)?;
    let tests = Tests::new(stock, &bank, sample);
    let known = (1 << sample.outputs.len()) - 1;
    let mut candidates = Vec::new();
    for list in lists::cheapest(&arms, &tests, known, stock.catalog.budget)? {
        let written = |zeroed: Zeroed| written(&list, &arms, &tests, &|arm| arm.expr(stock, outputs, zeroed), zeroed);
        let (strict, zeroed) = (written(Zeroed::AsNeeded(known)), written(Zeroed::OwnCells(known)));
        // A row that lacks what is compared belongs to no band.
        let missing = list.clauses.iter().filter_map(|clause| tests.may_lack(&clause.test, known)).next();
        let guarded = missing
            .iter()
            .fold(strict, |expr, number| is_undefined(number).choose(Expr::ConstStr(String::new()), expr));
        candidates.push(stock.candidate(&guarded, list.bits));
        candidates.extend((zeroed != guarded).then(|| stock.candidate(&zeroed, list.bits + 0.5)));
    }
    candidates.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    Ok(candidates)
}

fn written(list: &List, arms: &[Arm], tests: &Tests, arm: &dyn Fn(&Arm) -> Expr, zeroed: Zeroed) -> Expr {
    let mut expr = arm(&arms[list.otherwise]);
    for same_arm in list.clauses.chunk_by(|a, b| a.arm == b.arm).rev() {
        let each = || same_arm.iter().map(|clause| tests.predicate(&clause.test, zeroed));
        let (then, is_last) = (arm(&arms[same_arm[0].arm]), !matches!(expr, Expr::If(..)));
        let opposites = is_last && each().all(|test| matches!(test, Predicate::Not(_)));
        expr = match opposites {
            true => each().map(Predicate::negated).reduce(Predicate::and).map(|all| all.choose(expr, then)),
            false => each().reduce(Predicate::or).map(|any| any.choose(then, expr)),
        }
        .expect("a run of clauses has one");
    }
    expr
}
