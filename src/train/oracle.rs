//! Marks each choice that a search would be offered as right or wrong.
//!
//! A choice is right if some program through it gives every row of the column its output. That is found by the same
//! deduction, run with all the rows as examples, which gives the *true graph*. So a generator need only say what people
//! want, not how to get it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::derive::choice::{Action, Choice, EdgeId};
use crate::deduce::derive::deducer::Deducer;
use crate::deduce::derive::partial::{Partial, Stage};
use crate::deduce::families::substring::ends::spares_absent;
use crate::deduce::graph::{Edge, Graph};
use crate::deduce::piece::{Content, Piece, Stretch, Subprogram};
use crate::deduce::planner::Planner;
use crate::deduce::rows::RowSet;
use crate::deduce::views::anchor::Anchor;
use crate::deduce::views::pool::TestView;
use crate::features::rules::Rule;
use crate::lang::{Expr, Node, Side};

/// The most branches of a column that is taught. More are too slow to work out, and seldom what was meant.
const TAUGHT_BRANCHES: usize = 4;
/// How many more pieces a strained one counts as.
const STRAIN_IN_PIECES: usize = 2;

pub struct Oracle<'a> {
    deducer: &'a Deducer<'a>,
    planner: &'a Planner<'a>,
    /// The rows that no finished branch has taken.
    rows: RowSet,
    /// The true graph of the current branch, and how far the derivation has got in it.
    truth: Option<Rc<Graph>>,
    node: usize,
}

/// A right choice.
#[derive(Clone, Default)]
pub struct RightChoice {
    /// The pieces that it wastes.
    pub slack: usize,
    /// Where it leaves the true graph, if it finishes a piece.
    node: Option<usize>,
    /// The true graph, if it opens a branch.
    branch: Option<Rc<Graph>>,
}

impl RightChoice {
    fn opening(branch: Rc<Graph>) -> Self {
        Self { branch: Some(branch), ..Self::default() }
    }
}

/// How much of a piece has been chosen.
#[derive(Clone, Copy)]
enum Chosen<'a> {
    Nothing,
    Subprogram(usize),
    Left(&'a Anchor),
    Ends(&'a Anchor, &'a Anchor),
}

/// An edge of the true graph, with the node that it leaves.
#[derive(Clone, Copy)]
struct TrueEdge<'a> {
    graph: &'a Graph,
    node: usize,
    edge: &'a Edge,
}

impl TrueEdge<'_> {
    fn slack(self) -> usize {
        let least = self.graph.remainder(self.node, false).unwrap_or_default().pieces;
        self.graph.via(self.edge).map_or(0, |via| via.pieces - least)
    }

    /// The same, where a strained piece counts as several. A way that saves a piece by cutting into a word, as "O. V" and
    /// "entham" do, is not the simplest.
    fn waste(self) -> usize {
        let weight = |edge: &Edge| self.graph.via(edge).map(|via| via.pieces + STRAIN_IN_PIECES * via.strained);
        let least = self.graph.nodes[self.node].edges.iter().filter_map(weight).min();
        weight(self.edge).zip(least).map_or(0, |(own, least)| own - least)
    }
}

impl<'a> Oracle<'a> {
    pub fn new(deducer: &'a Deducer<'a>) -> Self {
        Self { deducer, planner: &deducer.planner, rows: deducer.sheet().all, truth: None, node: 0 }
    }

    /// Moves on by a right choice.
    pub fn follow(&mut self, right: RightChoice) {
        if let Some(branch) = right.branch {
            self.rows = self.rows - branch.rows;
            self.node = 0;
            self.truth = Some(branch);
        }
        self.node = right.node.unwrap_or(self.node);
    }

    /// `None` for a wrong choice.
    pub fn check(&self, partial: &Partial, choices: &[Choice]) -> Timed<Vec<Option<RightChoice>>> {
        let mut rights = Vec::new();
        for choice in choices {
            rights.push(match &choice.action {
                Action::Plain(graph) => self.check_plain(partial, graph)?,
                Action::Split(_, tests) => self.any_branch(tests)?.then(RightChoice::default),
                Action::Test(test) => self.branch(test)?.map(RightChoice::opening),
                Action::End => Some(RightChoice::default()),
                _ => self.check_piece(partial, choice),
            });
        }
        if matches!(partial.stage, Stage::Shape)
            && rights.iter().all(Option::is_none)
            && let Some(plain) = choices.iter().position(|choice| matches!(choice.action, Action::Plain(_)))
        {
            rights[plain] = self.settle(partial)?;
        }
        Ok(rights)
    }

    /// Whether the graph of a derivation's open branch has a way that is right on all its rows.
    pub fn holds_the_truth(&self, partial: &Partial) -> bool {
        let is_open = !matches!(partial.stage, Stage::Shape | Stage::Test(_));
        let holds = |truth: &Rc<Graph>| self.can_finish(partial.graph(), 0, truth, 0, &mut FxHashSet::default());
        is_open && self.truth.as_ref().is_some_and(holds)
    }

