"""Times a fill in Calc against Calc's handing over and taking back of the same cells. `run` starts it."""

from __future__ import annotations

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from driver import Book, Office, office_with_the_extension

ROWS, REPEATS = 100_000, 5
FIRST, LAST = ["Orla", "Piet", "Sana", "Hugo", "Ines", "Tove", "Bram"], ["Ventham", "Quenby", "Pellwick", "Eskell"]
EXAMPLES = 3
# Run within Calc, as the extension is, so that no connection is timed.
MACRO = """
import time
def exchange(rows):
    sheet = XSCRIPTCONTEXT.getDocument().Sheets.getByIndex(0)
    start = time.perf_counter()
    cells = sheet.getCellRangeByPosition(0, 1, 2, rows).getDataArray()
    sheet.getCellRangeByPosition(2, 1, 2, rows).setDataArray(tuple((row[0],) for row in cells))
    return time.perf_counter() - start
"""


def text_row(row: int) -> tuple[str | float, ...]:
    first, last = FIRST[row % 7], f"{LAST[row % 4]}{chr(97 + row % 23)}"
    return f"{first} {last}", f"K-{row * 7919 % 99991}", f"{last}, {first[0]}." if row < EXAMPLES else ""


def number_row(row: int) -> tuple[str | float, ...]:
    count, price = row * 37 % 89 + 3, (row * 7919 + 1234) % 9973 / 4
    return count, price, count * price if row < EXAMPLES else ""


def seconds(office: Office, rows: tuple[tuple[str | float, ...], ...]) -> tuple[float, float]:
    """Those of the exchange and of the fill, each in a new document."""
    taken = []
    for is_fill in (False, True):
        book = Book(office, "First|Second|Result")
        book[f"A2:C{ROWS + 1}"].setDataArray(rows)
        if is_fill:
            start = time.perf_counter()
            said = book.fill("C5")
            taken.append(time.perf_counter() - start)
            assert f"Filled {ROWS - EXAMPLES:,} cells" in said, said
        else:
            address = "vnd.sun.star.script:bench.py$exchange?language=Python&location=user"
            taken.append(book.document.ScriptProvider.getScript(address).invoke((ROWS,), (), ())[0])
        book.close()
    return taken[0], taken[1]


def main() -> None:
    profile = Path(tempfile.mkdtemp())
    (profile / "user/Scripts/python").mkdir(parents=True)
    (profile / "user/Scripts/python/bench.py").write_text(MACRO)
    with office_with_the_extension(profile) as office:
        for name, row in (("text", text_row), ("numbers", number_row)):
            rows = tuple(map(row, range(ROWS)))
            exchange, fill = map(statistics.median, zip(*(seconds(office, rows) for _ in range(REPEATS)), strict=True))
            print(f"{name:8} exchange {exchange:.2f} s  fill {fill:.2f} s  ratio {fill / exchange:.1f}")
    shutil.rmtree(profile)


if __name__ == "__main__":
    main()
