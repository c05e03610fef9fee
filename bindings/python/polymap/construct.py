"""The ways to make a polynomial map."""

import ctypes
import operator
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, borrowed, optional_reals, reals
from ._callbacks import callback
from ._calls import Pointer, Run, make
from ._library import CONSTANTS
from ._options import FitMethod, Frame, Method, Radiation, options
from .knobs import Ranges
from .lie import Lie
from .map import Map
from .series import Series
from .source import WithKnobs
from .taylor import Taylor
from .variables import variables_number

TurnFunction = Callable[[Floats], ArrayLike | None]
"""Takes rows of particles through a turn, in place or by returning them. NaN marks a loss."""

KnobFunction = Callable[[Floats, dict[str, float]], ArrayLike | None]
"""As a TurnFunction, at the knobs' values in its second argument."""

ElementsFunction = Callable[[Floats, int, int], ArrayLike | None]
"""As a TurnFunction, for the elements from its second argument to just before its third."""

StageFunction = Callable[[Floats, NDArray[np.int64], int], ArrayLike | None]
"""As a TurnFunction, and is told the particles' indices and the turns that they have completed."""


def _start(earlier: Map | None) -> Pointer | None:
    return None if earlier is None else Map._pointer_of(earlier, "start")


def build(
    source: Taylor | Lie | WithKnobs,
    *,
    order: int | None = None,
    region: ArrayLike | None = None,
    tolerance: float | None = None,
    method: Method = "kicks",
    lenses: int | None = None,
    start: Map | None = None,
    frame: Frame = "auto",
    radiation: Radiation = "remove",
    defect_limit: float | None = None,
    seed: int = 0,
    **run: Unpack[Run],
) -> Map:
    """Refactorise a Taylor map, a Lie map, or what Source.with_knobs() gives.

    Without a region, the result has the source's expansion through `order`, by default the
    source's own and at most 7. With `region` = (x, y, delta), the largest betatron amplitudes and
    energy deviation, it is fitted there to the whole source and its error is measured. `tolerance`
    then asks for the cheapest map with at most that error.

    `method="lenses"` needs a region, and gives the cheapest product of lenses that reaches
    `tolerance`, 1e-4 by default, or else a product of `lenses` of them. It begins from the map
    `start`, if that is given: the lenses of a ring that differs a little.

    `radiation="keep"` puts the damping of a Taylor map in a radiation stage after it.
    """
    settings = options(
        order=order,
        region=region,
        tolerance=tolerance,
        method=method,
        lenses=lenses,
        start=_start(start),
        frame=frame,
        radiation=radiation,
        defect_limit=defect_limit,
        seed=seed,
    )
    if isinstance(source, Taylor):
        return Map._adopt(make("map_from_taylor", source._pointer, settings, run=run))
    if isinstance(source, Lie):
        return Map._adopt(make("map_from_lie", source._pointer, settings, run=run))
    if isinstance(source, WithKnobs):
        file = source.source._pointer
        return Map._adopt(make("map_from_source", file, source.place, settings, run=run))
    raise TypeError(f"source must be a Taylor or a Lie, not {type(source).__name__}")


