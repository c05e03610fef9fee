"""Turns keywords into the library's options."""

from typing import Literal

from numpy.typing import ArrayLike

from ._arrays import integers, reals
from ._calls import Pointer, call, make
from ._library import CONSTANTS, number_of
from .knobs import Ranges
from .variables import variables_number

Method = Literal["kicks", "lenses", "paper"]
FitMethod = Literal["kicks", "lenses"]
Frame = Literal["auto", "none"]
Radiation = Literal["remove", "keep"]


def direction(backward: bool) -> int:
    return CONSTANTS["BACKWARD" if backward else "FORWARD"]


def options(
    *,
    method: Method | None = None,
    order: int | None = None,
    frame: Frame | None = None,
    region: ArrayLike | None = None,
    tolerance: float | None = None,
    defect_limit: float | None = None,
    variables: str | None = None,
    seed: int | None = None,
    backward: bool = False,
    aperture: ArrayLike | None = None,
    first_turn: int | None = None,
    lenses: int | None = None,
    start: Pointer | None = None,
    radiation: Radiation | None = None,
    numbers: ArrayLike | None = None,
    ranges: Ranges | None = None,
) -> Pointer:
    """None leaves an option at the library's default."""
    made = make("options_create")
    call("options_set_direction", made, direction(backward))
    if method is not None:
        call("options_set_method", made, number_of("METHOD_", method))
    if order is not None:
        call("options_set_order", made, order)
    if frame is not None:
        call("options_set_frame", made, number_of("FRAME_", frame))
    if region is not None:
        x, y, delta = reals(region, "region (x, y, delta)", 3)
        call("options_set_region", made, x, y, delta)
    if tolerance is not None:
        call("options_set_tolerance", made, tolerance)
    if defect_limit is not None:
        call("options_set_defect_limit", made, defect_limit)
    if variables is not None:
        call("options_set_variables", made, variables_number(variables))
    if seed is not None:
        call("options_set_seed", made, seed)
    if aperture is not None:
        x, y = reals(aperture, "aperture (x, y)", 2)
        call("options_set_aperture", made, x, y)
    if first_turn is not None:
        call("options_set_first_turn", made, first_turn)
    if lenses is not None:
        call("options_set_lenses", made, lenses)
    if start is not None:
        call("options_set_start", made, start)
        made.callbacks = (start,)
    if radiation is not None:
        if radiation not in ("remove", "keep"):
            raise ValueError(f"radiation must be 'remove' or 'keep', not {radiation!r}")
        call("options_set_radiation", made, radiation == "keep")
    if numbers is not None:
        given = integers(numbers, "numbers", None)
        call("options_set_particle_numbers", made, given, len(given))
    for name, bounds in (ranges or {}).items():
        low, high = reals(bounds, f"the range of the knob {name}", 2)
        call("options_add_knob", made, name, low, high)
    return made
