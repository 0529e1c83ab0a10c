//! The bounds of one search over rows, and of ranking what it finds.

use std::fmt;
use std::ops::{Range, RangeInclusive};

/// A bound that can leave a search with no program at all. The weightiest come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reached {
    Examples,
    Branches,
    Splits,
    Columns,
    Nodes,
    Solves,
}

impl fmt::Display for Reached {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Examples => write!(f, "{WORKING_EXAMPLES} examples, or {WORKING_BYTES} bytes of them, to learn from"),
            Self::Branches => write!(f, "{BRANCHES} branches"),
            Self::Splits => write!(f, "{GRAPH_SIZES} pieces and places over all the ways to split the examples"),
            Self::Columns => write!(f, "{COLUMNS} columns"),
            Self::Nodes => write!(f, "the places in the outputs that it may look at"),
            Self::Solves => write!(f, "{SOLVES} programs learned inside other operators"),
        }
    }
}

// The rows.

/// The examples that a search begins with. More seldom change the answer, and any that it misses are added.
pub const FIRST_EXAMPLES: usize = 10;
/// Fewer are taken if they have more bytes than this.
pub const FIRST_BYTES: usize = 64 << 10;
/// The most examples that deduction works on. With the other rows they must fit one `RowSet`.
pub const WORKING_EXAMPLES: usize = 40;
/// Or so many bytes, since each is read by every token.
pub const WORKING_BYTES: usize = 2 << 20;
/// Searches for a better program, once a less likely one is known to fit every example.
pub const FURTHER_ROUNDS: usize = 3;
/// The rows without outputs that inform a search. Every choice is tried on each.
pub const OTHER_ROWS: usize = 16;
/// Their bytes in all.
pub const OTHER_BYTES: usize = 96 << 10;
/// Further examples that stand in where there are few such rows.
pub const SPARE_ROWS: usize = 4;
/// The different shapes of row that the sample is chosen among.
pub const ROW_SHAPES: usize = 512;
/// The cells of a row that its shape is taken from.
pub const SHAPED_COLUMNS: usize = 64;
/// The columns that deduction looks at. Of a wider table, those that share most text with the outputs are taken.
pub const COLUMNS: usize = 24;
/// The examples that decide which those are.
pub const COLUMN_EXAMPLES: usize = 3;
/// The columns, or numbers, that are tried two at a time.
pub const PAIRED_COLUMNS: usize = 6;
/// A place in the outputs counts once more for each so many bytes of a row, up to so many times.
pub const USUAL_ROW_BYTES: usize = 48;
pub const HEAVIEST: usize = 3;
/// The examples that a guess is drawn from, or tried on before it is run on all.
pub const PROBED_EXAMPLES: usize = 4;
/// Fewer examples cannot make a program too large or too deep to save, so theirs is not printed to check.
pub const EXAMPLES_THAT_MAY_OVERFLOW: usize = 4;
/// Past here, a split is well attested, and fewer are offered.
pub const MANY_EXAMPLES: usize = 6;

// Texts.

/// Work on a longer cell is worth a look at the clock.
pub const QUICK_CELL_BYTES: usize = 512;
/// How much of a text is scanned for literals, dates and likenesses. What recurs shows early.
pub const SCANNED_CHARACTERS: usize = 1024;
/// The same, in words.
pub const SCANNED_WORDS: usize = 32;
/// Fewer characters than this agree by chance.
pub const SCRAP: usize = 3;
/// The longest text that counts as a code: to be a key, be compared whole or be cut at fixed offsets.
pub const CODE_LENGTH: usize = 32;
/// The longest entry of a table inside an output, or constant arm of a condition.
pub const LABEL_BYTES: usize = 40;

// Tokens. Each is matched on every row, so only the commonest of each kind are kept.

/// Single symbols.
pub const MARKS: usize = 20;
/// Runs of symbols.
pub const SEPARATORS: usize = 10;
/// The longest such run, or linking word. Longer ones are content.
pub const SEPARATOR_LENGTH: usize = 4;
/// Whole words.
pub const KEYWORDS: usize = 12;
/// Words that lead a value, such as "id=".
pub const LABELS: usize = 10;
/// Small words between fields, such as " by ".
pub const LINKS: usize = 2;
/// A word or a value recurs if one row in so many has it.
pub const RECURRING_ONE_IN: usize = 5;
/// Runs of digits this long are not told apart by length.
pub const DIGIT_RUN: usize = 16;

// Positions.

