//! The values that stand for an operator's parameters. What is open-ended is told by its kind.

use rust_decimal::Decimal;
use strum::VariantNames;

use super::values::{Value, flags, named};
use crate::lang::{
    Aggregate, Bucket, Case, Class, DatePart, Decimals, Epoch, Function, Grouping, Interval, Layout, LocalName,
    Notation, Operator, Order, Period, Rounding, Side, Sign, Spelling, System, Token,
};
use crate::text::keys::{ALPHANUMERIC, DIGIT, LETTER, kind};
use crate::values::date_format::TIME_STEPS;
use crate::values::units::{Dimension, Unit};

named!(Case, Class, Layout, Notation, Operator, Order, Period, Rounding, Side, Sign);
named!(Aggregate, Dimension, Epoch, Function, Interval, System, Unit);

/// A token: its class, or else its kind.
#[derive(Clone, Copy)]
pub enum TokenKind {
    Class(Class),
    Other(OtherToken),
}

#[derive(Clone, Copy, VariantNames)]
pub enum OtherToken {
    WordyLiteral,
    OneMark,
    SeveralMarks,
    Keyword,
    Field,
    WordWith,
    UpToThreeDigits,
    MoreDigits,
    Followed,
    OneOf,
    ExactShape,
    LooseShape,
    AnyOf,
}

impl TokenKind {
    pub fn of(token: &Token) -> Self {
        Self::Other(match token {
            Token::Any(class) => return Self::Class(*class),
            Token::Literal(text) if text.is_wordy() => OtherToken::WordyLiteral,
            Token::Literal(text) if text.keys().len() == 1 => OtherToken::OneMark,
            Token::Literal(_) => OtherToken::SeveralMarks,
            Token::Keyword(_) => OtherToken::Keyword,
            Token::Field(_) => OtherToken::Field,
            Token::WordWith(_) => OtherToken::WordWith,
            Token::DigitsOf(..=3) => OtherToken::UpToThreeDigits,
            Token::DigitsOf(_) => OtherToken::MoreDigits,
            Token::Followed(..) => OtherToken::Followed,
            Token::AnyOf(_) => OtherToken::AnyOf,
            Token::OneOf(_) => OtherToken::OneOf,
            Token::Shape(pattern) if pattern.keys().contains(&b'+') => OtherToken::LooseShape,
            Token::Shape(_) => OtherToken::ExactShape,
        })
    }
}

impl Value for TokenKind {
    const COUNT: usize = Class::COUNT + OtherToken::COUNT;
    fn name(index: usize) -> String {
        index.checked_sub(Class::COUNT).map_or_else(|| Class::name(index), OtherToken::name)
    }
    fn index(self) -> usize {
        match self {
            Self::Class(class) => class.index(),
            Self::Other(other) => Class::COUNT + other.index(),
        }
    }
}

/// A constant: a usual mark by what it is, and any other by its kind.
#[derive(Clone, Copy)]
pub enum Glue {
    Nothing,
    /// A place in `MARKS`.
    Mark(usize),
    Other(OtherGlue),
}

const MARKS: &[u8] = b" ,.-_/:;@()|=\\'\"[]#+";

#[derive(Clone, Copy, VariantNames)]
pub enum OtherGlue {
    Symbol,
    Letter,
    Digit,
    CommaSpace,
    StopSpace,
    WithDigits,
    Symbols,
    ShortWord,
    LongWord,
    Mixed,
    Letters,
}

impl Glue {
    pub fn of_key(key: Option<&u8>) -> Self {
        let Some(&key) = key else { return Self::Nothing };
        match MARKS.iter().position(|&mark| mark == key) {
            Some(place) => Self::Mark(place),
            None if kind(key) == DIGIT => Self::Other(OtherGlue::Digit),
            None if kind(key) & ALPHANUMERIC != 0 => Self::Other(OtherGlue::Letter),
            None => Self::Other(OtherGlue::Symbol),
        }
    }

    pub fn of(text: &str) -> Self {
        let has = |kinds: u8| text.bytes().any(|byte| kind(byte) & kinds != 0);
        let small = text.bytes().all(|byte| byte.is_ascii_lowercase());
        Self::Other(match text {
            _ if text.len() <= 1 => return Self::of_key(text.as_bytes().first()),
            ", " => OtherGlue::CommaSpace,
            ". " => OtherGlue::StopSpace,
            _ if has(DIGIT) => OtherGlue::WithDigits,
            _ if !has(LETTER) => OtherGlue::Symbols,
            _ if small && text.len() <= 3 => OtherGlue::ShortWord,
            _ if small => OtherGlue::LongWord,
            _ if text.bytes().all(|byte| byte.is_ascii_alphabetic()) => OtherGlue::Letters,
            _ => OtherGlue::Mixed,
        })
    }
}

