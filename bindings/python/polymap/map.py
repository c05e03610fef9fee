"""Polynomial maps: what they know of themselves, tracking with them, and their files."""

from __future__ import annotations

import ctypes
import math
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import (
    Floats,
    Layout,
    Separate,
    Strided,
    Turns,
    as_rows,
    check_in_place,
    optional_reals,
    reals,
)
from ._callbacks import callback
from ._calls import Path, Pointer, Run, call, get, make, warn
from ._doubt import fractions_of_reach, knows_reach, warn_of_doubt
from ._handle import Handle
from ._library import CONSTANTS, choices, name_of, number_of
from ._options import direction, options
from .knobs import Ripple, Settings, centres_and_half_widths, knob_number, set_knobs
from .series import Series
from .taylor import Taylor
from .variables import variables_name


class Comparison(NamedTuple):
    """How well a map gives tracked pairs. The arrays are NaN for a pair that is not finite."""

    rms: float
    errors: Floats
    amplitudes: Floats


class FactorFrame(NamedTuple):
    """The map is u = into (z - entrance), each factor on u, and z = exit_orbit + out_of u."""

    entrance: Floats
    into: Floats
    out_of: Floats
    exit_orbit: Floats


def _turn_counts(completed: Turns | None, size: int, first_turn: int) -> Turns:
    if completed is None:
        return np.full(size, first_turn, dtype=np.int64)
    check_in_place(completed, "completed", np.int64)
    if completed.shape != (size,) or not completed.flags.c_contiguous:
        raise ValueError(f"completed must be contiguous, with the shape ({size},)")
    return completed


