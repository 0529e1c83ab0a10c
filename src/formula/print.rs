//! A formula's text, as it is typed in English Excel. Long parts that repeat are named with `LET`.

use once_cell::sync::Lazy;
use regex::Regex;
use strum::VariantArray;

use super::calc::function_of;
use super::term::{TIDY, Term};
use crate::error::{Error, ErrorKind, Result};
use crate::lang::Aggregate;
use crate::lang::words::quoted;

/// Excel's limits: on a formula's characters, a constant's, the nesting of functions, and their arguments.
const MOST_CHARACTERS: usize = 8192;
const CONSTANT_CHARACTERS: usize = 255;
const MOST_NESTING: usize = 64;
const MOST_ARGUMENTS: usize = 254;
/// No naming would bring a formula that is longer than this within the limit.
pub const LONGEST_TERM: usize = 8 * MOST_CHARACTERS;
/// `c` and `r` are references in Excel's other notation.
const NAMES: [&str; 12] = ["x", "y", "z", "u", "v", "w", "p", "q", "s", "t", "m", "n"];
/// The characters that a name must save to be worth reading.
const NAME_SAVING: usize = 16;

/// A formula for the first row of a column, which is then filled down.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// As it is typed in English Excel.
    pub text: String,
    /// As an `.xlsx` file holds it, with `_xlfn.` before the newer functions.
    pub stored: String,
    /// Whether it computes with arrays. It must then be set by `Formula2`, or be stored as an array formula.
    pub is_array: bool,
}

impl Formula {
    /// `has_arrays` says that what it reads of other rows is computed with arrays.
    pub(super) fn of(term: &Term, has_arrays: bool) -> Result<Self> {
        let is_array = has_arrays || term.calls(&["SEQUENCE"]) || term.has(&|term| *term == Term::Digits);
        Ok(Self { text: formula(term, &[], false)?, stored: formula(term, &[], true)?, is_array })
    }
}

pub fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, format!("there is no formula: {cause}"))
}

/// A reference goes into the formula as it is, so it must be nothing more.
pub fn check_references(references: &[&str]) -> Result<()> {
    static REFERENCE: Lazy<Regex> = Lazy::new(|| {
        let sheet = r"(('([^'\x00-\x1f]|'')+'|[^\x00-\x2d/:-@\[-^`{-\x7f]+)!)?";
        let name = r"[^\x00-\x23%-@\[-^`{-\x7f][^\x00-\x23%-\x2d/:-@\[-^`{-\x7f]*";
        let field = r#"\[@([^\[\]"]+|\[[^\[\]"]+\])\]"#;
        Regex::new(&format!("^{sheet}({name}|({name})?{field})$")).expect("a valid pattern")
    });
    match references.iter().find(|reference| !REFERENCE.is_match(reference)) {
        Some(wrong) => Err(Error::invalid(format!("{} is not a reference to a cell, such as A1", quoted(wrong)))),
        None => Ok(()),
    }
}

