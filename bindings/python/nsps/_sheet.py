"""A workbook's grids of typed cells, and the new columns of a table among them."""

from __future__ import annotations

from collections.abc import Iterable

from ._filler import Filler
from ._native import library
from ._program import Program
from ._sheet_calls import SheetCalls
from ._sheet_cells import Cell, place, raw_cells
from ._synthesizer import Model, options


class Sheet(SheetCalls):
    """Hand over the grids, add the column of the active cell, learn, and write the changes.

    Rows and columns count from 0. A call that fails leaves it as it was, and calls from several threads take turns.
    """

    def __init__(self, *, dates_1904: bool = False, timeout: float = 2.0, model: Model | None = None) -> None:
        """`timeout` is the seconds for learning one column."""
        super().__init__(options(timeout, model), dates_1904)

    def apply(self, column: int, program: Program | None, like: Iterable[Cell] = ()) -> None:
        """A saved rule fills the column at the next learning, with values `like` these. None has it learned again."""
        self._call("apply", place(column), program and program._handle, *raw_cells(like))

    def program(self, column: int) -> Program | None:
        """A new column's rule. None without an example."""
        with self._lock:
            has_rule = bool(self.report(column).description)
            return Program._owning(self._make("program", "program", column)) if has_rule else None

    def filler(self, column: int) -> Filler:
        """A copy of a new column's filler, for completions and alternatives."""
        return Filler._owning(self._make("filler", "filler", place(column)))

    def filler_row(self, column: int, row: int) -> int | None:
        """The place of a grid's row in that filler. None if it is no row of data."""
        with self._lock:
            found = int(library.nsps_sheet_filler_row(self._handle, place(column), place(row)))
        return None if found < 0 else found
