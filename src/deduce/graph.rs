//! Every way to write a set of examples' outputs as a sequence of pieces.
//!
//! A node says how much of each output is written. An edge is a piece. Only edges from which the end can be reached
//! are kept, so a search that follows them always arrives at a program that reproduces the examples.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::formula::{self, Family};
use super::grammar;
use super::rows::Rows;
use super::source::SourceKind;
use super::substring::{self, Stretch};
use super::table::Table;
use crate::budget::Step;
use crate::dsl::Expr;
use crate::text::shape::cuts;

/// For each row of the table, the bytes of its output that are written.
pub type Offsets = Rc<[u32]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub offsets: Offsets,
    pub active: Rows,
    /// Rows whose output ended before an `Optional` began. The next piece that reads the row must fail on them.
    pub absent: Rows,
    /// Whether a constant has been written since, so that an empty piece would not do in place of a failing one.
    pub committed: bool,
}

/// A state, with the row that proposes pieces for the other rows to check.
pub struct Cursor<'a> {
    pub table: &'a Table<'a>,
    state: &'a State,
    pub pivot: usize,
}

impl std::ops::Deref for Cursor<'_> {
    type Target = State;
    fn deref(&self) -> &State {
        self.state
    }
}

impl<'a> Cursor<'a> {
    pub fn new(table: &'a Table<'a>, state: &'a State) -> Self {
        let length = |row: usize| table.problem.outputs[row].len();
        let rank = |&row: &usize| {
            (
                length(row) > state.offsets[row] as usize,
                table.examples.contains(row),
                length(row),
                std::cmp::Reverse(row),
            )
        };
        Self { table, state, pivot: state.active.iter().max_by_key(rank).unwrap_or(0) }
    }

    /// What is left of a row's output.
    #[inline]
    pub fn rest(&self, row: usize) -> &'a str {
        &self.table.problem.outputs[row][self.offsets[row] as usize..]
    }

    pub fn rest_keys(&self, row: usize) -> &'a [u8] {
        let output = self.table.output(row);
        &output.keys[output.position(self.offsets[row] as usize)..]
    }

    /// Whether the pivot's output stands in the middle of a word or a number.
    pub fn inside_word(&self) -> bool {
        self.cuts_output(&self.offsets)
    }

    pub fn cuts_output(&self, offsets: &[u32]) -> bool {
        let output = self.table.output(self.pivot);
        cuts(output.keys, output.position(offsets[self.pivot] as usize))
    }

    /// Where the outputs stand after each active row's `value`, if every one is what comes next.
    pub fn advance<S: AsRef<str>>(&self, mut value: impl FnMut(usize) -> Option<S>) -> Option<Offsets> {
        let mut next = [0; Rows::CAPACITY];
        for row in self.active.iter() {
            let value = value(row).filter(|value| self.rest(row).starts_with(value.as_ref()))?;
            next[row] = self.offsets[row] + value.as_ref().len() as u32;
        }
        Some(next[..self.offsets.len()].into())
    }

    pub fn finishes(&self, offsets: &[u32]) -> bool {
        self.active.all(|row| offsets[row] as usize == self.table.problem.outputs[row].len())
    }

    /// Whether a piece whose values have these lengths leaves the absent rows without further output.
    pub fn spares_absent(&self, finishes: bool, mut length: impl FnMut(usize) -> Option<usize>) -> bool {
        self.absent.all(|row| length(row).is_none_or(|length| length == 0 && finishes && !self.committed))
    }
}

pub enum Piece {
    /// So many bytes of the pivot's output.
    Constant(usize),
    Stretch(Stretch),
    /// Whole expressions that all write the same on the active rows, the simplest first.
    Formulas(Family, Vec<Expr>),
    /// All that follows is written only where it is defined.
    Optional,
}

pub struct Edge {
    pub piece: Piece,
    pub to: usize,
    /// The symbolic strategy's measure of the piece's complexity.
    pub cost: u32,
    /// Whether it cuts a word, spells out one or memorises: then a better program may lie further afield.
    pub strained: bool,
}

/// The best way from a node to the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remainder {
    pub cost: u32,
    pub pieces: u32,
    pub strained: u32,
}

pub struct Node {
    pub state: State,
    pub edges: Vec<Edge>,
    /// With any next piece, and with one that is not a constant, as must follow a constant.
    remainders: [Option<Remainder>; 2],
}

pub struct Graph {
    pub rows: Rows,
    pub nodes: Vec<Node>,
}

/// Which pieces a graph may use, beyond the usual ones.
#[derive(Clone, Copy)]
pub struct Reach {
    pub fields: bool,
    pub lookups: bool,
}

