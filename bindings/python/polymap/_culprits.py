"""Finds by tracking the elements of a Host that no map of a stretch can stand for."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import groupby, islice

import numpy as np

from ._arrays import Floats
from ._host import Host
from ._turns import TURNS, differ, odd_turn, probes, require_alike
from .errors import ArgumentError, NotSymplecticError, UnsupportedError
from .variables import VARIABLES

Test = Callable[[Host, int, int], bool]
"""Whether something is wrong with the elements from the first number to just before the second."""

_PROBES = probes(None)


def stretches(size: int, apart: Collection[int]) -> Iterator[tuple[int, int]]:
    """The first element and the end of each run of elements that are not `apart`."""
    for is_apart, run in groupby(range(size), apart.__contains__):
        if not is_apart:
            members = list(run)
            yield members[0], members[-1] + 1


def is_unruly(host: Host, first: int, end: int) -> bool:
    """Whether a particle's fate depends on chance, or on the other particles."""
    whole = host.images(_PROBES, first, end)
    return differ(whole, host.images(_PROBES, first, end)) or differ(
        whole[:3], host.images(_PROBES[:3], first, end)
    )


def _has_rf(host: Host, first: int, end: int) -> bool:
    energy = VARIABLES[host.variables].energy
    delays = np.outer(np.geomspace(0.7, 0.003, len(_PROBES)), np.eye(6)[host.time])
    early, late = (host.images(rows, first, end) for rows in (_PROBES, _PROBES + delays))
    gain = np.nan_to_num(early[:, energy] - _PROBES[:, energy])
    allowed = np.where(delays > 0, 1e-9, 1e-12)
    return differ(gain, np.zeros_like(gain)) or differ(early, late - delays, allowed)


def _damps(host: Host, first: int, end: int) -> bool:
    step = 1e-9
    offsets = step * np.eye(4, 6)
    images: Floats = host.images(np.vstack([offsets, -offsets]), first, end)[:, :4]
    columns = (images[:4] - images[4:]) / (2 * step)
    areas = [q[::2] @ p[1::2] - q[1::2] @ p[::2] for q, p in (columns[:2], columns[2:])]
    return bool(np.any(np.abs(np.subtract(areas, 1)) > 1e-5))


def _changes(turn: int, host: Host, first: int, end: int) -> bool:
    # Not by images(), whose slip would round the time on a late turn.
    early, late = _PROBES.copy(), _PROBES.copy()
    host.track(early, first, end)
    host.track(late, first, end, turn)
    return differ(early, late)


_TESTS: list[Test] = [is_unruly, _has_rf, _damps, *(partial(_changes, n) for n in TURNS)]


def culprits(host: Host, first: int, end: int, test: Test) -> Iterator[int]:
    """The elements of a stretch that fail a test."""
    while first < end and test(host, first, end):
        first += bisect_left(range(first + 1, end), True, key=partial(test, host, first))
        yield first
        first += 1


def unmappable(host: Host, first: int, end: int) -> Iterator[int]:
    """The elements of a stretch without cavities that fail any test."""
    spans = [(first, end)]
    for test in _TESTS:
        cut = []
        for start, stop in spans:
            for element in culprits(host, start, stop, test):
                yield element
                cut.append((start, element))
                start = element + 1
            cut.append((start, stop))
        spans = cut


@contextmanager
def naming_every_culprit(host: Host) -> Iterator[None]:
    """A refusal names the first element that is in the way. This adds the others."""
    most = 12
    try:
        yield
    except (ArgumentError, NotSymplecticError, UnsupportedError) as error:
        if str(error).startswith("element "):
            spans = stretches(len(host.names), host.cavities)
            found = set(islice((k for span in spans for k in unmappable(host, *span)), most + 1))
            found.update(k for k, named in host.schedules() if odd_turn(host, _PROBES, k, named))
            if len(found) > 1:
                listed = [*map(host.describe, sorted(found)[:most]), *["..."] * (len(found) > most)]
                error.args = (f"{error}. No map can hold any of: {', '.join(listed)}",)
        raise


def require_one_turn(host: Host, centre: Floats | None) -> None:
    """Refuse a host whose turns differ, and name all the elements that make them."""
    with naming_every_culprit(host):
        require_alike(host, centre)
