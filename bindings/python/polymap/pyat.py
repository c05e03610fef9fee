"""Maps of pyAT's lattices, in its variables: (x, px, y, py, delta, ct), with ct late positive."""

from __future__ import annotations

from typing import Unpack

import at
import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Turns, as_rows, check_in_place, optional_reals
from ._calls import Run
from ._compress import compress_host
from ._culprits import require_one_turn
from ._host import mention_instability
from ._options import FitMethod
from ._pyat_host import LatticeHost
from ._pyat_hybrid import compress_lattice
from ._pyat_radiation import split_radiation
from ._radiating import with_radiation
from .construct import fit_function
from .map import Map
from .pyat_element import PolymapElement, lattice_of

__all__ = ["PolymapElement", "compress", "compress_lattice", "from_lattice", "lattice_of", "track"]


def from_lattice(
    lattice: at.Lattice,
    region: ArrayLike,
    *,
    order: int | None = None,
    tolerance: float | None = None,
    method: FitMethod = "kicks",
    lenses: int | None = None,
    start: Map | None = None,
    orbit_guess: ArrayLike | None = None,
    count: int = 0,
    seed: int = 0,
    **run: Unpack[Run],
) -> Map:
    """Fit a map to one pass through a lattice, over `region` = (x, y, delta) about its orbit.

    A pass is what lattice.track() calls a turn: one cell, whatever the periodicity. Cavities may be
    on or off, but radiation must be off, and the turns alike. The other arguments are those of
    polymap.fit_function().
    """
    guess = optional_reals(orbit_guess, "orbit_guess", 6)
    host = LatticeHost(lattice, apertures=True)
    require_one_turn(host, guess)
    made = fit_function(
        host.turn,
        region,
        order=order,
        tolerance=tolerance,
        method=method,
        lenses=lenses,
        start=start,
        variables="pyat",
        orbit_guess=host.stable_orbit() if guess is None else guess,
        count=count,
        seed=seed,
        **run,
    )
    if guess is None:
        mention_instability(made.tunes)
    return made


def compress(
    lattice: at.Lattice,
    *,
    delta: float,
    radiation: bool = False,
    aperture: tuple[float, float] | None = None,
    tolerance: float | None = None,
    seed: int = 0,
    **run: Unpack[Run],
) -> Map:
    """A checked map of the whole ring, for all stable motion within `delta` of its energy.

    One turn of the map is `lattice.periodicity` passes through the lattice. Progress is shown on a
    terminal, unless `progress` is given. The other arguments are those of polymap.compress().

    With `radiation`, the map has the lattice's energy loss, damping and quantum excitation, as it
    is tapered. If no element radiates, they are those of lattice.enable_6d().
    """
    lattice, radiating = split_radiation(lattice) if radiation else (lattice, None)
    host = LatticeHost(lattice, apertures=False)
    require_one_turn(host, None)
    settings = {"delta": delta, "aperture": aperture, "tolerance": tolerance, "seed": seed}
    made = compress_host(host, lattice.periodicity, settings, run)
    return with_radiation(made, radiating, aperture) if radiating else made


def track(
    map: Map,
    r_in: Floats,
    nturns: int = 1,
    *,
    aperture: ArrayLike | None = None,
    **run: Unpack[Run],
) -> Turns:
    """Track pyAT's array of shape (6, n) in place, and return the turns that each one completed.

    As in pyAT, a lost particle gets NaN for x and zero for the rest. Map.track() takes the same
    arrays, and leaves a lost particle at its last coordinates.
    """
    Map._pointer_of(map, "map")
    if map.dimension != 6 or map.variables != "pyat":
        raise ValueError(f"the map must be in six pyat variables, and is {map!r}")
    rows = as_rows(check_in_place(r_in, "r_in"), 6, "columns")
    completed = map.track(rows, nturns, aperture=aperture, layout="rows", **run)
    rows[completed < nturns] = (np.nan, 0, 0, 0, 0, 0)
    return completed
