//! The two structures of the Arrow C Data Interface: reading a host's columns from them, and handing ours over.

use std::ffi::{CStr, c_void};
use std::ptr::{null, null_mut};

use super::base::c_char;

use super::boundary::{array, free, handle, optional, shared};
use super::outputs::Outputs;
use super::strings::{Indices, Layout, Packed, Strings, Validity};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_COLUMNS};

#[repr(C)]
pub struct ArrowSchema {
    format: *const c_char,
    name: *const c_char,
    metadata: *const c_char,
    flags: i64,
    n_children: i64,
    children: *const *const ArrowSchema,
    dictionary: *const ArrowSchema,
    release: Option<unsafe extern "C" fn(*mut ArrowSchema)>,
    private_data: *mut c_void,
}

#[repr(C)]
pub struct ArrowArray {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *const *const c_void,
    children: *const *const ArrowArray,
    dictionary: *const ArrowArray,
    release: Option<unsafe extern "C" fn(*mut ArrowArray)>,
    private_data: *mut c_void,
}

/// Some of an array's rows.
struct Slice<'a> {
    schema: &'a ArrowSchema,
    data: &'a ArrowArray,
    format: &'a [u8],
    buffers: &'a [*const c_void],
    /// From the start of the buffers.
    offset: usize,
    rows: usize,
}

/// No array is so long that its size in bytes could overflow.
fn size(value: i64, name: &str) -> Result<usize> {
    let size = usize::try_from(value).ok().filter(|&size| size < isize::MAX as usize / 64);
    size.ok_or_else(|| Error::invalid(format!("its {name} is {value}")))
}

fn type_name(format: &[u8]) -> &'static str {
    match format {
        b"b" => "booleans",
        [b'c' | b'C' | b's' | b'S' | b'i' | b'I' | b'l' | b'L'] => "integers",
        [b'e' | b'f' | b'g'] => "floating-point numbers",
        b"z" | b"Z" | b"vz" | [b'w', ..] => "binary data",
        [b'd', ..] => "decimals",
        [b't', b'd', ..] => "dates",
        [b't', b's', ..] => "timestamps",
        [b't', ..] => "times or durations",
        [b'+', b'l' | b'L' | b'w' | b'v', ..] => "lists",
        [b'+', ..] => "nested values",
        _ => "values of an unknown type",
    }
}

impl<'a> Slice<'a> {
    unsafe fn whole(schema: *const ArrowSchema, data: *const ArrowArray) -> Result<Self> {
        let (schema, data) = unsafe { (shared(schema, "schema")?, shared(data, "array")?) };
        if schema.release.is_none() || data.release.is_none() || schema.format.is_null() {
            return Err(Error::invalid("the schema or the array has been released, or has no format"));
        }
        Ok(Self {
            schema,
            data,
            format: unsafe { CStr::from_ptr(schema.format) }.to_bytes(),
            buffers: unsafe { array(data.buffers, size(data.n_buffers, "number of buffers")?, "`buffers`") }?,
            offset: size(data.offset, "offset")?,
            rows: size(data.length, "length")?,
        })
    }