    fn check_plain(&self, partial: &Partial, offered: &Graph) -> Timed<Option<RightChoice>> {
        let shallow = self.planner.graph(self.rows)?;
        let truth = if partial.tests_made() == 0 { self.planner.deep_graph(self.rows)? } else { shallow.clone() };
        // A deep graph can hold pieces that the examples do not show, so the offered graph must be walked as well.
        let is_right = shallow.is_easy() || self.can_finish(offered, 0, &truth, 0, &mut FxHashSet::default());
        Ok((is_right && truth.best().is_some()).then(|| RightChoice::opening(truth)))
    }

    /// Where no offered program is wholly right, the best that can be learned is the part of the column's rule that the
    /// examples show: its pieces, or one of its branches.
    fn settle(&self, partial: &Partial) -> Timed<Option<RightChoice>> {
        let whole = self.planner.graph(self.rows)?;
        if whole.best().is_some() {
            return Ok(Some(RightChoice::opening(whole)));
        }
        let mut branches = self.planner.splits(self.rows, 2)?.into_iter().map(|split| split.graph);
        let shown =
            branches.find(|graph| graph.rows.covers(partial.examples) && 3 * graph.rows.len() >= self.rows.len());
        Ok(shown.map(RightChoice::opening))
    }

    fn can_finish(
        &self,
        own: &Graph,
        node: usize,
        truth: &Graph,
        at: usize,
        failed: &mut FxHashSet<[usize; 2]>,
    ) -> bool {
        if own.nodes[node].edges.is_empty() {
            return true;
        }
        if !failed.insert([node, at]) {
            return false;
        }
        let cursor = self.planner.cursor(&own.nodes[node].state);
        own.nodes[node].edges.iter().any(|edge| {
            let mut right = self.true_edges(&cursor, &edge.piece, Chosen::Nothing, truth, at).into_iter();
            right.any(|true_edge| self.can_finish(own, edge.to, truth, true_edge.edge.to, failed))
        })
    }

    fn any_branch(&self, tests: &[Rc<TestView>]) -> Timed<bool> {
        for test in tests.iter().take(bounds::OFFERED_TESTS) {
            if self.branch(test)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The branch that a test makes, if it leaves the fewest branches to go.
    fn branch(&self, test: &TestView) -> Timed<Option<Rc<Graph>>> {
        let part = test.holds & self.rows;
        let Some(needed @ 2..=TAUGHT_BRANCHES) = self.planner.branches(self.rows)? else { return Ok(None) };
        let graph = self.planner.graph(part)?;
        let is_best = graph.best().is_some()
            && part != self.rows
            && self.planner.branches(self.rows - part)?.is_some_and(|rest| rest < needed);
        Ok(is_best.then_some(graph))
    }

    fn check_piece(&self, partial: &Partial, choice: &Choice) -> Option<RightChoice> {
        let (id, chosen): (EdgeId, Chosen) = match (&partial.stage, &choice.action) {
            (_, &Action::Edge(id)) => (id, Chosen::Nothing),
            (&Stage::Subprogram(id), &Action::Subprogram(index)) => (id, Chosen::Subprogram(index)),
            (&Stage::Left(id), Action::Anchor(left)) => (id, Chosen::Left(left)),
            (Stage::Right(id, left), Action::Anchor(right)) | (Stage::Casing(id, left, right), _) => {
                (*id, Chosen::Ends(left, right))
            }
            _ => return None,
        };
        let piece = &partial.edge(id).piece;
        let own = self.deducer.cursor(partial, id.node);
        let mut right = self.true_edges(&own, piece, chosen, self.truth.as_ref()?, self.node);
        if let Action::Casing(case) = choice.action {
            right.retain(|true_edge| match &true_edge.edge.piece.content {
                Content::Stretch(stretch) => {
                    stretch.advance(&self.cursor(*true_edge), case)
                        == Ok(Some(true_edge.edge.piece.next.offsets.clone()))
                }
                _ => false,
            });
        }
        let finishes = match choice.action {
            Action::Edge(_) => piece.is_constant() || piece.is_optional(),
            Action::Anchor(_) => false,
            _ => true,
        };
        let rights = right.into_iter().map(|true_edge| RightChoice {
            slack: true_edge.waste(),
            node: finishes.then_some(true_edge.edge.to),
            branch: None,
        });
        rights.min_by_key(|right| right.slack)
    }

    fn cursor<'b>(&'b self, true_edge: TrueEdge<'b>) -> Cursor<'b> {
        self.planner.cursor(&true_edge.graph.nodes[true_edge.node].state)
    }

    /// The edges from node `at` of the true graph that `piece` can still become.
    fn true_edges<'b>(
        &self,
        own: &Cursor,
        piece: &Piece,
        chosen: Chosen,
        truth: &'b Graph,
        at: usize,
    ) -> Vec<TrueEdge<'b>> {
        // The column may hold rows that lack an optional part although no example does.
        let unseen = truth.nodes[at]
            .edges
            .iter()
            .filter(|edge| edge.piece.is_optional() && edge.piece.next.active.covers(own.active));
        let mut found = Vec::new();
        for node in std::iter::once(at).chain(unseen.map(|edge| edge.to)) {
            for edge in &truth.nodes[node].edges {
                let true_edge = TrueEdge { graph: truth, node, edge };
                let next = &edge.piece.next;
                let same_text = piece.next.active == next.active & own.active
                    && piece.next.active.all(|row| next.offsets[row] == piece.next.offsets[row]);
                if same_text
                    && (!edge.piece.strained || true_edge.slack() == 0)
                    && self.agrees(own, piece, chosen, true_edge)
                {
                    found.push(true_edge);
                }
            }
        }
        found
    }

