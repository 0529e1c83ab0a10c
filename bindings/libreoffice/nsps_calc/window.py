"""The small window beside the sheet. It is modeless, and leaves the keyboard with the sheet."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

import unohelper
from com.sun.star.awt import XActionListener, XItemListener, XTopWindowListener
from com.sun.star.awt.FontWeight import BOLD
from com.sun.star.awt.PosSize import POS

from .office import Uno, on_the_main_thread, service
from .wording import Line, Words

# In a dialog's own units, which follow the size of its font.
WIDTH, HEIGHT, MARGIN = 190, 178, 6
BUTTON_WIDTHS, BUTTON_HEIGHT, BUTTON_GAP = (38, 40, 58, 33), 14, 3
# From the document window's upper right corner, in pixels: clear of its sidebar and its toolbars.
INSET_RIGHT, INSET_TOP = 70, 170
WORKING = "Working…"


class Owner(Protocol):
    """What the person can ask for in the window."""

    def go_to(self, line: Line) -> None: ...
    def confirm(self, line: Line) -> None: ...
    def take_the_guess(self) -> None: ...
    def cancel(self) -> None: ...
    def close(self) -> None: ...


class _Box(NamedTuple):
    top: int
    height: int
    left: int = MARGIN
    width: int = WIDTH - 2 * MARGIN


class _Listener(unohelper.Base, XActionListener, XItemListener):
    """Does one thing when a button is pressed or a line is chosen."""

    def __init__(self, work: Callable[[], None]) -> None:
        self._work = work

    def actionPerformed(self, _: Uno) -> None:
        self._work()

    def disposing(self, _: Uno) -> None:
        pass

    itemStateChanged = actionPerformed


class _WindowListener(unohelper.Base, XTopWindowListener):
    """A window manager gives a new window the keyboard in its own time, so that is handed back only then."""

    def __init__(self, close: Callable[[], None], leave_the_keyboard: Callable[[], None]) -> None:
        self._close, self._leave_the_keyboard = close, leave_the_keyboard
        self._is_new = True

    def windowClosing(self, _: Uno) -> None:
        self._close()

    def windowActivated(self, _: Uno) -> None:
        if self._is_new:
            self._is_new = False
            on_the_main_thread(self._leave_the_keyboard)

    def disposing(self, _: Uno) -> None:
        pass

    windowOpened = windowClosed = windowMinimized = windowNormalized = windowDeactivated = disposing


class Window:
    def __init__(self, frame: Uno, owner: Owner) -> None:
        self._frame, self._owner = frame, owner
        self._lines: tuple[Line, ...] = ()
        self._dialog, model = service("awt.UnoControlDialog"), service("awt.UnoControlDialogModel")
        model.Title, model.Width, model.Height, model.Closeable, model.Moveable = (
            "Flash Fill",
            WIDTH,
            HEIGHT,
            True,
            True,
        )
        self._dialog.setModel(model)
        self._add_controls()
        self._dialog.createPeer(service("awt.Toolkit"), frame.ContainerWindow)
        self._dialog.addTopWindowListener(_WindowListener(owner.close, self.leave_the_keyboard))
        left = frame.ContainerWindow.PosSize.Width - self._dialog.PosSize.Width - INSET_RIGHT
        self._dialog.setPosSize(max(left, 0), INSET_TOP, 0, 0, POS)
        self._dialog.setVisible(True)

    def _add_controls(self) -> None:
        owner = self._owner
        self._headline = self._add("FixedText", "headline", _Box(6, 10), FontWeight=BOLD, NoLabel=True)
        self._rule = self._add("Edit", "rule", _Box(18, 52), MultiLine=True, ReadOnly=True, AutoVScroll=True)
        self._trust = self._add("FixedText", "trust", _Box(74, 10), FontWeight=BOLD, NoLabel=True)
        self._list = self._add("ListBox", "lines", _Box(86, 42))
        self._list.addItemListener(_Listener(self._choose))
        self._detail = self._add("FixedText", "detail", _Box(131, 26), MultiLine=True, NoLabel=True)
        self._go = self._button("Go there", 0, self._choose)
        self._confirm = self._button("It is right", 1, lambda: self._with_the_line(owner.confirm))
        # No two buttons of one place are shown together.
        self._guess = self._button("Write the guess", 2, owner.take_the_guess)
        self._stop = self._button("Stop", 2, owner.cancel)
        self._button("Close", 3, owner.close)

    def _add(self, kind: str, name: str, box: _Box, **properties: object) -> Uno:
        control = self._dialog.Model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        control.PositionX, control.PositionY, control.Width, control.Height = box.left, box.top, box.width, box.height
        for key, value in properties.items():
            setattr(control, key, value)
        self._dialog.Model.insertByName(name, control)
        return self._dialog.getControl(name)

    def _button(self, label: str, place: int, work: Callable[[], None]) -> Uno:
        left = MARGIN + sum(BUTTON_WIDTHS[:place]) + place * BUTTON_GAP
        box = _Box(HEIGHT - MARGIN - BUTTON_HEIGHT, BUTTON_HEIGHT, left, BUTTON_WIDTHS[place])
        button = self._add("Button", label, box, Label=label)
        button.addActionListener(_Listener(work))
        return button

    def _with_the_line(self, work: Callable[[Line], None]) -> None:
        if self._lines:
            work(self._lines[max(self._list.SelectedItemPos, 0)])

    def _choose(self) -> None:
        self._with_the_line(self._show_line)
        self._with_the_line(self._owner.go_to)

    def _show_line(self, line: Line | None) -> None:
        self._detail.Text = line.text if line else ""
        self._go.setVisible(line is not None)
        self._confirm.setVisible(line is not None and line.can_be_confirmed)

    def show(self, words: Words) -> None:
        self._lines = words.lines
        self._rule.Text, self._trust.Text = words.rule, words.trust
        self._list.Model.StringItemList = tuple(line.text for line in words.lines)
        self._list.Model.SelectedItems = (0,) if words.lines else ()
        self._show_line(words.lines[0] if words.lines else None)
        self._guess.setVisible(words.offers_a_guess)
        self._stop.setVisible(False)
        self._headline.Text = words.headline

    def show_work(self) -> None:
        self._headline.Text = WORKING
        self._show_line(None)
        self._guess.setVisible(False)
        self._stop.setVisible(True)

    def leave_the_keyboard(self) -> None:
        self._frame.ContainerWindow.toFront()
        self._frame.ComponentWindow.setFocus()

    def dispose(self) -> None:
        self._dialog.dispose()
