"""Maps of xtrack's lines, which track its particles and stand in its lines.

The maps are in (x, px, y, py, zeta, pzeta). xtrack's series have delta in the last place, which
is not canonical with zeta unless the particles move at the speed of light.
"""

from __future__ import annotations

import base64
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, Unpack

import numpy as np
import xobjects as xo
import xtrack as xt
from numpy.typing import ArrayLike

from ._arrays import Floats, Turns, optional_reals
from ._calls import Run, warn
from ._compress import compress_host
from ._culprits import require_one_turn
from ._host import SPEED_OF_LIGHT, mention_instability
from ._library import CONSTANTS
from ._options import FitMethod
from ._radiating import with_radiation
from ._xtrack_host import COORDINATES, LineHost
from ._xtrack_hybrid import compress_line
from ._xtrack_knobs import centres_of
from ._xtrack_radiation import split_radiation
from .construct import build, chain, fit_function
from .errors import ArgumentError, UnsupportedError
from .knobs import Ranges
from .losses import aperture_stage
from .map import Map
from .taylor import Taylor
from .xtrack_element import PolymapElement

__all__ = [
    "MapElement",
    "PolymapElement",
    "closed_orbit",
    "compress",
    "compress_line",
    "coordinates",
    "from_line",
    "taylor_map",
]

_DEFAULT_ORDER = 7
_LOST_ON_APERTURE = 0


def coordinates(particles: xt.Particles) -> Floats:
    """A copy of the particles' canonical coordinates, as rows of six in their present order."""
    return np.column_stack([np.asarray(getattr(particles, name)) for name in COORDINATES])


def _host_of(
    line: xt.Line, orbit: Floats | None, *, apertures: bool = False, knobs: Ranges | None = None
) -> LineHost:
    host = LineHost(line, apertures=apertures, knobs=centres_of(line, knobs or {}))
    require_one_turn(host, orbit)
    return host


def _series_fault(host: LineHost, orbit: Floats | None) -> str | None:
    element = host.unlike_its_series(orbit)
    return element and f"xtrack's series for {element} differ from its tracking"


def _host_with_series(line: xt.Line, orbit: Floats | None) -> LineHost:
    host = _host_of(line, orbit)
    if fault := _series_fault(host, orbit):
        raise UnsupportedError(f"{fault}; use from_line() with a region")
    return host


def taylor_map(line: xt.Line, order: int, orbit: ArrayLike | None = None) -> Taylor:
    """The line's Taylor map by xtrack.tpsa, about `orbit` or else about the closed orbit."""
    start = optional_reals(orbit, "orbit", 6)
    host = _host_with_series(line, start)
    return host.taylor_map(order, host.closed_orbit() if start is None else start)


def closed_orbit(line: xt.Line) -> Floats:
    """The closed orbit in canonical coordinates: with RF the stable one, else at pzeta = 0."""
    return _host_with_series(line, None).closed_orbit()


def from_line(
    line: xt.Line,
    *,
    order: int | None = None,
    region: ArrayLike | None = None,
    source: Literal["taylor", "tracking"] | None = None,
    taylor_order: int | None = None,
    orbit: ArrayLike | None = None,
    tolerance: float | None = None,
    method: FitMethod = "kicks",
    lenses: int | None = None,
    start: MapElement | Map | None = None,
    aperture: tuple[float, float] | None = None,
    knobs: Ranges | None = None,
    seed: int = 0,
    **run: Unpack[Run],
) -> MapElement:
    """Make a polynomial map of a line, for `region` = (x, y, pzeta) about its closed orbit.

    With `source="taylor"` the line's Taylor map is refactorised. Its `taylor_order` is by default
    `order`, or two more when there is a region to fit over. With `source="tracking"` the map is
    fitted to tracked particles, which needs a region and works for elements that lack series.
    `orbit` is the entrance orbit of a line that is not a ring; for a fit, a guess at it.

    Kicks are of order 7 by default, and come from the Taylor map. Lenses come from tracking, unless
    `orbit` or `taylor_order` is given. The other arguments are those of polymap.build().

    `knobs` has a range (low, high) for some of the line's variables, which the map keeps as its
    knobs. It is then fitted to tracking. The line itself is left as it is.
    """
    entrance = optional_reals(orbit, "orbit", 6)
    if knobs:
        if source == "taylor":
            raise ValueError("knobs are fitted to tracking, so the source cannot be 'taylor'")
        source = "tracking"
    if source is None:
        is_ring_of_lenses = method == "lenses" and orbit is None and taylor_order is None
        source = "tracking" if is_ring_of_lenses else "taylor"
    if source not in ("taylor", "tracking"):
        raise ValueError(f"source must be 'taylor' or 'tracking', not {source!r}")
    if region is not None:
        host = _host_of(line, entrance, apertures=source == "tracking", knobs=knobs)
        if source == "taylor" and (fault := _series_fault(host, entrance)):
            warn(f"{fault}, so the map is fitted to tracking")
            source = "tracking"
    elif source == "taylor" and method != "lenses":
        host = _host_with_series(line, entrance)
    else:
        raise ValueError("a fit to tracking, or of lenses, needs a region: (x, y, pzeta)")

    settings: dict[str, Any] = {
        "order": _DEFAULT_ORDER if order is None and method != "lenses" and not knobs else order,
        "tolerance": tolerance,
        "method": method,
        "lenses": lenses,
        "start": start.map if isinstance(start, MapElement) else start,
        "seed": seed,
        **run,
    }
    if source == "tracking" and region is not None:
        if taylor_order is not None:
            warn("taylor_order has no effect on a fit to tracking")
        guess = host.stable_orbit() if entrance is None else entrance
        turn = host.turn_at if knobs else host.turn
        made = fit_function(
            turn, region, variables="xtrack", orbit_guess=guess, knobs=knobs, **settings
        )
    else:
        if taylor_order is None:
            taylor_order = _DEFAULT_ORDER if order is None else order
            if region is not None:
                taylor_order = min(taylor_order + 2, CONSTANTS["MAX_ORDER"])
        about = host.closed_orbit() if entrance is None else entrance
        made = build(host.taylor_map(taylor_order, about), region=region, **settings)
    if entrance is None:
        mention_instability(made.tunes)
    return _element_of(host, made, aperture)


