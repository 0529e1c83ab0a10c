//! The paper's measure: how often one of N samples agrees with a hidden program on its ten examples.

use super::data::{self, PaperTask, Split, stream};
use super::decoder::AnyNetwork;
use super::grammar;
use super::inputs;
use super::sampler::{Sample, Sampler};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::model::encoder::encodable;
use crate::run::{Machine, Scope};
use crate::text::keys::OwnedText;

/// For one task: whether the 1-best program fits, and the index of the first sample that does.
pub struct Attempt {
    pub best: bool,
    pub first_fit: Option<usize>,
}

pub fn attempt(network: &AnyNetwork, examples: &[(String, String)], samples: usize, seed: u64) -> Result<Attempt> {
    const CHUNKS: [usize; 3] = [1, 10, 50];
    let encoded: Vec<_> = examples.iter().map(|(input, output)| encodable(input, output)).collect();
    let (sampler, budget) = (Sampler::new(network, &encoded, seed).map_err(Error::backend)?, Budget::default());
    let mut machine = Machine::default();
    let mut fits = |sample: &Sample| {
        grammar::program(&sample.derivation).is_some_and(|program| {
            examples
                .iter()
                .all(|(input, output)| machine.value(&program, Scope::row(&[input])).as_ref() == Some(output))
        })
    };
    let best = sampler.best(&budget).map_err(Error::backend)?.iter().any(&mut fits);
    let mut start = 0;
    while start < samples {
        let end = CHUNKS.into_iter().find(|&end| end > start).unwrap_or(2 * start).min(samples);
        if let Some(sample) = sampler.samples(start..end, &budget).map_err(Error::backend)?.into_iter().find(&mut fits)
        {
            return Ok(Attempt { best, first_fit: Some(sample.index) });
        }
        start = end;
    }
    Ok(Attempt { best, first_fit: None })
}

/// Task `index` of the measure. A seen task has the program of that training lesson, with new examples.
pub fn task(seen: bool, training_seed: u64, index: u64) -> PaperTask {
    let mut rng = stream(0, Split::Test, index);
    if !seen {
        return data::task(&mut rng, Split::Test);
    }
    let derivation = data::task(&mut stream(training_seed, Split::Train, index), Split::Train).derivation;
    loop {
        if let Some(examples) = inputs::scrambled(&mut rng, &derivation) {
            return PaperTask { derivation, examples };
        }
    }
}

/// Whether some program of at most 13 instructions fits the examples, by trying them all.
pub fn is_expressible(examples: &[(String, String)]) -> bool {
    let inputs: Vec<OwnedText> = examples.iter().map(|(input, _)| OwnedText::new(input.as_str())).collect();
    let mut places: Vec<(usize, Vec<usize>)> = data::positions()
        .filter_map(|(size, position)| {
            Some((size, inputs.iter().map(|input| position.locate(&input.view(), None)).collect::<Option<_>>()?))
        })
        .collect();
    places.sort_unstable();
    places.dedup();
    // Each piece as its instructions and what it writes on each example.
    let mut pieces: Vec<(usize, Vec<&str>)> =
        grammar::CONSTANTS.iter().map(|text| (3, vec![*text; examples.len()])).collect();
    for ((left_size, left), (right_size, right)) in
        places.iter().flat_map(|left| places.iter().map(move |right| (left, right)))
    {
        let value = |row: usize| (left[row] <= right[row]).then(|| inputs[row].view().slice(left[row]..right[row]));
        pieces.extend(
            (0..examples.len()).map(value).collect::<Option<_>>().map(|values| (2 + left_size + right_size, values)),
        );
    }
    let mut pending =
        vec![(data::MAX_INSTRUCTIONS, examples.iter().map(|(_, output)| output.as_str()).collect::<Vec<_>>())];
    while let Some((size, rests)) = pending.pop() {
        for (cost, values) in pieces.iter().filter(|(cost, _)| *cost <= size) {
            match rests.iter().zip(values).map(|(rest, value)| rest.strip_prefix(value)).collect::<Option<Vec<_>>>() {
                Some(next) if next.iter().all(|rest| rest.is_empty()) => return true,
                Some(next) if next != rests => pending.push((size - cost, next)),
                _ => {}
            }
        }
    }
    false
}
