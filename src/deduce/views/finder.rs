//! The positions of the language that fall on a given place of one row, and where each falls on the others.
//!
//! First come the forms that the matches around the place suggest. Each is then placed on every row from the index of
//! matches, which gives what `Position::locate` would; a test holds the two together. Last come the same forms with a
//! fallback or trimmed, but only where that changes a place on some known row.

use std::rc::Rc;

use super::anchor::{Anchor, Base, Form, NOWHERE};
use super::text::{Spot, TextView};
use super::tokens::{Matched, Span};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::lang::matching::nth;
use crate::lang::position::{constant_place, is_next, trimmed};
use crate::lang::{Class, Side, Token};
use crate::text::keys::{SPACE, run_end, run_start};
use crate::text::shape::{context, cuts, digest};

const SIDES: [Side; 2] = [Side::Left, Side::Right];

/// A form and its place on each row.
#[derive(Clone, Copy)]
pub struct Placed {
    pub form: Form,
    pub places: [u32; RowSet::CAPACITY],
}

/// The right ends that are measured from one left end.
pub struct Following<'a> {
    left: &'a [u32],
    ends: Vec<NextEnd>,
}

/// One side of a token's next match, with its place on the finder's row. If it has none, the row's end stands in.
struct NextEnd {
    token: u16,
    side: Side,
    place: u32,
}

/// Finds anchors for one end of a substring, from one row of a text.
pub struct Finder<'a> {
    sheet: &'a Sheet<'a>,
    view: &'a TextView,
    tokens: &'a [Matched],
    row: usize,
    keys: &'a [u8],
}

/// Which match, from the start and from the end, the one at `index` of `total` is, if that is at most `most`.
fn ordinals(index: usize, total: usize, most: i32) -> impl Iterator<Item = i32> {
    [index as i32 + 1, index as i32 - total as i32].into_iter().filter(move |k| k.abs() <= most)
}

impl<'a> Finder<'a> {
    pub fn new(sheet: &'a Sheet<'a>, view: &'a TextView, row: usize) -> Timed<Self> {
        Ok(Self { sheet, view, tokens: view.tokens(sheet)?, row, keys: view.keys(row) })
    }

    /// The anchors at `at` that do not depend on the other end.
    pub fn absolute(&self, at: u32, side: Side) -> Timed<Rc<[Rc<Anchor>]>> {
        let spot = Spot { row: self.row, at, side };
        if let Some(known) = self.view.anchors.borrow().get(&spot) {
            return Ok(known.clone());
        }
        let mut forms = Vec::new();
        for place in self.untrimmed(at, side) {
            self.suggest(place, side, &mut forms);
        }
        let placed = Placer::new(self, at, side, &[], self.sheet.all).place(forms)?;
        let anchors: Rc<[_]> = placed.iter().map(|placed| self.anchor(placed)).collect();

        let mut cache = self.view.anchors.borrow_mut();
        if cache.len() >= bounds::CACHED_SPOTS {
            cache.clear();
        }
        cache.insert(spot, anchors.clone());
        Ok(anchors)
    }

