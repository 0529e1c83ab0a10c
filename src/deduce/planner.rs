//! Which shapes of program fit a set of examples: one sequence of pieces, or branches.
//!
//! A graph is built with the first tier of pieces, and again with more tiers for as long as it is strained. To split
//! examples, the planner tries the sets that some test picks out, the largest first, until one has a graph.

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, State};
use super::family::{Family, Proposals, Solver};
use super::graph::Graph;
use super::piece::Piece;
use super::rows::RowSet;
use super::spec::Spec;
use super::views::pool::{Pool, TestView, Tier};
use crate::bounds::{self, Reached};
use crate::budget::Timed;

/// Rows that a test sets apart, and that one sequence of pieces fits.
pub struct Split {
    pub graph: Rc<Graph>,
    /// The tests that do it, the cheapest first.
    pub tests: Rc<[Rc<TestView>]>,
}

/// What pieces are made from.
#[derive(Clone, Copy)]
pub struct Means<'a> {
    pub pool: &'a Pool<'a>,
    pub families: &'a [Rc<dyn Family>],
    pub solver: &'a dyn Solver,
}

/// The pieces of one state, as far as they have been proposed.
#[derive(Default)]
struct Proposed {
    pieces: Vec<Rc<Piece>>,
    /// Where each tier's pieces end.
    ends: Vec<usize>,
}

pub struct Planner<'a> {
    pub means: Means<'a>,
    pub spec: Spec,
    /// The last tier that a program may use.
    pub last_tier: Tier,
    proposed: RefCell<FxHashMap<State, Proposed>>,
    graphs: RefCell<FxHashMap<RowSet, Rc<Graph>>>,
    deep_graphs: RefCell<FxHashMap<RowSet, Rc<Graph>>>,
    branches: RefCell<FxHashMap<RowSet, Option<usize>>>,
    /// The nodes and edges of all graphs.
    size: Cell<usize>,
}

impl<'a> Planner<'a> {
    pub fn new(means: Means<'a>, spec: Spec, last_tier: Tier) -> Self {
        Self {
            means,
            spec,
            last_tier,
            proposed: RefCell::default(),
            graphs: RefCell::default(),
            deep_graphs: RefCell::default(),
            branches: RefCell::default(),
            size: Cell::new(0),
        }
    }

    pub fn cursor<'b>(&'b self, state: &'b State) -> Cursor<'b> {
        Cursor::new(self.means.pool, &self.spec, state)
    }

    /// The graph of a branch. It stops short of the deep tier, since many sets of rows are tried.
    pub fn graph(&self, rows: RowSet) -> Timed<Rc<Graph>> {
        if let Some(known) = self.graphs.borrow().get(&rows) {
            return Ok(known.clone());
        }
        let mut graph = self.build(rows, Tier::Near, None)?;
        if self.falls_short(&graph, Tier::Wide) {
            graph = self.build(rows, Tier::Wide, Some(&graph))?;
        }
        if !self.is_whole(rows) {
            self.proposed.borrow_mut().retain(|state, _| self.is_whole(state.active | state.absent));
        }
        self.size.set(self.size.get() + graph.size());
        self.graphs.borrow_mut().insert(rows, graph.clone());
        Ok(graph)
    }

    /// The graph of a program without branches, in which operators may take each other's results.
    pub fn deep_graph(&self, rows: RowSet) -> Timed<Rc<Graph>> {
        let shallow = self.graph(rows)?;
        if !self.falls_short(&shallow, Tier::Deep) {
            return Ok(shallow);
        }
        if let Some(known) = self.deep_graphs.borrow().get(&rows) {
            return Ok(known.clone());
        }
        let graph = self.build(rows, Tier::Deep, Some(&shallow))?;
        self.deep_graphs.borrow_mut().insert(rows, graph.clone());
        Ok(graph)
    }

    /// Whether a deep graph has been built for `rows`, and fits them without strain.
    pub fn deep_graph_is_easy(&self, rows: RowSet) -> bool {
        self.deep_graphs.borrow().get(&rows).is_some_and(|graph| graph.is_easy())
    }

    fn is_whole(&self, rows: RowSet) -> bool {
        rows == self.spec.examples || rows == self.spec.labelled
    }

    /// Whether `tier` is worth trying. For a branch of one row it is not: that is too little to choose by.
    fn falls_short(&self, graph: &Graph, tier: Tier) -> bool {
        tier <= self.last_tier
            && !graph.is_easy()
            && (graph.rows.len() > 1 || graph.rows == self.means.pool.sheet.examples)
    }

    fn build(&self, rows: RowSet, tier: Tier, earlier: Option<&Graph>) -> Timed<Rc<Graph>> {
        let solves = Cell::new(bounds::GRAPH_SOLVES);
        let mut propose = |state: &State| self.pieces(state, tier, &solves);
        Graph::build(&self.spec, rows, self.means.pool.sheet.effort, tier, earlier, &mut propose).map(Rc::new)
    }

