//! The `guided` strategy: beam search, with the R3NN choosing among the expansions that deduction allows.
//!
//! Derivations that have done the same on every known row merge and add their probabilities, so that many spellings of
//! one behaviour count as one.

use std::time::Duration;

use candle_core::Tensor;

use super::constraint::Constraint;
use super::request::{Candidate, TreeSummary};
use super::symbolic;
use crate::bounds;
use crate::deduce::derive::choice::Choice;
use crate::deduce::derive::deducer::Deducer;
use crate::deduce::derive::partial::Partial;
use crate::error::{Error, ErrorKind, Result};
use crate::features::GRAMMAR;
use crate::model::chances::softmax;
use crate::model::encoder::{Example, encodable};
use crate::model::network::Network;
use crate::model::r3nn::{Expansion, Query};
use crate::model::reader::Reading;
use crate::model::tree::Tree;

pub const GRACE: Duration = Duration::from_millis(bounds::GRACE_MILLISECONDS);

/// A derivation, standing also for the less likely ones that did the same on every known row.
struct Hypothesis {
    partial: Partial,
    key: u64,
    tree: Tree,
    probability: f64,
    /// In the symbolic order, of the cheapest program that it can still become.
    cost: u32,
}

/// The choices of one menu that have one effect, made in the name of the likeliest.
struct Offer<'a> {
    parent: &'a Hypothesis,
    choice: &'a Choice,
    probability: f64,
    cost: u32,
}

/// What the encoder is shown: the first few examples, with the cells side by side.
pub fn encoder_view(deducer: &Deducer) -> Vec<Example> {
    let cells = &deducer.planner.means.pool.cells;
    let mut examples = Vec::new();
    for row in deducer.sheet().examples.iter().take(bounds::ENCODED_EXAMPLES) {
        let texts = cells.iter().take(bounds::ENCODED_COLUMNS).map(|cell| cell.str(row));
        let starts: Vec<&str> = texts.map(|text| &text[..text.floor_char_boundary(bounds::ENCODED_BYTES)]).collect();
        examples.push(encodable(&starts.join("\t"), deducer.planner.spec.str(row)));
    }
    examples
}

/// Applies a choice's rules to the leftmost leaves. The first carries the facts.
pub fn grow(tree: &mut Tree, choice: &Choice) {
    let mut facts = Some(choice.facts.shared());
    for rule in &choice.rules {
        let place = tree.leftmost(&GRAMMAR).expect("a choice is made while a leaf is open");
        tree.expand(&GRAMMAR, place, rule.id(), facts.take());
    }
}

struct Beam<'a> {
    deducer: &'a Deducer<'a>,
    network: &'a Network,
    constraints: &'a [Constraint<'a>],
    encoding: Tensor,
    reading: Reading,
    /// Likeliest first.
    live: Vec<Hypothesis>,
    finished: Vec<Hypothesis>,
}

/// Programs that differ on the known rows, the likeliest first.
pub fn search(deducer: &Deducer, network: &Network, constraints: &[Constraint]) -> Result<Vec<Candidate>> {
    let encoding = network.encode(&[&encoder_view(deducer)]).map_err(Error::backend)?;
    let partial = deducer.start().watching(constraints.iter().map(|constraint| constraint.row(deducer)));
    let start = Hypothesis { partial, key: 0, tree: Tree::default(), probability: 1.0, cost: 0 };
    let mut beam = Beam {
        deducer,
        network,
        constraints,
        encoding,
        reading: Reading::default(),
        live: vec![start],
        finished: Vec::new(),
    };
    while !beam.live.is_empty() {
        match beam.advance() {
            Err(error) if error.kind() != ErrorKind::Timeout => return Err(error),
            Err(_) if beam.finished.is_empty() => {
                deducer.sheet().effort.budget.allow(GRACE);
                deducer.hurry();
                return Ok(Vec::from_iter(symbolic::complete(deducer, beam.live.swap_remove(0).partial)?));
            }
            Err(_) => return Ok(beam.candidates()),
            Ok(()) => {}
        }
    }
    let mut candidates = beam.candidates();
    for (candidate, summary) in candidates.iter_mut().zip(beam.summaries().map_err(Error::backend)?) {
        candidate.summary = Some(summary);
    }
    Ok(candidates)
}

/// One offer for each effect in a menu.
fn offers<'a>(parent: &'a Hypothesis, menu: &'a [Choice], shares: &[f32]) -> Vec<Offer<'a>> {
    let mut order: Vec<usize> = (0..menu.len()).collect();
    order.sort_by(|&a, &b| menu[a].effect.cmp(&menu[b].effect).then(shares[b].total_cmp(&shares[a])));
    // The first menu's costs are those of whole programs, so they hold the cheapest choice of each later menu.
    let paid = if parent.cost == 0 { 0 } else { menu.iter().map(|choice| choice.cost).min().unwrap_or(0) };
    let mut offers = Vec::new();
    for alike in order.chunk_by(|&a, &b| menu[a].effect == menu[b].effect) {
        let share: f64 = alike.iter().map(|&choice| f64::from(shares[choice])).sum();
        let least = alike.iter().map(|&choice| menu[choice].cost).min().unwrap_or(paid);
        offers.push(Offer {
            parent,
            choice: &menu[alike[0]],
            probability: parent.probability * share,
            cost: parent.cost + least - paid,
        });
    }
    offers
}

