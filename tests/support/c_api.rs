//! The C calls that tests, fuzz targets and benchmarks use from Rust, declared as a C client sees them.

#![allow(dead_code, unsafe_code)]

use std::ffi::{c_char, c_void};
use std::ptr::{null, null_mut};

pub type Handle = *mut c_void;
pub type Out = *mut Handle;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Str(pub *const u8, pub usize);

impl Str {
    pub fn of(bytes: &[u8]) -> Self {
        Self(bytes.as_ptr(), bytes.len())
    }
}

#[repr(C)]
pub struct Column {
    pub offsets: *const i32,
    pub bytes: *const u8,
    pub bytes_len: usize,
    pub validity: *const u8,
}

unsafe extern "C" {
    pub fn nsps_error_message(error: Handle) -> *const c_char;
    pub fn nsps_error_free(error: Handle);
    pub fn nsps_string_view(string: Handle) -> Str;
    pub fn nsps_string_free(string: Handle);
    pub fn nsps_options_new() -> Handle;
    pub fn nsps_options_set_strategy(options: Handle, strategy: i32, error: Out) -> i32;
    pub fn nsps_options_set_timeout_ms(options: Handle, milliseconds: u32, error: Out) -> i32;
    pub fn nsps_options_free(options: Handle);
    pub fn nsps_synthesizer_new(options: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_synthesizer_add_example(this: Handle, cells: *const Str, count: usize, output: Str, error: Out) -> i32;
    pub fn nsps_synthesizer_replace_example(
        this: Handle,
        index: usize,
        cells: *const Str,
        count: usize,
        output: Str,
        error: Out,
    ) -> i32;
    pub fn nsps_synthesizer_remove_example(this: Handle, index: usize, error: Out) -> i32;
    pub fn nsps_synthesizer_add_input(this: Handle, cells: *const Str, count: usize, error: Out) -> i32;
    pub fn nsps_synthesizer_rank(this: Handle, most: usize, cancel: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_synthesizer_doubts(
        this: Handle,
        ranking: Handle,
        cancel: Handle,
        doubts: *mut [u64; 3],
        capacity: usize,
        count: *mut usize,
        error: Out,
    ) -> i32;
    pub fn nsps_synthesize(this: Handle, cancel: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_synthesizer_free(this: Handle);
    pub fn nsps_synthesizer_formula(
        this: Handle,
        program: Handle,
        references: *const Str,
        count: usize,
        cancel: Handle,
        out: Out,
        error: Out,
    ) -> i32;
    pub fn nsps_ranking_confidence(ranking: Handle) -> f64;
    pub fn nsps_ranking_exceptions(ranking: Handle, examples: *mut usize, capacity: usize) -> usize;
    pub fn nsps_ranking_free(ranking: Handle);
    pub fn nsps_program_run(this: Handle, cells: *const Str, count: usize, out: Out, error: Out) -> i32;
    pub fn nsps_program_run_batch(
        this: Handle,
        columns: *const Column,
        count: usize,
        rows: usize,
        out: Out,
        error: Out,
    ) -> i32;
    pub fn nsps_program_describe(this: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_program_to_text(this: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_program_from_text(text: Str, out: Out, error: Out) -> i32;
    pub fn nsps_program_free(this: Handle);
    pub fn nsps_batch_column(batch: Handle) -> Column;
    pub fn nsps_batch_free(batch: Handle);
    pub fn nsps_table_new(
        names: *const Str,
        columns: usize,
        cells: *const Str,
        rows: usize,
        out: Out,
        error: Out,
    ) -> i32;
    pub fn nsps_table_free(table: Handle);
    pub fn nsps_filler_new(options: Handle, table: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_filler_add_table(this: Handle, name: Str, other: Handle, error: Out) -> i32;
    pub fn nsps_filler_replace_table(this: Handle, table: Handle, moves: *const i64, count: usize, error: Out) -> i32;
    pub fn nsps_filler_set_output(this: Handle, row: usize, output: Str, error: Out) -> i32;
    pub fn nsps_filler_reject(this: Handle, row: usize, output: Str, error: Out) -> i32;
    pub fn nsps_filler_clear_output(this: Handle, row: usize, error: Out) -> i32;
    pub fn nsps_filler_choose_columns(this: Handle, columns: *const usize, count: usize, error: Out) -> i32;
    pub fn nsps_filler_learn(this: Handle, cancel: Handle, error: Out) -> i32;
    pub fn nsps_filler_save(this: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_filler_load(this: Handle, state: Str, error: Out) -> i32;
    pub fn nsps_filler_rows(this: Handle) -> usize;
    pub fn nsps_filler_confidence(this: Handle) -> f64;
    pub fn nsps_filler_question(this: Handle) -> i64;
    pub fn nsps_filler_output(this: Handle, row: usize, out: Out, error: Out) -> i32;
    pub fn nsps_filler_expected(this: Handle, row: usize, out: Out, error: Out) -> i32;
    pub fn nsps_filler_complete(this: Handle, row: usize, prefix: Str, cancel: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_filler_alternative(
        this: Handle,
        row: usize,
        index: usize,
        share: *mut f64,
        out: Out,
        error: Out,
    ) -> i32;
    pub fn nsps_filler_formula(
        this: Handle,
        places: *const Str,
        count: usize,
        flags: u32,
        cancel: Handle,
        is_array: *mut i32,
        out: Out,
        error: Out,
    ) -> i32;
    pub fn nsps_filler_changed_rows(this: Handle, rows: *mut usize, room: usize, total: *mut usize, error: Out) -> i32;
    pub fn nsps_filler_doubts(
        this: Handle,
        cancel: Handle,
        doubts: *mut [u64; 3],
        room: usize,
        count: *mut usize,
        error: Out,
    ) -> i32;
    pub fn nsps_filler_origins(
        this: Handle,
        row: usize,
        origins: *mut [usize; 5],
        room: usize,
        total: *mut usize,
        error: Out,
    ) -> i32;
    pub fn nsps_filler_program(this: Handle, out: Out, error: Out) -> i32;
    pub fn nsps_filler_free(this: Handle);
}

/// A column in Arrow's layout.
pub struct Strings {
    offsets: Vec<i32>,
    bytes: String,
}

impl Strings {
    pub fn new(cells: &[String]) -> Self {
        let ends = cells.iter().scan(0, |end, cell| {
            *end += cell.len() as i32;
            Some(*end)
        });
        Self { offsets: std::iter::once(0).chain(ends).collect(), bytes: cells.concat() }
    }
}

/// A program behind the C API.
pub struct CProgram(pub Handle);

// SAFETY: the header lets many threads use a program at once.
unsafe impl Sync for CProgram {}
unsafe impl Send for CProgram {}

impl CProgram {
    pub fn new(program: &nsps::Program) -> Self {
        let (text, mut handle) = (program.to_string(), null_mut());
        assert_eq!(unsafe { nsps_program_from_text(Str::of(text.as_bytes()), &mut handle, null_mut()) }, 0);
        Self(handle)
    }

    /// Runs some rows in one batch call, and returns the bytes of output.
    pub fn run(&self, strings: &Strings, rows: std::ops::Range<usize>) -> usize {
        let offsets = strings.offsets[rows.start..=rows.end].as_ptr();
        let column =
            Column { offsets, bytes: strings.bytes.as_ptr(), bytes_len: strings.bytes.len(), validity: null() };
        let mut batch = null_mut();
        unsafe {
            assert_eq!(nsps_program_run_batch(self.0, &column, 1, rows.len(), &mut batch, null_mut()), 0);
            let written = nsps_batch_column(batch).bytes_len;
            nsps_batch_free(batch);
            written
        }
    }
}

impl Drop for CProgram {
    fn drop(&mut self) {
        unsafe { nsps_program_free(self.0) }
    }
}
