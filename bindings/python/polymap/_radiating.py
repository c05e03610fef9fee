"""Gives a compressed ring the radiation that its own code has."""

import math
from typing import NamedTuple

import numpy as np

from ._arrays import Floats
from ._calls import warn
from ._host import Host
from .construct import chain
from .errors import NumericError
from .map import Map
from .radiation import equilibrium, radiate, radiation_stage

_NO_RF = "the ring has no RF to restore the energy that radiation takes"


class Radiating(NamedTuple):
    """A lattice with the mean radiation, and what its code finds for the equilibrium beam."""

    host: Host
    passes: int
    """Through the host, in a turn."""
    orbit: Floats
    emittances: Floats
    energy_spread: float

    def turn(self, rows: Floats) -> None:
        for _ in range(self.passes):
            self.host.turn(rows)


def radiating_orbit(host: Host) -> Floats:
    if not host.cavities:
        raise NumericError(f"{_NO_RF}; give a cavity a voltage")
    orbit = host.stable_orbit()
    if orbit is None:
        raise NumericError(
            "with radiation, the ring has no stable closed orbit: its RF may be too weak to "
            "restore the loss, it may need tapering, or a damping time may be negative"
        )
    return orbit


def _loss(ring: Radiating) -> float:
    """What the cavities give back in a turn."""
    host, energy = ring.host, 9 - ring.host.time
    row, reached, gain = ring.orbit[np.newaxis].copy(), 0, 0.0
    for cavity in sorted(host.cavities):
        host.track(row, reached, cavity)
        gain -= row[0, energy]
        host.track(row, cavity, reached := cavity + 1)
        gain += row[0, energy]
    return gain * ring.passes


def _matrix(ring: Radiating, like: Map) -> Floats:
    """Central differences of fourth order, along the Floquet axes of a similar map."""
    frame, inverse = like.floquet
    step = 1e-6
    moves = np.multiply.outer([step, -step, 2 * step, -2 * step], frame.T)
    rows = ring.orbit + moves.reshape(-1, 6)
    ring.turn(rows)
    slopes = np.tensordot([8, -8, -1, 1], rows.reshape(4, 6, 6) - ring.orbit, 1) / (12 * step)
    return np.asarray(slopes.T @ inverse)


def _compare_tunes(lossy: Map, damped: Map) -> None:
    shift = np.abs((np.subtract(damped.tunes, lossy.tunes) + 0.5) % 1 - 0.5).max()
    if not shift < 1e-3:
        warn(
            f"radiation moves a tune by {shift:.2g}, as in a ring that is not tapered. The map has "
            "that tune and orbit, but the nonlinear terms of the ring without radiation"
        )


def _compare_survival(ring: Radiating, damped: Map, aperture: Floats) -> None:
    """On half of the particles of the check without radiation."""
    checked = damped.survival[::2]
    turns = int(checked[:, 3].max())
    frame = damped.floquet[0]
    energy = 9 - ring.host.time
    u = np.zeros((len(checked), 6))
    u[:, 0:4:2] = checked[:, :2] / frame.diagonal()[0:4:2]
    u[:, 4:] = np.outer(checked[:, 2], frame[energy, 4:] / (frame[energy, 4:] ** 2).sum())
    hosted = ring.orbit + u @ frame.T
    mapped = hosted.copy()

    def lose(rows: Floats) -> None:
        rows[~(np.abs(rows - ring.orbit)[:, 0:4:2] <= aperture).all(axis=1)] = np.nan

    for _ in range(turns):
        ring.turn(hosted)
        damped.apply(mapped, layout="rows")
        lose(hosted)
        lose(mapped)
    in_host, in_map = np.isfinite(hosted[:, 0]), np.isfinite(mapped[:, 0])
    # McNemar's test: at a chaotic edge, either may lose a particle that the other keeps.
    if abs(int(in_host.sum() - in_map.sum())) > 2.5 * math.sqrt((in_host != in_map).sum()):
        warn(
            f"with radiation, the host keeps {in_host.sum()} of {len(u)} particles for {turns} "
            f"turns, and the map {in_map.sum()}. The map lacks the radiation that grows with the "
            "amplitude, as in quadrupoles, so its aperture is not the ring's"
        )


def with_radiation(plain: Map, ring: Radiating, aperture: tuple[float, float] | None) -> Map:
    """`plain` is the same ring without radiation, and so as if perfectly tapered.

    Its RF kicks share the loss. One stage takes the host's closed orbit to that map's, and another
    takes it back, with all that the host's matrix has and the map's lacks.
    """
    lossy = radiate(plain, loss=max(0.0, _loss(ring)))
    own = lossy.orbit
    damping = _matrix(ring, lossy) @ np.linalg.inv(lossy.jacobian(own))
    into = radiation_stage(entrance=ring.orbit, exit_orbit=own, variables=plain.variables)
    back = radiation_stage(damping, entrance=own, exit_orbit=ring.orbit, variables=plain.variables)
    damped = chain([into, lossy, back])
    equilibrium(damped)  # It refuses a negative damping time.
    noisy = radiate(damped, None, ring.emittances, ring.energy_spread)
    _compare_tunes(lossy, damped)
    _compare_survival(ring, damped, np.array(aperture or (1.0, 1.0)))
    return noisy
