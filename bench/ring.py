"""A run's settings, and its rings: their maps, particles and data, made or read when needed."""

import gzip
import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import lattice
from measure import Result, Row, Worker, read_rows, write_doubles, write_rows

ROOT = Path(__file__).resolve().parent.parent
# 12, 15 and 26 sigma. The last reaches the ring's aperture.
REGIONS = {
    "lhc": (3.5e-3, 3.5e-3, 4e-4),
    "sps": (0.042, 0.028, 2e-3),
    "hllhc": (5.2e-3, 6.9e-3, 2.7e-4),
}
PARTICLES = 960


def read_table(path: Path) -> list[Row]:
    lines = (line.partition("#")[0].split() for line in path.read_text().splitlines())
    return [[float(word) for word in words] for words in lines if words]


@dataclass
class Bench:
    build: Path
    scratch: Path
    reference: Path | None
    repeats: int
    quick: bool
    rings: dict[str, "Ring"] = field(default_factory=dict)
    pictures: list[Path] = field(default_factory=list)

    @cached_property
    def worker(self) -> Worker:
        return Worker(self.build / "bench-worker")

    @cached_property
    def release(self) -> Worker | None:
        """The worker of release 1.1.0, if make could build it."""
        program = self.build / "release" / "build" / "bench-worker"
        return Worker(program) if program.exists() else None

    def ring(self, name: str = "lhc") -> "Ring":
        if name not in self.rings:
            self.rings[name] = Ring(name, self)
        return self.rings[name]

    def sized(self, count: float) -> int:
        """So many turns or particles, or fewer in a quick run."""
        return max(1, round(count / 20 if self.quick else count))

    def eased(self, settings: dict[str, float]) -> dict[str, float]:
        """A map's settings, or in a quick run those of one that is soon made."""
        if not self.quick:
            return settings
        eased = {**settings, "order": min(settings["order"], 4)}
        return {**eased, "tolerance": 1e-2} if "tolerance" in settings else eased


class Ring:
    def __init__(self, name: str, bench: Bench) -> None:
        self.name = name
        self.bench = bench
        self.worker = bench.worker
        self.scratch = bench.scratch / name
        self.scratch.mkdir()
        self.folder = ROOT / "bench" / "rings" / name
        if bench.reference and (bench.reference / "rings" / name).is_dir():
            self.folder = bench.reference / "rings" / name
        self.line = self.folder / "line.json.gz"
        self.built: dict[Path, Result] = {}

    def file(self, name: str) -> Path:
        """One of the ring's, unpacked if it is gzipped."""
        packed, unpacked = self.folder / f"{name}.gz", self.scratch / name
        if not packed.exists():
            return self.folder / name
        unpacked.write_bytes(gzip.decompress(packed.read_bytes()))
        return unpacked

    @cached_property
    def taylor(self) -> Path:
        own = self.file("order9.map")
        return own if own.exists() else ROOT / "examples" / "rings" / f"{self.name}.map"

    def region(self, scale: float = 1) -> dict[str, float]:
        x, y, delta = REGIONS[self.name]
        return {"x": scale * x, "y": scale * y, "delta": min(scale, 1) * delta}

    def make(self, worker: Worker, **settings: float) -> Path:
        """A map from the Taylor map, fitted over the region unless it is the paper's."""
        settings = self.bench.eased(settings)
        path = self.scratch / f"{'' if worker is self.worker else 'old'}{settings}.pmap"
        if path not in self.built:
            region = {} if "paper" in settings else self.region()
            self.built[path] = worker.run(
                "build", taylor=self.taylor, output=path, **region, **settings
            )
        return path

    def map(self, order: int = 7, **settings: float) -> Path:
        """Kicks, unless the settings say otherwise."""
        return self.make(self.worker, order=order, **settings)

    def lenses(self, tolerance: float = 1e-4) -> Path:
        return self.map(0, lenses=1, tolerance=tolerance)

    def sample(self, scale: float, count: int = PARTICLES) -> Path:
        """Particles that fill the region, scaled."""
        path = self.scratch / f"{scale}-{count}.rows"
        self.worker.run("sample", map=self.map(3), count=count, output=path, **self.region(scale))
        return path

    @cached_property
    def particles(self) -> Path:
        """Particles that survive."""
        return self.sample(0.5)

    @cached_property
    def lattice(self) -> Path:
        return write_doubles(self.scratch / "lattice", lattice.flatten(self.line))

    @cached_property
    def changed_lattice(self) -> Path:
        return write_doubles(self.scratch / "changed", lattice.flatten(self.line, seed=1))

    @cached_property
    def pairs(self) -> list[Row]:
        return read_table(self.file("check.txt"))

    def error_of(self, after: Sequence[Row], truth: Sequence[Row] = ()) -> float:
        """The one-turn error of the images of the reference pairs' starting points."""
        weights = read_table(self.file("weights.txt"))
        squares = [
            sum(w * (z - true) for w, z, true in zip(weight, row, wanted, strict=True)) ** 2
            for row, wanted in zip(after, truth or [pair[6:] for pair in self.pairs], strict=True)
            for weight in weights
        ]
        return math.sqrt(sum(squares) / len(self.pairs))

    def images(self, job: str, **settings: object) -> list[Row]:
        """Of the reference pairs' starting points, by a job of the worker."""
        before = write_rows(self.scratch / "before", (pair[:6] for pair in self.pairs))
        after = self.scratch / "after"
        self.worker.run(job, particles=before, count=len(self.pairs), output=after, **settings)
        return read_rows(after)

    def error(self, job: str, **settings: object) -> float:
        return self.error_of(self.images(job, **settings))

    def survival(self, path: Path, rows: Sequence[Row], turns: int) -> Sequence[int]:
        """The turns that each particle completes."""
        before, completed = write_rows(self.scratch / "before", rows), self.scratch / "completed"
        self.worker.run(
            "track", map=path, particles=before, count=len(rows), turns=turns, completed=completed
        )
        return array("q", completed.read_bytes())
