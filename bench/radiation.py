"""Radiation beside pyAT and xtrack. docs/radiation.md gives the method.

    python bench/radiation.py speed | equilibrium | momentum | fcc [--keep FOLDER]

It needs `make python` and pyAT, and `fcc` needs REFERENCE_DATA. With BENCH_QUICK, the figures mean
nothing. Compressing takes minutes, so --keep stores the maps for the next run.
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

from measure import interleave

# Where `make python` puts the package, for one that is not installed.
sys.path.append(str(Path(os.environ.get("POLYMAP", "build/polymap")).parent / "python"))
try:
    import at
    import numpy as np

    import polymap
    import polymap.pyat
except ImportError as error:
    print(f"skipped: {error}")
    sys.exit()

QUICK = bool(os.environ.get("BENCH_QUICK"))
ROOT = Path(__file__).resolve().parent.parent
SETTINGS: dict[str, dict[str, Any]] = {
    "all that is stable within 6%": {"delta": 0.06},
    "all that is stable within 2%": {"delta": 0.02},
    "4 mm by 2 mm, within 1%": {"delta": 0.01, "aperture": (4e-3, 2e-3)},
}
WIDEST, _, NARROWEST = SETTINGS
Rows = Iterator[tuple[str, ...]]


def kept(path: Path, make: Callable[[], polymap.Map]) -> polymap.Map:
    if not path.exists():
        make().save(path)
    return polymap.load(path)


def hmba() -> at.Lattice:
    return at.load_lattice(str(files("machine_data") / "hmba.mat")).enable_6d(copy=True)


def hmba_map(folder: Path, name: str) -> polymap.Map:
    settings = SETTINGS[NARROWEST if QUICK else name]
    path = folder / f"hmba-{settings['delta']}.pmap"
    return kept(path, lambda: polymap.pyat.compress(hmba(), radiation=True, **settings))


def timer(
    track: Callable[[Any], object], orbit: Any, count: int, turns: int
) -> Callable[[], float]:
    def nanoseconds() -> float:
        rows = np.tile(orbit, (count, 1))
        start = time.thread_time()
        track(rows)
        return 1e9 * (time.thread_time() - start) / (count * turns)

    return nanoseconds


def map_timer(ring: polymap.Map, turns: int, passes: int = 1) -> Callable[[], float]:
    return timer(lambda rows: ring.track(rows, turns), ring.orbit, 960, turns * passes)


def speed(folder: Path) -> Rows:
    lattice = hmba()
    lattice.append(at.gen_quantdiff_elem(lattice))
    maps = {name: hmba_map(folder, name) for name in SETTINGS}
    jobs = {name: map_timer(ring, 20) for name, ring in maps.items()}
    cells = lattice.periodicity
    jobs["pyAT"] = timer(lambda rows: lattice.track(rows.T, cells, []), maps[WIDEST].orbit, 96, 1)
    full = np.full((6, 6), 1e-5)
    stage = polymap.radiation_stage((1 - 1e-3) * np.eye(6) + full, 1e-10 * (np.eye(6) + full))
    jobs["stage"] = map_timer(polymap.chain([(stage, 50)]), 40, 50)
    taylor = polymap.Taylor.read(ROOT / "examples/rings/sps.map")
    for count in (10, 30):
        made = polymap.build(
            taylor, method="lenses", lenses=count, order=7, region=(0.042, 0.028, 2e-3)
        )
        jobs[f"{count} lenses"] = map_timer(polymap.chain([(made, 50)]), 40, 50)
    times = interleave(jobs, 1 if QUICK else 7)
    yield "", "ns for a particle-turn", "pyAT's time over it"
    yield f"pyAT {at.__version__}, with radiation and diffusion", f"{times['pyAT'].median:.3g}", "1"
    for name in maps:
        ratio = (times["pyAT"] / times[name]).median
        yield f"the map of {name}", f"{times[name].median:.3g}", f"{ratio:.0f}"
    yield "a radiation stage, with full matrices", f"{times['stage'].median:.3g}", ""
    twenty = times["30 lenses"].median - times["10 lenses"].median
    yield "20 lenses of order 7", f"{twenty:.3g}", ""


def compared(name: str, ours: float, theirs: float) -> tuple[str, ...]:
    return name, f"{ours:.5g}", f"{theirs:.5g}", f"{100 * (ours / theirs - 1):+.2f}%"


def settle(ring: polymap.Map, code: str, times: Any, emittance: float, spread: float) -> Rows:
    """Everything of the map's is tracked."""
    yield "", "the map, tracked", code, "difference"
    frame, inverse = ring.floquet
    turns = round(max(times))
    rows = ring.orbit + 1e-7 * frame.T[::2]
    ring.without("noise").track(rows, turns)
    u = (rows - ring.orbit) @ inverse.T / 1e-7
    for plane, name in enumerate(("x", "y", "the energy")):
        left = np.hypot(*u[plane, 2 * plane : 2 * plane + 2])
        yield compared(f"damping time in {name}, turns", -turns / np.log(left), times[plane])
    rows = np.tile(ring.orbit, (16 if QUICK else 960, 1))
    table = polymap.track_moments(ring, rows, 10 * round(times[0]), every=200, seed=1)
    late = table["turn"] > 3 * times[0]
    if table["survivors"][-1] < len(rows):
        sys.exit("the equilibrium beam lost particles")
    yield compared("horizontal emittance, m", table["emittance_x"][late].mean(), emittance)
    yield compared("energy spread", table["energy_spread"][late].mean(), spread)


