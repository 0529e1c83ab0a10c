"""A person filling one column of a table."""

from __future__ import annotations

import ctypes as c
import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import pyarrow as pa

from . import _arrow, _native
from ._declarations import RawDoubt
from ._grid import Table
from ._native import Handle, Standing, call, interruptibly, library, listed, make, make_text, maybe_text, size, text
from ._program import Origin, Program, origins_of
from ._synthesizer import Doubt, Model, Reason, SuspectExample, options

T = TypeVar("T")


class Alternative(NamedTuple):
    """An output that some learned rules give a row, and their share of the probability."""

    output: str
    share: float


class Place(NamedTuple):
    """Where a table stands in a workbook: the first cell of its first row, such as "A2" or "Codes!B3".

    `kinds` is empty if every cell holds text. Otherwise it has a letter for each column: t for text, and v where
    numbers, dates and times are held as such. A - stands for a column of the sheet that is not in the table, and an m
    for one that mixes values with texts that look like some, or holds truths or errors. `table` is the
    name of another table, or empty for the one that is filled.
    """

    first_cell: str
    kinds: str = ""
    table: str = ""


class Formula(NamedTuple):
    """For a table's first row. If it `is_array`, it must be set by Formula2, or be stored as an array formula."""

    text: str
    is_array: bool


