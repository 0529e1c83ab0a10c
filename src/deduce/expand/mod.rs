//! A leftmost derivation in progress, and the choices that can still complete it to a program that fits.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::anchor::Anchor;
use super::facts::{Fact, Notes};
use super::grammar::Rule;
use super::graph::{Cursor, Edge, Graph, Piece};
use super::planner::Planner;
use super::rows::Rows;
use super::substring::{Stretch, between, recase};
use super::table::Table;
use crate::budget::Step;
use crate::dsl::{Case, Expr, Position, Predicate};
use crate::text::shape::hash;

mod menus;

/// An edge of the current branch's graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct At {
    pub node: usize,
    pub edge: usize,
}

/// The nonterminal that is expanded next, with what its expansion depends on.
#[derive(Clone)]
pub enum Stage {
    Program,
    Table(Rc<[Expr]>),
    /// The tests that set the current branch's rows apart.
    Test(Rc<[usize]>),
    Piece {
        node: usize,
        after_constant: bool,
    },
    Left(At),
    Right(At, Rc<Anchor>),
    Casing(At, Rc<Anchor>, Rc<Anchor>),
    Formula(At),
    Done(Rc<Expr>),
}

#[derive(Clone)]
pub enum Action {
    Plain(Rc<Graph>),
    Split(Rc<Graph>, Rc<[usize]>),
    Tables(Rc<[Expr]>),
    Test(usize),
    Edge(At),
    End,
    Anchor(Rc<Anchor>),
    Casing(Option<Case>),
    /// One of the stage's tables or formulas.
    Pick(usize),
}

#[derive(Clone)]
pub struct Choice {
    /// The rule that is chosen, then those that it leaves no choice about.
    pub rules: Vec<Rule>,
    pub notes: Notes,
    /// Its place in the symbolic strategy's fixed order, least first.
    pub cost: u32,
    /// Choices of one stage with the same effect do the same on every known row.
    pub effect: u64,
    pub action: Action,
}

#[derive(Clone)]
pub struct Partial {
    pub stage: Stage,
    /// The examples that no finished branch has taken, and the same for the rows without outputs.
    pub examples: Rows,
    pub others: Rows,
    /// The current branch.
    pub graph: Option<Rc<Graph>>,
    /// The known rows that reach it.
    reached: Rows,
    test: Option<Predicate>,
    pieces: Vec<Rc<Expr>>,
    /// The places in `pieces` where an `Optional` begins.
    optionals: Vec<usize>,
    branches: Vec<(Predicate, Rc<Expr>)>,
    /// The source and the ends, on the pivot row, of each stretch that the branch has used.
    used: Vec<(usize, [u32; 2])>,
    /// For each known row, a hash of its output so far, or `None` if it is undefined.
    prints: Vec<Option<u64>>,
    /// `prints` when the outermost `Optional` began.
    fallback: Option<Vec<Option<u64>>>,
    /// A hash of the choices since the last finished piece.
    trail: u64,
}

impl Partial {
    /// Equal for derivations that have done the same on every known row and have the same choices ahead.
    pub fn key(&self) -> u64 {
        let place = match &self.stage {
            Stage::Done(_) => return hash(&self.prints),
            Stage::Piece { node, after_constant } => (1 + 2 * node + usize::from(*after_constant), 0),
            _ => (0, self.trail),
        };
        hash((
            place,
            &self.prints,
            &self.fallback,
            self.examples,
            self.reached,
            self.graph.as_ref().map(|graph| graph.rows),
        ))
    }

    pub fn edge(&self, at: At) -> &Edge {
        &self.graph().nodes[at.node].edges[at.edge]
    }

    pub fn graph(&self) -> &Graph {
        self.graph.as_deref().expect("pieces are chosen inside a branch")
    }

    pub fn stretch(&self, at: At) -> &Stretch {
        match &self.edge(at).piece {
            Piece::Stretch(stretch) => stretch,
            _ => unreachable!("positions are chosen for a stretch"),
        }
    }

    pub fn formulas(&self, at: At) -> &[Expr] {
        match &self.edge(at).piece {
            Piece::Formulas(_, exprs) => exprs,
            _ => unreachable!("a formula is chosen among formulas"),
        }
    }

    fn write<S: AsRef<str>>(&mut self, mut value: impl FnMut(usize) -> Option<S>) {
        for row in self.reached.iter() {
            let extend = |print: u64| {
                value(row).map(|v| {
                    v.as_ref().bytes().fold(print, |print, b| (print ^ u64::from(b)).wrapping_mul(0x0100_0000_01b3))
                })
            };
            self.prints[row] = self.prints[row].and_then(extend);
        }
    }

    fn finish_piece(&mut self, at: At, expr: Expr) {
        self.pieces.push(Rc::new(expr));
        self.stage = Stage::Piece { node: self.edge(at).to, after_constant: self.edge(at).is_constant() };
        self.trail = 0;
    }

