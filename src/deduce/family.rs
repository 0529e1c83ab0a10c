//! The interface of a family of operators.
//!
//! A family adds [`Views`] to the pool, and proposes pieces for what comes next in the outputs. It may guess freely:
//! the runner has the last word on every subprogram.

use std::cell::Cell;
use std::rc::Rc;

use super::costs;
use super::cursor::{Cursor, Offsets, State};
use super::piece::{Content, Piece, Subprogram};
use super::rows::RowSet;
use super::sheet::Problem;
use super::spec::Spec;
use super::views::pool::{Tier, Views};
use crate::bounds;
use crate::budget::Timed;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::Node;
use crate::lang::{Case, Expr};
use crate::run::Code;
use crate::text::case::{casings, recase};

pub trait Family: Views {
    /// Proposes the pieces that are new in `proposals.tier`.
    fn propose(&self, proposals: &mut Proposals) -> Timed<()>;
}

/// The cheapest few programs for an inner specification, which differ on the other rows.
#[derive(Default)]
pub struct Solution {
    pub programs: Vec<Expr>,
    pub strained: bool,
}

/// Learns an operator's argument like any program.
pub trait Solver {
    /// On the same rows, with the pieces of `tier` and before.
    fn solve(&self, spec: Spec, tier: Tier) -> Timed<Rc<Solution>>;
    /// On the items of a list. The item comes from the first of `columns`, and the program may read the others too.
    fn solve_items(&self, items: Problem, columns: &[usize], tier: Tier) -> Timed<Rc<Solution>>;
}

/// Subprograms of one family that leave the outputs at the same place.
struct Group {
    rule: Rule,
    next: Offsets,
    subprograms: Vec<Subprogram>,
}

/// Collects the pieces that can come next at one cursor, in one tier.
pub struct Proposals<'a> {
    pub cursor: Cursor<'a>,
    pub tier: Tier,
    /// The pieces of the earlier tiers.
    earlier: &'a [Rc<Piece>],
    solver: &'a dyn Solver,
    /// How many more inner specifications this graph may ask for.
    solves: &'a Cell<usize>,
    /// The row that refuted the latest subprogram. It is likely to refute the next.
    refuter: Cell<usize>,
    pieces: Vec<Piece>,
    groups: Vec<Group>,
}

impl<'a> Proposals<'a> {
    pub fn new(
        cursor: Cursor<'a>,
        tier: Tier,
        earlier: &'a [Rc<Piece>],
        solver: &'a dyn Solver,
        solves: &'a Cell<usize>,
    ) -> Self {
        let refuter = Cell::new(cursor.pivot);
        Self { cursor, tier, earlier, solver, solves, refuter, pieces: Vec::new(), groups: Vec::new() }
    }