class Map(Handle):
    """A product of symplectic maps, each evaluated exactly. It never changes once made.

    build(), fit(), fit_function(), chain(), from_generator(), rf_kick(), from_callback() and load()
    make one. Threads may share it, and it pickles unless it holds a callback.
    """

    def __init__(self) -> None:
        raise TypeError("a Map is made by polymap.build(), fit(), chain(), load() and the like")

    @classmethod
    def from_bytes(cls, data: bytes | bytearray | memoryview) -> Map:
        """Decode the bytes of a .pmap file."""
        content = bytes(memoryview(data))
        return cls._adopt(make("map_decode", content, len(content)))

    @staticmethod
    def recognises(data: bytes | bytearray | memoryview) -> bool:
        """Whether the bytes begin as a .pmap file does. Eight are enough."""
        content = bytes(memoryview(data))
        return bool(get("map_recognise", content, len(content)))

    def to_bytes(self) -> bytes:
        """The bytes of a .pmap file."""
        size = ctypes.c_size_t()
        call("map_encode", self._pointer, None, 0, ctypes.byref(size))
        buffer = ctypes.create_string_buffer(size.value)
        call("map_encode", self._pointer, buffer, len(buffer), ctypes.byref(size))
        return buffer.raw

    def save(self, path: Path) -> None:
        """Write a .pmap file, replacing any earlier one atomically."""
        call("map_save", self._pointer, path)

    def export(self, path: Path, name: str = "ring", *, backward: bool = False) -> None:
        """Write a source file for C, C++, CUDA and OpenCL, with the function `name`_turn."""
        output = make("output_open", path)
        try:
            call("map_export", self._pointer, direction(backward), name, output)
            call("output_commit", output)
        finally:
            get("output_discard", output)

    def export_table(self, *, backward: bool = False) -> NDArray[np.uint64]:
        """The map as data, for the function `name`_run of any file that this release exports."""
        count = ctypes.c_size_t()
        way = direction(backward)
        call("map_export_table", self._pointer, way, None, 0, ctypes.byref(count))
        words = np.empty(count.value, dtype=np.uint64)
        call("map_export_table", self._pointer, way, words, len(words), ctypes.byref(count))
        return words

    @property
    def dimension(self) -> int:
        """The number of coordinates of a particle: even, and at most 12."""
        return int(get("map_dimension", self._pointer))

    @property
    def order(self) -> int:
        """The order to which the map was made; for a chain the highest; 0 if it is exact."""
        return int(get("map_order", self._pointer))

    @property
    def method(self) -> str:
        """How the map was made: kicks, lenses, paper, generator, chain, or a stage such as rf."""
        return name_of("METHOD_", get("map_method", self._pointer))

    @property
    def variables(self) -> str:
        """Whose variables the map takes."""
        return variables_name(get("map_variables", self._pointer))

    @property
    def keeps_energy(self) -> bool:
        """Whether the map has six variables and returns the energy unchanged to the bit."""
        return bool(get("map_keeps_energy", self._pointer))

    @property
    def effects(self) -> frozenset[str]:
        """What the map does beyond symplectic motion: any of "damping", "noise" and "aperture"."""
        found = get("map_effects", self._pointer)
        return frozenset(name for name, bit in choices("EFFECT_").items() if found & bit)

    def without(self, *effects: str) -> Map:
        """The same map without those of its `effects`. The energy loss and the orbit stay."""
        bits = sum({number_of("EFFECT_", name) for name in effects})
        made = make("map_without", self._pointer, bits)
        made.callbacks = self._pointer.callbacks
        return Map._adopt(made)

    @property
    def knobs(self) -> dict[str, tuple[float, float]]:
        """The range of each knob. A knob that is not set is at the centre of its range."""
        found = centres_and_half_widths(self._pointer)
        return {name: (centre - half, centre + half) for name, (centre, half) in found.items()}

    def fix_knobs(self, knobs: Mapping[str, float] | None = None) -> Map:
        """The ordinary map at one setting, with its own orbit and tunes, and its ordinary speed."""
        values = np.array([centre for centre, _ in centres_and_half_widths(self._pointer).values()])
        for name, value in (knobs or {}).items():
            values[knob_number(self._pointer, name)] = reals(value, f"the knob {name}")
        made = make("map_fix_knobs", self._pointer, values)
        made.callbacks = self._pointer.callbacks
        return Map._adopt(made)

    @property
    def figures(self) -> dict[str, float]:
        """Those of the library's figures that this map has, such as "defect" and "operations"."""
        found = {
            name: get("map_figure", self._pointer, number)
            for name, number in choices("FIGURE_").items()
        }
        return {name: value for name, value in found.items() if not math.isnan(value)}

    def _triple(self, *names: str) -> tuple[float, float, float]:
        figures = self.figures
        first, second, third = (figures.get(name, math.nan) for name in names)
        return first, second, third

    @property
    def error(self) -> float | None:
        """The one-turn error over the region, measured when the map was made, if it was."""
        return self.figures.get("error")

    @property
    def region(self) -> tuple[float, float, float] | None:
        """The sizes (x, y, delta) of the region for which the map was made, if it has one."""
        region = self._triple("region_x", "region_y", "region_delta")
        return None if math.isnan(region[0]) else region

    @property
    def reach(self) -> tuple[float, float, float] | None:
        """The x, y and delta, each alone, up to which the map stands for its ring, if it knows."""
        reach = self._triple("reach_x", "reach_y", "reach_delta")
        return None if math.isnan(reach[0]) else reach

    @property
    def tunes(self) -> tuple[float, ...]:
        """The fractional tunes in x and y and the synchrotron tune; NaN where there is none.

        Beyond six variables, there is one for each plane.
        """
        planes = self.dimension // 2
        names = ["x", "y", *(range(3, planes + 1) if planes > 3 else "s")]
        figures = self.figures
        return tuple(figures.get(f"tune_{name}", math.nan) for name in names)

    @property
    def orbit(self) -> Floats:
        """The closed orbit, or the entrance orbit of a map that has none."""
        orbit = np.empty(self.dimension)
        call("map_get_orbit", self._pointer, orbit)
        return orbit

    @property
    def floquet(self) -> tuple[Floats, Floats]:
        """The matrix A with z = orbit + A u, where u are Floquet coordinates, and its inverse."""
        matrix, inverse = np.empty((2, self.dimension, self.dimension))
        call("map_get_floquet", self._pointer, matrix, inverse)
        return matrix, inverse

    @property
    def report(self) -> str:
        """What the check of a compressed map against its host found; empty for any other map."""
        return str(get("map_report", self._pointer))

    @property
    def survival(self) -> Floats:
        """The particles of that check: rows of x, y, energy, and turns in the host and the map."""
        count = ctypes.c_size_t()
        call("map_get_survival", self._pointer, None, 0, ctypes.byref(count))
        rows = np.empty((count.value, CONSTANTS["SURVIVAL_COLUMNS"]))
        call("map_get_survival", self._pointer, rows, len(rows), ctypes.byref(count))
        return rows

    def apply(
        self,
        particles: Floats,
        *,
        backward: bool = False,
        layout: Layout | None = None,
        **run: Unpack[Run],
    ) -> None:
        """Apply the map or its exact inverse once, in place, with no aperture."""
        strided = Strided.in_place(particles, self.dimension, layout)
        call("map_apply", self._pointer, direction(backward), *strided, run=run)

    def __call__(
        self, particles: ArrayLike, *, backward: bool = False, layout: Layout | None = None
    ) -> Floats:
        """The images of particles, in a new array of the same shape."""
        images = reals(particles, "particles", *np.shape(particles)).copy()
        self.apply(images, backward=backward, layout=layout)
        return images

    def track(
        self,
        particles: Floats | Sequence[Floats],
        turns: int = 1,
        *,
        backward: bool = False,
        aperture: ArrayLike | None = None,
        record: Callable[[int], object] | None = None,
        every: int = 1,
        first_turn: int = 0,
        completed: Turns | None = None,
        seed: int | None = None,
        numbers: ArrayLike | None = None,
        knobs: Settings | None = None,
        ripples: Iterable[Ripple] = (),
        layout: Layout | None = None,
        **run: Unpack[Run],
    ) -> Turns:
        """Track particles in place, and return the number of turns that each has completed.

        `particles` is a float64 array of shape (n, 6), (6, n) or (6,) with any strides, or six
        arrays with one coordinate in each. A particle is lost when it ends a turn more than
        `aperture` = (x, y) from the closed orbit, by default a metre, and keeps its last
        coordinates inside. `record(turn)` is called after every `every` turns, when the array holds
        the particles as they are then.

        The counts go into `completed` if it is given. That continues a run in which `first_turn`
        turns are done, and says where each particle stands if an exception ends the call.

        A run from turn 0 warns if its result is decided beyond the map's `reach`.

        A particle's radiation noise depends on `seed`, the turn, and its number: its place in the
        array, or in `numbers`. Without a seed, each call takes a fresh one.

        `knobs` gives any of the map's a value, one for each particle, or a Ramp. `ripples` add to
        those. Their turns count on from `first_turn`.
        """
        if seed is None and get("map_effects", self._pointer) & CONSTANTS["EFFECT_NOISE"]:
            seed = secrets.randbits(63)
        settings = options(
            backward=backward, aperture=aperture, first_turn=first_turn, seed=seed, numbers=numbers
        )
        set_knobs(settings, self._pointer, knobs, ripples)
        recorder = None if record is None else callback("record_fn", record)
        if recorder is not None:
            call("options_set_record", settings, every, recorder, None)
        elif every != 1:
            warn("every has no effect without record")
        is_judged = first_turn == 0 and turns != 0 and knows_reach(self._pointer)
        fractions = np.empty(0)
        if isinstance(particles, list | tuple):
            arrays = tuple(particles)  # Keeps them alive, whatever a callback does to the list.
            separate = Separate.in_place(arrays, self.dimension, layout)
            counts = _turn_counts(completed, separate.size, first_turn)
            if is_judged:
                fractions = fractions_of_reach(self._pointer, Strided.of_rows(np.array(arrays).T))
            call("map_track_arrays", self._pointer, settings, *separate, turns, counts, run=run)
        else:
            strided = Strided.in_place(particles, self.dimension, layout)
            counts = _turn_counts(completed, strided.size, first_turn)
            if is_judged:
                fractions = fractions_of_reach(self._pointer, strided)
            call("map_track", self._pointer, settings, *strided, turns, counts, run=run)
        warn_of_doubt(fractions, counts, turns)
        return counts

    def jacobian(self, point: ArrayLike, *, backward: bool = False) -> Floats:
        """The exact Jacobian of one turn at a point: row i holds the derivatives of output i."""
        start = reals(point, "point", self.dimension)
        jacobian = np.empty((self.dimension, self.dimension))
        call("map_jacobian", self._pointer, direction(backward), start, jacobian, None)
        return jacobian

    def amplitudes(self, particles: ArrayLike, *, layout: Layout | None = None) -> Floats:
        """Each particle's amplitude as a fraction of the region: it is inside up to 1."""
        given = reals(particles, "particles", *np.shape(particles))
        strided = Strided.of_rows(as_rows(given, self.dimension, layout))
        amplitudes = np.empty(strided.size)
        call("map_amplitudes", self._pointer, *strided, amplitudes)
        return amplitudes

    def reach_fractions(self, particles: ArrayLike, *, layout: Layout | None = None) -> Floats:
        """Each particle's amplitude as a fraction of the reach: the map holds up to 1."""
        given = reals(particles, "particles", *np.shape(particles))
        strided = Strided.of_rows(as_rows(given, self.dimension, layout))
        return fractions_of_reach(self._pointer, strided)

    def sample(self, count: int, *, region: ArrayLike | None = None, seed: int = 0) -> Floats:
        """Rows of well-spread points of a region, by default the map's own."""
        rows = np.empty((count, self.dimension))
        call("sample_map", self._pointer, options(region=region, seed=seed), rows, count)
        return rows

    def compare(
        self, pairs: ArrayLike, weights: ArrayLike | None = None, **run: Unpack[Run]
    ) -> Comparison:
        """Compare one turn with rows of tracked pairs: a particle before the turn, then after.

        A pair's error is |weights (mapped - tracked)|. By default the weights give transverse
        Floquet coordinates in units of the region's radius.
        """
        rows = reals(pairs, "pairs", None, 2 * self.dimension)
        matrix = optional_reals(weights, "weights", None, self.dimension)
        height = 0 if matrix is None else len(matrix)
        rms = ctypes.c_double()
        errors, amplitudes = np.empty((2, len(rows)))
        results = (ctypes.byref(rms), errors, amplitudes)
        call("map_compare", self._pointer, rows, len(rows), matrix, height, *results, run=run)
        return Comparison(rms.value, errors, amplitudes)

    def to_taylor(self, order: int) -> Taylor:
        """Expand the map about its orbit."""
        return Taylor._adopt(make("map_to_taylor", self._pointer, order, run={}))

    @property
    def parts(self) -> list[tuple[Map, int]]:
        """The parts of a chain, each with the number of times that it is applied."""
        return [self._part(index) for index in range(get("map_part_count", self._pointer))]

    def _part(self, index: int) -> tuple[Map, int]:
        whole = self._pointer
        address, repeats = ctypes.c_void_p(), ctypes.c_int64()
        call("map_get_part", whole, index, ctypes.byref(address), ctypes.byref(repeats))
        part = Pointer("map", address.value)
        part.callbacks = whole.callbacks
        return Map._adopt(part), repeats.value

    @property
    def factor_count(self) -> int:
        """The number of nonlinear factors; 0 for a chain, an RF kick or a callback."""
        return int(get("map_factor_count", self._pointer))

    @property
    def factor_frame(self) -> FactorFrame:
        """The affine steps around the factors."""
        entrance, exit_orbit = np.empty((2, self.dimension))
        into, out_of = np.empty((2, self.dimension, self.dimension))
        call("map_get_factor_frame", self._pointer, entrance, into, out_of, exit_orbit)
        return FactorFrame(entrance, into, out_of, exit_orbit)

    def factor_generator(self, factor: int) -> Series:
        """The h of a factor exp(:h:), counted from 0, in the coordinates u of `factor_frame`."""
        return Series._adopt(make("map_factor_generator", self._pointer, factor))

    def factor_image(self, factor: int, point: ArrayLike, *, backward: bool = False) -> Floats:
        """The image of a point u under one factor, or under its inverse."""
        moved = reals(point, "point", self.dimension).copy()
        call("map_factor_apply", self._pointer, factor, direction(backward), moved)
        return moved

    @property
    def paper_coefficients(self) -> Floats:
        """b28..b209 of a map made by the paper's method."""
        b = np.empty(CONSTANTS["PAPER_COEFFICIENTS"])
        call("map_get_paper_coefficients", self._pointer, b)
        return b

    def __copy__(self) -> Map:
        return Map._adopt(self._pointer)

    def __deepcopy__(self, _memo: object) -> Map:
        return self.__copy__()

    def __reduce__(self) -> tuple[object, ...]:
        return Map.from_bytes, (self.to_bytes(),)

    def _describe(self) -> str:
        error = "" if self.error is None else f", one-turn error {self.error:.2g}"
        shape = f"{self.dimension} {self.variables} variables, order {self.order}"
        knobs = f", knobs {' '.join(self.knobs)}" if self.knobs else ""
        return f"{self.method}, {shape}{knobs}{error}"


def load(path: Path) -> Map:
    """Read a .pmap file. The map tracks with the same bits as the one that was saved."""
    return Map._adopt(make("map_load", path))
