"""Learns on Spark's driver from a sample, and runs on the executors by Arrow batches. They need nsps installed too."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import pyarrow as pa
from pyspark.sql import Column, DataFrame, functions
from pyspark.sql.types import StructType

from . import _tables
from ._native import Error
from ._program import Program

# The rows without outputs that are brought to the driver.
SAMPLE_ROWS = 10_000


def _text(name: str) -> Column:
    return functions.col("`" + name.replace("`", "``") + "`").cast("string")


def _is_open(name: str) -> Column:
    return functions.coalesce(_text(name), functions.lit("")).rlike(r"^\s*\z")


def learn(
    frame: DataFrame,
    column: str,
    *,
    inputs: Sequence[str] | None = None,
    min_confidence: float = 0.0,
    timeout: float = 2.0,
) -> Program:
    """As `nsps.learn`. The sample is drawn by the rows' hashes, so it does not depend on how they are partitioned."""
    names = [column, *(name for name in (frame.columns if inputs is None else inputs) if name != column)]
    texts = frame.select(*(_text(name).alias(name) for name in names))
    order = [functions.xxhash64(*map(_text, names)), *map(_text, names)]
    rows = texts.where(~_is_open(column)).orderBy(*order).take(_tables.MOST_EXAMPLES)
    rows += texts.where(_is_open(column)).orderBy(*order).take(SAMPLE_ROWS)
    sample = pa.table({name: pa.array([row[place] for row in rows], pa.string()) for place, name in enumerate(names)})
    return _tables.learn(sample, column, inputs=inputs, min_confidence=min_confidence, timeout=timeout)


def run(frame: DataFrame, program: Program) -> DataFrame:
    """Fills the blanks of the column that a program with names makes, or adds that column. It is of text."""
    *names, column = (program.name(index) for index in range(program.columns + 1))
    missing = [name for index, name in enumerate(names) if program.reads(index) and name not in frame.columns]
    if missing or not column:
        raise Error(f"the frame lacks the columns {missing}" if column else "the program has no names: use with_names")
    if column not in frame.columns:
        frame = frame.withColumn(column, functions.lit(None))
    frame = frame.withColumn(column, functions.when(~_is_open(column), _text(column)))
    width, target = len(frame.columns), frame.columns.index(column)
    # Spark turns the inputs into text, as it did for learning, in further columns that are then dropped.
    cells = [_text(name) if name in frame.columns else functions.lit("") for name in names]

    def fill_batches(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            typed = batch.column(target)
            outputs = program.run_arrow(batch.select(range(width, batch.num_columns))).combine_chunks()
            filled = typed.fill_null(outputs.cast(typed.type))
            yield batch.select(range(width)).set_column(target, str(target), filled)

    # mapInArrow cannot find a column whose name holds a dot, so on the way they are named by their places.
    wide = frame.select("*", *cells).toDF(*map(str, range(width + len(cells))))
    return wide.mapInArrow(fill_batches, StructType(wide.schema.fields[:width])).toDF(*frame.columns)


def fill(
    frame: DataFrame,
    column: str,
    *,
    inputs: Sequence[str] | None = None,
    min_confidence: float = 0.0,
    timeout: float = 2.0,
) -> DataFrame:
    """As `nsps.fill`, but the column becomes one of text."""
    return run(frame, learn(frame, column, inputs=inputs, min_confidence=min_confidence, timeout=timeout))
