"""The native elements in their hosts' tools: pyAT's acceptance, and xtrack's twiss and tracking.

It compresses each ring first, which takes minutes, unless --maps has hmba.pmap and lhc.pmap.
"""

import argparse
import contextlib
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

import at
import numpy as np
import xtrack as xt

import polymap
import polymap.pyat
import polymap.xtrack

QUICK = bool(os.environ.get("BENCH_QUICK"))
FOLDER = Path(os.environ.get("REFERENCE_DATA") or Path(__file__).parent).resolve()
Row = tuple[str, str, str, str]


def timed(job: Callable[[], Any], repeats: int = 1) -> tuple[Any, float]:
    """The job's result, and the least processor time that it took."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = job()
        times.append(time.process_time() - start)
    return result, min(times)


def kept(path: Path, make: Callable[[], polymap.Map]) -> polymap.Map:
    if not path.exists():
        make().save(path)
    return polymap.load(path)


def acceptance(maps: Path, turns: int) -> Iterator[Row]:
    cell = at.load_lattice(str(files("machine_data") / "hmba.mat")).disable_6d(copy=True)
    cell.enable_6d(at.RFCavity)
    ring = kept(maps / "hmba.pmap", lambda: polymap.pyat.compress(cell, delta=0.02))
    full, short = cell.develop(), polymap.pyat.lattice_of(ring, cell)

    def radii(lattice: at.Lattice) -> Any:
        grid = (["x", "y"], [40, 11], [0.016, 0.01])
        return np.hypot(*lattice.get_acceptance(*grid, nturns=turns)[0])

    wanted, slow = timed(lambda: radii(full))
    found, fast = timed(lambda: radii(short), 5)
    yield (
        f"pyAT, `hmba`: acceptance over {turns} turns, mean radius in mm",
        f"{1e3 * wanted.mean():.2f}",
        f"{1e3 * found.mean():.2f}",
        f"{found.mean() / wanted.mean() - 1:+.1%}",
    )
    yield "its time in s", f"{slow:.3g}", f"{fast:.3g}", f"{slow / fast:.0f} times as fast"


def optics(maps: Path, name: str) -> Iterator[Row]:
    line = xt.load(FOLDER / "rings" / name / "line.json.gz")
    ring = kept(maps / f"{name}.pmap", lambda: polymap.xtrack.compress(line, delta=4e-4).map)
    element = polymap.xtrack.PolymapElement(ring, line.get_length())
    short = xt.Line(elements=[element], particle_ref=line.particle_ref)
    wanted, found = line.twiss(), short.twiss()
    for key, period, digits in (("qx", 1, 7), ("qy", 1, 7), ("dqx", 0, 3), ("dqy", 0, 3)):
        a, b = (twiss[key] % period if period else twiss[key] for twiss in (wanted, found))
        label = f"xtrack, `{name}`: `twiss().{key}`"
        yield label, f"{a:.{digits}f}", f"{b:.{digits}f}", f"{b - a:+.1e}"

    def microseconds(host: xt.Line, turns: int) -> float:
        particles = line.build_particles(x=np.linspace(0, 1e-3, 128))
        seconds = timed(lambda: host.track(particles, num_turns=turns), 3)[1]
        if not (particles.state > 0).all():
            raise RuntimeError("particles were lost, so the time means nothing")
        return 1e6 * seconds / (128 * turns)

    slow, fast = microseconds(line, 2), microseconds(short, 500)
    yield (
        "µs for a particle's turn",
        f"{slow:.3g}",
        f"{fast:.3g}",
        f"{slow / fast:.0f} times as fast",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--hosts", nargs="+", choices=("pyat", "xtrack"), default=("pyat", "xtrack")
    )
    parser.add_argument("--maps", type=Path, help="keeps the compressed rings between runs")
    parser.add_argument("--turns", type=int, default=10 if QUICK else 100)
    parser.add_argument("--ring", default="lhc", help="for xtrack")
    given = parser.parse_args()
    rows: list[Row] = [("", "full ring", "one element", ""), ("---",) * 4]
    with tempfile.TemporaryDirectory() as scratch, contextlib.redirect_stdout(sys.stderr):
        maps = (given.maps or Path(scratch)).resolve()
        with contextlib.chdir(scratch):  # xtrack compiles in the present folder.
            if "pyat" in given.hosts:
                rows += acceptance(maps, given.turns)
            if "xtrack" in given.hosts:
                rows += optics(maps, given.ring)
    for row in rows:
        print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main()
