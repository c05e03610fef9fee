"""A ring's maps, particles and reference data, made or read when first needed."""

import math
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import lattice
from measure import Result, Row, Worker, read_rows, write_doubles, write_rows

EXAMPLES = Path(__file__).resolve().parent.parent / "examples" / "rings"
REGIONS = {"lhc": (3.5e-3, 3.5e-3, 4e-4), "sps": (0.042, 0.028, 2e-3)}
PARTICLES = 960


def read_table(path: Path) -> list[Row]:
    lines = (line.partition("#")[0].split() for line in path.read_text().splitlines())
    return [[float(word) for word in words] for words in lines if words]


class Ring:
    def __init__(self, name: str, worker: Worker, scratch: Path, reference: Path) -> None:
        self.name = name
        self.worker = worker
        self.scratch = scratch / name
        self.scratch.mkdir()
        self.taylor = EXAMPLES / f"{name}.map"
        self.reference = reference / "rings" / name
        self.line = self.reference / "line.json.gz"
        self.has_reference = self.line.is_file()
        self.built: dict[Path, Result] = {}

    def region(self, scale: float = 1) -> dict[str, float]:
        x, y, delta = REGIONS[self.name]
        return {"x": scale * x, "y": scale * y, "delta": min(scale, 1) * delta}

    def map(self, order: int = 7, **settings: float) -> Path:
        """Kicks fitted over the region, unless the settings say otherwise."""
        path = self.scratch / f"{order}{settings}.pmap"
        if path not in self.built:
            region = {} if "paper" in settings else self.region()
            self.built[path] = self.worker.run(
                "build", taylor=self.taylor, order=order, output=path, **region, **settings
            )
        return path

    def sample(self, scale: float, count: int = PARTICLES) -> Path:
        """Particles that fill the region, scaled."""
        path = self.scratch / f"{scale}-{count}.rows"
        self.worker.run("sample", map=self.map(), count=count, output=path, **self.region(scale))
        return path

    @cached_property
    def particles(self) -> Path:
        """Particles that survive."""
        return self.sample(0.5)

    @cached_property
    def lattice(self) -> Path:
        return write_doubles(self.scratch / "lattice", lattice.flatten(self.line))

    @cached_property
    def pairs(self) -> list[Row]:
        return read_table(self.reference / "check.txt")

    def error_of(self, after: Sequence[Row]) -> float:
        """The one-turn error of the images of the reference pairs' starting points."""
        weights = read_table(self.reference / "weights.txt")
        squares = [
            sum(w * (z - true) for w, z, true in zip(weight, row, pair[6:], strict=True)) ** 2
            for row, pair in zip(after, self.pairs, strict=True)
            for weight in weights
        ]
        return math.sqrt(sum(squares) / len(self.pairs))

    def error(self, job: str, **settings: object) -> float | None:
        """The one-turn error of a job of the worker."""
        if not self.has_reference:
            return None
        before = write_rows(self.scratch / "before", (pair[:6] for pair in self.pairs))
        after = self.scratch / "after"
        self.worker.run(job, particles=before, count=len(self.pairs), output=after, **settings)
        return self.error_of(read_rows(after))
