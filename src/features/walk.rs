//! From an expression to its leftmost derivation, and to the facts that stand for its parameters.

use rust_decimal::Decimal;

use super::facts::{Fact, Facts};
use super::parameters::{
    DatePadding, DateUnit, Dress, Glue, Magnitude, RangeEnds, RangeOrigin, Seconds, Subject, TokenKind, classify,
};
use super::rules::{Rule, is_derived};
use super::values::{Amount, Signed, UpTo};
use crate::lang::leaf::Parameter;
use crate::lang::{
    Bucket, Case, DatePart, Expr, Language, List, Moment, Number, NumberFormat, Position, Predicate, Side, Token,
};
use crate::lang::{Node, Op, number_leaf, text_leaf};
use crate::values::number::significant_digits;

#[derive(Clone, Default)]
pub struct Walk {
    pub rules: Vec<Rule>,
    pub parameters: Facts,
    /// How many words of the examples the expression spells out.
    pub memorised: usize,
}

fn is_wordy(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

fn is_cell(expr: &Expr) -> bool {
    matches!(expr, Expr::Cell(_) | Expr::Item)
}

impl Walk {
    pub fn of(expr: &Expr) -> Self {
        let mut walk = Self::default();
        walk.node(Node::Text(expr));
        walk
    }

    /// The facts of the whole derivation: its parameters, its rules and its size.
    pub fn facts(&self) -> Facts {
        let mut facts = self.parameters.clone();
        for &rule in &self.rules {
            facts.add(Fact::Uses(rule));
        }
        facts.add(Fact::Size(UpTo(self.rules.len())));
        facts
    }

    fn rule(&mut self, rule: Rule) -> &mut Self {
        self.rules.push(rule);
        self
    }

    fn fact(&mut self, fact: Fact) -> &mut Self {
        self.parameters.add(fact);
        self
    }

    fn spells(&mut self, words: usize) -> &mut Self {
        self.memorised += words;
        self
    }

    fn ordinal(&mut self, k: i32) -> &mut Self {
        self.fact(Fact::Ordinal(Signed(k)))
    }

    fn offset(&mut self, k: i32) -> &mut Self {
        self.fact(Fact::Offset(Signed(k)))
    }

    fn separator(&mut self, text: &str) -> &mut Self {
        self.fact(Fact::Separator(Glue::of(text)))
    }

    fn step(&mut self, step: Decimal) -> &mut Self {
        self.fact(Fact::Step(Magnitude(step)))
    }

    fn language(&mut self, language: Language) -> &mut Self {
        self.fact(Fact::LanguageRank(Amount(language as usize)))
    }

    fn token(&mut self, token: &Token) -> &mut Self {
        if let Some(literal) = token.text() {
            self.fact(Fact::Mark(Glue::of(literal.as_str())));
        }
        if let Token::OneOf(list) = token {
            self.fact(Fact::Entries(UpTo(list.words().len())));
        }
        self.fact(Fact::Token(TokenKind::of(token)))
    }

    pub fn casing(&mut self, case: Option<Case>) -> &mut Self {
        match case {
            Some(case) => self.rule(Rule::ChangeCase).fact(Fact::Case(case)),
            None => self.rule(Rule::KeepCase),
        }
    }

    pub fn position(&mut self, position: &Position) -> &mut Self {
        match position {
            Position::ConstPos(k) => self.rule(Rule::ConstPos).offset(*k),
            Position::Start(token, k) => self.rule(Rule::Start).token(token).ordinal(*k),
            Position::End(token, k) => self.rule(Rule::MatchEnd).token(token).ordinal(*k),
            Position::Between(before, after, k) => {
                self.rule(Rule::Between).token(before).fact(Fact::SecondToken(TokenKind::of(after))).ordinal(*k)
            }
            Position::NextStart(token) => self.rule(Rule::NextStart).token(token),
            Position::NextEnd(token) => self.rule(Rule::NextEnd).token(token),
            Position::Length(length) => self.rule(Rule::Length).offset(*length as i32),
            Position::Shift(inner, by) => self.rule(Rule::Shift).offset(*by).position(inner),
            Position::OrEdge(inner) => self.rule(Rule::OrEdge).position(inner),
            Position::Trimmed(inner) => self.rule(Rule::Trimmed).position(inner),
        }
    }

    /// Inside a subprogram, a substring's ends are parameters.
    fn ends(&mut self, left: &Position, right: &Position) -> &mut Self {
        let depth = self.rules.len();
        self.position(left).position(right).rules.truncate(depth);
        self
    }

    /// A node's rule and parameters, and then its children's.
    pub fn node(&mut self, node: Node) -> &mut Self {
        match node {
            Node::Text(Expr::Concat(pieces)) => return self.sequence(pieces),
            // This stands only around a finished program.
            Node::Text(Expr::Except(rule, _)) => return self.node(Node::Text(rule)),
            _ => self.operator(node),
        };
        node.each_child(&mut |child| {
            if is_derived(node.op(), child.op().sort()) {
                self.node(child);
            }
        });
        self
    }

    /// A node's own rule and parameters.
    pub fn operator(&mut self, node: Node) -> &mut Self {
        match node {
            Node::Text(Expr::Item) => self.rule(Rule::Of(Op::Cell)),
            Node::List(List::Columns(_)) => self.rule(Rule::Of(Op::Cells)),
            Node::Text(expr) => self.rule(Rule::Of(node.op())).text(expr),
            Node::Number(number) => self.rule(Rule::Of(node.op())).number(number),
            Node::Moment(moment) => self.rule(Rule::Of(node.op())).moment(moment),
            Node::List(list) => self.rule(Rule::Of(node.op())).list(list),
            Node::Test(predicate) => self.rule(Rule::Of(node.op())).test(predicate),
        }
    }

    fn sequence(&mut self, pieces: &[Expr]) -> &mut Self {
        let only_joins = |piece: &Expr| is_cell(piece) || matches!(piece, Expr::ConstStr(text) if !is_wordy(text));
        let Some((last, earlier)) = pieces.split_last().filter(|_| !pieces.iter().all(only_joins)) else {
            return self.rule(Rule::Joined);
        };
        for piece in earlier {
            self.rule(Rule::Of(Op::Concat)).node(Node::Text(piece));
        }
        self.node(Node::Text(last))
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn text(&mut self, expr: &Expr) -> &mut Self {
        match expr {
            Expr::Cell(_)
            | Expr::Item
            | Expr::Concat(_)
            | Expr::If(..)
            | Expr::Optional(_)
            | Expr::Without(..)
            | Expr::Nth(..)
            | Expr::Except(..)
            | Expr::NoRule => self,
            Expr::ConstStr(text) => self.fact(Fact::Text(Glue::of(text))).spells(is_wordy(text).into()),
            Expr::SubStr(_, left, right) => self.ends(left, right),
            Expr::Replace(_, token, with) => {
                let words = usize::from(token.text().is_some_and(|text| text.is_wordy())) + usize::from(is_wordy(with));
                self.token(token).separator(with).spells(words)
            }
            Expr::PadTo(_, side, _, filler) => self.parameter(Parameter::Padding(*side, *filler)),
            Expr::Take(_, side, _) | Expr::Drop(_, side, _) => self.fact(Fact::Side(*side)),
            Expr::Number(_, format) => self.number_format(format),
            Expr::Date(_, parts) => self.date_format(parts),
            Expr::TimeRange(_, bucket, parts, separator) => {
                let seconds = Seconds(u32::try_from(bucket.step.mantissa()).unwrap_or(0));
                self.bucket(bucket).separator(separator).fact(Fact::TimeStep(seconds)).date_format(parts)
            }
            Expr::Join(_, separator) => self.separator(separator),
            Expr::Lookup(_, table) => self.fact(Fact::Entries(UpTo(table.len()))).spells(table.len()),
            text_leaf!() => {
                expr.with_text_leaf(|leaf, _| self.leaf(leaf.facts()));
                self
            }
            number_leaf!() => {
                expr.with_number_leaf(|leaf, _| self.leaf(leaf.facts()));
                self
            }
        }
    }

    fn leaf(&mut self, parameters: Vec<Parameter>) {
        for parameter in parameters {
            self.parameter(parameter);
        }
    }

    fn parameter(&mut self, parameter: Parameter) -> &mut Self {
        match parameter {
            Parameter::Case(case) => self.fact(Fact::Case(case)),
            Parameter::Side(side) => self.fact(Fact::Side(side)),
            Parameter::Padding(side, filler) => self.fact(Fact::Padding((side, filler == ' '))),
            Parameter::Offset(offset) => self.offset(offset),
            Parameter::Ordinal(ordinal) => self.ordinal(ordinal),
            Parameter::Step(step) => self.step(step),
            Parameter::Separator(text) => self.separator(text),
            Parameter::Token(token) => self.token(token),
            Parameter::Language(language) => self.language(language),
            Parameter::System(system) => self.fact(Fact::System(system)),
            Parameter::Format(format) => self.number_format(format),
            Parameter::Bucket(bucket) => self.bucket(bucket),
            Parameter::Entries(count) => self.fact(Fact::Entries(UpTo(count))).spells(count),
            Parameter::Digits(count) => self.fact(Fact::Digits(UpTo(count))),
            Parameter::Fields(count) => self.fact(Fact::DateFields(UpTo(count))),
            Parameter::Own(kind, value) => {
                self.parameters.add_own(kind, value);
                self
            }
        }
    }

    fn number(&mut self, number: &Number) -> &mut Self {
        match number {
            Number::Count(_)
            | Number::Abs(_)
            | Number::Remainder(..)
            | Number::Otherwise(..)
            | Number::WorkingDays(..) => self,
            Number::Amount(_, notation) => self.fact(Fact::Notation(*notation)),
            Number::Function(function, _) => self.fact(Fact::Function(*function)),
            Number::Constant(value) => self.step(*value).fact(Fact::ConstantDigits(UpTo(significant_digits(*value)))),
            Number::ReadNumber(_, k, notation) => self.ordinal(*k).fact(Fact::Notation(*notation)),
            Number::Arithmetic(_, operator, _) => self.fact(Fact::Operator(*operator)),
            Number::Scale(_, power) => self.offset((*power).into()),
            Number::Round(_, rounding, step) => self.fact(Fact::Rounding(*rounding)).step(*step),
            Number::ReadAs(_, k, system) => self.ordinal(*k).fact(Fact::System(*system)),
            Number::Quantity(_, k, notation, unit) => {
                self.ordinal(*k).fact(Fact::Notation(*notation)).fact(Fact::Dimension(unit.dimension()))
            }
            Number::Convert(_, from, to) => self.fact(Fact::Unit(*from)).fact(Fact::Unit(*to)),
            Number::Total(aggregate, _, notation) | Number::OfAmounts(aggregate, _, notation) => {
                self.fact(Fact::Aggregate(*aggregate)).fact(Fact::Notation(*notation))
            }
            Number::Since(epoch, _) => self.fact(Fact::Epoch(*epoch)),
            Number::Elapsed(.., interval) => self.fact(Fact::Interval(*interval)),
        }
    }

    fn number_format(&mut self, format: &NumberFormat) -> &mut Self {
        let dress = Dress { currency: !format.currency.is_empty(), exponent: format.exponent.is_some() };
        self.fact(Fact::Digits(UpTo(format.digits.into()))).fact(Fact::Decimals(format.decimals));
        self.fact(Fact::Grouping((format.grouping, format.decimal_comma))).fact(Fact::Sign((format.sign, dress)))
    }

    fn bucket(&mut self, bucket: &Bucket) -> &mut Self {
        let ends = RangeEnds { short: bucket.width != bucket.step, upper: bucket.upper };
        self.fact(Fact::BucketWidth(ends)).fact(Fact::BucketOrigin(RangeOrigin::of(bucket)))
    }

    fn date_format(&mut self, parts: &[DatePart]) -> &mut Self {
        let mut previous = DateUnit::Nothing;
        let mut fields = 0;
        for part in parts {
            if let DatePart::Text(text) = part {
                self.fact(Fact::DateGlue(Glue::of(text)));
                continue;
            }
            if let DatePart::Local(language, _, case) = part {
                self.language(*language);
                if let Some(case) = case {
                    self.fact(Fact::Case(*case));
                }
            }
            let (field, unit) = classify(part);
            self.fact(Fact::DatePart(field)).fact(Fact::DatePair((previous, unit)));
            previous = unit;
            fields += 1;
        }
        let padding = DatePadding {
            month: parts.contains(&DatePart::Month),
            month2: parts.contains(&DatePart::Month2),
            day: parts.contains(&DatePart::Day),
            day2: parts.contains(&DatePart::Day2),
        };
        self.fact(Fact::DateFields(UpTo(fields))).fact(Fact::DatePadding(padding))
    }

    fn moment(&mut self, moment: &Moment) -> &mut Self {
        match moment {
            Moment::ReadDate(_, k, layout) => self.ordinal(*k).fact(Fact::Layout(*layout)),
            Moment::RoundTime(_, rounding, step) => {
                self.fact(Fact::TimeStep(Seconds(*step))).fact(Fact::Rounding(*rounding))
            }
            Moment::StartOf(period, _) | Moment::EndOf(period, _) => self.fact(Fact::Period(*period)),
            Moment::FromNumber(epoch, _) => self.fact(Fact::Epoch(*epoch)),
            Moment::Add(.., interval) => self.fact(Fact::Interval(*interval)),
            Moment::InZone(_, offset) => self.offset((offset / 60).into()),
            Moment::Fixed(..) | Moment::AddWorkingDays(..) => self,
            Moment::Fiscal(_, month, named_by) => self.fact(Fact::FiscalYear((UpTo((*month).into()), *named_by))),
        }
    }

    fn list(&mut self, list: &List) -> &mut Self {
        match list {
            List::Cells | List::Columns(_) | List::Filter(..) | List::Map(..) => self,
            List::Matches(_, token) => self.fact(Fact::SecondToken(TokenKind::of(token))),
            List::Arrange(_, order) => self.fact(Fact::Order(*order)),
        }
    }

    fn test(&mut self, predicate: &Predicate) -> &mut Self {
        match predicate {
            Predicate::Not(_) | Predicate::And(..) | Predicate::Or(..) => self,
            Predicate::Blank(text) | Predicate::Contains(text, _) | Predicate::Equal(text, _) => self.subject(text),
            Predicate::Has(text, token, count) | Predicate::HasExactly(text, token, count) => {
                self.token(token).offset(*count as i32).subject(text)
            }
            Predicate::StartsWith(text, token) | Predicate::EndsWith(text, token) | Predicate::Is(text, token) => {
                self.token(token).subject(text)
            }
            Predicate::Less(a, b) => self.comparison(a, b),
            Predicate::Before(a, b) => {
                let is_fixed = matches!(**a, Moment::Fixed(..)) || matches!(**b, Moment::Fixed(..));
                self.fact(Fact::Subject(if is_fixed { Subject::Cell } else { Subject::TwoCells }))
            }
        }
    }

    fn subject(&mut self, text: &Expr) -> &mut Self {
        self.fact(Fact::Subject(match text {
            Expr::Cell(_) | Expr::Item => Subject::Cell,
            Expr::Case(..) => Subject::InAnyCase,
            _ => Subject::PartOfCell,
        }))
    }

    fn comparison(&mut self, a: &Number, b: &Number) -> &mut Self {
        let ((Number::Constant(threshold), number) | (number, Number::Constant(threshold))) = (a, b) else {
            return self.fact(Fact::Subject(Subject::TwoCells));
        };
        self.step(*threshold).fact(Fact::ConstantDigits(UpTo(significant_digits(*threshold))));
        self.fact(Fact::Side(if matches!(a, Number::Constant(_)) { Side::Left } else { Side::Right }));
        match number {
            Number::ReadNumber(text, ..) | Number::Amount(text, _) => self.subject(text),
            Number::Count(_) => self.fact(Fact::Subject(Subject::Length)),
            Number::Remainder(..) => self.fact(Fact::Subject(Subject::Remainder)),
            _ => self.fact(Fact::Subject(Subject::PartOfCell)),
        }
    }
}
