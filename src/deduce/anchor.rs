//! The positions of the language that fall on a given place of one row, and where each falls on the others.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::rows::Rows;
use super::source::{Matched, Source};
use super::table::Table;
use crate::budget::Step;
use crate::dsl::matching::nth;
use crate::dsl::position::trimmed;
use crate::dsl::{Class, Position, Side, Token};
use crate::text::keys::{SPACE, is, run_end, run_start};
use crate::text::shape::{context, cuts, hash};

/// The place of a position that is undefined on a row.
pub const NOWHERE: u32 = u32::MAX;

/// A position, with tokens as indices into its source's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Constant(i32),
    /// The start (0) or end (1) of a match.
    Match {
        token: usize,
        end: usize,
        k: i32,
    },
    Between {
        before: usize,
        after: usize,
        k: i32,
    },
    Next {
        token: usize,
        end: usize,
    },
    Length(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub base: Base,
    pub shift: i32,
    pub or_edge: bool,
    pub trimmed: bool,
}

pub struct Anchor {
    pub form: Form,
    /// Its place on each row.
    pub places: Box<[u32]>,
    pub defined: Rows,
    /// The rows where it falls between the same kinds of character as on the row that it was found on.
    pub alike: Rows,
}

impl From<Base> for Form {
    fn from(base: Base) -> Self {
        Self { base, shift: 0, or_edge: false, trimmed: false }
    }
}

impl Form {
    pub fn position(&self, tokens: &[Matched]) -> Position {
        let token = |index: usize| tokens[index].token.clone();
        let mut position = match self.base {
            Base::Constant(k) => Position::ConstPos(k),
            Base::Match { token: index, end, k } => [Position::Start, Position::End][end](token(index), k),
            Base::Between { before, after, k } => Position::Between(token(before), token(after), k),
            Base::Next { token: index, end } => [Position::NextStart, Position::NextEnd][end](token(index)),
            Base::Length(length) => Position::Length(length),
        };
        if self.shift != 0 {
            position = Position::Shift(Box::new(position), self.shift);
        }
        if self.or_edge {
            position = Position::OrEdge(Box::new(position));
        }
        if self.trimmed { Position::Trimmed(Box::new(position)) } else { position }
    }
}

/// Finds anchors for one end of a substring, from one row of a source.
pub struct Finder<'a> {
    table: &'a Table<'a>,
    source: &'a Source,
    tokens: &'a [Matched],
    row: usize,
}

impl<'a> Finder<'a> {
    pub fn new(table: &'a Table<'a>, source: &'a Source, row: usize) -> Step<Self> {
        Ok(Self { table, source, tokens: source.tokens(table)?, row })
    }

    /// The anchors at `at` that do not depend on the other end.
    pub fn absolute(&self, at: u32, side: Side) -> Step<Rc<[Rc<Anchor>]>> {
        if let Some(known) = self.source.anchors.borrow().get(&(self.row, at, side)) {
            return Ok(known.clone());
        }
        let anchors: Rc<[_]> =
            self.collect(at, side, &[], self.table.all, |at, forms| self.bases(at, side, forms))?.into();
        let mut cache = self.source.anchors.borrow_mut();
        // What is kept has to be freed after the deadline, so it is kept small.
        if cache.len() >= 600 {
            cache.clear();
        }
        cache.insert((self.row, at, side), anchors.clone());
        Ok(anchors)
    }

    /// The right ends at `at` that are measured from the left end. With `only`, just enough of them to tell what can
    /// happen on those rows.
    pub fn relative(&self, left: &[u32], at: u32, only: Option<Rows>) -> Step<Vec<Rc<Anchor>>> {
        let (from, length) = (left[self.row], self.source.keys(self.row).len() as u32);
        self.collect(at, Side::Right, left, only.unwrap_or(self.table.all), |place, forms| {
            for (token, matched) in self.tokens.iter().enumerate() {
                for end in (0..2).filter(|&end| only.is_none() || !matched.repeats[end]) {
                    let base = Base::Next { token, end };
                    match self.locate(base, self.row, from) {
                        Some(found) if found == place => forms.push(base.into()),
                        None if place == length && end == 0 => forms.push(Form { or_edge: true, ..base.into() }),
                        _ => {}
                    }
                }
            }
            forms.extend((place == at).then(|| Form::from(Base::Length(at - from))));
        })
    }

