//! What deduction tells the network about an expansion. Each fact is a kind and a small value; the network learns
//! a vector for every such pair, and nothing here says whether a fact is good or bad.

use rust_decimal::Decimal;

use super::formula::date::TIME_STEPS;
use super::rows::Rows;
use crate::dsl::{Bucket, DatePart, Token};
use crate::model::tree::{Facts, RuleId};
use crate::text::keys::{ALPHANUMERIC, DIGIT, LETTER, kind};
use crate::text::shape::{kind_index, outline};

macro_rules! facts {
    ($($name:ident $values:literal,)*) => {
        #[derive(Clone, Copy)]
        pub enum Fact { $($name),* }
        const VALUES: &[u16] = &[$($values),*];
    };
}

// Each kind with its number of values. Trained weights know a fact by its place, as they do a rule.
facts! {
    // The task.
    Examples 6, Others 5, Columns 4, Branching 3,
    // An expression's operators and parameters.
    Uses 96, Size 12, Token 40, SecondToken 40, Mark 32, Ordinal 25, Offset 25, Case 8, Clean 8, Separator 32,
    Padding 4, Side 2, Step 40, TimeStep 24, BucketWidth 4, BucketOrigin 4, Entries 9, Notation 6, Operator 4,
    Rounding 6, Digits 9, Decimals 20, Grouping 6, Sign 16, Layout 6, Period 6, Order 4, DatePart 32, DateFields 10,
    DatePair 100, DatePadding 16, DateGlue 32, Memorised 6,
    // What it gives on the rows without outputs.
    Defined 10, Filled 10, SameOutline 10, SameKinds 10, SameEdges 10, SameLength 10, NearLength 10, SameValue 10,
    SameWords 10, Distinct 10, Changed 10, Consensus 10,
    // A position.
    Placed 10, Alike 10, Steady 2, Pairing 12, Directions 9, Uncut 10, Matches 8,
    // A piece among the outputs.
    Length 14, Kinds 64, OutputBefore 49, OutputAfter 49, Covers 10, Slack 6, CostSlack 10, PiecesLeft 8,
    StrainLeft 4, Longest 4, Rivals 32, Alternatives 8,
    // A constant.
    Text 32, InInput 10, InOthers 10, WordsInOthers 10,
    // A stretch of a source.
    Source 6, SourceBefore 49, SourceAfter 49, Recased 2, Maximal 4, Sequence 8, Occurrences 6, LeftAlike 10,
    RightAlike 10, LeftPlaced 10, RightPlaced 10, Patchy 2, Column 4, ExampleLengths 3, MarkBefore 32, MarkAfter 32,
    // A split of the examples.
    BranchSize 6, BranchShare 10, BranchPieces 8, BranchStrain 4, BranchConstant 4, RestBranches 6, RestPieces 8,
    RestStrain 4, RestConstant 4, Saving 12, Holds 10, Nearest 10, Tests 8, SimplestTest 8, OutputKinds 10,
}

const STARTS: [u16; VALUES.len() + 1] = {
    let (mut starts, mut fact) = ([0; VALUES.len() + 1], 0);
    while fact < VALUES.len() {
        starts[fact + 1] = starts[fact] + VALUES[fact];
        fact += 1;
    }
    starts
};

/// How many pairs of kind and value there are.
pub const COUNT: usize = STARTS[VALUES.len()] as usize;

#[derive(Clone, Default)]
pub struct Notes(Vec<u16>);

impl Notes {
    /// A value beyond the fact's range counts as its last.
    pub fn put(&mut self, fact: Fact, value: usize) -> &mut Self {
        self.0.push(STARTS[fact as usize] + value.min(usize::from(VALUES[fact as usize]) - 1) as u16);
        self
    }

    /// Values 0 to 4 stand for themselves, and larger ones share ever wider steps.
    pub fn amount(&mut self, fact: Fact, value: usize) -> &mut Self {
        self.put(fact, if value < 5 { value } else { 1 + (value * value).ilog2() as usize })
    }

    /// `count` of `total`. "All" is told apart by how much evidence stands behind it.
    pub fn share(&mut self, fact: Fact, count: usize, total: usize) -> &mut Self {
        let value = match (count, total) {
            (_, 0) => 0,
            (0, _) => 1,
            _ if count >= total => 2 + usize::from(total >= 3) + usize::from(total >= 8),
            _ => 5 + 5 * count / total,
        };
        self.put(fact, value)
    }

