"""Computes a filler's formulas in LibreOffice: for every context column of the docs, and for cells that hold values."""

import datetime
import json
import random
import re
from pathlib import Path

import nsps
import openpyxl
import pytest
from calc import recalculated
from openpyxl.formula.translate import Translator
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.formula import ArrayFormula

OWN, STOCK = ["Item", "Qty", "Extra"], ["Item", "From", "pen", "cup"]
# The columns of the docs that have no formula.
WITHOUT = re.compile(r"Paired|Nearest|Carried|Sessions|stacked.*Filled")


def documented():
    for line in (Path(__file__).parents[2] / "docs/context.md").read_text().splitlines():
        fields = [
            field.strip(" `") for field in re.sub(r"N\((\d)\)", r"ReadNumber(Cell(\1), 1, Point)", line).split("|")
        ]
        match fields if line.startswith("|") and "¦" in line else []:
            case [_, across, _, _]:
                yield f"Across([1, 2], {across})"
            case [_, column, _, _, _]:
                yield column
            case [_, table, key, reach, summary, *_]:
                keys = key and f"(own: Cell(0), other: Cell(0), matching: {key})"
                table = "None" if table == "own" else "Some(0)"
                yield f"Rows((table: {table}, keys: [{keys}], reach: {reach}, summary: {summary}))"


def tables(seed):
    """With blanks, ties and fractions. Odd seeds have keys in other cases too, and even ones have them in runs."""
    rng = random.Random(seed)
    items = ["pen", "cup", "mug", ""] + ["PEN", "cup "] * (seed % 2)
    numbers = ["1", "2", "3", "5", "5", "12", "0.25", "-4", "7.5"] + [""] * (seed > 0)
    own = [[rng.choice(items), rng.choice(numbers), rng.choice([*numbers, "", ""])] for _ in range(9)]
    limits = rng.sample(numbers, 6) if seed else ["0", "2", "3", "6", "8", "11"]
    stock = [[rng.choice(items), limit, rng.choice(["9", "4.5", ""]), rng.choice(numbers)] for limit in limits]
    return own if seed % 2 else sorted(own, key=lambda row: row[0]), stock


def held(text):
    for read in (float, datetime.date.fromisoformat, datetime.time.fromisoformat):
        try:
            return read(text)
        except ValueError:
            pass
    return text


class Workbook:
    def __init__(self, dates_1904=False):
        self.book, self.wanted, self.dates_1904 = openpyxl.Workbook(), [], dates_1904
        if dates_1904:
            self.book.epoch = CALENDAR_MAC_1904

    def write(self, rows, has_values):
        """On a sheet of its own, from B3."""
        sheet = self.book.create_sheet(f"S {len(self.book.sheetnames)}")
        for line, cells in enumerate(rows, 3):
            for column, text in enumerate(cells, 2):
                sheet.cell(line, column, held(text) if has_values and text else text or None)
        return sheet

    def add(self, filler, sheet, places):
        """Returns whether there is a formula."""
        try:
            formula = filler.formula(*places, dates_1904=self.dates_1904, stored=True)
        except nsps.Error as error:
            assert error.status == nsps.Status.UNSUPPORTED
            return False
        column = openpyxl.utils.get_column_letter(sheet.max_column + 2)
        for line, output in enumerate(filler.outputs().to_pylist(), 3):
            cell = f"{column}{line}"
            moved = Translator(formula.text, f"{column}3").translate_formula(cell)
            sheet[cell] = ArrayFormula(cell, moved) if formula.is_array else moved
            self.wanted.append((sheet.title, cell, moved, output or ""))
        return True

    def faults(self, folder):
        computed = recalculated(self.book, folder)
        shown = {type(None): lambda _: "", float: lambda number: f"{number:.15g}"}
        values = [computed[sheet][cell].value for sheet, cell, *_ in self.wanted]
        texts = [shown.get(type(value), str)(value) for value in values]
        return [(*case, text) for case, text in zip(self.wanted, texts, strict=True) if text != case[-1]]


def table(names, rows):
    return nsps.Table(dict(zip(names, zip(*rows, strict=True), strict=True)))


