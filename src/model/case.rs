//! What the judge is shown of one column: its table, and the rules that compete for it.

use serde::{Deserialize, Serialize};

use super::tree::RuleId;

#[derive(Clone, Serialize, Deserialize)]
pub struct Case {
    pub setting: Setting,
    /// Those that all its rules have in common.
    pub features: Vec<u16>,
    /// At least one.
    pub rivals: Vec<Rival>,
}

/// What is known before any rule is, as facts. A rule's price is its probability given this.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Setting {
    /// Of the new column and the workbook.
    pub facts: Vec<u16>,
    /// Of each column of each table, the own table first. Its last column stands for all context.
    pub tables: Vec<Vec<Vec<u16>>>,
}

/// The rules that write one and the same column.
#[derive(Clone, Serialize, Deserialize)]
pub struct Rival {
    /// At least one. Their probabilities add up.
    pub derivations: Vec<Derivation>,
    /// What the typed outputs that it gives would take to spell, in nats.
    pub evidence: f32,
    pub measures: Measures,
    pub features: Vec<u16>,
    pub facts: Vec<u16>,
}

/// What is told of a rule as it is, and not in bands. Each is 0 where it does not apply.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Measures {
    /// The log of its share of the probability of its search.
    pub log_share: f32,
    /// The nats that a formula or a list saves by the prices of its own search, and by which it saves less than the best.
    pub saved: f32,
    pub behind: f32,
    /// How many more of the rows that the person passed over it changes than the rule which changes the fewest.
    pub changed: f32,
}

/// A rule as the choices that make it. What a test looks at, and the ends of a substring, are trees of their own.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Derivation {
    /// Each has its steps in the order of a leftmost derivation.
    pub trees: Vec<Vec<Step>>,
    /// What its digits, letters, tables and keys take to spell, in nats.
    pub spelled: f32,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub rule: RuleId,
    /// Facts, each chosen among the values of its kind.
    pub parameters: Vec<u16>,
    pub columns: Vec<ColumnChoice>,
}

/// A column of the setting, by its table's place and its own.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct ColumnChoice {
    pub table: u16,
    pub column: u16,
}
