//! Alternative programs, and the rows worth checking.

use super::base::{nsps_error, nsps_status, nsps_string};
use super::boundary::{free, optional, produce, produce_list, shared};
use super::program::nsps_program;
use super::synthesizer::{flag, nsps_cancel, nsps_synthesizer};
use crate::{Doubt, Error, Ranking, Reason};

/// Likely programs give the row different outputs.
pub const NSPS_REASON_DISAGREEMENT: i32 = 0;
/// The program gives the row no output.
pub const NSPS_REASON_NO_OUTPUT: i32 = 1;
/// The row, or its output, looks unlike every example.
pub const NSPS_REASON_UNUSUAL: i32 = 2;

/// Programs that all reproduce the examples and behave differently on other rows, the likeliest first.
pub struct nsps_ranking(Ranking);

/// A row worth checking.
#[repr(C)]
pub struct nsps_doubt {
    /// The chance that its output is wrong.
    pub score: f64,
    /// The row's index, from 0, among those added with nsps_synthesizer_add_input, or in a filler's table.
    pub row: usize,
    /// The weightiest NSPS_REASON_*. Later versions may add reasons.
    pub reason: i32,
}

impl From<Doubt> for nsps_doubt {
    fn from(doubt: Doubt) -> Self {
        let reason = match doubt.reason {
            Reason::Disagreement => NSPS_REASON_DISAGREEMENT,
            Reason::NoOutput => NSPS_REASON_NO_OUTPUT,
            Reason::Unusual => NSPS_REASON_UNUSUAL,
        };
        Self { score: doubt.score, row: doubt.row, reason }
    }
}

/// As nsps_synthesize, but keeps up to `most` programs, which must be at least 1. The first is the one that
/// nsps_synthesize gives. Run each on a row to get that row's alternative outputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_rank(
    synthesizer: *const nsps_synthesizer,
    most: usize,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_ranking,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { produce(out, error, || Ok(nsps_ranking(shared(synthesizer, "synthesizer")?.0.rank(most, flag(cancel))?))) }
}

/// The number of programs: at least 1, or 0 if `ranking` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_ranking_count(ranking: *const nsps_ranking) -> usize {
    unsafe { optional(ranking) }.map_or(0, |ranking| ranking.0.programs().len())
}

/// The probability of the program at `index`, among all that the search kept. 0 if there is no such program.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_ranking_probability(ranking: *const nsps_ranking, index: usize) -> f64 {
    unsafe { optional(ranking) }.and_then(|ranking| ranking.0.programs().get(index)).map_or(0.0, |ranked| ranked.1)
}

/// The chance, from 0 to 1, that the ranking's first program is right on every input row. It is 0 if nothing has
/// ranked the program: when the time budget ended the search, under the symbolic and neural strategies, with weights
/// that have no judge, and if `ranking` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_ranking_confidence(ranking: *const nsps_ranking) -> f64 {
    unsafe { optional(ranking) }.map_or(0.0, |ranking| ranking.0.confidence())
}

/// Writes up to `capacity` indices of examples that the first program treats as exceptions to its rule, the most
/// suspect first, and returns how many it wrote. A program without a rule has none. 0 if either pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_ranking_exceptions(
    ranking: *const nsps_ranking,
    examples: *mut usize,
    capacity: usize,
) -> usize {
    let Some(ranking) = unsafe { optional(ranking) }.filter(|_| !examples.is_null()) else { return 0 };
    let exceptions = ranking.0.exceptions().iter().take(capacity);
    for (index, exception) in exceptions.clone().enumerate() {
        unsafe { examples.add(index).write(exception.example) };
    }
    exceptions.len()
}

/// What the first program's rule would have written for the example at index `example`, which must be one of its
/// exceptions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_ranking_expected(
    ranking: *const nsps_ranking,
    example: usize,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let found =
                shared(ranking, "ranking")?.0.exceptions().iter().find(|exception| exception.example == example);
            let missing = || Error::invalid(format!("the example at index {example} is no exception"));
            Ok(nsps_string::from(found.ok_or_else(missing)?.expected.clone()))
        })
    }
}

/// A new handle to the program at `index`, counted from 0. It outlives the ranking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_ranking_program(
    ranking: *const nsps_ranking,
    index: usize,
    out: *mut *mut nsps_program,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let programs = shared(ranking, "ranking")?.0.programs();
            let missing =
                || Error::invalid(format!("there is no program at index {index}: there are {}", programs.len()));
            Ok(nsps_program(programs.get(index).ok_or_else(missing)?.0.clone()))
        })
    }
}

/// Frees a ranking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_ranking_free(ranking: *mut nsps_ranking) {
    unsafe { free(ranking) }
}

/// Writes to `doubts` up to `capacity` of the synthesizer's input rows on which the ranking's first program is worth
/// checking, the most doubtful first, and their number to `count`. None means that no row raises a doubt.
///
/// It reads every input row, so it takes time in proportion to them. `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_doubts(
    synthesizer: *const nsps_synthesizer,
    ranking: *const nsps_ranking,
    cancel: *const nsps_cancel,
    doubts: *mut nsps_doubt,
    capacity: usize,
    count: *mut usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_list((doubts, "doubts"), capacity, (count, "count"), error, || {
            Ok(shared(synthesizer, "synthesizer")?.0.doubts(&shared(ranking, "ranking")?.0, capacity, flag(cancel))?)
        })
    }
}
