//! What a description knows of the table.

use crate::lang::Expr;
use crate::lang::words::quoted;
use crate::run::{Machine, Scope};

#[derive(Clone, Copy)]
pub struct Speaker<'a> {
    pub columns: usize,
    pub names: &'a [String],
    /// The words for the context columns, which follow the row's own.
    pub derived: &'a [String],
    /// An example's cells, or none.
    pub row: &'a [&'a str],
    /// What a list's item is called.
    pub item: &'a str,
}

impl Speaker<'_> {
    /// "A, B and C", or "the 7 columns from A to G".
    pub fn columns(&self, columns: &[u16]) -> String {
        const LISTED: usize = 4;
        let names: Vec<String> = columns.iter().map(|&column| self.column(column)).collect();
        match &names[..] {
            [first, .., last] if names.len() > LISTED => format!("the {} columns from {first} to {last}", names.len()),
            [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
            _ => names.concat(),
        }
    }

    pub fn column(&self, column: u16) -> String {
        if let Some(words) = usize::from(column).checked_sub(self.columns).and_then(|place| self.derived.get(place)) {
            return words.clone();
        }
        match self.names.get(usize::from(column)).map(|name| name.trim()).filter(|name| !name.is_empty()) {
            Some(name) if name.len() <= 40 && name.chars().all(|c| c.is_alphanumeric() || " _-".contains(c)) => {
                name.into()
            }
            Some(name) => quoted(name),
            None if self.columns == 1 => "the cell".into(),
            None => format!("column {}", u32::from(column) + 1),
        }
    }

    /// The value on the example's row.
    pub fn sample(&self, expr: &Expr) -> Option<String> {
        Machine::default().value(expr, Scope::row(self.row))
    }

    /// A format, by the example's own value or else by one that is made up.
    pub fn like(&self, expr: &Expr, made_up: impl FnOnce(&mut String) -> Option<()>) -> String {
        let sample = self.sample(expr).or_else(|| {
            let mut text = String::new();
            made_up(&mut text).map(|()| text)
        });
        sample.map_or_else(String::new, |sample| format!(", written like {}", quoted(&sample)))
    }
}
