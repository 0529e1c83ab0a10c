"""Tables, as the library holds them."""

from __future__ import annotations

from typing import Any

import pyarrow as pa

from . import _arrow
from ._native import library


class Table:
    """Rows of text under named columns. It never changes, and may be shared between threads."""

    def __init__(self, data: Any) -> None:
        """Copies a pandas, Polars or Arrow table, or a dict of columns. Every cell becomes text as Arrow writes it."""
        is_pandas = type(data).__module__.startswith("pandas")
        self._handle = _arrow.table(pa.Table.from_pandas(data, preserve_index=False) if is_pandas else pa.table(data))

    @property
    def rows(self) -> int:
        return int(library.nsps_table_rows(self._handle))

    @property
    def columns(self) -> int:
        return int(library.nsps_table_columns(self._handle))
