"""Calls into the library: checked arguments in, exceptions and warnings out."""

import ctypes
import operator
import os
import sys
import warnings
import weakref
from collections.abc import Callable
from types import FrameType
from typing import Any, TypedDict

import numpy as np

from . import _callbacks
from ._library import CONSTANTS, FUNCTIONS, Parameter
from .errors import BY_STATUS, CallbackError, Error, Note, OutOfMemoryError

Path = str | os.PathLike[str]
Reword = Callable[[str], str]
"""Adds to the library's messages and notes what only the caller knows."""


class Run(TypedDict, total=False):
    """Keywords that every long call takes."""

    threads: int
    """How many OpenMP threads to use; 1 by default. Tracking gives the same bits for any number."""
    kernel: str
    """One of "auto" (the default), "portable", "avx2", "avx512" and "neon"."""
    progress: Callable[[float], object] | None
    """Told the fraction that is done. It stops the call by raising an exception."""


class Pointer:
    """Owns an object of the library, which is freed when the last reference to this goes."""

    def __init__(self, kind: str, address: int | None) -> None:
        self._as_parameter_ = ctypes.c_void_p(address)
        self.kind = kind
        self.address = address
        # The function pointers and maps that the object uses, which must live as long as it does.
        self.callbacks: tuple[object, ...] = ()
        # Not at exit, when a daemon thread may still be inside a call.
        weakref.finalize(self, FUNCTIONS[f"{kind}_free"].entry, address).atexit = False


def _integer(parameter: Parameter, value: Any) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{parameter.name} must be an integer, not {value!r}") from None
    if parameter.ctype(number).value != number:
        raise ValueError(f"{parameter.name} is out of range: {number}")
    return number


def _convert(parameter: Parameter, value: Any) -> Any:
    """Refuse what ctypes would wrap round, cut short or reinterpret in silence."""
    if parameter.ctype is ctypes.c_double:
        try:
            return ctypes.c_double(value)
        except TypeError:
            raise TypeError(f"{parameter.name} must be a real number, not {value!r}") from None
    if parameter.ctype is ctypes.c_char_p:
        text = None if value is None else os.fsencode(value)
        if text and b"\0" in text:
            raise ValueError(f"{parameter.name} holds a null character")
        return text
    if parameter.ctype is not ctypes.c_void_p:
        return _integer(parameter, value)
    if isinstance(value, Pointer) and f"polymap_{value.kind} *" not in parameter.declared:
        raise TypeError(f"{parameter.name} cannot be a {value.kind.capitalize()}")
    return value.ctypes.data if isinstance(value, np.ndarray) else value


def get(name: str, *arguments: object) -> Any:
    """Call polymap_`name` and return its result as it is, but for decoding a string."""
    function = FUNCTIONS[name]
    pairs = zip(function.parameters, arguments, strict=True)
    result = function.entry(*[_convert(parameter, value) for parameter, value in pairs])
    return result.decode(errors="backslashreplace") if isinstance(result, bytes) else result


def _new_context() -> Pointer:
    address = ctypes.c_void_p()
    if status := get("context_create", ctypes.byref(address)):
        raise OutOfMemoryError(get("status_text", status))
    return Pointer("context", address.value)


def warn(text: str) -> None:
    """Issue a Note that points at the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, Note, stacklevel=level)


def _check(context: Pointer, status: int, reword: Reword = str) -> None:
    notes = reword(get("context_notes", context)).splitlines()
    if status:
        error = BY_STATUS.get(status, Error)(reword(get("context_message", context)))
        error.status = status
        for note in notes:
            error.add_note(note)
        raise error
    for note in notes:
        warn(note)


def _context_for(run: Run) -> Pointer:
    if unknown := run.keys() - Run.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    context = _new_context()
    _check(context, get("context_set_dimension_limit", context, CONSTANTS["MAX_VARIABLES"]))
    if "threads" in run:
        _check(context, get("context_set_threads", context, run["threads"]))
    if "kernel" in run:
        _check(context, get("context_set_kernel", context, run["kernel"]))
    return context


def _run_with_callbacks(
    context: Pointer, name: str, arguments: tuple[object, ...], run: Run
) -> int:
    # Even a callback that does nothing lets the interpreter see a Ctrl-C.
    progress = _callbacks.callback("progress_fn", run.get("progress") or (lambda _: None))
    _check(context, get("context_set_progress", context, progress, None))
    with _callbacks.collecting_failures() as failures:
        status: int = get(name, context, *arguments)
    if status == CallbackError.status:
        failures += _callbacks.worker_failures
        _callbacks.worker_failures.clear()
    if failures:
        raise failures[0]
    return status


def call(name: str, *arguments: object, run: Run | None = None, reword: Reword = str) -> None:
    """Call polymap_`name` with a context of its own. Long calls, which call back, give `run`."""
    context = _context_for(run or {})
    if run is None:
        _check(context, get(name, context, *arguments), reword)
    else:
        _check(context, _run_with_callbacks(context, name, arguments, run), reword)


def make(name: str, *arguments: object, run: Run | None = None, reword: Reword = str) -> Pointer:
    """As call(), for a function whose last parameter passes out a new object."""
    kind = FUNCTIONS[name].parameters[-1].declared.removeprefix("polymap_").rstrip(" *")
    address = ctypes.c_void_p()
    try:
        call(name, *arguments, ctypes.byref(address), run=run, reword=reword)
    finally:
        # A note that is raised as an error, or a late Ctrl-C, must not leak the object.
        pointer = Pointer(kind, address.value)
    return pointer


def fetch(name: str, *arguments: object, run: Run | None = None) -> float:
    """As call(), for a function whose last parameter passes out a double."""
    value = ctypes.c_double()
    call(name, *arguments, ctypes.byref(value), run=run)
    return value.value


def kernel(name: str = "auto") -> str:
    """The kernel that a name picks on this processor.

    Raises UnsupportedError if the processor or the build lacks it.
    """
    return str(get("context_kernel", _context_for({"kernel": name})))
