//! The version, and the errors and strings that calls hand back.

use super::base::c_char;

use super::base::{NSPS_VERSION_NUMBER, nsps_error, nsps_str, nsps_string};
use super::boundary::{free, optional};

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
