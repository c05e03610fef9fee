"""Apertures, where particles are lost, the momentum aperture, and a beam's moments."""

import math
from typing import Literal, NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Layout, Strided, Turns, as_rows, check_in_place, integers, reals
from ._calls import Run, call, get, make
from ._library import CONSTANTS, number_of
from ._options import options
from ._table import Panel, Table
from .map import Map
from .study import dynamic_aperture
from .variables import VARIABLES, variables_number

_NEAR_THE_ORBIT = (1e-15, 1e-15)


class Moments(NamedTuple):
    """A beam's moments. The emittances, in metres, are those of the map's Floquet planes."""

    survivors: int
    centroid: Floats
    emittances: Floats
    covariance: Floats


def aperture_stage(
    x: float,
    y: float = math.inf,
    *,
    shape: Literal["rectangle", "ellipse"] = "rectangle",
    centre: ArrayLike = (0.0, 0.0),
    dimension: int = 6,
    variables: str = "canonical",
) -> Map:
    """A stage for a chain, which loses the particles beyond the half-widths `x` and `y`."""
    across, up = reals(centre, "centre (x, y)", 2)
    kind, number = number_of("SHAPE_", shape), variables_number(variables)
    return Map._adopt(make("map_aperture_stage", dimension, number, kind, x, y, across, up))


def stages(map: Map) -> list[Map]:
    """The maps that a turn goes through, with its repeats and inner chains written out."""
    whole = Map._pointer_of(map, "map")
    found = [make("map_get_stage", whole, i) for i in range(get("map_stage_count", whole))]
    for stage in found:
        stage.callbacks = whole.callbacks
    return [Map._adopt(stage) for stage in found]


def _strided(map: Map, particles: ArrayLike, layout: Layout | None) -> Strided:
    given = reals(particles, "particles", *np.shape(particles))
    return Strided.of_rows(as_rows(given, map.dimension, layout))


def find_losses(
    map: Map,
    particles: ArrayLike,
    completed: ArrayLike,
    turns: int,
    *,
    seed: int | None = None,
    numbers: ArrayLike | None = None,
    backward: bool = False,
    aperture: ArrayLike | None = None,
    layout: Layout | None = None,
    **run: Unpack[Run],
) -> Turns:
    """The stage in which each particle was lost, after Map.track() with the same keywords.

    A survivor of `turns` has -1. The count of stages stands for `aperture`, between turns.
    """
    ring = Map._pointer_of(map, "map")
    if seed is None and "noise" in map.effects:
        raise ValueError("the map has noise, so give the same seed to track() and to find_losses()")
    strided = _strided(map, particles, layout)
    counts = integers(completed, "completed", strided.size)
    found = np.empty(strided.size, dtype=np.int64)
    settings = options(seed=seed, numbers=numbers, backward=backward, aperture=aperture)
    call("map_find_losses", ring, settings, *strided, turns, counts, found, run=run)
    return found


