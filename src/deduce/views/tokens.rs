//! Which tokens are worth trying on a text, and where each matches on every row.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;
use strum::VariantArray;

use super::suggested;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::lang::{Class, Literal, Side, Token};
use crate::text::keys::{ALPHANUMERIC, DIGIT, LETTER, LOWER, OwnedText, Text, is, run_end};
use crate::text::shape::digest;

/// A stretch of a text, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn at(self, side: Side) -> u32 {
        if side == Side::Left { self.start } else { self.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> u32 {
        self.end - self.start
    }
}

/// One token's matches on every row.
pub struct Matched {
    pub token: Token,
    spans: Vec<Span>,
    /// Where each row's matches begin in `spans`, and where the last row's end.
    bounds: Vec<u32>,
    /// Whether every known row has the same number of matches.
    pub steady: bool,
    /// Whether an earlier token has the same starts, and the same ends, on every known row.
    repeats: [bool; 2],
}

impl Matched {
    #[inline]
    pub fn on(&self, row: usize) -> &[Span] {
        &self.spans[self.bounds[row] as usize..self.bounds[row + 1] as usize]
    }

    /// Whether this side of its matches says nothing that an earlier token's does not.
    #[inline]
    pub fn repeats(&self, side: Side) -> bool {
        self.repeats[side as usize]
    }
}

/// The matches of the tokens that match on some known row.
pub fn index(sheet: &Sheet, texts: &[OwnedText]) -> Timed<Vec<Matched>> {
    let known = sheet.known.len();
    let mut all = Vec::new();
    let mut seen = FxHashSet::default();
    let mut tokens = Census::of(sheet, texts).tokens(sheet);
    let mut suggested = suggested::tokens(sheet, texts);
    suggested.retain(|token| !tokens.contains(token));
    tokens.extend(suggested);
    for token in tokens {
        let mut spans = Vec::with_capacity(2 * texts.len());
        let mut bounds = Vec::with_capacity(texts.len() + 1);
        bounds.push(0);
        for (row, text) in texts.iter().enumerate() {
            sheet.pace(row)?;
            spans.extend(
                token.matches(&text.view()).map(|found| Span { start: found.start as u32, end: found.end as u32 }),
            );
            bounds.push(spans.len() as u32);
        }
        let on_known = &spans[..bounds[known] as usize];
        if on_known.is_empty() {
            continue;
        }
        let steady = sheet.known.all(|row| bounds[row + 1] - bounds[row] == bounds[1]);
        let repeats = [Side::Left, Side::Right].map(|side| {
            let counts = digest((side, &bounds[..=known]));
            !seen.insert(on_known.iter().fold(counts, |sum, span| digest((sum, span.at(side)))))
        });
        all.push(Matched { token, spans, bounds, steady, repeats });
    }
    Ok(all)
}

/// Strings, each with the known rows that hold it.
type Sightings<'a> = BTreeMap<&'a str, RowSet>;

/// The strings that could serve as literals.
#[derive(Default)]
struct Census<'a> {
    /// Single symbols and spaces.
    marks: Sightings<'a>,
    /// Longer runs of them.
    separators: Sightings<'a>,
    words: Sightings<'a>,
    /// A word with the symbols after it, such as "id=", or letters that lead a number.
    labels: Sightings<'a>,
    /// A short small word with its spaces, such as " by ".
    links: Sightings<'a>,
    /// A bit for each length that a run of digits has.
    digit_runs: u32,
}

fn sight<'a>(sightings: &mut Sightings<'a>, text: Text<'a>, span: Range<usize>, row: usize) {
    // Every kind of space is one literal.
    let found = if text.keys[span.clone()] == *b" " { " " } else { text.slice(span) };
    let rows = sightings.entry(found).or_default();
    *rows = *rows | RowSet::only(row);
}

/// Up to `most` of the strings on at least `least` rows: those that an example holds first, and then the commonest.
fn commonest(sheet: &Sheet, sightings: &Sightings, least: usize, most: usize) -> Vec<Literal> {
    let mut kept: Vec<_> = sightings.iter().filter(|(_, rows)| rows.len() >= least).collect();
    kept.sort_by_key(|&(_, &rows)| ((rows & sheet.examples).is_empty(), Reverse(rows.len())));
    kept.into_iter().filter_map(|(text, _)| Literal::new(text)).take(most).collect()
}

