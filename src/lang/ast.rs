//! The syntax tree. These names are the saved text form: add to them, but never rename or remove one.
//! `docs/language.md` gives the meaning of each, with an example.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use strum::VariantNames;

use super::exact_rows::ExactRows;
use super::token::Token;
use crate::text::case::Case;
use crate::text::locale::Language;
use crate::values::address::Component;
use crate::values::decimal_text;
use crate::values::forms::*;
use crate::values::units::Unit;

saved! {
    /// Something that gives text, or is undefined for a row.
    pub enum Expr {
        ConstStr(String),
        Cell(u16),
        /// Inside `Map` and `Filter`, the item at hand.
        Item,
        Concat(Vec<Expr>),
        SubStr(Box<Expr>, Position, Position),
        Case(Case, Box<Expr>),
        Clean(Clean, Box<Expr>),
        Replace(Box<Expr>, Token, String),
        /// The first text with every occurrence of the second removed.
        Without(Box<Expr>, Box<Expr>),
        Pad(Box<Expr>, Side, u16, char),
        Take(Box<Expr>, Side, Number),
        Drop(Box<Expr>, Side, Number),
        Number(Number, NumberFormat),
        NumberRange(Number, Bucket, NumberFormat, String),
        Date(Moment, Vec<DatePart>),
        TimeRange(Moment, Bucket, Vec<DatePart>, String),
        Join(List, String),
        Nth(List, Number),
        Lookup(Box<Expr>, BTreeMap<String, String>),
        If(Predicate, Box<Expr>, Box<Expr>),
        Optional(Box<Expr>),
        Extract(Component, Box<Expr>),
        /// The value of a key in JSON, or among pairs such as `key: value` and `key=value`.
        ValueOf(Box<Expr>, String),
        /// So many characters at a time, counted from one side, with a separator between them.
        Group(Box<Expr>, Side, u16, String),
        /// Hides all but so many of the first and so many of the last.
        Mask(Box<Expr>, Masked, u16, u16, char),
        /// A text over the first width is cut to the second, and given an ending.
        Shorten(Box<Expr>, u16, u16, String),
        PadTo(Box<Expr>, Side, Number, char),
        /// With the digits of the script whose zero this is.
        Script(Box<Expr>, char),
        /// With the words of its dates in English.
        InEnglish(Language, Box<Expr>),
        Spell(Number, System),
        Abbreviate(Number, Ladder),
        Compound(Number, CompoundFormat),
        /// A rule, but for some exact rows that have outputs of their own.
        Except(Box<Expr>, ExactRows),
        /// Undefined for every row.
        NoRule,
    }

    /// A place between two grapheme clusters. Counts start at 1, and negative ones count from the end.
    pub enum Position {
        ConstPos(i32),
        Start(Token, i32),
        End(Token, i32),
        /// Where a match of the first token ends and one of the second starts.
        Between(Token, Token, i32),
        /// For a right end: the first start, or end, of a match after the left end.
        NextStart(Token),
        NextEnd(Token),
        /// For a right end: so many characters after the left end.
        Length(u32),
        Shift(Box<Position>, i32),
        /// Or else, the text's start for a left end and its end for a right one.
        OrEdge(Box<Position>),
        /// Moved inwards past any spaces.
        Trimmed(Box<Position>),
    }

    #[derive(Copy, VariantNames)]
    pub enum Clean {
        Trim, Squeeze, KeepDigits, KeepLetters, KeepAlphanumeric, StripAccents, Normalize,
        SpellUmlauts, TurkishUpper, TurkishLower, TurkishTitle, SwapCase, Reverse,
        PercentEncode, PercentDecode, FormEncode, FormDecode, EncodeUrl, HtmlEscape, HtmlUnescape, StripTags,
        SplitWords, CamelCase, PascalCase, SnakeCase, KebabCase, Slug,
    }

    /// The characters that a mask counts and hides.
    #[derive(Copy, VariantNames)]
    pub enum Masked { Everything, LettersAndDigits }

    #[derive(Copy, VariantNames)]
    pub enum Side { Left, Right }

    #[allow(clippy::enum_variant_names)] // `ReadNumber` stands alone in a program text.
    pub enum Number {
        Constant(#[serde(with = "decimal_text")] Decimal),
        ReadNumber(Box<Expr>, i32, Notation),
        Count(Box<List>),
        Arithmetic(Box<Number>, Operator, Box<Number>),
        Abs(Box<Number>),
        /// Times ten to this power.
        Scale(Box<Number>, i8),
        Round(Box<Number>, Rounding, #[serde(with = "decimal_text")] Decimal),
        ReadAs(Box<Expr>, i32, System),
        /// A number with its units, such as "5 ft 11 in", in another unit.
        Quantity(Box<Expr>, i32, Notation, Unit),
        /// From the first unit to the second.
        Convert(Box<Number>, Unit, Unit),
        /// Of all the numbers in all the items.
        Total(Aggregate, Box<List>, Notation),
        Since(Epoch, Box<Moment>),
        /// From the first to the second.
        Elapsed(Box<Moment>, Box<Moment>, Interval),
    }

    pub enum Moment {
        ReadDate(Box<Expr>, i32, Layout),
        /// To a multiple of so many seconds since midnight.
        RoundTime(Box<Moment>, Rounding, u32),
        StartOf(Period, Box<Moment>),
        EndOf(Period, Box<Moment>),
        FromNumber(Epoch, Box<Number>),
        Add(Box<Moment>, Box<Number>, Interval),
        /// The same instant, at so many minutes east of UTC.
        InZone(Box<Moment>, i16),
        /// A year, a month and a day.
        Fixed(i16, u8, u8),
    }

    pub enum List {
        Cells,
        Matches(Box<Expr>, Token),
        Filter(Box<List>, Predicate),
        /// Items on which the expression is undefined are dropped.
        Map(Box<List>, Box<Expr>),
        Arrange(Box<List>, Order),
    }

    #[derive(Copy, VariantNames)]
    pub enum Order { Reversed, Sorted, Distinct }

    /// False where something in it is undefined.
    pub enum Predicate {
        Blank(Box<Expr>),
        /// At least so many matches.
        Has(Box<Expr>, Token, u32),
        HasExactly(Box<Expr>, Token, u32),
        StartsWith(Box<Expr>, Token),
        EndsWith(Box<Expr>, Token),
        Is(Box<Expr>, Token),
        Contains(Box<Expr>, Box<Expr>),
        Less(Box<Number>, Box<Number>),
        Equal(Box<Expr>, Box<Expr>),
        Not(Box<Predicate>),
        And(Box<Predicate>, Box<Predicate>),
        Or(Box<Predicate>, Box<Predicate>),
        Before(Box<Moment>, Box<Moment>),
    }
}

impl Expr {
    /// The pieces one after another, without a `Concat` of one.
    pub fn concat(mut pieces: Vec<Expr>) -> Expr {
        match pieces.len() {
            0 => Expr::ConstStr(String::new()),
            1 => pieces.remove(0),
            _ => Expr::Concat(pieces),
        }
    }

    /// The reverse of `concat`.
    pub fn pieces(&self) -> &[Expr] {
        match self {
            Expr::Concat(pieces) => pieces,
            single => std::slice::from_ref(single),
        }
    }

    pub fn boxed(&self) -> Box<Expr> {
        Box::new(self.clone())
    }

    pub fn in_case(self, case: Option<Case>) -> Expr {
        match case {
            Some(case) => Expr::Case(case, Box::new(self)),
            None => self,
        }
    }

    pub fn cleaned(self, clean: Clean) -> Expr {
        Expr::Clean(clean, Box::new(self))
    }

    pub fn replaced(self, token: Token, with: &str) -> Expr {
        Expr::Replace(Box::new(self), token, with.to_owned())
    }

    pub fn between(self, left: Position, right: Position) -> Expr {
        Expr::SubStr(Box::new(self), left, right)
    }

    /// The `k`th match of `token`.
    pub fn pick(self, token: Token, k: i32) -> Expr {
        self.between(Position::Start(token.clone(), k), Position::End(token, k))
    }

    pub fn slice(self, from: i32, to: i32) -> Expr {
        self.between(Position::ConstPos(from), Position::ConstPos(to))
    }
}

impl Number {
    pub fn with(self, operator: Operator, other: Number) -> Number {
        Number::Arithmetic(Box::new(self), operator, Box::new(other))
    }

    pub fn less_than(self, other: Number) -> Predicate {
        Predicate::Less(Box::new(self), Box::new(other))
    }
}

impl Predicate {
    pub fn and(self, other: Predicate) -> Predicate {
        Predicate::And(Box::new(self), Box::new(other))
    }

    pub fn or(self, other: Predicate) -> Predicate {
        Predicate::Or(Box::new(self), Box::new(other))
    }

    pub fn choose(self, then: Expr, otherwise: Expr) -> Expr {
        Expr::If(self, Box::new(then), Box::new(otherwise))
    }

    pub fn negated(self) -> Predicate {
        match self {
            Predicate::Not(inner) => *inner,
            other => Predicate::Not(Box::new(other)),
        }
    }
}