    /// Whether a piece, which writes the same as the true edge on the examples, can do so on every row.
    fn agrees(&self, own: &Cursor, piece: &Piece, chosen: Chosen, true_edge: TrueEdge) -> bool {
        match (&piece.content, &true_edge.edge.piece.content) {
            (Content::Constant(_), Content::Constant(_)) | (Content::Optional, Content::Optional) => true,
            (Content::Subprograms(rule, subprograms), _) => {
                let is_right =
                    |own: &Subprogram| self.writes(&own.expr, true_edge) || begins_a_list(*rule, own, true_edge);
                match chosen {
                    Chosen::Subprogram(index) => is_right(&subprograms[index]),
                    _ => subprograms.iter().any(is_right),
                }
            }
            (Content::Stretch(mine), Content::Stretch(truth)) => {
                let same = Rc::ptr_eq(&mine.source, &truth.source)
                    && own.active.all(|row| mine.spans[row] == truth.spans[row]);
                same && has_true_ends(own, mine, chosen, &self.cursor(true_edge), truth)
            }
            _ => false,
        }
    }

    fn writes(&self, expr: &Expr, true_edge: TrueEdge) -> bool {
        let cursor = self.cursor(true_edge);
        let ends = &true_edge.edge.piece.next.offsets;
        if let Expr::Lookup(key, _) = expr {
            return is_true_table(&cursor, key, ends);
        }
        cursor.active.all(|row| cursor.sheet.value(expr, row).as_deref() == Some(cursor.up_to(ends, row)))
            && cursor.spares_absent(true, |row| cursor.sheet.value(expr, row).map(|value| value.len()))
    }
}

/// Whether the true piece is a short list of bands, keywords or words, and `own` one of that kind on the same columns.
/// The examples need not show every entry, or where each limit lies.
fn begins_a_list(rule: Rule, own: &Subprogram, true_edge: TrueEdge) -> bool {
    const SHORT_LIST: usize = 7;
    let Content::Subprograms(true_rule, truths) = &true_edge.edge.piece.content else { return false };
    let is_a_list = rule == Rule::Categorised || matches!(own.expr, Expr::Reword(..));
    let operators = |subprogram: &Subprogram| subprogram.expr.nodes().map(Node::op).collect::<FxHashSet<_>>();
    let is_alike = |truth: &Subprogram| {
        truth.walk.memorised <= SHORT_LIST
            && operators(truth) == operators(own)
            && truth.expr.columns(0) == own.expr.columns(0)
    };
    is_a_list && *true_rule == rule && truths.iter().any(is_alike)
}

/// Whether the piece really is a function of `key`, whose values repeat. The examples need not show every entry.
fn is_true_table(cursor: &Cursor, key: &Expr, ends: &[u32]) -> bool {
    let mut entries = FxHashMap::default();
    let wanted = |row: usize| cursor.up_to(ends, row);
    cursor.active.all(|row| *entries.entry(cursor.sheet.value(key, row)).or_insert(wanted(row)) == wanted(row))
        && 3 * entries.len() <= 2 * cursor.active.len()
}

/// Whether the ends of `mine` that are chosen, or some that are still to choose, give the true stretch on `all` rows.
fn has_true_ends(own: &Cursor, mine: &Stretch, chosen: Chosen, all: &Cursor, truth: &Stretch) -> bool {
    let closes = |left: &Anchor, right: &Anchor| {
        truth.has_end(all, Side::Right, &right.places) && spares_absent(all, &left.places, &right.places, true)
    };
    let opens = |left: &Anchor| {
        truth.has_end(all, Side::Left, &left.places)
            && mine.rights(own, left, true).is_ok_and(|rights| rights.iter().any(|right| closes(left, right)))
    };
    match chosen {
        Chosen::Left(left) => opens(left),
        Chosen::Ends(left, right) => truth.has_end(all, Side::Left, &left.places) && closes(left, right),
        _ => mine.absolute(own, Side::Left).is_ok_and(|lefts| lefts.iter().any(|left| opens(left))),
    }
}
