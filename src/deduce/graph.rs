//! Every way to write a set of rows' outputs as a sequence of pieces.
//!
//! A node says how much of each output is written, and an edge is a piece. The builder first makes for the end, and
//! then looks at a few more nodes for better ways. Only edges from which the end can be reached are kept, so a search
//! that follows them always arrives at a program that reproduces the examples.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cursor::State;
use super::effort::Effort;
use super::piece::Piece;
use super::rows::RowSet;
use super::spec::Spec;
use super::views::pool::Tier;
use crate::bounds::{self, Reached};
use crate::budget::Timed;

pub struct Edge {
    pub piece: Rc<Piece>,
    pub to: usize,
}

/// The least of each measure over the ways from a node to the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Remainder {
    pub cost: u32,
    pub pieces: usize,
    pub strained: usize,
}

impl Remainder {
    fn least(self, other: Self) -> Self {
        Self {
            cost: self.cost.min(other.cost),
            pieces: self.pieces.min(other.pieces),
            strained: self.strained.min(other.strained),
        }
    }
}

pub struct Node {
    pub state: State,
    pub edges: Vec<Edge>,
    /// With any next piece.
    remainder: Option<Remainder>,
    /// With a next piece that is not a constant, since two constants in a row are one constant.
    after_constant: Option<Remainder>,
}

impl Node {
    fn new(state: State) -> Self {
        Self { state, edges: Vec::new(), remainder: None, after_constant: None }
    }
}

/// Node 0 is the start.
pub struct Graph {
    pub rows: RowSet,
    pub nodes: Vec<Node>,
}

/// Gives the pieces that can come next in a state.
pub type Proposer<'a> = &'a mut dyn FnMut(&State) -> Timed<Vec<Rc<Piece>>>;

impl Graph {
    /// It keeps every way of the `earlier` graph, which was built with fewer tiers.
    pub fn build(
        spec: &Spec,
        rows: RowSet,
        effort: &Effort,
        tier: Tier,
        earlier: Option<&Graph>,
        propose: Proposer,
    ) -> Timed<Self> {
        let mut builder = Builder::new(spec, rows, tier);
        while let Some(node) = builder.next_node() {
            effort.budget.check()?;
            let pieces = propose(&builder.nodes[node].state)?;
            builder.expand(node, pieces);
        }
        if let Some(earlier) = earlier {
            builder.take_over(earlier);
        }
        let unexplored = !builder.pending.is_empty();
        let mut graph = Self { rows, nodes: builder.nodes };
        graph.keep_what_ends(spec);
        if graph.best().is_none() {
            graph.nodes.truncate(1);
            graph.nodes.shrink_to_fit();
            if unexplored {
                effort.note(Reached::Nodes);
            }
        }
        Ok(graph)
    }

    fn keep_what_ends(&mut self, spec: &Spec) {
        // Every edge writes something or makes rows inactive, so this order puts a node after those it leads to.
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_cached_key(|&index| {
            (self.nodes[index].state.active.len(), self.nodes[index].state.unwritten(spec))
        });
        for index in order {
            let mut edges = std::mem::take(&mut self.nodes[index].edges);
            edges.retain(|edge| self.via(edge).is_some());
            let state = &self.nodes[index].state;
            let ended = (state.unwritten(spec) == 0 && state.absent.is_empty()).then(Remainder::default);
            let not_constant = edges.iter().filter(|edge| !edge.piece.is_constant());
            let after_constant = not_constant.filter_map(|edge| self.via(edge)).chain(ended).reduce(Remainder::least);
            let remainder = edges.iter().filter_map(|edge| self.via(edge)).chain(ended).reduce(Remainder::least);
            let node = &mut self.nodes[index];
            node.edges = edges;
            node.remainder = remainder;
            node.after_constant = after_constant;
        }
    }

    pub fn remainder(&self, node: usize, after_constant: bool) -> Option<Remainder> {
        if after_constant { self.nodes[node].after_constant } else { self.nodes[node].remainder }
    }

    /// The best way to the end that starts with `edge`.
    pub fn via(&self, edge: &Edge) -> Option<Remainder> {
        let rest = self.remainder(edge.to, edge.piece.is_constant())?;
        Some(Remainder {
            cost: rest.cost + edge.piece.cost,
            pieces: rest.pieces + usize::from(!edge.piece.is_optional()),
            strained: rest.strained + usize::from(edge.piece.strained),
        })
    }

    /// The best way through the whole graph, if there is one.
    pub fn best(&self) -> Option<Remainder> {
        self.remainder(0, false)
    }

    /// The pieces of the cheapest way.
    pub fn cheapest_way(&self) -> Vec<&Piece> {
        let mut way: Vec<&Piece> = Vec::new();
        let mut node = 0;
        loop {
            let after_constant = way.last().is_some_and(|piece| piece.is_constant());
            let allowed = self.nodes[node].edges.iter().filter(|edge| !(after_constant && edge.piece.is_constant()));
            let Some(edge) = allowed.min_by_key(|edge| self.via(edge).map(|via| via.cost)) else { return way };
            way.push(&edge.piece);
            node = edge.to;
        }
    }

