"""Numbers, times and categories as text, and a filled column's texts as values of its type again."""

from __future__ import annotations

import contextlib
import datetime
import re
import uuid
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ._native import Error

CAST_ERRORS = (pa.ArrowInvalid, pa.ArrowNotImplementedError, pa.ArrowTypeError)
# A number that would be longer than this without its exponent keeps it.
LONGEST_NUMBER = 40
TEXT = pa.large_string()


def is_text(kind: pa.DataType) -> bool:
    kind = kind.value_type if pa.types.is_dictionary(kind) else kind
    return bool(pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_string_view(kind))


def is_blank(texts: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.equal(pc.utf8_trim_whitespace(texts), "").fill_null(True)


def _decoded(column: Any) -> Any:
    """Categories as their values. Arrow cannot do that for views of text."""
    if not pa.types.is_dictionary(column.type):
        return column
    kind = TEXT if is_text(column.type) else column.type.value_type
    if isinstance(column, pa.ChunkedArray):
        return pa.chunked_array([_decoded(chunk) for chunk in column.chunks], kind)
    return column.dictionary.cast(kind).take(column.indices)


def _extension(kind: pa.DataType) -> tuple[Callable[[Any], str], Callable[[str], Any]] | None:
    """For a type whose stored values mean nothing as they are: the text of one, and the one for a text."""
    name = getattr(kind, "extension_name", None)
    if name == "arrow.uuid":
        return lambda stored: str(uuid.UUID(bytes=stored)), lambda text: uuid.UUID(text).bytes
    if name == "pandas.period":
        from pandas import Period

        return lambda stored: str(Period(ordinal=stored, freq=kind.freq)), lambda text: Period(text, kind.freq).ordinal
    return None


def as_text(column: Any) -> Any:
    """Values as Arrow writes them, but without exponents. A duration is as on a clock, and NaN is null."""
    column = _decoded(column)
    kind = column.type
    if is_text(kind):
        return column
    if extension := _extension(kind):
        return _each_distinct(column.cast(kind.storage_type), extension[0], TEXT)
    if pa.types.is_duration(kind):
        # Python's own durations have no nanoseconds.
        return _each_distinct(
            column.cast(pa.duration("us"), safe=False) if kind.unit == "ns" else column, _duration_text, TEXT
        )
    try:
        texts = column.cast(TEXT)
    except CAST_ERRORS as cause:
        raise Error(f"a column of {column.type} cannot be read as text: {cause}") from cause
    if pa.types.is_floating(kind) and pc.any(pc.match_substring_regex(texts, "e|nan")).as_py():
        return _each_distinct(texts, _without_exponent, TEXT)
    return texts


def input_text(column: pa.ChunkedArray, target: pa.DataType) -> pa.ChunkedArray:
    """Beside a target with a time zone, a moment is read on that zone's clock, as the target is."""
    if _zone(column.type) and _zone(target):
        column = pc.local_timestamp(column.cast(pa.timestamp(column.type.unit, target.tz)))
    return as_text(column).cast(TEXT)


def output_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """The examples as a person would type them, in a form that `values_of` reads back."""
    kind = column.type
    texts = as_text(pc.local_timestamp(column) if _zone(kind) else column).cast(TEXT)
    for needless in (r"\.0+$", " 00:00:00$") if pa.types.is_timestamp(kind) or pa.types.is_time(kind) else ():
        if pc.all(pc.match_substring_regex(texts, needless)).as_py():
            texts = pc.replace_substring_regex(texts, needless, "")
    return texts


def values_of(texts: pa.ChunkedArray, kind: pa.DataType) -> pa.ChunkedArray:
    """Null where a text is no value of that type. Those of an extension are as it stores them."""
    if extension := _extension(kind):
        return _each_distinct(texts, extension[1], kind.storage_type)
    if pa.types.is_duration(kind):
        return _each_distinct(texts, _duration, kind)
    if pa.types.is_time(kind):
        return _each_distinct(texts, datetime.time.fromisoformat, kind)
    if _zone(kind):
        on_the_clock = values_of(texts, pa.timestamp(kind.unit))
        # Where the clocks change, a time may be two moments or none.
        early, late = (
            pc.assume_timezone(on_the_clock, kind.tz, ambiguous=way, nonexistent=way) for way in ("earliest", "latest")
        )
        return pc.if_else(pc.equal(early, late), early, pa.scalar(None, kind))
    try:
        return texts.cast(kind)
    except CAST_ERRORS:
        return _each_distinct(texts, lambda text: pa.scalar(text).cast(kind), kind)


def filled(old: pa.ChunkedArray, texts: pa.ChunkedArray, is_open: pa.ChunkedArray) -> pa.ChunkedArray:
    """The old column with these texts in its open rows. Ordered categories are closed, so any other value is null."""
    kind = old.type.value_type if pa.types.is_dictionary(old.type) else old.type
    # Not every function takes every layout of text.
    plain = TEXT if is_text(kind) else kind
    new = values_of(texts, plain)
    values = pc.if_else(is_open, new, _decoded(old).cast(new.type))
    if not pa.types.is_dictionary(old.type):
        return values.cast(kind)
    categories = pa.chunked_array([chunk.dictionary.cast(plain) for chunk in old.chunks], plain).unique()
    if not old.type.ordered:
        categories = pa.concat_arrays([categories, values.drop_null().unique()]).unique()
    codes = pc.index_in(values, categories).combine_chunks()
    # The indices stay wider only if there are now more categories than their type can count.
    with contextlib.suppress(pa.ArrowInvalid):
        codes = codes.cast(old.type.index_type)
    return pa.chunked_array([pa.DictionaryArray.from_arrays(codes, categories.cast(kind), ordered=old.type.ordered)])


def _zone(kind: pa.DataType) -> str | None:
    return kind.tz if pa.types.is_timestamp(kind) else None


def _each_distinct(column: Any, convert: Callable[[Any], Any], kind: pa.DataType) -> Any:
    """Null where the conversion fails."""
    distinct, values = column.unique().drop_null(), []
    for value in distinct.to_pylist():
        try:
            converted = convert(value)
            values.append(converted if isinstance(converted, pa.Scalar) else pa.scalar(converted, kind))
        except (*CAST_ERRORS, ValueError, OverflowError):
            values.append(pa.scalar(None, kind))
    return pc.take(pa.array(values, kind), pc.index_in(column, distinct))


def _without_exponent(number: str) -> str | None:
    if number.endswith("nan"):
        return None
    plain = format(Decimal(number), "f") if "e" in number else number
    return plain if len(plain) <= LONGEST_NUMBER else number


def _duration_text(span: datetime.timedelta) -> str:
    minutes, rest = divmod(abs(span), datetime.timedelta(minutes=1))
    sign = "-" if span < datetime.timedelta() else ""
    fraction = f".{rest.microseconds:06}".rstrip("0").rstrip(".")
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{rest.seconds:02}{fraction}"


def _duration(text: str) -> datetime.timedelta:
    parts = re.fullmatch(r"(-?)(\d+):(\d+):(\d+(?:\.\d+)?)", text)
    if parts is None:
        raise ValueError(f"{text!r} is no duration")
    span = datetime.timedelta(hours=int(parts[2]), minutes=int(parts[3]), seconds=float(parts[4]))
    return -span if parts[1] else span
