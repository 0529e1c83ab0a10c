//! Keeps a filled cell from opening as a formula in a spreadsheet.

use std::borrow::Cow;

use once_cell::sync::Lazy;
use regex::Regex;

/// The character by which a spreadsheet would take `text` for a formula, if it would.
fn formula_mark(text: &str) -> Option<char> {
    static NUMBER: Lazy<Regex> = Lazy::new(|| {
        Regex::new(r"^[-+](\p{Sc} ?)?(\d+([,.' ]\d+)*\.?|[.,]\d+)([eE][-+]?\d+)? ?[%\p{Sc}]?$")
            .expect("a valid pattern")
    });
    let text = text.trim();
    text.chars()
        .next()
        .filter(|first| "=+-@＝＋－＠".contains(*first) && (text.len() > 1 || *first == '=') && !NUMBER.is_match(text))
}

/// Which kinds of formula the examples showed.
#[derive(Default)]
pub struct Guard {
    shown: Vec<char>,
}

impl Guard {
    pub fn note_example(&mut self, output: &str) {
        self.shown.extend(formula_mark(output).filter(|mark| !self.shown.contains(mark)));
    }

    /// `value`, behind an apostrophe if it would be a formula of a kind that no example is.
    pub fn protect<'a>(&self, value: &'a str) -> Cow<'a, str> {
        // A phone number with a plus, or a handle with an at sign, does not vouch for a call to a function.
        let calls = value.contains(['|', '!'])
            || value.split('(').rev().skip(1).any(|before| before.ends_with(char::is_alphabetic));
        match formula_mark(value) {
            Some(mark) if !self.shown.contains(&'=') && (calls || !self.shown.contains(&mark)) => {
                format!("'{value}").into()
            }
            _ => value.into(),
        }
    }
}
