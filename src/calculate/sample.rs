//! The few rows that formulas are fitted on.

use crate::table::texts::spread;

pub struct Sample<'a> {
    /// First the typed rows, then some that the person passed over, and then *witnesses*, whose outputs are not known.
    pub rows: Vec<usize>,
    /// For all but the witnesses.
    pub outputs: Vec<&'a str>,
    pub typed: usize,
}

/// How many rows a sample may have: typed ones, those with outputs, and all.
pub type Sizes = [usize; 3];

impl<'a> Sample<'a> {
    /// Of many examples it has the first and the latest. Passed rows and witnesses are spread evenly, from the last up.
    pub fn new(typed: &[(usize, &'a str)], passed: &[(usize, &'a str)], survey: &[usize], sizes: Sizes) -> Self {
        let skipped = typed.len().saturating_sub(sizes[0]);
        let mut known: Vec<_> = typed[..1].iter().chain(&typed[1 + skipped..]).copied().collect();
        let typed = known.len();
        known.extend(spread(passed.len(), sizes[1].saturating_sub(typed)).map(|at| passed[passed.len() - 1 - at]));
        let (mut rows, outputs): (Vec<usize>, Vec<&str>) = known.into_iter().unzip();
        let others: Vec<usize> = survey.iter().rev().copied().filter(|row| !rows.contains(row)).collect();
        rows.extend(spread(others.len(), sizes[2] - rows.len()).map(|at| others[at]));
        Self { rows, outputs, typed }
    }

    /// The same rows, with those that were passed over as witnesses. `None` if it has none of those.
    pub fn only_typed(&self) -> Option<Self> {
        let outputs = self.outputs[..self.typed].to_vec();
        (self.outputs.len() > self.typed).then(|| Self { rows: self.rows.clone(), outputs, typed: self.typed })
    }
}
