"""Writes cells into Calc. They are gathered into stretches beforehand, since the person must wait for the writing."""

from __future__ import annotations

import enum
from itertools import groupby
from typing import NamedTuple

from com.sun.star.sheet.FillDateMode import FILL_DATE_DAY
from com.sun.star.sheet.FillDirection import TO_RIGHT
from com.sun.star.sheet.FillMode import SIMPLE

from .engine import Area, Cell, CellKind
from .formats import BOOLEAN, Formats
from .office import Uno, range_at


class Manner(enum.Enum):
    """How a cell is written. Only as a value is a text sure to stay one."""

    VALUE = enum.auto()
    FORMULA = enum.auto()
    ARRAY = enum.auto()


class Stretch(NamedTuple):
    """Cells below one another that are written alike. Without a code, they keep their format."""

    area: Area
    manner: Manner
    code: str | None
    contents: tuple[tuple[str | float], ...]


def _entry(cell: Cell) -> tuple[Manner, str | None, str | float]:
    value = cell.value
    code = BOOLEAN if isinstance(value, bool) else cell.format if isinstance(value, float) else None
    if cell.formula.startswith("{"):
        return Manner.ARRAY, code, cell.formula[1:-1]
    if cell.formula or cell.kind == CellKind.ERROR:
        return Manner.FORMULA, code, cell.formula or f"={value}"
    return Manner.VALUE, code, float(value) if isinstance(value, bool) else "" if value is None else value


def gathered(cells: list[Cell]) -> list[Stretch]:
    """`cells` are in the order of their columns, and then of their rows."""
    entries = [_entry(cell) for cell in cells]

    def kind_of(at: int) -> tuple[int, int, Manner, str | None]:
        # The row less the place in the list is the same just as long as no row is skipped.
        return cells[at].column, cells[at].row - at, entries[at][0], entries[at][1]

    stretches = []
    for (column, offset, manner, code), group in groupby(range(len(cells)), kind_of):
        places = list(group)
        area = Area(places[0] + offset, column, places[-1] + offset + 1, column + 1)
        stretches.append(Stretch(area, manner, code, tuple((entries[at][2],) for at in places)))
    return stretches


def write(grid: Uno, stretches: list[Stretch], formats: Formats) -> None:
    for area, manner, code, contents in stretches:
        cells = range_at(grid, area)
        # Calc's undoing of an array of values leaves those that went into empty cells. Filling one column to the
        # right does nothing, but undoing that puts the cells back just as they were.
        cells.fillSeries(TO_RIGHT, SIMPLE, FILL_DATE_DAY, 0, 0)
        if code is not None:
            cells.NumberFormat = formats.key(area.left, code)
        if manner == Manner.VALUE:
            cells.setDataArray(contents)
        elif manner == Manner.FORMULA:
            cells.setFormulaArray(contents)
        else:
            for offset, (formula,) in enumerate(contents):
                cells.getCellRangeByPosition(0, offset, 0, offset).setArrayFormula(formula)
