"""An xtrack line as a Host, and its Taylor map."""

import copy
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np
import xobjects as xo
import xtrack as xt
from numpy.typing import ArrayLike

from ._arrays import Floats
from ._calls import warn
from ._host import SAME_SETTING, SPEED_OF_LIGHT, Host
from ._turns import differ, is_schedule, probes
from .errors import ArgumentError, NumericError
from .taylor import Taylor

COORDINATES = ("x", "px", "y", "py", "zeta", "pzeta")
_SLICE_FIELDS = ("weight", "slice_offset")
_UNUSED = xt.particles.LAST_INVALID_STATE


def check(line: xt.Line) -> None:
    if not isinstance(line, xt.Line):
        raise TypeError(f"line must be an xtrack.Line, not {type(line).__name__}")
    if line.particle_ref is None:
        raise ValueError("the line has no reference particle; set line.particle_ref")
    if not line.element_names:
        raise ValueError("the line has no elements")
    if line._has_valid_tracker() and not isinstance(line._context, xo.ContextCpu):
        raise ValueError("the line's tracker must be on the CPU")


def _require_still_knobs(line: xt.Line) -> None:
    if line.enable_time_dependent_vars or not line.reset_s_at_end_turn:
        driven = ", ".join(map(str, line.vars["t_turn_s"]._find_dependant_targets()))
        raise ArgumentError(
            "a map needs a line whose turns are alike: enable_time_dependent_vars must be False, "
            f"and reset_s_at_end_turn True; the time enters {driven:.300}"
        )


def _private_copy(line: xt.Line, stand_ins: Mapping[str, Any]) -> xt.Line:
    """Line.copy() would also copy the knobs, and fail on a Python element without copy()."""
    buffer = _new_buffer(line)
    elements = {}
    pending = list(line.element_names)
    while pending:
        if (name := pending.pop()) not in elements:
            element = stand_ins.get(name, line._element_dict[name])
            compiled = isinstance(element, xt.BeamElement)
            elements[name] = element.copy(_buffer=buffer) if compiled else _duplicate(element)
            if parent := getattr(element, "parent_name", None):
                pending.append(parent)
    own = xt.Line(elements=elements, element_names=list(line.element_names))
    own.particle_ref = line.particle_ref.copy()
    own.config.clear()
    own.config.update(line.config)
    return _tracked_like(line, own, buffer)


def _copy_with_knobs(line: xt.Line, knobs: Mapping[str, float]) -> xt.Line:
    buffer = _new_buffer(line)
    own = line.copy(_buffer=buffer)
    own.discard_tracker()
    for name, value in knobs.items():
        own[name] = value
    return _tracked_like(line, own, buffer)


def _new_buffer(line: xt.Line) -> Any:
    return (line._context if line._has_valid_tracker() else xo.ContextCpu()).new_buffer()


def _tracked_like(line: xt.Line, own: xt.Line, buffer: Any) -> xt.Line:
    own.build_tracker(_buffer=buffer, compile=False)
    if line._has_valid_tracker():
        own.tracker.track_kernel.update(line.tracker.track_kernel)
        own.tracker.track_flags.flags.update(line.tracker.track_flags.flags)
    return own


def elements_of(line: xt.Line) -> list[Any]:
    """The elements themselves, and not the views or the replicas that a line hands out."""
    return [
        element.resolve(line) if isinstance(element, xt.Replica) else element
        for element in map(line._element_dict.get, line.element_names)
    ]


def _duplicate(element: object) -> object:
    try:
        return copy.deepcopy(element)
    except (TypeError, ValueError):  # It holds an open file or a compiled kernel.
        return copy.copy(element)


@cache
def _schedule_fields(kind: type) -> list[str]:
    return [name for name in getattr(kind, "_xofields", ()) if is_schedule(name)]


class _Bunch:
    """Particles to use again and again, since xtrack takes milliseconds to make them."""

    def __init__(self, line: xt.Line, reference: Mapping[str, float], capacity: int) -> None:
        self.particles = xt.Particles(_context=line._context, x=np.zeros(capacity), **reference)
        if line._needs_rng or not line.config.get("XTRACK_MULTIPOLE_NO_SYNRAD", False):
            self.particles._init_random_number_generator(np.arange(1, capacity + 1))
        self.stored = self.particles._xobject
        self.arrays: dict[str, Any] = {
            name: getattr(self.stored, name).to_nplike()
            for _, name in xt.Particles.per_particle_vars
        }
        self.beta_squared = float(self.arrays["beta0"][0]) ** 2

    def load(self, rows: Floats, **others: ArrayLike) -> None:
        count, pzeta = len(rows), rows[:, 5]
        excess = pzeta * (2 + self.beta_squared * pzeta)
        with np.errstate(all="ignore"):
            delta = excess / (1 + np.sqrt(1 + excess))
            rpp, rvv = 1 / (1 + delta), (1 + delta) / (1 + self.beta_squared * pzeta)
        values = dict(zip(COORDINATES, rows.T, strict=True), delta=delta, rpp=rpp, rvv=rvv)
        values |= {"state": 1, "particle_id": np.arange(count), "ax": 0, "ay": 0, **others}
        for name, value in values.items():
            self.arrays[name][:count] = value
        self.arrays["state"][count:] = _UNUSED
        self.stored._num_active_particles = count
        self.stored._num_lost_particles = 0

    def unload(self, rows: Floats) -> None:
        # xtrack moves the lost particles to the end of its arrays.
        alive = np.flatnonzero(self.arrays["state"] > 0)
        found = np.column_stack([self.arrays[name][alive] for name in COORDINATES])
        rows[:] = np.nan
        rows[self.arrays["particle_id"][alive]] = found
        rows[~np.isfinite(rows).all(axis=1)] = np.nan


