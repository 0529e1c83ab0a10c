//! The paper's five encoders of input/output examples.
//!
//! The paper joins the vectors of a fixed number of examples end to end. Here each passes through one layer and
//! they are averaged, so that any number of examples fits.

use candle_core::{Result, Tensor};

use super::config::{Ablation, Config, EncoderKind};
use super::layers::{Dense, Init, Recurrent, Store};
use super::ops::Activation::{Identity, Relu, Tanh};
use super::ops::{Bags, Ops, Pair};
use crate::text::keys::Keys;

/// Characters are ASCII, or one of a few codes above it for the classes of all others.
const ALPHABET: usize = 144;
const EMBEDDING: usize = 32;
/// Stands for an empty string, which an LSTM cannot read.
const EMPTY: u8 = ALPHABET as u8 - 1;

/// An input and its output, one byte a character.
pub type Example = [Vec<u8>; 2];

/// What the encoder reads of an example: the keys of the start of each string.
pub fn encodable(input: &str, output: &str) -> Example {
    const ENOUGH_BYTES: usize = 512;
    [input, output].map(|text| Keys::default().analyse(&text[..text.floor_char_boundary(ENOUGH_BYTES)]).keys.to_vec())
}

/// The inputs, or the outputs, of a batch of examples.
struct Strings {
    characters: Vec<u32>,
    lengths: Vec<u32>,
    starts: Vec<u32>,
}

impl Strings {
    fn new<'a>(strings: impl Iterator<Item = &'a [u8]>, window: usize) -> Self {
        let mut all = Self { characters: Vec::new(), lengths: Vec::new(), starts: Vec::new() };
        for string in strings {
            let seen = if string.is_empty() { &[EMPTY] } else { &string[..string.len().min(window)] };
            all.starts.push(all.characters.len() as u32);
            all.lengths.push(seen.len() as u32);
            all.characters.extend(seen.iter().map(|&byte| u32::from(byte.min(EMPTY))));
        }
        all
    }

    fn singles(&self) -> Bags {
        Bags::singles(self.characters.iter().copied())
    }
}

enum Head {
    Lstm,
    CrossCorrelation,
    Diffused,
    LstmSum { lstm: Recurrent, of_output: Dense },
    AugmentedDiffused { lstms: [Recurrent; 2] },
}

pub struct Encoder {
    window: usize,
    embedding: Tensor,
    /// The layers that read inputs, and those that read outputs.
    readers: [Vec<Recurrent>; 2],
    head: Head,
    each: Dense,
    pooled: Dense,
    is_off: bool,
}

impl Encoder {
    pub fn new(store: &mut dyn Store, config: &Config) -> Result<Self> {
        let (window, hidden) = (config.window, config.hidden);
        let embedding = store.get("encoder.characters", &[ALPHABET, EMBEDDING], Init::Uniform(1.0))?;
        let mut reader = |side: &str| -> Result<Vec<Recurrent>> {
            let inputs = |layer| if layer == 0 { EMBEDDING } else { 2 * hidden };
            let layer = |layer| Recurrent::new(store, &format!("encoder.{side}.{layer}"), inputs(layer), hidden, 2);
            (0..config.layers).map(layer).collect()
        };
        let readers = [reader("inputs")?, reader("outputs")?];
        let (head, features) = match config.encoder {
            EncoderKind::Lstm => (Head::Lstm, 4 * hidden * window),
            EncoderKind::CrossCorrelation => (Head::CrossCorrelation, 2 * window - 1),
            EncoderKind::Diffused => (Head::Diffused, window * window),
            EncoderKind::LstmSum => {
                let lstm = Recurrent::new(store, "encoder.alignment", 2 * hidden, hidden / 2, 2)?;
                let of_output = Dense::new(store, "encoder.alignment.output", 2 * hidden, 4 * hidden, Identity)?;
                (Head::LstmSum { lstm, of_output }, hidden * (2 * window - 1))
            }
            EncoderKind::AugmentedDiffused => {
                let mut lstm = |name| Recurrent::new(store, name, window + EMBEDDING, hidden, 2);
                let lstms = [lstm("encoder.augmented_inputs")?, lstm("encoder.augmented_outputs")?];
                (Head::AugmentedDiffused { lstms }, 4 * hidden + window * window)
            }
        };
        let each = Dense::new(store, "encoder.each", features, config.encoding, Relu)?;
        let pooled = Dense::new(store, "encoder.pooled", config.encoding, config.encoding, Tanh)?;
        Ok(Self { window, embedding, readers, head, each, pooled, is_off: config.without.contains(&Ablation::Encoder) })
    }

    /// One row for each task. Every task has at least one example.
    pub fn forward(&self, ops: Ops, tasks: &[&[Example]]) -> Result<Tensor> {
        let side = |side: usize| Strings::new(tasks.iter().copied().flatten().map(|e| &e[side][..]), self.window);
        let strings = [side(0), side(1)];
        let states = [self.read(ops, 0, &strings[0])?, self.read(ops, 1, &strings[1])?];
        let each = self.each.forward(ops, &self.features(ops, &strings, &states)?)?;

        let (mut members, mut first) = (Bags::default(), 0);
        for task in tasks {
            members.push(first..first + task.len() as u32);
            first += task.len() as u32;
        }
        let shares: Vec<f32> = tasks.iter().map(|task| (task.len() as f32).recip()).collect();
        let shares = Tensor::from_vec(shares, (tasks.len(), 1), each.device())?;
        let pooled = self.pooled.forward(ops, &ops.gather(&each, members, Identity)?.broadcast_mul(&shares)?)?;
        if self.is_off { pooled.zeros_like() } else { Ok(pooled) }
    }

