import re

from com.sun.star.awt import Key, KeyEvent, KeyModifier
from com.sun.star.sheet import TableFilterField
from com.sun.star.sheet.FilterOperator import EQUAL
from com.sun.star.util import CellProtection

CREW = [
    "Name|Watch|Badge",
    "Orla Ventham|day|Ventham, O.",
    "Piet Quenby|night|Quenby, P.",
    "Sana Pellwick|day",
    "Hugo Marrowby|night",
    "Ines Eskell|day",
]
BADGES = ["Pellwick, S.", "Marrowby, H.", "Eskell, I."]
GUESTS = [
    "Guest|Surname",
    "Orla Ventham|Ventham",
    "Piet Quenby|Quenby",
    "Sana May Pellwick",
    "Hugo Marrowby",
    "Ines de Eskell",
    "Tove Lin Dunmarsh",
]
ORDERS = ["Part|Count|Cost", "hinge|4|13", "latch|3|22.5", "dowel|50|10", "latch|7", "hinge|9", "bracket|2"]
PRICES = ["Part|Price", "bracket|11.4", "dowel|0.2", "hinge|3.25", "latch|7.5", "spring|1.85"]


def test_the_commands_are_in_the_data_menu_and_on_a_key(new):
    book = new()
    manager = book.document.CurrentController.Frame.LayoutManager
    bar = manager.getElement("private:resource/menubar/menubar").XMenuBar
    data = next(bar.getPopupMenu(item) for item in items(bar) if bar.getCommand(item) == ".uno:DataMenu")
    assert {"Flash Fill", "Flash Fill with a Formula"} <= {
        data.getItemText(item).replace("~", "") for item in items(data)
    }
    supplier = book.office.service("ui.ModuleUIConfigurationManagerSupplier")
    keys = supplier.getUIConfigurationManager("com.sun.star.sheet.SpreadsheetDocument").ShortCutManager
    key = KeyEvent(KeyCode=Key.E, Modifiers=KeyModifier.MOD1 | KeyModifier.SHIFT)
    assert keys.getCommandByKeyEvent(key) == "service:org.nsps.FlashFill?values"


def items(menu):
    return [menu.getItemId(place) for place in range(menu.ItemCount)]


def test_text_is_filled_and_one_undo_takes_it_back(new):
    book = new(*CREW)
    said = book.fill("C4")
    assert book.values("C4:C6") == BADGES
    assert "Filled 3 cells." in said and "of Name" in said and "that every row is right" in said
    book.undo()
    assert book.values("C2:C6") == ["Ventham, O.", "Quenby, P.", "", "", ""]
    book.document.UndoManager.redo()
    book.type("A6", "Ines Tarnwell")
    assert book.values("C4:C6") == [*BADGES[:2], "Tarnwell, I."]


def test_text_stays_text(new):
    book = new("Entry|Rest", "a:north|north", "b:south gate|south gate", "c:=1+1", "d:00123", "e:'tis", "f:3/4")
    book.fill("B4")
    assert book.values("B4:B7") == ["=1+1", "00123", "'tis", "3/4"]
    assert {book[f"B{row}"].Type.value for row in range(4, 8)} == {"TEXT"}
    book.undo()
    assert book.values("B4:B7") == [""] * 4
    assert {book[f"B{row}"].NumberFormat for row in range(4, 8)} == {0}


def test_a_percent_is_stored_as_a_number_under_the_examples_format(new):
    book = new("Sown|Came up|Share", "80|62|77.5%", "48|17|35.4%", "50|44", "64|20")
    book.format("C2:C3", "0.0%")
    book.fill("C4")
    assert book.shown("C4:C5") == ["88.0%", "31.3%"]
    assert book.values("C4:C4") == [0.88]


def test_a_date_is_stored_as_one(new):
    book = new("Lent|Due", "2024-01-25|2024-02-15", "2023-12-20|2024-01-10", "2024-02-20")
    book.format("B2:B3", "D MMM YYYY")
    book.fill("B4")
    assert (book.shown("B4"), book.values("B4")) == (["12 Mar 2024"], [book["A4"].Value + 21])


def test_it_looks_up_on_another_sheet(new):
    book = new(*ORDERS)
    book.add_sheet("Price list", *PRICES)
    assert "Price list" in book.fill("C5")
    assert book.values("C5:C7") == [52.5, 29.25, 22.8]


