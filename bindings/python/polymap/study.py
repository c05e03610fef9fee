"""Dynamic aperture and frequency analysis."""

import ctypes
from collections.abc import Iterable
from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Layout, Turns, as_rows, optional_reals, reals
from ._calls import Run, call, fetch
from ._options import options
from .knobs import Ripple, Settings, set_knobs
from .map import Map


class DynamicAperture(NamedTuple):
    """The mean and each ray's aperture, in sigma, and the turns completed by ray and amplitude."""

    mean: float
    apertures: Floats
    completed: Turns


class FrequencyMap(NamedTuple):
    """Each particle's tunes in x and y, and log10 of their drift. A lost particle has NaN."""

    tunes: Floats
    diffusion: Floats


def ray_particles(
    map: Map, emittances: ArrayLike, amplitudes: ArrayLike, *, rays: int = 9, delta: float = 0.0
) -> Floats:
    """Rows of particles, ray by ray, at `amplitudes` in sigma of the geometric emittances (x, y).

    Ray k makes an angle of 90 (k + 1) / (rays + 1) degrees with the x axis in Floquet coordinates.
    """
    ring = Map._pointer_of(map, "map")
    x, y = reals(emittances, "emittances (x, y)", 2)
    steps = reals(amplitudes, "amplitudes", None)
    rows = np.empty((rays * len(steps), map.dimension))
    call("ray_particles", ring, x, y, delta, rays, steps, len(steps), rows)
    return rows


def ray_apertures(amplitudes: ArrayLike, completed: ArrayLike, turns: int) -> DynamicAperture:
    """The aperture after `turns`, from the turns that the particles of ray_particles() completed.

    On each ray it is the last of the rising amplitudes before the first that is lost, or 0.
    """
    steps = reals(amplitudes, "amplitudes", None)
    counts = np.asarray(completed).astype(np.int64, order="C", casting="safe")
    if len(steps) == 0 or counts.size % len(steps):
        raise ValueError(f"{counts.size} counts do not make whole rays of {len(steps)} amplitudes")
    counts = counts.reshape(-1, len(steps))
    apertures = np.empty(len(counts))
    mean = fetch("ray_apertures", len(counts), steps, len(steps), counts, turns, apertures)
    return DynamicAperture(mean, apertures, counts)


def dynamic_aperture(
    map: Map,
    emittances: ArrayLike,
    amplitudes: ArrayLike,
    turns: int,
    *,
    rays: int = 9,
    delta: float = 0.0,
    aperture: ArrayLike | None = None,
    knobs: Settings | None = None,
    ripples: Iterable[Ripple] = (),
    **run: Unpack[Run],
) -> DynamicAperture:
    """ray_particles(), Map.track() and ray_apertures() in one call.

    The rays lie about the orbit of the knobs' centres, so for one setting use Map.fix_knobs().
    """
    ring = Map._pointer_of(map, "map")
    x, y = reals(emittances, "emittances (x, y)", 2)
    steps = reals(amplitudes, "amplitudes", None)
    completed = np.zeros((rays, len(steps)), dtype=np.int64)
    apertures, mean = np.empty(rays), ctypes.c_double()
    grid = (x, y, delta, rays, steps, len(steps))
    results = (completed, apertures, ctypes.byref(mean))
    settings = set_knobs(options(aperture=aperture), ring, knobs, ripples)
    call("dynamic_aperture", ring, settings, *grid, turns, *results, run=run)
    return DynamicAperture(mean.value, apertures, completed)


def signal_tune(positions: ArrayLike, momenta: ArrayLike | None = None) -> float:
    """The tune of the strongest line in a Floquet position and momentum, turn by turn.

    It is from 0 to 1, or to 0.5 without momenta, and NaN for a signal that is constant.
    """
    signal = reals(positions, "positions", None)
    return fetch(
        "signal_tune", signal, optional_reals(momenta, "momenta", len(signal)), len(signal)
    )


def frequency_map(
    map: Map,
    particles: ArrayLike,
    turns: int,
    *,
    aperture: ArrayLike | None = None,
    knobs: Settings | None = None,
    ripples: Iterable[Ripple] = (),
    layout: Layout | None = None,
    **run: Unpack[Run],
) -> FrequencyMap:
    """Track copies of the particles for their tunes, and the drift between the run's halves."""
    ring = Map._pointer_of(map, "map")
    given = as_rows(np.asarray(particles), map.dimension, layout)
    rows = reals(given, "particles", None, map.dimension)
    tunes, diffusion = np.empty((len(rows), 2)), np.empty(len(rows))
    settings = set_knobs(options(aperture=aperture), ring, knobs, ripples)
    call("frequency_map", ring, settings, rows, len(rows), turns, tunes, diffusion, run=run)
    return FrequencyMap(tunes, diffusion)
