//! A rule's price: the probability that an R3NN gives its tree, knowing only the table's kinds and names.
//!
//! The tree is grown a level at a time. The network reads the partial tree, and at each open leaf it chooses a rule among all
//! that expand it, each parameter among the values of its kind, and each column among those of its table.

use std::ops::Range;

use candle_core::{Result, Tensor};

use super::case::{ColumnChoice, Derivation, Setting, Step};
use super::chances::softmax;
use super::config::{ConditionerKind, Config, Site};
use super::layers::{Init, Store, Within};
use super::ops::Activation::Tanh;
use super::ops::{Bags, Ops};
use super::r3nn::{Expansion, Query, R3nn};
use super::tree::{Grammar, Node, Tree};
use crate::bounds;

pub struct Pricer {
    grammar: &'static Grammar,
    ops: Ops,
    /// A vector for each fact. Their sum stands for a setting.
    setting: Tensor,
    r3nn: R3nn,
    /// The id of each fact, to borrow from, and the ids of its kind.
    ids: Vec<u16>,
    kinds: Vec<Range<usize>>,
}

/// One choice that a derivation makes.
pub struct Menu {
    /// The place of that derivation among all.
    pub owner: usize,
    pub options: usize,
    pub chosen: usize,
}

/// How some derivations fare.
pub struct Priced {
    /// Those of the options of every menu, in order. `None` if there is no choice.
    pub scores: Option<Tensor>,
    pub menus: Vec<Menu>,
    /// For each derivation.
    pub log_probabilities: Vec<f32>,
}

/// The columns that one is chosen among, each with its facts.
struct ColumnMenu {
    options: Vec<Vec<u16>>,
    chosen: usize,
}

/// A partial tree, and what is chosen at each of its open leaves.
struct Level<'a> {
    task: usize,
    owner: usize,
    tree: Tree,
    steps: Vec<(&'a Step, Vec<ColumnMenu>)>,
}

impl Pricer {
    pub fn new(store: &mut dyn Store, config: &Config, grammar: &'static Grammar, ops: Ops) -> Result<Self> {
        let (mut store, width) = (Within("price", store), config.price);
        let own = Config {
            width,
            encoding: width,
            conditioning: vec![Site::Post],
            conditioner: ConditionerKind::FeedForward,
            leaf_lstm: false,
            ..config.clone()
        };
        let mut kinds = Vec::new();
        for kind in &grammar.fact_kinds {
            let ids = kinds.len()..kinds.len() + kind.values.len();
            kinds.resize(ids.end, ids);
        }
        Ok(Self {
            grammar,
            ops,
            setting: store.get("setting", &[grammar.facts, width], Init::Uniform(0.1))?,
            r3nn: R3nn::new(&mut store, &own, grammar)?,
            ids: (0..grammar.facts as u16).collect(),
            kinds,
        })
    }

    /// Each derivation comes with the place of its setting.
    pub fn price(&self, settings: &[&Setting], derivations: &[(usize, &Derivation)]) -> Result<Priced> {
        let (mut levels, mut log_probabilities) = (Vec::new(), Vec::new());
        for (owner, &(task, derivation)) in derivations.iter().enumerate() {
            let unread = self.add_levels(settings[task], derivation, (task, owner), &mut levels);
            log_probabilities.push(-derivation.spelled - unread);
        }
        let mut menus = Vec::new();
        let batch: Vec<Query> = levels.iter().map(|level| self.query(level, &mut menus)).collect();
        if batch.is_empty() {
            return Ok(Priced { scores: None, menus, log_probabilities });
        }
        let facts = Bags::of_ids(settings.iter().map(|setting| &setting.facts[..]));
        let encoding = self.ops.gather(&self.setting, facts, Tanh)?;
        let scores = self.r3nn.scores(self.ops, &encoding, None, &batch)?.flatten_all()?;
        let mut all = scores.to_vec1::<f32>()?;
        let mut rest = &mut all[..];
        for menu in &menus {
            let shares = rest.split_off_mut(..menu.options).unwrap_or_default();
            softmax(shares);
            log_probabilities[menu.owner] += shares[menu.chosen].max(f32::MIN_POSITIVE).ln();
        }
        Ok(Priced { scores: Some(scores), menus, log_probabilities })
    }

