"""Hybrid pyAT lattices: which elements stay, and the new lattice around them."""

from typing import Any, Unpack

import at
import numpy as np
from numpy.typing import ArrayLike

from ._calls import Run
from ._hybrid import Wish, map_stretches, quietly
from ._progress import shown
from ._pyat_host import LatticeHost, check, has_aperture, radiates
from .errors import ArgumentError
from .pyat_element import PolymapElement

_MONITORS = (at.Monitor, at.BeamMoments, at.SliceMoments)


def _select(lattice: at.Lattice, choices: Any) -> set[int]:
    is_list = isinstance(choices, list | tuple | set)
    is_mask = is_list and any(isinstance(choice, bool | np.bool_) for choice in choices)
    chosen = set()
    for choice in choices if is_list and not is_mask else [choices]:
        found = lattice.get_uint32_index(choice)
        if len(found) == 0 and isinstance(choice, str):
            raise ArgumentError(f"no element of the lattice matches {choice!r}")
        chosen.update(found.tolist())
    return chosen


def _is_lumped_radiation(element: at.Element) -> bool:
    return radiates(element) and element.Length == 0


def _is_unseen(element: at.Element) -> bool:
    """Whether the tracking to which maps are fitted leaves out some of what the element does."""
    unseen = isinstance(element, _MONITORS) or has_aperture(element) or element.is_collective
    return unseen or _is_lumped_radiation(element)


def _effort(element: at.Element) -> int:
    if element.PassMethod in ("IdentityPass", "DriftPass"):
        return 10
    return 60 * int(getattr(element, "NumIntSteps", 1) if element.Length else 1)


def compress_lattice(
    lattice: at.Lattice,
    *,
    keep: Any = (),
    drop: Any = (),
    region: ArrayLike | None = None,
    delta: float | None = None,
    tolerance: float = 1e-3,
    seed: int = 0,
    **run: Unpack[Run],
) -> at.Lattice:
    """A new lattice in which the stretches between the kept elements are maps.

    Besides `keep`, it keeps cavities, monitors, apertures, wakes, lumped radiation, and whatever
    tracking shows that no map can hold. `drop` gives up some of those. Each takes what pyAT takes
    for refpts, or a list of such choices.

    The maps hold within `region` = (x, y, delta) at the lattice's start, by default where the
    motion is stable for 30 passes, with energies out to `delta` if that is given. `tolerance`
    bounds the error of one pass there. The new lattice's attribute `polymap` has the region and the
    measured error.
    """
    check(lattice)
    unseen = {k for k, element in enumerate(lattice) if _is_unseen(element)}
    # A cavity that is off stays too, so that it can be switched on.
    cavities = _select(lattice, at.RFCavity)
    kept = (unseen | cavities) - _select(lattice, drop) | _select(lattice, keep)
    model = lattice.copy()
    for k, element in enumerate(lattice):
        if _is_lumped_radiation(element):
            model[k] = at.Marker(element.FamName)
    with quietly():
        host = LatticeHost(model, apertures=False)
    with shown(run) as run:
        stretches, figures = map_stretches(
            host, kept, [*map(_effort, lattice)], Wish(region, delta, tolerance, seed), run
        )

    mapped = {k for first, end, _ in stretches for k in range(first, end)}
    host.mention("the maps leave out what was dropped", sorted(unseen & mapped))
    hybrid = lattice.deepcopy()
    for first, end, made in reversed(stretches):
        length = sum(element.Length for element in lattice[first:end])
        with quietly():
            hybrid[first:end] = [PolymapElement(f"polymap_{first}", made, length=length)]
    hybrid.polymap = figures
    return hybrid
