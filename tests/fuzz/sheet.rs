//! The fuzz target for sequences of a sheet's C calls.

#![allow(unsafe_code)]

use std::ptr::{null, null_mut};

use crate::c_api::*;
use crate::filler_calls::text;

const INTERNAL_ERROR: i32 = 10;
const BY_A_RULE: i32 = 1;
const FORMATS: [&str; 8] = ["", "0.00", "0%", "00000", "d-mmm-yy", "[h]:mm", "@", "#,##0;(#,##0);\"-\""];

#[repr(C)]
struct RawCell {
    number: f64,
    texts: [Str; 3],
    row: u32,
    column: u32,
    kind: i32,
    author: i32,
}

#[repr(C)]
struct RawMark {
    texts: [Str; 2],
    area: [u32; 4],
    kind: i32,
}

unsafe extern "C" {
    fn nsps_sheet_new(options: Handle, is_1904: i32, out: Out, error: Out) -> i32;
    fn nsps_sheet_set_cells(
        this: Handle,
        grid: Str,
        area: *const [u32; 4],
        cells: *const RawCell,
        count: usize,
        error: Out,
    ) -> i32;
    fn nsps_sheet_set_marks(this: Handle, marks: *const RawMark, count: usize, error: Out) -> i32;
    fn nsps_sheet_set_least_confidence(this: Handle, confidence: f64, error: Out) -> i32;
    fn nsps_sheet_add_column(this: Handle, grid: Str, row: u32, column: u32, error: Out) -> i32;
    fn nsps_sheet_edit(this: Handle, cells: *const RawCell, count: usize, error: Out) -> i32;
    fn nsps_sheet_reject(this: Handle, row: u32, column: u32, error: Out) -> i32;
    fn nsps_sheet_choose_columns(this: Handle, column: u32, chosen: *const u32, count: usize, error: Out) -> i32;
    fn nsps_sheet_apply(this: Handle, column: u32, rule: Handle, like: *const RawCell, count: usize, error: Out)
    -> i32;
    fn nsps_sheet_undo(this: Handle, is_done: *mut i32, error: Out) -> i32;
    fn nsps_sheet_redo(this: Handle, is_done: *mut i32, error: Out) -> i32;
    fn nsps_sheet_learn(this: Handle, cancel: Handle, error: Out) -> i32;
    fn nsps_sheet_save(this: Handle, out: Out, error: Out) -> i32;
    fn nsps_sheet_load(this: Handle, state: Str, error: Out) -> i32;
    fn nsps_sheet_findings(this: Handle, out: Out, error: Out) -> i32;
    fn nsps_sheet_notes(this: Handle, column: u32, most: usize, cancel: Handle, out: Out, error: Out) -> i32;
    fn nsps_sheet_cells(this: Handle, area: *const [u32; 4], out: Out, error: Out) -> i32;
    fn nsps_sheet_changes(this: Handle, area: *const [u32; 4], out: Out, error: Out) -> i32;
    fn nsps_sheet_formulas(this: Handle, column: u32, flags: u32, cancel: Handle, out: Out, error: Out) -> i32;
    fn nsps_sheet_origins(this: Handle, row: u32, column: u32, cancel: Handle, out: Out, error: Out) -> i32;
    fn nsps_sheet_program(this: Handle, column: u32, out: Out, error: Out) -> i32;
    fn nsps_sheet_filler_row(this: Handle, column: u32, row: u32) -> i64;
    fn nsps_sheet_free(this: Handle);
    fn nsps_list_count(list: Handle) -> usize;
    fn nsps_list_cells(list: Handle) -> *const RawCell;
    fn nsps_list_free(list: Handle);
}

/// A line is a call. Its first byte says which, the next two are a row and a column, and the rest is what else it takes. No call
/// may end in an internal error, a failed one may change nothing, and a rule fills only rows of data.
pub fn sheet(data: &[u8]) {
    let (mut sheet, options) = (null_mut(), unsafe { nsps_options_new() });
    unsafe {
        nsps_options_set_timeout_ms(options, 60, null_mut());
        assert_eq!(nsps_sheet_new(options, (data.len() % 2) as i32, &mut sheet, null_mut()), 0);
        nsps_options_free(options);
    }
    for line in data.split(|&byte| byte == b'\n').take(32) {
        let [which, row, column, rest @ ..] = line else { continue };
        let (before, mut error) = (saved(sheet), null_mut());
        unsafe {
            let status = call(sheet, *which, (place(*row), place(*column)), rest, &mut error);
            let message = std::ffi::CStr::from_ptr(nsps_error_message(error));
            assert!(status != INTERNAL_ERROR && (status == 0) == message.is_empty(), "status {status}: {message:?}");
            assert!(status == 0 || saved(sheet) == before, "a failed call changed the sheet: {message:?}");
            nsps_error_free(error);
        }
    }
    unsafe { nsps_sheet_free(sheet) }
}

fn saved(sheet: Handle) -> Vec<u8> {
    text(|out| unsafe { nsps_sheet_save(sheet, out, null_mut()) })
}