def filler_with(names, rows, program, others=()):
    """A filler keeps a loaded rule that fits some typed row."""
    filler = nsps.Filler(table(names, rows))
    for name, other in others:
        filler.add_table(name, other)
    first = nsps.Program(program).run_table(table(names, rows), dict(others))[0].as_py() or ""
    state = {"names": names, "typed": [[0, first]], "rejected": [], "columns": [], "program": program}
    filler.load(f"nsps filler 1\n{json.dumps(state)}")
    return filler


def test_calc_computes_every_kind_of_context_column(tmp_path):
    workbook, written = Workbook(), set()
    for seed, has_values in [(seed, has_values) for seed in range(4) for has_values in (False, True)]:
        own, stock = tables(seed)
        own_sheet, stock_sheet = workbook.write(own, has_values), workbook.write(stock, has_values)
        places = [
            nsps.Place("B3", "tvv" * has_values),
            nsps.Place(f"'{stock_sheet.title}'!B3", "tvvv" * has_values, "Stock"),
        ]
        for column in documented():
            context = f'(tables: [(name: "Stock", columns: {json.dumps(STOCK)})], columns: [{column}])'
            program = f"nsps 3 columns 3\nnames {json.dumps([*OWN, ''])}\ncontext {context}\nCell(3)"
            if workbook.add(filler_with(OWN, own, program, [("Stock", table(STOCK, stock))]), own_sheet, places):
                written.add(column)
    assert [column for column in documented() if column not in written and not WITHOUT.search(column)] == []
    assert workbook.faults(tmp_path) == []


DAY = "ReadDate(Cell(0), 1, MonthFirst)"
SUM = "Amount(Cell(1), Point)"
OF_VALUES = [
    f'Date({DAY}, [Day, Text(" "), MonthName(Full), Text(" "), Year])',
    f"Number(Since(UnixSeconds, {DAY}), ())",
    f"Number(Since(Serial1900, {DAY}), ())",
    f'Date(EndOf(Month, {DAY}), [Year, Text("/"), Month2, Text("/"), Day2])',
    'Concat([Cell(0), ConstStr(" at "), Cell(2)])',
    "SubStr(Cell(0), ConstPos(5), ConstPos(7))",
    'Number(Arithmetic(ReadNumber(Cell(1), 1, Point), Times, Constant("3")), (decimals: Places(2, 2)))',
    'Concat([ConstStr("#"), Cell(1)])',
    'If(Less(ReadNumber(Cell(1), 1, Point), Constant("10")), ConstStr("few"), ConstStr("many"))',
    f'Number(WorkingDays(Fixed(1999, 1, 9), {DAY}, ConstStr("1999-06-01 2028-02-28")), ())',
    f'Date(AddWorkingDays({DAY}, Constant("7"), ConstStr("")), [Year, Text("-"), Month2, Text("-"), Day2])',
    f"Number(Elapsed(Fixed(1990, 5, 18), {DAY}, Years), ())",
    f"Number(Elapsed(Fixed(1990, 5, 18), {DAY}, Months), ())",
    f"Date({DAY}, [WeekFromSunday])",
    f'Number(Arithmetic(Arithmetic({SUM}, Least, Constant("900")), Power, Constant("2")), ())',
    f"Number(Function(SquareRoot, Function(Exponential, Function(CommonLog, {SUM}))), (decimals: Places(3, 3)))",
    f'Number(Otherwise(Arithmetic(Constant("90"), Over, {SUM}), Constant("0")), ())',
    "Number(OfAmounts(Median, Columns([1, 1, 1]), Point), ())",
]


@pytest.mark.parametrize("dates_1904", [False, True])
def test_calc_computes_formulas_over_numbers_dates_and_times(tmp_path, dates_1904):
    rows = [
        ["2031-05-17", "4.5", "09:30:00"],
        ["1999-12-03", "1200", "17:05:10"],
        ["", "", ""],
        ["2028-02-29", "-3", ""],
    ]
    workbook = Workbook(dates_1904)
    sheet = workbook.write(rows, has_values=True)
    for tree in OF_VALUES:
        filler = filler_with(
            ["Day", "Sum", "Time"], rows, f'nsps 2 columns 3\nnames ["Day", "Sum", "Time", ""]\n{tree}'
        )
        assert workbook.add(filler, sheet, [nsps.Place("B3", "vvv")]), tree
    assert workbook.faults(tmp_path) == []
