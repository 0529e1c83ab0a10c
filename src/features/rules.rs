//! The rules. Those that shape a derivation are listed here, and each operator's follows from its declaration.
//! An operator's parameters reach the network as facts.

use strum::VariantArray;

use super::values::Value;
use crate::lang::{Op, Sort};
use crate::model::tree::RuleId;

/// A rule's name, left side and right side.
type Production = (String, &'static str, Vec<&'static str>);

macro_rules! rules {
    ($($name:ident: $lhs:ident -> [$($rhs:ident),*];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule { $($name,)* Of(Op) }

        const LISTED: &[(&str, &str, &[&str])] = &[$((stringify!($name), stringify!($lhs), &[$(stringify!($rhs)),*])),*];

        impl Rule {
            pub fn id(self) -> RuleId {
                enum Place { $($name),* }
                match self {
                    $(Self::$name => Place::$name as RuleId,)*
                    Self::Of(op) => LISTED.len() as RuleId + op as RuleId,
                }
            }
        }
    };
}

rules! {
    Plain: program -> [pieces];
    If: program -> [test, pieces, program];

    End: pieces -> [];
    ConstStr: pieces -> [pieces];
    SubStr: pieces -> [position, position, casing, pieces];
    SubStrOf: pieces -> [text, position, position, casing, pieces];
    Optional: pieces -> [pieces];
    // One for each family that proposes whole subprograms.
    Numeric: pieces -> [text, pieces];
    Dated: pieces -> [text, pieces];
    Listed: pieces -> [text, pieces];
    Cleaned: pieces -> [text, pieces];
    Replaced: pieces -> [text, pieces];
    Indexed: pieces -> [text, pieces];
    LookedUp: pieces -> [text, pieces];
    Conditional: pieces -> [text, pieces];
    Extracted: pieces -> [text, pieces];
    Reshaped: pieces -> [text, pieces];
    Spelled: pieces -> [text, pieces];
    Measured: pieces -> [text, pieces];
    Categorised: pieces -> [text, pieces];
    Signed: pieces -> [text, pieces];

    ConstPos: position -> [];
    Start: position -> [];
    MatchEnd: position -> [];
    Between: position -> [];
    NextStart: position -> [];
    NextEnd: position -> [];
    Length: position -> [];
    Shift: position -> [position];
    OrEdge: position -> [position];
    Trimmed: position -> [position];

    KeepCase: casing -> [];
    ChangeCase: casing -> [];

    // Cells with constants between them.
    Joined: text -> [];
}

fn nonterminal(sort: Sort) -> &'static str {
    match sort {
        Sort::Text => "text",
        Sort::Number => "number",
        Sort::Moment => "moment",
        Sort::List => "list",
        Sort::Test => "test",
    }
}

/// Whether an operator's child has a place in its rule. What a test looks at is told by facts instead.
pub fn is_derived(parent: Op, child: Sort) -> bool {
    parent.sort() != Sort::Test || child == Sort::Test
}

/// In the order of their ids.
pub fn productions() -> Vec<Production> {
    let mut all: Vec<Production> = LISTED.iter().map(|&(name, lhs, rhs)| (name.into(), lhs, rhs.to_vec())).collect();
    for &op in Op::VARIANTS {
        let children = op.operands().into_iter().filter(|&child| is_derived(op, child));
        all.push((op.rule_name().into(), nonterminal(op.sort()), children.map(nonterminal).collect()));
    }
    all
}

impl Value for Rule {
    const COUNT: usize = LISTED.len() + Op::VARIANTS.len();
    fn name(index: usize) -> String {
        LISTED.get(index).map_or_else(|| Op::VARIANTS[index - LISTED.len()].rule_name(), |rule| rule.0).to_owned()
    }
    fn index(self) -> usize {
        self.id().into()
    }
}
