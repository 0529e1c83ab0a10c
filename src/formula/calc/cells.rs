//! What a sheet's cells hold, which decides what a formula reads from them.

use once_cell::sync::Lazy;
use regex::Regex;
use rustc_hash::FxHashSet;

use super::numbers::read;
use super::value::{Computed, Stop, Value, sure};
use crate::lang::Layout;
use crate::text::keys::Keys;
use crate::values::date_format::{DAY, MONTHS};
use crate::values::kind::whole_date;

/// The days from the first of one date system to that of the other.
pub const DAYS_TO_1904: i64 = 1462;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Holding {
    /// Whether a number, a date or a time is held as such, and not as text.
    pub has_values: bool,
    /// Whether a formula gives it, so that a blank is an empty text and not an empty cell.
    pub is_computed: bool,
    /// Whether `TRUE` and `FALSE` are held as truths.
    pub has_truths: bool,
    /// Whether its texts do not tell what its cells hold.
    pub is_unknown: bool,
}

impl Holding {
    pub fn computed(has_values: bool) -> Self {
        Self { has_values, is_computed: true, ..Self::default() }
    }
}

#[derive(Clone, Default)]
pub struct Cells {
    /// One for each column. A column without one holds text.
    pub holdings: Vec<Holding>,
    /// The texts that look like values but are held as texts, each with its column.
    pub texts: FxHashSet<(u16, String)>,
    /// What a message calls each, unless there are none.
    pub names: Vec<String>,
    /// How much smaller the workbook's serial numbers are than in the date system of 1900.
    pub date_offset: i64,
}

impl Cells {
    pub fn holding(&self, column: u16) -> Holding {
        self.holdings.get(usize::from(column)).copied().unwrap_or_default()
    }

    /// What a formula reads from a column's cell that has this text.
    pub fn value(&self, column: u16, text: &str) -> Computed {
        let Holding { has_values, is_computed, has_truths, is_unknown } = self.holding(column);
        match text {
            _ if is_unknown => Err(Stop::Unsure),
            "TRUE" | "FALSE" if has_truths && !self.is_listed(column, text) => Ok(Value::Truth(text == "TRUE")),
            "" if !is_computed => Ok(Value::Blank),
            _ if has_values && !text.is_empty() && !self.is_listed(column, text) => self.entered(text),
            _ => Ok(Value::Text(text.into())),
        }
    }

    fn is_listed(&self, column: u16, text: &str) -> bool {
        !self.texts.is_empty() && self.texts.contains(&(column, text.into()))
    }

    fn entered(&self, text: &str) -> Computed {
        let (bare, scale) = text.strip_suffix('%').map_or((text, 1.0), |bare| (bare, 100.0));
        let is_padded = text.starts_with('0') && text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_digit());
        sure(!is_padded && !text.starts_with('#'))?;
        if let Some(days) = days_in(text) {
            return Ok(Value::Number(days));
        }
        match read(&bare.replacen(['$', '£', '€'], "", 1), self.date_offset) {
            Ok(number) => sure(text.trim() == text).map(|()| Value::Number(number / scale)),
            Err(Stop::Unsure) if !is_plainly_text(text) => Err(Stop::Unsure),
            Err(_) => Ok(Value::Text(text.into())),
        }
    }
}

/// Those of a length of time such as `26:30:00`.
fn days_in(text: &str) -> Option<f64> {
    static LENGTH: Lazy<Regex> =
        Lazy::new(|| Regex::new("^([0-9]{2,4}):([0-5][0-9]):([0-5][0-9])$").expect("a valid pattern"));
    let parts = LENGTH.captures(text)?.extract::<3>().1;
    Some(parts.iter().try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?))? / f64::from(DAY))
}

/// Whether no setting could take it for a number, a date or a truth.
pub fn is_plainly_text(text: &str) -> bool {
    /// No date has two long numbers, as a phone number does, and no amount has such a mark between them.
    static CODE: Lazy<Regex> = Lazy::new(|| Regex::new(r"[0-9]{3}[-/)] ?[0-9]{3}").expect("a valid pattern"));
    static HOUR: Lazy<Regex> = Lazy::new(|| Regex::new(r"^[0-9: ]+ [aApP] *$").expect("a valid pattern"));
    if !text.contains(char::is_numeric) {
        return !["true", "false"].contains(&&*text.trim().to_lowercase());
    }
    if text.contains(['_', '@', '|']) {
        return true;
    }
    // `MAR1` is a day.
    let is_a_month = |word: &str| word.len() > 2 && MONTHS.iter().any(|month| month.to_lowercase().starts_with(word));
    let is_a_word = |word: &str| !["", "e", "am", "pm", "true", "false"].contains(&word) && !is_a_month(word);
    let is_a_date = |layout: Layout| whole_date(text, layout, &mut Keys::default()).is_some();
    let has_a_word = text.to_lowercase().split(|c: char| !c.is_alphabetic()).any(is_a_word) && !HOUR.is_match(text);
    (has_a_word || CODE.is_match(text)) && !is_a_date(Layout::MonthFirst) && !is_a_date(Layout::DayFirst)
}
