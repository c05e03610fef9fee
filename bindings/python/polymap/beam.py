"""Beams in a map's variables, from and to the files of openPMD beam-physics and of elegant."""

from __future__ import annotations

import math
import os
import pathlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _beam_files as files
from ._arrays import Floats, Turns, reals
from ._calls import Path, Run, call, make, warn
from ._host import SPEED_OF_LIGHT
from .errors import AmbiguousError, ArgumentError, Error, FormatError, UnsupportedError
from .map import Map
from .variables import VARIABLES

_HDF5 = b"\x89HDF\r\n\x1a\n"
_SDDS = (b"SDDS", b"\x1f\x8b", b"\xfd7zXZ", b"BZh")
_PATH_LENGTHS = ("ptc-path", "tracy", "pyat", "elegant")


class _Conversion:
    """Between a code's variables and momenta in eV with a delay in seconds."""

    def __init__(self, variables: str, p0c: float, mass: float) -> None:
        if variables not in VARIABLES:
            raise ArgumentError(f"variables must be one of {[*VARIABLES]}, not {variables!r}")
        if variables == "canonical":
            raise AmbiguousError("canonical variables can be any code's; name one, such as 'madx'")
        for name, value in (("p0c", p0c), ("mass", mass)):
            if not 0 < value < math.inf:
                raise ArgumentError(f"{name} must be positive, in eV, and not {value}")
        self.variables, self.p0c, self.mass = variables, p0c, mass
        self.energy = math.hypot(p0c, mass)
        self.scale = VARIABLES[variables].metre
        self.order = [0, 1, 2, 3, 4, 5] if VARIABLES[variables].energy == 5 else [0, 1, 2, 3, 5, 4]
        beta0, kinetic = p0c / self.energy, p0c**2 / (self.energy + mass)
        # The energy variable's unit in eV; the others have a deviation of momentum.
        units = {"madx": p0c, "ptc": p0c, "marylie": -p0c, "xtrack": beta0 * p0c, "cosy": kinetic}
        self.unit = units.get(variables)

    def _metres_a_second(self, momentum: Floats) -> Floats | float:
        if self.unit is None:
            ahead = -SPEED_OF_LIGHT * momentum / np.hypot(momentum, self.mass)
            return -ahead if self.variables in _PATH_LENGTHS else ahead
        # The time is the conjugate of the energy.
        return SPEED_OF_LIGHT * self.unit / self.p0c * (1 if self.order[4] == 5 else -1)

    def rows(self, position: Floats, momentum: Floats, delay: Floats) -> Floats:
        total = np.linalg.norm(momentum, axis=1)
        excess = total - self.p0c
        if self.unit is not None:
            excess *= (total + self.p0c) / (np.hypot(total, self.mass) + self.energy)
        px, py = momentum[:, :2].T / (momentum[:, 2] if self.variables == "elegant" else self.p0c)
        longitudinal = (delay * self._metres_a_second(total), excess / (self.unit or self.p0c))
        rows = np.column_stack([position[:, 0], px, position[:, 1], py, *longitudinal])
        return np.ascontiguousarray(rows[:, self.order] * self.scale)

    def physical(self, rows: Floats) -> tuple[Floats, Floats, Floats]:
        x, px, y, py, time, energy = rows[:, self.order].T / self.scale
        if self.unit is None:
            total = self.p0c * (1 + energy)
        else:
            gain = self.unit * energy
            total = np.sqrt(self.p0c**2 + gain * (2 * self.energy + gain))
        unit = total / np.sqrt(1 + px**2 + py**2) if self.variables == "elegant" else self.p0c
        px, py = px * unit, py * unit
        momentum = np.column_stack([px, py, np.sqrt(total**2 - px**2 - py**2)])
        position = np.column_stack([x, y, np.zeros(len(x))])
        return position, momentum, time / self._metres_a_second(total)


@contextmanager
def _libraries() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        error.add_note("pip install openpmd-beamphysics for openPMD files, or pysdds for SDDS")
        raise


