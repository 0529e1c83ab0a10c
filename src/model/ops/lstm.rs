//! The recurrence of an LSTM over many sequences of different lengths, without padding.

use std::ops::Range;

use candle_core::{DType, Result, Tensor};
use candle_nn::ops::sigmoid;

use super::kernel::{Backward, Forward, Kernel, Ops, picked, product, row, row_mut};
use super::vector::{self, vectorized};

/// The layout of a batch. The input has one row for each element of each sequence, already multiplied by the input
/// weights: for each direction, the input, forget, cell and output gates. The result has a row of hidden states for
/// each. The weights are the recurrent ones: `hidden` rows for each direction.
pub struct Lstm {
    hidden: usize,
    directions: usize,
    /// Each sequence's rows and its index, longest first, so that those still running at any time are a prefix.
    sequences: Vec<(Range<u32>, u32)>,
    elements: usize,
    /// Whether a further input row for each sequence starts with its first hidden and cell states.
    primed: bool,
}

impl Lstm {
    /// Both directions, from zero states. The sequences lie one after another.
    pub fn bidirectional(lengths: &[u32], hidden: usize) -> Self {
        let mut end = 0;
        let mut sequences: Vec<_> = (0..)
            .zip(lengths)
            .map(|(index, length)| {
                end += length;
                (end - length..end, index)
            })
            .collect();
        sequences.sort_by_key(|(rows, _)| std::cmp::Reverse(rows.len()));
        Self { hidden, directions: 2, sequences, elements: end as usize, primed: false }
    }

    /// One direction, from given states.
    pub fn primed(lengths: &[u32], hidden: usize) -> Self {
        Self { directions: 1, primed: true, ..Self::bidirectional(lengths, hidden) }
    }

    /// For each time, the rows that a direction reads then.
    fn schedule(&self, direction: usize) -> Vec<Vec<u32>> {
        let longest = self.sequences.first().map_or(0, |(rows, _)| rows.len() as u32);
        let at = |time: u32| {
            let running = self.sequences.iter().take_while(|(rows, _)| rows.len() as u32 > time);
            running.map(|(rows, _)| if direction == 0 { rows.start + time } else { rows.end - 1 - time }).collect()
        };
        (0..longest).map(at).collect()
    }

    fn primers(&self) -> impl Iterator<Item = u32> {
        self.sequences.iter().filter(|_| self.primed).map(|(_, index)| self.elements as u32 + index)
    }

    fn recurrent<'a>(&self, weights: &'a [f32], direction: usize) -> &'a [f32] {
        row(weights, direction as u32, 4 * self.hidden * self.hidden)
    }
}

impl Ops {
    pub(crate) fn lstm(self, layout: Lstm, projected: &Tensor, recurrent: &Tensor) -> Result<Tensor> {
        self.apply(layout, projected, recurrent)
    }
}

/// One step in stock operations: the new hidden and cell states.
pub fn lstm_cell(gates: &Tensor, cell: &Tensor) -> Result<(Tensor, Tensor)> {
    let gates = gates.chunk(4, 1)?;
    let gate = |index: usize| sigmoid(&gates[index].contiguous()?);
    let cell = ((gate(1)? * cell)? + (gate(0)? * gates[2].tanh()?)?)?;
    Ok(((gate(3)? * cell.tanh()?)?, cell))
}

/// Floats saved for each element and hidden unit: four gates, the earlier hidden and cell states, and the new cell's
/// tanh. Each direction keeps them as four matrices, in the order of its schedule.
const SAVED: usize = 7;

