"""Computes a sheet's formulas in LibreOffice. Each must give the job's own values, as values of their type."""

import datetime

import nsps
import openpyxl
import pytest
from calc import recalculated
from openpyxl.worksheet.formula import ArrayFormula

ROWS, TYPED = range(12), 8
ISO = "yyyy-mm-dd"
PARTS = ["hinge", "latch", "dowel", "MAR1", "bracket"]
PRICES = dict(zip(PARTS, [3.25, 7.5, 0.2, 14.75, 11.4], strict=True))
PART = [PARTS[row * 3 % 5] for row in ROWS]
COUNT = [row * 37 % 23 + 2 for row in ROWS]
USED = [(row * 53 + 5) % 31 / 4 for row in ROWS]
DAY = [45_300 + row * 47 % 211 for row in ROWS]
NAMES = "Orla Ventham,Piet Quenby,Marguerite Pellwick,Jo Marrowby,Ines Eskell,Tobias Dunmarsh".split(",") * 2

# Each job's columns, the last of which is filled. A name with "day" in it has dates.
JOBS = {
    "product": {"Count": COUNT, "Each": USED, "Cost": [a * b for a, b in zip(COUNT, USED, strict=True)]},
    "cap": {"Count": COUNT, "Allowed": [min(count, 15) for count in COUNT]},
    "due": {"Lent day": DAY, "Due day": [day + 45 for day in DAY]},
    "running": {"Count": COUNT, "So far": [sum(COUNT[: row + 1]) for row in ROWS]},
    "lookup": {"Part": PART, "Price": [PRICES[part] for part in PART]},
    "group": {
        "Part": PART,
        "Count": COUNT,
        "Total for part": [sum(COUNT[row] for row in ROWS if PART[row] == part) for part in PART],
    },
    "truth": {"Count": COUNT, "Used": USED, "Over": [count > 10 for count in COUNT]},
    "first": {"Name": NAMES, "First": [name.split()[0] for name in NAMES]},
}
# Its name needs quotes in a formula.
LIST = "2024", {"Part": PARTS, "Price": list(PRICES.values())}


def cells_of(columns, typed):
    for column, (name, values) in enumerate(columns.items()):
        yield nsps.Cell(0, column, name)
        shown = values[:typed] if column == len(columns) - 1 else values
        yield from (nsps.Cell(row, column, value, ISO * ("day" in name)) for row, value in enumerate(shown, 1))


def write(sheet, cells):
    for cell in cells:
        own = sheet.cell(cell.row + 1, cell.column + 1, cell.formula or cell.value)
        own.number_format = cell.format or "General"
        if cell.formula.startswith("{"):
            own.value = ArrayFormula(own.coordinate, cell.formula[1:-1])


def live(name, columns):
    sheet, column = nsps.Sheet(timeout=60), len(columns) - 1
    sheet.set_cells(name, cells_of(columns, TYPED))
    sheet.set_cells(LIST[0], cells_of(LIST[1], None))
    sheet.add_column(name, 1, column)
    sheet.learn()
    formulas = sheet.formulas(column, stored=True)
    assert len(formulas) == len(ROWS) - TYPED and all(cell.formula for cell in formulas), name
    return formulas


def serial(value):
    return (value - datetime.datetime(1899, 12, 30)).days if isinstance(value, datetime.datetime) else value


def test_calc_gives_each_job_its_values(tmp_path):
    book = openpyxl.Workbook()
    write(book.create_sheet(LIST[0]), cells_of(LIST[1], None))
    for name, columns in JOBS.items():
        write(book.create_sheet(name), [*cells_of(columns, TYPED), *live(name, columns)])
    computed = recalculated(book, tmp_path)
    for name, columns in JOBS.items():
        values = [serial(row[-1]) for row in computed[name].iter_rows(min_row=2, values_only=True)]
        assert values == pytest.approx(list(columns.values())[-1]), name


def test_a_range_takes_in_a_row_that_is_added_later(tmp_path):
    book, columns = openpyxl.Workbook(), JOBS["lookup"]
    write(book.create_sheet(LIST[0]), cells_of(LIST[1], None))
    write(book.create_sheet("lookup"), [*cells_of(columns, TYPED), *live("lookup", columns)])
    book[LIST[0]].append(["spring", 1.85])
    book["lookup"]["A13"] = "spring"
    assert recalculated(book, tmp_path)["lookup"]["B13"].value == 1.85