def _read(path: str, index: int | None, species: str | None, mass: float | None) -> files.Bunch:
    with pathlib.Path(path).open("rb") as stream, _libraries():
        start = stream.read(len(_HDF5))
        try:
            if start == _HDF5:
                return files.read_openpmd(stream, index, species, mass)
            if start.startswith(_SDDS):
                return files.read_sdds(path, index, species, mass)
        except Error as error:
            raise type(error)(f"{path}: {error}") from None
        except (ImportError, MemoryError, Warning):
            raise
        except Exception as error:  # The libraries raise every kind for a damaged file.
            raise FormatError(f"{path}: it is damaged or cut short ({error!r:.200})") from error
    raise FormatError(f"{path}: it is neither HDF5 nor SDDS")


def _bring_to_one_plane(bunch: files.Bunch) -> None:
    z = bunch.position[:, 2]
    if len(np.unique(z[bunch.alive])) > 1:
        plane = z[bunch.alive].mean()
        warn(f"the particles differ in z, so they are drifted to their mean, z = {plane:.9g} m")
        step = np.where(bunch.alive, (plane - z) / bunch.momentum[:, 2], 0)
        energy = np.hypot(np.linalg.norm(bunch.momentum, axis=1), bunch.mass)
        bunch.position = bunch.position + step[:, np.newaxis] * bunch.momentum
        bunch.delay = bunch.delay + step * energy / SPEED_OF_LIGHT


def _mention_distant_time(delay: Floats) -> None:
    spreads, nearby = 10, 1e-12
    if len(delay) and abs(delay.mean()) > spreads * delay.std() + nearby:
        warn(
            f"the file has no reference time, so 0 is taken, but the particles arrive at "
            f"{delay.mean():.9g} s; give time if the reference particle does too"
        )


