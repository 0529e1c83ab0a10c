"""Learns on Spark's driver from a sample, and runs on the executors by Arrow batches. They need nsps installed too.

A rule may look into other tables, which are broadcast. It never reads other rows, which lie in other partitions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pyarrow as pa
from pyspark.sql import Column, DataFrame, functions
from pyspark.sql.types import DataType, DoubleType, FloatType, StringType, StructField, StructType

from . import _tables
from ._cells import as_text
from ._grid import Table
from ._native import Error, Status
from ._program import Program

FLOATS: dict[DataType, pa.DataType] = {DoubleType(): pa.float64(), FloatType(): pa.float32()}


def _cells(frame: DataFrame, name: str) -> Column:
    """Spark's text for a column. Floats stay as they are, since it would write them with exponents."""
    column = functions.col("`" + name.replace("`", "``") + "`")
    return column if frame.select(column).schema[0].dataType in FLOATS else column.cast("string")


def _is_open(frame: DataFrame, name: str) -> Column:
    return functions.coalesce(_cells(frame, name).cast("string"), functions.lit("")).rlike(r"^\s*\z")


def _local(frame: DataFrame, names: Sequence[str]) -> pa.Table:
    """These columns as text, on the driver."""
    cells = frame.select(*(_cells(frame, name) for name in names))
    rows, kinds = cells.collect(), [FLOATS.get(field.dataType, pa.string()) for field in cells.schema]
    return pa.table([as_text(pa.array([row[at] for row in rows], kind)) for at, kind in enumerate(kinds)], list(names))


def _collected(tables: Mapping[str, Any] | None) -> dict[str, Any]:
    return {
        name: _local(other, other.columns) if isinstance(other, DataFrame) else other
        for name, other in (tables or {}).items()
    }


def _refuse_other_rows(program: Program) -> None:
    if program.reads_other_rows:
        raise Error(f"on Spark a rule cannot read other rows. {program.describe()}", Status.UNSUPPORTED)


def learn(
    frame: DataFrame,
    column: str,
    *,
    inputs: Sequence[str] | None = None,
    min_confidence: float = 0.0,
    timeout: float = 2.0,
    tables: Mapping[str, Any] | None = None,
) -> Program:
    """As `nsps.learn`. The sample is drawn by the rows' hashes, so it does not depend on how they are partitioned."""
    names = [column, *(name for name in (frame.columns if inputs is None else inputs) if name != column)]
    texts = [_cells(frame, name).cast("string") for name in names]
    order, is_open = [functions.xxhash64(*texts), *texts], _is_open(frame, column)
    parts = (~is_open, _tables.MOST_EXAMPLES), (is_open, _tables.SAMPLE_ROWS)
    sample = pa.concat_tables(_local(frame.where(rows).orderBy(*order).limit(most), names) for rows, most in parts)
    others = _collected(tables) or None
    program = _tables.learn(
        sample, column, inputs=inputs, min_confidence=min_confidence, timeout=timeout, tables=others
    )
    _refuse_other_rows(program)
    return program


def run(frame: DataFrame, program: Program, tables: Mapping[str, Any] | None = None) -> DataFrame:
    """Fills the blanks of the column that a program with names makes, or adds that column. It is of text."""
    _refuse_other_rows(program)
    *names, column = (program.name(index) for index in range(program.columns + 1))
    missing = [name for index, name in enumerate(names) if program.reads(index) and name not in frame.columns]
    if missing or not column:
        raise Error(f"the frame lacks the columns {missing}" if column else "the program has no names: use with_names")
    if column not in frame.columns:
        if alike := [name for name in frame.columns if name.lower() == column.lower()]:
            raise Error(f"Spark would take the new column {column!r} for {alike[0]!r}: rename one of them")
        frame = frame.withColumn(column, functions.lit(None))
    width, target = len(frame.columns), frame.columns.index(column)
    # The typed outputs and the inputs travel in further columns, which are then dropped.
    cells = [functions.when(~_is_open(frame, column), _cells(frame, column))]
    cells += [_cells(frame, name) if program.reads(index) else functions.lit("") for index, name in enumerate(names)]
    shared = frame.sparkSession.sparkContext.broadcast(_collected(tables)) if tables else None

    def fill_batches(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        others = _tables.other_tables(shared.value if shared else None)
        for batch in batches:
            typed, *inputs = batch.columns[width:]
            outputs = program.run_table(Table(pa.table(inputs, names)), others)
            filled = as_text(typed).cast(pa.string()).fill_null(outputs)
            yield batch.select(range(width)).set_column(target, str(target), filled)

    # mapInArrow cannot find a column whose name holds a dot, so on the way they are named by their places.
    wide = frame.select("*", *cells).toDF(*map(str, range(width + len(cells))))
    fields = wide.schema.fields[:width]
    fields[target] = StructField(str(target), StringType())
    return wide.mapInArrow(fill_batches, StructType(fields)).toDF(*frame.columns)


def fill(
    frame: DataFrame,
    column: str,
    *,
    inputs: Sequence[str] | None = None,
    min_confidence: float = 0.0,
    timeout: float = 2.0,
    tables: Mapping[str, Any] | None = None,
) -> DataFrame:
    """As `nsps.fill`, but the column becomes one of text."""
    others = _collected(tables)
    program = learn(frame, column, inputs=inputs, min_confidence=min_confidence, timeout=timeout, tables=others)
    return run(frame, program, others)
