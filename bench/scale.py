"""More cores, more particles and more turns, with kicks of order 7."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable, Sequence
from functools import partial

from measure import MB, Figure, interleave, once, read_rows, skipped
from ring import PARTICLES, Bench, Ring

Command = Sequence[object]


def wall_time(*commands: Command) -> float:
    """The seconds until all have ended."""
    start = time.perf_counter()
    processes = [
        subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
        for command in commands
    ]
    for process in processes:
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, process.args)
    return time.perf_counter() - start


def text_particles(ring: Ring, count: int) -> str:
    rows = read_rows(ring.particles)
    path = ring.scratch / f"{count}.txt"
    with path.open("w") as file:
        file.writelines(" ".join(map(repr, rows[i % len(rows)])) + "\n" for i in range(count))
    return str(path)


def threads(ring: Ring, repeats: int) -> list[Figure]:
    turns = ring.bench.sized(500)
    job = partial(
        ring.worker.command, "track", map=ring.map(), particles=ring.particles, turns=turns
    )
    jobs: dict[str, Callable[[], float]] = {
        "processes": partial(wall_time, *[job(count=PARTICLES)] * 2),
        "threads": partial(wall_time, job(count=2 * PARTICLES, threads=2)),
    }
    times = interleave(jobs, 2 * repeats)
    share = times["processes"] / times["threads"] * 100
    return [Figure("two threads, over two processes", share, "%", at_least=90)]


def ranks(ring: Ring, repeats: int) -> list[Figure]:
    name = "two ranks, over two processes"
    build = ring.worker.program.parent
    if not (shutil.which("mpirun") and (build / "polymap-mpi").exists()):
        return [skipped(name, "no mpirun or polymap-mpi")]
    half, whole = text_particles(ring, PARTICLES), text_particles(ring, 2 * PARTICLES)
    mpirun = ["mpirun", "--allow-run-as-root", "-n", 2, build / "polymap-mpi"]
    turns = ring.bench.sized(7000)

    def track(particles: str, turns: int) -> Command:
        return ["track", ring.map(), particles, "--threads", 1, "--turns", turns]

    jobs: dict[str, Callable[[], float]] = {
        "processes": partial(wall_time, *[[build / "polymap", *track(half, turns)]] * 2),
        "ranks": partial(wall_time, [*mpirun, *track(whole, turns)]),
        "start": partial(wall_time, [*mpirun, *track(whole, 0)]),
    }
    times = interleave(jobs, min(repeats, 3))
    share = times["processes"] / times["ranks"] * 100
    note = f"in a run of {times['ranks'].median:.0f} s, start included"
    return [
        Figure(name, share, "%", at_least=90, note=note),
        Figure("two ranks, a run of no turns", times["start"], "s"),
    ]


def parallel(ring: Ring, repeats: int) -> list[Figure]:
    """By the wall clock, so the machine must be idle."""
    if len(os.sched_getaffinity(0)) < 2:
        return [skipped("two threads and two ranks", "only one core")]
    return threads(ring, repeats) + ranks(ring, repeats)


def history(ring: Ring) -> list[Figure]:
    """The command's peak memory, as the system accounts it to a small parent."""
    name = "memory with a history, 100 turns over 10"
    command = ring.worker.program.parent / "polymap"
    if not command.exists():
        return [skipped(name, "no polymap command")]
    track = [command, "track", ring.map(), text_particles(ring, 10 * PARTICLES), "--every", 1]
    files = ["--history", ring.scratch / "history.npy", "-o", ring.scratch / "end.txt"]
    short, long = (ring.worker.peak_bytes([*track, *files, "--turns", n]) for n in (10, 100))
    return [Figure(name, once(long / short), at_most=1.05)]


def size(ring: Ring) -> list[Figure]:
    """Each run is long, and is made once."""
    track = partial(ring.worker.run, "track", map=ring.map(), particles=ring.particles)
    before, wide, long, after = (
        track(count=ring.bench.sized(count), turns=turns)
        for count, turns in ((10**6, 1), (10**7, 1), (10**6, 10), (10**6, 1))
    )
    base = (before["cpu"] + after["cpu"]) / 2
    return [
        Figure("time of 1e7 particles, over 1e6", once(wide["cpu"] / base), at_most=11),
        Figure("time of 10 turns of 1e6, over 1", once(long["cpu"] / base), at_most=11),
        Figure("memory of 1e6 particles", once(long["bytes"] / MB), "MB", at_most=150),
        Figure("memory of 1e7 particles", once(wide["bytes"] / MB), "MB", at_most=1050),
        *history(ring),
    ]


def scale(bench: Bench) -> list[Figure]:
    return parallel(bench.ring(), bench.repeats) + size(bench.ring())