class Beam:
    """Particles of one species, as `rows` of shape (n, 6) in a code's `variables`.

    `p0c` is the reference momentum and `mass` the species' mass, in eV; `time` is the reference
    particle's time of arrival, in seconds. `alive`, `ids` and `weights` have an entry for each row.
    A weight is the charge that a row stands for, in coulombs and without its sign.
    """

    def __init__(
        self,
        rows: ArrayLike,
        variables: str,
        *,
        p0c: float,
        species: str,
        mass: float | None = None,
        time: float = 0.0,
        alive: ArrayLike = True,
        ids: ArrayLike | None = None,
        weights: ArrayLike | None = None,
    ) -> None:
        self.rows = reals(rows, "rows", None, 6).copy()
        count = len(self.rows)
        self.variables, self.species = variables, species
        self.p0c, self.time = float(p0c), float(time)
        self.mass = files.mass_of(species) if mass is None else float(mass)
        _Conversion(variables, self.p0c, self.mass)
        finite = np.isfinite(self.rows).all(axis=1)
        self.alive = np.broadcast_to(np.asarray(alive, dtype=bool), count) & finite
        numbers = np.arange(1, count + 1) if ids is None else ids
        self.ids = np.broadcast_to(numbers, count).astype(np.int64)
        # openPMD's statistics divide by the sum of the weights, so the default is not 0.
        elementary_charge = 1.602176634e-19
        charges = elementary_charge if weights is None else weights
        self.weights = np.broadcast_to(charges, count).astype(np.float64)

    @classmethod
    def read(
        cls,
        path: Path,
        variables: str,
        *,
        p0c: float | None = None,
        time: float | None = None,
        species: str | None = None,
        mass: float | None = None,
        index: int | None = None,
    ) -> Beam:
        """Read an openPMD or SDDS file into `variables`, such as a map's.

        `p0c`, `time`, `species` and `mass` are the file's unless they are given. `index` picks one
        of several pages of SDDS, or of several iterations or species of openPMD; -1 is the last.
        """
        name = os.fsdecode(path)
        bunch = _read(name, index, species, mass)
        if p0c is None and (p0c := bunch.p0c) in (None, 0):
            raise AmbiguousError(f"{name}: it has no reference momentum; give the map's p0c, in eV")
        assert p0c is not None
        conversion = _Conversion(variables, p0c, bunch.mass)
        finite = np.isfinite(np.column_stack([bunch.position, bunch.momentum, bunch.delay]))
        bunch.alive &= finite.all(axis=1)
        if backward := np.sum(bunch.momentum[bunch.alive, 2] <= 0):
            raise UnsupportedError(f"{name}: {backward} live particles do not move forward")
        if lost := np.sum(~bunch.alive):
            warn(f"{lost} of the particles are lost; see the beam's attribute alive")
        with np.errstate(all="ignore"):
            _bring_to_one_plane(bunch)
            if time is None and bunch.time is None:
                _mention_distant_time(bunch.delay[bunch.alive])
            time = (bunch.time or 0.0) if time is None else time
            delay = bunch.delay + ((bunch.time or 0.0) - time)
            rows = conversion.rows(bunch.position, bunch.momentum, delay)
        weights = bunch.weights if bunch.weights is not None and bunch.weights.any() else None
        return cls(
            rows,
            variables,
            p0c=p0c,
            species=bunch.species,
            mass=bunch.mass,
            time=time,
            alive=bunch.alive,
            ids=bunch.ids,
            weights=weights,
        )

    def write(self, path: Path, format: Literal["openpmd", "sdds"] | None = None) -> None:
        """Replace a file atomically. The names *.h5, *.hdf5 and *.sdds need no format."""
        by_suffix = {".h5": "openpmd", ".hdf5": "openpmd", ".sdds": "sdds"}
        encoders = {"openpmd": files.openpmd_bytes, "sdds": files.sdds_bytes}
        chosen = format or by_suffix.get(pathlib.Path(path).suffix.lower())
        if chosen not in encoders:
            raise ArgumentError(f"{path}: give format='openpmd' or format='sdds'")
        if len(self.rows) == 0:
            raise ArgumentError("the beam has no particles")
        with np.errstate(all="ignore"):
            physical = _Conversion(self.variables, self.p0c, self.mass).physical(self.rows)
        alive = self.alive & np.isfinite(np.column_stack(physical)).all(axis=1)
        bunch = files.Bunch(
            *physical, self.time, self.p0c, self.species, self.mass, alive, self.ids, self.weights
        )
        with _libraries():
            content = encoders[chosen](bunch)
        output = make("output_open", path)
        call("output_write", output, content, len(content))
        call("output_commit", output)

    def track(
        self, map: Map, turns: int = 1, *, aperture: ArrayLike | None = None, **run: Unpack[Run]
    ) -> Turns:
        """Track the live particles, mark those that are lost, and return each one's turns."""
        Map._pointer_of(map, "map")
        energy_last = VARIABLES[self.variables].energy == 5
        fits = map.variables == self.variables or (map.variables == "canonical" and energy_last)
        if map.dimension != 6 or not fits:
            raise ArgumentError(f"the map must be in six {self.variables} variables: {map!r}")
        if self.variables in _PATH_LENGTHS and self.p0c < 1e3 * self.mass:
            warn(
                f"{self.variables} variables have a path length for the time, so the delay that a "
                "particle's own speed gives it is left out"
            )
        # A copy, so that a Ctrl-C leaves the beam as it was.
        live = self.rows[self.alive]
        counts = map.track(live, turns, aperture=aperture, layout="rows", **run)
        completed = np.zeros(len(self.rows), dtype=np.int64)
        self.rows[self.alive], completed[self.alive] = live, counts
        self.alive &= completed == turns
        return completed

    def __repr__(self) -> str:
        count = f"{np.sum(self.alive)} of {len(self.rows)} alive"
        return f"<Beam: {self.species}, {count}, {self.variables} variables, p0c {self.p0c:.9g} eV>"
