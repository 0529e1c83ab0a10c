//! The menus of the next piece, and of a piece's subprogram.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::choice::{Action, Choice, Detail, EdgeId};
use super::menu::Menu;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::behaviour::Behaviour;
use crate::deduce::cursor::Cursor;
use crate::deduce::families::constant;
use crate::deduce::graph::Edge;
use crate::deduce::piece::{Content, Subprogram};
use crate::deduce::rows::RowSet;
use crate::features::facts::{Fact, Facts, Longer, Rivals, TextKind};
use crate::features::rules::Rule;
use crate::features::values::{Amount, Kinds, Neighbour, Share, UpTo};
use crate::features::walk::Walk;
use crate::text::shape::digest;

/// The first few subprograms stand for the rest: a piece is as good as its best subprogram could be.
pub fn tell_subprograms(menu: &Menu, subprograms: &[Subprogram], examples: RowSet, facts: &mut Facts) -> Timed<()> {
    let mut best = Behaviour::default();
    for subprogram in subprograms.iter().take(bounds::PROSPECTS) {
        best = best.best(Behaviour::of_expr(menu.sheet(), &subprogram.expr, examples, menu.others())?);
    }
    best.tell(facts);
    facts.extend(&subprograms[0].facts());
    facts.add(Fact::Alternatives(Amount(subprograms.len())));
    Ok(())
}

fn rules(content: &Content) -> Vec<Rule> {
    match content {
        Content::Constant(_) => vec![Rule::ConstStr],
        Content::Optional => vec![Rule::Optional],
        Content::Subprograms(rule, _) => vec![*rule],
        Content::Stretch(stretch) if stretch.source.kind == TextKind::Cell => vec![Rule::SubStr],
        Content::Stretch(stretch) => [vec![Rule::SubStrOf], Walk::of(&stretch.source.expr).rules].concat(),
    }
}

/// Subprograms that agree on every known row.
struct Alike {
    count: usize,
    behaviour: Behaviour,
}

