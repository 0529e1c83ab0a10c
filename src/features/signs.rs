//! The values that [features](super::ranking) take: oddities, slips, traits, sources and parts of a whole.

use strum::{EnumCount, VariantArray, VariantNames};

use super::values::{Value, named};

/// A way in which a row or its output is unlike every example.
#[derive(Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
pub enum Oddity {
    /// The outline of its cells in use is new.
    NewRow,
    /// They hold a new mark, or a new number of words.
    NewMarksInRow,
    NewWordCountInRow,
    /// Its output is that of an example.
    Repeated,
    Undefined,
    /// Its output is empty, and no example's is.
    Blank,
    NewOutline,
    NewKinds,
    NewEdges,
    NewMarks,
    NewLength,
    /// Over twice as long or as short.
    FarLength,
    NewWordCount,
    NewDigitRuns,
    /// Spaces at an end, doubled marks or open brackets, which no example's output has.
    Untidy,
    /// Every example's output is a date or a time, and this is none.
    NoDate,
    /// Its output has another number of words that are not whole words of the row.
    NewScraps,
    /// It leaves out another number of the row's words.
    NewLeftovers,
    /// It leaves out some, and no example does.
    LosesText,
}

impl Oddity {
    pub fn is_of_output(self) -> bool {
        use Oddity::*;
        matches!(self, Undefined | Blank | NewOutline | NewKinds | NewEdges | FarLength | Untidy | NoDate | LosesText)
    }
}

/// How a typed output differs from a rule's.
#[derive(Clone, Copy, PartialEq, Eq, VariantNames)]
pub enum Slip {
    OuterSpace,
    InnerSpace,
    Case,
    DroppedLetter,
    DroppedDigit,
    DroppedMark,
    DoubledCharacter,
    AddedLetter,
    AddedDigit,
    AddedMark,
    Swapped,
    WrongLetter,
    WrongLastDigit,
    WrongDigit,
    WrongMark,
    /// By more than one slip of the fingers.
    Far,
}

#[derive(Clone, Copy, VariantNames)]
pub enum Presence {
    OfNothing,
    None,
    Few,
    Many,
    All,
}

impl Presence {
    pub fn of(part: f64, whole: f64) -> Self {
        match part / whole {
            _ if whole == 0.0 => Self::OfNothing,
            0.0 => Self::None,
            ..0.3 => Self::Few,
            ..0.999 => Self::Many,
            _ => Self::All,
        }
    }
}

/// What a row may have in common with others, as far as a rule could go wrong by it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, EnumCount, VariantArray, VariantNames)]
pub enum TraitKind {
    /// The answers to the rule's tests, and the sides of its caps and floors.
    Way,
    /// The outline of a cell that it reads.
    Shape,
    /// A mark or a kind of character in such a cell.
    Mark,
    /// The sign and the digits of its number.
    Digits,
    /// Its number is among the column's highest or lowest.
    Extreme,
    /// One of its words, if the rule chooses by them.
    Word,
    /// The outline of the output, and its length if it is short.
    Output,
    /// The value of a column that has only a few, and that the rule does not read.
    Flag,
    /// A cell that it reads is blank.
    Blank,
    /// Such a cell, or the output, is zero or negative.
    Sign,
    /// Such a cell is among the highest tenth of its column, or the lowest.
    HighTerm,
    LowTerm,
    /// The same, of the output.
    HighResult,
    LowResult,
    /// The value of a column that has only a few, and that the rule reads.
    Label,
    /// It is the nearest row on one side of a limit, or the farthest, and no example is as near or about as far.
    Limit,
    /// The places after the output's decimal mark.
    Places,
}

/// How a filler came by a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantNames, strum::VariantArray)]
pub enum Source {
    /// A search on the row's own cells.
    Search,
    /// The same, with some rows that the person passed over as further examples.
    PassedRows,
    /// A search with a context column.
    Context,
    /// The shown rule, with a test that sets the corrected rows apart.
    OneMoreCase,
    /// The shown rule, with another for the rows on which it gives nothing.
    Fallback,
    /// Bands of a number.
    Bands,
    /// A label for each code of a column.
    Codes,
    /// Keywords in a text, and a default.
    Keywords,
    /// A saved state.
    Saved,
    /// One formula for the whole column.
    Formula,
    /// Tests with an arm each.
    Branches,
    /// A formula of the output above.
    Carried,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, VariantNames)]
pub enum ColumnKind {
    Amount,
    Percent,
    Date,
    Time,
    Code,
    Label,
    Prose,
}

/// What a cell is taken as.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, VariantNames)]
pub enum Reading {
    /// Its amount, or its first number.
    Number,
    /// A later number, a quantity, or one in another system.
    OtherNumber,
    Date,
    Test,
    /// It is written as it is.
    Whole,
    /// It is cut or changed.
    Text,
}

#[derive(Clone, Copy, VariantNames)]
pub enum ReachKind {
    All,
    Before,
    After,
    Latest,
    Paired,
    Between,
    Band,
    Rank,
    Keyword,
    Nearest,
    Run,
    Across,
    Carried,
    Combined,
}

#[derive(Clone, Copy, VariantNames)]
pub enum SummaryKind {
    Count,
    Filled,
    Distinct,
    Sum,
    Balance,
    Mean,
    First,
    Last,
    Nth,
    NotBlank,
    Extreme,
    Joined,
    Named,
    Name,
    Arithmetic,
    Streak,
    Spread,
}

#[derive(Clone, Copy, VariantNames)]
pub enum EvidenceKind {
    Same,
    Within,
    Mostly,
}

named!(Oddity, Slip, Presence, TraitKind, Source, ReachKind, SummaryKind, EvidenceKind, ColumnKind, Reading);

/// A part of a whole, in bands that are finest at both ends. It is not a number where the whole is nothing.
#[derive(Clone, Copy)]
pub struct Part(pub f64);

impl Part {
    /// The percentage at which each band ends.
    const ENDS: [f64; 13] = [0.0, 0.5, 2.0, 5.0, 10.0, 20.0, 35.0, 50.0, 65.0, 80.0, 93.0, 99.0, 100.0];
}

impl Value for Part {
    const COUNT: usize = Self::ENDS.len() + 1;
    fn name(index: usize) -> String {
        Self::ENDS.get(index).map_or("OfNothing".to_owned(), |end| format!("{end}%"))
    }
    fn index(self) -> usize {
        let band = Self::ENDS.iter().position(|&end| 100.0 * self.0 <= end).unwrap_or(Self::ENDS.len() - 1);
        if self.0.is_nan() { Self::ENDS.len() } else { band }
    }
}
