"""A map as one of xtrack's own elements, which is compiled into its kernel on every context.

The element's code is an interpreter and its map is data, so one compilation serves any number.
"""

from __future__ import annotations

import base64
import tempfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import xobjects as xo
import xtrack as xt
from numpy.typing import NDArray

from ._element import check_map
from .construct import chain
from .errors import UnsupportedError
from .map import Map

__all__ = ["NO_INVERSE", "OTHER_PARTICLE", "PolymapElement"]

OTHER_PARTICLE = -7001
"""The state of a particle whose momentum, mass or charge is not the one that the map is for."""
NO_INVERSE = -7002
"""The state of a particle that was forced backward through a map that has no inverse."""

_QUANTUM = 2
_SETTINGS = ("length", "p0c", "mass0", "q0", "slip")


def _kernel_source() -> str:
    with tempfile.TemporaryDirectory() as folder:
        exported = Path(folder) / "identity.h"
        chain([]).export(exported, "polymap")
        interpreter = exported.read_text(encoding="ascii")
    states = f"enum {{ POLYMAP_{OTHER_PARTICLE = }, POLYMAP_{NO_INVERSE = } }};\n"
    own = Path(__file__).with_suffix(".h").read_text(encoding="ascii")
    return own.replace("/* EXPORTED FILE */", interpreter + states)


_SOURCE = _kernel_source()
_LAYOUT = zlib.crc32(_SOURCE.encode())


def _without_rf(map: Map) -> Map:
    """The same map if it has no RF kick as a part."""
    if map.method == "rf":
        return chain([])
    parts = map.parts
    left = [(_without_rf(part), repeats) for part, repeats in parts]
    if all(new is old for (new, _), (old, _) in zip(left, parts, strict=True)):
        return map
    return chain(left)


def _table_of(map: Map, backward: bool) -> bytes:
    try:
        return map.export_table(backward=backward).tobytes()
    except UnsupportedError:
        if backward:
            return b""
        raise


def _tables_of(map: Map) -> tuple[list[int], NDArray[np.uint64]]:
    """Where each table starts, or -1, and then all of them.

    They are forward and backward for each radiation flag, and last for a twiss without RF.
    """
    mean = map.without("noise") if "noise" in map.effects else map
    plain = mean.without("damping") if "damping" in mean.effects else mean
    variants = (plain, mean, map, _without_rf(plain))
    tables = [_table_of(variant, backward) for variant in variants for backward in (False, True)]
    words = b""
    starts = {b"": -1}
    for table in tables:
        if table not in starts:
            starts[table] = len(words) // 8
            words += table
    return [starts[table] for table in tables], np.frombuffer(words, dtype=np.uint64).copy()


class PolymapElement(xt.BeamElement):  # type: ignore[misc]
    """A map in xtrack's variables, which stands for `length` metres of a line.

    `p0c`, `mass0` and `q0` are those of the reference particle that the map is for, or 0 for any.
    Another particle, or another species, is lost with the state OTHER_PARTICLE. One that the map
    loses gets the state 0, and keeps the coordinates with which it entered. `slip` is how far an
    RF that is off its harmonic moves in zeta on each turn.

    Line.configure_radiation() sets `radiation_flag`: 0 leaves out the map's damping and noise, and
    1 its noise. By default the element has all that the map has. Noise follows the particles' own
    random seeds.
    """

    _xofields: ClassVar[dict[str, Any]] = {
        "_layout": xo.Int64,
        **dict.fromkeys(_SETTINGS, xo.Float64),
        "radiation_flag": xo.Int64,
        "_starts": xo.Int64[8],
        "_words": xo.UInt64[:],
        "_file": xo.UInt8[:],
    }
    _extra_c_sources: ClassVar[list[str]] = [_SOURCE]
    _depends_on: ClassVar[list[Any]] = [xt.RandomUniform]
    isthick = True
    allow_rot_and_shift = False
    allow_kernel_compilation = True

    def __init__(
        self,
        map: Map | None = None,
        length: float = 0.0,
        p0c: float = 0.0,
        mass0: float = 0.0,
        q0: float = 0.0,
        slip: float = 0.0,
        radiation_flag: int | None = None,
        **placement: Any,
    ) -> None:
        if placement.get("_xobject") is not None:
            super().__init__(**placement)
            return
        map = check_map(map, "xtrack", "canonical")
        settings = dict(zip(_SETTINGS, (length, p0c, mass0, q0, slip), strict=True))
        for name, value in settings.items():
            if not np.isfinite(value):
                raise ValueError(f"{name} must be finite, not {value}")
        if radiation_flag is None:
            radiation_flag = _QUANTUM if "noise" in map.effects else int("damping" in map.effects)
        settings["radiation_flag"] = radiation_flag
        starts, words = _tables_of(map)
        file = np.frombuffer(map.to_bytes(), dtype=np.uint8).copy()
        super().__init__(
            _layout=_LAYOUT, _starts=starts, _words=words, _file=file, **settings, **placement
        )

    def _file_bytes(self) -> bytes:
        return bytes(self._xobject._file.to_nparray())

    @property
    def map(self) -> Map:
        """The element's map. To change it, make another element."""
        return Map.from_bytes(self._file_bytes())

    @property
    def has_backtrack(self) -> bool:
        return bool(self._xobject._starts[2 * min(max(self.radiation_flag, 0), _QUANTUM) + 1] >= 0)

    @property
    def needs_rng(self) -> bool:
        return bool(self.radiation_flag >= _QUANTUM)

    def to_dict(self, **_options: object) -> dict[str, Any]:
        """For Line.to_json(). It holds the map's .pmap file, which any later release reads."""
        fields = {name: float(getattr(self, name)) for name in _SETTINGS}
        fields["radiation_flag"] = int(self.radiation_flag)
        for name in ("name_associated_aperture", "prototype", "extra"):
            if value := getattr(self, name, None):
                fields[name] = value
        encoded = base64.b64encode(self._file_bytes()).decode()
        return {"__class__": type(self).__name__, "map": encoded, **fields}

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any], **placement: Any) -> PolymapElement:
        """The inverse of to_dict()."""
        settings = {name: fields[name] for name in (*_SETTINGS, "radiation_flag") if name in fields}
        element = cls(Map.from_bytes(base64.b64decode(fields["map"])), **settings, **placement)
        for name in fields.keys() & {"name_associated_aperture", "prototype", "extra"}:
            setattr(element, name, fields[name])
        return element

    def __setstate__(self, state: object) -> None:
        super().__setstate__(state)
        if self._layout != _LAYOUT:
            raise ValueError("another release pickled this PolymapElement; use to_json() instead")


# So that xtrack.load() knows the class, as it does those of xfields and xcoll.
xt.line.element_classes += (PolymapElement,)
