"""Beam lines made of simple elements."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Layout, Strided, optional_reals, reals
from ._calls import Pointer, Run, call, get, make
from ._handle import Handle
from .taylor import Taylor

# A method's name and its arguments. The library does not give elements back, so a line pickles as
# the steps that built it.
_Step = tuple[str, tuple[object, ...]]


class Line(Handle):
    """A sequence of elements in MAD-X's variables, with its signs and strengths.

    `beta` is the reference particle's speed over that of light. Each method that adds an element
    puts it at the end and returns the line. Lengths are in metres and angles in radians.
    """

    def __init__(self, beta: float = 1.0) -> None:
        self._held = make("line_create", beta)
        self._steps: list[_Step] = []
        self._lock = threading.Lock()
        self._readers = 0

    @contextmanager
    def _reading(self) -> Iterator[Pointer]:
        with self._lock:
            self._readers += 1
        try:
            yield self._pointer
        finally:
            with self._lock:
                self._readers -= 1

    def _add(self, step: _Step, function: str, *arguments: object) -> Self:
        with self._lock:
            if self._readers:
                raise RuntimeError("a Line cannot grow while another call is using it")
            call(function, self._pointer, *arguments)
            self._steps.append(step)
        return self

    def __len__(self) -> int:
        return int(get("line_element_count", self._pointer))

    @property
    def length(self) -> float:
        """The sum of the elements' lengths."""
        with self._reading() as line:
            return float(get("line_length", line))

    @property
    def beta(self) -> float:
        """The speed of the reference particle over that of light."""
        return float(get("line_beta", self._pointer))

    def drift(self, length: float) -> Self:
        """Add a drift."""
        return self._add(("drift", (length,)), "line_add_drift", length)

    def bend(self, length: float, angle: float) -> Self:
        """Add a sector bend with hard edges. A positive angle bends towards negative x."""
        return self._add(("bend", (length, angle)), "line_add_bend", length, angle)

    def quadrupole(self, length: float, k1: float) -> Self:
        """Add a quadrupole, which focuses in x if `k1` (1/m^2) is positive."""
        return self._add(("quadrupole", (length, k1)), "line_add_quadrupole", length, k1)

    def sextupole(self, length: float, k2: float) -> Self:
        """Add a sextupole, with `k2` in 1/m^3."""
        return self._add(("sextupole", (length, k2)), "line_add_sextupole", length, k2)

    def multipole(self, normal: ArrayLike = (), skew: ArrayLike = ()) -> Self:
        """Add a thin multipole with MAD-X's KNL and KSL. Those of n = 0 only kick."""
        given = reals(normal, "normal", None), reals(skew, "skew", None)
        count = max(len(strengths) for strengths in given)
        knl, ksl = (np.pad(strengths, (0, count - len(strengths))) for strengths in given)
        return self._add(("multipole", (knl, ksl)), "line_add_multipole", knl, ksl, count)

    def cavity(self, amplitude: float, frequency: float, phase: float = 0.0) -> Self:
        """Add a thin cavity, which adds `amplitude` sin(`phase` - 2 pi `frequency` t/c) to pt."""
        step = ("cavity", (amplitude, frequency, phase))
        return self._add(step, "line_add_cavity", amplitude, frequency, phase)

    def extend(self, other: Line, repeats: int = 1) -> Self:
        """Add `repeats` copies of the elements of `other`, which may be this line."""
        source = Line._pointer_of(other, "other")
        step = ("_extend_by_steps", (tuple(other._steps), repeats))
        if other is self:
            return self._add(step, "line_add_line", source, repeats)
        with other._reading():
            return self._add(step, "line_add_line", source, repeats)

    def _extend_by_steps(self, steps: tuple[_Step, ...], repeats: int) -> None:
        other = Line(self.beta)
        other.__setstate__(steps)
        self.extend(other, repeats)

    def to_taylor(
        self,
        order: int,
        entrance: ArrayLike | None = None,
        *,
        first: int = 0,
        end: int | None = None,
        **run: Unpack[Run],
    ) -> Taylor:
        """The Taylor map of elements `first` to `end` - 1, about `entrance` or the origin."""
        orbit = optional_reals(entrance, "entrance", 6)
        with self._reading() as line:
            end = len(self) if end is None else end
            return Taylor._adopt(make("line_to_taylor", line, first, end, orbit, order, run=run))

    def apply(
        self,
        particles: Floats,
        *,
        first: int = 0,
        end: int | None = None,
        layout: Layout | None = None,
        **run: Unpack[Run],
    ) -> None:
        """Take particles through the elements in place. One that does not get through is NaN."""
        strided = Strided.in_place(particles, 6, layout)
        with self._reading() as line:
            call("line_apply", line, first, len(self) if end is None else end, *strided, run=run)

    def closed_orbit(self, guess: ArrayLike = (0, 0, 0, 0, 0, 0)) -> Floats:
        """The closed orbit at the start. Without RF it has the t and pt of the guess."""
        orbit = reals(guess, "guess", 6).copy()
        with self._reading() as line:
            call("line_closed_orbit", line, orbit, run={})
        return orbit

    def __reduce__(self) -> tuple[object, ...]:
        return Line, (self.beta,), tuple(self._steps)

    def __setstate__(self, steps: tuple[_Step, ...]) -> None:
        for method, arguments in steps:
            getattr(self, method)(*arguments)

    def _describe(self) -> str:
        return f"{len(self)} elements, {self.length:g} m"
