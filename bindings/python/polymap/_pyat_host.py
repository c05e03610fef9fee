"""A pyAT lattice as a Host."""

import sys
from collections.abc import Iterator, Mapping
from typing import Any

import at
import numpy as np
from at.tracking.atpass import atpass
from numpy.typing import ArrayLike

from ._arrays import Floats
from ._host import SAME_SETTING, SPEED_OF_LIGHT, Host
from ._turns import is_schedule
from .errors import NotSymplecticError

_APERTURES = ("RApertures", "EApertures")
_PLACEMENTS = {"T1", "T2", "R1", "R2"}


def radiates(element: at.Element) -> bool:
    return "Rad" in element.PassMethod or "Quant" in element.PassMethod


def check(lattice: at.Lattice) -> None:
    if not isinstance(lattice, at.Lattice):
        raise TypeError(f"lattice must be an at.Lattice, not {type(lattice).__name__}")
    if len(lattice) == 0:
        raise ValueError("the lattice has no elements")


def _refuse_radiation(lattice: at.Lattice) -> None:
    for element in lattice:
        if radiates(element):
            raise NotSymplecticError(
                f"the element {element.FamName} radiates ({element.PassMethod}), which no "
                "symplectic map does; use compress(radiation=True), or call lattice.disable_6d(), "
                "and for RF alone then lattice.enable_6d(at.RFCavity)"
            )


def has_aperture(element: at.Element) -> bool:
    return "Aperture" in element.PassMethod or any(hasattr(element, name) for name in _APERTURES)


class LatticeHost(Host):
    variables = "pyat"
    hybrid = "compress_lattice"

    def __init__(self, lattice: at.Lattice, *, apertures: bool, may_radiate: bool = False) -> None:
        check(lattice)
        if not may_radiate:
            _refuse_radiation(lattice)
        self._elements = [element.deepcopy() for element in lattice]
        self._beam = {"energy": float(lattice.energy), "particle": lattice.particle}
        self.names = [element.FamName for element in lattice]
        self.length = float(sum(element.Length for element in lattice))
        self._leave_out_bunch_effects()
        limited = [k for k, element in enumerate(lattice) if has_aperture(element)]
        self.mention("the map leaves out the apertures", limited)
        for k in [] if apertures else limited:
            self._open(self._elements[k])
        self.cavities = {
            k: SPEED_OF_LIGHT / abs(element.Frequency)
            for k, element in enumerate(self._elements)
            if element.PassMethod in ("RFCavityPass", "CavityPass")
            and element.Voltage * element.Frequency != 0
        }
        lags = (getattr(self._elements[k], "TimeLag", 0.0) for k in self.cavities)
        self.bucket = float(next(lags, 0.0))
        self._idle_references = sys.getrefcount(self._elements[0])

    def _leave_out_bunch_effects(self) -> None:
        collective, monitors = [], []
        for k, element in enumerate(self._elements):
            if element.is_collective:
                collective.append(k)
                element.set_longt_motion(False, "auto")
                if isinstance(element, at.RFCavity):
                    element.PassMethod = "RFCavityPass"
            elif isinstance(element, at.BeamMoments | at.SliceMoments):
                monitors.append(k)
                element.PassMethod = "IdentityPass"
        self.mention("the map leaves out the collective effects", collective)
        self.mention("the map records nothing in the monitors", monitors)

    @staticmethod
    def _open(element: at.Element) -> None:
        for name in _APERTURES:
            if hasattr(element, name):
                delattr(element, name)
        if "Aperture" in element.PassMethod:
            element.PassMethod = "IdentityPass"

    def track(self, rows: Floats, first: int, end: int, turn: int = 0) -> None:
        if first == end or len(rows) == 0:
            return
        # Reading the elements costs pyAT more than tracking a few particles. It keeps the last
        # lattice that anyone tracked, and that is ours while it holds a reference to our copy.
        kept = sys.getrefcount(self._elements[0]) > self._idle_references
        stretch = {"start_elem": first, "end_elem": end, "turn": turn}
        atpass(self._elements, rows.T, 1, reuse=kept, **stretch, **self._beam)
        rows[~np.isfinite(rows).all(axis=1)] = np.nan

    def sweep(self, row: Floats, element: int, first_turn: int, turns: int) -> Floats:
        # A null matrix puts the particle back before each pass, and fills up the ring's length.
        swept = self._elements[element].deepcopy()
        restart = at.M66("restart", np.zeros((6, 6)), T2=row, Length=self.length - swept.Length)
        end = np.array([2], dtype=np.uint32)
        exits = atpass([restart, swept], row.copy(), turns, end, turn=first_turn, **self._beam)
        return np.asarray(exits)[:, 0, 0, :].T

    def schedules(self) -> Iterator[tuple[int, Mapping[str, ArrayLike]]]:
        for index, element in enumerate(self._elements):
            if fields := {name: value for name, value in element.items() if is_schedule(name)}:
                yield index, fields

    def is_idle(self, element: int) -> bool:
        found = self._elements[element]
        return found.PassMethod == "IdentityPass" and not _PLACEMENTS & vars(found).keys()

    def are_alike(self, one: int, other: int) -> bool:
        a, b = (dict(self._elements[k].items(), FamName="", Index=0) for k in (one, other))
        return a.keys() == b.keys() and all(_alike(a[name], b[name]) for name in a)


def _alike(one: Any, other: Any) -> bool:
    a, b = np.asarray(one), np.asarray(other)
    if a.shape == b.shape and a.dtype.kind == b.dtype.kind == "f":
        return np.allclose(a, b, rtol=SAME_SETTING, atol=0)
    return np.array_equal(a, b)
