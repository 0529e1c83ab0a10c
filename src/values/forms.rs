//! The forms in which numbers and dates are read and written. These names are part of the saved text form of a
//! program: add to them, but never rename or remove one.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use strum::{VariantArray, VariantNames};

use super::decimal_text;
use crate::text::case::Case;
use crate::text::locale::Language;

/// Gives each type what the text form and deduction need of it.
macro_rules! saved {
    ($($item:item)*) => {
        $(#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)] #[serde(deny_unknown_fields)] $item)*
    };
}
pub(crate) use saved;

saved! {
    #[derive(Copy, VariantNames)]
    pub enum Side { Left, Right }

    /// A way to write a number other than in decimal digits.
    #[derive(Copy, VariantArray, VariantNames)]
    pub enum System {
        Binary, Octal, Hex, Roman, Ordinal, Words, OrdinalWords, Chinese, Japanese, Fraction, ImproperFraction, Stopwatch,
        ColumnLetters, Ipv4, CodePoint,
    }

    #[derive(Copy, VariantArray, VariantNames)]
    pub enum Aggregate { Sum, Least, Greatest, Mean, Median, Deviation }

    #[derive(Copy, VariantArray, VariantNames)]
    pub enum Function { SquareRoot, NaturalLog, CommonLog, Exponential }

    /// A number in the highest power of `base` that it reaches, with that power's suffix.
    pub struct Ladder {
        pub base: u16,
        /// From the power 0 up.
        pub suffixes: Vec<String>,
        pub format: NumberFormat,
        /// Whether a number below the base also gets the format's decimals.
        #[serde(default, skip_serializing_if = "is_default")]
        pub uniform: bool,
    }

    /// A number in several units at once, such as "2h 15m". It is given in the last of them.
    #[derive(Default)]
    #[serde(default)]
    pub struct CompoundFormat {
        /// The largest first.
        pub portions: Vec<Portion>,
        pub between: String,
        /// The decimals of the last portion.
        #[serde(skip_serializing_if = "is_default")]
        pub places: u8,
        /// Whether what is left over is dropped, rather than rounded.
        #[serde(skip_serializing_if = "is_default")]
        pub truncate: bool,
        #[serde(skip_serializing_if = "is_default")]
        pub zeros: Zeros,
        /// Written after a positive and after a negative number, in place of a minus.
        #[serde(skip_serializing_if = "is_default")]
        pub signs: Option<(String, String)>,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct Portion {
        /// How many of the last portion's unit it holds.
        pub size: u32,
        #[serde(skip_serializing_if = "is_default")]
        pub digits: u8,
        #[serde(skip_serializing_if = "is_default")]
        pub label: String,
        /// The label of exactly one, if it differs.
        #[serde(skip_serializing_if = "is_default")]
        pub singular: Option<String>,
    }

    /// Which portions are written although they are zero.
    #[derive(Copy, Default, VariantArray, VariantNames)]
    pub enum Zeros { #[default] Kept, NotLeading, Dropped }

    /// How numbers are written in the input.
    #[derive(Copy, VariantNames)]
    pub enum Notation { Point, Comma, AccountingPoint, AccountingComma, Unsigned }

    #[derive(Copy, VariantNames)]
    pub enum Operator { Plus, Minus, Times, Over, Least, Greatest, Power }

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
        /// So many significant digits, with the zeros among them or without those at the end.
        Significant(u8),
        UpToSignificant(u8),
    }

    #[derive(Copy, Default)]
    pub enum Grouping { #[default] Ungrouped, Thousands(char), Lakhs(char) }

    #[derive(Copy, Default, VariantNames)]
    pub enum Sign { #[default] Leading, Always, Brackets, Trailing }

    #[derive(Copy)]
    pub struct Exponent { pub mark: char, pub plus: bool, pub digits: u8 }

    /// What a number that stands for a date counts.
    #[derive(Copy, VariantNames)]
    pub enum Epoch { UnixSeconds, UnixMilliseconds, Serial1900, Serial1904, MonthNumber }

    #[derive(Copy, VariantArray, VariantNames)]
    pub enum Interval { Days, Hours, Minutes, Seconds, Weeks, Months, Years }

    /// How dates and times that are all digits are read, or which part of a date stands alone.
    #[derive(Copy, VariantNames)]
    pub enum Layout { MonthFirst, DayFirst, YearFirst, Clock, Serial, YearAndDay, YearAndQuarter, DayName, Yymmdd, Mmddyy, Ddmmyy }

    #[derive(Copy, VariantNames)]
    pub enum Period { WeekFromMonday, WeekFromSunday, Month, Quarter, Year }

    pub enum DatePart {
        Text(String),
        Year, Year2, Quarter, Month, Month2, MonthName(Spelling), Day, Day2, DayOrdinal, DayOfYear, Weekday(Spelling),
        Week, Week2, WeekYear, Hour, Hour2, Hour12, Hour12Padded, Minute, Minute2, Second, Second2, Millisecond,
        AmPm, AmPmLower, DayOfYear3, Offset, OffsetWithColon, Era, EraYear,
        /// A name in another language, as it is written there or in a case.
        Local(Language, LocalName, Option<Case>),
        /// The weekday's number, from 1.
        DayFromMonday, DayFromSunday,
        /// The week's number, where the first of January is in the first, and each later one begins on a Sunday.
        WeekFromSunday,
    }

    #[derive(Copy, VariantArray)]
    pub enum LocalName { FullMonth, GenitiveMonth, ShortMonth, UndottedMonth, FullWeekday, ShortWeekday }

    #[derive(Copy)]
    pub enum Spelling { Full, Short, FullUpper, ShortUpper, FullLower, ShortLower }

}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
