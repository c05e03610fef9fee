"""A map is one turn. This finds by tracking whether a host's turns are alike."""

import re
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats
from ._calls import warn
from ._host import Host
from .errors import ArgumentError
from .variables import VARIABLES

_ROUNDING = 1e-12
# A host's clock is rounded to about this fraction of the distance that the beam has gone.
_CLOCK_ROUNDING = 16 * float(np.finfo(float).eps)
# Evenly spaced turns could all fall on the nodes of a wave.
TURNS = sorted({*range(1, 9), *(int(1.618**k) for k in range(44))})
_SWEEP = 1 << 14


def is_schedule(attribute: str) -> bool:
    """Whether an attribute's name hints at turns. That only picks further turns to try."""
    return re.search("turn|ramp|sampl|func|duration", attribute, re.IGNORECASE) is not None


def probes(centre: Floats | None) -> Floats:
    """Particles from so near the centre that they survive, to so far that high orders show."""
    sizes = np.geomspace(1e-6, 1e-2, 6)[:, np.newaxis] * [1, 0.03, 1, 0.03, 0.1, 0.1]
    offsets: Floats = sizes * np.random.default_rng(0).uniform(0.5, 1, sizes.shape)
    return offsets if centre is None else centre + offsets


def differ(one: Floats, other: Floats, allowed: Floats | float = _ROUNDING) -> bool:
    alike = (np.abs(one - other) <= allowed) | (np.isnan(one) & np.isnan(other))
    return not alike.all()


def follow_rf(host: Host) -> None:
    """Set the slip of an RF that is off its harmonic, which makes its turns alike."""
    if not host.cavities:
        return
    cavity, wavelength = next(iter(host.cavities.items()))
    energy = VARIABLES[host.variables].energy
    phases, most_steps = 8, 10
    rows = np.zeros((phases, 6))
    rows[:, host.time] = wavelength * np.arange(phases) / phases

    def phasor(turn: int) -> complex:
        kicks = host.images(rows, cavity, cavity + 1, turn)[:, energy]
        return complex(np.fft.rfft(kicks)[1])

    first = phasor(0)
    if not abs(first) > 0:
        return
    for turn in (1, 1000):
        for _ in range(most_steps):
            advance = float(np.angle(phasor(turn) / first))
            host.slip -= wavelength * advance / (2 * np.pi * turn)
    if not abs(host.slip) > _CLOCK_ROUNDING * host.length / 4:
        host.slip = 0.0


def require_alike(host: Host, centre: Floats | None) -> None:
    """Refuse a host whose result depends on more than the particle, and name the element."""
    rows = probes(centre)

    def refuse_if(is_wrong: Callable[[int], bool], fault: str) -> None:
        if is_wrong(len(host.names)):
            raise _refusal(host, host.culprit(is_wrong), fault)

    def is_random(end: int) -> bool:
        return differ(host.images(rows, 0, end), host.images(rows, 0, end))

    def is_collective(end: int) -> bool:
        return differ(host.images(rows, 0, end)[:3], host.images(rows[:3], 0, end))

    refuse_if(is_random, "gives another result each time that the same particle passes")
    refuse_if(is_collective, "is collective: what it does to a particle depends on the others")
    follow_rf(host)
    _compare_turns(host, rows)
    for element, schedule in host.schedules():
        if turn := odd_turn(host, rows, element, schedule):
            raise _refusal(
                host, host.describe(element), f"acts otherwise on turn {turn} than on turn 0"
            )
    if host.slip:
        time = VARIABLES[host.variables].coordinates[host.time]
        warn(
            f"the RF of {host.describe(next(iter(host.cavities)))} is off its harmonic, so the "
            f"map's {time} is measured from the RF; the lattice's own gains {host.slip:.9g} m more "
            "on each turn"
        )


def _refusal(host: Host, element: str, fault: str) -> ArgumentError:
    return ArgumentError(
        f"{element} {fault}, so no one map stands for every turn; take it out, or keep it "
        f"between maps with {host.hybrid}()"
    )


def _first_turn(host: Host, rows: Floats, end: int) -> tuple[Floats, Floats]:
    """The images on turn 0, and how far each further turn's rounded clock may move them."""
    images = host.images(rows, 0, end)
    delay = 1e-6 * np.eye(6)[host.time]
    response = np.nan_to_num(np.abs(host.images(rows + delay, 0, end) - images)) / delay.max()
    return images, response.max(axis=0) * _CLOCK_ROUNDING * host.length


def _compare_turns(host: Host, rows: Floats) -> None:
    def differs(end: int, turn: int, images: Floats, drift: Floats) -> bool:
        return differ(images, host.images(rows, 0, end, turn), _ROUNDING + turn * drift)

    whole = _first_turn(host, rows, len(host.names))
    turn = next((turn for turn in TURNS if differs(len(host.names), turn, *whole)), 0)
    if turn:
        element = host.culprit(lambda end: differs(end, turn, *_first_turn(host, rows, end)))
        fault = f"acts otherwise on turn {turn} than on turn 0"
        if host.slip:
            fault += f" (timed by the RF of {host.describe(next(iter(host.cavities)))})"
        raise _refusal(host, element, fault)


def odd_turn(host: Host, rows: Floats, element: int, schedule: Mapping[str, ArrayLike]) -> int:
    """A turn on which an element acts otherwise than on turn 0, or else 0.

    A pulse can fall between the TURNS, so this tries each one around those that the element names.
    """
    arrays = [np.ravel(value) for value in schedule.values()]
    numbers = [array for array in arrays if array.dtype.kind in "fiu"]
    most_named, latest = 4, 2**31 - 2**22
    named = {int(n) for a in numbers if a.size <= most_named for n in a if 0 < n < latest}
    turns = min(_SWEEP + max((array.size for array in numbers), default=0), 2**22)
    arrived = host.images(rows, 0, element)
    for row in arrived[np.isfinite(arrived[:, 0])][-1:]:
        expected = host.sweep(row, element, 0, 1)
        for start in sorted({0, *named}):
            images = host.sweep(row, element, start, turns)
            if differ(images, expected):
                return start + next(n for n in range(turns) if differ(images[n], expected[0]))
    return 0
