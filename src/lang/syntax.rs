//! The text form of a program: a header line, perhaps lines of names, of context and of familiar rows, then
//! the tree in RON notation.

use ron::ser::PrettyConfig;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::ast::Expr;
use super::context::{Context, Derived};
use super::familiar::Familiar;
use crate::error::Error;
use crate::limits::{self, MAX_COLUMNS, MAX_CONTEXT_COLUMNS};

/// The newest version. Version 2 adds the line of names, and 3 those of context and of rows. A program is written in the oldest
/// version that can hold it.
pub const FORMAT_VERSION: u32 = 3;
/// How deep brackets may nest. It bounds the stack of everything that walks a program.
pub const MAX_NESTING: usize = 48;

/// What a program's text says.
pub struct Parsed {
    pub columns: usize,
    /// None, or one for each column and then the output's.
    pub names: Vec<String>,
    pub context: Option<Context>,
    pub familiar: Familiar,
    pub expr: Expr,
}

#[derive(Debug)]
pub enum Fault {
    TooLarge(Error),
    Malformed(String),
    Newer(u64),
    TooDeep,
}

fn options() -> ron::Options {
    ron::Options::default().without_recursion_limit()
}

pub fn print(columns: usize, expr: &Expr) -> String {
    format!("nsps 1 columns {columns}\n{}\n", print_tree(expr))
}

/// `names` has one for each column, and then one for the output.
pub fn print_named(names: &[String], context: Option<&Context>, familiar: &Familiar, expr: &Expr) -> String {
    let mut further = context.map_or(String::new(), |context| format!("context {}\n", print_tree(context)));
    if !familiar.is_empty() {
        further += &format!("rows {}\n", json(familiar));
    }
    let (version, columns) = (if further.is_empty() { 2 } else { 3 }, names.len() - 1);
    format!("nsps {version} columns {columns}\nnames {}\n{further}{}\n", json(&names), print_tree(expr))
}

fn json(texts: &impl Serialize) -> String {
    serde_json::to_string(texts).expect("texts can be written")
}

fn print_tree(tree: &impl Serialize) -> String {
    let one_line = PrettyConfig::new().depth_limit(0).separate_tuple_members(false).compact_arrays(true);
    options().to_string_pretty(tree, one_line).expect("every node can be written")
}

/// Whether a printed program could be read back, as far as its nesting goes.
pub fn is_shallow_enough(text: &str) -> bool {
    !matches!(check_nesting(text), Err(Fault::TooDeep))
}

/// Whether a rule could be read back if it were given exceptions, which nest it one deeper.
pub fn has_room_for_exceptions(rule: &Expr) -> bool {
    is_shallow_enough(&format!("({})", print_tree(rule)))
}

fn first_line(text: &str) -> (&str, &str) {
    text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()))
}

/// The names on the line that `body` begins with, and what follows them.
fn parse_names(body: &str, columns: usize) -> Result<(Vec<String>, &str), Fault> {
    let expected = |cause: &str| {
        Fault::Malformed(format!("line 2: expected `names` and a list of the columns' names and the output's{cause}"))
    };
    let list = body.trim_start().strip_prefix("names").ok_or_else(|| expected(""))?;
    let (list, rest) = first_line(list);
    let names: Vec<String> = serde_json::from_str(list).map_err(|_| expected(", in JSON"))?;
    if names.len().checked_sub(1) == Some(columns) {
        Ok((names, rest))
    } else {
        Err(expected(&format!(", but there are {}", names.len())))
    }
}

/// The context on the line that `body` begins with, and what follows it.
fn parse_context(body: &str, columns: usize) -> Result<(Context, &str), Fault> {
    let expected = || Fault::Malformed("line 3: expected `context` and its tables and columns".into());
    let (line, rest) = first_line(body.trim_start().strip_prefix("context").ok_or_else(expected)?);
    let context: Context = parse_tree(line, 2)?;
    match context.fault(columns) {
        Some(fault) => Err(Fault::Malformed(format!("line 3: {fault}"))),
        None => Ok((context, rest)),
    }
}