    /// The forms that `bases` gives at `at`, placed on `rows`; then, where they differ from all of those on some known
    /// row, the same with a fallback, and those that trimming brings to `at`.
    fn collect(
        &self,
        at: u32,
        side: Side,
        left: &[u32],
        rows: Rows,
        bases: impl Fn(u32, &mut Vec<Form>),
    ) -> Step<Vec<Rc<Anchor>>> {
        let (keys, place, right) = (self.source.keys(self.row), at as usize, side == Side::Right);
        let rows = (rows & self.source.defined).filter(|row| left.get(row) != Some(&NOWHERE));
        let mut texts: [&[u8]; Rows::CAPACITY] = [&[]; Rows::CAPACITY];
        rows.iter().for_each(|row| texts[row] = self.source.keys(row));
        let (long, own) = (rows.any(|row| texts[row].len() > 512), context(keys, place));
        let (mut anchors, mut seen) = (Vec::new(), FxHashSet::default());
        // Says whether the places are new.
        let mut offer = |form: Form, places: &[u32; Rows::CAPACITY], always: bool| {
            let fresh = seen.insert(hash(&places[..self.table.known.len()]));
            if places[self.row] == at && (fresh || always) {
                let defined = rows.filter(|row| places[row] != NOWHERE);
                let alike = defined.filter(|row| context(texts[row], places[row] as usize) == own);
                anchors.push(Rc::new(Anchor { form, places: places[..self.table.all.len()].into(), defined, alike }));
            }
            fresh
        };

        let mut forms = Vec::new();
        bases(at, &mut forms);
        let trims = trimmed(keys, place, right) == place;
        let outer = if right { run_end(keys, place, SPACE) } else { run_start(keys, place, SPACE) };
        if trims && outer != place {
            bases(outer as u32, &mut forms);
        }
        forms.sort_by_key(|form| form.shift != 0 || form.or_edge || matches!(form.base, Base::Between { .. }));
        let edge = |row: usize| if right { texts[row].len() as u32 } else { 0 };
        let mut distinct = Vec::new();
        for form in forms {
            if long {
                self.table.budget.check()?;
            }
            let mut places = [NOWHERE; Rows::CAPACITY];
            for row in rows.iter() {
                let found = self.locate(form.base, row, left.get(row).copied().unwrap_or(0));
                let found = found
                    .and_then(|at| at.checked_add_signed(form.shift))
                    .filter(|&at| at as usize <= texts[row].len());
                places[row] = found.unwrap_or(if form.or_edge { edge(row) } else { NOWHERE });
            }
            let simple = form.shift == 0 && !matches!(form.base, Base::Between { .. });
            if offer(form, &places, simple && !form.or_edge) && simple {
                distinct.push((form, places));
            }
        }
        for index in 0..distinct.len() {
            let (form, mut places) = distinct[index];
            if !matches!(form.base, Base::Match { k: 3.. | ..=-3, .. }) && rows.any(|row| places[row] == NOWHERE) {
                rows.iter().for_each(|row| places[row] = if places[row] == NOWHERE { edge(row) } else { places[row] });
                let form = Form { or_edge: true, ..form };
                distinct.extend(offer(form, &places, false).then_some((form, places)));
            }
        }
        for (form, mut places) in distinct.into_iter().filter(|_| trims) {
            for row in rows.filter(|row| places[row] != NOWHERE).iter() {
                places[row] = trimmed(texts[row], places[row] as usize, right) as u32;
            }
            offer(Form { trimmed: true, ..form }, &places, false);
        }
        Ok(anchors)
    }

