//! Which part of which cell gave each part of a program's output.
//!
//! Each text on the way to the output is kept with the origins of its stretches. An operator that copies keeps them, cut
//! to what it takes. One that computes gives all that it writes the origins of all that it read.

use std::ops::Range;

use crate::lang::Node;
use crate::lang::leaf::{TextLeaf, Trace};
use crate::lang::matching::nth;
use crate::lang::position;
use crate::lang::{Expr, List, Moment, Number, Order, Padding, Side, number_leaf, text_leaf};
use crate::run::{Machine, Scope};
use crate::text::keys::OwnedText;
use crate::values::{date_reader, number};

/// A stretch of an output, and a stretch of a cell that it came from. Both are in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The stretch of the output.
    pub output: Range<usize>,
    /// The cell's column, counted from 0.
    pub column: usize,
    /// The stretch of the cell.
    pub cell: Range<usize>,
}

#[derive(Clone)]
struct Part {
    origin: Origin,
    /// Whether the two stretches match byte for byte in place, so that a part of one has a part of the other.
    is_copy: bool,
}

/// Its parts are in order.
#[derive(Clone, Default)]
struct Traced {
    text: String,
    parts: Vec<Part>,
}

impl Traced {
    fn slice(&self, range: Range<usize>) -> Self {
        let first = self.parts.partition_point(|part| part.origin.output.end <= range.start);
        let mut parts = Vec::new();
        for part in
            self.parts[first..].iter().take_while(|part| part.origin.output.start < range.end && !range.is_empty())
        {
            let Origin { output, column, mut cell } = part.origin.clone();
            let (start, end) = (output.start.max(range.start), output.end.min(range.end));
            if part.is_copy {
                cell = cell.start + (start - output.start)..cell.start + (end - output.start);
            }
            parts.push(Part {
                origin: Origin { output: start - range.start..end - range.start, column, cell },
                ..*part
            });
        }
        Self { text: self.text[range].to_owned(), parts }
    }

    fn push(&mut self, next: Self) {
        for Part { origin: Origin { output, column, cell }, is_copy } in next.parts {
            let output = output.start + self.text.len()..output.end + self.text.len();
            let goes_on = |last: &&mut Part| {
                last.is_copy
                    && is_copy
                    && (last.origin.column, last.origin.output.end, last.origin.cell.end)
                        == (column, output.start, cell.start)
            };
            match self.parts.last_mut().filter(goes_on) {
                Some(last) => (last.origin.output.end, last.origin.cell.end) = (output.end, cell.end),
                None => self.parts.push(Part { origin: Origin { output, column, cell }, is_copy }),
            }
        }
        self.text += &next.text;
    }

    fn computed(text: String, sources: Vec<Part>) -> Self {
        let mut read: Vec<_> = sources
            .into_iter()
            .map(|part| (part.origin.column, part.origin.cell.start, part.origin.cell.end))
            .collect();
        read.sort_unstable();
        read.dedup();
        let whole = |(column, start, end)| Part {
            origin: Origin { output: 0..text.len(), column, cell: start..end },
            is_copy: false,
        };
        Self { parts: read.into_iter().filter(|_| !text.is_empty()).map(whole).collect(), text }
    }

    /// For a text that is this one with some characters left out. `None` if it is not.
    fn thinned_to(&self, text: &str) -> Option<Self> {
        let (mut thinned, mut from) = (Self::default(), 0);
        for character in text.chars() {
            let at = from + self.text[from..].find(character)?;
            from = at + character.len_utf8();
            thinned.push(self.slice(at..from));
        }
        Some(thinned)
    }

    /// For a text that has this one's characters in their places, perhaps in another case.
    fn changed_to(self, text: String) -> Self {
        let is_in_place = text.chars().map(char::len_utf8).eq(self.text.chars().map(char::len_utf8));
        if is_in_place { Self { text, ..self } } else { Self::computed(text, self.parts) }
    }
}

/// A row, and inside a list the item at hand.
#[derive(Clone, Copy)]
struct Place<'a> {
    cells: &'a [&'a str],
    item: Option<&'a Traced>,
}

