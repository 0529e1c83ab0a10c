//! The fuzz target for sequences of a filler's C calls.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::ptr::{null, null_mut};

use crate::c_api::*;

const NO_OUTPUT: i32 = 2;
const INTERNAL_ERROR: i32 = 10;

/// A line is a call. Its first byte says which, its second is a row or a width, and the rest is texts with tabs between
/// them. No call may end in an internal error, a failed one may change nothing, and a typed row shows what was typed.
pub fn filler(data: &[u8]) {
    let mut host = Host { table: null_mut(), filler: null_mut(), typed: BTreeMap::new() };
    for line in data.split(|&byte| byte == b'\n').take(32) {
        let [call, digit, rest @ ..] = line else { continue };
        let before = host.saved();
        let mut error = null_mut();
        unsafe {
            let status = host.call(*call, usize::from(digit.wrapping_sub(b'0')), rest, &mut error);
            let message = std::ffi::CStr::from_ptr(nsps_error_message(error));
            assert!(status != INTERNAL_ERROR && (status == 0) == message.is_empty(), "status {status}: {message:?}");
            assert!(status == 0 || host.saved() == before, "a failed call changed the filler: {message:?}");
            nsps_error_free(error);
            assert!((0.0..=1.0).contains(&nsps_filler_confidence(host.filler)));
            assert!(nsps_filler_question(host.filler) < nsps_filler_rows(host.filler) as i64);
        }
        for (&row, &typed) in &host.typed {
            assert_eq!(text(|out| unsafe { nsps_filler_output(host.filler, row, out, null_mut()) }), typed);
        }
    }
    unsafe {
        nsps_table_free(host.table);
        nsps_filler_free(host.filler);
    }
}

/// What a call gives, which is empty if it fails.
pub fn text(call: impl FnOnce(*mut Handle) -> i32) -> Vec<u8> {
    let mut made = null_mut();
    if call(&mut made) != 0 {
        return Vec::new();
    }
    unsafe {
        let Str(bytes, length) = nsps_string_view(made);
        let text = std::slice::from_raw_parts(bytes, length).to_vec();
        nsps_string_free(made);
        text
    }
}

struct Host<'a> {
    /// The latest that was made.
    table: Handle,
    filler: Handle,
    typed: BTreeMap<usize, &'a [u8]>,
}

impl<'a> Host<'a> {
    fn saved(&self) -> Vec<u8> {
        text(|out| unsafe { nsps_filler_save(self.filler, out, null_mut()) })
    }

    unsafe fn call(&mut self, call: u8, at: usize, rest: &'a [u8], error: *mut Handle) -> i32 {
        let (filler, given) = (self.filler, Str::of(rest));
        let texts: Vec<Str> = rest.split(|&byte| byte == b'\t').map(Str::of).collect();
        let mut made = null_mut();
        let status = unsafe {
            match call {
                b't' => {
                    let width = at.min(texts.len());
                    let rows = (texts.len() - width) / width.max(1);
                    nsps_table_free(self.table);
                    nsps_table_new(texts.as_ptr(), width, texts[width..].as_ptr(), rows, &mut self.table, error)
                }
                b'n' => {
                    let options = nsps_options_new();
                    nsps_options_set_timeout_ms(options, 20 * at.min(9) as u32, null_mut());
                    let status = nsps_filler_new(options, self.table, &mut made, error);
                    nsps_options_free(options);
                    status
                }
                b'a' => nsps_filler_add_table(filler, given, self.table, error),
                b'm' => {
                    let moves: Vec<i64> = rest.iter().map(|&digit| i64::from(digit) - i64::from(b'0')).collect();
                    let first = if moves.is_empty() { null() } else { moves.as_ptr() };
                    nsps_filler_replace_table(filler, self.table, first, moves.len(), error)
                }
                b'e' => nsps_filler_set_output(filler, at, given, error),
                b'r' => nsps_filler_reject(filler, at, given, error),
                b'x' => nsps_filler_clear_output(filler, at, error),
                b'c' => nsps_filler_choose_columns(filler, &at, usize::from(rest.is_empty()), error),
                b'l' => nsps_filler_learn(filler, null_mut(), error),
                b's' => {
                    // The state, with a stretch of it overwritten.
                    let mut state = self.saved();
                    let start = state.len() * at.min(10) / 10;
                    state.iter_mut().skip(start).zip(rest).for_each(|(byte, new)| *byte = *new);
                    nsps_filler_load(filler, Str::of(&state), error)
                }
                _ => self.ask(call, at, given, &texts, error),
            }
        };
        match (call, status) {
            (b'n', 0) => {
                unsafe { nsps_filler_free(std::mem::replace(&mut self.filler, made)) };
                self.typed.clear();
            }
            (b'm' | b's', 0) => self.typed.clear(),
            (b'e', 0) => drop(self.typed.insert(at, rest)),
            (b'x', 0) => drop(self.typed.remove(&at)),
            (b'r', 0) => {
                let shown = text(|out| unsafe { nsps_filler_output(filler, at, out, null_mut()) });
                assert!(shown != rest || rest.is_empty());
            }
            _ => {}
        }
        status
    }

    /// The calls that change nothing.
    unsafe fn ask(&self, call: u8, at: usize, given: Str, texts: &[Str], error: *mut Handle) -> i32 {
        let (filler, mut made, mut count) = (self.filler, null_mut(), 0);
        unsafe {
            let status = match call {
                b'h' => nsps_filler_complete(filler, at, given, null_mut(), &mut made, error),
                b'v' => nsps_filler_alternative(filler, at, texts.len() - 1, null_mut(), &mut made, error),
                b'f' => nsps_filler_formula(
                    filler,
                    texts.as_ptr(),
                    texts.len() / 3,
                    at as u32,
                    null_mut(),
                    &mut 0,
                    &mut made,
                    error,
                ),
                b'd' => nsps_filler_doubts(filler, null_mut(), [[0; 3]; 4].as_mut_ptr(), 4, &mut count, error),
                b'o' => nsps_filler_origins(filler, at, [[0; 5]; 2].as_mut_ptr(), 2, &mut count, error),
                b'g' => nsps_filler_changed_rows(filler, [0; 2].as_mut_ptr(), 2, &mut count, error),
                b'w' => nsps_filler_expected(filler, at, &mut made, error),
                b'p' => self.check_program(error),
                _ => nsps_filler_output(filler, at, &mut made, error),
            };
            assert!(status != NO_OUTPUT || made.is_null());
            nsps_string_free(made);
            status
        }
    }

    /// Its text opens again.
    unsafe fn check_program(&self, error: *mut Handle) -> i32 {
        let mut program = null_mut();
        unsafe {
            let status = nsps_filler_program(self.filler, &mut program, error);
            if status == 0 {
                let saved = text(|out| nsps_program_to_text(program, out, null_mut()));
                String::from_utf8(saved).unwrap().parse::<nsps::Program>().unwrap().describe();
            }
            nsps_program_free(program);
            status
        }
    }
}
