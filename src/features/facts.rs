//! What deduction tells the network about an expansion. Nothing here says whether a fact is good or bad.
//!
//! "Other rows" are the known rows without outputs that reach the current branch.

use once_cell::sync::Lazy;
use strum::VariantNames;

use super::parameters::{
    DateField, DatePadding, DateUnit, Dress, Glue, Magnitude, RangeEnds, RangeOrigin, Seconds, Subject, TokenKind,
};
use super::purposes::Purpose;
use super::ranking::{ColumnKind, Part, ReachKind, Source, SummaryKind};
use super::rules::Rule;
use super::values::{Amount, Kinds, Neighbours, Share, Signed, UpTo, Value, facts, flags, named};
use crate::lang::leaf::OwnFact;
use crate::lang::own_facts;
use crate::lang::{
    Aggregate, Case, Decimals, Epoch, Function, Grouping, Interval, Layout, Notation, Operator, Order, Period,
    Rounding, Side, Sign, System,
};
use crate::model::tree::{FactIds, FactKind};
use crate::values::units::{Dimension, Unit};

facts! {
    Fact;

    // The task.
    /// How many examples the current branch has.
    Examples(Amount<6>),
    /// The number of other rows, in binary digits.
    Others(UpTo<4>),
    /// The columns that deduction looks at, beyond the first.
    Columns(UpTo<3>),
    /// How many tests the program has made so far.
    Branching(UpTo<2>),

    // An expression's operators and parameters.
    /// A rule in its derivation.
    Uses(Rule),
    /// How many rules its derivation has.
    Size(UpTo<11>),
    /// How many words of the examples it spells out.
    Memorised(UpTo<5>),
    /// A token that it looks for.
    Token(TokenKind),
    /// The later token of a `Between`, or the token that makes a list.
    SecondToken(TokenKind),
    /// A token's text.
    Mark(Glue),
    /// Which match, number or date it takes.
    Ordinal(Signed),
    /// A distance in characters, a number of matches, or a power of ten.
    Offset(Signed),
    /// The case that it changes to.
    Case(Case),
    /// The text that it joins by, or replaces with.
    Separator(Glue),
    /// The side that it pads, and whether with spaces.
    Padding((Side, bool)),
    /// The side that it takes from, or the end of a substring that is being chosen.
    Side(Side),
    /// A constant number or step.
    Step(Magnitude),
    /// The significant digits of a constant in arithmetic.
    ConstantDigits(UpTo<6>),
    /// A step in time.
    TimeStep(Seconds),
    /// How its ranges end.
    BucketWidth(RangeEnds),
    /// Where its ranges begin.
    BucketOrigin(RangeOrigin),
    /// The entries of its table.
    Entries(UpTo<8>),
    /// How it reads a number.
    Notation(Notation),
    /// An operator of its arithmetic.
    Operator(Operator),
    /// Which way it rounds.
    Rounding(Rounding),
    /// The fewest whole digits that it writes.
    Digits(UpTo<8>),
    /// The decimals that it writes.
    Decimals(Decimals),
    /// How it groups digits, and whether it writes a decimal comma.
    Grouping((Grouping, bool)),
    /// How it writes a sign, and what else it writes.
    Sign((Sign, Dress)),
    /// How it reads a date.
    Layout(Layout),
    /// The period whose start or end it takes.
    Period(Period),
    /// The first month of its fiscal year, and the end that the year is named by.
    FiscalYear((UpTo<12>, Side)),
    /// How it arranges a list.
    Order(Order),
    /// A field of the date that it writes.
    DatePart(DateField),
    /// How many such fields there are.
    DateFields(UpTo<9>),
    /// What two fields in a row tell.
    DatePair((DateUnit, DateUnit)),
    /// Its leading zeros on months and days.
    DatePadding(DatePadding),
    /// The text between two fields.
    DateGlue(Glue),
    /// The system that it reads or writes a number in.
    System(System),
    /// What its unit measures.
    Dimension(Dimension),
    /// A unit that it converts from or to.
    Unit(Unit),
    /// Whether the example's row names the unit that it converts from, and its output the one that it converts to.
    UnitsNamed((bool, bool)),
    /// What it makes of a list of numbers.
    Aggregate(Aggregate),
    /// The root, logarithm or power that is taken.
    Function(Function),
    /// What a number that stands for a date counts.
    Epoch(Epoch),
    /// The unit of time that it adds or counts.
    Interval(Interval),
    /// The place of its language among all, the commonest first.
    LanguageRank(Amount<12>),
    /// The cost of its test, in the symbolic order.
    TestCost(Amount<12>),
    /// What its test looks at.
    Subject(Subject),
    /// How many more digits the outputs show than its constants have.
    SpareDigits(Amount<8>),
    /// How many examples there are beyond its entries or arms.
    SpareExamples(Amount<8>),
    /// The kind of its decision list.
    ListKind(Source),
    /// The bits that the list takes to state.
    ListBits(Amount<14>),
    /// How many cheaper lists fit.
    ListRank(Amount<4>),

    // What it gives on the other rows.
    /// Those on which it has a value.
    Defined(Share),
    /// Those on which the value is not empty.
    Filled(Share),
    /// The values with the same runs of letters, digits and marks as an example's.
    SameOutline(Share),
    /// The values with the same kinds of character as an example's.
    SameKinds(Share),
    /// The values that begin and end with the same kinds as an example's.
    SameEdges(Share),
    /// The values as long as an example's.
    SameLength(Share),
    /// The values within twice an example's length.
    NearLength(Share),
    /// The values equal to an example's.
    SameValue(Share),
    /// The values with as many spaces as an example's.
    SameWords(Share),
    /// The values that differ from each other.
    Distinct(Share),
    /// The values that a change of case alters.
    Changed(Share),
    /// The choices of the menu that do the same as this one.
    Consensus(Share),

    // A position.
    /// The other rows on which it exists.
    Placed(Share),
    /// Those of them on which it has the same kinds of neighbour as on the example.
    Alike(Share),
    /// Those of them on which it cuts no word.
    Uncut(Share),
    /// Whether its token matches equally often on every known row.
    Steady(bool),
    /// How often its token matches on the example.
    Matches(Amount<8>),
    /// How a right end relates to its left end.
    Pairing(Pairing),
    /// Where the left end and the right end are counted from.
    Directions((Direction, Direction)),

    // A piece among the outputs.
    /// The characters that it writes.
    Length(Amount<14>),
    /// Their kinds.
    Kinds(Kinds),
    /// The output's characters around its start.
    OutputBefore(Neighbours),
    /// The output's characters around its end.
    OutputAfter(Neighbours),
    /// How much of the remaining output it writes.
    Covers(Share),
    /// How many more pieces the way through it needs than the shortest.
    Slack(UpTo<5>),
    /// How much more the way through it costs than the cheapest, in threes.
    CostSlack(Amount<10>),
    /// The fewest pieces after it.
    PiecesLeft(UpTo<7>),
    /// The fewest strained pieces after it.
    StrainLeft(UpTo<3>),
    /// Which other pieces write more, without strain.
    Longest(Longer),
    /// Which other pieces write the same text.
    Rivals(Rivals),
    /// How many subprograms write it.
    Alternatives(Amount<8>),

    // A constant.
    /// Its text.
    Text(Glue),
    /// Its stretches of three letters that the example's row holds.
    InInput(Share),
    /// The other rows that hold it.
    InOthers(Share),
    /// The other rows that hold its longest word.
    WordsInOthers(Share),

    // A stretch of a text.
    /// What kind of text it is cut from.
    Source(TextKind),
    /// That text's column.
    Column(UpTo<3>),
    /// That text's characters around its start.
    SourceBefore(Neighbours),
    /// That text's characters around its end.
    SourceAfter(Neighbours),
    /// The character before it.
    MarkBefore(Glue),
    /// The character after it.
    MarkAfter(Glue),
    /// Whether its case must change.
    Recased(bool),
    /// On which sides the text goes on agreeing with the output.
    Maximal(Overhang),
    /// Where it lies among the stretches that the branch has used.
    Sequence(Sequence),
    /// How often it stands in the text.
    Occurrences(UpTo<5>),
    /// `Alike`, for its best left end.
    LeftAlike(Share),
    /// `Alike`, for its best right end.
    RightAlike(Share),
    /// `Placed`, for its best left end.
    LeftPlaced(Share),
    /// `Placed`, for its best right end.
    RightPlaced(Share),
    /// Whether it is empty on some example.
    Patchy(bool),
    /// Whether it is equally long on every example.
    ExampleLengths(Lengths),

    // A shape of program.
    /// The examples in the first branch.
    BranchSize(UpTo<5>),
    /// Their share of the examples.
    BranchShare(Share),
    /// The fewest pieces that the branch needs.
    BranchPieces(UpTo<7>),
    /// The fewest strained pieces that it needs.
    BranchStrain(UpTo<3>),
    /// How it can begin.
    BranchConstant(Opening),
    /// The branches that the other examples need.
    RestBranches(UpTo<5>),
    /// `BranchPieces`, for the other examples.
    RestPieces(UpTo<7>),
    /// `BranchStrain`, for the other examples.
    RestStrain(UpTo<3>),
    /// `BranchConstant`, for the other examples.
    RestConstant(Opening),
    /// How much more it costs than the cheapest shape, in fours.
    Saving(Amount<12>),
    /// How many tests make the split.
    Tests(Amount<8>),
    /// Half the cost of the cheapest of them.
    SimplestTest(UpTo<7>),
    /// The other examples whose outputs have the same kinds of character as one in the branch.
    OutputKinds(Share),

    // A test.
    /// The other rows on which it holds.
    Holds(Share),
    /// The other rows that it sends the same way as the example that they most resemble.
    Nearest(Share),

    // The setting in which a rule is priced.
    /// The kind of the typed outputs.
    OutputsAre(ColumnKind),
    /// How many of the own columns are of a kind.
    TableHas((ColumnKind, UpTo<4>)),
    /// The other tables, plus one. It is 0 where rules read only their own row.
    Tables(UpTo<3>),
    /// What the new column's name suggests.
    NameSuggests(Purpose),
    /// The kind of one column. One without a kind stands for all context.
    ColumnIs(ColumnKind),
    /// The columns that stand before it.
    ColumnsBefore(UpTo<3>),
    /// Those after it.
    ColumnsAfter(Amount<8>),
    /// The words that its name shares with the new column's.
    NamedAlike(Part),
    /// How far it lies from the column that the rule read before it.
    FromTheColumnBefore(Signed),

    // The parameters of a context column.
    /// The rows that it reaches, and whether in another table.
    Reach((ReachKind, bool)),
    /// What it makes of them.
    Summary(SummaryKind),
    /// Its keys.
    Keys(UpTo<2>),
    /// The columns that are computed before it.
    ContextSteps(UpTo<3>),
    /// Whether a test narrows its rows or cells, and whether its table is stacked.
    Narrowed((bool, bool)),
}