def fit(
    pairs: ArrayLike,
    *,
    order: int | None = None,
    tolerance: float | None = None,
    method: FitMethod = "kicks",
    lenses: int | None = None,
    start: Map | None = None,
    variables: str = "canonical",
    knobs: Ranges | None = None,
    defect_limit: float | None = None,
    **run: Unpack[Run],
) -> Map:
    """Fit kicks, of order 7 by default, to rows of a particle before one turn and then after it.

    Pairs that are not finite are dropped, and a tenth of the rest is held out to measure the error.
    `method`, `lenses` and `start` are as in build(). Each of `knobs` has one more column, with its
    value for that pair.
    """
    rows = reals(pairs, "pairs", None, None)
    count, width = len(rows), rows.shape[1] - len(knobs or {})
    if width not in range(4, 2 * CONSTANTS["MAX_VARIABLES"] + 1, 4):
        raise ValueError(
            f"pairs must have 4, 8 or 12 columns, or 16, 20 or 24, and one for each knob, not the "
            f"shape {rows.shape}"
        )
    settings = options(
        order=order,
        tolerance=tolerance,
        method=method,
        lenses=lenses,
        start=_start(start),
        variables=variables,
        defect_limit=defect_limit,
        ranges=knobs,
    )
    return Map._adopt(make("map_fit", width // 2, rows, count, settings, run=run))


def _pass_rows(function: Callable[..., ArrayLike | None], rows: Floats, *extra: object) -> None:
    # The function gets a copy, since it, or a traceback, may keep the array after C has freed it.
    copy = rows.copy()
    result = function(copy, *extra)
    rows[:] = reals(copy if result is None else result, "the callback's result", *rows.shape)


def _pass_unnumbered(
    function: Callable[..., ArrayLike | None], rows: Floats, *extra: object
) -> None:
    # A square array would be ambiguous to a function such as Line.apply, so it gets another row.
    padded = np.vstack([rows, rows[:1]]) if rows.shape[0] == rows.shape[1] else rows
    _pass_rows(function, padded, *extra)
    rows[:] = padded[: len(rows)]


def fit_function(
    turn: TurnFunction | KnobFunction,
    region: ArrayLike,
    *,
    dimension: int = 6,
    order: int | None = None,
    tolerance: float | None = None,
    method: FitMethod = "kicks",
    lenses: int | None = None,
    start: Map | None = None,
    variables: str = "canonical",
    orbit_guess: ArrayLike | None = None,
    knobs: Ranges | None = None,
    count: int = 0,
    defect_limit: float | None = None,
    seed: int = 0,
    **run: Unpack[Run],
) -> Map:
    """Fit kicks or lenses to a one-turn function over `region` = (x, y, delta).

    The function is probed for its closed orbit and optics, and then given `count` points in
    batches; 0 picks enough for the order. With `knobs`, it is called as `turn(rows, values)`.
    """
    names = list(knobs or {})

    def take_turn(address: int, size: int) -> None:
        rows = borrowed(address, np.float64, size, dimension + len(names))
        changes = np.flatnonzero(np.diff(rows[:, dimension:], axis=0).any(axis=1))
        for batch in np.split(rows, changes + 1):
            values = dict(zip(names, batch[0, dimension:].tolist(), strict=True))
            _pass_unnumbered(turn, batch[:, :dimension], *([values] if names else []))

    function = callback("turn_fn", take_turn)
    guess = optional_reals(orbit_guess, "orbit_guess", dimension)
    settings = options(
        region=region,
        order=order,
        tolerance=tolerance,
        method=method,
        lenses=lenses,
        start=_start(start),
        variables=variables,
        defect_limit=defect_limit,
        seed=seed,
        ranges=knobs,
    )
    made = make("map_fit_function", dimension, function, None, guess, count, settings, run=run)
    return Map._adopt(made)


def compress(
    track: ElementsFunction,
    elements: int | Sequence[str],
    *,
    delta: float,
    periods: int = 1,
    cavities: Iterable[int] = (),
    variables: str = "canonical",
    orbit_guess: ArrayLike | None = None,
    aperture: ArrayLike | None = None,
    tolerance: float | None = None,
    defect_limit: float | None = None,
    seed: int = 0,
    **run: Unpack[Run],
) -> Map:
    """Compress a ring into sections of lenses, which are checked against its own tracking.

    `track(rows, first, end)` takes rows of six through elements `first` to `end` - 1. `elements` is
    their number, or their names for the messages; `cavities` has the indices of those with RF. A
    turn is `periods` passes through them. The map holds for all stable motion within `delta` of the
    closed orbit's energy, and inside `aperture` = (x, y). `tolerance` is the one-turn error,
    relative to the amplitude, that nine in ten points stay within.
    """
    names = elements if isinstance(elements, Sequence) else ()
    count = len(elements) if isinstance(elements, Sequence) else elements
    indices = [operator.index(cavity) for cavity in cavities]
    if min(indices, default=0) < 0:
        raise ValueError(f"cavities are counted from 0, and one is {min(indices)}")

    def take_stretch(address: int, size: int, first: int, end: int) -> None:
        _pass_unnumbered(track, borrowed(address, np.float64, size, 6), first, end)

    def with_name(found: re.Match[str]) -> str:
        index = int(found[1])
        return f"{found[0]} ({names[index]})" if index < len(names) else found[0]

    settings = options(
        variables=variables,
        aperture=aperture,
        tolerance=tolerance,
        defect_limit=defect_limit,
        seed=seed,
    )
    made = make(
        "map_compress",
        callback("elements_fn", take_stretch),
        None,
        count,
        periods,
        np.array(indices, dtype=np.uintp),
        len(indices),
        delta,
        optional_reals(orbit_guess, "orbit_guess", 6),
        settings,
        run=run,
        reword=lambda text: re.sub(r"\belement (\d+)", with_name, text),
    )
    return Map._adopt(made)


def from_generator(h: Series, variables: str = "canonical") -> Map:
    """The exact map exp(:h:), for a polynomial whose Lie series ends."""
    generator = Series._pointer_of(h, "h")
    return Map._adopt(make("map_from_generator", generator, options(variables=variables)))


def rf_kick(
    amplitude: float,
    wavenumber: float,
    phase: float = 0.0,
    offset: float = 0.0,
    variables: str = "canonical",
) -> Map:
    """Adds `amplitude` sin(`phase` + `wavenumber` t) + `offset` to the energy, exactly."""
    number = variables_number(variables)
    return Map._adopt(make("map_rf_kick", number, amplitude, wavenumber, phase, offset))


def _stage(function: StageFunction, dimension: int) -> object:
    if not callable(function):
        raise TypeError(f"a callback must be callable, not {type(function).__name__}")

    def run_stage(address: int, indices: int, size: int, turn: int) -> None:
        rows = borrowed(address, np.float64, size, dimension)
        _pass_rows(function, rows, borrowed(indices, np.int64, size).copy(), turn)

    return callback("stage_fn", run_stage)


def from_callback(
    forward: StageFunction,
    backward: StageFunction | None = None,
    *,
    dimension: int = 6,
    variables: str = "canonical",
) -> Map:
    """A map that calls `forward(rows, indices, turn)` with the live particles, a few at a time.

    Without `backward` it cannot go backward. It can stand in a chain, but cannot be saved.
    """
    ahead = _stage(forward, dimension)
    back = None if backward is None else _stage(backward, dimension)
    made = make("map_callback", dimension, variables_number(variables), ahead, back, None)
    made.callbacks = (ahead, back)
    return Map._adopt(made)


def chain(parts: Iterable[Map | tuple[Map, int]]) -> Map:
    """The map that applies the parts in sequence. A part (map, n) is applied n times."""
    steps = [part if isinstance(part, tuple) else (part, 1) for part in parts]
    pointers = [Map._pointer_of(part, "each part") for part, _ in steps]
    addresses = (ctypes.c_void_p * len(steps))(*(pointer.address for pointer in pointers))
    repeats = np.array([operator.index(times) for _, times in steps], dtype=np.int64)
    made = make("map_chain", addresses, repeats, len(steps))
    made.callbacks = tuple(pointer.callbacks for pointer in pointers)
    return Map._adopt(made)
