"""Programs, and running them in other engines."""

from __future__ import annotations

import ctypes as c
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import pyarrow as pa

from . import _arrow, _frames
from ._cells import as_text
from ._grid import Table
from ._native import (
    Error,
    Handle,
    call,
    decoded,
    interruptibly,
    library,
    listed,
    make,
    make_text,
    maybe_text,
    row,
    size,
    text,
)

if TYPE_CHECKING:
    import duckdb
    import polars

Row = Sequence[str | None] | str


class Origin(NamedTuple):
    """A stretch of an output, and the stretch of a cell that it came from. Each slices its str."""

    output: slice
    column: int
    cell: slice


class Program:
    """A string transformation. It never changes, may be shared between threads, and is pickled as its text."""

    def __init__(self, text_form: str) -> None:
        """Reads what `str(program)` gave."""
        self._handle = make("program", "program_from_text", text(text_form))

    @classmethod
    def _owning(cls, handle: Handle) -> Program:
        program = cls.__new__(cls)
        program._handle = handle
        return program

    def __str__(self) -> str:
        return make_text("program_to_text", self._handle)

    def __repr__(self) -> str:
        return f"Program({str(self)!r})"

    def __reduce__(self) -> tuple[type[Program], tuple[str]]:
        return Program, (str(self),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Program) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    @property
    def columns(self) -> int:
        """The number of cells in a row."""
        return int(library.nsps_program_columns(self._handle))

    def reads(self, column: int) -> bool:
        """Whether its rule reads this column."""
        return bool(library.nsps_program_reads(self._handle, size(column)))

    def name(self, index: int) -> str:
        """A column's name, or after the last the output's. Empty if there is none."""
        return decoded(library.nsps_program_name(self._handle, size(index)))

    def with_names(self, columns: Sequence[str], output: str) -> Program:
        """The same program with names, which its description uses and its text keeps."""
        return Program._owning(make("program", "program_with_names", self._handle, *row(columns), text(output)))

    def describe(self) -> str:
        """One English sentence that says what it does."""
        return make_text("program_describe", self._handle)

    def run(self, cells: Row) -> str | None:
        """The output for one row, or None if the program cannot handle it."""
        return maybe_text("program_run", self._handle, *row(cells))

    def unfamiliar_column(self, cells: Row) -> int | None:
        """The first column in which a row is unlike all that a filler's program was learned on."""
        column = c.c_int64()
        call("program_unfamiliar_column", self._handle, *row(cells), c.byref(column))
        return None if column.value < 0 else column.value

    def origins(self, cells: Row) -> list[Origin] | None:
        """Which part of which cell gave each part of a row's output, or None if it has none."""
        output = self.run(cells)
        if output is None:
            return None
        texts = [cells] if isinstance(cells, str) else [cell or "" for cell in cells]
        return origins_of(output, texts.__getitem__, "program_origins", self._handle, *row(cells))

    @property
    def needs_table(self) -> bool:
        """Whether it reads other rows or other tables, so that only `run_table` can run it."""
        return bool(library.nsps_program_needs_table(self._handle))

    @property
    def reads_other_rows(self) -> bool:
        """Whether a row's output depends on other rows of its table, so that it cannot run on a table in parts."""
        return bool(library.nsps_program_reads_other_rows(self._handle))

    def run_table(self, table: Table, others: Mapping[str, Table] | None = None) -> pa.Array:
        """Runs on every row of a table. It finds the other tables, and its named columns, by their names."""
        named = dict(others or {})
        names, count = row(list(named))
        tables = (c.c_void_p * len(named))(*(other._handle._as_parameter_ for other in named.values()))
        arguments = self._handle, table._handle, names, tables, count
        batch = interruptibly(lambda cancel: make("batch", "program_run_table", *arguments, cancel))
        return _arrow.of_batch(batch, table.rows)

    def run_arrow(self, data: Any) -> pa.ChunkedArray:
        """Runs on a column of text, or on a table, without copying its text. A row without output is null.

        It finds its columns by their names. Only if the table has none of them, it goes by their places.
        """
        if not _frames.is_table(data):
            return self._run_slices(data)
        names = [str(name) for name in _frames.names(data)]
        if any(self.name(column) in names for column in range(self.columns) if self.name(column)):
            return self._run_columns([_frames.column_at(data, place) for place in self._places(names)], len(data))
        return self._run_slices(_frames.as_arrow(data))

    def _run_slices(self, data: Any) -> pa.ChunkedArray:
        return pa.chunked_array([_arrow.run(self._handle, part) for part in _arrow.slices(data)], pa.string())

    def _read_columns(self) -> list[int]:
        return [column for column in range(self.columns) if self.reads(column)]

    def _places(self, names: list[str]) -> list[int]:
        """Where the columns that it reads stand among these."""
        wanted = {column: self.name(column) for column in self._read_columns()}
        for name in filter(None, wanted.values()):
            if names.count(name) != 1:
                raise Error(f"the table has {names.count(name) or 'no'} columns named {name!r}")
        return [names.index(name) if name else column for column, name in wanted.items()]

    def _run_columns(self, given: Sequence[Any], rows: int) -> pa.ChunkedArray:
        """Runs on all its columns, or on just those that it reads."""
        read = self._read_columns()
        if len(given) not in (self.columns, len(read)):
            raise Error(f"the program needs the {len(read)} column(s) that it reads, or all {self.columns}")
        cells = dict(enumerate(given) if len(given) == self.columns else zip(read, given, strict=True))
        texts = [as_text(cells[at]) if at in read else pa.nulls(rows, pa.string()) for at in range(self.columns)]
        return self._run_slices(pa.table(texts, names=[str(at) for at in range(self.columns)]))

    def to_polars(self, *columns: str | polars.Expr) -> polars.Expr:
        """A Polars expression over these columns, or by default over those that the program names."""
        import polars

        def run(rows: polars.Series) -> polars.Series:
            table = rows.struct.unnest().to_arrow(compat_level=polars.CompatLevel.newest())
            return polars.Series(self._run_columns(table.columns, len(table)))

        given = columns or [
            self.name(column) if self.reads(column) else polars.lit("") for column in range(self.columns)
        ]
        inputs = [polars.col(column) if isinstance(column, str) else column for column in given]
        rows = polars.struct(column.alias(str(place)) for place, column in enumerate(inputs))
        return rows.map_batches(run, polars.String, is_elementwise=True).alias(self.name(self.columns) or "output")

    def to_duckdb(self, connection: duckdb.DuckDBPyConnection, name: str) -> None:
        """Makes it a function of a DuckDB connection. Pass that the columns which it reads, or all, in any type."""

        def run(*columns: pa.ChunkedArray) -> pa.ChunkedArray:
            return self._run_columns(columns, len(columns[0]))

        settings: dict[str, Any] = {"type": "arrow", "null_handling": "special"}
        connection.create_function(name, run, None, connection.type("VARCHAR"), **settings)


def origins_of(output: str, cell: Callable[[int], str], name: str, *arguments: object) -> list[Origin]:
    found = listed(c.c_size_t * 5, name, *arguments)
    return [Origin(_sliced(output, a, b), column, _sliced(cell(column), i, j)) for a, b, column, i, j in found]


def _sliced(whole: str, start: int, end: int) -> slice:
    """The library counts bytes, and Python characters."""
    data = whole.encode()
    return slice(len(data[:start].decode()), len(data[:end].decode()))
