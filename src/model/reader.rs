//! The reader, which lets the search see the text.
//!
//! A bidirectional LSTM reads each text once, and so gives a state to every gap between two characters: what lies before
//! it, and what after. A *glance* sets the states at some gaps against those at others, such as a substring's end on the
//! example against the same end on the other rows. Two layers turn it into a vector that joins a choice's facts.

use candle_core::{Result, Tensor};
use strum::EnumCount;

use super::layers::{Dense, Init, Recurrent, Store};
use super::ops::Activation::{Identity, Relu};
use super::ops::{Bags, Ops};

/// Keys are ASCII or a few codes above it. The last code stands before and after each text.
const ALPHABET: usize = 144;
const EDGE: u8 = ALPHABET as u8 - 1;
const EMBEDDING: usize = 16;

/// What a glance sets against each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash, EnumCount)]
pub enum Look {
    /// The start and the end of what a piece writes, in the output.
    Output,
    /// The same of a stretch, in the text that it is cut from.
    Stretch,
    /// One end of a substring on the example, and on the other rows.
    LeftEnd,
    RightEnd,
}

/// A gap of a page, by its place among all of them.
pub type Gap = u32;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Glance {
    pub look: Look,
    /// The states of each side's gaps are averaged. A side may have none.
    pub sides: [Vec<Gap>; 2],
}

/// The texts that one search has looked at, and its glances at them.
#[derive(Clone, Default)]
pub struct Page {
    /// The keys of each text between two edges, end to end.
    keys: Vec<u8>,
    lengths: Vec<u32>,
    pub glances: Vec<Glance>,
}

impl Page {
    /// Returns the gap before its first character. Those after each of its characters follow.
    pub fn add_text(&mut self, keys: &[u8]) -> Gap {
        let first = self.keys.len() as Gap;
        self.keys.extend([EDGE].into_iter().chain(keys.iter().map(|&key| key.min(EDGE))).chain([EDGE]));
        self.lengths.push(keys.len() as u32 + 2);
        first
    }
}

/// What has been made of a page that grows.
#[derive(Default)]
pub struct Reading {
    texts: usize,
    gaps: Option<Tensor>,
    /// A row for each glance so far.
    pub glances: Option<Tensor>,
}

pub struct Reader {
    characters: Tensor,
    lstm: Recurrent,
    looks: Tensor,
    hidden: Dense,
    output: Dense,
}

fn rows(tensor: &Option<Tensor>) -> usize {
    tensor.as_ref().map_or(0, |tensor| tensor.dims()[0])
}

fn append(tensor: &mut Option<Tensor>, more: Tensor) -> Result<()> {
    *tensor = Some(match tensor.take() {
        Some(earlier) => Tensor::cat(&[earlier, more], 0)?,
        None => more,
    });
    Ok(())
}

impl Reader {
    /// `size` is that of each direction's state, and `outputs` that of a choice's vector.
    pub fn new(store: &mut dyn Store, size: usize, outputs: usize) -> Result<Self> {
        Ok(Self {
            characters: store.get("reader.characters", &[ALPHABET, EMBEDDING], Init::Uniform(1.0))?,
            lstm: Recurrent::new(store, "reader.lstm", EMBEDDING, size, 2)?,
            looks: store.get("reader.looks", &[Look::COUNT, 3 * size], Init::Uniform(0.3))?,
            hidden: Dense::new(store, "reader.hidden", 6 * size, 3 * size, Identity)?,
            output: Dense::faint(store, "reader.output", 3 * size, outputs)?,
        })
    }

    /// Reads what is new on a page.
    pub fn catch_up(&self, ops: Ops, page: &Page, reading: &mut Reading) -> Result<()> {
        if reading.texts < page.lengths.len() {
            let gaps = self.gaps(ops, &page.keys[rows(&reading.gaps)..], &page.lengths[reading.texts..])?;
            append(&mut reading.gaps, gaps)?;
            reading.texts = page.lengths.len();
        }
        let new = &page.glances[rows(&reading.glances)..];
        match &reading.gaps {
            Some(gaps) if !new.is_empty() => {
                let glances: Vec<_> = new.iter().map(|glance| (glance, 0)).collect();
                append(&mut reading.glances, self.glances(ops, gaps, &glances)?)
            }
            _ => Ok(()),
        }
    }

    /// A row for each glance of each page in turn. `None` if they have none.
    pub fn read_all(&self, ops: Ops, pages: &[&Page]) -> Result<Option<Tensor>> {
        let (mut keys, mut lengths, mut glances) = (Vec::new(), Vec::new(), Vec::new());
        for page in pages {
            glances.extend(page.glances.iter().map(|glance| (glance, keys.len() as Gap)));
            keys.extend_from_slice(&page.keys);
            lengths.extend_from_slice(&page.lengths);
        }
        if glances.is_empty() || keys.is_empty() {
            return Ok(None);
        }
        self.glances(ops, &self.gaps(ops, &keys, &lengths)?, &glances).map(Some)
    }

    /// A row for the gap after each key: the forward state of that key, and the backward state of the next.
    fn gaps(&self, ops: Ops, keys: &[u8], lengths: &[u32]) -> Result<Tensor> {
        let projected = self.lstm.input.forward(ops, &self.characters)?;
        let projected = ops.gather(&projected, Bags::singles(keys.iter().map(|&key| key.into())), Identity)?;
        let halves = self.lstm.recur(ops, &projected, lengths)?.reshape((2 * keys.len(), ()))?;
        let last = keys.len() as u32 - 1;
        let around = (0..=last).flat_map(|at| [2 * at, 2 * last.min(at + 1) + 1]);
        ops.gather(&halves, Bags::singles(around), Identity)?.reshape((keys.len(), ()))
    }

    /// Each glance comes with the row of `gaps` at which its page begins.
    fn glances(&self, ops: Ops, gaps: &Tensor, glances: &[(&Glance, Gap)]) -> Result<Tensor> {
        let mean = |side: usize| {
            let (mut bags, mut shares) = (Bags::default(), Vec::new());
            for (glance, first) in glances {
                bags.push(glance.sides[side].iter().map(|gap| first + gap));
                shares.push((glance.sides[side].len().max(1) as f32).recip());
            }
            ops.gather(gaps, bags, Identity)?.broadcast_mul(&Tensor::from_vec(
                shares,
                (glances.len(), 1),
                gaps.device(),
            )?)
        };
        let (first, second) = (mean(0)?, mean(1)?);
        let unlikeness = (&first - &second)?.sqr()?;
        let hidden = self.hidden.forward(ops, &Tensor::cat(&[first, second, unlikeness], 1)?)?;
        let looks = Bags::singles(glances.iter().map(|(glance, _)| glance.look as u32));
        self.output.forward(ops, &ops.gather_onto(&hidden, &self.looks, looks, Relu)?)
    }
}
