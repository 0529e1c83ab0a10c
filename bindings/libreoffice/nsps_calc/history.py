"""Calc's undo stack, which tells of the person's edits and takes each fill back as one step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

import unohelper
from com.sun.star.document import XUndoAction, XUndoManagerListener

from .office import Uno

TITLE = "Flash Fill"


class Owner(Protocol):
    """What happens to a document."""

    def on_an_edit(self) -> None: ...
    def on_undo_or_redo(self) -> None: ...
    def on_closing(self) -> None: ...


class _Step(unohelper.Base, XUndoAction):
    def __init__(self, undo: Callable[[], None], redo: Callable[[], None]) -> None:
        self.Title, self.undo, self.redo = TITLE, undo, redo


class History(unohelper.Base, XUndoManagerListener):
    def __init__(self, document: Uno, owner: Owner) -> None:
        self._manager, self._owner = document.UndoManager, owner
        self._is_writing = False
        self._manager.addUndoManagerListener(self)

    @contextmanager
    def step(self, undo: Callable[[], None], redo: Callable[[], None], joins_the_last: bool) -> Iterator[None]:
        """What is written meanwhile is one step, or a part of the person's last."""
        self._is_writing = True
        if joins_the_last and self._manager.isUndoPossible():
            self._manager.enterHiddenUndoContext()
        else:
            self._manager.enterUndoContext(TITLE)
        try:
            self._manager.addUndoAction(_Step(undo, redo))
            yield
        finally:
            self._manager.leaveUndoContext()
            self._is_writing = False

    def undoActionAdded(self, _: Uno) -> None:
        if not self._is_writing:
            self._owner.on_an_edit()

    def actionUndone(self, _: Uno) -> None:
        self._owner.on_undo_or_redo()

    def disposing(self, _: Uno) -> None:
        self._owner.on_closing()

    def _ignore(self, _: Uno) -> None:
        pass

    leftContext = leftHiddenContext = undoActionAdded
    actionRedone = actionUndone
    allActionsCleared = redoActionsCleared = resetAll = _ignore
    enteredContext = enteredHiddenContext = cancelledContext = _ignore
