//! The choices at each stage, with their facts and their place in the symbolic order.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Action, At, Choice, Deducer, Effort, Partial};
use crate::budget::Step;
use crate::deduce::anchor::{Anchor, Base, Form};
use crate::deduce::facts::{Behaviour, Fact, Notes};
use crate::deduce::formula::{self, lookup};
use crate::deduce::grammar::{self, Rule, Walk};
use crate::deduce::graph::{Graph, Piece};
use crate::deduce::piece_facts;
use crate::deduce::planner::MAX_BRANCHES;
use crate::deduce::rows::Rows;
use crate::deduce::source::{Matched, Source, SourceKind};
use crate::deduce::substring::{between, casings, recase};
use crate::dsl::{Class, Expr, Token};
use crate::text::keys::kind;
use crate::text::shape::{cuts, hash};

/// What a further branch costs in the symbolic order.
const BRANCH_COST: u32 = 25;

impl Choice {
    fn new(rules: Vec<Rule>, cost: u32, effect: u64, action: Action) -> Self {
        Self { rules, notes: Notes::default(), cost, effect, action }
    }

    fn of_walk(walk: &Walk, cost: u32, effect: u64, action: Action) -> Self {
        Self { notes: walk.summary(), ..Self::new(walk.rules.clone(), cost, effect, action) }
    }
}

/// The pieces, strain and share of constants of the best way through a graph.
fn note_graph(graph: &Graph, notes: &mut Notes, [pieces, strain, constant]: [Fact; 3]) {
    if let Some(best) = graph.best() {
        let only_constant = graph.nodes[0]
            .edges
            .iter()
            .any(|edge| edge.is_constant() && graph.via(edge).is_some_and(|via| via.pieces == 1));
        let reads_row = graph.remainder(0, true).is_some_and(|way| way.strained == 0);
        notes.put(pieces, best.pieces as usize).put(strain, best.strained as usize);
        notes.put(constant, 2 * usize::from(only_constant) + usize::from(reads_row));
    }
}

