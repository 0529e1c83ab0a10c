//! The compiled form of a program: its nodes in one list, each with what is known about it before any row is seen.

use rustc_hash::FxHashMap;

use crate::lang::Node;
use crate::lang::ast::{Expr, Moment, Number};
use crate::values::forms::Operator;

/// A larger program is not searched for repeated parts.
const SHARING_STEPS: usize = 4096;
/// The most values that are kept for one row. It bounds the memory that they take.
const MEMOS: u16 = 16;

pub struct Step<'a> {
    pub node: Node<'a>,
    /// Where its operands begin. They stand together, in the order of the node's fields.
    pub operands: u32,
    /// Whether its value is a cell or a stretch of one, and so need not be copied.
    pub is_stretch: bool,
    /// Where its value is kept for the rest of the row, if the program needs it again.
    pub memo: Option<u16>,
}

pub struct Code<'a> {
    /// The root comes first, and each step before its operands.
    pub(super) steps: Vec<Step<'a>>,
}

impl<'a> Code<'a> {
    /// For a program that will run on many rows.
    pub fn of(expr: &'a Expr) -> Self {
        let mut code = Self::unshared(Node::Text(expr));
        if code.steps.len() <= SHARING_STEPS {
            code.share_repeated_parts();
        }
        code
    }

    /// Quicker to make, for a small expression or a few rows.
    pub fn unshared(root: Node<'a>) -> Self {
        let step = |node| Step { node, operands: 0, is_stretch: false, memo: None };
        let mut steps = Vec::with_capacity(8);
        steps.push(step(root));
        let mut next = 0;
        while next < steps.len() {
            steps[next].operands = steps.len() as u32;
            let node = steps[next].node;
            node.each_child(&mut |child| steps.push(step(child)));
            next += 1;
        }
        for index in (0..steps.len()).rev() {
            steps[index].is_stretch = match steps[index].node {
                Node::Text(Expr::Cell(_)) => true,
                Node::Text(Expr::SubStr(..)) => steps[steps[index].operands as usize].is_stretch,
                _ => false,
            };
        }
        Self { steps }
    }

    /// Whether a number has only operators that machine integers can do.
    pub(super) fn may_be_small(&self, step: &Step) -> bool {
        let operand = |index: usize| &self.steps[step.operands as usize + index];
        match step.node {
            Node::Number(Number::ReadNumber(_, 1 | -1, _) | Number::Amount(..)) => operand(0).is_stretch,
            Node::Number(Number::Constant(_)) => true,
            Node::Number(Number::Round(..) | Number::Scale(..)) => self.may_be_small(operand(0)),
            Node::Number(Number::Arithmetic(_, operator, _)) => {
                matches!(operator, Operator::Plus | Operator::Minus | Operator::Times)
                    && self.may_be_small(operand(0))
                    && self.may_be_small(operand(1))
            }
            _ => false,
        }
    }

    /// Gives equal nodes one memo, unless they depend on a list's item or cost less than remembering them.
    fn share_repeated_parts(&mut self) {
        let count = self.steps.len();
        let mut reads_item = vec![false; count];
        let mut alike = FxHashMap::<Node, Vec<usize>>::default();
        for (index, step) in self.steps.iter().enumerate().rev() {
            let end = self.steps.get(index + 1).map_or(count, |next| next.operands as usize);
            reads_item[index] =
                step.node == Node::Text(&Expr::Item) || reads_item[step.operands as usize..end].contains(&true);
            let is_costly = match step.node {
                Node::Text(expr) => !step.is_stretch && !matches!(expr, Expr::ConstStr(_) | Expr::Except(..)),
                Node::Number(number) => !matches!(number, Number::Constant(_)),
                Node::Moment(moment) => !matches!(moment, Moment::Fixed(..)),
                Node::List(_) | Node::Test(_) => false,
            };
            if is_costly && !reads_item[index] && index > 0 {
                alike.entry(step.node).or_default().push(index);
            }
        }
        for (memo, indices) in (0..MEMOS).zip(alike.into_values().filter(|indices| indices.len() > 1)) {
            for index in indices {
                self.steps[index].memo = Some(memo);
            }
        }
    }
}
