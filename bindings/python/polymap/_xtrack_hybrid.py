"""Hybrid xtrack lines: which elements stay, and the new line around them."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Unpack

import xtrack as xt
from numpy.typing import ArrayLike

from ._calls import Run, warn
from ._hybrid import Wish, map_stretches, quietly
from ._progress import shown
from ._xtrack_host import LineHost, check, elements_of
from .errors import ArgumentError, NotSymplecticError
from .xtrack_element import PolymapElement

Choice = str | type | Callable[[str, Any], bool]
"""A name or a regular expression for whole names, a class, or a function of name and element."""

# Tracking finds the elements that no map can hold. These could be mapped, but badly, or they
# could then not be read or switched on.
_KEPT_KINDS = re.compile("Monitor|Limit|Cavity|Wire|Elens|NonLinearLens|Cooler|Sync|Reference")
_BEAM_PACKAGES = ("xfields", "xwakes", "xpart")


def _matches(choice: Choice, name: str, element: object) -> bool:
    if isinstance(choice, str):
        return name == choice or re.fullmatch(choice, name) is not None
    return isinstance(element, choice) if isinstance(choice, type) else bool(choice(name, element))


def _select(
    choices: Choice | Iterable[Choice], names: Sequence[str], elements: list[Any]
) -> set[int]:
    places: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        places.setdefault(name, []).append(index)
    chosen = set()
    for choice in [choices] if isinstance(choices, str) or callable(choices) else choices:
        if isinstance(choice, str) and choice in places:
            found = places[choice]
        else:
            found = [k for k, name in enumerate(names) if _matches(choice, name, elements[k])]
        if not found and isinstance(choice, str):
            raise ArgumentError(f"no element of the line matches {choice!r}")
        chosen.update(found)
    return chosen


def _package(element: object) -> str:
    return type(element).__module__.partition(".")[0]


def _is_collective(element: object) -> bool:
    return bool(getattr(element, "iscollective", True)) or not isinstance(element, xt.BeamElement)


def _stays(element: object) -> bool:
    named = _KEPT_KINDS.search(type(element).__name__) is not None
    return named or _package(element) != "xtrack" or _is_collective(element)


def _needs_a_beam(element: object) -> bool:
    """Such an element must not see probes: it may write files, or wait for another beam."""
    if _package(element) == "xcoll" or type(element).__name__.endswith("Monitor"):
        return True
    return _package(element) in _BEAM_PACKAGES and _is_collective(element)


def _driven(line: xt.Line, targets: Iterable[Any]) -> set[int]:
    """The elements to which some targets of the line's expressions belong."""
    names = set()
    for target in targets:
        while (owner := getattr(target, "_owner", None)) is not None and hasattr(owner, "_owner"):
            if owner is line.env._xdeps_eref:
                names.add(target._key)
            target = owner
    return {
        index
        for index, name in enumerate(line.element_names)
        if name in names or getattr(line._element_dict[name], "parent_name", None) in names
    }


def _effort(element: Any) -> int:
    if re.search("Drift|Marker|Limit|Monitor", type(element).__name__):
        return 10
    return 400 if getattr(element, "isthick", False) else 60


def _check(line: xt.Line) -> None:
    check(line)
    if line._radiation_model is not None:
        raise NotSymplecticError(
            "the line's magnets radiate, which no symplectic map does; call "
            "line.configure_radiation(None)"
        )
    if line.enable_time_dependent_vars and line.energy_program is not None:
        raise ArgumentError("the line has an energy program; a map is for one reference momentum")
    if getattr(line, "_spin_model", None):
        warn("the line tracks spin, and the maps do not")


def _line_like(line: xt.Line, names: list[str], maps: dict[str, PolymapElement]) -> xt.Line:
    """Line.copy() fails on a Python element without copy(). Those are shared, to be read."""
    elements = {
        name: element.copy() if isinstance(element, xt.BeamElement) else element
        for name, element in line._element_dict.items()
    }
    knobs = line.env._var_management_to_dict()
    environment = xt.Environment(element_dict=elements | maps, _var_management_dct=knobs)
    made = xt.Line(env=environment, element_names=names)
    made.particle_ref = line.particle_ref.copy()
    made.config.clear()
    made.config.update(line.config)
    made._extra_config.update(line._extra_config, twiss_default=dict(line.twiss_default))
    made.metadata = dict(line.metadata)
    return made


def compress_line(
    line: xt.Line,
    *,
    keep: Choice | Iterable[Choice] = (),
    drop: Choice | Iterable[Choice] = (),
    region: ArrayLike | None = None,
    delta: float | None = None,
    tolerance: float = 1e-3,
    seed: int = 0,
    **run: Unpack[Run],
) -> xt.Line:
    """A new ring in which the stretches between the kept elements are maps.

    Besides `keep`, it keeps RF, apertures, monitors, wires, the elements of other packages such as
    beam-beam, space charge, wakes and collimators, and whatever tracking shows that no map can
    hold. `drop` gives up some of those. Each takes names, regular expressions, classes, or
    functions of a name and an element.

    The maps hold within `region` = (x, y, pzeta) at the line's start, by default where the motion
    is stable for 30 turns, with energies out to `delta` if that is given. `tolerance` bounds the
    whole line's one-turn error there. The new line's metadata["polymap"] has the region and the
    measured error.
    """
    _check(line)
    names, elements = list(line.element_names), elements_of(line)
    unread = {k for k, element in enumerate(elements) if _stays(element)}
    kept = unread - _select(drop, names, elements) | _select(keep, names, elements)
    if line.enable_time_dependent_vars:
        kept |= _driven(line, line.vars["t_turn_s"]._find_dependant_targets())
    absent = [k for k, element in enumerate(elements) if _needs_a_beam(element)]
    stand_ins = {
        names[k]: xt.Drift(length=e.length if getattr(e := elements[k], "isthick", 0) else 0)
        for k in absent
    }
    host = LineHost(line, apertures=False, stand_ins=stand_ins)
    with shown(run) as run:
        stretches, figures = map_stretches(
            host, kept, [*map(_effort, elements)], Wish(region, delta, tolerance, seed), run
        )

    mapped = {k for first, end, _ in stretches for k in range(first, end)}
    blind = {*absent, *(k for k in unread if "Limit" in type(elements[k]).__name__)}
    host.mention("the maps leave out what was dropped", sorted(blind & mapped))
    knobs = _driven(line, line.env.ref_manager.tasks)
    host.mention("knobs no longer act on what the maps replace", sorted(knobs & mapped))
    p0c, mass0, q0 = (host.reference[name] for name in ("p0c", "mass0", "q0"))
    maps = {}
    for first, end, made in reversed(stretches):
        name = f"polymap_{first}"
        while name in line._element_dict:
            name += "_"
        length = host.place(end) - host.place(first)
        with quietly():
            maps[name] = PolymapElement(made, length, p0c, mass0, q0)
        names[first:end] = [name]
    hybrid = _line_like(line, names, maps)
    hybrid.metadata["polymap"] = figures
    return hybrid
