//! Formulas that cut the wanted texts out of a source.
//!
//! The first rows suggest places: by their distance from an end, by the marks and words beside them, and by the kinds of
//! character that meet there. Those left ends from which the wanted text follows on every row are kept, and paired with
//! each right end. Whole fields are also tried, as they are and with all but one kind of character blanked out.

use rustc_hash::FxHashSet;

use super::calc::value::Value;
use super::idioms::{DIGITS, Kind, Spread, beyond, characters, length, occurrences, places};
use super::term::{Term, call};
use super::writer::{Goal, Writer};
use crate::error::Result;

/// The rows that suggest places, and the occurrences in each.
const SUGGESTING_ROWS: usize = 3;
const OCCURRENCES: usize = 3;
/// How far from a place its landmarks may be, and how long.
const REACH: usize = 4;
const LANDMARK: usize = 12;
/// The left ends that are paired with right ends.
const LEFT_ENDS: usize = 5;
/// How far matches and fields are counted.
const ORDINALS: i64 = 12;
/// A formula this short is not worth looking further for.
const SHORT: usize = 90;

/// An occurrence of a wanted text in its source.
struct Sighting {
    characters: Vec<char>,
    start: usize,
    end: usize,
}

impl Sighting {
    /// The marks and labels near a place, each with its start.
    fn landmarks(&self, at: usize) -> Vec<(String, usize)> {
        let all = &self.characters;
        let is_edge =
            |at: usize| at == 0 || at == all.len() || !all[at - 1].is_alphanumeric() || !all[at].is_alphanumeric();
        // A letter between digits, as in "3x4", is a mark too.
        let is_letter = |at: usize| all.get(at).is_some_and(|c| c.is_alphabetic());
        let is_lone = |at: usize| is_letter(at) && !is_letter(at.wrapping_sub(1)) && !is_letter(at + 1);
        let mut found = Vec::new();
        for near in (at.saturating_sub(REACH)..all.len().min(at + REACH))
            .filter(|&near| !all[near].is_alphanumeric() || is_lone(near))
        {
            found.push((all[near].to_string(), near));
        }
        for size in 2..=LANDMARK {
            let before = at.checked_sub(size).filter(|&start| is_edge(start));
            let after = Some(at).filter(|_| at + size <= all.len() && is_edge(at + size));
            found.extend(
                before.into_iter().chain(after).map(|start| (String::from_iter(&all[start..start + size]), start)),
            );
        }
        found
    }

    /// How many matches of `mark` begin before `start`, and how many after it.
    fn matches_around(&self, mark: &str, start: usize) -> (i64, i64) {
        let count = |part: &[char]| String::from_iter(part).matches(mark).count() as i64;
        (count(&self.characters[..start]), count(&self.characters[start..]) - 1)
    }
}

/// Where the wanted texts end in their sources.
#[derive(PartialEq, Eq)]
enum Reach {
    /// On every row.
    TheEnd,
    Inside,
}

/// A source, and what is known about it from the rows.
struct Cutter<'a> {
    source: &'a Term,
    sightings: Vec<Sighting>,
    /// Longer than any value.
    width: i64,
    /// A character that no value has.
    marker: &'static str,
}