/// A sheet's name as a reference begins with it. It is in quotes unless it could be taken for nothing else.
pub fn sheet_prefix(name: &str) -> Result<String> {
    const LONGEST: usize = 31;
    static BARE: Lazy<Regex> = Lazy::new(|| Regex::new("^[A-Za-z_][A-Za-z_0-9]*$").expect("a valid pattern"));
    static CELL: Lazy<Regex> = Lazy::new(|| {
        Regex::new("(?i)^([a-z]{1,3}[0-9]+|r[0-9]*(c[0-9]*)?|c[0-9]*|true|false)$").expect("a valid pattern")
    });
    let is_forbidden = |c: char| c.is_control() || r"[]:*?/\".contains(c);
    if name.encode_utf16().count() > LONGEST || name.contains(is_forbidden) || name.trim_matches('\'') != name {
        let rule = format!(r"give it a name of up to {LONGEST} characters, without any of [ ] : * ? / \");
        return Err(refusal(format!("no sheet can be named {}: {rule}", quoted(name))));
    }
    Ok(if BARE.is_match(name) && !CELL.is_match(name) {
        format!("{name}!")
    } else {
        format!("'{}'!", name.replace('\'', "''"))
    })
}

/// The functions that a file holds under a prefix, which people do not type.
const NEWER: [&str; 11] = [
    "LET",
    "TEXTJOIN",
    "CONCAT",
    "SWITCH",
    "SEQUENCE",
    "ISOWEEKNUM",
    "XLOOKUP",
    "XMATCH",
    "UNIQUE",
    "MAXIFS",
    "MINIFS",
];

/// As it is typed, or as it `is_stored` in a file.
pub fn formula(term: &Term, references: &[&str], is_stored: bool) -> Result<String> {
    let too_long = || refusal(format!("it would be longer than Excel's limit of {MOST_CHARACTERS} characters"));
    if term.length() > LONGEST_TERM {
        return Err(too_long());
    }
    // One level is kept for `LET`.
    if nesting(term)? >= MOST_NESTING {
        return Err(refusal(format!("it would nest deeper than Excel's limit of {MOST_NESTING} functions")));
    }
    let is_free = |name: &&str| !references.iter().any(|reference| reference.eq_ignore_ascii_case(name));
    let names: Vec<&str> = NAMES.into_iter().filter(is_free).collect();
    let mut parts: Vec<&Term> = Vec::new();
    while let Some(part) = most_worth_naming(term, &parts).filter(|_| parts.len() < names.len()) {
        parts.push(part);
    }
    // A part is longer than those inside it, which must be named first.
    parts.sort_by_key(|part| part.length());
    let mut printer = Printer { references, is_stored, named: Vec::new(), hides_brackets: false, out: "=".into() };
    if !parts.is_empty() {
        printer.function("LET");
        printer.out.push('(');
    }
    for (&part, name) in parts.iter().zip(names) {
        printer.hides_brackets = printer.named.len() + 1 < parts.len();
        printer.name(name);
        printer.out.push(',');
        printer.term(part, 0);
        printer.out.push(',');
        printer.named.push((part, name));
    }
    printer.term(term, 0);
    if !parts.is_empty() {
        printer.out.push(')');
    }
    if printer.out.encode_utf16().count() > MOST_CHARACTERS { Err(too_long()) } else { Ok(printer.out) }
}

fn nesting(term: &Term) -> Result<usize> {
    let Term::Call(name, arguments, _) = term else { return Ok(1) };
    let is_function = precedence(name).is_none();
    if is_function && arguments.len() > MOST_ARGUMENTS {
        return Err(refusal(format!("{name} would have more than Excel's limit of {MOST_ARGUMENTS} arguments")));
    }
    let deepest = arguments.iter().try_fold(0, |deepest, argument| nesting(argument).map(|own| own.max(deepest)))?;
    Ok(deepest + usize::from(is_function))
}

fn most_worth_naming<'a>(whole: &'a Term, named: &[&'a Term]) -> Option<&'a Term> {
    // Each call as often as it would be printed, with its printed length.
    let mut calls: Vec<(&Term, usize)> = Vec::new();
    for root in named.iter().chain([&whole]) {
        for argument in root.arguments() {
            gather(argument, named, &mut calls);
        }
    }
    let mut counts = rustc_hash::FxHashMap::<&Term, usize>::default();
    calls.iter().for_each(|(call, _)| *counts.entry(call).or_default() += 1);
    let saving = |(call, length): &(&Term, usize)| (counts[call] - 1) * (length - 1);
    calls.iter().max_by_key(|call| saving(call)).filter(|call| saving(call) >= NAME_SAVING).map(|(call, _)| *call)
}

/// Returns the term's printed length.
fn gather<'a>(term: &'a Term, named: &[&Term], calls: &mut Vec<(&'a Term, usize)>) -> usize {
    match term {
        _ if named.contains(&term) => 1,
        Term::Call(name, arguments, _) => {
            let length = name.len() + arguments.iter().map(|inner| gather(inner, named, calls) + 1).sum::<usize>();
            calls.push((term, length));
            length
        }
        _ => term.length(),
    }
}

/// The column and the row of a plain reference such as `B2`.
fn place_of(reference: &str) -> Option<(u32, u32)> {
    let (letters, digits) =
        reference.split_at(reference.find(|c: char| !c.is_ascii_uppercase()).filter(|at| (1..=3).contains(at))?);
    Some((letters.bytes().fold(0, |column, letter| 26 * column + u32::from(letter - b'@')), digits.parse().ok()?))
}

/// How tightly an operator binds. `None` for a function.
fn precedence(name: &str) -> Option<u8> {
    match name {
        "=" | "<>" | "<" | ">" | "<=" | ">=" => Some(1),
        "&" => Some(2),
        "+" | "-" => Some(3),
        "*" | "/" => Some(4),
        _ => None,
    }
}

struct Printer<'a> {
    references: &'a [&'a str],
    is_stored: bool,
    named: Vec<(&'a Term, &'a str)>,
    /// LibreOffice looks for the next name of a `LET` by counting brackets, even those inside texts.
    hides_brackets: bool,
    out: String,
}

