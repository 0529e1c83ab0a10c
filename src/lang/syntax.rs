//! The text form of a program: a header line, perhaps a line of names, then the tree in RON notation.

use ron::ser::PrettyConfig;

use super::ast::Expr;

/// The newest version. It adds the line of names, so a program without names is still written in version 1.
pub const FORMAT_VERSION: u32 = 2;
/// How deep brackets may nest. It bounds the stack of everything that walks a program.
pub const MAX_NESTING: usize = 48;

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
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
pub fn print_named(names: &[String], expr: &Expr) -> String {
    let list = serde_json::to_string(names).expect("texts can be written");
    format!("nsps 2 columns {}\nnames {list}\n{}\n", names.len() - 1, print_tree(expr))
}

fn print_tree(expr: &Expr) -> String {
    let one_line = PrettyConfig::new().depth_limit(0).separate_tuple_members(false).compact_arrays(true);
    options().to_string_pretty(expr, one_line).expect("every node can be written")
}

/// Whether a printed program could be read back, as far as its nesting goes.
pub fn is_shallow_enough(text: &str) -> bool {
    check_tree(text, usize::MAX) != Err(Fault::TooDeep)
}

/// The names on the line that `body` begins with, and what follows them.
fn parse_names(body: &str, columns: usize) -> Result<(Vec<String>, &str), Fault> {
    let expected = |cause: &str| {
        Fault::Malformed(format!("line 2: expected `names` and a list of the columns' names and the output's{cause}"))
    };
    let list = body.trim_start().strip_prefix("names").ok_or_else(|| expected(""))?;
    let (list, rest) = list.split_at(list.find(['\n', '\r']).unwrap_or(list.len()));
    let names: Vec<String> = serde_json::from_str(list).map_err(|_| expected(", in JSON"))?;
    if names.len().checked_sub(1) == Some(columns) {
        Ok((names, rest))
    } else {
        Err(expected(&format!(", but there are {}", names.len())))
    }
}

/// The number of columns, the names if there are any, and the tree.
pub fn parse(text: &str) -> Result<(usize, Vec<String>, Expr), Fault> {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let (header, body) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
    let words: Vec<&str> = header.split_whitespace().take(5).collect();
    let version = words.get(1).filter(|_| words[0] == "nsps").and_then(|version| version.parse::<u64>().ok());
    let columns = match (version, &words[..]) {
        (Some(newer), _) if newer > FORMAT_VERSION.into() => return Err(Fault::Newer(newer)),
        (Some(1 | 2), [_, _, "columns", columns]) => columns.parse().ok().filter(|&columns| columns > 0),
        _ => None,
    };
    let expected = || Fault::Malformed("line 1: expected a header such as `nsps 1 columns 1`".into());
    let columns = columns.ok_or_else(expected)?;
    let (names, body) = if version == Some(2) { parse_names(body, columns)? } else { (Vec::new(), body) };
    check_tree(body, columns)?;
    let expr = options().from_str(body).map_err(|error| {
        let (at, mut cause) = (error.span.start, error.code.to_string());
        cause.truncate(cause.floor_char_boundary(400));
        Fault::Malformed(format!("line {}, column {}: {cause}", at.line + usize::from(!names.is_empty()), at.col))
    })?;
    // A number can be written in many ways, but is printed in one.
    check_tree(&print_tree(&expr), columns)?;
    Ok((columns, names, expr))
}

/// Checks nesting before the recursive parser runs, and that every `Cell` exists. Comments, attributes and raw
/// strings are no part of the form: they could hide brackets from this count.
fn check_tree(body: &str, columns: usize) -> Result<(), Fault> {
    let (mut depth, mut quote, mut characters) = (0usize, None, body.char_indices());
    while let Some((at, character)) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => drop(characters.next()),
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, '"' | '\'') if !body[..at].ends_with(char::is_alphanumeric) => quote = Some(character),
            (None, '"' | '\'' | '/' | '#') => return Err(Fault::Malformed(format!("unexpected `{character}`"))),
            (None, '(' | '[' | '{') if depth == MAX_NESTING => return Err(Fault::TooDeep),
            (None, '(' | '[' | '{') => {
                depth += 1;
                let argument = body[at + 1..].trim_start().split(|c: char| !c.is_ascii_digit()).next();
                let column = argument.filter(|_| body[..at].trim_end().ends_with("Cell")).and_then(|n| n.parse().ok());
                if let Some(column) = column.filter(|&column: &usize| column >= columns) {
                    return Err(Fault::Malformed(format!("Cell({column}) is beyond the header's {columns} column(s)")));
                }
            }
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
