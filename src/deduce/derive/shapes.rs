//! The menus of a program's shape: one sequence of pieces or a first branch, and that branch's test.

use std::rc::Rc;

use super::choice::{Action, Choice, Detail};
use super::menu::Menu;
use super::pieces::tell_subprograms;
use crate::bounds::{self, Reached};
use crate::budget::Timed;
use crate::deduce::costs;
use crate::deduce::graph::Graph;
use crate::deduce::piece::Content;
use crate::deduce::planner::Split;
use crate::deduce::views::pool::TestView;
use crate::features::facts::{Fact, Facts, Opening};
use crate::features::rules::Rule;
use crate::features::values::{Amount, Kinds, Share, UpTo};
use crate::features::walk::Walk;
use crate::lang::Node;
use crate::text::shape::digest;

fn cost(graph: &Graph) -> u32 {
    graph.best().map_or(0, |best| best.cost)
}

fn opening(graph: &Graph) -> Opening {
    let mut constants = graph.nodes[0].edges.iter().filter(|edge| edge.piece.is_constant());
    Opening {
        only_constant: constants.any(|edge| graph.via(edge).is_some_and(|via| via.pieces == 1)),
        reads_row: graph.remainder(0, true).is_some_and(|way| way.strained == 0),
    }
}

fn tell_branch(graph: &Graph, facts: &mut Facts) {
    let best = graph.best().unwrap_or_default();
    facts.add(Fact::BranchPieces(UpTo(best.pieces)));
    facts.add(Fact::BranchStrain(UpTo(best.strained)));
    facts.add(Fact::BranchConstant(opening(graph)));
}

fn tell_last_branch(graph: &Graph, facts: &mut Facts) {
    let best = graph.best().unwrap_or_default();
    facts.add(Fact::RestPieces(UpTo(best.pieces)));
    facts.add(Fact::RestStrain(UpTo(best.strained)));
    facts.add(Fact::RestConstant(opening(graph)));
}

