//! From an expression to its leftmost derivation, and to the facts that stand for its parameters.

use rust_decimal::Decimal;

use super::facts::{Fact, Facts};
use super::parameters::{
    DatePadding, DateUnit, Dress, Glue, Magnitude, RangeEnds, RangeOrigin, Seconds, Subject, TokenKind, classify,
};
use super::rules::Rule;
use super::values::{Amount, Signed, UpTo};
use crate::lang::{
    Bucket, Case, DatePart, Expr, Language, List, Moment, Number, NumberFormat, Position, Predicate, Side, Token,
};
use crate::values::number::significant_digits;

#[derive(Clone, Default)]
pub struct Walk {
    pub rules: Vec<Rule>,
    parameters: Facts,
    /// How many words of the examples the expression spells out.
    pub memorised: usize,
}

fn is_wordy(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

fn is_leaf(expr: &Expr) -> bool {
    matches!(expr, Expr::Cell(_) | Expr::Item)
}

impl Walk {
    pub fn of(expr: &Expr) -> Self {
        let mut walk = Self::default();
        walk.text(expr);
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

    fn text(&mut self, expr: &Expr) -> &mut Self {
        match expr {
            Expr::Cell(_) | Expr::Item => self.rule(Rule::Cell),
            Expr::ConstStr(text) => {
                self.rule(Rule::Literal).fact(Fact::Text(Glue::of(text))).spells(is_wordy(text).into())
            }
            Expr::Concat(pieces) => self.sequence(pieces),
            Expr::If(test, then, otherwise) => self.rule(Rule::Choose).test(test).text(then).text(otherwise),
            Expr::Optional(inner) => self.rule(Rule::Maybe).text(inner),
            Expr::SubStr(source, left, right) => self.rule(Rule::Slice).ends(left, right).text(source),
            Expr::Case(case, source) => self.rule(Rule::Case).fact(Fact::Case(*case)).text(source),
            Expr::Clean(clean, source) => self.rule(Rule::Clean).fact(Fact::Clean(*clean)).text(source),
            Expr::Replace(source, token, with) => {
                let words = usize::from(token.text().is_some_and(|text| text.is_wordy())) + usize::from(is_wordy(with));
                self.rule(Rule::Replace).token(token).separator(with).spells(words).text(source)
            }
            Expr::Without(source, unwanted) => self.rule(Rule::Without).text(source).text(unwanted),
            Expr::Pad(source, side, _, filler) => {
                self.rule(Rule::Pad).fact(Fact::Padding((*side, *filler == ' '))).text(source)
            }
            Expr::Take(source, side, count) => self.rule(Rule::Take).fact(Fact::Side(*side)).text(source).number(count),
            Expr::Drop(source, side, count) => self.rule(Rule::Drop).fact(Fact::Side(*side)).text(source).number(count),
            Expr::Number(number, format) => self.rule(Rule::Number).number_format(format).number(number),
            Expr::NumberRange(number, bucket, format, separator) => {
                self.rule(Rule::NumberRange).bucket(bucket).separator(separator).step(bucket.step);
                self.number_format(format).number(number)
            }
            Expr::Date(moment, parts) => self.rule(Rule::Date).date_format(parts).moment(moment),
            Expr::TimeRange(moment, bucket, parts, separator) => {
                let seconds = Seconds(u32::try_from(bucket.step.mantissa()).unwrap_or(0));
                self.rule(Rule::TimeRange).bucket(bucket).separator(separator).fact(Fact::TimeStep(seconds));
                self.date_format(parts).moment(moment)
            }
            Expr::Join(list, separator) => self.rule(Rule::Join).separator(separator).list(list),
            Expr::Nth(list, index) => self.rule(Rule::Nth).list(list).number(index),
            Expr::Lookup(key, table) => {
                self.rule(Rule::Lookup).fact(Fact::Entries(UpTo(table.len()))).spells(table.len()).text(key)
            }
            // These two stand only around a finished program.
            Expr::Except(rule, _) => self.text(rule),
            Expr::NoRule => self.rule(Rule::Literal),
            Expr::Extract(component, source) => self.rule(Rule::Extract).fact(Fact::Component(*component)).text(source),
            Expr::ValueOf(source, _) => self.rule(Rule::ValueOf).text(source),
            Expr::Group(source, side, size, separator) => {
                self.rule(Rule::Group).fact(Fact::Side(*side)).offset((*size).into()).separator(separator).text(source)
            }
            Expr::Mask(source, masked, first, last, _) => self
                .rule(Rule::Mask)
                .fact(Fact::Masked(*masked))
                .offset((*first).into())
                .ordinal((*last).into())
                .text(source),
            Expr::Shorten(source, limit, kept, _) => {
                self.rule(Rule::Shorten).step((*limit).into()).offset(i32::from(*limit) - i32::from(*kept)).text(source)
            }
            Expr::PadTo(source, side, width, filler) => {
                self.rule(Rule::PadTo).fact(Fact::Padding((*side, *filler == ' '))).text(source).number(width)
            }
            Expr::Script(source, _) => self.rule(Rule::Script).text(source),
            Expr::InEnglish(language, source) => self.rule(Rule::InEnglish).language(*language).text(source),
            Expr::Spell(number, system) => self.rule(Rule::Spell).fact(Fact::System(*system)).number(number),
            Expr::Abbreviate(number, ladder) => {
                self.rule(Rule::Abbreviate).fact(Fact::Ladder((ladder.base != 1000, ladder.uniform)));
                self.number_format(&ladder.format).number(number)
            }
            Expr::Compound(number, format) => {
                self.rule(Rule::Compound)
                    .fact(Fact::Portions((format.zeros, format.truncate)))
                    .separator(&format.between);
                self.fact(Fact::Digits(UpTo(format.portions.iter().map(|portion| usize::from(portion.digits)).sum())));
                self.fact(Fact::DateFields(UpTo(format.portions.len()))).number(number)
            }
        }
    }

    fn sequence(&mut self, pieces: &[Expr]) -> &mut Self {
        let only_joins = |piece: &Expr| is_leaf(piece) || matches!(piece, Expr::ConstStr(text) if !is_wordy(text));
        let Some((last, earlier)) = pieces.split_last().filter(|_| !pieces.iter().all(only_joins)) else {
            return self.rule(Rule::Joined);
        };
        for piece in earlier {
            self.rule(Rule::Then).text(piece);
        }
        self.text(last)
    }

    fn number(&mut self, number: &Number) -> &mut Self {
        match number {
            Number::Constant(value) => {
                self.rule(Rule::Constant).step(*value).fact(Fact::ConstantDigits(UpTo(significant_digits(*value))))
            }
            Number::ReadNumber(source, k, notation) => {
                self.rule(Rule::ReadNumber).ordinal(*k).fact(Fact::Notation(*notation)).text(source)
            }
            Number::Count(list) => self.rule(Rule::Count).list(list),
            Number::Arithmetic(a, operator, b) => {
                self.rule(Rule::Arithmetic).fact(Fact::Operator(*operator)).number(a).number(b)
            }
            Number::Abs(inner) => self.rule(Rule::Abs).number(inner),
            Number::Scale(inner, power) => self.rule(Rule::Scale).offset((*power).into()).number(inner),
            Number::Round(inner, rounding, step) => {
                self.rule(Rule::Round).fact(Fact::Rounding(*rounding)).step(*step).number(inner)
            }
            Number::ReadAs(source, k, system) => {
                self.rule(Rule::ReadAs).ordinal(*k).fact(Fact::System(*system)).text(source)
            }
            Number::Quantity(source, k, notation, unit) => {
                self.rule(Rule::Quantity).ordinal(*k).fact(Fact::Notation(*notation));
                self.fact(Fact::Dimension(unit.dimension())).text(source)
            }
            Number::Convert(inner, from, to) => {
                self.rule(Rule::Convert).fact(Fact::Unit(*from)).fact(Fact::Unit(*to)).number(inner)
            }
            Number::Total(aggregate, list, notation) => {
                self.rule(Rule::Total).fact(Fact::Aggregate(*aggregate)).fact(Fact::Notation(*notation)).list(list)
            }
            Number::Since(epoch, moment) => self.rule(Rule::Since).fact(Fact::Epoch(*epoch)).moment(moment),
            Number::Elapsed(start, end, interval) => {
                self.rule(Rule::Elapsed).fact(Fact::Interval(*interval)).moment(start).moment(end)
            }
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
            Moment::ReadDate(source, k, layout) => {
                self.rule(Rule::ReadDate).ordinal(*k).fact(Fact::Layout(*layout)).text(source)
            }
            Moment::RoundTime(inner, rounding, step) => {
                self.rule(Rule::RoundTime).fact(Fact::TimeStep(Seconds(*step)));
                self.fact(Fact::Rounding(*rounding)).moment(inner)
            }
            Moment::StartOf(period, inner) => self.rule(Rule::StartOf).fact(Fact::Period(*period)).moment(inner),
            Moment::EndOf(period, inner) => self.rule(Rule::EndOf).fact(Fact::Period(*period)).moment(inner),
            Moment::FromNumber(epoch, number) => self.rule(Rule::FromNumber).fact(Fact::Epoch(*epoch)).number(number),
            Moment::Add(inner, count, interval) => {
                self.rule(Rule::Add).fact(Fact::Interval(*interval)).moment(inner).number(count)
            }
            Moment::InZone(inner, offset) => self.rule(Rule::InZone).offset((offset / 60).into()).moment(inner),
            Moment::Fixed(..) => self.rule(Rule::Fixed),
        }
    }

    fn list(&mut self, list: &List) -> &mut Self {
        match list {
            List::Cells => self.rule(Rule::Cells),
            List::Matches(source, token) => {
                self.rule(Rule::Matches).fact(Fact::SecondToken(TokenKind::of(token))).text(source)
            }
            List::Filter(inner, test) => self.rule(Rule::Filter).list(inner).test(test),
            List::Map(inner, body) => self.rule(Rule::Map).list(inner).text(body),
            List::Arrange(inner, order) => self.rule(Rule::Arrange).fact(Fact::Order(*order)).list(inner),
        }
    }

    pub fn test(&mut self, predicate: &Predicate) -> &mut Self {
        match predicate {
            Predicate::Blank(text) => self.rule(Rule::Blank).subject(text),
            Predicate::Has(text, token, count) => self.rule(Rule::Has).token(token).offset(*count as i32).subject(text),
            Predicate::HasExactly(text, token, count) => {
                self.rule(Rule::HasExactly).token(token).offset(*count as i32).subject(text)
            }
            Predicate::StartsWith(text, token) => self.rule(Rule::StartsWith).token(token).subject(text),
            Predicate::EndsWith(text, token) => self.rule(Rule::EndsWith).token(token).subject(text),
            Predicate::Is(text, token) => self.rule(Rule::Is).token(token).subject(text),
            Predicate::Contains(text, _) => self.rule(Rule::Contains).subject(text),
            Predicate::Equal(text, _) => self.rule(Rule::Equal).subject(text),
            Predicate::Less(a, b) => self.rule(Rule::Less).comparison(a, b),
            Predicate::Before(a, b) => {
                let is_fixed = matches!(**a, Moment::Fixed(..)) || matches!(**b, Moment::Fixed(..));
                self.rule(Rule::Before).fact(Fact::Subject(if is_fixed { Subject::Cell } else { Subject::TwoCells }))
            }
            Predicate::Not(inner) => self.rule(Rule::Not).test(inner),
            Predicate::And(a, b) => self.rule(Rule::And).test(a).test(b),
            Predicate::Or(a, b) => self.rule(Rule::Or).test(a).test(b),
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
            Number::ReadNumber(text, ..) => self.subject(text),
            Number::Count(_) => self.fact(Fact::Subject(Subject::Length)),
            _ => self.fact(Fact::Subject(Subject::PartOfCell)),
        }
    }
}
