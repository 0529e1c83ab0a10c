//! The names behind the rows of a weights file, and how a file is brought into line with today's grammar.
//!
//! Some tensors have a block for each symbol, rule, fact or feature. A file says which, by name, and the loader
//! gathers the blocks in the grammar's order. What the file lacks gets zeros, so an unknown fact adds nothing to a
//! score; what the grammar no longer has is left behind.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::config::Config;
use super::tree::{FactKind, Grammar};

/// A rule's name, and how many nonterminals it has on its right side. With other children, it is another rule.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RuleName(pub String, pub u8);

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vocabulary {
    pub nonterminals: Vec<String>,
    pub rules: Vec<RuleName>,
    pub facts: Vec<FactKind>,
    #[serde(default, rename = "signs")]
    pub features: Vec<FactKind>,
}

/// What a block of a tensor belongs to.
#[derive(PartialEq, Eq, Hash)]
enum Owner<'a> {
    Nonterminal(&'a str),
    Rule(&'a RuleName),
    Fact { kind: &'a str, value: &'a str },
}

/// A tensor's shape and values.
pub type Values = (Vec<usize>, Vec<f32>);

fn values_of(kinds: &[FactKind], size: usize) -> impl Iterator<Item = (Owner<'_>, usize)> {
    kinds
        .iter()
        .flat_map(move |kind| kind.values.iter().map(move |value| (Owner::Fact { kind: &kind.name, value }, size)))
}

impl Vocabulary {
    pub fn of(grammar: &Grammar) -> Self {
        Self {
            nonterminals: grammar.nonterminals.iter().map(|&name| name.to_owned()).collect(),
            rules: Self::rules_of(grammar).collect(),
            facts: grammar.fact_kinds.clone(),
            features: grammar.feature_kinds.clone(),
        }
    }

    pub fn rules_of(grammar: &Grammar) -> impl Iterator<Item = RuleName> {
        grammar.rules.iter().map(|rule| RuleName(rule.name.clone(), rule.rhs.len() as u8 - 1))
    }

    /// Format 1 knew rows by their place. These frozen lists name the places of its two grammars, and give each
    /// grammar's name today. A place that was never used has an empty name.
    pub fn of_format_1(grammar: &str) -> Option<(&'static str, &'static str)> {
        match grammar {
            "product-1" => Some(("product", include_str!("../old/format1/product-1.json"))),
            "paper-1" => Some(("paper", include_str!("../old/format1/paper-1.json"))),
            _ => None,
        }
    }

    /// The owner and the size of each block of the tensor `name`, if it is one that has blocks.
    fn blocks(&self, name: &str, config: &Config) -> Option<Vec<(Owner<'_>, usize)>> {
        let (name, width) = match name.strip_prefix("price.") {
            Some(inner) => (inner, config.price),
            None if name.starts_with("judge.tree.") => (name, config.ranker_tree),
            None => (name, config.width),
        };
        let mut blocks = Vec::new();
        let children = |rule: &RuleName| (usize::from(rule.1) + 1) * width;
        let row = match name {
            "r3nn.up" | "judge.tree.up" => {
                return Some(self.rules.iter().map(|r| (Owner::Rule(r), (children(r) + 1) * width)).collect());
            }
            "r3nn.down" => {
                return Some(self.rules.iter().map(|r| (Owner::Rule(r), (width + 1) * children(r))).collect());
            }
            "r3nn.symbols" | "judge.tree.symbols" => {
                blocks.extend(self.nonterminals.iter().map(|name| (Owner::Nonterminal(name), width)));
                width
            }
            "r3nn.rules" if self.facts.is_empty() => width,
            "r3nn.rules" => 2 * width,
            "setting" => return Some(values_of(&self.facts, width).collect()),
            "correction.facts" => return Some(values_of(&self.facts, config.correction).collect()),
            "correction.features" => return Some(values_of(&self.features, config.correction).collect()),
            "doubts.signs" => return Some(values_of(&self.features, config.doubts()).collect()),
            "judge.facts" => return Some(values_of(&self.facts, config.ranker).collect()),
            "judge.signs" => return Some(values_of(&self.features, config.ranker).collect()),
            "selector.facts" => return Some(values_of(&self.facts, config.selector).collect()),
            "selector.features" => return Some(values_of(&self.features, config.selector).collect()),
            _ => return None,
        };
        blocks.extend(self.rules.iter().map(|rule| (Owner::Rule(rule), row)));
        blocks.extend(values_of(&self.facts, row));
        Some(blocks)
    }

    /// Lays out for `wanted` a tensor that is laid out for this vocabulary.
    pub fn translate(&self, wanted: &Self, name: &str, config: &Config, tensor: &mut Values) -> Result<(), String> {
        let (Some(saved), Some(needed)) = (self.blocks(name, config), wanted.blocks(name, config)) else {
            return Ok(());
        };
        let (shape, values) = tensor;
        let mismatch = || format!("the shape of `{name}` does not suit the architecture and the vocabulary");
        let mut by_owner = FxHashMap::default();
        let mut rest = &values[..];
        for (owner, size) in saved {
            by_owner.insert(owner, rest.split_off(..size).ok_or_else(mismatch)?);
        }
        if !rest.is_empty() || shape.is_empty() {
            return Err(mismatch());
        }

        let mut gathered = Vec::new();
        for (owner, size) in &needed {
            match by_owner.get(owner) {
                Some(block) => gathered.extend_from_slice(block),
                None => gathered.resize(gathered.len() + size, 0.0),
            }
        }
        shape[0] = if shape.len() == 1 { gathered.len() } else { needed.len() };
        *values = gathered;
        Ok(())
    }
}
