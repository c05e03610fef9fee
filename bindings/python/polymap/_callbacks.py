"""Carries exceptions from Python callbacks, and from signals, across the C library.

ctypes prints an exception that leaves a callback and returns an arbitrary value. So each callback
keeps its exception and reports a failure, and the call raises it once the library has unwound.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from ._library import CALLBACKS

_Handler = Callable[[int, FrameType | None], Any]
_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)


class _Running(threading.local):
    failures: list[BaseException] | None = None


_running = _Running()

# The library's own threads belong to no call of ours, so they leave their exceptions here.
worker_failures: list[BaseException] = []


class _Guard:
    def __init__(self, function: Callable[..., object]) -> None:
        self.function = function

    def __call__(self, _user: int | None, *arguments: object) -> int:
        # No Python function may be called outside the try block: a signal could raise in it.
        failures = _running.failures
        try:
            if not failures:
                self.function(*arguments)
        except BaseException as error:
            (worker_failures if failures is None else failures).append(error)
            return 1
        return 1 if failures else 0


def callback(kind: str, function: Callable[..., object]) -> Any:
    """A C function pointer of the type polymap_`kind`, which drops the `user` argument."""
    return CALLBACKS[kind](_Guard(function))


class _Deferral:
    """A signal that came while C ran is handled on entering the next callback, before its try."""

    def __init__(self, handler: _Handler) -> None:
        self.handler = handler

    def __call__(self, number: int, frame: FrameType | None) -> None:
        try:
            self.handler(number, frame)
        except BaseException as error:
            in_guard = frame is not None and frame.f_code is _Guard.__call__.__code__
            if not in_guard or _running.failures is None:
                raise
            _running.failures.append(error)


@contextmanager
def collecting_failures() -> Iterator[list[BaseException]]:
    """Gives the list in which this thread's callbacks and signal handlers leave exceptions."""
    outer = _running.failures
    deferrals: dict[int, _Deferral] = {}
    try:
        if outer is None and threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                if callable(handler := signal.getsignal(number)):
                    deferrals[number] = _Deferral(handler)
                    signal.signal(number, deferrals[number])
        _running.failures = []
        yield _running.failures
    finally:
        _running.failures = outer
        for replaced, deferral in deferrals.items():
            original = deferral.handler
            if signal.getsignal(replaced) is deferral:
                signal.signal(replaced, original)