vectorized! {
    fn step(gates: &mut [f32], hiddens: &mut [f32], cells: &mut [f32], squashed: &mut [f32], size: usize) {
        for (index, gates) in gates.chunks_exact_mut(4 * size).enumerate() {
            let (input, rest) = gates.split_at_mut(size);
            let (forget, rest) = rest.split_at_mut(size);
            let (fresh, output) = rest.split_at_mut(size);
            for gate in [&mut *input, &mut *forget, &mut *output] {
                for x in gate {
                    *x = vector::sigmoid::<LANES>(*x);
                }
            }
            for x in &mut *fresh {
                *x = vector::tanh::<LANES>(*x);
            }
            let cell = &mut cells[index * size..][..size];
            for (((cell, forget), input), fresh) in cell.iter_mut().zip(&*forget).zip(&*input).zip(&*fresh) {
                *cell = *cell * forget + input * fresh;
            }
            let (hidden, squashed) = (&mut hiddens[index * size..][..size], &mut squashed[index * size..][..size]);
            for (((hidden, squashed), cell), output) in hidden.iter_mut().zip(squashed).zip(&*cell).zip(&*output) {
                *squashed = vector::tanh::<LANES>(*cell);
                *hidden = *squashed * output;
            }
        }
    }
}

vectorized! {
    /// `saved` is one element's gates, earlier cell and squashed cell.
    fn unstep(of_gates: &mut [f32], of_hidden: &[f32], of_cell: &mut [f32], saved: [&[f32]; 3]) {
        let size = of_hidden.len();
        let [input, forget, fresh, output] = [0, 1, 2, 3].map(|gate| &saved[0][gate * size..][..size]);
        let (earlier, squashed, of_cell) = (&saved[1][..size], &saved[2][..size], &mut of_cell[..size]);
        let (of_input, rest) = of_gates.split_at_mut(size);
        let (of_forget, rest) = rest.split_at_mut(size);
        let (of_fresh, of_output) = rest.split_at_mut(size);
        let of_output = &mut of_output[..size];
        for unit in 0..size {
            let total = of_cell[unit] + of_hidden[unit] * output[unit] * (1.0 - squashed[unit] * squashed[unit]);
            of_input[unit] = total * fresh[unit] * input[unit] * (1.0 - input[unit]);
            of_forget[unit] = total * earlier[unit] * forget[unit] * (1.0 - forget[unit]);
            of_fresh[unit] = total * input[unit] * (1.0 - fresh[unit] * fresh[unit]);
            of_output[unit] = of_hidden[unit] * squashed[unit] * output[unit] * (1.0 - output[unit]);
            of_cell[unit] = total * forget[unit];
        }
    }
}

impl Kernel for Lstm {
    fn stock(&self, projected: &Tensor, weights: &Tensor) -> Result<Tensor> {
        let size = self.hidden;
        let mut halves = Vec::new();
        for direction in 0..self.directions {
            let recurrent = weights.narrow(0, direction * size, size)?;
            let inputs = projected.narrow(1, direction * 4 * size, 4 * size)?.contiguous()?;
            let (mut hidden, mut cell) = if self.primed {
                let first = picked(&inputs, self.primers())?;
                (first.narrow(1, 0, size)?.contiguous()?, first.narrow(1, size, size)?)
            } else {
                let zeros = Tensor::zeros((self.sequences.len(), size), DType::F32, inputs.device())?;
                (zeros.clone(), zeros)
            };
            let (mut states, mut places, mut next) = (Vec::new(), vec![0; self.elements], 0);
            for rows in self.schedule(direction) {
                let gates = picked(&inputs, rows.iter().copied())?;
                let gates = (gates + product(&hidden.narrow(0, 0, rows.len())?, &recurrent)?)?;
                (hidden, cell) = lstm_cell(&gates, &cell.narrow(0, 0, rows.len())?)?;
                states.push(hidden.clone());
                for row in rows {
                    places[row as usize] = next;
                    next += 1;
                }
            }
            halves.push(picked(&Tensor::cat(&states, 0)?, places)?);
        }
        Tensor::cat(&halves, 1)?.contiguous()
    }

