//! Statuses, errors, strings and the version.

use std::ffi::CString;

#[cfg(target_family = "wasm")]
pub(super) use std::ffi::c_char;

#[cfg(not(target_family = "wasm"))]
pub(super) use libc::c_char;

use crate::error::{Error, ErrorKind};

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
/// The search found no program that fits every example. If one of its bounds ended it, the message names the bound.
/// nsps_error_example says which example is in the way.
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

impl nsps_str {
    /// An empty one points at a real byte, since Go's collector refuses the address that Rust gives it.
    pub(super) fn lent(text: &str) -> Self {
        Self { ptr: if text.is_empty() { c"".as_ptr() } else { text.as_ptr().cast() }, len: text.len() }
    }
}

/// Why a call failed.
pub struct nsps_error {
    pub(super) status: nsps_status,
    pub(super) message: CString,
    pub(super) example: Option<usize>,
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
pub struct nsps_string(pub(super) String);

impl From<String> for nsps_string {
    fn from(text: String) -> Self {
        Self(text + "\0")
    }
}

pub fn status_of(kind: ErrorKind) -> nsps_status {
    match kind {
        ErrorKind::NoProgram => NSPS_NO_PROGRAM,
        ErrorKind::Timeout => NSPS_TIMEOUT,
        ErrorKind::Cancelled => NSPS_CANCELLED,
        ErrorKind::InvalidArgument => NSPS_INVALID_ARGUMENT,
        ErrorKind::LimitExceeded => NSPS_LIMIT_EXCEEDED,
        ErrorKind::BadModel => NSPS_BAD_MODEL,
        ErrorKind::Unsupported => NSPS_UNSUPPORTED,
        ErrorKind::Io => NSPS_IO_ERROR,
        ErrorKind::Internal => NSPS_INTERNAL_ERROR,
    }
}
