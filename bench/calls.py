"""Few particles, calls of one turn, and losses: where a call's fixed costs show."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import Figure, Row, interleave, read_rows, write_rows
from ring import PARTICLES, Bench, Ring

BATCH = f"{PARTICLES} particles"
ONE = "one particle"
LOSSY = "90% lost early, for each survivor"

# Of kicks, over their time in a full batch.
MOST_OVER_A_BATCH = {ONE: 6, f"{ONE}, one turn a call": 6, LOSSY: 1.25}


def doomed_among_survivors(ring: Ring, path: Path, turns: int) -> list[Row]:
    """A bunch of which nine in ten are lost within so many turns, though not in the first."""
    candidates = read_rows(ring.sample(3, 24 * PARTICLES))
    completed = ring.survival(path, candidates, turns)
    doomed = [row for row, done in zip(candidates, completed, strict=True) if 0 < done < turns]
    survivors = read_rows(ring.particles)
    return [doomed[i % len(doomed)] if i % 10 else survivors[i // 10] for i in range(4800)]


def cases(ring: Ring, path: Path) -> dict[str, Callable[[], float]]:
    timer = partial(ring.worker.timer, "track", map=path, particles=ring.particles)
    bunch = doomed_among_survivors(ring, path, 20)
    lossy = write_rows(path.with_suffix(".lossy"), bunch)
    turns = 400
    # Enough for a few hundredths of a second, whatever the map.
    passes = ring.bench.sized(5e8 / ring.built[path]["operations"] / PARTICLES)

    def per_survivor() -> float:
        result = ring.worker.run("track", map=path, particles=lossy, count=len(bunch), turns=turns)
        return 1e9 * result["cpu"] / (result["survivors"] * turns)

    return {
        BATCH: timer(count=PARTICLES, turns=passes),
        f"{BATCH}, one turn a call": timer(count=PARTICLES, calls=passes),
        LOSSY: per_survivor,
        **{f"{count} particles": timer(count=count, turns=40 * passes) for count in (20, 4)},
        ONE: timer(count=1, turns=200 * passes),
        f"{ONE}, one turn a call": timer(count=1, calls=200 * passes),
    }


def calls(bench: Bench) -> list[Figure]:
    ring = bench.ring()
    lenses, kicks = cases(ring, ring.lenses()), cases(ring, ring.map())
    jobs = {**lenses, **{f"kicks, {name}": kicks[name] for name in kicks}}
    rival, heading = f"kicks, {ONE}", "over kicks"
    if bench.release:
        rival, heading = "release", "over 1.1.0's kicks"
        path, turns = ring.make(bench.release, order=7), bench.sized(6000)
        jobs[rival] = bench.release.timer(
            "track", map=path, particles=ring.particles, count=1, turns=turns
        )
    times = interleave(jobs, 2 * bench.repeats)
    rows = []
    for name in lenses:
        by_kicks = times[f"kicks, {name}"]
        over_a_batch = by_kicks / times[f"kicks, {BATCH}"]
        beside = [
            Figure("kicks, ns", by_kicks),
            Figure("kicks, over a batch", over_a_batch, at_most=MOST_OVER_A_BATCH.get(name)),
        ]
        if name == ONE:
            beside.append(Figure(f"lenses {heading}", times[name] / times[rival], at_most=0.25))
        rows.append(Figure(name, times[name], "lenses, ns", beside=beside))
    return rows
