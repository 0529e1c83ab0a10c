//! The layout of a pass over a batch of trees, in which each rule has a layer of its own.

use super::layers::Init;
use super::ops::{Bags, Hop, Route};
use super::tree::{Grammar, Tree};

pub struct Forest {
    grammar: &'static Grammar,
    /// The size of a node's vector.
    width: usize,
    /// For each rule, where its layers up and down start among all the rules', and then where those end.
    offsets: Vec<(usize, usize)>,
}

impl Forest {
    pub fn new(grammar: &'static Grammar, width: usize) -> Self {
        let mut offsets = vec![(0, 0)];
        for size in grammar.rules.iter().map(|rule| rule.rhs.len() * width) {
            let (up, down) = offsets[offsets.len() - 1];
            offsets.push((up + (size + 1) * width, down + (width + 1) * size));
        }
        Self { grammar, width, offsets }
    }

    /// The shape of a table with a vector for each symbol, and then for each fact that a terminal can carry.
    pub fn symbols(&self) -> [usize; 2] {
        [self.grammar.expansions.len() + self.grammar.facts, self.width]
    }

    /// The shape and the start of every rule's layer from its children to itself, end to end.
    pub fn layers_up(&self) -> ([usize; 1], Init) {
        let layers = self.grammar.rules.iter().map(|rule| (rule.rhs.len() * self.width, self.width));
        ([self.offsets[self.grammar.rules.len()].0], Init::Dense(layers.collect()))
    }

    /// The same, from itself to its children.
    pub fn layers_down(&self) -> ([usize; 1], Init) {
        let layers = self.grammar.rules.iter().map(|rule| (self.width, rule.rhs.len() * self.width));
        ([self.offsets[self.grammar.rules.len()].1], Init::Dense(layers.collect()))
    }

    /// The rows of a table of symbols and facts that each leaf is the sum of.
    pub fn leaf_bags<'a>(&self, trees: impl Iterator<Item = &'a Tree>) -> Bags {
        let mut bags = Bags::default();
        for tree in trees {
            for node in tree.leaves.iter().map(|&leaf| &tree.nodes[leaf as usize]) {
                let facts = node.facts.as_deref().unwrap_or_default();
                bags.push(with_facts(node.symbol.into(), self.grammar.expansions.len(), facts));
            }
        }
        bags
    }

    /// The passes up and down the whole batch, with the nodes of one height and rule in one hop.
    pub fn routes<'a>(&self, trees: impl Iterator<Item = &'a Tree>) -> (Route, Route) {
        let (mut inner, mut leaves, mut roots, mut base) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for tree in trees {
            let mut heights = vec![0u32; tree.nodes.len()];
            for (index, node) in tree.nodes.iter().enumerate().rev() {
                if let Some((rule, first)) = node.expansion {
                    let children = &heights[first as usize..][..self.grammar.rule(rule).rhs.len()];
                    heights[index] = 1 + children.iter().max().unwrap_or(&0);
                    inner.push((heights[index], rule, base + first, base + index as u32));
                }
            }
            roots.push(base);
            leaves.extend(tree.leaves.iter().map(|leaf| base + leaf));
            base += tree.nodes.len() as u32;
        }
        inner.sort_unstable();
        let (mut up, mut down) = (Vec::new(), Vec::new());
        for group in inner.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let rule = group[0].1;
            let (arity, offsets) = (self.grammar.rule(rule).rhs.len(), self.offsets[usize::from(rule)]);
            up.push(Hop { offset: offsets.0, arity: (arity, 1), places: group.iter().map(|n| (n.2, n.3)).collect() });
            down.push(Hop { offset: offsets.1, arity: (1, arity), places: group.iter().map(|n| (n.3, n.2)).collect() });
        }
        down.reverse();
        let (nodes, width) = (base as usize, self.width);
        (
            Route { nodes, width, sources: leaves.clone(), hops: up, sinks: roots.clone() },
            Route { nodes, width, sources: roots, hops: down, sinks: leaves },
        )
    }
}

/// The rows of a table that hold one item and its facts. Facts start at `first_fact`.
pub fn with_facts(item: u32, first_fact: usize, facts: &[u16]) -> impl Iterator<Item = u32> {
    std::iter::once(item).chain(facts.iter().map(move |&fact| first_fact as u32 + u32::from(fact)))
}
