//! The syntax tree. These names are the saved text form: add to them, but never rename or remove one.
//! `docs/language.md` gives the meaning of each, with an example, and `declare.rs` the notation used here.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use strum::{VariantArray, VariantNames};

use super::declare::{fields, operators};
use super::exact_rows::ExactRows;
use super::leaf::{NumberLeaf, OwnFact, TextLeaf};
use super::token::Token;
use crate::text::case::Case;
use crate::text::locale::Language;
use crate::values::address::Component;
use crate::values::decimal_text;
use crate::values::forms::*;
use crate::values::units::Unit;

/// The most words of a phrase that `Reword` looks for. Saved programs depend on it.
pub const PHRASE_WORDS: usize = 3;

operators! {
    /// Something that gives text, or is undefined for a row.
    Text: Expr {
        ConstStr(text: String) as Literal,
        Cell(column: u16),
        /// Inside `Map` and `Filter`, the item at hand.
        Item,
        Concat(pieces: Vec<Expr>) as Then,
        SubStr(source: Box<Expr>, left: Position, right: Position) as Slice,
        Replace(source: Box<Expr>, token: Token, with: String),
        /// The first text with every occurrence of the second removed.
        Without(source: Box<Expr>, unwanted: Box<Expr>),
        PadTo(source: Box<Expr>, side: Side, width: Number, filler: char),
        Take(source: Box<Expr>, side: Side, count: Number),
        Drop(source: Box<Expr>, side: Side, count: Number),
        Number(number: Number, format: NumberFormat),
        Date(moment: Moment, parts: Vec<DatePart>),
        TimeRange(moment: Moment, bucket: Bucket, parts: Vec<DatePart>, between: String),
        Join(list: List, between: String),
        Nth(list: List, index: Number),
        Lookup(key: Box<Expr>, table: BTreeMap<String, String>),
        If(test: Predicate, then: Box<Expr>, otherwise: Box<Expr>) as Choose,
        Optional(inner: Box<Expr>) as Maybe,
        /// A rule, but for some exact rows that have outputs of their own.
        Except(rule: Box<Expr>, rows: ExactRows),
        /// Undefined for every row.
        NoRule,
    }

    text leaves {
        Case(case: Case, [text]) => Recasing,
        Clean(clean: Clean, [text]) => Cleaning,
        Pad([text], side: Side, width: u16, filler: char) => Padding,
        Extract(component: Component, [text]) => Extraction,
        /// The value of a key in JSON, or among pairs such as `key: value` and `key=value`.
        ValueOf([text], key: String) => KeyedValue,
        /// So many characters at a time, counted from one side, with a separator between them.
        Group([text], side: Side, size: u16, between: String) => InGroups,
        /// Hides all but so many of the first and so many of the last.
        Mask([text], masked: Masked, first: u16, last: u16, cover: char) => Masking,
        /// A text over the limit is cut to so many characters, and given an ending.
        Shorten([text], limit: u16, kept: u16, ending: String) => Shortening,
        /// With the digits of the script whose zero this is.
        Script([text], zero: char) => InScript,
        /// With the words of its dates in English.
        InEnglish(language: Language, [text]) => Translation,
        /// Without a match of the token at one end, if it has one there.
        Strip([text], side: Side, token: Token) => Stripping,
        /// With each word or phrase that the table has replaced by its entry.
        Reword([text], table: BTreeMap<String, String>) => Rewording,
        /// With each range such as "J20-J23" as all its members, and a separator between them.
        Expand([text], between: String) => Expansion,
    }

    number leaves {
        NumberRange([number], bucket: Bucket, format: NumberFormat, between: String) => InRange,
        Spell([number], system: System) => InSystem,
        Abbreviate([number], ladder: Ladder) => Abbreviation,
        Compound([number], format: CompoundFormat) => InPortions,
    }

    #[allow(clippy::enum_variant_names)] // `ReadNumber` stands alone in a program text.
    Number: Number {
        Constant(#[serde(with = "decimal_text")] value: Decimal),
        ReadNumber(source: Box<Expr>, ordinal: i32, notation: Notation),
        Count(list: Box<List>),
        Arithmetic(first: Box<Number>, operator: Operator, second: Box<Number>),
        Abs(number: Box<Number>),
        /// Times ten to this power.
        Scale(number: Box<Number>, power: i8),
        Round(number: Box<Number>, rounding: Rounding, #[serde(with = "decimal_text")] step: Decimal),
        ReadAs(source: Box<Expr>, ordinal: i32, system: System),
        /// A number with its units, such as "5 ft 11 in", in another unit.
        Quantity(source: Box<Expr>, ordinal: i32, notation: Notation, unit: Unit),
        Convert(number: Box<Number>, from: Unit, to: Unit),
        /// Of all the numbers in all the items.
        Total(aggregate: Aggregate, list: Box<List>, notation: Notation),
        Since(epoch: Epoch, moment: Box<Moment>),
        Elapsed(from: Box<Moment>, to: Box<Moment>, interval: Interval),
        /// What is left after division. It has the divisor's sign.
        Remainder(number: Box<Number>, divisor: Box<Number>),
        /// Of a text that holds an amount and nothing else. That of "12%" is 0.12, and that of "(5)" is -5.
        Amount(source: Box<Expr>, notation: Notation),
        /// Of those items that are amounts.
        OfAmounts(aggregate: Aggregate, list: Box<List>, notation: Notation),
        /// The first, or the second where that is undefined.
        Otherwise(number: Box<Number>, fallback: Box<Number>),
        Function(function: Function, number: Box<Number>),
        /// From Monday to Friday, with both ends, and without the dates that stand in a text.
        WorkingDays(from: Box<Moment>, to: Box<Moment>, holidays: Box<Expr>),
    }

    Moment: Moment {
        ReadDate(source: Box<Expr>, ordinal: i32, layout: Layout),
        /// To a multiple of so many seconds since midnight.
        RoundTime(moment: Box<Moment>, rounding: Rounding, seconds: u32),
        StartOf(period: Period, moment: Box<Moment>),
        EndOf(period: Period, moment: Box<Moment>),
        FromNumber(epoch: Epoch, number: Box<Number>),
        Add(moment: Box<Moment>, count: Box<Number>, interval: Interval),
        /// The same instant, at so many minutes east of UTC.
        InZone(moment: Box<Moment>, minutes: i16),
        Fixed(year: i16, month: u8, day: u8),
        /// The month of the fiscal year that begins in this month, in the year that its start (left) or its end is in.
        Fiscal(moment: Box<Moment>, first_month: u8, named_by: Side),
        AddWorkingDays(moment: Box<Moment>, count: Box<Number>, holidays: Box<Expr>),
    }

    List: List {
        Cells,
        /// The cells of these columns.
        Columns(columns: Vec<u16>),
        Matches(source: Box<Expr>, token: Token),
        Filter(list: Box<List>, test: Predicate),
        /// Items on which the body is undefined are dropped.
        Map(list: Box<List>, body: Box<Expr>),
        Arrange(list: Box<List>, order: Order),
    }

    /// False where something in it is undefined.
    Test: Predicate {
        Blank(source: Box<Expr>),
        /// At least so many matches.
        Has(source: Box<Expr>, token: Token, count: u32),
        HasExactly(source: Box<Expr>, token: Token, count: u32),
        StartsWith(source: Box<Expr>, token: Token),
        EndsWith(source: Box<Expr>, token: Token),
        Is(source: Box<Expr>, token: Token),
        Contains(whole: Box<Expr>, part: Box<Expr>),
        Less(first: Box<Number>, second: Box<Number>),
        Equal(first: Box<Expr>, second: Box<Expr>),
        Not(test: Box<Predicate>),
        And(first: Box<Predicate>, second: Box<Predicate>),
        Or(first: Box<Predicate>, second: Box<Predicate>),
        Before(first: Box<Moment>, second: Box<Moment>),
    }
}

fields! {
    nodes: Expr as Text, Number as Number, Moment as Moment, List as List, Predicate as Test;
    parameters: u8, u16, u32, i8, i16, i32, char, String, Decimal, BTreeMap<String, String>, ExactRows, Position, Token,
        Side, Order, NumberFormat, Notation, Operator, Rounding, System, Unit, Aggregate, Bucket, Vec<DatePart>, Vec<u16>,
        Epoch, Interval, Layout, Period, Case, Clean, Component, Masked, Language, Ladder, CompoundFormat, Function;
}

saved! {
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
        SplitWords, CamelCase, PascalCase, SnakeCase, KebabCase, Slug, Base64Encode, Base64Decode, Unescape,
    }

    /// The characters that a mask counts and hides.
    #[derive(Copy, VariantNames)]
    pub enum Masked { Everything, LettersAndDigits }

    #[derive(Copy, VariantNames)]
    pub enum Order { Reversed, Sorted, Distinct, Natural }
}