    pub fn among(&mut self, fact: Fact, rows: Rows, all: Rows) -> &mut Self {
        self.share(fact, (rows & all).len(), all.len())
    }

    pub fn extend(&mut self, other: &Notes) -> &mut Self {
        self.0.extend(&other.0);
        self
    }

    pub fn uses(&mut self, rule: RuleId) {
        self.put(Fact::Uses, rule.into());
    }

    pub fn token(&mut self, token: &Token) {
        self.put(Fact::Token, token_index(token));
        match token {
            Token::Literal(text) | Token::Keyword(text) | Token::Field(text) | Token::WordWith(text) => {
                self.put(Fact::Mark, text_index(text.as_str()));
            }
            Token::Any(_) | Token::DigitsOf(_) => {}
        }
    }

    pub fn bucket(&mut self, bucket: &Bucket, separator: &str) {
        let origin = [Decimal::ZERO, bucket.step - bucket.width, bucket.step / Decimal::TWO];
        self.put(Fact::BucketWidth, usize::from(bucket.width != bucket.step) + 2 * usize::from(bucket.upper));
        self.put(Fact::BucketOrigin, origin.iter().position(|usual| *usual == bucket.origin).unwrap_or(3));
        self.put(Fact::Separator, text_index(separator));
    }

    pub fn date_format(&mut self, parts: &[DatePart]) {
        let (mut last, mut padding, mut fields) = (0, 0, 0);
        for part in parts {
            let (index, unit) = date_part_index(part);
            if let DatePart::Text(text) = part {
                self.put(Fact::DateGlue, text_index(text));
                continue;
            }
            self.put(Fact::DatePart, index).put(Fact::DatePair, last * 10 + unit);
            (last, fields) = (unit, fields + 1);
            padding |= match part {
                DatePart::Month => 1,
                DatePart::Month2 => 2,
                DatePart::Day => 4,
                DatePart::Day2 => 8,
                _ => 0,
            };
        }
        self.put(Fact::DateFields, fields).put(Fact::DatePadding, padding);
    }

    pub fn as_slice(&self) -> &[u16] {
        &self.0
    }

    pub fn finish(&self) -> Facts {
        self.0.as_slice().into()
    }
}

pub fn token_index(token: &Token) -> usize {
    match token {
        Token::Any(class) => *class as usize,
        Token::Literal(text) if text.keys().iter().any(|&key| kind(key) & ALPHANUMERIC != 0) => 32,
        Token::Literal(text) => 33 + usize::from(text.keys().len() > 1),
        Token::Keyword(_) => 35,
        Token::Field(_) => 36,
        Token::WordWith(_) => 37,
        Token::DigitsOf(count) => 38 + usize::from(*count > 3),
    }
}

pub fn mark_index(key: u8) -> usize {
    let mark = b" ,.-_/:;@()|=\\'\"[]#+".iter().position(|&mark| mark == key);
    mark.map_or(if kind(key) & ALPHANUMERIC == 0 { 21 } else { 22 + usize::from(kind(key) == DIGIT) }, |index| {
        index + 1
    })
}

/// A short constant by what it is, and any other by its kind.
pub fn text_index(text: &str) -> usize {
    let has = |kinds: u8| text.bytes().any(|byte| kind(byte) & kinds != 0);
    match text.as_bytes() {
        [] => 0,
        [only] => mark_index(*only),
        b", " => 24,
        b". " => 25,
        _ if has(DIGIT) => 26,
        _ if !has(LETTER) => 27,
        _ if text.bytes().all(|byte| byte.is_ascii_lowercase()) => 28 + usize::from(text.len() > 3),
        _ => 30 + usize::from(text.bytes().all(|byte| byte.is_ascii_alphabetic())),
    }
}

/// A step by its leading digits and its size.
pub fn step_index(step: Decimal) -> usize {
    let (mut digits, mut power) = (step.mantissa().unsigned_abs(), -(step.scale() as i32));
    while digits > 0 && digits % 10 == 0 {
        (digits, power) = (digits / 10, power + 1);
    }
    let lead = [1, 2, 5, 25].iter().position(|&lead| lead == digits).unwrap_or(4);
    if digits == 0 { 39 } else { lead * 7 + (power.clamp(-2, 4) + 2) as usize }
}

