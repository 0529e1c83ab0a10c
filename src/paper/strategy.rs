//! The `neural` strategy, the paper's method: 1-best or N samples, each checked by running it.

use super::decoder::AnyNetwork;
use super::grammar;
use super::sampler::{Sample, Sampler};
use crate::error::{Error, ErrorKind, Result};
use crate::lang::Expr;
use crate::model::encoder::encodable;
use crate::run::{Machine, Scope};
use crate::search::request::{Candidate, Request};

/// `samples` of 0 asks for the 1-best program.
pub fn search(request: &Request, network: &AnyNetwork, samples: usize, seed: u64) -> Result<Vec<Candidate>> {
    const CHUNK: usize = 128;
    const ENCODED: usize = 32;
    // The paper's programs read one string, so several cells are read with a bar between them.
    let cells =
        (0..request.examples[0].0.len()).flat_map(|column| [Expr::ConstStr("|".into()), Expr::Cell(column as u16)]);
    let (input, mut machine) = (Expr::concat(cells.skip(1).collect()), Machine::default());
    let encode = |(cells, output): &(&[&str], &str)| {
        encodable(&machine.value(&input, Scope::row(cells)).unwrap_or_default(), output)
    };
    let encoded: Vec<_> = request.examples.iter().take(ENCODED).map(encode).collect();
    let sampler = Sampler::new(network, &encoded, seed).map_err(Error::backend)?;

    let mut furthest = 0;
    for start in (0..samples.max(1)).step_by(CHUNK) {
        let drawn = match samples {
            0 => sampler.best(&request.budget),
            _ => sampler.samples(start..samples.min(start + CHUNK), &request.budget),
        };
        let mut fitting = Vec::new();
        for Sample { derivation, probability, .. } in drawn.map_err(Error::backend)? {
            let Some(expr) = grammar::program_over(&input, &derivation) else { continue };
            match request.first_miss(&expr, 0)? {
                Some(example) => furthest = furthest.max(example),
                None => fitting.push(Candidate::new(expr, probability)),
            }
        }
        if !fitting.is_empty() {
            return Ok(request.merge_alike(fitting));
        }
        request.budget.check()?;
    }
    let tried =
        if samples == 0 { "the 1-best program does not fit".into() } else { format!("none of {samples} samples fits") };
    let message =
        format!("{tried}: example {} is in the way; more samples could help, more time will not", furthest + 1);
    Err(Error::new(ErrorKind::NoProgram, message).blaming(furthest))
}
