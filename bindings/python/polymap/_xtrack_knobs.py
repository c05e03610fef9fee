"""The variables of an xtrack line, as the knobs of a fit."""

import math

import xtrack as xt

from ._arrays import reals
from ._calls import warn
from ._xtrack_host import check
from .errors import ArgumentError
from .knobs import Ranges


def _drives_an_element(line: xt.Line, knob: str) -> bool:
    targets = line.vars[knob]._find_dependant_targets()
    return any(target._owner is line.element_refs for target in targets)


def centres_of(line: xt.Line, knobs: Ranges) -> dict[str, float]:
    check(line)
    centres = {}
    for name, bounds in knobs.items():
        if name not in line.vars:
            raise ArgumentError(f"the line has no variable {name!r}")
        if not _drives_an_element(line, name):
            raise ArgumentError(f"no element of the line follows the variable {name!r}")
        low, high = reals(bounds, f"the range of the knob {name}", 2).tolist()
        centres[name] = (low + high) / 2
        if not math.isclose(line[name], centres[name], abs_tol=1e-9 * abs(high - low)):
            warn(
                f"the line has {name} = {line[name]:.9g}, but the map rests at the centre of that "
                f"knob's range, {centres[name]:.9g}, until it is set"
            )
    return centres
