"""The variables and units of the field's codes, which the package names by strings."""

import ctypes
from dataclasses import dataclass

from ._calls import call, get
from ._library import CONSTANTS, choices


@dataclass(frozen=True)
class Variables:
    """What a code's six coordinates are."""

    name: str
    coordinates: tuple[str, ...]
    units: tuple[str, ...]
    energy: int
    """Which coordinate is the energy, 4 or 5. The other of the two is the time."""
    metre: float
    """One metre, in the set's unit of length."""


def variables_number(name: str) -> int:
    number = ctypes.c_int()
    call("variables_find", name, ctypes.byref(number))
    return number.value


def variables_name(number: int) -> str:
    return str(get("variables_name", number))


def _describe(number: int) -> Variables:
    axes = range(CONSTANTS["MAX_DIMENSION"])
    return Variables(
        name=variables_name(number),
        coordinates=tuple(get("variables_coordinate", number, k) for k in axes),
        units=tuple(get("variables_unit", number, k) for k in axes),
        energy=get("variables_energy", number),
        metre=get("variables_metre", number),
    )


VARIABLES = {found.name: found for found in map(_describe, choices("VARIABLES_").values())}
"""Every set of variables, by the name that `variables=` takes."""
