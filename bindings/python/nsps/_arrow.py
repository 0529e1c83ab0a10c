"""Passes pyarrow's arrays to the library and back, through the Arrow C Data Interface."""

from __future__ import annotations

import ctypes as c
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from ._native import Handle, call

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


def _lend(name: str, handle: Handle, part: pa.Array | pa.RecordBatch, *results: object) -> None:
    schema, array = part.__arrow_c_array__()
    pointers = _capsule_pointer(schema, b"arrow_schema"), _capsule_pointer(array, b"arrow_array")
    call(name, handle, *map(c.c_void_p, pointers), *results)


def add(synthesizer: Handle, part: pa.Array | pa.RecordBatch) -> None:
    _lend("synthesizer_add_arrow", synthesizer, part)


def run(program: Handle, part: pa.Array | pa.RecordBatch) -> pa.Array:
    schema, array = _Structure(), _Structure()
    _lend("program_run_arrow", program, part, schema, array)
    return pa.Array._import_from_c(c.addressof(array), c.addressof(schema))


def as_text(column: Any) -> Any:
    """A column of numbers, dates or truths as Arrow writes them. One of text stays as it is."""
    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    is_text = pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_string_view(kind)
    return column if is_text else column.cast(pa.large_string())


def text_table(columns: list[Any]) -> pa.Table:
    return pa.table([as_text(column) for column in columns], names=[str(place) for place in range(len(columns))])
