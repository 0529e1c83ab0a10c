//! What a filler gives back.

use super::arrow::produce_array;
use super::arrow_data::{ArrowArray, ArrowSchema};
use super::base::{nsps_error, nsps_status, nsps_str, nsps_string};
use super::batch::nsps_batch;
use super::boundary::{optional, produce, produce_list, shared, text, write};
use super::filler::nsps_filler;
use super::program::{nsps_origin, nsps_program};
use super::ranking::nsps_doubt;
use super::synthesizer::{flag, nsps_cancel};
use crate::api::filler::Standing;
use crate::error::Error;
use crate::limits::MAX_CELL_BYTES;

/// The column can be trusted, or every row is typed.
pub const NSPS_STANDING_TRUSTED: i32 = 0;
/// The filler needs an answer to its question.
pub const NSPS_STANDING_NEEDS_AN_ANSWER: i32 = 1;
/// Several examples have led to no likely rule, so further ones will probably not help. A host may stop asking.
pub const NSPS_STANDING_BEYOND: i32 = 2;
/// The time budget ended the last learning. Learning again with more time may help.
pub const NSPS_STANDING_OUT_OF_TIME: i32 = 3;
/// There is no likely rule, and the tables are so large that a bound left some out.
pub const NSPS_STANDING_PAST_A_BOUND: i32 = 4;

/// The number of rows in the filler's table. 0 if `filler` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_rows(filler: *const nsps_filler) -> usize {
    unsafe { optional(filler) }.map_or(0, |filler| filler.0.rows())
}

/// A copy of a cell of the filler's table, such as an origin points into.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_cell(
    filler: *const nsps_filler,
    row: usize,
    column: usize,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { produce(out, error, || Ok(shared(filler, "filler")?.0.cell(row, column)?.to_owned().into())) }
}

/// What was typed, or else what the last learning gives. NSPS_NO_OUTPUT if there is neither, or if that value is rejected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_output(
    filler: *const nsps_filler,
    row: usize,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let filler = &shared(filler, "filler")?.0;
            filler.output(row)?.map(nsps_string::from).ok_or_else(nsps_error::no_output)
        })
    }
}

/// The output of every row, with the status that nsps_filler_output would give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_outputs(
    filler: *const nsps_filler,
    out: *mut *mut nsps_batch,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let filler = &shared(filler, "filler")?.0;
            Ok(nsps_batch::of_filler(filler)?)
        })
    }
}

/// The output of every row as a `utf8` array of the Arrow C Data Interface, which you release. A row without one is null. On
/// failure both results are marked as released.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_outputs_arrow(
    filler: *const nsps_filler,
    out_schema: *mut ArrowSchema,
    out_array: *mut ArrowArray,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_array(out_schema, out_array, error, || Ok(nsps_batch::of_filler(&shared(filler, "filler")?.0)?.outputs))
    }
}

/// The chance, from 0 to 1, that every row is right. 0 where there is no rule, and if `filler` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_confidence(filler: *const nsps_filler) -> f64 {
    unsafe { optional(filler) }.map_or(0.0, |filler| filler.0.confidence())
}

/// The untyped row that the person should look at next, or -1 once the column can be trusted or every row is typed. -1 if
/// `filler` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_question(filler: *const nsps_filler) -> i64 {
    unsafe { optional(filler) }.and_then(|filler| filler.0.question()).map_or(-1, |row| row as i64)
}

/// One of NSPS_STANDING_*: where the filler stands after the last learning. Treat one that you do not know as needing an
/// answer, which is also what a NULL `filler` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_standing(filler: *const nsps_filler) -> i32 {
    standing_of(unsafe { optional(filler) }.map_or(Standing::NeedsAnAnswer, |filler| filler.0.standing()))
}

pub(super) fn standing_of(standing: Standing) -> i32 {
    match standing {
        Standing::Trusted => NSPS_STANDING_TRUSTED,
        Standing::NeedsAnAnswer => NSPS_STANDING_NEEDS_AN_ANSWER,
        Standing::Beyond => NSPS_STANDING_BEYOND,
        Standing::OutOfTime => NSPS_STANDING_OUT_OF_TIME,
        Standing::PastABound => NSPS_STANDING_PAST_A_BOUND,
    }
}

