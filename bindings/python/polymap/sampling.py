"""Well-spread points for a code to track, before there is a map. See also Map.sample()."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, optional_reals, reals
from ._calls import call
from ._options import options


def sample_box(
    count: int, half_widths: ArrayLike, centre: ArrayLike | None = None, *, seed: int = 0
) -> Floats:
    """Rows of points of the box `centre` +- `half_widths`, in up to 12 variables."""
    widths = reals(half_widths, "half_widths", None)
    middle = optional_reals(centre, "centre", len(widths))
    rows = np.empty((count, len(widths)))
    call("sample_box", len(widths), widths, middle, options(seed=seed), rows, count)
    return rows


def sample_twiss(
    count: int,
    region: ArrayLike,
    *,
    beta: ArrayLike,
    alpha: ArrayLike = (0, 0),
    dispersion: ArrayLike = (0, 0, 0, 0),
    time_per_energy: float = 0.0,
    orbit: ArrayLike | None = None,
    variables: str = "canonical",
    seed: int = 0,
) -> Floats:
    """Rows of six, for points of `region` = (x, y, delta) in a ring with these optics.

    `beta` (in metres) and `alpha` are for x and y, and `dispersion` for x, px, y and py.
    `time_per_energy` is the ratio of the amplitudes of synchrotron motion, or 0 without RF.
    """
    planes = np.column_stack([reals(beta, "beta", 2), reals(alpha, "alpha", 2)])
    ratio = reals([time_per_energy], "time_per_energy", 1)
    twiss = np.concatenate([planes.ravel(), reals(dispersion, "dispersion", 4), ratio])
    settings = options(region=region, variables=variables, seed=seed)
    rows = np.empty((count, 6))
    call("sample_twiss", twiss, optional_reals(orbit, "orbit", 6), settings, rows, count)
    return rows
