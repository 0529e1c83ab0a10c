//! The bounds of finding context columns, and of a filler's work around its searches.

// Context: what the data suggests.

/// The columns of a table that are looked at, the rows that say what each holds, and the cells that give its type.
pub const CATALOGUED_COLUMNS: usize = 512;
pub const PROFILED_ROWS: usize = 320;
/// Whether a long column has groups is seen on so many times the root of its rows.
pub const ROOTS_IN_A_SAMPLE: usize = 3;
pub const TYPED_CELLS: usize = 24;
/// A column is a likely key of groups if at least this share of its cells repeat, and of runs if so many follow their like.
pub const USUAL_REPEATS: f64 = 0.25;
/// The own rows whose keys are looked for in another table.
pub const LINKED_ROWS: usize = 48;
/// Two columns are linked if this share of either's values stands in the other, or if they have one name.
pub const LINKED_SHARE: f64 = 0.25;
/// The keys of one table that are tried alone, those that are tried together, and those that are tried with a band.
pub const LINKED_KEYS: usize = 8;
pub const PAIRED_KEYS: usize = 5;
pub const KEYS_OF_A_BAND: usize = 2;
/// In a longer table, only whole cells are keys.
pub const PARTED_KEY_ROWS: usize = 50_000;
/// The columns of another table that are tried as a band's limits, or as keywords.
pub const BANDED_COLUMNS: usize = 3;
/// The columns whose least and greatest pick a row, for its other cells.
pub const RANKED_COLUMNS: usize = 4;
/// The longest table in which keywords and near spellings are looked for, and the own rows that show if there are any.
pub const SPELLED_ROWS: usize = 2000;
pub const SPELLED_SAMPLE: usize = 8;
/// The rows of a moving window, and those above and below the row in a centred one.
pub const WINDOWS: [u16; 9] = [2, 3, 4, 5, 6, 7, 10, 12, 13];
pub const CENTRED_WINDOWS: [(u16, u16); 6] = [(1, 1), (2, 2), (3, 3), (0, 1), (1, 2), (2, 1)];
/// The seconds without a row that end a session, the commonest first.
pub const PAUSES_IN_A_DAY: [u32; 7] = [1800, 300, 600, 900, 1200, 3600, 7200];
pub const PAUSES_OF_DAYS: [u32; 5] = [86_400, 3 * 86_400, 7 * 86_400, 14 * 86_400, 30 * 86_400];
/// The limits that the cells of a span are counted against.
pub const COUNTED_LIMITS: usize = 8;
/// A table with no more cells may hold constants, and one with no more rows holidays.
pub const LONE_CELLS: usize = 400;
/// The days that a window by dates goes back from the row's own: a week, a month and so on, with or without that day.
pub const DAYS_BACK: [u16; 8] = [6, 7, 13, 14, 29, 30, 90, 365];
/// A column with this share of blanks may hold the heads of blocks. So many are filled down to serve as keys, and so many
/// are looked up.
pub const BLANKS_UNDER_A_HEAD: f64 = 0.3;
pub const FILLED_DOWN_KEYS: usize = 2;
pub const LOOKED_UP_KEYS: usize = 4;
/// A table is also tried stacked if it ends in at least so many like columns, and has no more cells than this.
pub const STACKED_COLUMNS: usize = 3;
pub const STACKED_CELLS: usize = 8000;
/// What it costs to go by such a key or table, and to narrow rows by a test.
pub const ANNEX_COST: u32 = 2;
pub const FILTER_COST: u32 = 3;
/// Keys and selections that cost more are not tried with the rarer reaches and summaries.
pub const PLAIN_KEY_COST: u32 = 2;
pub const PLAIN_SELECTION_COST: u32 = 4;
/// The columns that are left off either end of a span across the row.
pub const TRIMMED_COLUMNS: usize = 2;

// Context: what the examples support.

