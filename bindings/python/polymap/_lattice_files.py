"""Reads a lattice's file with its own code's loader, which is imported only when it is needed."""

import gzip
import json
from collections.abc import Collection
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ._calls import warn

FORMATS = ("xtrack", "madx", "pyat")
_BY_SUFFIX = {
    **dict.fromkeys((".madx", ".mad", ".seq"), "madx"),
    **dict.fromkeys((".mat", ".m", ".repr"), "pyat"),
}


def _json_of(path: Path) -> Any:
    content = path.read_bytes()
    return json.loads(gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content)


def format_of(path: Path) -> str:
    if path.suffix.lower() in _BY_SUFFIX:
        return _BY_SUFFIX[path.suffix.lower()]
    try:
        return "pyat" if "atjson" in _json_of(path) else "xtrack"
    except (ValueError, TypeError, EOFError) as error:
        raise ValueError(
            f"it is not JSON ({error}), and its name does not end in {', '.join(_BY_SUFFIX)}; "
            "name its code with --format"
        ) from None


def _choose(names: Collection[str], wanted: str | None) -> str:
    if wanted is None and len(names) == 1:
        return next(iter(names))
    if wanted is not None and wanted in names:
        return wanted
    listed = ", ".join(sorted(names)) or "none"
    raise ValueError(f"name one of its sequences with --sequence; it has {listed}")


def _line_of(loaded: Any, sequence: str | None) -> Any:
    if hasattr(loaded, "lines") and not hasattr(loaded, "element_names"):
        line = loaded.lines[_choose(loaded.lines.keys(), sequence)]
        if line.particle_ref is None and loaded.particle_ref is not None:
            line.particle_ref = loaded.particle_ref.copy()
        return line
    if sequence is not None:
        warn("--sequence has no effect on a file that holds one line")
    return loaded


def _compare_optics(madx: Any, line: Any) -> None:
    """xtrack has its own models of MAD-X's elements, and leaves some out."""
    try:
        theirs, ours = madx.twiss(), line.twiss(method="4d")
    except (RuntimeError, ValueError):  # Compressing will say what is wrong with the ring.
        return
    tunes = max(abs(theirs.summary.q1 - ours.qx), abs(theirs.summary.q2 - ours.qy))
    orbit = max(abs(theirs.x[0] - ours.x[0]), abs(theirs.y[0] - ours.y[0]))
    if not (tunes < 1e-3 and orbit < 1e-5):
        warn(
            f"the map follows xtrack's model of the sequence, whose tunes differ from MAD-X's by "
            f"{tunes:.2g}, and whose orbit at the start by {orbit:.2g} m"
        )


def _run_madx(path: Path, sequence: str | None, *, needs_beam: bool) -> Any:
    import xtrack as xt
    from cpymad.madx import Madx

    with Madx(stdout=False) as madx:
        madx.call(str(path), chdir=True)
        # MAD-X calls the last sequence that it has read active, even if none is in use.
        if (active := madx.sequence()) is not None and not active.is_expanded:
            active = None
        if sequence is None:
            sequence = _choose(list(madx.sequence), None) if active is None else active.name
        # A second `use` would drop the errors that the file has assigned.
        if active is None or active.name != sequence.lower():
            if sequence not in madx.sequence:
                _choose(list(madx.sequence), sequence)
            madx.input("beam;")  # Without attributes, it leaves the file's beam as it is.
            madx.use(sequence=sequence)
        chosen = madx.sequence[sequence]
        beam = chosen.beam
        if needs_beam and (beam.particle, beam.energy) == ("positron", 1):
            warn("the beam is MAD-X's default, positrons of 1 GeV; see --particle and --p0c")
        line = xt.Line.from_madx_sequence(chosen, install_apertures=True, apply_madx_errors=True)
        line.particle_ref = xt.Particles(p0c=beam.pc * 1e9, mass0=beam.mass * 1e9, q0=beam.charge)
        if needs_beam:
            _compare_optics(madx, line)
        return line


def read_line(
    path: Path,
    format: str,
    sequence: str | None,
    beam: tuple[str, float] | None,
    *,
    radiation: bool = False,
) -> Any:
    """An xtrack line, with `radiation` or not. `beam` is a particle's name and its p0c in eV."""
    import xtrack as xt

    if format == "xtrack":
        line = _line_of(xt.load(string=json.dumps(_json_of(path)), format="json"), sequence)
    elif find_spec("cpymad"):
        line = _run_madx(path.resolve(), sequence, needs_beam=beam is None)
    else:
        line = _line_of(xt.load(path.resolve(), format="madx"), sequence and sequence.lower())
    if not isinstance(line, xt.Line):
        raise ValueError(f"it holds a {type(line).__name__}, and no line")
    if beam is not None:
        line.particle_ref = xt.Particles(beam[0], p0c=beam[1])
    if line.particle_ref is None:
        raise ValueError("it has no reference particle; give --particle and --p0c")
    if line._radiation_model is not None and not radiation:
        warn("the line's radiation is switched off; --radiation keeps it")
        line.configure_radiation(None)
    return line


def read_lattice(path: Path, name: str | None, *, radiation: bool = False) -> Any:
    """A pyAT lattice, with `radiation` or not, and with its cavities on or off as in the file."""
    import at

    from ._pyat_host import radiates

    has_names = path.suffix.lower() not in (".m", ".repr", ".json")
    if name is not None and not has_names:
        warn("--sequence has no effect on a file that holds one lattice")
    lattice = at.load_lattice(path, **({"use": name} if name and has_names else {}))
    radiating = [element for element in lattice if radiates(element) and not radiation]
    if radiating:
        warn(f"radiation is switched off in {len(radiating)} elements; --radiation keeps it")
    for element in radiating:
        element.set_longt_motion(False, "auto")
    return lattice
