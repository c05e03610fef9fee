"""Electron rings: damping, quantum excitation and the equilibrium beam."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, optional_reals, reals
from ._calls import call, make
from .map import Map
from .variables import variables_number


class Equilibrium(NamedTuple):
    """A radiating ring's linear motion. A plane that the ring lacks has NaN."""

    damping_turns: Floats
    """The amplitude damping time of each plane, in turns."""
    emittances: Floats
    """In x and y: geometric, in metres."""
    energy_spread: float
    covariance: Floats
    """Of the equilibrium beam, about the closed orbit."""


def _three(values: Floats) -> Floats:
    return np.concatenate([values, np.zeros(3 - len(values))])


def radiate(
    ring: Map,
    damping_turns: ArrayLike | None = None,
    emittances: ArrayLike | None = None,
    energy_spread: float | None = None,
    *,
    loss: float = 0.0,
) -> Map:
    """The ring with radiation, once a turn.

    `damping_turns` has each plane's amplitude damping time; None keeps the ring's own. The
    equilibrium `emittances` (x, y) and `energy_spread` add quantum excitation. `loss` is the energy
    lost in a turn, in units of the energy coordinate; a chain's RF kicks share it.
    """
    pointer = Map._pointer_of(ring, "ring")
    planes = ring.dimension // 2
    times = optional_reals(damping_turns, "damping_turns", planes)
    sizes = None
    if emittances is not None or energy_spread is not None:
        if emittances is None or (energy_spread is None) == (planes == 3):
            wanted = "both emittances and" if planes == 3 else "emittances, and no"
            raise ValueError(f"the noise of this ring needs {wanted} energy_spread")
        sizes = _three(reals(emittances, "emittances", min(planes, 2)))
        sizes[2] = energy_spread or 0.0
    made = make("map_radiate", pointer, loss, None if times is None else _three(times), sizes)
    made.callbacks = pointer.callbacks
    return Map._adopt(made)


def radiation_stage(
    damping: ArrayLike | None = None,
    diffusion: ArrayLike | None = None,
    *,
    entrance: ArrayLike | None = None,
    exit_orbit: ArrayLike | None = None,
    dimension: int = 6,
    variables: str = "canonical",
) -> Map:
    """Takes z to `exit_orbit` + `damping` (z - `entrance`) + noise of the covariance `diffusion`.

    `entrance` is zero by default, and `exit_orbit` is the entrance.
    """
    start = optional_reals(entrance, "entrance", dimension)
    end = start if exit_orbit is None else reals(exit_orbit, "exit_orbit", dimension)
    shrinking = optional_reals(damping, "damping", dimension, dimension)
    noise = optional_reals(diffusion, "diffusion", dimension, dimension)
    number = variables_number(variables)
    return Map._adopt(make("map_radiation_stage", dimension, number, start, end, shrinking, noise))


def equilibrium(ring: Map) -> Equilibrium:
    """The damping times and the equilibrium beam, from the linear motion about the closed orbit."""
    pointer = Map._pointer_of(ring, "ring")
    times, sizes = np.empty((2, 3))
    covariance = np.empty((ring.dimension, ring.dimension))
    call("map_get_equilibrium", pointer, times, sizes, covariance)
    return Equilibrium(times, sizes[:2], float(sizes[2]), covariance)
