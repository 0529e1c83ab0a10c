//! The `guided` strategy: beam search, with the R3NN choosing among the expansions that deduction allows.

use std::time::Duration;

use candle_core::Tensor;

use super::request::Candidate;
use super::symbolic;
use crate::deduce::expand::{Choice, Deducer, Partial, Stage};
use crate::deduce::grammar::GRAMMAR;
use crate::deduce::table::Table;
use crate::error::{Error, ErrorKind, Result};
use crate::model::encoder::{Example, encodable};
use crate::model::network::{Network, softmax};
use crate::model::r3nn::{Expansion, Question, R3nn};
use crate::model::tree::{Facts, Tree};

const BEAM: usize = 12;
/// A derivation this much less likely than the best one is dropped.
const NEGLIGIBLE: f64 = 0.003;
/// A tree this large is expensive to score, and only the best is carried on.
const LARGE_TREE: usize = 200;
/// The time allowed, after the budget, for finishing the best derivation without the network.
pub const GRACE: Duration = Duration::from_millis(8);

/// A derivation, standing also for the less likely ones that did the same on every known row.
struct Hypothesis {
    partial: Partial,
    tree: Tree,
    probability: f64,
}

/// What the encoder is shown: the first few examples, with the cells side by side.
pub fn encoder_view(table: &Table) -> Vec<Example> {
    const SHOWN: usize = 3;
    let example = |row: usize| {
        let cells = table.cells().iter().take(8).map(|cell| &cell.str(row)[..cell.str(row).floor_char_boundary(128)]);
        encodable(&cells.collect::<Vec<_>>().join("\t"), table.problem.outputs[row])
    };
    table.examples.iter().take(SHOWN).map(example).collect()
}

/// Applies a choice's rules to the leftmost leaves. The first carries the facts.
pub fn grow(tree: &mut Tree, choice: &Choice) {
    let mut facts: Option<Facts> = Some(choice.notes.finish());
    for rule in &choice.rules {
        let place = tree.leftmost(&GRAMMAR).expect("a choice is made while a leaf is open");
        tree.expand(&GRAMMAR, place, rule.id(), facts.take());
    }
}

struct Beam<'a> {
    deducer: &'a Deducer<'a>,
    network: &'a Network,
    r3nn: &'a R3nn,
    encoding: Tensor,
    /// Likeliest first.
    live: Vec<Hypothesis>,
    finished: Vec<Hypothesis>,
}

/// Programs that differ on the known rows, the likeliest first.
pub fn search(deducer: &Deducer, network: &Network) -> Result<Vec<Candidate>> {
    let r3nn = &network.decoder;
    let encoding = network.encoder.forward(network.ops, &[&encoder_view(deducer.table())]).map_err(Error::backend)?;
    let start = Hypothesis { partial: deducer.start(), tree: Tree::default(), probability: 1.0 };
    let mut beam = Beam { deducer, network, r3nn, encoding, live: vec![start], finished: Vec::new() };
    while !beam.live.is_empty() {
        match beam.advance() {
            Err(error) if error.kind() == ErrorKind::Timeout => {
                deducer.table().budget.allow(GRACE);
                deducer.hurry();
                if beam.finished.is_empty() {
                    return Ok(symbolic::complete(deducer, beam.live.swap_remove(0).partial)?.into_iter().collect());
                }
                break;
            }
            other => other?,
        }
    }
    let candidate = |hypothesis: Hypothesis| match hypothesis.partial.stage {
        Stage::Done(expr) => Some(Candidate { expr: (*expr).clone(), probability: hypothesis.probability }),
        _ => None,
    };
    Ok(beam.finished.into_iter().filter_map(candidate).collect())
}

impl Beam<'_> {
    /// Takes one step in every live derivation.
    fn advance(&mut self) -> Result<()> {
        let menus = self
            .live
            .iter()
            .map(|live| self.deducer.choices(&live.partial))
            .collect::<std::result::Result<Vec<_>, _>>()?;
        let mut offers = Vec::new();
        for ((parent, menu), shares) in self.live.iter().zip(&menus).zip(self.probabilities(&menus)?) {
            // Choices with one effect are one offer, made in the name of the likeliest.
            let mut order: Vec<usize> = (0..menu.len()).collect();
            order.sort_by(|&a, &b| menu[a].effect.cmp(&menu[b].effect).then(shares[b].total_cmp(&shares[a])));
            for alike in order.chunk_by(|&a, &b| menu[a].effect == menu[b].effect) {
                let share: f64 = alike.iter().map(|&choice| f64::from(shares[choice])).sum();
                offers.push((parent.probability * share, parent, &menu[alike[0]]));
            }
        }
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));

        let best =
            offers.first().map_or(0.0, |offer| offer.0).max(self.finished.first().map_or(0.0, |done| done.probability));
        let width = if self.live[0].tree.nodes.len() > LARGE_TREE { 1 } else { BEAM };
        let mut next: Vec<Hypothesis> = Vec::new();
        for (probability, parent, choice) in
            offers.into_iter().take(2 * width).filter(|offer| offer.0 >= NEGLIGIBLE * best)
        {
            let partial = self.deducer.apply(&parent.partial, choice)?;
            let (key, done) = (partial.key(), matches!(partial.stage, Stage::Done(_)));
            let pool = if done { &mut self.finished } else { &mut next };
            if let Some(same) = pool.iter_mut().find(|other| other.partial.key() == key) {
                if probability > same.probability && done {
                    same.partial = partial;
                }
                same.probability += probability;
            } else if done || pool.len() < width {
                let mut tree = parent.tree.clone();
                grow(&mut tree, choice);
                pool.push(Hypothesis { partial, tree, probability });
            }
        }
        for pool in [&mut next, &mut self.finished] {
            pool.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        }
        self.live = next;
        Ok(())
    }

    /// The softmax over each menu. A menu of one needs no network.
    fn probabilities(&self, menus: &[Vec<Choice>]) -> Result<Vec<Vec<f32>>> {
        let mut batch = Vec::new();
        for (Hypothesis { tree, .. }, menu) in self.live.iter().zip(menus).filter(|(_, menu)| menu.len() > 1) {
            let place = tree.leftmost(&GRAMMAR).unwrap_or(0);
            let expansions = menu.iter().map(|choice| Expansion {
                place,
                rule: choice.rules[0].id(),
                facts: choice.notes.as_slice(),
            });
            batch.push(Question { task: 0, tree, expansions: expansions.collect() });
        }
        let score = || self.r3nn.scores(self.network.ops, &self.encoding, &batch)?.flatten_all()?.to_vec1::<f32>();
        let mut scores = if batch.is_empty() { Vec::new() } else { score().map_err(Error::backend)? }.into_iter();
        let shares = |menu: &Vec<Choice>| {
            let mut shares =
                if menu.len() > 1 { scores.by_ref().take(menu.len()).collect() } else { vec![0.0; menu.len()] };
            softmax(&mut shares);
            shares
        };
        Ok(menus.iter().map(shares).collect())
    }
}
