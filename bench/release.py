"""Maps that release 1.1.0 stores, tracked by it and by this version."""

from measure import Figure, interleave, skipped
from ring import PARTICLES, Bench, Ring

CASES: tuple[tuple[str, str, int, dict[str, float]], ...] = (
    ("paper's factors", "lhc", PARTICLES, {"order": 3, "paper": 1}),
    ("kicks, order 3", "lhc", PARTICLES, {"order": 3}),
    ("kicks, order 5", "lhc", PARTICLES, {"order": 5}),
    ("kicks, order 7", "lhc", PARTICLES, {"order": 7}),
    ("kicks, order 7, one particle", "lhc", 1, {"order": 7}),
    ("kicks, tolerance 1e-4", "lhc", PARTICLES, {"order": 7, "tolerance": 1e-4}),
    ("SPS, kicks, order 7", "sps", PARTICLES, {"order": 7}),
)
# One program timed against itself differs by this much.
NOISE = 0.02


def compare(bench: Bench, name: str, ring: Ring, count: int, settings: dict[str, float]) -> Figure:
    assert bench.release
    path = ring.make(bench.release, **settings)
    job = {"map": path, "particles": ring.particles, "count": count}
    job["turns"] = bench.sized(5e8 / ring.built[path]["operations"] / max(count, 10))
    workers = {"now": bench.worker, "then": bench.release}
    for age, worker in workers.items():
        worker.run("track", output=ring.scratch / age, **job)
    if (ring.scratch / "now").read_bytes() != (ring.scratch / "then").read_bytes():
        raise AssertionError(f"{name}: release 1.1.0 tracks to other bits")
    timers = {age: worker.timer("track", **job) for age, worker in workers.items()}
    times = interleave(timers, 3 * bench.repeats)
    beside = [
        Figure("1.1.0, ns", times["then"]),
        Figure("speed over 1.1.0", times["then"] / times["now"], at_least=1 - NOISE),
    ]
    return Figure(name, times["now"], "ns", beside=beside)


def release(bench: Bench) -> list[Figure]:
    if not bench.release:
        return [skipped("release 1.1.0", "this is not a clone with its history")]
    return [
        compare(bench, name, bench.ring(ring), count, settings)
        for name, ring, count, settings in CASES
    ]
