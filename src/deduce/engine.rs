//! Deduction for one sheet: its pool, its families, and the solver that they hand inner specifications to.
//!
//! An inner specification goes through the same graphs and menus as the outer one. A small beam in the symbolic order
//! then takes the cheapest few programs that differ on the other rows. They become subprograms of the outer operator, and
//! the network chooses among those.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::derive::choice::{Choice, Detail};
use super::derive::deducer::Deducer;
use super::derive::partial::Partial;
use super::effort::Effort;
use super::family::{Family, Solution, Solver};
use super::planner::{Means, Planner};
use super::sheet::{Problem, Sheet};
use super::spec::Spec;
use super::views::pool::{Pool, Tier, Views, relevant_cells};
use super::views::text::TextView;
use super::{costs, families};
use crate::bounds;
use crate::budget::Timed;
use crate::features::facts::TextKind;
use crate::lang::Expr;
use crate::text::shape::digest;

pub struct Engine<'a> {
    pub pool: Pool<'a>,
    families: Vec<Rc<dyn Family>>,
    /// How many specifications the one at hand lies within.
    depth: Cell<usize>,
    solutions: RefCell<FxHashMap<u64, Rc<Solution>>>,
}

impl<'a> Engine<'a> {
    pub fn new(problem: Problem<'a>, effort: &'a Effort) -> Timed<Self> {
        let sheet = Sheet::new(problem, effort);
        let cells = relevant_cells(&sheet)?;
        Self::over(sheet, cells, 0)
    }

    fn over(sheet: Sheet<'a>, cells: Vec<Rc<TextView>>, depth: usize) -> Timed<Self> {
        let families = families::all();
        let views = families.iter().map(|family| family.clone() as Rc<dyn Views>).collect();
        Ok(Self { pool: Pool::new(sheet, views, cells)?, families, depth: depth.into(), solutions: RefCell::default() })
    }

    /// For the sheet's own outputs.
    pub fn deducer(&self, detail: Detail) -> Timed<Deducer<'_>> {
        let tier = if self.pool.sheet.effort.allowance.is_deep { Tier::Deep } else { Tier::Wide };
        Ok(self.deducer_for(Spec::of_sheet(&self.pool.sheet)?, tier, detail))
    }

    /// The cheapest few programs for some of the examples. Unless `detail` is `Inner`, they may have branches.
    pub fn simplest(&self, spec: Spec, tier: Tier, detail: Detail) -> Timed<Vec<Expr>> {
        cheapest_programs(&self.deducer_for(spec, tier, detail))
    }

    fn deducer_for(&self, spec: Spec, tier: Tier, detail: Detail) -> Deducer<'_> {
        let means = Means { pool: &self.pool, families: &self.families, solver: self };
        Deducer::new(Planner::new(means, spec, tier), detail)
    }

    /// Solves each specification once, and none beyond the bounds.
    fn remembered(&self, key: u64, solve: impl FnOnce() -> Timed<Solution>) -> Timed<Rc<Solution>> {
        let key = digest((key, self.depth.get()));
        if let Some(known) = self.solutions.borrow().get(&key) {
            return Ok(known.clone());
        }
        let allowed = self.depth.get() < bounds::NESTING && self.pool.sheet.effort.may_solve();
        let solution = Rc::new(if allowed { solve()? } else { Solution::default() });
        self.solutions.borrow_mut().insert(key, solution.clone());
        Ok(solution)
    }

    fn solve_within(&self, spec: Spec, tier: Tier) -> Timed<Solution> {
        self.depth.set(self.depth.get() + 1);
        let innermost = self.depth.get() == bounds::NESTING;
        let solution = solution(&self.deducer_for(spec, if innermost { Tier::Near } else { tier }, Detail::Inner));
        self.depth.set(self.depth.get() - 1);
        solution
    }
}

impl Solver for Engine<'_> {
    fn solve(&self, spec: Spec, tier: Tier) -> Timed<Rc<Solution>> {
        self.remembered(digest((&spec, tier)), || self.solve_within(spec, tier))
    }

    fn solve_items(&self, items: Problem, columns: &[usize], tier: Tier) -> Timed<Rc<Solution>> {
        let texts: Vec<Option<&str>> = items.rows.iter().map(|scope| scope.item).collect();
        self.remembered(digest((texts, items.outputs, columns, tier)), || {
            let sheet = Sheet::new(items, self.pool.sheet.effort);
            let mut cells = Vec::new();
            for (index, &column) in columns.iter().enumerate() {
                let expr = if index == 0 { Expr::Item } else { Expr::Cell(column as u16) };
                cells.push(Rc::new(TextView::new(&sheet, expr, TextKind::Cell, column)?));
            }
            let spec = Spec::of_sheet(&sheet)?;
            Engine::over(sheet, cells, self.depth.get())?.solve_within(spec, tier)
        })
    }
}

/// A derivation, and how much more its choices cost than the cheapest would have.
struct Costed {
    partial: Partial,
    excess: u32,
}

impl Costed {
    fn rank(&self) -> u32 {
        self.excess + costs::UNDEFINED_ROW * self.partial.undefined_rows() as u32
    }
}

fn solution(deducer: &Deducer) -> Timed<Solution> {
    let best = deducer.planner.deep_graph(deducer.planner.spec.examples)?.best();
    let Some(best) = best.filter(|best| best.strained <= bounds::INNER_STRAIN) else { return Ok(Solution::default()) };
    Ok(Solution { programs: cheapest_programs(deducer)?, strained: best.strained > 0 })
}

fn cheapest_programs(deducer: &Deducer) -> Timed<Vec<Expr>> {
    let mut live = vec![Costed { partial: deducer.start(), excess: 0 }];
    let mut finished = Vec::new();
    while !live.is_empty() {
        let mut next = Vec::new();
        for parent in &live {
            next.extend(cheapest_children(deducer, parent)?);
        }
        finished.extend(next.extract_if(.., |child| child.partial.program().is_some()));
        keep_cheapest(&mut finished);
        // A derivation only gets dearer, so one that is far behind a finished program is not worth going on with.
        next.retain(|child| finished.first().is_none_or(|first| child.rank() <= first.rank() + bounds::INNER_EXCESS));
        keep_cheapest(&mut next);
        live = next;
    }
    Ok(finished.iter().filter_map(|costed| costed.partial.program().cloned()).collect())
}

/// One for each of the cheapest few effects.
fn cheapest_children(deducer: &Deducer, parent: &Costed) -> Timed<Vec<Costed>> {
    let mut choices = deducer.choices(&parent.partial)?;
    choices.sort_by_key(|choice| choice.cost);
    let mut taken: Vec<&Choice> = Vec::new();
    let mut children = Vec::new();
    for choice in &choices {
        let excess = choice.cost - choices[0].cost;
        let is_new = taken.iter().all(|other| other.effect != choice.effect);
        if taken.len() < bounds::INNER_PROGRAMS && is_new && excess <= bounds::INNER_EXCESS {
            taken.push(choice);
            children.push(Costed { partial: deducer.apply(&parent.partial, choice)?, excess: parent.excess + excess });
        }
    }
    Ok(children)
}

fn keep_cheapest(derivations: &mut Vec<Costed>) {
    derivations.sort_by_key(Costed::rank);
    let mut keys = Vec::new();
    derivations.retain(|costed| {
        let key = costed.partial.key();
        let keep = keys.len() < bounds::INNER_PROGRAMS && !keys.contains(&key);
        if keep {
            keys.push(key);
        }
        keep
    });
}
