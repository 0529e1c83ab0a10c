"""Tables, as the library holds them."""

from __future__ import annotations

from typing import Any

import pyarrow as pa

from . import _arrow, _frames
from ._native import library


class Table:
    """Rows of text under named columns. It never changes, and may be shared between threads."""

    def __init__(self, data: Any) -> None:
        """Copies a pandas, Polars or Arrow table, or a dict of columns. Every cell becomes text."""
        self._handle = _arrow.table(_frames.as_arrow(data) if _frames.is_table(data) else pa.table(data))

    @property
    def rows(self) -> int:
        return int(library.nsps_table_rows(self._handle))

    @property
    def columns(self) -> int:
        return int(library.nsps_table_columns(self._handle))