    /// The first so many entries of a buffer.
    unsafe fn buffer<T>(&self, index: usize, count: usize) -> Result<&'a [T]> {
        let start = self.buffers.get(index).ok_or_else(|| Error::invalid("it has too few buffers for its type"))?;
        unsafe { array(start.cast(), count, format_args!("buffer {index}")) }
    }

    /// An entry of the second buffer for each row, and so many more.
    unsafe fn entries<T>(&self, more: usize) -> Result<&'a [T]> {
        Ok(&unsafe { self.buffer(1, self.offset + self.rows + more) }?[self.offset..])
    }

    unsafe fn validity(&self) -> Result<Validity<'a>> {
        if self.data.null_count == 0 || self.buffers.first().is_none_or(|bits| bits.is_null()) {
            return Ok(Validity::default());
        }
        Ok(Validity { bits: unsafe { self.buffer(0, (self.offset + self.rows).div_ceil(8)) }?, offset: self.offset })
    }

    unsafe fn packed<T: Copy + Ord + Into<i64>>(&self) -> Result<Packed<'a, T>> {
        unsafe { Packed::new(self.entries(1)?, |last| self.buffer(2, last)) }
    }

    /// The buffers of text follow the views, and the last buffer holds their sizes.
    unsafe fn views(&self) -> Result<Layout<'a>> {
        let count = self.buffers.len().saturating_sub(3);
        let mut buffers = Vec::new();
        for (index, &bytes) in unsafe { self.buffer::<i64>(count + 2, count) }?.iter().enumerate() {
            let bytes = isize::try_from(bytes).ok().and_then(|bytes| usize::try_from(bytes).ok());
            buffers.push(unsafe {
                self.buffer(index + 2, bytes.ok_or_else(|| Error::invalid("a buffer's size is negative"))?)
            }?);
        }
        Ok(Layout::Views(unsafe { self.entries(0) }?, buffers))
    }

    unsafe fn indices<T: Copy + TryInto<usize> + 'a>(&self) -> Result<Indices<'a>> {
        let indices: &[T] = unsafe { self.entries(0) }?;
        Ok(Box::new(move |row| indices[row].try_into().ok()))
    }

    unsafe fn dictionary(&self) -> Result<Layout<'a>> {
        unsafe {
            let values = Self::whole(self.schema.dictionary, self.data.dictionary)?;
            if !values.schema.dictionary.is_null() {
                return Err(Error::new(ErrorKind::Unsupported, "its dictionary has a dictionary of its own"));
            }
            let values = Box::new(values.strings()?);
            let indices = match self.format {
                b"c" => self.indices::<i8>(),
                b"C" => self.indices::<u8>(),
                b"s" => self.indices::<i16>(),
                b"S" => self.indices::<u16>(),
                b"i" => self.indices::<i32>(),
                b"I" => self.indices::<u32>(),
                b"l" => self.indices::<i64>(),
                b"L" => self.indices::<u64>(),
                _ => Err(Error::invalid("its dictionary's indices are not integers")),
            };
            Ok(Layout::Dictionary(indices?, values))
        }
    }

    unsafe fn strings(&self) -> Result<Strings<'a>> {
        let layout = match self.format {
            _ if !self.schema.dictionary.is_null() => unsafe { self.dictionary() }?,
            b"n" => Layout::Nulls,
            // An array without rows may have no buffers at all.
            b"u" | b"U" | b"vu" if self.rows == 0 => Layout::Nulls,
            b"u" => Layout::Narrow(unsafe { self.packed() }?),
            b"U" => Layout::Wide(unsafe { self.packed() }?),
            b"vu" => unsafe { self.views() }?,
            other => {
                let (name, format) = (type_name(other), other[..other.len().min(40)].escape_ascii());
                let message = format!("it holds {name} (Arrow format \"{format}\"), and not text: cast it to utf8");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
        };
        Ok(Strings { rows: self.rows, validity: unsafe { self.validity() }?, layout })
    }

    /// The rows of a struct's field that are the struct's own.
    unsafe fn field(&self, schema: *const ArrowSchema, data: *const ArrowArray) -> Result<Strings<'a>> {
        let field = unsafe { Self::whole(schema, data) }?;
        if field.rows < self.offset + self.rows {
            return Err(Error::invalid("it is shorter than its table"));
        }
        unsafe { Self { offset: field.offset + self.offset, rows: self.rows, ..field }.strings() }
    }
}

/// A host's columns.
pub struct Columns<'a> {
    pub columns: Vec<Strings<'a>>,
    pub rows: usize,
    /// That of whole rows.
    pub validity: Validity<'a>,
}