    /// The solver, unless this graph has asked enough of it.
    pub fn solver(&self) -> Option<&'a dyn Solver> {
        self.solves.set(self.solves.get().checked_sub(1)?);
        Some(self.solver)
    }

    /// Adds a piece that the caller knows to fit.
    pub fn add(&mut self, content: Content, next: State) {
        let price = costs::of_piece(&self.cursor, &content, &next.offsets);
        self.pieces.push(Piece { content, next, cost: price.cost, strained: price.strained });
    }

    /// Keeps `expr` if it writes something, and what it writes comes next on every active row. The family can then add
    /// its remarks to the subprogram.
    pub fn offer(&mut self, rule: Rule, expr: Expr) -> Timed<Option<&mut Subprogram>> {
        let Some(next) = self.after(&expr)? else { return Ok(None) };
        let place = self.groups.iter().position(|group| group.rule == rule && group.next == next);
        let place = place.unwrap_or_else(|| {
            self.groups.push(Group { rule, next, subprograms: Vec::new() });
            self.groups.len() - 1
        });
        let subprograms = &mut self.groups[place].subprograms;
        if subprograms.len() >= bounds::SUBPROGRAMS || subprograms.iter().any(|subprogram| subprogram.expr == expr) {
            return Ok(None);
        }
        subprograms.push(Subprogram::new(expr));
        Ok(subprograms.last_mut())
    }

    /// Offers `expr`, whose value on the pivot is `value`, as it is or in whichever cases fit.
    pub fn offer_in_any_case(&mut self, rule: Rule, expr: &Expr, value: &str) -> Timed<()> {
        let mut cases = fitting_cases(value, self.cursor.ahead());
        if value.is_empty() || cases == [None] && (self.offer(rule, expr.clone())?.is_some() || self.cursor.alone()) {
            return Ok(());
        }
        if cases == [None] {
            // The pivot needs no change of case, but another row may.
            cases = casings().skip(1).collect();
        }
        for case in cases {
            self.offer(rule, expr.clone().in_case(case))?;
        }
        Ok(())
    }

    /// Offers the pool's texts of one kind, as far as they are new in this tier.
    pub fn offer_texts(&mut self, rule: Rule, kind: TextKind) -> Timed<()> {
        let cursor = self.cursor;
        if self.tier == Tier::Wide || cursor.inside_word() {
            return Ok(());
        }
        for text in cursor.pool.texts(self.tier)?.iter().filter(|text| text.kind == kind) {
            cursor.sheet.pace(cursor.pivot)?;
            self.offer_in_any_case(rule, &text.expr, text.str(cursor.pivot))?;
        }
        Ok(())
    }

    fn after(&self, expr: &Expr) -> Timed<Option<Offsets>> {
        let cursor = &self.cursor;
        let mut lengths = [0; RowSet::CAPACITY];
        let code = Code::unshared(Node::Text(expr));
        let first = RowSet::only(self.refuter.get());
        for row in first.iter().chain((cursor.active - first).iter()) {
            cursor.sheet.pace(row)?;
            let leading = |value: &str| cursor.rest(row).starts_with(value).then_some(value.len());
            match cursor.sheet.with_output(&code, cursor.sheet.scope(row), leading) {
                Some(Some(length)) => lengths[row] = length,
                _ => {
                    self.refuter.set(row);
                    return Ok(None);
                }
            }
        }
        let next = cursor.skip(|row| Some(lengths[row])).filter(|_| lengths.iter().any(|&length| length > 0));
        let length_on = |row| cursor.sheet.with_output(&code, cursor.sheet.scope(row), str::len);
        Ok(next.filter(|next| cursor.spares_absent(cursor.finishes(next), length_on)))
    }

    /// Whether some subprogram of this rule has been kept in this tier.
    pub fn has_offered(&self, rule: Rule) -> bool {
        self.groups.iter().any(|group| group.rule == rule)
    }

    /// Whether some piece already writes the outputs up to `ends`, without strain.
    pub fn is_written(&self, ends: &Offsets) -> bool {
        let mut pieces = self.earlier.iter().map(Rc::as_ref).chain(&self.pieces);
        // A constant writes anything on one row.
        pieces.any(|piece| {
            !piece.strained && piece.next.offsets == *ends && !(piece.is_constant() && self.cursor.alone())
        }) || self.groups.iter().any(|group| group.next == *ends && group.subprograms.iter().any(|f| !f.strained))
    }

    pub fn finish(mut self) -> Vec<Rc<Piece>> {
        for Group { rule, next, mut subprograms } in std::mem::take(&mut self.groups) {
            subprograms.sort_by_key(costs::of_subprogram);
            self.add(Content::Subprograms(rule, subprograms), self.cursor.after(next));
        }
        self.pieces.into_iter().map(Rc::new).collect()
    }
}

/// The cases in which `value` leads `rest`. If it does as it is, no change is the only one.
pub fn fitting_cases(value: &str, rest: &str) -> Vec<Option<Case>> {
    if rest.starts_with(value) {
        return vec![None];
    }
    let mut pairs = value.bytes().take_while(u8::is_ascii).zip(rest.bytes());
    if pairs.any(|(a, b)| b.is_ascii() && !a.eq_ignore_ascii_case(&b)) {
        return Vec::new();
    }
    casings().skip(1).filter(|&case| rest.starts_with(&*recase(value, case))).collect()
}
