"""Calc keeps each number format under a key, and writes it in some locale's words. The library reads English ones."""

from __future__ import annotations

from com.sun.star.lang import Locale
from com.sun.star.util.NumberFormat import LOGICAL

from .office import Uno, service

ENGLISH = Locale("en", "US", "")
GENERAL, BOOLEAN = "", "BOOLEAN"


class Formats:
    def __init__(self, document: Uno) -> None:
        self._own = document.NumberFormats
        self._formatter = service("util.NumberFormatter")
        self._formatter.attachNumberFormatsSupplier(document)
        # Translating adds a format to a list, so it is not done in the document's.
        self._scratch = service("util.NumberFormatsSupplier").NumberFormats
        self._codes: dict[int, str] = {}
        self._keys: dict[tuple[int, str], int] = {}

    def code(self, key: int) -> str:
        if key not in self._codes:
            self._codes[key] = self._translated(self._own.getByKey(key))
        return self._codes[key]

    def _translated(self, own: Uno) -> str:
        if own.Type & LOGICAL:
            return BOOLEAN
        key = self._scratch.addNewConverted(own.FormatString, own.Locale, ENGLISH)
        code: str = self._scratch.getByKey(key).FormatString
        return GENERAL if code == "General" else code

    def note(self, column: int, key: int) -> None:
        """The sheet that is being filled uses this key in this column."""
        self._keys.setdefault((column, self.code(key)), key)

    def key(self, column: int, code: str) -> int:
        """That of the column's own cells with this code, so that a filled cell has their locale too."""
        if (column, code) not in self._keys:
            self._keys[column, code] = self._own.addNewConverted(code or "General", ENGLISH, Locale())
        return self._keys[column, code]

    def shown(self, column: int, code: str, number: float) -> str:
        return str(self._formatter.convertNumberToString(self.key(column, code), number))