pub fn time_step_index(seconds: u32) -> usize {
    TIME_STEPS.iter().position(|&step| step == seconds).unwrap_or(23)
}

/// A part's own index, and that of the unit which it shows, from 1.
pub fn date_part_index(part: &DatePart) -> (usize, usize) {
    use DatePart::*;
    let short = |spelling: &crate::dsl::Spelling| *spelling as usize % 2;
    match part {
        Text(_) => (0, 0),
        Year => (1, 1),
        Year2 => (2, 1),
        WeekYear => (3, 1),
        Month => (4, 2),
        Month2 => (5, 2),
        MonthName(spelling) => (6 + short(spelling), 2),
        Day => (8, 3),
        Day2 => (9, 3),
        DayOrdinal => (10, 3),
        Weekday(spelling) => (11 + short(spelling), 4),
        Quarter => (13, 5),
        DayOfYear => (14, 5),
        Week => (15, 5),
        Week2 => (16, 5),
        Hour => (17, 6),
        Hour2 => (18, 6),
        Hour12 => (19, 6),
        Hour12Padded => (20, 6),
        Minute => (21, 7),
        Minute2 => (22, 7),
        Second => (23, 8),
        Second2 => (24, 8),
        Millisecond => (25, 10),
        AmPm | AmPmLower => (26, 9),
    }
}

/// What one value looks like.
#[derive(Clone, Copy, PartialEq)]
struct Look {
    outline: u64,
    kinds: u8,
    edges: [usize; 2],
    length: usize,
    words: usize,
    value: u64,
}

impl Look {
    fn of(keys: &[u8]) -> Self {
        let seen = &keys[..keys.len().min(256)];
        let (kinds, words) =
            seen.iter().fold((0, 0), |(kinds, words), &key| (kinds | kind(key), words + usize::from(key == b' ')));
        let edges = [kind_index(keys.first()), kind_index(keys.last())];
        Self { outline: outline(keys), kinds, edges, length: keys.len(), words, value: crate::text::shape::hash(seen) }
    }
}

/// How a piece's values on the rows without outputs compare with its values on the examples.
#[derive(Clone, Copy, Default)]
pub struct Behaviour {
    counts: [u8; 10],
    total: u8,
}

impl Behaviour {
    pub fn of<'a>(examples: Rows, others: Rows, keys: impl Fn(usize) -> Option<&'a [u8]>) -> Self {
        let shown: Vec<Look> = examples.iter().take(8).filter_map(&keys).map(Look::of).collect();
        let (mut counts, mut values) = ([0; 10], Vec::new());
        for look in others.iter().filter_map(&keys).map(Look::of) {
            let some = |alike: fn(&Look, &Look) -> bool| shown.iter().any(|example| alike(example, &look));
            let fresh = !values.contains(&look.value);
            values.push(look.value);
            let traits = [
                true,
                look.length > 0,
                some(|a, b| a.outline == b.outline),
                some(|a, b| a.kinds == b.kinds),
                some(|a, b| a.edges == b.edges),
                some(|a, b| a.length == b.length),
                some(|a, b| a.length <= 2 * b.length + 1 && b.length <= 2 * a.length + 1),
                some(|a, b| a.value == b.value),
                some(|a, b| a.words == b.words),
                fresh,
            ];
            counts.iter_mut().zip(traits).for_each(|(count, has)| *count += u8::from(has));
        }
        Self { counts, total: others.len() as u8 }
    }

    /// The most of each trait that either has: what a choice could still reach.
    pub fn best(self, other: Self) -> Self {
        Self { counts: std::array::from_fn(|index| self.counts[index].max(other.counts[index])), total: other.total }
    }

    pub fn note(&self, notes: &mut Notes) {
        use Fact::*;
        let facts = [
            Defined,
            Filled,
            SameOutline,
            SameKinds,
            SameEdges,
            SameLength,
            NearLength,
            SameValue,
            SameWords,
            Distinct,
        ];
        for (index, (fact, count)) in facts.into_iter().zip(self.counts).enumerate() {
            // Likeness is judged among the rows that have a value, since an optional part is rightly absent on some.
            notes.share(fact, count.into(), if index < 2 { self.total } else { self.counts[0] }.into());
        }
    }
}
