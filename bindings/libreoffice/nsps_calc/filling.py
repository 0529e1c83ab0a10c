"""One round of filling: read the document, learn, and work out what to write. It changes nothing, and runs on a thread.

Each round has a new sheet. All that one leaves to the next is a `Memory`, so a round can be dropped at any point, and
Calc's undo has only to put an earlier memory back.
"""

from __future__ import annotations

import enum
from typing import NamedTuple

from . import formulas, reading, writing
from .engine import Area, Author, Cell, Error, Mark, MarkKind, Note, Report, Sheet, Stop
from .formats import Formats
from .office import Place, Uno, areas_of, range_at, stretches

# Below this confidence a column is a guess, as on the web page.
LEAST_CONFIDENCE = 0.2
DOUBTFUL_ROWS = 5
# The first rows of a table, in which a guess is shown.
OFFERED_ROWS = 50


class Wish(enum.Enum):
    """Why there is a round."""

    VALUES = enum.auto()
    FORMULAS = enum.auto()
    # The person edited the document.
    FOLLOW = enum.auto()
    # They said that the cell at the place is right.
    CONFIRM = enum.auto()
    GUESS = enum.auto()
    # They went back or forth, and the window must catch up. Nothing is written.
    LOOK = enum.auto()


class Memory(NamedTuple):
    """`filled` holds the rules' values. `spared` was not to be written when the key was last pressed, and stays so."""

    state: str
    filled: list[Area]
    spared: list[Mark]
    takes_guesses: bool


class Outcome(NamedTuple):
    """`asked` is what the cell in the report's question shows. `is_new_table` says that the memory was of no use."""

    stretches: list[writing.Stretch]
    formats: Formats
    memory: Memory
    is_new_table: bool
    report: Report
    notes: list[Note]
    guesses: list[Cell]
    asked: Cell | None
    has_locked_cells: bool


def play(document: Uno, wish: Wish, place: Place, memory: Memory | None, stop: Stop) -> Outcome:
    is_pressed = wish in (Wish.VALUES, Wish.FORMULAS)
    sheet, formats = Sheet(reading.has_dates_from_1904(document), stop), Formats(document)
    marks = reading.hand_over(document, place, formats, sheet)
    spared = locked = [mark for mark in marks if mark.kind == MarkKind.LOCKED]
    if memory and not is_pressed:
        spared = memory.spared
        marks += {*spared, *_cleared(document, place.grid, memory)}.difference(locked)
    sheet.set_marks(marks)
    takes_guesses = wish == Wish.GUESS or (memory is not None and memory.takes_guesses and not is_pressed)
    sheet.set_least_confidence(0 if takes_guesses else LEAST_CONFIDENCE)
    try:
        if memory:
            sheet.load(memory.state)
        sheet.add_column(*place)
    except Error:
        if memory:
            return play(document, wish, place, None, stop)
        raise
    sheet.learn()

    confirmed = _confirm(sheet, place) if wish == Wish.CONFIRM else []
    cells = sheet.changes()
    if wish == Wish.FORMULAS and sheet.report(place.column).confidence >= LEAST_CONFIDENCE:
        live = sheet.formulas(place.column, stored=True)
        cells = _overlaid(cells, formulas.translated(document, place.grid, live, stop))
    elif confirmed:
        cells = _overlaid(cells, confirmed)

    report, table = sheet.report(place.column), sheet.findings()[0].area
    first_rows = Area(table.top, place.column, table.top + OFFERED_ROWS, place.column + 1)
    return Outcome(
        stretches=writing.gathered(cells),
        formats=formats,
        memory=Memory(sheet.save(), _filled(memory.filled if memory else [], cells), spared, takes_guesses),
        is_new_table=memory is None,
        report=report,
        notes=sheet.notes(place.column, DOUBTFUL_ROWS),
        guesses=[cell for cell in sheet.cells(first_rows) if cell.author == Author.GUESS],
        asked=None if report.question is None else next(iter(_shown(sheet, report.question, place.column)), None),
        has_locked_cells=any(_reaches(mark.area, table, place.column) for mark in spared),
    )


def _shown(sheet: Sheet, row: int, column: int) -> list[Cell]:
    return sheet.cells(Area(row, column, row + 1, column + 1))


def _confirm(sheet: Sheet, place: Place) -> list[Cell]:
    """Makes a cell the person's own. Returns it if it was a guess, which Calc does not hold yet."""
    shown = _shown(sheet, place.row, place.column)
    sheet.edit(shown)
    sheet.learn()
    return [cell for cell in shown if cell.author == Author.GUESS]


def _overlaid(cells: list[Cell], others: list[Cell]) -> list[Cell]:
    by_place = {(cell.column, cell.row): cell for cell in cells + others}
    return [by_place[place] for place in sorted(by_place)]


def _cleared(document: Uno, name: str, memory: Memory) -> list[Mark]:
    """A filled cell that the person has deleted stays empty until they press the key again."""
    grid = document.Sheets.getByName(name)
    empty = (areas_of(range_at(grid, area).queryEmptyCells()) for area in memory.filled)
    return [Mark(MarkKind.LOCKED, name, area) for areas in empty for area in areas]


def _filled(before: list[Area], changes: list[Cell]) -> list[Area]:
    rows: dict[int, set[int]] = {}
    for area in before:
        rows.setdefault(area.left, set()).update(range(area.top, area.bottom))
    for cell in changes:
        own = rows.setdefault(cell.column, set())
        (own.discard if cell.value is None else own.add)(cell.row)
    return [area for column, own in rows.items() for area in stretches(own, column)]


def _reaches(area: Area, table: Area, column: int) -> bool:
    return area.left <= column < area.right and area.top < table.bottom and table.top < area.bottom
