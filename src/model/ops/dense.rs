//! A dense layer and its activation.

use candle_core::{Result, Tensor};

use super::kernel::{Backward, Forward, Kernel, Ops, product};
use super::vector::{self, vectorized};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activation {
    Identity,
    Tanh,
    Relu,
}

impl Activation {
    pub(super) fn stock(self, x: Tensor) -> Result<Tensor> {
        match self {
            Self::Identity => Ok(x),
            Self::Tanh => x.tanh(),
            Self::Relu => x.relu(),
        }
    }

    /// The gradient before the activation, from its output and the gradient after it.
    pub(super) fn gradient(self, values: &[f32], gradient: &[f32]) -> Vec<f32> {
        let pairs = values.iter().zip(gradient);
        match self {
            Self::Identity => gradient.to_vec(),
            Self::Tanh => pairs.map(|(y, g)| g * (1.0 - y * y)).collect(),
            Self::Relu => pairs.map(|(&y, &g)| if y > 0.0 { g } else { 0.0 }).collect(),
        }
    }
}

vectorized! {
    pub(super) fn activate(activation: Activation, values: &mut [f32]) {
        match activation {
            Activation::Identity => {}
            Activation::Tanh => {
                for x in values {
                    *x = vector::tanh::<LANES>(*x);
                }
            }
            Activation::Relu => {
                for x in values {
                    *x = x.max(0.0);
                }
            }
        }
    }
}

/// The weights are `inputs + 1` rows of `outputs`: the last row is the bias.
pub(super) struct Dense {
    pub inputs: usize,
    pub outputs: usize,
    pub activation: Activation,
}

impl Ops {
    /// `activation(x · W + b)`, where the last row of `weights` is `b`.
    pub(crate) fn dense(self, x: &Tensor, weights: &Tensor, activation: Activation) -> Result<Tensor> {
        let (rows, outputs) = weights.dims2()?;
        if x.dim(1)? + 1 != rows {
            candle_core::bail!("a layer of {} inputs was given {}", rows - 1, x.dim(1)?);
        }
        self.apply(Dense { inputs: rows - 1, outputs, activation }, x, weights)
    }
}

impl Dense {
    pub(super) fn run(&self, x: &[f32], weights: &[f32]) -> Vec<f32> {
        let (matrix, bias) = weights.split_at(self.inputs * self.outputs);
        let mut values = bias.repeat(x.len() / self.inputs);
        vector::multiply(&mut values, x, matrix, self.inputs, self.outputs);
        activate(self.activation, &mut values);
        values
    }

    /// Adds the weights' gradient to `of_weights` and returns that of `x`, given the one before the activation.
    pub(super) fn propagate(&self, x: &[f32], transposed: &[f32], before: &[f32], of_weights: &mut [f32]) -> Vec<f32> {
        let (of_matrix, of_bias) = of_weights.split_at_mut(self.inputs * self.outputs);
        vector::multiply_transposed(of_matrix, x, before, self.inputs, self.outputs);
        before.chunks_exact(self.outputs).for_each(|row| vector::add(of_bias, row));
        let mut of_x = vec![0.0; x.len()];
        vector::multiply(&mut of_x, before, transposed, self.outputs, self.inputs);
        of_x
    }

    pub(super) fn transposed(&self, weights: &[f32]) -> Vec<f32> {
        vector::transpose(&weights[..self.inputs * self.outputs], self.outputs)
    }
}

impl Kernel for Dense {
    fn stock(&self, x: &Tensor, weights: &Tensor) -> Result<Tensor> {
        let product = product(x, &weights.narrow(0, 0, self.inputs)?)?;
        self.activation.stock(product.broadcast_add(&weights.narrow(0, self.inputs, 1)?)?)
    }

    fn forward(&self, x: &[f32], weights: &[f32]) -> Forward {
        Forward { values: self.run(x, weights), width: self.outputs, saved: Vec::new() }
    }

    fn backward(&self, pass: Backward) -> (Vec<f32>, Vec<f32>) {
        let before = self.activation.gradient(pass.values, pass.gradient);
        let mut of_weights = vec![0.0; pass.b.len()];
        let of_x = self.propagate(pass.a, &self.transposed(pass.b), &before, &mut of_weights);
        (of_x, of_weights)
    }
}
