"""The library writes formulas as an .xlsx file has them. Calc's API takes another grammar, the same in every locale."""

from __future__ import annotations

from com.sun.star.sheet import AddressConvention, FormulaLanguage
from com.sun.star.sheet.FormulaMapGroup import ALL_EXCEPT_SPECIAL
from com.sun.star.table import CellAddress

from .engine import Cell, Stop
from .office import Uno


def _parser(document: Uno, language: int, convention: int) -> Uno:
    mapper = document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
    parser = document.createInstance("com.sun.star.sheet.FormulaParser")
    parser.CompileEnglish = True
    parser.FormulaConvention = convention
    parser.OpCodeMap = mapper.getAvailableMappings(language, ALL_EXCEPT_SPECIAL)
    return parser


def translated(document: Uno, grid: str, cells: list[Cell], stop: Stop) -> list[Cell]:
    """A column's formulas are all copies of its first, so that alone is parsed. One with arrays keeps its braces."""
    first = next((cell for cell in cells if cell.formula), None)
    if first is None:
        return cells
    number = document.Sheets.getByName(grid).RangeAddress.Sheet
    reader = _parser(document, FormulaLanguage.OOXML, AddressConvention.XL_OOX)
    writer = _parser(document, FormulaLanguage.API, AddressConvention.OOO)
    is_array = first.formula.startswith("{")
    text = first.formula[1:-1] if is_array else first.formula
    tokens = reader.parseFormula(text.removeprefix("="), CellAddress(number, first.column, first.row))

    def in_calc(cell: Cell) -> Cell:
        stop.check()
        formula = "=" + writer.printFormula(tokens, CellAddress(number, cell.column, cell.row))
        return cell._replace(formula=f"{{{formula}}}" if is_array else formula)

    return [in_calc(cell) if cell.formula else cell for cell in cells]
