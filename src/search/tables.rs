//! Completes a program's lookup tables from an example that deduction did not see.
//!
//! Each table that lacks the example's key is given a placeholder for it, and the program is run. What the example's
//! output has in the place of a placeholder is the missing entry.

use std::collections::BTreeMap;

use crate::deduce::sheet::Labelled;
use crate::lang::Expr;
use crate::run::{Machine, Scope};

/// Unicode keeps these for internal use, so no text should hold them.
const PLACEHOLDERS: std::ops::RangeInclusive<char> = '\u{fdd0}'..='\u{fdef}';

/// A table that is a piece of the output.
struct Table<'a> {
    key: &'a Expr,
    entries: &'a mut BTreeMap<String, String>,
}

fn collect<'a>(expr: &'a mut Expr, found: &mut Vec<Table<'a>>) {
    match expr {
        Expr::Lookup(key, entries) => found.push(Table { key, entries }),
        Expr::Concat(pieces) => pieces.iter_mut().for_each(|piece| collect(piece, found)),
        Expr::Optional(inner) => collect(inner, found),
        Expr::If(_, then, otherwise) => {
            collect(then, found);
            collect(otherwise, found);
        }
        _ => {}
    }
}

fn tables(expr: &mut Expr) -> impl Iterator<Item = (char, Table<'_>)> {
    let mut found = Vec::new();
    collect(expr, &mut found);
    PLACEHOLDERS.zip(found)
}

/// Adds the entries with which `expr` reproduces the example, and says whether there are any.
pub fn complete(expr: &mut Expr, (cells, output): Labelled) -> bool {
    let mut machine = Machine::default();
    let mut added = BTreeMap::new();
    for (placeholder, table) in tables(expr) {
        if let Some(key) = machine.value(table.key, Scope::row(cells)).filter(|key| !table.entries.contains_key(key)) {
            table.entries.insert(key.clone(), placeholder.into());
            added.insert(placeholder, key);
        }
    }
    let pattern = machine.value(expr, Scope::row(cells));
    let values = pattern.and_then(|pattern| fill_in(&pattern, output)).unwrap_or_default();
    for (placeholder, table) in tables(expr) {
        let Some(key) = added.remove(&placeholder) else { continue };
        match values.get(&placeholder) {
            Some(value) => table.entries.insert(key, (*value).to_owned()),
            None => table.entries.remove(&key),
        };
    }
    !values.is_empty() && machine.value(expr, Scope::row(cells)).as_deref() == Some(output)
}

/// What each placeholder of `pattern` stands for in `output`.
fn fill_in<'a>(pattern: &str, output: &'a str) -> Option<BTreeMap<char, &'a str>> {
    let is_placeholder = |c: char| PLACEHOLDERS.contains(&c);
    let mut fixed = pattern.split(is_placeholder);
    let mut rest = output.strip_prefix(fixed.next()?)?;
    let mut placeholders = pattern.chars().filter(|&c| is_placeholder(c)).zip(fixed).peekable();
    let mut values = BTreeMap::new();
    while let Some((placeholder, after)) = placeholders.next() {
        let (value, later) = match placeholders.peek() {
            Some(_) => rest.split_once(after)?,
            None => (rest.strip_suffix(after)?, ""),
        };
        values.insert(placeholder, value);
        rest = later;
    }
    Some(values)
}
