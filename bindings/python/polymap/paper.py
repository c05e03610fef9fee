"""The solver and the 23 factors of Rangarajan's paper, on plain arrays.

Entry i of an array of a- or b-coefficients has the Giorgilli index FIRST_INDEX + i.
"""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, reals
from ._calls import call, make
from ._library import CONSTANTS
from ._options import direction
from .series import Series

FACTORS = CONSTANTS["PAPER_FACTORS"]
FIRST_INDEX = CONSTANTS["PAPER_FIRST_INDEX"]
COEFFICIENTS = CONSTANTS["PAPER_COEFFICIENTS"]


def solve(a: ArrayLike) -> Floats:
    """b28..b209 from a28..a209, with no change of frame."""
    b = np.empty(COEFFICIENTS)
    call("paper_solve", reals(a, "a", COEFFICIENTS), b)
    return b


def generator(b: ArrayLike, factor: int) -> Series:
    """The generator of factor 1 to 23."""
    return Series._adopt(make("paper_generator", reals(b, "b", COEFFICIENTS), factor))


def image(b: ArrayLike, factor: int, point: ArrayLike, *, backward: bool = False) -> Floats:
    """The image of a point under the closed form of factor 1 to 23, or of its inverse."""
    moved = reals(point, "point", 6).copy()
    call("paper_apply", reals(b, "b", COEFFICIENTS), factor, direction(backward), moved)
    return moved
