//! A context-free grammar, and the partial program trees that the R3NN expands over one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub type SymbolId = u16;
pub type RuleId = u16;

pub struct Production {
    pub name: String,
    pub lhs: SymbolId,
    pub rhs: Vec<SymbolId>,
}

/// A kind of fact, and the names of the values that it can have.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FactKind {
    pub name: String,
    pub values: Vec<String>,
}

/// Symbol 0 is the start symbol.
pub struct Grammar {
    pub name: &'static str,
    /// The nonterminals. They are the first symbols, and each rule's own terminal follows.
    pub nonterminals: Vec<&'static str>,
    pub rules: Vec<Production>,
    /// For each symbol, the rules that expand it. A terminal has none.
    pub expansions: Vec<Vec<RuleId>>,
    /// The kinds of fact that an expansion can bring to its score.
    pub fact_kinds: Vec<FactKind>,
    /// How many pairs of a kind and a value there are.
    pub facts: usize,
    /// The same two, for what the judge is told about a finished program.
    pub feature_kinds: Vec<FactKind>,
    pub features: usize,
    /// The fact of a column that lies so far from another, if the grammar has columns.
    pub distance: Option<fn(i32) -> u16>,
}

impl Grammar {
    /// Builds a grammar from `(name, left side, nonterminals on the right side)`. The first left side is the start
    /// symbol. Every rule also gets a terminal of its own as its first child: the operator or value that it writes.
    pub fn new(
        name: &'static str,
        fact_kinds: Vec<FactKind>,
        rules: &[(String, &'static str, Vec<&'static str>)],
    ) -> Self {
        let mut symbols: Vec<&str> = Vec::new();
        for (_, lhs, _) in rules {
            if !symbols.contains(lhs) {
                symbols.push(lhs);
            }
        }
        let id = |name: &str| symbols.iter().position(|s| *s == name).expect("every nonterminal has a rule") as u16;
        let mut expansions = vec![Vec::new(); symbols.len() + rules.len()];
        let mut productions = Vec::new();
        for (rule, (name, lhs, children)) in (0..).zip(rules) {
            expansions[usize::from(id(lhs))].push(rule);
            let terminal = symbols.len() as SymbolId + rule;
            let rhs = std::iter::once(terminal).chain(children.iter().map(|child| id(child))).collect();
            productions.push(Production { name: name.clone(), lhs: id(lhs), rhs });
        }
        let facts = fact_kinds.iter().map(|kind| kind.values.len()).sum();
        Self {
            name,
            nonterminals: symbols,
            rules: productions,
            expansions,
            fact_kinds,
            facts,
            feature_kinds: Vec::new(),
            features: 0,
            distance: None,
        }
    }

    pub fn with_features(self, feature_kinds: Vec<FactKind>) -> Self {
        Self { features: feature_kinds.iter().map(|kind| kind.values.len()).sum(), feature_kinds, ..self }
    }

    pub fn rule(&self, rule: RuleId) -> &Production {
        &self.rules[usize::from(rule)]
    }

    pub fn rules_of(&self, symbol: SymbolId) -> &[RuleId] {
        &self.expansions[usize::from(symbol)]
    }
}

/// What is known about an expansion, as indices into the grammar's facts.
pub type FactIds = Arc<[u16]>;

#[derive(Clone)]
pub struct Node {
    pub symbol: SymbolId,
    /// The rule that expanded this node and the index of its first child. Children are consecutive.
    pub expansion: Option<(RuleId, u32)>,
    /// On a rule's terminal: the facts that the rule was chosen with.
    pub facts: Option<FactIds>,
}

/// A partial program tree. Node 0 is the root, and a parent comes before its children.
#[derive(Clone)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// The leaves, from left to right.
    pub leaves: Vec<u32>,
}

impl Default for Tree {
    fn default() -> Self {
        Self { nodes: vec![Node { symbol: 0, expansion: None, facts: None }], leaves: vec![0] }
    }
}

impl Tree {
    /// The leaves that can still be expanded, as places in `leaves`, with their rules.
    pub fn open<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (usize, &'a [RuleId])> {
        let rules = self.leaves.iter().map(|&leaf| grammar.rules_of(self.nodes[leaf as usize].symbol));
        rules.enumerate().filter(|(_, rules)| !rules.is_empty())
    }

    /// The place of the leftmost leaf that can be expanded.
    pub fn leftmost(&self, grammar: &Grammar) -> Option<usize> {
        self.open(grammar).next().map(|(place, _)| place)
    }

    /// Applies `rule` to the leaf at `place`.
    pub fn expand(&mut self, grammar: &Grammar, place: usize, rule: RuleId, facts: Option<FactIds>) {
        let (leaf, first, production) = (self.leaves[place] as usize, self.nodes.len(), grammar.rule(rule));
        assert_eq!(self.nodes[leaf].symbol, production.lhs, "rule {} does not expand this leaf", production.name);
        self.nodes[leaf].expansion = Some((rule, first as u32));
        self.nodes.extend(production.rhs.iter().map(|&symbol| Node { symbol, expansion: None, facts: None }));
        self.nodes[first].facts = facts;
        self.leaves.splice(place..=place, first as u32..self.nodes.len() as u32);
    }

    /// The rules applied, in the order of a leftmost derivation.
    pub fn derivation(&self, grammar: &Grammar) -> Vec<RuleId> {
        let (mut rules, mut pending) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop() {
            if let Some((rule, first)) = self.nodes[node as usize].expansion {
                rules.push(rule);
                pending.extend((first..first + grammar.rule(rule).rhs.len() as u32).rev());
            }
        }
        rules
    }
}
