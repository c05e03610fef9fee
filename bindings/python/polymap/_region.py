"""Finds by tracking a region in which a ring's motion is stable for a short while."""

import math

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._host import Host
from .errors import NumericError
from .map import Map
from .variables import VARIABLES

_TURNS = 30
_AMPLITUDES = np.geomspace(1e-6, 0.1, 60)
_ENERGY_WITHOUT_RF = 1e-3


def _survive(host: Host, rows: Floats) -> NDArray[np.bool_]:
    for _ in range(_TURNS):
        host.turn(rows)
    survivors: NDArray[np.bool_] = np.isfinite(rows[:, 0])
    return survivors


def _bucket_height(host: Host, linear: Map) -> float:
    if not host.cavities or math.isnan(linear.tunes[2]):
        return _ENERGY_WITHOUT_RF
    sizes = np.linalg.norm(linear.floquet[0][:, 4:], axis=1)
    ratio = float(sizes[VARIABLES[host.variables].energy] / sizes[host.time])
    # A pendulum's separatrix is as high as the linear orbit that swings through two radians.
    return min(ratio * min(host.cavities.values()) / math.pi, 0.05)


def stable_region(host: Host, linear: Map, delta: float | None) -> Floats:
    """(x, y, delta) about the orbit of the ring's linear map. By default delta is in the bucket."""
    floquet = linear.floquet[0]
    region = np.full(3, delta or _bucket_height(host, linear))
    for plane, k in enumerate((0, 2)):
        direction = floquet[:, k] / np.linalg.norm(floquet[k, :4])
        alive = _survive(host, linear.orbit + np.outer(_AMPLITUDES, direction))
        region[plane] = _AMPLITUDES[max(np.cumprod(alive).sum() - 1, 0)]
    most_steps, shrinking = 30, 0.85
    for _ in range(most_steps):
        if _survive(host, linear.sample(200, region=region)).all():
            return region
        region[: 2 if delta else 3] *= shrinking
    raise NumericError(
        f"particles are lost even near the closed orbit, with energies out to {region[2]:.3g}; "
        "give a smaller delta, or a region"
    )
