//! The menus of a stretch's left end, right end and case.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::{Action, Choice, EdgeId};
use super::menu::Menu;
use crate::budget::Timed;
use crate::deduce::behaviour::Behaviour;
use crate::deduce::costs;
use crate::deduce::views::anchor::{Anchor, Base, between};
use crate::features::facts::{Direction, Fact, Pairing};
use crate::features::rules::Rule;
use crate::features::values::{Amount, Share};
use crate::features::walk::Walk;
use crate::lang::{Case, Side};
use crate::text::case::{casings, recase};
use crate::text::shape::cuts;

impl Menu<'_> {
    fn right_ends(&self, id: EdgeId, left: &Anchor) -> Timed<Vec<Rc<Anchor>>> {
        let cursor = self.cursor(id.node);
        self.partial.stretch(id).rights(&cursor, left, cursor.finishes(&self.partial.edge(id).piece.next.offsets))
    }

    fn behaviour(&self, id: EdgeId, left: &Anchor, right: &Anchor) -> Behaviour {
        self.partial.stretch(id).behaviour(left, right, self.partial.state(id.node).active, self.others())
    }

    /// A choice for each anchor, with the facts that do not depend on the other end.
    fn anchors(&self, id: EdgeId, side: Side, anchors: &[Rc<Anchor>]) -> Timed<Vec<Choice>> {
        let source = &self.partial.stretch(id).source;
        let tokens = source.tokens(self.sheet())?;
        let pivot = self.cursor(id.node).pivot;
        let effects: Vec<u64> = anchors.iter().map(|anchor| anchor.digest(self.partial.reached)).collect();
        let mut glances = FxHashMap::default();
        let mut choices = Vec::new();
        for (anchor, &effect) in anchors.iter().zip(&effects) {
            let cost = costs::of_position(&anchor.form, tokens);
            let position = anchor.form.position(tokens);
            let mut choice =
                Choice::of_walk(Walk::default().position(&position), cost, effect, Action::Anchor(anchor.clone()));
            let placed = anchor.defined & self.others();
            let uncut = placed.filter(|row| !cuts(source.keys(row), anchor.places[row] as usize));
            let agreeing = effects.iter().filter(|&&other| other == effect).count();
            choice.facts.add(Fact::Side(side));
            choice.facts.add(Fact::Placed(Share::among(placed, self.others())));
            choice.facts.add(Fact::Alike(Share::among(anchor.alike, placed)));
            choice.facts.add(Fact::Uncut(Share::among(uncut, placed)));
            choice.facts.add(Fact::Consensus(Share::of(agreeing, effects.len())));
            if let Base::Match { token, .. } | Base::Next { token, .. } = anchor.form.base {
                choice.facts.add(Fact::Steady(tokens[token].steady));
                choice.facts.add(Fact::Matches(Amount(tokens[token].on(pivot).len())));
            }
            if self.with_facts() {
                let glance = || self.glances.borrow_mut().at_anchor(source, anchor, side, pivot, self.others());
                choice.glances[0] = Some(*glances.entry(effect).or_insert_with(glance));
            }
            choices.push(choice);
        }
        Ok(choices)
    }

    /// The best that any right end makes of a left end, if there is one.
    fn prospect(&self, id: EdgeId, left: &Anchor) -> Timed<Option<Behaviour>> {
        let rights = self.right_ends(id, left)?;
        let mut best = Behaviour::default();
        let mut seen = FxHashSet::default();
        for right in &rights {
            if self.with_facts() && seen.insert(right.digest(self.partial.reached)) {
                best = best.best(self.behaviour(id, left, right));
            }
        }
        Ok((!rights.is_empty()).then_some(best))
    }

    pub fn lefts(&self, id: EdgeId) -> Timed<Vec<Choice>> {
        let cursor = self.cursor(id.node);
        let mut prospects = FxHashMap::<u64, Option<Behaviour>>::default();
        let mut lefts = Vec::new();
        let mut behaviours = Vec::new();
        for left in self.partial.stretch(id).absolute(&cursor, Side::Left)? {
            let places = left.digest(self.partial.reached | cursor.active | cursor.absent);
            let prospect = match prospects.get(&places) {
                Some(known) => *known,
                None => {
                    cursor.sheet.pace(cursor.pivot)?;
                    *prospects.entry(places).or_insert(self.prospect(id, &left)?)
                }
            };
            if let Some(behaviour) = prospect {
                lefts.push(left);
                behaviours.push(behaviour);
            }
        }
        let mut choices = self.anchors(id, Side::Left, &lefts)?;
        for (choice, behaviour) in choices.iter_mut().zip(behaviours) {
            behaviour.tell(&mut choice.facts);
        }
        Ok(choices)
    }

    pub fn rights(&self, id: EdgeId, left: &Anchor) -> Timed<Vec<Choice>> {
        let rights = self.right_ends(id, left)?;
        let mut choices = self.anchors(id, Side::Right, &rights)?;
        let mut behaviours = FxHashMap::default();
        for (choice, right) in choices.iter_mut().zip(&rights) {
            let pairing = pairing(left.form.base, right.form.base);
            if pairing == Pairing::OneMatch {
                choice.cost = choice.cost.saturating_sub(costs::ONE_MATCH_DISCOUNT);
            }
            if self.with_facts() {
                choice.facts.add(Fact::Pairing(pairing));
                choice.facts.add(Fact::Directions((direction(left.form.base), direction(right.form.base))));
                behaviours
                    .entry(choice.effect)
                    .or_insert_with(|| self.behaviour(id, left, right))
                    .tell(&mut choice.facts);
            }
        }
        Ok(choices)
    }

    pub fn casings(&self, id: EdgeId, left: &Anchor, right: &Anchor) -> Timed<Vec<Choice>> {
        let cursor = self.cursor(id.node);
        let stretch = self.partial.stretch(id);
        let others = self.others();
        let text =
            |row: usize| between(&left.places, &right.places, row).map(|span| stretch.source.text(row).slice(span));
        // Examples without a letter that has a case give no reason to change one.
        let is_cased = |c: char| c.is_lowercase() || c.is_uppercase();
        let shows_case = cursor.active.any(|row| text(row).is_some_and(|text| text.contains(is_cased)));
        let mut choices: Vec<Choice> = Vec::new();
        for (cost, case) in (0..).zip(casings()) {
            if !shows_case && !choices.is_empty() {
                break;
            }
            if stretch.advance(&cursor, case)?.as_ref() != Some(&self.partial.edge(id).piece.next.offsets) {
                continue;
            }
            let values: Vec<Option<Cow<str>>> =
                cursor.sheet.each(|row| text(row).filter(|_| others.contains(row)).map(|text| recase(text, case)))?;
            let effect = others.digest(|row| &values[row]);
            // A change that no known row shows is not offered beside no change, nor a rare case beside a usual one.
            let rare = !matches!(case, None | Some(Case::Upper | Case::Lower | Case::Title));
            if choices.iter().any(|earlier| earlier.effect == effect && (rare || earlier.rules[0] == Rule::KeepCase)) {
                continue;
            }
            let mut choice = Choice::of_walk(Walk::default().casing(case), cost, effect, Action::Casing(case));
            choice
                .facts
                .add(Fact::Changed(Share::among(others.filter(|row| values[row].as_deref() != text(row)), others)));
            choice.facts.add(Fact::Recased(stretch.recased));
            choices.push(choice);
        }
        Ok(choices)
    }
}

