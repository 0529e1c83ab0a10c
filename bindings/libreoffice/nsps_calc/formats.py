"""Calc keeps each number format under a key, and writes it in some locale's words. The library reads English ones."""

from __future__ import annotations

import re

from com.sun.star.lang import Locale
from com.sun.star.util.NumberFormat import DATE, LOGICAL

from .office import Uno, service

ENGLISH = Locale("en", "US", "")
GENERAL, BOOLEAN = "", "BOOLEAN"
# Calc's own codes for the day of the week, and Excel's.
DAY_NAMES = {"NN": "DDD", "NNN": "DDDD", "NNNN": 'DDDD", "'}
DATE_PIECE = re.compile(r'"[^"]*"|\[[^]]*]|\\.|AM/PM|N+|/')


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
            self._codes[key] = self._translated(key)
        return self._codes[key]

    def _translated(self, key: int) -> str:
        own = self._own.getByKey(key)
        if key == self._own.getStandardIndex(own.Locale) or own.FormatString == "General":
            return GENERAL
        if own.Type & LOGICAL:
            return BOOLEAN
        code = self._converted(own.FormatString, own.Locale, ENGLISH)
        if not own.Type & DATE:
            return code
        # Converting has made a slash of the locale's own mark between a day and a month.
        mark = "".join(each for each in self._converted("D/M", ENGLISH, own.Locale) if not each.isalpha())
        pieces = DAY_NAMES | {"/": mark}
        return DATE_PIECE.sub(lambda piece: pieces.get(piece[0], piece[0]), code)

    def _converted(self, code: str, source: Uno, destination: Uno) -> str:
        return str(self._scratch.getByKey(self._scratch.addNewConverted(code, source, destination)).FormatString)

    def note(self, column: int, key: int) -> None:
        """The sheet that is being filled uses this key in this column."""
        self._keys.setdefault((column, self.code(key)), key)

    def key(self, column: int, code: str) -> int:
        """That of the column's own cells with this code, so that a filled cell has their locale too."""
        if (column, code) not in self._keys:
            general = self._own.getStandardIndex(Locale())
            self._keys[column, code] = self._own.addNewConverted(code, ENGLISH, Locale()) if code else general
        return self._keys[column, code]

    def shown(self, column: int, code: str, number: float) -> str:
        return str(self._formatter.convertNumberToString(self.key(column, code), number))
