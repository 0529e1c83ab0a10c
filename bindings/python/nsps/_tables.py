"""Filling columns of a pandas, Polars or Arrow table through a filler."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from . import _cells, _frames
from ._filler import Filler
from ._grid import Table
from ._native import Error
from ._program import Program
from ._proposal import GUESS, Check, FilledColumn, Frame, Proposal
from ._synthesizer import Reason

# Later examples keep their values, but do not inform the program.
MOST_EXAMPLES = 2000
# A larger table is learned from a sample, and filled row by row.
MOST_ROWS = 1 << 24
MOST_BYTES = 1 << 30
SAMPLE_ROWS = 10_000
MOST_DOUBTS = 20
WHY = {
    Reason.DISAGREEMENT: "likely rules disagree",
    Reason.NO_OUTPUT: "the rule gives nothing",
    Reason.UNUSUAL: "it is unlike the examples",
}


class FillWarning(UserWarning):
    """A filled column should be looked at."""


class GuessWarning(FillWarning):
    """The program is more likely wrong than right somewhere."""


class SuspectWarning(FillWarning):
    """An example disagrees with the rule that the others share."""


class BlankWarning(FillWarning):
    """Some rows could not be filled."""


def _readable(table: Any, names: Sequence[Any], target: pa.DataType, must_be: bool) -> dict[str, pa.ChunkedArray]:
    """The texts of these columns. One that has none is left out, unless it must be read."""
    found = {}
    for name in names:
        try:
            found[str(name)] = _cells.input_text(_frames.column(table, name), target)
        except Error as cause:
            if must_be:
                raise Error(f"input {name!r}: {cause}") from cause
    return found


def other_tables(tables: Mapping[str, Any] | None) -> dict[str, Table]:
    return {
        name: other if isinstance(other, Table) else Table(_readable(other, _frames.names(other), pa.null(), False))
        for name, other in (tables or {}).items()
    }


class _Column:
    """One column to fill. `rows` are the table's rows that its filler holds."""

    def __init__(self, table: Any, name: Any, blank: Collection[Any]) -> None:
        self.table, self.name, self.labels = table, name, _frames.labels(table)
        self.old = _frames.column(table, name)
        typed = _cells.output_text(self.old)
        self.is_open = _cells.is_blank(typed)
        examples = pc.indices_nonzero(pc.invert(self.is_open)).slice(0, MOST_EXAMPLES)
        self.examples = dict(zip(examples.to_pylist(), typed.take(examples).to_pylist(), strict=True))
        if not self.examples:
            raise Error(f"column {name!r} has no examples: give the output of a row or two")
        if blank:
            self._keep_blank(set(blank))

    def _keep_blank(self, labels: set[Any]) -> None:
        if missing := labels.difference(self.labels):
            raise Error(f"the table has no row {missing.pop()!r} to leave blank")
        is_blank = [label in labels for label in self.labels]
        if not pc.all(self.is_open.filter(is_blank)).as_py():
            raise Error(f"a row that should be blank has a value in {self.name!r}")
        self.examples |= dict.fromkeys(pc.indices_nonzero(pa.array(is_blank)).to_pylist()[:MOST_EXAMPLES], "")
        self.is_open = pc.and_not(self.is_open, pa.array(is_blank))

    def choose_inputs(self, chosen: Sequence[Any] | None, targets: Sequence[Any], kind: pa.DataType) -> None:
        """By default, the other columns that can be read as text and are not blank on every row to fill."""
        others = [name for name in _frames.names(self.table) if name not in targets]
        found = _readable(self.table, others if chosen is None else chosen, kind, must_be=chosen is not None)
        if chosen is None:
            is_needless = {name: pc.all(_cells.is_blank(found[name]).filter(self.is_open)).as_py() for name in found}
            found = {name: texts for name, texts in found.items() if not is_needless[name]}
        if not found:
            raise Error(f"there is no column to make {self.name!r} from")
        self.inputs = pa.table(found)

    def learn(self, others: Mapping[str, Table], with_context: bool, timeout: float) -> FilledColumn:
        self.is_whole = len(self.inputs) <= MOST_ROWS and self.inputs.nbytes <= MOST_BYTES
        if others and not self.is_whole:
            raise Error("the table is too large to be filled from other tables: fill it in parts")
        every = range(len(self.inputs))
        rows = every if self.is_whole else sorted({*self.examples, *every[:: len(every) // SAMPLE_ROWS + 1]})
        self.filler = Filler(Table(self.inputs if self.is_whole else self.inputs.take(rows)), timeout=timeout)
        self.filler.allow_context(with_context and self.is_whole)
        self.filler.set_name(str(self.name))
        for name, other in others.items():
            self.filler.add_table(name, other)
        for row, output in sorted(self.examples.items()):
            self.filler.set_output(rows.index(row), output)
        self.filler.learn()
        self.rows: Sequence[int] = rows
        return self._report()

    def _report(self) -> FilledColumn:
        def check(row: int, why: str) -> Check:
            return Check(self.labels[self.rows[row]], self.filler.output(row), why)

        filler, question = self.filler, self.filler.question
        self.program = filler.program().with_names(self.inputs.column_names, str(self.name))
        doubts = [doubt for doubt in filler.doubts(MOST_DOUBTS) if self.is_open[self.rows[doubt.row]].as_py()]
        return FilledColumn(
            self.program,
            filler.confidence,
            None if question is None else self.labels[self.rows[question]],
            [check(doubt.row, WHY.get(doubt.reason, "it is doubtful")) for doubt in doubts],
            [check(row, f"the others suggest {expected!r}") for row, expected in filler.exceptions()],
        )

    def values(self) -> pa.ChunkedArray:
        texts = pa.chunked_array([self.filler.outputs()]) if self.is_whole else self.program.run_arrow(self.inputs)
        values = _cells.filled(self.old, texts, self.is_open)
        # The rule may say that a row is blank, which is no lack.
        self.is_lacking = pc.and_(pc.and_(values.is_null(), self.is_open), pc.not_equal(texts, "").fill_null(True))
        return values


def _propose(
    table: Frame,
    column: Any,
    inputs: Sequence[Any] | None,
    tables: Mapping[str, Any] | None,
    blank: Collection[Any],
    timeout: float,
) -> tuple[Proposal[Frame], list[_Column]]:
    targets = column if isinstance(column, list) else [column]
    if not targets:
        raise Error("there is no column to fill")
    others, reports = other_tables(tables), {}
    columns = [_Column(table, name, blank.get(name, ()) if isinstance(blank, Mapping) else blank) for name in targets]
    for each in columns:
        each.choose_inputs(inputs, targets, each.old.type)
        reports[each.name] = each.learn(others, True, timeout)
        table = _frames.with_column(table, each.name, each.values())
    return Proposal(table, reports), columns


def _warn(name: Any, report: FilledColumn, min_confidence: float) -> None:
    if report.confidence < max(min_confidence, GUESS):
        advice = "" if report.question is None else f" Give the output of row {report.question} too."
        ending = f"confidence {report.confidence:.2f}. {report.program.describe()}{advice}"
        if report.confidence < min_confidence:
            raise Error(f"{name!r} needs {min_confidence}, but has {ending}")
        warnings.warn(f"{name!r} is a guess, with {ending}", GuessWarning, stacklevel=3)
    for row, value, why in report.suspects:
        warnings.warn(f"row {row} of {name!r} has {value!r}, but {why}", SuspectWarning, stacklevel=3)


def propose(
    table: Frame,
    column: Any,
    *,
    inputs: Sequence[Any] | None = None,
    tables: Mapping[str, Any] | None = None,
    blank: Collection[Any] = (),
    timeout: float = 2.0,
) -> Proposal[Frame]:
    """As `fill`, but it warns of nothing. It gives the table with each column's rule, confidence and doubtful rows."""
    return _propose(table, column, inputs, tables, blank, timeout)[0]


def fill(
    table: Frame,
    column: Any,
    *,
    inputs: Sequence[Any] | None = None,
    min_confidence: float = 0.0,
    timeout: float = 2.0,
    tables: Mapping[str, Any] | None = None,
    blank: Collection[Any] = (),
) -> Frame:
    """A copy of a table in which the null and blank cells of a column are filled, after the example of its others.

    `column` may be a list of several. The rule may read other rows, and the `tables`, which are given by name. `blank`
    has the rows that should stay blank, or for several columns a dict of those. Rows go by their index labels in
    pandas, and otherwise count from 0.

    It warns about a guess, a suspect example and rows that stay null. Below `min_confidence` it raises `Error`. A
    column keeps its type.
    """
    proposal, columns = _propose(table, column, inputs, tables, blank, timeout)
    for each in columns:
        _warn(each.name, proposal.columns[each.name], min_confidence)
        if lacking := pc.indices_nonzero(each.is_lacking):
            first = each.labels[lacking[0].as_py()]
            message = f"{len(lacking)} row(s) of {each.name!r} stay null for lack of a value; the first is row {first}"
            warnings.warn(message, BlankWarning, stacklevel=2)
    return proposal.table


def learn(
    table: Any,
    column: Any,
    *,
    inputs: Sequence[Any] | None = None,
    min_confidence: float = 0.0,
    timeout: float = 2.0,
    tables: Mapping[str, Any] | None = None,
) -> Program:
    """A program for a column, with the names of its columns. Unless `tables` is given, it runs on single rows."""
    target = _Column(table, column, ())
    target.choose_inputs(inputs, [column], pa.null())
    report = target.learn(other_tables(tables), tables is not None, timeout)
    _warn(column, report, min_confidence)
    return report.program
