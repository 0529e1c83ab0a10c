//! The product's grammar, as the R3NN expands it, and the derivation of any expression in it.
//!
//! A rule names an operator. Its parameters (a constant, a token, a count) are open-ended, so they are not rules:
//! they reach the network as facts.

use once_cell::sync::Lazy;

use super::facts::{self, Fact, Notes};
use crate::dsl::{Case, DatePart, Decimals, Expr, Grouping, List, Moment, Number, NumberFormat, Position, Predicate};
use crate::model::tree::{Grammar, RuleId};

macro_rules! rules {
    ($($name:ident: $lhs:ident -> [$($rhs:ident),*];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($name),* }

        pub static GRAMMAR: Lazy<Grammar> = Lazy::new(|| {
            let rules = [$((stringify!($name).to_owned(), stringify!($lhs), &[$(stringify!($rhs)),*][..])),*];
            Grammar::new("product-1", facts::COUNT, &rules)
        });
    };
}

// Trained weights know a rule by its place. A changed list is a new grammar, under a new name.
rules! {
    Plain: program -> [pieces];
    If: program -> [test, pieces, program];
    Table: program -> [text];

    End: pieces -> [];
    ConstStr: pieces -> [pieces];
    SubStr: pieces -> [position, position, casing, pieces];
    SubStrOf: pieces -> [text, position, position, casing, pieces];
    Optional: pieces -> [pieces];
    Numeric: pieces -> [text, pieces];
    Dated: pieces -> [text, pieces];
    Listed: pieces -> [text, pieces];
    Cleaned: pieces -> [text, pieces];
    Replaced: pieces -> [text, pieces];
    Indexed: pieces -> [text, pieces];
    LookedUp: pieces -> [text, pieces];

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

    Cell: text -> [];
    Joined: text -> [];
    Slice: text -> [text];
    Case: text -> [text];
    Clean: text -> [text];
    Replace: text -> [text];
    Without: text -> [text, text];
    Pad: text -> [text];
    Take: text -> [text, number];
    Drop: text -> [text, number];
    Number: text -> [number];
    NumberRange: text -> [number];
    Date: text -> [moment];
    TimeRange: text -> [moment];
    Join: text -> [list];
    Nth: text -> [list, number];
    Lookup: text -> [text];

    Constant: number -> [];
    ReadNumber: number -> [text];
    Count: number -> [list];
    Arithmetic: number -> [number, number];
    Abs: number -> [number];
    Scale: number -> [number];
    Round: number -> [number];

    ReadDate: moment -> [text];
    RoundTime: moment -> [moment];
    StartOf: moment -> [moment];
    EndOf: moment -> [moment];

    Cells: list -> [];
    Matches: list -> [text];
    Filter: list -> [list, test];
    Map: list -> [list, text];
    Arrange: list -> [list];

    Blank: test -> [];
    Has: test -> [];
    HasExactly: test -> [];
    StartsWith: test -> [];
    EndsWith: test -> [];
    Is: test -> [];
    Contains: test -> [];
    Less: test -> [];
    Not: test -> [test];
}

impl Rule {
    pub fn id(self) -> RuleId {
        self as RuleId
    }
}

pub fn derivation(expr: &Expr) -> Vec<Rule> {
    let mut walk = Walk::default();
    walk.text(expr);
    walk.rules
}

/// A leftmost derivation, and the facts that stand for its parameters.
#[derive(Default)]
pub struct Walk {
    pub rules: Vec<Rule>,
    pub notes: Notes,
}

impl Walk {
    fn rule(&mut self, rule: Rule) -> &mut Self {
        self.rules.push(rule);
        self
    }

    fn note(&mut self, fact: Fact, value: usize) -> &mut Self {
        self.notes.put(fact, value);
        self
    }

    pub fn casing(&mut self, case: Option<Case>) {
        match case {
            Some(case) => self.rule(Rule::ChangeCase).note(Fact::Case, case as usize),
            None => self.rule(Rule::KeepCase),
        };
    }

