"""Passes pyarrow's arrays to the library and back, through the Arrow C Data Interface."""

from __future__ import annotations

import ctypes as c
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import pyarrow as pa

from ._cells import TEXT, as_text
from ._native import Handle, call, library, make

T = TypeVar("T")

# The rows of one call. Between calls, Ctrl-C is heard.
SLICE_ROWS = 1 << 18

_capsule_pointer = c.PYFUNCTYPE(c.c_void_p, c.py_object, c.c_char_p)(("PyCapsule_GetPointer", c.pythonapi))
# Room for an ArrowSchema or an ArrowArray, each of at most ten fields.
_Structure = c.c_int64 * 10


def slices(data: Any) -> Iterator[pa.Array | pa.RecordBatch]:
    """The parts of a column or a table, or of anything that offers itself as one. None of it is copied."""
    if isinstance(data, pa.Array | pa.RecordBatch):
        chunks = [data]
    elif isinstance(data, pa.Table):
        chunks = data.to_batches()
    elif hasattr(data, "__arrow_c_stream__"):
        chunks = pa.chunked_array(data).chunks
    else:
        chunks = [pa.array(data)]
    for chunk in chunks:
        for start in range(0, len(chunk), SLICE_ROWS):
            yield chunk.slice(start, SLICE_ROWS)


def _lend(part: pa.Array | pa.RecordBatch, borrower: Callable[[c.c_void_p, c.c_void_p], T]) -> T:
    schema, array = part.__arrow_c_array__()
    pointers = _capsule_pointer(schema, b"arrow_schema"), _capsule_pointer(array, b"arrow_array")
    return borrower(*map(c.c_void_p, pointers))


def receive(name: str, *arguments: object) -> pa.Array:
    """The array that a call gives."""
    schema, array = _Structure(), _Structure()
    call(name, *arguments, schema, array)
    return pa.Array._import_from_c(c.addressof(array), c.addressof(schema))


def add(synthesizer: Handle, part: pa.Array | pa.RecordBatch) -> None:
    _lend(part, lambda schema, array: call("synthesizer_add_arrow", synthesizer, schema, array))


def run(program: Handle, part: pa.Array | pa.RecordBatch) -> pa.Array:
    return _lend(part, lambda schema, array: receive("program_run_arrow", program, schema, array))


def table(data: pa.Table) -> Handle:
    columns = [as_text(column).cast(TEXT).combine_chunks() for column in data.columns]
    rows = pa.record_batch(columns, names=data.column_names)
    return _lend(rows, lambda schema, array: make("table", "table_from_arrow", schema, array))


def of_batch(batch: Handle, rows: int) -> pa.Array:
    """A batch's outputs, which the array keeps alive."""
    column = library.nsps_batch_column(batch)
    places = column.validity, column.offsets, column.bytes
    sizes = (rows + 7) // 8, 4 * (rows + 1), column.bytes_len
    buffers = [place and pa.foreign_buffer(place, size, batch) for place, size in zip(places, sizes, strict=True)]
    return pa.Array.from_buffers(pa.string(), rows, buffers)