impl Beam<'_> {
    /// Takes one step in every live derivation.
    fn advance(&mut self) -> Result<()> {
        let mut menus = Vec::new();
        for live in &self.live {
            menus.push(self.known_choices(self.deducer.choices(&live.partial)?));
        }
        if let Some(reader) = &self.network.reader {
            reader.catch_up(self.network.ops, &self.deducer.page(), &mut self.reading).map_err(Error::backend)?;
        }
        let mut all = Vec::new();
        for ((parent, menu), shares) in self.live.iter().zip(&menus).zip(self.probabilities(&menus)?) {
            all.extend(offers(parent, menu, &shares));
        }
        all.sort_by(|a, b| b.probability.total_cmp(&a.probability));

        let is_constrained = !self.constraints.is_empty();
        let width = match self.live[0].tree.nodes.len() > bounds::LARGE_TREE {
            true => 1,
            false if is_constrained => bounds::CONSTRAINED_BEAM,
            false => bounds::BEAM,
        };
        let negligible = if is_constrained { bounds::NEGLIGIBLE_IF_CONSTRAINED } else { bounds::NEGLIGIBLE };
        // The likeliest derivation that no constraint rules out, and how many have been taken.
        let (mut best, mut taken) = (self.finished.first().map_or(0.0, |done| done.probability), 0);
        let mut next: Vec<Hypothesis> = Vec::new();
        for offer in all.into_iter().take(bounds::TRIED_OFFERS) {
            // Twice the width, since some will merge.
            if taken == 2 * width || offer.probability < negligible * best {
                break;
            }
            let partial = self.deducer.apply(&offer.parent.partial, offer.choice)?;
            if self.constraints.iter().any(|constraint| constraint.rules_out(self.deducer, &partial)) {
                continue;
            }
            best = best.max(offer.probability);
            taken += 1;
            match partial.program() {
                Some(_) => admit(&mut self.finished, usize::MAX, &offer, partial),
                None => admit(&mut next, width, &offer, partial),
            }
        }
        for hypotheses in [&mut next, &mut self.finished] {
            hypotheses.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        }
        self.live = next;
        Ok(())
    }

    fn candidates(&self) -> Vec<Candidate> {
        let candidate = |done: &Hypothesis| Some(Candidate::new(done.partial.program()?.clone(), done.probability));
        self.finished.iter().filter_map(candidate).collect()
    }

    /// Of the first few finished derivations.
    fn summaries(&self) -> candle_core::Result<Vec<TreeSummary>> {
        let trees = self.finished.iter().take(bounds::READ_PROGRAMS).map(|done| &done.tree);
        let batch: Vec<Query> = trees.map(|tree| Query { task: 0, tree, expansions: Vec::new() }).collect();
        let roots = match self.network.shows_roots && !batch.is_empty() {
            true => self.network.decoder.roots(self.network.ops, &self.encoding, &batch)?.to_vec2()?,
            false => vec![Vec::new(); batch.len()],
        };
        let mut summaries = Vec::new();
        for (done, root) in self.finished.iter().zip(roots) {
            let mut facts: Vec<u16> =
                done.tree.nodes.iter().filter_map(|node| node.facts.as_deref()).flatten().copied().collect();
            facts.sort_unstable();
            facts.dedup();
            summaries.push(TreeSummary { root, tree: done.tree.clone().into(), facts, cost: done.cost });
        }
        Ok(summaries)
    }

    /// A rule that the weights lack is offered only when nothing else fits.
    fn known_choices(&self, mut menu: Vec<Choice>) -> Vec<Choice> {
        let is_known = |choice: &Choice| choice.rules.iter().all(|rule| self.network.trained[usize::from(rule.id())]);
        if menu.iter().any(is_known) {
            menu.retain(is_known);
        }
        menu
    }

    /// The softmax over each menu. A menu of one needs no network.
    fn probabilities(&self, menus: &[Vec<Choice>]) -> Result<Vec<Vec<f32>>> {
        let mut batch = Vec::new();
        for (Hypothesis { tree, .. }, menu) in self.live.iter().zip(menus).filter(|(_, menu)| menu.len() > 1) {
            let place = tree.leftmost(&GRAMMAR).unwrap_or(0);
            let expansions = menu.iter().map(|choice| Expansion {
                place,
                rule: choice.rules[0].id(),
                facts: choice.facts.ids(),
                glances: choice.glances,
            });
            batch.push(Query { task: 0, tree, expansions: expansions.collect() });
        }
        let mut scores = self.scores(&batch).map_err(Error::backend)?.into_iter();
        let mut all = Vec::new();
        for menu in menus {
            let mut shares =
                if menu.len() > 1 { scores.by_ref().take(menu.len()).collect() } else { vec![0.0; menu.len()] };
            softmax(&mut shares);
            all.push(shares);
        }
        Ok(all)
    }

    fn scores(&self, batch: &[Query]) -> candle_core::Result<Vec<f32>> {
        if batch.is_empty() {
            return Ok(Vec::new());
        }
        let glances = self.reading.glances.as_ref();
        self.network.decoder.scores(self.network.ops, &self.encoding, glances, batch)?.flatten_all()?.to_vec1()
    }
}

/// Merges a derivation into one that has done the same, or else adds it if there is room.
fn admit(hypotheses: &mut Vec<Hypothesis>, room: usize, offer: &Offer, partial: Partial) {
    let key = partial.key();
    let has_room = hypotheses.len() < room;
    let grown = || {
        let mut tree = offer.parent.tree.clone();
        grow(&mut tree, offer.choice);
        tree
    };
    match hypotheses.iter_mut().find(|other| other.key == key) {
        Some(same) => {
            if offer.probability > same.probability && partial.program().is_some() {
                same.partial = partial;
                same.tree = grown();
            }
            same.probability += offer.probability;
            same.cost = same.cost.min(offer.cost);
        }
        None if has_room => hypotheses.push(Hypothesis {
            partial,
            key,
            tree: grown(),
            probability: offer.probability,
            cost: offer.cost,
        }),
        None => {}
    }
}
