"""A pyAT lattice with its radiation, and without."""

import math
import warnings

import at
import numpy as np

from ._pyat_host import LatticeHost, check, radiates
from ._radiating import Radiating, radiating_orbit
from .errors import Note, UnsupportedError


def _with_mean_radiation(lattice: at.Lattice) -> at.Lattice:
    check(lattice)
    own = lattice.deepcopy()
    if not any(map(radiates, own)):
        own.enable_6d()
    for element in own:
        if element.PassMethod.startswith("Simple"):
            raise UnsupportedError(
                f"pyAT finds no equilibrium for the element {element.FamName} "
                f"({element.PassMethod}); compress the ring without it, and give its numbers to "
                "polymap.radiate()"
            )
        if element.PassMethod == "QuantDiffPass":
            element.PassMethod = "IdentityPass"
        element.PassMethod = element.PassMethod.replace("QuantPass", "RadPass")
    if not any(map(radiates, own)):
        raise UnsupportedError("no element of the lattice can radiate; see polymap.radiate()")
    return own


def split_radiation(lattice: at.Lattice) -> tuple[at.Lattice, Radiating]:
    """The lattice without radiation or its taper, and with both."""
    own = _with_mean_radiation(lattice)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Note)  # The other lattice gets the same notes.
        host = LatticeHost(own, apertures=False, may_radiate=True)
    orbit = radiating_orbit(host)
    start, modes, _ = own.ohmi_envelope(orbit=orbit)
    emittances = np.maximum(modes.mode_emittances[:2], 0)
    ring = Radiating(host, own.periodicity, orbit, emittances, math.sqrt(start.r66[4, 4]))

    row = orbit[np.newaxis].copy()
    for index, element in enumerate(own):
        entering = row[0, 4]
        host.track(row, index, index + 1)
        if hasattr(element, "FieldScaling"):
            element.FieldScaling /= 1 + (entering + row[0, 4]) / 2
        if radiates(element):
            element.set_longt_motion(False, "auto")
    return own, ring
