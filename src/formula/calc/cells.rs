//! What a sheet's cells hold, which decides what a formula reads from them.

use super::numbers::read;
use super::value::{Computed, Stop, Value, sure};
use crate::lang::Layout;
use crate::text::keys::Keys;
use crate::values::kind::whole_date;

/// The days from the first of one date system to that of the other.
pub const DAYS_TO_1904: i64 = 1462;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Holding {
    /// Whether a number, a date or a time is held as such, and not as text.
    pub has_values: bool,
    /// Whether a formula gives it, so that a blank is an empty text and not an empty cell.
    pub is_computed: bool,
}

#[derive(Clone, Default)]
pub struct Cells {
    /// One for each column. A column without one holds text.
    pub holdings: Vec<Holding>,
    /// How much smaller the workbook's serial numbers are than in the date system of 1900.
    pub date_offset: i64,
}

impl Cells {
    pub fn holding(&self, column: u16) -> Holding {
        self.holdings.get(usize::from(column)).copied().unwrap_or_default()
    }

    /// What a formula reads from a column's cell that has this text.
    pub fn value(&self, column: u16, text: &str) -> Computed {
        let Holding { has_values, is_computed } = self.holding(column);
        match text {
            "" if !is_computed => Ok(Value::Blank),
            _ if has_values && !text.is_empty() => self.entered(text),
            _ => Ok(Value::Text(text.into())),
        }
    }

    fn entered(&self, text: &str) -> Computed {
        let (bare, scale) = text.strip_suffix('%').map_or((text, 1.0), |bare| (bare, 100.0));
        let is_padded = text.starts_with('0') && text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_digit());
        sure(!is_padded && !text.starts_with('#'))?;
        match read(&bare.replacen(['$', '£', '€'], "", 1), self.date_offset) {
            Ok(number) => sure(text.trim() == text).map(|()| Value::Number(number / scale)),
            Err(Stop::Unsure) if !is_plainly_text(text) => Err(Stop::Unsure),
            Err(_) => Ok(Value::Text(text.into())),
        }
    }
}

/// Whether no setting could take it for a number, a date or a truth.
pub fn is_plainly_text(text: &str) -> bool {
    let is_a_word = |word: &str| !["", "e", "am", "pm", "true", "false"].contains(&&*word.to_lowercase());
    text.split(|c: char| !c.is_alphabetic()).any(is_a_word)
        && [Layout::MonthFirst, Layout::DayFirst]
            .iter()
            .all(|&layout| whole_date(text, layout, &mut Keys::default()).is_none())
        || !text.contains(char::is_numeric) && !["true", "false"].contains(&&*text.trim().to_lowercase())
}
