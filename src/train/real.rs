//! The real tables that jobs are set on, and the real jobs. Some are kept out: to validate on, and to set the confidence on
//! at the very end.

use crate::paper::data::Split;

const KEPT_OUT_ONE_IN: usize = 5;

#[derive(Clone)]
pub struct Real<T> {
    trained_on: Vec<T>,
    kept_out: Vec<T>,
}

impl<T: Clone> Real<T> {
    pub fn new(all: &[T]) -> Self {
        let mut real = Self { trained_on: Vec::new(), kept_out: Vec::new() };
        for (one, number) in all.iter().zip(1..) {
            if number % KEPT_OUT_ONE_IN == 0 { &mut real.kept_out } else { &mut real.trained_on }.push(one.clone());
        }
        real
    }

    pub fn of(&self, split: Split) -> &[T] {
        if split == Split::Train { &self.trained_on } else { &self.kept_out }
    }
}