impl Graph {
    pub fn build(table: &Table, rows: Rows, reach: Reach) -> Step<Self> {
        /// Past this many edges, new nodes get only the few that go furthest, which bounds the memory.
        const EDGES: usize = 30_000;
        /// Several rows can stand at many combinations of places. These bound how many are looked at in all, and
        /// how many once a way to the end is known.
        const NODES: usize = 40;
        const FURTHER_NODES: usize = 16;
        let start =
            State { offsets: vec![0; table.outputs.len()].into(), active: rows, absent: Rows::NONE, committed: false };
        let mut indices = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut nodes = vec![Node { state: start, edges: Vec::new(), remainders: [None; 2] }];
        // For each node, the strained pieces and the cost of the best known way to it.
        let mut ways = vec![(0, 0)];
        let longest = rows.iter().map(|row| table.outputs[row].view().len()).max().unwrap_or(0);
        let (mut pending, mut edges, mut allowance) =
            (vec![0], 0, if rows.len() > 1 { NODES + longest } else { usize::MAX });
        let mut arrived = false;
        while allowance > 0 && edges < 4 * EDGES {
            table.budget.check()?;
            // First make for the end; then look for better ways, the cheapest beginnings first.
            let left = |state: &State| -> usize {
                state.active.iter().map(|row| table.problem.outputs[row].len() - state.offsets[row] as usize).sum()
            };
            let urgency = |node: usize| {
                if arrived { (0, ways[node].1) } else { (ways[node].0 as usize, left(&nodes[node].state)) }
            };
            let Some(place) =
                (pending.len().saturating_sub(256)..pending.len()).min_by_key(|&place| urgency(pending[place]))
            else {
                break;
            };
            let index = pending.swap_remove(place);
            let state = nodes[index].state.clone();
            let cursor = Cursor::new(table, &state);
            let mut steps = if left(&state) == 0 { Vec::new() } else { pieces(&cursor, reach)? };
            steps.sort_by_key(|(_, next)| next.offsets[cursor.pivot]);
            if edges > EDGES || cursor.rest(cursor.pivot).len() > 400 {
                let (far, mut place) = (steps.len().saturating_sub(4), 0..);
                steps.retain(|(piece, _)| place.next() >= Some(far) || matches!(piece, Piece::Optional));
            }
            (edges, allowance) = (edges + steps.len(), allowance - 1);
            for (piece, next) in steps {
                let (cost, strained) = complexity(&cursor, &piece, &next.offsets);
                let (way, done) =
                    ((ways[index].0 + u32::from(strained), ways[index].1 + cost as usize), left(&next) == 0);
                if done && next.absent.is_empty() && rows.len() > 1 {
                    (arrived, allowance) = (true, allowance.min(FURTHER_NODES));
                }
                let to = *indices.entry(next).or_insert_with_key(|state| {
                    pending.extend((!done).then_some(nodes.len()));
                    nodes.push(Node { state: state.clone(), edges: Vec::new(), remainders: [None; 2] });
                    ways.push(way);
                    nodes.len() - 1
                });
                ways[to] = ways[to].min(way);
                nodes[index].edges.push(Edge { piece, to, cost, strained });
            }
        }
        let mut graph = Self { rows, nodes };
        graph.keep_what_ends(table);
        Ok(graph)
    }

    fn keep_what_ends(&mut self, table: &Table) {
        // Every edge writes something or makes rows inactive, so this order puts a node after those it leads to.
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_cached_key(|&index| {
            let State { offsets, active, .. } = &self.nodes[index].state;
            (active.len(), std::cmp::Reverse(active.iter().map(|row| u64::from(offsets[row])).sum::<u64>()))
        });
        for index in order {
            let mut edges = std::mem::take(&mut self.nodes[index].edges);
            edges.retain(|edge| self.via(edge).is_some());
            let state = &self.nodes[index].state;
            let done = Cursor::new(table, state).finishes(&state.offsets) && state.absent.is_empty();
            let best = |after_constant: bool| {
                let ways =
                    edges.iter().filter(|edge| edge.may_follow(after_constant)).filter_map(|edge| self.via(edge));
                let least = |a: Remainder, b: Remainder| Remainder {
                    cost: a.cost.min(b.cost),
                    pieces: a.pieces.min(b.pieces),
                    strained: a.strained.min(b.strained),
                };
                ways.chain(done.then_some(Remainder { cost: 0, pieces: 0, strained: 0 })).reduce(least)
            };
            self.nodes[index].remainders = [best(false), best(true)];
            self.nodes[index].edges = edges;
        }
    }

    pub fn remainder(&self, node: usize, after_constant: bool) -> Option<Remainder> {
        self.nodes[node].remainders[usize::from(after_constant)]
    }

    /// The best way to the end that starts with `edge`.
    pub fn via(&self, edge: &Edge) -> Option<Remainder> {
        let rest = self.remainder(edge.to, edge.is_constant())?;
        let strained = rest.strained + u32::from(edge.strained);
        Some(Remainder {
            cost: rest.cost + edge.cost,
            pieces: rest.pieces + u32::from(!matches!(edge.piece, Piece::Optional)),
            strained,
        })
    }

    /// The best way through the whole graph, if there is one.
    pub fn best(&self) -> Option<Remainder> {
        self.remainder(0, false)
    }

    /// Whether some sequence of pieces fits without strain.
    pub fn is_easy(&self) -> bool {
        self.best().is_some_and(|best| best.strained == 0)
    }

    pub fn size(&self) -> usize {
        self.nodes.iter().map(|node| 1 + node.edges.len()).sum()
    }
}