/// The typed rows that each context column is tried on.
pub const PROBED_ROWS: usize = 8;
/// What it costs a column to differ from the rows that were passed over.
pub const COST_OF_PASSED_ROWS: u32 = 3;
/// If the examples reach more rows in all, lists are not tried. A column with no more rows is read whole at once.
pub const SMALL_SELECTION: usize = 400;
/// The tests that rows are narrowed by, and the labels of one column.
pub const FILTERS: usize = 12;
pub const FILTER_LABELS: usize = 5;
/// The last match that is counted to.
pub const NTH_MATCH: usize = 3;
/// An output with more numbers would hold some value by chance.
pub const SHOWN_NUMBERS: usize = 2;
/// The costs that are tried in each round.
pub const ROUNDS_OF_COSTS: [std::ops::RangeInclusive<u32>; 4] = [0..=4, 5..=6, 7..=8, 9..=12];
/// The visits that one discovery has: so many, so many more for each row and each pair of own columns, and at most so
/// many, which take under a second. Where the row's own cells account for the outputs, it has only the least.
pub const LEAST_VISITS: usize = 3_000_000;
pub const VISITS_OF_A_ROW: usize = 400;
pub const VISITS_OF_A_PAIR: usize = 500;
pub const MOST_VISITS: usize = 300_000_000;
/// In a round, one selection takes at most one part in so many of the visits that are left, and the other tables together
/// one part in so many. No share is smaller than the least, unless it is one of more parts than the most.
pub const PARTS_FOR_A_SELECTION: usize = 4;
pub const PARTS_FOR_OTHER_TABLES: usize = 2;
pub const LEAST_SHARE_OF_VISITS: usize = 1_000_000;
pub const MOST_PARTS: usize = 6;
/// A selection that reaches under one row in so many reads just those rows' numbers.
pub const SPARSE_ONE_IN: usize = 16;
/// The visits that it takes to test a row, to read or look up a cell, to read a date, and to sort a row.
pub const VISITS_OF_A_TEST: usize = 3;
pub const VISITS_OF_A_CELL: usize = 8;
pub const VISITS_OF_A_DATE: usize = 40;
pub const VISITS_OF_A_SORT: usize = 100;
/// The rows of all the columns that one learning computes in full, after its first.
pub const COMPUTED_ROWS: usize = 4_000_000;
/// The columns that are computed in full, the different ones that are proposed, and those of them that a search is run on.
pub const COMPUTED_COLUMNS: usize = 24;
pub const CONTEXT_COLUMNS: usize = 6;
pub const CONTEXT_SEARCHES: usize = 3;

// The filler.

