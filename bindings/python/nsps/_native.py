"""The calls of nsps.h. ctypes releases the interpreter's lock for each."""

from __future__ import annotations

import ctypes as c
import enum
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from ._declarations import CALLS, Str

T = TypeVar("T")

_NAME = {"win32": "nsps.dll", "darwin": "libnsps.dylib"}.get(sys.platform, "libnsps.so")
library = c.CDLL(str(Path(__file__).with_name(_NAME)))


for _call, (_result, _arguments) in CALLS.items():
    getattr(library, _call).restype, getattr(library, _call).argtypes = _result, _arguments


class Status(enum.IntEnum):
    """How a call failed. Later versions may add more."""

    NO_PROGRAM = 1
    NO_OUTPUT = 2
    TIMEOUT = 3
    CANCELLED = 4
    INVALID_ARGUMENT = 5
    LIMIT_EXCEEDED = 6
    BAD_MODEL = 7
    UNSUPPORTED = 8
    IO_ERROR = 9
    INTERNAL_ERROR = 10


class Standing(enum.IntEnum):
    """What a filler's column needs. Where it is `BEYOND`, further examples will probably not help."""

    TRUSTED = 0
    NEEDS_AN_ANSWER = 1
    BEYOND = 2
    OUT_OF_TIME = 3
    PAST_A_BOUND = 4


class Error(Exception):
    """A failure, with a message that names its cause. `example` is the index of the one in the way, if one is."""

    def __init__(self, message: str, status: Status = Status.INVALID_ARGUMENT, example: int | None = None) -> None:
        super().__init__(message)
        self.status, self.example = status, example


def version() -> str:
    """The library's version, such as "0.1.0"."""
    return str(library.nsps_version().decode())


def version_number() -> int:
    """The library's version as major * 1000000 + minor * 1000 + patch."""
    return int(library.nsps_version_number())


class Handle:
    """Owns an object of the library. A call that is given it keeps it alive until it returns."""

    def __init__(self, kind: str, pointer: int | None) -> None:
        self._as_parameter_ = c.c_void_p(pointer)
        self._free = getattr(library, f"nsps_{kind}_free")

    def __del__(self) -> None:
        self._free(self._as_parameter_)


def call(name: str, *arguments: object) -> None:
    pointer = c.c_void_p()
    status = getattr(library, f"nsps_{name}")(*arguments, c.byref(pointer))
    if status != 0:
        error = Handle("error", pointer.value)
        example = library.nsps_error_example(error)
        raise Error(library.nsps_error_message(error).decode(), Status(status), None if example < 0 else example)


def make(kind: str, name: str, *arguments: object) -> Handle:
    pointer = c.c_void_p()
    call(name, *arguments, c.byref(pointer))
    return Handle(kind, pointer.value)


def decoded(view: Str) -> str:
    return c.string_at(view.ptr, view.len).decode() if view.len else ""


def make_text(name: str, *arguments: object) -> str:
    string = make("string", name, *arguments)
    return decoded(library.nsps_string_view(string))


def maybe_text(name: str, *arguments: object) -> str | None:
    """The text that a call gives, or None if it has no output."""
    try:
        return make_text(name, *arguments)
    except Error as error:
        if error.status != Status.NO_OUTPUT:
            raise
        return None


def listed(item: Any, name: str, *arguments: object) -> list[Any]:
    """All the items of a call that writes as many as it has room for, and their total."""
    total = c.c_size_t()
    call(name, *arguments, None, size(0), c.byref(total))
    found = (item * total.value)()
    call(name, *arguments, found, total, c.byref(total))
    return list(found)


def size(number: int) -> c.c_size_t:
    if not 0 <= number <= sys.maxsize:
        raise Error(f"{number} is out of range for an index or a count")
    return c.c_size_t(number)


def text(value: str) -> Str:
    if not isinstance(value, str):
        raise TypeError(f"expected a str, not {type(value).__name__}")
    data = value.encode()
    # The structure keeps the bytes alive.
    view = Str(c.cast(c.c_char_p(data), c.c_void_p), len(data))
    view.data = data
    return view


def row(cells: Sequence[str | None] | str) -> tuple[c.Array[Str], c.c_size_t]:
    """One text is a row of one cell. None is a blank."""
    views = [text("" if cell is None else cell) for cell in ([cells] if isinstance(cells, str) else cells)]
    array = (Str * len(views))(*views)
    array.views = views  # type: ignore[attr-defined]
    return array, size(len(views))


def interruptibly(work: Callable[[Handle], T]) -> T:
    """Gives `work` a flag that Ctrl-C sets. Only a waiting main thread hears it, so another does the work."""
    cancel = Handle("cancel", library.nsps_cancel_new())
    if threading.current_thread() is not threading.main_thread():
        return work(cancel)
    results: list[T] = []
    failures: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            results.append(work(cancel))
        except BaseException as failure:
            failures.append(failure)
        done.set()

    try:
        threading.Thread(target=run).start()
        # On Windows, only a wait that ends can be interrupted.
        while not done.wait(0.05):
            pass
    finally:
        library.nsps_cancel_request(cancel)
    if failures:
        raise failures[0]
    return results[0]