    pub fn position(&mut self, position: &Position) -> &mut Self {
        match position {
            Position::ConstPos(k) => self.rule(Rule::ConstPos).count(Fact::Offset, *k),
            Position::Start(token, k) => self.rule(Rule::Start).token(token).count(Fact::Ordinal, *k),
            Position::End(token, k) => self.rule(Rule::MatchEnd).token(token).count(Fact::Ordinal, *k),
            Position::Between(before, after, k) => {
                self.notes.put(Fact::SecondToken, facts::token_index(after));
                self.rule(Rule::Between).token(before).count(Fact::Ordinal, *k)
            }
            Position::NextStart(token) => self.rule(Rule::NextStart).token(token),
            Position::NextEnd(token) => self.rule(Rule::NextEnd).token(token),
            Position::Length(length) => self.rule(Rule::Length).count(Fact::Offset, *length as i32),
            Position::Shift(inner, by) => self.rule(Rule::Shift).count(Fact::Offset, *by).position(inner),
            Position::OrEdge(inner) => self.rule(Rule::OrEdge).position(inner),
            Position::Trimmed(inner) => self.rule(Rule::Trimmed).position(inner),
        }
    }

    fn token(&mut self, token: &crate::dsl::Token) -> &mut Self {
        self.notes.token(token);
        self
    }

    fn count(&mut self, fact: Fact, k: i32) -> &mut Self {
        self.note(fact, (k.clamp(-12, 12) + 12) as usize)
    }

    pub fn text(&mut self, expr: &Expr) -> &mut Self {
        match expr {
            Expr::Cell(_) | Expr::Item => self.rule(Rule::Cell),
            Expr::Concat(_) | Expr::ConstStr(_) | Expr::If(..) | Expr::Optional(_) => self.rule(Rule::Joined),
            Expr::SubStr(source, left, right) => {
                let mut ends = Walk::default();
                ends.position(left).position(right);
                self.notes.extend(&ends.notes);
                self.rule(Rule::Slice).text(source)
            }
            Expr::Case(case, source) => self.rule(Rule::Case).note(Fact::Case, *case as usize).text(source),
            Expr::Clean(clean, source) => self.rule(Rule::Clean).note(Fact::Clean, *clean as usize).text(source),
            Expr::Replace(source, token, with) => {
                self.rule(Rule::Replace).token(token).note(Fact::Separator, facts::text_index(with)).text(source)
            }
            Expr::Without(source, unwanted) => self.rule(Rule::Without).text(source).text(unwanted),
            Expr::Pad(source, side, _, filler) => {
                self.rule(Rule::Pad).note(Fact::Padding, *side as usize * 2 + usize::from(*filler == ' ')).text(source)
            }
            Expr::Take(source, side, n) => {
                self.rule(Rule::Take).note(Fact::Side, *side as usize).text(source).number(n)
            }
            Expr::Drop(source, side, n) => {
                self.rule(Rule::Drop).note(Fact::Side, *side as usize).text(source).number(n)
            }
            Expr::Number(number, format) => self.rule(Rule::Number).number_format(format).number(number),
            Expr::NumberRange(number, bucket, format, separator) => {
                self.notes.bucket(bucket, separator);
                self.rule(Rule::NumberRange)
                    .note(Fact::Step, facts::step_index(bucket.step))
                    .number_format(format)
                    .number(number)
            }
            Expr::Date(moment, parts) => self.rule(Rule::Date).date_format(parts).moment(moment),
            Expr::TimeRange(moment, bucket, parts, separator) => {
                self.notes.bucket(bucket, separator);
                let seconds = u32::try_from(bucket.step.mantissa()).unwrap_or(0);
                self.rule(Rule::TimeRange)
                    .note(Fact::TimeStep, facts::time_step_index(seconds))
                    .date_format(parts)
                    .moment(moment)
            }
            Expr::Join(list, separator) => {
                self.rule(Rule::Join).note(Fact::Separator, facts::text_index(separator)).list(list)
            }
            Expr::Nth(list, index) => self.rule(Rule::Nth).list(list).number(index),
            Expr::Lookup(key, table) => self.rule(Rule::Lookup).note(Fact::Entries, table.len().min(8)).text(key),
        }
    }

    fn number(&mut self, number: &Number) -> &mut Self {
        match number {
            Number::Constant(value) => self.rule(Rule::Constant).note(Fact::Step, facts::step_index(value.abs())),
            Number::ReadNumber(source, k, notation) => self
                .rule(Rule::ReadNumber)
                .count(Fact::Ordinal, *k)
                .note(Fact::Notation, *notation as usize)
                .text(source),
            Number::Count(list) => self.rule(Rule::Count).list(list),
            Number::Arithmetic(a, op, b) => {
                self.rule(Rule::Arithmetic).note(Fact::Operator, *op as usize).number(a).number(b)
            }
            Number::Abs(inner) => self.rule(Rule::Abs).number(inner),
            Number::Scale(inner, power) => self.rule(Rule::Scale).count(Fact::Offset, (*power).into()).number(inner),
            Number::Round(inner, rounding, step) => self
                .rule(Rule::Round)
                .note(Fact::Rounding, *rounding as usize)
                .note(Fact::Step, facts::step_index(*step))
                .number(inner),
        }
    }

