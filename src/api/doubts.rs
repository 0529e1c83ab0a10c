//! The rows worth checking.

use crate::rank::doubts::Doubted;

/// Why a row is worth checking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Likely programs give it different outputs.
    Disagreement,
    /// The program gives it no output.
    NoOutput,
    /// It, or its output, looks unlike every example.
    Unusual,
}

/// A row worth checking.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Doubt {
    /// The row's index among those added without outputs, or for a filler in its table.
    pub row: usize,
    /// The chance that its output is wrong.
    pub score: f64,
    /// The weightiest reason.
    pub reason: Reason,
}

impl From<Doubted> for Doubt {
    fn from(doubted: Doubted) -> Self {
        let reason = match doubted {
            Doubted { is_undefined: true, .. } => Reason::NoOutput,
            Doubted { is_disputed: true, .. } => Reason::Disagreement,
            _ => Reason::Unusual,
        };
        Self { row: doubted.row, score: doubted.score, reason }
    }
}
