//! Text that stands beside a value which a program reads, and that no reader accounts for.
//!
//! "12 (est.)" reads as 12, and "<5" as 5. Where the examples' cells hold their values and nothing else, such a row is
//! always doubted. So is one with a cell that should be an amount and is not, where a formula counts that as nothing.

use std::ops::Range;

use crate::bounds;
use crate::deduce::sheet::Labelled;
use crate::lang::matching::nth;
use crate::lang::{Expr, Moment, Node, Number};
use crate::run::amount_in;
use crate::table::texts::is_blank;
use crate::text::keys::{ALPHANUMERIC, Keys, Text, kind};
use crate::values::date_reader::stamps;
use crate::values::number::numbers;
use crate::values::quantity::quantities;

/// The marks that change what a value means.
const QUALIFIERS: &[u8] = b"<>~+?*%";

/// The columns whose cells the examples hold as bare values, each with the nodes that read it.
pub struct BareValues<'a>(Vec<(usize, Vec<Node<'a>>)>);

/// The columns whose whole cells a node reads a value from.
fn columns_read_by(node: Node) -> Vec<usize> {
    let source = match node {
        Node::Number(
            Number::ReadNumber(source, ..)
            | Number::Quantity(source, ..)
            | Number::ReadAs(source, ..)
            | Number::Amount(source, _),
        ) => source,
        Node::Number(Number::OfAmounts(..)) => return node.columns(0),
        Node::Moment(Moment::ReadDate(source, ..)) => source,
        _ => return Vec::new(),
    };
    if let Expr::Cell(column) = **source { vec![column.into()] } else { Vec::new() }
}

fn span_read_by(node: Node, text: &Text) -> Option<Range<usize>> {
    Some(match node {
        Node::Number(Number::ReadNumber(_, k, notation)) => nth(|| numbers(text.keys, *notation), *k)?.span,
        Node::Number(Number::Quantity(_, k, notation, unit)) => {
            nth(|| quantities(text, *notation, unit.dimension()), *k)?.span
        }
        Node::Number(Number::ReadAs(_, k, system)) => nth(|| system.matches(text), *k)?.span,
        Node::Moment(Moment::ReadDate(_, k, layout)) => nth(|| stamps(text.keys, *layout), *k)?.span,
        _ => return None,
    })
}

/// A cell that holds no value at all has nothing beside one.
fn has_unread(cell: &str, readers: &[Node], keys: &mut Keys) -> bool {
    if let Some(Node::Number(Number::Amount(_, notation) | Number::OfAmounts(.., notation))) = readers.first() {
        return !is_blank(cell) && amount_in(cell, *notation, keys).is_none();
    }
    let text = keys.analyse(&cell[..cell.floor_char_boundary(bounds::COMPARED_CHARACTERS)]);
    let spans: Vec<Range<usize>> = readers.iter().filter_map(|&node| span_read_by(node, &text)).collect();
    let matters = |at: &usize| kind(text.keys[*at]) & ALPHANUMERIC != 0 || QUALIFIERS.contains(&text.keys[*at]);
    !spans.is_empty() && (0..text.len()).filter(matters).any(|at| spans.iter().all(|span| !span.contains(&at)))
}

impl<'a> BareValues<'a> {
    pub fn of(expr: &'a Expr, examples: &[Labelled], keys: &mut Keys) -> Self {
        let mut columns: Vec<(usize, Vec<Node>)> = Vec::new();
        for (column, node) in
            expr.nodes().flat_map(|node| columns_read_by(node).into_iter().map(move |column| (column, node)))
        {
            match columns.iter_mut().find(|(other, _)| *other == column) {
                Some((_, readers)) if readers.contains(&node) => {}
                Some((_, readers)) => readers.push(node),
                None => columns.push((column, vec![node])),
            }
        }
        let examples = &examples[..examples.len().min(bounds::WORKING_EXAMPLES)];
        columns
            .retain(|(column, readers)| examples.iter().all(|(cells, _)| !has_unread(cells[*column], readers, keys)));
        Self(columns)
    }

    pub fn leave_text_unread(&self, cells: &[&str], keys: &mut Keys) -> bool {
        self.0.iter().any(|(column, readers)| has_unread(cells[*column], readers, keys))
    }
}