    fn number_format(&mut self, format: &NumberFormat) -> &mut Self {
        let decimals = match format.decimals {
            Decimals::AsRead => 0,
            Decimals::Places(fewest, most) if fewest == most => 1 + most.min(5),
            Decimals::Places(fewest, most) if most > 20 => 7 + fewest.min(2),
            Decimals::Places(fewest, most) => 10 + 5 * fewest.min(1) + most.min(4),
        };
        let grouping = match format.grouping {
            Grouping::Ungrouped => 0,
            Grouping::Thousands(_) => 1,
            Grouping::Lakhs(_) => 2,
        };
        let dressed = usize::from(!format.currency.is_empty()) + 2 * usize::from(format.exponent.is_some());
        self.note(Fact::Digits, format.digits.min(8).into()).note(Fact::Decimals, decimals.into());
        self.note(Fact::Grouping, grouping * 2 + usize::from(format.decimal_comma))
            .note(Fact::Sign, format.sign as usize * 4 + dressed)
    }

    fn date_format(&mut self, parts: &[DatePart]) -> &mut Self {
        self.notes.date_format(parts);
        self
    }

    fn moment(&mut self, moment: &Moment) -> &mut Self {
        match moment {
            Moment::ReadDate(source, k, layout) => {
                self.rule(Rule::ReadDate).count(Fact::Ordinal, *k).note(Fact::Layout, *layout as usize).text(source)
            }
            Moment::RoundTime(inner, rounding, step) => {
                self.note(Fact::TimeStep, facts::time_step_index(*step));
                self.rule(Rule::RoundTime).note(Fact::Rounding, *rounding as usize).moment(inner)
            }
            Moment::StartOf(period, inner) => {
                self.rule(Rule::StartOf).note(Fact::Period, *period as usize).moment(inner)
            }
            Moment::EndOf(period, inner) => self.rule(Rule::EndOf).note(Fact::Period, *period as usize).moment(inner),
        }
    }

    fn list(&mut self, list: &List) -> &mut Self {
        match list {
            List::Cells => self.rule(Rule::Cells),
            List::Matches(source, token) => {
                self.rule(Rule::Matches).note(Fact::SecondToken, facts::token_index(token)).text(source)
            }
            List::Filter(inner, test) => self.rule(Rule::Filter).list(inner).test(test),
            List::Map(inner, body) => self.rule(Rule::Map).list(inner).text(body),
            List::Arrange(inner, order) => self.rule(Rule::Arrange).note(Fact::Order, *order as usize).list(inner),
        }
    }

    pub fn test(&mut self, predicate: &Predicate) -> &mut Self {
        match predicate {
            Predicate::Blank(_) => self.rule(Rule::Blank),
            Predicate::Has(_, token, count) => self.rule(Rule::Has).token(token).count(Fact::Offset, *count as i32),
            Predicate::HasExactly(_, token, count) => {
                self.rule(Rule::HasExactly).token(token).count(Fact::Offset, *count as i32)
            }
            Predicate::StartsWith(_, token) => self.rule(Rule::StartsWith).token(token),
            Predicate::EndsWith(_, token) => self.rule(Rule::EndsWith).token(token),
            Predicate::Is(_, token) => self.rule(Rule::Is).token(token),
            Predicate::Contains(..) => self.rule(Rule::Contains),
            Predicate::Less(a, b) => {
                for side in [a, b] {
                    if let Number::Constant(value) = **side {
                        self.note(Fact::Step, facts::step_index(value.abs()));
                    }
                }
                self.rule(Rule::Less)
            }
            Predicate::Not(inner) => self.rule(Rule::Not).test(inner),
        }
    }

    /// The facts of the whole derivation: its parameters, and the rules below its first.
    pub fn summary(&self) -> Notes {
        let mut notes = self.notes.clone();
        self.rules.iter().for_each(|&rule| notes.uses(rule.id()));
        notes.put(Fact::Size, self.rules.len());
        notes
    }
}
