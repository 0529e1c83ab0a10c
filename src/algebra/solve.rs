//! Finds the cheapest formulas that meet one of some goals, by meeting in the middle.
//!
//! With one operand of the last step known, the goal says what the other must be, and the bank is searched for that by
//! bisection. If the known operand is a single term, what remains is also a goal of its own, two such steps deep.
//!
//! The price limit rises round by round. It stops a little above the cheapest formula so far, or where a formula would take
//! much more to state than the outputs that it explains. If the work runs out first, each costlier term is still tried alone, and
//! the longer formulas with only the four plain operators.

use strum::VariantArray;

use super::bank::{Bank, fingerprint};
use super::constants::{Constant, cheapest};
use super::join::{Join, Unary};
use super::tree::Tree;
use super::window::Window;
use super::{linear, rates, subsets};
use crate::bounds;
use crate::budget::{Budget, Timed};

#[derive(Clone, Default)]
pub struct Goal {
    /// Rows of the sample, and for each what the formula must give.
    pub rows: Vec<usize>,
    pub windows: Vec<Window>,
    /// The rows on which it must give nothing.
    pub undefined: Vec<usize>,
    /// What it costs to take the outputs in this way.
    pub bits: f64,
    pub may_be_constant: bool,
}

pub struct Solution {
    /// The place of its goal.
    pub goal: usize,
    pub tree: Tree,
    pub bits: f64,
    fingerprint: u64,
}

/// A last step that has been undone.
#[derive(Clone, Copy)]
enum Step {
    Unary(Unary),
    /// A cap or a floor.
    Limit(Join, Constant),
    /// With an entry, which is the first operand if it `leads`.
    Join {
        join: Join,
        known: usize,
        leads: bool,
    },
}

struct Solver<'a> {
    bank: &'a Bank<'a>,
    goal: &'a Goal,
    place: usize,
    steps: Vec<Step>,
    tally: &'a mut Tally,
}

/// What all goals and rounds share.
struct Tally {
    limit: f64,
    work: usize,
    found: Vec<Solution>,
}

/// The cheapest first, no two with the same values. None costs more than `most_bits`.
pub fn solve(bank: &mut Bank, goals: &[Goal], most_bits: f64, work: usize, budget: &Budget) -> Timed<Vec<Solution>> {
    let mut tally = Tally { limit: 0.0, work, found: Vec::new() };
    let mut ceiling = most_bits;
    while tally.limit < ceiling && tally.work > 0 {
        tally.limit = (tally.limit + bounds::BITS_OF_A_ROUND).max(bounds::BITS_OF_THE_FIRST_ROUND).min(ceiling);
        bank.grow_to(tally.limit);
        for (place, goal) in goals.iter().enumerate() {
            budget.check()?;
            Solver { bank, goal, place, steps: Vec::new(), tally: &mut tally }.explain(&goal.windows, goal.bits);
        }
        ceiling =
            tally.found.iter().fold(ceiling, |ceiling, found| ceiling.min(found.bits + bounds::BITS_BEHIND_THE_BEST));
    }
    if tally.work == 0 {
        (tally.limit, tally.work) = (ceiling, work.min(bounds::WORK_OF_PLAIN_FORMULAS));
        let (plain, short) = Bank::plain(bank.materials);
        bank.grow_to(ceiling);
        for (place, goal) in goals.iter().enumerate() {
            budget.check()?;
            Solver { bank, goal, place, steps: Vec::new(), tally: &mut tally }.explain_briefly();
            Solver { bank: &plain, goal, place, steps: Vec::new(), tally: &mut tally }.explain_plainly(short);
        }
        ceiling = tally.limit;
    }
    // These take little work whatever their price, so they are tried even where the rounds could not go on.
    (tally.limit, tally.work) = (ceiling, bounds::WORK_OF_FITTING);
    for (place, goal) in goals.iter().enumerate() {
        budget.check()?;
        Solver { bank, goal, place, steps: Vec::new(), tally: &mut tally }.fit_several();
    }
    let mut found = tally.found;
    found.retain(|found| found.bits <= tally.limit);
    found.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    Ok(found)
}

fn undone(join: Join, known: f64, leads: bool, window: Window) -> Window {
    if leads { join.second(window, known) } else { join.first(window, known) }
}

/// Each join, with the known operand first and, where that differs, second.
fn sides() -> impl Iterator<Item = (Join, bool)> {
    let both = Join::VARIANTS.iter().flat_map(|&join| [(join, true), (join, false)]);
    both.filter(|(join, leads)| *leads || !join.commutes())
}

