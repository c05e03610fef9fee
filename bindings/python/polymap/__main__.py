"""python -m polymap: what the command polymap cannot do without the lattice's own code."""

import argparse
import math
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import closing, redirect_stdout
from pathlib import Path

from . import Map, __version__
from ._calls import Run, warn
from ._lattice_files import FORMATS, format_of, read_lattice, read_line
from ._progress import Meter

_INTERRUPTED = 130


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number above 0, not {text!r}")


def _aperture(text: str) -> tuple[float, float]:
    x, comma, y = text.partition(",")
    if not comma:
        raise argparse.ArgumentTypeError(f"expected X,Y, not {text!r}")
    return _positive(x), _positive(y)


def _parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="polymap")
    parser.add_argument("--version", action="version", version=f"polymap {__version__}")
    summary = "make a checked map of a ring, by tracking it in its own code"
    commands = parser.add_subparsers(dest="command", required=True)
    command = commands.add_parser("compress", help=summary, description=summary)
    add = command.add_argument
    add("lattice", type=Path, help="an xtrack JSON line, a MAD-X file or a pyAT file")
    add("--delta", type=_positive, required=True, help="the range of energy, such as 0.02")
    add("-o", "--output", type=Path, required=True, metavar="RING.pmap")
    add("--format", choices=FORMATS, help="the file's code, if its name does not tell")
    add("--sequence", metavar="NAME", help="which of a file's lines, sequences or lattices")
    add("--particle", metavar="NAME", help="with --p0c, the beam of an xtrack or MAD-X file")
    add("--p0c", type=_positive, metavar="EV")
    add("--aperture", type=_aperture, metavar="X,Y", help="follow nothing beyond these, in metres")
    add("--tolerance", type=_positive, help="the one-turn error, in units of the stable volume")
    add("--radiation", action="store_true", help="keep the energy loss, damping and excitation")
    add("--seed", type=int, default=0)
    add("--threads", type=int, default=1)
    add("--quiet", action="store_true", help="show no progress")
    given = parser.parse_args(arguments)
    if (given.particle is None) != (given.p0c is None):
        command.error("--particle and --p0c go together")
    return given


def _check_files(lattice: Path, output: Path) -> None:
    """Before the work, which can take minutes."""
    lattice.open("rb").close()
    if output.is_dir() or not (output.exists() or os.access(output.parent, os.W_OK)):
        raise OSError(f"cannot write {output}")
    if output.exists() and output.samefile(lattice):
        raise OSError(f"the output {output} would replace the lattice")


def _compress(given: argparse.Namespace, run: Run) -> Map:
    format = given.format or format_of(given.lattice)
    settings = {name: getattr(given, name) for name in ("delta", "aperture", "tolerance", "seed")}
    settings["radiation"] = given.radiation
    if format == "pyat":
        from . import pyat

        if given.particle:
            warn("--particle and --p0c have no effect on a pyAT file")
        lattice = read_lattice(given.lattice, given.sequence, radiation=given.radiation)
        return pyat.compress(lattice, **settings, **run)

    import xobjects

    from . import xtrack

    xobjects.settings.print_mode = "suppress"
    beam = None if given.particle is None else (given.particle, given.p0c)
    line = read_line(given.lattice, format, given.sequence, beam, radiation=given.radiation)
    return xtrack.compress(line, **settings, **run).map


def _say(text: object) -> None:
    print(f"polymap: {text}", file=sys.stderr)


def _explained(error: Exception, given: argparse.Namespace) -> str:
    if isinstance(error, OSError) and (error.filename or str(given.output) in str(error)):
        return str(error)
    # The text of these is only a key or an index.
    is_bare = isinstance(error, LookupError) or not str(error)
    return f"{given.lattice}: {repr(error) if is_bare else error}"


def main(arguments: Sequence[str] | None = None) -> int:
    given = _parse(arguments)
    try:
        _check_files(given.lattice, given.output)
        with warnings.catch_warnings(), closing(Meter()) as meter, redirect_stdout(sys.stderr):
            warnings.showwarning = lambda message, *_, **__: _say(f"note: {message}")
            run: Run = {"threads": given.threads, "progress": None if given.quiet else meter}
            made = _compress(given, run)
        made.save(given.output)
    except KeyboardInterrupt:
        _say("interrupted")
        return _INTERRUPTED
    except ModuleNotFoundError as error:
        _say(f"{error}; pip install xsuite for xtrack and MAD-X, or accelerator-toolbox for pyAT")
        return 1
    except Exception as error:  # Other codes' loaders raise every kind.
        _say(_explained(error, given))
        for note in getattr(error, "__notes__", ()):
            _say(f"note: {note}")
        return 1
    print(made.report.rstrip())
    return 0


if __name__ == "__main__":
    sys.exit(main())