    /// With `distinct`, a token is left out if an earlier one falls on the same places.
    pub fn following<'b>(&self, left: &'b [u32], distinct: bool) -> Following<'b> {
        let mut ends = Vec::with_capacity(2 * self.tokens.len());
        for (token, places) in self.next_matches(self.row, left[self.row]).iter().enumerate() {
            for side in SIDES.into_iter().filter(|&side| !(distinct && self.tokens[token].repeats(side))) {
                let place = places[side as usize];
                if place != NOWHERE || side == Side::Left {
                    ends.push(NextEnd { token: token as u16, side, place });
                }
            }
        }
        Following { left, ends }
    }

    fn next_matches(&self, row: usize, left: u32) -> Rc<[[u32; 2]]> {
        let mut cache = self.view.next_matches.borrow_mut();
        if cache.len() >= bounds::CACHED_SPOTS {
            cache.clear();
        }
        let places = |token| SIDES.map(|side| self.locate(Base::Next { token, side }, row, left).unwrap_or(NOWHERE));
        let spot = Spot { row, at: left, side: Side::Left };
        cache.entry(spot).or_insert_with(|| (0..self.tokens.len()).map(places).collect()).clone()
    }

    /// Drops the ends that lie beyond `limits` on one of `rows`, further than trimming could bring them back.
    pub fn confine(&self, following: &mut Following, rows: RowSet, limits: &[u32]) {
        for row in rows.iter() {
            let ceiling = run_end(self.view.keys(row), limits[row] as usize, SPACE) as u32;
            let places = self.next_matches(row, following.left[row]);
            following.ends.retain(|end| {
                let place = places[usize::from(end.token)][end.side as usize];
                place <= ceiling || place == NOWHERE
            });
        }
    }

    /// Those of the `following` ends that fall at `at`, placed on `rows`.
    pub fn relative(&self, following: &Following, at: u32, rows: RowSet) -> Timed<Vec<Placed>> {
        let mut forms = Vec::new();
        for place in self.untrimmed(at, Side::Right) {
            for end in following.ends.iter().filter(|end| end.place.min(self.keys.len() as u32) == place) {
                let base = Base::Next { token: end.token.into(), side: end.side };
                forms.push(Form { or_edge: end.place == NOWHERE, ..base.into() });
            }
            if place == at {
                forms.push(Base::Length(at - following.left[self.row]).into());
            }
        }
        Placer::new(self, at, Side::Right, following.left, rows).place(forms)
    }

    pub fn anchor(&self, placed: &Placed) -> Rc<Anchor> {
        let places = &placed.places[..self.sheet.all.len()];
        let own = context(self.keys, places[self.row] as usize);
        let defined = self.sheet.all.filter(|row| places[row] != NOWHERE);
        let alike = defined.filter(|row| context(self.view.keys(row), places[row] as usize) == own);
        Rc::new(Anchor { form: placed.form, places: places.into(), defined, alike })
    }

    fn survives_trimming(&self, at: u32, side: Side) -> bool {
        trimmed(self.keys, at as usize, side == Side::Right) == at as usize
    }

    /// `at`, and the place beyond the spaces outside it, from which trimming leads back.
    fn untrimmed(&self, at: u32, side: Side) -> impl Iterator<Item = u32> + use<> {
        let outer = match side {
            Side::Left => run_start(self.keys, at as usize, SPACE) as u32,
            Side::Right => run_end(self.keys, at as usize, SPACE) as u32,
        };
        std::iter::once(at).chain((outer != at && self.survives_trimming(at, side)).then_some(outer))
    }

    /// Adds the forms that fall at `at` on the finder's row, as the `end` of a substring.
    fn suggest(&self, at: u32, end: Side, forms: &mut Vec<Form>) {
        let length = self.keys.len() as u32;
        forms.push(Base::Constant(at as i32).into());
        forms.push(Base::Constant(at as i32 - length as i32 - 1).into());
        let at_edge = at == if end == Side::Left { 0 } else { length };
        // The tokens with a match that starts here, and those with one that ends here.
        let mut touching: [Vec<usize>; 2] = Default::default();
        for (token, matched) in self.tokens.iter().enumerate() {
            let spans = matched.on(self.row);
            let delimits = matches!(matched.token, Token::Field(_) | Token::Literal(_));
            let most = if delimits { bounds::FIELD_ORDINAL } else { bounds::MATCH_ORDINAL };
            for side in SIDES {
                let Ok(index) = spans.binary_search_by_key(&at, |span| span.at(side)) else { continue };
                forms.extend(ordinals(index, spans.len(), most).map(|k| Form::from(Base::Match { token, side, k })));
                if gives_context(&matched.token) && !self.echoes(matched, side, &touching[side as usize]) {
                    touching[side as usize].push(token);
                }
            }
            // A token that this row lacks can still bound the substring on others.
            let facing = if end == Side::Left { Side::Right } else { Side::Left };
            if spans.is_empty() && at_edge && !matched.repeats(facing) {
                forms.extend([1, -1].map(|k| Form::from(Base::Match { token, side: facing, k }).or_edge()));
            }
            self.suggest_shifts(token, at, forms);
        }
        if 0 < at && at < length {
            let [starting, ending] = &touching;
            for &before in ending {
                for &after in starting {
                    let index = self.meetings(before, after, self.row).take_while(|&meeting| meeting < at).count();
                    let total = self.meetings(before, after, self.row).count();
                    let near = ordinals(index, total, bounds::NEAR_ORDINAL);
                    forms.extend(near.map(|k| Form::from(Base::Between { before, after, k })));
                }
            }
        }
    }

    /// Whether one of `others` has this side of its matches at the same places on every known row.
    fn echoes(&self, matched: &Matched, side: Side, others: &[usize]) -> bool {
        let same = |a: &[Span], b: &[Span]| a.iter().map(|span| span.at(side)).eq(b.iter().map(|span| span.at(side)));
        matched.repeats(side)
            && others.iter().any(|&other| self.sheet.known.all(|row| same(self.tokens[other].on(row), matched.on(row))))
    }

    /// A place inside a word or a number is a few characters from one of its ends.
    fn suggest_shifts(&self, token: usize, at: u32, forms: &mut Vec<Form>) {
        let matched = &self.tokens[token];
        let inside = match matched.token {
            Token::Any(Class::NonSpaces) => true,
            Token::Any(Class::Digits | Class::Alphabets) => cuts(self.keys, at as usize),
            _ => false,
        };
        let spans = if inside { matched.on(self.row) } else { &[] };
        let Some(index) = spans.iter().position(|span| span.start < at && at < span.end) else { return };
        for side in SIDES {
            let shift = at as i32 - spans[index].at(side) as i32;
            if shift.abs() <= bounds::SHIFT {
                let near = ordinals(index, spans.len(), bounds::NEAR_ORDINAL);
                forms.extend(near.map(|k| Form { shift, ..Base::Match { token, side, k }.into() }));
            }
        }
    }

    /// The places where a match of `before` ends and one of `after` starts.
    fn meetings(&self, before: usize, after: usize, row: usize) -> impl Iterator<Item = u32> {
        let mut starts = self.tokens[after].on(row);
        self.tokens[before].on(row).iter().map(|span| span.end).filter(move |&end| {
            while starts.first().is_some_and(|span| span.start < end) {
                starts = &starts[1..];
            }
            starts.first().is_some_and(|span| span.start == end)
        })
    }

    #[inline]
    fn locate(&self, base: Base, row: usize, left: u32) -> Option<u32> {
        match base {
            Base::Constant(k) => constant_place(k, self.view.keys(row).len()).map(|place| place as u32),
            Base::Match { token, side, k } => {
                let spans = self.tokens[token].on(row);
                let index = if k > 0 { k as usize - 1 } else { spans.len().wrapping_add_signed(k as isize) };
                spans.get(index).map(|span| span.at(side))
            }
            Base::Between { before, after, k } => nth(|| self.meetings(before, after, row), k),
            Base::Next { token, side } => {
                let spans = self.tokens[token].on(row);
                let passed = spans.partition_point(|span| !is_next(&span.range(), side, left as usize));
                spans.get(passed).map(|span| span.at(side))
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
        _ => false,
    }
}

/// Places forms on some rows, and keeps those that fall at `at` on the finder's own.
struct Placer<'a> {
    finder: &'a Finder<'a>,
    at: u32,
    side: Side,
    /// The left end on each row, for a right end that is measured from it.
    left: &'a [u32],
    rows: RowSet,
    /// The digests of the places of every form so far.
    seen: Vec<u64>,
    kept: Vec<Placed>,
}