/// The patterns on the line that `body` begins with, if it is one of rows, and what follows them.
fn parse_familiar(body: &str) -> Result<(Familiar, &str), Fault> {
    let Some((line, rest)) = body.trim_start().strip_prefix("rows").map(first_line) else {
        return Ok((Familiar::default(), body));
    };
    let expected = |_| Fault::Malformed("after `rows`, expected columns and their patterns in JSON".into());
    Ok((serde_json::from_str(line).map_err(expected)?, rest))
}

/// `text` begins so many lines down.
fn parse_tree<T: DeserializeOwned + Serialize>(text: &str, lines_before: usize) -> Result<T, Fault> {
    check_nesting(text)?;
    let tree = options().from_str(text).map_err(|error| {
        let (at, mut cause) = (error.span.start, error.code.to_string());
        cause.truncate(cause.floor_char_boundary(400));
        Fault::Malformed(format!("line {}, column {}: {cause}", at.line + lines_before, at.col))
    })?;
    // A tree can be written in many ways, but is printed in one.
    check_nesting(&print_tree(&tree))?;
    Ok(tree)
}

pub fn parse(text: &str) -> Result<Parsed, Fault> {
    let (header, body) = first_line(text.trim_start_matches('\u{feff}').trim_start());
    let words: Vec<&str> = header.split_whitespace().take(5).collect();
    let version = words.get(1).filter(|_| words[0] == "nsps").and_then(|version| version.parse::<u64>().ok());
    let columns = match (version, &words[..]) {
        (Some(newer), _) if newer > FORMAT_VERSION.into() => return Err(Fault::Newer(newer)),
        (Some(1..), [_, _, "columns", columns]) => columns.parse().ok().filter(|&columns| columns > 0),
        _ => None,
    };
    let expected = || Fault::Malformed("line 1: expected a header such as `nsps 1 columns 1`".into());
    let columns: usize = columns.ok_or_else(expected)?;
    limits::check("the program", columns, MAX_COLUMNS, "columns").map_err(Fault::TooLarge)?;

    let version = version.unwrap_or(1) as usize;
    let (names, body) = if version >= 2 { parse_names(body, columns)? } else { (Vec::new(), body) };
    let (context, body) = match version {
        3.. if !body.trim_start().starts_with("rows") => {
            parse_context(body, columns).map(|(context, rest)| (Some(context), rest))?
        }
        _ => (None, body),
    };
    let (familiar, body) = if version >= 3 { parse_familiar(body)? } else { (Familiar::default(), body) };
    let derived = context.as_ref().map_or(0, |context| context.columns.len());
    let steps = context.iter().flat_map(|context| &context.columns).flat_map(Derived::steps).count();
    limits::check("the program", steps, MAX_CONTEXT_COLUMNS, "context columns").map_err(Fault::TooLarge)?;
    let expr: Expr = parse_tree(
        body,
        usize::from(version >= 2) + usize::from(context.is_some()) + usize::from(!familiar.is_empty()),
    )?;
    if let Some(column) = expr.columns(0).into_iter().find(|&column| column >= columns + derived) {
        return Err(Fault::Malformed(format!("Cell({column}) is beyond the header's {columns} column(s)")));
    }
    Ok(Parsed { columns, names, context, familiar, expr })
}

/// Checks nesting before the recursive parser runs. Comments, attributes and raw strings are no part of the form: they
/// could hide brackets from this count.
fn check_nesting(body: &str) -> Result<(), Fault> {
    let (mut depth, mut quote, mut characters) = (0usize, None, body.char_indices());
    while let Some((at, character)) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => drop(characters.next()),
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, '"' | '\'') if !body[..at].ends_with(char::is_alphanumeric) => quote = Some(character),
            (None, '"' | '\'' | '/' | '#') => return Err(Fault::Malformed(format!("unexpected `{character}`"))),
            (None, '(' | '[' | '{') if depth == MAX_NESTING => return Err(Fault::TooDeep),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
