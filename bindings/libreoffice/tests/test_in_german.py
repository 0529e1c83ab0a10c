"""Calc's locale has decimal commas, its own letters in formats, and semicolons between a function's arguments."""

LOCALE = "de-DE"


def test_numbers_are_stored_under_the_examples_format(new):
    book = new("Menge|Preis|Betrag", "3|412,5|1237,5", "8|1,35|10,8", "4|720,25", "2|0,35")
    book.format("C2:C3", "#.##0,00 [$€-407]")
    book.fill("C4")
    assert book.values("C4:C5") == [2881, 0.7]
    assert book.shown("C4:C5") == ["2.881,00 €", "0,70 €"]


def test_dates_are_read_and_stored_as_dates(new):
    book = new("Geliehen|Fällig", "25.01.2024|15.02.2024", "20.12.2023|10.01.2024", "03.02.2024")
    book.format("A2:A4", "TT.MM.JJJJ")
    book.format("B2:B3", "T. MMMM JJJJ")
    book.fill("B4")
    assert book.shown("B4") == ["24. Februar 2024"]


def test_text_is_made_of_a_date_and_of_a_number_with_a_comma(new):
    rows = ["25.01.2024|12,5|25.01.2024: 12,5 kg", "20.12.2023|7,25|20.12.2023: 7,25 kg", "03.02.2024|140,75"]
    book = new("Tag|Gewicht|Zettel", *rows)
    book.format("A2:A4", "TT.MM.JJJJ")
    book.fill("C4")
    assert book.values("C4") == ["03.02.2024: 140,75 kg"]


def test_a_formula_has_the_locale_s_marks(new):
    book = new("Netto|Skonto", "200|7", "1000|35", "5000|120", "9000|120", "3000|105", "600", "4000")
    book.fill("B7", "formulas")
    assert book.shown("B7:B8") == ["21", "120"]
    assert "0,035" in book["B7"].FormulaLocal and ";" in book["B7"].FormulaLocal
