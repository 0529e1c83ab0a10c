//! Finds the replacements that turn some texts into others, by mending the first difference each time.
//!
//! An edit replaces every match of a token that lies at the difference. It is kept if no row then agrees less far than
//! before, and the few that gain the most are mended further.

use std::cmp::Reverse;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::suggested;
use crate::deduce::views::text::TextView;
use crate::lang::{Class, Clean, Expr, Literal, Token};
use crate::run::Scope;
use crate::text::keys::{ALPHANUMERIC, LETTER, OwnedText, SPACE, Text, is, run_end, run_start};
use crate::text::shape::cuts;

/// The classes that people replace or remove.
const CLASSES: [Class; 14] = {
    use Class::*;
    [
        Spaces,
        Separators,
        Symbols,
        Digits,
        Alphabets,
        Bracketed,
        Tag,
        Number,
        Abbreviation,
        Email,
        Url,
        IpAddress,
        Uuid,
        HexId,
    ]
};

#[derive(Clone, PartialEq)]
struct Edit {
    token: Token,
    with: String,
}

/// Edits in turn, and perhaps a last tidying of spaces.
#[derive(Clone, Default)]
pub struct Repair {
    edits: Vec<Edit>,
    tidy: Option<Clean>,
}

impl Repair {
    pub fn len(&self) -> usize {
        self.edits.len()
    }

    pub fn apply(&self, text: Expr) -> Expr {
        let edited = self.edits.iter().fold(text, |text, edit| text.replaced(edit.token.clone(), &edit.with));
        self.tidy.into_iter().fold(edited, Expr::cleaned)
    }
}

/// The texts after one more edit.
struct Attempt {
    edit: Edit,
    texts: Vec<OwnedText>,
    /// How much further the row that was being mended agrees.
    gain: usize,
}

pub struct Mender<'a> {
    sheet: &'a Sheet<'a>,
    base: &'a TextView,
    wanted: Vec<OwnedText>,
    /// The edits that led to the texts at hand.
    repair: Repair,
    /// How many more edits may be tried.
    tries: usize,
    found: Vec<Repair>,
}

/// The characters that two texts share at their start.
fn agreed(a: &OwnedText, b: &OwnedText) -> usize {
    let shared = a.as_str().bytes().zip(b.as_str().bytes()).take_while(|(a, b)| a == b).count();
    a.view().position(shared).min(b.view().position(shared))
}

fn owned(texts: &[impl AsRef<str>]) -> Vec<OwnedText> {
    texts.iter().map(|text| OwnedText::new(text.as_ref())).collect()
}

impl<'a> Mender<'a> {
    /// `base` is the view that the texts come from. Its other rows show which words recur.
    pub fn new(sheet: &'a Sheet<'a>, base: &'a TextView, wanted: &[impl AsRef<str>]) -> Self {
        let long = wanted.iter().any(|text| text.as_ref().len() > bounds::SCANNED_CHARACTERS);
        let for_rows = bounds::EDITS_PER_ROW * wanted.len().min(bounds::EDITED_ROWS);
        let tries = if long { bounds::EDITS_IN_LONG_TEXT } else { bounds::EDITS + for_rows };
        Self { sheet, base, wanted: owned(wanted), repair: Repair::default(), tries, found: Vec::new() }
    }

    pub fn mend(mut self, texts: &[impl AsRef<str>]) -> Timed<Vec<Repair>> {
        self.mend_further(&owned(texts))?;
        Ok(self.found)
    }

    fn mend_further(&mut self, texts: &[OwnedText]) -> Timed<()> {
        self.sheet.check()?;
        let depth = self.repair.len();
        let Some(wrong) = (0..texts.len()).find(|&row| texts[row] != self.wanted[row]) else {
            if depth > 0 {
                self.found.push(self.repair.clone());
            }
            return Ok(());
        };
        if depth > 0 && texts[wrong].as_str().split_whitespace().eq(self.wanted[wrong].as_str().split_whitespace()) {
            self.try_tidying(texts);
        }
        if depth == bounds::CHAINED_EDITS || self.tries == 0 {
            return Ok(());
        }
        let mut attempts = Vec::new();
        for edit in self.edits(&texts[wrong], &self.wanted[wrong])?.into_iter().take(self.tries) {
            self.tries -= 1;
            attempts.extend(self.attempt(edit, texts, wrong));
        }
        attempts.sort_by_key(|attempt| Reverse(attempt.gain));
        for (rank, attempt) in attempts.into_iter().enumerate() {
            if rank < bounds::FOLLOWED_EDITS || attempt.texts == self.wanted {
                self.repair.edits.push(attempt.edit);
                self.mend_further(&attempt.texts)?;
                self.repair.edits.pop();
            }
        }
        Ok(())
    }

    fn try_tidying(&mut self, texts: &[OwnedText]) {
        for clean in [Clean::Trim, Clean::Squeeze] {
            let tidied = Expr::Item.cleaned(clean);
            let gives = |(text, wanted): (&OwnedText, &OwnedText)| {
                self.sheet.value_in(&tidied, Scope::item(text.as_str())).as_deref() == Some(wanted.as_str())
            };
            if texts.iter().zip(&self.wanted).all(gives) {
                self.found.push(Repair { tidy: Some(clean), ..self.repair.clone() });
            }
        }
    }

