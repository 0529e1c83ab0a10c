//! The nodes of a program, whatever their type.

use super::ast::{Expr, List, Moment, Number, Predicate};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Text(&'a Expr),
    Number(&'a Number),
    Moment(&'a Moment),
    List(&'a List),
    Test(&'a Predicate),
}

impl<'a> Node<'a> {
    fn children(self) -> Vec<Node<'a>> {
        match self {
            Self::Text(expr) => of_text(expr),
            Self::Number(number) => of_number(number),
            Self::Moment(Moment::ReadDate(text, ..)) => vec![Self::Text(text)],
            Self::Moment(
                Moment::RoundTime(inner, ..)
                | Moment::StartOf(_, inner)
                | Moment::EndOf(_, inner)
                | Moment::InZone(inner, _),
            ) => vec![Self::Moment(inner)],
            Self::Moment(Moment::FromNumber(_, number)) => vec![Self::Number(number)],
            Self::Moment(Moment::Add(inner, count, _)) => vec![Self::Moment(inner), Self::Number(count)],
            Self::Moment(Moment::Fixed(..)) | Self::List(List::Cells) => Vec::new(),
            Self::List(List::Matches(text, _)) => vec![Self::Text(text)],
            Self::List(List::Filter(inner, test)) => vec![Self::List(inner), Self::Test(test)],
            Self::List(List::Map(inner, body)) => vec![Self::List(inner), Self::Text(body)],
            Self::List(List::Arrange(inner, _)) => vec![Self::List(inner)],
            Self::Test(test) => of_test(test),
        }
    }
}

fn of_text(expr: &Expr) -> Vec<Node<'_>> {
    use Expr::*;
    match expr {
        ConstStr(_) | Cell(_) | Item | NoRule => Vec::new(),
        Concat(pieces) => pieces.iter().map(Node::Text).collect(),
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
        | Except(text, _) => vec![Node::Text(text)],
        Without(text, other) => vec![Node::Text(text), Node::Text(other)],
        Take(text, _, count) | Drop(text, _, count) | PadTo(text, _, count, _) => {
            vec![Node::Text(text), Node::Number(count)]
        }
        Number(number, _)
        | NumberRange(number, ..)
        | Spell(number, _)
        | Abbreviate(number, _)
        | Compound(number, _) => {
            vec![Node::Number(number)]
        }
        Date(moment, _) | TimeRange(moment, ..) => vec![Node::Moment(moment)],
        Join(list, _) => vec![Node::List(list)],
        Nth(list, index) => vec![Node::List(list), Node::Number(index)],
        If(test, then, otherwise) => vec![Node::Test(test), Node::Text(then), Node::Text(otherwise)],
    }
}

fn of_number(number: &Number) -> Vec<Node<'_>> {
    use Number::*;
    match number {
        Constant(_) => Vec::new(),
        ReadNumber(text, ..) | ReadAs(text, ..) | Quantity(text, ..) => vec![Node::Text(text)],
        Count(list) | Total(_, list, _) => vec![Node::List(list)],
        Arithmetic(a, _, b) => vec![Node::Number(a), Node::Number(b)],
        Abs(inner) | Scale(inner, _) | Round(inner, ..) | Convert(inner, ..) => vec![Node::Number(inner)],
        Since(_, moment) => vec![Node::Moment(moment)],
        Elapsed(start, end, _) => vec![Node::Moment(start), Node::Moment(end)],
    }
}

fn of_test(test: &Predicate) -> Vec<Node<'_>> {
    use Predicate::*;
    match test {
        Blank(text) | Has(text, ..) | HasExactly(text, ..) | StartsWith(text, _) | EndsWith(text, _) | Is(text, _) => {
            vec![Node::Text(text)]
        }
        Contains(a, b) | Equal(a, b) => vec![Node::Text(a), Node::Text(b)],
        Less(a, b) => vec![Node::Number(a), Node::Number(b)],
        Before(a, b) => vec![Node::Moment(a), Node::Moment(b)],
        Not(inner) => vec![Node::Test(inner)],
        And(a, b) | Or(a, b) => vec![Node::Test(a), Node::Test(b)],
    }
}

impl Expr {
    /// This one and every node inside it, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        let mut pending = vec![Node::Text(self)];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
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