class Filler:
    """One new column for a table, which a person fills by typing a few of its cells.

    Rows count from 0. A call that fails leaves it as it was, and calls from several threads take turns.
    """

    def __init__(self, table: Table, *, timeout: float = 2.0, model: Model | None = None) -> None:
        """`timeout` is the seconds for one learning."""
        self._handle = make("filler", "filler_new", options(timeout, model), table._handle)
        self._lock = threading.RLock()

    @classmethod
    def _owning(cls, handle: Handle) -> Filler:
        filler = cls.__new__(cls)
        filler._handle, filler._lock = handle, threading.RLock()
        return filler

    def _in_turn(self, how: Callable[..., T], name: str, *arguments: object) -> T:
        with self._lock:
            return how(f"filler_{name}", self._handle, *arguments)

    def _until_interrupted(self, name: str, *arguments: object) -> None:
        """For the calls that take no flag of their own."""

        def work(cancel: Handle) -> None:
            with self._lock:
                call("filler_set_cancel", self._handle, cancel)
                call(f"filler_{name}", self._handle, *arguments)

        interruptibly(work)

    def add_table(self, name: str, table: Table) -> None:
        """Adds a table that rules may look into, or replaces the one of this name."""
        self._until_interrupted("add_table", text(name), table._handle)

    def replace_table(self, table: Table, moves: Sequence[int | None] = ()) -> None:
        """Takes an edited table, and keeps what was typed.

        `moves` has for each old row its new index, or None if it is gone. Without any, every row keeps its index.
        """
        places = [-1 if row is None else size(row).value for row in moves]
        array = (c.c_int64 * len(places))(*places) if places else None
        self._until_interrupted("replace_table", table._handle, array, size(len(places)))

    def set_output(self, row: int, output: str) -> None:
        """The person typed or confirmed this output."""
        self._in_turn(call, "set_output", size(row), text(output))

    def reject(self, row: int, output: str) -> None:
        """The person says that this is not the row's output."""
        self._in_turn(call, "reject", size(row), text(output))

    def clear_output(self, row: int) -> None:
        """Takes back the row's typed output, or if it has none its latest rejection."""
        self._in_turn(call, "clear_output", size(row))

    def choose_columns(self, columns: Sequence[int]) -> None:
        """Lets rules read only these columns. With none, they may read all again."""
        self._in_turn(call, "choose_columns", (c.c_size_t * len(columns))(*map(size, columns)), size(len(columns)))

    def set_name(self, name: str) -> None:
        """The header of the column that is being filled. An empty one is none. It counts from the next learning."""
        self._in_turn(call, "set_name", text(name))

    def allow_context(self, is_allowed: bool) -> None:
        """Whether rules may read other rows and other tables, as they may at first."""
        self._in_turn(call, "allow_context", c.c_int32(is_allowed))

    def learn(self) -> None:
        """Learns from all that it has been told. Finding no rule is not a failure: the confidence is then 0."""
        interruptibly(lambda cancel: self._in_turn(call, "learn", cancel))

    def save(self) -> str:
        """Its state, without its tables, as a text that every later version can load."""
        return self._in_turn(make_text, "save")

    def load(self, state: str) -> None:
        """Takes a saved state in place of its own. Add the other tables first."""
        self._until_interrupted("load", text(state))

    @property
    def rows(self) -> int:
        with self._lock:
            return int(library.nsps_filler_rows(self._handle))

    @property
    def confidence(self) -> float:
        """The chance that every row is right."""
        with self._lock:
            return float(library.nsps_filler_confidence(self._handle))

    @property
    def question(self) -> int | None:
        """The row that the person should look at next, or None once the column can be trusted."""
        with self._lock:
            row = int(library.nsps_filler_question(self._handle))
        return None if row < 0 else row

    @property
    def standing(self) -> Standing:
        """Where it stands after the last learning."""
        with self._lock:
            return Standing(library.nsps_filler_standing(self._handle))

    @property
    def advice(self) -> str:
        """Its standing in English, with what would help."""
        return self._in_turn(make_text, "advice")

    def cell(self, row: int, column: int) -> str:
        return self._in_turn(make_text, "cell", size(row), size(column))

    def output(self, row: int) -> str | None:
        """What was typed, or else what the last learning gives."""
        return self._in_turn(maybe_text, "output", size(row))

    def outputs(self) -> pa.Array:
        """Every row's output. A row without one is null."""
        return self._in_turn(_arrow.receive, "outputs_arrow")

    def complete(self, row: int, prefix: str) -> str | None:
        """The likeliest whole output for a row that begins with `prefix`."""
        return interruptibly(lambda cancel: self._in_turn(maybe_text, "complete", size(row), text(prefix), cancel))

    def alternatives(self, row: int) -> list[Alternative]:
        """The different outputs that the learned rules give a row, the shown one first."""
        found: list[Alternative] = []
        share = c.c_double()
        with self._lock:
            while True:
                output = maybe_text("filler_alternative", self._handle, size(row), size(len(found)), c.byref(share))
                if output is None:
                    return found
                found.append(Alternative(output, share.value))

    def _rows(self, name: str) -> list[int]:
        with self._lock:
            return listed(c.c_size_t, f"filler_{name}", self._handle)

    def typed_rows(self) -> list[int]:
        """The rows whose outputs were typed, in the order in which they were."""
        return self._rows("typed_rows")

    def changed_rows(self) -> list[int]:
        """The untyped rows whose outputs the last learning changed."""
        return self._rows("changed_rows")

    def exceptions(self) -> list[SuspectExample]:
        """The typed rows that the rule does not reproduce, which may be slips. Each one's `example` is its row."""
        with self._lock:
            rows = self._rows("exceptions")
            return [SuspectExample(row, make_text("filler_expected", self._handle, size(row))) for row in rows]

    def doubts(self, most: int = 5) -> list[Doubt]:
        """Untyped rows that are worth checking, the most doubtful first."""
        room, count = size(min(most, self.rows)), c.c_size_t()
        found = (RawDoubt * (room.value + 1))()
        interruptibly(lambda cancel: self._in_turn(call, "doubts", cancel, found, room, c.byref(count)))
        return [Doubt(raw.row, raw.score, Reason(raw.reason)) for raw in found[: count.value]]

    def origins(self, row: int) -> list[Origin] | None:
        """Which part of which of a row's own cells gave each part of its output, or None if it has none."""
        with self._lock:
            output = self.output(row)
            if output is None:
                return None
            return origins_of(output, lambda column: self.cell(row, column), "filler_origins", self._handle, size(row))

    def formula(self, *places: Place, dates_1904: bool = False, stored: bool = False) -> Formula:
        """A spreadsheet formula that gives its program's output on every row.

        The places are those of the table, and of each other that the program reads. With `stored`, it is written as an
        .xlsx file holds it.
        """
        fields, _ = _native.row([field for place in places for field in (place.table, place.first_cell, place.kinds)])
        given, is_array = (fields, size(len(places)), c.c_uint32(dates_1904 + 2 * stored)), c.c_int32()
        written = interruptibly(lambda cancel: self._in_turn(make_text, "formula", *given, cancel, c.byref(is_array)))
        return Formula(written, bool(is_array.value))

    def program(self) -> Program:
        """The program that gives the outputs. Its description says what was learned."""
        with self._lock:
            return Program._owning(make("program", "filler_program", self._handle))
