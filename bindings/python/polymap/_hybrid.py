"""Maps of the stretches of a ring that lie between the elements that are kept.

A stretch has no closed orbit or tunes of its own, and its matrix says nothing of the beam's shape.
So it is fitted in the real ring's Floquet coordinates, between two linear maps that close it to a
ring of its own. Those two then stand before and after the lenses.
"""

import math
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, optional_reals
from ._calls import Run, warn
from ._culprits import culprits, is_unruly, stretches, unmappable
from ._host import Host
from ._region import stable_region
from ._turns import follow_rf
from .construct import build, chain, fit_function
from .errors import (
    ArgumentError,
    LimitError,
    Note,
    NotSymplecticError,
    NumericError,
    ToleranceError,
)
from .map import Map
from .taylor import Taylor
from .variables import VARIABLES

# The operations of a small map. A stretch that costs its host less is not tried.
_LEAST_EFFORT = 250
_CHECKED = 400
# Of the ring to which a stretch is closed. Any will do that are far from the linear resonances.
_TUNES = (0.19, 0.32)
_FORM = np.kron(np.eye(3), [[0, 1], [-1, 0]])


class Wish(NamedTuple):
    """What the user asks of the maps."""

    region: ArrayLike | None
    delta: float | None
    tolerance: float
    seed: int


class Stretch(NamedTuple):
    """The map of the elements from `first` to `end` - 1."""

    first: int
    end: int
    map: Map


@contextmanager
def quietly() -> Iterator[None]:
    """Drops the notes of steps that the user did not ask for."""
    with warnings.catch_warnings(action="ignore", category=Note):
        yield


class _Model(Host):
    """The ring as one particle sees it: without the elements that are random or collective."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self.variables, self.names, self.length = host.variables, host.names, host.length
        self.cavities, self.bucket = host.cavities, host.bucket
        self.unruly = set(culprits(host, 0, len(host.names), is_unruly))
        self._runs = list(stretches(len(host.names), self.unruly))
        follow_rf(self)

    def track(self, rows: Floats, first: int, end: int, turn: int = 0) -> None:
        for start, stop in self._runs:
            if max(first, start) < min(end, stop):
                self._host.track(rows, max(first, start), min(end, stop), turn)

    def sweep(self, row: Floats, element: int, first_turn: int, turns: int) -> Floats:
        return self._host.sweep(row, element, first_turn, turns)

    def schedules(self) -> Iterable[tuple[int, Mapping[str, ArrayLike]]]:
        return self._host.schedules()


@dataclass
class _Place:
    """The closed orbit, the Floquet matrix and the region's particles, before an element."""

    element: int
    orbit: Floats
    floquet: Floats
    particles: Floats

    def advanced(self, model: Host, end: int, steps: Floats) -> "_Place":
        offsets = (self.floquet * steps).T
        rows = np.vstack([self.orbit + offsets, self.orbit - offsets, self.orbit, self.particles])
        model.track(rows, self.element, end)
        if lost := np.sum(np.isnan(rows[13:, 0])):
            raise ArgumentError(
                f"{lost} of {len(self.particles)} particles of the region are lost before "
                f"{model.describe(end - 1)} ends; take a smaller region"
            )
        return _Place(end, rows[12], (rows[:6] - rows[6:12]).T / (2 * steps), rows[13:])

    def frame(self, energy: int) -> Floats:
        """The nearest Floquet matrix of a ring without RF."""
        form, time = _FORM[:4, :4], 9 - energy
        modes = self.floquet[:4, :4].copy()
        first, second = modes[:, :2], modes[:, 2:]
        first /= np.sqrt(first[:, 0] @ form @ first[:, 1])
        second += first @ form[:2, :2] @ first.T @ form @ second
        second /= np.sqrt(second[:, 0] @ form @ second[:, 1])
        spread = self.floquet[energy, 4:]
        frame = np.eye(6)
        frame[:4, :4] = modes
        frame[:4, energy] = self.floquet[:4, 4:] @ spread / (spread @ spread)
        frame[time, :4] = -_FORM[energy, time] * frame[:4, energy] @ form @ modes
        return frame