impl Printer<'_> {
    fn function(&mut self, name: &str) {
        let name = if name == TIDY { "ROUND" } else { name };
        self.out.extend([if self.is_stored && NEWER.contains(&name) { "_xlfn." } else { "" }, name]);
    }

    /// One that `LET` gives.
    fn name(&mut self, name: &str) {
        self.out.extend([if self.is_stored { "_xlpm." } else { "" }, name]);
    }

    /// In brackets if it binds less tightly than `least`.
    fn term(&mut self, term: &Term, least: u8) {
        if let Some(&(_, name)) = self.named.iter().find(|(part, _)| *part == term) {
            return self.name(name);
        }
        match term {
            Term::Text(text) => self.text(text, least),
            Term::Number(number) => self.out += &number.to_string(),
            Term::Cell(column) => self.out += self.references[usize::from(*column)],
            Term::Reference(written) => self.out += written,
            Term::Item => unreachable!("an array has taken its place"),
            Term::Digits => self.out += "{0,1,2,3,4,5,6,7,8,9}",
            Term::Call(name @ ("TRUE" | "FALSE"), ..) => self.out += name,
            Term::Call(name, arguments, _) => {
                let own = precedence(name);
                let is_bracketed = own.is_none_or(|own| own < least);
                if own.is_none() {
                    self.function(name);
                }
                if is_bracketed {
                    self.out.push('(');
                }
                let range = self.as_a_range(name, arguments);
                self.out += range.as_deref().unwrap_or_default();
                for (index, argument) in arguments.iter().enumerate().filter(|_| range.is_none()) {
                    if index > 0 {
                        self.out.push_str(if own.is_some() { name } else { "," });
                    }
                    self.term(argument, own.map_or(0, |own| own + u8::from(index > 0)));
                }
                if is_bracketed {
                    self.out.push(')');
                }
            }
        }
    }

    /// The arguments of a function such as `SUM`, if they are three cells or more that stand side by side.
    fn as_a_range(&self, name: &str, arguments: &[Term]) -> Option<String> {
        Aggregate::VARIANTS.iter().find(|&&aggregate| function_of(aggregate) == name)?;
        let references = arguments.iter().map(|argument| match argument {
            Term::Cell(column) => Some(self.references[usize::from(*column)]),
            Term::Reference(written) => Some(&**written),
            _ => None,
        });
        let references: Vec<&str> = references.collect::<Option<_>>()?;
        let places: Vec<(u32, u32)> = references.iter().map(|reference| place_of(reference)).collect::<Option<_>>()?;
        let are_neighbours = places.len() > 2 && places.windows(2).all(|pair| pair[1] == (pair[0].0 + 1, pair[0].1));
        are_neighbours.then(|| format!("{}:{}", references[0], references[references.len() - 1]))
    }

    /// What cannot be typed or seen is given by its code, and a long text in parts.
    fn text(&mut self, text: &str, least: u8) {
        let mut parts: Vec<String> = Vec::new();
        let brackets = if self.hides_brackets { "()[]{}" } else { "" };
        let is_hidden = |c: &char| c.is_control() || c.is_whitespace() && *c != ' ' || brackets.contains(*c);
        let characters: Vec<char> = text.chars().collect();
        for run in characters.chunk_by(|a, b| !is_hidden(a) && !is_hidden(b)) {
            match *run {
                [c] if is_hidden(&c) => {
                    let newer = if self.is_stored { "_xlfn.UNICHAR" } else { "UNICHAR" };
                    parts.push(format!("{}({})", if c.is_ascii() { "CHAR" } else { newer }, u32::from(c)))
                }
                _ => parts.extend(
                    run.chunks(CONSTANT_CHARACTERS / 2)
                        .map(|part| format!("\"{}\"", String::from_iter(part).replace('"', "\"\""))),
                ),
            }
        }
        match parts.len() {
            0 => self.out += "\"\"",
            2.. if Some(least) > precedence("&") => self.out += &format!("({})", parts.join("&")),
            _ => self.out += &parts.join("&"),
        }
    }
}
