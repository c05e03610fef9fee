"""An xtrack line with its radiation, and without."""

import math
import warnings

import numpy as np
import xtrack as xt

from ._calls import warn
from ._radiating import Radiating, radiating_orbit
from ._xtrack_host import COORDINATES, LineHost, _private_copy, check
from .errors import Note, UnsupportedError


def split_radiation(line: xt.Line) -> tuple[xt.Line, Radiating]:
    """The line without radiation, where xtrack leaves out the taper too, and with both."""
    check(line)
    if line._beamstrahlung_model or line._bhabha_model:
        warn("the map leaves out beamstrahlung and Bhabha scattering")
    own = _private_copy(line, {})
    own.configure_radiation("mean")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Note)  # The other line gets the notes that hold.
        host = LineHost(own, apertures=False)
    orbit = radiating_orbit(host)
    guess = xt.Particles(**host.reference, **dict(zip(COORDINATES, orbit, strict=True)))
    found = own.twiss(co_guess=guess, radiation_analysis=True)
    if not found.energy_loss > 0:
        raise UnsupportedError("no element of the line radiates; see polymap.radiate()")
    modes = np.maximum([found.eq_gemitt_x, found.eq_gemitt_y, found.eq_gemitt_zeta], 0)
    spread = math.sqrt(found.W_matrix[0][5] ** 2 @ np.repeat(modes, 2))
    own.configure_radiation(None)
    return own, Radiating(host, 1, orbit, modes[:2], spread)
