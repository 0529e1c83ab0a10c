//! One pass of the R3NN over a forest, up or down: layers that read some nodes' vectors and write others'.

use candle_core::{Result, Tensor};
use rustc_hash::FxHashMap;

use super::dense::{Activation, Dense};
use super::kernel::{Backward, Forward, Kernel, Ops, picked, row, row_mut};

/// One rule's tanh layer, applied at many places at once.
pub struct Hop {
    /// Where the layer starts in the flat weights.
    pub offset: usize,
    /// How many consecutive nodes the layer reads, and how many it writes.
    pub arity: (usize, usize),
    /// For each place, the first node read and the first node written.
    pub places: Vec<(u32, u32)>,
}

/// The input's rows are put at the `sources`, the hops run in order, and the result is read at the `sinks`.
/// Every node is written once and read once, as in a tree.
pub struct Route {
    pub nodes: usize,
    pub width: usize,
    pub sources: Vec<u32>,
    pub hops: Vec<Hop>,
    pub sinks: Vec<u32>,
}

impl Ops {
    pub(crate) fn route(self, route: Route, input: &Tensor, weights: &Tensor) -> Result<Tensor> {
        self.apply(route, input, weights)
    }
}

impl Route {
    fn layer(&self, hop: &Hop) -> (Dense, std::ops::Range<usize>) {
        let (inputs, outputs) = (hop.arity.0 * self.width, hop.arity.1 * self.width);
        (Dense { inputs, outputs, activation: Activation::Tanh }, hop.offset..hop.offset + (inputs + 1) * outputs)
    }

    /// The vectors of `count` nodes from each of `firsts`, side by side.
    fn read(&self, nodes: &[f32], firsts: impl ExactSizeIterator<Item = u32>, count: usize) -> Vec<f32> {
        let mut rows = Vec::with_capacity(firsts.len() * count * self.width);
        firsts.for_each(|first| rows.extend_from_slice(&nodes[first as usize * self.width..][..count * self.width]));
        rows
    }

    fn write(&self, nodes: &mut [f32], firsts: impl Iterator<Item = u32>, count: usize, rows: &[f32]) {
        for (first, values) in firsts.zip(rows.chunks_exact(count * self.width)) {
            nodes[first as usize * self.width..][..values.len()].copy_from_slice(values);
        }
    }
}

impl Hop {
    fn reads(&self) -> impl ExactSizeIterator<Item = u32> {
        self.places.iter().map(|place| place.0)
    }

    fn writes(&self) -> impl ExactSizeIterator<Item = u32> {
        self.places.iter().map(|place| place.1)
    }
}

impl Kernel for Route {
    fn stock(&self, input: &Tensor, weights: &Tensor) -> Result<Tensor> {
        // Each node's vector is a row of one of `blocks`; reading joins only the blocks that it needs.
        let mut blocks = vec![input.contiguous()?];
        let mut homes = vec![(0, 0); self.nodes];
        (0..).zip(&self.sources).for_each(|(row, &node)| homes[node as usize] = (0, row));
        let read = |blocks: &[Tensor], homes: &[(usize, u32)], nodes: &mut dyn Iterator<Item = u32>| {
            let (mut used, mut starts, mut total, mut rows) = (Vec::new(), FxHashMap::default(), 0, Vec::new());
            for (block, row) in nodes.map(|node| homes[node as usize]) {
                let start = *starts.entry(block).or_insert_with(|| {
                    used.push(&blocks[block]);
                    total += blocks[block].dims()[0] as u32;
                    total - blocks[block].dims()[0] as u32
                });
                rows.push(start + row);
            }
            picked(&Tensor::cat(&used, 0)?, rows)
        };
        let mut layers = FxHashMap::default();
        for hop in &self.hops {
            let (layer, range) = self.layer(hop);
            if let std::collections::hash_map::Entry::Vacant(slot) = layers.entry(hop.offset) {
                slot.insert(weights.narrow(0, range.start, range.len())?.reshape((layer.inputs + 1, layer.outputs))?);
            }
            let x = read(&blocks, &homes, &mut hop.reads().flat_map(|first| first..first + hop.arity.0 as u32))?;
            let y = layer.stock(&x.reshape((hop.places.len(), layer.inputs))?, &layers[&hop.offset])?;
            let written = hop.writes().flat_map(|first| first..first + hop.arity.1 as u32);
            (0..).zip(written).for_each(|(row, node)| homes[node as usize] = (blocks.len(), row));
            blocks.push(y.reshape((hop.places.len() * hop.arity.1, self.width))?);
        }
        read(&blocks, &homes, &mut self.sinks.iter().copied())
    }

    fn forward(&self, input: &[f32], weights: &[f32]) -> Forward {
        let mut nodes = vec![0.0; self.nodes * self.width];
        self.write(&mut nodes, self.sources.iter().copied(), 1, input);
        for hop in &self.hops {
            let (layer, range) = self.layer(hop);
            let values = layer.run(&self.read(&nodes, hop.reads(), hop.arity.0), &weights[range]);
            self.write(&mut nodes, hop.writes(), hop.arity.1, &values);
        }
        Forward { values: self.read(&nodes, self.sinks.iter().copied(), 1), width: self.width, saved: nodes }
    }

    fn backward(&self, pass: Backward) -> (Vec<f32>, Vec<f32>) {
        let (mut of_nodes, mut of_weights) = (vec![0.0; pass.saved.len()], vec![0.0; pass.b.len()]);
        for (index, &sink) in (0..).zip(&self.sinks) {
            row_mut(&mut of_nodes, sink, self.width).copy_from_slice(row(pass.gradient, index, self.width));
        }
        let mut transposed = FxHashMap::default();
        for hop in self.hops.iter().rev() {
            let (layer, range) = self.layer(hop);
            let [values, gradient] = [pass.saved, &of_nodes].map(|nodes| self.read(nodes, hop.writes(), hop.arity.1));
            let transposed = transposed.entry(hop.offset).or_insert_with(|| layer.transposed(&pass.b[range.clone()]));
            let x = self.read(pass.saved, hop.reads(), hop.arity.0);
            let before = Activation::Tanh.gradient(&values, &gradient);
            let of_x = layer.propagate(&x, transposed, &before, &mut of_weights[range]);
            self.write(&mut of_nodes, hop.reads(), hop.arity.0, &of_x);
        }
        (self.read(&of_nodes, self.sources.iter().copied(), 1), of_weights)
    }
}