/// What a text that deduction reads is, to the cell that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantNames)]
pub enum TextKind {
    Cell,
    Digits,
    Normalized,
    Unaccented,
    Field,
    Replaced,
    Padded,
    Part,
    Cleaned,
    Indexed,
    Extracted,
    Recoded,
    Stripped,
    Spaced,
}

#[derive(Clone, Copy, PartialEq, Eq, VariantNames)]
pub enum Pairing {
    Unrelated,
    OneMatch,
    ToTheMatchsEnd,
    BetweenTwoMatches,
    SameToken,
    FromTheStart,
    BothOffsets,
    FromAnOffset,
}

#[derive(Clone, Copy, VariantNames)]
#[allow(clippy::enum_variant_names, reason = "weights files hold these names")]
pub enum Direction {
    FromTheStart,
    FromTheEnd,
    FromTheLeftEnd,
}

#[derive(Clone, Copy, VariantNames)]
pub enum Sequence {
    First,
    Overlapping,
    NewText,
    EarlierText,
    Backwards,
    Adjoining,
    JustAfter,
    FurtherOn,
}

#[derive(Clone, Copy, VariantNames)]
pub enum Lengths {
    OneExample,
    Varied,
    Equal,
}

named!(TextKind, Pairing, Direction, Sequence, Lengths);

