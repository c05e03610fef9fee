"""Maps of xtrack's lines, which track its particles and stand in its lines.

The maps are in (x, px, y, py, zeta, pzeta). xtrack's series have delta in the last place, which
is not canonical with zeta unless the particles move at the speed of light.
"""

from __future__ import annotations

import base64
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Unpack

import numpy as np
import xobjects as xo
import xtrack as xt
from numpy.typing import ArrayLike

from ._arrays import Floats, Turns, optional_reals, reals
from ._calls import Run
from ._library import CONSTANTS
from .construct import build, fit_function
from .errors import NumericError
from .map import Map
from .taylor import Taylor

__all__ = ["MapElement", "closed_orbit", "coordinates", "from_line", "taylor_map"]

_COORDINATES = ("x", "px", "y", "py", "zeta", "pzeta")
_LOST_ON_APERTURE = 0
_SPEED_OF_LIGHT = 299792458.0


def coordinates(particles: xt.Particles) -> Floats:
    """A copy of the particles' canonical coordinates, as rows of six in their present order."""
    return np.column_stack([np.asarray(getattr(particles, name)) for name in _COORDINATES])


def _reference(line: xt.Line) -> dict[str, float]:
    if not isinstance(line, xt.Line):
        raise TypeError(f"line must be an xtrack.Line, not {type(line).__name__}")
    if line.particle_ref is None:
        raise ValueError("the line has no reference particle; set line.particle_ref")
    if line.enable_time_dependent_vars or not line.reset_s_at_end_turn:
        raise ValueError(
            "a map needs a line whose turns are alike: enable_time_dependent_vars must be False, "
            "and reset_s_at_end_turn True"
        )
    if not line._has_valid_tracker():
        line.build_tracker()
    if not isinstance(line._context, xo.ContextCpu):
        raise ValueError("the line's tracker must be on the CPU")
    particle = line.particle_ref
    return {"p0c": float(particle.p0c[0]), "mass0": float(particle.mass0), "q0": float(particle.q0)}


def taylor_map(line: xt.Line, order: int, orbit: ArrayLike | None = None) -> Taylor:
    """The line's Taylor map by xtrack.tpsa, about `orbit` or else about the closed orbit."""
    reference = _reference(line)
    taylor = Taylor(6, order, "xtrack")
    taylor.entrance = closed_orbit(line) if orbit is None else reals(orbit, "orbit", 6)
    start = dict(zip(_COORDINATES, taylor.entrance, strict=True))
    series = xt.ParticlesTpsa(order=order, **reference, **start)
    beta_squared = series.beta0**2

    # The sixth variable is to be pzeta, so delta enters as a series in it, and pzeta is read out:
    # (1 + delta)^2 = 1 + 2 pzeta + (beta0 pzeta)^2.
    pzeta = series.descriptor.var(6, start["pzeta"])
    delta = (1 + 2 * pzeta + beta_squared * pzeta * pzeta).sqrt() - 1
    series.delta.clear()
    for exponents, value in delta.monomial_coeffs(0).items():
        series.delta.set(exponents, value)
    line.track(series)
    excess = series.delta * (2 + series.delta)
    outputs = [*series.coords[:5], excess / (1 + (1 + beta_squared * excess).sqrt())]

    for output, polynomial in enumerate(outputs):
        for exponents, value in polynomial.monomial_coeffs(0).items():
            taylor[output, exponents] = value
    return taylor


def closed_orbit(line: xt.Line) -> Floats:
    """The closed orbit in canonical coordinates; without RF, that of the reference energy."""
    most_steps, settled = 20, 1e-9
    orbit: Floats = np.zeros(6)
    for _ in range(most_steps):
        previous, orbit = orbit, taylor_map(line, 1, orbit).closed_orbit()
        if np.abs(orbit - previous).max() < settled:
            return orbit
    raise NumericError("the search for the closed orbit does not converge; give an orbit")


def _track_rows(line: xt.Line, rows: Floats) -> None:
    start = dict(zip(_COORDINATES, rows.T.copy(), strict=True))
    particles = xt.Particles(_context=line._context, **_reference(line), **start)
    line.track(particles)
    # xtrack moves the lost particles to the end of its arrays.
    alive = particles.state > 0
    rows[:] = np.nan
    rows[particles.particle_id[alive]] = coordinates(particles)[alive]


def from_line(
    line: xt.Line,
    *,
    order: int = 7,
    region: ArrayLike | None = None,
    source: Literal["taylor", "tracking"] = "taylor",
    taylor_order: int | None = None,
    orbit: ArrayLike | None = None,
    tolerance: float | None = None,
    aperture: tuple[float, float] | None = None,
    seed: int = 0,
    **run: Unpack[Run],
) -> MapElement:
    """Make a polynomial map of a line, for `region` = (x, y, pzeta) about its closed orbit.

    With `source="taylor"` the line's Taylor map is refactorised. Its `taylor_order` is by default
    `order`, or two more when there is a region to fit over. With `source="tracking"` the map is
    fitted to tracked particles, which needs a region and works for elements that lack series.
    `orbit` is the entrance orbit of a line that is not a ring; for a fit, a guess at it.
    """
    reference = _reference(line)
    start = optional_reals(orbit, "orbit", 6)
    if source == "taylor":
        if taylor_order is None:
            taylor_order = order if region is None else min(order + 2, CONSTANTS["MAX_ORDER"])
        taylor = taylor_map(line, taylor_order, start)
        made = build(taylor, order=order, region=region, tolerance=tolerance, seed=seed, **run)
    elif source != "tracking":
        raise ValueError(f"source must be 'taylor' or 'tracking', not {source!r}")
    elif region is None:
        raise ValueError("a fit to tracking needs a region: (x, y, pzeta)")
    else:
        made = fit_function(
            lambda rows: _track_rows(line, rows),
            region,
            order=order,
            tolerance=tolerance,
            variables="xtrack",
            orbit_guess=start,
            seed=seed,
            **run,
        )
    length = float(line.get_length())
    return MapElement(made, length, reference["p0c"], reference["mass0"], reference["q0"], aperture)