impl Deducer<'_> {
    pub(super) fn programs(&self, partial: &Partial) -> Step<Vec<Choice>> {
        const SPLITS: usize = 5;
        /// Once deduction has done this much, it looks for branches only if it has nothing else.
        const AMPLE_EFFORT: u32 = 2_500;
        const BRANCH: [Fact; 3] = [Fact::BranchPieces, Fact::BranchStrain, Fact::BranchConstant];
        let (planner, rows, mut choices) = (&self.planner, partial.examples, Vec::new());
        let plain = planner.graph(rows)?;
        if let Some(best) = plain.best() {
            let mut choice = Choice::new(vec![Rule::Plain], best.cost, 0, Action::Plain(plain.clone()));
            note_graph(&plain, &mut choice.notes, BRANCH);
            choices.push(choice);
        }
        if plain.is_easy() || rows.len() == 1 || self.effort.get() == Effort::Hurried && !choices.is_empty() {
            return Ok(choices);
        }
        let tables = if partial.branches.is_empty() { lookup::whole_outputs(self.table(), rows)? } else { Vec::new() };
        if let Some(first) = tables.first() {
            let cost = BRANCH_COST * (3 + formula::memorised(first) as u32);
            let mut choice = Choice::new(vec![Rule::Table], cost, 1, Action::Tables(tables.as_slice().into()));
            let mut best = Behaviour::default();
            for expr in &tables {
                best = best.best(piece_facts::behaviour(
                    rows,
                    partial.others,
                    &piece_facts::values(self.table(), expr, partial.reached)?,
                ));
            }
            best.note(choice.notes.extend(&piece_facts::of_formula(first)));
            choices.push(choice);
        }
        for index in 0..if rows.len() > 6 { 3 } else { SPLITS } {
            if !choices.is_empty() && self.table().budget.spent() > AMPLE_EFFORT {
                break;
            }
            let Some(split) = planner.splits(rows, index + 1)?.into_iter().nth(index) else { break };
            let (part, rest) = (split.graph.rows, rows - split.graph.rows);
            let Some(more) = planner.branches(rest)?.filter(|more| partial.branches.len() + 1 + more <= MAX_BRANCHES)
            else {
                continue;
            };
            let last = if more == 1 { Some(planner.graph(rest)?) } else { None };
            let cost_of = |graph: &Graph| graph.best().map_or(0, |best| best.cost);
            let test = planner.tests()?[split.tests[0]].cost;
            let cost = BRANCH_COST
                + test
                + cost_of(&split.graph)
                + last.as_deref().map_or(3 * BRANCH_COST * more as u32, cost_of);
            let action = Action::Split(split.graph.clone(), split.tests.as_slice().into());
            let mut choice = Choice::new(vec![Rule::If], cost, hash(part), action);
            let notes = &mut choice.notes;
            note_graph(&split.graph, notes, BRANCH);
            last.inspect(|last| note_graph(last, notes, [Fact::RestPieces, Fact::RestStrain, Fact::RestConstant]));
            notes.put(Fact::BranchSize, part.len()).among(Fact::BranchShare, part, rows).put(Fact::RestBranches, more);
            notes.amount(Fact::Tests, split.tests.len()).put(Fact::SimplestTest, (test as usize).div_ceil(2));
            let kinds =
                |row: usize| self.table().output(row).keys.iter().take(256).fold(0, |kinds, &key| kinds | kind(key));
            notes.among(Fact::OutputKinds, rest.filter(|row| part.any(|inside| kinds(inside) == kinds(row))), rest);
            choices.push(choice);
        }
        let least = choices.iter().map(|choice| choice.cost).min().unwrap_or(0);
        for choice in &mut choices {
            choice.notes.amount(Fact::Saving, (choice.cost - least).div_ceil(4) as usize);
        }
        Ok(choices)
    }

    pub(super) fn tests(&self, partial: &Partial, indices: &[usize]) -> Step<Vec<Choice>> {
        let (tests, signatures, others) = (self.planner.tests()?, &self.table().signatures, partial.others);
        // The rows that look more like an example of this branch than like any other example.
        let near = others.filter(|row| {
            let nearest = partial.examples.iter().min_by_key(|&example| signatures[example].distance(signatures[row]));
            nearest.is_some_and(|example| partial.graph().rows.contains(example))
        });
        let indices = &indices[..indices.len().min(80)];
        let choice = |&index: &usize| {
            let (test, holds) = (&tests[index], tests[index].holds & others);
            let mut choice =
                Choice::of_walk(Walk::default().test(&test.predicate), test.cost, hash(holds), Action::Test(index));
            let agreeing = indices.iter().filter(|&&other| tests[other].holds & others == holds).count();
            choice.notes.among(Fact::Holds, holds, others).among(
                Fact::Nearest,
                others - (holds - near) - (near - holds),
                others,
            );
            choice.notes.share(Fact::Consensus, agreeing, indices.len());
            choice
        };
        Ok(indices.iter().map(choice).collect())
    }

    pub(super) fn pieces(&self, partial: &Partial, node: usize) -> Step<Vec<Choice>> {
        const MOST: usize = 96;
        let (graph, cursor) = (partial.graph(), self.cursor(partial, node));
        if cursor.finishes(&cursor.offsets) {
            return Ok(vec![Choice::new(vec![Rule::End], 0, 0, Action::End)]);
        }
        let mut edges: Vec<_> = graph.nodes[node].edges.iter().enumerate().collect();
        edges.sort_by_key(|(_, edge)| graph.via(edge).map(|via| via.cost));
        // Past the limit, the best edge that is not a constant still has to be there: one may be needed.
        let fallback = edges.iter().position(|(_, edge)| !edge.is_constant());
        let mut choices = Vec::new();
        for (_, (index, edge)) in
            edges.into_iter().enumerate().filter(|(rank, _)| *rank < MOST || Some(*rank) == fallback)
        {
            let rules = match &edge.piece {
                Piece::Constant(_) => vec![Rule::ConstStr],
                Piece::Optional => vec![Rule::Optional],
                Piece::Formulas(family, _) => vec![family.rule()],
                Piece::Stretch(stretch) => match self.table().source(stretch.source) {
                    Source { kind: SourceKind::Cell, .. } => vec![Rule::SubStr],
                    source => [vec![Rule::SubStrOf], grammar::derivation(&source.expr)].concat(),
                },
            };
            let cost = graph.via(edge).map_or(0, |via| via.cost);
            let mut choice = Choice::new(rules, cost, hash((node, index)), Action::Edge(At { node, edge: index }));
            if self.with_facts() {
                self.table().pace(cursor.pivot)?;
                choice.notes = piece_facts::of_edge(&cursor, graph, node, edge, partial.others & partial.reached)?;
                if let (Piece::Stretch(stretch), Rule::SubStrOf) = (&edge.piece, choice.rules[0]) {
                    choice.notes.extend(&piece_facts::of_formula(&self.table().source(stretch.source).expr));
                }
            }
            choices.push(choice);
        }
        Ok(choices)
    }

    fn ends_outputs(&self, partial: &Partial, at: At) -> bool {
        self.cursor(partial, at.node).finishes(&partial.graph().nodes[partial.edge(at).to].state.offsets)
    }

    fn behaviour(&self, partial: &Partial, at: At, left: &Anchor, right: &Anchor) -> Behaviour {
        let (source, examples) =
            (self.table().source(partial.stretch(at).source), self.cursor(partial, at.node).active);
        piece_facts::of_span(source, left, right, examples, partial.others & partial.reached)
    }

    /// A choice for each anchor, with the facts that do not depend on the other end.
    fn anchors(&self, partial: &Partial, at: At, anchors: &[Rc<Anchor>]) -> Step<Vec<Choice>> {
        let (source, others) = (self.table().source(partial.stretch(at).source), partial.others & partial.reached);
        let tokens = source.tokens(self.table())?;
        let effects: Vec<u64> = anchors.iter().map(|anchor| partial.reached.print(|row| anchor.places[row])).collect();
        let choice = |(anchor, &effect): (&Rc<Anchor>, &u64)| {
            let position = anchor.form.position(tokens);
            let cost = position_cost(&anchor.form, tokens);
            let mut choice =
                Choice::of_walk(Walk::default().position(&position), cost, effect, Action::Anchor(anchor.clone()));
            let uncut = anchor.defined.filter(|row| !cuts(source.keys(row), anchor.places[row] as usize));
            let notes = choice.notes.among(Fact::Placed, anchor.defined, others).among(
                Fact::Alike,
                anchor.alike,
                anchor.defined & others,
            );
            notes.among(Fact::Uncut, uncut, anchor.defined & others);
            notes.share(Fact::Consensus, effects.iter().filter(|&&other| other == effect).count(), effects.len());
            if let Base::Match { token, .. } | Base::Next { token, .. } = anchor.form.base {
                notes.put(Fact::Steady, tokens[token].steady.into());
                notes.amount(Fact::Matches, tokens[token].on(self.cursor(partial, at.node).pivot).len());
            }
            choice
        };
        Ok(anchors.iter().zip(&effects).map(choice).collect())
    }

    pub(super) fn lefts(&self, partial: &Partial, at: At) -> Step<Vec<Choice>> {
        let (cursor, stretch, finishes) =
            (self.cursor(partial, at.node), partial.stretch(at), self.ends_outputs(partial, at));
        // For each distinct left end: the best that any right end makes of it, if there is one.
        let mut prospects = FxHashMap::<u64, Option<Behaviour>>::default();
        let (mut lefts, mut best) = (Vec::new(), Vec::new());
        for left in stretch.lefts(&cursor)? {
            let print = partial.reached.print(|row| left.places[row]);
            if let std::collections::hash_map::Entry::Vacant(slot) = prospects.entry(print) {
                self.table().pace(cursor.pivot)?;
                let mut rights = stretch.rights(&cursor, &left, finishes)?;
                let mut seen = rustc_hash::FxHashSet::default();
                rights.retain(|right| seen.insert(partial.reached.print(|row| right.places[row])));
                let weigh = |right: &Rc<Anchor>| {
                    if self.with_facts() { self.behaviour(partial, at, &left, right) } else { Behaviour::default() }
                };
                slot.insert(rights.iter().map(weigh).reduce(Behaviour::best));
            }
            if let Some(prospect) = prospects[&print] {
                lefts.push(left);
                best.push(prospect);
            }
        }
        let mut choices = self.anchors(partial, at, &lefts)?;
        choices.iter_mut().zip(best).for_each(|(choice, best)| best.note(choice.notes.put(Fact::Side, 0)));
        Ok(choices)
    }

    pub(super) fn rights(&self, partial: &Partial, at: At, left: &Anchor) -> Step<Vec<Choice>> {
        let rights =
            partial.stretch(at).rights(&self.cursor(partial, at.node), left, self.ends_outputs(partial, at))?;
        let (mut choices, mut behaviours) = (self.anchors(partial, at, &rights)?, FxHashMap::default());
        for (choice, right) in choices.iter_mut().zip(&rights) {
            let (pairing, directions) = relation(&left.form, &right.form);
            // In the symbolic order, the two ends of one match go together.
            choice.cost = choice.cost.saturating_sub(if pairing == 1 { 6 } else { 0 });
            if self.with_facts() {
                let behaviour =
                    behaviours.entry(choice.effect).or_insert_with(|| self.behaviour(partial, at, left, right));
                behaviour.note(
                    choice.notes.put(Fact::Side, 1).put(Fact::Pairing, pairing).put(Fact::Directions, directions),
                );
            }
        }
        Ok(choices)
    }

    pub(super) fn casings(&self, partial: &Partial, at: At, left: &Anchor, right: &Anchor) -> Step<Vec<Choice>> {
        let (cursor, stretch) = (self.cursor(partial, at.node), partial.stretch(at));
        let (source, next) =
            (self.table().source(stretch.source), &partial.graph().nodes[partial.edge(at).to].state.offsets);
        let (others, mut choices) = (partial.others & partial.reached, Vec::<Choice>::new());
        let text = |row: usize| between(left, right, row).map(|span| source.text(row).slice(span));
        for (cost, case) in (0..).zip(casings()) {
            self.table().pace(cursor.pivot)?;
            if stretch.advance(&cursor, case).as_ref() != Some(next) {
                continue;
            }
            let values =
                self.table().each(|row| text(row).filter(|_| others.contains(row)).map(|text| recase(text, case)))?;
            let effect = others.print(|row| &values[row]);
            // A change that no known row shows is not offered beside no change, nor a rare case beside a usual one.
            if !choices
                .iter()
                .any(|earlier| earlier.effect == effect && (earlier.rules[0] == Rule::KeepCase || cost > 3))
            {
                let mut walk = Walk::default();
                walk.casing(case);
                let mut choice = Choice::of_walk(&walk, cost, effect, Action::Casing(case));
                choice.notes.among(Fact::Changed, others.filter(|row| values[row].as_deref() != text(row)), others);
                choice.notes.put(Fact::Recased, stretch.recased.into());
                choices.push(choice);
            }
        }
        Ok(choices)
    }

    pub(super) fn formulas(&self, partial: &Partial, examples: Rows, exprs: &[Expr]) -> Step<Vec<Choice>> {
        /// Of formulas that agree on every known row, the network sees only the simplest few.
        const ALIKE: usize = 4;
        let (others, mut choices) = (partial.others & partial.reached, Vec::<Choice>::new());
        let mut classes = FxHashMap::<u64, (usize, Behaviour)>::default();
        for (index, expr) in exprs.iter().enumerate().take(if self.with_facts() { usize::MAX } else { 1 }) {
            let values = piece_facts::values(self.table(), expr, examples | others)?;
            let effect = others.print(|row| values[row].as_ref().map(|value| value.as_str()));
            let (count, behaviour) =
                classes.entry(effect).or_insert_with(|| (0, piece_facts::behaviour(examples, others, &values)));
            *count += 1;
            if *count <= ALIKE || others.is_empty() {
                let mut choice = Choice::new(grammar::derivation(expr), index as u32, effect, Action::Pick(index));
                behaviour.note(choice.notes.extend(&piece_facts::of_formula(expr)));
                choices.push(choice);
            }
        }
        for choice in &mut choices {
            choice.notes.share(Fact::Consensus, classes[&choice.effect].0, exprs.len());
        }
        Ok(choices)
    }
}