/// How far matches are counted. People count fields a long way, and other things not.
pub const FIELD_ORDINAL: i32 = 200;
pub const MATCH_ORDINAL: i32 = 12;
/// The same, for a position that is also shifted, paired or given a fallback.
pub const NEAR_ORDINAL: i32 = 2;
/// How far inside a word or a number a position is measured from its end.
pub const SHIFT: i32 = 4;
/// The places of one text whose anchors are kept. What is kept has to be freed after the deadline.
pub const CACHED_SPOTS: usize = 600;

// Constants and stretches.

/// Past so many bytes, an output would have too many ways, and only the longest pieces are tried.
pub const LONG_OUTPUT: usize = 400;
/// The same, for one stretch.
pub const LONG_STRETCH: usize = 200;
/// The longest pieces that are tried at each place in such an output or stretch.
pub const FURTHEST_PIECES: usize = 4;
/// A constant may end anywhere up to this length, and after it only at the edge of a word.
pub const SHORT_CONSTANT: usize = 48;
pub const SHORT_CONSTANT_IN_LONG_OUTPUT: usize = 3;
/// The constants at one place, as a multiple of that length.
pub const CONSTANTS_PER_SHORT: usize = 3;
/// The places in a text from which a stretch is tried: those that agree furthest.
pub const STARTS: usize = 40;
/// How far they are compared to decide that.
pub const PROBE_BYTES: usize = 48;
/// The nearest and the furthest ends that are tried from one start.
pub const ENDS: [usize; 2] = [24, 40];
pub const ENDS_OF_LONG_STRETCH: [usize; 2] = [0, 6];
/// A stretch that is empty on some examples must be filled on more than one in so many.
pub const FILLED_ONE_IN: usize = 5;
/// The runs of digits in a cell that is worth reducing to its digits: a phone or card number, not a table.
pub const SCATTERED_RUNS: RangeInclusive<usize> = 2..=6;

// The pool.

/// A longer cell is not taken apart.
pub const PARTED_CELL_BYTES: usize = 2048;
/// The fields that substrings are cut from. Each multiplies the work at every place.
pub const FIELDS: usize = 20;
/// The substrings that other operators take whole: shared between the cells, but at least so many for each.
pub const PARTS: usize = 160;
pub const PARTS_OF_A_CELL: usize = 12;
/// The widths of the slices of a code: those of flags, years, short dates and dates.
pub const SLICE_WIDTHS: [i32; 6] = [1, 2, 3, 4, 6, 8];
/// The numbers of each tier, shared in the same way.
pub const NUMBERS: usize = 48;
pub const NUMBERS_OF_A_CELL: usize = 4;
/// Which numbers of a cell are read, the likeliest first.
pub const NUMBER_ORDINALS: [i32; 9] = [1, -1, 2, -2, 3, -3, 4, 5, 6];
/// The dates and times of each tier. Every layout is tried on each.
pub const MOMENTS: usize = 24;

// Graphs.

/// Several rows can stand at many combinations of places. So many are looked at, and one for each character.
pub const NODES: usize = 40;
/// And so many more, once a way to the end is known.
pub const FURTHER_NODES: usize = 16;
/// The same two for the deep tier, in which a place costs far more.
pub const DEEP_NODES: usize = 24;
pub const FURTHER_DEEP_NODES: usize = 8;
/// The next is chosen among the latest so many, which keeps the choice cheap.
pub const PENDING_NODES: usize = 256;
/// Past so many edges only the furthest pieces are added, and past the second none. They bound the memory.
pub const AMPLE_EDGES: usize = 30_000;
pub const EDGES: usize = 120_000;
/// The subprograms of one piece. Each is run on every row if the piece is chosen.
pub const SUBPROGRAMS: usize = 160;
/// The marks ahead at which a piece is guessed to end.
pub const EXTENT_MARKS: usize = 3;

// Branches.

/// The branches of one program. More would only memorise.
pub const BRANCHES: usize = 8;
/// The first branches that are offered, for few examples and for many.
pub const SPLITS: usize = 5;
pub const SPLITS_OF_MANY: usize = 3;
/// Beside a sequence of so few pieces without strain, no branches are tried.
pub const PLAIN_PIECES: usize = 5;
/// Past so many examples, an unstrained branch makes every split of a part of it needless.
pub const EXAMPLES_OF_EVERY_SPLIT: usize = 4;
/// In a set of so many rows that no sequence fits, a clashing pair is worth looking for.
pub const ROWS_FOR_A_CLASH: usize = 4;
/// Once a search has looked at so many places, it offers further splits only if it has nothing else.
pub const AMPLE_NODES: usize = 200;
/// The nodes and edges of all the branches' graphs, which bounds their time and memory.
pub const GRAPH_SIZES: usize = 40_000;