impl Cutter<'_> {
    /// Positions are counted from 1, as `MID` counts them. A right end is the position after the last character.
    fn marked_places(&self, sighting: &Sighting, at: usize, left: Option<&Term>) -> Vec<Term> {
        let source = self.source;
        let mut found = vec![Term::from(at as i64 + 1), length(source) + 1 - (sighting.characters.len() - at) as i64];
        found.extend(left.map(|left| left.clone() + (at - sighting.start) as i64));
        for (mark, start) in sighting.landmarks(at) {
            let (mark, shift) = (mark.as_str(), at as i64 - start as i64);
            let (before, after) = sighting.matches_around(mark, start);
            let closed = Term::joined([source.clone(), mark.into()]);
            let nth = |text: &Term, which: Term| {
                call!("FIND", self.marker, call!("SUBSTITUTE", text, mark, self.marker, which))
            };
            let mut finds = vec![nth(source, occurrences(source, mark) - after)];
            match before {
                0 => finds.extend([call!("FIND", mark, source), call!("FIND", mark, &closed)]),
                1..ORDINALS => finds.extend([nth(source, (before + 1).into()), nth(&closed, (before + 1).into())]),
                _ => {}
            }
            for left in left.iter().flat_map(|&left| [left.clone(), left.clone() + 1]) {
                finds.extend([call!("FIND", mark, source, &left), call!("FIND", mark, &closed, left)]);
            }
            for find in finds {
                found.push(find.clone() + shift);
                // Where the mark is missing, the edge of the text stands in.
                found.push(call!("IFERROR", find + shift, if left.is_some() { length(source) + 1 } else { 1.into() }));
            }
        }
        let first_digit = call!("MIN", call!("FIND", Term::Digits, Term::joined([source.clone(), DIGITS.into()])));
        found.extend(
            sighting.characters.iter().position(char::is_ascii_digit).map(|own| first_digit + (at as i64 - own as i64)),
        );
        found
    }

    /// The places where a run of one kind of character begins or ends.
    fn places_between_kinds(&self, sighting: &Sighting, at: usize, left: Option<&Term>) -> Vec<Term> {
        let (all, source) = (&sighting.characters, self.source);
        let (each, numbers) = (characters(source), places(source, true));
        let previous = call!("MID", Term::joined([" ".into(), source.clone()]), &numbers, 1);
        let mut found = Vec::new();
        for kind in
            [Kind::OneOf(DIGITS.into()), Kind::OneOf(format!("{DIGITS}.,")), Kind::Letter, Kind::Capital, Kind::Small]
        {
            let is = |at: usize| all.get(at).is_some_and(|&c| kind.has(c));
            found.extend(left.map(|left| call!("FIND", " ", kind.only(source, " "), left)));
            let marked = kind.choose(&each, &numbers, "");
            found.extend([call!("SMALL", &marked, 1), call!("LARGE", &marked, 1), call!("LARGE", marked, 1) + 1]);
            let is_alike = |other: &usize| (is(other.wrapping_sub(1)), is(*other)) == (is(at.wrapping_sub(1)), is(at));
            let edges = match (is(at.wrapping_sub(1)), is(at)) {
                (false, true) => kind.choose(&previous, "", kind.choose(&each, &numbers, "")),
                (true, false) => kind.choose(&each, "", kind.choose(&previous, &numbers, "")),
                _ => continue,
            };
            found.push(call!("SMALL", &edges, (0..=at).filter(is_alike).count() as i64));
            found.push(call!("LARGE", edges, (at..=all.len()).filter(is_alike).count() as i64));
        }
        found
    }

    fn between(&self, left: &Term, right: &Term) -> Vec<Term> {
        let source = self.source;
        let count = right.clone() - left;
        let side = |name, count: Term| if count == 1.into() { call!(name, source) } else { call!(name, source, count) };
        match (*left == 1.into(), *right == length(source) + 1) {
            (true, true) => vec![source.clone()],
            (true, false) => vec![side("LEFT", count)],
            (false, true) => vec![side("RIGHT", count), call!("MID", source, left, self.width)],
            (false, false) => vec![call!("MID", source, left, count)],
        }
    }

    /// The fields of `text` between a delimiter, by their number from either end.
    fn fields(&self, text: &Term, delimiter: &str) -> Vec<Term> {
        let spread = Spread::new(text, delimiter, self.width);
        let mut fields: Vec<Term> = (0..ORDINALS).map(|index| spread.field(index.into())).collect();
        fields.extend((1..=ORDINALS / 3).map(|index| spread.field_from_the_end(index)));
        let counts: FxHashSet<usize> = self.sightings.iter().map(|sighting| sighting.end - sighting.start).collect();
        if let [count] = Vec::from_iter(counts)[..] {
            let head =
                |field: &Term| if count == 1 { call!("LEFT", field) } else { call!("LEFT", field, count as i64) };
            fields.extend(fields.iter().map(head).collect::<Vec<_>>());
        }
        fields
    }

    fn delimited_fields(&self) -> Vec<Term> {
        let mut found = self.fields(&call!("TRIM", self.source), " ");
        for sighting in &self.sightings {
            let marks = [sighting.start, sighting.end].into_iter().flat_map(|at| sighting.landmarks(at));
            for (mark, _) in marks.filter(|(mark, _)| mark.chars().count() < 3 && !mark.contains(char::is_alphanumeric))
            {
                found.extend(self.fields(self.source, &mark));
            }
        }
        found
    }

    fn runs_of_a_kind(&self, goal: &Goal) -> Vec<Term> {
        let mut shown: Vec<char> =
            goal.texts().flat_map(|(_, text)| text.chars()).filter(|c| !c.is_ascii_digit()).collect();
        shown.sort_unstable();
        shown.dedup();
        let mut kinds = vec![Kind::Letter, Kind::Capital, Kind::LetterOrDigit];
        if shown.len() <= REACH {
            kinds.push(Kind::OneOf(DIGITS.chars().chain(shown).collect()));
        }
        kinds.iter().flat_map(|kind| self.fields(&call!("TRIM", kind.only(self.source, " ")), " ")).collect()
    }
}