def compress(
    line: xt.Line,
    *,
    delta: float,
    radiation: bool = False,
    aperture: tuple[float, float] | None = None,
    tolerance: float | None = None,
    seed: int = 0,
    **run: Unpack[Run],
) -> MapElement:
    """A checked map of a ring, for all stable motion with pzeta within `delta` of its orbit's.

    Progress is shown on a terminal, unless `progress` is given. The other arguments are those of
    polymap.compress().

    With `radiation`, the map has the line's energy loss, damping and quantum excitation, as it is
    tapered, whatever its model of radiation is set to.
    """
    line, radiating = split_radiation(line) if radiation else (line, None)
    host = _host_of(line, None)
    settings = {"delta": delta, "aperture": aperture, "tolerance": tolerance, "seed": seed}
    made = compress_host(host, 1, settings, run)
    made = with_radiation(made, radiating, aperture) if radiating else made
    return _element_of(host, made, aperture)


def _element_of(host: LineHost, made: Map, aperture: tuple[float, float] | None) -> MapElement:
    p0c, mass0, q0 = (host.reference[name] for name in ("p0c", "mass0", "q0"))
    return MapElement(made, host.length, p0c, mass0, q0, aperture, slip=host.slip, names=host.names)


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
    slip: float = 0.0
    """How far an RF that is off its harmonic moves in zeta on each turn."""
    names: Sequence[str] = field(default=(), repr=False)
    """The names of the replaced elements, for messages."""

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
        self._check_start(particles, alive, as_ring=num_turns is not None)
        rows = coordinates(particles)[alive]
        clock = particles.time_s / self._period if self.slip else 0.0
        rows[:, 4] -= clock * self.slip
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
            rows[:, 4] += (clock + completed) * self.slip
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
        if any(
            np.any(spin[alive]) for spin in (particles.spin_x, particles.spin_y, particles.spin_z)
        ):
            warn("the particles have spin, which the map leaves as it is")
        return alive

    def _check_start(self, particles: xt.Particles, alive: Turns, *, as_ring: bool) -> None:
        def describe(index: int) -> str:
            return f"element {index}" + "".join(f" ({n})" for n in self.names[index : index + 1])

        # A line clears this before it calls its elements.
        if (start := int(particles.start_tracking_at_element)) > 0:
            raise ArgumentError(
                f"the particles start at {describe(start)}, but the map at its line's beginning; "
                "finish their turn with line.track(), or map a line that is cycled to there"
            )
        particles.start_tracking_at_element = -1
        if as_ring and (stands := int(particles.at_element[alive].max(initial=0))):
            warn(f"particles that stand at {describe(stands)} are tracked from the ring's start")

    @property
    def _period(self) -> float:
        return self.length * math.hypot(self.p0c, self.mass0) / (self.p0c * SPEED_OF_LIGHT)

    def _count_turns(self, particles: xt.Particles, alive: Turns, completed: Turns) -> None:
        particles.at_turn[alive] += completed
        moved = alive[completed > 0]
        particles.s[moved] = 0
        particles.at_element[moved] = 0
        particles.time_s += completed.max(initial=0) * self._period

    def fix_knobs(self, knobs: Mapping[str, float] | None = None) -> MapElement:
        """The element at one setting of its map's knobs. Otherwise they are at their centres."""
        return replace(self, map=self.map.fix_knobs(knobs))

    def native(self) -> PolymapElement:
        """The same map as an element that xtrack compiles, for twiss() and for GPUs."""
        whole = self.map
        if self.aperture is not None:
            centre, variables = whole.orbit[[0, 2]], whole.variables
            whole = chain(
                [whole, aperture_stage(*self.aperture, centre=centre, variables=variables)]
            )
        return PolymapElement(whole, self.length, self.p0c, self.mass0, self.q0, self.slip)

    def copy(self, **_placement: object) -> MapElement:
        """A copy that shares the map, for Line.copy()."""
        return replace(self)

    def to_dict(self) -> dict[str, Any]:
        """For Line.to_json(). Read the line back with `classes=(MapElement,)`."""
        return {
            "__class__": type(self).__name__,
            "map": base64.b64encode(self.map.to_bytes()).decode(),
            **{name: getattr(self, name) for name in ("length", "p0c", "mass0", "q0", "aperture")},
            **({"slip": self.slip} if self.slip else {}),
        }

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> MapElement:
        """The inverse of to_dict()."""
        rest = {name: value for name, value in fields.items() if name not in ("__class__", "map")}
        return cls(Map.from_bytes(base64.b64decode(fields["map"])), **rest)


def _store(particles: xt.Particles, alive: Turns, rows: Floats) -> None:
    for k, name in enumerate(COORDINATES[:5]):
        getattr(particles, name)[alive] = rows[:, k]
    # This sets delta, rpp and rvv too. It skips NaN, so an unchanged energy keeps its bits.
    pzeta = np.full(len(particles.state), np.nan)
    pzeta[alive] = np.where(rows[:, 5] == particles.pzeta[alive], np.nan, rows[:, 5])
    particles.update_pzeta(pzeta)