impl Edge {
    pub fn is_constant(&self) -> bool {
        matches!(self.piece, Piece::Constant(_))
    }

    /// Two constants in a row are one constant.
    pub fn may_follow(&self, after_constant: bool) -> bool {
        !(after_constant && self.is_constant())
    }
}

fn pieces(cursor: &Cursor, reach: Reach) -> Step<Vec<(Piece, State)>> {
    let after = |offsets: Offsets| State { offsets, active: cursor.active, absent: Rows::NONE, committed: false };
    let mut pieces = Vec::new();
    for length in constant_lengths(cursor) {
        let offsets = cursor.advance(|_| Some(&cursor.rest(cursor.pivot)[..length])).expect("a common prefix");
        let state = State { absent: cursor.absent, committed: !cursor.absent.is_empty(), ..after(offsets) };
        pieces.push((Piece::Constant(length), state));
    }
    for (index, source) in cursor.table.sources(reach.fields)? {
        let found = substring::stretches(cursor, index, source)?;
        pieces.extend(found.into_iter().map(|(stretch, next)| (Piece::Stretch(stretch), after(next))));
    }
    for (family, exprs, next) in formula::formulas(cursor, reach)? {
        pieces.push((Piece::Formulas(family, exprs), after(next)));
    }
    let ended = cursor.active.filter(|row| cursor.rest(row).is_empty());
    if !ended.is_empty() && cursor.absent.is_empty() && !cursor.inside_word() {
        let offsets = (0..cursor.offsets.len()).map(|row| if ended.contains(row) { 0 } else { cursor.offsets[row] });
        pieces.push((
            Piece::Optional,
            State { offsets: offsets.collect(), active: cursor.active - ended, absent: ended, committed: false },
        ));
    }
    Ok(pieces)
}

/// The lengths of the constants that every active row could write next.
fn constant_lengths(cursor: &Cursor) -> Vec<usize> {
    const EVERY_LENGTH_UP_TO: usize = 48;
    let (output, offset) = (cursor.table.output(cursor.pivot), cursor.offsets[cursor.pivot] as usize);
    let shared =
        |row| cursor.rest(row).bytes().zip(cursor.rest(cursor.pivot).bytes()).take_while(|(a, b)| a == b).count();
    let common = cursor.active.iter().filter(|&row| row != cursor.pivot).map(shared).min();
    let (first, last) =
        (output.position(offset), output.position(offset + common.unwrap_or(output.text.len() - offset)));
    // A long constant ends at the edge of a word, and only the first few edges are tried.
    let short = if output.len() - first > 400 { 3 } else { EVERY_LENGTH_UP_TO };
    let ends = (first + 1..last).filter(|&end| end - first <= short || !cuts(output.keys, end)).take(3 * short);
    let ends = ends.chain((last > first).then_some(last));
    ends.map(|end| output.offset(end) - offset).collect()
}

/// A piece's cost in the symbolic strategy's fixed order, and whether it is strained.
fn complexity(cursor: &Cursor, piece: &Piece, next: &[u32]) -> (u32, bool) {
    const PIECE: u32 = 10;
    let splits_output = u32::from(cursor.cuts_output(next));
    match piece {
        Piece::Optional => (PIECE, false),
        Piece::Constant(length) => {
            let text = &cursor.rest(cursor.pivot)[..*length];
            let spelled = text.chars().filter(|c| c.is_alphanumeric()).count() as u32;
            (PIECE - 2 + 9 * spelled + 4 * splits_output, spelled > 0 && (splits_output > 0 || cursor.inside_word()))
        }
        Piece::Stretch(stretch) => {
            let source = cursor.table.source(stretch.source);
            let cut = |end: usize| cursor.active.any(|row| cuts(source.keys(row), stretch.ends[row][end] as usize));
            let patchy =
                cursor.active.any(|row| stretch.ends[row][0] == stretch.ends[row][1] && !cursor.rest(row).is_empty());
            let derived = u32::from(source.kind != SourceKind::Cell);
            let cost =
                PIECE + 10 * u32::from(cut(0)) + 3 * u32::from(cut(1)) + 2 * u32::from(stretch.recased) + 4 * derived;
            // An initial is as natural as a word.
            let initial = cursor.active.all(|row| stretch.ends[row][1] - stretch.ends[row][0] == 1);
            (
                cost + 8 * u32::from(patchy),
                patchy || source.kind != SourceKind::Digits && (cut(0) || cut(1) && !initial),
            )
        }
        Piece::Formulas(family, exprs) => {
            let size = grammar::derivation(&exprs[0]).len() as u32;
            let memorised = formula::memorised(&exprs[0]) as u32;
            // A list that never has two items shows nothing of being one.
            let lone = matches!(&exprs[0], Expr::Join(list, _) if cursor.active.all(|row| {
                cursor.table.machine.borrow_mut().items(list, cursor.table.scope(row)).is_none_or(|items| items.len() < 2)
            }));
            let chained = *family == Family::Replace && size > 3;
            (PIECE + 2 * size + 16 * memorised, memorised > 0 || lone || chained)
        }
    }
}
