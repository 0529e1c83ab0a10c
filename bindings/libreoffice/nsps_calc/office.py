"""Small things that every part needs of LibreOffice's API."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import uno
import unohelper
from com.sun.star.awt import XCallback

from .engine import Area

# An object of that API.
Uno = Any


class Place(NamedTuple):
    """A cell, on the sheet of this name."""

    grid: str
    row: int
    column: int


def service(name: str) -> Uno:
    context = uno.getComponentContext()
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", context)


class _Callback(unohelper.Base, XCallback):
    def __init__(self, work: Callable[[], None]) -> None:
        self._work = work

    def notify(self, _: object) -> None:
        self._work()


def on_the_main_thread(work: Callable[[], None]) -> None:
    """Returns at once. The person can do nothing while `work` runs."""
    service("awt.AsyncCallback").addCallback(_Callback(work), None)


def area_of(address: Uno) -> Area:
    return Area(address.StartRow, address.StartColumn, address.EndRow + 1, address.EndColumn + 1)


def areas_of(ranges: Uno) -> list[Area]:
    return [area_of(address) for address in ranges.RangeAddresses]


def range_at(grid: Uno, area: Area) -> Uno:
    return grid.getCellRangeByPosition(area.left, area.top, area.right - 1, area.bottom - 1)


def cell_at(document: Uno, place: Place) -> Uno:
    return document.Sheets.getByName(place.grid).getCellByPosition(place.column, place.row)


def place_of(cell: Uno) -> Place:
    return Place(cell.Spreadsheet.Name, cell.CellAddress.Row, cell.CellAddress.Column)


def active_place(document: Uno) -> Place:
    """The cell with the cursor. Within a selection of several, only the view's own record has it."""
    view = document.CurrentController
    settings = view.getViewData().split(";")
    first_sheet = len(settings) - document.Sheets.Count
    column, row = settings[first_sheet + view.ActiveSheet.RangeAddress.Sheet].replace("+", "/").split("/")[:2]
    return Place(view.ActiveSheet.Name, int(row), int(column))


def stretches(rows: Iterable[int], column: int) -> list[Area]:
    """These rows of a column, in as few areas as can hold them."""
    present = set(rows)
    tops = sorted(row for row in present if row - 1 not in present)
    lasts = sorted(row for row in present if row + 1 not in present)
    return [Area(top, column, last + 1, column + 1) for top, last in zip(tops, lasts, strict=True)]