impl Value for Glue {
    const COUNT: usize = 1 + MARKS.len() + OtherGlue::COUNT;
    fn name(index: usize) -> String {
        match index.checked_sub(1) {
            None => "Nothing".to_owned(),
            Some(mark) if mark < MARKS.len() => char::from(MARKS[mark]).to_string(),
            Some(other) => OtherGlue::name(other - MARKS.len()),
        }
    }
    fn index(self) -> usize {
        match self {
            Self::Nothing => 0,
            Self::Mark(place) => 1 + place,
            Self::Other(other) => 1 + MARKS.len() + other.index(),
        }
    }
}

/// A constant number, by its leading digits and its power of ten.
#[derive(Clone, Copy)]
pub struct Magnitude(pub Decimal);

impl Magnitude {
    const LEADS: [u128; 4] = [1, 2, 5, 25];
    const LOWEST_POWER: i32 = -2;
    const POWERS: usize = 7;
}

impl Value for Magnitude {
    const COUNT: usize = (Self::LEADS.len() + 1) * Self::POWERS + 1;
    fn name(index: usize) -> String {
        let power = (index % Self::POWERS) as i32 + Self::LOWEST_POWER;
        match Self::LEADS.get(index / Self::POWERS) {
            Some(lead) => format!("{lead}e{power}"),
            None if index + 1 < Self::COUNT => format!("Ne{power}"),
            None => "0".to_owned(),
        }
    }
    fn index(self) -> usize {
        let mut digits = self.0.mantissa().unsigned_abs();
        if digits == 0 {
            return Self::COUNT - 1;
        }
        let mut power = -(self.0.scale() as i32);
        while digits.is_multiple_of(10) {
            digits /= 10;
            power += 1;
        }
        let lead = Self::LEADS.iter().position(|&lead| lead == digits).unwrap_or(Self::LEADS.len());
        lead * Self::POWERS + (power - Self::LOWEST_POWER).clamp(0, Self::POWERS as i32 - 1) as usize
    }
}

/// A length of time in seconds: one of the usual steps, or another.
#[derive(Clone, Copy)]
pub struct Seconds(pub u32);

impl Value for Seconds {
    const COUNT: usize = TIME_STEPS.len() + 1;
    fn name(index: usize) -> String {
        TIME_STEPS.get(index).map_or("other".to_owned(), u32::to_string)
    }
    fn index(self) -> usize {
        TIME_STEPS.iter().position(|&step| step == self.0).unwrap_or(TIME_STEPS.len())
    }
}

impl Value for Decimals {
    const COUNT: usize = 22;
    fn name(index: usize) -> String {
        match index {
            0 => "AsRead".to_owned(),
            1..7 => format!("exactly {}", index - 1),
            7..10 => format!("at least {}", index - 7),
            10..15 => format!("up to {}", index - 10),
            15..20 => format!("some, up to {}", index - 15),
            20 => "Significant".to_owned(),
            _ => "UpToSignificant".to_owned(),
        }
    }
    fn index(self) -> usize {
        usize::from(match self {
            Self::AsRead => 0,
            Self::Places(fewest, most) if fewest == most => 1 + most.min(5),
            Self::Places(fewest, 21..) => 7 + fewest.min(2),
            Self::Places(0, most) => 10 + most.min(4),
            Self::Places(_, most) => 15 + most.min(4),
            Self::Significant(_) => 20,
            Self::UpToSignificant(_) => 21,
        })
    }
}

impl Value for Grouping {
    const COUNT: usize = 3;
    fn name(index: usize) -> String {
        ["Ungrouped", "Thousands", "Lakhs"][index].to_owned()
    }
    fn index(self) -> usize {
        match self {
            Self::Ungrouped => 0,
            Self::Thousands(_) => 1,
            Self::Lakhs(_) => 2,
        }
    }
}

flags! {
    /// What a number is written with.
    Dress { currency, exponent }
}

flags! {
    /// Whether a range is shown as ending short of the next, and whether it owns its upper end.
    RangeEnds { short, upper }
}

/// Where ranges begin.
#[derive(Clone, Copy, VariantNames)]
pub enum RangeOrigin {
    Zero,
    AfterTheGap,
    HalfAStep,
    Elsewhere,
}

impl RangeOrigin {
    pub fn of(bucket: &Bucket) -> Self {
        match bucket.origin {
            origin if origin.is_zero() => Self::Zero,
            origin if Some(origin) == bucket.step.checked_sub(bucket.width) => Self::AfterTheGap,
            origin if origin == bucket.step / Decimal::TWO => Self::HalfAStep,
            _ => Self::Elsewhere,
        }
    }
}