fn pairing(left: Base, right: Base) -> Pairing {
    match (left, right) {
        (Base::Match { token, side, k }, Base::Match { token: same, side: other_side, k: other_k })
            if token == same =>
        {
            match (side, other_side) {
                (Side::Left, Side::Right) if k == other_k => Pairing::OneMatch,
                (Side::Right, Side::Left) if k + 1 == other_k => Pairing::BetweenTwoMatches,
                _ => Pairing::SameToken,
            }
        }
        (Base::Match { token, side, .. }, Base::Next { token: same, side: other_side }) if token == same => {
            if (side, other_side) == (Side::Left, Side::Right) { Pairing::ToTheMatchsEnd } else { Pairing::SameToken }
        }
        (Base::Constant(0), _) => Pairing::FromTheStart,
        (Base::Constant(_), Base::Constant(_) | Base::Length(_)) => Pairing::BothOffsets,
        (Base::Constant(_), _) => Pairing::FromAnOffset,
        _ => Pairing::Unrelated,
    }
}

fn direction(base: Base) -> Direction {
    match base {
        Base::Next { .. } | Base::Length(_) => Direction::FromTheLeftEnd,
        Base::Constant(..0) | Base::Match { k: ..0, .. } | Base::Between { k: ..0, .. } => Direction::FromTheEnd,
        _ => Direction::FromTheStart,
    }
}
