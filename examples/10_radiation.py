"""A beam is injected into pyAT's hmba ring and damps to equilibrium, in a map and in pyAT.

    python 10_radiation.py damping.png

It needs Matplotlib. It takes about ten minutes, nearly all of them in pyAT.
"""

import sys
from collections.abc import Callable
from importlib.resources import files

import at
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import polymap
import polymap.pyat

Rows = NDArray[np.float64]
Record = dict[str, list[float]]


def load_ring() -> at.Lattice:
    return at.load_lattice(str(files("machine_data") / "hmba.mat")).enable_6d(copy=True)


def compress(lattice: at.Lattice) -> polymap.Map:
    """The injected beam keeps within 3 mm, and so needs few lenses."""
    return polymap.pyat.compress(lattice, delta=0.01, aperture=(4e-3, 2e-3), radiation=True)


def injected_beam(ring: polymap.Map, count: int) -> Rows:
    """From a booster, and 1.5 mm off axis."""
    sizes = np.sqrt(np.repeat([2e-8, 2e-9, 1e-5], 2))
    u = np.random.default_rng(1).normal(0, sizes, (count, 6))
    rows: Rows = ring.orbit + u @ ring.floquet[0].T
    rows[:, 0] += 1.5e-3
    return rows


def measure(
    ring: polymap.Map, rows: Rows, turns: int, every: int, advance: Callable[[Rows, int], None]
) -> Record:
    """The emittances here are about the closed orbit, so that they hold the offset too."""
    names = ("turn", "x", "emittance_x", "emittance_y", "energy_spread")
    record: Record = {name: [] for name in names}
    for turn in range(0, turns + 1, every):
        if turn > 0:
            advance(rows, turn - every)
        u = (rows - ring.orbit) @ ring.floquet[1].T
        spread = np.sqrt(np.mean((rows[:, 4] - ring.orbit[4]) ** 2))
        emittances = (np.mean(u[:, :2] ** 2), np.mean(u[:, 2:4] ** 2))
        values = np.array([turn, rows[:, 0].mean(), *emittances, spread])
        for column, value in zip(record.values(), values, strict=True):
            column.append(float(value))
    return record


def inject(
    lattice: at.Lattice,
    ring: polymap.Map,
    particles: tuple[int, int] = (480, 6),
    turns: int = 16000,
    every: int = 400,
) -> tuple[Record, Record]:
    noisy = lattice.deepcopy()
    noisy.append(at.gen_quantdiff_elem(lattice))

    def in_map(rows: Rows, turn: int) -> None:
        ring.track(rows, every, first_turn=turn, seed=1)

    def in_pyat(rows: Rows, _turn: int) -> None:
        noisy.track(rows.T, every * lattice.periodicity, refpts=[], in_place=True)

    return (
        measure(ring, injected_beam(ring, particles[0]), turns, every, in_map),
        measure(ring, injected_beam(ring, particles[1]), turns, every, in_pyat),
    )


def draw(lattice: at.Lattice, ours: Record, theirs: Record, path: str) -> None:
    envelope = lattice.envelope_parameters()
    panels = {
        "emittance_x": ("horizontal emittance [m]", "log", envelope.emittances[0]),
        "emittance_y": ("vertical emittance [m]", "log", None),
        "energy_spread": ("energy spread", "linear", envelope.sigma_e),
    }
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    row = figure.subplots(1, len(panels))
    for axes, (name, (label, scale, equilibrium)) in zip(row, panels.items(), strict=True):
        axes.plot(ours["turn"], ours[name], linewidth=2, label="the map")
        axes.plot(theirs["turn"], theirs[name], ".", label="pyAT's tracking, of few particles")
        if equilibrium:
            axes.axhline(equilibrium, color="grey", linestyle="--", label="pyAT's equilibrium")
        axes.set(xlabel="turn", ylabel=label, yscale=scale)
    row[0].legend(fontsize="small")
    figure.suptitle("An injected beam damps in the hmba ring")
    figure.savefig(path)


if __name__ == "__main__":
    hmba = load_ring()
    compressed = compress(hmba)
    found = polymap.equilibrium(compressed)
    print("damping times: {:.1f} {:.1f} {:.1f} turns".format(*found.damping_turns))
    print(f"emittance: {found.emittances[0]:.4g} m; energy spread: {found.energy_spread:.4g}")
    draw(hmba, *inject(hmba, compressed), sys.argv[1] if len(sys.argv) > 1 else "damping.png")
