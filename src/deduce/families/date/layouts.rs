//! The layouts in which some stamps begin some texts.
//!
//! Every field that a stamp can write is looked for in its text. A search in depth then strings fields together, each
//! after a little glue, and tells each unit at most once.

use strum::VariantArray;

use super::dialects::Dialect;
use crate::bounds;
use crate::features::parameters::{DateUnit, classify};
use crate::lang::{Case, DatePart, Language, LocalName, Spelling};
use crate::values::date_format::Stamp;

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

pub fn layouts(stamps: &[Stamp], texts: &[&str], dialect: Dialect, completeness: Completeness) -> Vec<Vec<DatePart>> {
    let fields = fields(stamps, texts, dialect);
    let mut search =
        Search { completeness, fields: &fields, parts: Vec::new(), units: Vec::new(), steps: 0, found: Vec::new() };
    search.extend(texts, None);
    let is_local = |part: &DatePart| matches!(part, DatePart::Local(..) | DatePart::Era);
    search.found.retain(|parts| dialect == Dialect::ENGLISH || parts.iter().any(is_local));
    search.found
}

fn all_parts(language: Language) -> Vec<DatePart> {
    use {DatePart::*, Spelling::*};
    #[rustfmt::skip]
    let numeric = [
        Year, Month2, Month, Day2, Day, DayOrdinal, Hour2, Hour, Hour12, Hour12Padded, Minute2, Second2, AmPm,
        AmPmLower, Year2, Quarter, Week, Week2, WeekYear, DayOfYear, Minute, Second, Millisecond, DayOfYear3, Offset,
        OffsetWithColon,
    ];
    let mut parts = Vec::new();
    if language == Language::English {
        let spellings = [Full, Short, FullUpper, ShortUpper, FullLower, ShortLower];
        parts.extend(spellings.into_iter().flat_map(|spelling| [MonthName(spelling), Weekday(spelling)]));
    } else {
        let is_named = |name: &&LocalName| {
            !language.counts_months() || matches!(name, LocalName::FullWeekday | LocalName::ShortWeekday)
        };
        for &name in LocalName::VARIANTS.iter().filter(is_named) {
            parts.extend(
                [None, Some(Case::Title), Some(Case::Lower), Some(Case::Upper)].map(|case| Local(language, name, case)),
            );
        }
    }
    parts.extend([Era, EraYear].into_iter().filter(|_| language == Language::Japanese));
    parts.extend(numeric);
    parts
}

fn fields(stamps: &[Stamp], texts: &[&str], dialect: Dialect) -> Vec<Field> {
    let head = &texts[0][..texts[0].floor_char_boundary(bounds::DATE_BYTES)];
    let mut fields = Vec::new();
    let mut first = String::new();
    // One digit is in most outputs by chance. A weekday's stands alone, or ends the date of a week.
    let may_number_days = head.len() == 1 || head.contains("-W");
    let numbered_days = [DatePart::DayFromMonday, DatePart::DayFromSunday].into_iter().filter(|_| may_number_days);
    for part in all_parts(dialect.language).into_iter().chain(numbered_days) {
        first.clear();
        if stamps[0].write(&part, &mut first).is_none() || !head.contains(&*dialect.spelled(&first)) {
            continue;
        }
        let written =
            stamps.iter().map(|stamp| Some(dialect.spelled(&stamp.text(std::slice::from_ref(&part))?).into_owned()));
        let Some(values) = written.collect::<Option<Vec<String>>>() else { continue };
        // A case that changes nothing in a name is no other way to write it.
        let is_recased = |field: &Field| match (&field.part, &part) {
            (DatePart::Local(_, a, _), DatePart::Local(_, b, _)) => {
                (a == b || is_same_form(dialect.language, *a, *b)) && field.values == values
            }
            _ => false,
        };
        if !fields.iter().any(is_recased) {
            fields.push(Field { unit: classify(&part).1, part, values });
        }
    }
    fields
}

/// Whether a language writes every month alike in two forms.
fn is_same_form(language: Language, a: LocalName, b: LocalName) -> bool {
    let names = language.names();
    match (a, b) {
        (LocalName::FullMonth, LocalName::GenitiveMonth) => {
            names.months == names.genitives && language.genitive_ending().is_empty()
        }
        (LocalName::ShortMonth, LocalName::UndottedMonth) => !names.short_months.iter().any(|name| name.ends_with('.')),
        _ => false,
    }
}

fn has_fixed_width(part: &DatePart) -> bool {
    use DatePart::*;
    matches!(
        part,
        Year | Year2 | Month2 | Day2 | Hour2 | Hour12Padded | Minute2 | Second2 | Week2 | Millisecond | DayOfYear3
    )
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
        let runs_on = rests[0].starts_with(|c: char| {
            if last.is_ascii_digit() { c.is_ascii_digit() } else { c.is_lowercase() || c.is_uppercase() }
        });
        let is_longest = self.found.len() == found_before;
        let has_week = self.parts.iter().any(|part| matches!(part, DatePart::Week | DatePart::Week2));
        let has = |part: DatePart| self.parts.contains(&part);
        let is_stray = has(DatePart::WeekYear) && !has_week || has(DatePart::EraYear) != has(DatePart::Era);
        if !runs_on && !is_stray && (is_longest || self.completeness == Completeness::Any) {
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
        if !glue.is_empty() {
            self.parts.push(DatePart::Text(glue.into()));
        }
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
        let name_in_word = field.values[0].starts_with(|c: char| c.is_lowercase() || c.is_uppercase())
            && glue.ends_with(char::is_alphabetic);
        let needs_mark = matches!(field.part, Quarter | Week | DayOfYear | Minute | Second);
        let unmarked = needs_mark && last.is_some() && letters == 0 && glue.is_ascii();
        // On a clock, minutes follow hours and seconds follow minutes.
        let is_off_the_clock = glue == ":"
            && match field.unit {
                DateUnit::Minute => self.units.last() != Some(&DateUnit::Hour),
                DateUnit::Second => self.units.last() != Some(&DateUnit::Minute),
                _ => false,
            };
        !(self.units.contains(&field.unit)
            || is_off_the_clock
            || blurred
            || name_in_word
            || unmarked
            || letters > bounds::DATE_GLUE_LETTERS)
    }
}
