"""Jobs of the worker, interleaved repeats, and the figures that come of them."""

import json
import statistics
import subprocess
import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

Result = dict[str, float]
Row = Sequence[float]

MB = 1e6
NS = "ns"


@dataclass(frozen=True)
class Series:
    """One quantity, with a value from each round. Ratios are taken round by round."""

    values: Sequence[float]

    def __truediv__(self, other: "Series") -> "Series":
        return Series([a / b for a, b in zip(self.values, other.values, strict=True)])

    def __mul__(self, factor: float) -> "Series":
        return Series([factor * value for value in self.values])

    @property
    def median(self) -> float:
        return statistics.median(self.values)

    @property
    def spread(self) -> float | None:
        """The interquartile range over the median."""
        if len(self.values) < 2:
            return None
        low, _, high = statistics.quantiles(self.values, method="inclusive")
        return (high - low) / self.median


@dataclass(frozen=True)
class Figure:
    """A row of a table, or a further cell beside one, whose name is then its column's heading.

    Without a series, the note says why it was skipped. The bounds are what we hold ourselves to.
    """

    name: str
    series: Series | None
    unit: str = ""
    error: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    note: str = ""
    beside: Sequence["Figure"] = ()
    most_error: float | None = None
    digits: int = 3

    def cells(self) -> list["Figure"]:
        """Those after the row's own value."""
        if self.error is None:
            return list(self.beside)
        return [Figure("one-turn error", once(self.error), at_most=self.most_error), *self.beside]

    @property
    def met(self) -> bool | None:
        if self.series and self.at_least is not None:
            return self.series.median >= self.at_least
        if self.series and self.at_most is not None:
            return self.series.median <= self.at_most
        return None


def once(value: float) -> Series:
    return Series([float(value)])


def skipped(name: str, reason: str) -> Figure:
    return Figure(name, None, note=f"skipped: {reason}")


def interleave(jobs: dict[str, Callable[[], float]], repeats: int) -> dict[str, Series]:
    """Run each job once a round, so that a change in the machine's speed meets them all."""
    rounds = []
    for _ in range(repeats):
        rounds.append({name: job() for name, job in jobs.items()})
        print(end=".", file=sys.stderr, flush=True)
    return {name: Series([each[name] for each in rounds]) for name in jobs}


def write_doubles(path: Path, numbers: Iterable[float]) -> Path:
    path.write_bytes(array("d", numbers).tobytes())
    return path


def write_rows(path: Path, rows: Iterable[Row]) -> Path:
    return write_doubles(path, (number for row in rows for number in row))


def read_rows(path: Path) -> list[Row]:
    numbers = array("d", path.read_bytes())
    return [numbers[i : i + 6] for i in range(0, len(numbers), 6)]


@dataclass(frozen=True)
class Worker:
    """The program made from worker.c."""

    program: Path

    def command(self, job: str, **settings: object) -> list[str]:
        return [str(self.program), job, *(f"{name}={value}" for name, value in settings.items())]

    def output(self, job: str, **settings: object) -> bytes:
        return subprocess.check_output(self.command(job, **settings))

    def run(self, job: str, **settings: object) -> Result:
        result: Result = json.loads(self.output(job, **settings))
        return result

    def timer(self, job: str, **settings: object) -> Callable[[], float]:
        """A job that gives the processor time for a unit of its work, in nanoseconds."""

        def nanoseconds() -> float:
            result = self.run(job, **settings)
            return 1e9 * result["cpu"] / result["work"]

        return nanoseconds

    def peak_bytes(self, command: Sequence[object]) -> float:
        """The peak memory of another program."""
        output = subprocess.check_output([self.program, "watch", *map(str, command)])
        return float(json.loads(output)["child_bytes"])

    @cached_property
    def kernels(self) -> list[str]:
        """The kernels that this processor runs, the default first."""
        return [
            kernel
            for kernel in ("avx512", "avx2", "neon", "portable")
            if subprocess.run(
                self.command("peak", kernel=kernel), capture_output=True, check=False
            ).returncode
            == 0
        ]
