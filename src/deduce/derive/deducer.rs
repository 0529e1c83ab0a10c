//! What a strategy talks to: it asks for the choices of a derivation, and applies the ones that it likes.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::choice::{Action, Choice, Detail, EdgeId};
use super::glances::Glances;
use super::menu::Menu;
use super::partial::{Partial, Stage};
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::piece::Content;
use crate::deduce::planner::Planner;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::anchor::{Anchor, between};
use crate::features::facts::{Fact, Facts};
use crate::features::rules::Rule;
use crate::features::values::{Amount, UpTo};
use crate::lang::{Case, Expr, Position};
use crate::model::reader::Page;
use crate::text::case::recase;

/// A menu that does not depend on how its stage was reached.
#[derive(PartialEq, Eq, Hash)]
struct MenuKey {
    examples: RowSet,
    reached: RowSet,
    node: usize,
    /// `None` for the node's own menu of pieces.
    edge: Option<usize>,
}

pub struct Deducer<'a> {
    pub planner: Planner<'a>,
    detail: Cell<Detail>,
    menus: RefCell<FxHashMap<MenuKey, Rc<[Choice]>>>,
    glances: RefCell<Glances>,
}

impl<'a> Deducer<'a> {
    pub fn new(planner: Planner<'a>, detail: Detail) -> Self {
        Self { planner, detail: detail.into(), menus: RefCell::default(), glances: RefCell::default() }
    }

    pub fn sheet(&self) -> &'a Sheet<'a> {
        &self.planner.means.pool.sheet
    }

    /// What the choices so far refer to.
    pub fn page(&self) -> Ref<'_, Page> {
        Ref::map(self.glances.borrow(), |glances| &glances.page)
    }

    pub fn hurry(&self) {
        self.detail.set(Detail::Hurried);
    }

    pub fn start(&self) -> Partial {
        Partial::new(self.planner.spec.examples, self.sheet().others(), self.sheet().known)
    }

    pub fn cursor<'b>(&'b self, partial: &'b Partial, node: usize) -> Cursor<'b> {
        self.planner.cursor(partial.state(node))
    }

    /// The expansions of the leftmost nonterminal that can still reproduce every example.
    pub fn choices(&self, partial: &Partial) -> Timed<Vec<Choice>> {
        self.sheet().check()?;
        let menu = Menu { planner: &self.planner, partial, detail: self.detail.get(), glances: &self.glances };
        let mut choices = match &partial.stage {
            Stage::Shape => menu.shapes()?,
            Stage::Test(tests) => menu.tests(tests),
            &Stage::Piece { node, after_constant } => self.pieces(menu, node, after_constant)?,
            &Stage::Left(id) => self.cached(partial, id.node, Some(id.edge), || menu.lefts(id))?,
            Stage::Right(id, left) => menu.rights(*id, left)?,
            Stage::Casing(id, left, right) => menu.casings(*id, left, right)?,
            &Stage::Subprogram(id) => self.cached(partial, id.node, Some(id.edge), || menu.subprograms(id))?,
            Stage::Done(_) => Vec::new(),
        };
        let task = self.task_facts(partial);
        for choice in &mut choices {
            choice.facts.extend(&task);
        }
        Ok(choices)
    }

    fn task_facts(&self, partial: &Partial) -> Facts {
        let mut facts = Facts::default();
        facts.add(Fact::Examples(Amount(partial.branch_examples().len())));
        facts.add(Fact::Others(UpTo((2 * partial.reached_others().len() + 1).ilog2() as usize)));
        facts.add(Fact::Columns(UpTo(self.planner.means.pool.cells.len() - 1)));
        facts.add(Fact::Branching(UpTo(partial.tests_made())));
        facts
    }

    fn cached(
        &self,
        partial: &Partial,
        node: usize,
        edge: Option<usize>,
        make: impl FnOnce() -> Timed<Vec<Choice>>,
    ) -> Timed<Vec<Choice>> {
        let key = MenuKey { examples: partial.graph().rows, reached: partial.reached, node, edge };
        if let Some(known) = self.menus.borrow().get(&key) {
            return Ok(known.to_vec());
        }
        let choices = make()?;
        self.menus.borrow_mut().insert(key, choices.as_slice().into());
        Ok(choices)
    }

    fn pieces(&self, menu: Menu, node: usize, after_constant: bool) -> Timed<Vec<Choice>> {
        let partial = menu.partial;
        let pivot = menu.cursor(node).pivot;
        let mut choices = self.cached(partial, node, None, || menu.pieces(node))?;
        choices.retain(|choice| !(after_constant && choice.rules[0] == Rule::ConstStr));
        for choice in &mut choices {
            if let Action::Edge(id) = choice.action
                && let Content::Stretch(stretch) = &partial.edge(id).piece.content
            {
                choice.facts.add(Fact::Sequence(partial.sequence(&stretch.source, stretch.spans[pivot])));
            }
        }
        Ok(choices)
    }

    pub fn apply(&self, partial: &Partial, choice: &Choice) -> Timed<Partial> {
        let mut next = partial.clone();
        next.record(choice.effect);
        match (&partial.stage, &choice.action) {
            (_, Action::Plain(graph)) => next.open_branch(graph, Stage::FIRST_PIECE),
            (_, Action::Split(graph, tests)) => next.open_branch(graph, Stage::Test(tests.clone())),
            (_, Action::Test(test)) => next.set_test(test),
            (_, Action::End) => next.finish_branch(),
            (_, &Action::Edge(id)) => match &partial.edge(id).piece.content {
                Content::Stretch(_) => next.stage = Stage::Left(id),
                Content::Subprograms(..) => next.stage = Stage::Subprogram(id),
                Content::Optional => next.open_optional(id),
                Content::Constant(length) => {
                    let text = &self.cursor(partial, id.node).ahead()[..*length];
                    next.finish_piece(id, Expr::ConstStr(text.into()), |_| Some(text));
                }
            },
            (&Stage::Left(id), Action::Anchor(left)) => next.stage = Stage::Right(id, left.clone()),
            (Stage::Right(id, left), Action::Anchor(right)) => {
                next.stage = Stage::Casing(*id, left.clone(), right.clone())
            }
            (Stage::Casing(id, left, right), &Action::Casing(case)) => {
                self.finish_stretch(partial, &mut next, *id, [left, right], case)?;
            }
            (&Stage::Subprogram(id), &Action::Subprogram(index)) => {
                let expr = &partial.subprograms(id)[index].expr;
                let values = self.sheet().values(expr, next.reached)?;
                next.finish_piece(id, expr.clone(), |row| values[row].as_ref());
            }
            _ => unreachable!("a choice is applied at the stage that offered it"),
        }
        Ok(next)
    }

    fn finish_stretch(
        &self,
        partial: &Partial,
        next: &mut Partial,
        id: EdgeId,
        [left, right]: [&Anchor; 2],
        case: Option<Case>,
    ) -> Timed<()> {
        let stretch = partial.stretch(id);
        let source = &stretch.source;
        let tokens = source.tokens(self.sheet())?;
        let expr = match (left.form.position(tokens), right.form.position(tokens)) {
            (Position::ConstPos(0), Position::ConstPos(-1)) => source.expr.clone(),
            (left, right) => source.expr.clone().between(left, right),
        };
        let value =
            |row| between(&left.places, &right.places, row).map(|span| recase(source.text(row).slice(span), case));
        next.use_stretch(source, stretch.spans[self.cursor(partial, id.node).pivot]);
        next.finish_piece(id, expr.in_case(case), value);
        Ok(())
    }
}
