"""Dragt-Finn factorisations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, exponents_of, reals
from ._calls import Run, call, fetch, get, make
from ._handle import Handle
from ._options import options
from .series import term_count
from .taylor import Taylor
from .variables import variables_name, variables_number


class Lie(Handle):
    """A symplectic map as M exp(:f3:) ... exp(:fP:), where P is its degree.

    A new one is the identity. An a-coefficient is `lie[index]`, by its Giorgilli index, or
    `lie[exponents]`.
    """

    def __init__(self, dimension: int, degree: int, variables: str = "canonical") -> None:
        self._held = make("lie_create", dimension, degree)
        self.variables = variables

    @classmethod
    def from_taylor(
        cls, taylor: Taylor, *, defect_limit: float | None = None, **run: Unpack[Run]
    ) -> Lie:
        """Factor a Taylor map, repairing a symplectic defect of up to `defect_limit`."""
        source = Taylor._pointer_of(taylor, "taylor")
        settings = options(defect_limit=defect_limit)
        return cls._adopt(make("lie_from_taylor", source, settings, run=run))

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return int(get("lie_dimension", self._pointer))

    @property
    def degree(self) -> int:
        """The degree of the last generator."""
        return int(get("lie_degree", self._pointer))

    @property
    def variables(self) -> str:
        """Whose variables the map is in. Setting this does not change the terms."""
        return variables_name(get("lie_variables", self._pointer))

    @variables.setter
    def variables(self, name: str) -> None:
        call("lie_set_variables", self._pointer, variables_number(name))

    @property
    def matrix(self) -> Floats:
        """A copy of the matrix M. Setting it repairs rounding."""
        matrix = np.empty((self.dimension, self.dimension))
        call("lie_get_matrix", self._pointer, matrix)
        return matrix

    @matrix.setter
    def matrix(self, matrix: ArrayLike) -> None:
        size = self.dimension
        call("lie_set_matrix", self._pointer, reals(matrix, "matrix", size, size))

    @property
    def orbits(self) -> Floats:
        """A copy of the orbits at the entrance and at the exit, as two rows."""
        orbits = np.empty((2, self.dimension))
        call("lie_get_orbits", self._pointer, orbits[0], orbits[1])
        return orbits

    @orbits.setter
    def orbits(self, orbits: ArrayLike) -> None:
        entrance, exit_orbit = reals(orbits, "orbits", 2, self.dimension)
        call("lie_set_orbits", self._pointer, entrance, exit_orbit)

    def terms(self) -> dict[int, float]:
        """The a-coefficients that are not zero, by Giorgilli index."""
        indices = range(term_count(self.dimension, 2), term_count(self.dimension, self.degree))
        return {index: value for index in indices if (value := self[index])}

    def defect(self, order: int = 0) -> float:
        """The symplectic defect of the Taylor map that this came from; the largest for order 0."""
        return float(get("lie_defect", self._pointer, order))

    def __getitem__(self, term: int | Sequence[int]) -> float:
        if isinstance(term, int | np.integer):
            return fetch("lie_get_coefficient", self._pointer, term)
        return fetch("lie_get_term", self._pointer, exponents_of(term, self.dimension))

    def __setitem__(self, term: int | Sequence[int], value: float) -> None:
        if isinstance(term, int | np.integer):
            call("lie_set_coefficient", self._pointer, term, value)
        else:
            call("lie_set_term", self._pointer, exponents_of(term, self.dimension), value)

    # Every index has a coefficient, so iterating by __getitem__ would never end.
    __iter__ = None

    def to_taylor(self, order: int | None = None) -> Taylor:
        """Expand to a Taylor map, by default of the order that the degree determines."""
        order = self.degree - 1 if order is None else order
        return Taylor._adopt(make("lie_to_taylor", self._pointer, order, run={}))

    def truncate(self, degree: int) -> Lie:
        """A copy at another degree."""
        return Lie._adopt(make("lie_truncate", self._pointer, degree))

    def then(self, second: Lie) -> Lie:
        """The map that applies this one and then `second`, at the higher of their degrees."""
        other = Lie._pointer_of(second, "second")
        return Lie._adopt(make("lie_concatenate", self._pointer, other, run={}))

    def __reduce__(self) -> tuple[object, ...]:
        shape = (self.dimension, self.degree, self.variables)
        return Lie, shape, (self.matrix, self.orbits, self.terms())

    def __setstate__(self, state: tuple[Floats, Floats, Mapping[int, float]]) -> None:
        self.matrix, self.orbits, terms = state
        for index, value in terms.items():
            self[index] = value

    def _describe(self) -> str:
        return f"{self.dimension} {self.variables} variables, degree {self.degree}"
