//! Which shapes of program fit a set of examples: one sequence of pieces, a table, or branches.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use once_cell::unsync::OnceCell;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Reach};
use super::predicate::{self, Test};
use super::rows::Rows;
use super::table::Table;
use crate::budget::Step;

/// The most branches in one program.
pub const MAX_BRANCHES: usize = 8;

/// Examples that a test sets apart, and that one sequence of pieces fits.
pub struct Split {
    pub graph: Rc<Graph>,
    /// The indices of the tests that do it.
    pub tests: Vec<usize>,
}

pub struct Planner<'a> {
    pub table: Table<'a>,
    tests: OnceCell<Vec<Test>>,
    graphs: RefCell<FxHashMap<Rows, Rc<Graph>>>,
    branches: RefCell<FxHashMap<Rows, Option<usize>>>,
    /// The nodes and edges of all graphs, which bounds the memory.
    size: Cell<usize>,
}

impl<'a> Planner<'a> {
    pub fn new(table: Table<'a>) -> Self {
        Self {
            table,
            tests: OnceCell::new(),
            graphs: RefCell::default(),
            branches: RefCell::default(),
            size: Cell::new(0),
        }
    }

    pub fn tests(&self) -> Step<&[Test]> {
        self.tests.get_or_try_init(|| predicate::tests(&self.table)).map(Vec::as_slice)
    }

    pub fn graph(&self, rows: Rows) -> Step<Rc<Graph>> {
        if let Some(known) = self.graphs.borrow().get(&rows) {
            return Ok(known.clone());
        }
        // A table may fill in a piece only where it is shown every example.
        let lookups = rows.covers(self.table.examples) && self.table.problem.further.is_empty();
        let mut graph = Graph::build(&self.table, rows, Reach { fields: false, lookups })?;
        if !graph.is_easy() && rows.len() > 1 {
            graph = Graph::build(&self.table, rows, Reach { fields: true, lookups })?;
        }
        if graph.best().is_none() {
            graph.nodes.truncate(1);
            graph.nodes.shrink_to_fit();
        }
        self.size.set(self.size.get() + graph.size());
        Ok(self.graphs.borrow_mut().entry(rows).or_insert(Rc::new(graph)).clone())
    }

    /// Whether `rows` is known to hold a set of rows that no sequence fits.
    fn is_hopeless(&self, rows: Rows) -> bool {
        self.graphs.borrow().iter().any(|(part, graph)| rows.covers(*part) && graph.best().is_none())
    }

    /// Up to `most` first branches for `rows`, the largest first.
    pub fn splits(&self, rows: Rows, most: usize) -> Step<Vec<Split>> {
        const MAX_SIZE: usize = 40_000;
        let mut parts: Vec<(Rows, Vec<usize>)> = Vec::new();
        for (index, test) in self.tests()?.iter().enumerate() {
            match parts.iter_mut().find(|(part, _)| *part == test.holds & rows) {
                Some((_, tests)) => tests.push(index),
                None => parts.push((test.holds & rows, vec![index])),
            }
        }
        parts.retain(|(part, _)| !part.is_empty() && *part != rows);
        parts.sort_by_key(|(part, tests)| (std::cmp::Reverse(part.len()), tests[0] / 2, *part));
        let mut splits: Vec<Split> = Vec::new();
        for (part, tests) in parts {
            let within_easy = |split: &Split| split.graph.rows.covers(part) && split.graph.is_easy();
            let mirrors = |split: &Split| split.graph.rows == rows - part;
            if splits.len() >= most || self.size.get() > MAX_SIZE {
                break;
            }
            if splits.iter().any(|split| within_easy(split) && rows.len() > 4 || mirrors(split))
                || self.is_hopeless(part)
            {
                continue;
            }
            let graph = self.graph(part)?;
            match graph.best() {
                Some(_) => splits.push(Split { graph, tests }),
                None => self.find_clash(part)?,
            }
        }
        Ok(splits)
    }

    /// Looks for two rows of a hopeless set that clash, since that rules out many other sets at once.
    fn find_clash(&self, rows: Rows) -> Step<()> {
        if rows.len() < 4 {
            return Ok(());
        }
        let outline = |row: usize| self.table.signatures[row];
        let mut pairs: Vec<(usize, usize)> =
            rows.iter().flat_map(|a| rows.iter().filter(move |&b| b > a).map(move |b| (a, b))).collect();
        pairs.sort_by_key(|&(a, b)| std::cmp::Reverse(outline(a).distance(outline(b))));
        let pairs = pairs.into_iter().map(|(a, b)| rows.filter(|row| row == a || row == b));
        let untried: Vec<Rows> = pairs.filter(|pair| !self.graphs.borrow().contains_key(pair)).take(1).collect();
        untried.into_iter().try_for_each(|pair| self.graph(pair).map(drop))
    }

    /// How many branches `rows` need, taking the largest first each time. `None` if that does not succeed.
    pub fn branches(&self, rows: Rows) -> Step<Option<usize>> {
        let (mut chain, mut rest) = (Vec::new(), rows);
        let mut needed = loop {
            if let Some(known) = self.branches.borrow().get(&rest) {
                break *known;
            }
            if !self.is_hopeless(rest) && self.graph(rest)?.best().is_some() {
                break Some(1);
            }
            chain.push(rest);
            match self.splits(rest, 1)?.first() {
                Some(split) if chain.len() < MAX_BRANCHES => rest = rest - split.graph.rows,
                Some(_) => return Ok(None),
                None => break None,
            }
        };
        for rows in chain.into_iter().rev() {
            needed = needed.map(|needed| needed + 1);
            self.branches.borrow_mut().insert(rows, needed);
        }
        Ok(needed)
    }
}
