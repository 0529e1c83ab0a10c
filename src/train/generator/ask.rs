//! What a person wants of each record: some of its fields, perhaps shortened or in another case, with text between.

use fastrand::Rng;
use unicode_segmentation::UnicodeSegmentation;

use super::dice::{chance, one_of, pick, weighted};
use super::draft::CELL;
use super::surroundings::Dressing;
use super::template::{FieldId, Record};
use crate::lang::Case;
use crate::text::case::recase;

const SEPARATORS: &str = " | | | |, |, |-|-|.|_|/||| - |: |,|;|. |@|=| and | (|) |\n| = |->";

#[derive(Clone, Copy)]
enum Portion {
    Whole,
    First(usize),
    Last(usize),
    /// All but so many characters at the start and at the end.
    Inner(usize, usize),
}

/// A stretch from the start of one field, or of the row, to the end of another, or of the row.
#[derive(Clone)]
struct Excerpt {
    lead: String,
    from: Option<FieldId>,
    to: Option<FieldId>,
    portion: Portion,
    case: Option<Case>,
}

impl Excerpt {
    fn new(from: Option<FieldId>, to: Option<FieldId>) -> Self {
        Self { lead: String::new(), from, to, portion: Portion::Whole, case: None }
    }

    fn of_field(field: FieldId) -> Self {
        Self::new(Some(field), Some(field))
    }

    /// `None` if the record lacks it.
    fn stretch<'a>(&self, record: &'a Record) -> Option<&'a str> {
        let start = self.from.map_or(Some(0), |field| record.span(field).map(|span| span.start))?;
        let end = self.to.map_or(Some(record.text.len()), |field| record.span(field).map(|span| span.end))?;
        record.text.get(start..end)
    }

    /// `None` if the stretch is too short.
    fn shorten(&self, stretch: &str) -> Option<String> {
        let characters: Vec<&str> = stretch.graphemes(true).collect();
        let kept = match self.portion {
            Portion::Whole => 0..characters.len(),
            Portion::First(count) => 0..count,
            Portion::Last(count) => characters.len().checked_sub(count)?..characters.len(),
            Portion::Inner(head, tail) => head..characters.len().checked_sub(tail)?,
        };
        Some(recase(&characters.get(kept)?.concat(), self.case).into_owned())
    }
}

pub fn casing(rng: &mut Rng, percent: u32) -> Option<Case> {
    chance(rng, percent).then(|| weighted(rng, &[(4, Case::Upper), (4, Case::Lower), (3, Case::Title)]))
}

/// The fields of the first records, but for those that repeat within a row and so have no one value.
pub fn single_fields(records: &[Record]) -> Vec<FieldId> {
    let mut fields: Vec<FieldId> = records.iter().take(4).flat_map(Record::ids).collect();
    fields.sort_unstable();
    fields.dedup();
    fields.retain(|&id| records.iter().all(|record| record.ids().filter(|&other| other == id).count() <= 1));
    fields
}

pub struct Ask {
    excerpts: Vec<Excerpt>,
    dressing: Dressing,
}

impl Ask {
    /// One of the asks below.
    pub fn any(rng: &mut Rng, records: &[Record]) -> Self {
        type Maker = fn(&mut Rng, &[Record]) -> Ask;
        let makers: [(u32, Maker); 5] = [
            (42, Self::one_field),
            (8, Self::head_or_tail),
            (7, Self::whole_row),
            (12, Self::every_field),
            (28, Self::some_fields),
        ];
        weighted(rng, &makers)(rng, records)
    }

    pub fn one_field(rng: &mut Rng, records: &[Record]) -> Self {
        let field = rng.choice(single_fields(records));
        Self::styled(rng, vec![Excerpt::new(field, field)], 12)
    }

    pub fn head_or_tail(rng: &mut Rng, records: &[Record]) -> Self {
        let field = rng.choice(single_fields(records));
        let excerpt = if rng.bool() { Excerpt::new(None, field) } else { Excerpt::new(field, None) };
        Self::styled(rng, vec![excerpt], 12)
    }

    pub fn whole_row(rng: &mut Rng, _: &[Record]) -> Self {
        let mut ask = Self::styled(rng, vec![Excerpt::new(None, None)], 12);
        if ask.excerpts[0].case.is_none() && chance(rng, 70) {
            ask.dressing = Dressing::new(rng, 100);
        }
        ask
    }

