"""Trackers of one ring, timed in the same rounds on one core."""

from collections.abc import Callable
from pathlib import Path

import peers
from measure import NS, Figure, Series, Worker, interleave, once, skipped
from ring import PARTICLES, Ring

# The operations in one timed run: a few hundredths of a second.
BUDGET = 7e8


class Contest:
    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.timers: dict[str, Callable[[], float]] = {}
        self.times: dict[str, Series] = {}
        self.errors: dict[str, float] = {}
        self.operations: dict[str, float] = {}
        self.peaks: dict[str, str] = {}
        self.absent: list[Figure] = []

    def add(
        self, name: str, job: str, cost: float, worker: Worker | None = None, **settings: object
    ) -> None:
        """`cost` is roughly how many operations at the peak take as long."""
        turns = self.ring.bench.sized(BUDGET / cost / PARTICLES)
        self.timers[name] = (worker or self.ring.worker).timer(
            job, particles=self.ring.particles, count=PARTICLES, turns=turns, **settings
        )
        self.errors[name] = self.ring.error(job, **settings)

    def count(self, name: str, operations: float, kernel: str = "auto") -> None:
        """Say how many operations a tracker needs, and whose peak to compare it with."""
        self.operations[name] = operations
        if kernel != "portable":
            self.peaks[name] = peak = f"peak, {kernel}"
            self.timers[peak] = self.ring.worker.timer("peak", rounds=5_000_000, kernel=kernel)

    def add_map(
        self, name: str, path: Path, kernel: str = "auto", worker: Worker | None = None
    ) -> None:
        operations = self.ring.built[path]["operations"]
        slower = 100 if kernel == "portable" else 1
        self.count(name, operations, kernel)
        self.add(name, "track", slower * operations, worker, map=path, kernel=kernel)

    def add_peer(self, label: str, make: Callable[[Ring], peers.Xtrack | peers.MadNg]) -> str:
        """Returns the peer's name, which holds its version."""
        try:
            peer = make(self.ring)
        except ImportError:
            self.absent.append(skipped(label, "PYTHON cannot import it"))
            return label
        self.timers[peer.name] = peers.timer(peer, self.ring)
        after, _ = peer.turn([pair[:6] for pair in self.ring.pairs])
        self.errors[peer.name] = self.ring.error_of(after)
        return peer.name

    def run(self, repeats: int) -> None:
        self.times = interleave(self.timers, repeats)

    def row(self, name: str, *beside: Figure, least_share: float | None = None) -> Figure:
        cells = []
        if name in self.operations:
            cells.append(Figure("operations", once(self.operations[name])))
        if name in self.peaks:
            peak, scale = self.times[self.peaks[name]], 100 * self.operations[name]
            share = peak / self.times[name] * scale
            best = min(peak.values) / min(self.times[name].values) * scale
            cells += [
                Figure("% of peak", share, at_least=least_share),
                Figure("at best", once(best)),
            ]
        return Figure(name, self.times[name], NS, self.errors[name], beside=[*cells, *beside])
