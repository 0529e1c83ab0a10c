"""Writes cells into Calc. They are gathered into stretches beforehand, since the person must wait for the writing."""

from __future__ import annotations

import enum
from itertools import count, groupby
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


def _likeness(at: int, cell: Cell) -> tuple[object, ...]:
    """What the cells of a stretch share. The row less the place in the list is the same until a row is skipped."""
    return cell.column, cell.row - at, cell.kind, cell.format, cell.formula[:1]


def _stretch(cells: list[Cell]) -> Stretch:
    first = cells[0]
    area = Area(first.row, first.column, first.row + len(cells), first.column + 1)
    code = BOOLEAN if isinstance(first.value, bool) else first.format if isinstance(first.value, float) else None
    if first.formula.startswith("{"):
        return Stretch(area, Manner.ARRAY, code, tuple((cell.formula[1:-1],) for cell in cells))
    if first.formula or first.kind == CellKind.ERROR:
        return Stretch(area, Manner.FORMULA, code, tuple((cell.formula or f"={cell.value}",) for cell in cells))
    if code == BOOLEAN:
        return Stretch(area, Manner.VALUE, code, tuple((1.0 if cell.value else 0.0,) for cell in cells))
    return Stretch(area, Manner.VALUE, code, tuple(("" if cell.value is None else cell.value,) for cell in cells))


def gathered(cells: list[Cell]) -> list[Stretch]:
    """`cells` are in the order of their columns, and then of their rows."""
    stretches, start = [], 0
    for _, alike in groupby(map(_likeness, count(), cells)):
        end = start + len(list(alike))
        stretches.append(_stretch(cells[start:end]))
        start = end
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
