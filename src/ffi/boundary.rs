//! The panic guard, and the one place where raw pointers become references.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::base::*;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS};

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `body`, and turns a panic into an error without letting it print.
pub fn contain<T>(body: impl FnOnce() -> std::result::Result<T, nsps_error>) -> std::result::Result<T, nsps_error> {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        // Where Rust code shares this runtime, its own panics are reported as before.
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() {
                earlier(info);
            }
        }));
    });
    GUARDED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    GUARDED.set(false);
    outcome.unwrap_or_else(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Err(Error::new(ErrorKind::Internal, format!("internal error: {}", cause.unwrap_or("unknown cause"))).into())
    })
}

/// Runs the body of a call, and reports how it ended.
pub unsafe fn guard(
    error: *mut *mut nsps_error,
    body: impl FnOnce() -> std::result::Result<(), nsps_error>,
) -> nsps_status {
    let failure = contain(body).err();
    let status = failure.as_ref().map_or(NSPS_OK, |failure| failure.status);
    if !error.is_null() {
        unsafe { error.write(failure.map_or(std::ptr::null_mut(), handle)) };
    }
    status
}

/// As `guard`, for a call that makes a handle.
pub unsafe fn produce<T>(
    out: *mut *mut T,
    error: *mut *mut nsps_error,
    make: impl FnOnce() -> std::result::Result<T, nsps_error>,
) -> nsps_status {
    unsafe {
        guard(error, || {
            write(out, "out", std::ptr::null_mut())?;
            Ok(write(out, "out", handle(make()?))?)
        })
    }
}

pub fn handle<T>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

pub unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}

fn null(name: impl Display) -> Error {
    Error::invalid(format!("{name} is NULL"))
}

pub unsafe fn optional<'a, T>(pointer: *const T) -> Option<&'a T> {
    unsafe { pointer.as_ref() }
}

pub unsafe fn shared<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

pub unsafe fn exclusive<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// Writes to memory that need not be initialised.
pub unsafe fn write<T>(pointer: *mut T, name: &str, value: T) -> Result<()> {
    if pointer.is_null() {
        return Err(null(name));
    }
    unsafe { pointer.write(value) };
    Ok(())
}

/// The caller has bounded `count`.
pub unsafe fn array<'a, T>(pointer: *const T, count: usize, name: impl Display) -> Result<&'a [T]> {
    match count {
        0 => Ok(&[]),
        _ if pointer.is_null() => Err(null(name)),
        _ if !pointer.is_aligned() => Err(Error::invalid(format!("{name} is not aligned"))),
        _ => Ok(unsafe { std::slice::from_raw_parts(pointer, count) }),
    }
}

/// The length is checked before a byte is read.
pub unsafe fn text<'a>(text: nsps_str, name: impl Display + Copy, limit: usize) -> Result<&'a str> {
    limits::check(name, text.len, limit, "bytes")?;
    let bytes = unsafe { array(text.ptr.cast::<u8>(), text.len, name) }?;
    std::str::from_utf8(bytes)
        .map_err(|error| Error::invalid(format!("{name} is not valid UTF-8 at byte {}", error.valid_up_to())))
}

pub unsafe fn row<'a>(cells: *const nsps_str, count: usize) -> Result<Vec<&'a str>> {
    limits::check("the row", count, MAX_COLUMNS, "cells")?;
    let cells = unsafe { array(cells, count, "cells") }?.iter().zip(1..);
    cells.map(|(&cell, number)| unsafe { text(cell, format_args!("cell {number}"), MAX_CELL_BYTES) }).collect()
}

/// As `guard`, for a call that writes the first `capacity` of the items that it finds, and how many there are in all. Each
/// pointer comes with the name of its parameter.
pub unsafe fn produce_list<T, Found: Into<T>>(
    (items, items_name): (*mut T, &str),
    capacity: usize,
    (total, total_name): (*mut usize, &str),
    error: *mut *mut nsps_error,
    find: impl FnOnce() -> std::result::Result<Vec<Found>, nsps_error>,
) -> nsps_status {
    unsafe {
        guard(error, || {
            write(total, total_name, 0)?;
            if items.is_null() && capacity > 0 {
                return Err(null(items_name).into());
            }
            let found = find()?;
            let count = found.len();
            for (index, item) in found.into_iter().take(capacity).enumerate() {
                items.add(index).write(item.into());
            }
            Ok(write(total, total_name, count)?)
        })
    }
}
