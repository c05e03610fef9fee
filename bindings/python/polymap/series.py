"""Truncated power series, and the Giorgilli numbering of their terms."""

from __future__ import annotations

import ctypes
from collections.abc import Mapping, Sequence
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, exponents_of, reals
from ._calls import call, fetch, get, make
from ._handle import Handle
from ._library import CONSTANTS

Exponents = tuple[int, ...]


def term_count(dimension: int, degree: int) -> int:
    """How many monomials have at most this degree, the constant included."""
    count: int = get("term_count", dimension, degree)
    if not count:
        raise ValueError(f"there are no series of dimension {dimension} and degree {degree}")
    return count


def term_index(exponents: Sequence[int]) -> int:
    """The Giorgilli index of a monomial: by degree, then by descending exponents."""
    index = ctypes.c_size_t()
    dimension = len(exponents)
    call("term_index", dimension, exponents_of(exponents, dimension), ctypes.byref(index))
    return index.value


def term_exponents(dimension: int, index: int) -> Exponents:
    """The exponents of the monomial with a Giorgilli index."""
    exponents = (ctypes.c_int * CONSTANTS["MAX_VARIABLES"])()
    call("term_exponents", dimension, index, exponents)
    return tuple(exponents[:dimension])


class Series(Handle):
    """A polynomial in up to 12 canonical variables, truncated at a degree.

    It has the operators + - * / **, is indexed by exponents, and is called with a point.
    """

    # Makes NumPy's scalars leave `scalar * series` to this class.
    __array_ufunc__ = None

    def __init__(
        self, dimension: int, degree: int, terms: Mapping[Exponents, float] | None = None
    ) -> None:
        self._held = make("series_create", dimension, degree)
        for exponents, value in (terms or {}).items():
            self[exponents] = value

    @classmethod
    def coordinates(cls, dimension: int, degree: int) -> tuple[Series, ...]:
        """The series q1, p1, q2, ..., from which others are made by arithmetic."""
        return tuple(
            cls(dimension, degree, {term_exponents(dimension, k + 1): 1.0})
            for k in range(dimension)
        )

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return int(get("series_dimension", self._pointer))

    @property
    def degree(self) -> int:
        """The degree at which the series is truncated."""
        return int(get("series_degree", self._pointer))

    @property
    def coefficients(self) -> Floats:
        """A copy of all the coefficients, in Giorgilli order."""
        values = np.empty(term_count(self.dimension, self.degree))
        call("series_get_terms", self._pointer, values, len(values))
        return values

    def terms(self) -> dict[Exponents, float]:
        """The coefficients that are not zero, by their exponents."""
        values, dimension = self.coefficients, self.dimension
        return {term_exponents(dimension, int(i)): float(values[i]) for i in np.flatnonzero(values)}

    def __getitem__(self, exponents: Sequence[int]) -> float:
        return fetch("series_get_term", self._pointer, exponents_of(exponents, self.dimension))

    def __setitem__(self, exponents: Sequence[int], value: float) -> None:
        call("series_set_term", self._pointer, exponents_of(exponents, self.dimension), value)

    def __call__(self, point: ArrayLike) -> float:
        return fetch("series_evaluate", self._pointer, reals(point, "point", self.dimension))

    def _lift(self, other: Series | float) -> Series:
        if isinstance(other, Series):
            return other
        if not isinstance(other, Real):
            raise TypeError(f"expected a Series or a real number, not {type(other).__name__}")
        return Series(self.dimension, 0, {(0,) * self.dimension: other})

    def _combine(self, a: float, b: float, other: Series | float) -> Series:
        return Series._adopt(
            make("series_combine", a, self._pointer, b, self._lift(other)._pointer)
        )

    def __add__(self, other: Series | float) -> Series:
        return self._combine(1, 1, other)

    def __sub__(self, other: Series | float) -> Series:
        return self._combine(1, -1, other)

    def __rsub__(self, other: float) -> Series:
        return self._combine(-1, 1, other)

    def __neg__(self) -> Series:
        return self._combine(-1, 0, self)

    def __mul__(self, other: Series | float) -> Series:
        return Series._adopt(make("series_multiply", self._pointer, self._lift(other)._pointer))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> Series:
        return self * (1 / divisor)

    def __pow__(self, power: int) -> Series:
        if power < 0:
            raise ValueError(f"a series has no negative powers, such as {power}")
        result = Series(self.dimension, self.degree) + 1
        for _ in range(power):
            result *= self
        return result

    def bracket(self, g: Series) -> Series:
        """The truncated Poisson bracket [self, g]."""
        return Series._adopt(make("series_bracket", self._pointer, Series._pointer_of(g, "g")))

    def exp(self, g: Series) -> Series:
        """exp(:self:) g, by summing the Lie series."""
        return Series._adopt(make("series_exp", self._pointer, Series._pointer_of(g, "g")))

    def __reduce__(self) -> tuple[object, ...]:
        return Series, (self.dimension, self.degree, self.terms())

    def _describe(self) -> str:
        return f"{self.dimension} variables, degree {self.degree}"
