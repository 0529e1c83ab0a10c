"""Holds every listed language to the dates, times and day periods of CLDR, as Node writes them."""

import subprocess
from pathlib import Path

import nsps

DATE = 'Year, Text("-"), Month2, Text("-"), Day2'
TIME = 'Hour2, Text(":"), Minute2'
# By the length of what a text stands for.
PARTS = {10: DATE, 5: TIME, 16: f'{DATE}, Text("T"), {TIME}'}


def read(language, text, parts):
    tree = f"Date(ReadDate(InEnglish({language}, Cell(0)), 1, DayFirst), [{parts}])"
    return nsps.Program(f"nsps 1 columns 1\n{tree}").run([text])


def test_every_language_reads_what_cldr_writes():
    script = Path(__file__).with_name("cldr.mjs")
    lines = subprocess.run(["node", script], check=True, capture_output=True, encoding="utf-8").stdout.splitlines()
    cases = [line.split("\t") for line in lines]
    found = [(language, text, meant, read(language, text, PARTS[len(meant)])) for language, text, meant in cases]
    assert len({language for language, _, _ in cases}) > 40
    assert [case for case in found if case[2] != case[3]] == []