// Weights know a subprogram as a `formula`.
flags! { Longer { stretch, formula } }
flags! { Rivals { stretch, strained_stretch, date, number, other } }
flags! { Overhang { after, before } }
flags! { Opening { reads_row, only_constant } }

static OWN_FACTS: Lazy<Vec<&OwnFact>> = Lazy::new(own_facts);

/// Every kind of fact, in the order of their ids.
pub fn all_kinds() -> Vec<FactKind> {
    let mut kinds = Fact::kinds();
    for own in OWN_FACTS.iter() {
        kinds.push(FactKind { name: own.name.into(), values: own.values.iter().map(|&value| value.into()).collect() });
    }
    kinds
}

/// Everything that is said about one expansion.
#[derive(Clone, Default)]
pub struct Facts(Vec<u16>);

impl Facts {
    #[inline]
    pub fn add(&mut self, fact: Fact) {
        self.0.push(fact.id());
    }

    /// Adds a value of a leaf's own kind of fact. Those kinds come after all of `Fact`'s.
    pub fn add_own(&mut self, kind: &OwnFact, value: usize) {
        let earlier = OWN_FACTS.iter().take_while(|other| other.name != kind.name);
        let start = COUNTS.iter().sum::<usize>() + earlier.map(|other| other.values.len()).sum::<usize>();
        self.0.push((start + value) as u16);
    }

    pub fn extend(&mut self, other: &Facts) {
        self.0.extend(&other.0);
    }

    pub fn ids(&self) -> &[u16] {
        &self.0
    }

    pub fn shared(&self) -> FactIds {
        self.ids().into()
    }
}