def beam_moments(
    map: Map,
    particles: ArrayLike,
    completed: ArrayLike | None = None,
    turn: int = 0,
    *,
    layout: Layout | None = None,
) -> Moments:
    """The moments of the finite particles, or of those that have `completed` `turn` turns."""
    ring = Map._pointer_of(map, "map")
    strided = _strided(map, particles, layout)
    counts = None if completed is None else integers(completed, "completed", strided.size)
    moments = np.zeros(CONSTANTS["MOMENTS"])
    call("beam_moments", ring, *strided, turn, counts, moments)
    starts = [CONSTANTS[f"MOMENT_{name}"] for name in ("CENTROID", "EMITTANCES", "COVARIANCE")]
    count, centroid, emittances, covariance = np.split(moments, starts)
    if count[0] == 0:
        moments[1:] = np.nan
    n = map.dimension
    return Moments(
        int(count[0]), centroid[:n], emittances[: n // 2], covariance.reshape(6, 6)[:n, :n]
    )


def track_moments(
    map: Map,
    particles: Floats,
    turns: int,
    *,
    every: int = 1,
    seed: int | None = None,
    numbers: ArrayLike | None = None,
    aperture: ArrayLike | None = None,
    layout: Layout | None = None,
    **run: Unpack[Run],
) -> Table:
    """Track in place, and tabulate the survivors, their centroid and sizes against the turn.

    There is a row at turn 0 and after every `every` turns.
    """
    Map._pointer_of(map, "map")
    beam = as_rows(check_in_place(particles, "particles"), map.dimension, layout)
    completed = np.zeros(len(beam), dtype=np.int64)
    variables = VARIABLES[map.variables]
    rows = []

    def record(turn: int) -> None:
        found = beam_moments(map, beam, completed, turn, layout="rows")
        lacking = 6 - map.dimension
        centroid, emittances = np.pad(found.centroid, (0, lacking)), found.emittances
        spreads = np.sqrt(np.pad(np.diag(found.covariance), (0, lacking)))
        sizes = (*np.pad(emittances, (0, lacking // 2)), spreads[variables.energy])
        rows.append([turn, found.survivors, *centroid, *sizes, spreads[variables.energy ^ 1]])

    record(0)
    map.track(
        beam,
        turns,
        record=record,
        every=every,
        completed=completed,
        seed=seed,
        numbers=numbers,
        aperture=aperture,
        layout="rows",
        **run,
    )
    sizes = ("emittance_x", "emittance_y", "emittance_s", "energy_spread", "bunch_length")
    panels = (
        Panel("emittance [m]", sizes[:2]),
        Panel("energy spread", ["energy_spread"]),
        Panel(f"centroid [{variables.units[0]}]", variables.coordinates[0:4:2]),
        Panel("survivors", ["survivors"]),
    )
    names = ("turn", "survivors", *variables.coordinates, *sizes)
    return Table(names, np.array(rows), "Moments of the beam", panels)


def _places(map: Map, wanted: ArrayLike | None) -> Turns:
    """By default, the stages that stand for a length of the ring."""
    if wanted is not None:
        return integers(wanted, "places", None)
    sections = [
        index
        for index, stage in enumerate(stages(map))
        if stage.method not in ("rf", "radiation", "aperture") and not stage.order == 1 < map.order
    ]
    return np.array(sections or [0], dtype=np.int64)


def momentum_particles(
    map: Map,
    deltas: ArrayLike,
    *,
    places: ArrayLike | None = None,
    emittances: ArrayLike = _NEAR_THE_ORBIT,
) -> Floats:
    """The particles of momentum_aperture() at the end of their first turn; NaN if lost by then.

    The axes are the place, the sign (negative first), the deviation and the coordinate.
    """
    ring = Map._pointer_of(map, "map")
    x, y = reals(emittances, "emittances (x, y)", 2)
    where, steps = _places(map, places), reals(deltas, "deltas", None)
    rows = np.empty((len(where), 2, len(steps), 6))
    call("momentum_particles", ring, x, y, where, len(where), steps, len(steps), rows)
    return rows


def momentum_aperture(
    map: Map,
    deltas: ArrayLike,
    turns: int,
    *,
    places: ArrayLike | None = None,
    emittances: ArrayLike = _NEAR_THE_ORBIT,
    seed: int = 0,
    aperture: ArrayLike | None = None,
    **run: Unpack[Run],
) -> Table:
    """The last energy deviation of each sign, among the rising `deltas`, before the first loss.

    `places` are the numbers of the stages at whose entrances the particles start: by default every
    section. They start one sigma of `emittances` from the closed orbit.
    """
    ring = Map._pointer_of(map, "map")
    x, y = reals(emittances, "emittances (x, y)", 2)
    where, steps = _places(map, places), reals(deltas, "deltas", None)
    found = np.empty((len(where), 2))
    settings = options(seed=seed, aperture=aperture)
    grid = (x, y, where, len(where), steps, len(steps))
    call("momentum_aperture", ring, settings, *grid, turns, found, run=run)
    names = ("stage", "negative", "positive")
    panels = (Panel("energy deviation", names[1:]),)
    return Table(names, np.column_stack([where, found]), "Momentum aperture", panels)


def aperture_against_energy(
    map: Map,
    emittances: ArrayLike,
    amplitudes: ArrayLike,
    deltas: ArrayLike,
    turns: int,
    *,
    rays: int = 9,
    aperture: ArrayLike | None = None,
    **run: Unpack[Run],
) -> Table:
    """dynamic_aperture() at each of `deltas`: the mean, the least and the most over the rays."""
    rows = []
    for delta in reals(deltas, "deltas", None):
        found = dynamic_aperture(
            map, emittances, amplitudes, turns, rays=rays, delta=delta, aperture=aperture, **run
        )
        rows.append([delta, found.mean, found.apertures.min(), found.apertures.max()])
    names = ("delta", "aperture", "least", "most")
    panels = (Panel("aperture [sigma]", names[1:]),)
    return Table(names, np.reshape(rows, (-1, len(names))), "Aperture against energy", panels)
