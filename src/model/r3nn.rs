//! The Recursive-Reverse-Recursive Neural Network, over any grammar and a batch of partial trees.

use candle_core::{Result, Tensor};

use super::config::{Ablation, ConditionerKind, Config, Site};
use super::forest::{Forest, with_facts};
use super::layers::{Dense, Init, Recurrent, Store};
use super::ops::Activation::{Identity, Relu, Tanh};
use super::ops::{Bags, Ops, Pair};
use super::tree::{Grammar, RuleId, Tree};

/// A rule that could be applied at a place in the tree's leaves, with what deduction knows about it.
#[derive(Clone, Copy)]
pub struct Expansion<'a> {
    pub place: usize,
    pub rule: RuleId,
    pub facts: &'a [u16],
    /// Its rows among the reader's glances.
    pub glances: [Option<u32>; 2],
}

/// A partial tree and the expansions to choose among. `task` is its row in the examples' encoding.
pub struct Query<'a> {
    pub task: usize,
    pub tree: &'a Tree,
    pub expansions: Vec<Expansion<'a>>,
}

impl<'a> Query<'a> {
    /// Every expansion of every open leaf, as in the paper.
    pub fn unmasked(grammar: &'a Grammar, task: usize, tree: &'a Tree) -> Self {
        let of_leaf = |(place, rules): (usize, &'a [RuleId])| {
            rules.iter().map(move |&rule| Expansion { place, rule, facts: &[], glances: [None; 2] })
        };
        Self { task, tree, expansions: tree.open(grammar).flat_map(of_leaf).collect() }
    }
}

enum Mixer {
    FeedForward { first: Dense, second: Dense },
    Lstm(Recurrent),
}

/// A network over node vectors joined to the encoding. Its first layer is split, so that the encoding's part is
/// computed once for each task.
struct Conditioner {
    of_encoding: Dense,
    mixer: Mixer,
}

impl Conditioner {
    fn new(store: &mut dyn Store, name: &str, kind: ConditionerKind, config: &Config) -> Result<Self> {
        let width = config.width;
        let (mixer, inner) = match kind {
            ConditionerKind::FeedForward => {
                let first = Dense::new(store, &format!("{name}.first"), width, 2 * width, Identity)?;
                let second = Dense::new(store, &format!("{name}.second"), 2 * width, width, Tanh)?;
                (Mixer::FeedForward { first, second }, 2 * width)
            }
            ConditionerKind::Lstm => (Mixer::Lstm(Recurrent::new(store, name, width, width / 2, 2)?), 4 * width),
        };
        let of_encoding = Dense::new(store, &format!("{name}.encoding"), config.encoding, inner, Identity)?;
        Ok(Self { of_encoding, mixer })
    }

    /// `lengths` says how many rows of `x` belong to each query.
    fn forward(&self, ops: Ops, x: &Tensor, encoding: &Tensor, batch: &[Query], lengths: &[u32]) -> Result<Tensor> {
        let tasks = batch.iter().zip(lengths).flat_map(|(q, &rows)| std::iter::repeat_n(q.task as u32, rows as usize));
        let (tasks, encoding) = (Bags::singles(tasks), self.of_encoding.forward(ops, encoding)?);
        match &self.mixer {
            Mixer::FeedForward { first, second } => {
                second.forward(ops, &ops.gather_onto(&first.forward(ops, x)?, &encoding, tasks, Tanh)?)
            }
            Mixer::Lstm(lstm) => {
                lstm.recur(ops, &ops.gather_onto(&lstm.input.forward(ops, x)?, &encoding, tasks, Identity)?, lengths)
            }
        }
    }
}

pub struct R3nn {
    grammar: &'static Grammar,
    forest: Forest,
    /// φ for each symbol, then a vector for each fact that a terminal can carry.
    symbols: Tensor,
    /// ω for each rule, then a vector for each fact.
    rules: Tensor,
    /// Every rule's f, and every rule's g, end to end.
    up: Tensor,
    down: Tensor,
    pre: Option<Conditioner>,
    root: Option<Conditioner>,
    post: Option<Conditioner>,
    leaf_lstm: Option<Recurrent>,
    /// With facts, an expansion's vector is a hidden layer over them, and this maps a leaf into the same space.
    query: Option<Dense>,
    reads_tree: bool,
}