    fn forward(&self, projected: &[f32], weights: &[f32]) -> Forward {
        let (size, directions) = (self.hidden, self.directions as u32);
        let plane = self.elements * size;
        let mut values = vec![0.0; plane * self.directions];
        let mut saved = vec![0.0; plane * self.directions * SAVED];
        for (direction, saved) in (0..directions).zip(saved.chunks_exact_mut(plane * SAVED)) {
            let (all_gates, rest) = saved.split_at_mut(4 * plane);
            let (earlier_hiddens, rest) = rest.split_at_mut(plane);
            let (earlier_cells, squashed) = rest.split_at_mut(plane);
            let mut hiddens = vec![0.0; self.sequences.len() * size];
            let mut cells = hiddens.clone();
            for (index, primer) in (0..).zip(self.primers()) {
                let first = row(projected, primer, 4 * size);
                row_mut(&mut hiddens, index, size).copy_from_slice(&first[..size]);
                row_mut(&mut cells, index, size).copy_from_slice(&first[size..2 * size]);
            }
            let mut start = 0;
            for rows in self.schedule(direction as usize) {
                let count = rows.len() * size;
                let gates = &mut all_gates[4 * start..][..4 * count];
                for (gates, &at) in gates.chunks_exact_mut(4 * size).zip(&rows) {
                    gates.copy_from_slice(row(projected, at * directions + direction, 4 * size));
                }
                earlier_hiddens[start..][..count].copy_from_slice(&hiddens[..count]);
                earlier_cells[start..][..count].copy_from_slice(&cells[..count]);
                vector::multiply(gates, &hiddens[..count], self.recurrent(weights, direction as usize), size, 4 * size);
                step(gates, &mut hiddens, &mut cells, &mut squashed[start..], size);
                for (hidden, &at) in hiddens.chunks_exact(size).zip(&rows) {
                    row_mut(&mut values, at * directions + direction, size).copy_from_slice(hidden);
                }
                start += count;
            }
        }
        Forward { values, width: size * self.directions, saved }
    }

    fn backward(&self, pass: Backward) -> (Vec<f32>, Vec<f32>) {
        let (size, directions) = (self.hidden, self.directions as u32);
        let plane = self.elements * size;
        let (mut of_projected, mut of_weights) = (vec![0.0; pass.a.len()], vec![0.0; pass.b.len()]);
        for (direction, saved) in (0..directions).zip(pass.saved.chunks_exact(plane * SAVED)) {
            let [earlier_hiddens, earlier_cells, squashed] = [4, 5, 6].map(|index| row(saved, index, plane));
            let transposed = vector::transpose(self.recurrent(pass.b, direction as usize), 4 * size);
            let of_recurrent = row_mut(&mut of_weights, direction, 4 * size * size);
            let mut of_hiddens = vec![0.0; self.sequences.len() * size];
            let (mut of_cells, mut of_gates) = (of_hiddens.clone(), of_hiddens.repeat(4));
            let mut start = self.elements;
            for rows in self.schedule(direction as usize).iter().rev() {
                start -= rows.len();
                for (index, &at) in (0..).zip(rows) {
                    let (element, at) = (start as u32 + index, at * directions + direction);
                    let of_hidden = row_mut(&mut of_hiddens, index, size);
                    vector::add(of_hidden, row(pass.gradient, at, size));
                    let of_gates = row_mut(&mut of_gates, index, 4 * size);
                    let states = [earlier_cells, squashed].map(|states| row(states, element, size));
                    let saved = [row(saved, element, 4 * size), states[0], states[1]];
                    unstep(of_gates, of_hidden, row_mut(&mut of_cells, index, size), saved);
                    row_mut(&mut of_projected, at, 4 * size).copy_from_slice(of_gates);
                }
                let count = rows.len() * size;
                let (earlier, of_gates) = (&earlier_hiddens[start * size..][..count], &of_gates[..4 * count]);
                vector::multiply_transposed(of_recurrent, earlier, of_gates, size, 4 * size);
                of_hiddens[..count].fill(0.0);
                vector::multiply(&mut of_hiddens[..count], of_gates, &transposed, 4 * size, size);
            }
            for (index, primer) in (0..).zip(self.primers()) {
                let of_first = row_mut(&mut of_projected, primer, 4 * size);
                of_first[..size].copy_from_slice(row(&of_hiddens, index, size));
                of_first[size..2 * size].copy_from_slice(row(&of_cells, index, size));
            }
        }
        (of_projected, of_weights)
    }
}