impl Columns<'_> {
    /// From a struct of columns, or one column.
    pub unsafe fn read(schema: *const ArrowSchema, data: *const ArrowArray) -> Result<Self> {
        let whole = unsafe { Slice::whole(schema, data) }?;
        if whole.format != b"+s" {
            let column = unsafe { whole.strings() }.map_err(|error| error.within("the column"))?;
            return Ok(Self { columns: vec![column], rows: whole.rows, validity: Validity::default() });
        }
        let count = size(whole.schema.n_children, "number of children")?;
        limits::check("the table", count, MAX_COLUMNS, "columns")?;
        if whole.data.n_children != whole.schema.n_children {
            return Err(Error::invalid("the schema and the array have different numbers of children"));
        }
        let schemas = unsafe { array(whole.schema.children, count, "the schema's `children`") }?;
        let arrays = unsafe { array(whole.data.children, count, "the array's `children`") }?;
        let mut columns = Vec::new();
        for (index, (&schema, &data)) in schemas.iter().zip(arrays).enumerate() {
            let named = |error: Error| {
                let name = unsafe { optional(schema) }.map(|schema| schema.name).filter(|name| !name.is_null());
                let name = name.map(|name| unsafe { CStr::from_ptr(name) }.to_string_lossy()).unwrap_or_default();
                error.within(format_args!("column {} ({name:?})", index + 1))
            };
            columns.push(unsafe { whole.field(schema, data) }.map_err(named)?);
        }
        Ok(Self { columns, rows: whole.rows, validity: unsafe { whole.validity() }? })
    }
}

/// What an exported array owns.
struct Exported {
    outputs: Outputs,
    buffers: [*const c_void; 3],
}

unsafe extern "C" fn release_schema(schema: *mut ArrowSchema) {
    unsafe { (*schema).release = None };
}

unsafe extern "C" fn release_array(data: *mut ArrowArray) {
    unsafe {
        free((*data).private_data.cast::<Exported>());
        (*data).release = None;
    }
}

impl ArrowSchema {
    /// The name of each column of a schema that `Columns::read` has taken. One that is not UTF-8 is none.
    pub unsafe fn names<'a>(schema: *const Self) -> Result<Vec<&'a str>> {
        let whole = unsafe { shared(schema, "schema") }?;
        let fields = match unsafe { CStr::from_ptr(whole.format) }.to_bytes() {
            b"+s" => unsafe { array(whole.children, whole.n_children as usize, "the schema's `children`") }?,
            _ => &[schema],
        };
        let name = |&field: &*const Self| {
            let name = unsafe { optional(field) }.map(|field| field.name).filter(|name| !name.is_null());
            name.and_then(|name| unsafe { CStr::from_ptr(name) }.to_str().ok()).unwrap_or_default()
        };
        Ok(fields.iter().map(name).collect())
    }

    /// That of a column of text, or one that is already released.
    pub fn of_text(is_live: bool) -> Self {
        const NULLABLE: i64 = 2;
        Self {
            format: c"u".as_ptr(),
            name: c"".as_ptr(),
            metadata: null(),
            flags: NULLABLE,
            n_children: 0,
            children: null(),
            dictionary: null(),
            release: is_live.then_some(release_schema),
            private_data: null_mut(),
        }
    }
}

impl ArrowArray {
    pub fn released() -> Self {
        Self {
            length: 0,
            null_count: 0,
            offset: 0,
            n_buffers: 0,
            n_children: 0,
            buffers: null(),
            children: null(),
            dictionary: null(),
            release: None,
            private_data: null_mut(),
        }
    }

    pub fn owning(outputs: Outputs) -> Self {
        // An empty vector's pointer is not an address at all.
        let validity = if outputs.nulls == 0 { null() } else { outputs.validity.as_ptr().cast() };
        let bytes =
            if outputs.bytes.is_empty() { outputs.offsets.as_ptr().cast() } else { outputs.bytes.as_ptr().cast() };
        let exported = handle(Exported { buffers: [validity, outputs.offsets.as_ptr().cast(), bytes], outputs });
        let Exported { outputs, buffers } = unsafe { &*exported };
        Self {
            length: outputs.offsets.len() as i64 - 1,
            null_count: outputs.nulls as i64,
            n_buffers: buffers.len() as i64,
            buffers: buffers.as_ptr(),
            release: Some(release_array),
            private_data: exported.cast(),
            ..Self::released()
        }
    }
}
