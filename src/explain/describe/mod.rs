//! One English sentence for a program, in the words that a person would use for it.

mod cuts;
mod speaker;
mod texts;
mod values;

use self::speaker::Speaker;
use crate::bounds::Reached;
use crate::lang::ast::Expr;

/// `names` is empty or has one for each column, and so is `row`, by which formats are shown. `bound` is what ended the
/// search, if it found no rule.
pub fn sentence(columns: usize, expr: &Expr, names: &[String], row: &[&str], bound: Option<Reached>) -> String {
    if *expr.rule() == Expr::NoRule {
        let cause = bound.map_or_else(String::new, |bound| format!(" before the search reached its bound of {bound}"));
        return format!(
            "No rule was found{cause}: gives the examples' outputs for their own rows, and nothing for any other."
        );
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
