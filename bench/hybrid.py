"""A hybrid line of the HL-LHC with beam-beam, beside the whole line: speed and tune footprint.

make python && REFERENCE_DATA=FOLDER PYTHONPATH=build/python python3 bench/hybrid.py
"""

import contextlib
import os
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

LINE = Path(os.environ.get("REFERENCE_DATA", ""), "rings/hllhc_bb/line.json.gz").resolve()
if os.environ.get("BENCH_QUICK") or not (LINE.is_file() and find_spec("xtrack")):
    print("Skipped: hybrid lines need xtrack, hllhc_bb in REFERENCE_DATA, and a full run.")
    sys.exit()

# ruff: noqa: E402
import numpy as np
import xobjects as xo
import xtrack as xt
from numpy.typing import NDArray

import polymap
import polymap.xtrack

EMITTANCE = 2.5e-6
SIGMAS = 6
TURNS = 512
BUNCH = 1024

Floats = NDArray[np.float64]


def at_amplitudes(line: xt.Line, twiss: xt.TwissTable, x: Floats, y: Floats) -> xt.Particles:
    frame = {"particle_on_co": twiss.particle_on_co, "W_matrix": twiss.W_matrix[0]}
    return line.build_particles(x_norm=x, y_norm=y, nemitt_x=EMITTANCE, nemitt_y=EMITTANCE, **frame)


def footprint(line: xt.Line, particles: xt.Particles, twiss: xt.TwissTable) -> Floats:
    line.track(particles.copy(), num_turns=TURNS, turn_by_turn_monitor=True)
    record, orbit = line.record_last_track, polymap.xtrack.coordinates(twiss.particle_on_co)[0]
    names = ("x", "px", "y", "py", "zeta", "pzeta")
    offsets = np.stack([getattr(record, name) for name in names], axis=-1) - orbit
    u = offsets @ np.linalg.inv(twiss.W_matrix[0]).T
    return np.array([[polymap.signal_tune(*z.T[k : k + 2]) for k in (0, 2)] for z in u])


def microseconds(line: xt.Line, particles: xt.Particles, turns: int) -> float:
    """Of the processor, for a particle-turn."""
    moved = particles.copy()
    start = time.process_time()
    line.track(moved, num_turns=turns)
    seconds = time.process_time() - start
    if not (moved.state > 0).all():
        raise RuntimeError("particles were lost, so the time is not that of whole turns")
    return 1e6 * seconds / (turns * len(moved.x))


def compare(line: xt.Line) -> dict[str, str]:
    twiss = line.twiss()
    start = time.process_time()
    hybrid = polymap.xtrack.compress_line(line)
    making = time.process_time() - start
    kinds = [type(hybrid.get(name)).__name__ for name in hybrid.element_names]

    radii, angles = np.meshgrid([0.1, *range(1, SIGMAS + 1)], np.radians(np.linspace(5, 85, 7)))
    grid = at_amplitudes(line, twiss, *(np.ravel(radii * f(angles)) for f in (np.cos, np.sin)))
    whole, mapped = footprint(line, grid, twiss), footprint(hybrid, grid, twiss)

    amplitudes = np.random.default_rng(0).uniform(0, SIGMAS / 2**0.5, (2, BUNCH))
    bunch = at_amplitudes(line, twiss, *amplitudes)
    runs = [(microseconds(line, bunch, 2), microseconds(hybrid, bunch, 10)) for _ in range(5)]
    slow, fast = np.min(runs, axis=0)
    return {
        "elements of the whole line": f"{len(line.element_names)}",
        "elements of the hybrid": f"{len(kinds)}, with {kinds.count('PolymapElement')} maps and "
        f"{sum('BeamBeam' in kind for kind in kinds)} of beam-beam",
        "making it": f"{making:.0f} s",
        "one-turn error": f"{hybrid.metadata['polymap']['error']:.1e}",
        f"width of the footprint to {SIGMAS} sigma": f"{np.ptp(whole, axis=0).max():.1e}",
        f"largest difference in the tunes of its {len(whole)} particles, over {TURNS} turns": (
            f"{np.abs(mapped - whole).max():.1e}"
        ),
        f"a particle-turn, in a bunch of {BUNCH}": f"{fast:.1f} us against {slow:.0f} us: "
        f"{slow / fast:.1f} times as fast",
    }


def main() -> None:
    xo.settings.print_mode = "suppress"
    # xtrack compiles in the present folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        figures = compare(xt.load(str(LINE)))
    print("| HL-LHC with beam-beam | |\n| --- | --- |")
    for name, figure in figures.items():
        print(f"| {name} | {figure} |")


if __name__ == "__main__":
    main()