    /// The innermost fields in their order.
    pub fn every_field(rng: &mut Rng, records: &[Record]) -> Self {
        let innermost = single_fields(records).into_iter().filter(|&id| !records.iter().any(|record| record.nests(id)));
        Self::styled(rng, innermost.take(5).map(Excerpt::of_field).collect(), 6)
    }

    pub fn some_fields(rng: &mut Rng, records: &[Record]) -> Self {
        let mut fields = single_fields(records);
        rng.shuffle(&mut fields);
        fields.truncate(pick(rng, &[2, 2, 2, 3, 3, 4]));
        Self::styled(rng, fields.into_iter().map(Excerpt::of_field).collect(), 28)
    }

    /// An initial run together with a whole field.
    pub fn user_name(rng: &mut Rng, records: &[Record]) -> Self {
        let mut ask = if chance(rng, 30) { Self::every_field(rng, records) } else { Self::some_fields(rng, records) };
        let case = chance(rng, 60).then_some(Case::Lower);
        if let [first, second, ..] = &mut ask.excerpts[..] {
            let initial_first = chance(rng, 75);
            first.portion = if initial_first { Portion::First(1) } else { Portion::Whole };
            second.portion = if initial_first { Portion::Whole } else { Portion::First(1) };
            second.lead.clear();
        }
        ask.in_case(case)
    }

    /// A few characters from each end of one field.
    pub fn letters(rng: &mut Rng, records: &[Record]) -> Self {
        let field = rng.choice(single_fields(records));
        let [head, tail] = pick(rng, &[[1, 1], [1, 1], [2, 2], [3, 1], [1, 2], [3, 3]]);
        let lead = one_of(rng, "||||-|..").to_owned();
        let first = Excerpt { portion: Portion::First(head), ..Excerpt::new(field, field) };
        let last = Excerpt { lead, portion: Portion::Last(tail), ..Excerpt::new(field, field) };
        Self { excerpts: vec![first, last], dressing: Dressing::default() }.in_case(casing(rng, 20))
    }

    pub fn in_case(mut self, case: Option<Case>) -> Self {
        for excerpt in &mut self.excerpts {
            excerpt.case = case;
        }
        self
    }

    /// Gives the excerpts separators and cases, and shortens `shortened` percent of them.
    fn styled(rng: &mut Rng, mut excerpts: Vec<Excerpt>, shortened: u32) -> Self {
        let usual = one_of(rng, SEPARATORS);
        let uniform = chance(rng, 65);
        let case = casing(rng, 16);
        let initials = chance(rng, 7);
        // Whether the last excerpt was an initial that takes a full stop.
        let mut dotted = false;
        for excerpt in &mut excerpts {
            let between = if uniform { usual } else { one_of(rng, SEPARATORS) };
            excerpt.lead = format!("{}{between}", if dotted && !between.starts_with('.') { "." } else { "" });
            excerpt.case = case.or(casing(rng, 4));
            if initials {
                excerpt.portion = Portion::First(1);
            } else if chance(rng, shortened) {
                excerpt.portion = portion(rng);
            }
            dotted = matches!(excerpt.portion, Portion::First(1)) && chance(rng, 45);
        }
        let mut dressing = Dressing::new(rng, 14);
        dressing.after.insert_str(0, if dotted { "." } else { "" });
        Self { excerpts, dressing }
    }

    /// A field that is absent takes its separator with it, and if all are, the output is empty.
    pub fn answer(&self, record: &Record) -> Option<String> {
        let mut out = String::new();
        for excerpt in &self.excerpts {
            let Some(stretch) = excerpt.stretch(record) else { continue };
            if !out.is_empty() {
                out.push_str(&excerpt.lead);
            }
            out.push_str(&excerpt.shorten(stretch)?);
        }
        let dressed = if out.is_empty() { out } else { self.dressing.around(&out) };
        Some(dressed).filter(|out| !out.contains(CELL))
    }
}

fn portion(rng: &mut Rng) -> Portion {
    let kept = rng.usize(2..=4);
    let dropped = rng.usize(1..=3);
    let portions = [
        (12, Portion::First(1)),
        (8, Portion::First(kept)),
        (3, Portion::Last(kept)),
        (1, Portion::Inner(dropped, 0)),
        (1, Portion::Inner(0, dropped)),
    ];
    weighted(rng, &portions)
}
