//! From a rule to the choices that make it, for the judge to price, and what a text takes to spell.

use super::facts::Fact;
use super::rules::{Rule, is_derived};
use super::values::Signed;
use super::walk::Walk;
use crate::bounds;
use crate::lang::{Expr, List, Node, Number, Op, Position};
use crate::model::case::{ColumnChoice, Derivation, Step};
use crate::values::number::significant_digits;

/// The nats of a digit, of a letter in a word, and of any other character.
const DIGIT: f32 = std::f32::consts::LN_10;
const LETTER: f32 = 1.7;
const MARK: f32 = 0.7;

/// The choices that name one of the cells which a rule can read.
#[derive(Clone, Default)]
pub struct Naming {
    pub columns: Vec<ColumnChoice>,
    pub parameters: Vec<u16>,
    /// The nats of those among equals, such as that of a table or a key.
    pub spelled: f32,
}

impl Naming {
    pub fn of_own(column: usize) -> Self {
        Self { columns: vec![ColumnChoice { table: 0, column: column as u16 }], ..Self::default() }
    }
}

/// The fact of a column that lies so far from the one which the rule read before it.
pub fn distance(columns: i32) -> u16 {
    Fact::FromTheColumnBefore(Signed(columns)).id()
}

/// In nats.
pub fn spelling(text: &str) -> f32 {
    let nats = |c: char| match c {
        _ if c.is_numeric() => DIGIT,
        _ if c.is_alphabetic() => LETTER,
        _ => MARK,
    };
    text.chars().take(bounds::COMPARED_CHARACTERS).map(nats).sum()
}

/// The texts that a node writes as they are.
pub fn spelled_by(node: Node<'_>) -> Vec<&str> {
    match node {
        Node::Text(Expr::ConstStr(text) | Expr::Replace(_, _, text)) => vec![text],
        Node::Text(Expr::Lookup(_, table) | Expr::Reword(_, table)) => table.values().map(String::as_str).collect(),
        _ => Vec::new(),
    }
}

/// `cells` has one for each cell of the rows that the rule reads.
pub fn of(rule: &Expr, cells: &[Naming]) -> Derivation {
    let mut deriver = Deriver { cells, derivation: Derivation::default() };
    deriver.tree(Node::Text(rule.rule()));
    deriver.derivation
}

struct Deriver<'a> {
    cells: &'a [Naming],
    derivation: Derivation,
}

impl Deriver<'_> {
    fn tree(&mut self, root: Node) {
        self.derivation.trees.push(Vec::new());
        self.node(root, self.derivation.trees.len() - 1);
    }

    fn node(&mut self, node: Node, tree: usize) {
        let bare = |rule: Rule| Step { rule: rule.id(), parameters: Vec::new(), columns: Vec::new() };
        if let Node::Text(Expr::Concat(pieces)) = node {
            let Some((last, earlier)) = pieces.split_last() else {
                return self.derivation.trees[tree].push(bare(Rule::Joined));
            };
            for piece in earlier {
                self.derivation.trees[tree].push(bare(Rule::Of(Op::Concat)));
                self.node(Node::Text(piece), tree);
            }
            return self.node(Node::Text(last), tree);
        }
        let mut walk = Walk::default();
        let mut step = Step { parameters: walk.operator(node).parameters.ids().to_vec(), ..bare(walk.rules[0]) };
        match node {
            Node::Text(Expr::Cell(place)) => self.name(&[*place], &mut step),
            Node::List(List::Columns(places)) => self.name(places, &mut step),
            Node::Number(Number::Constant(value)) => {
                self.derivation.spelled += DIGIT * significant_digits(*value) as f32
            }
            Node::Text(Expr::SubStr(_, left, right)) => {
                step.parameters.clear();
                [left, right].into_iter().for_each(|end| self.position(end));
            }
            _ => self.derivation.spelled += spelled_by(node).into_iter().map(spelling).sum::<f32>(),
        }
        self.derivation.trees[tree].push(step);
        node.each_child(&mut |child| match is_derived(node.op(), child.op().sort()) {
            true => self.node(child, tree),
            false => self.tree(child),
        });
    }

    /// Of a longer list of cells, the first and the last stand for those between.
    fn name(&mut self, places: &[u16], step: &mut Step) {
        let ends = places.first().into_iter().chain(places.get(1..).and_then(<[u16]>::last));
        for naming in ends.filter_map(|&place| self.cells.get(usize::from(place))) {
            step.columns.extend(&naming.columns);
            step.parameters.extend(&naming.parameters);
            self.derivation.spelled += naming.spelled;
        }
    }

    /// Its innermost rule has all its parameters.
    fn position(&mut self, position: &Position) {
        let mut walk = Walk::default();
        walk.position(position);
        let step = |(at, rule): (usize, &Rule)| Step {
            rule: rule.id(),
            parameters: if at + 1 == walk.rules.len() { walk.parameters.ids().to_vec() } else { Vec::new() },
            columns: Vec::new(),
        };
        self.derivation.trees.push(walk.rules.iter().enumerate().map(step).collect());
    }
}
