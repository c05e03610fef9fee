"""Another code's lattice, as the library needs it: rows tracked from one element to another."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats
from ._calls import warn
from .variables import VARIABLES

SPEED_OF_LIGHT = 299792458.0
# Lengths that were computed from places differ by less than this fraction.
SAME_SETTING = 1e-11


class Host(ABC):
    """Holds a copy of the lattice, so that no error or Ctrl-C can leave the user's changed."""

    variables: str
    hybrid: str
    """The function that makes a hybrid of such a lattice."""
    names: Sequence[str]
    length: float
    cavities: dict[int, float]
    """The wavelength of each element that has an RF voltage, by its index."""
    bucket = 0.0
    """The time near which the host looks for its closed orbit."""
    slip = 0.0
    """How far the RF moves in the time coordinate on each turn. The map's time moves with it."""

    @abstractmethod
    def track(self, rows: Floats, first: int, end: int, turn: int = 0) -> None:
        """Take contiguous rows through elements `first` to `end` - 1. A lost one becomes NaN."""

    @abstractmethod
    def sweep(self, row: Floats, element: int, first_turn: int, turns: int) -> Floats:
        """The images of one particle under one element, on successive turns."""

    @abstractmethod
    def schedules(self) -> Iterable[tuple[int, Mapping[str, ArrayLike]]]:
        """The elements that have attributes for which is_schedule() holds, with those."""

    def is_idle(self, element: int) -> bool:
        """Whether an element is known to leave every particle as it is."""
        return False

    def are_alike(self, one: int, other: int) -> bool:
        """Whether two elements are known to have the same settings, but for rounding."""
        return one == other

    @property
    def time(self) -> int:
        """Which coordinate is the time."""
        return 9 - VARIABLES[self.variables].energy

    def turn(self, rows: Floats) -> None:
        """One turn, with the time measured from the RF."""
        self.track(rows, 0, len(self.names))
        rows[:, self.time] -= self.slip

    def images(self, rows: Floats, first: int, end: int, turn: int = 0) -> Floats:
        """As track(), in a new array, with the time measured from the RF of that turn."""
        moved = np.array(rows, order="C")
        moved[:, self.time] += turn * self.slip
        self.track(moved, first, end, turn)
        moved[:, self.time] -= turn * self.slip
        return moved

    def describe(self, element: int) -> str:
        return f"element {element} ({self.names[element]})"

    def culprit(self, is_wrong: Callable[[int], bool]) -> str:
        """By bisection, the element with which the first `end` elements become wrong."""
        return self.describe(bisect_left(range(1, len(self.names)), True, key=is_wrong))

    def mention(self, what: str, elements: Sequence[int]) -> None:
        """Issue a note with the number of the elements and the first names, if there are any."""
        most = 3
        names = list(dict.fromkeys(self.names[element] for element in elements))
        if names:
            listed = ", ".join(names[:most] + ["..."] * (len(names) > most))
            count = "1 element" if len(elements) == 1 else f"{len(elements)} elements"
            warn(f"{what}: {count} ({listed})")

    def stable_orbit(self) -> Floats | None:
        """The stable closed orbit whose time is nearest to `bucket`, if RF gives one."""
        if not self.cavities:
            return None
        wavelength = max(self.cavities.values())
        starts = 16
        for step in sorted(range(-starts // 2, starts // 2), key=abs):
            start = np.zeros(6)
            start[self.time] = self.bucket + wavelength * step / starts
            orbit = self._stable_orbit_from(start, min(self.cavities.values()) / 8)
            if orbit is not None:
                return orbit
        return None

    def _stable_orbit_from(self, orbit: Floats, longest_step: float) -> Floats | None:
        most_steps, settled, growth_allowed = 20, 1e-10, 1e-2
        steps = np.full(6, 1e-7)
        steps[self.time] = 1e-4 * longest_step
        for _ in range(most_steps):
            rows = orbit + np.vstack([np.diag(steps), -np.diag(steps), np.zeros(6)])
            self.turn(rows)
            if not np.isfinite(rows).all():
                return None
            matrix = (rows[:6] - rows[6:12]).T / (2 * steps)
            miss = orbit - rows[12]
            change = np.linalg.lstsq(matrix - np.eye(6), miss, rcond=None)[0]
            if np.abs(miss).max() < settled and abs(change[self.time]) < steps[self.time]:
                # Differences blur the moduli, but only the unstable phase has a real pair.
                values = np.linalg.eigvals(matrix)
                stable = values.imag.all() and np.abs(values).max() < 1 + growth_allowed
                return orbit + change if stable else None
            # Near the crest a whole step would land in a distant bucket.
            orbit = orbit + change / max(1, math.fabs(change[self.time]) / longest_step)
        return None


def mention_instability(tunes: Sequence[float]) -> None:
    """For the map of a lattice that was given without an orbit, and so may be meant as a ring."""
    if math.isnan(tunes[0]):
        warn(
            "the lattice has no stable closed orbit, so the map is of a single pass and has no "
            "tunes; for a section of a ring, give the orbit at its entrance"
        )