fn distinct(mut terms: Vec<Term>) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    terms.retain(|term| seen.insert(term.clone()));
    terms.sort_by_key(Term::length);
    terms
}

impl Writer<'_> {
    /// `None` also where the source does not hold the wanted texts.
    pub fn cut(&self, source: &Term, goal: &Goal) -> Result<Option<Term>> {
        let Some(cutter) = self.cutter(source, goal)? else { return Ok(None) };
        let mut terms = cutter.delimited_fields();
        terms.extend(self.stretches(&cutter, goal, false)?);
        let plain = self.shortest(distinct(terms), goal)?;
        if plain.as_ref().is_some_and(|plain| plain.length() < SHORT + 4 * source.length()) {
            return Ok(plain);
        }
        let mut terms = cutter.runs_of_a_kind(goal);
        terms.extend(self.stretches(&cutter, goal, true)?.into_iter().chain(plain));
        self.shortest(distinct(terms), goal)
    }

    fn cutter<'a>(&self, source: &'a Term, goal: &Goal) -> Result<Option<Cutter<'a>>> {
        let (mut values, mut sightings) = (Vec::new(), Vec::new());
        for (row, wanted) in goal.texts().filter(|(_, wanted)| !wanted.is_empty()) {
            let value = self.compute(source, row)?.and_then(|value| value.text());
            let Some(value) = value.ok().filter(|value| value.contains(wanted)) else { return Ok(None) };
            let starts = value.match_indices(wanted).take(OCCURRENCES).chain(value.rmatch_indices(wanted).take(1));
            for (at, _) in starts.filter(|_| values.len() < SUGGESTING_ROWS) {
                let start = value[..at].chars().count();
                sightings.push(Sighting {
                    characters: value.chars().collect(),
                    start,
                    end: start + wanted.chars().count(),
                });
                self.spend(256 * value.len())?;
            }
            values.push(value);
        }
        let marker = ["|", "~", "^", "§"].into_iter().find(|marker| values.iter().all(|value| !value.contains(marker)));
        let width = beyond(values.iter().map(|value| &**value));
        Ok(Some(Cutter { source, sightings, width, marker: marker.unwrap_or("\u{1}") }))
    }

    fn stretches(&self, cutter: &Cutter, goal: &Goal, by_kinds: bool) -> Result<Vec<Term>> {
        let ends = |left: Option<&Term>| {
            let mut ends = Vec::new();
            for sighting in &cutter.sightings {
                let at = if left.is_some() { sighting.end } else { sighting.start };
                ends.extend(cutter.marked_places(sighting, at, left));
                ends.extend(if by_kinds { cutter.places_between_kinds(sighting, at, left) } else { Vec::new() });
                // Trimming lets an end lie beyond a space.
                let outer = if left.is_some() { at } else { at.wrapping_sub(1) };
                if sighting.characters.get(outer) == Some(&' ') {
                    ends.extend(cutter.marked_places(sighting, outer + usize::from(left.is_some()), left));
                }
            }
            distinct(ends)
        };
        let mut stretches = Vec::new();
        let mut kept = 0;
        for left in ends(None) {
            if kept == LEFT_ENDS {
                break;
            }
            let Some(reach) = self.reach(cutter.source, &left, goal)? else { continue };
            kept += 1;
            let mut rights = ends(Some(&left));
            if reach == Reach::TheEnd {
                // A fixed length would fit too, and then cut a longer value that is added later.
                let counted = |sighting: &Sighting| left.clone() + (sighting.end - sighting.start) as i64;
                rights.retain(|right| cutter.sightings.iter().all(|sighting| *right != counted(sighting)));
            }
            for stretch in rights.iter().flat_map(|right| cutter.between(&left, right)) {
                stretches.extend([call!("TRIM", &stretch), call!("IFERROR", &stretch, ""), stretch]);
            }
        }
        self.spend(256 * stretches.len()).map(|()| stretches)
    }

    /// `None` unless the wanted text follows a left end on every row, perhaps after spaces.
    fn reach(&self, source: &Term, left: &Term, goal: &Goal) -> Result<Option<Reach>> {
        let rest = call!("MID", source, left, 32_767);
        let mut reach = Reach::TheEnd;
        for (row, wanted) in goal.texts().filter(|(_, wanted)| !wanted.is_empty()) {
            let Ok(Value::Text(rest)) = self.compute(&rest, row)? else { return Ok(None) };
            if !rest.starts_with(wanted) && !rest.trim_start_matches(' ').starts_with(wanted) {
                return Ok(None);
            }
            if *rest != *wanted {
                reach = Reach::Inside;
            }
        }
        Ok(Some(reach))
    }
}