    fn bases(&self, at: u32, side: Side, forms: &mut Vec<Form>) {
        let (keys, place) = (self.source.keys(self.row), at as usize);
        forms.extend([at as i32, at as i32 - keys.len() as i32 - 1].map(|k| Form::from(Base::Constant(k))));
        let counts = |index: usize, total: usize, most: i32| {
            [index as i32 + 1, index as i32 - total as i32].into_iter().filter(move |k| k.abs() <= most)
        };
        let at_edge = place == if side == Side::Left { 0 } else { keys.len() };
        let mut touching: [Vec<usize>; 2] = Default::default();
        for (token, matched) in self.tokens.iter().enumerate() {
            let spans = matched.on(self.row);
            let most = if matches!(matched.token, Token::Field(_) | Token::Literal(_)) { 200 } else { 12 };
            for end in 0..2 {
                if let Ok(index) = spans.binary_search_by_key(&at, |span| span[end]) {
                    forms.extend(counts(index, spans.len(), most).map(|k| Form::from(Base::Match { token, end, k })));
                    let same = |&other: &usize| {
                        self.table.known.all(|row| {
                            self.tokens[other].on(row).iter().map(|s| s[end]).eq(matched.on(row).iter().map(|s| s[end]))
                        })
                    };
                    if gives_context(&matched.token) && !(matched.repeats[end] && touching[end].iter().any(same)) {
                        touching[end].push(token);
                    }
                }
            }
            let end = usize::from(side == Side::Left);
            if spans.is_empty() && at_edge && !matched.repeats[end] {
                forms.extend([1, -1].map(|k| Form { or_edge: true, ..Base::Match { token, end, k }.into() }));
            }
            if matches!(matched.token, Token::Any(Class::Digits | Class::Alphabets | Class::NonSpaces))
                && let Some(index) = spans.iter().position(|span| span[0] < at && at < span[1])
                && (cuts(keys, place) || matched.token == Token::Any(Class::NonSpaces))
            {
                for end in (0..2).filter(|&end| at.abs_diff(spans[index][end]) <= 4) {
                    let shift = at as i32 - spans[index][end] as i32;
                    forms.extend(
                        counts(index, spans.len(), 2).map(|k| Form { shift, ..Base::Match { token, end, k }.into() }),
                    );
                }
            }
        }
        if is(keys, place, !0) && place > 0 {
            for (&before, &after) in touching[1].iter().flat_map(|before| touching[0].iter().map(move |a| (before, a)))
            {
                let meetings = || self.meetings(before, after, self.row);
                let index = meetings().take_while(|&meeting| meeting < at).count();
                forms.extend(
                    counts(index, meetings().count(), 2).map(|k| Form::from(Base::Between { before, after, k })),
                );
            }
        }
    }

    fn meetings(&self, before: usize, after: usize, row: usize) -> impl Iterator<Item = u32> {
        let mut starts = self.tokens[after].on(row);
        self.tokens[before].on(row).iter().map(|span| span[1]).filter(move |&end| {
            while starts.first().is_some_and(|span| span[0] < end) {
                starts = &starts[1..];
            }
            starts.first().is_some_and(|span| span[0] == end)
        })
    }

    /// What `Position::locate` gives, from the matches that are already known.
    #[inline]
    fn locate(&self, base: Base, row: usize, left: u32) -> Option<u32> {
        let index = |k: i32, total: usize| if k > 0 { k as usize - 1 } else { total.wrapping_add_signed(k as isize) };
        match base {
            Base::Constant(k) => u32::try_from(if k < 0 { self.source.keys(row).len() as i32 + 1 + k } else { k }).ok(),
            Base::Match { token, end, k } => {
                let spans = self.tokens[token].on(row);
                spans.get(index(k, spans.len())).map(|span| span[end])
            }
            Base::Between { before, after, k } => nth(|| self.meetings(before, after, row), k),
            Base::Next { token, end } => {
                let spans = self.tokens[token].on(row);
                let passed = |span: &[u32; 2]| span[end] <= left && (end == 0 || span[0] != left);
                spans.get(spans.partition_point(passed)).map(|span| span[end])
            }
            Base::Length(length) => left.checked_add(length),
        }
    }
}

/// The tokens that are tried on one side of a `Between`.
fn gives_context(token: &Token) -> bool {
    use Class::*;
    match token {
        Token::Any(class) => {
            matches!(class, Digits | Alphabets | Lowercase | Caps | Spaces | Separators | Name | CapsWord | LowerWord)
        }
        Token::Literal(_) | Token::DigitsOf(_) => true,
        Token::Keyword(_) | Token::Field(_) | Token::WordWith(_) => false,
    }
}