    fn finish_branch(&mut self) {
        let mut pieces: Vec<Expr> = self.pieces.drain(..).map(Rc::unwrap_or_clone).collect();
        for start in self.optionals.drain(..).rev() {
            let optional = Expr::Optional(Box::new(Expr::concat(pieces.split_off(start))));
            pieces.push(optional);
        }
        for (print, fallback) in self.prints.iter_mut().zip(self.fallback.take().unwrap_or_default()) {
            *print = print.or(fallback);
        }
        let body = Expr::concat(pieces);
        (self.examples, self.others, self.trail) = (self.examples - self.reached, self.others - self.reached, 0);
        (self.graph, self.used) = (None, Vec::new());
        self.stage = match self.test.take() {
            Some(test) => {
                self.branches.push((test, Rc::new(body)));
                self.reached = self.examples | self.others;
                Stage::Program
            }
            None => {
                let nest = |rest, (test, body): (Predicate, Rc<Expr>)| Expr::If(test, body.boxed(), Box::new(rest));
                Stage::Done(Rc::new(self.branches.drain(..).rev().fold(body, nest)))
            }
        };
    }
}

/// The menus that do not depend on how their stage was reached, by branch, rows, node and edge.
type Menus = FxHashMap<(Rows, Rows, usize, usize), Rc<[Choice]>>;

/// How much a menu of choices holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Every choice, with its facts.
    Guided,
    /// No facts, which the symbolic order has no use for.
    Symbolic,
    /// Time is up: no facts, and no branches where one sequence of pieces fits.
    Hurried,
}

pub struct Deducer<'a> {
    pub planner: Planner<'a>,
    effort: Cell<Effort>,
    menus: RefCell<Menus>,
}

impl<'a> Deducer<'a> {
    pub fn new(table: Table<'a>, effort: Effort) -> Self {
        Self { planner: Planner::new(table), effort: effort.into(), menus: RefCell::default() }
    }

