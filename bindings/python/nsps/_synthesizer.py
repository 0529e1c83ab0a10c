"""Learning a program, and how far it can be trusted."""

from __future__ import annotations

import ctypes as c
import enum
import os
import threading
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from . import _arrow
from ._declarations import RawDoubt
from ._native import Error, Handle, call, interruptibly, library, make, make_text, row, size, text
from ._program import Program, Row

T = TypeVar("T")


class Strategy(enum.IntEnum):
    """How a program is found."""

    GUIDED = 0
    NEURAL = 1
    SYMBOLIC = 2


class Device(enum.IntEnum):
    """A processor that a model can run on."""

    CPU = 0
    CUDA = 1
    METAL = 2

    def is_available(self) -> bool:
        return bool(library.nsps_device_available(c.c_int32(self)))


class Reason(enum.IntEnum):
    """Why a row is worth checking."""

    DISAGREEMENT = 0
    NO_OUTPUT = 1
    UNUSUAL = 2


class Doubt(NamedTuple):
    """An input row that is worth checking, and the chance that its output is wrong."""

    row: int
    score: float
    reason: Reason


class SuspectExample(NamedTuple):
    """An example that disagrees with the rule which the others share, and what the rule would have written."""

    example: int
    expected: str


class Model:
    """A trained network: from a weights file, or else the embedded one."""

    def __init__(self, path: str | os.PathLike[str] | None = None, device: Device = Device.CPU) -> None:
        name = None if path is None else os.fspath(path).encode()
        if name is not None and b"\0" in name:
            raise Error("the path holds a NUL")
        self._handle = make("model", "model_load", name, c.c_int32(device))


def options(
    timeout: float, model: Model | None, strategy: Strategy = Strategy.GUIDED, samples: int = 0, seed: int = 0
) -> Handle:
    most = 2**32 - 1
    handle = Handle("options", library.nsps_options_new())
    call("options_set_timeout_ms", handle, c.c_uint32(round(min(max(1000 * timeout, 0), most))))
    call("options_set_strategy", handle, c.c_int32(strategy))
    call("options_set_samples", handle, c.c_uint32(min(size(samples).value, most)))
    call("options_set_seed", handle, c.c_uint64(seed))
    if model is not None:
        call("options_set_model", handle, model._handle)
    return handle


class Ranking:
    """Programs that all reproduce the examples, the likeliest first, each with its probability.

    `confidence` is the chance that the first is right on every input row, and `exceptions` are its suspect examples.
    """

    def __init__(self, handle: Handle, examples: int) -> None:
        self._handle = handle
        self.programs: list[tuple[Program, float]] = []
        for index in map(size, range(library.nsps_ranking_count(handle))):
            program = Program._owning(make("program", "ranking_program", handle, index))
            self.programs.append((program, library.nsps_ranking_probability(handle, index)))
        self.confidence: float = library.nsps_ranking_confidence(handle)
        indices = (c.c_size_t * examples)()
        found = indices[: library.nsps_ranking_exceptions(handle, indices, size(examples))]
        self.exceptions = [SuspectExample(index, make_text("ranking_expected", handle, size(index))) for index in found]


class Synthesizer:
    """The examples and the other rows of one column. Calls from several threads take turns."""

    def __init__(
        self,
        *,
        timeout: float = 2.0,
        strategy: Strategy = Strategy.GUIDED,
        model: Model | None = None,
        samples: int = 100,
        seed: int = 0,
    ) -> None:
        """`timeout` is in seconds. `samples` and `seed` are for the neural strategy."""
        self._handle = make("synthesizer", "synthesizer_new", options(timeout, model, strategy, samples, seed))
        self._lock = threading.Lock()
        self._inputs = 0

    def _change(self, name: str, *arguments: object) -> None:
        with self._lock:
            call(f"synthesizer_{name}", self._handle, *arguments)

    def _search(self, work: Callable[[Handle], T]) -> T:
        def in_turn(cancel: Handle) -> T:
            with self._lock:
                return work(cancel)

        return interruptibly(in_turn)

    @property
    def example_count(self) -> int:
        with self._lock:
            return int(library.nsps_synthesizer_example_count(self._handle))

    def add_example(self, cells: Row, output: str) -> None:
        """Adds a row with the output that it should give."""
        self._change("add_example", *row(cells), text(output))

    def replace_example(self, index: int, cells: Row, output: str) -> None:
        self._change("replace_example", size(index), *row(cells), text(output))

    def remove_example(self, index: int) -> None:
        """Later ones move down by one."""
        self._change("remove_example", size(index))

    def add_input(self, cells: Row) -> None:
        """Adds a row whose output is not known. Such rows inform the choice of program."""
        self._change("add_input", *row(cells))
        self._inputs += 1

    def add_inputs(self, data: Any) -> None:
        """The same for every row of an Arrow column or table of text."""
        for part in _arrow.slices(data):
            with self._lock:
                _arrow.add(self._handle, part)
                self._inputs += len(part)

    def synthesize(self) -> Program:
        """The likeliest program that reproduces every example."""
        return Program._owning(self._search(lambda cancel: make("program", "synthesize", self._handle, cancel)))

    def rank(self, most: int = 1) -> Ranking:
        """Up to `most` programs, with the first one's confidence and exceptions."""

        def work(cancel: Handle) -> Ranking:
            ranking = make("ranking", "synthesizer_rank", self._handle, size(most), cancel)
            return Ranking(ranking, library.nsps_synthesizer_example_count(self._handle))

        return self._search(work)

    def doubts(self, ranking: Ranking, most: int = 5) -> list[Doubt]:
        """The input rows on which the ranking's first program is worth checking, the most doubtful first."""
        room, count = size(min(most, self._inputs)), c.c_size_t()
        found = (RawDoubt * (room.value + 1))()
        arguments = found, room, c.byref(count)
        self._search(lambda cancel: call("synthesizer_doubts", self._handle, ranking._handle, cancel, *arguments))
        return [Doubt(raw.row, raw.score, Reason(raw.reason)) for raw in found[: count.value]]

    def formula(self, program: Program, references: Sequence[str]) -> str:
        """A spreadsheet formula over cells such as "A1", which gives the program's output on all these rows."""
        arguments = program._handle, *row(references)
        return self._search(lambda cancel: make_text("synthesizer_formula", self._handle, *arguments, cancel))