def equilibrium(folder: Path) -> Rows:
    lattice = hmba()
    found = lattice.envelope_parameters()
    times = found.Tau * lattice.revolution_frequency
    return settle(hmba_map(folder, NARROWEST), "pyAT", times, found.emittances[0], found.sigma_e)


def fcc(folder: Path) -> Rows:
    import xtrack

    import polymap.xtrack

    line = xtrack.load(str(Path(os.environ["REFERENCE_DATA"]) / "rings/fcc_ee/line.json.gz"))
    line.configure_radiation("mean")
    line.compensate_radiation_energy_loss(verbose=False)
    twiss = line.twiss(radiation_analysis=True)
    spread = np.sqrt(twiss.eq_gemitt_zeta * (twiss.W_matrix[0][5, 4:] ** 2).sum())
    ring = kept(
        folder / "fcc.pmap", lambda: polymap.xtrack.compress(line, delta=0.005, radiation=True).map
    )
    return settle(ring, "xtrack", 1 / twiss.damping_constants_turns, twiss.eq_gemitt_x, spread)


def momentum(folder: Path) -> Rows:
    """At the sections of the first cell, with damping and no noise."""
    lattice, ring = hmba(), hmba_map(folder, WIDEST).without("noise")
    deltas, turns = np.arange(30, 81) * 1e-3, 4 if QUICK else 600
    entrances = ring.report.partition("parts begin at")[2].splitlines()[0].split()[1:]
    # The first stage of the map only moves the orbit; an RF station is one stage here.
    parts = zip(polymap.stages(ring)[1:], map(int, entrances), strict=False)
    places = {k: first for k, (part, first) in enumerate(parts, 1) if part.method == "lenses"}
    table = polymap.momentum_aperture(ring, deltas, turns, places=list(places))
    start = ring.orbit + ring.floquet[0][:, 0:4:2].sum(axis=1) * np.sqrt(1e-15)
    yield "at the entrance of element", "the map", "pyAT's tracking", "difference"
    for element, ours in zip(places.values(), table.rows[:, 1:], strict=True):
        parent = lattice.track(start, refpts=element)[0].ravel()
        rows = np.tile(parent, (2 * len(deltas), 1))
        rows[:, 4] += np.concatenate([-deltas, deltas])
        lattice.rotate(element).track(rows.T, turns * lattice.periodicity, [], in_place=True)
        survivors = np.cumprod(np.isfinite(rows[:, 0]).reshape(2, -1), axis=1).sum(axis=1)
        for sign, own, count in zip((-1, 1), ours, survivors, strict=True):
            yield compared(str(element), own, sign * deltas[count - 1] if count else np.nan)


def main() -> None:
    parts = {part.__name__: part for part in (speed, equilibrium, momentum, fcc)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("--keep", type=Path, metavar="FOLDER")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, contextlib.redirect_stdout(sys.stderr):
        heading, *rows = parts[given.part](given.keep or Path(scratch))
    for row in (heading, ("---",) * len(heading), *rows):
        print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main()
