"""A map as an element of a pyAT lattice. Its pass method is in C, and calls the library."""

from __future__ import annotations

import base64
import copy
import functools
import os
import sysconfig
import tempfile
import warnings
from pathlib import Path
from typing import Any, ClassVar, NoReturn

import at
import numpy as np
from at.load.utils import _CLASS_MAP
from at.tracking.atpass import elempass, thread_rng

from ._element import check_map
from .construct import chain
from .errors import UnsupportedError
from .map import Map

__all__ = ["PolymapElement", "lattice_of"]

_PASS = "PolymapPass"
_NOT_APPLIED = ("T1", "T2", "R1", "R2", "RApertures", "EApertures")


@functools.cache
def _loaded_pass_method() -> str:
    """Have pyAT load our pass method, and return the name by which this process then knows it.

    pyAT looks only in its own folder, for a file with this interpreter's suffix. So the name is a
    path from there to a link with that suffix. pyAT looks once, and the link can then go.
    """
    with tempfile.TemporaryDirectory(prefix="polymap") as folder:
        link = Path(folder).resolve() / _PASS
        suffix = sysconfig.get_config_var("EXT_SUFFIX")
        link.with_name(_PASS + suffix).symlink_to(Path(__file__).with_name(f"{_PASS}.so"))
        name = os.path.relpath(link, Path(at.integrators.__file__).resolve().parent)
        identity = chain([])
        loader = at.Element("loader", PassMethod=name, _address=identity._pointer.address)
        elempass(loader, np.zeros(6))
    return name


def _pass_method(name: str) -> str:
    return _loaded_pass_method() if name.endswith(_PASS) else str(name)


class PolymapElement(at.Element):  # type: ignore[misc]
    """A map in pyAT's variables, which stands for `length` metres of a lattice.

    The map may also be given as the text of the attribute Pmap, which is its file in base 64.
    Its noise follows pyAT's own seed.
    """

    _BUILD_ATTRIBUTES: ClassVar[list[str]] = ["FamName", "Pmap", "Length"]
    _conversions: ClassVar[dict[str, Any]] = {**at.Element._conversions, "PassMethod": _pass_method}

    def __init__(self, family_name: str, map: Map | str, length: float = 0.0, **attributes: Any):
        if isinstance(map, str):
            map = Map.from_bytes(base64.b64decode(map))
        check_map(map, "pyat")
        # A handle of its own, since pyAT goes on using the map after the user has closed theirs.
        self.__dict__.update(Pmap=base64.b64encode(map.to_bytes()).decode(), _map=copy.copy(map))
        super().__init__(family_name, **{"Length": length, "PassMethod": _PASS, **attributes})

    @property
    def map(self) -> Map:
        """The element's map. To change it, make another element."""
        own: Map = self._map
        return copy.copy(own)

    @property
    def _address(self) -> int | None:
        own: Map = self._map
        return own._pointer.address

    @property
    def _next_seed(self) -> int:
        """From pyAT's generator, so that no two passes or processes draw the same noise."""
        return int(thread_rng() * 2**31) << 32 | int(thread_rng() * 2**32)

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("Pmap", "_map", "map"):
            raise AttributeError("the map of a PolymapElement is fixed; make another element")
        if name in _NOT_APPLIED:
            raise AttributeError(f"a PolymapElement has no {name}; put it on an element beside")
        super().__setattr__(name, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.PassMethod = state["PassMethod"]  # Each process has its own name for it.

    def __str__(self) -> str:
        return f"PolymapElement {self.FamName} of {self.Length} m: {self._map!r}"

    def to_dict(self) -> dict[str, Any]:
        fields = {name: value for name, value in vars(self).items() if name != "_map"}
        for name in ("PassMethod", "_enable_passmethod"):
            if fields[name].endswith(_PASS):
                fields[name] = _PASS
        return fields

    def _get_longt_motion(self) -> bool:
        return self.PassMethod.endswith(_PASS) and not self._map.keeps_energy

    def swap_faces(self, copy: bool = False) -> NoReturn:
        raise UnsupportedError("a map cannot be mirrored; map the reversed lattice")


class PolymapCavity(at.RFCavity):  # type: ignore[misc]
    """Tells pyAT the frequency of an RF that is inside a map. It does nothing to particles."""

    default_pass: ClassVar[dict[bool, str]] = {False: "IdentityPass", True: "IdentityPass"}

    def __init__(self, *arguments: Any, **attributes: Any) -> None:
        super().__init__(*arguments, **{**attributes, "PassMethod": "IdentityPass"})

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("Frequency", "Voltage", "TimeLag", "PassMethod") and (
            vars(self).get(name, value) != value
        ):
            raise UnsupportedError(
                f"the RF is inside the map, so its {name} cannot change; map the lattice without "
                "its cavities, and put them beside the element"
            )
        super().__setattr__(name, value)

    def _get_longt_motion(self) -> bool:
        return False


def _passes_of(map: Map, lattice: at.Lattice) -> int:
    """One or the periodicity: whichever takes a small transverse offset where the map does."""
    if lattice.periodicity == 1:
        return 1
    offset = np.array([1e-7, 0, 1e-7, 0, 0, 0])
    pair = np.asfortranarray(np.column_stack([map.orbit + offset, map.orbit]))
    ends = lattice.track(pair, lattice.periodicity)[0][:4, :, 0]
    misses = np.abs(ends[:, 0] - ends[:, 1] - (map.jacobian(map.orbit) @ offset)[:4, None]).sum(0)
    return 1 if misses[0] < misses[-1] else int(lattice.periodicity)


def lattice_of(map: Map, lattice: at.Lattice) -> at.Lattice:
    """A lattice with the map as its element, in place of `lattice`.

    The map may be of the whole ring, as compress() gives it, or of one period, as from_lattice()
    does. If it holds the RF, a marker with the cavities' frequency follows it, which pyAT's
    find_orbit6() needs.
    """
    passes = _passes_of(check_map(map, "pyat"), lattice)
    element = PolymapElement(lattice.name or "map", map, passes * lattice.cell_length)
    elements = [element]
    if element.longt_motion and (cavities := lattice.get_elements(at.RFCavity)):
        main = min(cavities, key=lambda cavity: cavity.Frequency)
        voltage = sum(cavity.Voltage for cavity in cavities if cavity.Frequency == main.Frequency)
        settings = (passes * voltage, main.Frequency, passes * main.HarmNumber, lattice.energy)
        elements.append(PolymapCavity(main.FamName, 0.0, *settings, TimeLag=map.orbit[5]))
    made = at.Lattice(
        elements,
        name=lattice.name,
        energy=lattice.energy,
        particle=lattice.particle,
        periodicity=lattice.periodicity // passes,
        beam_current=lattice.beam_current,
    )
    if len(elements) > 1:
        made.set_fillpattern(lattice.fillpattern)
    return made


# So that at.load_lattice() knows the classes, and does not miss the pass method in its own folder.
_CLASS_MAP.update(polymapelement=PolymapElement, polymapcavity=PolymapCavity)
warnings.filterwarnings("ignore", f"(?s).*PassMethod {_PASS} is missing", at.AtWarning)