/// The greatest output taken for a cap, and the least for a floor, each with its price.
fn limits(windows: &[Window]) -> impl Iterator<Item = (Step, f64)> + use<> {
    let by_middle = |a: &Window, b: &Window| a.middle().total_cmp(&b.middle());
    let each = || windows.iter().copied();
    [(Join::Least, each().max_by(by_middle)), (Join::Greatest, each().min_by(by_middle))].into_iter().filter_map(
        |(join, end)| {
            let limit = cheapest(end?)?;
            Some((Step::Limit(join, limit), join.bits() + limit.bits() - bounds::BITS_SAVED_BY_A_LIMIT))
        },
    )
}

impl Solver<'_> {
    fn spend(&mut self, work: usize) {
        self.tally.work = self.tally.work.saturating_sub(work);
    }

    fn affords(&self, bits: f64) -> bool {
        bits <= self.tally.limit && self.tally.work > 0
    }

    /// Looks for what lies in `windows`, after steps that cost `spent`.
    fn explain(&mut self, windows: &[Window], spent: f64) {
        let bank = self.bank;
        let Some(least) = bank.by_price().first().map(|&entry| bank.entries[entry].bits) else { return };
        if self.steps.is_empty() {
            self.take_whole(windows, spent);
            for (limit, bits) in limits(windows) {
                if self.affords(spent + bits + least + Join::LEAST_BITS + Constant::LEAST_BITS) {
                    self.descend(limit, windows, spent + bits);
                }
            }
        }
        self.fit_a_constant(windows, spent, usize::MAX);
        for &known in bank.by_price() {
            let entry = &bank.entries[known];
            let spent = spent + entry.bits;
            if !self.affords(spent + Join::LEAST_BITS + least) {
                break;
            }
            // If the other half is cheaper, the pair is found from that one.
            let other = if entry.is_a_term() { least } else { entry.bits - bounds::BITS_OF_A_ROUND / 2.0 };
            for (join, leads) in sides().filter(|(join, _)| !entry.is_a_constant() || join.bits() == Join::LEAST_BITS) {
                let step_bits = if leads { join.bits() } else { bank.step_bits(join, entry) };
                if self.affords(spent + step_bits + other) {
                    self.look_up(windows, spent - entry.bits, join, known, leads);
                }
                let has_room = self.affords(spent + step_bits + Join::LEAST_BITS + least + Constant::LEAST_BITS);
                if has_room && (entry.is_a_term() || entry.is_a_constant()) && self.steps.len() < bounds::UNDONE_STEPS {
                    self.descend(Step::Join { join, known, leads }, windows, spent + step_bits);
                }
            }
        }
        for &unary in Unary::VARIANTS {
            if self.steps.is_empty() && self.affords(spent + unary.bits() + Join::LEAST_BITS + 2.0 * least) {
                self.descend(Step::Unary(unary), windows, spent + unary.bits());
            }
        }
    }

    /// In a bank that the rounds could not exhaust: any entry alone, a cheap one with a constant, or a function of two.
    fn explain_briefly(&mut self) {
        let (bank, goal) = (self.bank, self.goal);
        self.take_whole(&goal.windows, goal.bits);
        self.fit_a_constant(&goal.windows, goal.bits, bounds::BRIEF_ENTRIES);
        for &unary in Unary::VARIANTS {
            let Some(before) = self.before(Step::Unary(unary), &goal.windows) else { continue };
            self.steps.push(Step::Unary(unary));
            for &known in bank.by_price().iter().take(bounds::BRIEF_ENTRIES) {
                for (join, leads) in Join::PLAIN_SIDES {
                    if self.affords(goal.bits + unary.bits() + bank.entries[known].bits + Join::LEAST_BITS) {
                        self.look_up(&before, goal.bits + unary.bits(), join, known, leads);
                    }
                }
            }
            self.steps.pop();
        }
    }

    /// In a [plain](Bank::plain) bank whose first entries are `short`: two terms and a constant under a limit, three and a constant, or up to six terms.
    fn explain_plainly(&mut self, short: usize) {
        let (bank, goal) = (self.bank, self.goal);
        let steps =
            |entries: usize| (0..entries).flat_map(|known| Join::PLAIN_SIDES.map(|(join, leads)| (join, known, leads)));
        let split = |solver: &mut Self, windows: &[Window], spent: f64| {
            for (join, known, leads) in steps(short) {
                if solver.affords(spent + bank.entries[known].bits + Join::LEAST_BITS) {
                    solver.look_up(windows, spent, join, known, leads);
                }
            }
        };
        for (limit, bits) in limits(&goal.windows) {
            if let Some(before) = self.before(limit, &goal.windows) {
                self.steps.push(limit);
                self.fit_a_constant(&before, goal.bits + bits, short);
                self.steps.pop();
            }
        }
        self.fit_a_constant(&goal.windows, goal.bits, usize::MAX);
        split(self, &goal.windows, goal.bits);
        for (join, known, leads) in steps(short).filter(|&(_, known, _)| bank.entries[known].is_a_term()) {
            let step = Step::Join { join, known, leads };
            if let Some(before) = self.before(step, &goal.windows) {
                self.steps.push(step);
                split(self, &before, goal.bits + join.bits() + bank.entries[known].bits);
                self.steps.pop();
            }
        }
    }

    /// The windows before a step. `None` if no value would do, or any.
    fn before(&self, step: Step, windows: &[Window]) -> Option<Vec<Window>> {
        let before = |(&row, &window): (&usize, &Window)| match step {
            Step::Unary(unary) => unary.operand(window),
            Step::Limit(join, limit) => Some(join.first(window, limit.value())),
            Step::Join { join, known, leads } => Some(undone(join, self.bank.values(known)[row], leads, window)),
        };
        let all = self.goal.rows.iter().zip(windows).map(|each| before(each).filter(|window| !window.is_empty()));
        all.collect::<Option<Vec<Window>>>().filter(|all| all.iter().any(|window| window.is_bounded()))
    }

    fn descend(&mut self, step: Step, windows: &[Window], spent: f64) {
        self.spend(windows.len());
        if let Some(before) = self.before(step, windows) {
            self.steps.push(step);
            self.explain(&before, spent);
            self.steps.pop();
        }
    }

    fn take_whole(&mut self, windows: &[Window], spent: f64) {
        let (bank, rows) = (self.bank, &self.goal.rows);
        for &(_, entry) in bank.within(rows[0], windows[0]) {
            let fits = rows.iter().zip(windows).all(|(&row, window)| window.holds(bank.values(entry)[row]));
            if fits && !bank.entries[entry].is_a_constant() {
                self.record(|| bank.tree(entry), spent + bank.entries[entry].bits);
            }
        }
        let common = windows.iter().fold(Window::EVERYTHING, |common, &window| common.meet(window));
        if let Some(constant) = cheapest(common).filter(|_| self.goal.may_be_constant) {
            self.record(|| Tree::Constant(constant), spent + constant.bits());
        }
    }

    /// The entries that give the windows when they are joined with a known one.
    fn look_up(&mut self, windows: &[Window], spent: f64, join: Join, known: usize, leads: bool) {
        let (bank, rows) = (self.bank, &self.goal.rows);
        let wanted =
            rows.iter().zip(windows).map(|(&row, &window)| (row, undone(join, bank.values(known)[row], leads, window)));
        let pivots = wanted.take(bounds::PIVOTS).filter(|(_, window)| window.is_bounded() || window.is_empty());
        let mut each = pivots.map(|(row, window)| bank.within(row, window));
        let mut candidates = each.next().unwrap_or_default();
        // Many entries have a value such as zero, and another row may leave fewer.
        while candidates.len() > bounds::FEW_CANDIDATES
            && let Some(others) = each.next()
        {
            candidates = if others.len() < candidates.len() { others } else { candidates };
        }
        self.spend(2 + candidates.len() / 8);
        for &(_, other) in candidates {
            let (a, b) = if leads { (known, other) } else { (other, known) };
            let gives =
                |(&row, window): (&usize, &Window)| window.holds(join.value(bank.values(a)[row], bank.values(b)[row]));
            if a != b && !bank.entries[other].is_a_constant() && rows.iter().zip(windows).rev().all(gives) {
                self.record(|| bank.tree(a).joined(join, bank.tree(b)), spent + bank.joined_bits(a, join, b));
            }
        }
    }

    /// One of the cheapest `entries` and a constant.
    fn fit_a_constant(&mut self, windows: &[Window], spent: f64, entries: usize) {
        use Join::*;
        /// Each with whether the entry leads, and what more it costs.
        const SIDES: [(Join, bool, f64); 10] = [
            (Times, true, 0.0),
            (Over, true, 0.0),
            (Plus, true, 0.0),
            (Minus, false, 1.0),
            (Over, false, 1.5),
            (Least, true, -bounds::BITS_SAVED_BY_A_LIMIT),
            (Greatest, true, -bounds::BITS_SAVED_BY_A_LIMIT),
            (Excess, true, 0.0),
            (Power, true, 0.0),
            (Power, false, 0.0),
        ];
        let (bank, rows) = (self.bank, &self.goal.rows);
        for &entry in bank.by_price().iter().take(entries).filter(|&&entry| !bank.entries[entry].is_a_constant()) {
            let spent = spent + bank.entries[entry].bits;
            if !self.affords(spent + Join::LEAST_BITS + Constant::LEAST_BITS) {
                break;
            }
            for (join, leads, further) in SIDES {
                let spent = spent + join.bits() + further;
                if !self.affords(spent + Constant::LEAST_BITS) {
                    continue;
                }
                let mut each = rows
                    .iter()
                    .zip(windows)
                    .map(|(&row, &window)| undone(join, bank.values(entry)[row], leads, window));
                let common = each
                    .try_fold(Window::EVERYTHING, |common, one| Some(common.meet(one)).filter(|both| !both.is_empty()));
                self.spend(if common.is_some() { 4 } else { 1 });
                let is_idle =
                    |constant: &Constant| constant.value() == 0.0 && matches!(join, Times | Over | Power | Plus);
                if let Some(constant) = common.and_then(cheapest).filter(|constant| !is_idle(constant)) {
                    let (x, c) = (|| bank.tree(entry), Tree::Constant(constant));
                    self.record(
                        || if leads { x().joined(join, c) } else { c.joined(join, x()) },
                        spent + constant.bits(),
                    );
                }
            }
        }
    }

    /// The formulas with several constants, and sums of many columns. Tiers may also be a factor, as hours are of pay.
    fn fit_several(&mut self) {
        let (bank, goal) = (self.bank, self.goal);
        for fit in [subsets::fit, rates::fit, linear::weights, linear::tiers] {
            for (tree, bits) in fit(bank, &goal.rows, &goal.windows, self.tally.limit - goal.bits) {
                self.record(|| tree, goal.bits + bits);
            }
        }
        for known in linear::cheapest_terms(bank, bounds::TIERED_TERMS) {
            let step = Step::Join { join: Join::Times, known, leads: false };
            let spent = goal.bits + Join::Times.bits() + bank.entries[known].bits;
            let Some(before) = self.before(step, &goal.windows) else { continue };
            self.steps.push(step);
            for (tree, bits) in linear::one_tier(bank, &goal.rows, &before, self.tally.limit - spent) {
                self.record(|| tree, spent + bits);
            }
            self.steps.pop();
        }
    }

    /// Keeps a formula for what was left to explain, with the steps done again.
    fn record(&mut self, tree: impl FnOnce() -> Tree, bits: f64) {
        if bits > self.tally.limit {
            return;
        }
        self.spend(bounds::WORK_OF_A_SOLUTION);
        let (bank, materials) = (self.bank, self.bank.materials);
        let tree = self.steps.iter().rev().fold(tree(), |tree, step| match *step {
            Step::Unary(unary) => Tree::Unary(unary, tree.into()),
            Step::Limit(join, limit) => tree.joined(join, Tree::Constant(limit)),
            Step::Join { join, known, leads: true } => bank.tree(known).joined(join, tree),
            Step::Join { join, known, leads: false } => tree.joined(join, bank.tree(known)),
        });
        let values: Vec<f64> = (0..materials.rows).map(|row| tree.value(materials, row)).collect();
        let meets = self.goal.rows.iter().zip(&self.goal.windows).all(|(&row, window)| window.holds(values[row]));
        let is_constant = values.iter().all(|value| (value - values[0]).abs() <= 1e-9 * value.abs());
        let has_its_gaps = self.goal.undefined.iter().all(|&row| tree.may_be_undefined(materials, row));
        if !meets || is_constant && !self.goal.may_be_constant || !has_its_gaps {
            return;
        }
        let fingerprint = fingerprint(values.into_iter().chain([self.place as f64]));
        let solution = Solution { goal: self.place, tree, bits, fingerprint };
        match self.tally.found.iter_mut().find(|found| found.fingerprint == fingerprint) {
            Some(found) if found.bits > bits => *found = solution,
            Some(_) => {}
            None => self.tally.found.push(solution),
        }
        self.tally.limit = self.tally.limit.min(bits + bounds::BITS_BEHIND_THE_BEST);
    }
}