impl<'a> Census<'a> {
    fn of(sheet: &Sheet, texts: &'a [OwnedText]) -> Self {
        let mut census = Self::default();
        for row in sheet.known.iter() {
            let text = texts[row].view();
            let mut at = 0;
            while at < text.len().min(bounds::SCANNED_CHARACTERS) {
                let kinds =
                    [DIGIT, LETTER].into_iter().find(|&kinds| is(text.keys, at, kinds)).unwrap_or(!ALPHANUMERIC);
                let run = at..run_end(text.keys, at, kinds);
                at = run.end;
                match kinds {
                    DIGIT => census.digit_runs |= 1 << run.len().min(bounds::DIGIT_RUN),
                    LETTER => census.count_word(text, run, row),
                    _ => census.count_marks(text, run, row),
                }
            }
        }
        census
    }

    fn count_word(&mut self, text: Text<'a>, word: Range<usize>, row: usize) {
        let keys = text.keys;
        if is(keys, word.end, DIGIT) {
            return sight(&mut self.labels, text, word, row);
        }
        sight(&mut self.words, text, word.clone(), row);
        let gap_end = run_end(keys, word.end, !ALPHANUMERIC);
        if gap_end < keys.len() && keys[word.end..gap_end].iter().any(|key| b"=:#".contains(key)) {
            sight(&mut self.labels, text, word.start..gap_end, row);
        }
        let spaced = word.start > 0 && keys[word.start - 1] == b' ' && keys.get(word.end) == Some(&b' ');
        if spaced && word.len() <= bounds::SEPARATOR_LENGTH && is(keys, word.start, LOWER) {
            sight(&mut self.links, text, word.start - 1..word.end + 1, row);
        }
    }

    fn count_marks(&mut self, text: Text<'a>, run: Range<usize>, row: usize) {
        for mark in run.clone().take(2 * bounds::SEPARATOR_LENGTH) {
            sight(&mut self.marks, text, mark..mark + 1, row);
        }
        if (2..=bounds::SEPARATOR_LENGTH).contains(&run.len()) {
            sight(&mut self.separators, text, run, row);
        }
    }

    /// False for a rare class that no known row can hold, which saves looking for it.
    fn may_hold(&self, class: Class) -> bool {
        let has = |mark: &str| self.marks.contains_key(mark);
        match class {
            Class::IpAddress => self.digit_runs != 0 && (has(".") || has(":")),
            Class::Uuid => self.digit_runs != 0 && has("-"),
            Class::HexId => self.digit_runs != 0 && !self.labels.is_empty(),
            Class::NameSuffix | Class::LegalForm => has(" ") && self.words.len() > 1,
            _ => true,
        }
    }

    fn tokens(&self, sheet: &Sheet) -> Vec<Token> {
        const DELIMITERS: &[u8] = b",;|/\\:\t\n-_.(=@";
        const INSIDE_WORDS: &[u8] = b"@#_$%/=:.-";
        // Constant positions already do the work of these.
        const IDLE: [Class; 3] = [Class::StartOfString, Class::EndOfString, Class::Character];
        let classes = Class::VARIANTS.iter().filter(|class| !IDLE.contains(class) && self.may_hold(**class));
        let mut tokens: Vec<Token> = classes.copied().map(Token::Any).collect();

        for mark in commonest(sheet, &self.marks, 1, bounds::MARKS) {
            if DELIMITERS.contains(&mark.keys()[0]) {
                tokens.push(Token::Field(mark.clone()));
            }
            if INSIDE_WORDS.contains(&mark.keys()[0]) {
                tokens.push(Token::WordWith(mark.clone()));
            }
            tokens.push(Token::Literal(mark));
        }
        for separator in commonest(sheet, &self.separators, 1, bounds::SEPARATORS) {
            if separator.keys() == b" - " {
                tokens.push(Token::Field(separator.clone()));
            }
            tokens.push(Token::Literal(separator));
        }

        let recurring = sheet.known.len().min(2).max(sheet.known.len() / bounds::RECURRING_ONE_IN);
        tokens.extend(commonest(sheet, &self.words, recurring, bounds::KEYWORDS).into_iter().map(Token::Keyword));
        tokens.extend(commonest(sheet, &self.labels, recurring, bounds::LABELS).into_iter().map(Token::Literal));
        tokens.extend(commonest(sheet, &self.links, recurring.max(2), bounds::LINKS).into_iter().map(Token::Field));
        let lengths = (1..bounds::DIGIT_RUN as u8).filter(|length| self.digit_runs >> length & 1 == 1);
        tokens.extend(lengths.map(Token::DigitsOf));
        tokens
    }
}
