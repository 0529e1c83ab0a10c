//! Trainable weights, and Adam over them.

use std::collections::BTreeMap;

use candle_core::backprop::GradStore;
use candle_core::{Device, Result, Tensor, Var};
use fastrand::Rng;

use crate::model::layers::{Init, Store};
use crate::model::ops::vector::{self, vectorized};
use crate::model::vocabulary::Values;
use crate::model::weights::MOMENTS;

pub type Tensors = BTreeMap<String, Values>;

/// Each tensor's mean over the sets that have it. Sets from one line of training differ by noise, which this lessens.
pub fn mean(sets: &[Tensors]) -> crate::error::Result<Tensors> {
    let mut sums = Tensors::new();
    for (name, (shape, values)) in sets.iter().flatten() {
        let count = sets.iter().filter(|set| set.contains_key(name)).count() as f32;
        let (sum_shape, sum) = sums.entry(name.clone()).or_insert_with(|| (shape.clone(), vec![0.0; values.len()]));
        if sum_shape != shape {
            return Err(crate::Error::invalid(format!("the weights to start from differ in the shape of `{name}`")));
        }
        for (sum, value) in sum.iter_mut().zip(values) {
            *sum += value / count;
        }
    }
    Ok(sums)
}

struct Variable {
    var: Var,
    values: Vec<f32>,
    /// Adam's running means of the gradient and of its square.
    moments: [Vec<f32>; 2],
}

/// Makes each weight that a network asks for: from `saved` if it is there, and otherwise from the seed.
pub struct Variables {
    device: Device,
    seed: u64,
    saved: Tensors,
    variables: BTreeMap<String, Variable>,
}

impl Variables {
    pub fn new(device: Device, seed: u64, saved: Tensors) -> Self {
        Self { device, seed, saved, variables: BTreeMap::new() }
    }

    #[cfg(test)]
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Var)> {
        self.variables.iter().map(|(name, variable)| (name.as_str(), &variable.var))
    }

    /// The weights, and for a checkpoint also the optimiser's state.
    pub fn tensors(&self, with_moments: bool) -> Tensors {
        let mut tensors = Tensors::new();
        for (name, variable) in &self.variables {
            let shape = variable.var.dims().to_vec();
            for (prefix, moment) in MOMENTS.iter().zip(&variable.moments).filter(|_| with_moments) {
                tensors.insert(format!("{prefix}{name}"), (shape.clone(), moment.clone()));
            }
            tensors.insert(name.clone(), (shape, variable.values.clone()));
        }
        tensors
    }

    /// One step of AdamW, with the gradient clipped to length 1. `step` counts from 1. If there are names, `only` those change.
    pub fn update(&mut self, gradients: &GradStore, step: u64, rate: f32, decay: f32, only: &[&str]) -> Result<()> {
        let mut found = Vec::new();
        for (_, variable) in
            self.variables.iter_mut().filter(|(name, _)| only.is_empty() || only.contains(&name.as_str()))
        {
            if let Some(gradient) = gradients.get(&variable.var) {
                found.push((variable, gradient.flatten_all()?.to_vec1::<f32>()?));
            }
        }
        let length = found.iter().map(|(_, gradient)| vector::dot::<4>(gradient, gradient)).sum::<f32>().sqrt();
        if !length.is_finite() {
            candle_core::bail!("the gradient is not finite at step {step}: lower the learning rate");
        }
        let unbias = |beta: f32| 1.0 - beta.powf(step as f32);
        let factors = [length.max(1.0).recip(), rate * unbias(BETAS[1]).sqrt() / unbias(BETAS[0]), 1.0 - rate * decay];
        for (Variable { var, values, moments: [mean, square] }, gradient) in found {
            adam(values, mean, square, &gradient, factors);
            var.set(&Tensor::from_slice(values, var.shape(), &self.device)?)?;
        }
        Ok(())
    }
}

const BETAS: [f32; 2] = [0.9, 0.99];

vectorized! {
    fn adam(values: &mut [f32], means: &mut [f32], squares: &mut [f32], gradient: &[f32], factors: [f32; 3]) {
        // Keeps the moments of rarely used weights from decaying into denormals, which are slow.
        const FLOOR: f32 = 1e-20;
        let [clip, rate, keep] = factors;
        for (((value, mean), square), gradient) in values.iter_mut().zip(means).zip(squares).zip(gradient) {
            let gradient = gradient * clip;
            *mean = vector::fma::<LANES>(BETAS[0], *mean, (1.0 - BETAS[0]) * gradient + FLOOR);
            *square = vector::fma::<LANES>(BETAS[1], *square, (1.0 - BETAS[1]) * gradient * gradient + FLOOR);
            *value = *value * keep - rate * *mean / (square.sqrt() + 1e-7);
        }
    }
}

impl Store for Variables {
    fn get(&mut self, name: &str, shape: &[usize], init: Init) -> Result<Tensor> {
        let size = shape.iter().product();
        let mut saved = |name: &str| match self.saved.remove(name) {
            Some((found, _)) if found != shape => candle_core::bail!("the saved `{name}` has another shape"),
            found => Ok(found.map(|(_, values)| values)),
        };
        // The readers of inputs and of outputs start out alike, so that equal characters correlate from step one.
        let stream = crc32fast::hash(name.replace(".outputs.", ".inputs.").as_bytes());
        let values =
            saved(name)?.unwrap_or_else(|| initial(Rng::with_seed(self.seed ^ u64::from(stream)), shape, init));
        let [mean, square] = MOMENTS.map(|prefix| saved(&format!("{prefix}{name}")));
        let moments = [mean?, square?].map(|moment| moment.unwrap_or_else(|| vec![0.0; size]));
        let var = Var::from_slice(&values, shape, &self.device)?;
        let tensor = var.as_tensor().clone();
        self.variables.insert(name.into(), Variable { var, values, moments });
        Ok(tensor)
    }

    fn device(&self) -> Device {
        self.device.clone()
    }
}

fn initial(mut rng: Rng, shape: &[usize], init: Init) -> Vec<f32> {
    let mut uniform =
        |count: usize, bound: f32| (0..count).map(|_| (2.0 * rng.f32() - 1.0) * bound).collect::<Vec<_>>();
    let mut matrix = |inputs: usize, outputs: usize| uniform(inputs * outputs, (3.0 / inputs as f32).sqrt());
    match init {
        Init::Dense(layers) => layers.into_iter().flat_map(|(m, n)| [matrix(m, n), vec![0.0; n]].concat()).collect(),
        Init::Gates(hidden) => {
            let bias = (0..shape[1]).map(|column| if column / hidden % 4 == 1 { 1.0 } else { 0.0 });
            matrix(shape[0] - 1, shape[1]).into_iter().chain(bias).collect()
        }
        Init::Uniform(bound) => uniform(shape.iter().product(), bound),
    }
}
