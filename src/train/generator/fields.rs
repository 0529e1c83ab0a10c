//! Extracting, abbreviating, reordering and joining the fields of a record.

use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;

use super::template::Record;
use super::{CELL, ROWS, Row, chance, dressing, one_of, pick, records, weighted};
use crate::deduce::substring::recase;
use crate::dsl::Case;

#[derive(Clone, Copy)]
enum Part {
    Whole,
    First(usize),
    Last(usize),
    /// All but so many characters at the start and at the end.
    Inner(usize, usize),
}

/// A stretch from the start of one field, or of the row, to the end of another, or of the row.
#[derive(Clone)]
struct Use {
    lead: String,
    from: Option<usize>,
    to: Option<usize>,
    part: Part,
    case: Option<Case>,
}

/// What a person wants of each record.
pub struct Ask {
    uses: Vec<Use>,
    dressing: (String, String),
    /// A field to cut out, with the separator before it, in place of all the above.
    remove: Option<usize>,
}

pub fn casing(rng: &mut Rng, percent: u32) -> Option<Case> {
    chance(rng, percent).then(|| weighted(rng, &[(4, Case::Upper), (4, Case::Lower), (3, Case::Title)]))
}

impl Ask {
    pub fn new(rng: &mut Rng, records: &[Record]) -> Self {
        let mut fields: Vec<usize> =
            records.iter().take(4).flat_map(|record| record.fields.iter().map(|field| field.0)).collect();
        fields.sort_unstable();
        fields.dedup();
        // A field that repeats within a row has no one value.
        fields
            .retain(|&id| records.iter().all(|record| record.fields.iter().filter(|field| field.0 == id).count() <= 1));
        let plain = |from, to| Use { lead: String::new(), from, to, part: Part::Whole, case: None };
        let field = |rng: &mut Rng| rng.choice(&fields).copied();
        let one = |id| plain(id, id);
        let (mut remove, mut abbreviate) = (None, 12);
        let mut uses = match rng.u8(..100) {
            ..42 => vec![one(field(rng))],
            42..50 => vec![if rng.bool() { plain(None, field(rng)) } else { plain(field(rng), None) }],
            50..57 => vec![plain(None, None)],
            57..60 => {
                remove = field(rng);
                vec![plain(None, None)]
            }
            60..72 => {
                abbreviate = 6;
                let nests = |id: usize| {
                    records.iter().any(|r| {
                        r.span(id).is_some_and(|span| {
                            r.fields.iter().any(|f| f.0 > id && f.1.end <= span.end && f.1.start >= span.start)
                        })
                    })
                };
                fields.iter().filter(|&&id| !nests(id)).take(5).map(|&id| plain(Some(id), Some(id))).collect()
            }
            _ => {
                abbreviate = 28;
                rng.shuffle(&mut fields);
                fields.iter().take(pick(rng, &[2, 2, 2, 3, 3, 4])).map(|&id| plain(Some(id), Some(id))).collect()
            }
        };
        const SEPARATORS: &str = " | | | |, |, |-|-|.|_|/||| - |: |,|;|. |@|=| and | (|) |\n| = |->";
        let (usual, uniform, case, initials) =
            (one_of(rng, SEPARATORS), chance(rng, 65), casing(rng, 16), chance(rng, 7));
        let mut dotted = false;
        for (index, next) in uses.iter_mut().enumerate() {
            let between = if index == 0 {
                ""
            } else if uniform {
                usual
            } else {
                one_of(rng, SEPARATORS)
            };
            next.lead = format!("{}{between}", if dotted && !between.starts_with('.') { "." } else { "" });
            next.case = case.or(casing(rng, 4));
            let (short, other) = (rng.usize(2..=4), rng.usize(1..=3));
            let parts = [
                (12, Part::First(1)),
                (8, Part::First(short)),
                (3, Part::Last(short)),
                (1, Part::Inner(other, 0)),
                (1, Part::Inner(0, other)),
            ];
            next.part = if initials {
                Part::First(1)
            } else if chance(rng, abbreviate) {
                weighted(rng, &parts)
            } else {
                Part::Whole
            };
            dotted = matches!(next.part, Part::First(1)) && chance(rng, 45);
        }
        // A user name: an initial run together with a whole field.
        if uses.len() > 1 && chance(rng, 9) {
            let (short, case) = (usize::from(chance(rng, 25)), casing(rng, 60).map(|_| Case::Lower));
            (uses[short].part, uses[1 - short].part, uses[1].lead) = (Part::First(1), Part::Whole, String::new());
            uses.iter_mut().for_each(|next| next.case = case);
        }
        let whole =
            uses.len() == 1 && uses[0].from.or(uses[0].to).is_none() && uses[0].case.is_none() && remove.is_none();
        let mut dressing = dressing(rng, if whole { 75 } else { 14 });
        dressing.1.insert_str(0, if dotted { "." } else { "" });
        Self { uses, dressing, remove }
    }

