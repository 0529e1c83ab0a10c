"""The filling of one document: it starts rounds, writes what they give, and keeps the window up to date.

A round runs on a thread of its own, and all else on Calc's main one. Any edit stops the round and starts it again, so
what is written was always worked out from the cells as they are.
"""

from __future__ import annotations

import threading
import traceback
from functools import partial
from typing import NamedTuple

from . import wording, writing
from .engine import Error, Stop
from .filling import Memory, Outcome, Wish, play
from .history import History
from .office import Place, Uno, active_place, cell_at, on_the_main_thread, place_of, service
from .window import Window
from .wording import Line, Words

# By the identifiers of their documents.
_jobs: dict[str, Job] = {}


class Pin(NamedTuple):
    """Where the key was pressed. Calc moves `cell` along when rows or columns are inserted."""

    place: Place
    cell: Uno

    def has_moved(self) -> bool:
        return place_of(self.cell) != self.place


class Filled(NamedTuple):
    """The columns that follow the person's edits. The window is about the last."""

    memory: Memory
    pins: tuple[Pin, ...]


class Round(NamedTuple):
    wish: Wish
    pin: Pin
    stop: Stop


def press(document: Uno, wish: Wish) -> None:
    """The person has chosen one of the two commands."""
    if document.RuntimeUID not in _jobs:
        _jobs[document.RuntimeUID] = Job(document)
    _jobs[document.RuntimeUID].press(wish)


class Job:
    def __init__(self, document: Uno) -> None:
        self._document, self._identifier = document, document.RuntimeUID
        self._history = History(document, self)
        self._window: Window | None = None
        self._filled: Filled | None = None
        self._round: Round | None = None
        # The column that the window is about, and whether an edit starts a round for it.
        self._pin: Pin | None = None
        self._follows = False

    def press(self, wish: Wish) -> None:
        frame = self._document.CurrentController.Frame
        # An example that is still being typed counts.
        service("frame.DispatchHelper").executeDispatch(frame, ".uno:AcceptFormula", "", 0, ())
        self._window = self._window or Window(frame, self)
        if self._document.isReadonly():
            self._show(wording.of_a_failure("the document is read-only"))
        else:
            self._start(wish, self._pinned(active_place(self._document)))

    def go_to(self, line: Line) -> None:
        if self._pin and self._window:
            place = self._pin.place._replace(row=line.row, column=line.column)
            self._document.CurrentController.select(cell_at(self._document, place))
            self._window.leave_the_keyboard()

    def confirm(self, line: Line) -> None:
        if self._pin:
            self._start(Wish.CONFIRM, self._pinned(self._pin.place._replace(row=line.row)))

    def take_the_guess(self) -> None:
        if self._pin:
            self._start(Wish.GUESS, self._pin)

    def cancel(self) -> None:
        self._stop()
        self._pin = None
        self._show(Words("Stopped. No cell was changed."))

    def close(self) -> None:
        """Without the window, the column no longer follows."""
        self._stop()
        window, self._window, self._pin = self._window, None, None
        if window:
            window.dispose()

    def on_an_edit(self) -> None:
        if self._round:
            self._start(Wish.FOLLOW if self._round.wish == Wish.LOOK else self._round.wish, self._round.pin)
        elif self._pin and self._follows:
            self._start(Wish.FOLLOW, self._pin)

    def on_undo_or_redo(self) -> None:
        self._stop()
        self._pin = None
        if self._filled and self._window:
            self._start(Wish.LOOK, self._filled.pins[-1])
        else:
            self._show(Words("No column is being filled."))

    def on_closing(self) -> None:
        self.close()
        _jobs.pop(self._identifier, None)

    def _pinned(self, place: Place) -> Pin:
        return Pin(place, cell_at(self._document, place))

    def _show(self, words: Words) -> None:
        if self._window:
            self._window.show(words)

    def _stop(self) -> None:
        if self._round:
            self._round.stop.request()
        self._round = None

    def _start(self, wish: Wish, pin: Pin) -> None:
        self._stop()
        self._round = Round(wish, pin, Stop())
        if self._window:
            self._window.show_work()
        threading.Thread(target=self._work, args=(self._round, self._filled), daemon=True).start()

    def _work(self, own: Round, filled: Filled | None) -> None:
        """On the round's thread. Whatever goes wrong there, the person is told."""
        try:
            if own.pin.has_moved():
                raise Error("the column has moved, so it no longer follows your edits")
            memory = filled.memory if filled and not any(pin.has_moved() for pin in filled.pins) else None
            outcome = play(self._document, own.wish, own.pin.place, memory, own.stop)
            on_the_main_thread(partial(self._finish, own, outcome))
        except Error as failure:
            on_the_main_thread(partial(self._fail, own, str(failure)))
        except Exception as failure:
            traceback.print_exc()
            on_the_main_thread(partial(self._fail, own, f"Calc could not be read: {type(failure).__name__} {failure}"))

    def _fail(self, own: Round, cause: str) -> None:
        if own is self._round:
            self._round = self._pin = None
            self._show(wording.of_a_failure(cause))

    def _finish(self, own: Round, outcome: Outcome) -> None:
        if own is not self._round:
            return
        pin = own.pin
        try:
            if own.wish != Wish.LOOK and (outcome.stretches or own.wish == Wish.CONFIRM):
                self._write(own.wish, pin, outcome)
        except Exception as failure:
            self._fail(own, f"Calc refused a cell, and Undo takes back any that it took: {failure}")
            return
        self._round, self._pin = None, pin
        self._follows = own.wish != Wish.FORMULAS
        words = wording.of_an_outcome(own.wish, pin.place.column, outcome)
        self._show(words)
        # The cursor is taken to the question only from where the person is waiting.
        is_waiting = own.wish in (Wish.VALUES, Wish.CONFIRM) and active_place(self._document) == pin.place
        if is_waiting and words.lines and outcome.report.question is not None:
            self.go_to(words.lines[0])

    def _write(self, wish: Wish, pin: Pin, outcome: Outcome) -> None:
        before = self._filled
        others = () if outcome.is_new_table or not before else before.pins
        pins = (*(other for other in others if other.place.column != pin.place.column), pin)
        # Formulas follow by themselves.
        after = None if wish == Wish.FORMULAS else Filled(outcome.memory, pins)
        with self._history.step(partial(self._recall, before), partial(self._recall, after), wish == Wish.FOLLOW):
            self._recall(after)
            writing.write(pin.cell.Spreadsheet, outcome.stretches, outcome.formats)

    def _recall(self, filled: Filled | None) -> None:
        self._filled = filled
