//! Fillers: what a person tells one, and learning from that.

use super::base::{nsps_error, nsps_status, nsps_str, nsps_string};
use super::boundary::{array, exclusive, free, guard, optional, produce, shared, text};
use super::options::nsps_options;
use super::synthesizer::{flag, nsps_cancel};
use super::table::nsps_table;
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS, MAX_STATE_BYTES, MAX_TABLE_ROWS};
use crate::{Error, Filler};

/// One new column for a table, which a person fills by typing a few of its cells. Rows count from 0. A call that fails
/// leaves it as it was. The same calls in the same order give the same result, unless the time budget ends.
pub struct nsps_filler(pub(super) Filler);

/// Makes a filler for `table`, which it reads once. `options` may be NULL for the defaults.
///
/// Fails with NSPS_UNSUPPORTED unless the options have the guided strategy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_new(
    options: *const nsps_options,
    table: *const nsps_table,
    out: *mut *mut nsps_filler,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let options = optional(options).map(|options| options.0.clone()).unwrap_or_default();
            Ok(nsps_filler(Filler::new(&options, &shared(table, "table")?.0)?))
        })
    }
}

/// Adds a table that rules may look into, or replaces the one of this name, which must not be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_add_table(
    filler: *mut nsps_filler,
    name: nsps_str,
    other: *const nsps_table,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            Ok(filler.add_table(text(name, "the table's name", MAX_CELL_BYTES)?, &shared(other, "other")?.0)?)
        })
    }
}

/// Puts an edited table in the place of the filler's own, and keeps what was typed and rejected. `moves` has `count` entries,
/// one for each old row: its index in the new table, or -1 if it is gone. If `moves` is NULL, every row keeps its index, and
/// the call fails if a row that was told about is beyond the new table.
///
/// Until the next learning the confidence is 0, and the rule goes on filling if the columns have the same names in the same order.
/// What it reads of other rows is computed within the time budget. Otherwise there are no outputs, and nsps_filler_standing says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_replace_table(
    filler: *mut nsps_filler,
    table: *const nsps_table,
    moves: *const i64,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            let table = &shared(table, "table")?.0;
            if moves.is_null() {
                return Ok(filler.replace_table(table, None)?);
            }
            limits::check("the list of moves", count, MAX_TABLE_ROWS, "entries")?;
            let place = |&row: &i64| match row {
                -1 => Ok(None),
                _ => usize::try_from(row).map(Some).map_err(|_| Error::invalid(format!("a row moves to index {row}"))),
            };
            let moves = array(moves, count, "moves")?.iter().map(place).collect::<Result<Vec<_>, _>>()?;
            Ok(filler.replace_table(table, Some(&moves))?)
        })
    }
}

/// The person typed or confirmed this output. An empty one says that the row should be blank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_set_output(
    filler: *mut nsps_filler,
    row: usize,
    output: nsps_str,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            Ok(filler.set_output(row, text(output, "the output", MAX_CELL_BYTES)?)?)
        })
    }
}

/// The person says that this is not the row's output. From now on the row never shows it, and the next learning looks for
/// rules that give another. Fails with NSPS_INVALID_ARGUMENT for the output that is typed there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_reject(
    filler: *mut nsps_filler,
    row: usize,
    output: nsps_str,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            Ok(filler.reject(row, text(output, "the output", MAX_CELL_BYTES)?)?)
        })
    }
}

/// Takes back the row's typed output, or if it has none its latest rejection. After the latest edit is taken back, learning
/// gives what was shown before that edit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_clear_output(
    filler: *mut nsps_filler,
    row: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            Ok(filler.clear_output(row)?)
        })
    }
}

/// Lets rules read only these `count` columns, counted from 0. With none, they may read all again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_choose_columns(
    filler: *mut nsps_filler,
    columns: *const usize,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            limits::check("the choice", count, MAX_COLUMNS, "columns")?;
            Ok(filler.choose_columns(array(columns, count, "columns")?)?)
        })
    }
}

/// The header of the column that is being filled. An empty one is none. It counts from the next learning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_set_name(
    filler: *mut nsps_filler,
    name: nsps_str,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { guard(error, || Ok(exclusive(filler, "filler")?.0.set_name(text(name, "the name", MAX_CELL_BYTES)?)?)) }
}

/// Says whether rules may read other rows and other tables, as they may at first. With 0, the filler's program runs on
/// single rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_allow_context(
    filler: *mut nsps_filler,
    is_allowed: i32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            exclusive(filler, "filler")?.0.allow_context(is_allowed != 0);
            Ok(())
        })
    }
}

/// A flag that stops nsps_filler_add_table, nsps_filler_replace_table and nsps_filler_load, which compute what the rule reads of
/// other rows. It serves until another is given, or NULL, and may be freed meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_set_cancel(
    filler: *mut nsps_filler,
    cancel: *const nsps_cancel,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            exclusive(filler, "filler")?.0.set_cancel(flag(cancel));
            Ok(())
        })
    }
}

/// Learns from all that the filler has been told. Finding no rule is not a failure: the confidence is then 0. When the time
/// budget ends, the rules that were found by then are weighed. `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_learn(
    filler: *mut nsps_filler,
    cancel: *const nsps_cancel,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            Ok(filler.learn(flag(cancel))?)
        })
    }
}

/// What was typed, rejected and chosen, and the last learning's program, as a text that this and every later version can
/// load. The tables are not in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_save(
    filler: *const nsps_filler,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { produce(out, error, || Ok(shared(filler, "filler")?.0.save().into())) }
}

/// Takes a saved state in place of the filler's own. Add the other tables first. With the same tables, the outputs, the
/// confidence, the question, the alternatives and the doubts are as they were saved. With others, it is as after
/// nsps_filler_replace_table.
///
/// Fails with NSPS_INVALID_ARGUMENT and the cause, or with NSPS_UNSUPPORTED for a newer format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_load(
    filler: *mut nsps_filler,
    state: nsps_str,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let filler = &mut exclusive(filler, "filler")?.0;
            Ok(filler.load(text(state, "the saved state", MAX_STATE_BYTES)?)?)
        })
    }
}

/// Frees a filler. Its programs and batches go on working.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_free(filler: *mut nsps_filler) {
    unsafe { free(filler) }
}
