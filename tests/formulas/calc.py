"""Has LibreOffice Calc compute a workbook."""

import subprocess

import openpyxl


def recalculated(book, folder):
    book.save(folder / "book.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "book.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return openpyxl.load_workbook(folder / "out/book.xlsx", data_only=True)
