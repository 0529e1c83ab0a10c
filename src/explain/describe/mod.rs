//! One English sentence for a program, in the words that a person would use for it.

mod cuts;
mod speaker;
mod texts;
mod values;

use self::speaker::Speaker;
use crate::lang::ast::Expr;

/// `names` is empty or has one for each column, and so is `row`, by which formats are shown.
pub fn sentence(columns: usize, expr: &Expr, names: &[String], row: &[&str]) -> String {
    if *expr.rule() == Expr::NoRule {
        return "No rule was found: gives the examples' outputs for their own rows, and nothing for any other.".into();
    }
    format!("Gives {}.", Speaker { columns, names, row, item: "it" }.text(expr))
}

/// For a part of a program, in a message.
pub fn phrase(expr: &Expr) -> String {
    const LONGEST: usize = 200;
    let whole = Speaker { columns: 0, names: &[], row: &[], item: "an item" }.text(expr);
    let shown = &whole[..whole.floor_char_boundary(LONGEST)];
    format!("{shown}{}", if shown.len() < whole.len() { "…" } else { "" })
}
