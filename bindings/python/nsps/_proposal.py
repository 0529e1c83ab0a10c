"""A filled table, with how far each of its new columns can be trusted."""

from __future__ import annotations

import html
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from ._program import Program

Frame = TypeVar("Frame")

SURE = 0.9
GUESS = 0.2


class Check(NamedTuple):
    """A row that is worth a look. `row` is its index label in pandas, and otherwise its place from 0."""

    row: Any
    value: str | None
    why: str


@dataclass(frozen=True)
class FilledColumn:
    """`confidence` is the chance that every row is right. `question` is the row whose output would help most."""

    program: Program
    confidence: float
    question: Any
    doubts: list[Check]
    suspects: list[Check]

    @property
    def verdict(self) -> str:
        return "sure" if self.confidence >= SURE else "unsure" if self.confidence >= GUESS else "a guess"


@dataclass(frozen=True)
class Proposal(Generic[Frame]):
    """What `propose` gives. A notebook shows it as a table of the rows to check."""

    table: Frame
    columns: Mapping[Any, FilledColumn]

    @property
    def confidence(self) -> float:
        """That of its least sure column."""
        return min(column.confidence for column in self.columns.values())

    def _repr_html_(self) -> str:
        return "".join(_column_html(name, column) for name, column in self.columns.items())


def _column_html(name: Any, column: FilledColumn) -> str:
    def line(tag: str, cells: tuple[Any, ...]) -> str:
        texts = ("" if cell is None else html.escape(str(cell)) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"

    caption = html.escape(f"{name} is {column.verdict}, at {column.confidence:.0%}. {column.program.describe()}")
    rows = "".join(line("td", check) for check in column.suspects + column.doubts)
    # The classes keep Jupyter from reading dollar signs as mathematics.
    opening = f'<table class="tex2jax_ignore mathjax_ignore"><caption>{caption}</caption>'
    return opening + line("th", ("Row to check", "Value", "Why")) + rows + "</table>"