    /// The pieces of `last` and the tiers before it. Each tier is asked once for a state.
    fn pieces(&self, state: &State, last: Tier, solves: &Cell<usize>) -> Timed<Vec<Rc<Piece>>> {
        let mut memo = self.proposed.borrow_mut();
        let proposed = memo.entry(state.clone()).or_default();
        for tier in last.and_earlier().skip(proposed.ends.len()) {
            self.means.pool.sheet.effort.count_node()?;
            let mut proposals = Proposals::new(self.cursor(state), tier, &proposed.pieces, self.means.solver, solves);
            for family in self.means.families {
                family.propose(&mut proposals)?;
            }
            let new = proposals.finish();
            proposed.pieces.extend(new);
            proposed.ends.push(proposed.pieces.len());
        }
        Ok(proposed.pieces[..proposed.ends[last as usize]].to_vec())
    }

    /// Whether `rows` is known to hold a set of rows that no sequence fits.
    fn is_hopeless(&self, rows: RowSet) -> bool {
        self.graphs.borrow().iter().any(|(part, graph)| rows.covers(*part) && graph.best().is_none())
    }

    /// The proper parts of `rows` that tests pick out, each with its tests: the largest first, then the cheapest.
    fn parts(&self, rows: RowSet) -> Timed<Vec<(RowSet, Vec<Rc<TestView>>)>> {
        let mut parts: Vec<(RowSet, Vec<Rc<TestView>>)> = Vec::new();
        for test in self.means.pool.tests(Tier::Near)? {
            let part = test.holds & rows;
            match parts.iter_mut().find(|(other, _)| *other == part) {
                Some((_, tests)) => tests.push(test.clone()),
                None if part.is_empty() || part == rows => {}
                None => parts.push((part, vec![test.clone()])),
            }
        }
        parts.sort_by_key(|(part, _)| Reverse(part.len()));
        Ok(parts)
    }

    /// Up to `most` first branches for `rows`, the largest first.
    pub fn splits(&self, rows: RowSet, most: usize) -> Timed<Vec<Split>> {
        let mut splits: Vec<Split> = Vec::new();
        for (part, tests) in self.parts(rows)? {
            if splits.len() >= most {
                break;
            }
            if self.size.get() > bounds::GRAPH_SIZES {
                self.means.pool.sheet.effort.note(Reached::Splits);
                break;
            }
            if splits.iter().any(|split| makes_needless(&split.graph, part, rows)) || self.is_hopeless(part) {
                continue;
            }
            let graph = self.graph(part)?;
            match graph.best() {
                Some(_) => splits.push(Split { graph, tests: tests.into() }),
                None => self.find_clash(part)?,
            }
        }
        Ok(splits)
    }

    /// Tries the two least alike rows of a hopeless set, since a pair that clashes rules out many other sets at once.
    fn find_clash(&self, rows: RowSet) -> Timed<()> {
        if rows.len() < bounds::ROWS_FOR_A_CLASH {
            return Ok(());
        }
        let signatures = &self.means.pool.signatures;
        let mut furthest: Option<(u32, RowSet)> = None;
        for a in rows.iter() {
            for b in rows.iter().filter(|&b| b > a) {
                let pair = RowSet::only(a) | RowSet::only(b);
                let distance = signatures[a].distance(signatures[b]);
                if furthest.is_none_or(|(most, _)| distance > most) && !self.graphs.borrow().contains_key(&pair) {
                    furthest = Some((distance, pair));
                }
            }
        }
        furthest.map_or(Ok(()), |(_, pair)| self.graph(pair).map(drop))
    }

    /// How many branches `rows` need, taking the largest first each time. `None` if that does not succeed.
    pub fn branches(&self, rows: RowSet) -> Timed<Option<usize>> {
        let mut chain = Vec::new();
        let mut rest = rows;
        let mut needed = loop {
            if let Some(known) = self.branches.borrow().get(&rest) {
                break *known;
            }
            if !self.is_hopeless(rest) && self.graph(rest)?.best().is_some() {
                break Some(1);
            }
            chain.push(rest);
            let Some(split) = self.splits(rest, 1)?.pop() else { break None };
            if chain.len() >= bounds::BRANCHES {
                self.means.pool.sheet.effort.note(Reached::Branches);
                return Ok(None);
            }
            rest = rest - split.graph.rows;
        };
        for rows in chain.into_iter().rev() {
            needed = needed.map(|needed| needed + 1);
            self.branches.borrow_mut().insert(rows, needed);
        }
        Ok(needed)
    }
}

/// Whether a first branch of `rows` leaves no use for another that takes `part`: it takes just the other rows, or it
/// fits all those and more without strain.
fn makes_needless(branch: &Graph, part: RowSet, rows: RowSet) -> bool {
    branch.rows == rows - part
        || rows.len() > bounds::EXAMPLES_OF_EVERY_SPLIT && branch.rows.covers(part) && branch.is_easy()
}