class LineHost(Host):
    variables = "xtrack"
    hybrid = "compress_line"

    def __init__(
        self,
        line: xt.Line,
        *,
        apertures: bool,
        stand_ins: Mapping[str, object] | None = None,
        knobs: Mapping[str, float] | None = None,
    ) -> None:
        """With `stand_ins` for some named elements, only parts of the line are to be mapped."""
        check(line)
        if stand_ins is None:
            _require_still_knobs(line)
        self._line = (
            _copy_with_knobs(line, knobs) if knobs else _private_copy(line, stand_ins or {})
        )
        if not apertures:
            self._line.tracker.track_flags.XS_FLAG_IGNORE_LOCAL_APERTURE = True
        particle = line.particle_ref
        self.p0c = float(particle.p0c[0])
        self.reference = {"p0c": self.p0c, "mass0": float(particle.mass0), "q0": float(particle.q0)}
        self.names = self._line.element_names
        self.length = float(self._line.get_length())
        self._places = self._line.tracker._tracker_data_base.element_s_locations
        self._speed = float(particle.beta0[0]) * SPEED_OF_LIGHT
        self._bunches: dict[int, _Bunch] = {}
        self._elements = elements_of(self._line)
        self.cavities = self._find_cavities()
        if stand_ins is None:
            self._mention_omissions(line)
        self._require_one_reference()

    def _find_cavities(self) -> dict[int, float]:
        if not self.length or self._line.tracker.track_flags.XS_FLAG_KILL_CAVITY_KICK:
            return {}
        table = self._line.attr
        waves = np.abs(table["frequency"] / self._speed + table["harmonic"] / self.length)
        return {int(k): float(1 / waves[k]) for k in np.flatnonzero(table["voltage"] * waves)}

    def _mention_omissions(self, line: xt.Line) -> None:
        kinds = [type(element).__name__ for element in self._elements]
        self.mention(
            "the map leaves out the apertures", [k for k, n in enumerate(kinds) if "Limit" in n]
        )
        self.mention(
            "the map records nothing in the monitors",
            [k for k, kind in enumerate(kinds) if kind.endswith("Monitor")],
        )
        self.mention(
            "what xtrack calls collective is mapped as it acts on a particle alone",
            [
                k
                for k, element in enumerate(self._elements)
                if getattr(element, "iscollective", True) and kinds[k] != "MapElement"
            ],
        )
        if not line.config.get("XTRACK_MULTIPOLE_NO_SYNRAD", False):
            self.mention(
                "a symplectic map has none of the damping that radiation gives",
                np.flatnonzero(self._line.attr["radiation_flag"] > 0).tolist(),
            )
        if getattr(line, "_spin_model", None):
            warn("the line tracks spin, and the map does not")
        for name in ("chi", "charge_ratio"):
            if (ratio := float(getattr(line.particle_ref, name)[0])) != 1:
                warn(f"the reference particle has {name} = {ratio:.9g}, but the map is for 1")

    def _require_one_reference(self) -> None:
        def changes_reference(end: int) -> bool:
            particles = xt.Particles(_context=self._line._context, **self.reference)
            particles._init_random_number_generator([1])
            self._line.track(particles, num_elements=end)
            return differ(particles.p0c / self.p0c, np.ones(1))

        if changes_reference(len(self.names)):
            raise ArgumentError(
                f"{self.culprit(changes_reference)} changes the reference momentum, so the next "
                "turn would differ; a map is for one reference momentum"
            )

    def turn_at(self, rows: Floats, knobs: Mapping[str, float]) -> None:
        """As turn(), at new values of the host's knobs."""
        for name, value in knobs.items():
            if self._line[name] != value:
                self._line[name] = value
        self.turn(rows)

    def place(self, element: int) -> float:
        """The s of an element's entrance, or of the line's end."""
        return float(self._places[element]) if element < len(self.names) else self.length

    def _pass(self, rows: Floats, first: int, end: int, clock: int, turns: ArrayLike) -> None:
        capacity = max(16, 1 << (len(rows) - 1).bit_length())
        if capacity not in self._bunches:
            self._bunches[capacity] = _Bunch(self._line, self.reference, capacity)
        bunch = self._bunches[capacity]
        bunch.load(rows, s=self._places[first], at_element=first, at_turn=turns)
        bunch.stored.time_s = clock * self.length / self._speed
        bunch.stored.reference_turns = clock
        self._line.track(bunch.particles, ele_start=first, num_elements=end - first)
        bunch.unload(rows)

    def track(self, rows: Floats, first: int, end: int, turn: int = 0) -> None:
        if first < end and len(rows):
            self._pass(rows, first, end, turn, turn)

    def sweep(self, row: Floats, element: int, first_turn: int, turns: int) -> Floats:
        rows = np.tile(row, (turns, 1))
        for start in range(0, turns, batch := 4096):
            part = rows[start : start + batch]
            self._pass(part, element, element + 1, 0, first_turn + start + np.arange(len(part)))
        return rows

    def schedules(self) -> Iterator[tuple[int, Mapping[str, ArrayLike]]]:
        for index, element in enumerate(self._elements):
            kind: type = type(element)
            if kind.__name__.endswith("Monitor"):
                continue
            if not isinstance(element, xt.BeamElement):
                known = getattr(element, "__dict__", {}).items()
                fields = {name: value for name, value in known if is_schedule(name)}
            else:
                fields = {name: getattr(element._xobject, name) for name in _schedule_fields(kind)}
            if fields:
                yield index, {name: _plain(value) for name, value in fields.items()}

    def taylor_map(self, order: int, orbit: Floats, end: int | None = None) -> Taylor:
        """The map of the first `end` elements, or of a turn, about an orbit."""
        taylor = Taylor(6, order, "xtrack")
        taylor.entrance = orbit
        start = dict(zip(COORDINATES, orbit, strict=True))
        series = xt.ParticlesTpsa(order=order, **self.reference, **start)
        beta_squared = series.beta0**2

        # The sixth variable is to be pzeta, so delta enters as a series in it, and pzeta is read
        # out: (1 + delta)^2 = 1 + 2 pzeta + (beta0 pzeta)^2.
        pzeta = series.descriptor.var(6, start["pzeta"])
        delta = (1 + 2 * pzeta + beta_squared * pzeta * pzeta).sqrt() - 1
        series.delta.clear()
        for exponents, value in delta.monomial_coeffs(0).items():
            series.delta.set(exponents, value)
        self._line.track(series, num_elements=end)
        excess = series.delta * (2 + series.delta)
        outputs = [*series.coords[:5], excess / (1 + (1 + beta_squared * excess).sqrt())]

        for output, polynomial in enumerate(outputs):
            for exponents, value in polynomial.monomial_coeffs(0).items():
                taylor[output, exponents] = value
        if end is None:
            taylor[self.time, (0,) * 6] -= self.slip
        return taylor

    def closed_orbit(self) -> Floats:
        most_steps, settled = 20, 1e-9
        orbit = self.stable_orbit()
        if orbit is None:
            orbit = np.zeros(6)
        for _ in range(most_steps):
            previous, orbit = orbit, self.taylor_map(1, orbit).closed_orbit()
            if np.abs(orbit - previous).max() < settled:
                return orbit
        raise NumericError("the search for the closed orbit does not converge; give an orbit")

    def unlike_its_series(self, centre: Floats | None) -> str | None:
        """The element, if any, whose series leave out some of what it does to particles."""
        rows = probes(centre)[:-1]
        survivors = rows[np.isfinite(self.images(rows, 0, len(self.names))[:, 0])][-1:]

        def is_wrong(end: int) -> bool:
            expanded = survivors.copy()
            self.taylor_map(1, survivors[0], end).apply(expanded)
            return differ(expanded, self.images(survivors, 0, end), 1e-9)

        return self.culprit(is_wrong) if len(survivors) and is_wrong(len(self.names)) else None

    def is_idle(self, element: int) -> bool:
        found = self._elements[element]
        is_empty = isinstance(found, xt.Drift) and found.length == 0
        return is_empty or re.search("Marker|Limit|Monitor", type(found).__name__) is not None

    def are_alike(self, one: int, other: int) -> bool:
        return _alike(self._elements[one], self._elements[other])


def _plain(value: Any) -> ArrayLike:
    plain: ArrayLike = value.to_nplike() if hasattr(value, "to_nplike") else value
    return plain


def _alike(one: Any, other: Any) -> bool:
    if one is other or type(one) is not type(other) or not isinstance(one, xt.BeamElement):
        return one is other
    if hasattr(one, "_parent"):
        same_slice = all(getattr(one, n, 0) == getattr(other, n, 0) for n in _SLICE_FIELDS)
        return same_slice and _alike(one._parent, other._parent)
    a, b = (
        np.frombuffer(x._buffer.to_bytearray(x._offset, x._size), np.float64)
        for x in (one._xobject, other._xobject)
    )
    if one._xobject._has_refs or len(a) != len(b):
        return False
    with np.errstate(all="ignore"):
        near = abs(a - b) <= SAME_SETTING * abs(a)
    return bool(np.all(near | (a.view(np.int64) == b.view(np.int64))))