// Operators inside operators.

/// How deep a learned program may lie inside others. The innermost has only the first tier of pieces.
pub const NESTING: usize = 2;
/// The inner specifications that one graph, and one search, may ask for. Each costs about as much as an easy search.
pub const GRAPH_SOLVES: usize = 8;
pub const SOLVES: usize = 48;
/// The programs that are kept for one of them.
pub const INNER_PROGRAMS: usize = 6;
/// The strained pieces that such a program may have.
pub const INNER_STRAIN: usize = 1;
/// How much dearer than the cheapest it may be, in the symbolic order: about one piece and its positions.
pub const INNER_EXCESS: u32 = 16;

// Numbers.

/// The computations that are offered for one number.
pub const EXPLANATIONS: usize = 40;
/// The numbers that are tried in pairs, and twice as many in the deep tier.
pub const PAIRED_NUMBERS: usize = 16;
/// Those that are tried in two or three steps. The work grows with the fourth power.
pub const CHAINED_NUMBERS: usize = 5;
/// The powers of ten that people scale by: up to four places, and then thousands.
pub const SCALES: [i8; 12] = [-9, -6, -4, -3, -2, -1, 1, 2, 3, 4, 6, 9];
/// The powers of ten of a rounding step, and of a threshold.
pub const ROUNDING_POWERS: Range<i32> = -4..8;
pub const THRESHOLD_POWERS: Range<i32> = -4..12;
/// The significant digits of a learned constant.
pub const CONSTANT_DIGITS: i32 = 8;
/// The slopes of each length that are tried for a line.
pub const SLOPES: i32 = 12;
/// How many more digits than its constants have the outputs must show. With fewer, any line would fit.
pub const SPARE_DIGITS: f64 = 1.0;
/// The widths to which whole numbers may be padded although no example shows it.
pub const UNSHOWN_WIDTHS: RangeInclusive<u8> = 2..=6;
/// The text between the two ends of a range, as long as " up to ".
pub const RANGE_SEPARATOR_BYTES: usize = 7;
/// With fewer digits in all, such as those of 0 and 1, a computed number is strained.
pub const TELLING_DIGITS: f64 = 1.2;
/// The significant digits that people round to.
pub const SIGNIFICANT_DIGITS: RangeInclusive<u8> = 1..=6;
/// With more decimals than this, a computed number may be written to significant digits instead.
pub const USUAL_PLACES: u32 = 2;

// Conversions.

/// A longer text is prose, and is not read for units, for numbers in other systems or for names of months.
pub const MEASURED_BYTES: usize = 160;
/// The numbers, and as many measures, that are written in every system.
pub const SPELLED_NUMBERS: usize = 12;
/// The measures that are tried in arithmetic.
pub const PAIRED_MEASURES: usize = 48;
/// The computations that are tried in every variant of a compound format.
pub const COMPOUND_EXPLANATIONS: usize = 8;
/// Up to so many examples may all have two digits in a first portion by chance, so it is also offered padded.
pub const EXAMPLES_WIDE_BY_CHANCE: usize = 4;
/// The ways to cut one text short that are tried.
pub const SHORTENINGS: usize = 4;
/// The largest group of characters.
pub const GROUP_SIZE: u16 = 8;
/// The longest extension of a file, or last label of a host.
pub const ENDING_BYTES: usize = 8;
/// The pairs of key and value that are read in one cell, and the keys whose values go into the pool.
pub const SCANNED_PAIRS: usize = 256;
pub const VALUED_KEYS: usize = 8;

// Dates.

/// The languages that are tried, where several know the same names.
pub const LANGUAGES: usize = 6;
/// Those that are tried for a date that is also moved or rounded.
pub const LANGUAGES_OF_A_MOVE: usize = 2;
/// The largest constant that a date is moved by on the evidence of one row: a year of days, and a little more.
pub const SHIFT_ON_ONE_ROW: u32 = 400;

/// The cells that one date may be spread over, and how long each may be.
pub const DATE_COLUMNS: usize = 4;
pub const DATE_FIELD_BYTES: usize = 12;
/// A longer cell is not a bare time or a serial number.
pub const BARE_TIME_BYTES: usize = 16;
/// The longest date that is written.
pub const DATE_BYTES: usize = 80;
/// The text between two of its fields, as long as ", week ".
pub const DATE_GLUE_BYTES: usize = 8;
pub const DATE_GLUE_LETTERS: usize = 5;
/// The layouts of one date, and the steps of the search for them. A date such as 1/1/01 has very many.
pub const LAYOUTS: usize = 32;
pub const LAYOUT_STEPS: usize = 400;

