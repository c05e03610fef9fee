"""The dynamic aperture of lenses, beside element-by-element tracking of the same particles."""

import statistics
from collections.abc import Sequence
from itertools import groupby, takewhile

from measure import Figure, Row, once
from ring import Bench, Ring, read_table

TURNS = 100_000
RAY, AMPLITUDE, SURVIVED = 6, 7, 8
CASES = (
    ("LHC at injection", "lhc", 1e-4),
    ("LHC at injection, tolerance 1e-5", "lhc", 1e-5),
    ("HL-LHC", "hllhc", 1e-4),
)


def mean_aperture(table: Sequence[Row], completed: Sequence[float], turns: int) -> float:
    """Over the rays, of the last amplitude before the first loss; 0 if the first is lost."""
    edges = []
    for _, ray in groupby(zip(table, completed, strict=True), lambda each: each[0][RAY]):
        stable = takewhile(lambda each: each[1] >= turns, ray)
        edges.append(max((row[AMPLITUDE] for row, _ in stable), default=0))
    return statistics.mean(edges)


def compare(name: str, ring: Ring, tolerance: float) -> Figure:
    table = read_table(ring.file("survival.txt"))
    path, turns = ring.lenses(tolerance), ring.bench.sized(TURNS)
    ours = mean_aperture(table, ring.survival(path, [row[:6] for row in table], turns), turns)
    theirs = mean_aperture(table, [row[SURVIVED] for row in table], turns)
    beside = [
        Figure("xtrack, sigma", once(theirs), digits=4),
        Figure("difference, %", once(100 * abs(ours / theirs - 1)), at_most=2, digits=2),
        Figure("operations", once(ring.built[path]["operations"])),
    ]
    return Figure(name, once(ours), "lenses, sigma", beside=beside, digits=4)


def aperture(bench: Bench) -> list[Figure]:
    return [compare(name, bench.ring(ring), tolerance) for name, ring, tolerance in CASES]