impl Menu<'_> {
    pub fn pieces(&self, node: usize) -> Timed<Vec<Choice>> {
        let graph = self.partial.graph();
        let cursor = self.cursor(node);
        if cursor.finishes(&cursor.offsets) {
            return Ok(vec![Choice::new(Rule::End, 0, 0, Action::End)]);
        }
        let edges = &graph.nodes[node].edges;
        let cost = |edge: usize| graph.via(&edges[edge]).map_or(0, |via| via.cost);
        let mut order: Vec<usize> = (0..edges.len()).collect();
        order.sort_by_key(|&edge| cost(edge));
        // Past the bound, the best edge that is not a constant still has to be there: one may be needed.
        let needed = order.iter().position(|&edge| !edges[edge].piece.is_constant());

        let mut choices = Vec::new();
        for (rank, edge) in order.into_iter().enumerate() {
            if rank >= bounds::OFFERED_PIECES && Some(rank) != needed {
                continue;
            }
            let id = EdgeId { node, edge };
            let facts = if self.with_facts() { self.piece_facts(&cursor, id)? } else { Facts::default() };
            let rules = rules(&edges[edge].piece.content);
            let glances = if self.with_facts() { self.piece_glances(&cursor, &edges[edge]) } else { [None; 2] };
            choices.push(Choice {
                rules,
                facts,
                glances,
                cost: cost(edge),
                effect: digest(id),
                action: Action::Edge(id),
            });
        }
        Ok(choices)
    }

    fn piece_glances(&self, cursor: &Cursor, edge: &Edge) -> [Option<u32>; 2] {
        let (mut glances, pivot) = (self.glances.borrow_mut(), cursor.pivot);
        let stretch = match &edge.piece.content {
            Content::Optional => return [None; 2],
            Content::Stretch(stretch) => {
                Some(glances.at_stretch(stretch.source.keys(pivot), stretch.spans[pivot].range()))
            }
            Content::Constant(_) | Content::Subprograms(..) => None,
        };
        [Some(glances.at_output(cursor, edge.piece.next.offsets[pivot] as usize)), stretch]
    }

    fn piece_facts(&self, cursor: &Cursor, id: EdgeId) -> Timed<Facts> {
        cursor.sheet.pace(cursor.pivot)?;
        let edge = self.partial.edge(id);
        let mut facts = Facts::default();
        self.tell_way(id, &mut facts);
        if !edge.piece.is_optional() {
            tell_output(cursor, edge, &mut facts);
            tell_rivals(cursor, edge, &self.partial.graph().nodes[id.node].edges, &mut facts);
        }
        match &edge.piece.content {
            Content::Optional => {}
            Content::Constant(length) => constant::tell(cursor, &cursor.ahead()[..*length], self.others(), &mut facts),
            Content::Subprograms(_, subprograms) => tell_subprograms(self, subprograms, cursor.active, &mut facts)?,
            Content::Stretch(stretch) => {
                stretch.tell(cursor, self.others(), &mut facts)?;
                if stretch.source.kind != TextKind::Cell {
                    facts.extend(&Subprogram::new(stretch.source.expr.clone()).facts());
                }
            }
        }
        Ok(facts)
    }

    /// How the best way through an edge compares with the best from its node.
    fn tell_way(&self, id: EdgeId, facts: &mut Facts) {
        let graph = self.partial.graph();
        let edge = self.partial.edge(id);
        let (Some(via), Some(best)) = (graph.via(edge), graph.remainder(id.node, false)) else { return };
        facts.add(Fact::Slack(UpTo(via.pieces - best.pieces)));
        facts.add(Fact::PiecesLeft(UpTo(via.pieces.saturating_sub(1))));
        facts.add(Fact::CostSlack(Amount((via.cost - best.cost).div_ceil(3) as usize)));
        facts.add(Fact::StrainLeft(UpTo(via.strained - usize::from(edge.piece.strained))));
    }

    pub fn subprograms(&self, id: EdgeId) -> Timed<Vec<Choice>> {
        let examples = self.partial.state(id.node).active;
        let others = self.others();
        let subprograms = self.partial.subprograms(id);
        let most = match self.detail {
            Detail::Guided => usize::MAX,
            Detail::Inner => bounds::INNER_PROGRAMS,
            Detail::Symbolic | Detail::Hurried => 1,
        };
        let mut classes = FxHashMap::<u64, Alike>::default();
        let mut choices = Vec::new();
        for (index, subprogram) in subprograms.iter().enumerate().take(most) {
            let values = self.sheet().values(&subprogram.expr, examples | others)?;
            let effect = others.digest(|row| &values[row]);
            let class = classes
                .entry(effect)
                .or_insert_with(|| Alike { count: 0, behaviour: Behaviour::of_values(examples, others, values) });
            class.count += 1;
            if class.count <= bounds::ALIKE_SUBPROGRAMS || others.is_empty() {
                let mut facts = subprogram.facts();
                class.behaviour.tell(&mut facts);
                let rules = subprogram.walk.rules.clone();
                choices.push(Choice {
                    rules,
                    facts,
                    glances: [None; 2],
                    cost: index as u32,
                    effect,
                    action: Action::Subprogram(index),
                });
            }
        }
        for choice in &mut choices {
            choice.facts.add(Fact::Consensus(Share::of(classes[&choice.effect].count, subprograms.len())));
        }
        Ok(choices)
    }
}

/// What a piece writes on the pivot.
fn tell_output(cursor: &Cursor, edge: &Edge, facts: &mut Facts) {
    let output = cursor.output();
    let start = cursor.position();
    let end = output.position(edge.piece.next.offsets[cursor.pivot] as usize);
    facts.add(Fact::Length(Amount(end - start)));
    facts.add(Fact::Kinds(Kinds::of(&output.keys[start..end])));
    facts.add(Fact::OutputBefore(Neighbour::around(output.keys, start)));
    facts.add(Fact::OutputAfter(Neighbour::around(output.keys, end)));
    facts.add(Fact::Covers(Share::of(end - start, output.len() - start)));
}

/// What else could write the same text on the pivot, or more of it.
fn tell_rivals(cursor: &Cursor, edge: &Edge, all: &[Edge], facts: &mut Facts) {
    let end = edge.piece.next.offsets[cursor.pivot];
    let mut rivals = Rivals::default();
    let mut longer = Longer::default();
    for other in
        all.iter().map(|other| &other.piece).filter(|other| !Rc::ptr_eq(other, &edge.piece) && !other.is_constant())
    {
        let other_end = other.next.offsets[cursor.pivot];
        let is_stretch = matches!(other.content, Content::Stretch(_));
        if other_end > end && !other.strained {
            longer.stretch |= is_stretch;
            longer.formula |= !is_stretch;
        } else if other_end == end {
            match other.content {
                Content::Stretch(_) if other.strained => rivals.strained_stretch = true,
                Content::Stretch(_) => rivals.stretch = true,
                Content::Subprograms(Rule::Dated, _) => rivals.date = true,
                Content::Subprograms(Rule::Numeric, _) => rivals.number = true,
                _ => rivals.other = true,
            }
        }
    }
    facts.add(Fact::Rivals(rivals));
    facts.add(Fact::Longest(longer));
}
