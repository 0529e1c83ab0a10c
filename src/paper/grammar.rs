//! The paper's own grammar, with a fixed set of constants, and the programs that its derivations stand for.

use once_cell::sync::Lazy;

use crate::lang::{Class, Expr, Position, Token};
use crate::model::tree::{Grammar, RuleId};

/// Each serves as a constant string and as a token.
#[rustfmt::skip]
pub const CONSTANTS: [&str; 26] = [
    " ", ".", ",", "-", "_", "/", "@", ":", ";", "(", ")", "[", "]", "<", ">", "#", "+", "=", "\"", "&", "|",
    ", ", ". ", "0x", "Mr.", "Dr.",
];
/// The paper's eight tokens.
pub const CLASSES: &[Class] = &[
    Class::ProperCase,
    Class::Caps,
    Class::Lowercase,
    Class::Digits,
    Class::Alphabets,
    Class::Alphanumeric,
    Class::StartOfString,
    Class::EndOfString,
];
/// `ConstPos(k)` has `k` from minus this to this.
pub const MAX_OFFSET: i32 = 10;
/// Which match of a token a position can name.
pub const COUNTS: [i32; 6] = [1, 2, 3, -1, -2, -3];

/// One instruction: one expansion of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Last,
    Concat,
    ConstStr,
    SubStr,
    ConstPos,
    Match,
    Start,
    End,
    Constant(usize),
    Offset(i32),
    Class(Class),
    Literal(usize),
    Count(i32),
}

static RULES: Lazy<Vec<Rule>> = Lazy::new(|| {
    use Rule::*;
    let mut rules = vec![Last, Concat, ConstStr, SubStr, ConstPos, Match, Start, End];
    rules.extend((0..CONSTANTS.len()).map(Constant));
    rules.extend((-MAX_OFFSET..=MAX_OFFSET).map(Offset));
    rules.extend(CLASSES.iter().copied().map(Class));
    rules.extend((0..CONSTANTS.len()).map(Literal));
    rules.extend(COUNTS.map(Count));
    rules
});

pub static GRAMMAR: Lazy<Grammar> = Lazy::new(|| {
    let production = |rule: &Rule| {
        let (lhs, rhs): (_, &[_]) = match rule {
            Rule::Last => ("e", &["f"]),
            Rule::Concat => ("e", &["f", "e"]),
            Rule::ConstStr => ("f", &["s"]),
            Rule::SubStr => ("f", &["p", "p"]),
            Rule::ConstPos => ("p", &["offset"]),
            Rule::Match => ("p", &["r", "k", "dir"]),
            Rule::Start | Rule::End => ("dir", &[]),
            Rule::Constant(_) => ("s", &[]),
            Rule::Offset(_) => ("offset", &[]),
            Rule::Class(_) | Rule::Literal(_) => ("r", &[]),
            Rule::Count(_) => ("k", &[]),
        };
        (rule.name(), lhs, rhs.to_vec())
    };
    Grammar::new("paper", Vec::new(), &RULES.iter().map(production).collect::<Vec<_>>())
});

impl Rule {
    /// What weights know it by: a constant's text, not its place in the list.
    fn name(self) -> String {
        match self {
            Self::Constant(index) => format!("Constant({})", CONSTANTS[index]),
            Self::Literal(index) => format!("Literal({})", CONSTANTS[index]),
            _ => format!("{self:?}"),
        }
    }

    #[cfg(feature = "cli")]
    pub fn id(self) -> RuleId {
        RULES.iter().position(|&rule| rule == self).expect("a rule of the grammar") as RuleId
    }
}

/// The program that a leftmost derivation spells, if it is complete.
#[cfg(feature = "cli")]
pub fn program(derivation: &[RuleId]) -> Option<Expr> {
    program_over(&Expr::Cell(0), derivation)
}

/// The same, with `input` as the paper's one input string.
pub fn program_over(input: &Expr, derivation: &[RuleId]) -> Option<Expr> {
    let mut rules = derivation.iter().map(|&rule| RULES[usize::from(rule)]);
    let mut pieces = Vec::new();
    loop {
        let last = rules.next()? == Rule::Last;
        pieces.push(match rules.next()? {
            Rule::SubStr => Expr::SubStr(input.boxed(), position(&mut rules)?, position(&mut rules)?),
            _ => match rules.next()? {
                Rule::Constant(index) => Expr::ConstStr(CONSTANTS[index].into()),
                _ => return None,
            },
        });
        if last {
            return Some(Expr::concat(pieces));
        }
    }
}

pub fn position(rules: &mut impl Iterator<Item = Rule>) -> Option<Position> {
    let token = match (rules.next()?, rules.next()?) {
        (Rule::ConstPos, Rule::Offset(k)) => return Some(Position::ConstPos(k)),
        (_, Rule::Class(class)) => Token::Any(class),
        (_, Rule::Literal(index)) => Token::literal(CONSTANTS[index])?,
        _ => return None,
    };
    match (rules.next()?, rules.next()?) {
        (Rule::Count(k), Rule::Start) => Some(Position::Start(token, k)),
        (Rule::Count(k), Rule::End) => Some(Position::End(token, k)),
        _ => None,
    }
}
