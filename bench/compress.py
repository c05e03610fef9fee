"""Compressed rings beside their hosts: aperture, speed, and the cost of compressing.

Each ring is compressed once, in a process of its own, with no setting but delta.
"""

import importlib
import importlib.util
import json
import os
import resource
import statistics
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from importlib.resources import files
from itertools import groupby
from pathlib import Path
from typing import Any

import peers
from aperture import AMPLITUDE, RAY, SURVIVED, mean_aperture
from measure import MB, Figure, Row, interleave, once, skipped, write_rows
from ring import PARTICLES, Bench, Ring, read_table

# The title, delta, turns, the most difference of the aperture in %, and the least speed.
RINGS = {
    "ps": ("CERN PS", 0.002, 1000, 3, 500),
    "lhc": ("LHC at injection", 4e-4, 100_000, 2, 3000),
    "sls": ("SLS", 0.02, 500, 3, 500),
    "lep": ("LEP", 0.005, 300, 3, 500),
    "fcc_ee": ("FCC-ee at 45.6 GeV", 0.005, 200, 3, 500),
    "hmba": ("pyAT's `hmba`, 32 cells", 0.02, 500, 3, None),
}
ENERGIES, MOST_AT_AN_ENERGY = 3, 5
MOST_HOST_TURNS, MOST_MEGABYTES = 200_000, 1000


class Pyat:
    """Tracks the light source that comes with pyAT, with RF and without radiation."""

    def __init__(self) -> None:
        self.at = importlib.import_module("at")
        self.numpy = importlib.import_module("numpy")
        cell = self.at.load_lattice(str(files("machine_data") / "hmba.mat"))
        self.lattice = cell.enable_6d(self.at.RFCavity, copy=True)

    def track(self, rows: Sequence[Row], turns: int) -> Any:
        particles = self.numpy.array(rows).T
        self.lattice.track(particles, turns * self.lattice.periodicity, None, in_place=True)
        return particles.T

    def turn(self, rows: Sequence[Row]) -> tuple[list[Row], float]:
        start = time.thread_time()
        return self.track(rows, 1).tolist(), time.thread_time() - start

    def survival(self, delta: float, turns: int) -> list[Row]:
        """Nine rays at each energy, in the columns of a survival table."""
        rays = [(e * delta, 0.157 * k) for e in (-1, 0, 1) for k in range(1, 10)]
        cos, sin = self.numpy.cos, self.numpy.sin
        table = [
            [0.016 * a * cos(angle), 0, 0.008 * a * sin(angle), 0, energy, 0, ray, a]
            for ray, (energy, angle) in enumerate(rays)
            for a in self.numpy.arange(1, 24) / 23
        ]
        ends = self.track([row[:6] for row in table], turns)
        return [[*row, turns * (abs(end[0]) < 1)] for row, end in zip(table, ends, strict=True)]


def apertures(table: Sequence[Row], completed: Sequence[float], turns: int) -> list[float]:
    """At each energy. The edges are ragged, so a ray's aperture comes of its count of survivors."""
    rays = []
    for _, pairs in groupby(zip(table, completed, strict=True), lambda each: each[0][RAY]):
        ray = list(pairs)
        first, second = (row[AMPLITUDE] for row, _ in ray[:2])
        rays.append(first + (second - first) * (sum(done >= turns for _, done in ray) - 1))
    each = len(rays) // ENERGIES
    return [statistics.mean(rays[i : i + each]) for i in range(0, len(rays), each)]


def differences(ring: Ring, path: Path, table: Sequence[Row], turns: int) -> list[Figure]:
    ours = ring.survival(path, [row[:6] for row in table], turns)
    theirs = [row[SURVIVED] for row in table]
    most = RINGS[ring.name][3]
    if ring.name == "lhc":
        ratio = mean_aperture(table, ours, turns) / mean_aperture(table, theirs, turns)
        return [
            Figure("aperture differs by, %", once(100 * abs(ratio - 1)), at_most=most, digits=2)
        ]
    mapped, tracked = apertures(table, ours, turns), apertures(table, theirs, turns)
    whole = 100 * abs(sum(mapped) / sum(tracked) - 1)
    worst = 100 * max(abs(a - b) for a, b in zip(mapped, tracked, strict=True)) / tracked[1]
    return [
        Figure("aperture differs by, %", once(whole), at_most=most, digits=2),
        Figure("at the worst energy", once(worst), at_most=MOST_AT_AN_ENERGY, digits=2),
    ]


