//! A text that pieces can be cut from, on every row, with the matches of every token worth trying.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use once_cell::unsync::OnceCell;
use rustc_hash::{FxHashMap, FxHashSet};

use super::anchor::Anchor;
use super::rows::Rows;
use super::table::Table;
use crate::budget::Step;
use crate::dsl::{Class, Expr, Literal, Side, Token};
use crate::text::keys::{ALPHANUMERIC, DIGIT, LETTER, LOWER, OwnedText, SPACE, SYMBOL, Text, is, kind, run_end};
use crate::text::shape::hash;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    Cell,
    Digits,
    Normalized,
    Unaccented,
    Field,
}

/// One token's matches on every row.
pub struct Matched {
    pub token: Token,
    spans: Vec<[u32; 2]>,
    ends: Vec<u32>,
    /// Whether every known row has the same number of matches.
    pub steady: bool,
    /// Whether an earlier token has the same starts, and the same ends, on every known row.
    pub repeats: [bool; 2],
}

impl Matched {
    #[inline]
    pub fn on(&self, row: usize) -> &[[u32; 2]] {
        &self.spans[self.ends[row] as usize..self.ends[row + 1] as usize]
    }
}

/// The anchors at each `(row, position, side)` that has been asked for.
type AnchorCache = FxHashMap<(usize, u32, Side), Rc<[Rc<Anchor>]>>;

pub struct Source {
    pub expr: Expr,
    pub kind: SourceKind,
    pub column: usize,
    pub defined: Rows,
    texts: Vec<OwnedText>,
    tokens: OnceCell<Vec<Matched>>,
    pub anchors: RefCell<AnchorCache>,
}

impl Source {
    pub fn new(table: &Table, expr: Expr, kind: SourceKind, column: usize) -> Step<Self> {
        let texts = table.each(|row| table.value(&expr, row).map(OwnedText::new))?;
        let defined = table.all.filter(|row| texts[row].is_some());
        let texts = texts.into_iter().map(Option::unwrap_or_default).collect();
        Ok(Self { expr, kind, column, defined, texts, tokens: OnceCell::new(), anchors: RefCell::default() })
    }

    #[inline]
    pub fn text(&self, row: usize) -> Text<'_> {
        self.texts[row].view()
    }

    #[inline]
    pub fn keys(&self, row: usize) -> &[u8] {
        self.text(row).keys
    }

    pub fn str(&self, row: usize) -> &str {
        self.texts[row].as_str()
    }

    /// The tokens that match on some known row.
    pub fn tokens(&self, table: &Table) -> Step<&[Matched]> {
        let find_all = || {
            let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
            for token in self.vocabulary(table) {
                let (mut spans, mut ends) = (Vec::new(), vec![0]);
                for row in table.all.iter() {
                    table.pace(row)?;
                    spans.extend(token.matches(&self.text(row)).map(|found| [found.start as u32, found.end as u32]));
                    ends.push(spans.len() as u32);
                }
                if ends[table.known.len()] > 0 {
                    let steady = table.known.all(|row| ends[row + 1] - ends[row] == ends[1]);
                    let (counts, known) = (&ends[..=table.known.len()], &spans[..ends[table.known.len()] as usize]);
                    let print =
                        |end: usize| known.iter().fold(hash((end, counts)), |print, span| hash((print, span[end])));
                    let repeats = [0, 1].map(|end| !seen.insert(print(end)));
                    all.push(Matched { token, spans, ends, steady, repeats });
                }
            }
            Ok(all)
        };
        self.tokens.get_or_try_init(find_all).map(Vec::as_slice)
    }

    fn vocabulary(&self, table: &Table) -> Vec<Token> {
        const DELIMITERS: &[u8] = b",;|/\\:\t\n-_.(=@";
        if self.kind == SourceKind::Digits {
            return Vec::new();
        }
        // Constant positions already do the work of these.
        let wanted = |class: &Class| !matches!(class, Class::StartOfString | Class::EndOfString | Class::Character);
        let mut tokens: Vec<Token> = Class::ALL.into_iter().filter(wanted).map(Token::Any).collect();
        let census = Census::of(self, table);
        let literals = |counts: &Counts, least: usize, most: usize| {
            let mut kept: Vec<_> = counts.iter().filter(|(_, rows)| rows.len() >= least).collect();
            kept.sort_by_key(|(_, rows)| std::cmp::Reverse(((**rows & table.examples).len().min(1), rows.len())));
            kept.into_iter().filter_map(|(text, _)| Literal::new(text)).take(most).collect::<Vec<_>>()
        };
        let recurring = table.known.len().min(2).max(table.known.len() / 5);
        for mark in literals(&census.marks, 1, 20) {
            tokens.extend(DELIMITERS.contains(&mark.keys()[0]).then(|| Token::Field(mark.clone())));
            tokens.extend(b"@#_$%/=:.-".contains(&mark.keys()[0]).then(|| Token::WordWith(mark.clone())));
            tokens.push(Token::Literal(mark));
        }
        for separator in literals(&census.separators, 1, 10) {
            let spaced_dash = separator.keys() == b" - ";
            tokens.extend(spaced_dash.then(|| Token::Field(separator.clone())));
            tokens.push(Token::Literal(separator));
        }
        tokens.extend(literals(&census.words, recurring, 12).into_iter().map(Token::Keyword));
        tokens.extend(literals(&census.labels, recurring, 10).into_iter().map(Token::Literal));
        tokens.extend(literals(&census.links, recurring.max(2), 2).into_iter().map(Token::Field));
        tokens.extend((1..16).filter(|length| census.digit_runs >> length & 1 == 1).map(Token::DigitsOf));
        tokens
    }
}

