//! The real tables that jobs are set on. Some are kept out: to validate on, and to set the confidence on at the very end.

use super::generator::workbooks::sheet::Sheet;
use crate::paper::data::Split;

const KEPT_OUT_ONE_IN: usize = 5;
/// The last part of a stage that gives a confidence. It shows only new jobs, on the tables that were kept out.
const CALIBRATION: f64 = 0.15;

#[derive(Clone, Default)]
pub struct RealTables {
    trained_on: Vec<Sheet>,
    kept_out: Vec<Sheet>,
}

pub fn is_calibrating(share_done: f64) -> bool {
    share_done >= 1.0 - CALIBRATION
}

impl RealTables {
    pub fn new(tables: &[Sheet]) -> Self {
        let mut real = Self::default();
        for (table, number) in tables.iter().zip(1..) {
            if number % KEPT_OUT_ONE_IN == 0 { &mut real.kept_out } else { &mut real.trained_on }.push(table.clone());
        }
        real
    }

    pub fn of(&self, split: Split) -> &[Sheet] {
        if split == Split::Train { &self.trained_on } else { &self.kept_out }
    }

    /// For a stage that gives a confidence, and is so far on.
    pub fn at(&self, share_done: f64) -> &[Sheet] {
        self.of(if is_calibrating(share_done) { Split::Validation } else { Split::Train })
    }
}