def _amplitudes(frame: Floats, offsets: Floats) -> Floats:
    u = np.linalg.solve(frame, offsets.T)
    amplitudes: Floats = np.hypot(u[::2], u[1::2]).T
    return amplitudes


class _Ring:
    def __init__(self, model: Host, efforts: Sequence[int], wish: Wish, run: Run) -> None:
        self.model, self.efforts, self.seed, self.run = model, efforts, wish.seed, run
        region = optional_reals(wish.region, "region (x, y, delta)", 3)
        self.energy = VARIABLES[model.variables].energy
        with quietly():
            linear = fit_function(
                model.turn,
                np.full(3, 1e-5) if region is None else region * 1e-2,
                order=1,
                variables=model.variables,
                orbit_guess=model.stable_orbit(),
                defect_limit=0.1,
            )
        if math.isnan(linear.tunes[0] + linear.tunes[1]):
            raise NumericError("the ring has no stable closed orbit, and a region lies about one")
        self.region = stable_region(model, linear, wish.delta) if region is None else region
        particles = linear.sample(_CHECKED, region=self.region, seed=wish.seed + 1)
        self.start = _Place(0, linear.orbit, linear.floquet[0], particles)
        self.radii = _amplitudes(self.start.floquet, particles - linear.orbit).max(axis=0)
        self.steps = np.repeat([*self.radii[:2], self.radii[:2].mean()], 2) * 1e-4
        self.last = self.start.advanced(model, len(model.names), self.steps)
        delays = (self.last.particles - self.last.orbit, particles - linear.orbit)
        self.delay = float(np.abs(np.vstack(delays)[:, model.time]).max())

    def _linear(self, matrix: Floats, entrance: Floats, exit: Floats) -> Map:
        matrix[self.energy] = np.eye(6)[self.energy]
        matrix[:, self.model.time] = np.eye(6)[self.model.time]
        terms = np.column_stack([exit, matrix])
        terms[self.energy, 0] = entrance[self.energy]
        taylor = Taylor.from_coefficients(terms, 1, self.model.variables)
        taylor.entrance = entrance
        return build(taylor, frame="none")

    def _region_at(self, place: _Place, frame: Floats) -> tuple[float, float, float]:
        offsets = place.particles - place.orbit
        reach = np.hypot(*(_amplitudes(frame, offsets)[:, :2] / self.radii[:2]).T).max()
        x, y = reach * self.radii[:2]
        return x, y, np.abs(offsets[:, self.energy]).max()

    def _fit(self, before: _Place, after: _Place, tolerance: float) -> Map:
        frame = before.frame(self.energy)
        region = self._region_at(before, frame)
        turn = np.eye(6)
        for k, tune in zip((0, 2), _TUNES, strict=True):
            cos, sin = math.cos(2 * math.pi * tune), math.sin(2 * math.pi * tune)
            turn[k : k + 2, k : k + 2] = [[cos, sin], [-sin, cos]]
        # The fit judges the time by the most that a turn adds, so this gives it the ring's scale.
        turn[self.model.time, self.energy] = self.delay / region[2]
        carried = after.floquet @ np.linalg.solve(before.floquet, frame)
        centre = before.orbit * np.eye(6)[self.energy]
        entering = self._linear(np.linalg.inv(frame).astype(float), before.orbit, centre)
        leaving = self._linear(carried @ np.linalg.inv(turn), centre, after.orbit)

        def closed(rows: Floats) -> None:
            energies = rows[:, self.energy].copy()
            entering.apply(rows, backward=True, layout="rows")
            self.model.track(rows, before.element, after.element)
            leaving.apply(rows, backward=True, layout="rows")
            rows[:, self.energy] = energies

        silent: Run = {**self.run, "progress": None}
        lenses = fit_function(
            closed,
            region,
            method="lenses",
            tolerance=tolerance,
            variables=self.model.variables,
            orbit_guess=centre,
            count=min(300 + 2 * (after.element - before.element), 4000),
            seed=self.seed,
            **silent,
        )
        return chain([entering, lenses, leaving])

    def _maps(self, before: _Place, after: _Place, tolerance: float) -> Iterator[Stretch]:
        size = after.element - before.element
        effort = sum(self.efforts[before.element : after.element])
        if size < 2 or effort < _LEAST_EFFORT:
            return
        try:
            with quietly():
                made = self._fit(before, after, tolerance)
        except (ToleranceError, LimitError, NumericError, NotSymplecticError):
            middle = before.advanced(self.model, before.element + size // 2, self.steps)
            yield from self._maps(before, middle, tolerance / math.sqrt(2))
            yield from self._maps(middle, after, tolerance / math.sqrt(2))
        else:
            if made.figures["operations"] < effort:
                yield Stretch(before.element, after.element, made)

    def fit(self, spans: list[tuple[int, int]], tolerance: float) -> Iterator[Stretch]:
        """The errors add in squares. Half goes by the stretches' sizes, and half evenly."""
        total, done, place = sum(end - first for first, end in spans), 0, self.start
        for first, end in spans:
            if progress := self.run.get("progress"):
                progress(done / total)
            before = place.advanced(self.model, first, self.steps)
            place = before.advanced(self.model, end, self.steps)
            share = ((end - first) / total + 1 / len(spans)) / 2
            yield from self._maps(before, place, tolerance * math.sqrt(share))
            done += end - first

    def error(self, maps: list[Stretch]) -> float:
        """Over a turn: the transverse one or that of the time, whichever is larger."""
        rows, at = self.start.particles.copy(), 0
        for first, end, made in maps:
            self.model.track(rows, at, first)
            made.apply(rows)
            at = end
        self.model.track(rows, at, len(self.model.names))
        misses = rows - self.last.particles
        transverse = _amplitudes(self.start.floquet, misses)[:, :2] / self.radii[:2]
        squares = np.sum(transverse**2, axis=1), (misses[:, self.model.time] / self.delay) ** 2
        return float(np.sqrt(np.mean(squares, axis=1).max()))


def _spans(model: _Model, kept: Collection[int], efforts: Sequence[int]) -> list[tuple[int, int]]:
    apart = {*kept, *model.unruly, *model.cavities, *(k for k, _ in model.schedules())}

    def long_ones() -> list[tuple[int, int]]:
        spans = stretches(len(model.names), apart)
        return [(first, end) for first, end in spans if sum(efforts[first:end]) >= _LEAST_EFFORT]

    apart.update(k for span in long_ones() for k in unmappable(model, *span))
    return long_ones()


def map_stretches(
    host: Host, kept: Collection[int], efforts: Sequence[int], wish: Wish, run: Run
) -> tuple[list[Stretch], dict[str, object]]:
    """The maps, with their region and the one-turn error on particles that no fit has seen.

    An element's effort is about the number of a map's operations that take as long as it does.
    """
    region, delta, tolerance, _ = wish
    if delta is not None and (region is not None or not 0 < delta < 0.5):
        raise ArgumentError("give a region, or a delta between 0 and 0.5, or neither")
    if not 0 < tolerance < 1:
        raise ArgumentError(f"the tolerance must lie between 0 and 1, and is {tolerance}")
    model = _Model(host)
    ring = _Ring(model, efforts, wish, run)
    spans = _spans(model, kept, efforts)
    most_rounds, aim = 3, 0.8 * tolerance
    for _ in range(most_rounds):
        maps = list(ring.fit(spans, aim))
        if (error := ring.error(maps)) <= tolerance:
            break
        aim *= max(0.7 * tolerance / error, 0.1) if math.isfinite(error) else 0.1
    else:
        raise ToleranceError(
            f"the line with maps has a one-turn error of {error:.3g}, above the tolerance of "
            f"{tolerance:.3g}; take a smaller region or a larger tolerance"
        )
    if progress := run.get("progress"):
        progress(1.0)
    if region is None:
        sizes = ", ".join(f"{size:.3g}" for size in ring.region)
        warn(
            f"the maps hold within region=({sizes}), where the motion is stable at first; they "
            "cannot warn of particles beyond it"
        )
    if sum(sum(efforts[first:end]) for first, end, _ in maps) < sum(efforts) / 2:
        warn(
            f"only {sum(end - first for first, end, _ in maps)} of the {len(host.names)} elements "
            "became maps. The others are kept, or their stretches are too short or too nonlinear "
            "to gain; drop= gives up monitors and apertures that you do not need"
        )
    return maps, {"region": ring.region.tolist(), "error": error}
