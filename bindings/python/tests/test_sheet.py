"""A sheet's cells, on their way to the library and back."""

import nsps
import pytest
from nsps import Area, Author, Cell, CellKind, Mark, MarkKind

ROWS = [["Seedlings"], ["Crop", "Trays", "Per tray", "Plants"], ["Leek", 3, 40, 120], ["Kale", 7, 24, 168]]
ROWS += [["Chard", 5, 18], ["Pea", 9, 32], ["Total", 24, 114]]


@pytest.fixture
def sheet():
    sheet = nsps.Sheet(timeout=60)
    sheet.set_cells(
        "Beds", [Cell(r, c, value, "0.0" * (c == 3)) for r, row in enumerate(ROWS) for c, value in enumerate(row)]
    )
    sheet.add_column("Beds", 4, 3)
    sheet.learn()
    return sheet


def test_a_sheet_fills_its_table_with_numbers(sheet):
    rest = "0.0", "", CellKind.NUMBER, Author.RULE
    assert sheet.changes() == [Cell(4, 3, 90, *rest), Cell(5, 3, 288, *rest)]
    assert sheet.findings()[0] == Mark(MarkKind.TABLE, "Beds", Area(2, 0, 6, 4))
    assert sheet.formulas(3)[0].formula == "=B5*C5"
    assert [mark.name for mark in sheet.origins(4, 3)] == ["Trays", "Per tray"]
    assert sheet.filler(3).output(sheet.filler_row(3, 5)) == "288.0"
    assert sheet.program(3).describe() == sheet.report(3).description


def test_edits_are_taken_back_and_bad_cells_are_named(sheet):
    sheet.changes()
    sheet.edit([Cell(4, 1, 2)])
    sheet.reject(5, 3)
    sheet.learn()
    assert [note.kind for note in sheet.notes(3, 0)] == [nsps.NoteKind.REJECTED]
    sheet.load(sheet.save())
    assert sheet.undo()
    sheet.learn()
    assert [cell[:3] for cell in sheet.changes()] == [(4, 3, 36), (5, 3, 288)]
    with pytest.raises(nsps.Error, match="row -1"):
        sheet.edit([Cell(-1, 0, "x")])
