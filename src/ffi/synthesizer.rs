//! Synthesizers and cancellation.

use super::base::{nsps_error, nsps_status, nsps_str, nsps_string};
use super::boundary::{exclusive, free, guard, handle, optional, produce, row, shared, text};
use super::options::nsps_options;
use super::program::nsps_program;
use crate::limits::MAX_CELL_BYTES;
use crate::{Cancel, Synthesizer};

/// The examples and the other rows of one column. All its rows have the same number of cells, at least one.
pub struct nsps_synthesizer(pub(super) Synthesizer);

/// A flag that stops a call from another thread.
pub struct nsps_cancel(Cancel);

pub(super) unsafe fn flag<'a>(cancel: *const nsps_cancel) -> Option<&'a Cancel> {
    unsafe { optional(cancel) }.map(|cancel| &cancel.0)
}

/// Makes an empty synthesizer with a copy of `options`, which may be NULL for the defaults.
///
/// Fails with NSPS_UNSUPPORTED if the model cannot serve the strategy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_new(
    options: *const nsps_options,
    out: *mut *mut nsps_synthesizer,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let options = optional(options).map(|options| options.0.clone()).unwrap_or_default();
            Ok(nsps_synthesizer(Synthesizer::with_options(&options)?))
        })
    }
}

/// Adds a row of `count` cells, with the output that it should give.
///
/// Fails with NSPS_INVALID_ARGUMENT if earlier rows have another width, or with NSPS_LIMIT_EXCEEDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_add_example(
    synthesizer: *mut nsps_synthesizer,
    cells: *const nsps_str,
    count: usize,
    output: nsps_str,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let synthesizer = &mut exclusive(synthesizer, "synthesizer")?.0;
            Ok(synthesizer.add_example(&row(cells, count)?, text(output, "the output", MAX_CELL_BYTES)?)?)
        })
    }
}

/// Puts another example in the place of the one at `index`, counted from 0. Fails as adding one does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_replace_example(
    synthesizer: *mut nsps_synthesizer,
    index: usize,
    cells: *const nsps_str,
    count: usize,
    output: nsps_str,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let synthesizer = &mut exclusive(synthesizer, "synthesizer")?.0;
            Ok(synthesizer.replace_example(index, &row(cells, count)?, text(output, "the output", MAX_CELL_BYTES)?)?)
        })
    }
}

/// Removes the example at `index`, counted from 0. Later ones move down by one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_remove_example(
    synthesizer: *mut nsps_synthesizer,
    index: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { guard(error, || Ok(exclusive(synthesizer, "synthesizer")?.0.remove_example(index)?)) }
}

/// The number of examples. 0 if `synthesizer` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_example_count(synthesizer: *const nsps_synthesizer) -> usize {
    unsafe { optional(synthesizer) }.map_or(0, |synthesizer| synthesizer.0.example_count())
}

/// Adds a row whose output is not known. Such rows are the best evidence of what a person means: add the whole
/// column. Fails as adding an example does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_add_input(
    synthesizer: *mut nsps_synthesizer,
    cells: *const nsps_str,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { guard(error, || Ok(exclusive(synthesizer, "synthesizer")?.0.add_input(&row(cells, count)?)?)) }
}

/// Finds the likeliest program that reproduces every example. `cancel` may be NULL. The same rows give the same
/// program, unless the time budget ended the search.
///
/// Fails with NSPS_NO_PROGRAM (also for examples that contradict each other), NSPS_TIMEOUT, NSPS_CANCELLED, or
/// NSPS_INVALID_ARGUMENT if there are no examples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesize(
    synthesizer: *mut nsps_synthesizer,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_program,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { produce(out, error, || Ok(nsps_program(shared(synthesizer, "synthesizer")?.0.synthesize(flag(cancel))?))) }
}

/// A spreadsheet formula, with its "=", as a person types it in English Excel. `references` name the text cells of one
/// row, such as "A1". On every example and input row it gives the program's text, or "" where the program has no output.
/// NSPS_UNSUPPORTED, with the cause, if there is none. `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_formula(
    synthesizer: *const nsps_synthesizer,
    program: *const nsps_program,
    references: *const nsps_str,
    count: usize,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let (synthesizer, program) = (&shared(synthesizer, "synthesizer")?.0, &shared(program, "program")?.0);
            Ok(synthesizer.formula(program, &row(references, count)?, flag(cancel))?.into())
        })
    }
}

/// Frees a synthesizer. Its programs and rankings go on working.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_free(synthesizer: *mut nsps_synthesizer) {
    unsafe { free(synthesizer) }
}

/// Makes a flag that is not set. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nsps_cancel_new() -> *mut nsps_cancel {
    handle(nsps_cancel(Cancel::new()))
}

/// Sets the flag, from any thread and for good: calls that were or will be given it return NSPS_CANCELLED.
/// Does nothing if `cancel` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_cancel_request(cancel: *const nsps_cancel) {
    if let Some(cancel) = unsafe { flag(cancel) } {
        cancel.cancel();
    }
}

/// Frees a flag, once no call is using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_cancel_free(cancel: *mut nsps_cancel) {
    unsafe { free(cancel) }
}
