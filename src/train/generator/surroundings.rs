//! What stands around a value in a row, and around an output.

use fastrand::Rng;

use super::atoms;
use super::dice::{chance, pick};
use super::template::Template;

/// `@` marks the value's place.
const SETTINGS: &[&str] = &[
    "{word}: @",
    "{first} {last}\u{1}@",
    "@\u{1}{city}",
    "{code}\u{1}@\u{1}{word}",
    "{Word} @",
    "@ {word}",
    "{code},@,{city}",
    "{key}=@;{key}={word}",
    "{phrase} @ {phrase}",
    "{first} {last} - @",
    "[@] {level} {phrase}",
    "@ ({word})",
    "{int}\u{1}@",
    "{city}; {word} {int}; @;",
    "{Word}\u{1}{word}\u{1}@",
    "@|{code}",
    "{key} @ {unit}",
];

/// What a value may be embedded in: nothing, a label, other cells, or a record.
pub fn setting(rng: &mut Rng) -> Template {
    let text = if chance(rng, 62) { "@" } else { pick(rng, SETTINGS) };
    Template::new(rng, text)
}

/// The same, for a value that must be a whole cell.
pub fn cell_setting(rng: &mut Rng) -> Template {
    let text =
        if chance(rng, 80) { "@" } else { pick(rng, &["{code}\u{1}@", "@\u{1}{city}", "{Word}\u{1}@\u{1}{int}"]) };
    Template::new(rng, text)
}

/// `@` stands for a word, `%` for an at sign, and `9` for a digit.
#[rustfmt::skip]
const DRESSINGS: &[(&str, &str)] = &[
    ("(", ")"), ("[", "]"), ("\"", "\""), ("'", "',"), ("<", ">"), ("#", ""), ("", "."), ("", ";"), ("", "!"),
    ("Dr. ", ""), ("Mr. ", ""), ("Dear ", ","), ("Hello ", ""), ("@: ", ""), ("@ ", ""), ("@-", ""), ("@_", ""),
    ("", " @"), ("", "_@"), ("", "%@.com"), ("", ".txt"), ("https://@.org/", ""), ("www.", ".com"), ("@(", ");"),
    ("<b>", "</b>"), ("ID", ""), ("0x", ""), ("+9 ", ""), ("00", ""), ("", "-09"), ("999-", ""), ("", " (@)"),
    ("@ = '", "'"), ("No. ", ""), ("", "/"), ("", " Ltd"), ("", "s"), ("", ", @"), ("- ", ""), ("@=", ""),
];

/// Constants before and after an output.
#[derive(Clone, Default)]
pub struct Dressing {
    pub before: String,
    pub after: String,
}

impl Dressing {
    /// Empty, but for `percent` of columns.
    pub fn new(rng: &mut Rng, percent: u32) -> Self {
        if !chance(rng, percent) {
            return Self::default();
        }
        let word = atoms::word(rng);
        let label = if chance(rng, 40) { atoms::capitalised(&word) } else { word };
        let [before, after] = <[&str; 2]>::from(pick(rng, DRESSINGS)).map(|text| {
            let numbered: String = text.chars().map(|c| if c == '9' { rng.digit(10) } else { c }).collect();
            numbered.replace('@', &label).replace('%', "@")
        });
        Self { before, after }
    }

    pub fn around(&self, output: &str) -> String {
        [&self.before, output, &self.after].concat()
    }
}
