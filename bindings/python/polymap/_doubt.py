"""The warning that tracking is decided beyond a map's reach."""

import math

import numpy as np

from ._arrays import Floats, Strided, Turns
from ._calls import Pointer, call, get, warn
from ._library import CONSTANTS


def knows_reach(ring: Pointer) -> bool:
    return not math.isnan(get("map_figure", ring, CONSTANTS["FIGURE_REACH_X"]))


def fractions_of_reach(ring: Pointer, particles: Strided) -> Floats:
    fractions = np.empty(particles.size)
    call("map_reach", ring, *particles, fractions)
    return fractions


def warn_of_doubt(fractions: Floats, completed: Turns, turns: int) -> None:
    """By the rule of polymap_map_reach(). The text has no counts, so that a loop shows it once."""
    beyond = fractions > 1
    if not beyond.any():
        return
    survived = completed >= turns
    if (survived & beyond).any() or not (~survived & (fractions <= 1)).any():
        warn(
            "the result is decided beyond the map's reach, and may be far from the ring's; "
            "Map.reach_fractions() says for which particles, and compress makes a checked map for "
            "any amplitude and energy"
        )