// Replacing and padding.

/// The replacements in one chain.
pub const CHAINED_EDITS: usize = 5;
/// A longer chain is strained.
pub const PLAIN_EDITS: usize = 2;
/// The edits that are tried on one text: some, more for each of the first rows, and few if it is long.
pub const EDITS: usize = 40;
pub const EDITS_PER_ROW: usize = 60;
pub const EDITS_IN_LONG_TEXT: usize = 12;
/// The rows that count so.
pub const EDITED_ROWS: usize = 4;
/// The lengths of replacement that are tried at one difference.
pub const REPLACEMENT_LENGTHS: usize = 2;
/// The best edits at one difference that are followed further.
pub const FOLLOWED_EDITS: usize = 3;
/// The longest replacement.
pub const REPLACEMENT_LENGTH: usize = 24;
/// How many times shorter, or longer, replacing can make a text.
pub const SHRINKING: usize = 8;
pub const GROWING: usize = 4;
/// The parts that are mended at one place.
pub const MENDED_PARTS: usize = 6;
/// The marks of a cell that are each left out to make a text to cut from.
pub const DROPPED_MARKS: usize = 2;
/// The widest padding, and the longest number that is written.
pub const PAD_WIDTH: usize = 64;

// Lists.

/// The texts of each tier that are split.
pub const LISTED_SOURCES: usize = 12;
/// The subprograms that are run for one way to split.
pub const LIST_OFFERS: usize = 200;
/// The cases that are tried for the items.
pub const LIST_CASES: usize = 4;
/// The longest separator, as long as "</td><td>" and a little more.
pub const LIST_SEPARATOR_BYTES: usize = 12;
/// The separators that are tried for a learned body.
pub const LIST_SEPARATORS: usize = 5;
/// In the first tier, the characters that may come before such a list.
pub const SHORT_OPENING: usize = 2;
/// The items that are its examples.
pub const ITEM_EXAMPLES: usize = 20;
/// The items of each other row that stand for it.
pub const ITEMS_OF_OTHER_ROW: usize = 2;
/// The other cells of the row that it may read.
pub const ITEM_COLUMNS: usize = 2;
/// The columns in which things are counted, the lists that are also filtered, and the counts that are offered.
pub const COUNTED_COLUMNS: usize = 4;
pub const SIFTED_LISTS: usize = 4;
pub const COUNTS: usize = 24;

// Tables and conditions.

/// Past so many keys, further cells are keys only as a whole.
pub const KEYS: usize = 64;
/// The delimiters of a cell whose fields are keys.
pub const KEY_DELIMITERS: usize = 2;
/// A character or two recur by chance, so as a key they need this many examples that repeat an earlier one's.
pub const SPARE_FOR_A_SLICE: usize = 2;
/// With fewer other rows than this, and more examples, a key cannot be seen to recur.
pub const ROWS_TO_SHOW_REPEATS: usize = 4;
/// The further examples that show whether a key recurs.
pub const KEYED_EXAMPLES: usize = 500;
/// The examples whose own values make tests.
pub const TESTED_EXAMPLES: usize = 16;
/// The highest count of matches that is tested.
pub const TESTED_COUNT: u32 = 8;
/// The numbers inside cells that are tested.
pub const TESTED_NUMBERS: usize = 12;
/// Of tests, arms or subprograms that agree on every known row, only the simplest few are kept.
pub const ALIKE_TESTS: usize = 3;
pub const ALIKE_ARMS: usize = 2;
pub const ALIKE_SUBPROGRAMS: usize = 4;
/// The arms of a condition that is one piece, and those that are tried for it.
pub const ARMS: usize = 4;
pub const TRIED_ARMS: usize = 8;
/// The examples from which two arms are each learned like a program.
pub const EXAMPLES_FOR_LEARNED_ARMS: usize = 4;
/// The single tests, and the joined ones, that are offered for two arms.
pub const SEPARATING_TESTS: usize = 12;
/// The tests that are tried as one half of an "and" or an "or".
pub const JOINED_HALVES: usize = 40;
/// Past so many conditions for one piece, no further arms are tried.
pub const DECISIONS: usize = 48;

// Menus and their facts. The network scores every choice, so a menu holds only the cheapest.

