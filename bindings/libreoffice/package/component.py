"""What LibreOffice loads. The menu's and the keys' commands are `service:org.nsps.FlashFill?values` and `?formulas`."""

from __future__ import annotations

import unohelper
from com.sun.star.task import XJobExecutor
from nsps_calc.filling import Wish
from nsps_calc.job import press
from nsps_calc.office import Uno, service

NAME = "org.nsps.FlashFill"
COMMANDS = {"values": Wish.VALUES, "formulas": Wish.FORMULAS}


class FlashFill(unohelper.Base, XJobExecutor):
    def __init__(self, context: Uno) -> None:
        pass

    def trigger(self, command: str) -> None:
        document = service("frame.Desktop").CurrentComponent
        if document and document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            press(document, COMMANDS[command])


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(FlashFill, NAME, (NAME,))