impl<'a> Place<'a> {
    fn scope(self) -> Scope<'a> {
        Scope { cells: self.cells, item: self.item.map(|item| item.text.as_str()) }
    }

    fn cell(self, column: usize) -> Option<Traced> {
        let text = self.cells.get(column)?.to_string();
        let whole = Part { origin: Origin { output: 0..text.len(), column, cell: 0..text.len() }, is_copy: true };
        Some(Traced { parts: Vec::from_iter((!text.is_empty()).then_some(whole)), text })
    }
}

/// In the order of the output, for a row on which the program has one.
pub fn origins(expr: &Expr, cells: &[&str]) -> Vec<Origin> {
    let traced = text(&mut Machine::default(), expr, Place { cells, item: None }).unwrap_or_default();
    traced.parts.into_iter().map(|part| part.origin).collect()
}

/// The stretch of a text that `find` gives in characters.
fn found_in(source: &Traced, find: impl FnOnce(&OwnedText) -> Option<Range<usize>>) -> Option<Traced> {
    let text = OwnedText::new(&source.text);
    find(&text).map(|span| source.slice(text.view().offset(span.start)..text.view().offset(span.end)))
}

#[deny(clippy::wildcard_enum_match_arm)]
fn text(machine: &mut Machine, expr: &Expr, place: Place) -> Option<Traced> {
    let mut whole = Traced::default();
    match expr {
        Expr::Cell(column) => return place.cell((*column).into()),
        Expr::Item => return place.item.cloned(),
        Expr::Concat(pieces) => {
            pieces.iter().try_for_each(|piece| text(machine, piece, place).map(|piece| whole.push(piece)))?
        }
        Expr::SubStr(source, left, right) => {
            return found_in(&text(machine, source, place)?, |text| position::span(&text.view(), left, right));
        }
        Expr::If(test, then, otherwise) => {
            let branch = if machine.holds(test, place.scope()) { then } else { otherwise };
            return text(machine, branch, place);
        }
        Expr::Optional(inner) => whole = text(machine, inner, place).unwrap_or_default(),
        Expr::Except(rule, rows) => match rows.output(place.cells) {
            Some(typed) => whole.text += typed,
            None => return text(machine, rule, place),
        },
        Expr::Join(items, between) => {
            for (index, item) in list(machine, items, place)?.into_iter().enumerate() {
                whole.text += if index > 0 { between } else { "" };
                whole.push(item);
            }
        }
        Expr::Nth(items, index) => {
            let (items, index) = (
                list(machine, items, place)?,
                machine.decimal(index, place.scope()).filter(|index| index.is_integer())?,
            );
            return nth(|| items.iter(), index.try_into().ok()?).cloned();
        }
        Expr::Replace(source, token, with) => {
            let source = text(machine, source, place)?;
            let (analysed, mut kept) = (OwnedText::new(&source.text), 0);
            let view = analysed.view();
            for found in token.matches(&view).map(|found| view.offset(found.start)..view.offset(found.end)) {
                whole.push(source.slice(kept..found.start));
                kept = found.end;
                whole.push(Traced::computed(with.clone(), source.slice(found).parts));
            }
            whole.push(source.slice(kept..source.text.len()));
        }
        Expr::Take(source, Side::Right, _) | Expr::Drop(source, Side::Left, _) => {
            return changed(machine, expr, source, place, &|source, output| Trace::CutAt(source.len() - output.len()));
        }
        Expr::Take(source, ..) | Expr::Drop(source, ..) | Expr::Without(source, _) => {
            return changed(machine, expr, source, place, &|_, _| Trace::Thinned);
        }
        Expr::PadTo(source, side, _, filler) => {
            let padding = Padding { side, width: &0, filler };
            return changed(machine, expr, source, place, &|source, output| padding.trace(source, output));
        }
        Expr::Lookup(key, _) => return changed(machine, expr, key, place, &|_, _| Trace::Computed),
        text_leaf!() => {
            return expr.with_text_leaf(|leaf, source| {
                changed(machine, expr, source, place, &|source, output| leaf.trace(source, output))
            })?;
        }
        Expr::ConstStr(_) | Expr::NoRule | Expr::Number(..) | Expr::Date(..) | Expr::TimeRange(..) | number_leaf!() => {
            let value = machine.value(expr, place.scope())?;
            whole = Traced::computed(value, read_by(machine, Node::Text(expr), place));
        }
    }
    Some(whole)
}