impl R3nn {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar) -> Result<Self> {
        let width = config.width;
        let (with_facts, forest) = (grammar.facts > 0, Forest::new(grammar, width));
        let scoring = if with_facts { 2 * width } else { width };
        let bound = Init::Uniform(if with_facts { 0.15 } else { 1.0 });
        let symbols = store.get("r3nn.symbols", &forest.symbols(), bound)?;
        let rules = store.get("r3nn.rules", &[grammar.rules.len() + grammar.facts, scoring], Init::Uniform(0.1))?;
        let ((up_shape, up), (down_shape, down)) = (forest.layers_up(), forest.layers_down());
        let (up, down) = (store.get("r3nn.up", &up_shape, up)?, store.get("r3nn.down", &down_shape, down)?);
        let mut conditioner = |site, name, kind| {
            config.conditioning.contains(&site).then(|| Conditioner::new(store, name, kind, config)).transpose()
        };
        let pre = conditioner(Site::Pre, "r3nn.pre", config.conditioner)?;
        let root = conditioner(Site::Root, "r3nn.root", ConditionerKind::FeedForward)?;
        let post = conditioner(Site::Post, "r3nn.post", config.conditioner)?;
        let leaf_lstm =
            config.leaf_lstm.then(|| Recurrent::new(store, "r3nn.leaves", width, width / 2, 2)).transpose()?;
        let query = with_facts.then(|| Dense::new(store, "r3nn.query", width, scoring, Identity)).transpose()?;
        Ok(Self {
            grammar,
            forest,
            symbols,
            rules,
            up,
            down,
            pre,
            root,
            post,
            leaf_lstm,
            query,
            reads_tree: !config.without.contains(&Ablation::Tree),
        })
    }

    /// The vector of each query's root, after the pass up its tree.
    pub fn roots(&self, ops: Ops, encoding: &Tensor, batch: &[Query]) -> Result<Tensor> {
        let leaves = self.first_leaves(ops, encoding, batch)?;
        let roots = ops.route(self.forest.routes(trees(batch)).0, &leaves, &self.up)?;
        if self.reads_tree { Ok(roots) } else { roots.zeros_like() }
    }

    fn first_leaves(&self, ops: Ops, encoding: &Tensor, batch: &[Query]) -> Result<Tensor> {
        let leaves = ops.gather(&self.symbols, self.forest.leaf_bags(trees(batch)), Identity)?;
        condition(&self.pre, ops, leaves, encoding, batch, &leaf_counts(batch))
    }

    /// Each leaf's vector, after it has heard from the whole tree.
    fn last_leaves(&self, ops: Ops, encoding: &Tensor, batch: &[Query]) -> Result<Tensor> {
        let leaves = self.first_leaves(ops, encoding, batch)?;
        if !self.reads_tree {
            return Ok(leaves);
        }
        let lengths = leaf_counts(batch);
        let (up, down) = self.forest.routes(trees(batch));
        let roots =
            condition(&self.root, ops, ops.route(up, &leaves, &self.up)?, encoding, batch, &vec![1; batch.len()])?;
        let leaves = condition(&self.post, ops, ops.route(down, &roots, &self.down)?, encoding, batch, &lengths)?;
        match &self.leaf_lstm {
            Some(lstm) => lstm.forward(ops, &leaves, &lengths),
            None => Ok(leaves),
        }
    }

    /// The score `z` of every expansion of every query, in order, as one column.
    pub fn scores(&self, ops: Ops, encoding: &Tensor, glances: Option<&Tensor>, batch: &[Query]) -> Result<Tensor> {
        let lengths = leaf_counts(batch);
        let leaves = self.last_leaves(ops, encoding, batch)?;
        let (mut pairs, mut asked, mut bags, mut first) = (Vec::new(), Vec::new(), Bags::default(), 0);
        for (query, length) in batch.iter().zip(&lengths) {
            for expansion in &query.expansions {
                let (leaf, cell, mut right) =
                    (first + expansion.place as u32, pairs.len() as u32, expansion.rule.into());
                if asked.last() != Some(&leaf) {
                    asked.push(leaf);
                }
                if self.query.is_some() {
                    bags.push(with_facts(right, self.grammar.rules.len(), expansion.facts));
                    right = cell;
                }
                pairs.push(Pair { left: asked.len() as u32 - 1, right, cell });
            }
            first += length;
        }
        let (leaves, shape) = (ops.gather(&leaves, Bags::singles(asked), Identity)?, (pairs.len(), 1));
        match &self.query {
            Some(query) => {
                ops.dots(&query.forward(ops, &leaves)?, &self.choices(ops, bags, glances, batch)?, pairs, shape)
            }
            None => ops.dots(&leaves, &self.rules, pairs, shape),
        }
    }

    /// The hidden layer over each expansion's rule and facts, which are in `bags`, and its glances.
    fn choices(&self, ops: Ops, bags: Bags, glances: Option<&Tensor>, batch: &[Query]) -> Result<Tensor> {
        let Some(glances) = glances else { return ops.gather(&self.rules, bags, Relu) };
        let mut own = Bags::default();
        for expansion in batch.iter().flat_map(|query| &query.expansions) {
            own.push(expansion.glances.into_iter().flatten());
        }
        ops.gather_onto(&ops.gather(glances, own, Identity)?, &self.rules, bags, Relu)
    }
}

fn trees<'a>(batch: &[Query<'a>]) -> impl Iterator<Item = &'a Tree> {
    batch.iter().map(|query| query.tree)
}

fn leaf_counts(batch: &[Query]) -> Vec<u32> {
    batch.iter().map(|query| query.tree.leaves.len() as u32).collect()
}

fn condition(
    site: &Option<Conditioner>,
    ops: Ops,
    x: Tensor,
    encoding: &Tensor,
    batch: &[Query],
    lengths: &[u32],
) -> Result<Tensor> {
    match site {
        Some(conditioner) => conditioner.forward(ops, &x, encoding, batch, lengths),
        None => Ok(x),
    }
}