/// The rows that stand for a long table. One in so many of them is there for its rare shape.
pub const OVERVIEW_ROWS: usize = 320;
pub const RARE_ONE_IN: usize = 3;
/// The cells of those rows that one search's sample is drawn from, and the rows for a small search.
pub const PROJECTED_CELLS: usize = 1 << 15;
pub const SMALL_PROJECTION_ROWS: usize = 48;
/// The columns of a small search.
pub const NARROW_COLUMNS: usize = 4;
/// The inner specifications of its main search, and those of a small search or one in a wide table.
pub const FILLER_SOLVES: usize = 6;
pub const SHALLOW_SOLVES: usize = 2;
/// The places in the outputs that a small search may look at, and the main one once a rule is shown.
pub const SHALLOW_NODES: usize = 48;
pub const NODES_BESIDE_A_RULE: usize = 200;
/// The rows whose rejections prune a search. Earlier ones are only checked afterwards.
pub const CONSTRAINED_ROWS: usize = 8;
/// The passed rows that join the examples of a search.
pub const PASSED_EXAMPLES: usize = 2;
/// The own columns that join a context column or a corrected rule's, because the outputs show their words.
pub const CONTEXT_PARTNERS: usize = 2;
/// The rules that are proposed with one context column.
pub const RULES_OF_A_CONTEXT: usize = 2;
/// What a value from the one above costs, and the own columns that it may read.
pub const CARRIED_COST: u32 = 6;
pub const CARRIED_PARTNERS: usize = 3;
/// The missed examples that one more case is learned from, the rules that are tried for it, and the tests.
pub const CASE_EXAMPLES: usize = 3;
pub const RULES_OF_A_CASE: usize = 2;
pub const TRIED_TESTS: usize = 16;
/// A rule with more nodes gets no further case.
pub const AMENDED_NODES: usize = 200;
/// What it is worth to get every row right on average, beside a column that is right as a whole.
pub const WORTH_OF_RIGHT_ROWS: f64 = 0.5;
/// "No rule" wins, and the column is blank, from this chance that the best rule is junk, unless it is likelier to be right. With fewer
/// examples a person still expects a guess, so it must then be as `UNBELIEVABLE` as a synthesizer's.
pub const JUNK: f64 = 0.3;
pub const EXAMPLES_BEYOND_GUESSING: usize = 3;
/// A rule that is expected to get a smaller share of the rows right is not built on.
pub const WORTH_AMENDING: f64 = 0.15;
/// What has this chance is likely. A bound is to blame only while no rule is.
pub const LIKELY: f64 = 0.5;
/// A column is probably beyond the filler if so many examples, of which it did not foresee the latest, leave no rule this chance.
pub const EXAMPLES_OF_A_HOPELESS_COLUMN: usize = 8;
pub const HOPE: f64 = 0.1;
/// A trait is known not to matter if the chance that its row is wrong is less than this: an essential one, and any other.
pub const DOUBT_OF_AN_ESSENTIAL: f64 = 0.003;
pub const DOUBT_OF_ANOTHER_TRAIT: f64 = 0.012;
/// Once a sure rule has foreseen so many outputs in a row, only essential traits are still asked about.
pub const TRIALS_OF_OTHER_TRAITS: usize = 3;
/// A rule that is not sure is trusted from this confidence, if it has foreseen so many and no row has this chance of being wrong.
/// The confidence alone rises ever more slowly, and the questions would not end.
pub const LIKELY_ENOUGH: f64 = 0.7;
pub const TRIALS_OF_A_LIKELY_RULE: usize = 4;
pub const DOUBT_WORTH_A_QUESTION: f64 = 0.03;
/// Where each output builds on those above, a person can check about so many from the top by hand.
pub const CHECKABLE_ROWS: f64 = 30.0;
/// The columns whose recurring values may make groups of rows.
pub const GROUPED_COLUMNS: usize = 4;
/// In such a column, fewer than so many of a hundred cells are different.
pub const DIFFERENT_PERCENT_OF_GROUPS: usize = 80;
/// What a row with no untried trait is worth as a question, beside the sum of the roots of those traits' shares.
pub const LEAST_COVER: f64 = 0.3;
/// What each essential one adds. The row's doubt counts only by this power, since people have rules that no generator does.
pub const COVER_OF_AN_ESSENTIAL: f64 = 0.5;
pub const POWER_OF_A_DOUBT: f64 = 0.7;
/// A column that a rule reads has labels if it has no more values. Its ends hold one number in so many each.
pub const VALUES_OF_LABELS: usize = 12;
pub const EXTREME_ONE_IN: usize = 10;
/// A column with no more values is a flag, which may decide a row's rule. Outputs of fewer bytes are told apart by length.
pub const VALUES_OF_A_FLAG: usize = 5;
pub const SHORT_OUTPUT_BYTES: usize = 4;
/// The rows that are kept to ask about, in case some are typed before the next learning.
pub const QUESTIONS: usize = 8;
/// Up to so many examples are searched together to complete a cell, and so many of the nearest each alone.
pub const COMPLETING_EXAMPLES: usize = 3;
pub const NEAREST_EXAMPLES: usize = 2;
/// People seldom go to a row to type what it already shows, so from this chance of being wrong it is taken to be.
pub const DOUBT_OF_A_RETYPED_ROW: f64 = 0.1;
/// The learnings that a filler remembers, so that undoing an edit gives back what was shown before it.
pub const REMEMBERED_LEARNINGS: usize = 32;
/// Of many examples that come at once, so many are learned first, so that the others can be foreseen or be exceptions. The judge
/// knows rules by such histories, and a search for what fits every example is slow and often stitches one together.
pub const REHEARSED_EXAMPLES: usize = 2;
/// Wholly blank rows are strays if there are no more than so many, or than one in so many.
pub const STRAY_ROWS: usize = 2;
pub const STRAY_ONE_IN: usize = 10;
