//! What the kinds of decision list have in common.

use crate::features::ranking::Source;
use crate::lang::Expr;

/// The values of one text: a column, or something that is read from one.
pub struct Cells<'a> {
    pub text: Expr,
    /// Each known row's cell and label.
    pub known: Vec<(&'a str, &'a str)>,
    pub surveyed: Vec<&'a str>,
}

pub struct DecisionList {
    pub expr: Expr,
    pub source: Source,
    /// Roughly the bits that it takes to state. They decide which lists the judge is shown, and it is told them.
    pub bits: f64,
}

pub fn label(text: &str) -> Expr {
    Expr::ConstStr(text.into())
}

/// Whether a cell or a word could be short for a label, or the label for it, as "R" is for "Republican".
pub fn is_akin(text: &str, label: &str) -> bool {
    let (text, label) = (text.trim().to_lowercase(), label.to_lowercase());
    !text.is_empty()
        && !label.is_empty()
        && (label.starts_with(&text) || text.contains(&label) || text.len() > 2 && label.contains(&text))
}
