"""How a run sets a map's knobs."""

import ctypes
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import integers, reals
from ._calls import Pointer, call, get


class Ramp(NamedTuple):
    """A knob that goes straight between `values` at rising `turns`, and is level beyond them."""

    turns: ArrayLike
    values: ArrayLike


class Ripple(NamedTuple):
    """Adds `amplitude` sin(2 pi `tune` turn + `phase`) to a knob. The first turn is 0."""

    knob: str
    amplitude: float
    tune: float
    phase: float = 0.0


Ranges = Mapping[str, tuple[float, float]]
"""The lowest and the highest value of each knob, by its name."""

Settings = Mapping[str, ArrayLike | Ramp]
"""For some knobs by name: a value, an array with one for each particle, or a Ramp."""


def centres_and_half_widths(ring: Pointer) -> dict[str, tuple[float, float]]:
    found = {}
    for knob in range(get("map_knob_count", ring)):
        centre, half_width = ctypes.c_double(), ctypes.c_double()
        call("map_get_knob_range", ring, knob, ctypes.byref(centre), ctypes.byref(half_width))
        found[get("map_knob_name", ring, knob)] = (centre.value, half_width.value)
    return found


def knob_number(ring: Pointer, name: str) -> int:
    names = list(centres_and_half_widths(ring))
    if name not in names:
        raise KeyError(f"the map has no knob {name!r}; its knobs are {names}")
    return names.index(name)


def set_knobs(
    options: Pointer, ring: Pointer, knobs: Settings | None, ripples: Iterable[Ripple]
) -> Pointer:
    """Returns the options."""
    for name, setting in (knobs or {}).items():
        knob = knob_number(ring, name)
        if isinstance(setting, Ramp):
            turns = integers(setting.turns, "a ramp's turns", None)
            values = reals(setting.values, "a ramp's values", len(turns))
            call("options_set_ramp", options, knob, turns, values, len(turns))
        else:
            values = reals(np.atleast_1d(setting), f"the knob {name}", None)
            call("options_set_knob", options, knob, values, len(values))
    for name, amplitude, tune, phase in [ripples] if isinstance(ripples, Ripple) else ripples:
        call("options_add_ripple", options, knob_number(ring, name), amplitude, tune, phase)
    return options
