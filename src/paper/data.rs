//! The paper's data: programs drawn uniformly, and split so that no test program is trained on.

use fastrand::Rng;
use once_cell::sync::Lazy;

use super::grammar::{self, CLASSES, CONSTANTS, COUNTS, MAX_OFFSET, Rule};
use super::inputs;
use crate::lang::{Class, Position};
use crate::model::tree::RuleId;

pub const MAX_INSTRUCTIONS: usize = 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    Train,
    Validation,
    Test,
}

impl Split {
    /// A program's split is a function of the program alone, so the three can never overlap.
    pub fn of(derivation: &[RuleId]) -> Self {
        match crc32fast::hash(&derivation.iter().flat_map(|rule| rule.to_le_bytes()).collect::<Vec<_>>()) % 50 {
            0 => Self::Validation,
            1 => Self::Test,
            _ => Self::Train,
        }
    }
}

/// The random numbers for item `index` of a split.
pub fn stream(seed: u64, split: Split, index: u64) -> Rng {
    Rng::with_seed(Rng::with_seed(seed.wrapping_mul(3).wrapping_add(split as u64)).u64(..) ^ index).fork()
}

pub struct PaperTask {
    pub derivation: Vec<RuleId>,
    pub examples: Vec<(String, String)>,
}

/// Every position, as its instructions. The start and the end of the string match once, at one place.
static POSITIONS: Lazy<Vec<Vec<Rule>>> = Lazy::new(|| {
    let mut positions: Vec<_> = (-MAX_OFFSET..=MAX_OFFSET).map(|k| vec![Rule::ConstPos, Rule::Offset(k)]).collect();
    for token in CLASSES.iter().copied().map(Rule::Class).chain((0..CONSTANTS.len()).map(Rule::Literal)) {
        let once = matches!(token, Rule::Class(Class::StartOfString | Class::EndOfString));
        for k in COUNTS.into_iter().filter(|k| !once || k.abs() == 1) {
            positions.extend([Rule::Start, Rule::End].map(|end| vec![Rule::Match, token, Rule::Count(k), end]));
        }
    }
    positions
});

/// Every position, with its number of instructions.
pub fn positions() -> impl Iterator<Item = (usize, Position)> {
    POSITIONS.iter().filter_map(|rules| Some((rules.len(), grammar::position(&mut rules.iter().copied())?)))
}

/// The kinds of piece: a constant, or a substring whose ends are each an offset or a match. With each, its
/// instructions (counting the `Concat` or `Last` above it) and how many there are.
fn piece_kinds() -> [(Option<[bool; 2]>, usize, u64); 5] {
    let offsets = 2 * MAX_OFFSET as u64 + 1;
    let end = |is_match: bool| if is_match { (4, POSITIONS.len() as u64 - offsets) } else { (2, offsets) };
    let substring = |left, right| (Some([left, right]), 2 + end(left).0 + end(right).0, end(left).1 * end(right).1);
    let constant = (None, 3, CONSTANTS.len() as u64);
    [constant, substring(false, false), substring(false, true), substring(true, false), substring(true, true)]
}

/// How many programs have at most `size` instructions.
pub fn program_count(size: usize) -> u64 {
    piece_kinds().iter().filter(|kind| kind.1 <= size).map(|kind| kind.2 * (1 + program_count(size - kind.1))).sum()
}

/// One of all the programs of up to 13 instructions, each as likely as any other.
pub fn uniform_program(rng: &mut Rng) -> Vec<RuleId> {
    let (mut rules, mut size, offsets) = (Vec::new(), MAX_INSTRUCTIONS, 2 * MAX_OFFSET as usize + 1);
    loop {
        let mut ticket = rng.u64(..program_count(size));
        for (ends, cost, count) in piece_kinds().into_iter().filter(|kind| kind.1 <= size) {
            let programs = count * (1 + program_count(size - cost));
            if ticket >= programs {
                ticket -= programs;
                continue;
            }
            rules.push(if ticket < count { Rule::Last } else { Rule::Concat });
            match ends {
                None => rules.extend([Rule::ConstStr, Rule::Constant(rng.usize(..CONSTANTS.len()))]),
                Some(ends) => {
                    rules.push(Rule::SubStr);
                    for is_match in ends {
                        rules.extend(
                            &POSITIONS[rng.usize(if is_match { offsets..POSITIONS.len() } else { 0..offsets })],
                        );
                    }
                }
            }
            if ticket < count {
                return rules.into_iter().map(Rule::id).collect();
            }
            size -= cost;
            break;
        }
    }
}

/// A uniform program of `split` for which inputs can be built.
pub fn task(rng: &mut Rng, split: Split) -> PaperTask {
    loop {
        let derivation = uniform_program(rng);
        if Split::of(&derivation) == split
            && let Some(examples) = inputs::scrambled(rng, &derivation)
        {
            return PaperTask { derivation, examples };
        }
    }
}

/// A task to train on. A quarter have patterned inputs, without which real columns are strange to the model.
/// The measure never has them: several programs fit a pattern, so they would flatter it.
pub fn training_task(rng: &mut Rng) -> PaperTask {
    let mut task = task(rng, Split::Train);
    if rng.u8(..4) == 0
        && let Some(examples) = inputs::patterned(rng, &task.derivation)
    {
        task.examples = examples;
    }
    task
}