/// The symbolic order of positions: the edges of the text, then the nearest matches of the most general tokens, then
/// constant offsets, then everything with more parts.
fn position_cost(form: &Form, tokens: &[Matched]) -> u32 {
    let token = |index: usize| match &tokens[index].token {
        Token::Any(Class::Digits | Class::Alphabets | Class::Alphanumeric | Class::NonSpaces | Class::Spaces) => 1,
        Token::Literal(text) if text.keys().len() == 1 => 1,
        Token::Any(Class::Word | Class::Number) | Token::Literal(_) | Token::Field(_) => 2,
        _ => 3,
    };
    let ordinal = |k: i32| 2 * k.unsigned_abs() + u32::from(k < 0);
    let base = match form.base {
        Base::Constant(0 | -1) => 0,
        Base::Match { token: index, k, .. } => 2 + token(index) + ordinal(k),
        Base::Next { token: index, .. } => 6 + token(index),
        Base::Length(1) => 3,
        Base::Length(_) => 14,
        Base::Constant(k) => 15 + u32::from(k < 0),
        Base::Between { k, .. } => 14 + ordinal(k),
    };
    base + 12 * u32::from(form.shift != 0) + 4 * u32::from(form.or_edge) + 4 * u32::from(form.trimmed)
}

/// How a right end relates to its left end, and from which side of the text each counts.
fn relation(left: &Form, right: &Form) -> (usize, usize) {
    let pairing = match (left.base, right.base) {
        (Base::Match { token: a, end: 0, k }, Base::Match { token: b, end: 1, k: j }) if a == b && k == j => 1,
        (Base::Match { token: a, end: 0, .. }, Base::Next { token: b, end: 1 }) if a == b => 2,
        (Base::Match { token: a, end: 1, k }, Base::Match { token: b, end: 0, k: j }) if a == b && k + 1 == j => 3,
        (Base::Match { token: a, .. }, Base::Match { token: b, .. } | Base::Next { token: b, .. }) if a == b => 4,
        (Base::Constant(0), _) => 5,
        (Base::Constant(_), Base::Constant(_) | Base::Length(_)) => 6,
        (Base::Constant(_), _) => 7,
        _ => 0,
    };
    let direction = |form: &Form| match form.base {
        Base::Constant(k) | Base::Match { k, .. } | Base::Between { k, .. } => usize::from(k < 0),
        Base::Next { .. } | Base::Length(_) => 2,
    };
    (pairing, 3 * direction(left) + direction(right))
}