def test_a_title_and_totals_are_no_part_of_the_table(new):
    rows = ["Leek|3|40|120", "Kale|7|24|168", "Chard|5|18", "Pea|9|32", "Total|=SUM(B4:B7)|=SUM(C4:C7)"]
    book = new("Seedlings, spring", "", "Crop|Trays|Per tray|Plants", *rows, "", "Counted on Friday")
    book["A1:D1"].merge(True)
    book["XFD1048576"].String = "stray"
    book.fill("D6")
    assert book.values("D1:D10") == ["", "", "Plants", 120, 168, 90, 288, "", "", ""]


def test_the_column_follows_a_correction_and_one_undo_takes_back_both(new):
    book = new(*GUESTS)
    book.fill("B4")
    for typed, rest in [("May Pellwick", ["de Eskell", "Lin Dunmarsh"]), ("Pellwick", ["Eskell", "Dunmarsh"])]:
        before = book.values("B2:B7")
        if before[2] != typed:
            assert "That changed 2 cells." in book.type("B4", typed)
            assert book.values("B4:B7") == [typed, "Marrowby", *rest]
            book.undo()
            assert book.values("B2:B7") == before
    book.type("A5", "Hugo Tarnwell")
    assert book.values("B5") == ["Tarnwell"]


def test_the_window_goes_to_the_row_that_it_asks_about_and_takes_a_yes(new):
    book = new(*GUESTS)
    asked = re.search(r"Is (B\d) “(.*)”\?", book.fill("B2"))
    assert book.selected() == asked[1]
    book.document.CurrentController.select(book["F1"])
    book.type("A2", "Noor Ventham")
    assert book.selected() == "F1"
    book.undo()
    book.click("Go there")
    assert book.selected() == asked[1]
    assert asked[0] not in book.click("It is right")
    # It is now the person's own, so it no longer follows its row.
    book.type(asked[1].replace("B", "A"), "Bram Holloway")
    assert book.values(asked[1]) == [asked[2]]


def test_a_slip_is_named_and_kept(new):
    names = ["Ventham", "Quenby", "Pellwick", "Marrowby", "Eskell", "Dunmarsh"]
    rows = [f"Dr {name}|{name.upper()}" for name in names]
    book = new("Doctor|Door", *rows[:3], "Dr Tarnwell|TARNWLEL", *rows[3:], "Dr Holloway")
    assert "B5 may be a slip" in book.fill("B9")
    assert book.values("B5") + book.values("B9") == ["TARNWLEL", "HOLLOWAY"]
    assert "may be a slip" not in book.click("It is right")


def test_a_deleted_cell_stays_empty_until_the_key_is_pressed_again(new):
    book = new(*CREW)
    book.fill("C4")
    book.type("C5", "")
    book.type("A4", "Sana Holloway")
    assert book.values("C4:C6") == ["Holloway, S.", "", BADGES[2]]
    book.fill("C4")
    assert book.values("C5") == [BADGES[1]]


def test_nothing_follows_once_the_window_is_closed_or_the_column_has_moved(new):
    book = new(*CREW)
    book.fill("C4")
    assert book.click("Close") == ""
    book.type("A4", "Sana Holloway")
    assert book.values("C4") == [BADGES[0]]
    book.fill("C4")
    assert book.values("C4") == ["Holloway, S."]
    book.type("B6", "")
    book.sheet.Columns.insertByIndex(1, 1)
    assert "has moved" in book.said()
    assert book.values("B6:C6") == ["", ""]


def test_a_later_column_follows_an_earlier_one_and_another_table_starts_afresh(new):
    book = new(*CREW, "", "", "", "", "Port|Code", "Aberlin|ABE", "Corvey|COR", "Ludmere")
    book.fill("C4")
    for cell, typed in [("D1", "Tag"), ("D2", "VENTHAM, O./day"), ("D3", "QUENBY, P./night")]:
        book.type(cell, typed)
    book.fill("D4")
    book.type("A6", "Ines Tarnwell")
    assert book.values("C6:D6") == ["Tarnwell, I.", "TARNWELL, I./day"]
    book.fill("B14")
    assert book.values("B14") + book.values("C6") == ["LUD", "Tarnwell, I."]