@dataclass(eq=False)
class MapElement:
    """A map in xtrack's variables, with the length and reference particle of what it replaces.

    A particle that ends more than `aperture` = (x, y) from the closed orbit, by default a metre,
    gets the state 0 and keeps the coordinates with which it entered.
    """

    map: Map
    length: float
    p0c: float
    mass0: float
    q0: float = 1.0
    aperture: tuple[float, float] | None = None
    threads: int = 1

    # xtrack calls a collective element from Python, rather than compiling it.
    iscollective: ClassVar[bool] = True
    isthick: ClassVar[bool] = True
    needs_cpu: ClassVar[bool] = True

    def __post_init__(self) -> None:
        Map._pointer_of(self.map, "map")
        if self.map.dimension != 6 or self.map.variables not in ("xtrack", "canonical"):
            raise ValueError(f"the map must be in six xtrack variables, and is {self.map!r}")

    def track(self, particles: xt.Particles, num_turns: int | None = None) -> None:
        """Take the live particles through the element, or round it as a ring.

        Without `num_turns` this is one element of a line: `s` advances and the line counts the
        turns. With it, `at_turn` and the clock advance as in Line.track().
        """
        alive = self._live(particles)
        rows = coordinates(particles)[alive]
        turns = 1 if num_turns is None else num_turns
        completed = np.zeros(len(rows), dtype=np.int64)
        finished = False
        try:
            self.map.track(
                rows,
                turns,
                aperture=self.aperture,
                completed=completed,
                layout="rows",
                threads=self.threads,
            )
            finished = True
        finally:
            # After a Ctrl-C, too, the coordinates and the turn counts agree.
            _store(particles, alive, rows)
            if num_turns is None:
                particles.s[alive] += self.length * completed
            else:
                self._count_turns(particles, alive, completed)
            if finished and (completed < turns).any():
                particles.state[alive[completed < turns]] = _LOST_ON_APERTURE
                particles.reorganize()

    def _live(self, particles: xt.Particles) -> Turns:
        if not isinstance(particles, xt.Particles):
            raise TypeError(f"particles must be xtrack.Particles, not {type(particles).__name__}")
        if not isinstance(particles._context, xo.ContextCpu):
            raise ValueError("the particles must be on the CPU")
        alive = np.flatnonzero(particles.state > 0)
        for name, found, expected in (
            ("p0c", particles.p0c[alive], self.p0c),
            ("mass0", particles.mass0, self.mass0),
            ("q0", particles.q0, self.q0),
            ("chi", particles.chi[alive], 1.0),
            ("charge_ratio", particles.charge_ratio[alive], 1.0),
        ):
            if not np.all(np.abs(np.asarray(found) - expected) <= 1e-7 * abs(expected)):
                raise ValueError(f"the map is for {name} = {expected:.9g}; the particles differ")
        return alive

    def _count_turns(self, particles: xt.Particles, alive: Turns, completed: Turns) -> None:
        particles.at_turn[alive] += completed
        moved = alive[completed > 0]
        particles.s[moved] = 0
        particles.at_element[moved] = 0
        beta0 = self.p0c / math.hypot(self.p0c, self.mass0)
        particles.time_s += completed.max(initial=0) * self.length / (beta0 * _SPEED_OF_LIGHT)

    def copy(self, **_placement: object) -> MapElement:
        """A copy that shares the map, for Line.copy()."""
        return replace(self)

    def to_dict(self) -> dict[str, Any]:
        """For Line.to_json(). Read the line back with `classes=(MapElement,)`."""
        return {
            "__class__": type(self).__name__,
            "map": base64.b64encode(self.map.to_bytes()).decode(),
            **{name: getattr(self, name) for name in ("length", "p0c", "mass0", "q0", "aperture")},
        }

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> MapElement:
        """The inverse of to_dict()."""
        rest = {name: value for name, value in fields.items() if name not in ("__class__", "map")}
        return cls(Map.from_bytes(base64.b64decode(fields["map"])), **rest)


def _store(particles: xt.Particles, alive: Turns, rows: Floats) -> None:
    for k, name in enumerate(_COORDINATES[:5]):
        getattr(particles, name)[alive] = rows[:, k]
    # This sets delta, rpp and rvv too. It skips NaN, so an unchanged energy keeps its bits.
    pzeta = np.full(len(particles.state), np.nan)
    pzeta[alive] = np.where(rows[:, 5] == particles.pzeta[alive], np.nan, rows[:, 5])
    particles.update_pzeta(pzeta)
