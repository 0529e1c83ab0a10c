"""What the window says of a round."""

from __future__ import annotations

from typing import NamedTuple

from .engine import Cell, NoteKind, Report, Standing
from .filling import LEAST_CONFIDENCE, Outcome, Wish
from .formats import Formats
from .writing import Manner

LIKELY = 0.9
# The notes about a value that the person can vouch for.
DOUBTS = (NoteKind.DISAGREEMENT, NoteKind.UNUSUAL, NoteKind.SLIP, NoteKind.UNEXPLAINED)


class Line(NamedTuple):
    """Something about one cell."""

    row: int
    column: int
    text: str
    can_be_confirmed: bool


class Words(NamedTuple):
    """All that the window shows."""

    headline: str
    rule: str = ""
    trust: str = ""
    lines: tuple[Line, ...] = ()
    offers_a_guess: bool = False


def cell_name(row: int, column: int) -> str:
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def of_a_failure(cause: str) -> Words:
    return Words("Nothing was filled.", f"{cause[:1].upper()}{cause[1:].rstrip('.')}.")


def of_an_outcome(wish: Wish, column: int, outcome: Outcome) -> Words:
    report = outcome.report
    if report.examples == 0:
        return Words("There is no example yet.", "Type what one or two cells of this column should be, and try again.")
    lines = _lines(column, outcome)
    if report.confidence == 0:
        return Words("No rule was found.", report.advice, lines=lines)
    rule = [report.description]
    if report.standing not in (Standing.TRUSTED, Standing.NEEDS_AN_ANSWER):
        rule.append(report.advice)
    if outcome.has_locked_cells:
        rule.append("Hidden rows and protected cells were left as they are.")
    is_offered = report.confidence < LEAST_CONFIDENCE and not outcome.memory.takes_guesses
    headline = "It has only a guess, which is not written." if is_offered else _headline(wish, outcome)
    if wish == Wish.FORMULAS and not is_offered:
        lines = tuple(line._replace(can_be_confirmed=False) for line in lines)
    return Words(headline, "\n\n".join(rule), _trust(report), lines, is_offered)


def _headline(wish: Wish, outcome: Outcome) -> str:
    count = sum(len(stretch.contents) for stretch in outcome.stretches)
    cells = "1 cell" if count == 1 else f"{count:,} cells"
    if wish == Wish.LOOK or count == 0:
        return "No cell was changed." if wish in (Wish.VALUES, Wish.FORMULAS) else "The column follows your edits."
    if wish in (Wish.FOLLOW, Wish.CONFIRM):
        return f"That changed {cells}."
    is_live = wish == Wish.FORMULAS and any(stretch.manner != Manner.VALUE for stretch in outcome.stretches)
    return f"Filled {cells} with a formula." if is_live else f"Filled {cells}."


def _trust(report: Report) -> str:
    doubt = (
        "A guess" if report.confidence < LEAST_CONFIDENCE else "Not sure" if report.confidence < LIKELY else "Likely"
    )
    level = "Sure" if report.standing == Standing.TRUSTED else doubt
    return f"{level}. {min(99, int(100 * report.confidence))}% that every row is right."


def _lines(column: int, outcome: Outcome) -> tuple[Line, ...]:
    """A suspected slip comes before the question, since mending it may settle that."""
    row, asked, formats = outcome.report.question, outcome.asked, outcome.formats
    notes = [
        (
            note.kind,
            Line(note.row, note.column, f"{cell_name(note.row, note.column)} {note.text}.", note.kind in DOUBTS),
        )
        for note in outcome.notes
    ]
    lines = [line for kind, line in notes if kind == NoteKind.SLIP]
    if row is not None and asked is not None:
        text = f"Is {cell_name(row, column)} “{_shown(asked, formats)}”? If not, type what it should be."
        lines.append(Line(row, column, text, True))
    elif row is not None:
        lines.append(Line(row, column, f"What should {cell_name(row, column)} be? Type it there.", False))
    lines += [line for kind, line in notes if kind != NoteKind.SLIP]
    for cell in outcome.guesses:
        lines.append(Line(cell.row, column, f"{cell_name(cell.row, column)} would be “{_shown(cell, formats)}”.", True))
    first_of_each = {(line.row, line.column): line for line in reversed(lines)}
    return tuple(line for line in lines if first_of_each[line.row, line.column] is line)


def _shown(cell: Cell, formats: Formats) -> str:
    if isinstance(cell.value, float):
        return formats.shown(cell.column, cell.format, cell.value)
    return str(cell.value).upper() if isinstance(cell.value, bool) else str(cell.value)
