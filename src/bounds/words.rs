//! The bounds of what is learned from the words of the examples: tokens, lists of words, and categories.

/// The tokens that the examples' outputs suggest for one text, of each kind.
pub const SUGGESTED_TOKENS: usize = 3;
/// The characters of a sample that a shape is made from. A shorter one would be like any code.
pub const SHAPED_CHARACTERS: std::ops::RangeInclusive<usize> = 4..=48;
