"""Getting and setting the columns of a pandas, Polars or Arrow table."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any

import pyarrow as pa

from ._cells import CAST_ERRORS, TEXT
from ._native import Error

KINDS = [("pandas", "DataFrame"), ("polars", "DataFrame"), ("pyarrow", "Table"), ("pyarrow", "RecordBatch")]


def _library(table: object) -> str | None:
    kinds = ((kind.__module__.partition(".")[0], kind.__name__) for kind in type(table).__mro__)
    return next((library for library, name in kinds if (library, name) in KINDS), None)


def is_table(data: object) -> bool:
    return _library(data) is not None


def names(table: Any) -> list[Any]:
    if not is_table(table):
        raise TypeError(f"expected a pandas or Polars DataFrame, or an Arrow table, not {type(table).__name__}")
    return list(table.column_names if _library(table) == "pyarrow" else table.columns)


def labels(table: Any) -> Sequence[Any]:
    """What the table's owner calls its rows: the index in pandas, and otherwise their places from 0."""
    found: Sequence[Any] = table.index if _library(table) == "pandas" else range(len(table))
    return found


def column_at(table: Any, place: int) -> pa.ChunkedArray:
    if _library(table) == "pyarrow":
        found = table.column(place)
    elif _library(table) == "polars":
        found = _of_polars(table.to_series(place))
    else:
        found = _of_pandas(table.iloc[:, place])
    return found if isinstance(found, pa.ChunkedArray) else pa.chunked_array([found])


def as_arrow(table: Any) -> pa.Table:
    """Without the index of pandas."""
    texts = [str(name) for name in names(table)]
    return pa.table([column_at(table, place) for place in range(len(texts))], texts)


def column(table: Any, name: Any) -> pa.ChunkedArray:
    count = names(table).count(name)
    if count != 1:
        raise Error(f"the table has {count or 'no'} columns named {name!r}")
    return column_at(table, names(table).index(name))


def _of_polars(series: Any) -> pa.Array:
    """Arrow has no integers of 128 bits, and would be given only the addresses of objects."""
    if str(series.dtype) in ("Int128", "UInt128", "Object"):
        return pa.array([None if value is None else str(value) for value in series], TEXT)
    try:
        return series.to_arrow()
    except CAST_ERRORS as cause:
        raise Error(f"a column of {series.dtype} cannot be read as text: {cause}") from cause


def _with_times(series: Any) -> Any:
    """Arrow takes an object column that begins with a date for one of dates, and would drop the later times."""
    kinds = set(map(type, series.dropna())) if series.dtype == object else set()
    if datetime.date not in kinds or len(kinds) == 1:
        return series
    midnight = datetime.time()
    return [datetime.datetime.combine(cell, midnight) if type(cell) is datetime.date else cell for cell in series]


def _of_pandas(series: Any) -> pa.Array:
    try:
        try:
            return pa.array(_with_times(series), from_pandas=True)
        except (*CAST_ERRORS, OverflowError):
            # Of mixed types, or of integers too large for Arrow.
            return pa.array(series.astype("string"), from_pandas=True)
    except UnicodeError as cause:
        raise Error(f"column {series.name!r} cannot be read as text: {cause}") from cause


def with_column(table: Any, name: Any, values: pa.ChunkedArray) -> Any:
    """A copy, in which the column keeps its type."""
    if _library(table) == "pyarrow":
        place = table.column_names.index(name)
        field = table.schema.field(place).with_type(values.type).with_nullable(True)
        return table.set_column(place, field, values if isinstance(table, pa.Table) else values.combine_chunks())
    if _library(table) == "polars":
        import polars

        return table.with_columns(polars.Series(name, values).cast(table.schema[name], strict=False))
    import pandas

    dtype, copy = table[name].dtype, table.copy()
    series = values.to_pandas(
        types_mapper=lambda _: dtype if hasattr(dtype, "__from_arrow__") else None, integer_object_nulls=True
    )
    is_open_ended = isinstance(dtype, pandas.CategoricalDtype) and not dtype.ordered
    copy[name] = (series if is_open_ended else series.astype(dtype)).set_axis(table.index)
    return copy
