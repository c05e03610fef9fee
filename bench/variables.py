"""Kicks in more variables, and with knobs, beside the processor's peak."""

from contest import BUDGET
from measure import NS, Figure, interleave, once
from ring import PARTICLES, Bench

EIGHT, RIPPLED = "8 variables", "the same, with a ripple"
MAPS: dict[str, dict[str, int]] = {
    "6 variables": {"dimension": 6},
    EIGHT: {"dimension": 8},
    "10 variables": {"dimension": 10},
    "12 variables": {"dimension": 12},
    "6 variables and a knob": {"knobs": 1},
    RIPPLED: {"knobs": 1, "ripple": 1},
    "the same, with the knob fixed": {"knobs": 1, "fixed": 1},
}


def variables(bench: Bench) -> list[Figure]:
    worker, order = bench.worker, 2 if bench.quick else 5
    timers = {"peak": worker.timer("peak", rounds=5_000_000)}
    made = {}
    for number, (name, settings) in enumerate(MAPS.items()):
        path = bench.scratch / f"oscillators{number}.pmap"
        made[name] = worker.run("oscillate", order=order, output=path, **settings)
        turns = bench.sized(BUDGET / made[name]["operations"] / PARTICLES)
        timers[name] = worker.timer("circle", map=path, count=PARTICLES, turns=turns, **settings)
    times = interleave(timers, 3 * bench.repeats)
    rows = []
    for name, result in made.items():
        share = times["peak"] / times[name] * (100 * result["operations"])
        beside = [
            Figure("operations", once(result["operations"])),
            Figure("% of peak", share, at_least=50 if name == EIGHT else None),
            Figure("seconds to make", once(result["cpu"]), digits=2),
        ]
        rows.append(Figure(name, times[name], NS, beside=beside))
    return rows
