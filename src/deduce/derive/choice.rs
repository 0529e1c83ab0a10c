//! One way to expand the leftmost nonterminal.

use std::rc::Rc;

use crate::deduce::graph::Graph;
use crate::deduce::views::anchor::Anchor;
use crate::deduce::views::pool::TestView;
use crate::features::facts::Facts;
use crate::features::rules::Rule;
use crate::features::walk::Walk;
use crate::lang::Case;

/// An edge of the current branch's graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EdgeId {
    pub node: usize,
    pub edge: usize,
}

#[derive(Clone)]
pub enum Action {
    /// A last branch, with this graph.
    Plain(Rc<Graph>),
    /// A branch that one of these tests sets apart.
    Split(Rc<Graph>, Rc<[Rc<TestView>]>),
    Test(Rc<TestView>),
    Edge(EdgeId),
    End,
    Anchor(Rc<Anchor>),
    Casing(Option<Case>),
    /// One of the piece's subprograms, by its place.
    Subprogram(usize),
}

#[derive(Clone)]
pub struct Choice {
    /// The rule that is chosen, then those that it leaves no choice about.
    pub rules: Vec<Rule>,
    pub facts: Facts,
    /// What the reader is shown of it, by places on the deducer's page.
    pub glances: [Option<u32>; 2],
    /// Its place in the symbolic order, least first.
    pub cost: u32,
    /// Choices of one menu with the same effect do the same on every known row.
    pub effect: u64,
    pub action: Action,
}

impl Choice {
    pub fn new(rule: Rule, cost: u32, effect: u64, action: Action) -> Self {
        Self { rules: vec![rule], facts: Facts::default(), glances: [None; 2], cost, effect, action }
    }

    pub fn of_walk(walk: &Walk, cost: u32, effect: u64, action: Action) -> Self {
        Self { rules: walk.rules.clone(), facts: walk.facts(), glances: [None; 2], cost, effect, action }
    }
}

/// How much a menu of choices holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Every choice, with its facts.
    Guided,
    /// No facts, which the symbolic order has no use for.
    Symbolic,
    /// For an operator's argument: no facts and no branches.
    Inner,
    /// Time is up: no facts, and no branches where one sequence of pieces fits.
    Hurried,
}
