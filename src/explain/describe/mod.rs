//! One English sentence for a program, in the words that a person would use for it.

mod arithmetic;
mod context;
mod cuts;
mod lists;
mod speaker;
mod texts;
mod values;

pub use self::arithmetic::before_percent;
use self::speaker::Speaker;
use crate::bounds::Reached;
use crate::lang::ast::Expr;
use crate::lang::context::Context;

/// What a description can draw on, beyond the rule.
pub struct Setting<'a> {
    pub columns: usize,
    /// Empty, or at least one for each column.
    pub names: &'a [String],
    pub context: Option<&'a Context>,
    /// Empty, or an example's cells with its context columns, by which formats are shown.
    pub row: &'a [&'a str],
    /// What ended the search, if it found no rule.
    pub ending: Option<Ending>,
}

#[derive(Clone, Copy)]
pub enum Ending {
    Bound(Reached),
    OutOfTime,
}

pub fn sentence(expr: &Expr, Setting { columns, names, context, row, ending }: Setting) -> String {
    if *expr.rule() == Expr::NoRule {
        let cause = match ending {
            None => "No rule was found".to_owned(),
            Some(Ending::Bound(bound)) => format!("No rule was found before the search reached its bound of {bound}"),
            Some(Ending::OutOfTime) => "The time ran out before the search was done".to_owned(),
        };
        return format!("{cause}: gives the examples' outputs for their own rows, and nothing for any other.");
    }
    let own = Speaker { columns, names, derived: &[], row, item: "it" };
    let derived: Vec<String> = context.iter().flat_map(|context| context::phrases(context, own)).collect();
    let lookup = context.and_then(|context| context::lone_lookup(context, expr, own));
    let words = lookup.unwrap_or_else(|| Speaker { derived: &derived, ..own }.text(expr));
    // A list begins with what it goes by.
    format!("{} {words}.", if words.starts_with("by ") { "Goes" } else { "Gives" })
}

/// For a part of a program, in a message.
pub fn phrase(expr: &Expr, names: &[String]) -> String {
    const LONGEST: usize = 200;
    let whole = Speaker { columns: 0, names, derived: &[], row: &[], item: "an item" }.text(expr);
    let shown = &whole[..whole.floor_char_boundary(LONGEST)];
    format!("{shown}{}", if shown.len() < whole.len() { "…" } else { "" })
}