    /// Returns the nats of the choices that the network is not asked about: those of a very large rule or a very wide table.
    fn add_levels<'a>(
        &self,
        setting: &Setting,
        derivation: &'a Derivation,
        (task, owner): (usize, usize),
        levels: &mut Vec<Level<'a>>,
    ) -> f32 {
        let (mut unread, mut room, mut before) = (0.0, bounds::PRICED_NODES, None);
        for steps in &derivation.trees {
            let mut columns: Vec<Vec<ColumnMenu>> = Vec::new();
            for step in steps {
                let menus = step.columns.iter().map(|&choice| {
                    let (menu, nats) = self.column_menu(setting, choice, before.replace(choice));
                    unread += nats;
                    menu
                });
                columns.push(menus.collect());
            }
            let root = Node { symbol: self.grammar.rule(steps[0].rule).lhs, expansion: None, facts: None };
            let (mut tree, mut open, mut left) = (Tree { nodes: vec![root], leaves: vec![0] }, vec![0], steps.len());
            let children = self.children(steps);
            while !open.is_empty() && tree.nodes.len() <= room {
                (room, left) = (room - tree.nodes.len(), left - open.len());
                let chosen = open.iter().map(|&at| (&steps[at], std::mem::take(&mut columns[at]))).collect();
                levels.push(Level { task, owner, tree: tree.clone(), steps: chosen });
                let places: Vec<usize> = tree.open(self.grammar).map(|(place, _)| place).collect();
                for (&place, &at) in places.iter().zip(&open).rev() {
                    tree.expand(self.grammar, place, steps[at].rule, Some(steps[at].parameters[..].into()));
                }
                open = open.iter().flat_map(|&at| &children[at]).copied().collect();
            }
            unread += bounds::NATS_OF_AN_UNREAD_STEP * left as f32;
        }
        unread
    }

    /// For each step, the places of those that expand its nonterminals.
    fn children(&self, steps: &[Step]) -> Vec<Vec<usize>> {
        let (mut children, mut waiting) = (vec![Vec::new(); steps.len()], Vec::<usize>::new());
        for (at, step) in steps.iter().enumerate() {
            if let Some(parent) = waiting.pop() {
                children[parent].push(at);
            }
            waiting.extend(std::iter::repeat_n(at, self.grammar.rule(step.rule).rhs.len() - 1));
        }
        children
    }

    /// A wide table is cut into parts, of which each is as likely. The nats of that choice come second.
    fn column_menu(&self, setting: &Setting, choice: ColumnChoice, before: Option<ColumnChoice>) -> (ColumnMenu, f32) {
        let (table, column) = (&setting.tables[usize::from(choice.table)], usize::from(choice.column));
        let parts = table.len().div_ceil(bounds::PRICED_COLUMNS);
        let size = table.len().div_ceil(parts);
        let first = column / size * size;
        let before = before.filter(|before| before.table == choice.table);
        let option = |at: usize| {
            let distance =
                before.zip(self.grammar.distance).map(|(before, fact)| fact(at as i32 - i32::from(before.column)));
            table[at].iter().copied().chain(distance).collect()
        };
        let options = (first..table.len().min(first + size)).map(option).collect();
        (ColumnMenu { options, chosen: column - first }, (parts as f32).ln())
    }

    fn query<'a>(&'a self, level: &'a Level, menus: &mut Vec<Menu>) -> Query<'a> {
        let mut expansions = Vec::new();
        for ((place, rules), (step, columns)) in level.tree.open(self.grammar).zip(&level.steps) {
            let mut offer = |options: &mut dyn Iterator<Item = (u16, &'a [u16])>, chosen: usize| {
                let first = expansions.len();
                expansions.extend(options.map(|(rule, facts)| Expansion { place, rule, facts, glances: [None; 2] }));
                menus.push(Menu { owner: level.owner, options: expansions.len() - first, chosen });
            };
            offer(&mut rules.iter().map(|&rule| (rule, &[][..])), rules.partition_point(|&rule| rule < step.rule));
            for id in step.parameters.iter().map(|&id| usize::from(id)) {
                let kind = self.kinds[id].clone();
                offer(&mut self.ids[kind.clone()].chunks(1).map(|value| (step.rule, value)), id - kind.start);
            }
            for menu in columns {
                offer(&mut menu.options.iter().map(|facts| (step.rule, &facts[..])), menu.chosen);
            }
        }
        Query { task: level.task, tree: &level.tree, expansions }
    }
}
