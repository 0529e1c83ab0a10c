"""A sheet's cells, marks and notes, and their form in the library. It needs no pyarrow."""

from __future__ import annotations

import ctypes as c
import enum
import struct
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ._declarations import RawArea, RawCell, RawMark, RawNote
from ._native import Error, Handle, Standing, decoded, library, size, text

Value = str | float | bool | None
# The fields of RawCell. Packing them is several times quicker than setting each.
_CELL = struct.Struct("dNNNNNNIIii0d")
_LAST = 2**32 - 1


class CellKind(enum.IntEnum):
    """What a cell holds. A date is a serial number of days, and an error is its text."""

    EMPTY = 0
    TEXT = 1
    NUMBER = 2
    DATE = 3
    BOOLEAN = 4
    ERROR = 5
    UNCOMPUTED = 6


class Author(enum.IntEnum):
    """Whose a cell's value is. A guess may be shown, but is not to be written."""

    PERSON = 0
    RULE = 1
    GUESS = 2


class MarkKind(enum.IntEnum):
    """What is so of an area, as nsps.h describes it."""

    TABLE = 0
    HEADER = 1
    DATA = 2
    SKIPPED = 3
    NAME = 4
    MERGED = 5
    HIDDEN = 6
    LOCKED = 7
    ORIGIN = 8


class NoteKind(enum.IntEnum):
    """What a note is about, as nsps.h describes it."""

    DISAGREEMENT = 0
    NO_OUTPUT = 1
    UNUSUAL = 2
    SLIP = 3
    UNEXPLAINED = 4
    REJECTED = 5
    ERROR = 6
    UNCOMPUTED = 7
    UNREAD = 8


class Area(NamedTuple):
    """A rectangle of cells, counted from 0. `bottom` and `right` are just past its last row and column."""

    top: int = 0
    left: int = 0
    bottom: int = _LAST
    right: int = _LAST


class Cell(NamedTuple):
    """One cell of a grid. Its `kind` may follow from its value, and a number under a date's format is a date."""

    row: int
    column: int
    value: Value
    format: str = ""
    formula: str = ""
    kind: CellKind | None = None
    author: Author = Author.PERSON


class Mark(NamedTuple):
    """Something that is so of an area of a grid. `name` is that of a table or of columns."""

    kind: MarkKind
    grid: str
    area: Area
    name: str = ""


class Note(NamedTuple):
    """Something that a person may want to know of a cell. `text` says it in English, to follow the cell's name."""

    kind: NoteKind
    row: int
    column: int
    score: float
    value: str
    text: str


class Report(NamedTuple):
    """Where a new column stands after the last learning. `description` is empty without an example."""

    description: str
    confidence: float
    standing: Standing
    advice: str
    question: int | None
    examples: int


_KINDS = {
    type(None): CellKind.EMPTY,
    str: CellKind.TEXT,
    float: CellKind.NUMBER,
    int: CellKind.NUMBER,
    bool: CellKind.BOOLEAN,
}


def place(number: int) -> int:
    if not 0 <= number <= _LAST:
        raise Error(f"{number} is out of range for a row or a column")
    return number


def raw_area(area: Area) -> RawArea:
    return RawArea(*map(place, area))


def _kind_of(value: object) -> CellKind:
    for kind in (bool, str, float, int):
        if isinstance(value, kind):
            return _KINDS[kind]
    raise TypeError(f"a cell holds a str, a number, a bool or None, not {type(value).__name__}")


def raw_cells(cells: Iterable[Cell]) -> tuple[c.Array[c.c_char], c.c_size_t]:
    """Each different text is encoded once, and all lie end to end in bytes that the array keeps alive."""
    cells = list(cells)
    different = {cell[2] for cell in cells if isinstance(cell[2], str)}
    different.update({cell[3] for cell in cells}, {cell[4] for cell in cells}, [""])
    encoded = [each.encode() for each in different]
    data, lengths = b"".join(encoded), list(map(len, encoded))
    starts = accumulate(lengths, initial=c.cast(c.c_char_p(data), c.c_void_p).value or 0)
    views, pack, packed = dict(zip(different, zip(starts, lengths, strict=False), strict=True)), _CELL.pack, []
    try:
        for row, column, value, code, formula, kind, _ in cells:
            if kind is None:
                kind = _KINDS.get(type(value))
            number, own = (0.0, value) if isinstance(value, str) else (value or 0.0, "")
            packed.append(
                pack(
                    number,
                    *views[own],
                    *views[code],
                    *views[formula],
                    row,
                    column,
                    _kind_of(value) if kind is None else kind,
                    0,
                )
            )
    except struct.error as cause:
        raise Error(f"the cell in row {row}, column {column} cannot be handed over: {cause}") from cause
    array = c.create_string_buffer(b"".join(packed), c.sizeof(RawCell) * (len(cells) + 1))
    array.data = data  # type: ignore[attr-defined]
    return array, size(len(cells))


def raw_marks(marks: Sequence[Mark]) -> tuple[c.Array[RawMark], c.c_size_t]:
    views = [(text(mark.grid), text(mark.name)) for mark in marks]
    each = zip(views, marks, strict=True)
    array = (RawMark * len(marks))(*(RawMark(*texts, raw_area(mark.area), mark.kind) for texts, mark in each))
    array.views = views  # type: ignore[attr-defined]
    return array, size(len(marks))


def cells_of(found: Handle) -> list[Cell]:
    data = c.string_at(library.nsps_list_cells(found), library.nsps_list_count(found) * c.sizeof(RawCell))
    kinds, authors, cells, read = list(CellKind), list(Author), [], c.string_at
    for (
        number,
        at,
        length,
        format_at,
        format_length,
        formula_at,
        formula_length,
        row,
        column,
        kind,
        author,
    ) in _CELL.iter_unpack(data):
        value: Value = None
        if kind in (CellKind.TEXT, CellKind.ERROR):
            value = read(at, length).decode()
        elif CellKind.NUMBER <= kind <= CellKind.BOOLEAN:
            value = bool(number) if kind == CellKind.BOOLEAN else number
        code = read(format_at, format_length).decode() if format_length else ""
        formula = read(formula_at, formula_length).decode() if formula_length else ""
        cells.append(Cell(row, column, value, code, formula, kinds[kind], authors[author]))
    return cells


def marks_of(found: Handle) -> list[Mark]:
    def area(raw: RawArea) -> Area:
        return Area(raw.top, raw.left, raw.bottom, raw.right)

    marks = (RawMark * library.nsps_list_count(found)).from_address(library.nsps_list_marks(found))
    return [Mark(MarkKind(raw.kind), decoded(raw.grid), area(raw.area), decoded(raw.name)) for raw in marks]


def notes_of(found: Handle) -> list[Note]:
    notes = (RawNote * library.nsps_list_count(found)).from_address(library.nsps_list_notes(found))
    return [
        Note(NoteKind(raw.kind), raw.row, raw.column, raw.score, decoded(raw.value), decoded(raw.text)) for raw in notes
    ]