/// A digit is itself, and a few other bytes are at the limits.
fn place(byte: u8) -> u32 {
    match byte {
        b'x' => 16_383,
        b'y' => (1 << 24) - 1,
        b'z' => u32::MAX,
        _ => u32::from(byte.wrapping_sub(b'0')),
    }
}

/// Rows end at `;` and cells at `|`. A number may have `@` and the digit of a format, `#` begins an error, `?` a kind's digit, and
/// `=` a formula.
fn cells((top, left): (u32, u32), rows: &[u8]) -> Vec<RawCell> {
    let cell = |row: u32, column: u32, text: &[u8]| {
        let (formula, text) = text.split_at(usize::from(text.starts_with(b"=")));
        let (digits, format) = match text {
            [digits @ .., b'@', format] => (digits, FORMATS[usize::from(*format) % FORMATS.len()]),
            _ => (text, ""),
        };
        let number = std::str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
        let kind = match text {
            [] => 0,
            [b'?', kind, ..] => place(*kind) as i32,
            [b'#', ..] => 5,
            _ => 1 + i32::from(number.is_some()),
        };
        let texts = [text, format.as_bytes(), formula].map(Str::of);
        RawCell { number: number.unwrap_or(1.0), texts, row, column, kind, author: 0 }
    };
    let mut cells = Vec::new();
    for (row, line) in (0..).zip(rows.split(|&byte| byte == b';')) {
        let texts = (0..).zip(line.split(|&byte| byte == b'|'));
        cells.extend(texts.map(|(column, text)| cell(top.wrapping_add(row), left.wrapping_add(column), text)));
    }
    cells
}

unsafe fn call(sheet: Handle, which: u8, (row, column): (u32, u32), rest: &[u8], error: Out) -> i32 {
    let (grid, cells) = (Str::of(if which == b'G' { b"Other" } else { b"Main" }), cells((row, column), rest));
    let mark = |&[kind, top, left, bottom, right]: &[u8; 5]| RawMark {
        texts: [grid, Str::of(&rest[..usize::from(kind % 2)])],
        area: [top, left, bottom, right].map(place),
        kind: place(kind) as i32,
    };
    let marks: Vec<RawMark> = rest.as_chunks().0.iter().map(mark).collect();
    unsafe {
        match which {
            b'g' | b'G' => {
                let area = [row, column, u32::MAX, u32::MAX];
                nsps_sheet_set_cells(sheet, grid, &area, cells.as_ptr(), cells.len(), error)
            }
            b'm' => nsps_sheet_set_marks(sheet, marks.as_ptr(), marks.len(), error),
            b'k' => nsps_sheet_set_least_confidence(sheet, f64::from(row) / 9.0, error),
            b'a' => nsps_sheet_add_column(sheet, grid, row, column, error),
            b'e' => nsps_sheet_edit(sheet, cells.as_ptr(), cells.len(), error),
            b'r' => nsps_sheet_reject(sheet, row, column, error),
            b'c' => nsps_sheet_choose_columns(sheet, column, &row, usize::from(rest.is_empty()), error),
            b'u' => nsps_sheet_undo(sheet, &mut 0, error),
            b'U' => nsps_sheet_redo(sheet, &mut 0, error),
            b'l' => nsps_sheet_learn(sheet, null_mut(), error),
            b'p' => {
                // The rule of the column that stands in the row's place.
                let mut program = null_mut();
                nsps_sheet_program(sheet, row, &mut program, null_mut());
                let status = nsps_sheet_apply(sheet, column, program, cells.as_ptr(), rest.len().min(1), error);
                nsps_program_free(program);
                status
            }
            b's' => {
                // The state, with a stretch of it overwritten.
                let mut state = saved(sheet);
                let start = state.len() * (10 * row.min(9) + column.min(9)) as usize / 100;
                state.iter_mut().skip(start).zip(rest).for_each(|(byte, new)| *byte = *new);
                nsps_sheet_load(sheet, Str::of(&state), error)
            }
            _ => ask(sheet, which, (row, column), error),
        }
    }
}

/// The calls that give a list.
unsafe fn ask(sheet: Handle, which: u8, (row, column): (u32, u32), error: Out) -> i32 {
    let mut list = null_mut();
    unsafe {
        let status = match which {
            b't' => nsps_sheet_findings(sheet, &mut list, error),
            b'n' => nsps_sheet_notes(sheet, column, row as usize, null_mut(), &mut list, error),
            b'f' => nsps_sheet_formulas(sheet, column, row, null_mut(), &mut list, error),
            b'o' => nsps_sheet_origins(sheet, row, column, null_mut(), &mut list, error),
            b'v' => nsps_sheet_cells(sheet, &[0, 0, row, column], &mut list, error),
            _ => nsps_sheet_changes(sheet, null(), &mut list, error),
        };
        let cells = nsps_list_cells(list);
        for cell in (0..nsps_list_count(list)).filter(|_| !cells.is_null()).map(|index| &*cells.add(index)) {
            assert!(cell.number.is_finite());
            assert!(cell.author != BY_A_RULE || nsps_sheet_filler_row(sheet, cell.column, cell.row) >= 0);
        }
        nsps_list_free(list);
        status
    }
}