type Counts<'a> = BTreeMap<&'a str, Rows>;

/// The strings that could serve as literals, each with the known rows that hold it.
#[derive(Default)]
struct Census<'a> {
    /// Single symbols and spaces.
    marks: Counts<'a>,
    /// Longer runs of them.
    separators: Counts<'a>,
    words: Counts<'a>,
    /// A word with the symbols after it, such as "id=", or letters that lead a number.
    labels: Counts<'a>,
    /// A short small word with its spaces, such as " by ".
    links: Counts<'a>,
    /// A bit for each length that a run of digits has.
    digit_runs: u32,
}

impl<'a> Census<'a> {
    fn of(source: &'a Source, table: &Table) -> Self {
        const SEEN: usize = 1024;
        let mut census = Self::default();
        for row in table.known.iter() {
            let (text, this) = (source.text(row), Rows::first(row + 1) - Rows::first(row));
            let note = |counts: &mut Counts<'a>, span: std::ops::Range<usize>| {
                let found = if text.keys[span.clone()] == *b" " { " " } else { text.slice(span) };
                counts.entry(found).and_modify(|rows| *rows = *rows | this).or_insert(this);
            };
            let (keys, mut at) = (text.keys, 0);
            while at < keys.len().min(SEEN) {
                let kinds = [DIGIT, LETTER, SYMBOL | SPACE].into_iter().find(|kinds| kind(keys[at]) & kinds != 0);
                let end = run_end(keys, at, kinds.unwrap_or(0));
                match kinds {
                    Some(DIGIT) => census.digit_runs |= 1 << (end - at).min(16),
                    Some(LETTER) if is(keys, end, DIGIT) => note(&mut census.labels, at..end),
                    Some(LETTER) => {
                        note(&mut census.words, at..end);
                        let gap = run_end(keys, end, !ALPHANUMERIC);
                        if gap < keys.len() && keys[end..gap].iter().any(|key| b"=:#".contains(key)) {
                            note(&mut census.labels, at..gap);
                        }
                        let spaced = at > 0 && keys[at - 1] == b' ' && keys.get(end) == Some(&b' ');
                        if spaced && end - at <= 4 && is(keys, at, LOWER) {
                            note(&mut census.links, at - 1..end + 1);
                        }
                    }
                    _ => {
                        (at..end.min(at + 8)).for_each(|mark| note(&mut census.marks, mark..mark + 1));
                        if (2..=4).contains(&(end - at)) {
                            note(&mut census.separators, at..end);
                        }
                    }
                }
                at = end;
            }
        }
        census
    }
}
