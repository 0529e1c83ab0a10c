//! A derivation in progress: the program so far, and what it has written on every known row.

use std::rc::Rc;

use super::choice::EdgeId;
use crate::deduce::cursor::State;
use crate::deduce::graph::{Edge, Graph};
use crate::deduce::piece::{Content, Stretch, Subprogram};
use crate::deduce::rows::RowSet;
use crate::deduce::spec::Spec;
use crate::deduce::views::anchor::Anchor;
use crate::deduce::views::pool::TestView;
use crate::deduce::views::text::TextView;
use crate::deduce::views::tokens::Span;
use crate::features::facts::Sequence;
use crate::lang::Expr;
use crate::text::shape::digest;

/// The nonterminal that is expanded next, with what its expansion depends on.
#[derive(Clone)]
pub enum Stage {
    Shape,
    /// The tests that set the current branch's rows apart.
    Test(Rc<[Rc<TestView>]>),
    Piece {
        node: usize,
        after_constant: bool,
    },
    Left(EdgeId),
    Right(EdgeId, Rc<Anchor>),
    Casing(EdgeId, Rc<Anchor>, Rc<Anchor>),
    Subprogram(EdgeId),
    Done(Rc<Expr>),
}

impl Stage {
    pub const FIRST_PIECE: Self = Self::Piece { node: 0, after_constant: false };
}

/// For each known row, a digest of its output so far, or `None` if it is undefined.
type Written = Vec<Option<u64>>;

/// A stretch that the branch has written, on its pivot row.
#[derive(Clone)]
struct Used {
    source: Rc<TextView>,
    span: Span,
}

/// The branch that is being written.
#[derive(Clone, Default)]
struct Branch {
    graph: Option<Rc<Graph>>,
    test: Option<Rc<TestView>>,
    pieces: Vec<Rc<Expr>>,
    /// The places in `pieces` where an `Optional` begins.
    optionals: Vec<usize>,
    /// What was written when the outermost `Optional` began.
    fallback: Option<Written>,
    watched_fallback: Vec<(usize, Option<String>)>,
    used: Vec<Used>,
}

/// What a derivation has written on one row.
pub struct SoFar<'a> {
    /// `None` if it is undefined.
    pub text: Option<&'a str>,
    /// Whether no later choice can change it.
    pub is_final: bool,
}

#[derive(Clone)]
pub struct Partial {
    pub stage: Stage,
    /// The examples that no finished branch has taken.
    pub examples: RowSet,
    /// The same, for the known rows without outputs.
    pub others: RowSet,
    /// The known rows that reach the current branch.
    pub reached: RowSet,
    branch: Branch,
    finished: Vec<(Rc<TestView>, Rc<Expr>)>,
    written: Written,
    /// The rows whose text is kept, with that text so far.
    watched: Vec<(usize, Option<String>)>,
    /// A digest of the choices since the last finished piece.
    trail: u64,
}

impl Partial {
    pub fn new(examples: RowSet, others: RowSet, known: RowSet) -> Self {
        Self {
            stage: Stage::Shape,
            examples,
            others,
            reached: (examples | others) & known,
            branch: Branch::default(),
            finished: Vec::new(),
            written: vec![Some(1); known.len()],
            watched: Vec::new(),
            trail: 0,
        }
    }

    /// The same, keeping what it writes on these rows.
    pub fn watching(self, rows: impl Iterator<Item = usize>) -> Self {
        Self { watched: rows.map(|row| (row, Some(String::new()))).collect(), ..self }
    }

