"""Has LibreOffice Calc compute the formulas for some columns, and compares every row with the program."""

import re
from pathlib import Path

import nsps
import openpyxl
from calc import recalculated
from openpyxl.worksheet.formula import ArrayFormula

# A workbook stores the newer functions under a prefix that people do not type.
NEWER = ["LET", "TEXTJOIN", "CONCAT", "SWITCH", "SEQUENCE", "ISOWEEKNUM", "UNICHAR"]


def columns():
    text = Path(__file__).with_name("columns.txt").read_text()
    for block in text.split("\n\n")[1:]:
        tree, *lines = block.strip("\n").split("\n")
        rows = [line.replace("␣", " ").replace("∅", "").replace("↵", "\n").split("¦") for line in lines]
        yield nsps.Program(f"nsps 1 columns {len(rows[0])}\n{tree}"), rows


def stored(formula):
    parts = re.split(r'("[^"]*")', formula)
    parts[::2] = [re.sub(rf"\b({'|'.join(NEWER)})\(", r"_xlfn.\1(", part) for part in parts[::2]]
    return "".join(parts)


def test_calc_computes_what_the_programs_give(tmp_path):
    book, wanted = openpyxl.Workbook(), {}
    for program, rows in columns():
        synthesizer = nsps.Synthesizer()
        for cells in rows:
            synthesizer.add_input(cells)
        for cells in rows:
            line = len(wanted) + 1
            for place, text in enumerate(cells, 1):
                book.active.cell(line, place, text or None).data_type = "s"
            formula = synthesizer.formula(program, [f"{letter}{line}" for letter in "ABC"[: len(cells)]])
            book.active[f"D{line}"] = ArrayFormula(f"D{line}", stored(formula))
            wanted[f"D{line}"] = (formula, cells, program.run(cells) or "")
    sheet = recalculated(book, tmp_path).active
    computed = {place: "" if sheet[place].value is None else sheet[place].value for place in wanted}
    assert len(wanted) > 60
    assert [(case, computed[place]) for place, case in wanted.items() if computed[place] != case[2]] == []
