"""Shows the progress of compressing."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

from ._calls import Run


class Meter:
    """Shows a fraction on standard error: on a terminal in one line, elsewhere in ten."""

    def __init__(self) -> None:
        self._in_place = sys.stderr.isatty()
        self._shown = -1

    def __call__(self, fraction: float) -> None:
        step = 1 if self._in_place else 10
        percent = int(100 * fraction) // step * step
        if percent > self._shown:
            self._shown = percent
            end = "\r" if self._in_place else "\n"
            print(f"compressing: {percent}%", end=end, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._in_place and self._shown >= 0:
            print(file=sys.stderr)


@contextmanager
def shown(run: Run) -> Iterator[Run]:
    """The keywords with a meter, if they name no progress and a person is watching."""
    watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
    if "progress" in run or not watched:
        yield run
    else:
        with closing(Meter()) as meter:
            yield {**run, "progress": meter}