impl Menu<'_> {
    pub fn shapes(&self) -> Timed<Vec<Choice>> {
        let rows = self.partial.examples;
        let mut choices = Vec::from_iter(self.plain()?);
        // A long sequence may be stitched together although no piece of it is strained, so one split competes with it.
        let graph = self.planner.graph(rows)?;
        let is_long = graph.best().is_some_and(|best| best.pieces > bounds::PLAIN_PIECES);
        let settled =
            rows.len() == 1 || graph.is_easy() && !(is_long && self.with_facts() && self.partial.tests_made() == 0);
        if settled || self.detail == Detail::Inner || self.detail == Detail::Hurried && !choices.is_empty() {
            return Ok(choices);
        }
        let most = match rows.len() > bounds::MANY_EXAMPLES {
            _ if graph.is_easy() => 1,
            true => bounds::SPLITS_OF_MANY,
            false => bounds::SPLITS,
        };
        let mut has_split = false;
        for index in 0..most {
            let enough = has_split || self.planner.deep_graph_is_easy(rows) || graph.best().is_some();
            if enough && self.sheet().effort.nodes() * self.sheet().heaviness() > bounds::AMPLE_NODES {
                break;
            }
            let Some(split) = self.planner.splits(rows, index + 1)?.into_iter().nth(index) else { break };
            let choice = self.split(split)?;
            has_split |= choice.is_some();
            choices.extend(choice);
        }
        let least = choices.iter().map(|choice| choice.cost).min().unwrap_or(0);
        for choice in &mut choices {
            choice.facts.add(Fact::Saving(Amount((choice.cost - least).div_ceil(4) as usize)));
        }
        Ok(choices)
    }

    fn plain(&self) -> Timed<Option<Choice>> {
        let rows = self.partial.examples;
        let shallow = self.planner.graph(rows)?;
        let hurried = self.detail == Detail::Hurried && shallow.best().is_some();
        let graph =
            if self.partial.tests_made() > 0 || hurried { shallow.clone() } else { self.planner.deep_graph(rows)? };
        if graph.best().is_none() {
            return Ok(None);
        }
        let mut choice = Choice::new(Rule::Plain, cost(&graph), 0, Action::Plain(graph.clone()));
        tell_branch(&graph, &mut choice.facts);
        if self.with_facts() && !Rc::ptr_eq(&graph, &shallow) {
            // Its costliest subprogram is what the branches are weighed against.
            let subprograms =
                graph.cheapest_way().into_iter().filter(|piece| matches!(piece.content, Content::Subprograms(..)));
            if let Some(piece) = subprograms.max_by_key(|piece| piece.cost)
                && let Content::Subprograms(_, subprograms) = &piece.content
            {
                tell_subprograms(self, subprograms, piece.next.active, &mut choice.facts)?;
            }
        }
        Ok(Some(choice))
    }

    /// `None` if the other examples cannot be fitted with the branches that are left.
    fn split(&self, split: Split) -> Timed<Option<Choice>> {
        let rows = self.partial.examples;
        let part = split.graph.rows;
        let rest = rows - part;
        let Some(more) = self.planner.branches(rest)? else { return Ok(None) };
        if self.partial.tests_made() + 1 + more > bounds::BRANCHES {
            self.sheet().effort.note(Reached::Branches);
            return Ok(None);
        }
        let last = if more == 1 { Some(self.planner.graph(rest)?) } else { None };
        let test_cost = split.tests[0].cost;
        let rest_cost = last.as_deref().map_or(costs::UNKNOWN_BRANCH * more as u32, cost);
        let total = costs::BRANCH + test_cost + cost(&split.graph) + rest_cost;

        let mut facts = Facts::default();
        tell_branch(&split.graph, &mut facts);
        if let Some(last) = &last {
            tell_last_branch(last, &mut facts);
        }
        facts.add(Fact::BranchSize(UpTo(part.len())));
        facts.add(Fact::BranchShare(Share::among(part, rows)));
        facts.add(Fact::RestBranches(UpTo(more)));
        facts.add(Fact::Tests(Amount(split.tests.len())));
        facts.add(Fact::SimplestTest(UpTo(test_cost.div_ceil(2) as usize)));
        let kinds = |row: usize| {
            let keys = self.planner.spec.text(row).keys;
            Kinds::of(&keys[..keys.len().min(bounds::COMPARED_CHARACTERS)])
        };
        let alike = rest.filter(|row| part.any(|inside| kinds(inside) == kinds(row)));
        facts.add(Fact::OutputKinds(Share::among(alike, rest)));
        Ok(Some(Choice {
            facts,
            ..Choice::new(Rule::If, total, digest(part), Action::Split(split.graph, split.tests))
        }))
    }

    pub fn tests(&self, tests: &[Rc<TestView>]) -> Vec<Choice> {
        let tests = &tests[..tests.len().min(bounds::OFFERED_TESTS)];
        let others = self.partial.others;
        let alike = self.planner.means.pool.resembling(self.partial.graph().rows, self.partial.examples, others);
        let mut choices = Vec::new();
        for test in tests {
            let holds = test.holds & others;
            let agreeing = tests.iter().filter(|other| other.holds & others == holds).count();
            let mut choice = Choice::of_walk(
                Walk::default().node(Node::Test(&test.predicate)),
                test.cost,
                digest(holds),
                Action::Test(test.clone()),
            );
            choice.facts.add(Fact::TestCost(Amount(test.cost as usize)));
            choice.facts.add(Fact::Holds(Share::among(holds, others)));
            choice.facts.add(Fact::Nearest(Share::among(others - (holds - alike) - (alike - holds), others)));
            choice.facts.add(Fact::Consensus(Share::of(agreeing, tests.len())));
            choices.push(choice);
        }
        choices
    }
}
