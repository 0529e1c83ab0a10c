"""The library's sheet. The package has its own copy of these modules, and `build.py` points the imports at that."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from nsps._native import Error, Handle, Standing, Status, library
from nsps._sheet_calls import SheetCalls
from nsps._sheet_cells import Area, Author, Cell, CellKind, Mark, MarkKind, Note, NoteKind, Report

__all__ = ["Area", "Author", "Cell", "CellKind", "Error", "Mark", "MarkKind", "Note", "NoteKind", "Report"]
__all__ += ["Sheet", "Standing", "Status", "Stop"]

T = TypeVar("T")


class Stop:
    """A flag by which one thread stops another's work, in the library and outside it."""

    def __init__(self) -> None:
        self.handle = Handle("cancel", library.nsps_cancel_new())
        self.is_requested = False

    def request(self) -> None:
        self.is_requested = True
        library.nsps_cancel_request(self.handle)

    def check(self) -> None:
        if self.is_requested:
            raise Error("stopped", Status.CANCELLED)


class Sheet(SheetCalls):
    def __init__(self, dates_1904: bool, stop: Stop) -> None:
        super().__init__(None, dates_1904)
        self.stop = stop

    def _stoppably(self, work: Callable[[Handle], T]) -> T:
        return work(self.stop.handle)
