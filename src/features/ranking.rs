//! What the judge is told about a finished program, and about one row of its column.
//!
//! "Rows" are the surveyed rows without outputs, weighted by how common their shape is. Nothing here says whether a
//! feature is good or bad.

use super::purposes::Purpose;
pub use super::signs::{
    ColumnKind, EvidenceKind, Oddity, Part, Presence, ReachKind, Reading, Slip, Source, SummaryKind, TraitKind,
};
use super::values::{Amount, Signed, UpTo, Value, facts};

facts! {
    Feature;

    // The column.
    /// Its distinct examples.
    Examples(Amount<9>),
    /// The number of its rows without outputs, in binary digits.
    Rows(UpTo<10>),
    /// Its columns. Told only of a program that chooses or reads nothing, whose cause any of them may hold.
    Columns(Amount<8>),
    /// The different outputs among its examples.
    ExampleOutputs(Amount<7>),
    /// The different outlines among them.
    ExampleOutlines(UpTo<4>),
    /// The length of the shortest of them.
    ShortestOutput(Amount<10>),
    /// The programs that are ranked.
    Rivals(Amount<7>),
    /// Whether one of them has exceptions.
    HasSuspect(bool),

    // A program.
    /// Its place among those of its search.
    Rank(UpTo<5>),
    /// Its share of their probability.
    Share(Part),
    /// The probability of its derivation, in halvings.
    Halvings(Amount<10>),
    /// The nodes of its tree.
    Size(Amount<13>),
    /// How many more that is than the smallest ranked program has.
    ExtraSize(Amount<11>),
    /// Its cost in the symbolic order, in threes.
    Cost(Amount<15>),
    /// How much more that is than the cheapest ranked program's.
    ExtraCost(Amount<12>),
    /// Its conditions.
    Conditions(UpTo<4>),
    /// The entries of its tables.
    Entries(Amount<8>),
    /// The examples beyond one for each branch and entry.
    SpareExamples(Amount<7>),
    /// How many more branches and entries it has than the ranked program with the fewest and no exceptions.
    ExtraCases(Signed),
    /// The columns that it reads.
    ReadColumns(UpTo<4>),
    /// Whether another ranked program reads an earlier column in place of one of its own, and whether a later one.
    OtherColumns((bool, bool)),
    /// The letters and digits of its constants.
    Spelled(Amount<10>),
    /// Those of them that begin or end a word of the first example's row.
    SpelledFromEdges(Part),
    /// Their share of the first example's letters and digits.
    SpelledShare(Part),
    /// The digits of the examples' different outputs.
    ShownDigits(Amount<11>),
    /// The significant digits of its constant numbers.
    ConstantDigits(Amount<10>),
    /// How many more digits the outputs show.
    SpareDigits(Amount<10>),
    /// The bits that it explains less those that it spends, by their square root.
    Surplus(Signed),

    // What it writes.
    /// The rows that have an oddity.
    Odd((Oddity, Part)),
    /// The same, among the rows whose cells in use have the outline of an example's.
    OddAmongFamiliar((Oddity, Presence)),
    /// The rows with any oddity of their output.
    AnyOddOutput(Part),
    /// Its different outputs, as a part of the rows.
    Distinct(Part),
    /// The different outlines of its outputs.
    Outlines(Amount<9>),
    /// The rows that have the commonest of them.
    CommonestOutline(Part),
    /// How far the strangest row is from every example.
    StrangestRow(Part),
    /// How far the strangest output is from every example's.
    StrangestOutput(Part),
    /// The rows on which it differs from the search's first program.
    UnlikeTheFirst(Part),
    /// The other programs' probability against it, on average over the rows.
    MeanDissent(Part),
    /// How many more rows have an odd output than under the program with the fewest.
    ExtraOdd(Part),
    /// How many more have no output.
    ExtraUndefined(Part),

    // Its exceptions.
    /// How many there are.
    Exceptions(UpTo<3>),
    /// How many of them no slip of the fingers explains.
    FarExceptions(UpTo<2>),
    /// How one differs from what the rule writes.
    Slip(Slip),
    /// The length of what the rule writes for it.
    SlipLength(Amount<10>),
    /// Whether its cells in use have the outline of another example's.
    SlipRowFamiliar(bool),
    /// Whether its typed output has the outline of another example's, and whether the rule's has.
    SlipOutlines((bool, bool)),
    /// Whether its typed output has more words that are not whole words of its row than the rule's, and whether fewer.
    SlipScraps((bool, bool)),
    /// Whether it is the first example, and whether the latest.
    SlipPlace((bool, bool)),
    /// How it differs, and how many examples agree with the rule.
    SlipAgainst((Slip, UpTo<5>)),
    /// If it has none: how the first program that has one calls it a slip, and whether it has more cases than that one.
    BesideSlip((Slip, bool)),

    // One row, for the doubts.
    /// An oddity that it has.
    Has(Oddity),
    /// The probability of the programs that give it another output.
    Dissent(Part),
    /// How many they are.
    Dissenters(UpTo<4>),
    /// Their probability, as a part of all the other programs'.
    DissentAmongRivals(Part),
    /// How far it is from every example.
    RowStrangeness(Part),
    /// How far its output is from every example's.
    OutputStrangeness(Part),
    /// The rows whose output has the same outline.
    OutputCommonness(Part),
    /// The judge's confidence in the program.
    Confidence(Part),
    /// The chance that the judge gives the program of being wrong on most rows.
    Junk(Part),
    /// A kind of trait that it has and no example does, and the rows that share those.
    RowUntried((TraitKind, Part)),
    /// The same, if a row that the person passed over has them all.
    RowUntriedButPassed(TraitKind),
    /// Whether the person passed over the row itself.
    RowPassed(bool),

    // A filler's column.
    /// The examples that the shown rule did not foresee, the first aside.
    Corrections(UpTo<6>),
    /// The examples that it has foreseen since the last of those.
    Streak(UpTo<4>),
    /// The rows that the person passed over on the way to a correction.
    PassedRows(Amount<14>),
    /// The same, as a part of the rows.
    PassedPart(Part),
    /// Whether there are other tables, and whether some context column from one bears on the examples.
    OtherTables((bool, bool)),
    /// The cost of the cheapest context column that does, plus one, or 0.
    CheapestContext(UpTo<10>),
    /// Whether every example's output is a number, and whether each is one of its row's cells.
    OutputsAre((bool, bool)),
    /// Whether the examples are the top rows of the table.
    AtTheTop(bool),

    // One of its rules.
    /// Where it comes from.
    Source(Source),
    /// Another source that has a rule which writes the same.
    AlsoFrom(Source),
    /// Whether it is from an earlier learning, and whether it was the one shown.
    Kept((bool, bool)),
    /// The examples that it has foreseen.
    Confirmed(UpTo<5>),
    /// If it was shown: each number up to that of the outputs that it has foreseen since the last correction.
    Tried(UpTo<7>),
    /// The rows on which it differs from the rule that was shown.
    Changes(Part),
    /// How many of the rows that were passed over it changes.
    ChangedPassed(Amount<10>),
    /// The same, as a part of them.
    ChangedPassedPart(Part),
    /// How many more of them it changes than the rule that changes the fewest.
    ExtraChangedPassed(Amount<8>),
    /// The rows whose numbers lie between the examples on either side of one of its limits.
    InGap(Amount<11>),
    /// The rows that it leaves blank although it reads something on them, or fills although it reads only blanks.
    BlankMismatch((Presence, Presence)),
    /// The rows that no example is like, both in the way through its tests and in the outlines of its cells.
    Unshown(Part),
    /// The rows with a trait of some kind that no example has.
    Untried((TraitKind, Part)),
    /// Those with one that no passed row has either.
    Unseen((TraitKind, Presence)),
    /// The fewest examples that take one of the ways through its tests.
    LeastSupport(UpTo<4>),
    /// Its exceptions as a part of the examples.
    ExceptedPart(Part),

    // Its context column.
    /// The rows that it reaches, and whether in another table.
    Reach((ReachKind, bool)),
    /// What it makes of them.
    Summary(SummaryKind),
    /// The columns that are computed before it.
    ContextSteps(UpTo<3>),
    /// Whether a test narrows its rows or cells, and whether its table is stacked.
    Narrowed((bool, bool)),
    /// Its keys.
    Keys(UpTo<2>),
    /// How its values bear on the outputs.
    Evidence(EvidenceKind),
    /// Its cost.
    ContextCost(UpTo<13>),
    /// How much more that is than the cheapest one's.
    ExtraContextCost(UpTo<6>),
    /// How many cheaper ones bear on the examples.
    ContextRank(Amount<8>),
    /// How many do in all.
    ContextRivals(Amount<12>),
    /// The rows on which it is blank.
    ContextBlank(Part),
    /// The bits that a decision list takes to state, for each of the labels that the examples show.
    ListBits(UpTo<8>),

    // Its price, if it is a formula or a list.
    /// Each number up to that of its bits, in threes.
    Bits(UpTo<15>),
    /// Each number up to that of the bits by which it costs more than the cheapest.
    BitsBehind(UpTo<9>),
    /// Each number up to that of the bits that it saves on spelling the outputs, in threes, from a loss of 15.
    Saves(UpTo<15>),
    /// The most that any rule of the column saves, in the same steps, or 0.
    MostSaved(UpTo<15>),
    /// Its share of the chances that those prices give.
    PricedShare(Part),

    // What it does with its table.
    /// The kind of the outputs.
    OutputKind(ColumnKind),
    /// The kind of an own column, and how it is read.
    Reads((ColumnKind, Reading)),
    /// The columns that stand after the last one that it reads.
    ColumnsAfter(Amount<8>),
    /// The columns of amounts that it does not read, if it reads one.
    UnreadAmounts(UpTo<5>),
    /// Whether it writes a number with fixed places, and the most places.
    Places((bool, UpTo<5>)),
    /// Something that it does.
    Does(Purpose),

    // The new column's name.
    /// What the name suggests, and whether the rule does that.
    Suggested((Purpose, bool)),
    /// Whether it does anything that the name suggests, and whether another rule does more.
    MeetsTheName((bool, bool)),
    /// The words that the name shares with that of a column which it reads.
    NamedAlike(Part),
    /// Whether another rule reads a column that shares more.
    LessAlike(bool),

    // Only for the selector of older weights.
    /// The ranker's log-odds that it is right, against none.
    RankerOdds(Signed),
    /// The ranker's chance that it is right.
    RankerRight(Part),
    /// The ranker's chance that it is wrong on most rows.
    RankerJunk(Part),
}