    /// An edit must lose no ground on any row, and must leave something of the input in the output.
    fn attempt(&self, edit: Edit, texts: &[OwnedText], wrong: usize) -> Option<Attempt> {
        let replace = Expr::Item.replaced(edit.token.clone(), &edit.with);
        let mut edited = Vec::with_capacity(texts.len());
        let mut gain = 0;
        for (row, (text, wanted)) in texts.iter().zip(&self.wanted).enumerate() {
            let after = OwnedText::new(self.sheet.value_in(&replace, Scope::item(text.as_str()))?);
            let gained = agreed(&after, wanted).checked_sub(agreed(text, wanted))?;
            if row == wrong {
                let length = after.as_str().len();
                let wiped = length == 0 || 3 * edit.with.len() > 2 * length;
                if wiped || gained == 0 && length >= text.as_str().len() {
                    return None;
                }
                gain = gained;
            }
            edited.push(after);
        }
        Some(Attempt { edit, texts: edited, gain })
    }

    /// The replacements of something at the first difference after which the two texts agree again.
    fn edits(&self, text: &OwnedText, wanted: &OwnedText) -> Timed<Vec<Edit>> {
        let at = agreed(text, wanted);
        let (text, wanted) = (text.view(), wanted.view());
        let mut edits = Vec::new();
        for token in self.literals(&text, at).into_iter().chain(CLASSES.map(Token::Any)).chain(code_shapes(&text, at)) {
            if text.len() > bounds::QUICK_CELL_BYTES {
                self.sheet.check()?;
            }
            let found = token.matches(&text).find(|found| found.end > at || found.end == text.len());
            let Some(found) = found.filter(|found| found.start <= at) else { continue };
            for length in replacement_lengths(&text, &wanted, found.start, found.end) {
                let edit =
                    Edit { token: token.clone(), with: wanted.slice(found.start..found.start + length).to_owned() };
                if !edits.contains(&edit) {
                    edits.push(edit);
                }
            }
        }
        Ok(edits)
    }

    /// The marks and the words at `at`.
    fn literals(&self, text: &Text, at: usize) -> Vec<Token> {
        let keys = text.keys;
        let gap = run_start(keys, at, !ALPHANUMERIC)..run_end(keys, at, !ALPHANUMERIC);
        let word_start = if is(keys, at, ALPHANUMERIC) { run_start(keys, at, ALPHANUMERIC) } else { gap.end };
        let word = word_start..run_end(keys, word_start, ALPHANUMERIC);
        let letters = word.start..run_end(keys, word.start, LETTER);
        let spans = [at..at + 1, gap.clone(), at..gap.end, gap.start..word.end, word.start..word.end + 1, letters];
        let spans = spans.into_iter().filter(|span| span.start <= at && span.end <= keys.len());
        let mut tokens: Vec<Token> = spans.filter_map(|span| Token::literal(text.slice(span))).collect();
        tokens.extend(Literal::new(text.slice(word)).map(Token::Keyword));
        tokens.retain(|token| self.is_believable(token, text));
        tokens
    }

    /// What is seen on one row alone must be a whole word, and each example can vouch for only one such edit.
    fn is_believable(&self, token: &Token, text: &Text) -> bool {
        let Some(literal) = token.text().filter(|literal| literal.is_wordy()) else { return true };
        let recurs = self.sheet.known.filter(|row| self.base.str(row).contains(literal.as_str())).len() > 1;
        let is_whole = || token.matches(text).all(|found| !cuts(text.keys, found.start) && !cuts(text.keys, found.end));
        recurs || self.repair.len() < self.wanted.len() && is_whole()
    }
}

/// The shapes of the code that begins at `at`, without the marks after it.
fn code_shapes(text: &Text, at: usize) -> Vec<Token> {
    let start = run_start(text.keys, at, ALPHANUMERIC);
    let end = run_start(text.keys, run_end(text.keys, at, !SPACE), !ALPHANUMERIC);
    text.keys.get(start..end).map(suggested::shapes).unwrap_or_default()
}

/// How much of `wanted` from `start` could stand for the match from `start` to `end` of `text`.
fn replacement_lengths(text: &Text, wanted: &Text, start: usize, end: usize) -> Vec<usize> {
    let rest = wanted.len().saturating_sub(start);
    let after = &text.keys[end..];
    let probe = &after[..run_end(after, 0, ALPHANUMERIC).clamp(1, bounds::SCRAP).min(after.len())];
    let cut = cuts(text.keys, end);
    let resumes = |&length: &usize| {
        let at = start + length;
        if probe.is_empty() {
            length == rest
        } else {
            wanted.keys[at..].starts_with(probe) && (length == 0 || cut || !cuts(wanted.keys, at))
        }
    };
    let mut lengths: Vec<usize> =
        (0..=rest.min(bounds::REPLACEMENT_LENGTH)).filter(resumes).take(bounds::REPLACEMENT_LENGTHS).collect();
    // What follows may itself be awaiting an edit.
    if (cut || !is(after, 0, ALPHANUMERIC)) && !lengths.contains(&0) {
        lengths.push(0);
    }
    lengths
}