pub const OFFERED_PIECES: usize = 96;
pub const OFFERED_TESTS: usize = 80;
/// The best few ends, subprograms or arms that stand for all the others.
pub const PROSPECTS: usize = 3;
/// How much of a value, and of how many examples, is compared for a fact. Facts are coarse, so a little is enough.
pub const COMPARED_CHARACTERS: usize = 256;
pub const COMPARED_WORDS: usize = 8;
pub const COMPARED_STRETCHES: usize = 16;
pub const COMPARED_EXAMPLES: usize = 8;
/// What the encoder is shown: the first examples, cells, and bytes of each.
pub const ENCODED_EXAMPLES: usize = 3;
pub const ENCODED_COLUMNS: usize = 8;
pub const ENCODED_BYTES: usize = 128;

// The beam.

/// The derivations that are carried on. A wider beam gained nothing on the task sets.
pub const BEAM: usize = 12;
/// A derivation this much less likely than the best one is dropped.
pub const NEGLIGIBLE: f64 = 0.003;
/// The same two where a rejected value or a prefix rules derivations out, since the likeliest may be among them.
pub const CONSTRAINED_BEAM: usize = 24;
pub const NEGLIGIBLE_IF_CONSTRAINED: f64 = 1e-6;
/// The choices that are tried at one step to find those that no constraint rules out.
pub const TRIED_OFFERS: usize = 600;
/// A tree with more nodes is expensive to score, and only the best is carried on.
pub const LARGE_TREE: usize = 200;
/// The milliseconds allowed, after the budget, for finishing the best derivation without the network.
pub const GRACE_MILLISECONDS: u64 = 8;

// The judge.

/// The rows that it sees: so many spread evenly, and one of each of so many rare shapes, up to so many bytes.
pub const SPREAD_ROWS: usize = 160;
pub const RARE_ROWS: usize = 64;
pub const SURVEYED_BYTES: usize = 1 << 20;
/// The programs that it is shown, of the search on all the examples and of one without outliers.
pub const RANKED: usize = 8;
pub const RANKED_WITH_EXCEPTIONS: usize = 3;
/// The programs whose trees are read for it. Some are dropped for missing an example.
pub const READ_PROGRAMS: usize = 10;
/// The rules that write one column whose prices are added up.
pub const PRICED_RULES: usize = 2;
/// The nodes of all the partial trees that are read to price one rule, and what each step beyond those costs.
pub const PRICED_NODES: usize = 160;
pub const NATS_OF_AN_UNREAD_STEP: f32 = 2.0;
/// The columns that are priced against each other.
pub const PRICED_COLUMNS: usize = 24;
/// The examples, and the other rows, that say what kind each of a synthesizer's columns is.
pub const KIND_ROWS: usize = 6;
/// A search that looked at more places is not done again with further rows.
pub const NODES_BEFORE_A_SECOND_SEARCH: usize = 60;
/// A rule is not believed if its chance of being wrong on most rows is above this. A blank is better than a wrong value.
pub const UNBELIEVABLE: f64 = 0.9;
/// Nor is one that is expected to get a smaller share of the rows right, and to give nothing on the others.
pub const WORTH_SHOWING: f64 = 0.1;

// Slips.

/// The first examples are dealt into so many folds, which is also the fewest examples among which one can be a slip.
pub const FOLDS: usize = 3;
pub const FOLDED_EXAMPLES: usize = 9;
/// The places that are looked at for one fold. A rule that is hard to find is no ground to suspect an example.
pub const FOLD_NODES: usize = 60;
pub const HEAVY_FOLD_NODES: usize = 24;
/// Past so many examples, the rule of a fold may have branches.
pub const FOLDED_WITHOUT_BRANCHES: usize = 4;
/// Past so many examples, one that is far off is outvoted by the others.
pub const EXAMPLES_TO_OUTVOTE: usize = 4;
/// The sets of outliers that are searched without.
pub const OUTLIER_SETS: usize = 2;
/// A program has one exception, and one more for each so many examples.
pub const EXAMPLES_PER_EXCEPTION: usize = 10;

// Doubts.

/// The confidence from which a fill is called sure.
pub const SURE: f64 = 0.9;
/// The least chance of being wrong for which a row is offered, and the same in a sure fill.
pub const DOUBT: f64 = 0.01;
pub const DOUBT_WHEN_SURE: f64 = 0.05;
/// The least score of a row with unread text beside its value, where the examples have none. It passes both of those.
pub const DOUBT_OF_UNREAD_TEXT: f64 = 0.25;
/// The rows of one shape that are always examined in full.
pub const ROWS_OF_A_SHAPE: usize = 256;
/// The shapes that are told apart, and the scores that are remembered. They bound the memory.
pub const DOUBTED_SHAPES: usize = 1024;
