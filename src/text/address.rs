//! The addresses of a worksheet's cells, such as `B7`, and the references in a formula. Rows and columns count from 0.

use std::ops::Range;

/// Those of a worksheet.
pub const ROWS: u32 = 1 << 20;
pub const COLUMNS: u32 = 1 << 14;

/// Such as `AB`.
pub fn letters(column: u32) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

/// Such as `B7`.
pub fn name(row: u32, column: u32) -> String {
    format!("{}{}", letters(column), row + 1)
}

/// A reference to one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// From 0.
    pub row: u32,
    /// From 0.
    pub column: u32,
    /// Whether a dollar sign keeps each as it is when a formula is copied.
    pub is_row_fixed: bool,
    /// Likewise.
    pub is_column_fixed: bool,
}

impl Address {
    /// Such as `B7` or `$b$7`, and nothing else.
    pub fn parse(text: &str) -> Option<Self> {
        let (is_column_fixed, text) = (text.starts_with('$'), text.strip_prefix('$').unwrap_or(text));
        let (letters, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        let (is_row_fixed, digits) = (rest.starts_with('$'), rest.strip_prefix('$').unwrap_or(rest));
        if !(1..=3).contains(&letters.len()) || !digits.starts_with(|first| ('1'..='9').contains(&first)) {
            return None;
        }
        let column = letters.bytes().fold(0, |column, letter| 26 * column + u32::from(letter & 0x1f)) - 1;
        let row = digits.parse::<u32>().ok()? - 1;
        (column < COLUMNS).then_some(Self { row, column, is_row_fixed, is_column_fixed })
    }
}

/// Where a formula names a cell, outside its texts, its sheets' quoted names and its tables' brackets.
pub fn references(formula: &str) -> Vec<(Range<usize>, Address)> {
    let is_in_a_word = |byte: u8| byte.is_ascii_alphanumeric() || b"$_.".contains(&byte) || !byte.is_ascii();
    let (bytes, mut found, mut at) = (formula.as_bytes(), Vec::new(), 0);
    while let Some(&first) = bytes.get(at) {
        let rest = &bytes[at + 1..];
        let length = match first {
            b'"' | b'\'' => 2 + rest.iter().take_while(|&&byte| byte != first).count(),
            b'[' => 2 + rest.iter().take_while(|&&byte| byte != b']').count(),
            _ if is_in_a_word(first) => 1 + rest.iter().take_while(|&&byte| is_in_a_word(byte)).count(),
            _ => 1,
        };
        let names_something_else = matches!(bytes.get(at + length), Some(b'(' | b'!' | b'['));
        if is_in_a_word(first) && !names_something_else {
            found.extend(Address::parse(&formula[at..at + length]).map(|address| (at..at + length, address)));
        }
        at += length;
    }
    found
}

/// The formula as it is when it is copied so many rows down and columns to the right.
pub fn copied(formula: &str, down: i64, right: i64) -> String {
    let (mut copy, mut end) = (String::new(), 0);
    for (span, Address { row, column, is_row_fixed, is_column_fixed }) in references(formula) {
        let moved =
            |place: u32, by: i64, is_fixed: bool| u32::try_from(i64::from(place) + if is_fixed { 0 } else { by });
        let mark = |is_fixed: bool| if is_fixed { "$" } else { "" };
        copy += &formula[end..span.start];
        copy += &match (moved(row, down, is_row_fixed), moved(column, right, is_column_fixed)) {
            (Ok(row), Ok(column)) => {
                format!("{}{}{}{}", mark(is_column_fixed), letters(column), mark(is_row_fixed), u64::from(row) + 1)
            }
            _ => "#REF!".into(),
        };
        end = span.end;
    }
    copy + &formula[end..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_formulas_loose_references_move_with_it() {
        let formula = r#"LOG10(B2)&"C3"&SUM($B$2:B2)&'Q1 A1'!$C2&Tab1[D4]&AB1!c$2"#;
        assert_eq!(copied(formula, 3, 1), r#"LOG10(C5)&"C3"&SUM($B$2:C5)&'Q1 A1'!$C5&Tab1[D4]&AB1!D$2"#);
        assert_eq!(copied("A1+\"", -1, 0), "#REF!+\"");
        assert_eq!(
            ["XFD9", "XFE9", "A0", "A", "A1x"].map(|text| Address::parse(text).is_some()),
            [true, false, false, false, false]
        );
    }
}
