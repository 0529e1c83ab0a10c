//! The bounds of what is learned from the words of the examples: tokens, lists of words, categories, and what the
//! reader sees.

/// The tokens that the examples' outputs suggest for one text, of each kind.
pub const SUGGESTED_TOKENS: usize = 3;
/// The characters of a sample that a shape is made from. A shorter one would be like any code.
pub const SHAPED_CHARACTERS: std::ops::RangeInclusive<usize> = 4..=48;
/// The labels of a column of categories, and the keywords of one list.
pub const CATEGORIES: usize = 12;
/// The decision lists that are proposed for the known rows.
pub const CATEGORY_RULES: usize = 4;
/// Past so many known rows, one label may stand on both sides of another's band.
pub const EXAMPLES_OF_A_RANGE: usize = 4;
/// What a decision list pays for testing something that is read from a cell, such as its weekday.
pub const BITS_OF_A_READING: f64 = 2.0;
/// A table of codes fits nearly any labels, so a search is not offered one that costs so much more than the cheapest list.
pub const BITS_BEHIND: f64 = 4.0;
/// The characters that the reader takes as one text, and the other rows on which it looks at a substring's end.
pub const READ_CHARACTERS: usize = 64;
pub const READ_ROWS: usize = 6;
