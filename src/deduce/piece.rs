//! A piece: one step in writing the outputs.

use std::rc::Rc;

use super::cursor::State;
use super::views::text::TextView;
use super::views::tokens::Span;
use crate::features::facts::{Fact, Facts};
use crate::features::rules::Rule;
use crate::features::values::UpTo;
use crate::features::walk::Walk;
use crate::lang::Expr;

pub struct Piece {
    pub content: Content,
    /// Where it leaves the outputs.
    pub next: State,
    /// Its place in the symbolic order.
    pub cost: u32,
    /// Whether it cuts a word, spells out one or memorises: then a better program may lie further afield.
    pub strained: bool,
}

pub enum Content {
    /// So many bytes of the pivot's output.
    Constant(usize),
    Stretch(Stretch),
    /// One family's subprograms that all write the same on the active rows, the simplest first.
    Subprograms(Rule, Vec<Subprogram>),
    /// All that follows is written only where it is defined.
    Optional,
}

impl Piece {
    pub fn is_constant(&self) -> bool {
        matches!(self.content, Content::Constant(_))
    }

    pub fn is_optional(&self) -> bool {
        matches!(self.content, Content::Optional)
    }
}

/// One stretch of a text on each active row. Many pairs of positions may pick it out, and they are chosen in turn.
pub struct Stretch {
    pub source: Rc<TextView>,
    /// By row. Only those of the active rows mean anything.
    pub spans: Box<[Span]>,
    /// Whether its case must change.
    pub recased: bool,
}

/// An expression that is chosen whole, because its parts only make sense together.
pub struct Subprogram {
    pub expr: Expr,
    pub walk: Walk,
    /// What its family has to say about it.
    pub remarks: Facts,
    pub strained: bool,
}

impl Subprogram {
    pub fn new(expr: Expr) -> Self {
        let walk = Walk::of(&expr);
        Self { expr, strained: walk.memorised > 0, walk, remarks: Facts::default() }
    }

    pub fn remark(&mut self, fact: Fact) {
        self.remarks.add(fact);
    }

    pub fn facts(&self) -> Facts {
        let mut facts = self.walk.facts();
        facts.add(Fact::Memorised(UpTo(self.walk.memorised)));
        facts.extend(&self.remarks);
        facts
    }
}
