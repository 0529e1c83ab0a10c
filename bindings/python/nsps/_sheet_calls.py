"""The calls of a sheet that need no pyarrow. The extension for LibreOffice has only these."""

from __future__ import annotations

import ctypes as c
import threading
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from ._declarations import RawReport
from ._native import Handle, Standing, call, decoded, interruptibly, make, make_text, size, text
from ._sheet_cells import (
    Area,
    Cell,
    Mark,
    Note,
    Report,
    cells_of,
    marks_of,
    notes_of,
    place,
    raw_area,
    raw_cells,
    raw_marks,
)

T = TypeVar("T")
WHOLE_GRID = Area()
STORED, TEXT_FILE = 2, 4


class SheetCalls:
    def __init__(self, options: Handle | None, dates_1904: bool) -> None:
        self._handle = make("sheet", "sheet_new", options, dates_1904)
        self._lock = threading.RLock()

    def _call(self, name: str, *arguments: object) -> None:
        with self._lock:
            call(f"sheet_{name}", self._handle, *arguments)

    def _make(self, kind: str, name: str, *arguments: object) -> Handle:
        with self._lock:
            return make(kind, f"sheet_{name}", self._handle, *arguments)

    def _stoppably(self, work: Callable[[Handle], T]) -> T:
        """Gives `work` a flag that stops it."""
        return interruptibly(work)

    def set_cells(self, grid: str, cells: Iterable[Cell], area: Area = WHOLE_GRID) -> None:
        """An area of a grid now holds just these cells. One that holds what the sheet filled in is still the rule's."""
        self._call("set_cells", text(grid), c.byref(raw_area(area)), *raw_cells(cells))

    def set_marks(self, marks: Sequence[Mark]) -> None:
        """Takes these in the place of all earlier marks."""
        self._call("set_marks", *raw_marks(marks))

    def set_least_confidence(self, confidence: float) -> None:
        """Below it, values are guesses: `cells` has them, and `changes` does not."""
        self._call("set_least_confidence", confidence)

    def add_column(self, grid: str, row: int, column: int) -> None:
        """Makes this cell's column one to fill. Its table is the one around the cell."""
        self._call("add_column", text(grid), place(row), place(column))

    def edit(self, cells: Iterable[Cell]) -> None:
        """The person typed or confirmed these cells. It is one step to take back."""
        self._call("edit", *raw_cells(cells))

    def reject(self, row: int, column: int) -> None:
        """The person says that a filled value is wrong."""
        self._call("reject", place(row), place(column))

    def choose_columns(self, column: int, chosen: Sequence[int]) -> None:
        """Lets a new column read only these columns. With none, the sheet chooses again."""
        self._call("choose_columns", place(column), (c.c_uint32 * len(chosen))(*map(place, chosen)), len(chosen))

    def _step(self, name: str) -> bool:
        is_done = c.c_int32()
        self._call(name, c.byref(is_done))
        return bool(is_done)

    def undo(self) -> bool:
        """Takes back the latest edit, rejection or new column. False if there is none."""
        return self._step("undo")

    def redo(self) -> bool:
        """Takes again the step that was last taken back. False if there is none."""
        return self._step("redo")

    def learn(self) -> None:
        """Learns each new column that has been outdated. Finding no rule is not a failure."""
        self._stoppably(lambda cancel: self._call("learn", cancel))

    def save(self) -> str:
        """Its state, without its grids and marks, as a text that every later version can load."""
        with self._lock:
            return make_text("sheet_save", self._handle)

    def load(self, state: str) -> None:
        """Takes a saved state in place of its own. Hand the grids over first."""
        self._call("load", text(state))

    def findings(self) -> list[Mark]:
        """The tables, each followed by its header and its skipped rows. The one that is filled is first."""
        return marks_of(self._make("list", "findings"))

    def report(self, column: int) -> Report:
        """Where a new column stands. It fails until that has been learned."""
        raw = RawReport()
        with self._lock:
            self._call("report", place(column), c.byref(raw))
            description, advice = decoded(raw.description), decoded(raw.advice)
        question = None if raw.question < 0 else raw.question
        return Report(description, raw.confidence, Standing(raw.standing), advice, question, raw.examples)

    def notes(self, column: int, most: int = 5) -> list[Note]:
        """Suspected slips, rejections and unread cells, and then up to `most` rows that are worth checking."""
        return notes_of(self._stoppably(lambda cancel: self._make("list", "notes", place(column), size(most), cancel)))

    def cells(self, area: Area = WHOLE_GRID) -> list[Cell]:
        """What an area shows: the person's cells, and the rules' values and guesses."""
        return cells_of(self._make("list", "cells", c.byref(raw_area(area))))

    def changes(self, area: Area = WHOLE_GRID) -> list[Cell]:
        """The cells to write so that the host holds what an area shows. They are then taken to be written."""
        return cells_of(self._make("list", "changes", c.byref(raw_area(area))))

    def formulas(self, column: int, *, stored: bool = False, text_file: bool = False) -> list[Cell]:
        """The filled cells with their formulas, to write in the place of the changes. One with arrays is in braces.

        They may be as an .xlsx file has them `stored`, or for a `text_file`, which a spreadsheet converts.
        """
        flags = STORED * stored + TEXT_FILE * text_file
        return cells_of(self._stoppably(lambda cancel: self._make("list", "formulas", place(column), flags, cancel)))

    def origins(self, row: int, column: int) -> list[Mark]:
        """The cells that a filled value is from, in any table."""
        cell = place(row), place(column)
        return marks_of(self._stoppably(lambda cancel: self._make("list", "origins", *cell, cancel)))