    /// For a row that is watched.
    pub fn so_far(&self, row: usize, spec: &Spec) -> SoFar<'_> {
        let text = self.watched.iter().find(|(watched, _)| *watched == row).and_then(|(_, text)| text.as_deref());
        let is_past = !self.others.contains(row);
        let is_at_the_end = matches!(self.stage, Stage::Piece { node, .. } if self.state(node).unwritten(spec) == 0);
        // Where an optional part is undefined, the row falls back on what was written before it.
        let may_fall_back = text.is_none() && self.branch.fallback.is_some();
        SoFar {
            text,
            is_final: is_past || self.reached.contains(row) && !may_fall_back && (is_at_the_end || text.is_none()),
        }
    }

    /// Equal for derivations that have done the same on every known row and have the same choices ahead.
    pub fn key(&self) -> u64 {
        let place = match self.stage {
            Stage::Done(_) => return digest(&self.written),
            Stage::Piece { node, after_constant } => Ok((node, after_constant)),
            _ => Err(self.trail),
        };
        let branch_rows = self.branch.graph.as_ref().map(|graph| graph.rows);
        digest((place, &self.written, &self.branch.fallback, self.examples, self.reached, branch_rows))
    }

    pub fn program(&self) -> Option<&Expr> {
        if let Stage::Done(expr) = &self.stage { Some(expr) } else { None }
    }

    /// The rows without outputs that reach the current branch.
    pub fn reached_others(&self) -> RowSet {
        self.others & self.reached
    }

    /// The examples of the current branch, or of all that are still to come.
    pub fn branch_examples(&self) -> RowSet {
        self.branch.graph.as_ref().map_or(self.examples, |graph| graph.rows)
    }

    pub fn tests_made(&self) -> usize {
        self.finished.len() + usize::from(self.branch.test.is_some())
    }

    /// The known rows on which the program so far has no value.
    pub fn undefined_rows(&self) -> usize {
        self.written.iter().filter(|written| written.is_none()).count()
    }

    pub fn graph(&self) -> &Graph {
        self.branch.graph.as_deref().expect("pieces are chosen inside a branch")
    }

    pub fn state(&self, node: usize) -> &State {
        &self.graph().nodes[node].state
    }

    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.graph().nodes[id.node].edges[id.edge]
    }

    pub fn stretch(&self, id: EdgeId) -> &Stretch {
        match &self.edge(id).piece.content {
            Content::Stretch(stretch) => stretch,
            _ => unreachable!("positions are chosen for a stretch"),
        }
    }

    pub fn subprograms(&self, id: EdgeId) -> &[Subprogram] {
        match &self.edge(id).piece.content {
            Content::Subprograms(_, subprograms) => subprograms,
            _ => unreachable!("a subprogram is chosen among subprograms"),
        }
    }

    /// Where a stretch would lie among those that the branch has already used.
    pub fn sequence(&self, source: &Rc<TextView>, span: Span) -> Sequence {
        /// Room for a separator such as ", ".
        const SMALL_GAP: u32 = 2;
        let Some(last) = self.branch.used.last() else { return Sequence::First };
        let mut from_same = self.branch.used.iter().filter(|used| Rc::ptr_eq(&used.source, source));
        if from_same.clone().any(|used| used.span.start < span.end && span.start < used.span.end) {
            Sequence::Overlapping
        } else if !Rc::ptr_eq(&last.source, source) {
            if from_same.next().is_some() { Sequence::EarlierText } else { Sequence::NewText }
        } else if span.start < last.span.start {
            Sequence::Backwards
        } else if span.start <= last.span.end {
            Sequence::Adjoining
        } else if span.start <= last.span.end + SMALL_GAP {
            Sequence::JustAfter
        } else {
            Sequence::FurtherOn
        }
    }

    pub(super) fn record(&mut self, effect: u64) {
        self.trail = digest((self.trail, effect));
    }

    pub(super) fn open_branch(&mut self, graph: &Rc<Graph>, stage: Stage) {
        self.branch.graph = Some(graph.clone());
        self.stage = stage;
    }

    pub(super) fn set_test(&mut self, test: &Rc<TestView>) {
        self.branch.test = Some(test.clone());
        self.reached = self.reached & test.holds;
        self.stage = Stage::FIRST_PIECE;
    }

    pub(super) fn open_optional(&mut self, id: EdgeId) {
        self.branch.optionals.push(self.branch.pieces.len());
        if self.branch.fallback.is_none() {
            self.branch.fallback = Some(self.written.clone());
            self.branch.watched_fallback = self.watched.clone();
        }
        self.stage = Stage::Piece { node: self.edge(id).to, after_constant: false };
    }

    pub(super) fn use_stretch(&mut self, source: &Rc<TextView>, span: Span) {
        self.branch.used.push(Used { source: source.clone(), span });
    }

    /// Adds the piece `expr`, whose value on a row is `value`.
    pub(super) fn finish_piece<S: AsRef<str>>(&mut self, id: EdgeId, expr: Expr, value: impl Fn(usize) -> Option<S>) {
        // Byte by byte, as FNV does, so that the digest does not depend on how an output is cut into pieces.
        const FNV_PRIME: u64 = 0x0100_0000_01b3;
        for row in self.reached.iter() {
            self.written[row] = self.written[row].and_then(|before| {
                Some(
                    value(row)?
                        .as_ref()
                        .bytes()
                        .fold(before, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(FNV_PRIME)),
                )
            });
        }
        for (row, text) in self.watched.iter_mut().filter(|(row, _)| self.reached.contains(*row)) {
            *text = text.take().zip(value(*row)).map(|(before, piece)| before + piece.as_ref());
        }
        self.branch.pieces.push(Rc::new(expr));
        self.stage = Stage::Piece { node: self.edge(id).to, after_constant: self.edge(id).piece.is_constant() };
        self.trail = 0;
    }

    pub(super) fn finish_branch(&mut self) {
        let branch = std::mem::take(&mut self.branch);
        let mut pieces: Vec<Expr> = branch.pieces.into_iter().map(Rc::unwrap_or_clone).collect();
        for start in branch.optionals.into_iter().rev() {
            let optional = Expr::Optional(Box::new(Expr::concat(pieces.split_off(start))));
            pieces.push(optional);
        }
        for (written, fallback) in self.written.iter_mut().zip(branch.fallback.unwrap_or_default()) {
            *written = written.or(fallback);
        }
        for ((_, text), (_, fallback)) in self.watched.iter_mut().zip(branch.watched_fallback) {
            *text = text.take().or(fallback);
        }
        self.examples = self.examples - self.reached;
        self.others = self.others - self.reached;
        self.reached = self.examples | self.others;
        self.trail = 0;

        let mut program = Expr::concat(pieces);
        if let Some(test) = branch.test {
            self.finished.push((test, Rc::new(program)));
            self.stage = Stage::Shape;
            return;
        }
        for (test, body) in self.finished.drain(..).rev() {
            program = test.predicate.clone().choose(Rc::unwrap_or_clone(body), program);
        }
        self.stage = Stage::Done(Rc::new(program));
    }
}
