//! The bounds of finding context columns, and of a filler's work around its searches.

// Context: what the data suggests.

/// The columns of a table that are looked at, the rows that say what each holds, and the cells that give its type.
pub const CATALOGUED_COLUMNS: usize = 40;
pub const PROFILED_ROWS: usize = 320;
pub const TYPED_CELLS: usize = 12;
/// A column is a likely key of groups if at least this share of its cells repeat, and of runs if so many follow their like.
pub const USUAL_REPEATS: f64 = 0.25;
/// The own rows whose keys are looked for in another table.
pub const LINKED_ROWS: usize = 48;
/// Two columns are linked if this share of either's values stands in the other, or if they have one name.
pub const LINKED_SHARE: f64 = 0.25;
/// The keys of one table that are tried alone, those that are tried in pairs, and those that are tried with a band.
pub const LINKED_KEYS: usize = 8;
pub const PAIRED_KEYS: usize = 4;
pub const KEYS_OF_A_BAND: usize = 2;
/// In a longer table, only whole cells are keys.
pub const PARTED_KEY_ROWS: usize = 50_000;
/// The columns of another table that are tried as a band's limits, or as keywords.
pub const BANDED_COLUMNS: usize = 3;
/// The columns that rows are ranked by.
pub const RANKED_COLUMNS: usize = 4;
/// The longest table in which keywords and near spellings are looked for, and the own rows that show if there are any.
pub const SPELLED_ROWS: usize = 2000;
pub const SPELLED_SAMPLE: usize = 8;
/// The rows of a moving window.
pub const WINDOWS: [u16; 6] = [2, 3, 4, 5, 7, 12];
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

/// The examples that each context column is tried on.
pub const PROBED_ROWS: usize = 8;
/// If they reach more rows in all, distinct counts and lists are not tried.
pub const SMALL_SELECTION: usize = 400;
/// The rows that the examples may reach for tests on those to be tried, the tests, and the labels of one column.
pub const FILTERED_ROWS: usize = 4000;
pub const FILTERS: usize = 12;
pub const FILTER_LABELS: usize = 5;
/// The most that a column may cost to be combined with others, and how many are.
pub const TERM_COST: u32 = 5;
pub const COMBINED_TERMS: usize = 24;
/// The digits that the outputs must show for arithmetic on two of them to count, and on three.
pub const DIGITS_OF_A_PAIR: usize = 4;
pub const DIGITS_OF_A_TRIPLE: usize = 6;
/// The last match that is counted to, and the rows of a table whose single cells are tried as constants.
pub const NTH_MATCH: usize = 3;
pub const CONSTANT_ROWS: usize = 8;
/// An output with more numbers would hold some value by chance.
pub const SHOWN_NUMBERS: usize = 2;
/// The digits that the outputs must show for arithmetic on a context column to count.
pub const COMPUTED_DIGITS: usize = 3;
/// With fewer examples, some comparison always tells two labels apart.
pub const EXAMPLES_OF_A_COMPARISON: usize = 3;
/// The rows that all selections together may look at, and all columns that are computed in full.
pub const DISCOVERY_VISITS: usize = 6_000_000;
pub const COMPUTED_VISITS: usize = 2_500_000;
/// The columns that are computed in full, and the different ones that a search is run on.
pub const COMPUTED_COLUMNS: usize = 24;
pub const CONTEXT_COLUMNS: usize = 6;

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
/// Those that context columns are tried on.
pub const PASSED_PROBES: usize = 3;
/// With more rows in all tables, context is looked for only if the row's own cells give no plain rule.
pub const ALWAYS_DISCOVERED_ROWS: usize = 20_000;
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
/// A rule with this chance of being right on every row is preferred to one that is expected to get more rows right.
pub const LIKELY: f64 = 0.5;
/// A rule that is expected to get a smaller share of the rows right is not shown. A blank is better than a wrong value.
pub const WORTH_SHOWING: f64 = 0.15;
/// The outputs in a row that a sure rule must foresee before it is trusted, while some row is still doubted, or if it reads
/// context, where it was chosen among thousands.
pub const TRIALS_WHEN_DOUBTED: usize = 2;
/// What a row with no untried trait is worth as a question, beside the sum of the roots of those traits' shares.
pub const LEAST_COVER: f64 = 0.3;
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
/// Wholly blank rows are strays if there are no more than so many, or than one in so many.
pub const STRAY_ROWS: usize = 2;
pub const STRAY_ONE_IN: usize = 10;