    /// The topmost hidden states at every character.
    fn read(&self, ops: Ops, side: usize, strings: &Strings) -> Result<Tensor> {
        let first = &self.readers[side][0];
        let projected = if strings.characters.len() > ALPHABET {
            ops.gather(&first.input.forward(ops, &self.embedding)?, strings.singles(), Identity)?
        } else {
            first.input.forward(ops, &ops.gather(&self.embedding, strings.singles(), Identity)?)?
        };
        let states = first.recur(ops, &projected, &strings.lengths)?;
        self.readers[side][1..].iter().try_fold(states, |states, layer| layer.forward(ops, &states, &strings.lengths))
    }

    /// One row for each example.
    fn features(&self, ops: Ops, strings: &[Strings; 2], states: &[Tensor; 2]) -> Result<Tensor> {
        let (examples, window) = (strings[0].lengths.len(), self.window as u32);
        let [inputs, outputs] = strings;
        // Every input position `i` of example `e` against every output position `j`, summed where `cell` says.
        let correlate = |shape: (usize, u32), cell: &dyn Fn(usize, u32, u32) -> u32| {
            let mut pairs = Vec::new();
            for e in 0..examples {
                for i in 0..inputs.lengths[e] {
                    let (left, right) = (inputs.starts[e] + i, outputs.starts[e]);
                    pairs.extend((0..outputs.lengths[e]).map(|j| Pair { left, right: right + j, cell: cell(e, i, j) }));
                }
            }
            ops.dots(&states[0], &states[1], pairs, (shape.0, shape.1 as usize))
        };
        let squash = |x: Tensor| ops.gather(&x, Bags::singles(0..x.dim(0)? as u32), Tanh);
        let diffused = || correlate((examples, window * window), &|e, i, j| (e as u32 * window + i) * window + j);
        match &self.head {
            Head::Lstm => {
                let padded = |side: usize| {
                    let mut slots = Bags::default();
                    for (&start, &length) in strings[side].starts.iter().zip(&strings[side].lengths) {
                        (0..window).for_each(|at| slots.push((at < length).then_some(start + at)));
                    }
                    ops.gather(&states[side], slots, Identity)?.reshape((examples, ()))
                };
                Tensor::cat(&[padded(0)?, padded(1)?], 1)
            }
            Head::CrossCorrelation => {
                let shifts = 2 * window - 1;
                let sums = correlate((examples, shifts), &|e, i, j| e as u32 * shifts + i + window - 1 - j)?;
                squash((sums * (self.window as f64).sqrt().recip())?)
            }
            Head::Diffused => squash(diffused()?),
            Head::LstmSum { lstm, of_output } => {
                let projected = [lstm.input.forward(ops, &states[0])?, of_output.forward(ops, &states[1])?];
                self.sum_alignments(ops, lstm, strings, &projected)
            }
            Head::AugmentedDiffused { lstms } => {
                // Each character's products with the other string are a row, or a column, of the diffused matrix.
                let diffused = squash(diffused()?)?;
                let square = diffused.reshape((examples, self.window, self.window))?;
                let mut parts = vec![diffused];
                for ((lstm, strings), lines) in lstms.iter().zip(strings).zip([square.clone(), square.t()?]) {
                    let own = (0..).zip(&strings.lengths).flat_map(|(e, length)| e * window..e * window + length);
                    let lines = ops.gather(&lines.reshape(((), self.window))?, Bags::singles(own), Identity)?;
                    let characters = ops.gather(&self.embedding, strings.singles(), Identity)?;
                    let states = lstm.forward(ops, &Tensor::cat(&[lines, characters], 1)?, &strings.lengths)?;
                    let spans = strings.starts.iter().zip(&strings.lengths).map(|(&at, &n)| Some((at, n)));
                    parts.push(last_states(ops, &states, spans)?.reshape((examples, ()))?);
                }
                Tensor::cat(&parts, 1)
            }
        }
    }

    /// Runs `lstm` along every alignment. Its input layer is linear, so each side was projected once, beforehand.
    fn sum_alignments(&self, ops: Ops, lstm: &Recurrent, strings: &[Strings; 2], sides: &[Tensor]) -> Result<Tensor> {
        let ([inputs, outputs], window) = (strings, self.window as i32);
        let first_output = inputs.characters.len() as u32;
        let (mut overlaps, mut lengths, mut spans) = (Bags::default(), Vec::new(), Vec::new());
        for e in 0..inputs.lengths.len() {
            for shift in 1 - window..window {
                let overlap = shift.max(0)..(inputs.lengths[e] as i32).min(outputs.lengths[e] as i32 + shift);
                spans.push((!overlap.is_empty()).then_some((overlaps.len() as u32, overlap.len() as u32)));
                if !overlap.is_empty() {
                    lengths.push(overlap.len() as u32);
                }
                for i in overlap {
                    overlaps.push([inputs.starts[e] + i as u32, first_output + outputs.starts[e] + (i - shift) as u32]);
                }
            }
        }
        let states = lstm.recur(ops, &ops.gather(&Tensor::cat(sides, 0)?, overlaps, Identity)?, &lengths)?;
        last_states(ops, &states, spans.into_iter())?.reshape((inputs.lengths.len(), ()))
    }
}

/// Two rows for each `(start, length)`: where the forward direction ended, and where the backward one did.
fn last_states(ops: Ops, states: &Tensor, spans: impl Iterator<Item = Option<(u32, u32)>>) -> Result<Tensor> {
    let mut ends = Bags::default();
    for span in spans {
        ends.push(span.map(|(start, length)| 2 * (start + length - 1)));
        ends.push(span.map(|(start, _)| 2 * start + 1));
    }
    ops.gather(&states.reshape((2 * states.dim(0)?, ()))?, ends, Identity)
}