    pub fn table(&self) -> &Table<'a> {
        &self.planner.table
    }

    pub fn hurry(&self) {
        self.effort.set(Effort::Hurried);
    }

    fn with_facts(&self) -> bool {
        self.effort.get() == Effort::Guided
    }

    pub fn start(&self) -> Partial {
        let table = self.table();
        Partial {
            stage: Stage::Program,
            examples: table.examples,
            others: table.known - table.examples,
            graph: None,
            reached: table.known,
            test: None,
            pieces: Vec::new(),
            optionals: Vec::new(),
            branches: Vec::new(),
            used: Vec::new(),
            prints: vec![Some(1); table.known.len()],
            fallback: None,
            trail: 0,
        }
    }

    pub fn cursor<'b>(&'b self, partial: &'b Partial, node: usize) -> Cursor<'b> {
        Cursor::new(self.table(), &partial.graph().nodes[node].state)
    }

    /// The expansions of the leftmost nonterminal that can still reproduce every example.
    pub fn choices(&self, partial: &Partial) -> Step<Vec<Choice>> {
        self.table().budget.check()?;
        let cached = |node: usize, edge: usize, make: &dyn Fn() -> Step<Vec<Choice>>| {
            let key = (partial.graph().rows, partial.reached, node, edge);
            if !self.menus.borrow().contains_key(&key) {
                let menu = make()?.into();
                self.menus.borrow_mut().insert(key, menu);
            }
            Ok(self.menus.borrow()[&key].to_vec())
        };
        let mut choices = match &partial.stage {
            Stage::Program => self.programs(partial)?,
            Stage::Table(tables) => self.formulas(partial, partial.examples, tables)?,
            Stage::Test(tests) => self.tests(partial, tests)?,
            &Stage::Piece { node, after_constant } => {
                let mut pieces = cached(node, usize::MAX, &|| self.pieces(partial, node))?;
                pieces.retain(|choice| !(after_constant && choice.rules[0] == Rule::ConstStr));
                pieces.iter_mut().for_each(|choice| self.note_sequence(partial, choice));
                pieces
            }
            &Stage::Left(at) => cached(at.node, at.edge, &|| self.lefts(partial, at))?,
            Stage::Right(at, left) => self.rights(partial, *at, left)?,
            Stage::Casing(at, left, right) => self.casings(partial, *at, left, right)?,
            &Stage::Formula(at) => {
                let examples = self.cursor(partial, at.node).active;
                cached(at.node, at.edge, &|| self.formulas(partial, examples, partial.formulas(at)))?
            }
            Stage::Done(_) => Vec::new(),
        };
        let examples = partial.graph.as_ref().map_or(partial.examples, |graph| graph.rows).len();
        let others = (partial.others & partial.reached).len();
        let mut task = Notes::default();
        task.amount(Fact::Examples, examples).put(Fact::Others, (2 * others + 1).ilog2() as usize);
        task.put(Fact::Columns, self.table().cells().len() - 1)
            .put(Fact::Branching, usize::from(partial.test.is_some()) + partial.branches.len());
        for choice in &mut choices {
            choice.notes.extend(&task);
        }
        Ok(choices)
    }

    /// Where a stretch lies among those that the branch has already used.
    fn note_sequence(&self, partial: &Partial, choice: &mut Choice) {
        let Action::Edge(at) = choice.action else { return };
        let Piece::Stretch(stretch) = &partial.edge(at).piece else { return };
        let [start, end] = stretch.ends[self.cursor(partial, at.node).pivot];
        let overlaps =
            |(source, used): &(usize, [u32; 2])| *source == stretch.source && used[0] < end && start < used[1];
        let sequence = match partial.used.last() {
            None => 0,
            _ if partial.used.iter().any(overlaps) => 1,
            Some((source, _)) if *source != stretch.source => {
                2 + usize::from(partial.used.iter().any(|used| used.0 == stretch.source))
            }
            Some((_, last)) if start < last[0] => 4,
            Some((_, last)) => 5 + usize::from(start > last[1]) + usize::from(start > last[1] + 2),
        };
        choice.notes.put(Fact::Sequence, sequence);
    }

    pub fn position(&self, partial: &Partial, at: At, anchor: &Anchor) -> Step<Position> {
        Ok(anchor.form.position(self.table().source(partial.stretch(at).source).tokens(self.table())?))
    }

    pub fn apply(&self, partial: &Partial, choice: &Choice) -> Step<Partial> {
        let (table, mut next) = (self.table(), partial.clone());
        next.trail = hash((partial.trail, choice.effect));
        let first_piece = Stage::Piece { node: 0, after_constant: false };
        match (&partial.stage, &choice.action) {
            (_, Action::Plain(graph)) => (next.graph, next.stage) = (Some(graph.clone()), first_piece),
            (_, Action::Split(graph, tests)) => {
                (next.graph, next.stage) = (Some(graph.clone()), Stage::Test(tests.clone()))
            }
            (_, Action::Tables(tables)) => next.stage = Stage::Table(tables.clone()),
            (_, Action::Test(index)) => {
                let test = &self.planner.tests()?[*index];
                (next.test, next.reached, next.stage) =
                    (Some(test.predicate.clone()), next.reached & test.holds, first_piece);
            }
            (_, Action::End) => next.finish_branch(),
            (_, &Action::Edge(at)) => match &partial.edge(at).piece {
                Piece::Stretch(_) => next.stage = Stage::Left(at),
                Piece::Formulas(..) => next.stage = Stage::Formula(at),
                Piece::Constant(length) => {
                    let cursor = self.cursor(partial, at.node);
                    let text = &cursor.rest(cursor.pivot)[..*length];
                    next.write(|_| Some(text));
                    next.finish_piece(at, Expr::ConstStr(text.into()));
                }
                Piece::Optional => {
                    next.optionals.push(next.pieces.len());
                    next.fallback.get_or_insert_with(|| partial.prints.clone());
                    next.stage = Stage::Piece { node: partial.edge(at).to, after_constant: false };
                }
            },
            (&Stage::Left(at), Action::Anchor(left)) => next.stage = Stage::Right(at, left.clone()),
            (Stage::Right(at, left), Action::Anchor(right)) => {
                next.stage = Stage::Casing(*at, left.clone(), right.clone())
            }
            (Stage::Casing(at, left, right), &Action::Casing(case)) => {
                let stretch = partial.stretch(*at);
                let source = table.source(stretch.source);
                let expr = match (self.position(partial, *at, left)?, self.position(partial, *at, right)?) {
                    (Position::ConstPos(0), Position::ConstPos(-1)) => source.expr.clone(),
                    (left, right) => Expr::SubStr(source.expr.boxed(), left, right),
                };
                next.write(|row| between(left, right, row).map(|span| recase(source.text(row).slice(span), case)));
                next.used.push((stretch.source, stretch.ends[self.cursor(partial, at.node).pivot]));
                next.finish_piece(*at, expr.in_case(case));
            }
            (&Stage::Formula(at), &Action::Pick(index)) => {
                let expr = &partial.formulas(at)[index];
                let values = table.values(expr, next.reached)?;
                next.write(|row| values[row].as_ref());
                next.finish_piece(at, expr.clone());
            }
            (Stage::Table(tables), &Action::Pick(index)) => {
                let values = table.values(&tables[index], next.reached)?;
                next.write(|row| values[row].as_ref());
                next.pieces.push(Rc::new(tables[index].clone()));
                next.finish_branch();
            }
            _ => unreachable!("a choice is applied at the stage that offered it"),
        }
        Ok(next)
    }
}
