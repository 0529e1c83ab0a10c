//! The rows worth checking.

use super::example::Example;
use super::ranking::Ranking;
use crate::budget::Budget;
use crate::dsl::Expr;
use crate::error::{ErrorKind, Result};
use crate::search::inputs::{Inputs, signature};
use crate::text::keys::Keys;
use crate::text::shape::{Signature, digest, outline};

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
    /// The row's index among those added without outputs.
    pub row: usize,
    /// A rough estimate of the chance that its output is wrong.
    pub score: f64,
    /// The weightiest reason.
    pub reason: Reason,
}

/// Rows that score less raise no doubt.
const THRESHOLD: f64 = 0.025;

// The log-odds that a row is wrong: a base, and a weight for each sign. They come from a logistic regression on
// generated columns filled from one example. They order rows for checking, and have no say in the choice of program.
const BASE: f64 = -4.0;
const CONSTANT_PROGRAM: f64 = 3.3;
const DISAGREEMENT: f64 = 3.5;
const BLANK_OUTPUT: f64 = 1.4;
const STRANGE_INPUT: f64 = 1.05;
const NEW_OUTLINE: f64 = 0.7;
const LENGTH_RATIO: f64 = 0.26;
const STRANGE_OUTPUT: f64 = 0.42;

/// What a row looks like.
struct RowLook {
    signature: Signature,
    outline: u64,
    log_length: f64,
}

impl RowLook {
    fn of(cells: &[&str], keys: &mut Keys) -> Self {
        let mut outline_of = |cell: &str| outline(keys.analyse(&cell[..cell.floor_char_boundary(1024)]).keys);
        let outline = cells.iter().fold(0, |all, cell| digest((all, outline_of(cell))));
        let length: usize = cells.iter().map(|cell| cell.len()).sum();
        Self { signature: signature(cells, keys), outline, log_length: (length as f64).ln_1p() }
    }

    fn log_odds_against(&self, example: &RowLook) -> f64 {
        STRANGE_INPUT * strangeness(self.signature, example.signature)
            + NEW_OUTLINE * f64::from(self.outline != example.outline)
            + LENGTH_RATIO * (self.log_length - example.log_length).abs()
    }
}

/// From 0, for equal signatures, to 1 for those that share no trait.
fn strangeness(a: Signature, b: Signature) -> f64 {
    f64::from(a.distance(b)) / f64::from((a.size() + b.size()).max(1))
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.reduce(f64::min).unwrap_or(0.0)
}

pub(super) fn doubts(
    ranking: &Ranking,
    examples: &[Example],
    inputs: &Inputs,
    most: usize,
    budget: &Budget,
) -> Result<Vec<Doubt>> {
    const COMPARED: usize = 64;
    let (mut keys, examples) = (Keys::default(), &examples[..examples.len().min(COMPARED)]);
    let look =
        |example: &Example| RowLook::of(&example.cells.iter().map(String::as_str).collect::<Vec<_>>(), &mut keys);
    let shown_inputs: Vec<RowLook> = examples.iter().map(look).collect();
    let shown_outputs: Vec<Signature> =
        examples.iter().map(|example| signature(&[&example.output], &mut keys)).collect();
    let base = BASE + CONSTANT_PROGRAM * f64::from(matches!(*ranking.all[0].0.expr, Expr::ConstStr(_)));
    let mut best = ranking.all[0].0.runner();
    let mut rivals: Vec<_> =
        ranking.all[1..].iter().take(8).map(|(program, share)| (program.runner(), *share)).collect();
    let (mut doubts, mut cells) = (Vec::new(), Vec::new());
    let trim = |doubts: &mut Vec<Doubt>| {
        doubts.sort_by(|a, b| b.score.total_cmp(&a.score));
        doubts.truncate(most);
    };
    for row in 0..inputs.len() {
        budget.check()?;
        cells.clear();
        cells.extend(inputs.row(row));
        if examples.iter().any(|example| example.cells == cells) {
            continue;
        }
        let output = match best.run(&cells) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => None,
            other => other?,
        };
        let (text, look) = (output.unwrap_or_default(), RowLook::of(&cells, &mut keys));
        let differs = |rival: &mut crate::Runner| rival.run(&cells).ok().flatten().unwrap_or_default() != text;
        let dissent: f64 = rivals.iter_mut().map(|(rival, share)| if differs(rival) { *share } else { 0.0 }).sum();
        // Even one rival in a hundred is a warning, so the scale is logarithmic: 0 for none, and 1 for all.
        let disagreement = DISAGREEMENT * (1000.0 * dissent).ln_1p() / 1000f64.ln_1p();
        let written = signature(&[text], &mut keys);
        let of_output = match text {
            "" => {
                BLANK_OUTPUT * f64::from(output.is_none() || examples.iter().all(|example| !example.output.is_empty()))
            }
            _ => STRANGE_OUTPUT * least(shown_outputs.iter().map(|&shown| strangeness(written, shown))),
        };
        let unusual = of_output + least(shown_inputs.iter().map(|example| look.log_odds_against(example)));
        let score = 1.0 / (1.0 + (-base - disagreement - unusual).exp());
        let reason = match output {
            None => Reason::NoOutput,
            Some(_) if disagreement > unusual => Reason::Disagreement,
            Some(_) => Reason::Unusual,
        };
        doubts.extend((score >= THRESHOLD).then_some(Doubt { row, score, reason }));
        if doubts.len() > most.saturating_mul(2).max(1024) {
            trim(&mut doubts);
        }
    }
    trim(&mut doubts);
    Ok(doubts)
}
