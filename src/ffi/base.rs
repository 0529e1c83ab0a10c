//! Statuses, errors, strings and the version.

use std::ffi::CString;

use libc::c_char;

use super::boundary::{free, optional, status_of};
use crate::Error;

/// The major version of this header.
pub const NSPS_VERSION_MAJOR: u32 = 0;
/// The minor version of this header.
pub const NSPS_VERSION_MINOR: u32 = 1;
/// The patch version of this header.
pub const NSPS_VERSION_PATCH: u32 = 0;
/// The version of this header as one number, to compare with nsps_version_number().
pub const NSPS_VERSION_NUMBER: u32 = NSPS_VERSION_MAJOR * 1000000 + NSPS_VERSION_MINOR * 1000 + NSPS_VERSION_PATCH;

/// How a call ended. Later versions may add statuses: treat one that you do not know as a failure.
pub type nsps_status = i32;

/// Success.
pub const NSPS_OK: nsps_status = 0;
/// No program fits every example, and more time would not help. nsps_error_example says which is in the way.
pub const NSPS_NO_PROGRAM: nsps_status = 1;
/// The program cannot handle this row.
pub const NSPS_NO_OUTPUT: nsps_status = 2;
/// The time budget ended before any program was found. More time could help.
pub const NSPS_TIMEOUT: nsps_status = 3;
/// The call was cancelled.
pub const NSPS_CANCELLED: nsps_status = 4;
/// An argument is NULL, malformed or out of range.
pub const NSPS_INVALID_ARGUMENT: nsps_status = 5;
/// An input or a result is larger than a documented limit.
pub const NSPS_LIMIT_EXCEEDED: nsps_status = 6;
/// A weights file is damaged or is not a model.
pub const NSPS_BAD_MODEL: nsps_status = 7;
/// This build, machine or model cannot serve the request, or a saved format is newer than this library.
pub const NSPS_UNSUPPORTED: nsps_status = 8;
/// A file could not be read.
pub const NSPS_IO_ERROR: nsps_status = 9;
/// A fault in the library itself. The host is unharmed.
pub const NSPS_INTERNAL_ERROR: nsps_status = 10;

/// Borrowed UTF-8 text of `len` bytes. `{NULL, 0}` is empty.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct nsps_str {
    pub ptr: *const c_char,
    pub len: usize,
}

/// Why a call failed.
pub struct nsps_error {
    pub(super) status: nsps_status,
    message: CString,
    example: Option<usize>,
}

impl nsps_error {
    pub(super) fn no_output() -> Self {
        Self { status: NSPS_NO_OUTPUT, message: c"the program has no output for this row".into(), example: None }
    }
}

impl From<Error> for nsps_error {
    fn from(error: Error) -> Self {
        let message = CString::new(error.to_string().replace('\0', "\\0")).unwrap_or_default();
        Self { status: status_of(error.kind()), message, example: error.example() }
    }
}

/// Text that the library made.
pub struct nsps_string(String);

impl From<String> for nsps_string {
    fn from(text: String) -> Self {
        Self(text + "\0")
    }
}

/// The version of the library, such as "0.1.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn nsps_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The version of the library, in the form of NSPS_VERSION_NUMBER.
#[unsafe(no_mangle)]
pub extern "C" fn nsps_version_number() -> u32 {
    NSPS_VERSION_NUMBER
}

/// The cause, in English and NUL-terminated. It counts examples and cells from 1. Valid until `error` is freed.
/// "" if `error` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_error_message(error: *const nsps_error) -> *const c_char {
    unsafe { optional(error) }.map_or(c"".as_ptr(), |error| error.message.as_ptr())
}

/// The index, from 0, of the example that is in the way. -1 if none is, or if `error` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_error_example(error: *const nsps_error) -> i32 {
    unsafe { optional(error) }.and_then(|error| error.example).map_or(-1, |index| index as i32)
}

/// Frees an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_error_free(error: *mut nsps_error) {
    unsafe { free(error) }
}

/// The text, which is also NUL-terminated. Valid until `string` is freed. Empty if `string` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_string_view(string: *const nsps_string) -> nsps_str {
    let text = unsafe { optional(string) }.map_or("\0", |string| &string.0);
    nsps_str { ptr: text.as_ptr().cast(), len: text.len() - 1 }
}

/// Frees a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_string_free(string: *mut nsps_string) {
    unsafe { free(string) }
}
