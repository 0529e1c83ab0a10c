//! Fixed work for the benchmarks and tests.

use super::curriculum::{Curriculum, GrammarKind};
use super::learner::Learner;
use super::lesson::Lesson;
use super::play::Task;
use super::variables::Variables;
use crate::error::Result;
use crate::model::ops::Ops;
use crate::paper::data::{Split, stream};

/// Columns from the product's generator that no training run has seen.
pub fn generated_tasks(count: usize) -> Vec<Task> {
    let task = |index: usize| {
        let column = super::generator::column(&mut stream(0, Split::Test, index as u64));
        Task { name: format!("{}-{index}", column.kind), kind: column.kind, rows: column.rows }
    };
    (0..count).map(task).collect()
}

/// One batch of lessons, and a default model to train on it again and again.
pub struct TrainingWorkload {
    learner: Learner,
    lessons: Vec<Lesson>,
    steps: u64,
}

impl TrainingWorkload {
    /// The paper's model or the product's, on the fused kernels or on stock Candle operations.
    pub fn new(paper: bool, fused: bool, batch: usize) -> Result<Self> {
        let grammar = if paper { GrammarKind::Paper } else { GrammarKind::Product };
        let variables = Variables::new(candle_core::Device::Cpu, 1, Default::default());
        let learner =
            Learner::new(&grammar.default_config(), grammar, variables, if fused { Ops::Fused } else { Ops::Stock })?;
        Ok(Self { learner, lessons: Curriculum::new(grammar, 1, batch, &[]).validation(batch), steps: 0 })
    }

    /// One step forward, backward and through the optimiser. Returns the loss.
    pub fn step(&mut self) -> Result<f32> {
        self.steps += 1;
        self.learner.step(&self.lessons.iter().collect::<Vec<_>>(), self.steps, 1e-4)
    }
}