    /// A field that is absent takes its separator with it, and if all are, the output is empty.
    pub fn answer(&self, record: &Record) -> Option<String> {
        let mut out = String::new();
        if let Some(field) = self.remove {
            let Some(span) = record.span(field) else {
                return Some(record.text.clone()).filter(|out| !out.contains(CELL));
            };
            let before = record.fields.iter().map(|field| field.1.end).filter(|&end| end <= span.start).max();
            let after = record.fields.iter().map(|field| field.1.start).filter(|&start| start >= span.end).min();
            let cut = before.map_or(0..after.unwrap_or(span.end), |before| before..span.end);
            out = [&record.text[..cut.start], &record.text[cut.end..]].concat();
        }
        for next in self.uses.iter().filter(|_| self.remove.is_none()) {
            let start = next.from.map_or(Some(0), |field| record.span(field).map(|span| span.start));
            let end = next.to.map_or(Some(record.text.len()), |field| record.span(field).map(|span| span.end));
            let Some(text) = start.zip(end).and_then(|(start, end)| record.text.get(start..end)) else { continue };
            let clusters: Vec<&str> = unicode_segmentation::UnicodeSegmentation::graphemes(text, true).collect();
            let kept = match next.part {
                Part::Whole => 0..clusters.len(),
                Part::First(count) => 0..count,
                Part::Last(count) => clusters.len().checked_sub(count)?..clusters.len(),
                Part::Inner(head, tail) => head..clusters.len().checked_sub(tail)?,
            };
            let lead = if out.is_empty() { "" } else { &next.lead };
            out.extend([lead, &recase(&clusters.get(kept)?.concat(), next.case)]);
        }
        let dressed =
            if out.is_empty() { out } else { [&self.dressing.0, &out, &self.dressing.1].map(String::as_str).concat() };
        Some(dressed).filter(|out| !out.contains(CELL))
    }
}

pub fn column(rng: &mut Rng) -> Vec<Row> {
    let template = records::template(rng);
    let mut records: Vec<Record> = (0..ROWS).map(|_| template.record(rng)).collect();
    let mut ask = Ask::new(rng, &records);
    // Some columns were typed in one case, or carelessly, and people then often want the case mended.
    let typed = rng.u8(..100);
    for record in &mut records {
        match if typed < 4 { rng.u8(4..20) } else { typed } {
            4..11 => record.text.make_ascii_lowercase(),
            11..14 => record.text.make_ascii_uppercase(),
            _ => {}
        }
    }
    if typed < 14 && chance(rng, if typed < 4 { 90 } else { 55 }) {
        let case = weighted(rng, &[(6, Case::Title), (2, Case::Upper), (1, Case::Lower), (1, Case::Sentence)]);
        ask.uses.iter_mut().for_each(|next| next.case = Some(case));
    }
    let mut rows: Vec<Row> =
        records.into_iter().filter_map(|record| ask.answer(&record).map(|output| (record.text, output))).collect();
    if chance(rng, 2) {
        for (input, output) in rows.iter_mut().filter(|row| !row.1.contains(' ')) {
            *input = input.replacen(' ', one_of(rng, " |\u{a0}|\u{3000}"), 1);
            *output = output.nfc().collect();
        }
    }
    if chance(rng, 4) && rows.len() > 4 && !rows[0].0.contains(CELL) {
        let blank = rng.usize(1..rows.len());
        rows[blank] = Row::default();
    }
    // People give their first example on a row that has what they want.
    if let Some(filled) = rows.iter().position(|row| !row.1.is_empty()).filter(|_| chance(rng, 90)) {
        rows.swap(0, filled);
    }
    rows
}
