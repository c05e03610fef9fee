"""Checks NumPy arrays before the library gets their addresses."""

import ctypes
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import warn

Floats = NDArray[np.float64]
Turns = NDArray[np.int64]
Layout = Literal["rows", "columns"]
"""Whether each particle is a row, in the shape (n, 6), or a column, in the shape (6, n)."""


def reals(value: ArrayLike, name: str, *shape: int | None) -> Floats:
    """An input as contiguous doubles, copied if need be. None in the shape is any length."""
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    if array.ndim != len(shape) or any(
        wanted not in (None, found) for wanted, found in zip(shape, array.shape, strict=True)
    ):
        expected = str(shape).replace("None", "n")
        raise ValueError(f"{name} must have the shape {expected}, not {array.shape}")
    return np.require(array, np.float64, ["C", "A", "E"])


def optional_reals(value: ArrayLike | None, name: str, *shape: int | None) -> Floats | None:
    return None if value is None else reals(value, name, *shape)


def integers(value: ArrayLike, name: str, length: int | None) -> Turns:
    """An input as a contiguous vector of 64-bit integers. None is any length."""
    array = np.asarray(value)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, not {array.dtype}")
    if array.ndim != 1 or length not in (None, len(array)):
        raise ValueError(f"{name} must have the shape ({length or 'n'},), not {array.shape}")
    return np.require(array, np.int64, ["C", "A", "E"])


def exponents_of(exponents: Sequence[int], dimension: int) -> NDArray[np.intc]:
    array = np.asarray(exponents)
    if array.shape != (dimension,):
        raise ValueError(f"a monomial has {dimension} exponents, and {exponents!r} has not")
    if array.dtype.kind not in "iu":
        raise TypeError(f"exponents must be integers, not {exponents!r}")
    if not np.array_equal(array, array.astype(np.intc)):
        raise ValueError(f"the exponents {exponents!r} are out of range")
    return array.astype(np.intc)


def check_in_place(array: object, name: str, dtype: type[np.generic] = np.float64) -> NDArray[Any]:
    """Accept only an array that the library can write to, since a copy would hide the result."""
    if not isinstance(array, np.ndarray):
        raise TypeError(
            f"{name} is changed in place, so it must be a NumPy array, not {type(array).__name__}"
        )
    if array.dtype != dtype:
        raise TypeError(
            f"{name} is changed in place, so it must be native {dtype.__name__}, not {array.dtype}"
        )
    if not array.flags.writeable:
        raise ValueError(f"{name} is changed in place, but the array is read-only")
    if not array.flags.aligned:
        raise ValueError(
            f"{name} must be aligned, with strides that are multiples of {array.itemsize} bytes; "
            f"its strides are {array.strides}"
        )
    return array


def _check_layout(layout: Layout | None) -> None:
    if layout not in (None, "rows", "columns"):
        raise ValueError(f"layout must be 'rows' or 'columns', not {layout!r}")


def as_rows(array: NDArray[Any], dimension: int, layout: Layout | None) -> NDArray[Any]:
    """A view with one particle in each row."""
    _check_layout(layout)
    if array.shape == (dimension,):
        return array[np.newaxis]
    rows = array.ndim == 2 and array.shape[1] == dimension and layout != "columns"
    columns = array.ndim == 2 and array.shape[0] == dimension and layout != "rows"
    if rows and columns:
        raise ValueError(
            f"particles has the shape {array.shape}, so say layout='rows' if each row is a "
            "particle, or layout='columns' if each column is"
        )
    if not rows and not columns:
        shapes = {"rows": f"(n, {dimension})", "columns": f"({dimension}, n)"}
        expected = shapes[layout] if layout else " or ".join(shapes.values())
        raise ValueError(f"particles must have the shape {expected}, not {array.shape}")
    return array if rows else array.T


class Strided(NamedTuple):
    """The four arguments by which the library takes particles."""

    rows: Floats
    size: int
    particle_stride: int
    coordinate_stride: int

    @classmethod
    def of_rows(cls, rows: Floats) -> "Strided":
        particle, coordinate = (stride // rows.itemsize for stride in rows.strides)
        if len(rows) <= 1:
            # NumPy gives an axis of one entry, and an empty array, any stride that it likes.
            coordinate = coordinate if len(rows) else 1
            particle = coordinate * rows.shape[1]
        return cls(rows, len(rows), particle, coordinate)

    @classmethod
    def in_place(cls, particles: object, dimension: int, layout: Layout | None) -> "Strided":
        return cls.of_rows(as_rows(check_in_place(particles, "particles"), dimension, layout))


class Separate(NamedTuple):
    """The three arguments by which the library takes one array for each coordinate."""

    addresses: "ctypes.Array[ctypes.c_void_p]"
    size: int
    stride: int

    @classmethod
    def in_place(
        cls, arrays: Sequence[Floats], dimension: int, layout: Layout | None
    ) -> "Separate":
        _check_layout(layout)
        if layout == "rows":
            raise ValueError(
                "a list holds one array for each coordinate, so its layout cannot be 'rows'; "
                "put the particles in one array, with numpy.array()"
            )
        if len(arrays) != dimension:
            raise ValueError(
                f"particles must be one NumPy array, or {dimension} arrays with a coordinate "
                f"in each, not a sequence of {len(arrays)}"
            )
        for k, array in enumerate(arrays):
            check_in_place(array, f"particles[{k}]")
            if array.ndim != 1 or array.shape != arrays[0].shape:
                raise ValueError("the coordinates' arrays must have one axis, of the same length")
            if len(array) > 1 and array.strides != arrays[0].strides:
                raise ValueError("the coordinates' arrays must have the same stride")
            if any(np.shares_memory(array, earlier) for earlier in arrays[:k]):
                raise ValueError(f"particles[{k}] shares memory with another coordinate")
        addresses = (ctypes.c_void_p * dimension)(*(array.ctypes.data for array in arrays))
        size = len(arrays[0])
        if size == dimension and layout is None:
            warn(
                f"each of the {size} arrays is taken for a coordinate, and not for a particle; "
                "layout='columns' says so"
            )
        return cls(addresses, size, arrays[0].strides[0] // arrays[0].itemsize if size > 1 else 1)


def borrowed(address: int, dtype: type[np.generic], *shape: int) -> NDArray[Any]:
    """A view of the library's memory. It must not outlive the callback, or reach a user's code."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    return np.frombuffer(memoryview((ctypes.c_char * size).from_address(address)), dtype).reshape(
        shape
    )
