//! A cell that holds an amount and nothing else, read as a spreadsheet would.

use rust_decimal::Decimal;

use super::currency;
use super::forms::Notation;
use super::number::{next_number, scaled};
use crate::text::keys::{CURRENCY_KEY, Keys, LETTER, kind};

/// A longer cell is no amount.
const LONGEST: usize = 64;
/// A currency's mark in letters beyond ASCII, such as "zł" or "руб", has no more of them.
const FOREIGN_MARK: usize = 3;

#[derive(Clone, Copy)]
pub struct Amount {
    /// That of "12%" is 0.12.
    pub value: Decimal,
    pub is_percent: bool,
    pub is_money: bool,
}

/// Brackets and a trailing minus are its sign, whichever notation gives the decimal mark.
pub fn read(cell: &str, notation: Notation, keys: &mut Keys) -> Option<Amount> {
    let keys = keys.analyse(Some(cell.trim()).filter(|cell| cell.len() <= LONGEST)?).keys;
    let found = next_number(keys, 0, notation.with_accounting())?;
    let (before, after) = (keys[..found.span.start].trim_ascii(), keys[found.span.end..].trim_ascii());
    let before = before.strip_prefix(b"+").unwrap_or(before);
    let is_mark = |mark: &[u8]| mark.is_empty() || currency::start_before(mark) == 0 || is_local_mark(mark);
    if !is_mark(before) || !is_mark(after) && after != b"%" {
        return None;
    }
    let is_percent = keys.contains(&b'%');
    let is_money = keys.iter().any(|key| [b'$', CURRENCY_KEY].contains(key)) || !before.is_empty();
    let value = if is_percent { scaled(found.value?, -2)? } else { found.value? };
    Some(Amount { value, is_percent, is_money: is_money || !is_percent && !after.is_empty() })
}

/// As "R$" and "zł" are.
fn is_local_mark(mark: &[u8]) -> bool {
    let mark = mark.strip_suffix(b".").unwrap_or(mark);
    let letters = mark.strip_suffix(b"$").unwrap_or(mark);
    let is_short_word =
        (1..=FOREIGN_MARK).contains(&letters.len()) && letters.iter().all(|&key| kind(key) & LETTER != 0);
    is_short_word && (letters.len() < mark.len() || !letters.is_ascii())
}

impl Notation {
    pub fn has_decimal_comma(self) -> bool {
        matches!(self, Self::Comma | Self::AccountingComma)
    }

    fn with_accounting(self) -> Self {
        if self.has_decimal_comma() { Self::AccountingComma } else { Self::AccountingPoint }
    }
}
