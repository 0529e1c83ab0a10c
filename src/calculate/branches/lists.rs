//! The cheapest lists of tests and arms that give every known output, by a beam search.
//!
//! A list grows by a test that holds only on remaining rows which one arm gives. It is finished once one arm gives all that
//! remain. Unfinished lists are compared by their price, and a guess at what their remaining rows will cost.

use super::arms::Arm;
use super::tests::{Test, Tests};
use crate::bounds;
use crate::budget::{Budget, Timed};
use crate::text::shape::digest;

/// What each test costs beside what it looks at, each remaining row, and limits that belong now above and now below.
const CLAUSE_BITS: f64 = 1.5;
const ROW_BITS: f64 = 0.8;
const MIXED_LIMIT_BITS: f64 = 2.0;

#[derive(Clone)]
pub struct Clause {
    pub test: Test,
    pub arm: usize,
}

#[derive(Clone, Default)]
pub struct List {
    pub clauses: Vec<Clause>,
    pub otherwise: usize,
    pub bits: f64,
    /// The rows of the sample that no test has taken yet, and the arms that are paid for.
    open: u64,
    used: u64,
    topics: Vec<usize>,
    /// Whether its first limit belongs to the upper side.
    is_in_upper: Option<bool>,
    /// The same for lists that send the same rows to the same arms.
    behaviour: u64,
}

/// A next clause, before its limit is chosen.
struct Offer {
    arm: usize,
    what: Offered,
    /// The list's price with it, and the guess at the rest.
    outlook: f64,
}

enum Offered {
    Plain(usize),
    /// The values on either side of the limit.
    Limit {
        subject: usize,
        gap: [f64; 2],
        takes_lower: bool,
    },
}

struct Search<'a> {
    arms: &'a [Arm],
    tests: &'a Tests<'a>,
    known: u64,
}

/// The cheapest first. Each has at least one test.
pub fn cheapest(arms: &[Arm], tests: &Tests, known: u64, budget: &Budget) -> Timed<Vec<List>> {
    let search = Search { arms, tests, known };
    let (mut unfinished, mut finished) = (vec![List { open: tests.all, ..List::default() }], Vec::<List>::new());
    for _ in 0..bounds::CLAUSES {
        budget.check()?;
        let mut longer: Vec<(f64, List)> = Vec::new();
        for list in unfinished.iter().flat_map(|list| search.longer(list)) {
            finished.extend(search.finished(&list));
            longer.push((list.bits + search.guess(list.open, list.used), list));
        }
        finished = distinct(finished.into_iter().map(|list| (list.bits, list)).collect(), bounds::WRITTEN_LISTS);
        let most_bits = finished.first().map_or(f64::INFINITY, |best| best.bits + bounds::BITS_BEHIND_THE_BEST);
        finished.retain(|list| list.bits <= most_bits);
        longer.retain(|(_, list)| list.bits + CLAUSE_BITS < most_bits && !search.is_one_label(list.open));
        unfinished = distinct(longer, bounds::UNFINISHED_LISTS);
    }
    Ok(finished)
}

/// The cheapest few that differ in what they do.
fn distinct(mut lists: Vec<(f64, List)>, most: usize) -> Vec<List> {
    lists.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut kept: Vec<List> = Vec::new();
    for (_, list) in lists {
        if kept.len() < most
            && kept.iter().all(|other| (other.behaviour, other.is_in_upper) != (list.behaviour, list.is_in_upper))
        {
            kept.push(list);
        }
    }
    kept
}

impl List {
    /// Sends some of the open rows to an arm.
    fn send(&mut self, rows: u64, arm: usize, arms: &[Arm]) {
        let sent = (0..u64::BITS).filter(|row| (rows & self.open) >> row & 1 == 1);
        self.behaviour = sent.fold(self.behaviour, |all, row| {
            all ^ digest((row, arm)).rotate_left(row).wrapping_mul(2 * u64::from(row) + 1)
        });
        self.bits += self.arm_bits(arm, arms);
        (self.open, self.used) = (self.open & !rows, self.used | 1 << arm);
    }

    fn arm_bits(&self, arm: usize, arms: &[Arm]) -> f64 {
        if self.used >> arm & 1 == 1 { 0.0 } else { arms[arm].bits }
    }

    /// What is saved on a topic that it has already.
    fn saved(&self, topic: usize, bits: f64) -> f64 {
        if self.topics.contains(&topic) { bits } else { 0.0 }
    }
}

