//! Arrays of the Arrow C Data Interface, made as a C client makes them, for the fuzzer and the benchmarks.

#![allow(dead_code, unsafe_code)]

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use crate::c_api::Handle;

#[repr(C)]
pub struct Schema {
    format: *const c_char,
    name: *const c_char,
    metadata: *const c_char,
    flags: i64,
    n_children: i64,
    children: *const *const Schema,
    dictionary: *const Schema,
    release: Option<unsafe extern "C" fn(*mut Schema)>,
    private_data: *mut c_void,
}

#[repr(C)]
pub struct Array {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *const *const c_void,
    children: *const *const Array,
    dictionary: *const Array,
    release: Option<unsafe extern "C" fn(*mut Array)>,
    private_data: *mut c_void,
}

unsafe extern "C" {
    fn nsps_program_run_arrow(
        program: Handle,
        schema: *const Schema,
        array: *const Array,
        out_schema: *mut Schema,
        out_array: *mut Array,
        error: *mut Handle,
    ) -> i32;
    fn nsps_synthesizer_add_arrow(this: Handle, schema: *const Schema, array: *const Array, error: *mut Handle) -> i32;
}

unsafe extern "C" fn keep<T>(_: *mut T) {}

/// A column or a table, with everything that it points to.
pub struct Data {
    schema: Box<Schema>,
    array: Box<Array>,
    /// In words, so that each is aligned for any type.
    buffers: Vec<Vec<u64>>,
    pointers: Vec<*const c_void>,
    inner: Vec<Data>,
    children: (Vec<*const Schema>, Vec<*const Array>),
}

fn aligned(bytes: &[u8]) -> Vec<u64> {
    let word = |chunk: &[u8]| u64::from_ne_bytes(std::array::from_fn(|at| chunk.get(at).copied().unwrap_or(0)));
    bytes.chunks(8).map(word).chain([0]).collect()
}

impl Data {
    /// The first buffer is the validity, and may be empty. `inner` is a struct's fields, or else a dictionary's values.
    pub fn new(format: &'static CStr, offset: usize, rows: usize, buffers: &[&[u8]], inner: Vec<Data>) -> Self {
        let has_nulls = buffers.first().is_some_and(|validity| !validity.is_empty());
        let buffers: Vec<Vec<u64>> = buffers.iter().map(|bytes| aligned(bytes)).collect();
        let pointers: Vec<*const c_void> = buffers.iter().map(|words| words.as_ptr().cast()).collect();
        let (fields, values) = if format == c"+s" { (&inner[..], None) } else { (&[][..], inner.first()) };
        let children: (Vec<_>, Vec<_>) =
            fields.iter().map(|field| (&raw const *field.schema, &raw const *field.array)).unzip();
        let schema = Box::new(Schema {
            format: format.as_ptr(),
            name: null(),
            metadata: null(),
            flags: 0,
            n_children: fields.len() as i64,
            children: children.0.as_ptr(),
            dictionary: values.map_or(null(), |values| &raw const *values.schema),
            release: Some(keep),
            private_data: null_mut(),
        });
        let array = Box::new(Array {
            length: rows as i64,
            null_count: -i64::from(has_nulls),
            offset: offset as i64,
            n_buffers: pointers.len() as i64,
            n_children: fields.len() as i64,
            buffers: pointers.as_ptr(),
            children: children.1.as_ptr(),
            dictionary: values.map_or(null(), |values| &raw const *values.array),
            release: Some(keep),
            private_data: null_mut(),
        });
        Self { schema, array, buffers, pointers, inner, children }
    }

    /// A table of `utf8` columns. There is at least one row.
    pub fn table(rows: &[Vec<&str>]) -> Self {
        let column = |index: usize| {
            let (mut offsets, mut text) = (0i32.to_ne_bytes().to_vec(), String::new());
            for row in rows {
                text += row[index];
                offsets.extend((text.len() as i32).to_ne_bytes());
            }
            Self::new(c"u", 0, rows.len(), &[&[], &offsets, text.as_bytes()], Vec::new())
        };
        Self::new(c"+s", 0, rows.len(), &[&[]], (0..rows[0].len()).map(column).collect())
    }

    /// The status of adding its rows as inputs.
    pub fn add_to(&self, synthesizer: Handle) -> i32 {
        unsafe { nsps_synthesizer_add_arrow(synthesizer, &*self.schema, &*self.array, null_mut()) }
    }

    /// Each row's output, which is empty for a null, or else the status.
    pub fn run(&self, program: Handle) -> Result<Vec<String>, i32> {
        let (mut schema, mut array) = (MaybeUninit::<Schema>::uninit(), MaybeUninit::<Array>::uninit());
        unsafe {
            let (out_schema, out) = (schema.as_mut_ptr(), array.as_mut_ptr());
            let status = nsps_program_run_arrow(program, &*self.schema, &*self.array, out_schema, out, null_mut());
            let (Some(release_schema), Some(release)) = ((*out_schema).release, (*out).release) else {
                return Err(status);
            };
            let offsets =
                std::slice::from_raw_parts((*(*out).buffers.add(1)).cast::<i32>(), (*out).length as usize + 1);
            let bytes =
                std::slice::from_raw_parts((*(*out).buffers.add(2)).cast(), offsets[offsets.len() - 1] as usize);
            let text = std::str::from_utf8(bytes).expect("outputs are UTF-8");
            let outputs = offsets.windows(2).map(|ends| text[ends[0] as usize..ends[1] as usize].to_owned()).collect();
            release(out);
            release_schema(out_schema);
            Ok(outputs)
        }
    }
}
