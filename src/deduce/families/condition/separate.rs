//! The tests that hold on some rows and fail on others: single ones, and two joined by "and" or "or".

use std::rc::Rc;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::costs;
use crate::deduce::rows::RowSet;
use crate::deduce::views::pool::{Pool, TestView, Tier};

/// The cheapest few single tests, then the cheapest few joined ones.
pub fn separating(pool: &Pool, yes: RowSet, no: RowSet) -> Timed<Vec<Rc<TestView>>> {
    if yes.is_empty() || no.is_empty() {
        return Ok(Vec::new());
    }
    let mut tests = single_tests(pool, yes, no)?;
    // Two tests need three rows to show that each matters.
    if (yes | no).len() > 2 {
        tests.extend(joined_tests(pool, yes, no)?);
    }
    Ok(tests)
}

fn by_cost(pool: &Pool) -> Timed<Vec<Rc<TestView>>> {
    let mut tests = pool.tests_up_to(Tier::Deep)?;
    tests.sort_by_key(|test| test.cost);
    Ok(tests)
}

pub fn single_tests(pool: &Pool, yes: RowSet, no: RowSet) -> Timed<Vec<Rc<TestView>>> {
    let tests = by_cost(pool)?.into_iter().filter(|test| test.holds.covers(yes) && (test.holds & no).is_empty());
    Ok(tests.take(bounds::SEPARATING_TESTS).collect())
}

struct Pair<'a> {
    first: &'a TestView,
    second: &'a TestView,
    /// Joined by "and", rather than by "or".
    both: bool,
}

impl Pair<'_> {
    fn holds(&self) -> RowSet {
        if self.both { self.first.holds & self.second.holds } else { self.first.holds | self.second.holds }
    }

    fn cost(&self) -> u32 {
        self.first.cost + self.second.cost + costs::test::JOINED
    }

    fn test(&self) -> TestView {
        let (first, second) = (self.first.predicate.clone(), self.second.predicate.clone());
        let predicate = if self.both { first.and(second) } else { first.or(second) };
        TestView { predicate, holds: self.holds(), cost: self.cost() }
    }
}

fn joined_tests(pool: &Pool, yes: RowSet, no: RowSet) -> Timed<Vec<Rc<TestView>>> {
    let tests = by_cost(pool)?;
    let mut pairs = Vec::new();
    for both in [true, false] {
        // Each half of an "and" holds on all of `yes` and on some of `no`. An "or" is its mirror image.
        let is_half = |holds: RowSet| {
            let (whole, partial) = if both { (holds.covers(yes), no) } else { ((holds & no).is_empty(), yes) };
            whole && !(holds & partial).is_empty() && !holds.covers(partial)
        };
        let mut halves: Vec<&TestView> = Vec::new();
        for test in tests.iter().filter(|test| is_half(test.holds)) {
            let known = pool.sheet.known;
            if halves.len() < bounds::JOINED_HALVES
                && halves.iter().all(|half| half.holds & known != test.holds & known)
            {
                halves.push(test);
            }
        }
        for (index, first) in halves.iter().enumerate() {
            let joined = halves[index + 1..].iter().map(|second| Pair { first, second, both });
            pairs.extend(joined.filter(|pair| pair.holds() & (yes | no) == yes));
        }
    }
    pairs.sort_by_key(Pair::cost);
    Ok(pairs.iter().take(bounds::SEPARATING_TESTS).map(|pair| Rc::new(pair.test())).collect())
}
