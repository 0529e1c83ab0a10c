"""Runs a real Calc with the extension installed, and uses its commands and its window from outside."""

import os
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException, Locale
from com.sun.star.task import XInteractionHandler
from com.sun.star.ucb import XCommandEnvironment

PATIENCE = 120
EXTENSION = os.environ["NSPS_OXT"]
# Calc's Python takes its modules from the first `python3` on the path, which must not be that of a virtual environment.
PATH = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]


def named(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def wait_for(find):
    end = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < end, "Calc did not get there"
        time.sleep(0.01)
    return found


def words_of(part):
    """As a screen reader has them."""
    context = part.getAccessibleContext()
    if hasattr(context, "Text"):
        return context.Text
    children = map(context.getAccessibleChild, range(context.AccessibleChildCount))
    return "\n".join(filter(None, map(words_of, children)))


class Consent(unohelper.Base, XCommandEnvironment, XInteractionHandler):
    """Says yes when LibreOffice asks whether to install the extension."""

    def getInteractionHandler(self):
        return self

    def getProgressHandler(self):
        return None

    def handle(self, request):
        approval = uno.getTypeByName("com.sun.star.task.XInteractionApprove")
        next(answer for answer in request.getContinuations() if answer.queryInterface(approval)).select()


class Office:
    def __init__(self, profile, *flags):
        pipe = f"pipe,name=nsps{uuid.uuid4().hex};urp;"
        command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--norestore", f"--accept={pipe}", *flags]
        self.process = subprocess.Popen(command, env=os.environ | {"PATH": PATH})
        here = uno.getComponentContext()
        resolver = here.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")

        def connect():
            with suppress(NoConnectException):
                return resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")

        self.context = wait_for(connect)
        self.desktop = self.service("frame.Desktop")

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self.context)

    def install(self):
        manager = self.context.getByName("/singletons/com.sun.star.deployment.ExtensionManager")
        manager.addExtension(uno.systemPathToFileUrl(EXTENSION), (), "user", manager.createAbortChannel(), Consent())

    def configure(self, path, **values):
        provider = self.service("configuration.ConfigurationProvider")
        kind = "com.sun.star.configuration.ConfigurationUpdateAccess"
        node = provider.createInstanceWithArguments(kind, named(nodepath=path))
        for name, value in values.items():
            node.setPropertyValue(name, value)
        node.commitChanges()

    def end(self):
        for document in list(self.desktop.Components):
            document.close(True)
        with suppress(DisposedException):
            self.desktop.terminate()
        assert self.process.wait(PATIENCE) == 0


@contextmanager
def office_with_the_extension(profile, locale="en-US", flags=("--headless",)):
    first = Office(profile, "--headless")
    first.install()
    first.configure("/org.openoffice.Setup/L10N", ooSetupSystemLocale=locale)
    first.end()
    office = Office(profile, *flags)
    try:
        yield office
    finally:
        office.end()


class Book:
    """A new document. Its rows are given as they are typed, parted by `|`."""

    def __init__(self, office, *rows):
        self.office = office
        self.document = office.desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, ())
        self.sheet = self.document.Sheets.getByIndex(0)
        self.enter(self.sheet, rows)

    def enter(self, sheet, rows):
        for row, line in enumerate(rows):
            for column, typed in enumerate(line.split("|")):
                if typed:
                    sheet.getCellByPosition(column, row).FormulaLocal = typed

    def add_sheet(self, name, *rows):
        self.document.Sheets.insertNewByName(name, self.document.Sheets.Count)
        self.enter(self.document.Sheets.getByName(name), rows)
        return self.document.Sheets.getByName(name)

    def __getitem__(self, name):
        return self.sheet.getCellRangeByName(name)

    def format(self, name, code):
        formats = self.document.NumberFormats
        key = formats.queryKey(code, Locale(), False)
        self[name].NumberFormat = key if key >= 0 else formats.addNew(code, Locale())

    def values(self, name):
        return [value for row in self[name].getDataArray() for value in row]

    def shown(self, name):
        cells = self[name]
        return [cells.getCellByPosition(0, row).String for row in range(cells.Rows.Count)]

    def selected(self):
        return self.document.CurrentSelection.AbsoluteName.replace("$", "").split(".")[-1]

    def dispatch(self, command):
        frame = self.document.CurrentController.Frame
        self.office.service("frame.DispatchHelper").executeDispatch(frame, command, "", 0, ())

    def begin(self, cell, command="values"):
        self.document.CurrentController.select(self[cell])
        self.office.desktop.setActiveFrame(self.document.CurrentController.Frame)
        self.dispatch(f"service:org.nsps.FlashFill?{command}")

    def fill(self, cell, command="values"):
        self.begin(cell, command)
        return self.said()

    def type(self, cell, typed):
        self[cell].FormulaLocal = typed
        return self.said()

    def undo(self):
        self.document.UndoManager.undo()
        return self.said()

    def controls(self):
        """Those of the extension's window, or none if that is closed."""
        toolkit = self.office.service("awt.Toolkit")
        for window in map(toolkit.getTopWindow, range(toolkit.TopWindowCount)):
            if window and window.isVisible() and window.getProperty("Title") == "Flash Fill":
                return [control for control in window.Windows if control.isVisible()]
        return ()

    def said(self):
        """All the words in the window, once it has stopped working."""
        for headline in self.controls()[:1]:
            wait_for(lambda own=headline: own.getProperty("Text") != "Working…")
        return "\n".join(filter(None, map(words_of, self.controls())))

    def button(self, label):
        return next(control for control in self.controls() if words_of(control) == label)

    def click(self, label):
        """The press reaches the extension through Calc's queue of events."""
        self.button(label).getAccessibleContext().doAccessibleAction(0)
        self.office.service("awt.Toolkit").processEventsToIdle()
        return self.said()

    def close(self):
        self.document.close(True)
