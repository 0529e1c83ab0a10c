//! The positions of the language that fall on a given place of one row, and where each falls on the others.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::rows::Rows;
use super::shape::{context, cuts};
use super::source::{Matched, Source};
use super::table::Table;
use crate::budget::Step;
use crate::dsl::position::trimmed;
use crate::dsl::text::{SPACE, is, run_end, run_start};
use crate::dsl::token::nth;
use crate::dsl::{Class, Position, Side, Token};

/// The place of a position that is undefined on a row.
pub const NOWHERE: u32 = u32::MAX;

/// A position, with tokens as indices into its source's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Constant(i32),
    /// The start (0) or end (1) of a match.
    Match { token: usize, end: usize, k: i32 },
    Between { before: usize, after: usize, k: i32 },
    Next { token: usize, end: usize },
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

    /// Whether it is offered even where a simpler form falls on the same places of every known row.
    fn is_basic(&self) -> bool {
        self.shift == 0 && !self.or_edge && !self.trimmed && !matches!(self.base, Base::Between { .. })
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
        let forms = self.variants(at, side, |at, forms| self.bases(at, side, forms));
        let anchors: Rc<[_]> = self.evaluate(&forms, at, side, &[], self.table.all)?.into();
        self.source.anchors.borrow_mut().insert((self.row, at, side), anchors.clone());
        Ok(anchors)
    }

    /// The right ends at `at` that are measured from the left end. They are placed on `rows` alone.
    pub fn relative(&self, left: &[u32], at: u32, rows: Rows) -> Step<Vec<Rc<Anchor>>> {
        let (from, length) = (left[self.row], self.source.keys(self.row).len() as u32);
        let mut forms = self.variants(at, Side::Right, |at, forms| {
            for (token, end) in (0..self.tokens.len()).flat_map(|token| [(token, 0), (token, 1)]) {
                let base = Base::Next { token, end };
                match self.locate(base, self.row, from) {
                    Some(place) if place == at => forms.push(base.into()),
                    None if at == length && end == 0 => forms.push(Form { or_edge: true, ..base.into() }),
                    _ => {}
                }
            }
        });
        let length = Form::from(Base::Length(at - from));
        forms.extend([length, Form { or_edge: true, ..length }]);
        self.evaluate(&forms, at, Side::Right, left, rows)
    }

    /// The forms that `bases` gives at a place, with their fallbacks, and those that trimming brings to it.
    fn variants(&self, at: u32, side: Side, bases: impl Fn(u32, &mut Vec<Form>)) -> Vec<Form> {
        let with_fallbacks = |at: u32| {
            let mut forms = Vec::new();
            bases(at, &mut forms);
            let can_fall_back = |form: &&Form| match form.base {
                Base::Match { k, .. } => form.is_basic() && k.abs() <= 2,
                Base::Next { .. } => form.is_basic(),
                _ => false,
            };
            let fallbacks: Vec<_> = forms.iter().filter(can_fall_back).map(|&form| Form { or_edge: true, ..form }).collect();
            [forms, fallbacks].concat()
        };
        let (keys, place) = (self.source.keys(self.row), at as usize);
        let mut forms = with_fallbacks(at);
        if trimmed(keys, place, side == Side::Right) == place {
            let outer = if side == Side::Left { run_start(keys, place, SPACE) } else { run_end(keys, place, SPACE) };
            let beyond = if outer == place { forms.clone() } else { with_fallbacks(outer as u32) };
            let trimmable = |form: &Form| form.shift == 0 && !matches!(form.base, Base::Between { .. });
            forms.extend(beyond.into_iter().filter(trimmable).map(|form| Form { trimmed: true, ..form }));
        }
        forms
    }

    fn bases(&self, at: u32, side: Side, forms: &mut Vec<Form>) {
        let (keys, place) = (self.source.keys(self.row), at as usize);
        forms.extend([at as i32, at as i32 - keys.len() as i32 - 1].map(|k| Form::from(Base::Constant(k))));
        let counts = |index: usize, total: usize, most: i32| {
            [index as i32 + 1, index as i32 - total as i32].into_iter().filter(move |k| k.abs() <= most)
        };
        let at_edge = place == if side == Side::Left { 0 } else { keys.len() };
        let mut touching = [Vec::new(), Vec::new()];
        for (token, matched) in self.tokens.iter().enumerate() {
            let spans = matched.on(self.row);
            let most = if matches!(matched.token, Token::Field(_) | Token::Literal(_)) { 200 } else { 12 };
            for end in 0..2 {
                if let Ok(index) = spans.binary_search_by_key(&at, |span| span[end]) {
                    forms.extend(counts(index, spans.len(), most).map(|k| Form::from(Base::Match { token, end, k })));
                    touching[end].extend(gives_context(&matched.token).then_some(token));
                }
            }
            if spans.is_empty() && at_edge {
                let end = usize::from(side == Side::Left);
                forms.extend([1, -1].map(|k| Form { or_edge: true, ..Base::Match { token, end, k }.into() }));
            }
            if matches!(matched.token, Token::Any(Class::Digits | Class::Alphabets | Class::NonSpaces))
                && let Some(index) = spans.iter().position(|span| span[0] < at && at < span[1])
                && (cuts(keys, place) || matched.token == Token::Any(Class::NonSpaces))
            {
                for end in (0..2).filter(|&end| at.abs_diff(spans[index][end]) <= 4) {
                    let shift = at as i32 - spans[index][end] as i32;
                    forms.extend(counts(index, spans.len(), 2).map(|k| Form { shift, ..Base::Match { token, end, k }.into() }));
                }
            }
        }
        if is(keys, place, !0) && place > 0 {
            for (&before, &after) in touching[1].iter().flat_map(|before| touching[0].iter().map(move |a| (before, a))) {
                let meetings = || self.meetings(before, after, self.row);
                let index = meetings().take_while(|&meeting| meeting < at).count();
                forms.extend(counts(index, meetings().count(), 2).map(|k| Form::from(Base::Between { before, after, k })));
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

    fn evaluate(&self, forms: &[Form], at: u32, side: Side, left: &[u32], rows: Rows) -> Step<Vec<Rc<Anchor>>> {
        let (mut anchors, mut seen, mut places) = (Vec::new(), FxHashSet::default(), vec![NOWHERE; self.table.all.len()]);
        let (own, rows) = (context(self.source.keys(self.row), at as usize), rows & self.source.defined);
        let rows = rows.filter(|row| left.get(row) != Some(&NOWHERE));
        let long = rows.any(|row| self.source.keys(row).len() > 512);
        for &form in forms {
            if long {
                self.table.budget.check()?;
            }
            for row in rows.iter() {
                let keys = self.source.keys(row);
                let place = self.locate(form.base, row, left.get(row).copied().unwrap_or(0));
                let place = place.and_then(|at| at.checked_add_signed(form.shift)).filter(|&at| at as usize <= keys.len());
                let place = place.or(form.or_edge.then_some(if side == Side::Left { 0 } else { keys.len() as u32 }));
                let trim = |at: u32| if form.trimmed { trimmed(keys, at as usize, side == Side::Right) as u32 } else { at };
                places[row] = place.map_or(NOWHERE, trim);
            }
            let fresh = seen.insert(super::shape::hash(&places[..self.table.known.len()]));
            if places[self.row] == at && (fresh || form.is_basic()) {
                let defined = rows.filter(|row| places[row] != NOWHERE);
                let alike = defined.filter(|row| context(self.source.keys(row), places[row] as usize) == own);
                anchors.push(Rc::new(Anchor { form, places: places.as_slice().into(), defined, alike }));
            }
        }
        Ok(anchors)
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