def test_the_live_formula_is_computed_by_calc(new):
    book = new(*ORDERS)
    prices = book.add_sheet("Price list", *PRICES)
    book.fill("C5")
    assert "Filled 3 cells with a formula." in book.fill("C5", "formulas")
    assert book.shown("C5:C7") == ["52.5", "29.25", "22.8"]
    prices.getCellRangeByName("B5").Value = 10
    assert book.values("C5") == [70]
    book.undo()
    book.undo()
    assert [book[cell].Formula for cell in ("C5", "C6")] == ["52.5", "29.25"]


def test_a_formula_with_arrays_is_entered_as_one(new):
    rows = ["east|4|7.5", "west|20|31", "east|11|7.5", "west|31|31", "north|9|14", "west|90", "north|14", "north|16"]
    book = new("Pen|Eggs|Median for pen", *rows)
    book.fill("C7", "formulas")
    assert book.values("C7:C9") == [31, 14, 14]
    assert book["C7"].ArrayFormula.startswith("{=")


def test_a_declared_table_is_believed_and_a_boolean_is_stored_as_one(new):
    rows = ["3|8|TRUE", "12|5|FALSE", "40|41|TRUE", "7|2|FALSE", "30|29|FALSE", "1|6|TRUE", "9|15", "22|4", "6|50"]
    book = new("Stock|Wanted|Short", *rows)
    book.document.DatabaseRanges.addNewByName("Stores", book["A1:C9"].RangeAddress)
    book.fill("C8")
    assert book.shown("C8:C10") == ["TRUE", "FALSE", ""]
    assert book.values("C8:C9") == [1, 0]


def test_filtered_rows_are_left_alone_also_after_the_filter_is_gone(new):
    book = new(*CREW)
    descriptor = book["A1:C6"].createFilterDescriptor(True)
    descriptor.ContainsHeader = True
    descriptor.setFilterFields((TableFilterField(Field=1, Operator=EQUAL, StringValue="day"),))
    book["A1:C6"].filter(descriptor)
    assert "Hidden rows and protected cells" in book.fill("C4")
    assert book.values("C4:C6") == [BADGES[0], "", BADGES[2]]
    book["A1:C6"].filter(book["A1:C6"].createFilterDescriptor(True))
    book.type("A4", "Sana Holloway")
    assert book.values("C4:C5") == ["Holloway, S.", ""]


def test_only_the_open_cells_of_a_protected_sheet_are_filled(new):
    book = new(*CREW)
    book["C5:C6"].CellProtection = CellProtection(IsLocked=False)
    book.sheet.protect("")
    book.fill("C5")
    assert book.values("C4:C6") == ["", *BADGES[1:]]


def test_an_error_is_passed_on_and_follows_its_cell(new):
    book = new("Metres|Feet", "2|6.5", "8|26", "5|16.25", "=1/0", "4")
    assert "reads the error #DIV/0!" in book.fill("B5")
    assert book.shown("B5:B6") == ["#DIV/0!", "13"]
    book.type("A5", "12")
    assert book.values("B5") == [39]


def test_a_guess_is_offered_and_not_written(new):
    book = new("Pen|Hens|Ducks|Geese|Note", "east|1|1|1|1", "west|4|11|6", "north|12|5|8", "south|1|3|20")
    said = book.fill("E3")
    assert "only a guess" in said and "E3 " in said and "E4 " in said
    assert book.values("E3:E5") == ["", "", ""]
    book.click("Write the guess")
    assert "" not in book.values("E3:E5")


def test_it_says_plainly_what_is_missing(new):
    book = new()
    assert "no table" in book.fill("B2")
    book.enter(book.sheet, ["Name|Pet", "Orla Ventham", "Piet Quenby", "Sana Pellwick", "Hugo Marrowby", "Ines Eskell"])
    assert "no example" in book.fill("B2")
    book.click("Close")
    for row, pet in enumerate(["tortoise", "budgie", "lynx", "goldfish"], 2):
        book.type(f"B{row}", pet)
    assert "No rule was found." in book.fill("B6")
    assert book.values("B6") == [""]


def test_a_long_fill_can_be_stopped(new):
    book = new(*CREW)
    book["A7:B300000"].setDataArray((("Tove Dunmarsh", "day"),) * 299_994)
    book.begin("C4")
    assert book.click("Stop").startswith("Stopped.")
    assert book.values("C4") + book.values("C300000") == ["", ""]
    book.fill("C4")
    assert book.values("C300000") == ["Dunmarsh, T."]
