//! Keeps a cell of a text file from opening as a formula in a spreadsheet.

use std::borrow::Cow;

use once_cell::sync::Lazy;
use regex::Regex;

/// The character by which a spreadsheet could take `text` for a formula, if it has one.
fn leading_mark(text: &str) -> Option<char> {
    let visible = text.trim();
    let mark =
        visible.chars().next().filter(|first| "=+-@＝＋－＠".contains(*first) && (visible.len() > 1 || *first == '='));
    mark.or(text.chars().next().filter(|first| "\t\r".contains(*first)))
}

/// One signed number, or a list of numbers such as a pair of coordinates.
fn is_numbers(text: &str) -> bool {
    static NUMBERS: Lazy<Regex> = Lazy::new(|| {
        let number = r"(\p{Sc} ?)?(\d+([,.' \x{a0}\x{202f}]\d+)*\.?|[.,]\d+)([eE][-+]?\d+)?[ \x{a0}\x{202f}]?([%\p{Sc}]|°[CF]?)?";
        Regex::new(&format!("^ *[-+]{number}([,;] *[-+]?{number})* *$")).expect("a valid pattern")
    });
    NUMBERS.is_match(text)
}

/// Whether it calls a function, or reaches another cell or program.
fn reaches_out(text: &str) -> bool {
    static REACH: Lazy<Regex> = Lazy::new(|| {
        let call = r"\p{L}[\w.]*\(|^\s*[-+＋－]+\s*\p{L}[\w.]*\s+\(";
        let reference = r"[-+*/=&^(＋－]\$?(('[^']*'|[\p{L}_]\w*)\.\$?)?[A-Za-z]{1,3}\$?\d+\b";
        let range = r"[-+*/=&^(.＋－]\s*(\$?[A-Za-z]{1,3}:\$?[A-Za-z]{1,3}|\$?\d+:\$?\d+)\s*($|[-+*/&^)])";
        Regex::new(&format!("[|!]|{call}|{reference}|{range}")).expect("a valid pattern")
    });
    REACH.is_match(text)
}

/// The marks that the examples begin with.
#[derive(Default)]
pub struct Guard {
    shown: Vec<char>,
}

impl Guard {
    /// Takes in an output that the person typed.
    pub fn note_example(&mut self, output: &str) {
        self.shown.extend(leading_mark(output).filter(|mark| !self.shown.contains(mark)));
    }

    /// `value`, behind an apostrophe if it would be a formula of a kind that no example is.
    pub fn protect<'a>(&self, value: &'a str) -> Cow<'a, str> {
        let Some(mark) = leading_mark(value) else { return value.into() };
        // A phone number with a plus, or a handle with an at sign, vouches only for its like.
        let is_vouched_for = self.shown.contains(&'=') || self.shown.contains(&mark) && !reaches_out(value);
        if is_vouched_for || is_numbers(value) { value.into() } else { format!("'{value}").into() }
    }
}