impl Search<'_> {
    /// Whether the cheapest arm for these rows gives all of them, so that a further test could add nothing.
    fn is_one_label(&self, open: u64) -> bool {
        self.arms.iter().any(|arm| open & self.known & !arm.rows == 0)
    }

    /// The arms that the open rows still need, taken greedily, and a little for each row beyond the last arm's.
    fn guess(&self, open: u64, used: u64) -> f64 {
        let (mut left, mut bits, mut largest) = (open & self.known, 0.0, 0);
        while left != 0 {
            let price = |at: usize| 3.0 * CLAUSE_BITS + if used >> at & 1 == 1 { 0.0 } else { self.arms[at].bits };
            let rate = |at: usize| price(at) / f64::from((self.arms[at].rows & left).count_ones());
            let best = (0..self.arms.len()).min_by(|&a, &b| rate(a).total_cmp(&rate(b)));
            let Some(best) = best.filter(|&best| self.arms[best].rows & left != 0) else { return f64::INFINITY };
            largest = largest.max((self.arms[best].rows & left).count_ones());
            (bits, left) = (bits + price(best), left & !self.arms[best].rows);
        }
        bits + ROW_BITS * f64::from((open & self.known).count_ones() - largest)
    }

    fn finished(&self, list: &List) -> Vec<List> {
        let last = list.clauses.last().map(|clause| clause.arm);
        let gives_the_rest = |arm: &usize| list.open & self.known & !self.arms[*arm].rows == 0 && Some(*arm) != last;
        let finish = |arm: usize| {
            let mut list = List { otherwise: arm, ..list.clone() };
            list.send(u64::MAX, arm, self.arms);
            list
        };
        (0..self.arms.len()).filter(gives_the_rest).map(finish).collect()
    }

    /// The list with each of the most promising next clauses.
    fn longer(&self, list: &List) -> Vec<List> {
        let mut offers = self.offers(list);
        offers.sort_by(|a, b| a.outlook.total_cmp(&b.outlook));
        let mut all = Vec::new();
        for Offer { arm, what, .. } in offers.into_iter().take(bounds::PRICED_CLAUSES) {
            let mut extend = |test: Test, topic: usize, holds: u64, bits: f64, is_in_upper: Option<bool>| {
                let mut list = List {
                    bits: list.bits + CLAUSE_BITS + bits,
                    is_in_upper: list.is_in_upper.or(is_in_upper),
                    ..list.clone()
                };
                list.send(holds, arm, self.arms);
                list.clauses.push(Clause { test, arm });
                list.topics.push(topic);
                all.push(list);
            };
            match what {
                Offered::Plain(at) => {
                    let test = &self.tests.plain[at];
                    extend(
                        Test::Plain(at),
                        test.topic,
                        test.holds,
                        test.bits - list.saved(test.topic, test.topic_bits),
                        None,
                    );
                }
                Offered::Limit { subject: at, gap, takes_lower } => {
                    let subject = &self.tests.subjects[at];
                    for is_in_upper in [true, false] {
                        let Some((limit, value, bits)) = self.tests.limit(subject, gap, is_in_upper) else { continue };
                        let edge = value + 1e-10 * value.abs().max(1e-3) * if is_in_upper { -1.0 } else { 1.0 };
                        let passing =
                            (0..subject.values.len()).filter(|&row| (subject.values[row] < edge) == takes_lower);
                        let is_mixed = list.is_in_upper.is_some_and(|first| first != is_in_upper);
                        let bits = bits + subject.bits - list.saved(at, subject.bits)
                            + if is_mixed { MIXED_LIMIT_BITS } else { 0.0 };
                        let test = Test::Limit { subject: at, limit, takes_lower, is_in_upper };
                        extend(test, at, passing.fold(0, |rows, row| rows | 1 << row), bits, Some(is_in_upper));
                    }
                }
            }
        }
        all
    }

    fn offers(&self, list: &List) -> Vec<Offer> {
        /// What a limit is expected to cost.
        const LIMIT_BITS: f64 = 2.0;
        let (left, mut offers) = (list.open & self.known, Vec::new());
        let mut guesses = rustc_hash::FxHashMap::default();
        for (arm, gives) in self.arms.iter().map(|arm| arm.rows).enumerate().filter(|(_, gives)| gives & left != 0) {
            let mut offer = |what: Offered, holds: u64, bits: f64| {
                if holds & left != 0 && holds & left & !gives == 0 && left & !holds != 0 {
                    let rest = *guesses
                        .entry((arm, left & !holds))
                        .or_insert_with(|| self.guess(left & !holds, list.used | 1 << arm));
                    offers.push(Offer { arm, what, outlook: bits + list.arm_bits(arm, self.arms) + rest });
                }
            };
            for (at, test) in self.tests.plain.iter().enumerate() {
                offer(Offered::Plain(at), test.holds, test.bits - list.saved(test.topic, test.topic_bits));
            }
            for (at, subject) in self.tests.subjects.iter().enumerate() {
                let order = || subject.order.iter().copied().filter(|row| left >> row & 1 == 1);
                let bits = LIMIT_BITS + subject.bits - list.saved(at, subject.bits);
                let ends = [
                    (true, from_one_end(order(), subject.values, gives)),
                    (false, from_one_end(order().rev(), subject.values, gives)),
                ];
                for (takes_lower, (holds, [inside, outside])) in
                    ends.into_iter().filter_map(|(end, found)| Some((end, found?)))
                {
                    let gap = if takes_lower { [inside, outside] } else { [outside, inside] };
                    offer(Offered::Limit { subject: at, gap, takes_lower }, holds, bits);
                }
            }
        }
        offers
    }
}

/// The most rows from the start of an order that an arm `gives` and a limit can part from the others, with the values on
/// either side of that limit. `None` if there are none, or if some value is not finite.
fn from_one_end(order: impl Iterator<Item = usize>, values: &[f64], gives: u64) -> Option<(u64, [f64; 2])> {
    let (mut taken, mut last, mut found) = (0, None::<f64>, None);
    for row in order {
        let value = Some(values[row]).filter(|value| value.is_finite())?;
        if let Some(last) = last.filter(|last| (last - value).abs() > 1e-8 * value.abs()) {
            found = Some((taken, [last, value]));
        }
        if gives >> row & 1 == 0 {
            break;
        }
        (taken, last) = (taken | 1 << row, Some(value));
    }
    found
}