    /// Whether some sequence of pieces fits without strain.
    pub fn is_easy(&self) -> bool {
        self.best().is_some_and(|best| best.strained == 0)
    }

    pub fn size(&self) -> usize {
        self.nodes.iter().map(|node| 1 + node.edges.len()).sum()
    }
}

/// The best known way from the start to a node: fewest strained pieces first, then least cost.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Approach {
    strained: usize,
    cost: usize,
}

struct Builder<'a> {
    spec: &'a Spec,
    nodes: Vec<Node>,
    approaches: Vec<Approach>,
    indices: FxHashMap<State, usize>,
    /// The unfinished nodes that have not been expanded.
    pending: Vec<usize>,
    edges: usize,
    /// How many more nodes may be expanded.
    allowance: usize,
    /// How many may be, once the end is reached.
    further: usize,
    /// Whether some way reaches the end. One row always does, and all its nodes are expanded.
    arrived: bool,
    several_rows: bool,
}

impl<'a> Builder<'a> {
    fn new(spec: &'a Spec, rows: RowSet, tier: Tier) -> Self {
        let longest = rows.iter().map(|row| spec.text(row).len()).max().unwrap_or(0);
        let several_rows = rows.len() > 1;
        let mut builder = Self {
            spec,
            nodes: Vec::new(),
            approaches: Vec::new(),
            indices: FxHashMap::default(),
            pending: Vec::new(),
            edges: 0,
            allowance: match tier {
                _ if !several_rows => usize::MAX,
                Tier::Deep => bounds::DEEP_NODES,
                _ => bounds::NODES + longest,
            },
            further: if tier == Tier::Deep { bounds::FURTHER_DEEP_NODES } else { bounds::FURTHER_NODES },
            arrived: false,
            several_rows,
        };
        builder.node_of(&State::start(spec, rows), Approach::default());
        builder
    }

    /// Until the end is reached, the least strained node that is nearest to it. Afterwards, the cheapest to get to.
    fn next_node(&mut self) -> Option<usize> {
        if self.allowance == 0 || self.edges >= bounds::EDGES {
            return None;
        }
        self.allowance -= 1;
        let latest = self.pending.len().saturating_sub(bounds::PENDING_NODES)..self.pending.len();
        let place = latest.min_by_key(|&place| {
            let node = self.pending[place];
            let Approach { strained, cost } = self.approaches[node];
            if self.arrived { (0, cost) } else { (strained, self.nodes[node].state.unwritten(self.spec)) }
        })?;
        Some(self.pending.swap_remove(place))
    }

    fn expand(&mut self, node: usize, mut pieces: Vec<Rc<Piece>>) {
        let state = &self.nodes[node].state;
        let longest_rest = state.active.iter().map(|row| self.spec.str(row).len() - state.offsets[row] as usize).max();
        pieces.sort_by_cached_key(|piece| Reverse(piece.next.unwritten(self.spec)));
        if self.edges > bounds::AMPLE_EDGES || longest_rest > Some(bounds::LONG_OUTPUT) {
            let furthest = pieces.split_off(pieces.len().saturating_sub(bounds::FURTHEST_PIECES));
            pieces.retain(|piece| piece.is_optional());
            pieces.extend(furthest);
        }
        self.edges += pieces.len();
        for piece in pieces {
            let approach = Approach {
                strained: self.approaches[node].strained + usize::from(piece.strained),
                cost: self.approaches[node].cost + piece.cost as usize,
            };
            if self.several_rows && piece.next.unwritten(self.spec) == 0 && piece.next.absent.is_empty() {
                self.arrived = true;
                self.allowance = self.allowance.min(self.further);
            }
            let to = self.node_of(&piece.next, approach);
            self.nodes[node].edges.push(Edge { piece, to });
        }
    }

    /// Gives the nodes that are still pending the pieces that they have in `earlier`.
    fn take_over(&mut self, earlier: &Graph) {
        let known: FxHashMap<&State, &Node> = earlier.nodes.iter().map(|node| (&node.state, node)).collect();
        let mut place = 0;
        while let Some(&node) = self.pending.get(place) {
            match known.get(&self.nodes[node].state).filter(|known| !known.edges.is_empty()) {
                Some(known) => {
                    self.pending.swap_remove(place);
                    self.expand(node, known.edges.iter().map(|edge| edge.piece.clone()).collect());
                }
                None => place += 1,
            }
        }
    }

    fn node_of(&mut self, state: &State, approach: Approach) -> usize {
        if let Some(&node) = self.indices.get(state) {
            self.approaches[node] = self.approaches[node].min(approach);
            return node;
        }
        let node = self.nodes.len();
        self.indices.insert(state.clone(), node);
        self.nodes.push(Node::new(state.clone()));
        self.approaches.push(approach);
        if state.unwritten(self.spec) > 0 {
            self.pending.push(node);
        }
        node
    }
}
