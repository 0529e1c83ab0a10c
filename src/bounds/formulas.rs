//! The bounds of the search for formulas and branches, and the prices that order it. Prices are in bits.

// Terms.

/// A column, before choosing it among its like. A name that the new column's speaks of saves this share of the choice.
pub const BITS_OF_A_COLUMN: f64 = 1.0;
pub const SAVED_BY_A_NAME: f64 = 0.7;
/// More for serial numbers and years, and for a number that is cut from a text or a date.
pub const BITS_OF_AN_INDEX: f64 = 2.0;
pub const BITS_OF_A_SCRAP: f64 = 4.0;
/// A context column, and each unit of its cost.
pub const BITS_OF_CONTEXT: f64 = 1.0;
pub const BITS_OF_A_COST: f64 = 1.3;
/// A cell of a small table, before choosing it.
pub const BITS_OF_A_LONE_CELL: f64 = 2.0;
/// More for context that has to count as zero on some example.
pub const BITS_OF_A_GAP: f64 = 2.0;
/// More for a discount or a surcharge by a number that is not between zero and one.
pub const BITS_OF_AN_ODD_SHARE: f64 = 4.0;
/// More for each label of the sample that has no rate yet.
pub const BITS_OF_AN_UNSEEN_LABEL: f64 = 2.5;
/// The own dates that are measured against each other, and the dates from context that they are measured against.
pub const OWN_DATES: usize = 5;
pub const CONTEXT_DATES: usize = 30;
/// The most columns in a row of which every stretch is summed. Of more, only a few are left off either end.
pub const STRETCHED_COLUMNS: usize = 16;
/// The cheapest context columns that become terms.
pub const CONTEXT_TERMS: usize = 12_000;

// The sample.

/// The passed rows that a formula is fitted to, and the rows without outputs that tell formulas apart.
pub const PASSED_PROBES: usize = 6;
pub const WITNESSES: usize = 4;
/// The typed rows, the known rows and all the rows that branches are fitted to.
pub const BRANCHED_EXAMPLES: usize = 16;
pub const BRANCHED_KNOWN_ROWS: usize = 40;
pub const BRANCHED_ROWS: usize = 48;

// Formulas.

/// The price limit of the first round, and how far it rises with each.
pub const BITS_OF_THE_FIRST_ROUND: f64 = 9.0;
pub const BITS_OF_A_ROUND: f64 = 3.0;
/// A formula may cost so much more than the cheapest, and so much more than spelling the outputs would.
pub const BITS_BEHIND_THE_BEST: f64 = 6.0;
pub const BITS_BEYOND_THE_OUTPUTS: f64 = 11.0;
/// One that saves so much on spelling them is no chance.
pub const CONVINCING_BITS: f64 = 8.0;
/// The limit of a first look at the row's own cells, which says how much work context is worth.
pub const BITS_OF_A_GLANCE: f64 = 15.0;
/// The steps that the bank tries, and those of the bank for branches.
pub const BANK_STEPS: usize = 20_000;
pub const BRANCH_BANK_STEPS: usize = 1200;
/// The work of one search, in units of about 20 ns, that of the fits after it, and what a formula that fits takes of it.
pub const WORK_OF_A_SEARCH: usize = 500_000;
pub const WORK_OF_FITTING: usize = 20_000;
pub const WORK_OF_A_SOLUTION: usize = 40;
/// A search with less work has a smaller bank: one step for so much.
pub const WORK_OF_A_STEP: usize = 10;
/// What fits no formula fits none with a further example either, unless that changes how the outputs are read. So each search
/// in vain leaves the next only one part in so many of its work, down to the least.
pub const PARTS_AFTER_A_VAIN_SEARCH: usize = 5;
pub const LEAST_WORK_OF_A_SEARCH: usize = 20_000;
/// The terms of the longer formulas with only the plain operators, and their work.
pub const PLAIN_TERMS: usize = 7;
pub const WORK_OF_PLAIN_FORMULAS: usize = 150_000;
/// The cheapest entries that are then still tried with a constant, and under a function.
pub const BRIEF_ENTRIES: usize = 200;
/// The lesser or greater of a formula and a constant is commoner than that of two formulas.
pub const BITS_SAVED_BY_A_LIMIT: f64 = 1.0;
/// The price beyond the outputs, the steps and the work for a number inside a synthesizer's output, which may be tried at many places.
pub const BITS_BEYOND_A_PIECE: f64 = 2.0;
pub const PIECE_BANK_STEPS: usize = 1500;
pub const WORK_OF_A_PIECE: usize = 40_000;
/// The last steps that are undone, beyond that which joins two halves.
pub const UNDONE_STEPS: usize = 2;
/// The rows that are tried for one on which the other half is pinned down.
pub const PIVOTS: usize = 4;
/// With no more entries than this left by one of those rows, the next is not tried.
pub const FEW_CANDIDATES: usize = 16;
/// The most digits of a fitted constant.
pub const FITTED_DIGITS: i32 = 13;
/// The cells of which every sum is tried, every sum and difference, and the sums that are checked beyond the first row.
pub const ADDED_CELLS: usize = 22;
pub const SIGNED_CELLS: usize = 14;
pub const MATCHED_SUMS: usize = 2000;
/// The small formulas that are tried with a rate for each label, and on a line.
pub const RATED_ENTRIES: usize = 60;
/// The terms that are tried with weights, and the most weights in one formula.
pub const WEIGHTED_TERMS: usize = 7;
pub const WEIGHTS: usize = 5;
/// The terms that are tried in tiers, and the limits for each.
pub const TIERED_TERMS: usize = 4;
pub const TIER_LIMITS: usize = 24;
/// The formulas that are written out, and the different columns that are proposed from those.
pub const WRITTEN_FORMULAS: usize = 10;
pub const FORMULA_RULES: usize = 10;
/// The written formulas, or lists, that are run on the examples.
pub const CHECKED_CANDIDATES: usize = 60;

// Branches.

/// The most that context may cost to be tested, or to stand in an arm.
pub const BITS_OF_TESTED_CONTEXT: f64 = 11.0;
/// The small formulas that are compared with a limit, and those that are tried in an arm with a constant.
pub const TESTED_ENTRIES: usize = 250;
pub const ARM_ENTRIES: usize = 80;
/// The arms that are not just an output, and the columns and words that tests look at.
pub const FORMULA_ARMS: usize = 14;
pub const TESTED_COLUMNS: usize = 24;
pub const TESTED_WORDS: usize = 12;
/// The tests of one list, the unfinished lists that are kept at each length, and the next tests that are priced for each.
pub const CLAUSES: usize = 7;
pub const UNFINISHED_LISTS: usize = 14;
pub const PRICED_CLAUSES: usize = 40;
/// The lists that are written out, and the different columns that are proposed from those.
pub const WRITTEN_LISTS: usize = 10;
pub const BRANCHED_RULES: usize = 6;
