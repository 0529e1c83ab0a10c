//! The layouts in which some stamps begin some texts.
//!
//! Every field that a stamp can write is looked for in its text. A search in depth then strings fields together, each
//! after a little glue, and tells each unit at most once.

use crate::bounds;
use crate::deduce::grammar::parameters::{DateUnit, classify};
use crate::dsl::date_format::Stamp;
use crate::dsl::{DatePart, Spelling};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completeness {
    /// Only layouts that no further field extends.
    Longest,
    Any,
}

/// A part that occurs in the texts, with what it writes on each row.
struct Field {
    part: DatePart,
    unit: DateUnit,
    values: Vec<String>,
}

struct Search<'a> {
    completeness: Completeness,
    fields: &'a [Field],
    /// The layout so far, and the units that it tells.
    parts: Vec<DatePart>,
    units: Vec<DateUnit>,
    steps: usize,
    found: Vec<Vec<DatePart>>,
}

pub fn layouts(stamps: &[Stamp], texts: &[&str], completeness: Completeness) -> Vec<Vec<DatePart>> {
    let fields = fields(stamps, texts);
    let mut search =
        Search { completeness, fields: &fields, parts: Vec::new(), units: Vec::new(), steps: 0, found: Vec::new() };
    search.extend(texts, None);
    search.found
}

fn all_parts() -> impl Iterator<Item = DatePart> {
    use {DatePart::*, Spelling::*};
    #[rustfmt::skip]
    let numeric = [
        Year, Month2, Month, Day2, Day, DayOrdinal, Hour2, Hour, Hour12, Hour12Padded, Minute2, Second2, AmPm,
        AmPmLower, Year2, Quarter, Week, Week2, WeekYear, DayOfYear, Minute, Second, Millisecond,
    ];
    let names = [Full, Short, FullUpper, ShortUpper, FullLower, ShortLower];
    names.into_iter().flat_map(|spelling| [MonthName(spelling), Weekday(spelling)]).chain(numeric)
}

fn fields(stamps: &[Stamp], texts: &[&str]) -> Vec<Field> {
    let head = &texts[0][..texts[0].floor_char_boundary(bounds::DATE_BYTES)];
    let mut fields = Vec::new();
    let mut first = String::new();
    for part in all_parts() {
        first.clear();
        if stamps[0].write(&part, &mut first).is_none() || !head.contains(first.as_str()) {
            continue;
        }
        if let Some(values) = stamps.iter().map(|stamp| stamp.text(std::slice::from_ref(&part))).collect() {
            fields.push(Field { unit: classify(&part).1, part, values });
        }
    }
    fields
}

fn has_fixed_width(part: &DatePart) -> bool {
    use DatePart::*;
    matches!(part, Year | Year2 | Month2 | Day2 | Hour2 | Hour12Padded | Minute2 | Second2 | Week2 | Millisecond)
}

impl Search<'_> {
    /// `rests` is what the layout so far leaves of each text, and `last` is the character that it ends with.
    fn extend(&mut self, rests: &[&str], last: Option<char>) {
        self.steps += 1;
        let found_before = self.found.len();
        let room = if last.is_some() { bounds::DATE_GLUE_BYTES } else { 0 };
        let longest_glue = rests[0].bytes().take(room).take_while(|byte| !byte.is_ascii_digit()).count();
        for glue in (0..=longest_glue).filter_map(|length| rests[0].get(..length)) {
            for field in self.fields {
                if self.steps <= bounds::LAYOUT_STEPS && self.found.len() < bounds::LAYOUTS {
                    self.try_field(rests, last, glue, field);
                }
            }
        }
        let Some(last) = last else { return };
        let runs_on =
            rests[0].starts_with(|c: char| if last.is_ascii_digit() { c.is_ascii_digit() } else { c.is_alphabetic() });
        let is_longest = self.found.len() == found_before;
        let has_week = self.parts.iter().any(|part| matches!(part, DatePart::Week | DatePart::Week2));
        let stray_week_year = self.parts.contains(&DatePart::WeekYear) && !has_week;
        if !runs_on && !stray_week_year && (is_longest || self.completeness == Completeness::Any) {
            self.found.push(self.parts.clone());
        }
    }

    fn try_field(&mut self, rests: &[&str], last: Option<char>, glue: &str, field: &Field) {
        if !rests[0][glue.len()..].starts_with(&field.values[0]) || !self.may_join(last, glue, field) {
            return;
        }
        let stripped =
            rests.iter().zip(&field.values).map(|(rest, value)| rest.strip_prefix(glue)?.strip_prefix(value));
        let Some(shorter) = stripped.collect::<Option<Vec<&str>>>() else { return };
        let depth = self.parts.len();
        self.parts.extend((!glue.is_empty()).then(|| DatePart::Text(glue.into())));
        self.parts.push(field.part.clone());
        self.units.push(field.unit);
        self.extend(&shorter, field.values[0].chars().next_back());
        self.units.pop();
        self.parts.truncate(depth);
    }

    fn may_join(&self, last: Option<char>, glue: &str, field: &Field) -> bool {
        use DatePart::{DayOfYear, Minute, Quarter, Second, Week};
        let letters = glue.bytes().filter(u8::is_ascii_alphabetic).count();
        let numeric = field.values[0].starts_with(|c: char| c.is_ascii_digit());
        // Digits run together only in fields of fixed width.
        let digits_meet = glue.is_empty() && numeric && last.is_some_and(|c| c.is_ascii_digit());
        let blurred = digits_meet && !(has_fixed_width(&field.part) && self.parts.last().is_some_and(has_fixed_width));
        // A name is never the tail of a word, and some small numbers mean nothing without a letter to mark them.
        let name_in_word = !numeric && glue.ends_with(char::is_alphabetic);
        let needs_mark = matches!(field.part, Quarter | Week | DayOfYear | Minute | Second);
        let unmarked = needs_mark && last.is_some() && letters == 0 && glue.is_ascii();
        !(self.units.contains(&field.unit)
            || blurred
            || name_in_word
            || unmarked
            || letters > bounds::DATE_GLUE_LETTERS)
    }
}
