"""Compresses a Host, by way of its cell if it repeats one."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from ._arrays import Floats
from ._calls import Run
from ._culprits import naming_every_culprit
from ._host import Host
from ._progress import shown
from ._turns import differ, probes
from .construct import compress
from .map import Map

# Each repeat costs a matrix and some lenses, where one product might serve for several short cells.
_LEAST_CELL = 80


def cell_of(host: Host) -> tuple[int, int]:
    """The number of elements in a cell that the host repeats, and how often it does."""
    # Markers at the ends, and apertures, are seldom periodic.
    acting = [k for k in range(len(host.names)) if not host.is_idle(k)]
    rows = probes(None)
    sizes = () if host.slip else range(_LEAST_CELL, len(acting) // 2 + 1)
    for size in (size for size in sizes if len(acting) % size == 0):
        if all(map(host.are_alike, acting, acting[size:])):
            # Equal elements can still differ by their place, as cavities on absolute time do.
            cuts = [0, *acting[size::size], len(host.names)]
            first, *others = (host.images(rows, *ends) for ends in pairwise(cuts))
            if not any(differ(first, other, 1e-9) for other in others):
                return cuts[1], len(acting) // size
    return len(host.names), 1


def compress_host(host: Host, passes: int, settings: Mapping[str, Any], run: Run) -> Map:
    """A turn is `passes` through the host. The settings are keywords of compress()."""
    cell, repeats = cell_of(host)
    # The slip is an element of its own, so that a cavity at the end stays a pure kick.
    names = [*host.names[:cell], *["the slip of the RF"] * bool(host.slip)]

    def track(rows: Floats, first: int, end: int) -> None:
        host.track(rows, min(first, cell), min(end, cell))
        if first <= cell < end:
            rows[:, host.time] -= host.slip

    with naming_every_culprit(host), shown(run) as run:
        return compress(
            track,
            names,
            periods=repeats * passes,
            cavities=[index for index in host.cavities if index < cell],
            variables=host.variables,
            orbit_guess=host.stable_orbit(),
            **settings,
            **run,
        )
