//! What a column's cells say about how its dates are written. It is gathered from every row, so that one reading is
//! decided for the whole column.

use super::date_reader::stamps;
use super::forms::Layout;
use super::translate::languages_of;
use crate::bounds;
use crate::text::keys::Keys;
use crate::text::locale::Languages;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DateEvidence {
    /// Whether some cell holds a date that can only be month first.
    pub month_first: bool,
    /// Whether some cell holds one that can only be day first.
    pub day_first: bool,
    /// The languages that know the names of all its months.
    pub languages: Languages,
}

impl DateEvidence {
    /// Takes in one cell, and says whether it showed anything new.
    pub fn add(&mut self, cell: &str, keys: &mut Keys) -> bool {
        let cell = &cell[..cell.floor_char_boundary(bounds::SCANNED_CHARACTERS)];
        let before = *self;
        if cell.len() <= bounds::DATE_BYTES {
            self.languages = self.languages.narrowed(languages_of(cell, &mut keys.scratch));
        }
        let separated =
            |three: &[u8]| three[0].is_ascii_digit() && b"-/. _".contains(&three[1]) && three[2].is_ascii_digit();
        if !cell.as_bytes().windows(3).any(separated) {
            return *self != before;
        }
        let text = keys.analyse(cell);
        let unreadable = |layout| stamps(text.keys, layout).any(|found| found.stamp.is_none());
        self.month_first = self.month_first || unreadable(Layout::DayFirst);
        self.day_first = self.day_first || unreadable(Layout::MonthFirst);
        *self != before
    }

    pub fn merge(&mut self, other: &Self) {
        self.month_first |= other.month_first;
        self.day_first |= other.day_first;
        self.languages = self.languages.narrowed(other.languages);
    }
}