/// The filler's standing in English, with what would help. It names the bound, if there is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_advice(
    filler: *const nsps_filler,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { produce(out, error, || Ok(shared(filler, "filler")?.0.advice().into())) }
}

/// The likeliest whole output for a row that begins with `prefix`, or NSPS_NO_OUTPUT. It needs no example, and changes
/// nothing. `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_complete(
    filler: *const nsps_filler,
    row: usize,
    prefix: nsps_str,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let filler = &shared(filler, "filler")?.0;
            let found = filler.complete(row, text(prefix, "the prefix", MAX_CELL_BYTES)?, flag(cancel))?;
            found.map(nsps_string::from).ok_or_else(nsps_error::no_output)
        })
    }
}

/// One of the different outputs that the learned rules give a row: at `index` 0 the shown rule's, and then the likeliest. None
/// is rejected. NSPS_NO_OUTPUT past the last. `share`, which may be NULL, is set to its share of the rules' probability.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_alternative(
    filler: *const nsps_filler,
    row: usize,
    index: usize,
    share: *mut f64,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let filler = &shared(filler, "filler")?.0;
            let (output, own_share) =
                filler.alternatives(row)?.into_iter().nth(index).ok_or_else(nsps_error::no_output)?;
            if !share.is_null() {
                write(share, "share", own_share)?;
            }
            Ok(output.into())
        })
    }
}

/// The rows whose outputs were typed, in the order in which they were.
/// Writes the first `capacity` of them, and sets `total` to the number that there are. `rows` may be NULL if `capacity` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_typed_rows(
    filler: *const nsps_filler,
    rows: *mut usize,
    capacity: usize,
    total: *mut usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_list((rows, "rows"), capacity, (total, "total"), error, || Ok(shared(filler, "filler")?.0.typed_rows()))
    }
}

/// The untyped rows whose outputs the last learning changed, in order. It reads every row.
/// Writes the first `capacity` of them, and sets `total` to the number that there are. `rows` may be NULL if `capacity` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_changed_rows(
    filler: *const nsps_filler,
    rows: *mut usize,
    capacity: usize,
    total: *mut usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_list((rows, "rows"), capacity, (total, "total"), error, || {
            Ok(shared(filler, "filler")?.0.changed_rows())
        })
    }
}

/// The typed rows that the rule does not reproduce, which may be slips.
/// Writes the first `capacity` of them, and sets `total` to the number that there are. `rows` may be NULL if `capacity` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_exceptions(
    filler: *const nsps_filler,
    rows: *mut usize,
    capacity: usize,
    total: *mut usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_list((rows, "rows"), capacity, (total, "total"), error, || {
            Ok(shared(filler, "filler")?.0.exceptions().iter().map(|exception| exception.example).collect())
        })
    }
}

/// What the rule would have written for a row that is one of its exceptions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_expected(
    filler: *const nsps_filler,
    row: usize,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let filler = &shared(filler, "filler")?.0;
            let found = filler.exceptions_among(|other| other == row).pop();
            Ok(found.ok_or_else(|| Error::invalid(format!("the row at index {row} is no exception")))?.expected.into())
        })
    }
}

/// Writes to `doubts` up to `capacity` untyped rows that are worth checking, the most doubtful first, and their number to
/// `count`. It reads every row. `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_doubts(
    filler: *const nsps_filler,
    cancel: *const nsps_cancel,
    doubts: *mut nsps_doubt,
    capacity: usize,
    count: *mut usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_list((doubts, "doubts"), capacity, (count, "count"), error, || {
            Ok(shared(filler, "filler")?.0.doubts(capacity, flag(cancel))?)
        })
    }
}

/// As nsps_program_origins, for a row of the table. What comes from other rows and tables has no origin, and nor has a typed
/// output that the rule does not give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_origins(
    filler: *const nsps_filler,
    row: usize,
    origins: *mut nsps_origin,
    capacity: usize,
    total: *mut usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_list((origins, "origins"), capacity, (total, "total"), error, || {
            shared(filler, "filler")?.0.origins(row)?.ok_or_else(nsps_error::no_output)
        })
    }
}

/// The program that gives the outputs, with the table's names. nsps_program_describe says what was learned. Without a rule,
/// it knows only the typed rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_program(
    filler: *const nsps_filler,
    out: *mut *mut nsps_program,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let filler = &shared(filler, "filler")?.0;
            Ok(nsps_program(filler.program()))
        })
    }
}
