//! Formulas that lay out a text anew, whatever its rows hold.

use super::idioms::{beyond, length};
use super::term::{Term, call};
use super::writer::Goal;
use crate::lang::Side;

pub fn recasings(text: &Term, goal: &Goal) -> Vec<Term> {
    let rest = call!("LOWER", call!("MID", text, 2, beyond(goal.texts().map(|(_, text)| text))));
    let sentence = Term::joined([call!("UPPER", call!("LEFT", text)), rest]);
    vec![call!("UPPER", text), call!("LOWER", text), call!("PROPER", text), sentence]
}

pub fn paddings(text: &Term, side: Side, width: Term, filler: char) -> Vec<Term> {
    let missing = width - length(text);
    let mut terms = Vec::new();
    for count in [missing.clone(), call!("MAX", 0, missing)] {
        let filling = call!("REPT", &*filler.to_string(), count);
        terms.push(Term::joined(if side == Side::Left { [filling, text.clone()] } else { [text.clone(), filling] }));
    }
    terms
}

pub fn taken(text: &Term, side: Side, count: Term) -> Term {
    call!(if side == Side::Left { "LEFT" } else { "RIGHT" }, text, count)
}

pub fn dropped(text: &Term, side: Side, count: Term) -> Vec<Term> {
    let kept = if side == Side::Left { Side::Right } else { Side::Left };
    let rest = length(text) - count;
    vec![taken(text, kept, rest.clone()), taken(text, kept, call!("MAX", 0, rest))]
}

pub fn masked(text: &Term, first: u16, last: u16, cover: char) -> Term {
    let [first, last] = [first, last].map(i64::from);
    let mut parts = Vec::new();
    if first > 0 {
        parts.push(call!("LEFT", text, first));
    }
    parts.push(call!("REPT", &*cover.to_string(), length(text) - first - last));
    if last > 0 {
        parts.push(call!("RIGHT", text, last));
    }
    Term::joined(parts)
}

pub fn shortened(text: &Term, limit: u16, kept: u16, ending: &str) -> Term {
    let short = Term::joined([call!("LEFT", text, i64::from(kept)), ending.into()]);
    call!("IF", call!(">", length(text), i64::from(limit)), short, text)
}

pub fn grouped(text: &Term, size: u16, between: &str) -> Term {
    let (size, count) = (i64::from(size), call!("SEQUENCE", length(text) + 1));
    call!("TEXTJOIN", between, call!("TRUE"), call!("MID", text, count * size - (size - 1), size))
}

/// The ways to get its text back from a cell that holds a number, a date or a time.
pub fn as_shown(cell: &Term, goal: &Goal) -> Vec<Term> {
    const MOMENTS: [&str; 13] = [
        "yyyy-mm-dd",
        "yyyy-mm-dd hh:mm:ss",
        "yyyy-mm-dd hh:mm",
        "hh:mm:ss",
        "hh:mm",
        "h:mm:ss",
        "h:mm",
        "h:mm AM/PM",
        "h:mm:ss AM/PM",
        "d-mmm-yyyy",
        "dd-mmm-yyyy",
        "mmm d, yyyy",
        "mmmm d, yyyy",
    ];
    let mut formats = Vec::from(MOMENTS.map(String::from));
    if let Some((_, text)) = goal.texts().find(|(_, text)| text.contains(char::is_numeric)) {
        let places = text.rsplit_once('.').map_or(0, |(_, tail)| tail.matches(char::is_numeric).count());
        let [currency, percent] =
            [&['$', '£', '€'][..], &['%']].map(|marks| text.matches(marks).next().unwrap_or_default());
        let fraction = if places > 0 { format!(".{}", "0".repeat(places)) } else { String::new() };
        formats.extend(["0", "#,##0"].map(|whole| format!("{currency}{whole}{fraction}{percent}")));
    }
    let mut terms = vec![cell.clone(), call!("IF", cell, "TRUE", "FALSE")];
    for text in formats.iter().map(|format| call!("TEXT", cell, format.as_str())) {
        terms.extend([call!("IF", call!("ISNUMBER", cell), &text, call!("&", cell, "")), text]);
    }
    terms
}