def make_apart(ring: Ring, how: str, path: Path) -> bytes:
    command = [sys.executable, "-B", __file__, how, ring.name, str(ring.line), str(path)]
    environment = {**os.environ, "PYTHONPATH": str(ring.bench.build / "python")}
    return subprocess.check_output(command, env=environment)


def compare(ring: Ring) -> Figure:
    title, delta, turns, _, least_speed = RINGS[ring.name]
    path, turns = ring.bench.build / "compressed" / f"{ring.name}.pmap", ring.bench.sized(turns)
    path.parent.mkdir(exist_ok=True)
    made = json.loads(make_apart(ring, "compress", path).splitlines()[-1])
    host = Pyat() if ring.name == "hmba" else peers.Xtrack(ring)
    is_pyat = isinstance(host, Pyat)
    table = host.survival(delta, turns) if isinstance(host, Pyat) else None
    table = table or read_table(ring.file("survival.txt"))

    # Both are timed on particles that they keep.
    ours = ring.survival(path, [row[:6] for row in table], turns)
    kept = [r[:6] for r, done in zip(table, ours, strict=True) if min(done, r[SURVIVED]) >= turns]
    rows = (kept * PARTICLES)[:PARTICLES]
    particles = write_rows(ring.scratch / "kept", rows)
    jobs: dict[str, Callable[[], float]] = {
        "host": lambda: 1e9 * host.turn(rows[:192])[1] / 192,
        "map": ring.worker.timer(
            "track", map=path, particles=particles, count=len(rows), turns=100
        ),
    }
    times = interleave(jobs, ring.bench.repeats)
    cost = once(1e9 * made["seconds"] / times["host"].median)
    beside = [
        *differences(ring, path, table, turns),
        Figure("ns a turn", times["map"]),
        Figure("lenses", once(made["lenses"]), digits=1),
        Figure("seconds to compress", once(made["seconds"]), digits=2),
        Figure("break-even, particle-turns", cost, at_most=None if is_pyat else MOST_HOST_TURNS),
        Figure("MB", once(made["bytes"] / MB), at_most=MOST_MEGABYTES),
    ]
    speed = times["host"] / times["map"]
    return Figure(title, speed, "times the host's speed", at_least=least_speed, beside=beside)


def compare_polynomial(ring: Ring) -> Figure:
    title, _, turns, _, _ = RINGS[ring.name]
    path, table = ring.scratch / "polynomial.pmap", read_table(ring.file("survival.txt"))
    make_apart(ring, "polynomial", path)
    ours = apertures(table, ring.survival(path, [row[:6] for row in table], turns), turns)
    theirs = apertures(table, [row[SURVIVED] for row in table], turns)
    return Figure(title, once(100 * max(sum(ours), 0) / sum(theirs)), "% of xtrack's aperture")


def for_rings(bench: Bench, job: Callable[[Ring], Figure], names: Iterable[str]) -> list[Figure]:
    if not all(map(importlib.util.find_spec, ("xtrack", "at"))):
        return [skipped("all rings", "they need xtrack and pyAT")]
    return [job(bench.ring(name)) for name in (["ps"] if bench.quick else names)]


def compress(bench: Bench) -> list[Figure]:
    return for_rings(bench, compare, RINGS)


def polynomial(bench: Bench) -> list[Figure]:
    """Matched kicks of order 7, from the Taylor map of the whole turn."""
    return for_rings(bench, compare_polynomial, ("ps", "sls", "lep", "fcc_ee"))


def main(how: str, name: str, line: str, path: str) -> None:
    warnings.simplefilter("ignore")
    if name == "hmba":
        module, lattice = "pyat", Pyat().lattice
    else:
        module, lattice = "xtrack", importlib.import_module("xtrack").load(line)
        lattice.build_tracker()
    host = importlib.import_module(f"polymap.{module}")
    if how == "polynomial":
        host.from_line(lattice).map.save(path)
        return
    start = time.process_time()
    made = host.compress(lattice, delta=RINGS[name][1], threads=1, progress=lambda _: None)
    seconds = time.process_time() - start
    made = getattr(made, "map", made)
    made.save(path)
    print(made.report, file=sys.stderr)
    lenses = int(made.report.split(" lenses")[0].split()[-1])
    peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"seconds": seconds, "lenses": lenses, "bytes": peak}))


if __name__ == "__main__":
    main(*sys.argv[1:])
