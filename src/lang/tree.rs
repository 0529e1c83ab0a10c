//! Building a tree, and going through one.

use super::ast::*;
use super::token::Token;
use crate::text::case::Case;
use crate::values::forms::Operator;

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

    /// The columns, of rows so wide, that it reads.
    pub fn columns(self, width: usize) -> Vec<usize> {
        let mut columns = Vec::new();
        for node in self.and_inner() {
            match node {
                Node::Text(Expr::Cell(column)) => columns.push(usize::from(*column)),
                Node::List(List::Columns(some)) => columns.extend(some.iter().copied().map(usize::from)),
                Node::List(List::Cells) => columns.extend(0..width),
                _ => {}
            }
        }
        columns.sort_unstable();
        columns.dedup();
        columns
    }
}

impl NodeMut<'_> {
    fn renumber(self, width: usize, place: &dyn Fn(usize) -> usize) {
        match self {
            Self::Text(Expr::Cell(column)) => *column = place((*column).into()) as u16,
            Self::List(list @ List::Cells) => {
                *list = List::Columns((0..width).map(|column| place(column) as u16).collect())
            }
            Self::List(List::Columns(columns)) => {
                for column in columns {
                    *column = place((*column).into()) as u16;
                }
            }
            other => other.each_child(&mut |child| child.renumber(width, place)),
        }
    }

    fn put_cell_for_item(self, column: u16) {
        match self {
            Self::Text(item @ Expr::Item) => *item = Expr::Cell(column),
            // A list has items of its own.
            Self::List(_) => {}
            other => other.each_child(&mut |child| child.put_cell_for_item(column)),
        }
    }
}

impl Expr {
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        Node::Text(self).and_inner()
    }

    /// The columns, of rows so wide, that its rule reads.
    pub fn columns(&self, width: usize) -> Vec<usize> {
        Node::Text(self).columns(width)
    }

    /// The same rule for rows in which each of `width` columns has moved to another `place`.
    pub fn renumbered(&self, width: usize, place: &dyn Fn(usize) -> usize) -> Expr {
        let mut expr = self.clone();
        NodeMut::Text(&mut expr).renumber(width, place);
        expr
    }

    /// Without its exceptions.
    pub fn rule(&self) -> &Expr {
        if let Expr::Except(rule, _) = self { rule } else { self }
    }

    /// The pieces one after another, without a `Concat` of one.
    pub fn concat(mut pieces: Vec<Expr>) -> Expr {
        match pieces.len() {
            0 => Expr::ConstStr(String::new()),
            1 => pieces.remove(0),
            _ => Expr::Concat(pieces),
        }
    }

    /// The reverse of `concat`.
    pub fn pieces(&self) -> &[Expr] {
        match self {
            Expr::Concat(pieces) => pieces,
            single => std::slice::from_ref(single),
        }
    }

    pub fn boxed(&self) -> Box<Expr> {
        Box::new(self.clone())
    }

    pub fn in_case(self, case: Option<Case>) -> Expr {
        match case {
            Some(case) => Expr::Case(case, Box::new(self)),
            None => self,
        }
    }

    pub fn cleaned(self, clean: Clean) -> Expr {
        Expr::Clean(clean, Box::new(self))
    }

    pub fn replaced(self, token: Token, with: &str) -> Expr {
        Expr::Replace(Box::new(self), token, with.to_owned())
    }

    pub fn between(self, left: Position, right: Position) -> Expr {
        Expr::SubStr(Box::new(self), left, right)
    }

    /// The `k`th match of `token`.
    pub fn pick(self, token: Token, k: i32) -> Expr {
        self.between(Position::Start(token.clone(), k), Position::End(token, k))
    }

    pub fn slice(self, from: i32, to: i32) -> Expr {
        self.between(Position::ConstPos(from), Position::ConstPos(to))
    }
}

impl Number {
    pub fn whole(value: i64) -> Number {
        Number::Constant(value.into())
    }

    pub fn otherwise(self, fallback: Number) -> Number {
        Number::Otherwise(Box::new(self), Box::new(fallback))
    }

    pub fn with(self, operator: Operator, other: Number) -> Number {
        Number::Arithmetic(Box::new(self), operator, Box::new(other))
    }

    pub fn less_than(self, other: Number) -> Predicate {
        Predicate::Less(Box::new(self), Box::new(other))
    }
}

impl Predicate {
    /// The same test of a column's cell, in the place of the item.
    pub fn of_cell(&self, column: u16) -> Predicate {
        let mut test = self.clone();
        NodeMut::Test(&mut test).put_cell_for_item(column);
        test
    }

    pub fn and(self, other: Predicate) -> Predicate {
        Predicate::And(Box::new(self), Box::new(other))
    }

    pub fn or(self, other: Predicate) -> Predicate {
        Predicate::Or(Box::new(self), Box::new(other))
    }

    pub fn choose(self, then: Expr, otherwise: Expr) -> Expr {
        Expr::If(self, Box::new(then), Box::new(otherwise))
    }

    pub fn negated(self) -> Predicate {
        match self {
            Predicate::Not(inner) => *inner,
            other => Predicate::Not(Box::new(other)),
        }
    }
}
