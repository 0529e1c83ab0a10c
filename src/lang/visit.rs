//! The nodes of a program, whatever their type.

use super::ast::{Expr, List, Moment, Number, Predicate};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Text(&'a Expr),
    Number(&'a Number),
    Moment(&'a Moment),
    List(&'a List),
    Test(&'a Predicate),
}

impl<'a> Node<'a> {
    /// This one and every node inside it, each before its children.
    pub fn and_inner(self) -> impl Iterator<Item = Node<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            let first = pending.len();
            node.each_child(&mut |child| pending.push(child));
            pending[first..].reverse();
            Some(node)
        })
    }

    /// In the order of its fields.
    pub fn each_child(self, visit: &mut impl FnMut(Node<'a>)) {
        match self {
            Self::Text(expr) => of_text(expr, visit),
            Self::Number(number) => of_number(number, visit),
            Self::Moment(Moment::ReadDate(text, ..)) => visit(Self::Text(text)),
            Self::Moment(
                Moment::RoundTime(inner, ..)
                | Moment::StartOf(_, inner)
                | Moment::EndOf(_, inner)
                | Moment::InZone(inner, _),
            ) => visit(Self::Moment(inner)),
            Self::Moment(Moment::FromNumber(_, number)) => visit(Self::Number(number)),
            Self::Moment(Moment::Add(inner, count, _)) => {
                [Self::Moment(inner), Self::Number(count)].into_iter().for_each(visit)
            }
            Self::Moment(Moment::Fixed(..)) | Self::List(List::Cells) => {}
            Self::List(List::Matches(text, _)) => visit(Self::Text(text)),
            Self::List(List::Filter(inner, test)) => [Self::List(inner), Self::Test(test)].into_iter().for_each(visit),
            Self::List(List::Map(inner, body)) => [Self::List(inner), Self::Text(body)].into_iter().for_each(visit),
            Self::List(List::Arrange(inner, _)) => visit(Self::List(inner)),
            Self::Test(test) => of_test(test, visit),
        }
    }
}

fn of_text<'a>(expr: &'a Expr, visit: &mut impl FnMut(Node<'a>)) {
    use Expr::*;
    match expr {
        ConstStr(_) | Cell(_) | Item | NoRule => {}
        Concat(pieces) => pieces.iter().map(Node::Text).for_each(visit),
        SubStr(text, ..)
        | Case(_, text)
        | Clean(_, text)
        | Replace(text, ..)
        | Pad(text, ..)
        | Lookup(text, _)
        | Optional(text)
        | Extract(_, text)
        | ValueOf(text, _)
        | Group(text, ..)
        | Mask(text, ..)
        | Shorten(text, ..)
        | Script(text, _)
        | InEnglish(_, text)
        | Except(text, _) => visit(Node::Text(text)),
        Without(text, other) => [Node::Text(text), Node::Text(other)].into_iter().for_each(visit),
        Take(text, _, count) | Drop(text, _, count) | PadTo(text, _, count, _) => {
            [Node::Text(text), Node::Number(count)].into_iter().for_each(visit)
        }
        Number(number, _)
        | NumberRange(number, ..)
        | Spell(number, _)
        | Abbreviate(number, _)
        | Compound(number, _) => visit(Node::Number(number)),
        Date(moment, _) | TimeRange(moment, ..) => visit(Node::Moment(moment)),
        Join(list, _) => visit(Node::List(list)),
        Nth(list, index) => [Node::List(list), Node::Number(index)].into_iter().for_each(visit),
        If(test, then, otherwise) => {
            [Node::Test(test), Node::Text(then), Node::Text(otherwise)].into_iter().for_each(visit)
        }
    }
}

fn of_number<'a>(number: &'a Number, visit: &mut impl FnMut(Node<'a>)) {
    use Number::*;
    match number {
        Constant(_) => {}
        ReadNumber(text, ..) | ReadAs(text, ..) | Quantity(text, ..) => visit(Node::Text(text)),
        Count(list) | Total(_, list, _) => visit(Node::List(list)),
        Arithmetic(a, _, b) => [Node::Number(a), Node::Number(b)].into_iter().for_each(visit),
        Abs(inner) | Scale(inner, _) | Round(inner, ..) | Convert(inner, ..) => visit(Node::Number(inner)),
        Since(_, moment) => visit(Node::Moment(moment)),
        Elapsed(start, end, _) => [Node::Moment(start), Node::Moment(end)].into_iter().for_each(visit),
    }
}

fn of_test<'a>(test: &'a Predicate, visit: &mut impl FnMut(Node<'a>)) {
    use Predicate::*;
    match test {
        Blank(text) | Has(text, ..) | HasExactly(text, ..) | StartsWith(text, _) | EndsWith(text, _) | Is(text, _) => {
            visit(Node::Text(text))
        }
        Contains(a, b) | Equal(a, b) => [Node::Text(a), Node::Text(b)].into_iter().for_each(visit),
        Less(a, b) => [Node::Number(a), Node::Number(b)].into_iter().for_each(visit),
        Before(a, b) => [Node::Moment(a), Node::Moment(b)].into_iter().for_each(visit),
        Not(inner) => visit(Node::Test(inner)),
        And(a, b) | Or(a, b) => [Node::Test(a), Node::Test(b)].into_iter().for_each(visit),
    }
}

impl Expr {
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        Node::Text(self).and_inner()
    }

    /// The columns, of rows so wide, that its rule reads.
    pub fn columns(&self, width: usize) -> Vec<usize> {
        let mut columns = Vec::new();
        for node in self.nodes() {
            match node {
                Node::Text(Expr::Cell(column)) => columns.push(usize::from(*column)),
                Node::List(List::Cells) => return (0..width).collect(),
                _ => {}
            }
        }
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// Without its exceptions.
    pub fn rule(&self) -> &Expr {
        if let Expr::Except(rule, _) = self { rule } else { self }
    }
}