impl<'a> Placer<'a> {
    fn new(finder: &'a Finder<'a>, at: u32, side: Side, left: &'a [u32], rows: RowSet) -> Self {
        let rows = (rows & finder.view.defined).filter(|row| left.get(row) != Some(&NOWHERE));
        Self { finder, at, side, left, rows, seen: Vec::new(), kept: Vec::new() }
    }

    fn place(mut self, mut forms: Vec<Form>) -> Timed<Vec<Placed>> {
        forms.sort_by_key(|form| !form.is_simple() || form.or_edge);
        let long = self.rows.any(|row| self.finder.view.keys(row).len() > bounds::QUICK_CELL_BYTES);
        // One simple form for each set of places.
        let mut distinct = Vec::new();
        for form in forms {
            if long {
                self.finder.sheet.check()?;
            }
            let placed = self.locate(form);
            // The plainest forms are all kept, since which of them a program names matters on rows that are not known.
            if self.offer(&placed, form.is_simple() && !form.or_edge) && form.is_simple() {
                distinct.push(placed);
            }
        }
        for index in 0..distinct.len() {
            if let Some(placed) = self.with_fallback(&distinct[index])
                && self.offer(&placed, false)
            {
                distinct.push(placed);
            }
        }
        if self.finder.survives_trimming(self.at, self.side) {
            for placed in &mut distinct {
                if self.trim(placed) {
                    self.offer(placed, false);
                }
            }
        }
        Ok(self.kept)
    }

    fn edge(&self, row: usize) -> u32 {
        if self.side == Side::Right { self.finder.view.keys(row).len() as u32 } else { 0 }
    }

    fn locate(&self, form: Form) -> Placed {
        let mut places = [NOWHERE; RowSet::CAPACITY];
        for row in self.rows.iter() {
            let base = self.finder.locate(form.base, row, self.left.get(row).copied().unwrap_or(0));
            places[row] = match base.and_then(|at| at.checked_add_signed(form.shift)) {
                Some(at) if at as usize <= self.finder.view.keys(row).len() => at,
                _ if form.or_edge => self.edge(row),
                _ => NOWHERE,
            };
        }
        Placed { form, places }
    }

    fn with_fallback(&self, placed: &Placed) -> Option<Placed> {
        let missing = self.rows.filter(|row| placed.places[row] == NOWHERE);
        let remote = matches!(placed.form.base, Base::Match { k, .. } if k.abs() > bounds::NEAR_ORDINAL);
        if missing.is_empty() || remote {
            return None;
        }
        let mut places = placed.places;
        for row in missing.iter() {
            places[row] = self.edge(row);
        }
        Some(Placed { form: placed.form.or_edge(), places })
    }

    /// Says whether any place moved.
    fn trim(&self, placed: &mut Placed) -> bool {
        let mut moved = false;
        for row in self.rows.iter() {
            let place = placed.places[row];
            if place != NOWHERE {
                placed.places[row] =
                    trimmed(self.finder.view.keys(row), place as usize, self.side == Side::Right) as u32;
                moved |= placed.places[row] != place;
            }
        }
        placed.form.trimmed = true;
        moved
    }

    /// Keeps a form whose places are new, or `always`. Says whether they are new.
    fn offer(&mut self, placed: &Placed, always: bool) -> bool {
        let digest = digest(&placed.places[..self.finder.sheet.known.len()]);
        let new = !self.seen.contains(&digest);
        if new {
            self.seen.push(digest);
        }
        if (new || always) && placed.places[self.finder.row] == self.at {
            self.kept.push(*placed);
        }
        new
    }
}