/// A part of a written date, whatever its case.
#[derive(Clone, Copy, VariantNames)]
pub enum DateField {
    Text,
    Year,
    Year2,
    WeekYear,
    Month,
    Month2,
    MonthName,
    ShortMonthName,
    Day,
    Day2,
    DayOrdinal,
    Weekday,
    ShortWeekday,
    Quarter,
    DayOfYear,
    Week,
    Week2,
    Hour,
    Hour2,
    Hour12,
    Hour12Padded,
    Minute,
    Minute2,
    Second,
    Second2,
    Millisecond,
    AmPm,
    DayOfYear3,
    Offset,
    Era,
    GenitiveMonthName,
    UndottedMonthName,
    WeekdayNumber,
}

/// What a part of a date tells. A layout tells each at most once.
#[derive(Clone, Copy, PartialEq, Eq, VariantNames)]
pub enum DateUnit {
    Nothing,
    Year,
    Month,
    Day,
    Weekday,
    PartOfYear,
    Hour,
    Minute,
    Second,
    HalfOfDay,
    Millisecond,
    Zone,
    Era,
}

pub fn classify(part: &DatePart) -> (DateField, DateUnit) {
    use DateField as Field;
    use DateUnit as Unit;
    use Spelling::{Short, ShortLower, ShortUpper};
    match part {
        DatePart::Text(_) => (Field::Text, Unit::Nothing),
        DatePart::Year => (Field::Year, Unit::Year),
        DatePart::Year2 => (Field::Year2, Unit::Year),
        DatePart::WeekYear => (Field::WeekYear, Unit::Year),
        DatePart::Month => (Field::Month, Unit::Month),
        DatePart::Month2 => (Field::Month2, Unit::Month),
        DatePart::MonthName(Short | ShortUpper | ShortLower) => (Field::ShortMonthName, Unit::Month),
        DatePart::MonthName(_) => (Field::MonthName, Unit::Month),
        DatePart::Day => (Field::Day, Unit::Day),
        DatePart::Day2 => (Field::Day2, Unit::Day),
        DatePart::DayOrdinal => (Field::DayOrdinal, Unit::Day),
        DatePart::Weekday(Short | ShortUpper | ShortLower) => (Field::ShortWeekday, Unit::Weekday),
        DatePart::Weekday(_) => (Field::Weekday, Unit::Weekday),
        DatePart::DayFromMonday | DatePart::DayFromSunday => (Field::WeekdayNumber, Unit::Weekday),
        DatePart::Quarter => (Field::Quarter, Unit::PartOfYear),
        DatePart::DayOfYear => (Field::DayOfYear, Unit::PartOfYear),
        DatePart::Week | DatePart::WeekFromSunday => (Field::Week, Unit::PartOfYear),
        DatePart::Week2 => (Field::Week2, Unit::PartOfYear),
        DatePart::Hour => (Field::Hour, Unit::Hour),
        DatePart::Hour2 => (Field::Hour2, Unit::Hour),
        DatePart::Hour12 => (Field::Hour12, Unit::Hour),
        DatePart::Hour12Padded => (Field::Hour12Padded, Unit::Hour),
        DatePart::Minute => (Field::Minute, Unit::Minute),
        DatePart::Minute2 => (Field::Minute2, Unit::Minute),
        DatePart::Second => (Field::Second, Unit::Second),
        DatePart::Second2 => (Field::Second2, Unit::Second),
        DatePart::Millisecond => (Field::Millisecond, Unit::Millisecond),
        DatePart::AmPm | DatePart::AmPmLower => (Field::AmPm, Unit::HalfOfDay),
        DatePart::DayOfYear3 => (Field::DayOfYear3, Unit::PartOfYear),
        DatePart::Offset | DatePart::OffsetWithColon => (Field::Offset, Unit::Zone),
        DatePart::Era => (Field::Era, Unit::Era),
        DatePart::EraYear => (Field::Era, Unit::Year),
        DatePart::Local(_, LocalName::FullMonth, _) => (Field::MonthName, Unit::Month),
        DatePart::Local(_, LocalName::GenitiveMonth, _) => (Field::GenitiveMonthName, Unit::Month),
        DatePart::Local(_, LocalName::ShortMonth, _) => (Field::ShortMonthName, Unit::Month),
        DatePart::Local(_, LocalName::UndottedMonth, _) => (Field::UndottedMonthName, Unit::Month),
        DatePart::Local(_, LocalName::FullWeekday, _) => (Field::Weekday, Unit::Weekday),
        DatePart::Local(_, LocalName::ShortWeekday, _) => (Field::ShortWeekday, Unit::Weekday),
    }
}

flags! {
    /// Which of a layout's month and day are written with a leading zero, and which without.
    DatePadding { month, month2, day, day2 }
}

/// What a test looks at, or what a comparison sets against each other.
#[derive(Clone, Copy, VariantNames)]
pub enum Subject {
    Cell,
    PartOfCell,
    TwoCells,
    Length,
    InAnyCase,
    Remainder,
}

named!(OtherToken, OtherGlue, RangeOrigin, DateField, DateUnit, Subject);
