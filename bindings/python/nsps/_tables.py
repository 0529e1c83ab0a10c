"""Filling a column of a pandas, Polars or Arrow table."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, TypeVar

import pyarrow as pa
import pyarrow.compute as pc

from . import _arrow
from ._native import Error
from ._program import Program
from ._synthesizer import Synthesizer

Table = TypeVar("Table")

# Rows past these are filled like the others, but do not inform the program.
MOST_EXAMPLES = 2000
MOST_INPUTS = 1 << 20
MOST_INPUT_BYTES = 128 << 20
# A lower confidence is a guess.
GUESS = 0.2
CAST_ERRORS = (pa.ArrowInvalid, pa.ArrowNotImplementedError, pa.ArrowTypeError)


class FillWarning(UserWarning):
    """A filled column should be looked at."""


class GuessWarning(FillWarning):
    """The program is more likely wrong than right somewhere."""


class SuspectWarning(FillWarning):
    """An example disagrees with the rule that the others share."""


class BlankWarning(FillWarning):
    """Some rows could not be filled."""


def _library_of(table: object) -> str:
    for kind in type(table).__mro__:
        library = kind.__module__.partition(".")[0]
        if (library, kind.__name__) in [
            ("pandas", "DataFrame"),
            ("polars", "DataFrame"),
            ("pyarrow", "Table"),
            ("pyarrow", "RecordBatch"),
        ]:
            return library
    raise TypeError(f"expected a pandas or Polars DataFrame, or an Arrow table, not {type(table).__name__}")


def _names(table: Any) -> list[Any]:
    return list(table.column_names if _library_of(table) == "pyarrow" else table.columns)


def _column(table: Any, name: Any) -> pa.ChunkedArray:
    count = _names(table).count(name)
    if count != 1:
        raise Error(f"the table has {count or 'no'} columns named {name!r}")
    column = table[name]
    if _library_of(table) == "polars":
        column = column.to_arrow()
    elif _library_of(table) == "pandas":
        try:
            column = pa.array(column, from_pandas=True)
        except CAST_ERRORS:
            # Of mixed types.
            column = pa.array(column.astype("string"), from_pandas=True)
    return column if isinstance(column, pa.ChunkedArray) else pa.chunked_array([column])


def _text(table: Any, name: Any) -> pa.ChunkedArray:
    try:
        return _column(table, name).cast(pa.large_string())
    except CAST_ERRORS as cause:
        raise Error(f"column {name!r} cannot be read as text: {cause}") from cause


def _is_blank(texts: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.equal(pc.utf8_trim_whitespace(texts), "").fill_null(True)


def _inputs(table: Any, column: Any, chosen: Sequence[Any] | None, is_open: pa.ChunkedArray) -> pa.Table:
    """By default, the other columns that can be read as text and are not blank on every row to fill."""
    found = {}
    for name in [other for other in _names(table) if other != column] if chosen is None else chosen:
        try:
            texts = _text(table, name)
        except Error:
            if chosen is not None:
                raise
            continue
        if chosen is not None or not pc.all(_is_blank(texts).filter(is_open)).as_py():
            found[str(name)] = texts
    if not found:
        raise Error(f"there is no column to make {column!r} from")
    return pa.table(found)


def _learn(inputs: pa.Table, outputs: pa.ChunkedArray, name: str, min_confidence: float, timeout: float) -> Program:
    synthesizer, is_open = Synthesizer(timeout=timeout), _is_blank(outputs)
    typed = pc.indices_nonzero(pc.invert(is_open)).slice(0, MOST_EXAMPLES)
    if len(typed) == 0:
        raise Error(f"column {name!r} has no examples: give the output of a row or two")
    rows, values = typed.to_pylist(), outputs.take(typed).to_pylist()
    for cells, value in zip(inputs.take(typed).to_pylist(), values, strict=True):
        synthesizer.add_example(list(cells.values()), value)
    others = pc.indices_nonzero(is_open).slice(
        0, min(MOST_INPUTS, MOST_INPUT_BYTES * len(inputs) // (inputs.nbytes + 1))
    )
    synthesizer.add_inputs(inputs.take(others))
    ranking = synthesizer.rank()
    program = ranking.programs[0][0].with_names(inputs.column_names, name)
    if ranking.confidence < max(min_confidence, GUESS):
        advice = "".join(
            f" Give the output of row {others[doubt.row]} too." for doubt in synthesizer.doubts(ranking, 1)
        )
        message = f"{name!r} is a guess, with confidence {ranking.confidence:.2f}. {program.describe()}{advice}"
        if ranking.confidence < min_confidence:
            raise Error(message.replace("is a guess, with", f"needs {min_confidence}, but has", 1))
        warnings.warn(message, GuessWarning, stacklevel=3)
    for example, expected in ranking.exceptions:
        message = f"row {rows[example]} of {name!r} has {values[example]!r}, but the others suggest {expected!r}"
        warnings.warn(message, SuspectWarning, stacklevel=3)
    return program


def learn(
    table: Any, column: Any, *, inputs: Sequence[Any] | None = None, min_confidence: float = 0.0, timeout: float = 2.0
) -> Program:
    """The program that `fill` would use, with the names of its columns."""
    outputs = _text(table, column)
    return _learn(_inputs(table, column, inputs, _is_blank(outputs)), outputs, str(column), min_confidence, timeout)


def fill(
    table: Table, column: Any, *, inputs: Sequence[Any] | None = None, min_confidence: float = 0.0, timeout: float = 2.0
) -> Table:
    """A copy of a table in which the null and blank cells of a column are filled, after the example of its others.

    It warns about a guess, a suspect example and rows that stay null. Rows are counted from 0. Below `min_confidence`
    it raises `Error`. The column keeps its type.
    """
    outputs = _text(table, column)
    is_open = _is_blank(outputs)
    sources = _inputs(table, column, inputs, is_open)
    program = _learn(sources, outputs, str(column), min_confidence, timeout)
    old = _column(table, column)
    # Not every function takes every layout of text.
    is_text = _arrow.as_text(old) is old
    new = _converted(program.run_arrow(sources), pa.large_string() if is_text else old.type)
    filled = pc.if_else(is_open, new, outputs if is_text else old)
    if filled.null_count:
        first = pc.index(filled.is_null(), True)
        message = f"{filled.null_count} row(s) of {column!r} stay null for lack of a value; the first is row {first}"
        warnings.warn(message, BlankWarning, stacklevel=2)
    if pa.types.is_dictionary(old.type):
        filled = filled.cast(old.type.value_type).dictionary_encode()
    result: Table = _with_column(table, column, filled if pa.types.is_dictionary(old.type) else filled.cast(old.type))
    return result


def _converted(texts: pa.ChunkedArray, kind: pa.DataType) -> pa.ChunkedArray:
    """Null where a text is no value of that type."""
    try:
        return texts.cast(kind)
    except CAST_ERRORS:
        distinct, values = texts.unique(), []
    for text in distinct:
        try:
            values.append(text.cast(kind))
        except CAST_ERRORS:
            values.append(pa.scalar(None, kind))
    return pa.chunked_array([pa.array(values, kind)]).take(pc.index_in(texts, distinct))


def _with_column(table: Any, name: Any, values: pa.ChunkedArray) -> Any:
    library = _library_of(table)
    if library == "pyarrow":
        place = table.column_names.index(name)
        field = table.schema.field(place).with_type(values.type).with_nullable(True)
        return table.set_column(place, field, values if isinstance(table, pa.Table) else values.combine_chunks())
    if library == "polars":
        import polars

        return table.with_columns(polars.Series(name, values))
    import pandas

    dtype, copy = table[name].dtype, table.copy()
    series = values.to_pandas(
        types_mapper=lambda _: dtype if hasattr(dtype, "__from_arrow__") else None, integer_object_nulls=True
    )
    copy[name] = (series if isinstance(dtype, pandas.CategoricalDtype) else series.astype(dtype)).set_axis(table.index)
    return copy
