//! An example as a synthesizer keeps it.

use crate::text::shape::Signature;
use crate::values::evidence::DateEvidence;

#[derive(Clone)]
pub(super) struct Example {
    pub cells: Vec<String>,
    pub output: String,
    pub signature: Signature,
    pub evidence: Vec<DateEvidence>,
}

impl Example {
    pub fn cells(&self) -> Vec<&str> {
        self.cells.iter().map(String::as_str).collect()
    }

    pub fn bytes(&self) -> usize {
        stored_bytes(&self.cells, &self.output)
    }
}

/// What an example counts towards the limit on their bytes.
pub(super) fn stored_bytes(cells: &[impl AsRef<str>], output: &str) -> usize {
    cells.iter().map(|cell| cell.as_ref().len() + size_of::<String>()).sum::<usize>() + output.len()
}
