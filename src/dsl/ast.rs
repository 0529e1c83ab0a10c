//! The syntax tree. These names are the saved text form: add to them, but never rename or remove one.
//! `docs/language.md` gives the meaning of each, with an example.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use strum::{VariantArray, VariantNames};

use super::decimal_text;
use super::token::Token;

/// Gives every node what the text form and deduction need of it.
macro_rules! nodes {
    ($($node:item)*) => {
        $(#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)] #[serde(deny_unknown_fields)] $node)*
    };
}

nodes! {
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

    #[derive(Copy, VariantArray, VariantNames)]
    pub enum Case { Upper, Lower, Title, Words, Sentence, Headline, Name }

    #[derive(Copy, VariantNames)]
    pub enum Clean { Trim, Squeeze, KeepDigits, KeepLetters, KeepAlphanumeric, StripAccents, Normalize }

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
    }

    /// How numbers are written in the input.
    #[derive(Copy, VariantNames)]
    pub enum Notation { Point, Comma, AccountingPoint, AccountingComma, Unsigned }

    #[derive(Copy, VariantNames)]
    pub enum Operator { Plus, Minus, Times, Over }

    #[derive(Copy, VariantNames)]
    pub enum Rounding { Nearest, Down, Up, TowardZero, AwayFromZero }

    /// Ranges that begin at `origin` plus a multiple of `step`, and are shown as ending `width` later.
    #[derive(Copy)]
    pub struct Bucket {
        #[serde(with = "decimal_text")]
        pub step: Decimal,
        #[serde(with = "decimal_text")]
        pub origin: Decimal,
        #[serde(with = "decimal_text")]
        pub width: Decimal,
        /// Whether a value on a boundary belongs to the range below it.
        #[serde(default, skip_serializing_if = "is_default")]
        pub upper: bool,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct NumberFormat {
        /// The fewest digits before the point.
        #[serde(skip_serializing_if = "is_default")]
        pub digits: u8,
        #[serde(skip_serializing_if = "is_default")]
        pub decimals: Decimals,
        #[serde(skip_serializing_if = "is_default")]
        pub decimal_comma: bool,
        #[serde(skip_serializing_if = "is_default")]
        pub grouping: Grouping,
        #[serde(skip_serializing_if = "is_default")]
        pub sign: Sign,
        /// Written between the sign and the digits.
        #[serde(skip_serializing_if = "is_default")]
        pub currency: String,
        #[serde(skip_serializing_if = "is_default")]
        pub exponent: Option<Exponent>,
    }

    #[derive(Copy, Default)]
    pub enum Decimals {
        #[default]
        AsRead,
        /// The fewest and the most. Halves round away from zero.
        Places(u8, u8),
    }

    #[derive(Copy, Default)]
    pub enum Grouping { #[default] Ungrouped, Thousands(char), Lakhs(char) }

    #[derive(Copy, Default, VariantNames)]
    pub enum Sign { #[default] Leading, Always, Brackets, Trailing }

    #[derive(Copy)]
    pub struct Exponent { pub mark: char, pub plus: bool, pub digits: u8 }

    pub enum Moment {
        ReadDate(Box<Expr>, i32, Layout),
        /// To a multiple of so many seconds since midnight.
        RoundTime(Box<Moment>, Rounding, u32),
        StartOf(Period, Box<Moment>),
        EndOf(Period, Box<Moment>),
    }

    /// How dates and times that are all digits are read.
    #[derive(Copy, VariantNames)]
    pub enum Layout { MonthFirst, DayFirst, YearFirst, Clock, Serial }

    #[derive(Copy, VariantNames)]
    pub enum Period { WeekFromMonday, WeekFromSunday, Month, Quarter, Year }

    pub enum DatePart {
        Text(String),
        Year, Year2, Quarter, Month, Month2, MonthName(Spelling), Day, Day2, DayOrdinal, DayOfYear, Weekday(Spelling),
        Week, Week2, WeekYear, Hour, Hour2, Hour12, Hour12Padded, Minute, Minute2, Second, Second2, Millisecond,
        AmPm, AmPmLower,
    }

    #[derive(Copy)]
    pub enum Spelling { Full, Short, FullUpper, ShortUpper, FullLower, ShortLower }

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
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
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
