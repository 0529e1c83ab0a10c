"""Hands a document over to the library's sheet. Every call to Calc is slow, so each asks about many cells at once."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from com.sun.star.sheet.CellFlags import DATETIME, FORMULA, STRING, VALUE

from .engine import Area, Cell, CellKind, Error, Mark, MarkKind, Sheet, Status
from .formats import BOOLEAN, GENERAL, Formats
from .office import Place, Uno, area_of, areas_of, range_at

# Calc answers the person between two parts of so many cells.
PART_CELLS = 1 << 16
# Of a larger used area, only the filled ranges are read.
DENSE_CELLS = 1 << 21
ERRORS = {503: "#NUM!", 521: "#NULL!", 524: "#REF!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}
# Calc can hold an error only as a formula.
BARE_ERROR = re.compile(r"=?#[A-Z/0]+[!?]?")

# For each column, its stretches that have a format, with the code of that.
Codes = dict[int, list[tuple[Area, str]]]


def has_dates_from_1904(document: Uno) -> bool:
    start = document.NullDate.Year, document.NullDate.Month, document.NullDate.Day
    if start not in ((1899, 12, 30), (1904, 1, 1)):
        raise Error("this document's dates count from neither 30 December 1899 nor 1904", Status.UNSUPPORTED)
    return bool(document.NullDate.Year == 1904)


def hand_over(document: Uno, active: Place, formats: Formats, sheet: Sheet) -> list[Mark]:
    """Gives `sheet` the cells of every grid, and returns their marks."""
    marks = _declared_tables(document)
    for grid in document.Sheets:
        used = grid.createCursor()
        used.gotoStartOfUsedArea(False)
        used.gotoEndOfUsedArea(True)
        # Each is a set of ranges whose cells have one format, one protection and one span.
        looks = [(look, areas_of(look)) for look in used.getUniqueCellFormatRanges()]
        is_active = grid.Name == active.grid
        codes = _codes(looks, formats, is_active)
        for part in _parts(used):
            sheet.stop.check()
            sheet.set_cells(grid.Name, _cells(grid, part, codes), part)
        marks += [Mark(MarkKind.MERGED, grid.Name, area) for _, areas in looks for area in _merged(grid, areas)]
        if is_active:
            locked = [areas for look, areas in looks if grid.isProtected() and look.CellProtection.IsLocked]
            locked.append(_hidden_rows(grid, active.column, used.RangeAddress.EndRow + 1))
            marks += [Mark(MarkKind.LOCKED, grid.Name, area) for areas in locked for area in areas]
    return marks


def _codes(looks: list[tuple[Uno, list[Area]]], formats: Formats, is_active: bool) -> Codes:
    codes: Codes = defaultdict(list)
    for look, areas in looks:
        key = look.NumberFormat
        code = formats.code(key)
        for area in areas:
            for column in range(area.left, area.right):
                if is_active:
                    formats.note(column, key)
                if code != GENERAL:
                    codes[column].append((area, code))
    return codes


def _parts(used: Uno) -> Iterator[Area]:
    whole = area_of(used.RangeAddress)
    is_small = (whole.bottom - whole.top) * (whole.right - whole.left) <= DENSE_CELLS
    for area in [whole] if is_small else areas_of(used.queryContentCells(VALUE | DATETIME | STRING | FORMULA)):
        height = PART_CELLS // (area.right - area.left)
        for top in range(area.top, area.bottom, height):
            yield area._replace(top=top, bottom=min(top + height, area.bottom))


def _cells(grid: Uno, part: Area, codes: Codes) -> list[Cell]:
    """Calc gives an empty text for an empty cell, and None for an error."""
    own, rows, cells = range_at(grid, part), range(part.top, part.bottom), []
    formulas = _formulas(grid, own)
    for column, values in enumerate(zip(*own.getDataArray(), strict=True), part.left):
        for row, value, code in zip(rows, values, _codes_by_row(codes[column], part), strict=True):
            formula = formulas.get((row, column), "") if formulas else ""
            if value is None:
                error = ERRORS.get(grid.getCellByPosition(column, row).getError(), "#VALUE!")
                cells.append(Cell(row, column, error, code, formula, CellKind.ERROR))
            elif code == BOOLEAN and isinstance(value, float):
                cells.append(Cell(row, column, bool(value), GENERAL, formula))
            elif value != "" or formula:
                cells.append(Cell(row, column, value, code, formula))
    return cells


def _codes_by_row(formatted: list[tuple[Area, str]], part: Area) -> list[str]:
    codes = [GENERAL] * (part.bottom - part.top)
    for area, code in formatted:
        top, bottom = max(area.top, part.top), min(area.bottom, part.bottom)
        if top < bottom:
            codes[top - part.top : bottom - part.top] = [code] * (bottom - top)
    return codes


def _formulas(grid: Uno, cells: Uno) -> dict[tuple[int, int], str]:
    return {
        (row, column): formula
        for area in areas_of(cells.queryContentCells(FORMULA))
        for row, formulas in enumerate(range_at(grid, area).getFormulaArray(), area.top)
        for column, formula in enumerate(formulas, area.left)
        if not BARE_ERROR.fullmatch(formula)
    }


def _merged(grid: Uno, alike: list[Area]) -> list[Area]:
    """If the first of these cells begins a merged area, each of them begins one of that size."""
    first = grid.getCellByPosition(alike[0].left, alike[0].top)
    if not first.getIsMerged():
        return []
    cursor = grid.createCursorByRange(first)
    cursor.collapseToMergedArea()
    height, width = cursor.Rows.Count, cursor.Columns.Count
    corners = (product(range(area.top, area.bottom), range(area.left, area.right)) for area in alike)
    return [Area(row, column, row + height, column + width) for each in corners for row, column in each]


def _hidden_rows(grid: Uno, column: int, bottom: int) -> list[Area]:
    """Those that a filter hides, and those that the person did. Nobody would see a wrong value in either."""
    visible = sorted(areas_of(range_at(grid, Area(0, column, bottom, column + 1)).queryVisibleCells()))
    gaps = zip([0] + [area.bottom for area in visible], [area.top for area in visible] + [bottom], strict=True)
    return [Area(top=top, bottom=end) for top, end in gaps if top < end]


def _declared_tables(document: Uno) -> list[Mark]:
    """Their names are left out, since a formula that uses one does not survive being written through Calc's API."""
    marks = []
    for table in map(document.DatabaseRanges.getByName, document.DatabaseRanges.ElementNames):
        grid, area = document.Sheets.getByIndex(table.DataArea.Sheet).Name, area_of(table.DataArea)
        data = area._replace(top=area.top + table.ContainsHeader, bottom=area.bottom - table.TotalsRow)
        marks += [Mark(MarkKind.TABLE, grid, data), Mark(MarkKind.HEADER, grid, area._replace(bottom=data.top))]
    return marks