/// For the operators whose value the machine gives, and whose origins follow from comparing it with their source.
#[inline(never)]
fn changed(
    machine: &mut Machine,
    expr: &Expr,
    source: &Expr,
    place: Place,
    trace: &dyn Fn(&str, &str) -> Trace,
) -> Option<Traced> {
    let value = machine.value(expr, place.scope())?;
    let source = text(machine, source, place)?;
    Some(match trace(&source.text, &value) {
        Trace::Computed => Traced::computed(value, source.parts),
        Trace::InPlace => source.changed_to(value),
        Trace::Thinned => source.thinned_to(&value).unwrap_or_else(|| Traced::computed(value, source.parts)),
        Trace::CutAt(start) => source.slice(start..start + value.len()),
        Trace::HoldsAt(start) => {
            let mut padded = Traced { text: value[..start].into(), parts: Vec::new() };
            padded.push(source);
            Traced { text: value, ..padded }
        }
    })
}

/// The parts of the cells that a number or a moment is made from.
fn read_by(machine: &mut Machine, node: Node, place: Place) -> Vec<Part> {
    let mut parts = Vec::new();
    node.each_child(&mut |child| {
        let traced = match (node, child) {
            (Node::Number(Number::ReadNumber(_, k, notation)), Node::Text(source)) => text(machine, source, place)
                .and_then(|source| {
                    found_in(&source, |text| Some(nth(|| number::numbers(text.view().keys, *notation), *k)?.span))
                }),
            (Node::Moment(Moment::ReadDate(_, k, layout)), Node::Text(source)) => text(machine, source, place)
                .and_then(|source| {
                    found_in(&source, |text| Some(nth(|| date_reader::stamps(text.view().keys, *layout), *k)?.span))
                }),
            (_, Node::Text(source)) => text(machine, source, place),
            (_, Node::List(items)) => {
                return parts.extend(list(machine, items, place).into_iter().flatten().flat_map(|item| item.parts));
            }
            _ => return parts.extend(read_by(machine, child, place)),
        };
        parts.extend(traced.unwrap_or_default().parts);
    });
    parts
}

fn list(machine: &mut Machine, items: &List, place: Place) -> Option<Vec<Traced>> {
    let mut found = Vec::new();
    match items {
        List::Cells => found.extend((0..place.cells.len()).filter_map(|column| place.cell(column))),
        List::Columns(columns) => found.extend(columns.iter().filter_map(|&column| place.cell(column.into()))),
        List::Matches(source, token) => {
            let source = text(machine, source, place)?;
            let analysed = OwnedText::new(&source.text);
            let view = analysed.view();
            found.extend(
                token
                    .matches(&view)
                    .filter(|_| view.len() > 0)
                    .map(|span| source.slice(view.offset(span.start)..view.offset(span.end))),
            );
        }
        List::Filter(inner, test) => {
            found = list(machine, inner, place)?;
            found.retain(|item| machine.holds(test, Place { item: Some(item), ..place }.scope()));
        }
        List::Map(inner, body) => {
            found.extend(
                list(machine, inner, place)?
                    .iter()
                    .filter_map(|item| text(machine, body, Place { item: Some(item), ..place })),
            );
        }
        List::Arrange(inner, order) => {
            let mut seen = rustc_hash::FxHashSet::default();
            found = list(machine, inner, place)?;
            match order {
                Order::Reversed => found.reverse(),
                Order::Natural => found.sort_by(|a, b| crate::text::natural::compare(&a.text, &b.text)),
                Order::Sorted => found.sort_by(|a, b| a.text.cmp(&b.text)),
                Order::Distinct => found.retain(|item| seen.insert(item.text.clone())),
            }
        }
    }
    Some(found)
}
