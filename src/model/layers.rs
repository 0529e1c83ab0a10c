//! Named weights, and the layers that hold them.

use candle_core::{Device, Result, Tensor};

use super::ops::{Activation, Lstm, Ops};

/// How a weight starts out.
pub enum Init {
    /// Uniform within plus or minus the bound.
    Uniform(f32),
    /// Dense layers of these `(inputs, outputs)`, one after another, each with a zero bias row.
    Dense(Vec<(usize, usize)>),
    /// An LSTM's input layer for this hidden size: dense, with its forget gates biased open.
    Gates(usize),
}

/// Where a network gets its weights: from a file, or fresh for training. One constructor serves both.
pub trait Store {
    fn get(&mut self, name: &str, shape: &[usize], init: Init) -> Result<Tensor>;
    fn device(&self) -> Device;
}

/// A part of a store, whose names all begin alike.
pub struct Within<'a>(pub &'a str, pub &'a mut dyn Store);

impl Store for Within<'_> {
    fn get(&mut self, name: &str, shape: &[usize], init: Init) -> Result<Tensor> {
        self.1.get(&format!("{}.{name}", self.0), shape, init)
    }

    fn device(&self) -> Device {
        self.1.device()
    }
}

pub struct Dense {
    weights: Tensor,
    activation: Activation,
}

impl Dense {
    pub fn new(store: &mut dyn Store, name: &str, inputs: usize, outputs: usize, act: Activation) -> Result<Self> {
        let weights = store.get(name, &[inputs + 1, outputs], Init::Dense(vec![(inputs, outputs)]))?;
        Ok(Self { weights, activation: act })
    }

    /// A linear layer that starts out near zero, so that it can join a trained network without upsetting it.
    pub fn faint(store: &mut dyn Store, name: &str, inputs: usize, outputs: usize) -> Result<Self> {
        Ok(Self {
            weights: store.get(name, &[inputs + 1, outputs], Init::Uniform(0.01))?,
            activation: Activation::Identity,
        })
    }

    pub fn forward(&self, ops: Ops, x: &Tensor) -> Result<Tensor> {
        ops.dense(x, &self.weights, self.activation)
    }
}

/// The weights of an LSTM. Projecting and recurring are apart, so that a caller can project a small table once.
pub struct Recurrent {
    pub input: Dense,
    pub weights: Tensor,
    pub hidden: usize,
}

impl Recurrent {
    pub fn new(store: &mut dyn Store, name: &str, inputs: usize, hidden: usize, directions: usize) -> Result<Self> {
        let input = store.get(&format!("{name}.input"), &[inputs + 1, directions * 4 * hidden], Init::Gates(hidden))?;
        let bound = Init::Uniform((hidden as f32).sqrt().recip());
        let weights = store.get(&format!("{name}.recurrent"), &[directions * hidden, 4 * hidden], bound)?;
        Ok(Self { input: Dense { weights: input, activation: Activation::Identity }, weights, hidden })
    }

    /// Both directions over inputs that are already projected.
    pub fn recur(&self, ops: Ops, projected: &Tensor, lengths: &[u32]) -> Result<Tensor> {
        ops.lstm(Lstm::bidirectional(lengths, self.hidden), projected, &self.weights)
    }

    pub fn forward(&self, ops: Ops, x: &Tensor, lengths: &[u32]) -> Result<Tensor> {
        self.recur(ops, &self.input.forward(ops, x)?, lengths)
    }
}
