"""Truncated Taylor maps."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Layout, Strided, exponents_of, reals
from ._calls import Path, call, fetch, get, make
from ._handle import Handle
from .series import term_count
from .variables import variables_name, variables_number


class Taylor(Handle):
    """A truncated Taylor map in an even number of variables, up to 12; a new one is zero.

    Its terms are in the deviations from `entrance`, and its values are absolute. A coefficient is
    `taylor[output, exponents]`, with outputs counted from 0.
    """

    def __init__(self, dimension: int, order: int, variables: str = "canonical") -> None:
        self._held = make("taylor_create", dimension, order)
        self.variables = variables

    @classmethod
    def identity(cls, dimension: int, order: int, variables: str = "canonical") -> Taylor:
        """The identity map, about the origin."""
        taylor = cls._adopt(make("taylor_identity", dimension, order))
        taylor.variables = variables
        return taylor

    @classmethod
    def from_coefficients(
        cls,
        coefficients: ArrayLike,
        order: int,
        variables: str = "canonical",
        entrance: ArrayLike | None = None,
    ) -> Taylor:
        """A map from a row of coefficients, in Giorgilli order, for each output."""
        rows = reals(coefficients, "coefficients", None, None)
        taylor = cls(len(rows), order, variables)
        for output, row in enumerate(rows):
            call("taylor_set_terms", taylor._pointer, output, row, len(row))
        if entrance is not None:
            taylor.entrance = entrance
        return taylor

    @classmethod
    def read(cls, path: Path) -> Taylor:
        """Read a file that holds one map, in any format. Source reads the others."""
        return cls._adopt(make("taylor_read", path))

    def write(self, path: Path, format: str = "table") -> None:
        """Write the map as "table", "ptc", "madng", "bmad" or "marylie-file", atomically."""
        call("taylor_write", self._pointer, format, path)

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return int(get("taylor_dimension", self._pointer))

    @property
    def order(self) -> int:
        """The order at which the map is truncated."""
        return int(get("taylor_order", self._pointer))

    @property
    def variables(self) -> str:
        """Whose variables the map is in. Setting this does not change the terms."""
        return variables_name(get("taylor_variables", self._pointer))

    @variables.setter
    def variables(self, name: str) -> None:
        call("taylor_set_variables", self._pointer, variables_number(name))

    @property
    def entrance(self) -> Floats:
        """A copy of the orbit about which the map is expanded. Once set, build() keeps to it."""
        orbit = np.empty(self.dimension)
        call("taylor_get_entrance", self._pointer, orbit)
        return orbit

    @entrance.setter
    def entrance(self, orbit: ArrayLike) -> None:
        call("taylor_set_entrance", self._pointer, reals(orbit, "entrance", self.dimension))

    @property
    def coefficients(self) -> Floats:
        """A copy of all the coefficients: a row, in Giorgilli order, for each output."""
        rows = np.empty((self.dimension, term_count(self.dimension, self.order)))
        for output, row in enumerate(rows):
            call("taylor_get_terms", self._pointer, output, row, len(row))
        return rows

    @property
    def matrix(self) -> Floats:
        """A copy of the linear part."""
        return self.coefficients[:, 1 : self.dimension + 1].copy()

    def __getitem__(self, term: tuple[int, Sequence[int]]) -> float:
        output, exponents = term
        monomial = exponents_of(exponents, self.dimension)
        return fetch("taylor_get_term", self._pointer, output, monomial)

    def __setitem__(self, term: tuple[int, Sequence[int]], value: float) -> None:
        output, exponents = term
        monomial = exponents_of(exponents, self.dimension)
        call("taylor_set_term", self._pointer, output, monomial, value)

    def apply(self, particles: Floats, *, layout: Layout | None = None) -> None:
        """Replace each particle by its image, in place. This is not symplectic."""
        call("taylor_evaluate", self._pointer, *Strided.in_place(particles, self.dimension, layout))

    def truncate(self, order: int) -> Taylor:
        """A copy at another order."""
        return Taylor._adopt(make("taylor_truncate", self._pointer, order))

    def then(self, second: Taylor) -> Taylor:
        """The map that applies this one and then `second`, at the lower of their orders."""
        other = Taylor._pointer_of(second, "second")
        return Taylor._adopt(make("taylor_compose", self._pointer, other, run={}))

    def inverse(self) -> Taylor:
        """The inverse map, to the same order."""
        return Taylor._adopt(make("taylor_invert", self._pointer, run={}))

    def recentre(self, orbit: ArrayLike) -> Taylor:
        """The same polynomial, expanded about another entrance orbit."""
        centre = reals(orbit, "orbit", self.dimension)
        return Taylor._adopt(make("taylor_recentre", self._pointer, centre))

    def convert(self, variables: str, *, beta0: float = 0.0, length: float = 0.0) -> Taylor:
        """The same map in the variables "madx", "ptc", "marylie", "bmad" or "xtrack".

        Some conversions need the reference speed over that of light, or the line's length in
        metres; 0 stands for unknown.
        """
        number = variables_number(variables)
        return Taylor._adopt(make("taylor_convert", self._pointer, number, beta0, length))

    def closed_orbit(self) -> Floats:
        """The fixed point; for a map that keeps the energy, that of the transverse planes."""
        orbit = np.empty(self.dimension)
        call("taylor_closed_orbit", self._pointer, orbit)
        return orbit

    def __reduce__(self) -> tuple[object, ...]:
        # An entrance that is given marks a line, which a ring about the origin must not become.
        entrance = self.entrance if self.entrance.any() else None
        state = (self.coefficients, self.order, self.variables, entrance)
        return Taylor.from_coefficients, state

    def _describe(self) -> str:
        return f"{self.dimension} {self.variables} variables, order {self.order}"
